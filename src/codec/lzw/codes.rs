//! The widths of LZW codes, and their packing into bytes.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u8x16, u16x8};

use crate::sample::level_with_shuffles;

pub const CLEAR: usize = 256;
pub const END: usize = 257;
/// The first code that stands for more than one byte.
pub const FIRST: usize = 258;
/// One more than the highest code.
pub const COUNT: usize = 4096;

const WIDEST: u32 = 12;

/// How a stream packs its codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// The high bit comes first, and the width grows one code early.
    Standard,
    /// The low bit comes first, and the width grows only when it must. libtiff wrote this before TIFF 6.0.
    Old,
}

impl Style {
    /// Gives the code width while table entry `next` is the next to be added, and the first entry at which it grows.
    pub fn width_at(self, next: usize) -> (u32, usize) {
        let delay = usize::from(self == Self::Old);
        let width = (next - delay).ilog2() + 1;
        if width < WIDEST { (width, (1 << width) + delay) } else { (WIDEST, usize::MAX) }
    }

    /// The code that starts at bit `position`, if `data` holds all of it.
    pub fn read(self, data: &[u8], position: usize, width: u32) -> Option<usize> {
        let used = data.get(position / 8..(position + width as usize).div_ceil(8))?;
        // A code of 9 to 12 bits lies in two or three bytes.
        let bytes = [used[0], used[1], used[used.len() - 1], 0];
        Some(match self {
            Self::Standard => u32::from_be_bytes(bytes) << (position % 8) >> (32 - width),
            Self::Old => u32::from_le_bytes(bytes) >> (position % 8) & ((1 << width) - 1),
        } as usize)
    }

    /// Reads codes of one width, starting `skipped` bits (0 to 7) into `data`. Codes past its end have arbitrary
    /// values.
    pub fn read_groups(self, data: &[u8], skipped: usize, width: u32, groups: &mut [CodeGroup]) {
        match level_with_shuffles() {
            Some(level) => dispatch!(level, simd => self.read_groups_with(simd, data, skipped as u16, width, groups)),
            None => self.read_groups_plainly(data, skipped, width, groups),
        }
    }

    fn read_groups_plainly(self, data: &[u8], skipped: usize, width: u32, groups: &mut [CodeGroup]) {
        for (index, code) in groups.as_flattened_mut().iter_mut().enumerate() {
            *code = self.read(data, skipped + index * width as usize, width).unwrap_or(0) as u16;
        }
    }

    /// Eight codes fill whole bytes, so each group takes the same shuffles and shifts.
    #[inline(always)]
    fn read_groups_with<S: Simd>(self, simd: S, data: &[u8], skipped: u16, width: u32, groups: &mut [CodeGroup]) {
        let starts = u16x8::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7]) * width as u16 + skipped;
        // A code is in two overlapping pairs of bytes. Multiplying shifts each lane by its own amount.
        let (order, shifts) = match self {
            Self::Standard => (0x0001, starts & 7),
            Self::Old => (0x0100, (starts & 7) ^ 7),
        };
        let factors = u16x8::splat(simd, 1) << shifts;
        let first_pairs = (starts >> 3) * 0x0101 + order;
        let (first_pairs, second_pairs) = (first_pairs.to_bytes(), (first_pairs + 0x0101).to_bytes());
        for (index, group) in groups.iter_mut().enumerate() {
            let rest = &data[index * width as usize..];
            let bytes = rest.first_chunk().copied().unwrap_or_else(|| padded(rest));
            let bytes = u8x16::load_array(simd, bytes);
            let first = u16x8::from_bytes(bytes.swizzle_dyn(first_pairs));
            let second = u16x8::from_bytes(bytes.swizzle_dyn(second_pairs));
            let codes = match self {
                Self::Standard => ((first * factors) | ((second * factors) >> 8)) >> (16 - width),
                Self::Old => ((((first & 0xff) * factors) >> 7) | ((second * factors) << 1)) & ((1 << width) - 1),
            };
            codes.store_array(group);
        }
    }
}

pub type CodeGroup = [u16; 8];

#[cold]
fn padded(tail: &[u8]) -> [u8; 16] {
    let mut bytes = [0; 16];
    bytes[..tail.len()].copy_from_slice(tail);
    bytes
}

/// Packs codes in the standard style.
#[derive(Default)]
pub struct CodeWriter {
    /// The low `pending_bits` bits, fewer than 8, still wait for the rest of their byte.
    pending: u64,
    pending_bits: u32,
}

impl CodeWriter {
    /// The spare capacity that [`Self::write`] needs in `out`.
    pub const fn room_for(codes: usize) -> usize {
        codes * 2 + 16
    }

    /// Appends codes, and returns their size in bits. `next` is the table's next entry at the first of them.
    pub fn write(&mut self, mut codes: &[u16], mut next: usize, out: &mut Vec<u8>) -> usize {
        let start = out.len();
        out.resize(start + Self::room_for(codes.len()), 0);
        let (room, mut at, mut bits) = (&mut out[start..], 0, 0);
        let (mut pending, mut pending_bits) = (self.pending, self.pending_bits);
        let mut put = |group: u64, width: u32| {
            pending = pending << width | group;
            pending_bits += width;
            room[at..at + 8].copy_from_slice(&(pending << (64 - pending_bits)).to_be_bytes());
            at += pending_bits as usize / 8;
            pending_bits %= 8;
        };
        while !codes.is_empty() {
            let (width, wider) = Style::Standard.width_at(next);
            let (alike, later) = codes.split_at(codes.len().min(wider - next));
            let (fours, rest) = alike.as_chunks::<4>();
            for four in fours {
                put(four.iter().fold(0, |group, &code| group << width | u64::from(code)), 4 * width);
            }
            rest.iter().for_each(|&code| put(code.into(), width));
            bits += alike.len() * width as usize;
            (codes, next) = (later, next + alike.len());
        }
        *self = Self { pending, pending_bits };
        out.truncate(start + at);
        bits
    }

    /// Pads the last byte with zeros.
    pub fn finish(&mut self, out: &mut Vec<u8>) {
        if self.pending_bits > 0 {
            out.push((self.pending << (8 - self.pending_bits)) as u8);
        }
        *self = Self::default();
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded::cases(256))]

        #[test]
        fn groups_are_read_like_the_plain_version(data: [u8; 32], skipped in 0..8usize, width in 9..=WIDEST, old: bool) {
            let style = if old { Style::Old } else { Style::Standard };
            let (mut fast, mut plain) = ([[0; 8]; 3], [[0; 8]; 3]);
            style.read_groups(&data, skipped, width, &mut fast);
            style.read_groups_plainly(&data, skipped, width, &mut plain);
            let whole = ((256 - skipped) / width as usize).min(24);
            prop_assert_eq!(&fast.as_flattened()[..whole], &plain.as_flattened()[..whole]);
        }
    }
}
