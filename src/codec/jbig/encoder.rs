//! Writes one layer with typical prediction, and moves the adaptive pixel to suit halftones.

use super::arithmetic::{ArithmeticEncoder, Coder, Contexts};
use super::stream::{END_OF_STRIPE, ESCAPE, EntityHeader, STUFFING, move_marker, option};
use super::template::{MARGIN, Offset, Surroundings, code_lowest, stored_bytes, typical_lowest_context};
use crate::codec::{Encoder, Setup, Shape, bilevel};
use crate::limits::{Budget, Buffer, make_room};
use crate::{Error, Result};

/// ITU-T T.85 requires every fax decoder to support this stripe height and this offset of the adaptive pixel.
const STRIPE_ROWS: usize = 128;
const MOST_LEFT: i8 = 127;
/// The rows kept from the stripe before.
const ROWS_ABOVE: usize = 2;

pub(super) struct JbigEncoder {
    budget: Budget,
    width: u32,
    height: u32,
    /// The rows kept from the previous stripe, followed by the `waiting` rows of this one.
    rows: Buffer,
    waiting: usize,
    contexts: Contexts,
    adaptive: Offset,
    is_typical: bool,
    stripe: Vec<u8>,
    /// Everything after the header. It is buffered until the height is known.
    body: Vec<u8>,
}

impl JbigEncoder {
    pub fn boxed(setup: &Setup) -> Result<Box<dyn Encoder>> {
        bilevel::check_samples("JBIG", setup)?;
        Ok(Box::new(Self {
            budget: setup.budget.clone(),
            width: 0,
            height: 0,
            rows: Buffer::default(),
            waiting: 0,
            contexts: Contexts::new(),
            adaptive: Offset::USUAL_LOWEST,
            is_typical: false,
            stripe: Vec::new(),
            body: Vec::new(),
        }))
    }

    fn encode_stripe(&mut self) -> Result<()> {
        let stride = stored_bytes(self.width);
        let rows = &mut self.rows[..(ROWS_ABOVE + self.waiting) * stride];
        let adaptive = choose_adaptive_pixel(&rows[stride..], stride, self.adaptive);
        let mut encoder = ArithmeticEncoder::new(&mut self.stripe);
        for start in (ROWS_ABOVE * stride..rows.len()).step_by(stride) {
            let most = (self.width as usize + 2).saturating_mul(ArithmeticEncoder::MAX_BYTES_PER_PIXEL);
            make_room(encoder.bytes(), most, "JBIG data")?;
            let (earlier, row) = rows[start - ROWS_ABOVE * stride..start + stride].split_at_mut(ROWS_ABOVE * stride);
            let (two_above, above) = earlier.split_at(stride);
            let was_typical = std::mem::replace(&mut self.is_typical, row == above);
            encoder.code(&mut self.contexts, typical_lowest_context(false), u32::from(was_typical == self.is_typical));
            if !self.is_typical {
                let adaptive_row = (adaptive.up > 0).then_some(above);
                let around = Surroundings { above, two_above, adaptive, adaptive_row };
                code_lowest::<false>(&mut encoder, &mut self.contexts, self.width, &around, row);
            }
        }
        encoder.finish();
        rows.copy_within(self.waiting * stride.., 0);
        self.waiting = 0;

        let marker = move_marker(adaptive.left.max(0).cast_unsigned());
        make_room(&mut self.body, marker.len() + 2 * self.stripe.len() + 2, "JBIG data")?;
        if std::mem::replace(&mut self.adaptive, adaptive) != adaptive {
            self.body.extend(marker);
        }
        for &byte in &self.stripe {
            self.body.push(byte);
            self.body.extend((byte == ESCAPE).then_some(STUFFING));
        }
        self.body.extend([ESCAPE, END_OF_STRIPE]);
        Ok(())
    }
}

/// Finds the offset whose pixel most often equals the one being coded. `rows` start one row above the stripe.
fn choose_adaptive_pixel(rows: &[u8], stride: usize, current: Offset) -> Offset {
    /// This is odd, so that the sampled rows do not line up with a dither matrix.
    const SAMPLE_STEP: usize = 15;
    /// A word shifted by up to seven bits still has this many whole bytes.
    const STEP_BYTES: usize = 7;
    let starts = || {
        let across = |row: usize| (row..row + stride - 2 * MARGIN).step_by(STEP_BYTES);
        (stride..rows.len()).step_by(SAMPLE_STEP * stride).flat_map(across)
    };
    let word = |start: usize, origin: usize| {
        let bytes = rows[start + origin / 8..].first_chunk().copied().unwrap_or_default();
        u64::from_be_bytes(bytes) << (origin % 8) >> 8
    };
    let misses = |offset: Offset| -> u64 {
        let other = |start: usize| word(start - usize::from(offset.up) * stride, offset.origin());
        starts().map(|start| u64::from((word(start, 8 * MARGIN) ^ other(start)).count_ones())).sum()
    };
    // Moving the pixel invalidates the contexts' statistics, so the expected gain must be large.
    let pixels = starts().count() as u64 * 8 * STEP_BYTES as u64;
    let now = misses(current);
    let least_gain = (now / 2).max(pixels / 16).max(64);
    if now < least_gain {
        return current;
    }
    let candidates = [Offset::USUAL_LOWEST].into_iter().chain((3..=MOST_LEFT).map(|left| Offset { left, up: 0 }));
    let best = candidates.map(|offset| (misses(offset), offset)).min_by_key(|&(misses, _)| misses);
    best.filter(|&(misses, _)| misses + least_gain <= now).map_or(current, |(_, offset)| offset)
}

impl Encoder for JbigEncoder {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        bilevel::check_rows("JBIG", shape)?;
        (self.width, self.height, self.waiting) = (shape.width, 0, 0);
        (self.adaptive, self.is_typical) = (Offset::USUAL_LOWEST, false);
        self.contexts.reset();
        self.body.clear();
        let bytes = stored_bytes(shape.width).saturating_mul(ROWS_ABOVE + STRIPE_ROWS);
        self.budget.scratch(&mut self.rows, bytes, "a JBIG stripe")?.fill(0);
        Ok(())
    }

    fn encode(&mut self, rows: &[u8], _: &mut Vec<u8>) -> Result<()> {
        let row_bytes = self.width.div_ceil(8) as usize;
        // As the last call may end within a row, the rest of that row stays white.
        for row in rows.chunks(row_bytes) {
            self.height = self.height.checked_add(1).ok_or_else(|| Error::usage("too many rows for JBIG"))?;
            let start = (ROWS_ABOVE + self.waiting) * stored_bytes(self.width) + MARGIN;
            let stored = &mut self.rows[start..start + row_bytes];
            stored[..row.len()].copy_from_slice(row);
            stored[row.len()..].fill(0);
            stored[row_bytes - 1] &= u8::MAX << (self.width.wrapping_neg() % 8);
            self.waiting += 1;
            if self.waiting == STRIPE_ROWS {
                self.encode_stripe()?;
            }
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut Vec<u8>) -> Result<()> {
        if self.waiting > 0 {
            self.encode_stripe()?;
        }
        let header = EntityHeader {
            planes: 1,
            width: self.width,
            height: self.height,
            stripe_rows: STRIPE_ROWS as u32,
            max_left: MOST_LEFT.cast_unsigned(),
            options: option::TYPICAL_LOWEST,
            ..EntityHeader::default()
        };
        make_room(out, EntityHeader::BYTES + self.body.len(), "JBIG data")?;
        out.extend(header.to_bytes().iter().chain(&self.body).map(|byte| byte.reverse_bits()));
        Ok(())
    }
}
