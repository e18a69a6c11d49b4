//! Opens a file and reads, copies and updates it through the Rust API.

#![no_main]

use ferrotiff::tags::{self, Compression};
use ferrotiff::{Channels, CopyOptions, Depth, Page, PixelFormat, Tiling};
use ferrotiff_fuzz::{is_small, mutate::tags_or_bytes, open, seeds::sow_files, writer};

/// A copy that succeeds without a warning has the same samples.
fn copy(page: &Page, samples: Option<&[u8]>, options: &CopyOptions) {
    let mut file = writer(&[]).expect("a new file");
    let is_exact = file.copy_page(page, options).is_ok_and(|warnings| warnings.is_empty());
    if let Some(samples) = samples.filter(|_| is_exact) {
        match file.reader().page(0).and_then(|copy| copy.read_all()) {
            Ok(copied) => assert!(copied == samples, "the copy differs"),
            Err(error) => assert_eq!(error.kind(), ferrotiff::ErrorKind::Limit, "{error}"),
        }
    }
}

fn read(page: &Page) {
    _ = (page.child(tags::EXIF_IFD), page.read_raw_segment(0));
    if !is_small(page) {
        return;
    }
    for format in
        [PixelFormat::new(Channels::Rgba, Depth::U8).upright().in_srgb(), PixelFormat::new(Channels::Cmyk, Depth::U16)]
    {
        _ = page.pixels(format).and_then(|mut pixels| pixels.read_all());
    }
    copy(page, page.read_all().ok().as_deref(), &CopyOptions::default());
    let mut anew = CopyOptions::default();
    (anew.compression, anew.tiling) = (Some(Compression::PACKBITS), Some(Tiling::Strips { rows: 8 }));
    copy(page, None, &anew);
}

libfuzzer_sys::fuzz_target!(init: sow_files(), |data: &[u8]| {
    let Ok(file) = open(data) else { return };
    for page in file.pages().take(2).flatten() {
        read(&page);
        page.sub_pages().iter().flatten().take(2).for_each(read);
    }
    if let Ok(mut file) = writer(data) {
        _ = file.update_page(0, |page| _ = page.set(tags::SOFTWARE, "another name"));
        _ = file.remove_page(0);
    }
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    tags_or_bytes(data, size, most, seed)
});
