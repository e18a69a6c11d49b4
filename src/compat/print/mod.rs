//! `TIFFPrintDirectory`. Scripts parse its output, so the words and the order are libtiff's.

mod built_in;
mod codec;
mod listed;
mod text;

use std::ffi::c_long;

use super::Handle;
use super::fields::Fields;
use crate::container::Value;
use crate::tags::Family;
use crate::{Error, Result};
use text::Output;

struct Printer<'a> {
    fields: &'a mut Fields,
    flags: c_long,
    out: Output<'a>,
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

    /// All the numbers of a tag whose convention allows only a few.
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

/// Prints the current directory's tags. `scheme_name` also knows the schemes that the program has registered.
pub(crate) fn print_tags(
    handle: &Handle,
    flags: c_long,
    scheme_name: fn(u16) -> Option<String>,
    write: &mut dyn FnMut(&[u8]),
) -> Result<()> {
    let mut printer = Printer { fields: &mut *handle.fields_mut()?, flags, out: Output(write), refusal: None };
    writeln!(printer.out, "TIFF Directory at offset {0:#x} ({0})", handle.offset.get());
    let is_image = printer.fields.family == Family::Image;
    if is_image {
        printer.built_in_tags(scheme_name);
    }
    printer.listed_tags();
    if is_image {
        printer.codec_tags();
    }
    printer.refusal.map_or(Ok(()), Err)
}

/// Prints the offset and the byte count of each strip or tile.
pub(crate) fn print_segments(handle: &Handle, write: &mut dyn FnMut(&[u8])) -> Result<()> {
    let (mut image, mut out) = (handle.image()?, Output(write));
    let count = image.segment_count();
    // A file of a few bytes may claim billions.
    if handle.offset.get() != 0 {
        handle.container().check_holds(0, count.into()).map_err(|error| error.at("the table of strips or tiles"))?;
    }
    if count > 0 {
        writeln!(out, "  {count} {}:", if handle.fields()?.is_tiled() { "Tiles" } else { "Strips" });
    }
    for index in 0..count {
        let extent = image.extent(index)?.unwrap_or_default();
        writeln!(out, "    {index:3}: [{:8}, {:8}]", extent.offset, extent.length);
    }
    Ok(())
}
