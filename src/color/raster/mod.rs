//! The 8-bit RGBA of libtiff's raster calls, bit for bit.
//!
//! Its arithmetic is coarser than the general converter's, and it has quirks that programs rely on. Samples count as
//! unsigned, only RGB is premultiplied, and the alpha of CMYK, palette and 16-bit gray images is dropped.

pub(crate) mod display;
pub(crate) mod lab;
mod reader;

use self::lab::White;
pub(crate) use self::reader::RasterReader;
use super::kernels::{self, ROUND_DOWN, Rgba};
use super::lookup::Lookup;
use super::separations::is_line_work;
use super::{Alpha, Description, palette};
use crate::sample::ycbcr::{self, YCbCrConverter};
use crate::tags::{self, ExtraSample, Photometric};
use crate::{Error, Result};

/// Converts rows of one image. Any number of threads may share it.
#[derive(Clone, Debug)]
pub(crate) struct RasterConverter {
    kind: RasterKind,
    /// The samples of a pixel within one row, which is 1 if the image is planar.
    samples: usize,
    sample_bytes: usize,
    planar: bool,
    alpha: Option<Alpha>,
    palette: Option<Vec<[u8; 3]>>,
}

#[derive(Clone, Debug)]
enum RasterKind {
    /// The first sample selects a colour.
    Table(Lookup),
    /// `flip` is 255 if zero is white.
    Gray {
        flip: u8,
        alpha: bool,
    },
    /// The planes or samples of red, green and blue are 0, `step` and twice `step`; alpha follows.
    Rgb {
        step: usize,
        alpha: Option<Alpha>,
    },
    Cmyk,
    YCbCr(Box<YCbCrConverter>, (usize, usize)),
    Lab(White),
}

/// One row of decoded samples.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RasterRow<'a> {
    /// The first [`RasterConverter::planes`] are used.
    pub planes: [&'a [u8]; 4],
    /// The column to start from.
    pub first: usize,
    /// Which line of a row of subsampled data units is wanted.
    pub line: usize,
}

/// How libtiff interprets the first extra sample, whether or not ExtraSamples declares it.
fn raster_alpha(description: &Description) -> Option<Alpha> {
    let samples = description.sample_types.len();
    match description.extra_samples.first().copied() {
        Some(ExtraSample::UNASSOCIATED_ALPHA) => Some(Alpha::Straight),
        Some(ExtraSample::ASSOCIATED_ALPHA) => Some(Alpha::Premultiplied),
        Some(ExtraSample::UNSPECIFIED) if samples > 3 => Some(Alpha::Premultiplied),
        None if samples > 3 + usize::from(description.photometric == Photometric::SEPARATED) => {
            Some(Alpha::Premultiplied)
        }
        _ => None,
    }
}

impl RasterConverter {
    /// Returns `None` for pixels that need a [`RasterReader`].
    pub fn new(description: &Description) -> Result<Option<Self>> {
        let Some(kind) = description.uniform_type().filter(|kind| !kind.is_float()) else { return Ok(None) };
        let (samples, bits, alpha) = (description.sample_types.len(), kind.bits, raster_alpha(description));
        let planar = description.planar && samples > 1;
        let indexed = !planar && (bits == 8 || samples == 1 && Lookup::takes(bits));
        let flip = if description.photometric == Photometric::MIN_IS_WHITE { 255 } else { 0 };
        let mut palette = None;
        let kind = match (description.photometric, bits) {
            // Programs assume that an image without extra samples is opaque, so transparent colours show as paper.
            _ if indexed && is_line_work(description.directory) => {
                let colors = palette::line_work_on_paper(description)?;
                table(bits, |value| colors[value])
            }
            (Photometric::MIN_IS_WHITE | Photometric::MIN_IS_BLACK, 8 | 16) if planar => {
                RasterKind::Rgb { step: 0, alpha }
            }
            (Photometric::MIN_IS_WHITE | Photometric::MIN_IS_BLACK, 8 | 16) => {
                RasterKind::Gray { flip, alpha: alpha.is_some() && samples == 2 && bits == 8 }
            }
            (Photometric::MIN_IS_WHITE | Photometric::MIN_IS_BLACK, _) if indexed => {
                table(bits, |value| [(value * 255 / ((1 << bits) - 1)) as u8 ^ flip; 3])
            }
            (Photometric::PALETTE, _) if indexed => {
                let colors =
                    palette::color_map(description)?.into_iter().map(|color| color.map(|level| (level >> 8) as u8));
                let colors: &Vec<_> = palette.insert(colors.collect());
                table(bits, |value| colors.get(value).copied().unwrap_or_default())
            }
            (Photometric::RGB, 8 | 16) if description.color_samples() >= 3 => {
                RasterKind::Rgb { step: 1, alpha: alpha.filter(|_| samples > 3) }
            }
            (Photometric::SEPARATED, 8 | 16) if samples >= 4 && description.is_process_ink_set() => RasterKind::Cmyk,
            (Photometric::YCBCR, 8) if samples == 3 => match description.subsampling {
                (1, 1) => ycbcr_kind(description)?,
                (1 | 2 | 4, 1 | 2 | 4) if !planar => ycbcr_kind(description)?,
                _ => return Ok(None),
            },
            (Photometric::CIE_LAB, 8 | 16) if samples == 3 && description.color_samples() == 3 && !planar => {
                RasterKind::Lab(lab_white(description)?)
            }
            _ => return Ok(None),
        };
        let samples = if planar { 1 } else { samples };
        Ok(Some(Self { kind, samples, sample_bytes: usize::from(bits.div_ceil(8)), planar, alpha, palette }))
    }

    /// A converter for pixels that are already premultiplied 8-bit RGBA.
    pub fn for_premultiplied_rgba() -> Self {
        let alpha = Some(Alpha::Premultiplied);
        Self {
            kind: RasterKind::Rgb { step: 1, alpha },
            samples: 4,
            sample_bytes: 1,
            planar: false,
            alpha,
            palette: None,
        }
    }

    /// How the first extra sample is interpreted, even if it is then dropped.
    pub fn alpha(&self) -> Option<Alpha> {
        self.alpha
    }

    pub fn palette(&self) -> Option<&[[u8; 3]]> {
        self.palette.as_deref()
    }

    pub fn ycbcr_encoding(&self) -> Option<&ycbcr::Encoding> {
        if let RasterKind::YCbCr(converter, _) = &self.kind { Some(&converter.encoding) } else { None }
    }

    pub fn lab_white(&self) -> Option<[f32; 3]> {
        if let RasterKind::Lab(White(white)) = self.kind { Some(white) } else { None }
    }

    /// How many of the image's first planes are needed.
    pub fn planes(&self) -> usize {
        match self.kind {
            _ if !self.planar => 1,
            RasterKind::Rgb { step, alpha } => 1 + 2 * step + usize::from(alpha.is_some()),
            RasterKind::Cmyk => 4,
            _ => 3,
        }
    }

    /// Fills `out` with words that have red in their lowest byte and alpha in their highest.
    pub fn convert(&self, row: RasterRow, out: &mut [u32]) {
        let pixels: &mut [Rgba] = bytemuck::cast_slice_mut(out);
        let start = |plane: usize| &row.planes[plane][row.first * self.samples * self.sample_bytes..];
        match (&self.kind, self.samples, self.sample_bytes) {
            (RasterKind::Table(lookup), 1, _) => lookup.convert(row.planes[0], row.first, pixels.as_flattened_mut()),
            (&RasterKind::Gray { flip, .. }, 1, 1) => kernels::gray_to_rgba::<1>(start(0), 0, None, flip, pixels),
            (&RasterKind::Gray { flip, alpha }, 2, 1) => {
                kernels::gray_to_rgba::<2>(start(0), 0, alpha.then_some(1), flip, pixels);
            }
            (&RasterKind::Gray { flip, .. }, 1, 2) => {
                kernels::gray_to_rgba::<2>(start(0), HIGH_BYTE, None, flip, pixels)
            }
            (RasterKind::Rgb { step: 1, alpha: None }, 3.., 1) => {
                kernels::leading_samples::<3>(start(0), self.samples, pixels)
            }
            (RasterKind::Rgb { alpha: Some(Alpha::Premultiplied), .. }, 4.., 1) => {
                kernels::leading_samples::<4>(start(0), self.samples, pixels);
            }
            (RasterKind::Rgb { alpha: Some(Alpha::Straight), .. }, 4, 1) => {
                kernels::premultiply(start(0).as_chunks().0, pixels)
            }
            (RasterKind::Cmyk, 4, 1) => kernels::cmyk_to_rgba(start(0).as_chunks().0, ROUND_DOWN, pixels),
            (RasterKind::YCbCr(converter, subsampling), 3, _) => {
                converter.convert(row.planes[0], *subsampling, row.line, row.first, pixels);
            }
            _ => {
                for (index, pixels) in pixels.chunks_mut(PIECE).enumerate() {
                    self.convert_piece(RasterRow { first: row.first + index * PIECE, ..row }, pixels);
                }
            }
        }
        if cfg!(target_endian = "big") {
            out.iter_mut().for_each(|word| *word = word.swap_bytes());
        }
    }

    /// Converts the layouts that need two steps: the relevant samples are first gathered into a buffer.
    fn convert_piece(&self, row: RasterRow, out: &mut [Rgba]) {
        let count = out.len();
        let pixel_bytes = self.samples * self.sample_bytes;
        let start = |plane: usize| &row.planes[plane][row.first * pixel_bytes..][..count * pixel_bytes];
        let mut scratch = [[0; 4]; PIECE];
        match &self.kind {
            RasterKind::Table(lookup) => {
                lookup.convert(self.first_samples(start(0), &mut scratch), 0, out.as_flattened_mut())
            }
            &RasterKind::Gray { flip, .. } => {
                kernels::gray_to_rgba::<1>(self.first_samples(start(0), &mut scratch), 0, None, flip, out);
            }
            &RasterKind::Rgb { step, alpha: Some(Alpha::Straight) } => {
                self.gather(start, step, true, &mut scratch[..count]);
                kernels::premultiply(&scratch[..count], out);
            }
            &RasterKind::Rgb { step, alpha } => self.gather(start, step, alpha.is_some(), out),
            RasterKind::Cmyk => {
                self.gather(start, 1, true, &mut scratch[..count]);
                kernels::cmyk_to_rgba(&scratch[..count], ROUND_DOWN, out);
            }
            RasterKind::YCbCr(converter, _) => {
                let units = &mut scratch.as_flattened_mut()[..count * 3];
                (0..3).for_each(|plane| crate::sample::scatter_plane(start(plane), units, plane, 3, 1));
                converter.convert(units, (1, 1), 0, 0, out);
            }
            RasterKind::Lab(white) => lab::convert(*white, start(0), self.sample_bytes, out),
        }
    }

    /// The high byte of each pixel's first sample.
    fn first_samples<'a>(&self, row: &[u8], scratch: &'a mut [Rgba]) -> &'a [u8] {
        let byte = if self.sample_bytes == 2 { HIGH_BYTE } else { 0 };
        let (firsts, pixels) = (scratch.as_flattened_mut(), row.chunks_exact(self.samples * self.sample_bytes));
        firsts.iter_mut().zip(pixels).for_each(|(first, pixel)| *first = pixel[byte]);
        firsts
    }

    /// Gathers three samples of each pixel as bytes, followed by a fourth sample or 255.
    fn gather<'a>(&self, start: impl Fn(usize) -> &'a [u8], step: usize, fourth: bool, out: &mut [Rgba]) {
        let mut narrowed = [[0; PIECE]; 4];
        let take = if fourth { kernels::leading_samples::<4> } else { kernels::leading_samples::<3> };
        match (self.planar, self.sample_bytes) {
            (false, 1) => take(start(0), self.samples, out),
            (false, _) if self.samples <= 4 => {
                kernels::narrow(start(0), narrowed.as_flattened_mut());
                take(narrowed.as_flattened(), self.samples, out);
            }
            (false, _) => {
                for (to, pixel) in out.iter_mut().zip(start(0).chunks_exact(self.samples * 2)) {
                    kernels::narrow(pixel, to);
                    to[3] |= if fourth { 0 } else { 255 };
                }
            }
            (true, bytes) => {
                if bytes == 2 {
                    (0..self.planes()).for_each(|plane| kernels::narrow(start(plane), &mut narrowed[plane]));
                }
                let plane = |plane: usize| if bytes == 2 { &narrowed[plane] } else { start(plane) };
                kernels::interleave([0, step, 2 * step].map(plane), fourth.then(|| plane(2 * step + 1)), out);
            }
        }
    }
}

/// The pixels that are converted at a time where that takes two steps.
const PIECE: usize = 256;
const HIGH_BYTE: usize = cfg!(target_endian = "little") as usize;

fn table(bits: u16, color: impl Fn(usize) -> [u8; 3]) -> RasterKind {
    let pixels: Vec<Rgba> = (0..1 << bits).map(color).map(|[red, green, blue]| [red, green, blue, 255]).collect();
    RasterKind::Table(Lookup::new(bits, pixels.as_flattened()))
}

fn ycbcr_kind(description: &Description) -> Result<RasterKind> {
    let coefficients = description.luma_coefficients()?.map(|value| value as f32);
    let reference =
        description.array(tags::REFERENCE_BLACK_WHITE).unwrap_or_else(|| description.full_ycbcr_reference());
    let encoding = ycbcr::Encoding::new(coefficients, reference.map(|code| code as f32));
    let (across, down) = description.subsampling;
    Ok(RasterKind::YCbCr(Box::new(YCbCrConverter::new(encoding)), (across.into(), down.into())))
}

fn lab_white(description: &Description) -> Result<White> {
    const D50: [f32; 3] = [96.425, 100.0, 82.468];
    let sum = D50[0] + D50[1] + D50[2];
    let stated = description.array(tags::WHITE_POINT).map(|white| white.map(|value| value as f32));
    match stated.unwrap_or([D50[0] / sum, D50[1] / sum]) {
        [_, 0.0] => Err(Error::format("WhitePoint (318) has a y of 0")),
        white => Ok(White::from_chromaticity(white)),
    }
}
