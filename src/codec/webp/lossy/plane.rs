//! Planes of Y, Cb and Cr in whole macroblocks, with the margin that prediction reads.

use std::array::from_fn;

/// Sixteen pixels, row by row.
pub(super) type Block = [u8; 16];

pub(super) struct Plane {
    pixels: Vec<u8>,
    pub width: usize,
    pub height: usize,
}

impl Plane {
    /// The row above the picture is 127, and the column left of it 129.
    pub fn new(width: usize, height: usize) -> Self {
        let mut pixels = vec![129; (width + 1) * (height + 1)];
        pixels[..=width].fill(127);
        Self { pixels, width, height }
    }

    fn place(&self, x: usize, y: usize) -> usize {
        (y + 1) * (self.width + 1) + x + 1
    }

    fn row_mut(&mut self, y: usize) -> &mut [u8] {
        let start = self.place(0, y);
        &mut self.pixels[start..start + self.width]
    }

    pub fn above(&self, x: usize, y: usize) -> u8 {
        self.pixels[self.place(x, y) - self.width - 1]
    }

    pub fn left(&self, x: usize, y: usize) -> u8 {
        self.pixels[self.place(x, y) - 1]
    }

    pub fn corner(&self, x: usize, y: usize) -> u8 {
        self.pixels[self.place(x, y) - self.width - 2]
    }

    pub fn block(&self, x: usize, y: usize) -> Block {
        let mut block = [0; 16];
        for (row, pixels) in block.chunks_exact_mut(4).enumerate() {
            pixels.copy_from_slice(&self.pixels[self.place(x, y + row)..][..4]);
        }
        block
    }

    pub fn set_block(&mut self, x: usize, y: usize, block: &Block) {
        for (row, pixels) in block.chunks_exact(4).enumerate() {
            self.row_mut(y + row)[x..x + 4].copy_from_slice(pixels);
        }
    }
}

/// Converts as ITU-R BT.601 does, with chroma halved each way. The last row and column fill out the macroblocks.
pub(super) fn from_rgb(rows: &[u8], samples: usize, width: usize, height: usize) -> [Plane; 3] {
    // In 65536ths.
    const WEIGHTS: [[i32; 3]; 3] = [[16829, 33039, 6416], [-9714, -19070, 28784], [28784, -24103, -4681]];
    let weigh = |plane: usize, rgb: [i32; 3]| (0..3).map(|channel| WEIGHTS[plane][channel] * rgb[channel]).sum::<i32>();
    let rgb = |x: usize, y: usize| {
        let pixel = &rows[(y.min(height - 1) * width + x.min(width - 1)) * samples..][..3];
        from_fn(|channel| i32::from(pixel[channel]))
    };
    let mut planes = [16, 8, 8].map(|side| Plane::new(width.div_ceil(16) * side, height.div_ceil(16) * side));
    let [luma, blue, red] = &mut planes;
    for y in 0..luma.height {
        for (x, value) in luma.row_mut(y).iter_mut().enumerate() {
            *value = 16 + ((weigh(0, rgb(x, y)) + (1 << 15)) >> 16) as u8;
        }
    }
    for y in 0..blue.height {
        for (x, (blue, red)) in blue.row_mut(y).iter_mut().zip(red.row_mut(y)).enumerate() {
            let four: [[i32; 3]; 4] = from_fn(|index| rgb(2 * x + index % 2, 2 * y + index / 2));
            let sum = from_fn(|channel| four.iter().map(|pixel| pixel[channel]).sum());
            [*blue, *red] = [1, 2].map(|plane| (128 + ((weigh(plane, sum) + (1 << 17)) >> 18)) as u8);
        }
    }
    planes
}
