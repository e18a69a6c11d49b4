//! The reference here is `image-webp`, which shares no code with ours.

use std::io::Cursor;

use image_webp::{ColorType, WebPDecoder, WebPEncoder};

use super::*;
use crate::codec::testing::{decode, encode, noise, round_trip, setup, shape};
use crate::tags::Compression;

fn with(samples: u16, lossless: bool, quality: u8) -> Setup {
    let mut setup = setup(Compression::WEBP, samples, 8);
    setup.options.webp = WebpOptions { lossless, quality, ..WebpOptions::default() };
    setup
}

/// The RGBA pixels that the reference makes of a lossless stream.
pub(super) fn decode_with_reference(stream: &[u8], width: usize, height: usize) -> Vec<u8> {
    let (mut file, mut pixels) = (Vec::new(), vec![0; 4 * width * height]);
    container::put_lossless(stream, width, height, true, &mut file).unwrap();
    WebPDecoder::new(Cursor::new(file)).unwrap().read_image(&mut pixels).unwrap();
    pixels
}

/// Checks that each encoder's lossless file gives `pixels` back, here and in the reference.
fn check_lossless(setup: &Setup, shape: Shape, pixels: &[u8]) {
    let (ours, mut theirs, mut found) = (round_trip(setup, shape, pixels), Vec::new(), vec![0; pixels.len()]);
    WebPDecoder::new(Cursor::new(ours)).unwrap().read_image(&mut found).unwrap();
    let colour = if setup.samples == 3 { ColorType::Rgb8 } else { ColorType::Rgba8 };
    WebPEncoder::new(&mut theirs).encode(pixels, shape.width, shape.height, colour).unwrap();
    assert!(found == pixels && decode(setup, shape, &theirs).pixels == pixels);
}

/// Waves, slanted edges and a little grain.
fn scene(width: u32, height: u32, samples: u16) -> Vec<u8> {
    let grain = noise((width * height) as usize, 1);
    let pixel = |at: u32| {
        let (x, y) = (at % width, at / width);
        let wave = 40.0 * (f64::from(x) / 7.0).sin() * (f64::from(y) / 5.0).cos();
        let light = (90.0 + wave) as u8 + ((x + 2 * y) / 23 % 2 * 50) as u8 + grain[at as usize] % 4;
        [light + x as u8 / 2, light, light - 20 + y as u8, (x * y) as u8]
    };
    (0..width * height).flat_map(|at| pixel(at).into_iter().take(samples.into())).collect()
}

fn psnr(a: &[u8], b: &[u8]) -> f64 {
    assert_eq!(a.len(), b.len());
    let error: f64 = a.iter().zip(b).map(|(&a, &b)| f64::from(a.abs_diff(b)).powi(2)).sum();
    10.0 * (255.0 * 255.0 * a.len() as f64 / error).log10()
}

#[test]
fn lossless_pictures_of_every_kind_come_back() {
    for (width, height) in [(1, 1), (1, 40), (40, 1), (2, 2), (17, 33), (70, 66)] {
        for samples in [3, 4] {
            let setup = with(samples, true, 75);
            let shape = shape(&setup, width, height);
            check_lossless(&setup, shape, &scene(width, height, samples));
            check_lossless(&setup, shape, &noise(shape.bytes(), 2));
            for colours in [1, 2, 3, 16, 17, 255] {
                let indexes = noise((width * height) as usize, 3);
                let pixels: Vec<u8> = indexes.iter().flat_map(|index| vec![index % colours; samples.into()]).collect();
                check_lossless(&setup, shape, &pixels);
            }
        }
    }
}

#[test]
fn a_lossless_stream_may_end_in_the_padding_of_its_chunk() {
    let setup = with(3, true, 75);
    let mut files = (9..20).map(|width| (width, encode(&setup, shape(&setup, width, 5), &scene(width, 5, 3))));
    let (width, mut file) = files.find(|(_, file)| file[16] % 2 == 0 && file[16] > 0).unwrap();
    file[16] -= 1;
    assert!(decode(&setup, shape(&setup, width, 5), &file).pixels == scene(width, 5, 3));
}

#[test]
fn a_repeated_pattern_is_stored_once() {
    let setup = with(3, true, 75);
    assert!(round_trip(&setup, shape(&setup, 100, 100), &noise(1500, 4).repeat(20)).len() < 3500);
}

#[test]
fn hidden_colour_is_dropped_only_on_request() {
    let mut setup = with(4, true, 75);
    setup.options.webp.exact = false;
    let shape = shape(&setup, 2, 1);
    assert_eq!(
        decode(&setup, shape, &encode(&setup, shape, &[1, 2, 3, 0, 4, 5, 6, 7])).pixels,
        [0, 0, 0, 0, 4, 5, 6, 7]
    );
}

#[test]
fn higher_quality_is_larger_and_closer() {
    let pixels = scene(70, 50, 3);
    let results = [1, 40, 75, 100].map(|quality| {
        let setup = with(3, false, quality);
        let data = encode(&setup, shape(&setup, 70, 50), &pixels);
        (data.len(), psnr(&pixels, &decode(&setup, shape(&setup, 70, 50), &data).pixels))
    });
    assert!(results.is_sorted_by(|a, b| a.0 < b.0 && a.1 < b.1), "{results:?}");
    assert!(results[2].0 < pixels.len() / 8 && results[2].1 > 35.0 && results[3].1 > 45.0, "{results:?}");
}

#[test]
fn lossy_pictures_keep_their_alpha_at_any_size() {
    let setup = with(4, false, 90);
    for (width, height) in [(1, 1), (2, 17), (16, 16), (33, 5)] {
        let (shape, pixels) = (shape(&setup, width, height), scene(width, height, 4));
        let back = decode(&setup, shape, &encode(&setup, shape, &pixels)).pixels;
        assert!(psnr(&pixels, &back) > 35.0);
        assert!(pixels.iter().zip(back).skip(3).step_by(4).all(|(&alpha, back)| alpha == back));
    }
}

#[test]
fn a_missing_alpha_is_opaque_and_a_surplus_one_is_left_out() {
    for lossless in [false, true] {
        let (rgb, rgba) = (with(3, lossless, 75), with(4, lossless, 75));
        for writer in [&rgb, &rgba] {
            let data = encode(writer, shape(writer, 9, 7), &scene(9, 7, writer.samples));
            let [three, four] = [&rgb, &rgba].map(|reader| decode(reader, shape(reader, 9, 7), &data).pixels);
            assert!(three.len() == 189 && three.chunks(3).eq(four.chunks(4).map(|pixel| &pixel[..3])));
            assert_eq!(four.chunks(4).all(|pixel| pixel[3] == 255), writer.samples == 3);
        }
    }
}

#[test]
fn lossy_pixels_agree_with_a_second_decoder() {
    // A test pattern as libwebp writes it, with what our encoder does not use: first the simple filter and two
    // partitions, then classes of macroblocks and sharpness.
    let foreign = [
        "52494646be0000005745425056503820b20000005203009d012a2300160018c17c25a400035f16fd6abd212623f01c088ae4c670\
         f4420000530000feebdf1bc2b46c3021feb6983e2343b12e47d1eb0ea6acd0421f872b46e580fb3ee2e2860923f856f029bf82c7\
         94fc2c6c833ce058245dd2f0e013304291ed7fe9fed73f7cedbfa7ef56fc8d7ef265ba7c0000e43d5f52b7f11fe67830cdca49b1\
         996b0ff7b9f3eb728a18247140cb0e57cedbc5da5d50bcb936414c10a413c8a811e15b396766b879c000",
        "52494646b00000005745425056503820a4000000d005009d012a230016003f6dacb9553fb5a825256b33fa2d8a6c009d32d07f14\
         812b9d6a04e005dff73201557455896b2210038a6b01a000fef79603c1db011a8a982f1b483025accb8859006e0df4f5dd1b729b\
         ec744224764c7b7af80ffefb227e6867fd3e5f3d043066eaeab7d76f3700b72248fdf7276b20cd23fa48975ce6b78fd101a17e40\
         24430b63fbae274b94c48ea5e7046b5398351ad496055036be000000",
    ];
    let unhex =
        |text: &str| (0..text.len()).step_by(2).map(|at| u8::from_str_radix(&text[at..at + 2], 16).unwrap()).collect();
    let reader = with(3, false, 75);
    let shape = shape(&reader, 35, 22);
    let own = [5, 60, 100].map(|quality| encode(&with(3, false, quality), shape, &scene(35, 22, 3)));
    for file in own.into_iter().chain(foreign.map(unhex)) {
        let mut expected = vec![0; shape.bytes()];
        WebPDecoder::new(Cursor::new(&file)).unwrap().read_image(&mut expected).unwrap();
        assert!(decode(&reader, shape, &file).pixels == expected);
    }
}

#[test]
fn a_frame_larger_than_its_segment_is_refused() {
    let setup = with(4, false, 75);
    let mut data = encode(&setup, shape(&setup, 8, 8), &scene(8, 8, 4));
    let frame = data.windows(4).position(|name| name == b"VP8 ").unwrap() + 8;
    data[frame + 6..frame + 10].fill(0x3f);
    assert!(decode(&setup, shape(&setup, 8, 8), &data).error.unwrap().to_string().contains("16191 x 16191"));
}

#[test]
fn damage_gives_an_error_or_pixels() {
    for setup in [with(3, false, 90), with(4, false, 90), with(4, true, 75)] {
        let shape = shape(&setup, 30, 20);
        let (data, mut errors) = (encode(&setup, shape, &scene(30, 20, setup.samples)), 0);
        for change in noise(600, 5).chunks(2) {
            let mut damaged = data.clone();
            damaged[usize::from(change[0]) % data.len()] = change[1];
            errors += usize::from(decode(&setup, shape, &damaged).error.is_some());
        }
        assert!(errors > 10);
        assert!(decode(&setup, shape, &data[..data.len() / 2]).error.unwrap().to_string().contains("WebP"));
    }
}

#[test]
fn what_does_not_fit_is_refused_by_name() {
    assert!(encoder(&with(1, true, 75)).err().unwrap().to_string().contains("3 or 4 samples"));
    assert!(encoder(&setup(Compression::WEBP, 3, 16)).err().unwrap().to_string().contains("16-bit"));
    let setup = with(3, true, 75);
    let wide = encoder(&setup).unwrap().encode_segment(shape(&setup, 16384, 1), &[0; 3 * 16384], &mut Vec::new());
    assert!(wide.unwrap_err().to_string().contains("at most 16383"));
}
