fn main() -> ferrotiff::Result<()> {
use ferrotiff::profile::check::{Profile, check};
use ferrotiff::{Directory, Reader, Writer, io::Memory, tags::Photometric};

let file = Memory::default();
let page = Directory::for_image(1, 1, 1, 8, Photometric::MIN_IS_BLACK);
Writer::new(file.clone(), &Default::default())?.write_page(page, &Default::default(), &[0])?;

let report = check(&Reader::new(file, &Default::default())?, Profile::Baseline)?;
assert!(!report.conforms());
assert_eq!(report.findings[0].rule.id, "baseline-resolution");
Ok::<(), ferrotiff::Error>(())
}
