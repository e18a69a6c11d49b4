//! The decoder's fast loop. It runs only while both input and output are far from their ends.

use std::cell::Cell;

use fearless_simd::{Level, dispatch};

use super::codes::{BlockCodes, Token};
use super::groups::{Groups, NARROW_COPY, WIDE_COPY};
use crate::codec::deflate::alphabet::{LONGEST_MATCH, WINDOW};
use crate::codec::low_first_bits::LowFirstBits;

/// A match is copied in strides of this many bytes, which may overshoot.
const STRIDE: usize = 32;
/// The most bytes that one round of the loop touches: two byte-sized counts and a stride. This also covers any match.
const REACH: usize = 2 * 256 + STRIDE;

/// Matches read what was just written, so the output is in cells.
/// One slice of `REACH` bytes needs only one bounds check.
type SharedOutput = [Cell<u8>];

/// Decodes tokens into `out` from `at`, and returns the new end. It stops before anything unusual, such as the end of
/// the block. The bytes after the new end may be overwritten.
pub fn decode(codes: &BlockCodes, bits: &mut LowFirstBits<'_>, out: &mut [u8], at: usize) -> usize {
    if bits.position / 8 + 16 > bits.data.len() || at + REACH > out.len() {
        return at;
    }
    let out = Cell::from_mut(out).as_slice_of_cells();
    // Dispatching gives the loop both wider vectors and the bit field instructions (BMI2).
    if codes.groups.wide {
        dispatch!(Level::new(), _ => run::<WIDE_COPY>(codes, bits, out, at))
    } else {
        dispatch!(Level::new(), _ => run::<NARROW_COPY>(codes, bits, out, at))
    }
}

/// The next bits of the input, in a register.
struct BitBuffer<'a> {
    rest: &'a [u8],
    /// A refill makes all 64 bits valid, although it counts only whole bytes.
    word: u64,
    count: u32,
}

impl BitBuffer<'_> {
    #[inline(always)]
    fn refill(&mut self) -> Option<()> {
        self.word |= u64::from_le_bytes(*self.rest.first_chunk()?).wrapping_shl(self.count);
        self.rest = &self.rest[(!self.count as usize >> 3) & 7..];
        self.count |= 56;
        Some(())
    }

    #[inline(always)]
    fn skip(&mut self, bits: u32) {
        self.word = self.word.wrapping_shr(bits);
        self.count -= bits;
    }
}

#[inline(always)]
fn run<const COPY: usize>(codes: &BlockCodes, bits: &mut LowFirstBits<'_>, out: &SharedOutput, mut at: usize) -> usize {
    let mut input = BitBuffer { rest: &bits.data[bits.position / 8..], word: 0, count: 0 };
    if input.refill().is_some() {
        input.skip(bits.position as u32 % 8);
        while decode_groups::<COPY>(&codes.groups, &mut input, out, &mut at).is_some()
            && decode_token(codes, &mut input, out, &mut at).is_some()
        {}
        bits.position = (bits.data.len() - input.rest.len()) * 8 - input.count as usize;
    }
    at
}

/// Decodes groups until the next symbol starts none. `None` means that input or output is running out.
#[inline(always)]
fn decode_groups<const COPY: usize>(
    groups: &Groups,
    input: &mut BitBuffer<'_>,
    out: &SharedOutput,
    at: &mut usize,
) -> Option<()> {
    let last_start = out.len().checked_sub(REACH)?;
    // The index is taken before each refill, so that the look-up does not wait for it. Enough bits are always left.
    let mut index = Groups::index(input.word);
    loop {
        if *at > last_start {
            return None;
        }
        input.refill()?;
        let (ahead, mut done) = (&out[*at..][..REACH], 0);
        for _ in 0..2 {
            let (size, group) = groups.get(index);
            if size == 0 {
                return Some(());
            }
            let from = (*at + group.literal_count()).wrapping_sub(group.distance(input.word));
            if from > last_start {
                return Some(());
            }
            store(ahead, done, group.literals());
            store(ahead, done + group.literal_count(), load::<COPY>(out, from));
            done += group.decoded_bytes();
            *at += group.decoded_bytes();
            input.skip(size);
            index = Groups::index(input.word);
        }
    }
}

#[inline(always)]
fn decode_token(codes: &BlockCodes, input: &mut BitBuffer<'_>, out: &SharedOutput, at: &mut usize) -> Option<()> {
    let ahead = out.get(*at..)?.first_chunk()?;
    input.refill()?;
    let (token, size) = codes.token(input.word);
    match token {
        Token::Literal(literal) => {
            store(ahead, 0, [literal]);
            *at += 1;
        }
        Token::Match { length, distance } if distance <= WINDOW => {
            copy_match(out.get(at.checked_sub(distance)?..)?.first_chunk()?, ahead, length, distance);
            *at += length;
        }
        _ => return None,
    }
    input.skip(size);
    Some(())
}

#[inline(always)]
fn copy_match(from: &[Cell<u8>; REACH], to: &[Cell<u8>; REACH], length: usize, distance: usize) {
    // No match is longer than this. Saying so lets the compiler drop the bounds checks.
    let length = length.min(LONGEST_MATCH);
    if distance >= length.min(STRIDE) {
        store(to, 0, load::<STRIDE>(from, 0));
        store(to, STRIDE, load::<STRIDE>(from, STRIDE));
        for done in (2 * STRIDE..length).step_by(2 * STRIDE) {
            store(to, done, load::<STRIDE>(from, done));
            store(to, done + STRIDE, load::<STRIDE>(from, done + STRIDE));
        }
        return;
    }
    // A short pattern is loaded only once, because a load that spans several recent stores would stall.
    let (pattern, period) = match PATTERNS.get(distance) {
        Some(&(spread, period)) => {
            let seed = u64::from_le_bytes(load(from, 0)) & u64::MAX.wrapping_shr(64 - 8 * distance as u32);
            let word = seed.wrapping_mul(spread).to_le_bytes();
            (bytemuck::cast([word; STRIDE / 8]), period)
        }
        None => (load::<STRIDE>(from, 0), distance),
    };
    let mut done = 0;
    while done < length {
        store(to, done, pattern);
        done += period;
    }
}

/// For each short distance: the factor that repeats that many bytes across a word, and how far the output may advance
/// after a stride of such words is stored.
static PATTERNS: [(u64, usize); 9] = {
    let mut patterns = [(0, 0); 9];
    let mut distance = 1;
    while distance <= 8 {
        let mut offset = 0;
        while offset < 8 {
            patterns[distance].0 |= 1 << (8 * offset);
            offset += distance;
        }
        patterns[distance].1 = if 8 % distance == 0 { STRIDE } else { 8 - 8 % distance };
        distance += 1;
    }
    patterns
};

#[inline(always)]
fn load<const N: usize>(bytes: &SharedOutput, at: usize) -> [u8; N] {
    let cells = &bytes[at..][..N];
    std::array::from_fn(|index| cells[index].get())
}

#[inline(always)]
fn store<const N: usize>(bytes: &SharedOutput, at: usize, chunk: [u8; N]) {
    bytes[at..][..N].iter().zip(chunk).for_each(|(cell, byte)| cell.set(byte));
}
