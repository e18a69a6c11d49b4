//! The code words of ITU-T T.4, clauses 4.1 and 4.2.

/// A code word, or several joined, in the low bits of `bits`.
#[derive(Clone, Copy)]
pub(super) struct CodeWord {
    pub bits: u32,
    pub length: u32,
}

impl CodeWord {
    pub const fn then(self, next: Self) -> Self {
        Self { bits: self.bits << next.length | next.bits, length: self.length + next.length }
    }
}

pub(super) const END_OF_LINE: CodeWord = word("000000000001");
pub(super) const PASS: CodeWord = word("0001");
pub(super) const HORIZONTAL: CodeWord = word("001");
/// The codes of vertical mode, from VL3 to VR3.
pub(super) const VERTICAL: [CodeWord; 7] = parse("0000010 000010 010 1 011 000011 0000011");
pub(super) const UNCOMPRESSED_FROM_1D: CodeWord = word("000000001111");
pub(super) const UNCOMPRESSED_FROM_2D: CodeWord = word("0000001111");

/// Shorter runs have a terminating code. Longer ones start with make-up codes for multiples of this.
pub(super) const MAKE_UP_STEP: u32 = 64;
pub(super) const LONGEST_MAKE_UP: u32 = 2560;
pub(super) const RUN_CODE_COUNT: usize = 104;
pub(super) const LONGEST_CODE: u32 = 13;

/// Runs of 0 to 63, then 64 to 1728.
const WHITE: [CodeWord; 91] = parse(
    "00110101 000111 0111 1000 1011 1100 1110 1111 10011 10100 00111 01000 001000 000011 110100 110101 101010 \
     101011 0100111 0001100 0001000 0010111 0000011 0000100 0101000 0101011 0010011 0100100 0011000 00000010 \
     00000011 00011010 00011011 00010010 00010011 00010100 00010101 00010110 00010111 00101000 00101001 00101010 \
     00101011 00101100 00101101 00000100 00000101 00001010 00001011 01010010 01010011 01010100 01010101 00100100 \
     00100101 01011000 01011001 01011010 01011011 01001010 01001011 00110010 00110011 00110100 11011 10010 010111 \
     0110111 00110110 00110111 01100100 01100101 01101000 01100111 011001100 011001101 011010010 011010011 \
     011010100 011010101 011010110 011010111 011011000 011011001 011011010 011011011 010011000 010011001 010011010 \
     011000 010011011",
);

/// Runs of 0 to 63, then 64 to 1728.
const BLACK: [CodeWord; 91] = parse(
    "0000110111 010 11 10 011 0011 0010 00011 000101 000100 0000100 0000101 0000111 00000100 00000111 000011000 \
     0000010111 0000011000 0000001000 00001100111 00001101000 00001101100 00000110111 00000101000 00000010111 \
     00000011000 000011001010 000011001011 000011001100 000011001101 000001101000 000001101001 000001101010 \
     000001101011 000011010010 000011010011 000011010100 000011010101 000011010110 000011010111 000001101100 \
     000001101101 000011011010 000011011011 000001010100 000001010101 000001010110 000001010111 000001100100 \
     000001100101 000001010010 000001010011 000000100100 000000110111 000000111000 000000100111 000000101000 \
     000001011000 000001011001 000000101011 000000101100 000001011010 000001100110 000001100111 0000001111 \
     000011001000 000011001001 000001011011 000000110011 000000110100 000000110101 0000001101100 0000001101101 \
     0000001001010 0000001001011 0000001001100 0000001001101 0000001110010 0000001110011 0000001110100 \
     0000001110101 0000001110110 0000001110111 0000001010010 0000001010011 0000001010100 0000001010101 \
     0000001011010 0000001011011 0000001100100 0000001100101",
);

/// Runs of 1792 to 2560.
const EITHER_COLOR: [CodeWord; 13] = parse(
    "00000001000 00000001100 00000001101 000000010010 000000010011 000000010100 000000010101 000000010110 \
     000000010111 000000011100 000000011101 000000011110 000000011111",
);

/// For white and for black, the terminating codes and then the make-up codes.
pub(super) static RUN_CODES: [[CodeWord; RUN_CODE_COUNT]; 2] = {
    let mut codes = [[PASS; RUN_CODE_COUNT]; 2];
    let mut index = 0;
    while index < RUN_CODE_COUNT {
        (codes[0][index], codes[1][index]) = match index.checked_sub(WHITE.len()) {
            None => (WHITE[index], BLACK[index]),
            Some(shared) => (EITHER_COLOR[shared], EITHER_COLOR[shared]),
        };
        index += 1;
    }
    codes
};

/// The run that an entry of [`RUN_CODES`] stands for.
pub(super) const fn run_at(index: usize) -> u32 {
    let index = index as u32;
    if index < MAKE_UP_STEP { index } else { (index - MAKE_UP_STEP + 1) * MAKE_UP_STEP }
}

/// The index in [`RUN_CODES`] of the largest make-up code that fits in `run`.
pub(super) const fn make_up_index(run: u32) -> usize {
    (MAKE_UP_STEP - 1 + run / MAKE_UP_STEP) as usize
}

const fn word(text: &str) -> CodeWord {
    parse::<1>(text)[0]
}

const fn parse<const COUNT: usize>(text: &str) -> [CodeWord; COUNT] {
    let mut codes = [CodeWord { bits: 0, length: 0 }; COUNT];
    let (mut at, mut index) = (0, 0);
    while at < text.len() {
        match text.as_bytes()[at] {
            b' ' => index += 1,
            digit => codes[index] = codes[index].then(CodeWord { bits: (digit - b'0') as u32, length: 1 }),
        }
        at += 1;
    }
    assert!(index + 1 == COUNT);
    codes
}
