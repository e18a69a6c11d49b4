//! Vector kernels for rows of 8-bit pixels. Each fills `out`, and needs as many pixels in its input.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x16};

/// Red, green, blue and alpha.
pub(crate) type Rgba = [u8; 4];

/// Values to add to a product before it is divided by 255.
pub(super) const ROUND_DOWN: u16 = 0;
pub(super) const ROUND_TO_NEAREST: u16 = 127;

/// Makes each byte of a pixel from one of the `STEP` bytes (at most 4) of a pixel of `row`, or 255 where there is none.
///
/// The bits that are set in `flip` are inverted.
fn pick<const STEP: usize>(row: &[u8], sources: [Option<usize>; 4], flip: Rgba, out: &mut [Rgba]) {
    dispatch!(Level::new(), simd => pick_with::<_, STEP>(simd, row, sources, flip, out));
}

#[inline(always)]
fn pick_with<S: Simd, const STEP: usize>(
    simd: S,
    row: &[u8],
    sources: [Option<usize>; 4],
    flip: Rgba,
    out: &mut [Rgba],
) {
    let indices = u8x16::from_fn(simd, |lane| (lane / 4 * STEP + sources[lane % 4].unwrap_or(0)) as u8);
    let absent = u8x16::from_fn(simd, |lane| if sources[lane % 4].is_none() { 255 } else { 0 });
    let flips = u8x16::from_fn(simd, |lane| flip[lane % 4]);
    let mut done = 0;
    // Each step converts sixteen pixels. Its last load may include bytes of the next step.
    for (from, to) in row.windows(12 * STEP + 16).step_by(16 * STEP).zip(out.as_flattened_mut().as_chunks_mut::<64>().0)
    {
        for quarter in 0..4 {
            let pixels = u8x16::from_slice(simd, &from[quarter * 4 * STEP..][..16]);
            ((pixels.swizzle_dyn(indices) ^ flips) | absent).store_slice(&mut to[quarter * 16..][..16]);
        }
        done += 16;
    }
    for (to, from) in out[done..].iter_mut().zip(row[done * STEP..].as_chunks::<STEP>().0) {
        *to = std::array::from_fn(|byte| sources[byte].map_or(255, |source| from[source] ^ flip[byte]));
    }
}

const OPAQUE_RGB: [Option<usize>; 4] = [Some(0), Some(1), Some(2), None];

/// Takes the first `COLORS` (3 or 4) samples of pixels that have `samples`. Three give an opaque pixel.
pub(super) fn leading_samples<const COLORS: usize>(row: &[u8], samples: usize, out: &mut [Rgba]) {
    match (samples, COLORS) {
        (3, _) => pick::<3>(row, OPAQUE_RGB, [0; 4], out),
        (4, 3) => pick::<4>(row, OPAQUE_RGB, [0; 4], out),
        (4, 4) => out.copy_from_slice(&row.as_chunks().0[..out.len()]),
        _ => {
            for (to, from) in out.iter_mut().zip(row.chunks_exact(samples)) {
                *to = [from[0], from[1], from[2], if COLORS == 4 { from[3] } else { 255 }];
            }
        }
    }
}

/// Interleaves planes. Without a fourth one the pixels are opaque.
pub(super) fn interleave([red, green, blue]: [&[u8]; 3], fourth: Option<&[u8]>, out: &mut [Rgba]) {
    let word = |red: u8, green: u8, blue: u8, fourth: u8| {
        (u32::from(red) | u32::from(green) << 8 | u32::from(blue) << 16 | u32::from(fourth) << 24).to_le_bytes()
    };
    dispatch!(Level::new(), _ => {
        let colors = out.iter_mut().zip(red).zip(green).zip(blue);
        match fourth {
            Some(fourth) => colors.zip(fourth).for_each(|((((to, &r), &g), &b), &a)| *to = word(r, g, b, a)),
            None => colors.for_each(|(((to, &r), &g), &b)| *to = word(r, g, b, 255)),
        }
    });
}

/// Multiplies colours by their alpha.
pub(super) fn premultiply(straight: &[Rgba], out: &mut [Rgba]) {
    dispatch!(Level::new(), simd => scale_by_fourth::<_, false>(simd, straight, ROUND_TO_NEAREST, out));
}

/// Takes each ink and black as filters over white paper: red = (1 - cyan) (1 - black).
pub(super) fn cmyk_to_rgba(cmyk: &[[u8; 4]], rounding: u16, out: &mut [Rgba]) {
    dispatch!(Level::new(), simd => scale_by_fourth::<_, true>(simd, cmyk, rounding, out));
}

#[inline(always)]
fn scale_by_fourth<S: Simd, const INKS: bool>(simd: S, row: &[[u8; 4]], rounding: u16, out: &mut [Rgba]) {
    let fourths = S::u8s::from_fn(simd, |lane| ((lane % 16) | 3) as u8);
    let fourth_lanes = S::u8s::from_fn(simd, |lane| if lane % 4 == 3 { 255 } else { 0 });
    let step = S::u8s::LEN / 4;
    let done = out.len() - out.len() % step;
    for (from, to) in row.chunks_exact(step).zip(out.chunks_exact_mut(step)) {
        let loaded = S::u8s::from_slice(simd, from.as_flattened());
        let pixels = if INKS { !loaded } else { loaded };
        let factors = pixels.swizzle_dyn_within_blocks(fourths).bitcast::<S::u16s>() >> 8;
        // Alpha is multiplied by 255, which leaves it unchanged after the division.
        let pairs = (pixels | fourth_lanes).bitcast::<S::u16s>();
        let (low, high) = ((pairs & 0xFF) * factors + rounding, (pairs >> 8) * factors + rounding);
        // (x + 1 + x / 256) / 256 is x / 255 for every x below 65535.
        let scaled = (((low + 1 + (low >> 8)) >> 8) | ((high + 1 + (high >> 8)) & 0xFF00)).bitcast::<S::u8s>();
        (if INKS { scaled | fourth_lanes } else { scaled }).store_slice(to.as_flattened_mut());
    }
    for (to, &from) in out[done..].iter_mut().zip(&row[done..]) {
        *to = scale_pixel::<INKS>(from, rounding);
    }
}

#[inline(always)]
fn scale_pixel<const INKS: bool>(pixel: [u8; 4], rounding: u16) -> Rgba {
    let [red, green, blue, factor] = if INKS { pixel.map(|ink| !ink) } else { pixel };
    let scale = |color: u8| ((u16::from(color) * u16::from(factor) + rounding) / 255) as u8;
    [scale(red), scale(green), scale(blue), if INKS { 255 } else { factor }]
}

/// Rounds 16-bit samples in the machine's byte order to 8 bits.
pub(super) fn narrow(row: &[u8], out: &mut [u8]) {
    dispatch!(Level::new(), _ => {
        for (to, &from) in out.iter_mut().zip(row.as_chunks().0) {
            let biased = u16::from_ne_bytes(from).saturating_add(128);
            *to = ((biased - (biased >> 8)) >> 8) as u8;
        }
    });
}

/// Spreads gray, one byte of every `STEP`, over red, green and blue. `flip` is 255 if zero is white.
pub(super) fn gray_to_rgba<const STEP: usize>(
    row: &[u8],
    gray: usize,
    alpha: Option<usize>,
    flip: u8,
    out: &mut [Rgba],
) {
    pick::<STEP>(row, [Some(gray), Some(gray), Some(gray), alpha], [flip, flip, flip, 0], out);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn noise(len: usize) -> Vec<u8> {
        (0..len as u32).map(|index| (index.wrapping_add(7).wrapping_mul(0x9E37_79B9) >> 21) as u8).collect()
    }

    fn levels() -> [Level; 2] {
        [Level::new(), Level::baseline()]
    }

    #[test]
    fn products_are_exact_for_every_pair_of_values() {
        let pairs = (0..=255u8).flat_map(|fourth| (0..=255u8).map(move |color| [color, !color, color ^ 85, fourth]));
        let row: Vec<_> = pairs.chain([[1, 2, 3, 200]; 3]).collect();
        let mut out = vec![[0; 4]; row.len()];
        for level in levels() {
            dispatch!(level, simd => scale_by_fourth::<_, false>(simd, &row, ROUND_TO_NEAREST, &mut out));
            for (from, to) in row.iter().zip(&out) {
                let product = |color: u8| (f64::from(color) * f64::from(from[3]) / 255.0).round() as u8;
                assert_eq!(*to, [product(from[0]), product(from[1]), product(from[2]), from[3]]);
            }
            for rounding in [ROUND_DOWN, ROUND_TO_NEAREST] {
                dispatch!(level, simd => scale_by_fourth::<_, true>(simd, &row, rounding, &mut out));
                assert!(row.iter().zip(&out).all(|(from, to)| *to == scale_pixel::<true>(*from, rounding)));
            }
        }
    }

    #[test]
    fn every_16_bit_value_narrows_to_the_nearest() {
        let row: Vec<u8> = (0..=u16::MAX).flat_map(u16::to_ne_bytes).collect();
        let mut out = vec![0; 1 << 16];
        narrow(&row, &mut out);
        assert!(out.iter().enumerate().all(|(value, &narrowed)| usize::from(narrowed) == (value + 128) / 257));
    }

    #[test]
    fn samples_reach_their_places_at_every_width() {
        for width in 0..70 {
            let (row, mut out) = (noise(width * 5), vec![[0; 4]; width]);
            let expect = |out: &[Rgba], pixel: &dyn Fn(usize) -> Rgba| {
                assert_eq!(out, (0..width).map(pixel).collect::<Vec<_>>());
            };
            for level in levels() {
                out.fill([0; 4]);
                dispatch!(level, simd => pick_with::<_, 3>(simd, &row[..width * 3], OPAQUE_RGB, [0; 4], &mut out));
                expect(&out, &|x| [row[x * 3], row[x * 3 + 1], row[x * 3 + 2], 255]);
            }
            leading_samples::<4>(&row, 5, &mut out);
            expect(&out, &|x| [row[x * 5], row[x * 5 + 1], row[x * 5 + 2], row[x * 5 + 3]]);
            interleave([0, 1, 2].map(|plane| &row[plane * width..]), Some(&row[3 * width..]), &mut out);
            expect(&out, &|x| [0, 1, 2, 3].map(|plane| row[plane * width + x]));
            gray_to_rgba::<2>(&row, 0, Some(1), 255, &mut out);
            expect(&out, &|x| [!row[x * 2], !row[x * 2], !row[x * 2], row[x * 2 + 1]]);
            gray_to_rgba::<2>(&row, 1, None, 0, &mut out);
            expect(&out, &|x| [row[x * 2 + 1], row[x * 2 + 1], row[x * 2 + 1], 255]);
        }
    }
}
