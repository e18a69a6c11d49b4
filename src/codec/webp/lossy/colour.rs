//! Converts between RGB and the Y'CbCr of ITU-R BT.601, with chroma halved each way.

use std::array::from_fn;

use super::plane::Plane;
use crate::heartbeat;

/// The last row and column are repeated to fill whole macroblocks.
pub(super) fn from_rgb(rows: &[u8], samples: usize, width: usize, height: usize) -> [Plane; 3] {
    // The weights are in 65536ths.
    const WEIGHTS: [[i32; 3]; 3] = [[16829, 33039, 6416], [-9714, -19070, 28784], [28784, -24103, -4681]];
    let weigh = |plane: usize, rgb: [i32; 3]| (0..3).map(|channel| WEIGHTS[plane][channel] * rgb[channel]).sum::<i32>();
    let rgb = |x: usize, y: usize| {
        let pixel = &rows[(y.min(height - 1) * width + x.min(width - 1)) * samples..][..3];
        from_fn(|channel| i32::from(pixel[channel]))
    };
    let mut planes = Plane::for_picture(width, height);
    let [luma, blue, red] = &mut planes;
    for y in (0..luma.height).take_while(|_| heartbeat::goes_on(width)) {
        for (x, value) in luma.row_mut(y).iter_mut().enumerate() {
            *value = 16 + ((weigh(0, rgb(x, y)) + (1 << 15)) >> 16) as u8;
        }
    }
    for y in (0..blue.height).take_while(|_| heartbeat::goes_on(width)) {
        for (x, (blue, red)) in blue.row_mut(y).iter_mut().zip(red.row_mut(y)).enumerate() {
            let four: [[i32; 3]; 4] = from_fn(|index| rgb(2 * x + index % 2, 2 * y + index / 2));
            let sum = from_fn(|channel| four.iter().map(|pixel| pixel[channel]).sum());
            [*blue, *red] = [1, 2].map(|plane| (128 + ((weigh(plane, sum) + (1 << 17)) >> 18)) as u8);
        }
    }
    planes
}

/// Sets the first three samples of each pixel, in as many rows as both have. The rounding is libwebp's.
#[inline(always)]
pub(super) fn to_rgb(planes: &[Plane; 3], width: usize, height: usize, samples: usize, out: &mut [u8]) {
    let half = width.div_ceil(2);
    let (mut blend, mut chroma) = (vec![0; half + 2], [vec![[0; 2]; half], vec![[0; 2]; half]]);
    for (y, row) in
        out.chunks_exact_mut(width * samples).take(height).enumerate().take_while(|_| heartbeat::goes_on(width))
    {
        // Each chroma sample lies amid four pixels, so the nearer of two counts three times, down and then across.
        let farther = if y % 2 == 0 { (y / 2).saturating_sub(1) } else { (y / 2 + 1).min((height - 1) / 2) };
        for (plane, wide) in planes[1..].iter().zip(&mut chroma) {
            for (sum, (&near, &far)) in blend[1..=half].iter_mut().zip(plane.row(y / 2).iter().zip(plane.row(farther)))
            {
                *sum = 3 * u16::from(near) + u16::from(far);
            }
            (blend[0], blend[half + 1]) = (blend[1], blend[half]);
            for (pair, ((before, near), after)) in wide.iter_mut().zip(blend.iter().zip(&blend[1..]).zip(&blend[2..])) {
                *pair = [((3 * near + before + 8) / 16) as u8, ((3 * near + after + 8) / 16) as u8];
            }
        }
        let rows = [planes[0].row(y), chroma[0].as_flattened(), chroma[1].as_flattened()];
        if samples == 3 { convert_row::<3>(rows, row) } else { convert_row::<4>(rows, row) }
    }
}

#[inline(always)]
fn convert_row<const SAMPLES: usize>([luma, blue, red]: [&[u8]; 3], out: &mut [u8]) {
    // The sums are in 64ths. The weights and offsets are BT.601's, at the precision that gives libwebp's pixels.
    let times = |value: u8, weight: u16| ((u32::from(u16::from(value) << 8) * u32::from(weight)) >> 16) as u16;
    let less = |sum: u16, bias: u16| (sum.saturating_sub(bias) >> 6).min(255) as u8;
    for (pixel, ((&luma, &blue), &red)) in
        out.as_chunks_mut::<SAMPLES>().0.iter_mut().zip(luma.iter().zip(blue).zip(red))
    {
        let light = times(luma, 19077);
        *pixel = [u8::MAX; SAMPLES];
        pixel[0] = less(light + times(red, 26149), 14234);
        pixel[1] = less(light + 8708, times(blue, 6419) + times(red, 13320));
        pixel[2] = less(light + times(blue, 33050), 17685);
    }
}
