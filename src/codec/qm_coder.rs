//! The QM coder, the adaptive binary arithmetic coder of both JPEG (ITU-T T.81, Annex D) and JBIG (ITU-T T.82, 6.8).
//!
//! Each decision is the more probable symbol (MPS) or the less probable one (LPS) of its context.

/// The size of the interval at the start. It is doubled whenever it falls below `HALF`.
pub(super) const WHOLE: u32 = 0x1_0000;
pub(super) const HALF: u32 = 0x8000;

/// The probability estimate of one context. From the top: the size of the LPS's interval in 16 bits, and the indexes
/// in `ESTIMATES` of the estimates that follow an LPS and an MPS.
#[derive(Clone, Copy)]
pub(super) struct Estimate(u32);

impl Estimate {
    /// Both symbols are about equally probable, and 0 counts as the MPS.
    pub const INITIAL: Self = Self::at(0);

    /// `index` is twice the standards' state number, plus the MPS.
    const fn at(index: usize) -> Self {
        let (lps_interval, after_lps, after_mps, switches) = STATE_TABLE[index / 2];
        let mps = index as u8 % 2;
        let successors = [after_mps * 2 + mps, after_lps * 2 + (mps ^ switches)];
        Self((lps_interval as u32) << 16 | u16::from_le_bytes(successors) as u32)
    }

    #[inline(always)]
    pub fn lps_interval(self) -> u32 {
        self.0 >> 16
    }

    /// An MPS never changes which symbol is the MPS, so that can be read from the successor's index.
    #[inline(always)]
    pub fn mps(self) -> u32 {
        self.0 & 1
    }

    /// The estimate after a decision that made the coder renormalize.
    #[inline(always)]
    pub fn after(self, is_lps: bool) -> Self {
        ESTIMATES[usize::from((self.0 >> (8 * u32::from(is_lps))) as u8)]
    }
}

static ESTIMATES: [Estimate; 256] = {
    let mut estimates = [Estimate::INITIAL; 256];
    let mut index = 0;
    while index < 2 * STATE_TABLE.len() {
        estimates[index] = Estimate::at(index);
        index += 1;
    }
    estimates
};

/// A decoder's state, which can be kept to resume it later.
#[derive(Clone, Copy, Default)]
pub(super) struct Registers {
    pub interval: u32,
    /// The offset into the interval from bit 32 up, and `spare` further bits of data below it.
    pub offset: u64,
    spare: i32,
    /// This counts on past the end of the data, where zeros are read.
    next_byte: usize,
}

impl Registers {
    pub fn start() -> Self {
        Self { interval: WHOLE, offset: 0, spare: -16, next_byte: 0 }
    }
}

/// If `IS_STUFFED`, a byte that is not data follows each 0xFF.
pub(super) struct QmDecoder<'a, const IS_STUFFED: bool> {
    data: &'a [u8],
    pub registers: Registers,
}

impl<'a, const IS_STUFFED: bool> QmDecoder<'a, IS_STUFFED> {
    pub fn resume(data: &'a [u8], registers: Registers) -> Self {
        let mut decoder = Self { data, registers };
        decoder.fill();
        decoder
    }

    /// Whether the decisions so far depend on bytes after the end of the data.
    #[cfg(feature = "jbig")]
    pub fn ran_out(&self) -> bool {
        self.registers.next_byte * 8 > self.data.len() * 8 + self.registers.spare as usize
    }

    #[inline(always)]
    fn fill(&mut self) {
        let registers = &mut self.registers;
        while registers.spare < 0 {
            let byte = self.data.get(registers.next_byte).copied().unwrap_or(0);
            registers.next_byte += 1 + usize::from(IS_STUFFED && byte == 0xff);
            registers.offset |= u64::from(byte) << (24 - registers.spare);
            registers.spare += 8;
        }
    }

    /// Decodes one decision, 0 or 1, and updates the estimate of its context.
    #[inline(always)]
    pub fn decode(&mut self, context: &mut Estimate) -> u32 {
        let (registers, estimate) = (&mut self.registers, *context);
        let lps_interval = estimate.lps_interval();
        registers.interval -= lps_interval;
        let in_upper_part = registers.offset >= u64::from(registers.interval) << 32;
        if !in_upper_part && registers.interval >= HALF {
            return estimate.mps();
        }
        // The MPS gets the larger part, whichever that is (the conditional exchange).
        let is_lps = in_upper_part != (registers.interval < lps_interval);
        if in_upper_part {
            registers.offset -= u64::from(registers.interval) << 32;
            registers.interval = lps_interval;
        }
        *context = estimate.after(is_lps);
        let shift = registers.interval.leading_zeros() - 16;
        registers.interval <<= shift;
        registers.offset <<= shift;
        registers.spare -= shift as i32;
        self.fill();
        estimate.mps() ^ u32::from(is_lps)
    }
}

/// The state machine of probability estimation, the same in both standards. For each state: the size of the LPS's
/// interval, the next state after an LPS and after an MPS, and whether an LPS switches the MPS.
#[rustfmt::skip]
const STATE_TABLE: [(u16, u8, u8, u8); 113] = [
    (0x5a1d, 1, 1, 1), (0x2586, 14, 2, 0), (0x1114, 16, 3, 0), (0x080b, 18, 4, 0), (0x03d8, 20, 5, 0),
    (0x01da, 23, 6, 0), (0x00e5, 25, 7, 0), (0x006f, 28, 8, 0), (0x0036, 30, 9, 0), (0x001a, 33, 10, 0),
    (0x000d, 35, 11, 0), (0x0006, 9, 12, 0), (0x0003, 10, 13, 0), (0x0001, 12, 13, 0), (0x5a7f, 15, 15, 1),
    (0x3f25, 36, 16, 0), (0x2cf2, 38, 17, 0), (0x207c, 39, 18, 0), (0x17b9, 40, 19, 0), (0x1182, 42, 20, 0),
    (0x0cef, 43, 21, 0), (0x09a1, 45, 22, 0), (0x072f, 46, 23, 0), (0x055c, 48, 24, 0), (0x0406, 49, 25, 0),
    (0x0303, 51, 26, 0), (0x0240, 52, 27, 0), (0x01b1, 54, 28, 0), (0x0144, 56, 29, 0), (0x00f5, 57, 30, 0),
    (0x00b7, 59, 31, 0), (0x008a, 60, 32, 0), (0x0068, 62, 33, 0), (0x004e, 63, 34, 0), (0x003b, 32, 35, 0),
    (0x002c, 33, 9, 0), (0x5ae1, 37, 37, 1), (0x484c, 64, 38, 0), (0x3a0d, 65, 39, 0), (0x2ef1, 67, 40, 0),
    (0x261f, 68, 41, 0), (0x1f33, 69, 42, 0), (0x19a8, 70, 43, 0), (0x1518, 72, 44, 0), (0x1177, 73, 45, 0),
    (0x0e74, 74, 46, 0), (0x0bfb, 75, 47, 0), (0x09f8, 77, 48, 0), (0x0861, 78, 49, 0), (0x0706, 79, 50, 0),
    (0x05cd, 48, 51, 0), (0x04de, 50, 52, 0), (0x040f, 50, 53, 0), (0x0363, 51, 54, 0), (0x02d4, 52, 55, 0),
    (0x025c, 53, 56, 0), (0x01f8, 54, 57, 0), (0x01a4, 55, 58, 0), (0x0160, 56, 59, 0), (0x0125, 57, 60, 0),
    (0x00f6, 58, 61, 0), (0x00cb, 59, 62, 0), (0x00ab, 61, 63, 0), (0x008f, 61, 32, 0), (0x5b12, 65, 65, 1),
    (0x4d04, 80, 66, 0), (0x412c, 81, 67, 0), (0x37d8, 82, 68, 0), (0x2fe8, 83, 69, 0), (0x293c, 84, 70, 0),
    (0x2379, 86, 71, 0), (0x1edf, 87, 72, 0), (0x1aa9, 87, 73, 0), (0x174e, 72, 74, 0), (0x1424, 72, 75, 0),
    (0x119c, 74, 76, 0), (0x0f6b, 74, 77, 0), (0x0d51, 75, 78, 0), (0x0bb6, 77, 79, 0), (0x0a40, 77, 48, 0),
    (0x5832, 80, 81, 1), (0x4d1c, 88, 82, 0), (0x438e, 89, 83, 0), (0x3bdd, 90, 84, 0), (0x34ee, 91, 85, 0),
    (0x2eae, 92, 86, 0), (0x299a, 93, 87, 0), (0x2516, 86, 71, 0), (0x5570, 88, 89, 1), (0x4ca9, 95, 90, 0),
    (0x44d9, 96, 91, 0), (0x3e22, 97, 92, 0), (0x3824, 99, 93, 0), (0x32b4, 99, 94, 0), (0x2e17, 93, 86, 0),
    (0x56a8, 95, 96, 1), (0x4f46, 101, 97, 0), (0x47e5, 102, 98, 0), (0x41cf, 103, 99, 0), (0x3c3d, 104, 100, 0),
    (0x375e, 99, 93, 0), (0x5231, 105, 102, 0), (0x4c0f, 106, 103, 0), (0x4639, 107, 104, 0), (0x415e, 103, 99, 0),
    (0x5627, 105, 106, 1), (0x50e7, 108, 107, 0), (0x4b85, 109, 103, 0), (0x5597, 110, 109, 0), (0x504f, 111, 107, 0),
    (0x5a10, 110, 111, 1), (0x5522, 112, 109, 0), (0x59eb, 112, 111, 1),
];
