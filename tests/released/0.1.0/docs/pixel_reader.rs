fn main() -> ferrotiff::Result<()> {
use ferrotiff::{Channels, Depth, PixelFormat, Reader};

let page = Reader::open("scan.tif")?.page(0)?;
let mut pixels = page.pixels(PixelFormat::new(Channels::Rgba, Depth::U8).upright().in_srgb())?;
let stride = pixels.row_bytes(pixels.width());
let mut rgba = vec![0; stride * pixels.height() as usize];
pixels.read(pixels.whole(), &mut rgba, stride)?;
Ok::<(), ferrotiff::Error>(())
}
