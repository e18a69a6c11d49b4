//! Writes an entropy-coded image: literals, copies of earlier pixels, and entries of the colour cache.

use super::matches::{self, Match};
use super::{FIRST_CACHED, FIRST_LENGTH, LENGTH_ORDER, Pixel, alphabets, cache_slot};
use crate::codec::prefix_code::runs::{LengthRuns, run_size};
use crate::codec::prefix_code::{CodeWord, code_lengths, words_by_symbol};
use crate::heartbeat;

// The five codes of an image, in the order in which they are stored.
const GREEN: usize = 0;
const RED: usize = 1;
const BLUE: usize = 2;
const ALPHA: usize = 3;
const DISTANCE: usize = 4;

const CACHE_BITS: u32 = 9;

/// Collects bits, least significant first.
#[derive(Clone, Default)]
pub(super) struct BitSink {
    bytes: Vec<u8>,
    pending: u64,
    count: u32,
}

impl BitSink {
    pub fn put(&mut self, value: u32, bits: u32) {
        self.pending |= u64::from(value) << self.count;
        self.count += bits;
        if self.count >= 32 {
            self.bytes.extend_from_slice(&(self.pending as u32).to_le_bytes());
            self.pending >>= 32;
            self.count -= 32;
        }
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.bytes.extend(self.pending.to_le_bytes().iter().take(self.count.div_ceil(8) as usize));
        self.bytes
    }
}

/// The code word of each symbol.
struct PrefixEncoder(Vec<CodeWord>);

impl PrefixEncoder {
    /// Makes the code for these counts and writes its description.
    fn describe(counts: &[u32], bits: &mut BitSink) -> Self {
        let mut used = (0..).zip(counts).filter(|(_, count)| **count > 0).map(|(symbol, _)| symbol);
        if let (only @ ..256, None) = (used.next().unwrap_or(0), used.next()) {
            // A simple code of one 8-bit symbol, which then takes no bits.
            bits.put(0b101 | only << 3, 11);
            return Self(vec![CodeWord::default(); counts.len()]);
        }
        let lengths = code_lengths(counts, 15);
        put_lengths(&lengths, bits);
        Self(words_by_symbol::<false>(&lengths))
    }

    fn put(&self, symbol: usize, bits: &mut BitSink) {
        let word = self.0[symbol];
        bits.put(word.bits, word.length.into());
    }
}

/// Writes the lengths of a code in runs, which have a code of their own.
fn put_lengths(lengths: &[u8], bits: &mut BitSink) {
    let runs = LengthRuns::new(lengths);
    let listed = runs.listed(&LENGTH_ORDER);
    bits.put((listed.len() as u32 - 4) << 1, 5);
    listed.iter().for_each(|&symbol| bits.put(runs.symbol_lengths[symbol].into(), 3));
    // This flag says that the lengths of all symbols follow.
    bits.put(0, 1);
    let code = PrefixEncoder(words_by_symbol::<false>(&runs.symbol_lengths));
    for (symbol, extra) in runs.runs {
        code.put(symbol.into(), bits);
        bits.put(extra.into(), run_size(symbol).1.into());
    }
}

struct Image<'a> {
    pixels: &'a [Pixel],
    matches: Vec<Match>,
}

impl Image<'_> {
    /// Calls `emit` with each symbol's code, the symbol, and the value and number of the bits that follow it.
    fn walk(&self, cached: bool, mut emit: impl FnMut(usize, usize, u32, u32)) {
        let mut cache = [[0; 4]; 1 << CACHE_BITS];
        let slot = |pixel| cache_slot(pixel, CACHE_BITS);
        let mut at = 0;
        for copy in self.matches.iter().map(Some).chain([None]) {
            let start = copy.map_or(self.pixels.len(), |copy| copy.start as usize);
            for &pixel in heartbeat::pieces(&self.pixels[at..start]).flatten() {
                if cached && std::mem::replace(&mut cache[slot(pixel)], pixel) == pixel {
                    emit(GREEN, FIRST_CACHED + slot(pixel), 0, 0);
                } else {
                    for (code, channel) in [(GREEN, 1), (RED, 0), (BLUE, 2), (ALPHA, 3)] {
                        emit(code, pixel[channel].into(), 0, 0);
                    }
                }
            }
            let Some(copy) = copy.filter(|copy| heartbeat::goes_on(copy.len as usize)) else { return };
            for (code, first, value) in [(GREEN, FIRST_LENGTH, copy.len - 1), (DISTANCE, 0, copy.distance_code - 1)] {
                let extra_bits = value.max(2).ilog2() - 1;
                emit(
                    code,
                    first + (2 * extra_bits + (value >> extra_bits)) as usize,
                    value % (1 << extra_bits),
                    extra_bits,
                );
            }
            at = start + copy.len as usize;
            if cached {
                self.pixels[start..at].iter().for_each(|&pixel| cache[slot(pixel)] = pixel);
            }
        }
    }

    fn count(&self, cached: bool) -> [Vec<u32>; 5] {
        let mut counts = alphabets(usize::from(cached) << CACHE_BITS).map(|len| vec![0; len]);
        self.walk(cached, |code, symbol, _, _| counts[code][symbol] += 1);
        counts
    }

    fn put(&self, cached: bool, counts: [Vec<u32>; 5], bits: &mut BitSink) {
        let codes = counts.map(|counts| PrefixEncoder::describe(&counts, bits));
        self.walk(cached, |code, symbol, extra, extra_bits| {
            codes[code].put(symbol, bits);
            if extra_bits > 0 {
                bits.put(extra, extra_bits);
            }
        });
    }
}

/// The size in bits of a code's description and of all its symbols.
fn cost(counts: &[u32]) -> u64 {
    let mut bits = BitSink::default();
    let code = PrefixEncoder::describe(counts, &mut bits);
    let symbols: u64 = counts.iter().zip(code.0).map(|(&count, word)| u64::from(count) * u64::from(word.length)).sum();
    symbols + 8 * bits.finish().len() as u64
}

/// Writes the picture itself, and returns how many pixels are copies.
pub(super) fn put_main_image(pixels: &[Pixel], width: usize, bits: &mut BitSink) -> usize {
    let image = Image { pixels, matches: matches::find(pixels, width) };
    let (plain, with_cache) = (image.count(false), image.count(true));
    let total = |counts: &[Vec<u32>; 5]| counts.iter().map(|counts| cost(counts)).sum::<u64>();
    let cached = total(&with_cache) < total(&plain);
    bits.put(cached.into(), 1);
    if cached {
        bits.put(CACHE_BITS, 4);
    }
    // One group of codes serves the whole image.
    bits.put(0, 1);
    image.put(cached, if cached { with_cache } else { plain }, bits);
    image.matches.iter().map(|copy| copy.len as usize).sum()
}

/// Writes the small image that belongs to a transform.
pub(super) fn put_side_image(pixels: &[Pixel], width: usize, bits: &mut BitSink) {
    // It has no colour cache.
    bits.put(0, 1);
    put_with_matches(pixels, matches::find(pixels, width), bits);
}

/// Writes one group of codes, and then the pixels without a colour cache.
pub(super) fn put_with_matches(pixels: &[Pixel], matches: Vec<Match>, bits: &mut BitSink) {
    let image = Image { pixels, matches };
    image.put(false, image.count(false), bits);
}
