//! From a page's device colours to sRGB, through its ICC profile or its colorimetry tags.

use std::sync::Arc;

use moxcms::{ColorProfile, DataColorSpace, Layout, Transform16BitExecutor, TransformOptions};

use super::cie::{self, Matrix};
use super::model::Space;
use super::run::{self, RUN, Run};
use super::{Depth, Description};
use crate::tags::{self, Photometric};
use crate::{Error, ErrorKind, Result, Warnings};

/// A transform from one of the device spaces to sRGB.
pub(super) enum Management {
    Profile(Arc<Transform16BitExecutor>),
    /// TIFF 6.0 section 20: a curve for each channel, then the matrix to linear sRGB.
    Colorimetry(Vec<TransferCurve>, Matrix),
}

impl Management {
    /// Returns `None` if the page has no usable profile or colorimetry.
    pub fn new(description: &Description, space: Space, warnings: &mut Warnings) -> Option<Self> {
        match description.bytes(tags::ICC_PROFILE).map(|profile| open_profile(profile, space)) {
            Some(Ok(transform)) => return Some(Self::Profile(transform)),
            Some(Err(cause)) => {
                warnings.warn("icc-profile-unusable", format_args!("ICCProfile (34675) is passed over: {cause}"));
            }
            None => {}
        }
        let matrix = match space {
            Space::Gray => {
                description.directory.contains(tags::TRANSFER_FUNCTION).then(|| Matrix::diagonal([1.0; 3]))?
            }
            Space::Rgb => primaries_to_srgb(description, warnings)?,
            Space::Cmyk => return None,
        };
        let table = description.numbers(tags::TRANSFER_FUNCTION).unwrap_or_default();
        Some(Self::Colorimetry(
            (0..3).map(|channel| TransferCurve::new(description, &table, channel)).collect(),
            matrix,
        ))
    }

    /// Replaces the first `count` colours, which are in `space`, by sRGB.
    pub fn apply(&self, space: Space, count: usize, colors: &mut [Run]) -> Result<()> {
        match self {
            Self::Profile(transform) => {
                let (mut device, mut srgb) = ([0u16; 4 * RUN], [0u16; 3 * RUN]);
                let (device, srgb) = (&mut device[..count * space.channels()], &mut srgb[..count * 3]);
                run::store(&colors[..space.channels()], Depth::U16, bytemuck::cast_slice_mut(device));
                transform
                    .transform(device, srgb)
                    .map_err(|cause| Error::new(ErrorKind::Format, format!("ICCProfile (34675): {cause}")))?;
                for (x, pixel) in srgb.as_chunks::<3>().0.iter().enumerate() {
                    colors.iter_mut().zip(pixel).for_each(|(run, &value)| run[x] = f32::from(value) / 65535.0);
                }
            }
            Self::Colorimetry(curves, matrix) => {
                let mut light = [[0.0; RUN]; 3];
                for (channel, (light, curve)) in light.iter_mut().zip(curves).enumerate() {
                    let values = &colors[channel % space.channels()][..count];
                    light.iter_mut().zip(values).for_each(|(light, &value)| *light = curve.light(value));
                }
                run::map(&light, colors, matrix.for_pixels());
                colors[..3].iter_mut().for_each(|light| run::update(light, cie::encode_srgb));
            }
        }
        Ok(())
    }
}

fn open_profile(bytes: &[u8], space: Space) -> Result<Arc<Transform16BitExecutor>, String> {
    let profile = ColorProfile::new_from_slice(bytes).map_err(|cause| cause.to_string())?;
    let layout = match (space, profile.color_space) {
        (Space::Gray, DataColorSpace::Gray) => Layout::Gray,
        (Space::Rgb, DataColorSpace::Rgb) => Layout::Rgb,
        (Space::Cmyk, DataColorSpace::Cmyk) => Layout::Rgba,
        (_, other) => return Err(format!("it is for {other:?} and the image is {space:?}")),
    };
    let options = TransformOptions { prefer_fixed_point: false, ..TransformOptions::default() };
    let transform = profile.create_transform_16bit(layout, &ColorProfile::new_srgb(), Layout::Rgb, options);
    transform.map_err(|cause| cause.to_string())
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
}

impl TransferCurve {
    fn new(description: &Description, stated: &[f64], channel: usize) -> Self {
        const DEFAULT_GAMMA: f32 = 2.2;
        const DEFAULT_STEPS: u16 = 4096;
        let kind = description.sample_types[0];
        let entries = 1usize.checked_shl(kind.bits.into()).unwrap_or(usize::MAX);
        let (table, black, white) = match stated.chunks_exact(entries).nth(channel).or(stated.get(..entries)) {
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
                let light = |step: u16| (f32::from(step) / f32::from(DEFAULT_STEPS)).powf(DEFAULT_GAMMA);
                ((0..=DEFAULT_STEPS).map(light).collect(), 0.0, f64::from(DEFAULT_STEPS))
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
        Self { table, scale: scale as f32, offset: (black - foot * scale) as f32 }
    }

    fn light(&self, value: f32) -> f32 {
        let last = self.table.len() - 1;
        let place = (value * self.scale + self.offset).max(0.0).min(last as f32);
        let below = (place as usize).min(last - 1);
        self.table[below] + (self.table[below + 1] - self.table[below]) * (place - below as f32)
    }
}
