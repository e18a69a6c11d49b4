//! The schemes whose segments are files of another format.

use ferrotiff::io::Memory;
use ferrotiff::tags::{self, Compression as C, Photometric as P, SampleFormat};
use ferrotiff::{CopyOptions, Directory, ErrorKind, OpenOptions, Page, Reader, Writer};

use super::{assert_near, samples, segment, slopes, warnings};
use crate::recipe::Recipe;
use crate::support::first_page;

const SIZE: (u32, u32) = (23, 18);

fn stream(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/streams/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn recipe(compression: C, samples: u16, bits: u16, data: &[u8]) -> Recipe {
    let photometric = if samples < 3 { P::MIN_IS_BLACK } else { P::RGB };
    Recipe::image(SIZE.0, SIZE.1, samples, bits, photometric, data).with(tags::COMPRESSION, compression)
}

fn page(compression: C, samples: u16, bits: u16, data: &[u8]) -> Page {
    first_page(&recipe(compression, samples, bits, data).build())
}

fn picture(samples: u32) -> Vec<u8> {
    slopes(SIZE.0, SIZE.1, samples)
}

fn words(samples: u32, word: impl Fn(u16) -> u16) -> Vec<u8> {
    picture(samples).into_iter().flat_map(|value| word(value.into()).to_ne_bytes()).collect()
}

fn png(color: png::ColorType, depth: png::BitDepth, palette: &[u8], pixels: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, SIZE.0, SIZE.1);
    encoder.set_color(color);
    encoder.set_depth(depth);
    if !palette.is_empty() {
        encoder.set_palette(palette);
    }
    encoder.write_header().unwrap().write_image_data(pixels).unwrap();
    file
}

fn rgb_png() -> Vec<u8> {
    png(png::ColorType::Rgb, png::BitDepth::Eight, &[], &picture(3))
}

fn squares() -> Vec<u8> {
    let row = |y: u32| if y >= 6 && y % 6 < 4 { [0b1110_0011, 0b1000_1110, 0b0011_1000] } else { [0; 3] };
    (0..SIZE.1).flat_map(row).collect()
}

/// One valid segment of each scheme, with its samples and bits.
fn one_of_each() -> [(C, u16, u16, Vec<u8>); 4] {
    [
        (C::JPEG_2000, 3, 8, stream("rgb.jp2")),
        (C::JPEG_XL, 3, 8, stream("rgb.jxl")),
        (C::PNG, 3, 8, rgb_png()),
        (C::JBIG2, 1, 1, stream("generic.jb2")),
    ]
}

#[test]
fn jpeg_2000_is_read_exactly_under_each_of_its_numbers() {
    for compression in [C::JPEG_2000, C::APERIO_YCBCR, C::BIO_FORMATS_JPEG_2000, C::APERIO_RGB] {
        for (name, count) in [("gray.j2k", 1), ("rgb.jp2", 3)] {
            let page = page(compression, count, 8, &stream(name));
            assert_eq!((samples(&page), warnings(&page)), (picture(count.into()), vec![]), "{compression}");
        }
    }
    let signed = recipe(C::JPEG_2000, 1, 16, &stream("signed12.j2k")).with(tags::SAMPLE_FORMAT, SampleFormat::SIGNED);
    assert_eq!(samples(&first_page(&signed.build())), words(1, |value| (16 * value).wrapping_sub(2048)));
}

#[test]
fn ycbcr_in_jpeg_2000_becomes_rgb_whichever_way_the_file_says_so() {
    let rgb = |width: u32, spacing: u32| -> Vec<u8> {
        let pixel = move |x: u32, y: u32| {
            let (luma, chroma) = ((3 * x + 5 * y) as f32, (3 * (x - x % spacing) + 5 * y) as f32 - 128.0);
            let (blue, red) = (chroma + 40.0, chroma + 80.0);
            [luma + 1.402 * red, luma - 0.344 * blue - 0.714 * red, luma + 1.772 * blue]
                .map(|value| value.round() as u8)
        };
        (0..SIZE.1).flat_map(|y| (0..width).flat_map(move |x| pixel(x, y))).collect()
    };
    let full = stream("ycbcr.j2k");
    assert_near(&samples(&page(C::APERIO_YCBCR, 3, 8, &full)), &rgb(23, 1), 1);
    assert_eq!(samples(&page(C::APERIO_RGB, 3, 8, &full)), picture(3));
    let tagged =
        first_page(&recipe(C::JPEG_2000, 3, 8, &full).with(tags::PHOTOMETRIC_INTERPRETATION, P::YCBCR).build());
    assert_eq!(tagged.layout().photometric, P::RGB);
    assert_near(&samples(&tagged), &rgb(23, 1), 1);
    let subsampled = recipe(C::JPEG_2000, 3, 8, &stream("ycbcr422.j2k")).with(tags::IMAGE_WIDTH, 22u16);
    assert_near(&samples(&first_page(&subsampled.build())), &rgb(22, 2), 1);
}

#[test]
fn jpeg_2000_without_its_end_marker_is_read_with_a_warning() {
    let data = stream("gray.j2k");
    let page = page(C::JPEG_2000, 1, 8, &data[..data.len() - 2]);
    assert_eq!((samples(&page), warnings(&page)), (picture(1), vec!["jpeg2000-irregular"]));
}

#[test]
fn jpeg_xl_is_read_as_integers_and_floats() {
    for compression in [C::JPEG_XL, C::DNG_JPEG_XL] {
        assert_eq!(samples(&page(compression, 3, 8, &stream("rgb.jxl"))), picture(3));
    }
    assert_near(&samples(&page(C::JPEG_XL, 3, 8, &stream("lossy.jxl"))), &picture(3), 8);
    assert_eq!(samples(&page(C::JPEG_XL, 2, 16, &stream("gray-alpha16.jxl"))), words(2, |value| 257 * value));
    let half = recipe(C::JPEG_XL, 1, 16, &stream("half.jxl")).with(tags::SAMPLE_FORMAT, SampleFormat::FLOAT);
    assert_eq!(samples(&first_page(&half.build())), words(1, |value| value / 8 * 1024));
}

#[test]
fn png_is_read_in_each_depth_and_with_a_palette_of_its_own() {
    use png::{BitDepth::*, ColorType::*};
    assert_eq!(samples(&page(C::PNG, 3, 8, &rgb_png())), picture(3));
    let deep = Vec::from_iter(picture(2).into_iter().flat_map(|value| [value, 1]));
    assert_eq!(
        samples(&page(C::PNG, 2, 16, &png(GrayscaleAlpha, Sixteen, &[], &deep))),
        words(2, |value| value << 8 | 1)
    );
    assert_eq!(samples(&page(C::PNG, 1, 1, &png(Grayscale, One, &[], &squares()))), squares());
    let palette = Vec::from_iter((0..=175).flat_map(|index: u8| [index, index + 40, index + 80]));
    assert_eq!(samples(&page(C::PNG, 3, 8, &png(Indexed, Eight, &palette, &picture(1)))), picture(3));
    let grays = Vec::from_iter((0..=255).flat_map(|index: u8| [!index; 3]));
    let inverse = Vec::from_iter(picture(1).into_iter().map(|value| !value));
    assert_eq!(samples(&page(C::PNG, 1, 8, &png(Indexed, Eight, &grays, &inverse))), picture(1));
}

#[test]
fn an_alpha_that_the_encoder_left_out_is_opaque() {
    let opaque = Vec::from_iter(picture(3).chunks(3).flat_map(|rgb| [rgb[0], rgb[1], rgb[2], 255]));
    for (compression, _, _, data) in &one_of_each()[..3] {
        let page = page(*compression, 4, 8, data);
        assert_eq!((samples(&page), warnings(&page)), (opaque.clone(), vec!["picture-few-channels"]));
    }
}

#[test]
fn an_alpha_that_the_tags_lack_is_left_out_as_a_loss() {
    let page = page(C::PNG, 3, 8, &png(png::ColorType::Rgba, png::BitDepth::Eight, &[], &picture(4)));
    assert_eq!(page.read_all().unwrap(), picture(3));
    assert!(
        matches!(&page.take_warnings()[..], [warning] if warning.name() == "picture-extra-alpha" && warning.is_loss())
    );
}

#[test]
fn a_jbig2_file_without_its_end_of_page_is_read_with_a_warning() {
    let data = stream("symbols.jb2");
    let page = page(C::JBIG2, 1, 1, &data[..data.len() - 11]);
    assert_eq!((samples(&page), warnings(&page)), (squares(), vec!["jbig2-irregular"]));
}

#[test]
fn jbig2_is_read_as_a_file_or_bare_in_either_bit_order() {
    for name in ["generic.jb2", "symbols.jb2"] {
        let plain = page(C::JBIG2, 1, 1, &stream(name));
        assert_eq!((samples(&plain), warnings(&plain)), (squares(), vec![]), "{name}");
        let reversed = Vec::from_iter(stream(name).into_iter().map(u8::reverse_bits));
        let page = page(C::JBIG2, 1, 1, &reversed);
        assert_eq!((samples(&page), warnings(&page)), (squares(), vec!["jbig-bit-order"]), "{name}");
    }
}

#[test]
fn jbig2_may_hold_a_group_4_region() {
    let fax = segment(Directory::for_image(SIZE.0, SIZE.1, 1, 1, P::MIN_IS_WHITE), C::GROUP4, &squares());
    let part =
        |number: u8, kind: u8, data: &[u8]| [&[0, 0, 0, number, kind, 0, 1, 0, 0, 0, data.len() as u8], data].concat();
    let size = [SIZE.0, SIZE.1, 0, 0].map(u32::to_be_bytes).concat();
    let data =
        [part(0, 48, &[&size[..], &[0; 3]].concat()), part(1, 38, &[&size[..], &[0, 1], &fax].concat())].concat();
    assert_eq!(samples(&page(C::JBIG2, 1, 1, &data)), squares());
}

#[test]
fn one_large_jbig2_page_can_be_cancelled_while_it_is_decoded() {
    // The arithmetic decoder makes a region of any size out of the same data.
    let (mut data, side) = (stream("generic.jb2"), 2000u32);
    for at in [11, 15, 41, 45] {
        data[at..at + 4].copy_from_slice(&side.to_be_bytes());
    }
    let page =
        first_page(&Recipe::image(side, side, 1, 1, P::MIN_IS_WHITE, &data).with(tags::COMPRESSION, C::JBIG2).build());
    let (mut options, mut calls) = (CopyOptions::default(), 0);
    options.compression = Some(C::NONE);
    // Moving its 500 KB alone would not call so often.
    let mut progress = |_| {
        calls += 1;
        calls < 12
    };
    let writer = Writer::new(Memory::default(), &Default::default()).unwrap();
    assert_eq!(
        writer.copy_unlinked(&page, &options, &mut progress).err().map(|error| error.kind()),
        Some(ErrorKind::Cancelled)
    );
}

#[test]
fn data_that_is_cut_short_or_does_not_fit_is_refused_with_the_reason() {
    let refusal = |recipe: Recipe| {
        let error = first_page(&recipe.build()).read_all().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Format, "{error}");
        error.to_string()
    };
    for (compression, samples, bits, data) in one_of_each() {
        let name = compression.to_string();
        assert!(refusal(recipe(compression, samples, bits, &data[..data.len() * 2 / 3])).contains(&name));
        assert!(refusal(recipe(compression, samples, bits, &[7; 99])).contains(&name));
        let narrow = recipe(compression, samples, bits, &data).with(tags::IMAGE_WIDTH, 20u16);
        assert!(refusal(narrow).contains("has 23 x 18 pixels"), "{name}");
    }
    assert!(refusal(recipe(C::PNG, 1, 8, &rgb_png())).contains("3 channels for 1 samples"));
    assert!(refusal(recipe(C::JPEG_2000, 1, 4, &stream("gray.j2k"))).contains("for 4 bits"));
}

#[test]
fn the_decoders_keep_to_the_memory_limit_and_survive_any_changed_byte() {
    let read = |recipe: Recipe, limit: usize| {
        let mut options = OpenOptions::default();
        options.limits.total_memory = limit;
        Reader::new(recipe.build(), &options).unwrap().page(0).unwrap().read_all().map_err(|error| error.kind())
    };
    for (compression, samples, bits, data) in one_of_each() {
        assert!(read(recipe(compression, samples, bits, &data), 4 << 20).is_ok(), "{compression}");
        assert_eq!(read(recipe(compression, samples, bits, &data), 16 << 10), Err(ErrorKind::Limit), "{compression}");
        for at in 0..data.len().min(200) {
            let mut damaged = data.clone();
            damaged[at] ^= 1 << (at % 8);
            assert_ne!(read(recipe(compression, samples, bits, &damaged), 4 << 20), Err(ErrorKind::Internal));
        }
    }
}
