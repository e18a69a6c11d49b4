//! Decoding to a chosen format: against known values, against itself, and against ImageMagick and Little CMS.

mod geometry;
mod meanings;
mod picture;
mod profiles;
mod references;
mod turning;

use ferrotiff::codec::CodecOptions;
use ferrotiff::io::Memory;
use ferrotiff::tags::{self, Photometric};
use ferrotiff::{Channels, Depth, Directory, Page, PixelFormat, Reader, Writer};

const RGBA8: PixelFormat = PixelFormat::new(Channels::Rgba, Depth::U8);
const RGB8: PixelFormat = PixelFormat::new(Channels::Rgb, Depth::U8);

/// The directory of one row of pixels.
fn row_of(width: u32, samples: u16, bits: u16, photometric: Photometric) -> Directory {
    Directory::for_image(width, 1, samples, bits, photometric)
}

fn with<const N: usize>(mut directory: Directory, fields: [(u16, ferrotiff::Value); N]) -> Directory {
    for (tag, value) in fields {
        directory.set(tag, value);
    }
    directory
}

fn fractions(numbers: &[f64]) -> ferrotiff::Value {
    ferrotiff::Value::from(numbers).convert(tags::FieldType::Rational).unwrap()
}

fn file_of<const N: usize>(pages: [(Directory, &[u8]); N]) -> Memory {
    let file = Memory::default();
    let mut writer = Writer::new(file.clone(), &Default::default()).unwrap();
    for (directory, pixels) in pages {
        writer.write_page(directory, &CodecOptions::default(), pixels).unwrap();
    }
    writer.finish().unwrap();
    file
}

fn page_of(directory: Directory, pixels: &[u8]) -> Page {
    Reader::new(file_of([(directory, pixels)]), &Default::default()).unwrap().page(0).unwrap()
}

fn decode(page: &Page, format: PixelFormat) -> Vec<u8> {
    page.pixels(format).unwrap().read_all().unwrap()
}

fn decode_as<T: bytemuck::Pod>(page: &Page, format: PixelFormat) -> Vec<T> {
    bytemuck::pod_collect_to_vec(&decode(page, format))
}

fn noise(len: usize) -> Vec<u8> {
    let step = |state: &u32| Some(state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223));
    std::iter::successors(Some(0x9E37_79B9), step).take(len).map(|state| (state >> 24) as u8).collect()
}
