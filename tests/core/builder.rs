//! Images that are written with the builder and read as typed numbers.

use std::fmt::Debug;

use ferrotiff::codec::{Codec, CodecOptions, Deflate, Jpeg, Lzw, PixarLogForm};
use ferrotiff::io::Memory;
use ferrotiff::pixel::{Cmyk, Gray, GrayAlpha, Pixel, Rgb, Rgba};
use ferrotiff::tags::{Compression, ExtraSample, Orientation, Photometric, Predictor, SampleFormat};
use ferrotiff::{ByteOrder, DecodedPixel, ErrorKind, ImageBuilder, Page, Region, Result, Tag, WriteOptions, Writer};

use crate::support::{first_page, write};

fn written(fill: impl FnOnce(&mut Writer) -> Result<()>) -> Page {
    first_page(&write(&WriteOptions::default(), |file| fill(file).unwrap()))
}

fn round_trip<P: Pixel<Sample: PartialEq + Debug>>(channels: usize, sample: fn(u32) -> P::Sample) -> Page {
    let samples: Vec<_> = (0..37 * 21 * channels as u32).map(sample).collect();
    let settings: [fn(ImageBuilder<P>) -> ImageBuilder<P>; 3] = [
        |image| image,
        |image| image.tiles(16, 16).strips(4).compression(Lzw::new()),
        |image| image.tiles(32, 16).separate_planes().compression(Deflate::new().level(1)),
    ];
    let pages = settings.map(|settings| {
        let mut options = WriteOptions::default();
        options.byte_order = ByteOrder::Big;
        first_page(&write(&options, |file| settings(file.new_image::<P>(37, 21)).write(&samples).unwrap()))
    });
    for page in &pages {
        assert_eq!((page.read_samples::<P::Sample>().unwrap(), page.take_warnings()), (samples.clone(), vec![]));
    }
    assert_eq!(pages.each_ref().map(|page| page.layout().segment_count() as usize), [1, 6, 4 * channels]);
    pages[0].clone()
}

#[test]
fn every_pixel_type_comes_back_as_it_was_written() {
    let form = |page: Page| (page.layout().photometric, page.layout().format, page.layout().extra_samples.clone());
    let alpha = vec![ExtraSample::UNASSOCIATED_ALPHA];
    use {Photometric as P, SampleFormat as F};
    assert_eq!(form(round_trip::<Gray<f64>>(1, |n| f64::from(n) / 3.0)), (P::MIN_IS_BLACK, F::FLOAT, vec![]));
    assert_eq!(form(round_trip::<GrayAlpha<i16>>(2, |n| -(n as i16))), (P::MIN_IS_BLACK, F::SIGNED, alpha.clone()));
    assert_eq!(form(round_trip::<Rgb<f32>>(3, |n| n as f32 / 7.0)), (P::RGB, F::FLOAT, vec![]));
    assert_eq!(form(round_trip::<Rgba<u16>>(4, |n| n as u16 * 21)), (P::RGB, F::UNSIGNED, alpha));
    assert_eq!(form(round_trip::<Cmyk<u8>>(4, |n| n as u8)), (P::SEPARATED, F::UNSIGNED, vec![]));
}

#[test]
fn narrow_samples_are_given_and_taken_as_one_number_each() {
    let page = written(|file| file.new_image::<Gray<u16>>(3, 1).bits(12).write(&[0xabc, 0x123, 0xfff]));
    assert_eq!(page.read_all().unwrap(), [0xab, 0xc1, 0x23, 0xff, 0xf0]);
    for bits in [1, 5, 8, 12, 16, 24, 31] {
        let samples: Vec<_> = (0..13 * 150 * 3u32).map(|n| n.wrapping_mul(0x9e37_79b1) >> (32 - bits)).collect();
        let page = written(|file| file.new_image::<Rgb<u32>>(13, 150).bits(bits).write(&samples));
        assert_eq!(page.read_samples::<u32>().unwrap(), samples);
        let mut part = [0u32; 7];
        page.reader().read_samples(Region { x: 5, y: 70, width: 1, height: 2 }, &mut part).unwrap();
        let at = |y: usize| &samples[(y * 13 + 5) * 3..][..3];
        assert_eq!(part[..], [at(70), at(71), &[0]].concat());
    }
}

#[test]
fn samples_are_not_read_as_a_type_that_would_change_them() {
    let page = written(|file| file.new_image::<Gray<u16>>(2, 1).write(&[1, 300]));
    let error = page.read_samples::<u8>().unwrap_err();
    assert_eq!(error.to_string(), "16-bit samples of format unsigned integer cannot be read as u8");
    assert!(page.read_samples::<i16>().is_err() && page.read_samples::<f32>().is_err());
    let short = page.reader().read_samples(Region::whole(page.layout()), &mut [0u16]).unwrap_err();
    assert_eq!(short.to_string(), "the buffer has 1 of 2 samples");
    let mut pixels = page.pixels(Gray::<f32>::FORMAT).unwrap();
    let error = pixels.read_samples(pixels.whole(), &mut [0u16; 4]).unwrap_err();
    assert_eq!(error.to_string(), "pixels of the depth F32 cannot be read as u16");
}

#[test]
fn pixels_are_converted_and_turned_upright() {
    let page = written(|file| {
        let image = file.new_image::<Gray<u8>>(2, 1).bits(1).photometric(Photometric::PALETTE);
        let red_and_blue = [65535, 0, 0, 0, 0, 65535];
        image.tag(Tag::COLOR_MAP, red_and_blue).tag(Tag::ORIENTATION, Orientation::LEFT_BOTTOM).write(&[0, 1])
    });
    let picture = page.read_pixels::<Rgb<f32>>().unwrap();
    assert_eq!((picture.width, picture.height, picture.samples), (1, 2, vec![0.0, 0.0, 1.0, 1.0, 0.0, 0.0]));
    assert_eq!(page.read_pixels::<Rgba<u16>>().unwrap().samples[..4], [0, 0, 65535, 65535]);
}

#[test]
fn a_wrong_setting_is_named_and_nothing_is_written() {
    type Attempt = fn(&mut Writer) -> Result<()>;
    fn gray(file: &mut Writer) -> ImageBuilder<'_, Gray<u8>> {
        file.new_image(2, 1)
    }
    let attempts: [(Attempt, &str); 12] = [
        (|file| gray(file).write(&[0]), "1 samples were given, but the image has 2"),
        (|file| gray(file).bits(9).write(&[0; 2]), "u8 cannot be stored in 9 bits"),
        (|file| file.new_image::<Gray<f32>>(1, 1).bits(16).write(&[0.0]), "f32 cannot be stored in 16 bits"),
        (|file| gray(file).bits(4).write(&[15, 16]), "a sample is 16, which is too large for 4-bit samples"),
        (|file| gray(file).tiles(16, 20).write(&[0; 2]), "not a multiple of 16"),
        (|file| gray(file).strips(0).write(&[0; 2]), "RowsPerStrip (278) is 0"),
        (|file| file.new_image::<Gray<u8>>(0, 1).write(&[]), "ImageWidth (256) is 0"),
        (|file| gray(file).photometric(Photometric::RGB).write(&[0; 2]), "does not suit 1 colour samples"),
        (
            |file| gray(file).photometric(Photometric::PALETTE).write(&[0; 2]),
            "has 0 values, but this palette needs 768",
        ),
        (|file| gray(file).tag(Tag::DATE_TIME, "today").tags(Default::default()).write(&[0; 2]), "DateTime (306)"),
        (|file| gray(file).compression(Jpeg::new().quality(101)).write(&[0; 2]), "101"),
        (
            |file| {
                let mut options = CodecOptions::default();
                options.pixarlog_form = Some(PixarLogForm::Float);
                gray(file).compression(Codec::with_options(Compression::PIXARLOG, options)).write(&[0; 2])
            },
            "samples of another type",
        ),
    ];
    for (attempt, cause) in attempts {
        let file = write(&WriteOptions::default(), |file| {
            let error = attempt(file).unwrap_err();
            assert!(error.kind() == ErrorKind::Usage && error.to_string().contains(cause), "{error}");
        });
        assert_eq!(file.len(), 8, "{cause}");
    }
}

#[test]
fn only_an_image_with_all_its_rows_becomes_a_page() {
    let mut file = Writer::new(Memory::default(), &Default::default()).unwrap();
    let unwritten = file.new_image::<Gray<u8>>(2, 2).start().unwrap();
    assert_eq!(unwritten.finish().unwrap_err().to_string(), "only 0 of 2 rows were written");

    let mut image = file.new_image::<Gray<u8>>(2, 2).start().unwrap();
    assert_eq!(image.write_rows(&[0; 3]).unwrap_err().to_string(), "3 samples are not whole rows of 2");
    assert_eq!(image.write_rows(&[0; 6]).unwrap_err().to_string(), "cannot write 3 rows: only 2 are left");
    image.write_rows(&[0; 4]).unwrap();
    drop(image);
    assert_eq!(file.reader().page_count().unwrap(), 0);
}

#[test]
fn sub_images_may_be_written_between_the_rows_of_their_parent() {
    let page = written(|file| {
        let predicted = Lzw::new().predictor(Predictor::HORIZONTAL);
        let mut image = file.new_image::<Gray<u16>>(2, 2).compression(predicted).start()?;
        image.write_rows(&[1, 2])?;
        let mut half = image.new_sub_image::<Gray<u8>>(1, 1).start()?;
        half.new_sub_image::<Gray<u8>>(1, 1).write(&[6])?;
        half.write_rows(&[5])?;
        half.finish()?;
        image.write_rows(&[3, 4])?;
        image.new_sub_image::<Gray<u8>>(1, 1).extra_samples(&[ExtraSample::UNSPECIFIED; 2]).write(&[7, 8, 9])?;
        image.finish()
    });
    let children = page.sub_pages().unwrap();
    let pages = [&page, &children[0], &children[0].sub_pages().unwrap()[0], &children[1]];
    assert_eq!(pages.map(|page| page.read_samples::<u16>().unwrap()).concat(), [1, 2, 3, 4, 5, 6, 7, 8, 9]);
}

#[test]
fn the_tags_of_a_jpeg_page_suit_an_image_that_is_stored_otherwise() {
    let samples = [200, 100, 50].repeat(256);
    let jpeg = written(|file| {
        file.new_image::<Rgb<u8>>(16, 16).tiles(16, 16).compression(Jpeg::new()).tag(Tag::MAKE, "kept").write(&samples)
    });
    let tags = jpeg.tags().unwrap();
    assert_eq!(tags.get(Tag::PHOTOMETRIC_INTERPRETATION), Some(Photometric::YCBCR));
    let plain = written(|file| file.new_image::<Rgb<u8>>(8, 32).tags(tags).write(&samples));
    assert_eq!(plain.read_pixels::<Rgb<u8>>().unwrap().samples, samples);
    let tags = plain.tags().unwrap();
    assert_eq!((tags.get(Tag::COMPRESSION), tags.get(Tag::MAKE)), (Some(Compression::NONE), Some("kept".into())));
    assert_eq!((tags.get(Tag::TILE_WIDTH), tags.get(Tag::REFERENCE_BLACK_WHITE)), (None, None));
}
