fn main() -> ferrotiff::Result<()> {
use ferrotiff::profile::ep::{self, CfaPattern};
use ferrotiff::{Channels, Depth, PixelFormat, Reader};

let file = Reader::open("shot.tif")?;
for frame in ep::frames(&file) {
    let frame = frame?;
    println!("{:?} at {:?}", frame.camera.model, frame.camera.exposure_time);
    if let Some(pattern) = CfaPattern::from_directory(frame.main.directory())? {
        let raw = ep::raw_samples(&frame.main)?;
        println!("the first site is {:?} and holds {}", pattern.filter_at(0, 0).name(), raw[0]);
    }
    let format = PixelFormat::new(Channels::Rgb, Depth::U8).upright().in_srgb();
    let picture = frame.main.pixels(format)?.read_all()?;
}
Ok::<(), ferrotiff::Error>(())
}
