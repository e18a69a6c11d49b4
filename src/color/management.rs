//! From a page's device colours to sRGB or to a press, through its ICC profile or its colorimetry tags.

use super::cie::Matrix;
use super::colorimetry::Colorimetry;
use super::icc::{D50, DeviceSpace, Fault, Profile, Step, Transform};
use super::model::{Model, Space};
use super::run::{self, RUN, Run};
use super::separations::is_line_work;
use super::{CmykProfile, ColorManagement, Depth, Description, Intent, inks};
use crate::limits::Budget;
use crate::tags::{self, Photometric};
use crate::{Result, Warnings};

/// The many profiles of sRGB differ from its definition by up to this much. Applying one would only add that error.
const SRGB_PROFILE_ERROR: f32 = 1.5 / 255.0;

pub(super) struct Management {
    /// If this is set, it gives the linear sRGB that `transform` starts from.
    colorimetry: Option<Colorimetry>,
    transform: Transform,
    target: Space,
    /// How many inks the transform takes, if it takes the page's own and not their mix in CMYK.
    pub own_inks: Option<usize>,
}

/// One end of a transform: its steps from or to XYZ, and the ends of its tones.
struct End {
    steps: Transform,
    white: [f64; 3],
    black: f64,
}

impl End {
    fn of(profile: &Profile, options: &ColorManagement, is_target: bool) -> Result<Self, Fault> {
        let intent = options.intent;
        let steps = if is_target { profile.encoding(intent) } else { profile.decoding(intent) }?;
        let is_compensated = options.black_point_compensation && intent != Intent::AbsoluteColorimetric;
        let black = if is_compensated { profile.black(intent, is_target)? } else { 0.0 };
        Ok(Self { steps, white: if intent == Intent::AbsoluteColorimetric { profile.white() } else { D50 }, black })
    }

    fn of_display(steps: impl IntoIterator<Item = Step>) -> Self {
        Self { steps: Transform::default().then(steps), white: D50, black: 0.0 }
    }

    fn to_srgb() -> Self {
        Self::of_display([Step::Affine(xyz_to_srgb(), [0.0; 3]), Step::ToSrgb])
    }

    /// The steps from this end to `target`. They scale XYZ, so that the whites and the blacks meet.
    fn join(self, target: Self) -> Transform {
        let contrast = (1.0 - target.black) / (1.0 - self.black);
        let scale = Matrix::diagonal(std::array::from_fn(|part| contrast * self.white[part] / target.white[part]));
        self.steps.then([Step::Affine(scale, D50.map(|white| white * (1.0 - contrast)))]).then(target.steps)
    }
}

pub(super) fn xyz_to_srgb() -> Matrix {
    let sum: f64 = D50.iter().sum();
    Matrix::xyz_to_srgb([D50[0] / sum, D50[1] / sum]).expect("D50 is a colour")
}

/// The page's own profile as the source of a transform, with the count of its inks if they are not CMYK.
fn embedded(
    description: &Description,
    model: &Model,
    options: &ColorManagement,
    warnings: &mut Warnings,
) -> Option<(End, Option<usize>)> {
    let bytes = description.bytes(tags::ICC_PROFILE).filter(|_| !model.gives_srgb())?;
    let has_sample_for_each = |count: usize| {
        let counts = [description.color_samples(), inks::possible_count(description)];
        description.photometric == Photometric::SEPARATED
            && !is_line_work(description.directory)
            && counts.contains(&count)
    };
    let open = |profile: Profile| {
        let own_inks = match (profile.space, model.space()) {
            (DeviceSpace::Gray, Space::Gray) | (DeviceSpace::Rgb, Space::Rgb) | (DeviceSpace::Cmyk, Space::Cmyk) => {
                None
            }
            (DeviceSpace::Inks(count), Space::Cmyk) if has_sample_for_each(count) => Some(count),
            (other, _) => return Err(format!("it is for {other}, and the image is not")),
        };
        Ok((End::of(&profile, options, false)?, own_inks))
    };
    let warn =
        |cause| warnings.warn("icc-profile-unusable", format_args!("ICCProfile (34675) is passed over: {cause}"));
    Profile::new(bytes, description.budget).and_then(open).map_err(warn).ok()
}

/// The named profile as one end of a transform.
fn named(profile: &CmykProfile, options: &ColorManagement, is_target: bool, budget: &Budget) -> Result<End> {
    let end = Profile::new(profile.as_bytes(), budget).and_then(|profile| End::of(&profile, options, is_target));
    end.map_err(CmykProfile::unusable)
}

/// Whether a transform of RGB leaves a lattice of colours, and a ramp of grays, as they are.
fn changes_nothing(transform: &Transform) -> bool {
    let level = |at: usize, channel: u32| match at.checked_sub(6 * 6 * 6) {
        None => (at / 6usize.pow(channel) % 6) as f32 / 5.0,
        Some(gray) => (gray as f32 / 40.0).powi(2),
    };
    let colors: [Run; 4] = [0, 1, 2, 3].map(|channel| std::array::from_fn(|at| level(at, channel)));
    let mut results = colors;
    transform.apply(&mut results, RUN);
    let mut pairs = colors[..3].as_flattened().iter().zip(results.as_flattened());
    pairs.all(|(color, result)| (color - result).abs() <= SRGB_PROFILE_ERROR)
}

impl Management {
    /// Returns `None` if nothing says what the colours are, or if they are sRGB already.
    pub fn to_srgb(
        description: &Description,
        model: &Model,
        options: &ColorManagement,
        warnings: &mut Warnings,
    ) -> Result<Option<Self>> {
        let new = |colorimetry, transform, own_inks| Self { colorimetry, transform, target: Space::Rgb, own_inks };
        let (source, own_inks) = match (embedded(description, model, options, warnings), &options.cmyk_profile) {
            (Some(found), _) => found,
            (None, Some(press)) if model.space() == Space::Cmyk => {
                (named(press, options, false, description.budget)?, None)
            }
            (None, _) if model.gives_srgb() => return Ok(None),
            (None, _) => {
                let colorimetry = Colorimetry::new(description, model.space(), warnings);
                return Ok(colorimetry.map(|found| new(Some(found), Transform::default().then([Step::ToSrgb]), None)));
            }
        };
        let transform = source.join(End::to_srgb());
        let is_srgb = model.space() == Space::Rgb && transform.is_smooth() && changes_nothing(&transform);
        Ok((!is_srgb).then(|| new(None, transform, own_inks)))
    }

    /// Returns `None` if the colours need no profile to become inks. With `is_through_srgb` and no profile for
    /// CMYK, it gives the sRGB that is then separated by the plain formula.
    pub fn to_cmyk(
        description: &Description,
        model: &Model,
        options: &ColorManagement,
        is_through_srgb: bool,
        warnings: &mut Warnings,
    ) -> Result<Option<Self>> {
        let press = match (&options.cmyk_profile, model.space()) {
            (None, Space::Rgb) if is_through_srgb => return Self::to_srgb(description, model, options, warnings),
            // Gray text and lines must not be printed in four inks.
            (None, _) | (_, Space::Gray) => return Ok(None),
            (Some(press), _)
                if description.bytes(tags::ICC_PROFILE) == Some(press.as_bytes()) && model.space() == Space::Cmyk =>
            {
                return Ok(None);
            }
            (Some(press), _) => press,
        };
        let (colorimetry, source, own_inks) = match embedded(description, model, options, warnings) {
            Some((source, own_inks)) => (None, source, own_inks),
            None if model.space() == Space::Cmyk => return Ok(None),
            None => {
                let colorimetry =
                    (!model.gives_srgb()).then(|| Colorimetry::new(description, Space::Rgb, warnings)).flatten();
                let to_light = colorimetry.is_none().then_some(Step::FromSrgb);
                let to_xyz = xyz_to_srgb().inverse().map(|matrix| Step::Affine(matrix, [0.0; 3]));
                (colorimetry, End::of_display(to_light.into_iter().chain(to_xyz)), None)
            }
        };
        let transform = source.join(named(press, options, true, description.budget)?);
        Ok(Some(Self { colorimetry, transform, target: Space::Cmyk, own_inks }))
    }

    /// Converts the first `count` colours, which are in `space`, and returns the space that they are then in.
    pub fn apply(&self, space: Space, count: usize, colors: &mut [Run]) -> Space {
        self.colorimetry.iter().for_each(|colorimetry| colorimetry.apply(space, count, colors));
        self.transform.apply(colors, count);
        self.target
    }
}

/// Shows 8-bit CMYK as 8-bit sRGB, as a press would print it.
pub(crate) struct Proof(Transform);

impl Proof {
    pub fn new(press: &CmykProfile, options: &ColorManagement, budget: &Budget) -> Result<Self> {
        Ok(Self(named(press, options, false, budget)?.join(End::to_srgb())))
    }

    pub fn convert(&self, cmyk: &[[u8; 4]], rgb: &mut [u8]) {
        let mut runs = [[0.0; RUN]; 4];
        for (cmyk, rgb) in cmyk.chunks(RUN).zip(rgb.chunks_mut(3 * RUN)) {
            for (ink, run) in runs.iter_mut().enumerate() {
                run.iter_mut().zip(cmyk).for_each(|(tint, pixel)| *tint = f32::from(pixel[ink]) / 255.0);
            }
            self.0.apply(&mut runs, cmyk.len());
            run::store(&runs[..3], Depth::U8, rgb);
        }
    }
}
