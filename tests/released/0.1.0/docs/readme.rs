use ferrotiff::{Channels, Depth, PixelFormat, Reader};

fn main() -> ferrotiff::Result<()> {
    for page in Reader::open("in.tif")?.pages() {
        let mut picture = page?.pixels(PixelFormat::new(Channels::Rgba, Depth::U8).upright())?;
        let rgba = picture.read_all()?;
        println!("{} by {}, {} bytes", picture.width(), picture.height(), rgba.len());
    }
    Ok(())
}
