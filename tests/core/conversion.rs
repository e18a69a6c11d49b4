//! Conversion to a profile, and the alpha rule that it shares with decoding.

use ferrotiff::io::Memory;
use ferrotiff::profile::Conversion;
use ferrotiff::profile::check::{Profile, check};
use ferrotiff::profile::ep;
use ferrotiff::profile::it::{Colors, Level};
use ferrotiff::tags::*;
use ferrotiff::{Alpha, Channels, Depth, Directory, ErrorKind, PixelFormat, Reader, SizeClass, WriteOptions, Writer};

use crate::support::{first_page, one_page, open, pattern, write};

/// One row of pixels, with a resolution so that no conversion has to make one up.
fn row(width: u32, samples: u16, bits: u16, photometric: Photometric) -> Directory {
    let mut directory = Directory::for_image(width, 1, samples, bits, photometric);
    let resolution = ferrotiff::Rational::new(300, 1);
    directory.set(X_RESOLUTION, resolution).set(Y_RESOLUTION, resolution);
    directory
}

fn empty_file() -> Writer {
    Writer::new(Memory::default(), &Default::default()).unwrap()
}

/// The converted file, which has passed the checker, and the names of the warnings.
fn convert(file: &[u8], profile: Profile) -> (Reader, Vec<&'static str>) {
    let (conversion, mut target) = (Conversion::new(profile), empty_file());
    conversion.convert_file(&open(file), &mut target, &mut |_| true).unwrap();
    assert!(check(&target.reader(), profile).unwrap().conforms());
    (target.reader(), target.take_warnings().iter().map(|warning| warning.name()).collect())
}

/// The first page in sRGB.
fn look(file: &Reader) -> Vec<u8> {
    let format = PixelFormat::new(Channels::Rgb, Depth::U8).in_srgb();
    file.page(0).unwrap().pixels(format).unwrap().read_all().unwrap()
}

const LEVELS: [Profile; 3] = [Profile::It, Profile::ItP1, Profile::ItP2];

#[test]
fn a_transfer_function_follows_samples_that_are_inverted_or_change_depth() {
    for photometric in [Photometric::MIN_IS_BLACK, Photometric::MIN_IS_WHITE] {
        for bits in [2, 8, 16] {
            let (mut directory, last) = (row(8, 1, bits, photometric), (1u32 << bits) - 1);
            let is_inverted = photometric == Photometric::MIN_IS_WHITE;
            let light = |sample| ((if is_inverted { last - sample } else { sample }) * 65535 / last) as u16;
            directory.set(TRANSFER_FUNCTION, (0..=last).map(light).collect::<Vec<_>>()).set(PAGE_NAME, "not P1");
            let file =
                one_page(&directory, &[30, 30, 60, 60, 90, 90, 120, 120, 150, 150, 200, 200, 228, 228, 255, 255]);
            for profile in [Profile::Baseline, Profile::ItP1] {
                assert_eq!(look(&convert(&file, profile).0), look(&open(&file)), "{photometric}, {bits}, {profile:?}");
            }
        }
    }
}

#[test]
fn transparent_pixels_print_as_paper() {
    let cases: [(Photometric, &[u8], [u8; 3]); 3] = [
        (Photometric::MIN_IS_BLACK, &[0], [127; 3]),
        (Photometric::RGB, &[255, 0, 0], [255, 127, 127]),
        (Photometric::SEPARATED, &[255, 0, 0, 0], [127, 255, 255]),
    ];
    for (photometric, color, blend) in cases {
        for bits in [8, 16] {
            let mut directory = row(2, color.len() as u16 + 1, bits, photometric);
            directory.set(EXTRA_SAMPLES, ExtraSample::UNASSOCIATED_ALPHA.0).set(COMPRESSION, Compression::LZW.0);
            let samples = [color, &[0], color, &[128]].concat();
            let bytes: Vec<u8> = samples.iter().flat_map(|&sample| vec![sample; usize::from(bits / 8)]).collect();
            for profile in LEVELS {
                let printed = look(&convert(&one_page(&directory, &bytes), profile).0);
                assert_eq!(printed, [[255; 3], blend].concat(), "{photometric}, {bits}, {profile:?}");
            }
        }
    }
}

#[test]
fn four_spot_inks_are_kept_where_the_level_has_spot_inks() {
    let (mut directory, names) = (row(1, 4, 8, Photometric::SEPARATED), ["Gold", "Navy", "Varnish", "Black"]);
    directory.set(INK_SET, 2u16).set(INK_NAMES, ferrotiff::Value::ascii(names.join("\0")));
    directory.set(COMPRESSION, Compression::LZW.0);
    for level in [Level::Full, Level::P2] {
        let (file, warnings) = convert(&one_page(&directory, &[1, 2, 3, 4]), level.profile());
        let page = file.page(0).unwrap();
        assert!(Colors::of(page.directory()).unwrap().inks.iter().map(|ink| &ink.name).eq(names));
        assert_eq!((page.read_all().unwrap(), warnings), (vec![1, 2, 3, 4], vec![]));
    }
}

#[test]
fn a_camera_file_gives_tiff_it_its_main_image_with_the_camera_data() {
    let (mut camera, mut options, mut shot) = (ep::Camera::default(), ep::Options::default(), empty_file());
    (camera.copyright, options.thumbnail_size) = (Some("Pinhole".into()), 2);
    camera.fill_unknown();
    ep::write_frame(&mut shot, &row(8, 3, 8, Photometric::RGB), &camera, &options, &pattern(24, 9)).unwrap();
    for profile in LEVELS {
        let (conversion, mut target) = (Conversion::new(profile), empty_file());
        conversion.convert_file(&shot.reader(), &mut target, &mut |_| true).unwrap();
        assert!(target.take_warnings().iter().any(|warning| warning.name() == "not-copied"));
        let page = target.reader().page(0).unwrap();
        assert_eq!((page.layout().width, page.directory().text(COPYRIGHT)), (8, Some(&b"Pinhole"[..])));
        assert_ne!(check(&target.reader(), Profile::Auto).unwrap().profile, Profile::Ep);
    }
    Conversion::new(Profile::Ep).convert_page(&shot.reader(), 0, &mut shot, &mut |_| true).unwrap();
    let mut conversion = Conversion::new(Profile::Ep);
    conversion.options.compression = Some(Compression::NONE);
    conversion.convert_file(&shot.reader(), &mut shot, &mut |_| true).unwrap();
    assert_eq!(shot.reader().page_count().unwrap(), 4, "a file that is its own source is converted once");
}

#[test]
fn a_loss_is_reported_after_any_number_of_small_changes() {
    let (mut crowded, mut heights) =
        (row(1, 1, 8, Photometric::MIN_IS_BLACK), row(1, 1, 16, Photometric::MIN_IS_BLACK));
    (60000..60530).for_each(|tag| _ = crowded.set(tag, 1f64));
    heights.set(SAMPLE_FORMAT, SampleFormat::SIGNED.0);
    let file = write(&Default::default(), |writer| {
        [crowded, heights].into_iter().for_each(|page| writer.write_page(page, &Default::default(), &[0; 2]).unwrap());
    });
    let (mut conversion, mut target) = (Conversion::new(Profile::It), empty_file());
    conversion.options.compression = Some(Compression::JPEG);
    conversion.convert_file(&open(&file), &mut target, &mut |_| true).unwrap();
    let names: Vec<_> = target.take_warnings().iter().map(|warning| warning.name()).collect();
    assert!(names.contains(&"too-many-warnings") && names.contains(&"samples-clipped"));
}

#[test]
fn a_binary_picture_is_tiff_6_too() {
    let mut directory = row(8, 1, 1, Photometric::MIN_IS_BLACK);
    directory.set(COMPRESSION, Compression::LZW.0);
    let file = convert(&one_page(&directory, &[0x5a]), Profile::ItP1).0;
    assert_eq!(file.page(0).unwrap().read_all().unwrap(), [0xa5]);
    assert!(check(&file, Profile::Tiff6).unwrap().conforms());
}

#[test]
fn tags_of_another_scheme_do_not_stop_a_conversion() {
    for tag in [JPEG_LOSSLESS_PREDICTORS, JPEG_PROC, T4_OPTIONS, T6_OPTIONS] {
        let mut source = Writer::new(Memory::default(), &Default::default()).unwrap();
        source.write_page(row(1, 1, 8, Photometric::MIN_IS_BLACK), &Default::default(), &[9]).unwrap();
        source.update_page(0, |directory| _ = directory.set(tag, [1u16, 1])).unwrap();
        let mut target = empty_file();
        Conversion::new(Profile::Baseline).convert_file(&source.reader(), &mut target, &mut |_| true).unwrap();
        assert!(!target.reader().page(0).unwrap().directory().contains(tag));
        assert_eq!(look(&target.reader()), [9; 3]);
    }
}

#[test]
fn alpha_is_the_sample_that_decoding_takes_for_it() {
    let cases = [
        (Photometric::RGB, 3, &[][..], None),
        (Photometric::RGB, 4, &[], Some((3, Alpha::Straight))),
        (Photometric::RGB, 4, &[0u16], None),
        (Photometric::RGB, 4, &[7], None),
        (Photometric::RGB, 3, &[2], None),
        (Photometric::RGB, 5, &[0, 1], Some((4, Alpha::Premultiplied))),
        (Photometric::MIN_IS_WHITE, 2, &[], Some((1, Alpha::Straight))),
        (Photometric::MASK, 2, &[], None),
        (Photometric::SEPARATED, 4, &[], None),
        (Photometric::SEPARATED, 5, &[2], Some((4, Alpha::Straight))),
    ];
    for (photometric, samples, extra, expected) in cases {
        let mut directory = row(1, samples, 8, photometric);
        if !extra.is_empty() {
            directory.set(EXTRA_SAMPLES, extra);
        }
        let stored = &[10, 20, 30, 40, 50][..samples.into()];
        let page = first_page(&one_page(&directory, stored));
        assert_eq!(page.alpha_sample(), expected, "{photometric} with {samples} samples and {extra:?}");
        let has_alpha = matches!(page.natural_format().channels, Channels::GrayAlpha | Channels::Rgba);
        assert_eq!(has_alpha, expected.is_some());
        let decoded = page.pixels(PixelFormat::new(Channels::Rgba, Depth::U8)).unwrap().read_all().unwrap();
        assert_eq!(decoded[3], expected.map_or(255, |(sample, _)| stored[usize::from(sample)]));
    }
}

#[test]
fn clipping_is_reported_only_where_a_sample_is_out_of_range() {
    for (last, is_clipped) in [(1f32, false), (1.001, false), (1.5, true), (-0.1, true), (f32::NAN, true)] {
        for (samples, photometric) in [(1, Photometric::MIN_IS_BLACK), (3, Photometric::RGB)] {
            let mut directory = row(3 / u32::from(samples), samples, 32, photometric);
            directory.set(SAMPLE_FORMAT, SampleFormat::FLOAT.0);
            let file = one_page(&directory, &[0.0, 0.5, last].map(f32::to_ne_bytes).concat());
            for profile in [Profile::Baseline, Profile::ItP1] {
                let warnings = convert(&file, profile).1;
                assert!(warnings.contains(&"profile-sample-format") && warnings.contains(&"profile-fewer-bits"));
                assert_eq!(warnings.contains(&"samples-clipped"), is_clipped, "{last} as {profile:?}");
            }
        }
    }
}

#[test]
fn measurements_that_lose_bits_are_reported_and_a_deep_picture_is_not() {
    for (format, bits, is_lost) in
        [(SampleFormat::SIGNED, 16, true), (SampleFormat::UNSIGNED, 32, true), (SampleFormat::UNSIGNED, 16, false)]
    {
        let mut directory = row(1, 1, bits, Photometric::MIN_IS_BLACK);
        directory.set(SAMPLE_FORMAT, format.0);
        let warnings = convert(&one_page(&directory, &[7; 4]), Profile::Baseline).1;
        assert_eq!(warnings.contains(&"samples-clipped"), is_lost, "{format} of {bits} bits");
    }
}

#[test]
fn lines_of_tiff_it_become_whole_pixels_in_tiff_6() {
    for (samples, photometric) in [(4, Photometric::SEPARATED), (1, Photometric::MIN_IS_WHITE)] {
        let (mut directory, pixels) = (row(5, samples, 8, photometric), pattern(5 * usize::from(samples), 1));
        directory.set(PLANAR_CONFIGURATION, Planar::LINE_INTERLEAVED.0);
        let page = convert(&one_page(&directory, &pixels), Profile::Tiff6).0.page(0).unwrap();
        assert_eq!(page.directory().integer(PLANAR_CONFIGURATION), Some(Planar::CHUNKY.0));
        assert_eq!(page.read_all().unwrap(), pixels);
    }
}

#[test]
fn progress_covers_all_pages_and_a_cancelled_conversion_keeps_its_warnings() {
    let file = open(&write(&Default::default(), |writer| {
        for _ in 0..4 {
            writer.write_page(row(1, 3, 8, Photometric::RGB), &Default::default(), &[1, 2, 3]).unwrap();
        }
    }));
    let (conversion, mut target, mut steps) = (Conversion::new(Profile::ItP1), empty_file(), Vec::new());
    let outcome = conversion.convert_file(&file, &mut target, &mut |done| {
        steps.push(done);
        done < 0.7
    });
    assert_eq!((outcome.unwrap_err().kind(), steps), (ErrorKind::Cancelled, vec![0.25, 0.5, 0.75]));
    assert_eq!(target.take_warnings().len(), 1);

    let mut target = empty_file();
    conversion.convert_page(&file, 3, &mut target, &mut |_| true).unwrap();
    assert_eq!(target.reader().page_count().unwrap(), 1);
}

#[test]
fn a_request_that_cannot_be_met_writes_no_page() {
    let file = open(&one_page(&row(1, 1, 8, Photometric::MIN_IS_BLACK), &[0]));
    for (profile, size_class, cause) in
        [(Profile::Auto, SizeClass::Classic, "particular profile"), (Profile::Tiff6, SizeClass::Big, "BigTIFF")]
    {
        let mut options = WriteOptions::default();
        options.size_class = size_class;
        let mut target = Writer::new(Memory::default(), &options).unwrap();
        let error = Conversion::new(profile).convert_file(&file, &mut target, &mut |_| true).unwrap_err();
        assert!(error.kind() == ErrorKind::Usage && error.to_string().contains(cause), "{error}");
        assert_eq!(target.reader().page_count().unwrap(), 0);
    }
}

#[test]
fn a_value_that_pages_share_is_not_converted_for_each() {
    use crate::recipe::{DATA, Recipe, chain};
    // Baseline TIFF keeps the samples of the first, and has those of the second decoded.
    for bits in [8, 16] {
        let first = Recipe::image(1, 1, 1, bits, Photometric::MIN_IS_BLACK, &[b'x'; 10_000])
            .with(STRIP_BYTE_COUNTS, u32::from(bits / 8))
            .claiming(XMP, 1, 10_000, DATA);
        let (source, file) = (open(&chain(&vec![first; 50])), Memory::default());
        let mut target = Writer::new(file.clone(), &Default::default()).unwrap();
        Conversion::new(Profile::Baseline).convert_file(&source, &mut target, &mut |_| true).unwrap();
        let converted = file.take();
        assert!(converted.len() < 40_000, "{bits} bits: {}", converted.len());
        assert_eq!(open(&converted).page(49).unwrap().directory().get(XMP).unwrap().as_bytes(), [b'x'; 10_000]);
    }
}
