//! Opens a file and reads all of it that the Rust API reaches.

#![no_main]

use ferrotiff::io::Memory;
use ferrotiff::{Channels, Depth, Page, PixelFormat, Writer, tags};

fn read(page: &Page) {
    let layout = page.layout();
    _ = (page.child(tags::EXIF_IFD), page.read_raw_segment(0));
    if u64::from(layout.width) * u64::from(layout.height) * u64::from(layout.samples) > 1 << 17
        || layout.segment_count() > 1000
    {
        return;
    }
    _ = page.read_all();
    for format in
        [PixelFormat::new(Channels::Rgba, Depth::U8).upright().in_srgb(), PixelFormat::new(Channels::Cmyk, Depth::U16)]
    {
        _ = page.pixels(format).and_then(|mut pixels| pixels.read_all());
    }
    _ = Writer::new(Memory::default(), &Default::default())
        .and_then(|mut writer| writer.copy_page(page, &Default::default()));
}

libfuzzer_sys::fuzz_target!(init: ferrotiff_fuzz::sow_files(), |data: &[u8]| {
    let Ok(file) = ferrotiff_fuzz::open(data) else { return };
    for page in file.pages().take(2).flatten() {
        read(&page);
        page.sub_pages().iter().flatten().take(2).for_each(read);
    }
});
