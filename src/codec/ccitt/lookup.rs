//! Tables that tell which code words the next bits hold.

use super::codes::{
    CodeWord, HORIZONTAL, LONGEST_CODE, MAKE_UP_STEP, PASS, RUN_CODE_COUNT, RUN_CODES, VERTICAL, run_at,
};

/// The indices of a `width`-bit table that start with `code`.
const fn span(code: CodeWord, width: u32) -> (usize, usize) {
    let spare = width - code.length;
    ((code.bits as usize) << spare, (code.bits as usize + 1) << spare)
}

/// A table entry for one run code. Its length is 0 if the bits start with no valid code.
#[derive(Clone, Copy)]
pub(super) struct RunEntry(u16);

impl RunEntry {
    #[inline(always)]
    pub fn find(color: usize, bits: u64) -> Self {
        RUNS[color & 1][(bits >> (64 - LONGEST_CODE)) as usize]
    }

    pub const fn length(self) -> u32 {
        self.0 as u32 & 15
    }

    pub const fn pixels(self) -> u32 {
        self.0 as u32 >> 4
    }

    pub const fn terminates(self) -> bool {
        self.pixels() < MAKE_UP_STEP
    }
}

static RUNS: [[RunEntry; 1 << LONGEST_CODE]; 2] = {
    let mut table = [[RunEntry(0); 1 << LONGEST_CODE]; 2];
    let mut each = 0;
    while each < 2 * RUN_CODE_COUNT {
        let (color, index) = (each % 2, each / 2);
        let code = RUN_CODES[color][index];
        let (mut at, end) = span(code, LONGEST_CODE);
        while at < end {
            table[color][at] = RunEntry((run_at(index) << 4 | code.length) as u16);
            at += 1;
        }
        each += 1;
    }
    table
};

/// A table entry for up to two run codes, terminating or make-up. Its length is 0 if not even one code fits.
#[derive(Clone, Copy)]
pub(super) struct RunPair(u32);

impl RunPair {
    pub const BITS: u32 = 12;

    #[inline(always)]
    pub fn find(color: usize, bits: u64) -> Self {
        RUN_PAIRS[color & 1][(bits >> (64 - Self::BITS)) as usize]
    }

    const fn new(length: u32, changes: u32, first_change: u32, pixels: u32) -> Self {
        Self(length | changes << 6 | first_change << 8 | pixels << 20)
    }

    pub const fn length(self) -> u32 {
        self.0 & 63
    }

    /// How many runs end.
    pub const fn changes(self) -> usize {
        (self.0 >> 6 & 3) as usize
    }

    /// The pixels up to the end of the first run, if that ends.
    pub const fn first_change(self) -> u32 {
        self.0 >> 8 & 0xfff
    }

    pub const fn pixels(self) -> u32 {
        self.0 >> 20
    }
}

static RUN_PAIRS: [[RunPair; 1 << RunPair::BITS]; 2] = {
    let mut table = [[RunPair(0); 1 << RunPair::BITS]; 2];
    let mut each = 0;
    while each < 2 << RunPair::BITS {
        let (color, index) = (each % 2, each / 2);
        let bits = index << (LONGEST_CODE - RunPair::BITS);
        let first = RUNS[color][bits];
        let second = RUNS[color ^ first.terminates() as usize][(bits << first.length()) % (1 << LONGEST_CODE)];
        let (length, pixels) = (first.length() + second.length(), first.pixels() + second.pixels());
        if first.length() != 0 && second.length() != 0 && length <= RunPair::BITS {
            let changes = first.terminates() as u32 + second.terminates() as u32;
            let first_change = if first.terminates() { first.pixels() } else { pixels };
            table[color][index] = RunPair::new(length, changes, first_change, pixels);
        } else if first.length() != 0 && first.length() <= RunPair::BITS {
            table[color][index] =
                RunPair::new(first.length(), first.terminates() as u32, first.pixels(), first.pixels());
        }
        each += 1;
    }
    table
};

/// How 2-D coding places the next change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CodingMode {
    /// This many pixels right of the change above.
    Vertical(i8),
    Horizontal,
    Pass,
    /// An extension, an EOL or damage.
    Other,
}

impl CodingMode {
    const BITS: u32 = 7;

    /// The mode and the length of its code.
    #[inline(always)]
    pub const fn find(bits: u64) -> (Self, u32) {
        let (mode, length) = MODES[(bits >> (64 - Self::BITS)) as usize];
        (mode, length as u32)
    }
}

static MODES: [(CodingMode, u8); 1 << CodingMode::BITS] = {
    let mut table = [(CodingMode::Other, 0); 1 << CodingMode::BITS];
    let mut index = 0;
    while index < VERTICAL.len() + 2 {
        let (mode, code) = match index {
            7 => (CodingMode::Horizontal, HORIZONTAL),
            8 => (CodingMode::Pass, PASS),
            _ => (CodingMode::Vertical(index as i8 - 3), VERTICAL[index]),
        };
        let (mut at, end) = span(code, CodingMode::BITS);
        while at < end {
            table[at] = (mode, code.length as u8);
            at += 1;
        }
        index += 1;
    }
    table
};
