//! Copies of real files.

use ferrotiff::io::Memory;
use ferrotiff::tags::{Compression, Photometric};
use ferrotiff::{ByteOrder, Channels, CopyOptions, Depth, ErrorKind, Page, PixelFormat, WriteOptions, Writer};

use crate::corpus;

const MOST_PIXELS: u64 = 4 << 20;

fn samples(page: &Page) -> ferrotiff::Result<Vec<u8>> {
    match page.layout().mixed_bits.is_none() && page.layout().pixel_bits().is_multiple_of(8) {
        true => page.read_all(),
        // The bits after a row's last pixel are not part of the picture.
        false => page.pixels(PixelFormat::new(Channels::Native, Depth::F32))?.read_all(),
    }
}

/// YCbCr that leaves JPEG becomes the RGB that its tags describe. Any other samples stay as they are.
fn has_samples_of(copy: &Page, page: &Page, original: &[u8]) -> ferrotiff::Result<bool> {
    let is_jpeg = [Compression::JPEG, Compression::OLD_JPEG].contains(&page.layout().compression);
    let colors = (page.layout().photometric, copy.layout().photometric);
    if is_jpeg && colors == (Photometric::YCBCR, Photometric::RGB) {
        return Ok(samples(copy)? == page.pixels(PixelFormat::new(Channels::Rgb, Depth::U8))?.read_all()?);
    }
    Ok(samples(copy)? == original)
}

#[test]
fn a_copy_in_the_other_byte_order_has_the_same_samples_raw_or_recompressed() {
    let (mut faults, mut compared) = (Vec::new(), 0);
    for (path, file) in corpus::all() {
        let is_small = |page: &Page| u64::from(page.layout().width) * u64::from(page.layout().height) <= MOST_PIXELS;
        let pages = file.pages().take(2).flatten().filter(is_small);
        for (page, original) in pages.filter_map(|page| Some((page.clone(), samples(&page).ok()?))) {
            for compression in [None, Some(Compression::PACKBITS)] {
                let (mut settings, mut options) = (WriteOptions::default(), CopyOptions::default());
                settings.byte_order =
                    if file.byte_order() == ByteOrder::Big { ByteOrder::Little } else { ByteOrder::Big };
                (settings.size_class, options.compression) = (ferrotiff::SizeClass::Big, compression);
                let mut writer = Writer::new(Memory::default(), &settings).unwrap();
                let copy = writer.copy_page(&page, &options).and_then(|_| writer.reader().page(0));
                match copy.and_then(|copy| has_samples_of(&copy, &page, &original)) {
                    Ok(true) => compared += 1,
                    Err(error)
                        if error.kind() == ErrorKind::Unsupported && error.to_string().contains("no meaning") => {}
                    outcome => faults.push(format!("{} {compression:?}: {:?}", path.display(), outcome.err())),
                }
            }
        }
    }
    assert!(faults.is_empty() && compared > 0, "{}", faults.join("\n"));
}
