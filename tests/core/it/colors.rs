//! The colours of each type, decoded to a pixel format and composed.

use ferrotiff::profile::it::{Color, Colors, ComposeOptions, Composer, FileType::*, ImageSpec, Level::*, Output};
use ferrotiff::tags::{self, Compression, Photometric};
use ferrotiff::{Channels, Depth, Directory, PixelFormat, Value};

use super::{BLACK, RED, line_work, with_gold};
use crate::support::{first_page, one_page};

fn decoded(directory: &Directory, pixels: &[u8], channels: Channels) -> Vec<u8> {
    first_page(&one_page(directory, pixels)).pixels(PixelFormat::new(channels, Depth::U8)).unwrap().read_all().unwrap()
}

/// The process colours, which both routes must agree on.
fn printed(directory: &Directory, pixels: &[u8]) -> Vec<[u8; 4]> {
    let mut options = ComposeOptions::default();
    options.output = Output::Cmyk;
    let composed =
        super::compose::all(&mut Composer::of_page(&first_page(&one_page(directory, pixels)), &options).unwrap());
    assert_eq!(composed, decoded(directory, pixels, Channels::Cmyk));
    composed.as_chunks().0.to_vec()
}

#[test]
fn line_work_shows_its_table_whatever_its_compression() {
    let mut directory = line_work(5, 1, 2400.0).directory().unwrap();
    let numbers = [0, 1, 2, 3, 200];
    for compression in [Compression::IT_LINE_WORK, Compression::LZW] {
        directory.set(tags::COMPRESSION, compression.0);
        assert_eq!(printed(&directory, &numbers), [[0; 4], [0; 4], RED, BLACK, [0; 4]]);
        let rgba = [[255, 255, 255, 0], [255; 4], [255, 0, 0, 255], [0, 0, 0, 255], [255, 255, 255, 0]];
        assert_eq!(decoded(&directory, &numbers, Channels::Rgba), rgba.as_flattened());
        assert_eq!(decoded(&directory, &numbers, Channels::Native), numbers);
    }
}

#[test]
fn a_table_entry_is_its_number_its_transparency_and_sixteen_tints() {
    let mut directory = line_work(1, 1, 2400.0).directory().unwrap();
    let entry = [&[0, 3, 0xff, 0xf7, 0, 0, 0, 255][..], &[0; 12]].concat();
    assert_eq!(directory.get(tags::COLOR_TABLE).unwrap().as_bytes()[60..], entry);
    directory.set(tags::DOT_RANGE, [255u16, 0]);
    assert_eq!(Colors::of(&directory).unwrap().table[2].tints[..4], [255, 0, 0, 255]);
    directory.set(tags::NUMBER_OF_INKS, 17u16);
    assert!(Colors::of(&directory).unwrap_err().to_string().contains("of 17 inks cannot be decoded"));
    directory.set(tags::NUMBER_OF_INKS, 4u16).remove(tags::COLOR_TABLE);
    assert_eq!(Colors::of(&directory).unwrap_err().to_string(), "line work needs ColorTable (34022)");
}

#[test]
fn spot_inks_print_in_their_equivalents() {
    let mut spec = with_gold(line_work(1, 1, 2400.0));
    (spec.level, spec.colors.table) = (P2, vec![Color::opaque(&[10, 0, 0, 0, 255])]);
    assert_eq!(printed(&spec.directory().unwrap(), &[0]), [[10, 51, 255, 0]]);
    let picture = with_gold(ImageSpec::new(Ct, P2, 1, 1, 300.0)).directory().unwrap();
    assert_eq!(printed(&picture, &[10, 0, 0, 0, 255]), [[10, 51, 255, 0]]);
}

#[test]
fn inks_are_named_by_names_then_letters_then_places() {
    let names = |tag, text: &str| {
        let mut directory = Directory::for_image(1, 1, 5, 8, Photometric::SEPARATED);
        directory.set(tag, Value::ascii(text));
        Colors::of(&directory).unwrap().inks.into_iter().map(|ink| ink.name).collect::<Vec<_>>().join(",")
    };
    assert_eq!(names(tags::INK_NAMES, "PROCESS BLACK\0cyan \0M\0Yellow\0Varnish"), "Black,Cyan,Magenta,Yellow,Varnish");
    assert_eq!(names(tags::COLOR_SEQUENCE, "ymckO"), "Yellow,Magenta,Cyan,Black,O");
    assert_eq!(names(tags::SITE, ""), "Cyan,Magenta,Yellow,Black,Ink 5");
}

#[test]
fn a_monochrome_picture_is_tints_of_its_colour() {
    let mut spec = ImageSpec::new(Mp, Full, 3, 1, 300.0);
    assert_eq!(printed(&spec.directory().unwrap(), &[0, 51, 255]), [[0; 4], [0, 0, 0, 51], BLACK]);
    spec.colors.image = Some(Color::opaque(&[100, 0, 255]));
    let (mut directory, tints) = (spec.directory().unwrap(), [[0; 4], [20, 0, 51, 0], [100, 0, 255, 0]]);
    assert_eq!(printed(&directory, &[0, 51, 255]), tints);
    directory.set(tags::PIXEL_INTENSITY_RANGE, [10u8, 110]);
    assert_eq!(printed(&directory, &[5, 30, 200]), tints);
    directory.set(tags::PHOTOMETRIC_INTERPRETATION, Photometric::MIN_IS_BLACK);
    assert_eq!(printed(&directory, &[110, 90, 10]), tints);
    directory.remove(tags::PHOTOMETRIC_INTERPRETATION);
    assert_eq!(Colors::of(&directory).unwrap(), spec.colors);
    spec.bits = 16;
    assert_eq!(printed(&spec.directory().unwrap(), &[0, 0, 51, 51, 255, 255]), tints);
}

#[test]
fn a_binary_picture_has_an_image_and_a_background_colour() {
    let mut spec = ImageSpec::new(Bp, Full, 2, 1, 1200.0);
    (spec.colors.image, spec.colors.background) = (Some(Color::opaque(&RED)), Some(Color::opaque(&[7])));
    let mut directory = spec.directory().unwrap();
    assert_eq!(printed(&directory, &[0x40]), [[7, 0, 0, 0], RED]);
    directory.set(tags::PHOTOMETRIC_INTERPRETATION, Photometric::MIN_IS_BLACK);
    assert_eq!(printed(&directory, &[0x40]), [RED, [7, 0, 0, 0]]);
    // A single value is a tint of black.
    directory.set(tags::IMAGE_COLOR_VALUE, 90u8).set(tags::BACKGROUND_COLOR_INDICATOR, 2u8);
    assert_eq!(printed(&directory, &[0x40]), [[0, 0, 0, 90], [0; 4]]);
    assert_eq!(decoded(&directory, &[0x40], Channels::GrayAlpha), [165, 255, 255, 0]);
}

#[test]
fn screened_data_follows_its_sequence() {
    let mut spec = ImageSpec::new(Sd, Full, 2, 1, 2400.0);
    assert_eq!(printed(&spec.directory().unwrap(), &[0b1000_0110]), [[255, 0, 0, 0], RED]);
    spec.colors.inks.swap(0, 2);
    assert_eq!(printed(&spec.directory().unwrap(), &[0b1000_1100]), [[0, 0, 255, 0], RED]);
}

#[test]
fn an_hc_pixel_without_ink_is_transparent_if_the_file_says_so() {
    let (mut spec, pixels) = (ImageSpec::new(Hc, P1, 2, 1, 1200.0), [[0; 4], RED]);
    for (zero_is_transparent, alpha) in [(false, 255), (true, 0)] {
        spec.colors.zero_is_transparent = zero_is_transparent;
        let rgba = decoded(&spec.directory().unwrap(), pixels.as_flattened(), Channels::Rgba);
        assert_eq!(rgba, [255, 255, 255, alpha, 255, 0, 0, 255]);
    }
}
