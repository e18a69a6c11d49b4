//! The values of TIFF/EP's tags that have several parts.

use std::fmt::{self, Display};
use std::str::FromStr;

use super::field::{Field, numbers};
use crate::tags::FieldType;
use crate::{ByteOrder, Element, Error, Rational, Result, SRational, Value};

/// [`Rational`] or [`SRational`].
pub trait Fraction: Element {}

impl Fraction for Rational {}
impl Fraction for SRational {}

/// A setting that the camera knows exactly, or only within a range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure<T> {
    /// One value.
    Exact(T),
    /// The minimum and the maximum.
    Between(T, T),
}

impl Measure<SRational> {
    /// The subject distance that stands for infinity.
    pub const INFINITY: SRational = SRational::new(-1, 1);
}

impl<T: Fraction> Field for Measure<T> {
    fn read(value: &Value, _: ByteOrder) -> Option<Self> {
        match numbers(value, 2)?[..] {
            [exact] => Some(Self::Exact(exact)),
            [minimum, maximum] => Some(Self::Between(minimum, maximum)),
            _ => None,
        }
    }

    fn write(&self, _: ByteOrder) -> Result<Value> {
        Ok(match *self {
            Self::Exact(exact) => exact.into(),
            Self::Between(minimum, maximum) => [minimum, maximum].into(),
        })
    }
}

/// A time on the camera's clock. It is written, and parsed, as `YYYY:MM:DD HH:MM:SS`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct DateTime {
    /// Up to 9999.
    pub year: u16,
    /// 1 to 12.
    pub month: u8,
    /// 1 to 31.
    pub day: u8,
    /// 0 to 24.
    pub hour: u8,
    /// 0 to 59.
    pub minute: u8,
    /// 0 to 60.
    pub second: u8,
}

impl DateTime {
    /// What a camera without a clock writes.
    pub const UNKNOWN: Self = Self { year: 0, month: 0, day: 0, hour: 0, minute: 0, second: 0 };

    fn parse(text: &str) -> Option<Self> {
        if text.chars().all(|letter| matches!(letter, ' ' | ':' | '\0')) {
            return Some(Self::UNKNOWN);
        }
        let parts: Vec<_> = text.split([':', ' ', '-', '/', 'T']).filter(|part| !part.is_empty()).take(7).collect();
        let [year, month, day, hour, minute, second] = parts[..] else { return None };
        let within = |part: &str, most| part.parse::<u8>().ok().filter(|&number| number <= most);
        Some(Self {
            year: year.parse().ok().filter(|_| year.len() == 4)?,
            month: within(month, 12)?,
            day: within(day, 31)?,
            hour: within(hour, 24)?,
            minute: within(minute, 59)?,
            second: within(second, 60)?,
        })
    }
}

impl FromStr for DateTime {
    type Err = Error;

    /// Also takes dashes or slashes in the date, a `T` after it, and blanks for "unknown".
    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text.trim()).ok_or_else(|| Error::usage(format!("{text:?} is not YYYY:MM:DD HH:MM:SS")))
    }
}

impl Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { year, month, day, hour, minute, second } = self;
        write!(f, "{year:04}:{month:02}:{day:02} {hour:02}:{minute:02}:{second:02}")
    }
}

impl Field for DateTime {
    fn read(value: &Value, _: ByteOrder) -> Option<Self> {
        str::from_utf8(value.text()?).ok()?.parse().ok()
    }

    fn write(&self, _: ByteOrder) -> Result<Value> {
        Ok(Value::ascii(self.to_string()))
    }
}

/// The hours by which clocks were ahead of Greenwich Mean Time, from -12 to 11.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimeZones {
    /// The zone of DateTimeOriginal.
    pub original: i16,
    /// The zone of DateTime.
    pub modified: Option<i16>,
}

impl Field for TimeZones {
    fn read(value: &Value, _: ByteOrder) -> Option<Self> {
        let hours = numbers(value, 2)?;
        Some(Self { original: *hours.first()?, modified: hours.get(1).copied() })
    }

    fn write(&self, _: ByteOrder) -> Result<Value> {
        Ok(self.modified.map_or_else(|| self.original.into(), |modified| [self.original, modified].into()))
    }
}

/// The speed ratings of ISO 12232.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IsoSpeed {
    /// The speed based on saturation.
    pub speed: u16,
    /// The minimum and maximum of the speed latitude.
    pub latitude: Option<(u16, u16)>,
}

impl Field for IsoSpeed {
    fn read(value: &Value, _: ByteOrder) -> Option<Self> {
        match numbers(value, 3)?[..] {
            [speed] => Some(Self { speed, latitude: None }),
            [speed, minimum, maximum] => Some(Self { speed, latitude: Some((minimum, maximum)) }),
            _ => None,
        }
    }

    fn write(&self, _: ByteOrder) -> Result<Value> {
        Ok(self.latitude.map_or_else(|| self.speed.into(), |(minimum, maximum)| [self.speed, minimum, maximum].into()))
    }
}

/// Where the subject is, in pixels of the main image as it is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SubjectLocation {
    /// The column and row of its centre.
    Point(u16, u16),
    /// The column and row of the centre, and the diameter.
    Circle(u16, u16, u16),
    /// The column and row of the centre, the width and the height.
    Rectangle(u16, u16, u16, u16),
}

impl Field for SubjectLocation {
    fn read(value: &Value, _: ByteOrder) -> Option<Self> {
        match numbers(value, 4)?[..] {
            [x, y] => Some(Self::Point(x, y)),
            [x, y, diameter] => Some(Self::Circle(x, y, diameter)),
            [x, y, width, height] => Some(Self::Rectangle(x, y, width, height)),
            _ => None,
        }
    }

    fn write(&self, _: ByteOrder) -> Result<Value> {
        Ok(match *self {
            Self::Point(x, y) => [x, y].into(),
            Self::Circle(x, y, diameter) => [x, y, diameter].into(),
            Self::Rectangle(x, y, width, height) => [x, y, width, height].into(),
        })
    }
}

/// How full the battery was.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum BatteryLevel {
    /// 1/1 is full.
    Fraction(Rational),
    /// In words.
    Text(String),
}

impl Field for BatteryLevel {
    fn read(value: &Value, order: ByteOrder) -> Option<Self> {
        match value.field_type() {
            FieldType::Ascii => String::read(value, order).map(Self::Text),
            _ => Rational::read(value, order).map(Self::Fraction),
        }
    }

    fn write(&self, order: ByteOrder) -> Result<Value> {
        match self {
            Self::Fraction(fraction) => fraction.write(order),
            Self::Text(text) => text.write(order),
        }
    }
}
