fn main() -> ferrotiff::Result<()> {
use ferrotiff::profile::it::{Color, FileType, ImageSpec, Ink, Level, Runs};
use ferrotiff::{Writer, io::Memory};

let mut writer = Writer::new(Memory::default(), &Default::default())?;
let mut spec = ImageSpec::new(FileType::Lw, Level::P2, 1000, 1, 2400.0);
spec.colors.inks.push(Ink::spot("Gold", [0, 50, 255, 0]));
spec.colors.table = vec![Color::CLEAR, Color::opaque(&[0, 0, 0, 0, 255])];
let mut image = writer.image(spec.directory()?, &Default::default())?;
image.write_runs(Runs { lengths: &[400, 600], pixels: &[0, 1] })?;
writer.add_page(image.finish()?)?;
writer.finish()?;
Ok::<(), ferrotiff::Error>(())
}
