//! Files as other programs write them: in more schemes, and with the liberties that those programs take.

#[cfg(all(feature = "jbig2", feature = "jpeg2000", feature = "jpegxl", feature = "png"))]
mod embedded;
mod headers;
mod jpeg;
mod segments;

use ferrotiff::codec::{Codec, CodecOptions};
use ferrotiff::tags::{self, Compression, Photometric};
use ferrotiff::{Directory, Page, Region};

use crate::recipe::{DATA, Recipe};
use crate::support::{first_page, write};

/// A smooth picture of 8-bit samples, which those in `tests/streams` hold too.
fn slopes(width: u32, height: u32, samples: u32) -> Vec<u8> {
    let pixel = move |x: u32, y: u32| (0..samples).map(move |channel| (3 * x + 5 * y + 40 * channel) as u8);
    (0..height).flat_map(|y| (0..width).flat_map(move |x| pixel(x, y))).collect()
}

fn encode(image: Directory, options: &CodecOptions, pixels: &[u8]) -> Page {
    first_page(&write(&Default::default(), |writer| writer.write_page(image, options, pixels).unwrap()))
}

/// The stored bytes of an image in one strip, with any JPEG tables inside.
fn segment(mut image: Directory, codec: impl Into<Codec>, pixels: &[u8]) -> Vec<u8> {
    image.set(tags::ROWS_PER_STRIP, u32::MAX);
    let (image, mut options) = codec.into().configure(image).unwrap();
    (options.jpeg.share_quantization_tables, options.jpeg.share_huffman_tables) = (false, false);
    encode(image, &options, pixels).read_raw_segment(0).unwrap()
}

/// Lists `segments`, which lie one after another, under the tags of offsets and byte counts.
fn with_segments(mut recipe: Recipe, [offsets, lengths]: [u16; 2], segments: &[Vec<u8>]) -> Recipe {
    let sizes = Vec::from_iter(segments.iter().map(|segment| segment.len() as u32));
    let starts = Vec::from_iter((0..sizes.len()).map(|index| DATA + sizes[..index].iter().sum::<u32>()));
    recipe.data = segments.concat();
    recipe.without(tags::STRIP_OFFSETS).without(tags::STRIP_BYTE_COUNTS).with(offsets, starts).with(lengths, sizes)
}

fn warnings(page: &Page) -> Vec<&'static str> {
    let mut names = Vec::from_iter(page.take_warnings().iter().map(|warning| warning.name()));
    names.dedup();
    names
}

/// The page's samples, which must be the same when each row is read by a reader of its own.
#[track_caller]
fn samples(page: &Page) -> Vec<u8> {
    let (all, whole) = (page.read_all().unwrap(), Region::whole(page.layout()));
    for (y, expected) in (0..).zip(all.chunks(page.layout().row_bytes(whole.width))) {
        let mut row = vec![0; expected.len()];
        page.reader().read(Region { y, height: 1, ..whole }, &mut row, expected.len()).unwrap();
        assert!(row == expected, "row {y} differs from the whole");
    }
    all
}

#[track_caller]
fn assert_near(found: &[u8], expected: &[u8], tolerance: u8) {
    assert_eq!(found.len(), expected.len());
    let furthest = found.iter().zip(expected).map(|(a, b)| a.abs_diff(*b)).max().unwrap();
    assert!(furthest <= tolerance, "a sample is {furthest} away");
}

/// Inserts a marker after the start of a JPEG stream.
fn with_marker(stream: &[u8], code: u8, payload: &[u8]) -> Vec<u8> {
    [&stream[..2], &[0xff, code, 0, payload.len() as u8 + 2], payload, &stream[2..]].concat()
}

/// Where the first JPEG marker with this code starts. Only the header of our own streams is searched so.
fn marker_at(stream: &[u8], code: u8) -> usize {
    let next = |&at: &usize| Some(at + 2 + usize::from(u16::from_be_bytes([stream[at + 2], stream[at + 3]])));
    std::iter::successors(Some(2), next).find(|&at| stream[at + 1] == code).unwrap()
}

fn jpeg_recipe(width: u32, height: u32, samples: u16, photometric: Photometric, stream: &[u8]) -> Recipe {
    Recipe::image(width, height, samples, 8, photometric, stream).with(tags::COMPRESSION, Compression::JPEG)
}
