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
use crate::capi::guard::with_handle;
use crate::container::Value;
use crate::tags::Family;
use crate::{Error, Result};
use text::Text;

struct Printer<'a> {
    fields: &'a mut Fields,
    flags: c_long,
    out: &'a mut Text,
    /// Why a tag was left out, which is reported after the others are printed.
    refusal: Option<Error>,
}

impl Printer<'_> {
    fn ask<T>(&mut self, question: impl FnOnce(&mut Fields) -> Result<Option<T>>) -> Option<T> {
        question(self.fields).map_err(|error| self.refusal = Some(error)).ok()?
    }

    fn value(&mut self, tag: u16) -> Option<Value> {
        self.ask(|fields| fields.value(tag))
    }

    fn number(&mut self, tag: u16) -> Option<u64> {
        self.value(tag)?.integer(0)
    }

    /// For a tag whose convention allows only a few.
    fn numbers(&mut self, tag: u16) -> Option<Vec<u64>> {
        self.value(tag).as_ref().and_then(Value::integers)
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
        let mut printer = Printer { fields: &mut *self.fields_mut()?, flags, out, refusal: None };
        let is_image = printer.fields.family == Family::Image;
        if is_image {
            printer.built_in_tags();
        }
        printer.listed_tags();
        if is_image {
            printer.codec_tags();
        }
        printer.refusal.map_or(Ok(()), Err)
    }

    fn print_segments(&self, out: &mut Text) -> Result<()> {
        let count = self.segment_count()?;
        // A file of a few bytes may claim billions.
        if self.offset.get() != 0 {
            self.container.check_holds(0, count.into()).map_err(|error| error.at("the table of strips or tiles"))?;
        }
        if count > 0 {
            writeln!(out, "  {count} {}:", if self.fields()?.is_tiled() { "Tiles" } else { "Strips" });
        }
        for index in 0..count {
            let extent = self.extent(index)?.unwrap_or_default();
            writeln!(out, "    {index:3}: [{:8}, {:8}]", extent.offset, extent.length);
        }
        Ok(())
    }
}

/// Prints the current directory's tags. `flags` are the `TIFFPRINT_` bits that ask for long tables.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFPrintDirectory(tif: *mut TIFF, fd: *mut FILE, flags: c_long) {
    let print = |tif: &TIFF| {
        let out = &mut unsafe { Text::new(fd) }?;
        tif.print_tags(flags, out)?;
        tif.methods.get().printdir.inspect(|method| unsafe { method(tif.as_ptr(), fd, flags) });
        if flags & TIFFPRINT_STRIPS != 0 { tif.print_segments(out) } else { Ok(()) }
    };
    unsafe { with_handle(tif, c"TIFFPrintDirectory", (), print) }
}
