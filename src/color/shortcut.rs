//! The common conversions that need no floating point. Each gives what the pipeline would.

use super::kernels::{self, ROUND_TO_NEAREST};
use super::lookup::Lookup;
use super::model::Space;
use super::numbers::Loader;
use super::pipeline::Pipeline;
use super::{Alpha, Channels, Depth, Description, PixelFormat};
use crate::Result;
use crate::tags::SampleFormat;

pub(super) enum Shortcut {
    Copy,
    /// The same channels, from 16 bits to 8.
    Narrow,
    Table(Lookup),
    /// From RGB with this many samples a pixel, none of them alpha.
    AddAlpha(usize),
    Premultiply,
    CmykToRgba,
}

impl Shortcut {
    pub fn find(
        description: &Description,
        format: PixelFormat,
        pipeline: &mut Pipeline,
        loader: &mut Loader,
    ) -> Result<Option<Self>> {
        let Some(kind) = description.uniform_type() else { return Ok(None) };
        let (samples, device) = (description.sample_types.len(), pipeline.device_space());
        let depth = match (kind.format, kind.bits) {
            _ if !pipeline.has_plain_ranges(description) => None,
            (SampleFormat::UNSIGNED, 8) => Some(Depth::U8),
            (SampleFormat::UNSIGNED, 16) => Some(Depth::U16),
            (SampleFormat::FLOAT, 32) => Some(Depth::F32),
            _ => None,
        };
        let same_channels = samples == pipeline.channels()
            && match (format.channels, device) {
                (Channels::GrayAlpha, Some((Space::Gray, Some((_, alpha)))))
                | (Channels::Rgba, Some((Space::Rgb, Some((_, alpha))))) => alpha == format.alpha,
                (Channels::Gray, Some((Space::Gray, None)))
                | (Channels::Rgb, Some((Space::Rgb, None)))
                | (Channels::Cmyk, Some((Space::Cmyk, None)))
                | (Channels::Native, _) => true,
                _ => false,
            };
        let to_rgba = depth == Some(Depth::U8) && (format.channels, format.depth) == (Channels::Rgba, Depth::U8);
        Ok(Some(match device {
            _ if same_channels && depth == Some(format.depth) => Self::Copy,
            _ if same_channels && (depth, format.depth) == (Some(Depth::U16), Depth::U8) => Self::Narrow,
            _ if samples == 1 && Lookup::takes(kind.bits) => Self::table(kind.bits, pipeline, loader)?,
            Some((Space::Rgb, None)) if to_rgba => Self::AddAlpha(samples),
            Some((Space::Rgb, Some((3, Alpha::Straight)))) if to_rgba && samples == 4 => Self::Premultiply,
            Some((Space::Cmyk, None)) if to_rgba && samples == 4 => Self::CmykToRgba,
            _ => return Ok(None),
        }))
    }

    /// Sends each possible sample through the pipeline once.
    fn table(bits: u16, pipeline: &mut Pipeline, loader: &mut Loader) -> Result<Self> {
        let values: Vec<u16> = (0..1 << bits).collect();
        let (mut row, mut pixels) = ([0; 256], vec![0; values.len() * pipeline.pixel_bytes()]);
        crate::sample::pack(&values, bits, &mut row);
        pipeline.convert(&mut pixels, |first, count, runs| loader.load(&row, first, count, runs))?;
        Ok(Self::Table(Lookup::new(bits, &pixels)))
    }

    pub fn convert(&self, row: &[u8], out: &mut [u8]) {
        match self {
            Self::Copy => out.copy_from_slice(row),
            Self::Narrow => kernels::narrow(row, out),
            Self::Table(lookup) => lookup.convert(row, 0, out),
            Self::AddAlpha(samples) => kernels::leading_samples::<3>(row, *samples, out.as_chunks_mut().0),
            Self::Premultiply => kernels::premultiply(row.as_chunks().0, out.as_chunks_mut().0),
            Self::CmykToRgba => kernels::cmyk_to_rgba(row.as_chunks().0, ROUND_TO_NEAREST, out.as_chunks_mut().0),
        }
    }
}
