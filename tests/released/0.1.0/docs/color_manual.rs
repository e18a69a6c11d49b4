fn main() -> ferrotiff::Result<()> {
use ferrotiff::{Channels, Depth, PixelFormat, Reader, Region};

let page = Reader::open("scan.tif")?.page(0)?;
let format = PixelFormat::new(Channels::Rgba, Depth::U8).upright().in_srgb();
let mut pixels = page.pixels(format)?;
let stride = pixels.row_bytes(pixels.width());
let mut band = vec![0; stride * 64];
for y in (0..pixels.height()).step_by(64) {
    let height = (pixels.height() - y).min(64);
    pixels.read(Region { y, height, ..pixels.whole() }, &mut band, stride)?;
}
Ok::<(), ferrotiff::Error>(())
}
