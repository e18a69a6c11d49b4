//! Reads what precedes the macroblocks of a frame.

use std::array::from_fn;

use super::arithmetic::BoolReader;
use super::filter::Strength;
use super::tables::{AC_STEPS, DC_STEPS, TOKEN_BRANCHES, TOKEN_PROBABILITIES, UPDATE_PROBABILITIES};
use crate::{Error, Result};

pub(super) const START_CODE: [u8; 3] = [0x9d, 0x01, 0x2a];
const FIRST_PARTITION: usize = 10;

/// The width and height of a frame.
pub(crate) fn size(frame: &[u8]) -> Result<(u32, u32)> {
    match frame.first_chunk::<FIRST_PARTITION>() {
        Some(head) if head[0] & 1 == 0 && head[3..6] == START_CODE => {
            let side = |at: usize| u32::from(u16::from_le_bytes([head[at], head[at + 1]]) & 0x3fff);
            Ok((side(6), side(8)))
        }
        _ => Err(Error::format("the lossy WebP data does not start with a key frame")),
    }
}

/// The quantizer's steps, DC and then AC.
#[derive(Clone, Copy)]
pub(super) struct QuantizerSteps {
    pub luma: [u16; 2],
    pub means: [u16; 2],
    pub chroma: [u16; 2],
}

impl QuantizerSteps {
    /// `offsets` move the index for luma DC, the means' DC and AC, and chroma DC and AC.
    pub fn new(index: i32, offsets: [i32; 5]) -> Self {
        let at = |offset: i32| (index + offset).clamp(0, 127) as usize;
        let [luma_dc, means_dc, means_ac, chroma_dc, chroma_ac] = offsets.map(at);
        Self {
            luma: [DC_STEPS[luma_dc], AC_STEPS[at(0)]],
            means: [2 * DC_STEPS[means_dc], (AC_STEPS[means_ac] * 155 / 100).max(8)],
            chroma: [DC_STEPS[chroma_dc].min(132), AC_STEPS[chroma_ac]],
        }
    }
}

/// The settings of one of VP8's four segments, which are sets of macroblocks (RFC 6386, 9.3).
#[derive(Clone, Copy)]
pub(super) struct SegmentSettings {
    pub steps: QuantizerSteps,
    /// The filter strengths for macroblocks that are predicted as a whole, and for those predicted by subblocks.
    pub strengths: [Strength; 2],
}

pub(super) struct FrameHeader<'a> {
    /// This reader is positioned at the first macroblock's modes.
    pub modes: BoolReader<'a>,
    /// Rows of macroblocks use these in turn.
    pub partitions: Vec<BoolReader<'a>>,
    pub segments: [SegmentSettings; 4],
    pub segment_probabilities: Option<[u8; 3]>,
    pub simple_filter: bool,
    pub token_probabilities: [u8; TOKEN_BRANCHES],
    pub empty_probability: Option<u8>,
}

pub(super) fn cut_short() -> Error {
    Error::format("the lossy WebP data ends before the last row")
}

fn length(bytes: &[u8; 3]) -> usize {
    u32::from_le_bytes([bytes[0], bytes[1], bytes[2], 0]) as usize
}

impl<'a> FrameHeader<'a> {
    pub fn read(frame: &'a [u8]) -> Result<Self> {
        let first_len = length(frame.first_chunk().ok_or_else(cut_short)?) >> 5;
        let rest = frame.get(FIRST_PARTITION..).and_then(|rest| rest.split_at_checked(first_len));
        let (first, rest) = rest.ok_or_else(cut_short)?;
        let mut bits = BoolReader::new(first);
        // The flags for colour space and clamping do not change the pixels.
        bits.number(2);

        let (mut absolute, mut indexes, mut levels, mut segment_probabilities) = (false, [0; 4], [0; 4], None);
        if bits.flag() {
            let (has_map, has_values) = (bits.flag(), bits.flag());
            absolute = !has_values || bits.flag();
            if has_values {
                indexes = from_fn(|_| bits.signed(7));
                levels = from_fn(|_| bits.signed(6));
            }
            segment_probabilities = has_map.then(|| from_fn(|_| if bits.flag() { bits.number(8) } else { 255 }));
        }
        let (simple_filter, level, sharpness) = (bits.flag(), i32::from(bits.number(6)), bits.number(3));
        // There are four adjustments by reference frame and four by mode. A key frame uses the first of each.
        let adjustments: [i32; 8] = if bits.flag() && bits.flag() { from_fn(|_| bits.signed(6)) } else { [0; 8] };

        let (lengths, mut rest) = rest.split_at_checked(3 * ((1 << bits.number(2)) - 1)).ok_or_else(cut_short)?;
        let mut partitions = Vec::new();
        for len in lengths.as_chunks().0.iter().map(length) {
            partitions.push(BoolReader::new(rest.split_off(..len).ok_or_else(cut_short)?));
        }
        partitions.push(BoolReader::new(rest));

        let (index, offsets) = (i32::from(bits.number(7)), from_fn(|_| bits.signed(4)));
        let segments = from_fn(|segment| {
            let own = |base: i32, values: [i32; 4]| values[segment] + if absolute { 0 } else { base };
            let strength = |extra: i32| {
                Strength::new(if level == 0 { 0 } else { own(level, levels) + adjustments[0] + extra }, sharpness)
            };
            SegmentSettings {
                steps: QuantizerSteps::new(own(index, indexes), offsets),
                strengths: [0, adjustments[4]].map(strength),
            }
        });
        // This flag says whether later frames keep the probabilities, and there are none.
        bits.flag();
        let mut token_probabilities = TOKEN_PROBABILITIES;
        for (probability, update) in token_probabilities.iter_mut().zip(UPDATE_PROBABILITIES) {
            if bits.get(update) {
                *probability = bits.number(8);
            }
        }
        let empty_probability = bits.flag().then(|| bits.number(8));
        Ok(Self {
            modes: bits,
            partitions,
            segments,
            segment_probabilities,
            simple_filter,
            token_probabilities,
            empty_probability,
        })
    }
}
