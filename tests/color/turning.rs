//! Large pictures that are stored upside down or on their side.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use ferrotiff::io::Source;
use ferrotiff::tags::Compression;
use ferrotiff::{ErrorKind, OpenOptions, Picture, PictureOptions, Region};

use super::*;

/// A file that counts the bytes that are read from it.
struct Counted(Memory, Arc<AtomicUsize>);

impl Source for Counted {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read_at(offset, buffer).inspect(|&count| _ = self.1.fetch_add(count, Ordering::Relaxed))
    }

    fn size(&self) -> std::io::Result<u64> {
        self.0.size()
    }
}

/// A page of just over 2 MiB, from which size on bands go through a temporary file.
fn large(bits: u16, orientation: u16, tile: Option<u32>) -> Memory {
    let (width, height) = (1501 * 16 / u32::from(bits), 731);
    let mut directory = Directory::for_image(width, height, 1, bits, Photometric::MIN_IS_BLACK);
    directory.set(tags::COMPRESSION, Compression::PACKBITS.0).set(tags::ORIENTATION, orientation);
    match tile {
        Some(side) => directory.set(tags::TILE_WIDTH, side).set(tags::TILE_LENGTH, side),
        None => directory.set(tags::ROWS_PER_STRIP, height),
    };
    let mut samples = noise((width as usize * usize::from(bits)).div_ceil(8) * height as usize);
    // Blank blocks are not written to that file.
    samples[..1_200_000].fill(0);
    file_of([(directory, &samples)])
}

#[test]
fn bands_of_any_orientation_decode_the_data_once_and_never_hold_it_whole() {
    let cases = (1..=8).map(|orientation| (16, orientation, None)).chain([
        (4, 8, None),
        (16, 3, Some(256)),
        (16, 6, Some(256)),
    ]);
    for (bits, orientation, tile) in cases {
        let format = PixelFormat::new(Channels::Gray, if bits == 16 { Depth::U16 } else { Depth::U8 }).upright();
        let (file, read, mut options) = (large(bits, orientation, tile), Arc::default(), OpenOptions::default());
        let expected = decode(&Reader::new(file.clone(), &options).unwrap().page(0).unwrap(), format);
        options.limits.single_allocation = 2 << 20;
        let page = Reader::new(Counted(file.clone(), Arc::clone(&read)), &options).unwrap().page(0).unwrap();
        let mut pixels = page.pixels(format).unwrap();
        let (stride, mut found) = (pixels.row_bytes(pixels.width()), vec![0; expected.len()]);
        for (band, y) in found.chunks_mut(83 * stride).zip((0..).step_by(83)) {
            pixels.read(Region { y, height: (band.len() / stride) as u32, ..pixels.whole() }, band, stride).unwrap();
        }
        let times = read.load(Ordering::Relaxed) as f64 / file.size().unwrap() as f64;
        assert!(
            found == expected && times < 1.2,
            "{bits} bits, orientation {orientation}, {tile:?}: read {times} times"
        );
    }
}

#[test]
fn damage_is_reported_for_the_bands_that_have_it_and_the_first_pass_can_be_cancelled() {
    let file = large(16, 3, None);
    let page = Reader::new(file.clone(), &Default::default()).unwrap().page(0).unwrap();
    let end = page.extent(0).map(|extent| extent.offset + extent.length).unwrap();
    // In PackBits this byte does nothing, so the last row is missing.
    ferrotiff::io::Sink::write_at(&file, end - 1000, &[0x80; 1000]).unwrap();
    let mut pixels = page.pixels(PixelFormat::new(Channels::Gray, Depth::U8).upright()).unwrap();
    let (mut band, whole) = (vec![0; 1501 * 10], pixels.whole());
    let mut read =
        |y, goes_on| pixels.read_with_progress(Region { y, height: 10, ..whole }, &mut band, 1501, &mut |_| goes_on);
    assert_eq!(read(0, false).unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(read(0, true).unwrap_err().kind(), ErrorKind::Format);
    read(700, true).unwrap();

    let mut options = PictureOptions::default();
    options.keep_going = true;
    let file = Reader::new(file, &Default::default()).unwrap();
    let mut picture = Picture::new(&file, 0, &options, &mut |_| true).unwrap();
    assert_eq!(picture.read_all(&mut |_| true).unwrap().len(), 1501 * 731 * 2);
    assert!(picture.take_warnings().iter().any(|warning| warning.name() == "damaged-data" && warning.is_loss()));
}
