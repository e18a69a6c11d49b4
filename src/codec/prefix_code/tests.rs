use std::cmp::Reverse;
use std::collections::BinaryHeap;

use proptest::prelude::*;

use super::*;

const MISSING: TableEntry = TableEntry::new(u16::MAX, 0);

fn lengths_of(words: &[CodeWord], symbols: u16) -> Vec<u8> {
    (0..symbols).map(|symbol| words.iter().find(|word| word.symbol == symbol).map_or(0, |word| word.length)).collect()
}

/// The bits that an optimal code takes, which is the sum of the counts of Huffman's subtrees.
fn fewest_bits(counts: &[u32]) -> u64 {
    let mut heap: BinaryHeap<_> = counts.iter().filter(|&&count| count > 0).map(|&n| Reverse(u64::from(n))).collect();
    let mut bits = 0;
    while let (Some(Reverse(first)), Some(Reverse(second))) = (heap.pop(), heap.pop()) {
        bits += first + second;
        heap.push(Reverse(first + second));
    }
    bits
}

/// Counts of very different sizes, so that the trees are deep. At least two are not 0.
fn skewed_counts() -> impl Strategy<Value = Vec<u32>> {
    let count = (0..32_u32, any::<u32>()).prop_map(|(shift, value)| value >> shift >> 1);
    prop::collection::vec(count, 0..255).prop_map(|counts| [counts, vec![1, 1]].concat())
}

fn check_table<const HIGH_FIRST: bool>(words: &mut [CodeWord], following: u64) {
    assert_eq!(assign_bits::<HIGH_FIRST>(words), Coverage::Complete);
    let ahead = |word: &CodeWord| match HIGH_FIRST {
        true => u64::from(word.bits) << (64 - word.length) | following >> word.length,
        false => u64::from(word.bits) | following << word.length,
    };
    let mut table = DecodingTable::<32, HIGH_FIRST>::constant(MISSING);
    table.build(words, MISSING, TableEntry::of_symbol);
    assert!(words.iter().all(|word| table.find(ahead(word)) == TableEntry::of_symbol(*word)));
    // Nothing of the earlier code survives when the table is built again.
    let (last, others) = words.split_last().unwrap();
    table.build(others, MISSING, TableEntry::of_symbol);
    assert!(others.iter().all(|word| table.find(ahead(word)) == TableEntry::of_symbol(*word)));
    assert_eq!(table.find(ahead(last)), MISSING);
}

proptest! {
    #![proptest_config(crate::seeded::cases(256))]

    #[test]
    fn an_unlimited_code_is_optimal(counts in skewed_counts()) {
        let words = huffman_lengths(&counts, Ties::HigherSymbolFirst);
        let bits = words.iter().map(|word| u64::from(counts[usize::from(word.symbol)]) * u64::from(word.length));
        prop_assert_eq!(bits.sum::<u64>(), fewest_bits(&counts));
    }

    #[test]
    fn a_limited_code_is_complete_and_decodes(counts in skewed_counts(), longest in 8..=32_u8, following: u64) {
        let mut words = huffman_lengths(&counts, Ties::HigherSymbolFirst);
        limit_lengths(&mut words, longest);
        prop_assert_eq!(words.len(), counts.iter().filter(|&&count| count > 0).count());
        prop_assert!(words.is_sorted_by_key(|word| word.length) && words.iter().all(|word| word.length <= longest));
        check_table::<true>(&mut words, following);
        check_table::<false>(&mut words, following);
    }
}

#[test]
fn ties_follow_annex_k() {
    assert_eq!(lengths_of(&huffman_lengths(&[2, 2, 1, 1], Ties::HigherSymbolFirst), 4), [1, 2, 3, 3]);
    assert_eq!(lengths_of(&huffman_lengths(&[1, 1, 2, 2], Ties::HigherSymbolFirst), 4), [2, 2, 2, 2]);
}

#[test]
#[cfg(any(feature = "deflate", feature = "webp"))]
fn lengths_are_shallow_and_at_least_two() {
    assert_eq!(code_lengths(&[2, 2, 1, 1], 15), [2, 2, 2, 2]);
    assert_eq!(code_lengths(&[5, 0, 9, 12, 13, 16, 45], 15), [4, 0, 4, 3, 3, 3, 1]);
    assert_eq!(code_lengths(&[0, 0, 5], 15), [1, 0, 1]);
    assert_eq!(code_lengths(&[0, 0, 0], 15), [1, 1, 0]);
    assert_eq!(code_lengths(&[1, 2, 4, 8, 16], 3), [3, 3, 3, 3, 1]);
}

#[test]
#[cfg(any(feature = "deflate", feature = "webp"))]
fn canonical_words_are_those_of_rfc_1951() {
    let lengths = [3, 3, 3, 3, 3, 2, 4, 4];
    let bits = |words: Vec<CodeWord>| words.iter().map(|word| word.bits).collect::<Vec<_>>();
    assert_eq!(bits(words_by_symbol::<true>(&lengths)), [0b010, 0b011, 0b100, 0b101, 0b110, 0b00, 0b1110, 0b1111]);
    assert_eq!(bits(words_by_symbol::<false>(&lengths)), [0b010, 0b110, 0b001, 0b101, 0b011, 0b00, 0b0111, 0b1111]);
    assert_eq!(canonical_code::<true>(&[1, 0, 2], &mut Vec::new()), Coverage::Incomplete);
    assert_eq!(canonical_code::<true>(&[1, 2, 1], &mut Vec::new()), Coverage::Oversubscribed);
}
