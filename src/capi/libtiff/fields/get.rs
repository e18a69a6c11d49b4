//! Handing a value to `TIFFGetField`.

use std::ptr::null;

use super::Fields;
use super::convention::{Convention, Form, Origin};
use crate::Result;
use crate::capi::variadic::Arguments;
use crate::container::Value;
use crate::tags::{self, ExtraSample, SampleFormat};

/// libtiff keeps one "is set" for each of these pairs, so the one that is absent reads as 0.
pub(super) const PARTNERS: [[u16; 2]; 4] = [
    [tags::IMAGE_WIDTH, tags::IMAGE_LENGTH],
    [tags::TILE_WIDTH, tags::TILE_LENGTH],
    [tags::X_RESOLUTION, tags::Y_RESOLUTION],
    [tags::X_POSITION, tags::Y_POSITION],
];

fn address(view: &Value) -> *const u8 {
    view.as_terminated_bytes().as_ptr()
}

/// How many names an InkNames value has.
pub(super) fn name_count(names: &Value) -> u16 {
    names.as_bytes().iter().filter(|&&byte| byte == 0).count() as u16
}

/// Stores `view` through the arguments that the convention names.
pub(super) fn hand_over(view: &Value, convention: &Convention, arguments: &mut Arguments) -> Result<()> {
    match convention.form {
        Form::Counted16 => arguments.put(view.count() as u16),
        Form::Counted32 => arguments.put(view.count() as u32),
        Form::Pair => return view.as_bytes().chunks(2).try_for_each(|half| arguments.put_bytes(half)),
        Form::One => return arguments.put_bytes(view.as_bytes()),
        Form::Array(_) if convention.read_count >= 0 && view.count() == 1 => {
            return arguments.put_bytes(view.as_bytes());
        }
        Form::Array(_) | Form::Text | Form::Special => {}
    }
    arguments.put(if view.count() == 0 && convention.passes_count() { null() } else { address(view) });
    Ok(())
}

impl Fields {
    /// The entries of one table of a ColorMap or a TransferFunction.
    pub fn table_length(&self) -> Option<usize> {
        (self.bits() <= 24).then(|| 1 << self.bits())
    }

    /// How many tables a TransferFunction has for its caller.
    pub fn transfer_tables(&self) -> usize {
        let extra =
            self.directory.get(tags::EXTRA_SAMPLES).or(self.default_views.get(&tags::EXTRA_SAMPLES).map(Box::as_ref));
        if usize::from(self.samples()).saturating_sub(extra.map_or(0, Value::count)) > 1 { 3 } else { 1 }
    }

    /// Whether the tag has a value.
    pub(super) fn get(&mut self, convention: &Convention, arguments: &mut Arguments) -> Result<bool> {
        if convention.origin == Origin::BuiltIn {
            return match convention.number() {
                Some(tag) => self.get_built_in(convention, tag, arguments),
                None => self.get_setting(convention, arguments).map(|()| true),
            };
        }
        self.view(convention)?.map_or(Ok(false), |view| hand_over(view, convention, arguments).map(|()| true))
    }

    fn get_built_in(&mut self, convention: &Convention, tag: u16, arguments: &mut Arguments) -> Result<bool> {
        let found = match tag {
            tags::MATTEING => self.value(tags::EXTRA_SAMPLES)?.map(|extra| {
                arguments.put(u16::from(extra.as_slice() == Some(&[ExtraSample::ASSOCIATED_ALPHA.0])));
            }),
            tags::DATA_TYPE => self.directory.integer(tags::SAMPLE_FORMAT).map(|format| {
                DATA_TYPES
                    .iter()
                    .position(|known| known.0 == format)
                    .into_iter()
                    .for_each(|code| arguments.put(code as u16));
            }),
            tags::COLOR_MAP | tags::TRANSFER_FUNCTION => self.get_tables(convention, tag, arguments)?,
            tags::INK_NAMES => self.view(convention)?.map(|names| arguments.put(address(names))),
            tags::NUMBER_OF_INKS => self.ink_count()?.map(|count| arguments.put(count)),
            tags::S_MIN_SAMPLE_VALUE | tags::S_MAX_SAMPLE_VALUE => {
                let (is_per_sample, extreme) =
                    (self.is_per_sample(), if tag == tags::S_MIN_SAMPLE_VALUE { f64::min } else { f64::max });
                // SamplesPerPixel may have been raised since the value was set.
                let least = if is_per_sample { self.samples().into() } else { 0 };
                self.view(convention)?.filter(|view| view.count() >= least).map(|view| match is_per_sample {
                    true => arguments.put(address(view)),
                    false => arguments.put(view.reals().reduce(extreme).unwrap_or(0.0)),
                })
            }
            _ if matches!(convention.form, Form::One | Form::Pair) => {
                let value = self.copy(convention)?.or_else(|| self.absent_partner(convention, tag));
                value.map(|value| hand_over(&value, convention, arguments)).transpose()?
            }
            _ => self.view(convention)?.map(|view| hand_over(view, convention, arguments)).transpose()?,
        };
        Ok(found.is_some())
    }

    fn absent_partner(&mut self, convention: &Convention, tag: u16) -> Option<Value> {
        let [first, second] = PARTNERS.into_iter().find(|pair| pair.contains(&tag))?;
        self.value(if tag == first { second } else { first }).ok()??;
        Value::from(0u8).convert(convention.element).ok()
    }

    /// InkNames decides, as in libtiff.
    pub fn ink_count(&mut self) -> Result<Option<u16>> {
        Ok(match self.value(tags::INK_NAMES)? {
            Some(names) => Some(name_count(&names)),
            None => self.value(tags::NUMBER_OF_INKS)?.and_then(|count| count.integer(0)),
        })
    }

    fn get_tables(&mut self, convention: &Convention, tag: u16, arguments: &mut Arguments) -> Result<Option<()>> {
        let Some(length) = self.table_length() else { return Ok(None) };
        let wanted = if tag == tags::COLOR_MAP { 3 } else { self.transfer_tables() };
        let view = self.view(convention)?.filter(|view| view.count() == length || view.count() == 3 * length);
        Ok(view.map(|view| {
            let tables = view.as_bytes().chunks(2 * length).map(<[u8]>::as_ptr).cycle().take(wanted);
            tables.chain([null(); 2]).take(3).for_each(|table| arguments.put(table));
        }))
    }
}

/// The sample formats by their code in SGI's DataType tag.
pub(super) const DATA_TYPES: [SampleFormat; 4] =
    [SampleFormat::UNDEFINED, SampleFormat::SIGNED, SampleFormat::UNSIGNED, SampleFormat::FLOAT];
