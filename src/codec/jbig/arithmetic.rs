//! The adaptive arithmetic coder (ITU-T T.82, clause 6.8).

use super::stream::ESCAPE;
use super::tables::ESTIMATES;

const WHOLE: u32 = 0x1_0000;
const HALF: u32 = 0x8000;

/// The state of one context: its more probable colour, the interval size of the other (LSZ), and the two next states.
#[derive(Clone, Copy)]
struct ContextState(u32);

impl ContextState {
    #[inline(always)]
    fn unlikely_share(self) -> u32 {
        self.0 >> 16
    }

    /// Coding the more probable colour never changes which one that is, so it is read from that next state's index.
    #[inline(always)]
    fn likely_color(self) -> u32 {
        self.0 & 1
    }

    #[inline(always)]
    fn after(self, unlikely: bool) -> Self {
        STATES[usize::from((self.0 >> (8 * u32::from(unlikely))) as u8)]
    }
}

/// Indexed by twice the standard's state plus the likely color.
static STATES: [ContextState; 256] = {
    let mut states = [ContextState(0); 256];
    let mut index = 0;
    while index < 2 * ESTIMATES.len() {
        let (share, after_unlikely, after_likely, switch) = ESTIMATES[index / 2];
        let color = index as u8 % 2;
        let successors = [after_likely * 2 + color, after_unlikely * 2 + (color ^ switch)];
        states[index] = ContextState((share as u32) << 16 | u16::from_le_bytes(successors) as u32);
        index += 1;
    }
    states
};

/// The state of every context of a layer.
pub(super) struct Contexts(Box<[ContextState; Self::COUNT]>);

impl Contexts {
    const COUNT: usize = 1 << 12;

    pub fn new() -> Self {
        Self(Box::new([STATES[0]; Self::COUNT]))
    }

    pub fn reset(&mut self) {
        self.0.fill(STATES[0]);
    }

    #[inline(always)]
    fn at(&mut self, context: u32) -> &mut ContextState {
        &mut self.0[context as usize % Self::COUNT]
    }
}

/// The encoder or the decoder, so that one loop over the pixels serves both.
pub(super) trait Coder {
    /// Codes a pixel and gives its color. A decoder ignores `color`.
    fn code(&mut self, contexts: &mut Contexts, context: u32, color: u32) -> u32;

    /// Codes eight pixels of one context at once, if they all have `color` and that changes no state. A decoder
    /// ignores `pixels`.
    fn code_uniform(&mut self, contexts: &mut Contexts, context: u32, color: u32, pixels: u8) -> bool;
}

/// The interval that is left after eight pixels of `color`, if they need no renormalization.
#[inline(always)]
fn after_uniform(interval: u32, state: ContextState, color: u32) -> Option<u32> {
    let left = interval.saturating_sub(8 * state.unlikely_share());
    (state.likely_color() == color && left >= HALF).then_some(left)
}

/// The decoder's position in one stripe.
#[derive(Clone, Copy, Default)]
pub(super) struct Registers {
    interval: u32,
    /// The offset into the interval from bit 32 up, and `spare` further bits of data below it.
    offset: u64,
    spare: i32,
    /// This keeps counting past the end of the data, where the input is taken to be zeros.
    next_byte: usize,
}

impl Registers {
    pub fn start() -> Self {
        Self { interval: WHOLE, offset: 0, spare: -16, next_byte: 0 }
    }
}

pub(super) struct ArithmeticDecoder<'a> {
    data: &'a [u8],
    pub registers: Registers,
}

impl<'a> ArithmeticDecoder<'a> {
    /// `data` is a stripe's bytes with their stuffing, without the marker.
    pub fn resume(data: &'a [u8], registers: Registers) -> Self {
        let mut decoder = Self { data, registers };
        decoder.fill();
        decoder
    }

    /// Whether the pixels so far depend on bytes after the end of the data.
    pub fn ran_out(&self) -> bool {
        self.registers.next_byte * 8 > self.data.len() * 8 + self.registers.spare as usize
    }

    #[inline(always)]
    fn fill(&mut self) {
        let registers = &mut self.registers;
        while registers.spare < 0 {
            let byte = self.data.get(registers.next_byte).copied().unwrap_or(0);
            registers.next_byte += 1 + usize::from(byte == ESCAPE);
            registers.offset |= u64::from(byte) << (24 - registers.spare);
            registers.spare += 8;
        }
    }
}

impl Coder for ArithmeticDecoder<'_> {
    #[inline(always)]
    fn code(&mut self, contexts: &mut Contexts, context: u32, _: u32) -> u32 {
        let (registers, slot) = (&mut self.registers, contexts.at(context));
        let state = *slot;
        let share = state.unlikely_share();
        registers.interval -= share;
        let in_upper_part = registers.offset >= u64::from(registers.interval) << 32;
        if !in_upper_part && registers.interval >= HALF {
            return state.likely_color();
        }
        // The more probable colour always gets the larger subinterval (conditional exchange).
        let unlikely = in_upper_part != (registers.interval < share);
        if in_upper_part {
            registers.offset -= u64::from(registers.interval) << 32;
            registers.interval = share;
        }
        *slot = state.after(unlikely);
        let shift = registers.interval.leading_zeros() - 16;
        registers.interval <<= shift;
        registers.offset <<= shift;
        registers.spare -= shift as i32;
        self.fill();
        state.likely_color() ^ u32::from(unlikely)
    }

    #[inline(always)]
    fn code_uniform(&mut self, contexts: &mut Contexts, context: u32, color: u32, _: u8) -> bool {
        after_uniform(self.registers.interval, *contexts.at(context), color)
            .filter(|&left| self.registers.offset < u64::from(left) << 32)
            .map(|left| self.registers.interval = left)
            .is_some()
    }
}

/// Codes one stripe into bytes that are not stuffed yet.
pub(super) struct ArithmeticEncoder<'a> {
    bytes: &'a mut Vec<u8>,
    interval: u32,
    /// The bottom of the interval: 16 bits, `settled` more above them, and above those a carry into `bytes`.
    base: u64,
    settled: u32,
}

impl<'a> ArithmeticEncoder<'a> {
    /// A pixel adds no more bytes than this.
    pub const MAX_BYTES_PER_PIXEL: usize = 2;

    pub fn new(bytes: &'a mut Vec<u8>) -> Self {
        bytes.clear();
        Self { bytes, interval: WHOLE, base: 0, settled: 0 }
    }

    pub fn bytes(&mut self) -> &mut Vec<u8> {
        self.bytes
    }

    /// Ends with the value in the interval that needs the fewest bytes.
    pub fn finish(mut self) {
        let rounded = (self.base + u64::from(self.interval) - 1) & !u64::from(WHOLE - 1);
        self.base = if rounded < self.base { rounded + u64::from(HALF) } else { rounded };
        self.shift(16);
        while self.bytes.pop_if(|byte| *byte == 0).is_some() {}
    }

    #[inline(always)]
    fn shift(&mut self, count: u32) {
        self.base <<= count;
        self.settled += count;
        while self.settled >= 8 {
            self.settled -= 8;
            let top = self.base >> (16 + self.settled);
            self.base -= top << (16 + self.settled);
            if top > 0xff {
                for byte in self.bytes.iter_mut().rev() {
                    *byte = byte.wrapping_add(1);
                    if *byte != 0 {
                        break;
                    }
                }
            }
            self.bytes.push(top as u8);
        }
    }
}

impl Coder for ArithmeticEncoder<'_> {
    #[inline(always)]
    fn code(&mut self, contexts: &mut Contexts, context: u32, color: u32) -> u32 {
        let slot = contexts.at(context);
        let (share, unlikely) = (slot.unlikely_share(), color != slot.likely_color());
        self.interval -= share;
        if unlikely || self.interval < HALF {
            if unlikely != (self.interval < share) {
                self.base += u64::from(self.interval);
                self.interval = share;
            }
            *slot = slot.after(unlikely);
            let shift = self.interval.leading_zeros() - 16;
            self.interval <<= shift;
            self.shift(shift);
        }
        color
    }

    #[inline(always)]
    fn code_uniform(&mut self, contexts: &mut Contexts, context: u32, color: u32, pixels: u8) -> bool {
        after_uniform(self.interval, *contexts.at(context), color)
            .filter(|_| pixels == color.wrapping_neg() as u8)
            .map(|left| self.interval = left)
            .is_some()
    }
}
