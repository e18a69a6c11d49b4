//! The kernels for 12-bit samples, and for those of the lossless process.

use super::{Block, Kernels, Quantized, Steps, plain};
use crate::sample::{pack, unpack};

#[derive(Default)]
pub(in crate::codec::jpeg) struct Wide {
    /// The bits of a sample in the stream.
    pub precision: u32,
    /// The bits of a sample in the caller's rows.
    pub row_bits: u16,
}

impl Kernels for Wide {
    type Sample = u16;
    type Divisors = Steps;

    fn precision(&self) -> u32 {
        self.precision
    }

    fn inverse(&self, blocks: &mut [Block], steps: &Steps, out: &mut [u16], stride: usize) {
        plain::inverse(blocks, steps, out, stride, self.precision);
    }

    fn divisors(&self, steps: &Steps) -> Steps {
        *steps
    }

    fn forward(&self, samples: &[u16], stride: usize, steps: &Steps, blocks: &mut [Quantized]) {
        plain::forward(samples, stride, steps, blocks, self.precision);
    }

    fn put_row(&self, row: &mut [u8], staging: &mut [u16], fill: impl FnOnce(&mut [u16])) {
        fill(staging);
        pack(staging, self.row_bits, row);
        row[(staging.len() * usize::from(self.row_bits)).div_ceil(8)..].fill(0);
    }

    fn get_row<'a>(&self, row: &'a [u8], staging: &'a mut [u16]) -> &'a [u16] {
        unpack(row, self.row_bits, staging);
        staging
    }
}
