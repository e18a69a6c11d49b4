//! 8-bit YCbCr to RGB in fixed point (TIFF 6.0 section 21), rounded as libtiff rounds it.

use crate::color::kernels::{self, Rgba};

const FRACTION_BITS: u32 = 16;
const HALF: i32 = 1 << (FRACTION_BITS - 1);
/// Expanded codes stop here, so that no product overflows and every sum fits 16 bits.
const LARGEST_VALUE: f32 = 4096.0;

/// The top bit of four 16-bit lanes. It keeps a negative sum from borrowing from the next lane.
const BIAS: i64 = 0x8000_8000_8000_8000_u64 as i64;

/// A one in the given 16-bit lane of a word, counted in memory order.
const fn lane(index: u32) -> i64 {
    1 << (16 * if cfg!(target_endian = "big") { 3 - index } else { index })
}

/// What each code adds to each colour. The two green terms still have their fraction bits.
#[derive(Clone, Debug)]
pub(crate) struct YCbCrTables {
    pub luma: [i32; 256],
    pub red_from_cr: [i32; 256],
    pub blue_from_cb: [i32; 256],
    pub green_from_cr: [i32; 256],
    pub green_from_cb: [i32; 256],
}

/// The green that the two green terms add together.
pub(crate) fn green_offset(from_cb: i32, from_cr: i32) -> i32 {
    from_cb.wrapping_add(from_cr) >> FRACTION_BITS
}

impl YCbCrTables {
    /// From YCbCrCoefficients and ReferenceBlackWhite.
    pub fn new([red, green, blue]: [f32; 3], reference: [f32; 6]) -> Self {
        let fixed = |factor: f32| (f64::from(factor.clamp(0.0, 2.0) * (1 << FRACTION_BITS) as f32) + 0.5) as i32;
        let (cr_to_red, cb_to_blue) = (2.0 - 2.0 * red, 2.0 - 2.0 * blue);
        let (cr_to_green, cb_to_green) = (red * cr_to_red / green, blue * cb_to_blue / green);
        let cb = expand(-128, reference[2] - 128.0, reference[3] - 128.0, 127.0);
        let cr = expand(-128, reference[4] - 128.0, reference[5] - 128.0, 127.0);
        let times = |values: [i32; 256], factor: i32, bias: i32| values.map(|value| value * factor + bias);
        Self {
            luma: expand(0, reference[0], reference[1], 255.0),
            red_from_cr: times(cr, fixed(cr_to_red), HALF).map(|sum| sum >> FRACTION_BITS),
            blue_from_cb: times(cb, fixed(cb_to_blue), HALF).map(|sum| sum >> FRACTION_BITS),
            green_from_cr: times(cr, -fixed(cr_to_green), 0),
            green_from_cb: times(cb, -fixed(cb_to_green), HALF),
        }
    }

    /// What chroma adds to red, green and blue, then an opaque alpha, in the lanes of a word and above [`BIAS`].
    #[inline(always)]
    fn offsets(&self, cb: u8, cr: u8) -> i64 {
        let (cb, cr) = (usize::from(cb), usize::from(cr));
        let green = green_offset(self.green_from_cb[cb], self.green_from_cr[cr]);
        let colors = i64::from(self.red_from_cr[cr]) * lane(0) + i64::from(green) * lane(1);
        BIAS.wrapping_add(colors + i64::from(self.blue_from_cb[cb]) * lane(2) + 255 * lane(3))
    }

    /// Converts line `line` of a row of data units from column `first`. A unit's chroma serves all its pixels.
    pub(super) fn convert(
        &self,
        units: &[u8],
        subsampling: (usize, usize),
        line: usize,
        first: usize,
        out: &mut [Rgba],
    ) {
        match subsampling.0 {
            1 => self.convert_units::<1>(units, subsampling.1, line, first, out),
            2 => self.convert_units::<2>(units, subsampling.1, line, first, out),
            _ => self.convert_units::<4>(units, subsampling.1, line, first, out),
        }
    }

    fn convert_units<const ACROSS: usize>(
        &self,
        units: &[u8],
        down: usize,
        line: usize,
        first: usize,
        out: &mut [Rgba],
    ) {
        const RUN: usize = 256;
        let lumas = ACROSS * down;
        let skipped = first % ACROSS;
        let mut sums = [0; RUN + 4];
        for (index, out) in out.chunks_mut(RUN).enumerate() {
            let units = units[(first + index * RUN) / ACROSS * (lumas + 2)..].chunks_exact(lumas + 2);
            let needed = (skipped + out.len()).div_ceil(ACROSS);
            for (sums, unit) in sums.as_chunks_mut::<ACROSS>().0[..needed].iter_mut().zip(units) {
                let offsets = self.offsets(unit[lumas], unit[lumas + 1]);
                for (sum, &code) in sums.iter_mut().zip(&unit[line * ACROSS..][..ACROSS]) {
                    let luma = i64::from(self.luma[usize::from(code)]);
                    *sum = offsets.wrapping_add(luma * (lane(0) + lane(1) + lane(2))) ^ BIAS;
                }
            }
            kernels::saturate(bytemuck::cast_slice(&sums[skipped..]), out.as_flattened_mut());
        }
    }
}

/// The values of the 256 codes from `first` on, where `black` is 0 and `white` is `range`.
fn expand(first: i32, black: f32, white: f32, range: f32) -> [i32; 256] {
    let span = if white == black { 1.0 } else { white - black };
    std::array::from_fn(|code| {
        let above_black = (first + code as i32).saturating_sub(black as i32);
        (above_black as f32 * range / span).clamp(-LARGEST_VALUE, LARGEST_VALUE) as i32
    })
}
