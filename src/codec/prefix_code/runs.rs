//! The run-length code in which Deflate and WebP store the lengths of a prefix code (RFC 1951, 3.2.7; RFC 9649,
//! 3.7.2.1.2). Symbols 0 to 15 are one length each. The others are runs.

use super::code_lengths;

pub const RUN_SYMBOLS: usize = 19;
/// Repeats the previous length. The two symbols after it repeat zero.
pub const REPEAT_PREVIOUS: u8 = 16;
const REPEAT_ZERO: u8 = 17;
const REPEAT_ZERO_LONG: u8 = 18;
/// The lengths of the symbols' own code words are stored in three bits.
const LONGEST_RUN_WORD: u8 = 7;

/// The fewest lengths that `symbol` stands for, and how many extra bits follow it to add to that number.
pub fn run_size(symbol: u8) -> (usize, u8) {
    match symbol {
        REPEAT_PREVIOUS => (3, 2),
        REPEAT_ZERO => (3, 3),
        REPEAT_ZERO_LONG => (11, 7),
        _ => (1, 0),
    }
}

/// The lengths of a prefix code, as runs.
pub struct LengthRuns {
    /// Each run's symbol and the value of its extra bits.
    pub runs: Vec<(u8, u8)>,
    /// The lengths of the prefix code for those symbols.
    pub symbol_lengths: Vec<u8>,
}

impl LengthRuns {
    pub fn new(lengths: &[u8]) -> Self {
        let (mut runs, mut counts) = (Vec::with_capacity(lengths.len()), [0; RUN_SYMBOLS]);
        for equal in lengths.chunk_by(u8::eq) {
            let mut left = equal.len();
            while left > 0 {
                let symbol = match (equal[0], left) {
                    (0, 11..) => REPEAT_ZERO_LONG,
                    (0, 3..) => REPEAT_ZERO,
                    (_, 3..) if left < equal.len() => REPEAT_PREVIOUS,
                    (length, _) => length,
                };
                let (fewest, extra_bits) = run_size(symbol);
                let extra = (left - fewest).min((1 << extra_bits) - 1);
                runs.push((symbol, extra as u8));
                counts[usize::from(symbol)] += 1;
                left -= fewest + extra;
            }
        }
        Self { runs, symbol_lengths: code_lengths(&counts, LONGEST_RUN_WORD) }
    }

    /// The start of `order` whose symbol lengths must be stored: at least four, and every one that is not 0.
    pub fn listed<'a>(&self, order: &'a [usize; RUN_SYMBOLS]) -> &'a [usize] {
        let last = order.iter().rposition(|&symbol| self.symbol_lengths[symbol] > 0).unwrap_or(0);
        &order[..=last.max(3)]
    }
}
