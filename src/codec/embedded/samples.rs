//! Fits the channels of a decoded picture to the samples that the tags describe.

use crate::codec::{Setup, Shape};
use crate::sample::pack;
use crate::tags::SampleFormat;
use crate::{Error, Result, Warnings};

/// Refuses an image whose rows are not plain pixels of at most `most_bits` a sample.
pub(in crate::codec) fn check_layout(name: &str, setup: &Setup, most_bits: u16) -> Result<()> {
    let is_rgb = setup.options.jpeg.as_rgb;
    if is_rgb && setup.is_for_libtiff {
        // The caller would take the samples for what the tags say.
        return Err(Error::unsupported(format!(
            "{name} data that is tagged as YCbCr is read through ferrotiff.h only"
        )));
    }
    if setup.subsampling != (1, 1) && !is_rgb && !setup.planar {
        return Err(Error::unsupported(format!("{name} cannot hold YCbCr data units")));
    }
    if setup.bits > most_bits {
        return Err(Error::unsupported(format!(
            "{name} is read with up to {most_bits} bits a sample, not {}",
            setup.bits
        )));
    }
    Ok(())
}

/// Where a sample of a pixel comes from.
#[derive(Clone, Copy)]
enum Source {
    Channel(usize),
    Opaque,
}

/// Packs the rows of a picture.
pub(in crate::codec) struct RowPacker<'a> {
    name: &'static str,
    setup: &'a Setup,
    sources: Vec<Source>,
}

impl<'a> RowPacker<'a> {
    /// Encoders drop an alpha that is opaque and the colours of a picture that is gray, so those may be missing.
    pub fn new(name: &'static str, setup: &'a Setup, channels: usize, warnings: &mut Warnings) -> Result<Self> {
        use Source::*;
        let samples = usize::from(setup.samples);
        let mismatch = format!("the {name} data has {channels} channels for {samples} samples per pixel");
        let sources = match (channels, samples) {
            _ if channels == samples => (0..samples).map(Channel).collect(),
            (1, 2) => vec![Channel(0), Opaque],
            (1 | 2, 3) => vec![Channel(0); 3],
            (1, 4) => vec![Channel(0), Channel(0), Channel(0), Opaque],
            (2, 4) => vec![Channel(0), Channel(0), Channel(0), Channel(1)],
            (3, 4) => vec![Channel(0), Channel(1), Channel(2), Opaque],
            (2, 1) | (4, 3) => (0..samples).map(Channel).collect(),
            _ => return Err(Error::format(mismatch)),
        };
        if channels < samples {
            warnings.warn("picture-few-channels", format_args!("{mismatch}; gray is repeated or alpha made opaque"));
        }
        if channels != samples && channels.is_multiple_of(2) && !samples.is_multiple_of(2) {
            warnings.warn("picture-extra-alpha", format_args!("{mismatch}; its alpha is left out"));
        }
        Ok(Self { name, setup, sources })
    }

    /// Fills as many rows as both `out` and the picture have. `read` gives the values of one channel in one row.
    pub fn fill(
        &self,
        shape: Shape,
        height: u32,
        out: &mut [u8],
        mut read: impl FnMut(usize, usize, &mut [i64]),
    ) -> Result<()> {
        let (width, count, bits) = (shape.width as usize, self.sources.len(), self.setup.bits);
        let mut values = self.setup.budget.zeroed::<i64>(width, "a row")?;
        let mut pixels = self.setup.budget.zeroed::<u32>(width.saturating_mul(count), "a row")?;
        let (least, most) = (-1 << (bits - 1), (1 << bits) - 1);
        for (y, row) in out.chunks_exact_mut(shape.row_bytes).take(height as usize).enumerate() {
            for (sample, source) in self.sources.iter().enumerate() {
                match *source {
                    Source::Channel(channel) => read(channel, y, &mut values),
                    Source::Opaque => values.fill(self.opaque()),
                }
                if let Some(value) = values.iter().find(|&value| !(least..=most).contains(value)) {
                    return Err(Error::format(format!("the {} data has the value {value} for {bits} bits", self.name)));
                }
                pixels
                    .chunks_exact_mut(count)
                    .zip(values.iter())
                    .for_each(|(pixel, &value)| pixel[sample] = value as u32);
            }
            pack(&pixels, bits, row);
        }
        Ok(())
    }

    fn opaque(&self) -> i64 {
        const HALF_ONE: i64 = 0x3c00;
        match (self.setup.format, self.setup.bits) {
            (SampleFormat::FLOAT, 16) => HALF_ONE,
            (SampleFormat::FLOAT, _) => 1f32.to_bits().into(),
            (_, bits) => (1 << bits) - 1,
        }
    }
}
