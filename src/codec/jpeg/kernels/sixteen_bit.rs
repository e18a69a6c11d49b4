//! The kernels for 12-bit samples, and for those of the lossless process.

use super::{Block, Kernels, QuantizationTable, Quantized, plain};
use crate::sample::{pack, unpack};

#[derive(Default)]
pub(in crate::codec::jpeg) struct Kernels16 {
    /// The bits of a sample in the stream.
    pub precision: u32,
    /// The bits of a sample in the caller's rows.
    pub row_bits: u16,
}

impl Kernels for Kernels16 {
    type JpegSample = u16;
    type Divisors = QuantizationTable;

    fn precision(&self) -> u32 {
        self.precision
    }

    fn inverse(&self, blocks: &mut [Block], steps: &QuantizationTable, out: &mut [u16], stride: usize) {
        plain::inverse(blocks, steps, out, stride, self.precision);
    }

    fn divisors(&self, steps: &QuantizationTable) -> QuantizationTable {
        *steps
    }

    fn forward(&self, samples: &[u16], stride: usize, steps: &QuantizationTable, blocks: &mut [Quantized]) {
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
