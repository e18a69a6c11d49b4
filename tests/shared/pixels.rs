//! Every page decodes and converts to RGBA, but for the one whose data is not all there.

use ferrotiff::{Channels, Depth, Page, PixelFormat, Region, Result};

use crate::corpus;

/// Reads the top of a page: all of it, unless it is a plate.
fn convert(page: &Page) -> Result<()> {
    let mut picture = page.pixels(PixelFormat::new(Channels::Rgba, Depth::U8))?;
    let stride = picture.row_bytes(picture.width());
    let height = picture.height().min(((64 << 20) / stride) as u32);
    picture.read(Region { height, ..picture.whole() }, &mut vec![0; stride * height as usize], stride)
}

#[test]
fn every_page_converts_to_rgba() {
    let mut failures = Vec::new();
    for (path, file) in corpus::all() {
        for page in file.pages().map(Result::unwrap) {
            let pages = page.sub_pages().unwrap().into_iter().chain([page]);
            failures.extend(pages.filter_map(|page| convert(&page).err()).map(|error| (path.clone(), error)));
        }
    }
    // The last strip of its first page holds 36 of its 39 rows.
    assert!(failures.iter().map(|(path, _)| path).eq([&corpus::path("libtiffpic/text.tif")]), "{failures:?}");
}
