//! Whatever is written reads back, and the checker finds nothing in it.

use ferrotiff::{Region, Threads};

use super::*;

fn samples(count: u32, bits: u16) -> Vec<u16> {
    (0..count).map(|at| (at.wrapping_mul(0x9e37_79b1) >> (32 - bits)) as u16).collect()
}

fn from_samples(order: ByteOrder, image: &Directory, camera: &Camera, options: &Options, samples: &[u16]) -> Vec<u8> {
    support::write(&in_order(order), |file| {
        let mut frame = FrameWriter::new(file, image, camera, options).unwrap();
        let row = frame.layout().width as usize * usize::from(frame.layout().samples);
        samples.chunks(3 * row).for_each(|rows| frame.write_samples(rows).unwrap());
        frame.finish(file).unwrap();
    })
}

fn cfa(width: u32, height: u32, bits: u16, pattern: &CfaPattern) -> Directory {
    let mut image = Directory::for_image(width, height, 1, bits, Photometric::CFA);
    pattern.add_to(&mut image);
    image
}

#[test]
fn lossless_codings_keep_every_sample_of_every_kind() {
    let kinds = [(Photometric::MIN_IS_BLACK, 1), (Photometric::RGB, 3), (Photometric::YCBCR, 3), (Photometric::CFA, 1)];
    for (photometric, count) in kinds {
        for (index, (bits, width, height)) in
            [(8, 1, 1), (8, 201, 130), (12, 33, 7), (16, 90, 140)].into_iter().enumerate()
        {
            for coding in [Coding::Uncompressed, Coding::LosslessJpeg] {
                let mut image = Directory::for_image(width, height, count, bits, photometric);
                if photometric == Photometric::CFA {
                    bayer().add_to(&mut image);
                }
                let given = samples(width * height * u32::from(count), bits);
                let file = from_samples(ORDERS[index % 2], &image, &unknown_camera(), &Options::new(coding), &given);
                assert_flawless(&file);
                let mut as_stored = ferrotiff::codec::CodecOptions::default();
                as_stored.jpeg.as_rgb = false;
                let main = only_frame(&file).main.with_options(as_stored).unwrap();
                assert!(raw_samples(&main).unwrap() == given, "{photometric}, {bits} bits, {coding:?}");
            }
        }
    }
}

#[test]
fn baseline_jpeg_subsamples_as_far_as_the_size_allows() {
    for (width, height, subsampling) in [(320, 200, [2u16, 2]), (320, 201, [2, 1]), (321, 200, [1, 1])] {
        let pixels = ramps(width, height);
        let file =
            one_frame(ByteOrder::Big, &rgb(width, height), &unknown_camera(), &Options::new(Coding::Jpeg), &pixels);
        assert_flawless(&file);
        let main = only_frame(&file).main;
        assert_eq!(main.directory().get(tags::YCBCR_SUBSAMPLING), Some(&subsampling.into()));
        assert_near(&shown(&main), &pixels, 6);
        let bytes: u64 = (0..main.layout().segment_count()).map(|index| main.extent(index).unwrap().length).sum();
        let stated = main.directory().real(tags::COMPRESSED_BITS_PER_PIXEL).unwrap();
        assert!((stated - 8.0 * bytes as f64 / f64::from(width * height)).abs() < 0.011);
    }
}

#[test]
fn baseline_jpeg_takes_gray_and_a_mosaic() {
    let pixels: Vec<u8> = ramps(70, 50).into_iter().step_by(3).collect();
    for image in [gray(70, 50), cfa(70, 50, 8, &bayer())] {
        let file = one_frame(ByteOrder::Little, &image, &unknown_camera(), &Options::new(Coding::Jpeg), &pixels);
        assert_flawless(&file);
        assert_near(&only_frame(&file).main.read_all().unwrap(), &pixels, 3);
    }
}

#[test]
fn chroma_is_cosited() {
    // On a slope, chroma from a unit's centre would be half a step or more above that of its first pixel.
    let pixel = |x: u8, y: u8| [128, 8 * x, 8 * y];
    let pixels: Vec<u8> = (0..16).flat_map(|y| (0..16).flat_map(move |x| pixel(x, y))).collect();
    for (across, down) in [(2, 1), (2, 2), (4, 2), (4, 4)] {
        let (mut image, mut options) = (Directory::for_image(16, 16, 3, 8, Photometric::YCBCR), Options::default());
        // Not RATIONAL, as some programs have it.
        image.set(tags::REFERENCE_BLACK_WHITE, [0u32, 255, 128, 255, 128, 255]);
        options.subsampling = Some((across, down));
        let file = one_frame(ByteOrder::Little, &image, &unknown_camera(), &options, &pixels);
        assert_flawless(&file);
        let stored = only_frame(&file).main.read_all().unwrap();
        for (x, y) in [(4, 4), (8, 12), (12, 8)] {
            assert_eq!(stored[3 * usize::from(16 * y + x)..][..3], pixel(x, y));
        }
    }
}

#[test]
fn rgb_is_stored_as_uncompressed_ycbcr_on_request() {
    for (subsampling, within) in [((1, 1), 2), ((2, 2), 5)] {
        let mut options = Options::default();
        options.subsampling = Some(subsampling);
        let file = one_frame(ByteOrder::Little, &rgb(200, 120), &unknown_camera(), &options, &ramps(200, 120));
        assert_flawless(&file);
        let main = only_frame(&file).main;
        assert_eq!(main.layout().photometric, Photometric::YCBCR);
        assert_near(&shown(&main), &ramps(200, 120), within);
    }
}

#[test]
fn rows_too_long_for_a_strip_go_into_tiles() {
    for (width, height, coding) in [(1500, 150, Coding::Jpeg), (22_000, 20, Coding::LosslessJpeg)] {
        let pixels = ramps(width, height);
        let file = one_frame(ByteOrder::Little, &rgb(width, height), &unknown_camera(), &Options::new(coding), &pixels);
        assert_flawless(&file);
        let main = only_frame(&file).main;
        assert!(main.layout().is_tiled());
        assert_near(&shown(&main), &pixels, 6);
    }
}

#[test]
fn the_callers_segments_planes_and_resolution_are_kept() {
    let (mut tiled, mut planes) = (rgb(64, 48), rgb(64, 48));
    tiled.set(tags::TILE_WIDTH, 32u16).set(tags::TILE_LENGTH, 16u16);
    planes.set(tags::ROWS_PER_STRIP, 1000u16).set(tags::PLANAR_CONFIGURATION, 2u16);
    for (mut image, segments) in [(tiled, 6), (planes, 3)] {
        image.set(tags::X_RESOLUTION, 300u16).set(tags::Y_RESOLUTION, 150u16).set(65000, "private");
        for coding in [Coding::Uncompressed, Coding::Jpeg, Coding::LosslessJpeg] {
            let file = one_frame(ByteOrder::Big, &image, &unknown_camera(), &Options::new(coding), &ramps(64, 48));
            assert_flawless(&file);
            let frame = only_frame(&file);
            assert_eq!(frame.main.layout().segment_count(), segments);
            assert_eq!(frame.main.directory().text(65000).unwrap(), b"private");
            assert_eq!(frame.thumbnail.unwrap().directory().real(tags::Y_RESOLUTION), Some(36.0));
            assert_near(&shown(&frame.main), &ramps(64, 48), 8);
        }
    }
}

#[test]
fn the_thumbnail_is_the_picture_made_small() {
    for (given, longest, expected) in [
        ((640, 400), 160, (160, 100)),
        ((512, 512), 256, (256, 256)),
        ((30, 90), 160, (30, 90)),
        ((3000, 2), 100, (100, 1)),
    ] {
        let mut options = Options::default();
        options.thumbnail_size = longest;
        let file =
            one_frame(ByteOrder::Big, &rgb(given.0, given.1), &unknown_camera(), &options, &ramps(given.0, given.1));
        assert_flawless(&file);
        let thumbnail = only_frame(&file).thumbnail.unwrap();
        assert_eq!(size(&thumbnail), expected);
        let mut picture = ramps(expected.0, expected.1);
        if expected.1 == 1 {
            // The mean of two rows.
            picture.chunks_mut(3).for_each(|pixel| pixel[1] = 64);
        }
        assert_near(&thumbnail.read_all().unwrap(), &picture, 2);
    }
}

#[test]
fn a_mosaic_gives_its_pattern_its_samples_and_its_colour() {
    let [c, m, y, g] = [Filter::CYAN, Filter::MAGENTA, Filter::YELLOW, Filter::GREEN];
    let complementary = CfaPattern::new(4, 2, &[c, y, g, m, c, y, m, g]).unwrap();
    let stripes = CfaPattern::new(1, 3, &[Filter::RED, Filter::GREEN, Filter::BLUE]).unwrap();
    for pattern in [bayer(), complementary, stripes] {
        // What red, green, blue, cyan, magenta and yellow filters pass of one flat colour.
        let passed = |x, y| [120, 60, 30, 90, 150, 180][usize::from(pattern.filter_at(x, y).0)];
        let given: Vec<u16> = (0..61 * 41).map(|at| passed(at % 61, at / 61)).collect();
        let image = cfa(61, 41, 8, &pattern);
        let file = from_samples(ByteOrder::Big, &image, &unknown_camera(), &Options::new(Coding::LosslessJpeg), &given);
        assert_flawless(&file);
        let frame = only_frame(&file);
        assert_eq!(CfaPattern::from_directory(frame.main.directory()).unwrap().as_ref(), Some(&pattern));
        let mut corner = [0; 3];
        read_raw_samples(&frame.main, Region { x: 58, y: 40, width: 3, height: 1 }, &mut corner).unwrap();
        assert_eq!(corner, given[given.len() - 3..]);
        for picture in [shown(&frame.main), frame.thumbnail.unwrap().read_all().unwrap()] {
            assert_near(&picture, &[120, 60, 30].repeat(picture.len() / 3), 1);
        }
    }
}

#[test]
fn a_mosaic_without_colours_gets_a_gray_thumbnail() {
    let image = cfa(8, 8, 8, &CfaPattern::new(1, 1, &[Filter::WHITE]).unwrap());
    let file = one_frame(ByteOrder::Little, &image, &unknown_camera(), &Options::default(), &[77; 64]);
    assert_flawless(&file);
    assert_eq!(only_frame(&file).thumbnail.unwrap().read_all().unwrap(), [77; 64]);
}

#[test]
fn each_frame_of_a_burst_has_its_own_data() {
    let burst = |threads| {
        let mut options = WriteOptions::default();
        options.threads = Threads::Count(threads);
        support::write(&options, |file| {
            for number in 0..3u8 {
                let mut camera = unknown_camera();
                camera.image_number = Some(number.into());
                let options = Options::new(Coding::LosslessJpeg);
                write_frame(file, &gray(400, 400), &camera, &options, &vec![number; 160_000]).unwrap();
            }
        })
    };
    let file = burst(1);
    assert!(file == burst(2));
    assert_flawless(&file);
    let told = |frame: &Frame| {
        let first = |page: &Page| page.read_all().unwrap()[0];
        (frame.page, frame.camera.image_number.unwrap(), first(&frame.main), first(frame.thumbnail.as_ref().unwrap()))
    };
    assert_eq!(all_frames(&file).iter().map(told).collect::<Vec<_>>(), [(0, 0, 0, 0), (1, 1, 1, 1), (2, 2, 2, 2)]);
}

#[test]
fn a_plain_page_is_copied_without_what_the_standard_forbids() {
    let mut page = Directory::for_image(2, 1, 1, 1, Photometric::PALETTE);
    let mut exif = Directory::new();
    exif.set(tags::exif::USER_COMMENT, Value::undefined(b"UNICODE\0a\0"));
    page.set(tags::COLOR_MAP, [0xffffu16, 0, 0, 0, 0, 0xffff])
        .set(tags::COMPRESSION, tags::Compression::LZW)
        .set(tags::WHITE_POINT, [Rational::new(1, 3); 2])
        .set(tags::METERING_MODE, 5u16)
        .set(tags::INK_SET, 34u16)
        .set(tags::ARTIST, "Somebody")
        .add_child(tags::EXIF_IFD, exif);
    let plain = support::write(&in_order(ByteOrder::Little), |file| {
        file.write_page(page, &Default::default(), &[0x40]).unwrap();
    });
    let file = support::write(&in_order(ByteOrder::Big), |file| {
        let warnings = copy_frame(file, &only_frame(&plain), &Options::default(), &mut |_| true).unwrap();
        assert_eq!(names(&warnings), ["ep-tag-left-out"; 3]);
    });
    assert_flawless(&file);
    let Frame { main, camera, .. } = only_frame(&file);
    assert_eq!(main.read_all().unwrap(), [255, 0, 0, 0, 0, 255]);
    assert_eq!((camera.artist.as_deref(), camera.make.as_deref()), (Some("Somebody"), Some("")));
    let comment = camera.other.children(tags::EXIF_IFD)[0].get(tags::exif::USER_COMMENT).unwrap();
    assert_eq!(comment.as_bytes(), b"UNICODE\0\0a");
}
