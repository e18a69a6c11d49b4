//! Taking a value from `TIFFSetField`.

use super::convention::{Convention, Form, Origin, PER_SAMPLE, label};
use super::get::{DATA_TYPES, name_count};
use super::view::{is_valid_code, to_stored};
use super::{Fields, known};
use crate::capi::variadic::Arguments;
use crate::container::{Container, Value};
use crate::limits::Budget;
use crate::tags::{self, Compression, ExtraSample, FieldType};
use crate::{Error, Result};

/// One argument passed by value, after C's promotions.
pub(super) fn take_one(element: FieldType, arguments: &mut Arguments) -> Value {
    match (element, element.size()) {
        (FieldType::Float, _) => {
            let real = arguments.double();
            Value::from(if real.is_finite() { (real as f32).clamp(f32::MIN, f32::MAX) } else { real as f32 })
        }
        (FieldType::Double, _) => arguments.double().into(),
        (_, 8) => Value::from_bytes(element, &arguments.wide().to_ne_bytes()),
        (_, 4) => Value::from_bytes(element, &arguments.int().to_ne_bytes()),
        (_, 2) => Value::from_bytes(element, &(arguments.int() as u16).to_ne_bytes()),
        _ => Value::from_bytes(element, &[arguments.int() as u8]),
    }
}

/// `count` values from each of the next `arrays` pointers, one after another.
fn take_arrays(
    element: FieldType,
    count: usize,
    arrays: usize,
    arguments: &mut Arguments,
    budget: &Budget,
) -> Result<Value> {
    Value::build(element, count * arrays, budget, |bytes| {
        let size = count * element.size();
        bytes
            .chunks_mut(size.max(1))
            .try_for_each(|part| arguments.bytes(size).map(|given| part.copy_from_slice(given)))
    })
}

fn invalid(value: impl std::fmt::Debug) -> Error {
    Error::usage(format!("{value:?} is not a valid value"))
}

impl Fields {
    /// Refuses a tag that is unknown, or that may no longer change.
    pub(super) fn check_settable(&mut self, tag: u32) -> Result<Convention> {
        let found = self.require(tag).map(|field| field.convention);
        let cause = match found {
            Some(found) if found.is_frozen && self.is_writing => "cannot be changed once pixels have been written",
            Some(found) => return Ok(found),
            None if known::find(self.family, tag).is_some() => "does not apply to the compression that is set",
            None => "is not registered: TIFFMergeFieldInfo adds a tag",
        };
        Err(Error::usage(format!("{} {cause}", label(self.family, tag))))
    }

    pub(super) fn set(
        &mut self,
        convention: &Convention,
        arguments: &mut Arguments,
        container: &Container,
    ) -> Result<()> {
        let outcome = match (convention.origin, convention.number()) {
            (Origin::Ignored, _) => Err(Error::unsupported("libtiff's interface has no way to set it")),
            (Origin::BuiltIn, None) => self.set_setting(convention, arguments),
            (Origin::BuiltIn, Some(tag)) => self.set_built_in(convention, tag, arguments, container),
            _ => self.take(convention, arguments, container).map(|view| self.store(convention, view)),
        };
        outcome.map_err(|error| error.at(label(self.family, convention.tag)))
    }

    fn take(&self, convention: &Convention, arguments: &mut Arguments, container: &Container) -> Result<Value> {
        let count = match convention.form {
            Form::One | Form::Array(1) => None,
            Form::Pair => return Ok([arguments.int() as u16, arguments.int() as u16].into()),
            Form::Text => return arguments.string().map(Value::ascii),
            Form::Counted16 if convention.origin == Origin::BuiltIn => Some((arguments.int() as u16).into()),
            Form::Counted16 | Form::Counted32 => {
                let count = arguments.int();
                Some(usize::try_from(count).map_err(|_| Error::usage(format!("{count} is not a valid count")))?)
            }
            Form::Array(PER_SAMPLE) => Some(self.samples().into()),
            Form::Array(count) => Some(usize::try_from(count).unwrap_or(1)),
            Form::Special => return Err(Error::usage("it follows from the data, and cannot be set")),
        };
        let view = match count {
            Some(count) => take_arrays(convention.element, count, 1, arguments, &self.budget)?,
            None => take_one(convention.element, arguments),
        };
        let narrow = if convention.kind == FieldType::SLong8 { FieldType::SLong } else { FieldType::Long };
        if !container.format.is_big() && convention.kind.size() == 8 && !convention.kind.is_real() {
            view.convert(narrow).map_err(|error| error.at("a classic file has no 64-bit values"))?;
        }
        Ok(view)
    }

    /// Keeps a value both as given and as it will be in the file.
    pub(super) fn store(&mut self, convention: &Convention, view: Value) {
        if convention.is_listed() {
            self.listed();
            // `replace` lists a tag that is new to the directory. This one is a pseudo-tag, or was there unseen.
            let is_stored = convention.number().is_none_or(|tag| self.directory.contains(tag));
            if is_stored && self.is_unseen(convention) {
                self.listed().push(convention.tag);
            }
        }
        if let Some(tag) = convention.number() {
            self.replace(tag, Some(to_stored(&view, convention, self.family)));
        }
        self.views.insert(convention.tag, Box::new(view));
    }

    pub(super) fn unset(&mut self, tag: u32) {
        self.listed().retain(|&listed| listed != tag);
        self.views.remove(&tag);
        if let Ok(tag) = u16::try_from(tag) {
            self.replace(tag, None);
        }
    }

    fn set_built_in(
        &mut self,
        convention: &Convention,
        tag: u16,
        arguments: &mut Arguments,
        container: &Container,
    ) -> Result<()> {
        let view = match tag {
            tags::COLOR_MAP | tags::TRANSFER_FUNCTION => {
                let length =
                    self.table_length().ok_or_else(|| Error::usage("it needs a BitsPerSample of at most 24"))?;
                let tables = if tag == tags::COLOR_MAP { 3 } else { self.transfer_tables() };
                take_arrays(FieldType::Short, length, tables, arguments, &self.budget)?
            }
            tags::S_MIN_SAMPLE_VALUE | tags::S_MAX_SAMPLE_VALUE => match self.is_per_sample() {
                true => take_arrays(FieldType::Double, self.samples().into(), 1, arguments, &self.budget)?,
                false => vec![arguments.double(); self.samples().into()].into(),
            },
            _ => self.take(convention, arguments, container)?,
        };
        let code = view.integer::<u32>(0).unwrap_or(0);
        let (tag, stored) = match tag {
            _ if !is_valid_code(tag, code) => return Err(invalid(code)),
            tags::COMPRESSION => {
                self.choose_compression(Compression(code as u16));
                return Ok(());
            }
            tags::TILE_WIDTH | tags::TILE_LENGTH if code % 16 != 0 && container.sink().is_ok() => {
                return Err(Error::usage(format!("{code} is not a multiple of 16")));
            }
            tags::IMAGE_WIDTH | tags::IMAGE_LENGTH | tags::ROWS_PER_STRIP | tags::TILE_WIDTH | tags::TILE_LENGTH => {
                (tag, Value::short_or_long(code))
            }
            tags::MATTEING => {
                (tags::EXTRA_SAMPLES, vec![ExtraSample::ASSOCIATED_ALPHA.0; usize::from(code != 0)].into())
            }
            tags::DATA_TYPE => {
                (tags::SAMPLE_FORMAT, DATA_TYPES.get(code as usize).ok_or_else(|| invalid(code))?.0.into())
            }
            tags::EXTRA_SAMPLES => (tag, self.checked_extra_samples(&view)?),
            tags::INK_NAMES | tags::NUMBER_OF_INKS => (tag, self.checked_inks(tag, view)?),
            tags::X_RESOLUTION | tags::Y_RESOLUTION if view.real(0).is_none_or(|real| real.is_nan() || real < 0.0) => {
                return Err(invalid(view));
            }
            tags::JPEG_TABLES if view.count() == 0 => return Err(Error::usage("it cannot be empty")),
            _ if convention.form == Form::One && !convention.kind.is_real() => (tag, view),
            _ => {
                self.expects_children |= tag == tags::SUB_IFDS;
                self.store(convention, view);
                return Ok(());
            }
        };
        self.replace(tag, Some(stored));
        Ok(())
    }

    fn checked_extra_samples(&self, given: &Value) -> Result<Value> {
        const COREL_ALPHA: u16 = 999;
        let known = |kind: &u16| if *kind == COREL_ALPHA { ExtraSample::UNASSOCIATED_ALPHA.0 } else { *kind };
        let kinds: Vec<u16> = given.as_slice().unwrap_or_default().iter().map(known).collect();
        if kinds.len() > self.samples().into() {
            return Err(Error::usage(format!(
                "there are {} values, but SamplesPerPixel is {}",
                kinds.len(),
                self.samples()
            )));
        }
        if kinds.iter().all(|&kind| ExtraSample(kind).name().is_some()) {
            Ok(kinds.into())
        } else {
            Err(invalid(kinds))
        }
    }

    /// Keeps NumberOfInks and InkNames in step.
    fn checked_inks(&mut self, tag: u16, given: Value) -> Result<Value> {
        if tag == tags::NUMBER_OF_INKS {
            let named = self.ink_count()?.filter(|_| self.directory.contains(tags::INK_NAMES));
            return match named.filter(|&named| Some(named) != given.integer(0)) {
                Some(named) => Err(Error::usage(format!("InkNames has {named} names"))),
                None => Ok(given),
            };
        }
        if given.as_bytes().last() != Some(&0) {
            return Err(Error::usage("the count must take in the NUL of the last name"));
        }
        self.replace(tags::NUMBER_OF_INKS, Some(name_count(&given).into()));
        Ok(given)
    }

    /// A new scheme starts from its defaults, without the old one's tags.
    pub fn choose_compression(&mut self, compression: Compression) {
        let old = self.compression();
        if compression != old {
            for field in known::of_codecs().iter().filter(|field| field.convention.schemes.contains(&old)) {
                field.convention.number().into_iter().for_each(|tag| self.replace(tag, None));
            }
            self.settings.forget_codec();
            if compression == Compression::LERC {
                self.replace(tags::LERC_PARAMETERS, Some([4u32, 0].into()));
            }
        }
        self.replace(tags::COMPRESSION, Some(compression.0.into()));
    }
}
