//! Converts values to the types that their tags ask for.

use super::{Number, Value};
use crate::tags::{self, Count, Family, FieldType};
use crate::{Error, Result};

impl Value {
    /// [`Self::convert`], but text and numbers are kept apart, and only floating point is ever rounded.
    pub(crate) fn convert_exactly(&self, kind: FieldType) -> Result<Self> {
        use FieldType::*;
        match (self.field_type(), kind) {
            (from, to) if from == to => Ok(self.clone()),
            (Undefined, Ascii) => Ok(Self::ascii(self.as_bytes())),
            (Undefined, Byte | SByte) => Ok(self.relabelled(kind)),
            (Ascii, Byte | Undefined) => {
                Ok(Self::from_bytes(kind, self.as_bytes().strip_suffix(&[0]).unwrap_or(self.as_bytes())))
            }
            (Ascii | Undefined, _) => {
                Err(Error::usage(format!("it takes numbers of the type {kind}, not text or bytes")))
            }
            (_, Ascii) => Err(Error::usage("it takes text, not numbers")),
            (from, _) => {
                let converted = self.convert(kind)?;
                let is_kept = |&(old, new): &(Number, Number)| match old {
                    Number::Fraction(..) if kind.is_fraction() => old == new,
                    Number::Fraction(_, 0) => false,
                    _ => from.is_real() && kind.is_real() || old.integer::<i128>() == new.integer(),
                };
                let lost = self.numbers().zip(converted.numbers()).find(|pair| !is_kept(pair));
                lost.map_or(Ok(converted), |(old, _)| Err(Error::usage(format!("{old} does not fit the type {kind}"))))
            }
        }
    }

    /// The same values in the first of the tag's standard types that holds them, with their count checked.
    ///
    /// An unknown tag takes any value. Its 64-bit integers are narrowed if they can be, for classic TIFF's sake. UTF-8 text
    /// is put into the tag's [own encoding](Self::decoded_text), if that has one.
    ///
    /// ```
    /// use ferrotiff::{Rational, Value, tags, tags::Family};
    ///
    /// assert_eq!(Value::from(300u32).for_tag(Family::Image, tags::X_RESOLUTION)?, Rational::new(300, 1).into());
    /// assert!(Value::from(70_000u32).for_tag(Family::Image, tags::ORIENTATION).is_err());
    /// # Ok::<(), ferrotiff::Error>(())
    /// ```
    pub fn for_tag(&self, family: Family, tag: u16) -> Result<Self> {
        use FieldType::*;
        if let Some(encoded) = self.encoded_text(family, tag) {
            return Ok(encoded);
        }
        let info = tags::find(family, tag);
        let own = [self.field_type()];
        let types = match (info, self.field_type()) {
            (Some(info), _) => info.types,
            (None, Long8 | SLong8) => &[Long, SLong, Long8, SLong8],
            (None, _) => &own,
        };
        let mut fitted = Err(Error::usage("it has no type"));
        // Text stays text where the tag allows that.
        for &kind in types.iter().filter(|&&kind| kind == Ascii && own == [Ascii]).chain(types) {
            fitted = fitted.or_else(|_| self.convert_exactly(kind));
        }
        let counted = fitted.and_then(|value| {
            let count = value.count() as u64;
            match info.map(|info| info.count) {
                Some(Count::Exactly(exact)) if count != exact.into() => {
                    Err(Error::usage(format!("its count must be {exact}, not {count}")))
                }
                Some(range @ Count::Between(least, most)) if !range.allows(count, 0, 0) => {
                    Err(Error::usage(format!("its count must be from {least} to {most}, not {count}")))
                }
                _ => Ok(value),
            }
        });
        counted.map_err(|error| error.at(tags::label(family, tag)))
    }
}
