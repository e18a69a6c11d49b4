//! A table that takes several 2-D codes at once. Most are vertical, and just shift consecutive changes of the row above.

use super::lookup::Mode;

/// The vertical codes at the front of the next bits, and the pass or horizontal code after them.
#[derive(Clone, Copy)]
#[repr(align(16))]
pub(super) struct Stretch {
    /// A signed nibble for each vertical code, the first at the top.
    pub offsets: u32,
    /// Likewise, how long the run after each change above must be if the codes are to refer to consecutive changes
    /// and give their own in order.
    pub least_runs: u32,
    /// In bits. 0 if they start with no mode that is known here.
    pub length: u8,
    /// How many codes are vertical.
    pub count: u8,
    /// How many changes above are used up.
    pub advance: u8,
    pub first_offset: i8,
    /// Where the stretch ends, from the last change above that it uses.
    pub last_offset: i8,
    /// Whether the runs of horizontal mode come next.
    pub ends_horizontal: bool,
}

impl Stretch {
    pub const MOST: usize = 8;
    const BITS: u32 = 11;

    #[inline(always)]
    pub fn find(bits: u64) -> &'static Self {
        &STRETCHES[(bits >> (64 - Self::BITS)) as usize]
    }

    const fn decode(bits: u64) -> Self {
        let (mut offsets, mut least_runs) = ([0; Self::MOST], [0; Self::MOST]);
        let (mut length, mut count, mut last_offset) = (0, 0, 0);
        let last_mode = loop {
            let (mode, more) = Mode::find(bits << length);
            match mode {
                _ if length + more > Self::BITS => break Mode::Other,
                Mode::Vertical(_) if count == Self::MOST => break Mode::Other,
                Mode::Vertical(offset) => {
                    (offsets[count], least_runs[count]) = (offset, larger(offset + 1, 0));
                    if count > 0 {
                        least_runs[count - 1] = larger(least_runs[count - 1], larger(last_offset, 0) - offset);
                    }
                    (length, count, last_offset) = (length + more, count + 1, offset);
                }
                _ => {
                    length += more;
                    break mode;
                }
            }
        };
        let passes = matches!(last_mode, Mode::Pass);
        Self {
            offsets: nibbles(offsets),
            least_runs: nibbles(least_runs),
            length: length as u8,
            count: count as u8,
            advance: count as u8 + 2 * passes as u8,
            first_offset: offsets[0],
            last_offset: if passes { 0 } else { last_offset },
            ends_horizontal: matches!(last_mode, Mode::Horizontal),
        }
    }
}

const fn larger(one: i8, other: i8) -> i8 {
    if one > other { one } else { other }
}

const fn nibbles(values: [i8; Stretch::MOST]) -> u32 {
    let (mut packed, mut index) = (0, 0);
    while index < values.len() {
        packed = packed << 4 | values[index] as u32 & 15;
        index += 1;
    }
    packed
}

static STRETCHES: [Stretch; 1 << Stretch::BITS] = {
    let mut table = [Stretch::decode(0); 1 << Stretch::BITS];
    let mut index = 0;
    while index < table.len() {
        table[index] = Stretch::decode((index as u64) << (64 - Stretch::BITS));
        index += 1;
    }
    table
};
