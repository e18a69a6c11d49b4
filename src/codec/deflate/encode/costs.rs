//! Estimates of what symbols will cost.

use super::tokens::SymbolCounts;
use crate::codec::deflate::alphabet::*;

/// Costs are in eighths of a bit.
pub const BIT: i32 = 8;

const HEADER_BITS: i32 = 90;
const BITS_TO_LIST_A_SYMBOL: f32 = 3.0;

// These limits are in bits.
// A symbol that was not used lately must still seem affordable, or it would never be used again.
const MAX_LITERAL_BITS: f32 = 14.0;
const MAX_LENGTH_BITS: u8 = 10;
const MAX_DISTANCE_BITS: f32 = 9.0;

// These guesses, in bits, apply until something has been parsed.
const USUAL_LENGTH: u8 = 5;
const USUAL_DISTANCE: u8 = 4;

/// Rounds a number below 2^23. Unlike a cast, this vectorises.
#[inline(always)]
fn rounded(value: f32) -> i32 {
    ((value + 8_388_608.0).to_bits() & 0x007f_ffff) as i32
}

/// Approximates the logarithm to within 0.001. Unlike the system's, it gives the same result on every machine.
#[inline(always)]
fn log2(value: f32) -> f32 {
    let bits = value.to_bits();
    let fraction = f32::from_bits(bits & 0x007f_ffff | 0x3f80_0000) - 1.0;
    ((bits >> 23) as i32 - 127) as f32 + fraction * (1.420_865 + fraction * (-0.577_251 + fraction * 0.156_386))
}

/// Estimates the size in bits of a block with these counts, without the extra bits.
#[inline(always)]
pub fn block_bits(counts: &SymbolCounts) -> i32 {
    HEADER_BITS + coded_bits(&counts.main) + coded_bits(&counts.distances)
}

#[inline(always)]
fn coded_bits(counts: &[u32]) -> i32 {
    let whole = log2(counts.iter().sum::<u32>().max(1) as f32);
    let bits = |&count: &u32| {
        let count = count as i32 as f32;
        rounded(count * (whole - log2(count)).max(1.0) + count.min(1.0) * BITS_TO_LIST_A_SYMBOL)
    };
    counts.iter().map(bits).sum()
}

#[inline(always)]
fn symbol_costs<const N: usize>(counts: &[u32; N], max_bits: f32) -> [u8; N] {
    let whole = log2(counts.iter().sum::<u32>() as f32 + 1.0);
    let mut costs = [0; N];
    for (cost, &count) in costs.iter_mut().zip(counts) {
        *cost = rounded((whole - log2(count as i32 as f32 + 0.5)).clamp(1.0, max_bits) * BIT as f32) as u8;
    }
    costs
}

pub struct SymbolCosts {
    pub literals: [u16; 256],
    lengths: [u8; LONGEST_MATCH + 1],
    distances: [u8; 32],
}

impl SymbolCosts {
    /// Estimates the costs of later symbols from the counts of recent ones.
    #[inline(always)]
    pub fn after(counts: &SymbolCounts) -> Self {
        let main = symbol_costs(&counts.main, MAX_LITERAL_BITS);
        let distances = symbol_costs(&counts.distances, MAX_DISTANCE_BITS);
        let length = |symbol: usize| main[FIRST_LENGTH + symbol].min(MAX_LENGTH_BITS * BIT as u8);
        Self::new(std::array::from_fn(|byte| main[byte]), length, |symbol| distances[symbol])
    }

    /// Guesses the costs from a sample of the data, before any of it is parsed.
    #[inline(always)]
    pub fn guess(data: &[u8]) -> Self {
        let mut counts = [0; 256];
        let words = data.as_chunks::<8>().0;
        // A word like the one before it will be in a match, so it says nothing about literals.
        // The step is odd so that it does not keep to the same columns of an image.
        for pair in words.windows(2).step_by((words.len() / 1024) | 1).filter(|pair| pair[0] != pair[1]) {
            pair[1].iter().for_each(|&byte| counts[usize::from(byte)] += 1);
        }
        // Literals get half a bit more, because lengths will take a share of the code.
        let literals = symbol_costs(&counts, MAX_LITERAL_BITS).map(|cost| cost + BIT as u8 / 2);
        Self::new(literals, |_| USUAL_LENGTH * BIT as u8, |_| USUAL_DISTANCE * BIT as u8)
    }

    #[inline(always)]
    fn new(literals: [u8; 256], length: impl Fn(usize) -> u8, distance: impl Fn(usize) -> u8) -> Self {
        let extra = |span: Span| span.extra_bits * BIT as u8;
        let mut costs = Self { literals: literals.map(u16::from), lengths: [0; _], distances: [0; _] };
        for (symbol, &span) in LENGTHS.iter().enumerate() {
            costs.lengths[span.base.into()..][..1 << span.extra_bits].fill(length(symbol) + extra(span));
        }
        for (symbol, &span) in DISTANCES.iter().enumerate() {
            costs.distances[symbol] = distance(symbol) + extra(span);
        }
        costs
    }

    #[inline(always)]
    pub fn length(&self, length: usize) -> i32 {
        self.lengths[length].into()
    }

    #[inline(always)]
    pub fn distance(&self, distance: usize) -> i32 {
        self.distances[distance_symbol(distance) % 32].into()
    }

    /// Sets `sums[n]` to the cost of the first `n` bytes as literals.
    /// The sums wrap, but the difference across a match fits.
    #[inline(always)]
    pub fn running_sums(&self, bytes: &[u8], sums: &mut [u16]) {
        let mut sum = 0u16;
        sums[0] = 0;
        let mut add = |slots: &mut [u16], bytes: &[u8]| {
            for (slot, &byte) in slots.iter_mut().zip(bytes) {
                sum = sum.wrapping_add(self.literals[usize::from(byte)]);
                *slot = sum;
            }
        };
        let count = bytes.len().min(sums.len() - 1);
        let ((slots, last_slots), (bytes, last_bytes)) =
            (sums[1..=count].as_chunks_mut::<8>(), bytes[..count].as_chunks::<8>());
        slots.iter_mut().zip(bytes).for_each(|(slots, bytes)| add(slots, bytes));
        add(last_slots, last_bytes);
    }
}
