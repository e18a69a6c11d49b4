//! Each type is written, checked, identified and read back.

use ferrotiff::profile::check::check;
use ferrotiff::profile::it::{self, Color, Colors, FileType, FileType::*, ImageSpec, Ink, Level, Level::*, Runs};
use ferrotiff::tags::{self, Compression, Photometric, Planar};
use ferrotiff::{ByteOrder, CopyOptions, ErrorKind, Region, WriteOptions};

use super::{RED, file_of, line_work, with_gold};
use crate::support::{first_page, one_page, open, rows, write};

fn spec(file_type: FileType, level: Level, change: impl FnOnce(&mut ImageSpec)) -> ImageSpec {
    let mut spec = ImageSpec::new(file_type, level, 37, 21, 304.8);
    spec.colors.table = if file_type == Lw { vec![Color::opaque(&RED); 256] } else { Vec::new() };
    change(&mut spec);
    spec
}

fn conforming_specs() -> Vec<ImageSpec> {
    let colored = |spec: &mut ImageSpec| {
        (spec.colors.image, spec.colors.background) = (Some(Color::opaque(&RED)), Some(Color::CLEAR));
    };
    let mut specs: Vec<_> = [Ct, Lw, Hc, Mp, Bp].map(|file_type| spec(file_type, P1, |_| {})).into();
    specs.extend([Ct, Lw, Hc].map(|file_type| with_gold(spec(file_type, P2, |_| {}))));
    specs.extend([
        spec(Sd, P2, |_| {}),
        spec(Sd, P2, |spec| spec.compression = Compression::GROUP4),
        spec(Sd, P2, |spec| _ = spec.colors.inks.drain(..3)),
        spec(Sd, Full, |spec| spec.colors.inks.swap(0, 2)),
        spec(Ct, P2, |spec| spec.compression = Compression::JPEG),
        spec(Ct, P2, |spec| spec.colors.inks.swap(0, 2)),
        spec(Ct, Full, |spec| spec.bits = 16),
        spec(Ct, Full, |spec| spec.planar = Planar::SEPARATE),
        spec(Ct, Full, |spec| spec.planar = Planar::LINE_INTERLEAVED),
        spec(Ct, Full, |spec| (spec.planar, spec.bits, spec.raster_padding) = (Planar::LINE_INTERLEAVED, 16, 2)),
        spec(Ct, Full, |spec| (spec.planar, spec.raster_padding) = (Planar::SEPARATE, 9)),
        spec(Ct, Full, |spec| (spec.photometric, spec.colors.inks) = (Photometric::RGB, Vec::new())),
        spec(Ct, Full, |spec| (spec.photometric, spec.bits, spec.colors.inks) = (Photometric::CIE_LAB, 16, Vec::new())),
        spec(Hc, P1, |spec| spec.colors.zero_is_transparent = true),
        spec(Mp, P1, |spec| spec.colors.image = Some(Color::opaque(&RED))),
        spec(Mp, P2, |spec| spec.compression = Compression::JPEG),
        spec(Mp, Full, |spec| (spec.bits, spec.raster_padding) = (16, 10)),
        spec(Mp, P2, |spec| spec.colors.inks = vec![Ink::spot("Sepia", [9, 80, 120, 40])]),
        with_gold(spec(Sd, P2, |_| {})),
        spec(Bp, P1, colored),
        spec(Bp, P2, |spec| spec.compression = Compression::GROUP4),
    ]);
    if cfg!(feature = "deflate") {
        specs.extend(
            [Ct, Mp, Bp, Sd].map(|file_type| spec(file_type, P2, |spec| spec.compression = Compression::DEFLATE)),
        );
        specs.push(spec(Ct, Full, |spec| {
            (spec.planar, spec.compression) = (Planar::LINE_INTERLEAVED, Compression::DEFLATE)
        }));
    }
    specs
}

#[test]
fn every_type_and_level_conforms_and_comes_back() {
    let variants = [(ByteOrder::Big, 3u16), (ByteOrder::Little, 21)];
    for (spec, (byte_order, rows_per_strip)) in
        conforming_specs().iter().flat_map(|spec| variants.map(|how| (spec, how)))
    {
        let mut directory = spec.directory().unwrap();
        let is_lossy = spec.compression == Compression::JPEG;
        directory.set(tags::ROWS_PER_STRIP, if is_lossy { 8 } else { rows_per_strip });
        let samples: usize = directory.integer(tags::SAMPLES_PER_PIXEL).unwrap();
        let pixels = rows(37 * samples * usize::from(spec.bits), 21);
        let mut options = WriteOptions::default();
        options.byte_order = byte_order;
        let file = open(&write(&options, |writer| writer.write_page(directory, &Default::default(), &pixels).unwrap()));

        let report = check(&file, spec.level.profile()).unwrap();
        assert!(report.conforms(), "{spec:?}: {:?}", report.findings);
        assert_eq!(it::identify(&file).unwrap(), Some((spec.file_type, spec.level)), "{spec:?}");
        let page = file.page(0).unwrap();
        assert_eq!((Colors::of(page.directory()).unwrap(), page.take_warnings()), (spec.colors.clone(), vec![]));
        assert!((page.read_all().unwrap() == pixels) != is_lossy, "{spec:?}");
    }
}

#[test]
fn what_a_type_or_level_forbids_is_refused_by_name() {
    let cases = [
        (spec(Sd, P1, |_| {}), "p1-type"),
        (spec(Fp, P1, |_| {}), "from its components"),
        (spec(Ct, P1, |spec| spec.compression = Compression::JPEG), "p1-compression"),
        (spec(Ct, Full, |spec| spec.compression = Compression::LZW), "it-contone"),
        (spec(Ct, P2, |spec| spec.planar = Planar::LINE_INTERLEAVED), "p-ct"),
        (spec(Ct, Full, |spec| spec.raster_padding = 3), "RasterPadding"),
        (spec(Ct, Full, |spec| spec.bits = 1), "not those of that type"),
        (spec(Ct, Full, |spec| spec.resolution.1 = f64::NAN), "resolution of NaN"),
        (spec(Ct, Full, |spec| spec.width = 0), "ImageWidth"),
        (spec(Ct, Full, |spec| spec.colors.image = Some(Color::CLEAR)), "only MP, BP and BL"),
        (with_gold(spec(Lw, P1, |_| {})), "InkNames"),
        (spec(Lw, P2, |spec| spec.colors.table.push(Color::CLEAR)), "1 to 256 colours"),
        (spec(Lw, P2, |spec| spec.colors.table[9].tints[4] = 1), "more tints than there are inks"),
        (spec(Mp, Full, |spec| spec.colors.image = Some(Color::CLEAR)), "it-mp"),
        (
            spec(Bp, Full, |spec| spec.colors.image = Some(Color { transparent: 1, ..Color::CLEAR })),
            "in all inks or in none",
        ),
    ];
    for (spec, cause) in cases {
        let error = spec.directory().unwrap_err();
        assert!(error.kind() == ErrorKind::Usage && error.to_string().contains(cause), "{cause}: {error}");
    }
}

#[test]
fn a_file_that_meets_no_level_is_not_identified() {
    let mut directory = spec(Mp, P1, |_| {}).directory().unwrap();
    directory.remove(tags::X_RESOLUTION);
    assert_eq!(it::identify(&open(&one_page(&directory, &[0; 37 * 21]))).unwrap(), None);
    assert_eq!(FileType::of(&directory), Some(Mp));
}

#[test]
fn line_interleave_stores_and_pads_each_ink_on_its_own() {
    let mut spec = ImageSpec::new(Ct, Full, 3, 2, 300.0);
    (spec.planar, spec.raster_padding) = (Planar::LINE_INTERLEAVED, 2);
    let page = first_page(&file_of(&spec, &(1..=24).collect::<Vec<u8>>()));
    let lines = [1, 2, 3, 4, 13, 14, 15, 16].map(|first| [first, first + 4, first + 8, 0]);
    assert_eq!(page.read_raw_segment(0).unwrap(), lines.as_flattened());
    let mut pixel = [0; 4];
    page.reader().read(Region { x: 1, y: 1, width: 1, height: 1 }, &mut pixel, 4).unwrap();
    assert_eq!((pixel, page.layout().line_interleaved), ([17, 18, 19, 20], true));
}

#[test]
fn a_copy_keeps_line_interleave_until_its_samples_are_coded_anew() {
    let pixels = rows(37 * 32, 21);
    let file = open(&file_of(&spec(Ct, Full, |spec| spec.planar = Planar::LINE_INTERLEAVED), &pixels));
    let lzw = Some(Compression::LZW);
    let cases = [
        (None, None, true),
        (None, Some(Planar::CHUNKY), false),
        (lzw, None, false),
        (lzw, Some(Planar::LINE_INTERLEAVED), true),
    ];
    for (compression, planar, is_kept) in cases {
        let mut options = CopyOptions::default();
        (options.compression, options.planar) = (compression, planar);
        let copy = first_page(&write(&WriteOptions::default(), |writer| {
            _ = writer.copy_file(&file, &options, &mut |_| true).unwrap()
        }));
        assert_eq!((copy.layout().line_interleaved, copy.read_all().unwrap() == pixels), (is_kept, true));
    }
}

#[test]
fn line_interleave_with_a_codec_of_whole_pixels_is_refused() {
    let mut directory = spec(Ct, Full, |spec| spec.planar = Planar::LINE_INTERLEAVED).directory().unwrap();
    directory.set(tags::COMPRESSION, Compression::JPEG);
    write(&WriteOptions::default(), |writer| {
        let error = writer.write_page(directory, &Default::default(), &[0; 37 * 21 * 4]).unwrap_err();
        assert!(error.to_string().contains("JPEG data cannot be line interleaved"), "{error}");
    });
}

#[test]
fn runs_are_joined_when_written_and_read_in_any_order() {
    let mut directory = line_work(70_000, 5, 2400.0).directory().unwrap();
    directory.set(tags::ROWS_PER_STRIP, 2u16);
    let file = write(&WriteOptions::default(), |writer| {
        let mut image = writer.image(directory, &Default::default()).unwrap();
        let mut refusal = |lengths, pixels| image.write_runs(Runs { lengths, pixels }).unwrap_err().to_string();
        assert_eq!(refusal(&[5], &[1]), "the runs have 5 pixels, but a line has 70000");
        assert!(refusal(&[70_000], &[1, 2]).contains("but 2 were given"));
        for y in 0..5 {
            image.write_runs(Runs { lengths: &[y, 0, 10, 69_990 - y], pixels: &[1, 3, 1, 2] }).unwrap();
        }
        writer.add_page(image.finish().unwrap()).unwrap();
    });
    let mut runs = first_page(&file).runs().unwrap();
    for y in [0, 1, 2, 4, 3, 3, 0] {
        assert_eq!(runs.read_line(y).unwrap(), Runs { lengths: &[y + 10, 65_535, 4455 - y], pixels: &[1, 2, 2] });
    }
    assert_eq!(runs.read_line(5).unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn hc_runs_have_a_byte_for_each_ink_and_other_types_have_none() {
    let pixels = [[1, 2, 3, 4, 5], [1, 2, 3, 4, 5], [1, 2, 3, 4, 6]];
    let spec = with_gold(ImageSpec::new(Hc, P2, 3, 1, 1200.0));
    let mut runs = first_page(&file_of(&spec, pixels.as_flattened())).runs().unwrap();
    assert_eq!(runs.read_line(0).unwrap(), Runs { lengths: &[2, 1], pixels: pixels[1..].as_flattened() });
    let picture = first_page(&file_of(&ImageSpec::new(Mp, P1, 1, 1, 300.0), &[0]));
    assert!(picture.runs().err().unwrap().to_string().contains("only LW and HC"));
}

#[test]
fn binary_line_work_is_identified_and_copied_but_not_decoded() {
    let data = [1, 2, 3, 4, 5, 6];
    let file = open(&write(&WriteOptions::default(), |writer| {
        let mut image = writer.image(spec(Bl, P1, |_| {}).directory().unwrap(), &Default::default()).unwrap();
        image.write_raw_segment(0, &data).unwrap();
        writer.add_page(image.finish().unwrap()).unwrap();
    }));
    assert_eq!(check(&file, P1.profile()).unwrap().designation, "TIFF/IT-BL/P1");
    assert_eq!(it::identify(&file).unwrap(), Some((Bl, P1)));
    let page = file.page(0).unwrap();
    assert_eq!(page.read_raw_segment(0).unwrap(), data);
    for error in [page.read_all().err(), page.runs().err(), it::Composer::of_page(&page, &Default::default()).err()] {
        let error = error.unwrap();
        assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains("no public source"), "{error}");
    }
}
