//! JPEG whose markers know better than its tags, and JPEG of many inks or of planes that differ in depth.

use ferrotiff::codec::{Codec, Jpeg, LosslessJpeg};
use ferrotiff::tags::{self, Compression, Photometric as P, Planar};
use ferrotiff::{Channels, Depth, Directory, Page, PixelFormat, Rational, Region};

use super::{assert_near, encode, jpeg_recipe, samples, segment, slopes, warnings, with_marker};
use crate::recipe::{DATA, Recipe, chain};
use crate::support::{first_page, open, write};

const SIDE: u32 = 16;

fn image(samples: u16, bits: u16, photometric: P) -> Directory {
    Directory::for_image(SIDE, SIDE, samples, bits, photometric)
}

fn rgb() -> Vec<u8> {
    slopes(SIDE, SIDE, 3)
}

fn ycbcr_stream() -> Vec<u8> {
    segment(image(3, 8, P::RGB), Jpeg::new().quality(100).subsampling(1, 1), &rgb())
}

fn jfif(stream: &[u8]) -> Vec<u8> {
    with_marker(stream, 0xe0, b"JFIF\0\x01\x01\0\0\x01\0\x01\0\0")
}

fn adobe(stream: &[u8], transform: u8) -> Vec<u8> {
    with_marker(stream, 0xee, &[&b"Adobe\0\x64\0\0\0\0"[..], &[transform]].concat())
}

fn tagged(samples: u16, photometric: P, stream: &[u8]) -> Page {
    first_page(&jpeg_recipe(SIDE, SIDE, samples, photometric, stream).build())
}

fn picture(page: &Page) -> Vec<u8> {
    let mut pixels = vec![0; rgb().len()];
    let mut reader = page.pixels(PixelFormat::new(Channels::Rgb, Depth::U8)).unwrap();
    reader.read(Region::whole(page.layout()), &mut pixels, 3 * SIDE as usize).unwrap();
    pixels
}

/// The page, its copy as stored, and its copy in LZW.
fn with_copies(page: &Page) -> [Page; 3] {
    let copy = |compression| {
        let mut options = ferrotiff::CopyOptions::default();
        options.compression = compression;
        first_page(&write(&Default::default(), |writer| _ = writer.copy_page(page, &options).unwrap()))
    };
    [page.clone(), copy(None), copy(Some(Compression::LZW))]
}

#[test]
fn ycbcr_under_an_rgb_tag_is_converted_only_if_a_marker_says_so() {
    for stream in [jfif(&ycbcr_stream()), adobe(&ycbcr_stream(), 1)] {
        let page = tagged(3, P::RGB, &stream);
        assert_eq!(warnings(&page), ["jpeg-ycbcr-as-rgb"]);
        with_copies(&page).iter().for_each(|page| assert_near(&picture(page), &rgb(), 3));
    }
    let stored_rgb = segment(image(3, 8, P::RGB), Jpeg::new().quality(100).keep_rgb(), &rgb());
    assert_near(&picture(&tagged(3, P::RGB, &jfif(&stored_rgb))), &rgb(), 1);
    assert_eq!(warnings(&tagged(3, P::RGB, &ycbcr_stream())), [""; 0]);
}

#[test]
fn rgb_under_a_ycbcr_tag_is_not_converted() {
    for codec in [Codec::from(LosslessJpeg::new()), Jpeg::new().quality(100).keep_rgb().into()] {
        let page = tagged(3, P::YCBCR, &adobe(&segment(image(3, 8, P::RGB), codec, &rgb()), 0));
        assert_eq!(warnings(&page), ["jpeg-rgb-as-ycbcr"]);
        with_copies(&page).iter().for_each(|page| assert_near(&picture(page), &rgb(), 1));
    }
}

#[test]
fn a_reference_for_8_bits_is_scaled_to_deeper_samples() {
    for (codes, gray) in [([0, 255, 128, 255, 128, 255], 0x10), ([16, 235, 128, 240, 128, 240], 0)] {
        let pixels = [0x10, 0x08, 0x00, 0x80, 0x01, 0x00, 0x80, 0x08, 0x00].repeat((SIDE * SIDE / 2) as usize);
        let stream = segment(image(3, 12, P::MIN_IS_BLACK), Jpeg::new().quality(100), &pixels);
        let recipe = jpeg_recipe(SIDE, SIDE, 3, P::YCBCR, &stream)
            .with(tags::BITS_PER_SAMPLE, [12u16; 3])
            .with(tags::YCBCR_SUBSAMPLING, [1u16, 1])
            .with(tags::REFERENCE_BLACK_WHITE, codes.map(|code| Rational::new(code, 1)));
        let page = first_page(&recipe.build());
        assert_eq!(warnings(&page), ["8-bit-reference"]);
        with_copies(&page).iter().for_each(|page| assert_near(&picture(page), &vec![gray; rgb().len()], 1));
    }
}

#[test]
fn ycck_gives_its_inks() {
    // The complement of these inks is the RGB 200, 100, 50.
    let (ycck, inks) = ([124, 86, 182, 30].repeat(256), [55, 155, 205, 30].repeat(256));
    let stream = segment(image(4, 8, P::SEPARATED), Jpeg::new().quality(100), &ycck);
    let page = tagged(4, P::SEPARATED, &adobe(&stream, 2));
    with_copies(&page).iter().for_each(|page| assert_near(&samples(page), &inks, 1));
    assert_eq!(warnings(&page), ["jpeg-ycck"]);
    assert_eq!(samples(&tagged(4, P::SEPARATED, &adobe(&stream, 0))), ycck);
}

#[cfg(feature = "dngjpeg")]
#[test]
fn dngs_jpeg_gives_the_pixels_of_a_jpeg_file() {
    for (compression, photometric) in [
        (Compression::DNG_JPEG, P::LINEAR_RAW),
        (Compression::DNG_JPEG, P::RGB),
        (Compression::BIO_FORMATS_JPEG, P::YCBCR),
    ] {
        let recipe = jpeg_recipe(SIDE, SIDE, 3, photometric, &ycbcr_stream()).with(tags::COMPRESSION, compression);
        assert_near(&samples(&first_page(&recipe.build())), &rgb(), 3);
    }
}

#[test]
fn more_than_four_inks_get_a_scan_each() {
    for (count, shares_tables) in [(5, true), (7, false), (12, true)] {
        let inks = Vec::from_iter(
            slopes(SIDE, SIDE, 1).into_iter().flat_map(|gray| (0..count).map(move |ink| gray + 9 * ink)),
        );
        for (codec, tolerance) in [(Codec::from(Jpeg::new().quality(100)), 1), (LosslessJpeg::new().into(), 0)] {
            let (image, mut options) = codec.configure(image(count.into(), 8, P::SEPARATED)).unwrap();
            (options.jpeg.share_quantization_tables, options.jpeg.share_huffman_tables) =
                (shares_tables, shares_tables);
            let page = encode(image, &options, &inks);
            assert_near(&samples(&page), &inks, tolerance);
            let scans =
                page.read_raw_segment(0).unwrap().windows(5).filter(|bytes| *bytes == [0xff, 0xda, 0, 8, 1]).count();
            assert_eq!((scans, warnings(&page)), (count.into(), vec![]));
        }
    }
}

#[test]
fn planes_of_different_depths_take_any_scheme() {
    let pixels = crate::support::pattern((SIDE * SIDE * 4) as usize, 1);
    let predicted = ferrotiff::codec::Lzw::new().predictor(tags::Predictor::HORIZONTAL);
    for codec in [Codec::from(LosslessJpeg::new()), predicted.into(), Compression::NONE.into()] {
        let mut image = image(3, 8, P::RGB);
        image.set(tags::BITS_PER_SAMPLE, [5u16, 16, 11]).set(tags::PLANAR_CONFIGURATION, Planar::SEPARATE);
        let (image, options) = codec.configure(image).unwrap();
        assert_eq!(samples(&encode(image, &options, &pixels)), pixels);
    }
}

#[test]
fn a_16_bit_plane_beside_an_8_bit_one_has_the_byte_order_of_its_file() {
    let recipe = Recipe::image(1, 1, 2, 8, P::MIN_IS_BLACK, &[7, 0x34, 0x12])
        .with(tags::BITS_PER_SAMPLE, [8u16, 16])
        .with(tags::PLANAR_CONFIGURATION, Planar::SEPARATE)
        .with(tags::STRIP_OFFSETS, [DATA, DATA + 1])
        .with(tags::STRIP_BYTE_COUNTS, [1u32, 2]);
    let page = first_page(&recipe.build());
    assert_eq!(samples(&page), [7, 0x12, 0x34]);
    let mut big_endian = ferrotiff::WriteOptions::default();
    big_endian.byte_order = ferrotiff::ByteOrder::Big;
    let copy = write(&big_endian, |writer| _ = writer.copy_page(&page, &Default::default()).unwrap());
    assert_eq!(first_page(&copy).read_raw_segment(1).unwrap(), [0x12, 0x34]);
}

#[test]
fn an_interchange_stream_alone_is_a_page_unless_it_is_a_thumbnail() {
    let stream = jfif(&ycbcr_stream());
    let bare = Recipe::empty(&stream)
        .with(tags::JPEG_INTERCHANGE_FORMAT, DATA)
        .with(tags::JPEG_INTERCHANGE_FORMAT_LENGTH, stream.len() as u32);
    let named = bare.clone().with(tags::COMPRESSION, Compression::OLD_JPEG);
    let file = open(&chain(&[named.clone(), bare, named.clone().without(tags::JPEG_INTERCHANGE_FORMAT_LENGTH)]));
    for index in 0..3 {
        with_copies(&file.page(index).unwrap()).iter().for_each(|page| assert_near(&picture(page), &rgb(), 3));
    }
    let with_thumbnail = open(&chain(&[jpeg_recipe(SIDE, SIDE, 3, P::YCBCR, &stream), named]));
    assert_eq!(with_thumbnail.page_count().unwrap(), 1);
}
