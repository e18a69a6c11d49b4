//! `TIFFPrintDirectory`. Scripts parse its output, so the words and the order are libtiff's.

mod built_in;
mod codec;
mod listed;
mod text;

use std::ffi::c_long;

use libc::FILE;

use super::TIFF;
use super::constants::TIFFPRINT_STRIPS;
use super::fields::Fields;
use crate::Result;
use crate::capi::guard::with_handle;
use crate::capi::pointer;
use crate::container::Value;
use crate::tags::Family;
use text::Text;

struct Printer<'a> {
    fields: &'a mut Fields,
    flags: c_long,
    out: &'a mut Text,
}

impl Printer<'_> {
    fn number(&mut self, tag: u16) -> Option<u64> {
        self.fields.value(tag)?.integer(0)
    }

    fn numbers(&mut self, tag: u16) -> Option<Vec<u64>> {
        self.fields.value(tag).as_ref().and_then(Value::integers)
    }

    /// A line of a title and a number, if the tag is there.
    fn plain(&mut self, title: &str, tag: u16) {
        if let Some(number) = self.number(tag) {
            writeln!(self.out, "  {title}: {number}");
        }
    }
}

impl TIFF {
    fn print_tags(&self, flags: c_long, out: &mut Text) -> Result<()> {
        writeln!(out, "TIFF Directory at offset {0:#x} ({0})", self.offset.get());
        let mut printer = Printer { fields: &mut *self.fields_mut()?, flags, out };
        let is_image = printer.fields.family == Family::Image;
        if is_image {
            printer.built_in_tags();
        }
        printer.listed_tags();
        if is_image {
            printer.codec_tags();
        }
        Ok(())
    }

    fn print_segments(&self, out: &mut Text, file: &mut FILE) -> Result<()> {
        let count = self.segment_count()?;
        if count > 0 {
            writeln!(out, "  {count} {}:", if self.fields()?.is_tiled() { "Tiles" } else { "Strips" });
        }
        for index in 0..count {
            let extent = self.extent(index)?.unwrap_or_default();
            writeln!(out, "    {index:3}: [{:8}, {:8}]", extent.offset, extent.length);
            out.drain_into(file);
        }
        Ok(())
    }
}

/// Prints the current directory's tags. `flags` are the `TIFFPRINT_` bits that ask for long tables.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFPrintDirectory(tif: *mut TIFF, fd: *mut FILE, flags: c_long) {
    let print = |tif: &TIFF| {
        let (mut out, file) = (Text::default(), || unsafe { pointer::reference_mut(fd, "the stream") });
        tif.print_tags(flags, &mut out)?;
        out.drain_into(file()?);
        tif.methods.get().printdir.inspect(|method| unsafe { method(tif.as_ptr(), fd, flags) });
        if flags & TIFFPRINT_STRIPS != 0 { tif.print_segments(&mut out, file()?) } else { Ok(()) }
    };
    unsafe { with_handle(tif, c"TIFFPrintDirectory", (), print) }
}
