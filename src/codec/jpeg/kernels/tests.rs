//! Each fast kernel must give what the plain one gives.

use std::array::from_fn;

use super::divisors::Divisors;
use super::{Block, Kernels, Kernels8, plain};
use crate::codec::jpeg::tables::{ZIGZAG, steps_for_quality};
use crate::codec::testing::noise;

#[test]
fn transforms_agree() {
    const BLOCKS: usize = 5;
    const STRIDE: usize = 8 * BLOCKS + 3;
    for (seed, quality) in (0..120).zip([1, 20, 50, 75, 95, 100].into_iter().cycle()) {
        let shades: [fn(u8) -> u8; 5] = [|x| x, |x| x / 128 * 255, |x| x / 64 + 90, |_| 255, |_| 0];
        let samples: Vec<u8> = noise(8 * STRIDE, seed).into_iter().map(shades[seed as usize % 5]).collect();
        let steps = steps_for_quality(seed as u8 / 60, quality);
        let mut quantized = [([0; 64], 0); BLOCKS];
        plain::forward(&samples, STRIDE, &steps, &mut quantized, 8);
        let blocks: [Block; BLOCKS] = quantized.map(|(coefficients, _)| {
            let mut block = [0; 64];
            ZIGZAG.into_iter().zip(coefficients).for_each(|(place, value)| block[usize::from(place)] = value);
            block
        });
        let mut restored = samples.clone();
        plain::inverse(&mut blocks.clone(), &steps, &mut restored, STRIDE, 8);
        for kernels in [Kernels8::default(), Kernels8::portable()] {
            let (mut found, mut out, mut blocks) = ([([7; 64], 7); BLOCKS], samples.clone(), blocks);
            kernels.forward(&samples, STRIDE, &kernels.divisors(&steps), &mut found);
            assert_eq!(found, quantized, "seed {seed}");
            kernels.inverse(&mut blocks, &steps, &mut out, STRIDE);
            assert_eq!((&out, blocks), (&restored, [[0; 64]; BLOCKS]), "seed {seed}");
        }
    }
}

#[test]
fn color_conversions_agree() {
    // The last width has every pair of chroma values.
    for width in [1, 31, 32, 33, 95, 1 << 16] {
        let (luma, rgb) = (noise(width, 1), noise(3 * width, 2));
        let (blue, red): (Vec<u8>, Vec<u8>) = (0..width).map(|index| (index as u8, (index >> 8) as u8)).unzip();
        let outputs = || (vec![0; 3 * width], from_fn::<_, 3, _>(|_| vec![0; width]));
        let mut expected = outputs();
        plain::to_rgb([&luma, &blue, &red], &mut expected.0, 8);
        plain::to_ycbcr(&rgb, expected.1.each_mut().map(Vec::as_mut_slice), 8);
        for kernels in [Kernels8::default(), Kernels8::portable()] {
            let mut found = outputs();
            kernels.to_rgb([&luma, &blue, &red], &mut found.0);
            kernels.to_ycbcr(&rgb, found.1.each_mut().map(Vec::as_mut_slice));
            assert!(found == expected, "width {width}");
        }
    }
}

#[test]
fn multiplying_by_reciprocals_divides_exactly() {
    for step in 1..=*steps_for_quality(0, 1).iter().max().unwrap() {
        let (divisors, divisor) = (Divisors::new(&[step; 64]), 8 * i32::from(step));
        // An inexact reciprocal would show on one side of a boundary between two quotients.
        let boundaries = (divisor / 2..=8192).step_by(divisor as usize).flat_map(|value| [value - 1, value]);
        for value in boundaries.chain([0, 8192]) {
            let expected = ((value + divisor / 2) / divisor) as i16;
            assert_eq!([value, -value].map(|value| divisors.quantize(9, value as i16)), [expected, -expected]);
        }
    }
}
