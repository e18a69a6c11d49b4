//! A page as it is meant to be seen.

use ferrotiff::{ErrorKind, ImageChoice, Picture, PictureOptions, Stretch, Value};

use super::*;

const GRAY: Photometric = Photometric::MIN_IS_BLACK;

#[derive(Debug, PartialEq)]
struct Seen {
    size: (u32, u32),
    channels: Channels,
    samples: Vec<u8>,
    warnings: Vec<&'static str>,
}

fn seen(size: (u32, u32), channels: Channels, samples: &[u8]) -> Seen {
    Seen { size, channels, samples: samples.into(), warnings: Vec::new() }
}

fn open(file: &Memory, index: u32, change: impl FnOnce(&mut PictureOptions)) -> ferrotiff::Result<Picture> {
    let mut options = PictureOptions::default();
    options.depth = Some(Depth::U8);
    change(&mut options);
    Picture::new(&Reader::new(file.clone(), &Default::default())?, index, &options, &mut |_| true)
}

fn show(file: &Memory, index: u32, change: impl FnOnce(&mut PictureOptions)) -> Seen {
    let mut picture = open(file, index, change).unwrap();
    let samples = picture.read_all(&mut |_| true).unwrap();
    let warnings = picture.take_warnings().iter().map(|warning| warning.name()).collect();
    Seen { size: (picture.width(), picture.height()), channels: picture.format().channels, samples, warnings }
}

fn marked(kind: u32, directory: Directory) -> Directory {
    with(directory, [(tags::NEW_SUBFILE_TYPE, kind.into())])
}

fn gray(width: u32) -> Directory {
    row_of(width, 1, 8, GRAY)
}

fn mask(width: u32) -> Directory {
    marked(4, row_of(width, 1, 1, Photometric::MASK))
}

#[test]
fn a_mask_is_alpha_wherever_it_is_chained_and_belongs_to_one_image() {
    let file = file_of([
        (gray(2), &[10, 20]),
        (marked(1, gray(1)), &[15]),
        (mask(2), &[0b1000_0000]),
        (marked(5, mask(1)), &[0]),
        (gray(2), &[30, 40]),
        (gray(2), &[50, 60]),
        (mask(2), &[0b0100_0000]),
    ]);
    assert_eq!(show(&file, 0, |_| ()), seen((2, 1), Channels::GrayAlpha, &[10, 255, 20, 0]));
    assert_eq!(show(&file, 1, |_| ()), seen((1, 1), Channels::GrayAlpha, &[15, 0]));
    assert_eq!(show(&file, 2, |_| ()), seen((2, 1), Channels::Gray, &[255, 0]));
    assert_eq!(show(&file, 4, |_| ()), seen((2, 1), Channels::Gray, &[30, 40]));
    assert_eq!(show(&file, 5, |_| ()), seen((2, 1), Channels::GrayAlpha, &[50, 0, 60, 255]));
    assert_eq!(show(&file, 0, |options| options.opaque = true).samples, [10, 255]);
    assert_eq!(show(&file, 0, |options| options.channels = Some(Channels::Cmyk)).samples, [0, 0, 0, 245, 0, 0, 0, 0]);
    assert_eq!(show(&file, 0, |options| options.max_size = Some((1, 1))).samples, [10, 128]);
    assert!(!open(&file, 0, |_| ()).unwrap().is_plain() && open(&file, 4, |_| ()).unwrap().is_plain());
}

#[test]
fn a_mask_may_be_finer_deeper_or_marked_one_way_and_turns_with_its_image() {
    let masks: [(Directory, &[u8]); 4] = [
        (mask(4), &[0b1110_0000]),
        (marked(4, row_of(2, 1, 8, Photometric::MASK)), &[255, 128]),
        (marked(4, gray(2)), &[255, 128]),
        (row_of(4, 1, 1, Photometric::MASK), &[0b1101_0000]),
    ];
    for mask in masks {
        let turned = with(gray(2), [(tags::ORIENTATION, 8u16.into())]);
        assert_eq!(
            show(&file_of([(turned, &[1, 2]), mask]), 0, |_| ()),
            seen((1, 2), Channels::GrayAlpha, &[2, 128, 1, 255])
        );
    }
    let with_alpha = with(row_of(2, 2, 8, GRAY), [(tags::EXTRA_SAMPLES, 2u16.into())]);
    let file = file_of([(with_alpha, &[0, 102, 0, 102]), (mask(2), &[0x80])]);
    assert_eq!(show(&file, 0, |_| ()).samples, [0, 102, 0, 0]);
    assert_eq!(
        show(&file, 0, |options| options.channels = Some(Channels::Rgb)).samples,
        [153, 153, 153, 255, 255, 255]
    );
}

#[test]
fn a_mask_among_the_sub_images_belongs_to_the_main_image_and_not_to_the_thumbnail() {
    let file = Memory::default();
    let mut writer = Writer::new(file.clone(), &Default::default()).unwrap();
    let written = |directory, row: &[u8]| {
        let mut image = writer.image(directory, &Default::default()).unwrap();
        image.write_rows(row, row.len(), 1).unwrap();
        image.finish().unwrap()
    };
    let mut thumbnail = written(marked(1, gray(1)), &[9]);
    thumbnail.add_child(tags::SUB_IFDS, written(gray(2), &[1, 2])).add_child(tags::SUB_IFDS, written(mask(2), &[0x40]));
    writer.add_page(thumbnail).unwrap();
    assert_eq!(show(&file, 0, |_| ()).samples, [1, 0, 2, 255]);
    assert_eq!(show(&file, 0, |options| options.image = ImageChoice::Own).samples, [9]);
    assert_eq!(show(&file, 0, |options| options.image = ImageChoice::SubImage(1)).samples, [0, 255]);
}

fn with_resolution(across: f64, down: f64, more: (u16, Value)) -> Memory {
    let resolution = [(tags::X_RESOLUTION, fractions(&[across])), (tags::Y_RESOLUTION, fractions(&[down])), more];
    file_of([(with(Directory::for_image(2, 2, 1, 8, GRAY), resolution), &[0, 10, 100, 110])])
}

#[test]
fn pixels_become_square_by_more_of_them_along_the_coarser_side() {
    let (inch, turned) = (|| (tags::RESOLUTION_UNIT, 2u16.into()), || (tags::ORIENTATION, 5u16.into()));
    let fax = with_resolution(200.0, 100.0, inch());
    assert_eq!(show(&fax, 0, |_| ()).size, (2, 4));
    let samples = show(&fax, 0, |_| ()).samples;
    assert_eq!([&samples[..2], &samples[6..]], [[0, 10], [100, 110]]);
    assert_eq!(show(&with_resolution(100.0, 200.0, inch()), 0, |_| ()).size, (4, 2));
    assert_eq!(show(&with_resolution(200.0, 100.0, turned()), 0, |_| ()).size, (4, 2));
    assert_eq!(
        show(&with_resolution(72.0, 72.0, (tags::DEFAULT_SCALE, fractions(&[1.0, 2.0]))), 0, |_| ()).size,
        (2, 4)
    );
    assert_eq!(show(&fax, 0, |options| options.max_size = Some((9, 2))), seen((1, 2), Channels::Gray, &[5, 105]));

    let resolution =
        |file: &Memory, is_stored| open(file, 0, |options| options.stored_aspect = is_stored).unwrap().resolution();
    assert_eq!([resolution(&fax, false), resolution(&fax, true)], [Some((200.0, 200.0)), Some((200.0, 100.0))]);
    assert_eq!(resolution(&with_resolution(200.0, 100.0, turned()), true), Some((100.0, 200.0)));
    let without_unit = with_resolution(2.0, 1.0, (tags::RESOLUTION_UNIT, 1u16.into()));
    assert_eq!((show(&without_unit, 0, |_| ()).size, resolution(&without_unit, false)), ((2, 4), None));
    let wrong = show(&with_resolution(300.0, 1.0, inch()), 0, |_| ());
    assert_eq!((wrong.size, wrong.warnings), ((2, 2), vec!["resolution-implausible"]));
}

fn measurements<T: bytemuck::Pod>(format: u16, values: &[T], no_data: Option<&str>) -> Memory {
    let mut directory = row_of(values.len() as u32, 1, 8 * size_of::<T>() as u16, GRAY);
    directory.set(tags::SAMPLE_FORMAT, format);
    no_data.into_iter().for_each(|text| _ = directory.set(tags::GDAL_NODATA, text));
    file_of([(directory, bytemuck::cast_slice(values))])
}

fn stretched(file: &Memory) -> Seen {
    show(file, 0, |options| options.stretch = Some(Stretch::Extremes))
}

#[test]
fn measurements_of_every_type_are_stretched_from_the_least_to_the_greatest() {
    let files = [
        measurements(1, &[7u8, 8, 12], None),
        measurements(1, &[1000u16, 1100, 1500], Some("0")),
        measurements(2, &[-400i16, -200, 600], None),
        measurements(1, &[4_000_000_000u32, 4_000_000_001, 4_000_000_005], None),
        measurements(2, &[-5i64, -4, 0], None),
        measurements(3, &[120.5f32, 220.5, 620.5], None),
        measurements(3, &[1e12, 1e12 + 1.0, 1e12 + 5.0], None),
    ];
    files.iter().for_each(|file| assert_eq!(stretched(file), seen((3, 1), Channels::Gray, &[0, 51, 255])));
    let extremes = open(&files[2], 0, |options| options.stretch = Some(Stretch::Extremes)).unwrap();
    assert_eq!(extremes.stretched_range(), Some((-400.0, 600.0)));
    let between =
        |black, white| move |options: &mut PictureOptions| options.stretch = Some(Stretch::Between(black, white));
    assert_eq!(show(&files[2], 0, between(-300.0, 200.0)).samples, [0, 51, 255]);
    assert_eq!(show(&files[2], 0, between(600.0, -400.0)).samples, [255, 204, 0]);
    assert_eq!(open(&files[2], 0, between(1.0, 1.0)).unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(stretched(&measurements(3, &[5f32, 5.0], None)).samples, [0, 0]);

    assert_eq!(stretched(&file_of([(row_of(2, 1, 8, Photometric::MIN_IS_WHITE), &[3, 4])])).samples, [255, 0]);
    assert_eq!(stretched(&file_of([(row_of(1, 3, 8, Photometric::RGB), &[7, 8, 12])])).samples, [0, 51, 255]);
    assert_eq!(stretched(&file_of([(row_of(1, 3, 8, Photometric::CIE_LAB), &[0; 3])])).warnings, ["not-stretched"]);
}

#[test]
fn pixels_without_data_are_transparent_and_do_not_widen_the_range() {
    let files = [
        measurements(2, &[10i16, -32768, 20], Some(" -32768 ")),
        measurements(3, &[10f32, -9999.9, 20.0], Some("-9999.9")),
        measurements(3, &[10f32, f32::MIN, 20.0], Some("-3.40282e+38")),
        measurements(3, &[10f32, f32::NAN, 20.0], Some("nan")),
        measurements(3, &[10f64, f64::INFINITY, 20.0], None),
    ];
    for file in &files {
        assert_eq!(stretched(file), seen((3, 1), Channels::GrayAlpha, &[0, 255, 0, 0, 255, 255]));
    }
    assert_eq!(stretched(&measurements(3, &[f32::NAN], None)).samples, [0, 0]);
}

#[test]
fn what_a_picture_cannot_show_is_warned_of() {
    let warnings = |file| show(&file, 0, |_| ()).warnings;
    assert_eq!(warnings(measurements(3, &[0.5f32, 120.0], None)), ["picture-clipped"]);
    assert_eq!(warnings(measurements(3, &[0f32, 1.0], None)), [""; 0]);
    assert_eq!(warnings(measurements(2, &[0i16, 1], None)), ["picture-of-measurements"]);
    assert_eq!(warnings(file_of([(row_of(1, 3, 8, GRAY), &[1, 2, 3])])), ["samples-not-shown"]);

    let two = show(&file_of([(row_of(1, 2, 8, Photometric::RGB), &[30, 220])]), 0, |_| ());
    assert_eq!((two.samples, two.warnings), (vec![30, 220, 0], vec!["rgb-two-samples"]));
    let microscope = with(row_of(1, 4, 8, Photometric::RGB), [(34412, Value::undefined(&[0; 8]))]);
    let four = show(&file_of([(microscope, &[1, 2, 3, 0])]), 0, |_| ());
    assert_eq!((four.samples, four.warnings), (vec![1, 2, 3], vec!["samples-not-shown"]));
}

#[test]
fn an_ink_of_unknown_look_is_guessed_and_named() {
    let solid_of_last = |names: &str, more: &[(u16, Value)]| {
        let count = names.split('\0').count();
        let mut directory = with(row_of(1, count as u16, 8, Photometric::SEPARATED), [(tags::INK_NAMES, names.into())]);
        more.iter().for_each(|(tag, value)| _ = directory.set(*tag, value.clone()));
        let page = page_of(directory, &[&vec![0; count - 1][..], &[255]].concat());
        (decode(&page, RGB8), page.take_warnings().iter().map(|warning| warning.to_string()).collect::<String>())
    };
    let process = "Cyan\0Magenta\0Yellow\0Black";
    for more in [(tags::INK_SET, 2u16.into()), (tags::EXTRA_SAMPLES, 0u16.into())] {
        let (color, warning) = solid_of_last(&format!("{process}\0PANTONE 185 C"), &[more]);
        assert!(color == [128; 3] && warning.ends_with(": \"PANTONE 185 C\""), "{color:?}, {warning}");
    }
    assert_eq!(solid_of_last(&format!("{process}\0PANTONE Reflex Blue C"), &[]).0, [0, 0, 255]);
    assert_eq!(solid_of_last("Black\0PANTONE 185 C", &[(tags::INK_SET, 2u16.into())]).0, [128; 3]);
    assert_eq!(solid_of_last("Warm Red", &[(tags::INK_SET, 2u16.into())]).0, [255, 0, 0]);
    assert_eq!(solid_of_last("Cyan\0Magenta\0Gelb\0Schwarz", &[]), (vec![0; 3], String::new()));
    let stated = (tags::CMYK_EQUIVALENT, vec![0u8, 255, 0, 0].into());
    assert_eq!(solid_of_last("PANTONE 185 C", &[stated]), (vec![255, 0, 255], String::new()));
    // Nothing says that the fifth sample of CMYK is an ink.
    assert_eq!(decode(&page_of(row_of(1, 5, 8, Photometric::SEPARATED), &[0, 0, 0, 0, 255]), RGB8), [255; 3]);
}

#[test]
fn the_chromaticities_of_srgb_without_a_curve_mean_srgb() {
    let ramp: Vec<u8> = (0..=254).collect();
    for white in [[0.3127, 0.329], [0.313, 0.329], [0.31271, 0.32902]] {
        let primaries = fractions(&[0.64, 0.33, 0.3, 0.6, 0.15, 0.06]);
        let stated = [(tags::WHITE_POINT, fractions(&white)), (tags::PRIMARY_CHROMATICITIES, primaries)];
        let directory = with(row_of(85, 3, 8, Photometric::RGB), stated);
        assert_eq!(decode(&page_of(directory.clone(), &ramp), RGB8.in_srgb()), ramp);
        let studio = with(directory, [(tags::REFERENCE_BLACK_WHITE, fractions(&[16.0, 235.0].repeat(3)))]);
        assert_eq!(decode(&page_of(studio, &[30; 255]), RGB8.in_srgb()), [16; 255]);
    }
}
