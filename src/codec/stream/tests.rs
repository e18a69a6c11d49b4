//! What Deflate, Zstandard and LZMA must all do.

use crate::ErrorKind;
use crate::codec::testing::{decode, encode, noise, round_trip, setup, shape};
use crate::codec::{Setup, find};
use crate::tags::Compression;

/// Each scheme in this build, the prefix of its repairs, and its lowest and highest level.
fn schemes() -> impl Iterator<Item = (Setup, &'static str, i32, i32)> {
    [(Compression::DEFLATE, "deflate", -1, 12), (Compression::ZSTD, "zstd", 1, 22), (Compression::LZMA, "lzma", 0, 9)]
        .into_iter()
        .filter(|scheme| find(scheme.0).is_some())
        .map(|(compression, name, lowest, highest)| (setup(compression, 1, 8), name, lowest, highest))
}

fn grain(len: usize) -> Vec<u8> {
    noise(len, 1).into_iter().enumerate().map(|(at, byte)| if at % 700 < 300 { byte & 7 } else { 9 }).collect()
}

#[test]
fn every_level_round_trips_and_others_are_refused() {
    for (mut setup, name, lowest, highest) in schemes() {
        for level in lowest..=highest {
            setup.options.level = Some(level);
            let size = round_trip(&setup, shape(&setup, 100, 50), &grain(5000)).len();
            assert_eq!(size > 5000, (name, level) == ("deflate", 0), "{name} {level}");
        }
        setup.options.level = Some(highest + 1);
        let error = find(setup.compression).unwrap().new_encoder(&setup).err().unwrap();
        assert_eq!(error.kind(), ErrorKind::Usage);
    }
}

#[test]
fn segments_of_one_byte_and_of_several_pieces_round_trip() {
    for (mut setup, _, lowest, _) in schemes() {
        round_trip(&setup, shape(&setup, 1, 1), &[7]);
        setup.options.level = Some(lowest);
        for height in [1024, 1100] {
            let pixels = grain(5000).repeat(300);
            round_trip(&setup, shape(&setup, 1024, height), &pixels[..1024 * height as usize]);
        }
    }
}

#[test]
fn a_last_strip_coded_at_full_height_reads() {
    for (setup, name, ..) in schemes() {
        let data = encode(&setup, shape(&setup, 100, 50), &grain(5000));
        let decoded = decode(&setup, shape(&setup, 100, 31), &data);
        assert!(decoded.error.is_none());
        assert_eq!(decoded.pixels, grain(3100));
        assert!(decoded.warnings.contains(&format!("{name}-extra-data")));
    }
}

#[test]
fn padding_after_the_stream_is_ignored() {
    for (setup, ..) in schemes() {
        let shape = shape(&setup, 100, 50);
        let decoded = decode(&setup, shape, &[encode(&setup, shape, &grain(5000)), vec![0x55; 9]].concat());
        assert!(decoded.error.is_none() && decoded.warnings.as_slice().is_empty());
        assert_eq!(decoded.pixels, grain(5000));
    }
}

#[test]
fn a_stream_with_too_few_rows_gives_them_and_then_an_error() {
    for (setup, ..) in schemes() {
        let shape = shape(&setup, 100, 50);
        for len in [0, 2050] {
            let decoded = decode(&setup, shape, &encode(&setup, shape, &grain(len)));
            assert_eq!(decoded.pixels, grain(len / 100 * 100));
            assert!(decoded.error.unwrap().to_string().contains(&format!("ends after {len} of 5000 bytes")));
        }
    }
}

#[test]
fn data_cut_short_gives_the_rows_that_are_there() {
    for (mut setup, name, lowest, _) in schemes() {
        setup.options.level = Some(lowest);
        let (shape, pixels) = (shape(&setup, 1000, 300), grain(300_000));
        let data = encode(&setup, shape, &pixels);
        let decoded = decode(&setup, shape, &data[..data.len() * 2 / 3]);
        assert!(decoded.pixels.len() > 100_000 && pixels.starts_with(&decoded.pixels), "{name}");
        assert!(decoded.error.unwrap().to_string().contains("cut short"), "{name}");
        assert!(decode(&setup, shape, &[]).error.unwrap().to_string().contains("cut short after 0 of"), "{name}");
    }
}

#[test]
fn damage_keeps_the_rows_well_in_front_of_it() {
    for (mut setup, name, lowest, _) in schemes() {
        setup.options.level = Some(lowest);
        let (shape, pixels) = (shape(&setup, 1000, 200), grain(200_000));
        let data = encode(&setup, shape, &pixels);
        for fault in 0..8 {
            let mut data = data.clone();
            let place = data.len() * (75 + 3 * fault) / 100;
            data[place] ^= 1 << fault;
            assert!(decode(&setup, shape, &data).pixels.starts_with(&pixels[..120_000]), "{name} at {place}");
        }
    }
}

#[test]
fn damage_anywhere_reads_the_same_however_it_is_split() {
    for (setup, name, ..) in schemes() {
        let shape = shape(&setup, 100, 20);
        let data = encode(&setup, shape, &grain(2000));
        for place in 0..data.len() {
            let mut data = data.clone();
            data[place] ^= 1 << (place % 8);
            let decoded = decode(&setup, shape, &data);
            assert!(decoded.error.is_some() || decoded.pixels.len() == 2000, "{name} at {place}");
        }
    }
}

#[test]
fn data_of_another_kind_is_an_error() {
    for (setup, name, ..) in schemes() {
        let decoded = decode(&setup, shape(&setup, 100, 50), &noise(5000, 2));
        assert_eq!(decoded.error.unwrap().kind(), ErrorKind::Format, "{name}");
    }
}
