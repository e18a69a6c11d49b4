//! The reference here is `lerc-rs`, a port of Esri's library that shares no code with ours.

use bytemuck::{cast_slice, pod_collect_to_vec};
use lerc::Precision;
use lerc::bitmask::BitMask;

use super::sample::Number;
use super::*;
use crate::codec::testing::{decode, encode, noise, round_trip, setup, shape};
use crate::tags::Compression;
use crate::{ErrorKind, Limits};

const WIDTH: u32 = 37;
const HEIGHT: u32 = 21;
const PIXELS: usize = (WIDTH * HEIGHT) as usize;

fn typed<T: Number>(samples: u16) -> Setup {
    let format = match T::DATA_TYPE {
        DataType::F32 | DataType::F64 => SampleFormat::FLOAT,
        DataType::I8 | DataType::I16 | DataType::I32 => SampleFormat::SIGNED,
        _ => SampleFormat::UNSIGNED,
    };
    Setup { format, ..setup(Compression::LERC, samples, 8 * T::BYTES as u16) }
}

fn with_alpha() -> Setup {
    Setup { extra_samples: vec![ExtraSample::UNASSOCIATED_ALPHA], ..typed::<u8>(4) }
}

fn lossless<T: Number>(setup: &Setup, values: &[T]) -> Vec<u8> {
    round_trip(setup, shape(setup, WIDTH, HEIGHT), cast_slice(values))
}

fn check_type<T: Number>() {
    for samples in [1, 3] {
        let (mut setup, len) = (typed::<T>(samples), PIXELS * usize::from(samples));
        let pictures = pictures::<T>(samples.into());
        for (index, values) in pictures.iter().enumerate() {
            let blob = lossless(&setup, values);
            // Version 2.4 compresses lossless floats only in constant blocks, and picture 6 is mostly noise.
            assert!(
                !T::IS_INTEGER || index == 6 || blob.len() < len * T::BYTES,
                "{:?} is not compressed",
                T::DATA_TYPE
            );
            assert_eq!(lerc::decode_info(&blob).unwrap().version, 4);
        }
        // With one sample, a NaN goes into the mask and loses its payload.
        let kept_bits = if samples == 1 && !T::IS_INTEGER { 0xbf } else { 0xff };
        lossless(&setup, &noise(len * T::BYTES, 2).iter().map(|byte| byte & kept_bits).collect::<Vec<_>>());
        setup.options.lerc.max_error = 2.5;
        let shape = shape(&setup, WIDTH, HEIGHT);
        for values in &pictures {
            let back: Vec<T> =
                pod_collect_to_vec(&decode(&setup, shape, &encode(&setup, shape, cast_slice(values))).pixels);
            assert!(back.len() == len && values.iter().zip(back).all(|(a, b)| (a.to_f64() - b.to_f64()).abs() <= 2.5));
        }
    }
}

#[test]
fn every_type_is_lossless_or_keeps_to_its_error() {
    check_type::<u8>();
    check_type::<i8>();
    check_type::<u16>();
    check_type::<i16>();
    check_type::<u32>();
    check_type::<i32>();
    check_type::<f32>();
    check_type::<f64>();
}

#[test]
fn long_huffman_codes_are_read_here_and_by_the_reference() {
    // Each value is half as common as the one before, so the rarest get long codes.
    let skewed: Vec<u8> = noise(1 << 17, 7)
        .chunks(2)
        .map(|pair| u16::from_le_bytes([pair[0], pair[1]]).leading_zeros() as u8 * 15)
        .collect();
    let drifting: Vec<u8> = skewed
        .iter()
        .scan(0_u8, |sum, &step| {
            *sum = sum.wrapping_add(step);
            Some(*sum)
        })
        .collect();
    for setup in [typed::<u8>(1), typed::<i8>(2)] {
        for values in [&skewed, &drifting] {
            let blob = round_trip(&setup, shape(&setup, 256 / u32::from(setup.samples), 256), values);
            let theirs = lerc::decode(&blob).unwrap();
            assert!(values == theirs.as_typed().or(theirs.as_typed::<i8>().map(cast_slice)).unwrap());
        }
    }
}

/// Pictures that lead an encoder to each kind of block, to Huffman codes and to byte planes.
fn pictures<T: Number>(samples: usize) -> [Vec<T>; 8] {
    let grain = noise(PIXELS * samples, 1);
    let patterns: [&dyn Fn(usize) -> f64; 8] = [
        &|_| 7.0,
        &|at| (at % samples) as f64,
        &|at| (at / 30) as f64 + f64::from(grain[at] % 4) - 9.0,
        &|at| if grain[at] < 2 { 100.0 } else { 0.0 },
        &|at| f64::from(grain[at] % 3) * 50.0,
        &|at| (at / 12 % 3) as f64 * 40_000.5 - 30_000.0,
        &|at| f64::from(grain[at / samples] / 3) + (at % samples * (at / 700)) as f64 + f64::from(grain[at] / 250),
        &|at| ((at / samples % 37) as f64 / 9.0).sin() * 30.0 + ((at / samples / 37) as f64 / 7.0).cos() * 20.0,
    ];
    patterns.map(|pattern| (0..grain.len()).map(|at| T::from_f64(pattern(at))).collect())
}

/// Checks that `blob` decodes here to what the reference makes of it.
#[track_caller]
fn check_against_reference<T: Number + lerc::Sample>(blob: &[u8], samples: usize) {
    let mut expected = vec![<T as Default>::default(); PIXELS * samples];
    let mask = &lerc::decode_into(blob, &mut expected).unwrap().valid_masks[0];
    let missing = expected.chunks_mut(samples).enumerate().filter(|&(index, _)| !mask.is_valid(index));
    missing.for_each(|(_, pixel)| pixel.fill(Number::from_f64(f64::NAN)));
    let setup = typed::<T>(samples as u16);
    let decoded = decode(&setup, shape(&setup, WIDTH, HEIGHT), blob);
    assert!(decoded.pixels == cast_slice::<_, u8>(&expected), "{:?}", decoded.error);
}

fn check_type_with_reference<T: Number + lerc::Sample>() {
    let holes = noise(PIXELS.div_ceil(8), 8).iter().map(|&bits| if bits < 99 { bits } else { 0xff }).collect();
    let masks = [BitMask::all_valid(PIXELS), BitMask::from_bytes(holes, PIXELS), BitMask::new(PIXELS)];
    let precisions = [Precision::Lossless, Precision::Tolerance(Number::from_f64(1.25))];
    for samples in [1, 3] {
        for values in pictures::<T>(samples) {
            for (mask, precision) in masks.chunks(1).flat_map(|mask| precisions.map(|precision| (mask, precision))) {
                // The encoder needs a spare value below the samples, to stand for the missing ones.
                let no_data =
                    (samples > 1 && size_of::<T>() >= 4 && <T as Number>::DATA_TYPE != DataType::U32).then_some(100.0);
                let no_data = no_data.filter(|_| !mask[0].is_all_valid());
                let blob = lerc::encode_borrowed(WIDTH, HEIGHT, samples as u32, 1, &values, mask, no_data, precision);
                check_against_reference::<T>(&blob.unwrap(), samples);
            }
            let mut setup = typed::<T>(samples as u16);
            for max_error in [0.0, 1.25] {
                setup.options.lerc.max_error = max_error;
                check_against_reference::<T>(
                    &encode(&setup, shape(&setup, WIDTH, HEIGHT), cast_slice(&values)),
                    samples,
                );
            }
        }
    }
}

#[test]
fn both_encoders_blobs_decode_as_the_reference_decodes_them() {
    check_type_with_reference::<u8>();
    check_type_with_reference::<i8>();
    check_type_with_reference::<u16>();
    check_type_with_reference::<i16>();
    check_type_with_reference::<u32>();
    check_type_with_reference::<i32>();
    check_type_with_reference::<f32>();
    check_type_with_reference::<f64>();
}

#[test]
fn version_2_2_packs_numbers_from_the_top_of_words() {
    // Seven bytes in one block: an offset of 10, and steps of five bits. The last word has only one byte.
    let mut blob = b"Lerc2 ".to_vec();
    blob.extend([2, 1, 7, 7, 8, 73, 1].map(u32::to_le_bytes).as_flattened());
    blob.extend([0.5, 10.0, 41.0].map(f64::to_le_bytes).as_flattened());
    let steps = [1_u64, 0, 31, 2, 17, 4, 21].iter().fold(0, |bits, step| bits << 5 | step) << 5;
    blob.extend([0, 0, 0, 0, 0, 0, 1, 10, 0x85, 7]);
    blob.extend(((steps >> 8) as u32).to_le_bytes().iter().chain(&[steps as u8]));
    let (setup, expected) = (typed::<u8>(1), [11, 10, 41, 12, 27, 14, 31]);
    assert_eq!(decode(&setup, shape(&setup, 7, 1), &blob).pixels, expected);
    assert_eq!(lerc::decode(&blob).unwrap().as_typed::<u8>().unwrap(), expected);
}

#[test]
fn the_checksum_is_the_references() {
    for bytes in [noise(3000, 9), vec![0xff; 3000]] {
        assert!((0..3000).all(|len| format::checksum(&bytes[..len]) == lerc::checksum::fletcher32(&bytes[..len])));
    }
}

#[test]
fn odd_floats_come_back_and_only_one_sample_gets_a_mask() {
    for (samples, odd) in [1, 2].into_iter().flat_map(|n| [f32::NAN, f32::INFINITY, -0.0].map(|odd| (n, odd))) {
        let values: Vec<f32> = (0..PIXELS * samples).map(|at| if at % 400 < 333 { odd } else { 0.0 }).collect();
        let info = lerc::decode_info(&lossless(&typed::<f32>(samples as u16), &values)).unwrap();
        assert_eq!((info.valid_pixels as usize) < PIXELS, samples == 1 && odd.is_nan());
        lossless(&typed::<f32>(samples as u16), &vec![odd; PIXELS * samples]);
    }
}

#[test]
fn alpha_becomes_the_mask_only_if_nothing_is_lost() {
    let depth = |hidden: [u8; 4]| {
        let pixel = |at: usize| if at % 50 < 9 || at > 600 { hidden } else { [at as u8, 9, (at / 9) as u8, 255] };
        let values: Vec<u8> = (0..PIXELS).flat_map(pixel).collect();
        lerc::decode_info(&lossless(&with_alpha(), &values)).unwrap().depth
    };
    assert_eq!([[0; 4], [1, 2, 3, 255], [1, 2, 3, 0], [0, 0, 0, 128]].map(depth), [3, 3, 4, 4]);
}

#[test]
fn bands_with_a_mask_each_are_interleaved() {
    let masks = [0b1000_0000, 0b0100_0000].map(|bits| BitMask::from_bytes(vec![bits], 2));
    let blob = lerc::encode_borrowed(2, 1, 1, 2, &[1.5_f32, 0.0, 0.0, 2.5], &masks, None, Default::default()).unwrap();
    let setup = typed::<f32>(2);
    assert_eq!(decode(&setup, shape(&setup, 2, 1), &blob).pixels, cast_slice::<_, u8>(&[1.5, f32::NAN, f32::NAN, 2.5]));
}

#[test]
fn bands_of_different_shapes_are_refused() {
    // Two bands of four samples each, but the second has two pixels, and a mask for only those.
    let band = |samples: u16, mask_bits: u8| {
        let pixels = 4 / u32::from(samples);
        let masks = [BitMask::from_bytes(vec![mask_bits], pixels as usize)];
        lerc::encode_borrowed(pixels, 1, samples.into(), 1, &[1.5_f32; 4], &masks, None, Default::default()).unwrap()
    };
    let setup = typed::<f32>(2);
    let read = |second: Vec<u8>| decode(&setup, shape(&setup, 4, 1), &[band(1, 0xf0), second].concat());
    assert!(read(band(1, 0x80)).error.is_none());
    assert!(read(band(2, 0x80)).error.unwrap().to_string().contains("differ in size"));
}

#[test]
fn the_byte_planes_of_floats_are_held_to_the_budget() {
    let values: Vec<f64> = (0..4 * PIXELS as u32).map(f64::from).collect();
    let masks = [BitMask::all_valid(PIXELS)];
    let blob = lerc::encode_borrowed(WIDTH, HEIGHT, 4, 1, &values, &masks, None, Default::default()).unwrap();
    let read = |bytes: usize| {
        let budget = Budget::new(Limits { single_allocation: bytes, ..Limits::default() });
        let setup = Setup { budget, ..typed::<f64>(4) };
        let mut found = vec![0.0_f64; values.len()];
        let shape = shape(&setup, WIDTH, HEIGHT);
        Lerc::new(&setup)?
            .read(&blob, shape, bytemuck::cast_slice_mut(&mut found), &mut crate::Warnings::default())
            .map(|_| found)
    };
    assert!(read(4 * PIXELS).unwrap() == values);
    assert_eq!(read(4 * PIXELS - 1).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_window_of_a_wrapper_is_held_to_the_budget() {
    // A Zstandard frame with a 1 GiB window, and a block of 1,024 bytes that is not the last.
    let frame = [0x28, 0xb5, 0x2f, 0xfd, 0, 20 << 3, 0b010, 0x20, 0, 7];
    let mut setup = typed::<u8>(1);
    setup.options.lerc.wrapper = LercWrapper::Zstd;
    setup.budget = Budget::new(Limits { single_allocation: 64 << 10, ..Limits::default() });
    assert_eq!(decode(&setup, shape(&setup, 2, 2), &frame).error.unwrap().kind(), ErrorKind::Limit);
}

#[test]
fn many_small_strips_may_not_each_be_a_tall_picture() {
    let one_strip = typed::<u8>(1);
    let strips = Setup { segment_count: 1 << 20, segment_bytes: 1000, ..typed::<u8>(1) };
    let error = |setup: &Setup, height: u32| {
        let data = encode(setup, shape(setup, 10, height), &vec![7; 10 * height as usize]);
        decode(setup, shape(setup, 10, 1), &data).error.map(|error| error.to_string())
    };
    assert_eq!((error(&strips, 100), error(&one_strip, 5000)), (None, None));
    assert_eq!(error(&strips, 5000).unwrap(), "the LERC data has 10 x 5000 pixels, but the segment has 10 x 1");
}

#[test]
fn swapped_samples_are_neither_rounded_nor_masked() {
    let mut setup = Setup { big_endian: cfg!(target_endian = "little"), ..typed::<f32>(1) };
    setup.options.lerc.max_error = 10.0;
    lossless(&setup, &noise(4 * PIXELS, 3));
}

#[test]
fn a_picture_of_another_height_gives_the_rows_it_shares_in_every_wrapper() {
    for wrapper in [LercWrapper::None, LercWrapper::Deflate, LercWrapper::Zstd] {
        let (mut setup, pixels) = (typed::<u16>(1), noise(2 * PIXELS, 4));
        setup.options.lerc.wrapper = wrapper;
        let data = lossless(&setup, &pixels);
        assert_eq!(lerc::decode_info(&data).is_ok(), wrapper == LercWrapper::None);
        // A last strip that was padded to full height.
        let padded = decode(&setup, shape(&setup, WIDTH, 2), &data);
        assert!(padded.pixels == pixels[..4 * WIDTH as usize] && padded.warnings.contains("picture-extra-rows"));
        let short = decode(&setup, shape(&setup, WIDTH, HEIGHT + 1), &data);
        assert!(short.pixels == pixels && short.error.unwrap().to_string().contains("only 21 of 22 rows"));
        assert!(decode(&setup, shape(&setup, WIDTH + 1, HEIGHT), &data).error.unwrap().to_string().contains("37 x 21"));
    }
}

#[test]
fn damage_behind_a_good_checksum_gives_an_error_or_pixels() {
    let smooth: Vec<u8> = noise(4 * PIXELS, 5).iter().map(|grain| grain % 3 * 40).collect();
    let own = [typed::<u8>(4), typed::<i16>(2), typed::<f32>(1)].map(|setup| (lossless(&setup, &smooth), setup));
    // Only the reference writes relative blocks and byte planes.
    let masks = [BitMask::from_bytes(vec![0xef; PIXELS.div_ceil(8)], PIXELS)];
    let relative =
        lerc::encode_borrowed(WIDTH, HEIGHT, 3, 1, &pictures::<u16>(3)[6], &masks, None, Precision::Lossless);
    let planes = lerc::encode_slice(WIDTH, HEIGHT, &pictures::<f32>(1)[7], Precision::Lossless);
    for (blob, setup) in
        own.into_iter().chain([(relative.unwrap(), typed::<u16>(3)), (planes.unwrap(), typed::<f32>(1))])
    {
        let mut errors = 0;
        for change in noise(400, 6).chunks(2) {
            let mut blob = blob.clone();
            blob[14 + usize::from(change[0])] = change[1];
            let checksum = format::checksum(&blob[14..]);
            blob[10..14].copy_from_slice(&checksum.to_le_bytes());
            errors += usize::from(decode(&setup, shape(&setup, WIDTH, HEIGHT), &blob).error.is_some());
        }
        assert!(errors > 10);
    }
}
