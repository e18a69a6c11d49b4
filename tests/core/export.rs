//! Exporting to an output that fails, and cancelling. The command's tests have other programs confirm the results.

use std::io::{self, Write};

use ferrotiff::io::Memory;
use ferrotiff::pixel::Rgba;
use ferrotiff::{ErrorKind, ExportFormat, ExportOptions, Reader, Writer};

const FORMATS: [ExportFormat; 3] = [ExportFormat::Png, ExportFormat::Jpeg, ExportFormat::Pdf];

/// A page whose exports take several writes.
fn noise() -> Reader {
    let file = Memory::default();
    let samples = Vec::from_iter((0..400 * 400 * 4u32).map(|at| (at.wrapping_mul(at ^ 0x9e37_79b9) >> 13) as u8));
    Writer::new(file.clone(), &Default::default()).unwrap().new_image::<Rgba<u8>>(400, 400).write(&samples).unwrap();
    Reader::new(file, &Default::default()).unwrap()
}

/// Fails one call, and then works again.
struct Hiccup {
    calls: u32,
    failing: u32,
}

impl Write for Hiccup {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> {
        self.flush().map(|()| data.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.calls += 1;
        if self.calls == self.failing { Err(io::ErrorKind::StorageFull.into()) } else { Ok(()) }
    }
}

#[test]
fn any_one_failed_write_fails_the_export() {
    let file = noise();
    for options in FORMATS.map(ExportOptions::new) {
        let mut counter = Hiccup { calls: 0, failing: 0 };
        file.export(&mut counter, &options, &mut |_| true).unwrap();
        assert!(counter.calls > 1);
        for failing in 1..=counter.calls {
            let error = file.export(&mut Hiccup { calls: 0, failing }, &options, &mut |_| true).unwrap_err();
            assert_eq!(error.io_kind(), Some(io::ErrorKind::StorageFull), "{:?}, call {failing}", options.format);
        }
    }
}

#[test]
fn an_export_comes_back_by_an_import() {
    let (file, mut png) = (noise(), Vec::new());
    file.export(&mut png, &ExportOptions::new(ExportFormat::Png), &mut |_| true).unwrap();
    let mut out = Writer::new(Memory::default(), &Default::default()).unwrap();
    let error = out.import(&png, &Default::default(), &mut |_| false).unwrap_err();
    assert_eq!((error.kind(), out.reader().page_count().unwrap()), (ErrorKind::Cancelled, 0));
    assert_eq!(out.import(&png, &Default::default(), &mut |_| true).unwrap().len(), 0);
    assert!(out.reader().page(0).unwrap().read_all().unwrap() == file.page(0).unwrap().read_all().unwrap());
}

#[test]
fn no_damage_to_an_original_makes_an_import_panic() {
    let file = Memory::default();
    let mut writer = Writer::new(file, &Default::default()).unwrap();
    writer.new_image::<Rgba<u8>>(3, 2).tag(ferrotiff::ExifTag::EXPOSURE_TIME, 0.5).write(&[9; 24]).unwrap();
    let mut open = ferrotiff::OpenOptions::default();
    open.limits.single_allocation = 1 << 20;
    for format in [ExportFormat::Png, ExportFormat::Jpeg] {
        let mut whole = Vec::new();
        writer.reader().export(&mut whole, &ExportOptions::new(format), &mut |_| true).unwrap();
        let mut refused = 0;
        for at in 0..whole.len() {
            let with = |byte| [&whole[..at], &[byte], &whole[at + 1..]].concat();
            for damaged in [whole[..at].to_vec(), with(0), with(0xff)] {
                refused += usize::from(Reader::import(&damaged, &open, &mut |_| true).is_err());
            }
        }
        assert!((1..3 * whole.len()).contains(&refused));
    }
}
