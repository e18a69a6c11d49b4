fn main() -> ferrotiff::Result<()> {
use ferrotiff::{Directory, Reader, Writer, codec::CodecOptions, io::Memory, tags};

let file = Memory::default();
let mut writer = Writer::new(file.clone(), &Default::default())?;
let mut page = Directory::for_image(2, 2, 1, 8, tags::Photometric::MIN_IS_BLACK);
page.set(tags::COMPRESSION, tags::Compression::LZW.0).set(tags::ARTIST, "Anonymous");
writer.write_page(page, &CodecOptions::default(), &[0, 80, 160, 240])?;
writer.finish()?;

let page = Reader::new(file, &Default::default())?.page(0)?;
assert_eq!(page.read_all()?, [0, 80, 160, 240]);
Ok::<(), ferrotiff::Error>(())
}
