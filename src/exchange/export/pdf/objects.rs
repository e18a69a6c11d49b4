//! The structure of a PDF file: numbered objects, and the table of their offsets at the end.

use std::fmt::{self, Display};
use std::io::{self, Write};

use crate::limits::make_room;
use crate::{Error, Result};

/// An entry of the table has ten digits.
const LARGEST_OFFSET: u64 = 9_999_999_999;

/// An object's number. It displays as a reference.
#[derive(Clone, Copy)]
pub(super) struct Object(usize);

impl Display for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} 0 R", self.0)
    }
}

/// A real number, which PDF takes only without an exponent.
pub(super) struct Real(pub f64);

impl Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(format!("{:.6}", self.0).trim_end_matches('0').trim_end_matches('.'))
    }
}

/// A text string, which displays as UTF-16 in hexadecimal digits.
pub(super) struct Text<'a>(pub &'a str);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<FEFF")?;
        self.0.encode_utf16().try_for_each(|unit| write!(f, "{unit:04X}"))?;
        f.write_str(">")
    }
}

pub(super) struct Document<'a> {
    out: &'a mut dyn Write,
    position: u64,
    /// The offset of each object, from number 1 on.
    offsets: Vec<u64>,
}

impl Write for Document<'_> {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> {
        self.out.write(data).inspect(|&count| self.position += count as u64)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl<'a> Document<'a> {
    pub fn new(out: &'a mut dyn Write) -> Result<Self> {
        let mut document = Self { out, position: 0, offsets: Vec::new() };
        // The second line tells programs that move files that this one is binary.
        document.write_all(b"%PDF-1.6\n%\xe2\xe3\xcf\xd3\n")?;
        Ok(document)
    }

    /// Numbers an object that is written later.
    pub fn reserve(&mut self) -> Result<Object> {
        make_room(&mut self.offsets, 1, "the table of PDF objects")?;
        self.offsets.push(0);
        Ok(Object(self.offsets.len()))
    }

    fn begin(&mut self, object: Object) -> Result<()> {
        if self.position > LARGEST_OFFSET {
            return Err(Error::limit("the PDF file would pass 10 GB: export fewer pages at a time"));
        }
        self.offsets[object.0 - 1] = self.position;
        Ok(writeln!(self, "{} 0 obj", object.0)?)
    }

    pub fn define(&mut self, object: Object, value: impl Display) -> Result<()> {
        self.begin(object)?;
        Ok(writeln!(self, "{value}\nendobj")?)
    }

    pub fn add(&mut self, value: impl Display) -> Result<Object> {
        let object = self.reserve()?;
        self.define(object, value).map(|()| object)
    }

    /// Adds a stream with these entries in its dictionary. Its length follows it, so nothing has to be held back.
    pub fn add_stream(
        &mut self,
        entries: impl Display,
        fill: impl FnOnce(&mut dyn Write) -> Result<()>,
    ) -> Result<Object> {
        let object = self.reserve()?;
        self.define_stream(object, entries, fill).map(|()| object)
    }

    pub fn define_stream(
        &mut self,
        object: Object,
        entries: impl Display,
        fill: impl FnOnce(&mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        let length = self.reserve()?;
        self.begin(object)?;
        write!(self, "<< {entries} /Length {length} >>\nstream\n")?;
        let start = self.position;
        fill(self)?;
        let size = self.position - start;
        self.write_all(b"\nendstream\nendobj\n")?;
        self.define(length, size)
    }

    pub fn finish(mut self, root: Object, information: Object) -> Result<()> {
        let (start, offsets) = (self.position, std::mem::take(&mut self.offsets));
        let size = offsets.len() + 1;
        write!(self, "xref\n0 {size}\n0000000000 65535 f \n")?;
        offsets.iter().try_for_each(|offset| writeln!(self, "{offset:010} 00000 n "))?;
        Ok(write!(self, "trailer\n<< /Size {size} /Root {root} /Info {information} >>\nstartxref\n{start}\n%%EOF\n")?)
    }
}
