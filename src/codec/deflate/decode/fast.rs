//! The inner loop, for as long as input and output both have room to spare.

use std::cell::Cell;

use fearless_simd::{Level, dispatch};

use super::codes::{Codes, Token};
use super::groups::{Groups, NARROW_COPY, WIDE_COPY};
use crate::codec::deflate::alphabet::{LONGEST_MATCH, WINDOW};
use crate::codec::low_first_bits::Bits;

/// A match is copied in strides of this many bytes, which may overshoot.
const STRIDE: usize = 32;
/// Any two counts from a group, and a stride: more than a match needs, too.
const REACH: usize = 2 * 256 + STRIDE;

/// Matches read what was just written, so the output is shared. Taking `REACH` bytes at once spares all other checks.
type Output = [Cell<u8>];

/// Decodes tokens into `out` from `at`, and returns the new end. It stops in front of anything unusual, the end of
/// the block included, and may leave rubbish after what it decoded.
pub fn decode(codes: &Codes, bits: &mut Bits<'_>, out: &mut [u8], at: usize) -> usize {
    if bits.position / 8 + 16 > bits.data.len() || at + REACH > out.len() {
        return at;
    }
    let out = Cell::from_mut(out).as_slice_of_cells();
    // Not only for vectors, but for the bit field instructions that come with them.
    if codes.groups.wide {
        dispatch!(Level::new(), _ => run::<WIDE_COPY>(codes, bits, out, at))
    } else {
        dispatch!(Level::new(), _ => run::<NARROW_COPY>(codes, bits, out, at))
    }
}

/// The next bits of the input, in a register.
struct Reservoir<'a> {
    rest: &'a [u8],
    /// A refill makes all 64 bits valid, although it counts only whole bytes.
    word: u64,
    count: u32,
}

impl Reservoir<'_> {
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
fn run<const COPY: usize>(codes: &Codes, bits: &mut Bits<'_>, out: &Output, mut at: usize) -> usize {
    let mut source = Reservoir { rest: &bits.data[bits.position / 8..], word: 0, count: 0 };
    if source.refill().is_some() {
        source.skip(bits.position as u32 % 8);
        while decode_groups::<COPY>(&codes.groups, &mut source, out, &mut at).is_some()
            && decode_token(codes, &mut source, out, &mut at).is_some()
        {}
        bits.position = (bits.data.len() - source.rest.len()) * 8 - source.count as usize;
    }
    at
}

/// Goes on until something is not a group. `None` means that input or output is running out.
#[inline(always)]
fn decode_groups<const COPY: usize>(
    groups: &Groups,
    source: &mut Reservoir<'_>,
    out: &Output,
    at: &mut usize,
) -> Option<()> {
    let last_start = out.len().checked_sub(REACH)?;
    // The index is taken before each refill, so that the look-up does not wait for it. Enough bits are always left.
    let mut index = Groups::index(source.word);
    loop {
        if *at > last_start {
            return None;
        }
        source.refill()?;
        let (ahead, mut done) = (&out[*at..][..REACH], 0);
        for _ in 0..2 {
            let (size, group) = groups.get(index);
            if size == 0 {
                return Some(());
            }
            let from = (*at + group.literal_count()).wrapping_sub(group.distance(source.word));
            if from > last_start {
                return Some(());
            }
            store(ahead, done, group.literals());
            store(ahead, done + group.literal_count(), load::<COPY>(out, from));
            done += group.decoded_bytes();
            *at += group.decoded_bytes();
            source.skip(size);
            index = Groups::index(source.word);
        }
    }
}

#[inline(always)]
fn decode_token(codes: &Codes, source: &mut Reservoir<'_>, out: &Output, at: &mut usize) -> Option<()> {
    let ahead = out.get(*at..)?.first_chunk()?;
    source.refill()?;
    let (token, size) = codes.token(source.word);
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
    source.skip(size);
    Some(())
}

#[inline(always)]
fn copy_match(from: &[Cell<u8>; REACH], to: &[Cell<u8>; REACH], length: usize, distance: usize) {
    // It is no longer anyway, but now the compiler knows.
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
    // A short pattern is loaded once: loading what was just stored in pieces would stall.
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

/// By distance: the factor that repeats so many bytes across a word, and how much of a stride of such words is right
/// and holds whole repeats.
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
fn load<const N: usize>(bytes: &Output, at: usize) -> [u8; N] {
    let cells = &bytes[at..][..N];
    std::array::from_fn(|index| cells[index].get())
}

#[inline(always)]
fn store<const N: usize>(bytes: &Output, at: usize, chunk: [u8; N]) {
    bytes[at..][..N].iter().zip(chunk).for_each(|(cell, byte)| cell.set(byte));
}
