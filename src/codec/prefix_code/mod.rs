//! Prefix (Huffman) codes, for Deflate, JPEG, LERC and WebP: choosing code lengths, assigning code words, and decoding.
//!
//! A `HIGH_FIRST` parameter gives a format's bit order. It is true if the first bit of a code word is its most
//! significant one, as in JPEG and LERC, and false if that is the least significant one, as in Deflate and WebP.

mod lengths;
#[cfg(any(feature = "deflate", feature = "webp"))]
pub(super) mod runs;
mod table;
#[cfg(test)]
mod tests;

#[cfg(any(feature = "deflate", feature = "webp"))]
pub(super) use lengths::code_lengths;
pub(super) use lengths::{Ties, huffman_lengths, limit_lengths};
pub(super) use table::{DecodingTable, TableEntry};

/// The most bits in a code word of any format.
pub(super) const LONGEST_WORD: u8 = 32;

/// One symbol and the bits that stand for it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct CodeWord {
    pub symbol: u16,
    pub length: u8,
    pub bits: u32,
}

/// How the words of a code cover the possible bit strings (Kraft's inequality).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Coverage {
    /// Some bit strings start with no code word.
    Incomplete,
    Complete,
    /// There are more words than their lengths allow, so they form no prefix code.
    Oversubscribed,
}

/// Gives consecutive bits to `words`, which are sorted by length (T.81, Annex C; RFC 1951, 3.2.2).
#[inline]
pub(super) fn assign_bits<const HIGH_FIRST: bool>(words: &mut [CodeWord]) -> Coverage {
    const ALL: u64 = 1 << LONGEST_WORD;
    let mut used = 0;
    for word in words {
        let unused_bits = LONGEST_WORD - word.length;
        word.bits = if HIGH_FIRST { (used >> unused_bits) as u32 } else { (used as u32).reverse_bits() };
        used += 1 << unused_bits;
    }
    match used {
        ..ALL => Coverage::Incomplete,
        ALL => Coverage::Complete,
        _ => Coverage::Oversubscribed,
    }
}

/// Sets `words` to the canonical code in which each symbol has the given length, sorted by length and then by symbol.
/// A symbol of length 0 gets no word.
#[cfg(any(feature = "deflate", feature = "webp"))]
pub(super) fn canonical_code<const HIGH_FIRST: bool>(lengths: &[u8], words: &mut Vec<CodeWord>) -> Coverage {
    // This is a counting sort. The array's size is a power of two so that indexing needs no bounds check.
    let mut places = [0; 2 * LONGEST_WORD as usize];
    let bucket = |length: u8| usize::from(length % (2 * LONGEST_WORD));
    let used = || (0..).zip(lengths).filter(|&(_, &length)| length > 0);
    used().for_each(|(_, &length)| places[bucket(length)] += 1);
    let mut count = 0;
    for place in &mut places[..=LONGEST_WORD.into()] {
        count += std::mem::replace(place, count);
    }
    words.resize(count, CodeWord::default());
    for (symbol, &length) in used() {
        words[places[bucket(length)]] = CodeWord { symbol, length, bits: 0 };
        places[bucket(length)] += 1;
    }
    assign_bits::<HIGH_FIRST>(words)
}

/// The canonical code indexed by symbol, as an encoder needs it.
#[cfg(any(feature = "deflate", feature = "webp"))]
pub(super) fn words_by_symbol<const HIGH_FIRST: bool>(lengths: &[u8]) -> Vec<CodeWord> {
    let (mut sorted, mut words) = (Vec::new(), vec![CodeWord::default(); lengths.len()]);
    canonical_code::<HIGH_FIRST>(lengths, &mut sorted);
    for word in sorted {
        words[usize::from(word.symbol)] = word;
    }
    words
}
