//! The general converter: from runs of any page's numbers to pixels of any format.

use std::ops::RangeInclusive;

use super::management::Management;
use super::model::{Model, Space};
use super::run::{self, RUN, Run};
use super::separations::{Colors, Ink, has_monochrome_colors, is_line_work, zero_is_transparent};
use super::{Alpha, Channels, Depth, Description, PixelFormat, Rendering, inks};
use crate::limits::Buffer;
use crate::tags::Photometric;
use crate::{Error, Result, Warnings};

/// The luma weights of ITU-R BT.709, whose primaries sRGB shares.
const LUMA: [f32; 3] = [0.2126, 0.7152, 0.0722];

/// A sample this little beyond black or white still rounds to it in 8 bits.
const ROUNDING: f32 = 0.5 / 255.0;

pub(super) struct Pipeline {
    format: PixelFormat,
    /// This is `None` if the native channels are wanted.
    colors: Option<ColorStage>,
    /// The samples that are used, each with the numbers that become 0 and 1.
    ranges: Vec<(usize, RangeInclusive<f64>)>,
    samples: Buffer<Run>,
    /// How many leading samples are floats that may lie beyond black and white. It becomes 0 once one is found.
    unbounded: usize,
    pub has_clipped: bool,
    keeps_alpha: bool,
}

struct ColorStage {
    model: Model,
    management: Option<Management>,
    target: Space,
    alpha: Option<(usize, Alpha)>,
    /// In TIFF/IT's HC, how many samples must all be 0 to make a pixel transparent. It is 0 for other images.
    blank_samples: usize,
    /// Whether the last run of samples says which pixels have data.
    has_coverage: bool,
    /// The model's channels, then the target's. Each set has room for alpha.
    runs: (Vec<Run>, Box<[Run; 5]>),
}

impl Pipeline {
    pub fn new(
        description: &Description,
        format: PixelFormat,
        rendering: &Rendering,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let target = match format.channels {
            Channels::Gray | Channels::GrayAlpha => Some(Space::Gray),
            Channels::Rgb | Channels::Rgba => Some(Space::Rgb),
            Channels::Native if format.srgb => {
                return Err(Error::usage("the native channels cannot be converted to sRGB"));
            }
            Channels::Cmyk => Some(Space::Cmyk),
            Channels::Native => None,
        };
        let Some(target) = target else { return Self::native(description, format) };
        let (mut model, mut ranges) = Model::new(description)?;
        let management = match target {
            Space::Cmyk => Management::to_cmyk(description, &model, &rendering.management, format.srgb, warnings)?,
            _ if format.srgb => Management::to_srgb(description, &model, &rendering.management, warnings)?,
            _ => None,
        };
        match management.as_ref().and_then(|management| management.own_inks) {
            Some(count) => (model, ranges) = Model::of_unmixed_inks(description, count),
            // libtiff's calls have no such warnings, and programs may take any for a fault.
            None if rendering.is_raster => {}
            None => warn_of_guesses(description, &model, warnings),
        }
        let alpha = description.alpha().filter(|&(sample, _)| sample >= ranges.len());
        let mut ranges: Vec<_> = ranges.into_iter().enumerate().collect();
        ranges.extend(alpha.map(|(sample, _)| (sample, description.sample_types[sample].range())));
        let has_coverage = description.stretcher.is_some();
        let runs = description.sample_types.len().max(3) + usize::from(has_coverage);
        let samples = description.budget.zeroed(runs, "a run of samples")?;
        let is_see_through =
            description.photometric == Photometric::SEPARATED && zero_is_transparent(description.directory);
        let blank_samples = if is_see_through { description.color_samples() } else { 0 };
        let runs = (vec![[0.0; RUN]; model.channels().max(5)], Box::new([[0.0; RUN]; 5]));
        let colors = ColorStage { model, management, target, alpha, blank_samples, has_coverage, runs };
        let is_unbounded = rendering.finds_clipping
            && description.sample_types[0].is_float()
            && !has_coverage
            && matches!(colors.model, Model::Device(_))
            && format.depth != Depth::F32;
        let unbounded = if is_unbounded { colors.model.channels() } else { 0 };
        Ok(Self {
            format,
            colors: Some(colors),
            ranges,
            samples,
            unbounded,
            has_clipped: false,
            keeps_alpha: rendering.keeps_alpha,
        })
    }

    fn native(description: &Description, format: PixelFormat) -> Result<Self> {
        let mut ranges: Vec<_> = description.sample_types.iter().map(|kind| kind.range()).enumerate().collect();
        if description.photometric == Photometric::PALETTE || is_line_work(description.directory) {
            ranges[0].1 = 0.0..=format.depth.full_scale().into();
        }
        let samples = description.budget.zeroed(ranges.len(), "a run of samples")?;
        Ok(Self { format, colors: None, ranges, samples, unbounded: 0, has_clipped: false, keeps_alpha: false })
    }

    /// The samples of a converted pixel.
    pub fn channels(&self) -> usize {
        match self.format.channels {
            Channels::Gray => 1,
            Channels::GrayAlpha => 2,
            Channels::Rgb => 3,
            Channels::Rgba => 4,
            Channels::Cmyk => 4 + usize::from(self.keeps_alpha),
            Channels::Native => self.samples.len(),
        }
    }

    /// How many of the page's samples take part in a pixel.
    pub fn samples_used(&self) -> usize {
        self.ranges.len()
    }

    pub fn pixel_bytes(&self) -> usize {
        self.channels() * self.format.depth.bytes()
    }

    /// Whether every sample in use spans the whole range of its type.
    pub fn has_plain_ranges(&self, description: &Description) -> bool {
        let plain =
            |(sample, range): &(usize, _)| description.sample_types.get(*sample).is_some_and(|c| c.range() == *range);
        self.ranges.iter().all(plain)
    }

    /// The space that the samples are in, with their alpha, if they need no model and no management.
    pub fn device_space(&self) -> Option<(Space, Option<(usize, Alpha)>)> {
        match self.colors.as_ref()? {
            ColorStage { model: Model::Device(space), management: None, alpha, blank_samples: 0, .. } => {
                Some((*space, *alpha))
            }
            _ => None,
        }
    }

    /// Fills `out`. `load` is given a first pixel and a count, and puts those pixels' numbers in a run for each sample.
    pub fn convert(&mut self, out: &mut [u8], mut load: impl FnMut(usize, usize, &mut [Run])) -> Result<()> {
        let (channels, pixel_bytes) = (self.channels(), self.pixel_bytes());
        for (index, out) in out.chunks_mut(RUN * pixel_bytes).enumerate() {
            let count = out.len() / pixel_bytes;
            load(index * RUN, count, &mut self.samples);
            for (sample, range) in self.ranges.iter().filter(|(_, range)| *range != (0.0..=1.0)) {
                // Dividing, unlike multiplying by the reciprocal, gives exactly 1 at the top.
                let (zero, span) = (*range.start() as f32, (range.end() - range.start()) as f32);
                run::update(&mut self.samples[*sample], |number| (number - zero) / span);
            }
            let is_beyond = |beyond, value: &f32| beyond | (*value < -ROUNDING) | (*value > 1.0 + ROUNDING);
            if self.samples[..self.unbounded].iter().any(|run| run[..count].iter().fold(false, is_beyond)) {
                (self.unbounded, self.has_clipped) = (0, true);
            }
            let runs = match &mut self.colors {
                Some(colors) => colors.convert(&self.samples, count, self.format.alpha),
                None => &self.samples[..],
            };
            run::store(&runs[..channels], self.format.depth, out);
        }
        Ok(())
    }
}

impl ColorStage {
    /// Converts the samples, and returns the target's channels followed by alpha.
    fn convert(&mut self, samples: &[Run], count: usize, wanted: Alpha) -> &[Run] {
        let (source, spare) = (&mut self.runs.0[..], &mut *self.runs.1);
        let mut space = self.model.space();
        self.model.apply(samples, count, source);
        let mut alpha = match (self.alpha, &self.model) {
            (Some((sample, form)), _) => Some((samples[sample], form)),
            (None, Model::Palette(palette)) if palette.has_alpha => Some((source[space.channels()], Alpha::Straight)),
            (None, _) if self.blank_samples > 0 => {
                let is_inked = |x| samples[..self.blank_samples].iter().any(|tints| tints[x] > 0.0);
                Some((std::array::from_fn(|x| f32::from(u8::from(is_inked(x)))), Alpha::Straight))
            }
            (None, _) => None,
        };
        if let Some(coverage) = samples.last().filter(|_| self.has_coverage) {
            let (alpha, _) = alpha.get_or_insert(([1.0; RUN], Alpha::Straight));
            run::combine(alpha, coverage, |alpha, coverage| alpha * coverage);
        }
        // Only a linear mix of channels may be applied to premultiplied colours.
        let linear = self.management.is_none() && (space == Space::Cmyk) == (self.target == Space::Cmyk);
        if let Some((alpha, form @ Alpha::Premultiplied)) = &mut alpha
            && !(linear && wanted == Alpha::Premultiplied)
        {
            for color in &mut source[..self.model.channels()] {
                run::combine(color, alpha, |color, alpha| if alpha > 0.0 { color / alpha } else { 0.0 });
            }
            *form = Alpha::Straight;
        }
        if let Some(management) = &self.management {
            space = management.apply(space, count, source);
        }
        // Black is not a linear mix, so colours are put on the paper before they are separated, not after.
        if let Some((alpha, form @ Alpha::Straight)) = &mut alpha
            && (space, self.target, wanted) == (Space::Rgb, Space::Cmyk, Alpha::Premultiplied)
        {
            for color in &mut source[..3] {
                run::combine(color, alpha, |color, alpha| 1.0 - (1.0 - run::unit(color)) * run::unit(alpha));
            }
            *form = Alpha::Premultiplied;
        }
        let runs = if space == self.target { source } else { change_space(source, space, spare, self.target) };
        let (colors, rest) = runs.split_at_mut(self.target.channels());
        rest[0] = alpha.map_or([1.0; RUN], |(alpha, _)| alpha);
        if wanted == Alpha::Premultiplied && matches!(alpha, Some((_, Alpha::Straight))) {
            colors.iter_mut().for_each(|color| run::combine(color, &rest[0], |color, alpha| color * run::unit(alpha)));
        }
        runs
    }
}

/// Warns if the tags do not say how a sample looks.
fn warn_of_guesses(description: &Description, model: &Model, warnings: &mut Warnings) {
    match model {
        Model::RedGreen => warnings.warn("rgb-two-samples", "an RGB page of two samples is shown as red and green"),
        _ if is_line_work(description.directory) || has_monochrome_colors(description.directory) => {
            Colors::of(description.directory).iter().for_each(|colors| Ink::warn_of_guesses(&colors.inks, warnings));
        }
        _ if description.photometric == Photometric::SEPARATED => {
            inks::warn_of_guesses(inks::shown(description).1, warnings);
        }
        _ => {}
    }
}

fn change_space<'a>(from: &[Run], space: Space, to: &'a mut [Run; 5], target: Space) -> &'a mut [Run; 5] {
    match (space, target) {
        (Space::Gray, Space::Cmyk) => run::map(from, to, |[gray]| [0.0, 0.0, 0.0, 1.0 - gray]),
        (Space::Gray, _) => to[..3].fill(from[0]),
        (Space::Rgb, Space::Cmyk) => run::map(from, to, rgb_to_cmyk),
        (Space::Rgb, _) => run::map(from, to, luma),
        (Space::Cmyk, Space::Gray) => run::map(from, to, |cmyk| luma(cmyk_to_rgb(cmyk))),
        (Space::Cmyk, _) => run::map(from, to, cmyk_to_rgb),
    }
    to
}

#[inline(always)]
pub(crate) fn luma([red, green, blue]: [f32; 3]) -> [f32; 1] {
    [LUMA[0] * red + LUMA[1] * green + LUMA[2] * blue]
}

#[inline(always)]
fn cmyk_to_rgb([cyan, magenta, yellow, black]: [f32; 4]) -> [f32; 3] {
    let pass = |ink: f32| (1.0 - run::unit(ink)) * (1.0 - run::unit(black));
    [pass(cyan), pass(magenta), pass(yellow)]
}

/// The inverse of [`cmyk_to_rgb`] that uses the most black.
#[inline(always)]
fn rgb_to_cmyk([red, green, blue]: [f32; 3]) -> [f32; 4] {
    let brightest = run::unit(red.max(green).max(blue));
    let ink = |light: f32| if brightest > 0.0 { 1.0 - run::unit(light) / brightest } else { 0.0 };
    [ink(red), ink(green), ink(blue), 1.0 - brightest]
}
