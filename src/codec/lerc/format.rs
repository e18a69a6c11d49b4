//! The constants of the format that both reading and writing need, and its checksum.
//!
//! A blob holds one band: a header, a mask of the valid pixels, the range of each sample, and the coded samples.

pub(super) const SIGNATURE: &[u8] = b"Lerc2 ";
/// Where the checksum is in the header. It covers the rest of the blob.
pub(super) const CHECKSUM_AT: usize = 10;

/// The count that ends the runs of a mask.
pub(super) const END_OF_MASK: i16 = i16::MIN;

/// How the samples are coded. The byte is present only where there is a choice.
pub(super) mod coding {
    pub const BLOCKS: u8 = 0;
    pub const HUFFMAN_DIFFERENCES: u8 = 1;
    pub const HUFFMAN_VALUES: u8 = 2;
    pub const BYTE_PLANES: u8 = 3;
}

/// The kind of a block, in the low two bits of its first byte.
pub(super) mod block_kind {
    pub const RAW: u8 = 0;
    /// An offset, and for each pixel a number of steps above it.
    pub const STEPS: u8 = 1;
    pub const ZERO: u8 = 2;
    pub const CONSTANT: u8 = 3;
}

/// The bits of a block's first byte that repeat part of its column, so that a reader notices if it loses its place.
pub(super) fn column_check(left: usize) -> u8 {
    (left >> 3 & 15) as u8 * 4
}

/// In the first byte of a list of numbers, this says that they are indexes into a table.
pub(super) const LIST_HAS_TABLE: u8 = 1 << 5;

/// Fletcher's 32-bit checksum over big-endian words.
///
/// LERC reduces the sums only partly, after every 359 words and at the end. That sometimes shows in the result.
pub(super) fn checksum(bytes: &[u8]) -> u32 {
    let reduce = |sums: [u32; 2]| sums.map(|sum| (sum & 0xffff) + (sum >> 16));
    let add = |[sum, sum_of_sums]: [u32; 2], &word: &[u8; 2]| {
        let sum = sum + u32::from(u16::from_be_bytes(word));
        [sum, sum_of_sums.wrapping_add(sum)]
    };
    let (words, odd) = bytes.as_chunks();
    let sums = words.chunks(359).fold([0xffff; 2], |sums, words| reduce(words.iter().fold(sums, add)));
    let [low, high] = reduce(odd.iter().fold(sums, |sums, &byte| add(sums, &[byte, 0])));
    high << 16 | low
}
