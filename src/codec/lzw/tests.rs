use std::collections::HashMap;

use proptest::collection::vec;
use proptest::prelude::*;

use super::codes::{CLEAR, COUNT, END, FIRST};
use crate::codec::testing::{Decoded, decode, encode, noise, round_trip, setup, shape};
use crate::limits::Budget;
use crate::tags::Compression;
use crate::{ErrorKind, Limits};

fn read(width: usize, height: usize, data: &[u8]) -> Decoded {
    let setup = setup(Compression::LZW, 1, 8);
    decode(&setup, shape(&setup, width as u32, height as u32), data)
}

fn write(width: usize, pixels: &[u8]) -> Vec<u8> {
    let setup = setup(Compression::LZW, 1, 8);
    round_trip(&setup, shape(&setup, width as u32, (pixels.len() / width) as u32), pixels)
}

/// The textbook encoder, without the end code. It clears when string `limit` is next.
fn plain_codes(pixels: &[u8], limit: usize) -> Vec<usize> {
    let (mut codes, mut table, mut prefix) = (vec![CLEAR], HashMap::new(), usize::from(pixels[0]));
    for &byte in &pixels[1..] {
        if let Some(&code) = table.get(&(prefix, byte)) {
            prefix = code;
            continue;
        }
        codes.push(prefix);
        if FIRST + table.len() < COUNT {
            table.insert((prefix, byte), FIRST + table.len());
        }
        if FIRST + table.len() == limit {
            codes.push(CLEAR);
            table.clear();
        }
        prefix = byte.into();
    }
    codes.push(prefix);
    codes
}

/// Each code's bits, high bit first. Widths grow `delay` codes later than the standard says.
fn code_bits(codes: &[usize], delay: usize) -> Vec<Vec<u8>> {
    let mut next = FIRST;
    let bits = |&code: &usize| {
        let width = 9 + [512, 1024, 2048].iter().filter(|&&step| next >= step + delay).count();
        next = if code == CLEAR { FIRST } else { next + 1 };
        (0..width).rev().map(|bit| (code >> bit & 1) as u8).collect()
    };
    codes.iter().map(bits).collect()
}

fn bytes_of(bits: &[Vec<u8>]) -> Vec<u8> {
    bits.concat().chunks(8).map(|byte| byte.iter().enumerate().map(|(index, bit)| bit << (7 - index)).sum()).collect()
}

fn stream(codes: &[usize], ending: &[usize]) -> Vec<u8> {
    bytes_of(&code_bits(&[codes, ending].concat(), 0))
}

/// Noise, blank stretches and repeated patterns, so that strings of all lengths occur.
fn varied(len: usize) -> Vec<u8> {
    let piece = |seed: u64| [noise(700, seed), vec![seed as u8; 900], noise(3, seed).repeat(400)].concat();
    (0..).flat_map(piece).take(len).collect()
}

fn assert_repaired(pixels: &[u8], data: &[u8], repair: &str) {
    for width in [pixels.len(), 1] {
        let decoded = read(width, pixels.len() / width, data);
        assert!(decoded.error.is_none(), "{:?}", decoded.error);
        assert!(decoded.pixels == pixels, "the pixels changed");
        assert_eq!(decoded.warnings.as_slice().iter().map(|warning| warning.name()).collect::<Vec<_>>(), [repair]);
    }
}

proptest! {
    #![proptest_config(crate::seeded::cases(64))]

    #[test]
    fn codes_are_those_of_the_plain_version(
        runs in vec((any::<u8>(), prop_oneof![30 => 1..2usize, 1 => 1..99usize]), 1..7000),
        mask in prop_oneof![Just(1u8), Just(15), Just(255)],
        width in 1..900usize,
    ) {
        // Too short for the ratio to clear the table.
        let mut pixels: Vec<u8> = runs.into_iter().flat_map(|(byte, count)| vec![byte & mask; count]).take(18_000).collect();
        pixels.resize(pixels.len().next_multiple_of(width), 0);
        prop_assert!(write(width, &pixels) == stream(&plain_codes(&pixels, 4094), &[END]));
    }

    #[test]
    fn damage_spares_the_rows_before_it(at in 1500..2500usize, junk in vec(any::<u8>(), 1..20)) {
        let pixels = varied(9000);
        let mut data = stream(&plain_codes(&pixels, 4094), &[END]);
        data[at..at + junk.len()].copy_from_slice(&junk);
        prop_assert!(read(100, 90, &data).pixels[..2800] == pixels[..2800]);
    }
}

#[test]
fn the_example_of_the_specification_gives_its_codes() {
    assert_eq!(write(9, &[7, 7, 7, 8, 8, 7, 7, 6, 6]), stream(&[CLEAR, 7, 258, 8, 8, 258, 6, 6], &[END]));
}

#[test]
fn a_segment_may_end_at_any_change_of_width() {
    // No two neighbours occur twice, so each byte is one code.
    let pixels: Vec<u8> = (0..4000).map(|at| (at % 256 * (at / 256 * 2 + 1)) as u8).collect();
    for len in [254, 766, 1790, 3836].into_iter().flat_map(|edge| edge - 2..edge + 4) {
        assert_eq!(write(len, &pixels[..len]), stream(&plain_codes(&pixels[..len], 4094), &[END]));
    }
}

#[test]
fn an_empty_segment_is_two_codes() {
    let setup = setup(Compression::LZW, 1, 8);
    assert_eq!(encode(&setup, shape(&setup, 1, 1), &[]), stream(&[CLEAR], &[END]));
}

#[test]
fn blank_stretches_of_any_length_give_the_plain_codes() {
    let lengths = noise(130, 5);
    let runs = lengths.iter().zip([0, 255, 0, 3, 255, 0, 200].iter().cycle());
    let mut pixels: Vec<u8> = runs.flat_map(|(&count, &byte)| vec![byte; count.into()]).collect();
    pixels.resize(19_000, 0);
    for width in [1, 19, 1000] {
        assert!(write(width, &pixels) == stream(&plain_codes(&pixels, 4094), &[END]));
    }
}

#[test]
fn the_longest_strings_survive() {
    assert!(write(4096, &vec![0xff; 8 << 20]).len() < 8000);
}

#[test]
fn a_table_that_no_longer_suits_is_cleared_where_libtiff_clears_it() {
    // Spots of changing density, between blank stretches. The size is that of libtiff 4.5.0's strip.
    let piece = |seed: u64| {
        let spots = noise(7000, seed).into_iter().map(move |byte| u8::from(u64::from(byte) < seed % 7 * 9));
        spots.chain(vec![0; seed as usize % 5 * 3000])
    };
    let pixels: Vec<u8> = (0..).flat_map(piece).take(900_000).collect();
    let size = write(1000, &pixels).len();
    assert_eq!(size, 40_337);
    assert_ne!(size, stream(&plain_codes(&pixels, 4094), &[END]).len());
}

#[test]
fn a_clear_code_may_come_as_late_as_the_table_allows_or_twice() {
    let pixels = varied(40_000);
    for limit in [300, 4095, 4096] {
        let decoded = read(100, 400, &stream(&[&[CLEAR], &plain_codes(&pixels, limit)[..]].concat(), &[CLEAR, END]));
        assert!(decoded.pixels == pixels, "the pixels changed");
        assert_eq!(decoded.warnings.as_slice(), []);
    }
}

#[test]
fn the_old_bit_order_is_read() {
    // Low bit first, within codes and within bytes, and each change of width comes one code later.
    let pixels = varied(30_000);
    let mut bits = code_bits(&[plain_codes(&pixels, 4094), vec![END]].concat(), 1);
    bits.iter_mut().for_each(|code| code.reverse());
    let data: Vec<u8> = bytes_of(&bits).into_iter().map(u8::reverse_bits).collect();
    assert_repaired(&pixels, &data, "lzw-old-style");
}

#[test]
fn a_full_table_stays_in_use() {
    let pixels = varied(20_000).repeat(3);
    assert_repaired(&pixels, &stream(&plain_codes(&pixels, usize::MAX), &[END]), "lzw-full-table");
}

#[test]
fn the_first_clear_code_may_be_missing() {
    assert_repaired(&[7, 7, 7], &stream(&[7, 258], &[END]), "lzw-no-clear-code");
}

#[test]
fn the_end_code_may_be_missing() {
    assert_repaired(&[7, 7, 7], &stream(&[CLEAR, 7, 258], &[]), "lzw-no-end-code");
}

#[test]
fn the_end_code_may_be_narrow() {
    // The last of 254 codes makes the width 10, but the end code has 9 bits.
    let pixels: Vec<u8> = (0..254).collect();
    let mut bits = code_bits(&[plain_codes(&pixels, 4094), vec![END]].concat(), 0);
    bits.last_mut().unwrap().remove(0);
    assert_repaired(&pixels, &bytes_of(&bits), "lzw-narrow-end-code");
}

#[test]
fn what_follows_the_pixels_is_ignored() {
    // Codes that are not in the table; a last string that is too long.
    assert_repaired(&[7, 7, 7], &stream(&[CLEAR, 7, 258], &[500, 501]), "lzw-extra-data");
    assert_repaired(&[7, 7], &stream(&[CLEAR, 7, 258], &[END]), "lzw-extra-data");
}

#[test]
fn each_failure_names_its_cause_and_keeps_the_rows_before_it() {
    let cases: [(&[usize], _); 4] = [
        (&[], "the LZW data ends after 3 of 6 bytes"),
        (&[END, 4, 5, 6], "the LZW end code comes after 3 of 6 bytes"),
        (&[261, 4, 5, 6], "the LZW data is damaged: code 261, which is not in the table, comes after 3 of 6 bytes"),
        (&[CLEAR, 258, 5, 6], "the LZW data is damaged: code 258, which is not in the table, comes after 3 of 6 bytes"),
    ];
    for (ending, message) in cases {
        let decoded = read(2, 3, &stream(&[CLEAR, 1, 2, 3], ending));
        assert_eq!(decoded.pixels, [1, 2]);
        assert_eq!(decoded.error.unwrap().to_string(), message);
    }
}

#[test]
fn long_strings_count_against_the_budget() {
    let mut setup = setup(Compression::LZW, 1, 8);
    let shape = shape(&setup, 1000, 200);
    let data = encode(&setup, shape, &vec![0; shape.bytes()]);
    setup.budget = Budget::new(Limits { single_allocation: 8192, ..Limits::default() });
    assert_eq!(decode(&setup, shape, &data).error.unwrap().kind(), ErrorKind::Limit);
}
