//! What is known about the pixels that are to be converted.

use std::ops::RangeInclusive;

use super::{Alpha, SampleType, Stretcher};
use crate::container::{Directory, Value};
use crate::image::Layout;
use crate::limits::Budget;
use crate::tags::{self, ExtraSample, Photometric, SampleFormat};
use crate::{Error, Result};

const ZEISS_LSM_INFO: u16 = 34412;

/// The form of the decoded pixels, which may differ from the stored one, and the directory with their colour tags.
#[derive(Clone, Debug)]
pub(crate) struct Description<'a> {
    pub photometric: Photometric,
    /// One for each sample of a pixel; never empty.
    pub sample_types: Vec<SampleType>,
    /// The kinds of the last samples.
    pub extra_samples: Vec<ExtraSample>,
    /// Whether each sample has rows of its own.
    pub planar: bool,
    /// The pixels that share a chroma sample, across and down.
    pub subsampling: (u16, u16),
    /// If this is set, the colour samples arrive stretched to 0 to 1, with one more sample for where there is data.
    pub stretcher: Option<Stretcher>,
    pub directory: &'a Directory,
    pub budget: &'a Budget,
}

impl<'a> Description<'a> {
    /// No valid colour table is longer. Three curves for 16-bit samples take under a fifth of this.
    const MAX_NUMBERS: usize = 1 << 20;
    pub(super) const DEFAULT_LUMA: [f64; 3] = [0.299, 0.587, 0.114];

    /// Describes rows in the form that `layout` gives.
    pub fn new(layout: &Layout, directory: &'a Directory, budget: &'a Budget) -> Self {
        // A layout has only the first sample's format, so the others come from the tag. CIELab defines its own
        // formats.
        let formats = directory.get(tags::SAMPLE_FORMAT).filter(|formats| formats.integer(0) == Some(layout.format.0));
        let sample_type = |sample: u16| {
            let format = formats.and_then(|formats| formats.integer(sample.into())).map_or(layout.format, SampleFormat);
            let is_lab_code = layout.photometric == Photometric::CIE_LAB && format == SampleFormat::SIGNED;
            SampleType {
                bits: layout.sample_bits(sample),
                format: if is_lab_code { SampleFormat::UNSIGNED } else { format },
            }
        };
        Self {
            photometric: layout.photometric,
            sample_types: (0..layout.samples).map(sample_type).collect(),
            extra_samples: layout.extra_samples.clone(),
            planar: layout.planes() > 1,
            subsampling: layout.subsampling,
            stretcher: None,
            directory,
            budget,
        }
    }

    /// The samples that are not extra ones; at least 1.
    pub fn color_samples(&self) -> usize {
        self.sample_types.len().saturating_sub(self.extra_samples.len()).max(1)
    }

    /// The first sample that the directory calls alpha, and how colours relate to it.
    pub(super) fn alpha(&self) -> Option<(usize, Alpha)> {
        let samples = self.sample_types.len();
        // Many writers of RGBA and of gray with alpha leave ExtraSamples out.
        let undeclared = matches!(
            (self.photometric, samples),
            (Photometric::RGB, 4) | (Photometric::MIN_IS_BLACK | Photometric::MIN_IS_WHITE, 2)
        );
        // Zeiss's microscopes never do: all their samples are channels.
        if undeclared && self.extra_samples.is_empty() && !self.directory.contains(ZEISS_LSM_INFO) {
            return Some((samples - 1, Alpha::Straight));
        }
        (self.color_samples()..samples).zip(&self.extra_samples).find_map(|(sample, kind)| match *kind {
            ExtraSample::ASSOCIATED_ALPHA => Some((sample, Alpha::Premultiplied)),
            ExtraSample::UNASSOCIATED_ALPHA => Some((sample, Alpha::Straight)),
            _ => None,
        })
    }

    /// The type of all samples, if they share one.
    pub fn uniform_type(&self) -> Option<SampleType> {
        self.sample_types.iter().all(|kind| *kind == self.sample_types[0]).then_some(self.sample_types[0])
    }

    /// Gives, for each sample, the values of zero and full intensity. Only floats take them from tags.
    pub(super) fn ranges(&self) -> impl Fn(usize) -> RangeInclusive<f64> {
        let bound = |tag, pick: fn(f64, f64) -> f64| {
            self.numbers(tag)?.into_iter().take(self.color_samples()).reduce(pick).filter(|bound| bound.abs() < 1e30)
        };
        let stated = bound(tags::S_MIN_SAMPLE_VALUE, f64::min).zip(bound(tags::S_MAX_SAMPLE_VALUE, f64::max));
        move |sample| match (self.sample_types[sample], stated) {
            _ if self.stretcher.is_some() => 0.0..=1.0,
            // Bounds that lie within 0 to 1 are only statistics of a picture that is already normalized.
            (kind, Some((least, most))) if kind.is_float() && least < most && (least < 0.0 || most > 1.0) => {
                least..=most
            }
            (kind, _) => kind.range(),
        }
    }

    pub fn is_process_ink_set(&self) -> bool {
        self.directory.integer(tags::INK_SET) != Some(2)
    }

    /// The value of YCbCrCoefficients.
    pub(super) fn luma_coefficients(&self) -> Result<[f64; 3]> {
        match self.array(tags::YCBCR_COEFFICIENTS) {
            Some([_, 0.0, _]) => Err(Error::format("YCbCrCoefficients (529) gives green no share of luma")),
            stated => Ok(stated.unwrap_or(Self::DEFAULT_LUMA)),
        }
    }

    /// The value of ReferenceBlackWhite. One that leaves no room for negative chroma, like TIFF 6.0's mistaken
    /// default, is replaced by the full range.
    pub(super) fn plausible_ycbcr_reference(&self) -> [f64; 6] {
        let lowest = *self.sample_types[0].range().start();
        let is_plausible = |codes: &[f64; 6]| {
            codes[2] > lowest && codes[4] > lowest && codes.as_chunks().0.iter().all(|[black, white]| black != white)
        };
        self.array(tags::REFERENCE_BLACK_WHITE).filter(is_plausible).unwrap_or_else(|| self.full_ycbcr_reference())
    }

    /// The ReferenceBlackWhite of the full range with chroma centred.
    pub(super) fn full_ycbcr_reference(&self) -> [f64; 6] {
        std::array::from_fn(|index| match (index, self.sample_types[index / 2]) {
            (0, kind) => *kind.range().start(),
            (2 | 4, kind) if kind.is_float() => 0.5,
            (2 | 4, kind) => (kind.range().start() + kind.range().end() + 1.0) / 2.0,
            (_, kind) => *kind.range().end(),
        })
    }

    pub(super) fn bytes(&self, tag: u16) -> Option<&'a [u8]> {
        self.directory.get(tag).map(Value::as_bytes)
    }

    /// A tag's values, if there are some and all are finite.
    pub(super) fn numbers(&self, tag: u16) -> Option<Vec<f64>> {
        let value = self.directory.get(tag).filter(|value| (1..=Self::MAX_NUMBERS).contains(&value.count()))?;
        value.reals().map(|real| real.is_finite().then_some(real)).collect()
    }

    /// A tag's first values, if it has enough.
    pub(super) fn array<const COUNT: usize>(&self, tag: u16) -> Option<[f64; COUNT]> {
        self.numbers(tag)?.first_chunk().copied()
    }
}
