//! Planes of Y, Cb and Cr in whole macroblocks, with the margin that prediction reads.

use std::array::from_fn;

/// Sixteen pixels, row by row.
pub(super) type Subblock = [u8; 16];

pub(super) struct Plane {
    pixels: Vec<u8>,
    pub width: usize,
    pub height: usize,
}

impl Plane {
    /// The row above the picture is 127, and the column left of it 129.
    fn new(width: usize, height: usize) -> Self {
        let mut pixels = vec![129; (width + 1) * (height + 1)];
        pixels[..=width].fill(127);
        Self { pixels, width, height }
    }

    fn place(&self, x: usize, y: usize) -> usize {
        (y + 1) * (self.width + 1) + x + 1
    }

    pub fn for_picture(width: usize, height: usize) -> [Self; 3] {
        [16, 8, 8].map(|side| Self::new(width.div_ceil(16) * side, height.div_ceil(16) * side))
    }

    pub fn row(&self, y: usize) -> &[u8] {
        &self.pixels[self.place(0, y)..][..self.width]
    }

    pub fn row_mut(&mut self, y: usize) -> &mut [u8] {
        let start = self.place(0, y);
        &mut self.pixels[start..start + self.width]
    }

    /// `LEN` pixels from (`x`, `y`) rightwards.
    #[inline(always)]
    pub fn run<const LEN: usize>(&self, x: usize, y: usize) -> &[u8; LEN] {
        let start = self.place(x, y);
        &self.pixels[start..start + LEN].as_chunks().0[0]
    }

    #[inline(always)]
    pub fn run_mut<const LEN: usize>(&mut self, x: usize, y: usize) -> &mut [u8; LEN] {
        let start = self.place(x, y);
        &mut self.pixels[start..start + LEN].as_chunks_mut().0[0]
    }

    pub fn above<const LEN: usize>(&self, x: usize, y: usize) -> [u8; LEN] {
        let start = self.place(x, y) - self.width - 1;
        self.pixels[start..start + LEN].as_chunks().0[0]
    }

    pub fn left(&self, x: usize, y: usize) -> u8 {
        self.pixels[self.place(x, y) - 1]
    }

    pub fn corner(&self, x: usize, y: usize) -> u8 {
        self.pixels[self.place(x, y) - self.width - 2]
    }

    pub fn block(&self, x: usize, y: usize) -> Subblock {
        let mut block = [0; 16];
        for (row, pixels) in block.chunks_exact_mut(4).enumerate() {
            pixels.copy_from_slice(self.run::<4>(x, y + row));
        }
        block
    }

    pub fn set_block(&mut self, x: usize, y: usize, block: &Subblock) {
        for (row, pixels) in block.chunks_exact(4).enumerate() {
            self.run_mut::<4>(x, y + row).copy_from_slice(pixels);
        }
    }
}

/// The corner of each block of the square at (`x`, `y`).
#[inline(always)]
pub(super) fn corners<const BLOCKS: usize>(x: usize, y: usize) -> [(usize, usize); BLOCKS] {
    let across = const { BLOCKS.isqrt() };
    from_fn(|block| (x + block % across * 4, y + block / across * 4))
}
