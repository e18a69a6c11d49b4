//! A table that decodes several 2-D mode codes at once.
//!
//! Most codes are vertical, and a series of them just shifts consecutive changes of the row above.

use super::lookup::CodingMode;

/// A series of vertical codes, and the pass or horizontal code that follows it.
#[derive(Clone, Copy)]
#[repr(align(16))]
pub(super) struct ModeSeries {
    /// The offset of each vertical code as a signed nibble, with the first one highest.
    pub offsets: u32,
    /// For each change above, in the same form, the shortest run that may follow it. With a shorter run, the codes
    /// would not refer to consecutive changes, or would give theirs out of order.
    pub min_runs: u32,
    /// The length of all the codes in bits. It is 0 if the bits start with an extension, an EOL or damage.
    pub length: u8,
    /// How many codes are vertical.
    pub count: u8,
    /// How many changes of the row above are consumed.
    pub advance: u8,
    pub first_offset: i8,
    /// The position reached, relative to the last change above that was consumed.
    pub last_offset: i8,
    /// Whether the runs of horizontal mode come next.
    pub ends_horizontal: bool,
}

impl ModeSeries {
    pub const MAX_CODES: usize = 8;
    const BITS: u32 = 11;

    #[inline(always)]
    pub fn find(bits: u64) -> &'static Self {
        &MODE_SERIES[(bits >> (64 - Self::BITS)) as usize]
    }

    const fn decode(bits: u64) -> Self {
        let (mut offsets, mut min_runs) = ([0; Self::MAX_CODES], [0; Self::MAX_CODES]);
        let (mut length, mut count, mut last_offset) = (0, 0, 0);
        let last_mode = loop {
            let (mode, more) = CodingMode::find(bits << length);
            match mode {
                _ if length + more > Self::BITS => break CodingMode::Other,
                CodingMode::Vertical(_) if count == Self::MAX_CODES => break CodingMode::Other,
                CodingMode::Vertical(offset) => {
                    (offsets[count], min_runs[count]) = (offset, larger(offset + 1, 0));
                    if count > 0 {
                        min_runs[count - 1] = larger(min_runs[count - 1], larger(last_offset, 0) - offset);
                    }
                    (length, count, last_offset) = (length + more, count + 1, offset);
                }
                _ => {
                    length += more;
                    break mode;
                }
            }
        };
        let passes = matches!(last_mode, CodingMode::Pass);
        Self {
            offsets: nibbles(offsets),
            min_runs: nibbles(min_runs),
            length: length as u8,
            count: count as u8,
            advance: count as u8 + 2 * passes as u8,
            first_offset: offsets[0],
            last_offset: if passes { 0 } else { last_offset },
            ends_horizontal: matches!(last_mode, CodingMode::Horizontal),
        }
    }
}

const fn larger(one: i8, other: i8) -> i8 {
    if one > other { one } else { other }
}

const fn nibbles(values: [i8; ModeSeries::MAX_CODES]) -> u32 {
    let (mut packed, mut index) = (0, 0);
    while index < values.len() {
        packed = packed << 4 | values[index] as u32 & 15;
        index += 1;
    }
    packed
}

static MODE_SERIES: [ModeSeries; 1 << ModeSeries::BITS] = {
    let mut table = [ModeSeries::decode(0); 1 << ModeSeries::BITS];
    let mut index = 0;
    while index < table.len() {
        table[index] = ModeSeries::decode((index as u64) << (64 - ModeSeries::BITS));
        index += 1;
    }
    table
};
