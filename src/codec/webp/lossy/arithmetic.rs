//! VP8's boolean entropy coder.

/// The cost of coding `bit`, in 256ths of a bit.
pub(super) fn cost(probability: u8, bit: bool) -> u32 {
    const COSTS: [u16; 257] = {
        let mut costs = [8 << 8; 257];
        let mut chance = 1_usize;
        while chance <= 256 {
            // Each squaring of the mantissa gives one more bit of its logarithm.
            let (mut log, mut mantissa, mut round) = (chance.ilog2(), (chance as u64) << (24 - chance.ilog2()), 0);
            while round < 8 {
                mantissa = (mantissa * mantissa) >> 24;
                let carry = mantissa >> 25;
                log = log << 1 | carry as u32;
                mantissa >>= carry;
                round += 1;
            }
            costs[chance] -= log as u16;
            chance += 1;
        }
        costs
    };
    COSTS[if bit { 256 - usize::from(probability) } else { probability.into() }].into()
}

pub(super) struct BoolWriter {
    bytes: Vec<u8>,
    /// The bottom of the interval, of which `8 + extra_bits` bits are not in `bytes` yet.
    low: u32,
    extra_bits: u32,
    range: u32,
}

impl BoolWriter {
    pub fn new() -> Self {
        Self { bytes: Vec::new(), low: 0, extra_bits: 0, range: 255 }
    }

    pub fn put(&mut self, probability: u8, bit: bool) {
        let split = 1 + (((self.range - 1) * u32::from(probability)) >> 8);
        (self.low, self.range) = if bit { (self.low + split, self.range - split) } else { (self.low, split) };
        let shift = self.range.leading_zeros() - 24;
        self.range <<= shift;
        self.shift(shift);
    }

    fn shift(&mut self, bits: u32) {
        self.low <<= bits;
        self.extra_bits += bits;
        if self.extra_bits >= 8 {
            let top = self.low >> self.extra_bits;
            self.low -= top << self.extra_bits;
            self.extra_bits -= 8;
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

    pub fn put_number(&mut self, value: u32, bits: u32) {
        (0..bits).rev().for_each(|bit| self.put(128, value >> bit & 1 == 1));
    }

    pub fn finish(mut self) -> Vec<u8> {
        // Two bytes hold the rest. Readers fetch a third ahead.
        (0..3).for_each(|_| self.shift(8));
        self.bytes
    }
}

#[derive(Clone, Copy)]
pub(super) struct BoolReader<'a> {
    rest: &'a [u8],
    /// The distance from the bottom of the interval, with `extra_bits` more bits than `range` has.
    value: u64,
    extra_bits: i32,
    /// The size of the interval, less one.
    range: u32,
    /// Whether bits past the end were asked for.
    pub overrun: bool,
}

impl<'a> BoolReader<'a> {
    pub fn new(data: &'a [u8]) -> Self {
        Self { rest: data, value: 0, extra_bits: -8, range: 254, overrun: false }
    }

    #[inline(always)]
    pub fn get(&mut self, probability: u8) -> bool {
        if self.extra_bits < 0 {
            if let Some(&word) = self.rest.first_chunk() {
                self.value = self.value << 56 | u64::from_be_bytes(word) >> 8;
                self.rest = &self.rest[7..];
                self.extra_bits += 56;
            } else {
                self.overrun |= self.rest.is_empty();
                self.value = self.value << 8 | self.rest.split_off_first().map_or(0, |&byte| byte.into());
                self.extra_bits += 8;
            }
        }
        let split = ((self.range * u32::from(probability)) >> 8) + 1;
        let scaled = u64::from(split) << self.extra_bits;
        let bit = self.value >= scaled;
        let (range, passed) = if bit { (self.range + 1 - split, scaled) } else { (split, 0) };
        self.value -= passed;
        let shift = range.max(1).leading_zeros() - 24;
        self.range = (range.max(1) << shift) - 1;
        self.extra_bits -= shift as i32;
        bit
    }

    #[inline(always)]
    pub fn flag(&mut self) -> bool {
        self.get(128)
    }

    pub fn number(&mut self, bits: u32) -> u8 {
        (0..bits).fold(0, |number, _| number << 1 | u8::from(self.flag()))
    }

    /// Reads a flag and, if that is set, a magnitude and a sign.
    pub fn signed(&mut self, bits: u32) -> i32 {
        if !self.flag() {
            return 0;
        }
        let size = i32::from(self.number(bits));
        if self.flag() { -size } else { size }
    }
}
