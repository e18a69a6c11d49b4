//! The deprecated ways to get warnings give what they always did, whatever is taken from the file's log.

use ferrotiff::io::Memory;
use ferrotiff::tags::{self, Compression, Family, Photometric};
use ferrotiff::{Channels, Depth, Directory, PixelFormat, Reader, Region, Result, Warning, Warnings, Writer};

const NOWHERE: u32 = 0x7f7f_7f7f;

fn names(warnings: &[Warning]) -> Vec<&'static str> {
    warnings.iter().map(Warning::name).collect()
}

/// One page with unended text, children that are not there, LZW data without its end code, and a bad last link.
fn odd_file() -> Result<Reader> {
    let bytes = Memory::default();
    let mut writer = Writer::new(bytes.clone(), &Default::default())?;
    let mut image = Directory::for_image(1, 1, 1, 8, Photometric::MIN_IS_BLACK);
    image.set(tags::COMPRESSION, Compression::LZW.0).set(tags::EXIF_IFD, NOWHERE).set(tags::SUB_IFDS, NOWHERE - 100);
    image.set(tags::MAKE, ferrotiff::Value::from_bytes(tags::FieldType::Ascii, b"abc"));
    let mut image = writer.image(image, &Default::default())?;
    image.write_raw_segment(0, &[0x80, 0x01, 0xc0])?;
    writer.add_page(image.finish()?)?;
    let mut bytes = bytes.take();
    let link = bytes.len() - 4;
    bytes[link..].copy_from_slice(&NOWHERE.to_ne_bytes());
    Reader::new(bytes, &Default::default())
}

pub fn check() -> Result<()> {
    let file = odd_file()?;
    let (count, page) = (file.page_count()?, file.page(0)?);
    let (mut samples, mut pixels) = (page.reader(), page.pixels(PixelFormat::new(Channels::Rgb, Depth::U8))?);
    samples.read(Region::whole(page.layout()), &mut [0], 1)?;
    pixels.read_all()?;
    let mut lists = [(); 3].map(|()| Warnings::default());
    page.metadata(&mut lists[0])?;
    page.sub_pages_with_warnings(&mut lists[1])?;
    file.tree_with_warnings(page.stored().offset, Family::Image, &mut lists[2])?;
    assert_eq!(file.take_warnings().len(), 5);

    assert_eq!((count, names(&file.warnings())), (1, vec!["broken-chain"]));
    assert_eq!(names(page.warnings()), ["unended-text"]);
    assert_eq!(names(&[samples.take_warnings(), pixels.take_warnings()].concat()), ["lzw-no-end-code"; 2]);
    assert_eq!(samples.take_warnings(), []);
    assert_eq!(lists.map(|list| names(list.as_slice())).concat(), ["unreadable-child"; 4]);
    Ok(())
}
