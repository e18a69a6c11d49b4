//! Both directions are tested against two other implementations: `flate2` (with `miniz_oxide`) and `zlib-rs`.

use std::io::{Read, Write};

use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;
use proptest::prelude::*;
use zlib_rs::{DeflateConfig, Inflate, InflateFlush, Status, Strategy as ZlibStrategy};

use super::*;
use crate::codec::testing::{Decoded, decode, encode, noise, setup, shape};

fn gray() -> Setup {
    setup(Compression::DEFLATE, 1, 8)
}

fn zlib_compress(bytes: &[u8], config: DeflateConfig) -> Vec<u8> {
    let mut room = vec![0; 2 * bytes.len() + 100];
    zlib_rs::compress_slice(&mut room, bytes, config).0.to_vec()
}

/// Up to `most` bytes, and how the stream ended.
fn zlib_decompress(data: &[u8], most: usize) -> (Vec<u8>, Result<(), &'static str>) {
    let (mut stream, mut bytes) = (Inflate::new(true, 15), vec![0; most]);
    let status = stream.decompress(data, &mut bytes, InflateFlush::NoFlush);
    bytes.truncate(stream.total_out() as usize);
    (bytes, if status == Ok(Status::StreamEnd) { Ok(()) } else { Err(stream.error_message().unwrap_or("no end")) })
}

fn decode_rows(data: &[u8], width: usize, rows: usize) -> Decoded {
    decode(&gray(), shape(&gray(), width as u32, rows as u32), data)
}

fn encode_at(level: i32, bytes: &[u8], width: usize) -> Vec<u8> {
    let mut setup = gray();
    setup.options.level = Some(level);
    encode(&setup, shape(&setup, width as u32, bytes.len().div_ceil(width) as u32), bytes)
}

/// Small differences with now and then a large one, as a predictor leaves of a photo. The rare ones get long codes.
fn residuals(len: usize, seed: u64) -> Vec<u8> {
    let residual =
        |&[rarity, value]: &[u8; 2]| (value.cast_signed() >> 6u32.saturating_sub(rarity.leading_zeros())) as u8;
    noise(2 * len, seed).as_chunks().0.iter().map(residual).collect()
}

/// Stretches of noise, of residuals and of copies from every distance.
fn samples() -> impl Strategy<Value = Vec<u8>> {
    let length = prop_oneof![4 => 1..40usize, 2 => 1..600usize, 1 => 1..12_000usize];
    let distance = prop_oneof![1..40usize, 1..2000usize, 1..40_000usize];
    prop::collection::vec((0..6, length, distance), 1..120).prop_map(|stretches| {
        let mut bytes = vec![0];
        for (kind, length, distance) in stretches {
            let back = distance.min(bytes.len());
            match kind {
                0 => bytes.extend(noise(length, distance as u64)),
                1 | 2 => bytes.extend(residuals(length, distance as u64)),
                _ => (0..length).for_each(|_| bytes.push(bytes[bytes.len() - back])),
            }
        }
        bytes
    })
}

/// Data of one kind, or a mixture. The longest span several of the encoder's chunks.
fn any_kind_of_data() -> impl Strategy<Value = Vec<u8>> {
    let len = prop_oneof![4 => 1..300usize, 4 => 1..70_000usize, 1 => 430_000..470_000usize];
    let one_kind = (0..5, len, any::<u64>()).prop_map(|(kind, len, seed)| match kind {
        0 => noise(len, seed),
        1 => residuals(len, seed),
        2 => vec![seed as u8; len],
        3 => text(len.div_ceil(5), seed),
        _ => noise(len.div_ceil(64), seed)
            .into_iter()
            .flat_map(|run| vec![run % 2 * 255; 1 + usize::from(run / 2)])
            .collect(),
    });
    prop_oneof![3 => one_kind, 1 => samples()]
}

fn text(words: usize, seed: u64) -> Vec<u8> {
    const WORDS: [&str; 10] =
        ["strip ", "tile ", "the ", "of ", "directory ", "a ", "sample ", "row.\n", "tag ", "is "];
    noise(words, seed).into_iter().flat_map(|pick| WORDS[usize::from(pick) % WORDS.len()].bytes()).collect()
}

fn zlib_configs() -> impl Strategy<Value = DeflateConfig> {
    use ZlibStrategy::*;
    let strategy = prop::sample::select(vec![Default, Default, Filtered, HuffmanOnly, Rle, Fixed]);
    (0..=9, 9..=15, 1..=9, strategy).prop_map(|(level, window_bits, mem_level, strategy)| DeflateConfig {
        window_bits,
        mem_level,
        strategy,
        ..DeflateConfig::new(level)
    })
}

proptest! {
    #![proptest_config(crate::seeded::cases(24))]

    #[test]
    fn what_zlib_writes_is_read(mut bytes in samples(), config in zlib_configs(), width in 1..3000usize) {
        bytes.resize(bytes.len().next_multiple_of(width), 0);
        let decoded = decode_rows(&zlib_compress(&bytes, config), width, bytes.len() / width);
        prop_assert!(decoded.error.is_none() && decoded.warnings.as_slice().is_empty());
        prop_assert!(decoded.pixels == bytes);
    }

    #[test]
    fn zlib_reads_what_is_written(bytes in samples(), level in -1..=12, width in 1..3000usize) {
        let data = encode_at(level, &bytes, width);
        prop_assert!(zlib_decompress(&data, bytes.len() + 1) == (bytes.clone(), Ok(())));
        let mut out = vec![0; bytes.len() + 1000];
        prop_assert_eq!(decompress_at_most(&data, &mut out).unwrap(), bytes.len());
        prop_assert!(out.starts_with(&bytes));
    }

    #[test]
    fn damage_gives_the_bytes_and_verdict_that_zlib_gives(
        mut bytes in samples(),
        config in zlib_configs(),
        faults in prop::collection::vec((any::<prop::sample::Index>(), 0..3, 0..8), 12),
    ) {
        bytes.truncate(20_000);
        let (data, room) = (zlib_compress(&bytes, config), 2 * bytes.len());
        for (place, kind, bit) in faults {
            let mut data = data.clone();
            let (anywhere, in_header) = (place.index(data.len()), place.index(data.len().min(60)));
            match kind {
                0 => data.truncate(anywhere),
                1 => data[anywhere] ^= 1u8 << bit,
                _ => data[in_header] ^= 1u8 << bit,
            }
            let (expected, verdict) = zlib_decompress(&data, room);
            let pixels = decode_rows(&data, 1, room).pixels;
            prop_assert!(pixels.starts_with(&expected));
            // Here a block header may list the unused symbols too, which only zlib refuses.
            if expected.len() < room && !verdict.is_err_and(|cause| cause.starts_with("too many length")) {
                prop_assert_eq!(pixels.len(), expected.len());
                prop_assert_eq!(decompress_at_most(&data, &mut vec![0; room]).is_ok(), verdict.is_ok());
            }
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded::cases(64))]

    #[test]
    fn flate2_reads_what_is_written(bytes in any_kind_of_data(), level in -1..=12, width in 1..3000usize) {
        let data = encode_at(level, &bytes, width);
        let (mut decoder, mut found) = (ZlibDecoder::new(&data[..]), Vec::new());
        decoder.read_to_end(&mut found).unwrap();
        prop_assert!(found == bytes);
        prop_assert_eq!(decoder.total_in(), data.len() as u64);
    }

    #[test]
    fn what_flate2_writes_is_read(
        mut bytes in any_kind_of_data(),
        level in 0..=9u32,
        width in 1..3000usize,
        flush_interval in prop_oneof![Just(usize::MAX), 100..20_000usize],
    ) {
        bytes.resize(bytes.len().next_multiple_of(width), 0);
        let mut encoder = ZlibEncoder::new(Vec::new(), flate2::Compression::new(level));
        for part in bytes.chunks(flush_interval) {
            // Each flush ends a block and adds an empty one.
            encoder.write_all(part).and_then(|()| encoder.flush()).unwrap();
        }
        let decoded = decode_rows(&encoder.finish().unwrap(), width, bytes.len() / width);
        prop_assert!(decoded.error.is_none() && decoded.warnings.as_slice().is_empty());
        prop_assert!(decoded.pixels == bytes);
    }
}

#[test]
fn a_wrong_checksum_is_an_error_and_a_missing_one_a_warning() {
    let pixels = residuals(600, 1);
    let mut data = encode_at(-1, &pixels, 30);
    *data.last_mut().unwrap() ^= 1;
    let wrong = decode_rows(&data, 30, 20);
    assert!(wrong.error.unwrap().to_string().contains("checksum"));
    let missing = decode_rows(&data[..data.len() - 4], 30, 20);
    assert!(missing.error.is_none() && missing.warnings.contains("deflate-no-end"));
    assert_eq!((wrong.pixels, missing.pixels), (pixels.clone(), pixels));
    // The checksum is out of sight behind rows that nobody asks for.
    assert!(decode_rows(&data, 30, 19).error.is_none());
}

#[test]
fn matches_reach_a_whole_window_back_and_across_chunks() {
    let bytes = noise(alphabet::WINDOW, 1).repeat(20);
    let data = encode_at(-1, &bytes, alphabet::WINDOW);
    assert!(data.len() < alphabet::WINDOW * 5 / 4, "{}", data.len());
    assert!(zlib_decompress(&data, bytes.len() + 1) == (bytes.clone(), Ok(())));
    assert!(decode_rows(&data, alphabet::WINDOW, 20).pixels == bytes);
}

#[test]
fn noise_hardly_grows() {
    for level in [0, -1, 9] {
        let bytes = noise(450_000, 1);
        let data = encode_at(level, &bytes, 1000);
        assert!(data.len() < bytes.len() + 100);
        assert!(zlib_decompress(&data, bytes.len() + 1) == (bytes, Ok(())));
    }
}

#[test]
fn the_default_level_is_as_small_as_zlibs_and_the_highest_smaller() {
    let discs =
        (0..100_000i32).map(|at| u8::from((at % 500 % 90 - 45).pow(2) + (at / 500 - 99).pow(2) / 5 < at % 500 * 4));
    // Independent residuals have no matches for a higher level to find.
    for (bytes, most_percent) in [(residuals(100_000, 1), 101), (text(20_000, 1), 99), (discs.collect(), 99)] {
        let size = encode_at(-1, &bytes, 500).len();
        let reference = zlib_compress(&bytes, DeflateConfig::new(6)).len();
        assert!(size * 100 <= reference * 102, "{size} against {reference}");
        let smallest = encode_at(12, &bytes, 500).len();
        assert!(smallest * 100 <= size * most_percent, "{smallest} against {size}");
    }
}

#[test]
fn a_few_bytes_are_coded_no_worse_than_by_zlib() {
    for len in 1..64 {
        let high = noise(len, 3).into_iter().map(|byte| byte | 0xc0).collect();
        let repeated = noise(5, 4).into_iter().cycle().take(len).collect();
        for bytes in [noise(len, 1), high, repeated, vec![9; len], text(len, 2)[..len].to_vec()] {
            let coded = encode_at(6, &bytes, len);
            assert_eq!(zlib_decompress(&coded, len + 1), (bytes.clone(), Ok(())));
            assert!(len > 24 || coded.len() <= zlib_compress(&bytes, DeflateConfig::default()).len(), "{bytes:?}");
        }
    }
}
