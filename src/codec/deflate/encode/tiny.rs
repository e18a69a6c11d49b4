//! Codes a few bytes with the fixed codes. Setting up hash chains and codes of their own would cost several times more.

use super::bits::StreamBits;
use super::block::write_stored;
use crate::codec::deflate::alphabet::*;

/// Up to here, the header of a dynamic block seldom pays for itself, and every earlier position can be tried for a match.
pub const MOST_BYTES: usize = 56;

/// Bits, and how many they are.
type Code = (u64, u32);

/// The fixed code of a symbol below 280 (RFC 1951, 3.2.6).
fn main_code(symbol: usize) -> Code {
    let word = match symbol {
        ..144 => symbol + 0x30,
        144..END_OF_BLOCK => symbol - 144 + 0x190,
        _ => symbol - END_OF_BLOCK,
    };
    reversed(word, FIXED_MAIN[symbol])
}

fn reversed(word: usize, length: u8) -> Code {
    (((word as u32).reverse_bits() >> (32 - length)).into(), length.into())
}

fn joined(first: Code, second: Code) -> Code {
    (first.0 | second.0 << first.1, first.1 + second.1)
}

fn match_code(length: usize, distance: usize) -> Code {
    let extra = |span: Span, value: usize| ((value - usize::from(span.base)) as u64, span.extra_bits.into());
    let (of_length, of_distance) = (length_symbol(length), distance_symbol(distance));
    joined(
        joined(main_code(FIRST_LENGTH + of_length), extra(LENGTHS[of_length], length)),
        joined(reversed(of_distance, FIXED_DISTANCES[of_distance]), extra(DISTANCES[of_distance], distance)),
    )
}

/// The length and the distance of the longest match at `at`.
fn longest_match(bytes: &[u8], at: usize) -> Option<(usize, usize)> {
    let key = bytes[at..].first_chunk::<SHORTEST_MATCH>()?;
    let length = |from: usize| bytes[from..].iter().zip(&bytes[at..]).take_while(|(old, new)| old == new).count();
    let starts = (0..at).filter(|&from| bytes[from..].first_chunk() == Some(key));
    starts.map(|from| (length(from), at - from)).max_by_key(|&(length, _)| length)
}

/// Writes `bytes`, which are at most [`MOST_BYTES`], as the only block of a stream.
pub fn write(bytes: &[u8], writer: &mut StreamBits<'_>) {
    const LAST_FIXED_BLOCK: Code = (0b011, 3);
    let (before, mut at) = ((writer.end, writer.pending), 0);
    writer.put(LAST_FIXED_BLOCK.0, LAST_FIXED_BLOCK.1);
    while at < bytes.len() {
        let (length, (bits, count)) = match longest_match(bytes, at) {
            Some((length, distance)) => (length, match_code(length, distance)),
            None => (1, main_code(bytes[at].into())),
        };
        writer.put(bits, count);
        at += length;
    }
    let (bits, count) = main_code(END_OF_BLOCK);
    writer.put(bits, count);
    // A stored block takes five bytes beside its data.
    if writer.end - before.0 >= bytes.len() + 5 {
        (writer.end, writer.pending) = before;
        write_stored(bytes, true, writer);
    }
}
