//! The adaptive arithmetic coder (ITU-T T.82, clause 6.8).

pub(super) use crate::codec::qm_coder::Registers;
use crate::codec::qm_coder::{Estimate, HALF, QmDecoder, WHOLE};

/// The state of every context of a layer.
pub(super) struct Contexts(Box<[Estimate; Self::COUNT]>);

impl Contexts {
    const COUNT: usize = 1 << 12;

    pub fn new() -> Self {
        Self(Box::new([Estimate::INITIAL; Self::COUNT]))
    }

    pub fn reset(&mut self) {
        self.0.fill(Estimate::INITIAL);
    }

    #[inline(always)]
    fn at(&mut self, context: u32) -> &mut Estimate {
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
fn after_uniform(interval: u32, state: Estimate, color: u32) -> Option<u32> {
    let left = interval.saturating_sub(8 * state.lps_interval());
    (state.mps() == color && left >= HALF).then_some(left)
}

/// Reads a stripe's bytes with their stuffing, without the marker.
pub(super) type ArithmeticDecoder<'a> = QmDecoder<'a, true>;

impl Coder for ArithmeticDecoder<'_> {
    #[inline(always)]
    fn code(&mut self, contexts: &mut Contexts, context: u32, _: u32) -> u32 {
        self.decode(contexts.at(context))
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
        let (share, unlikely) = (slot.lps_interval(), color != slot.mps());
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
