use libjpeg_turbo_rs::precision::{compress_lossless_arbitrary, decompress_lossless_arbitrary};
use libjpeg_turbo_rs::{self as reference, PixelFormat};

use super::*;
use crate::codec::testing::{encode, round_trip, shape};

fn lossless(samples: u16, bits: u16, predictor: u8) -> Setup {
    let mut setup = setup(samples, bits);
    setup.options.jpeg.lossless_predictor = Some(predictor);
    setup
}

fn values(count: usize, bits: u16) -> Vec<u16> {
    noise(2 * count, 5).as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair) >> (16 - bits)).collect()
}

#[test]
fn every_depth_count_and_predictor_comes_back() {
    for (bits, predictor) in (2..=16).flat_map(|bits| (1..=7).map(move |predictor| (bits, predictor))) {
        let setup = lossless(1 + (bits + u16::from(predictor)) % 4, bits, predictor);
        let (shape, samples) = (shape(&setup, 13, 5), values(65 * usize::from(setup.samples), bits));
        let data = round_trip(&setup, shape, &packed(&samples, bits, shape));
        if setup.samples % 2 == 1 {
            assert_eq!(decompress_lossless_arbitrary(&data).unwrap().data, samples, "{bits} bits by {predictor}");
        }
    }
}

#[test]
fn the_largest_difference_has_no_additional_bits() {
    let (setup, samples) = (lossless(1, 16, 1), [0, 0x8000, 0, 0xffff, 0x7fff, 0]);
    let shape = shape(&setup, 6, 1);
    let data = round_trip(&setup, shape, &packed(&samples, 16, shape));
    assert_eq!(decompress_lossless_arbitrary(&data).unwrap().data, samples);
}

#[test]
fn a_point_transform_is_undone() {
    let (setup, samples) = (setup(3, 14), values(9 * 4 * 3, 14));
    let (shape, data) = (shape(&setup, 9, 4), compress_lossless_arbitrary(&samples, 9, 4, 3, 14, 6, 3).unwrap());
    let coarse: Vec<u16> = samples.iter().map(|sample| sample & !7).collect();
    assert_eq!(read(&setup, shape, &data, &[]), packed(&coarse, 14, shape));
}

#[test]
fn prediction_starts_afresh_at_a_restart() {
    let (setup, pixels) = (setup(1, 8), picture(11, 9, 1));
    let encoder = reference::Encoder::new(&pixels, 11, 9, PixelFormat::Grayscale).lossless(true);
    let data = encoder.lossless_predictor(4).restart_rows(2).encode().unwrap();
    assert!(Markers::new(&data).any(|marker| marker.code == 0xd3));
    assert_eq!(read(&setup, shape(&setup, 11, 9), &data, &[]), pixels);
}

#[test]
fn a_mosaic_may_be_coded_in_another_shape() {
    let (mosaic, bytes) = (setup(1, 16), noise(2 * 18 * 8, 2));
    for (samples, width, height) in [(2, 9, 8), (4, 9, 4), (1, 36, 4), (2, 18, 4)] {
        let coded = lossless(samples, 16, 1);
        let data = encode(&coded, shape(&coded, width, height), &bytes);
        assert!(read(&mosaic, shape(&mosaic, 18, 8), &data, &[]) == bytes);
    }
}
