//! The two example files of ISO 12234-2 annex A, laid out byte by byte. The pictures and the words are ours.

use ferrotiff::codec::CodecOptions;

use super::*;

const THUMBNAIL_AT: u32 = 0x23a;
const MAIN_DIRECTORY_AT: u32 = 0x48ba;

/// Appends a little-endian directory, and then its long values in the order of their tags, each on an even offset.
fn append(file: &mut Vec<u8>, directory: &Directory) {
    let mut heap = Vec::new();
    let heap_at = file.len() + 2 + 12 * directory.iter().len() + 4;
    file.extend((directory.iter().len() as u16).to_le_bytes());
    for (tag, value) in directory.iter() {
        let (code, part) = match value.field_type() {
            tags::FieldType::Byte => (1u16, 1),
            tags::FieldType::Ascii => (2, 1),
            tags::FieldType::Short => (3, 2),
            tags::FieldType::Long => (4, 4),
            _ => (5, 4),
        };
        let mut bytes = value.as_bytes().to_vec();
        if cfg!(target_endian = "big") {
            bytes.chunks_mut(part).for_each(<[u8]>::reverse);
        }
        file.extend([tag, code].map(u16::to_le_bytes).concat());
        file.extend((value.count() as u32).to_le_bytes());
        bytes.resize(bytes.len().next_multiple_of(2).max(4), 0);
        if bytes.len() > 4 {
            file.extend(((heap_at + heap.len()) as u32).to_le_bytes());
            heap.extend(bytes);
        } else {
            file.extend(bytes);
        }
    }
    file.extend([0; 4]);
    file.extend(heap);
}

/// What both directories have: RGB on its side, in strips.
fn image(subfile_type: u32, (width, height): (u32, u32), rows: u32, resolution: u32) -> Directory {
    let mut image = rgb(width, height);
    image
        .set(tags::NEW_SUBFILE_TYPE, subfile_type)
        .set(tags::IMAGE_WIDTH, width)
        .set(tags::IMAGE_LENGTH, height)
        .set(tags::ORIENTATION, 8u16)
        .set(tags::ROWS_PER_STRIP, rows)
        .set(tags::X_RESOLUTION, Rational::new(resolution, 1))
        .set(tags::Y_RESOLUTION, Rational::new(resolution, 1))
        .set(tags::PLANAR_CONFIGURATION, 1u16)
        .set(tags::RESOLUTION_UNIT, 2u16);
    image
}

/// The header, IFD 0 with its 27 entries, and the thumbnail. Each text is as long as the listing's.
fn start(time: &str) -> Vec<u8> {
    let mut first = image(1, (94, 64), 64, 72);
    first
        .set(tags::IMAGE_DESCRIPTION, "Two ramps of colour")
        .set(tags::MAKE, "Example Camera Makers")
        .set(tags::MODEL, "Example 10")
        .set(tags::STRIP_OFFSETS, THUMBNAIL_AT)
        .set(tags::STRIP_BYTE_COUNTS, 18048u32)
        .set(tags::SOFTWARE, "Firmware 1.10.0")
        .set(tags::DATE_TIME, time)
        .set(tags::ARTIST, "Nobody in particular")
        .set(tags::SUB_IFDS, MAIN_DIRECTORY_AT)
        .set(tags::COPYRIGHT, format!("{:.<61}", "No rights reserved").as_str())
        .set(tags::EXPOSURE_TIME, Rational::new(1, 60))
        .set(tags::F_NUMBER, Rational::new(1, 16))
        .set(tags::DATE_TIME_ORIGINAL, time)
        .set(tags::TIFF_EP_STANDARD_ID, [1u8, 0, 0, 0]);
    let mut file = b"II\x2a\0\x08\0\0\0".to_vec();
    append(&mut file, &first);
    assert_eq!((first.iter().len(), file.len() as u32), (27, THUMBNAIL_AT));
    file.extend(ramps(94, 64));
    assert_eq!(file.len() as u32, MAIN_DIRECTORY_AT);
    file
}

/// The main image has 171 strips of three rows, the last of two.
fn uncompressed() -> Vec<u8> {
    let (mut file, mut main) = (start("2000:03:12 15:01:05"), image(0, (752, 512), 3, 300));
    let offsets: Vec<u32> = (0..171).map(|strip| 0x4ee2 + 6768 * strip).collect();
    assert_eq!(offsets[170], 0x11_dd42);
    main.set(tags::STRIP_OFFSETS, offsets).set(tags::STRIP_BYTE_COUNTS, [vec![6768u32; 170], vec![4512]].concat());
    append(&mut file, &main);
    assert_eq!((main.iter().len(), file.len()), (15, 0x4ee2));
    file.extend(ramps(752, 512));
    file
}

/// The main image is one JPEG stream with its own tables: cosited YCbCr, subsampled 2 by 2.
fn compressed() -> Vec<u8> {
    let (mut file, mut main) = (start("2000:03:12 15:08:04"), image(0, (752, 512), 512, 300));
    main.set(tags::COMPRESSION, 7u16)
        .set(tags::PHOTOMETRIC_INTERPRETATION, 6u16)
        .set(tags::YCBCR_COEFFICIENTS, [299, 587, 114].map(|share| Rational::new(share, 1000)))
        .set(tags::YCBCR_SUBSAMPLING, [2u16, 2])
        .set(tags::YCBCR_POSITIONING, 2u16)
        .set(tags::REFERENCE_BLACK_WHITE, [0, 255, 128, 255, 128, 255].map(|level| Rational::new(level, 1)));
    let mut options = CodecOptions::default();
    (options.jpeg.quality, options.jpeg.share_huffman_tables, options.jpeg.share_quantization_tables) =
        (90, false, false);
    let coded = support::write(&WriteOptions::default(), |file| {
        file.write_page(main.clone(), &options, &ramps(752, 512)).unwrap();
    });
    let stream = support::first_page(&coded).read_raw_segment(0).unwrap();
    main.set(tags::STRIP_OFFSETS, 0x4a02u32).set(tags::STRIP_BYTE_COUNTS, stream.len() as u32);
    append(&mut file, &main);
    assert_eq!((main.iter().len(), file.len()), (19, 0x4a02));
    file.extend(stream);
    file
}

fn assert_is_example(file: &[u8], time: &str, within: u8, warnings: &[&str]) {
    let frame = only_frame(file);
    assert_eq!(frame.warnings, []);
    assert_eq!(frame.thumbnail.as_ref().unwrap().read_all().unwrap(), ramps(94, 64));
    assert_near(&shown(&frame.main), &ramps(752, 512), within);
    let upright = frame.main.pixels(PixelFormat::new(Channels::Rgb, Depth::U8).upright()).unwrap();
    assert_eq!((upright.width(), upright.height()), (512, 752));

    let camera = &frame.camera;
    assert_eq!((camera.version, camera.orientation), (Some(ep::VERSION), Some(Orientation::LEFT_BOTTOM)));
    assert_eq!((camera.make.as_deref(), camera.model.as_deref()), (Some("Example Camera Makers"), Some("Example 10")));
    assert_eq!(camera.date_time_original.unwrap().to_string(), time);
    assert_eq!(camera.exposure_time, Some(Measure::Exact(Rational::new(1, 60))));
    assert_eq!(camera.f_number, Some(Measure::Exact(Rational::new(1, 16))));
    assert_eq!(camera.other, Directory::new());

    let report = check(&open(file), Profile::Auto).unwrap();
    assert!(report.conforms() && report.profile == Profile::Ep, "{report:?}");
    assert_eq!(report.findings.iter().map(|finding| finding.rule.id).collect::<Vec<_>>(), warnings);
}

#[test]
fn the_uncompressed_example_reads_and_conforms() {
    assert_is_example(&uncompressed(), "2000:03:12 15:01:05", 0, &["ep-sensing-method"]);
}

#[test]
fn the_jpeg_example_reads_and_conforms() {
    assert_is_example(&compressed(), "2000:03:12 15:08:04", 6, &["ep-sensing-method", "ep-segment-size"]);
}

#[test]
fn the_examples_are_copied_into_each_others_coding() {
    for (file, coding) in [(uncompressed(), Coding::Jpeg), (compressed(), Coding::Uncompressed)] {
        let mut original = only_frame(&file);
        let copy = support::write(&in_order(ByteOrder::Big), |file| {
            assert_eq!(copy_frame(file, &original, &Options::new(coding), &mut |_| true).unwrap(), []);
        });
        assert_flawless(&copy);
        let frame = only_frame(&copy);
        original.camera.sensing_method = Some(SensingMethod::UNDEFINED);
        assert_eq!(frame.camera, original.camera);
        assert_eq!(frame.main.directory().real(tags::X_RESOLUTION), Some(300.0));
        assert_near(&shown(&frame.main), &ramps(752, 512), 6);
    }
}
