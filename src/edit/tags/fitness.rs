//! Checks the edits that are right or wrong only for a particular image.

use crate::codec::Scheme;
use crate::container::{Container, StoredDirectory, Value};
use crate::tags::{self, Compression, Count, Family, Photometric};
use crate::{Error, Result};

const GRAYS: [u16; 2] = [Photometric::MIN_IS_WHITE.0, Photometric::MIN_IS_BLACK.0];

/// Whether a tag that describes the stored samples may still get another value, which changes only their meaning.
pub(super) fn may_reinterpret(tag: u16) -> bool {
    tag == tags::PHOTOMETRIC_INTERPRETATION || tag == tags::EXTRA_SAMPLES
}

/// The directory of an image before it is edited.
pub(super) struct Image<'a> {
    pub file: &'a Container,
    pub stored: &'a StoredDirectory,
}

impl Image<'_> {
    fn number(&self, tag: u16) -> Option<u16> {
        let entry = self.stored.entry(tag).filter(|entry| entry.count > 0)?;
        self.file.read_values(entry, 0..1).ok()?.integer(0)
    }

    fn colors(&self) -> Option<usize> {
        match Photometric(self.number(tags::PHOTOMETRIC_INTERPRETATION)?) {
            Photometric::MIN_IS_WHITE | Photometric::MIN_IS_BLACK | Photometric::PALETTE => Some(1),
            Photometric::RGB | Photometric::YCBCR => Some(3),
            _ => None,
        }
    }

    /// Whether the image is one of gray levels, which may be inverted.
    pub fn is_gray(&self) -> bool {
        self.number(tags::PHOTOMETRIC_INTERPRETATION).is_none_or(|photometric| GRAYS.contains(&photometric))
    }

    /// The value to store for `tag`. One number stands for all the samples of a pixel.
    pub fn fit(&self, tag: u16, value: Value) -> Result<Value> {
        let samples = usize::from(self.number(tags::SAMPLES_PER_PIXEL).unwrap_or(1));
        let levels = 1usize << self.number(tags::BITS_PER_SAMPLE).unwrap_or(1).min(16);
        let is_per_sample = tags::find(Family::Image, tag).is_some_and(|info| info.count == Count::PerSample);
        let counts = match tag {
            _ if is_per_sample && value.count() == 1 => {
                return Ok(Value::from_bytes(value.field_type(), &value.as_bytes().repeat(samples)));
            }
            _ if is_per_sample => vec![samples],
            tags::COLOR_MAP => vec![3 * levels],
            tags::GRAY_RESPONSE_CURVE => vec![levels],
            tags::TRANSFER_FUNCTION => vec![levels, 3 * levels],
            tags::DOT_RANGE => vec![2, 2 * samples],
            tags::EXTRA_SAMPLES => {
                let stated = || self.stored.entry(tag).map_or(0, |entry| entry.count as usize);
                vec![self.colors().map_or_else(stated, |colors| samples.saturating_sub(colors))]
            }
            tags::PHOTOMETRIC_INTERPRETATION if !self.is_gray() || !GRAYS.map(Some).contains(&value.integer(0)) => {
                let label = tags::label(Family::Image, tag);
                return Err(Error::usage(format!(
                    "{label} can only change between 0 and 1, which inverts a gray image"
                )));
            }
            _ => return Ok(value),
        };
        if counts.contains(&value.count()) {
            return Ok(value);
        }
        let counts = Vec::from_iter(counts.iter().map(usize::to_string)).join(" or ");
        Err(Error::usage(format!("this image needs {counts} values, not {}", value.count()))
            .at(tags::label(Family::Image, tag)))
    }

    /// Refuses to remove a tag without which the samples have no colours.
    pub fn check_removal(&self, tag: u16) -> Result<()> {
        let is_needed = match tag {
            tags::COLOR_MAP => self.number(tags::PHOTOMETRIC_INTERPRETATION) == Some(Photometric::PALETTE.0),
            tags::COLOR_TABLE => self
                .number(tags::COMPRESSION)
                .map(Compression)
                .and_then(Scheme::of)
                .is_some_and(|scheme| scheme.meaning == crate::codec::SampleMeaning::ColorNumbers),
            _ => false,
        };
        match is_needed {
            true => Err(Error::usage(format!(
                "{} cannot be removed: it holds the image's colours",
                tags::label(Family::Image, tag)
            ))),
            false => Ok(()),
        }
    }
}
