//! The colours that the tags of TIFF 6.0 section 20 describe.

use super::Description;
use super::cie::{self, Matrix};
use super::model::Space;
use super::run::{self, RUN, Run};
use crate::Warnings;
use crate::tags::{self, Photometric};

/// Writers round sRGB's chromaticities in several ways.
const CHROMATICITY_ERROR: f64 = 0.002;

/// A curve for each channel, then the matrix to linear sRGB.
pub(super) struct Colorimetry {
    pub curves: Vec<TransferCurve>,
    pub matrix: Matrix,
}

impl Colorimetry {
    /// Returns `None` if the tags are absent or unusable, or say no more than that the colours are sRGB.
    pub fn new(description: &Description, space: Space, warnings: &mut Warnings) -> Option<Self> {
        let table = description.numbers(tags::TRANSFER_FUNCTION).unwrap_or_default();
        let matrix = match space {
            Space::Gray if !table.is_empty() => Matrix::diagonal([1.0; 3]),
            Space::Rgb => primaries_to_srgb(description, warnings)?,
            Space::Gray | Space::Cmyk => return None,
        };
        // Whoever states sRGB's primaries and no curve means sRGB's curve, not the standard's default.
        let is_near =
            |stated: &[f64], usual: &[f64]| stated.iter().zip(usual).all(|(a, b)| (a - b).abs() <= CHROMATICITY_ERROR);
        let primaries = description.array::<6>(tags::PRIMARY_CHROMATICITIES);
        let has_srgb_primaries = primaries.is_some_and(|stated| is_near(&stated, cie::SRGB_PRIMARIES.as_flattened()));
        let has_srgb_white = description.array::<2>(tags::WHITE_POINT).is_some_and(|white| is_near(&white, &cie::D65));
        let curves: Vec<_> =
            (0..3).map(|channel| TransferCurve::new(description, &table, channel, has_srgb_primaries)).collect();
        let is_srgb = has_srgb_primaries && has_srgb_white && curves.iter().all(|curve| curve.is_default);
        (!is_srgb).then_some(Self { curves, matrix })
    }

    /// Replaces the first `count` colours, which are in `space`, by linear sRGB.
    pub fn apply(&self, space: Space, count: usize, colors: &mut [Run]) {
        let mut light = [[0.0; RUN]; 3];
        for (channel, (light, curve)) in light.iter_mut().zip(&self.curves).enumerate() {
            let values = &colors[channel % space.channels()][..count];
            light.iter_mut().zip(values).for_each(|(light, &value)| *light = curve.light(value));
        }
        run::map(&light, colors, self.matrix.for_pixels());
    }
}

fn primaries_to_srgb(description: &Description, warnings: &mut Warnings) -> Option<Matrix> {
    let white = description.array(tags::WHITE_POINT)?;
    let [rx, ry, gx, gy, bx, by] = description.array(tags::PRIMARY_CHROMATICITIES)?;
    let to_xyz = Matrix::from_primaries([[rx, ry], [gx, gy], [bx, by]], white);
    let matrix = to_xyz.zip(Matrix::xyz_to_srgb(white)).map(|(to_xyz, to_srgb)| to_srgb.after(to_xyz));
    if matrix.is_none() {
        let message = "WhitePoint (318) and PrimaryChromaticities (319) describe no colour space and are passed over";
        warnings.warn("colorimetry-unusable", message);
    }
    matrix
}

/// Maps one channel's values to linear light, by TransferFunction, TransferRange and ReferenceBlackWhite.
pub(super) struct TransferCurve {
    table: Vec<f32>,
    /// A value's place in the table is `value * scale + offset`.
    scale: f32,
    offset: f32,
    /// Whether no tag has changed it.
    is_default: bool,
}

impl TransferCurve {
    fn new(description: &Description, stated: &[f64], channel: usize, defaults_to_srgb: bool) -> Self {
        const DEFAULT_GAMMA: f32 = 2.2;
        const DEFAULT_STEPS: u16 = 4096;
        let kind = description.sample_types[0];
        let entries = 1usize.checked_shl(kind.bits.into()).unwrap_or(usize::MAX);
        let stated = stated.chunks_exact(entries).nth(channel).or(stated.get(..entries));
        let (table, black, white) = match stated {
            Some(stated) => {
                let last = entries - 1;
                let range = description.array::<6>(tags::TRANSFER_RANGE);
                let ends = range.map(|range| [0, 1].map(|end| (range[2 * channel + end] as usize).min(last)));
                let ends = ends.filter(|&[black, white]| ends != Some([0, last]) && stated[black] < stated[white]);
                let [dark, bright] = ends.map_or([0.0, 65535.0], |ends| ends.map(|end| stated[end]));
                let table = stated.iter().map(|light| ((light - dark) / (bright - dark)) as f32).collect();
                match (description.photometric, ends) {
                    // The table is indexed by the stored sample, which the model has inverted.
                    (Photometric::MIN_IS_WHITE, _) => (table, last as f64, 0.0),
                    (_, Some([black, _])) => (table, black as f64, (black + last) as f64),
                    (_, None) => (table, 0.0, last as f64),
                }
            }
            None => {
                let values = (0..=DEFAULT_STEPS).map(|step| f32::from(step) / f32::from(DEFAULT_STEPS));
                let light =
                    |value: f32| if defaults_to_srgb { cie::decode_srgb(value) } else { value.powf(DEFAULT_GAMMA) };
                (values.map(light).collect(), 0.0, f64::from(DEFAULT_STEPS))
            }
        };
        // If JPEG has turned YCbCr into RGB, the tag describes the YCbCr and has been applied already.
        let is_stored_as_rgb = description.photometric == Photometric::RGB
            && description.directory.integer(tags::PHOTOMETRIC_INTERPRETATION) != Some(Photometric::YCBCR.0);
        let [foot, head] = match description.array::<6>(tags::REFERENCE_BLACK_WHITE) {
            Some(codes) if is_stored_as_rgb && codes[2 * channel] < codes[2 * channel + 1] => {
                [0, 1].map(|end| codes[2 * channel + end] / kind.range().end())
            }
            _ => [0.0, 1.0],
        };
        let scale = (white - black) / (head - foot);
        let is_default = stated.is_none() && [foot, head] == [0.0, 1.0];
        Self { table, scale: scale as f32, offset: (black - foot * scale) as f32, is_default }
    }

    pub fn light(&self, value: f32) -> f32 {
        let last = self.table.len() - 1;
        let place = (value * self.scale + self.offset).max(0.0).min(last as f32);
        let below = (place as usize).min(last - 1);
        self.table[below] + (self.table[below + 1] - self.table[below]) * (place - below as f32)
    }
}
