use proptest::collection::vec;
use proptest::prelude::*;

use crate::codec::testing::{Decoded, decode, encode, noise, round_trip, setup, shape};
use crate::tags::Compression;

fn read(width: u32, height: u32, data: &[u8]) -> Decoded {
    let setup = setup(Compression::PACKBITS, 1, 8);
    decode(&setup, shape(&setup, width, height), data)
}

fn write(width: usize, pixels: &[u8]) -> Vec<u8> {
    let setup = setup(Compression::PACKBITS, 1, 8);
    round_trip(&setup, shape(&setup, width as u32, (pixels.len() / width) as u32), pixels)
}

/// The encoder's rule, a run at a time.
fn pack_plainly(row: &[u8]) -> Vec<u8> {
    let (mut out, mut literals, mut after_run) = (Vec::new(), Vec::new(), true);
    let flush = |literals: &mut Vec<u8>, out: &mut Vec<u8>| {
        literals.chunks(128).for_each(|chunk| out.extend([&[chunk.len() as u8 - 1], chunk].concat()));
        literals.clear();
    };
    for run in row.chunk_by(|left, right| left == right) {
        after_run = run.len() > 2 || run.len() == 2 && after_run;
        for part in run.chunks(128) {
            if after_run && part.len() > 1 {
                flush(&mut literals, &mut out);
                out.extend([(257 - part.len()) as u8, part[0]]);
            } else {
                literals.extend(part);
            }
        }
    }
    flush(&mut literals, &mut out);
    out
}

proptest! {
    #![proptest_config(crate::seeded::cases(256))]

    #[test]
    fn rows_are_packed_apart_and_like_the_plain_version(
        runs in vec((0..4u8, prop_oneof![8 => 1..4usize, 1 => 1..300usize]), 1..200), width in 1..400usize,
    ) {
        let mut pixels: Vec<u8> = runs.into_iter().flat_map(|(byte, count)| vec![byte; count]).collect();
        pixels.resize(pixels.len().next_multiple_of(width), 0);
        prop_assert_eq!(write(width, &pixels), pixels.chunks(width).flat_map(pack_plainly).collect::<Vec<_>>());
    }

    #[test]
    fn any_bytes_decode_like_the_plain_version(data in vec(any::<u8>(), 0..600), width in 1..300u32) {
        let (mut expected, mut bytes) = (Vec::new(), data.iter().copied());
        while let Some(header) = bytes.next() {
            match header as i8 {
                -128 => {}
                count @ 0.. => expected.extend(bytes.by_ref().take(count as usize + 1)),
                count => expected.extend(bytes.next().into_iter().cycle().take(count.unsigned_abs() as usize + 1)),
            }
        }
        let rows = (expected.len() / width as usize).min(4);
        let decoded = read(width, 4, &data);
        prop_assert_eq!(&decoded.pixels, &expected[..rows * width as usize]);
        prop_assert_eq!(decoded.error.is_some(), rows < 4);
    }
}

#[test]
fn noise_grows_by_one_byte_in_128() {
    for width in [1, 63, 64, 65, 66, 128, 129, 5000] {
        assert_eq!(write(width, &noise(width, 1)).len(), width + width.div_ceil(128));
    }
}

#[test]
fn a_last_row_may_be_short() {
    let setup = setup(Compression::PACKBITS, 1, 8);
    assert_eq!(encode(&setup, shape(&setup, 4, 2), &[7; 7]), [0xfd, 7, 0xfe, 7]);
}

#[test]
fn the_no_operation_code_is_passed_over() {
    let decoded = read(3, 1, &[0x80, 0x00, 1, 0x80, 0xff, 2]);
    assert_eq!(decoded.pixels, [1, 2, 2]);
    assert_eq!(decoded.warnings.as_slice(), []);
}

#[test]
fn runs_may_cross_rows() {
    // The strip is packed as if it were one row.
    let decoded = read(2, 4, &[0xfe, 9, 0x04, 1, 2, 3, 4, 5]);
    assert_eq!(decoded.pixels, [9, 9, 9, 1, 2, 3, 4, 5]);
    assert!(decoded.warnings.contains("packbits-run-crosses-rows"));
}

#[test]
fn an_overlong_last_run_is_cut() {
    for data in [&[0x81, 5][..], &[0x7f, 5, 5]] {
        let decoded = read(2, 1, data);
        assert_eq!(decoded.pixels, [5, 5]);
        assert!(decoded.warnings.contains("packbits-overlong-run"));
    }
}

#[test]
fn short_data_gives_the_rows_before_it() {
    let decoded = read(2, 3, &[0xff, 1, 0x01, 2]);
    assert_eq!(decoded.pixels, [1, 1]);
    assert_eq!(decoded.error.unwrap().to_string(), "the PackBits data ends after 1 of 3 rows");
}
