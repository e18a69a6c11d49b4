//! Handing a value to `TIFFGetField`.

use std::ptr::null;

use super::Fields;
use super::arguments::{Reply, address};
use super::convention::{Convention, Form, Origin};
use crate::Result;
use crate::container::Value;
use crate::tags::{self, ExtraSample, SampleFormat};

/// libtiff records once for each of these pairs that it is set, so if one tag is absent, it reads as 0.
pub(super) const PARTNERS: [[u16; 2]; 4] = [
    [tags::IMAGE_WIDTH, tags::IMAGE_LENGTH],
    [tags::TILE_WIDTH, tags::TILE_LENGTH],
    [tags::X_RESOLUTION, tags::Y_RESOLUTION],
    [tags::X_POSITION, tags::Y_POSITION],
];

pub(super) fn partner(tag: u16) -> Option<u16> {
    PARTNERS
        .into_iter()
        .find(|pair| pair.contains(&tag))
        .map(|[first, second]| if tag == first { second } else { first })
}

/// How many names an InkNames value has.
pub(super) fn name_count(names: &Value) -> u16 {
    names.as_bytes().iter().filter(|&&byte| byte == 0).count() as u16
}

impl Fields {
    /// The entries of one table of a ColorMap or a TransferFunction.
    pub fn table_length(&self) -> Option<usize> {
        (self.bits() <= 24).then(|| 1 << self.bits())
    }

    /// How many tables a TransferFunction has for its caller.
    pub fn transfer_tables(&self) -> usize {
        if self.color_samples() > 1 { 3 } else { 1 }
    }

    /// How many samples of a pixel are not extra ones, whether stated or implied on reading.
    pub fn color_samples(&self) -> usize {
        let extra =
            self.directory.get(tags::EXTRA_SAMPLES).or(self.default_views.get(&tags::EXTRA_SAMPLES).map(Box::as_ref));
        usize::from(self.samples()).saturating_sub(extra.map_or(0, Value::count))
    }

    /// What `TIFFGetField` gives, if the tag has a value.
    pub fn get(&mut self, convention: &Convention) -> Result<Option<Reply>> {
        match (convention.origin, convention.number()) {
            (Origin::BuiltIn, Some(tag)) => self.get_built_in(convention, tag),
            (Origin::BuiltIn, None) => self.get_setting(convention.tag).map(Some),
            _ => Ok(self.view(convention)?.map(|view| Reply::of(view, convention))),
        }
    }

    fn get_built_in(&mut self, convention: &Convention, tag: u16) -> Result<Option<Reply>> {
        Ok(match tag {
            tags::MATTEING => self
                .value(tags::EXTRA_SAMPLES)?
                .map(|extra| Reply::Short((extra.as_slice() == Some(&[ExtraSample::ASSOCIATED_ALPHA.0])).into())),
            tags::DATA_TYPE => self.directory.integer(tags::SAMPLE_FORMAT).map(|format| {
                let code = DATA_TYPES.iter().position(|known| known.0 == format);
                code.map_or(Reply::Nothing, |code| Reply::Short(code as u16))
            }),
            tags::COLOR_MAP | tags::TRANSFER_FUNCTION => self.get_tables(convention, tag)?,
            tags::INK_NAMES => self.view(convention)?.map(|names| Reply::Address(address(names))),
            tags::NUMBER_OF_INKS => self.ink_count()?.map(Reply::Short),
            tags::S_MIN_SAMPLE_VALUE | tags::S_MAX_SAMPLE_VALUE if self.is_per_sample() => {
                // SamplesPerPixel may have been raised since the value was set.
                let samples = self.samples().into();
                self.view(convention)?.filter(|view| view.count() >= samples).map(|view| Reply::Address(address(view)))
            }
            tags::S_MIN_SAMPLE_VALUE | tags::S_MAX_SAMPLE_VALUE => {
                let extreme = if tag == tags::S_MIN_SAMPLE_VALUE { f64::min } else { f64::max };
                self.view(convention)?.map(|view| Reply::Double(view.reals().reduce(extreme).unwrap_or(0.0)))
            }
            _ if matches!(convention.form, Form::One | Form::Pair) => {
                self.copy(convention)?.or_else(|| self.absent_partner(convention, tag)).map(Reply::Numbers)
            }
            _ => self.view(convention)?.map(|view| Reply::of(view, convention)),
        })
    }

    fn absent_partner(&mut self, convention: &Convention, tag: u16) -> Option<Value> {
        self.value(partner(tag)?).ok()??;
        Value::from(0u8).convert(convention.element).ok()
    }

    /// The number of inks. As in libtiff, InkNames counts for more than NumberOfInks.
    pub fn ink_count(&mut self) -> Result<Option<u16>> {
        Ok(match self.value(tags::INK_NAMES)? {
            Some(names) => Some(name_count(&names)),
            None => self.value(tags::NUMBER_OF_INKS)?.and_then(|count| count.integer(0)),
        })
    }

    fn get_tables(&mut self, convention: &Convention, tag: u16) -> Result<Option<Reply>> {
        let Some(length) = self.table_length() else { return Ok(None) };
        let wanted = if tag == tags::COLOR_MAP { 3 } else { self.transfer_tables() };
        let view = self.view(convention)?.filter(|view| view.count() == length || view.count() == 3 * length);
        Ok(view.map(|view| {
            let mut tables = view.as_bytes().chunks(2 * length).map(<[u8]>::as_ptr).cycle().take(wanted);
            Reply::Tables([(); 3].map(|()| tables.next().unwrap_or(null())), 3)
        }))
    }
}

/// The sample formats by their code in SGI's DataType tag.
pub(super) const DATA_TYPES: [SampleFormat; 4] =
    [SampleFormat::UNDEFINED, SampleFormat::SIGNED, SampleFormat::UNSIGNED, SampleFormat::FLOAT];
