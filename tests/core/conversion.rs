//! Conversion to a profile, and the alpha rule that it shares with decoding.

use ferrotiff::io::Memory;
use ferrotiff::profile::Conversion;
use ferrotiff::profile::check::{Profile, check};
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
    let (mut conversion, mut target) = (Conversion::new(profile), empty_file());
    conversion.convert_file(&open(file), &mut target, &mut |_| true).unwrap();
    assert!(check(&target.reader(), profile).unwrap().conforms());
    (target.reader(), conversion.take_warnings().iter().map(|warning| warning.name()).collect())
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
    let (mut conversion, mut steps) = (Conversion::new(Profile::ItP1), Vec::new());
    let outcome = conversion.convert_file(&file, &mut empty_file(), &mut |done| {
        steps.push(done);
        done < 0.7
    });
    assert_eq!((outcome.unwrap_err().kind(), steps), (ErrorKind::Cancelled, vec![0.25, 0.5, 0.75]));
    assert_eq!(conversion.take_warnings().len(), 1);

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
