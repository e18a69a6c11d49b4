fn main() -> ferrotiff::Result<()> {
use ferrotiff::profile::it::{self, Color, FileType, ImageSpec, Level, Runs};
use ferrotiff::{Reader, Writer, io::Memory};

let mut spec = ImageSpec::new(FileType::Lw, Level::P1, 1000, 1, 2400.0);
spec.colors.table = vec![Color::CLEAR, Color::opaque(&[0, 0, 0, 255])];

let file = Memory::default();
let mut writer = Writer::new(file.clone(), &Default::default())?;
let mut image = writer.image(spec.directory()?, &Default::default())?;
image.write_runs(Runs { lengths: &[400, 600], pixels: &[0, 1] })?;
writer.add_page(image.finish()?)?;

let file = Reader::new(file, &Default::default())?;
assert_eq!(it::identify(&file)?, Some((FileType::Lw, Level::P1)));
assert_eq!(file.page(0)?.runs()?.read_line(0)?.lengths, [400, 600]);
Ok::<(), ferrotiff::Error>(())
}
