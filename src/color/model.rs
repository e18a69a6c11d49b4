//! Colour models, which turn a page's sample values into gray, RGB or CMYK.

use std::ops::RangeInclusive;

use super::cie::{self, Matrix};
use super::inks::{self, Equivalent};
use super::palette::Palette;
use super::run::{self, Run};
use super::separations::{Colors, has_monochrome_colors, tone_range};
use super::{Description, camera};
use crate::tags::{self, Photometric};
use crate::{Error, Result};

/// The device spaces that every model leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Space {
    Gray,
    Rgb,
    Cmyk,
}

impl Space {
    pub const fn channels(self) -> usize {
        match self {
            Self::Gray => 1,
            Self::Rgb => 3,
            Self::Cmyk => 4,
        }
    }
}

/// A page's photometric interpretation, with its parameters.
#[derive(Clone, Debug)]
pub(super) enum Model {
    Device(Space),
    Palette(Palette),
    Inks(Vec<Equivalent>),
    /// So many inks, left as they are for a profile that knows them all.
    UnmixedInks(usize),
    /// RGB without its blue, as microscopes store two channels.
    RedGreen,
    /// YCbCr, with the matrix to RGB.
    YCbCr(Matrix),
    /// L*a*b*, with the matrix from relative XYZ to linear sRGB, and the value from which a* and b* wrap to negative.
    Lab(Matrix, f32),
    /// L* alone.
    Lightness,
    /// Three linear channels, with the matrix to linear sRGB.
    Light(Matrix),
    /// One linear channel.
    Luminance,
    /// A camera's three colours, balanced and so clipped at 1, with the matrix to linear sRGB.
    Camera(Matrix),
}

/// For each colour sample, the values that are normalized to 0 and 1.
pub(super) type Ranges = Vec<RangeInclusive<f64>>;

impl Model {
    pub fn new(description: &Description) -> Result<(Self, Ranges)> {
        if let Some(palette) = Palette::of(description)? {
            return Ok((Self::Palette(palette), vec![0.0..=1.0]));
        }
        let colors = if description.sample_types.len() >= 3 { 3 } else { 1 };
        let ranges = |count: usize| (0..count).map(description.ranges()).collect::<Ranges>();
        Ok(match (description.photometric, colors) {
            (Photometric::MIN_IS_WHITE | Photometric::MIN_IS_BLACK, _)
                if has_monochrome_colors(description.directory) =>
            {
                monochrome_picture(description)?
            }
            (Photometric::MIN_IS_WHITE, _) => {
                let (white, black) = description.ranges()(0).into_inner();
                (Self::Device(Space::Gray), vec![black..=white])
            }
            (Photometric::RGB, 1) if description.color_samples() == 2 => (Self::RedGreen, ranges(2)),
            (Photometric::MIN_IS_BLACK | Photometric::MASK, _) | (Photometric::RGB | Photometric::YCBCR, 1) => {
                (Self::Device(Space::Gray), ranges(1))
            }
            (Photometric::RGB, _) => (Self::Device(Space::Rgb), ranges(3)),
            (Photometric::YCBCR, _) => ycbcr(description)?,
            (Photometric::SEPARATED, _) => separated(description),
            (Photometric::CIE_LAB | Photometric::ICC_LAB | Photometric::ITU_LAB, _) => lab(description)?,
            (Photometric::LOG_L, _) => (Self::Luminance, ranges(1)),
            (Photometric::LOG_LUV, 3) => (Self::Light(to_srgb(cie::EQUAL_ENERGY)?), ranges(3)),
            (Photometric::CFA | Photometric::LINEAR_RAW, _) => camera::model(description),
            (other, _) => {
                return Err(Error::unsupported(format!(
                    "PhotometricInterpretation (262) {other} with {} samples a pixel has no known colours; \
                     its native channels can be decoded",
                    description.sample_types.len()
                )));
            }
        })
    }

    pub fn of_unmixed_inks(description: &Description, count: usize) -> (Self, Ranges) {
        (Self::UnmixedInks(count), ink_ranges(description, count))
    }

    /// How many runs [`Self::apply`] fills with colours.
    pub fn channels(&self) -> usize {
        match self {
            Self::UnmixedInks(count) => *count,
            _ => self.space().channels(),
        }
    }

    pub fn space(&self) -> Space {
        match self {
            Self::Device(space) | Self::Palette(Palette { space, .. }) => *space,
            Self::Inks(_) | Self::UnmixedInks(_) => Space::Cmyk,
            Self::Lightness | Self::Luminance => Space::Gray,
            Self::RedGreen | Self::YCbCr(_) | Self::Lab(..) | Self::Light(_) | Self::Camera(_) => Space::Rgb,
        }
    }

    /// Whether the colours come out as sRGB, so that no profile applies.
    pub fn gives_srgb(&self) -> bool {
        matches!(self, Self::Lab(..) | Self::Lightness | Self::Light(_) | Self::Luminance | Self::Camera(_))
    }

    /// Fills a run of `colors` for each channel of the space, from the first `count` pixels of `samples`.
    pub fn apply(&self, samples: &[Run], count: usize, colors: &mut [Run]) {
        let channels = self.channels();
        match self {
            Self::Device(_) | Self::UnmixedInks(_) | Self::Luminance => {
                colors[..channels].copy_from_slice(&samples[..channels])
            }
            Self::RedGreen => run::map(samples, colors, |[red, green]| [red, green, 0.0]),
            Self::Palette(palette) => palette.look_up(&samples[0][..count], colors),
            Self::Inks(inks) => inks::overprint(inks, samples, colors),
            Self::YCbCr(matrix) | Self::Light(matrix) => run::map(samples, colors, matrix.for_pixels()),
            &Self::Lab(matrix, negative) => {
                let to_rgb = matrix.for_pixels();
                let signed = |value: f32| if value >= negative { value - 256.0 } else { value };
                run::map(samples, colors, |[l, a, b]| to_rgb(cie::lab_to_relative_xyz([l, signed(a), signed(b)])));
            }
            Self::Lightness => run::map(samples, colors, |[l]| [cie::lab_to_relative_xyz([l, 0.0, 0.0])[1]]),
            Self::Camera(matrix) => {
                let to_rgb = matrix.for_pixels();
                run::map(samples, colors, |[r, g, b]| to_rgb([run::unit(r), run::unit(g), run::unit(b)]));
            }
        }
        if self.gives_srgb() {
            colors[..channels].iter_mut().for_each(|light| run::update(light, cie::encode_srgb));
        }
    }
}

fn to_srgb(white: cie::Chromaticity) -> Result<Matrix> {
    Matrix::xyz_to_srgb(white).ok_or_else(|| Error::format(format!("WhitePoint (318) {white:?} is not a colour")))
}

/// TIFF 6.0 section 21.
fn ycbcr(description: &Description) -> Result<(Model, Ranges)> {
    let [red, green, blue] = description.luma_coefficients()?;
    let (from_cr, from_cb) = (2.0 - 2.0 * red, 2.0 - 2.0 * blue);
    let matrix = [[1.0, 0.0, from_cr], [1.0, -blue * from_cb / green, -red * from_cr / green], [1.0, from_cb, 0.0]];
    let reference = description.plausible_ycbcr_reference();
    let range = |sample: usize| {
        let (black, white, kind) = (reference[2 * sample], reference[2 * sample + 1], description.sample_types[sample]);
        // The reference white of chroma stands for 127 and that of luma for 255, so chroma's range is scaled to match.
        let codes = f64::from(kind.bits).exp2();
        let spans = if sample == 0 { 1.0 } else { (codes - 1.0) / (codes / 2.0 - 1.0).max(0.5) };
        black..=black + (white - black) * spans
    };
    Ok((Model::YCbCr(Matrix(matrix)), (0..3).map(range).collect()))
}

/// The model of TIFF/IT's MP, whose samples are tints of one colour.
fn monochrome_picture(description: &Description) -> Result<(Model, Ranges)> {
    let colors = Colors::shown(description.directory)?;
    let (least, most) = description.ranges()(0).into_inner();
    let ends = tone_range(description.directory, tags::PIXEL_INTENSITY_RANGE, 0, description.sample_types[0].bits);
    let [none, all] = [ends.0, ends.1].map(|share| least + share * (most - least));
    let range = if description.photometric == Photometric::MIN_IS_BLACK { all..=none } else { none..=all };
    Ok((Model::Inks(vec![colors.image_or_black().on_paper(&colors.inks)]), vec![range]))
}

fn separated(description: &Description) -> (Model, Ranges) {
    let (inks, _) = inks::shown(description);
    let ranges = ink_ranges(description, inks.len());
    (if inks == inks::PROCESS { Model::Device(Space::Cmyk) } else { Model::Inks(inks) }, ranges)
}

fn ink_ranges(description: &Description, count: usize) -> Ranges {
    let dots = description.numbers(tags::DOT_RANGE).filter(|_| description.stretcher.is_none()).unwrap_or_default();
    let (pairs, whole_range) = (dots.as_chunks().0, description.ranges());
    let range = |ink: usize| match pairs.get(ink).or(pairs.first()) {
        // Writers copy TIFF 6.0's example of 0 and 255 into images of every depth, so that pair means the full range.
        Some(&[none, solid]) if none != solid && [none, solid] != [0.0, 255.0] => none..=solid,
        _ => whole_range(ink),
    };
    (0..count).map(range).collect()
}

/// TIFF 6.0 section 23, Adobe's TIFF Technical Notes for ICCLab, and RFC 3949 for ITULab.
fn lab(description: &Description) -> Result<(Model, Ranges)> {
    let colors = if description.color_samples() >= 3 { 3 } else { 1 };
    let decode = description.array::<6>(tags::DECODE);
    let range = |sample: usize| {
        let kind = description.sample_types[sample];
        let (codes, largest) = (f64::from(kind.bits).exp2(), f64::from(kind.bits).exp2() - 1.0);
        let (zero, step) = match (description.photometric, sample, decode) {
            _ if kind.is_float() => (0.0, 1.0),
            (Photometric::ITU_LAB, _, Some(decode)) => {
                let step = largest / (decode[2 * sample + 1] - decode[2 * sample]);
                (-decode[2 * sample] * step, step)
            }
            (Photometric::ITU_LAB, 1, _) => (codes / 2.0, largest / 170.0),
            (Photometric::ITU_LAB, 2, _) => (codes * 3.0 / 8.0, largest / 200.0),
            (Photometric::ICC_LAB, 0, _) => (0.0, codes * (255.0 / 256.0) / 100.0),
            (_, 0, _) => (0.0, largest / 100.0),
            (Photometric::CIE_LAB, ..) => (0.0, codes / 256.0),
            _ => (codes / 2.0, codes / 256.0),
        };
        zero..=zero + step
    };
    let ranges = (0..colors).map(range).collect();
    let stated = description.array(tags::WHITE_POINT).and_then(|white| Some((white, cie::xyz(white)?)));
    let (white, white_xyz) = stated.unwrap_or((cie::D50, cie::xyz(cie::D50).unwrap_or_default()));
    let matrix = to_srgb(white)?.after(Matrix::diagonal(white_xyz));
    let twos_complement = description.photometric == Photometric::CIE_LAB && !description.sample_types[0].is_float();
    let negative = if twos_complement { 128.0 } else { f32::INFINITY };
    Ok((if colors == 3 { Model::Lab(matrix, negative) } else { Model::Lightness }, ranges))
}
