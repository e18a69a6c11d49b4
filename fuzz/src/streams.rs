//! Valid files in the schemes that are only read, made of the streams that the tests have.

use ferrotiff::tags::Compression;

use crate::images::{describe, file_of};

// These are indices of `KINDS`.
const BILEVEL: u8 = 0;
const GRAY: u8 = 3;
const GRAY_12: u8 = 4;
const GRAY_ALPHA_16: u8 = 5;
const FLOAT: u8 = 6;
const RGB: u8 = 7;

fn stream(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/../tests/streams/{name}", env!("CARGO_MANIFEST_DIR"))).expect("a stream of the tests")
}

fn png(color: png::ColorType) -> Vec<u8> {
    let (mut file, pixels) = (Vec::new(), Vec::from_iter((0..23 * 18 * color.samples()).map(|at| (at / 5) as u8)));
    let mut encoder = png::Encoder::new(&mut file, 23, 18);
    encoder.set_color(color);
    encoder.set_palette(&pixels[..384]);
    encoder.write_header().and_then(|mut writer| writer.write_image_data(&pixels)).expect("a valid picture");
    file
}

/// Gives each file with the four bytes that describe its image.
pub(crate) fn files(compression: Compression) -> Vec<([u8; 4], Vec<u8>)> {
    let named = |names: &[(u8, &str)]| names.iter().map(|&(kind, name)| (kind, stream(name))).collect();
    let segments: Vec<(u8, Vec<u8>)> = match compression {
        Compression::JPEG_2000 | Compression::APERIO_YCBCR => {
            named(&[(GRAY, "gray.j2k"), (GRAY_12, "signed12.j2k"), (RGB, "rgb.jp2"), (RGB, "ycbcr.j2k")])
        }
        Compression::JPEG_XL => {
            named(&[(RGB, "rgb.jxl"), (RGB, "lossy.jxl"), (GRAY_ALPHA_16, "gray-alpha16.jxl"), (FLOAT, "half.jxl")])
        }
        Compression::JBIG2 => named(&[(BILEVEL, "generic.jb2"), (BILEVEL, "symbols.jb2")]),
        Compression::PNG => vec![(RGB, png(png::ColorType::Rgb)), (RGB, png(png::ColorType::Indexed))],
        _ => Vec::new(),
    };
    let file = |(kind, segment): (u8, Vec<u8>)| {
        let shape = [22, 17, kind, 0];
        (
            shape,
            file_of(describe(compression, shape), |page| page.write_raw_segment(0, &segment)).expect("a valid seed"),
        )
    };
    segments.into_iter().map(file).collect()
}
