//! Turns what a person has typed into the value of a tag, and refuses what the tag cannot mean.

use super::names::{folded, integer};
use crate::container::{Number, Value};
use crate::limits::Budget;
use crate::tags::{self, Count, Family, FieldType, TagInfo, exif, gps};
use crate::{Error, Result};

/// Where an ICC profile has its signature (ICC.1, 7.2.9).
const ICC_SIGNATURE: std::ops::Range<usize> = 36..40;
/// Codes above this are not searched for a name.
const LARGEST_LISTED_CODE: u64 = 255;

/// What kind of text a tag takes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Text,
    /// Text that the tag keeps in an encoding of its own.
    Unicode,
    Names,
    DateAndTime,
    Date,
    TimeZone,
    /// Degrees up to this many, minutes and seconds.
    Angle(u32),
    Bytes,
    Numbers,
}

/// One tag, with the type that its new value gets.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub family: Family,
    pub tag: u16,
    /// The type that was asked for, or else that of an unknown tag's present value.
    pub kind: Option<FieldType>,
}

/// The text of a file as an editor shows it: without a byte order mark and the blanks at its end, and in UTF-8.
pub(super) fn text_of_file(bytes: &[u8]) -> Vec<u8> {
    let wide = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&Vec::from_iter(bytes.as_chunks().0.iter().map(|&pair| unit(pair)))).into_bytes()
    };
    let mut text = match bytes {
        [0xff, 0xfe, rest @ ..] => wide(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => wide(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => rest.to_vec(),
    };
    while text.pop_if(|last| b" \t\r\n\0\x1a".contains(last)).is_some() {}
    text
}

fn number(word: &str) -> Option<Number> {
    let word = word.replace('\u{2212}', "-");
    match word.split_once('/') {
        Some((above, below)) => {
            Some(Number::Fraction(above.parse().ok()?, below.parse().ok().filter(|&below| below > 0)?))
        }
        None => integer(&word).map(Number::Integer).or(word
            .parse()
            .ok()
            .filter(|real: &f64| real.is_finite())
            .map(Number::Real)),
    }
}

fn words<'a>(text: &'a str, separators: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(|letter: char| letter.is_whitespace() || separators.contains(letter)).filter(|word| !word.is_empty())
}

fn numbers(text: &str, separators: &str) -> Result<Vec<Number>> {
    words(text, separators)
        .map(|word| number(word).ok_or_else(|| Error::usage(format!("{word:?} is not a number"))))
        .collect()
}

/// Reads a date that starts with its year, and a time of day if `has_time`, whatever separates their parts.
fn date(text: &str, has_time: bool) -> Result<String> {
    let parts: Option<Vec<u32>> = words(text, ":-/.T").map(|word| word.parse().ok()).collect();
    let parts = parts.filter(|parts| if has_time { (5..=6).contains(&parts.len()) } else { parts.len() == 3 });
    let form = if has_time { "2024:12:31 23:59:00" } else { "2024:12:31" };
    let Some(mut parts) = parts.filter(|parts| (1000..=9999).contains(&parts[0])) else {
        return Err(Error::usage(format!(
            "{text:?} does not have the form {form}, with the year first and no time zone"
        )));
    };
    parts.resize(6, 0);
    let [year, month, day, hour, minute, second] = std::array::from_fn(|index| parts[index]);
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let days = match month {
        2 => 28 + u32::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    };
    if !(1..=days).contains(&day) || hour > 23 || minute > 59 || second > 60 {
        return Err(Error::usage(format!("the calendar and the clock have no {text:?}")));
    }
    Ok(format!("{year}:{month:02}:{day:02} {hour:02}:{minute:02}:{second:02}")[..form.len()].into())
}

fn time_zone(text: &str) -> Result<&str> {
    match text.as_bytes() {
        [b'+' | b'-', b'0' | b'1', b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9'] => Ok(text),
        _ => Err(Error::usage(format!("{text:?} does not have the form +01:00"))),
    }
}

/// Degrees with a fraction, or degrees, minutes and seconds, as the three numbers that GPS stores.
fn angle(text: &str, most: u32) -> Result<Vec<Number>> {
    const PARTS_OF_A_SECOND: i64 = 10_000;
    let parts = numbers(text, ";°'\"′″")
        .or_else(|error| numbers(text, ",").ok().filter(|parts| parts.len() == 3).ok_or(error))?;
    let degrees: f64 = parts.iter().zip([1.0, 60.0, 3600.0]).map(|(part, share)| part.real() / share).sum();
    if parts.iter().any(|part| part.real() < 0.0) {
        return Err(Error::usage("it has no sign: set the tag of the same name with Ref to S or W"));
    } else if degrees > most.into() || parts.iter().skip(1).any(|part| part.real() >= 60.0) {
        return Err(Error::usage(format!("{text:?} is not an angle of up to {most} degrees")));
    } else if parts.len() >= 3 {
        return Ok(parts);
    }
    let (total, minute) = ((degrees * 3600.0 * PARTS_OF_A_SECOND as f64).round() as i64, 60 * PARTS_OF_A_SECOND);
    let whole = |count: i64| Number::Integer(count.into());
    Ok(vec![
        whole(total / minute / 60),
        whole(total / minute % 60),
        Number::Fraction(total % minute, PARTS_OF_A_SECOND),
    ])
}

impl Slot {
    fn info(self) -> Option<&'static TagInfo> {
        tags::find(self.family, self.tag)
    }

    fn form(self) -> Form {
        use Family::{Exif, Gps, Image};
        let kind = self.kind.or(self.info().map(|info| info.types[0])).unwrap_or(FieldType::Ascii);
        let has_any_count = self.info().is_none_or(|info| info.count == Count::Any);
        match (self.family, self.tag) {
            (family, tag) if Value::from("").decoded_text(family, tag).is_some() => Form::Unicode,
            (Image, tags::INK_NAMES) => Form::Names,
            (Image, tags::DATE_TIME | tags::DATE_TIME_ORIGINAL) => Form::DateAndTime,
            (Exif, exif::DATE_TIME_ORIGINAL | exif::DATE_TIME_DIGITIZED) => Form::DateAndTime,
            (Gps, gps::DATE_STAMP) => Form::Date,
            (Exif, exif::OFFSET_TIME..=exif::OFFSET_TIME_DIGITIZED) => Form::TimeZone,
            (Gps, gps::LATITUDE | gps::DEST_LATITUDE) => Form::Angle(90),
            (Gps, gps::LONGITUDE | gps::DEST_LONGITUDE) => Form::Angle(180),
            (Image, tags::XMP | tags::IPTC | tags::PHOTOSHOP | tags::GEO_METADATA) => Form::Bytes,
            (Exif, exif::EXIF_VERSION | exif::FLASHPIX_VERSION) => Form::Bytes,
            _ if kind == FieldType::Ascii => Form::Text,
            _ if kind == FieldType::Undefined && has_any_count => Form::Bytes,
            _ => Form::Numbers,
        }
    }

    /// Whether a file's bytes are the value as they are, where other tags take the file's text.
    pub fn takes_bytes(self) -> bool {
        self.form() == Form::Bytes
    }

    /// The value that `given` stands for.
    pub fn parse(self, given: &[u8]) -> Result<Value> {
        let label = tags::label(self.family, self.tag);
        let value = self.read(given).map_err(|error| error.at(label))?;
        let value = match (self.info(), self.kind) {
            (Some(info), Some(kind)) if !info.types.contains(&kind) => {
                return Err(Error::usage(format!("its type is {}, not {kind}", info.types[0])).at(label));
            }
            (_, Some(kind)) => value.convert_exactly(kind).map_err(|error| error.at(label))?,
            (_, None) => value,
        };
        // This also checks the count, which holds for a type that was asked for too.
        let fitted = value.for_tag(self.family, self.tag)?;
        let value = if self.kind.is_some() { value } else { fitted };
        self.check(&value).map(|()| value).map_err(|error| error.at(label))
    }

    fn read(self, given: &[u8]) -> Result<Value> {
        let form = self.form();
        if given.is_empty() || given.trim_ascii().is_empty() && form != Form::Text {
            return Err(Error::usage("the value is empty; remove the tag if that is meant"));
        } else if form != Form::Bytes && given.contains(&0) {
            return Err(Error::usage("the text has a NUL in it, where readers would stop"));
        }
        let text = || str::from_utf8(given).map_err(|_| Error::usage("the value is not UTF-8 text"));
        Ok(match form {
            Form::Bytes => Value::undefined(given),
            // Exif gives its letter codes in capitals.
            Form::Text if self.info().is_some_and(TagInfo::is_coded) => {
                Value::ascii(given.trim_ascii().to_ascii_uppercase())
            }
            Form::Text => Value::ascii(given),
            Form::Unicode => text()?.into(),
            Form::Names => Value::ascii(Vec::from_iter(text()?.split([',', '\n']).map(str::trim)).join("\0")),
            Form::DateAndTime | Form::Date => Value::ascii(date(text()?.trim(), form == Form::DateAndTime)?),
            Form::TimeZone => time_zone(text()?.trim())?.into(),
            Form::Angle(most) => self.hold(angle(text()?, most)?)?,
            Form::Numbers => self.hold(self.read_numbers(text()?)?)?,
        })
    }

    fn read_numbers(self, text: &str) -> Result<Vec<Number>> {
        // Versions are written 2.3.0.0, and times 23:59:00.
        let is_version =
            self.info().is_some_and(|info| info.types == [FieldType::Byte] && info.count == Count::Exactly(4));
        let is_time = (self.family, self.tag) == (Family::Gps, gps::TIME_STAMP);
        let found = match numbers(
            text,
            if is_version {
                ",;."
            } else if is_time {
                ",;:"
            } else {
                ",;"
            },
        ) {
            Err(error) => match self.codes().find(|(_, words)| folded(words) == folded(&spelled_out(text))) {
                Some((code, _)) => vec![Number::Integer(code.into())],
                None if self.codes().next().is_some() => return Err(self.no_code(text.trim())),
                None => return Err(error),
            },
            Ok(found) => found,
        };
        if found.len() > 1 && self.info().is_some_and(|info| info.count == Count::Exactly(1)) {
            let advice = "write a fraction with a point, and thousands without a separator";
            return Err(Error::usage(format!(
                "it takes one number, but {:?} is {}: {advice}",
                text.trim(),
                found.len()
            )));
        }
        Ok(found)
    }

    /// The numbers in the first of the tag's types that holds them.
    fn hold(self, numbers: Vec<Number>) -> Result<Value> {
        let kinds =
            if self.kind.is_some() { self.kind.as_slice() } else { self.info().map_or(&[][..], |info| info.types) };
        let hold = |&kind: &FieldType| Value::from_numbers(kind, numbers.iter().copied(), &Budget::default());
        kinds.iter().map(hold).reduce(Result::or).unwrap_or_else(|| Err(Error::usage("it has no type")))
    }

    /// The codes that the tag may hold, with their meanings.
    fn codes(self) -> impl Iterator<Item = (u64, String)> {
        let info = self.info().filter(|info| info.is_coded());
        (0..=LARGEST_LISTED_CODE).filter_map(move |code| Some((code, self.meaning(info?, code)?)))
    }

    fn meaning(self, info: &TagInfo, code: u64) -> Option<String> {
        // Only TIFF/EP has the code for an unknown orientation, and other readers refuse it.
        info.meaning(code).filter(|_| self.tag != tags::ORIENTATION || code != tags::Orientation::UNKNOWN.0.into())
    }

    fn no_code(self, given: impl std::fmt::Display) -> Error {
        let codes: Vec<_> = self.codes().map(|(code, words)| format!("{code} ({words})")).collect();
        Error::usage(format!("{given} is none of its values, which are {}", codes.join("; ")))
    }

    /// Refuses a value of the right type and count that means nothing.
    fn check(self, value: &Value) -> Result<()> {
        let Some(info) = self.info() else { return Ok(()) };
        if info.is_coded() && value.field_type() == FieldType::Ascii {
            let text = String::from_utf8_lossy(value.text().unwrap_or_default());
            let is_other_axis = match self.tag {
                gps::LATITUDE_REF | gps::DEST_LATITUDE_REF => text == "E" || text == "W",
                gps::LONGITUDE_REF | gps::DEST_LONGITUDE_REF => text == "N" || text == "S",
                _ => false,
            };
            let known = info.meaning_of_text(&text).filter(|_| !is_other_axis);
            return known.map(drop).ok_or_else(|| Error::usage(format!("{text:?} is none of its letters")));
        }
        let is_unknown = |code: &Number| code.integer().and_then(|code| self.meaning(info, code)).is_none();
        if let Some(code) = value.numbers().find(|code| info.is_coded() && is_unknown(code)) {
            return Err(self.no_code(code));
        }
        let fault = match (self.family, self.tag) {
            (Family::Image, tags::X_RESOLUTION | tags::Y_RESOLUTION) if value.real(0) <= Some(0.0) => {
                "it must be above 0"
            }
            (Family::Image, tags::PAGE_NUMBER) if value.real(1) != Some(0.0) && value.real(0) >= value.real(1) => {
                "pages are counted from 0, so the first number must be below the second"
            }
            (Family::Image, tags::ICC_PROFILE) if value.as_bytes().get(ICC_SIGNATURE) != Some(b"acsp") => {
                "the value is not an ICC profile, whose bytes are taken from a file"
            }
            _ => return Ok(()),
        };
        Err(Error::usage(fault))
    }
}

/// The word that the tables use for a unit that people abbreviate or spell otherwise.
fn spelled_out(word: &str) -> String {
    match folded(word).as_str() {
        "cm" | "centimeter" | "centimeters" | "centimetres" => "centimetre".into(),
        "in" | "inches" => "inch".into(),
        _ => word.into(),
    }
}
