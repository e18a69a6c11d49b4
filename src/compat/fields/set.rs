//! Taking a value from `TIFFSetField`.

use super::arguments::{Fetch, Signature, fetch_one};
use super::convention::{Convention, Form, Origin, PER_SAMPLE, label};
use super::get::{DATA_TYPES, name_count, partner};
use super::view::{is_valid_code, to_stored};
use super::{Fields, known};
use crate::codec::{CodecOptions, Scheme};
use crate::container::{Container, Value};
use crate::tags::{self, Compression, ExtraSample, Family, FieldType};
use crate::{Error, Result};

fn invalid(value: impl std::fmt::Debug) -> Error {
    Error::usage(format!("{value:?} is not a valid value"))
}

impl Fields {
    /// Refuses a tag that is unknown, or that may no longer change.
    pub fn check_settable(&mut self, tag: u32) -> Result<Convention> {
        let found = self.require(tag).map(|field| field.convention);
        let cause = match found {
            Some(found) if found.is_frozen && self.is_writing => "cannot be changed once pixels have been written",
            Some(found) => return Ok(found),
            None if known::find(self.family, tag).is_some() => "does not apply to the compression that is set",
            None => "is not registered: TIFFMergeFieldInfo adds a tag",
        };
        Err(Error::usage(format!("{} {cause}", label(self.family, tag))))
    }

    /// Sets a tag to the arguments that `fetch` gives.
    pub fn set(&mut self, tag: u32, fetch: impl Fetch, container: &Container) -> Result<()> {
        if self.is_replaying {
            return Ok(());
        }
        let convention = &self.check_settable(tag)?;
        let outcome = match (convention.origin, convention.number()) {
            (Origin::Ignored, _) => Err(Error::unsupported("libtiff's interface has no way to set it")),
            (Origin::BuiltIn, None) => self.set_setting(tag, fetch),
            (Origin::BuiltIn, Some(tag)) => {
                self.set_built_in(convention, tag, fetch, container).map(|()| self.restore_partner(tag))
            }
            _ => self.fetch(convention, fetch, container).map(|view| self.store(convention, view)),
        };
        outcome.map_err(|error| error.at(label(self.family, tag)))
    }

    /// The arguments as a view.
    fn fetch(&self, convention: &Convention, fetch: impl Fetch, container: &Container) -> Result<Value> {
        let (element, budget) = (convention.element, &self.budget);
        let array = |count| Signature::Arrays { element, count, arrays: 1 };
        let view = match convention.form {
            Form::One | Form::Array(1) => fetch_one(element, fetch, budget)?,
            Form::Pair => {
                let pair = fetch(Signature::TwoInts, budget)?;
                return Ok([0, 1].map(|half| pair.integer::<i32>(half).unwrap_or(0) as u16).into());
            }
            Form::Text => return fetch(Signature::Text, budget),
            Form::Counted16 | Form::Counted32 => {
                let is_short = convention.form == Form::Counted16 && convention.origin == Origin::BuiltIn;
                fetch(Signature::Counted { element, is_short }, budget)?
            }
            Form::Array(PER_SAMPLE) => fetch(array(self.samples().into()), budget)?,
            Form::Array(count) => fetch(array(usize::try_from(count).unwrap_or(1)), budget)?,
            Form::Special => return Err(Error::usage("it follows from the data, and cannot be set")),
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
            // `replace` lists a tag that is new to the directory. That leaves pseudo-tags and hidden values.
            let is_stored = convention.number().is_none_or(|tag| self.directory.contains(tag));
            if is_stored && self.is_hidden(convention) {
                self.listed().push(convention.tag);
            }
        }
        if let Some(tag) = convention.number() {
            self.replace(tag, Some(to_stored(&view, convention, self.family)));
        }
        self.views.insert(convention.tag, Box::new(view));
    }

    /// Removes a tag. Its partner goes with it, as in libtiff, and comes back if the tag is set again.
    pub fn unset(&mut self, tag: u32) {
        self.listed().retain(|&listed| listed != tag);
        self.views.remove(&tag);
        let Ok(tag) = u16::try_from(tag) else { return };
        let pair = partner(tag).filter(|_| self.family == Family::Image).map(|partner| [tag, partner]);
        for member in pair.into_iter().flatten() {
            self.unset_pairs.extend(self.directory.get(member).map(|value| (member, value.clone())));
            self.replace(member, None);
        }
        self.replace(tag, None);
    }

    fn restore_partner(&mut self, tag: u16) {
        let Some(partner) = partner(tag) else { return };
        self.unset_pairs.remove(&tag);
        if let Some(value) = self.unset_pairs.remove(&partner) {
            self.replace(partner, Some(value));
        }
    }

    fn set_built_in(
        &mut self,
        convention: &Convention,
        tag: u16,
        fetch: impl Fetch,
        container: &Container,
    ) -> Result<()> {
        let (budget, samples) = (&self.budget, self.samples().into());
        let view = match tag {
            tags::COLOR_MAP | tags::TRANSFER_FUNCTION => {
                let count =
                    self.table_length().ok_or_else(|| Error::usage("it needs a BitsPerSample of at most 24"))?;
                let arrays = if tag == tags::COLOR_MAP { 3 } else { self.transfer_tables() };
                fetch(Signature::Arrays { element: FieldType::Short, count, arrays }, budget)?
            }
            tags::S_MIN_SAMPLE_VALUE | tags::S_MAX_SAMPLE_VALUE => match self.is_per_sample() {
                true => fetch(Signature::Arrays { element: FieldType::Double, count: samples, arrays: 1 }, budget)?,
                false => vec![fetch(Signature::Double, budget)?.real(0).unwrap_or_default(); samples].into(),
            },
            _ => self.fetch(convention, fetch, container)?,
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

    /// Sets Compression. A new scheme starts from its defaults, without the old one's tags.
    pub fn choose_compression(&mut self, compression: Compression) {
        let (old, has_changed) = (self.scheme(), compression != self.compression());
        if has_changed {
            let stale = known::of_codecs().iter().filter(|field| field.convention.exists_under(old));
            stale.filter_map(|field| field.convention.number()).for_each(|tag| self.replace(tag, None));
            self.settings.forget_codec();
            // libtiff writes no other tag of a scheme unless the program sets it.
            let own_tag = (Scheme::or_unknown(compression).options_tag)(&CodecOptions::default());
            if let Some((tags::LERC_PARAMETERS, value)) = own_tag {
                self.replace(tags::LERC_PARAMETERS, Some(value));
            }
        }
        self.replace(tags::COMPRESSION, Some(compression.0.into()));
    }
}
