//! A stored value as C sees it, and a value from C as it is stored.

use super::Fields;
use super::convention::{Convention, Form, Origin, PER_SAMPLE, label};
use crate::container::{Number, Rational, SRational, Value};
use crate::limits::Budget;
use crate::sample::swap_bytes;
use crate::tags::{self, Family, FieldType, Planar};
use crate::{ErrorKind, Result};

/// The values that a coded tag may have. Any other is refused when set, and hidden when read.
pub(super) fn is_valid_code(tag: u16, code: u32) -> bool {
    match tag {
        tags::FILL_ORDER | tags::PLANAR_CONFIGURATION => {
            matches!(code, 1 | 2) || (tag, code) == (tags::PLANAR_CONFIGURATION, 32768)
        }
        tags::ORIENTATION => (1..=8).contains(&code),
        tags::RESOLUTION_UNIT => (1..=3).contains(&code),
        tags::SAMPLE_FORMAT => (1..=6).contains(&code),
        tags::SAMPLES_PER_PIXEL | tags::ROWS_PER_STRIP | tags::TILE_DEPTH => code != 0,
        _ => true,
    }
}

/// Tags of which the core takes the first value, however many there are.
fn takes_first(tag: u16) -> bool {
    use tags::*;
    matches!(
        tag,
        IMAGE_WIDTH
            ..=PHOTOMETRIC_INTERPRETATION | SAMPLES_PER_PIXEL | ROWS_PER_STRIP | MIN_SAMPLE_VALUE | MAX_SAMPLE_VALUE
    ) || matches!(
        tag,
        PLANAR_CONFIGURATION | PREDICTOR | TILE_WIDTH | TILE_LENGTH | SAMPLE_FORMAT | IMAGE_DEPTH | TILE_DEPTH
    )
}

/// Converts the first `count` values as libtiff does, down to the last bit of a `float`. `None` if one does not fit.
pub(super) fn convert(value: &Value, count: usize, convention: &Convention, budget: &Budget) -> Result<Option<Value>> {
    let (stored, element) = (value.field_type(), convention.element);
    let is_unsigned_byte = |kind: FieldType| kind.size() == 1 && kind != FieldType::SByte;
    if count == value.count() && (stored == element || is_unsigned_byte(stored) && is_unsigned_byte(element)) {
        return Ok(Some(value.relabelled(element)));
    }
    let adjust = |number: Number| match number {
        Number::Fraction(above, below) if element == FieldType::Float && convention.form != Form::One && below != 0 => {
            Number::Real((above as f32 / below as f32).into())
        }
        Number::Real(real) if element == FieldType::Float && real.is_finite() => {
            Number::Real(real.clamp(f32::MIN.into(), f32::MAX.into()))
        }
        other => other,
    };
    match Value::from_numbers(element, value.numbers().take(count).map(adjust), budget) {
        Err(error) if error.kind() == ErrorKind::Limit => Err(error),
        outcome => Ok(outcome.ok()),
    }
}

/// The decimal that a `float` was most likely written as, if readers get the same `float` back from its fraction.
fn intended(float: f32) -> f64 {
    let decimal = if float.fract() == 0.0 { None } else { float.to_string().parse::<f64>().ok() };
    let survives = |decimal: &f64| {
        SRational::approximate(*decimal)
            .is_some_and(|it| it.numerator as f32 / it.denominator as f32 == float && it.to_f64() as f32 == float)
    };
    decimal.filter(survives).unwrap_or(float.into())
}

/// The value for the file. Fractions out of their type's range take the nearest type that holds them.
pub(super) fn to_stored(view: &Value, convention: &Convention, family: Family) -> Value {
    if view.field_type() == convention.kind {
        return view.clone();
    }
    if (family, convention.number(), view.real(0)) == (Family::Exif, Some(tags::exif::SUBJECT_DISTANCE), Some(-1.0)) {
        return Rational::new(u32::MAX, 1).into();
    }
    let is_float = view.field_type() == FieldType::Float;
    let reals: Vec<_> =
        view.reals().map(|real| Number::Real(if is_float { intended(real as f32) } else { real })).collect();
    let store = |kind| Value::from_numbers(kind, reals.iter().copied(), &Budget::default()).ok();
    store(convention.kind).or_else(|| store(FieldType::SRational)).unwrap_or_else(|| view.clone())
}

impl Fields {
    /// The stored value in its C type. One that does not fit the tag's convention stays in the directory, hidden from C.
    fn convert_stored(&self, convention: &Convention) -> Result<Option<Value>> {
        let Some((value, count)) = self.shown(convention) else { return Ok(None) };
        if convention.origin == Origin::Library
            && (convention.tag, convention.kind) == (tags::IPTC.into(), FieldType::Long)
        {
            return self.as_longs(value.as_bytes()).map(Some);
        }
        convert(&value, count, convention, &self.budget).map_err(|error| error.at(label(self.family, convention.tag)))
    }

    /// libtiff 3.9 gives the bytes of IPTC as LONGs, which programs swap back if the file has the other byte order.
    fn as_longs(&self, bytes: &[u8]) -> Result<Value> {
        Value::build(FieldType::Long, bytes.len().div_ceil(4), &self.budget, |longs| {
            longs[..bytes.len()].copy_from_slice(bytes);
            swap_bytes(longs, if self.is_swapped { 4 } else { 1 });
            Ok(())
        })
    }

    /// The value that C is shown, and how many of its numbers C gets.
    fn shown(&self, convention: &Convention) -> Option<(Value, usize)> {
        let tag = convention.number()?;
        let value = self.directory.get(tag).filter(|_| convention.origin != Origin::Ignored)?;
        let (stored, is_image) = (value.count(), self.family == Family::Image);
        let is_built_in = convention.origin == Origin::BuiltIn;
        let exactly = |count: usize| (stored == count || stored > count && !is_image).then_some(count);
        let count = match convention.form {
            Form::Text if stored == 0 => return Some((Value::ascii(""), 1)),
            // Rows of line interleave are read and written as whole pixels, and programs know only codes 1 and 2.
            Form::One
                if is_built_in
                    && (tag, value.integer(0)) == (tags::PLANAR_CONFIGURATION, Some(Planar::LINE_INTERLEAVED.0)) =>
            {
                return Some((Planar::CHUNKY.0.into(), 1));
            }
            Form::One if is_built_in && tag == tags::BITS_PER_SAMPLE => return Some((self.bits().into(), 1)),
            Form::One if is_built_in && (tags::S_MIN_SAMPLE_VALUE..=tags::S_MAX_SAMPLE_VALUE).contains(&tag) => {
                exactly(self.samples().into())?
            }
            Form::One if is_built_in && takes_first(tag) && stored > 0 => 1,
            Form::One => exactly(1)?,
            Form::Pair => exactly(2)?,
            Form::Array(PER_SAMPLE) => exactly(self.samples().into())?,
            Form::Array(count @ 1..) => exactly(count as usize)?,
            // libtiff opens no file with more, so programs subtract this count from SamplesPerPixel unchecked.
            Form::Counted16 if is_built_in && tag == tags::EXTRA_SAMPLES => stored.min(self.samples().into()),
            Form::Counted16 if stored > u16::MAX.into() => return None,
            _ => stored,
        };
        if is_built_in && value.integer(0).is_some_and(|code| !is_valid_code(tag, code)) {
            return None;
        }
        // Exif writes an infinite distance as the largest numerator, which libtiff gives as -1.
        let is_distance = (self.family, tag) == (Family::Exif, tags::exif::SUBJECT_DISTANCE);
        if is_distance && value.as_slice::<Rational>().is_some_and(|it| it[0].numerator == u32::MAX) {
            return Some(((-1f32).into(), 1));
        }
        Some((value.clone(), count))
    }

    /// The tag's value in its C type, at an address that holds until it is set again or the directory is left.
    pub fn view(&mut self, convention: &Convention) -> Result<Option<&Value>> {
        if !self.views.contains_key(&convention.tag)
            && let Some(view) = self.convert_stored(convention)?
        {
            self.views.insert(convention.tag, Box::new(view));
        }
        Ok(self.views.get(&convention.tag).map(Box::as_ref))
    }

    /// A copy of the tag's value in its C type, for a caller that keeps no pointer to it.
    pub fn copy(&self, convention: &Convention) -> Result<Option<Value>> {
        self.views
            .get(&convention.tag)
            .map_or_else(|| self.convert_stored(convention), |view| Ok(Some(Value::clone(view))))
    }

    /// What `TIFFGetField` would give for `tag`, whatever its convention.
    pub fn value(&mut self, tag: u16) -> Result<Option<Value>> {
        self.convention(tag.into()).map_or(Ok(None), |convention| self.copy(&convention))
    }

    /// Whether the tag has no value for C. A value beyond the limits counts as one, so that getting it gives the error.
    pub(super) fn is_hidden(&mut self, convention: &Convention) -> bool {
        matches!(self.view(convention), Ok(None))
    }

    /// The tags that are not built in: those read, in ascending order, then those set.
    pub fn listed(&mut self) -> &mut Vec<u32> {
        if self.listed.is_none() {
            let mut tags: Vec<u32> = self.directory.iter().map(|(tag, _)| tag.into()).collect();
            tags.retain(|&tag| self.convention(tag).is_some_and(|found| found.is_listed() && !self.is_hidden(&found)));
            self.listed = Some(tags);
        }
        self.listed.get_or_insert_default()
    }
}
