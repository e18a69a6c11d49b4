//! The output of `info` for people.

use std::path::Path;

use ferrotiff::codec::Scheme;
use ferrotiff::tags::{self, Compression, Family, FieldType, Photometric};
use ferrotiff::{ByteOrder, Directory, Error, Reader, Result, Variant, Warning};

use super::field::{Field, fields};
use super::{Entry, Printer};
use crate::terminal::{self, Output};

const MOST_NUMBERS: usize = 9;
const MOST_LETTERS: usize = 120;

pub struct Text {
    prints_all: bool,
    has_printed: bool,
}

impl Text {
    pub fn new(prints_all: bool) -> Self {
        Self { prints_all, has_printed: false }
    }

    /// Prints a value and ends the line.
    fn value(&self, output: &mut Output, field: &Field) -> Result<()> {
        let shown = |count: usize, most: usize| if self.prints_all { count } else { count.min(most) };
        let (count, kind) = (field.value.count(), field.value.field_type());
        let is_whole = if let Some(text) = field.text() {
            let start = &text[..shown(text.len(), MOST_LETTERS)];
            output.text(format_args!("\"{}\"", terminal::escape(start)))?;
            start.len() == text.len()
        } else {
            let (shown, separator) =
                (shown(count, MOST_NUMBERS), if kind == FieldType::Undefined { " " } else { ", " });
            for index in 0..shown {
                output.text(format_args!("{}{}", if index > 0 { separator } else { "" }, number(field, index)))?;
            }
            shown == count
        };
        match field.meaning() {
            Some(words) if is_whole => output.line(format_args!(" ({words})")),
            _ if is_whole => output.line(""),
            _ => output.line(format_args!(" ... ({count} {})", if kind.size() == 1 { "bytes" } else { "values" })),
        }
    }

    fn fields(&self, output: &mut Output, directory: &Directory, family: Family, depth: usize) -> Result<()> {
        let indent = "  ".repeat(depth);
        for field in fields(directory, family) {
            let label = tags::label(family, field.tag).to_string();
            output.text(format_args!("{indent}{label:35} "))?;
            self.value(output, &field)?;
        }
        Ok(())
    }
}

fn number(field: &Field, index: usize) -> String {
    let value = field.value;
    match (value.field_type(), field.fraction(index)) {
        (_, Some((above, below))) if below != 0 && above % below == 0 => (above / below).to_string(),
        (_, Some((above, below))) if below == 0 || above == 1 => format!("{above}/{below}"),
        (_, Some((above, below))) => format!("{above}/{below} = {}", (above as f64 / below as f64) as f32),
        (FieldType::Undefined, _) => format!("{:02x}", value.as_bytes()[index]),
        (FieldType::Float, _) => format!("{:?}", value.real(index).unwrap_or_default() as f32),
        (FieldType::Double, _) => format!("{:?}", value.real(index).unwrap_or_default()),
        _ => value.integer::<i128>(index).unwrap_or_default().to_string(),
    }
}

/// `: 640 x 480, 3 x 8 bits, RGB, LZW`, if the directory describes an image.
fn summary(directory: &Directory) -> String {
    let number = |tag| directory.integer::<u32>(tag);
    let Some((width, height)) = number(tags::IMAGE_WIDTH).zip(number(tags::IMAGE_LENGTH)) else { return String::new() };
    let depth = match (number(tags::SAMPLES_PER_PIXEL).unwrap_or(1), number(tags::BITS_PER_SAMPLE).unwrap_or(1)) {
        (1, 1) => "1 bit".into(),
        (1, bits) => format!("{bits} bits"),
        (samples, bits) => format!("{samples} x {bits} bits"),
    };
    let color = directory.integer(tags::PHOTOMETRIC_INTERPRETATION).and_then(|code| Photometric(code).name());
    let compression = directory.integer(tags::COMPRESSION).map_or(Compression::NONE, Compression);
    let compression = match Scheme::of(compression) {
        Some(scheme) if scheme.is_uncompressed() => "uncompressed",
        _ => compression.name().unwrap_or("unknown compression"),
    };
    format!(": {width} x {height}, {depth}, {}, {compression}", color.unwrap_or("unknown colour"))
}

impl Printer for Text {
    fn begin(&mut self, output: &mut Output, path: &Path, file: Option<(&Reader, Option<String>)>) -> Result<()> {
        let Some((file, standard)) = file else { return Ok(()) };
        if std::mem::replace(&mut self.has_printed, true) {
            output.line("")?;
        }
        let kind = standard.unwrap_or(if file.variant() == Variant::BigTiff { "BigTIFF" } else { "TIFF" }.into());
        let order = if file.byte_order() == ByteOrder::Big { "big" } else { "little" };
        let pages = match file.page_count() {
            Ok(1) => ", 1 page".into(),
            Ok(count) => format!(", {count} pages"),
            Err(_) => String::new(),
        };
        output.line(format_args!("{}: {kind}, {order}-endian{pages}", terminal::name(path)))
    }

    fn directory(&mut self, output: &mut Output, entry: &Entry) -> Result<()> {
        output.line(format_args!("IFD {} at offset {}{}", entry.index, entry.offset, summary(&entry.fields)))?;
        self.fields(output, &entry.fields, Family::Image, 1)?;
        for (branch, name, child) in entry.descendants() {
            let depth = branch.depth as usize;
            output.line(format_args!("{}{name}{}", "  ".repeat(depth), summary(&child)))?;
            self.fields(output, &child, branch.family, depth + 1)?;
        }
        entry.repairs.iter().try_for_each(|repair| output.line(format_args!("  warning: {repair}")))?;
        entry.fault.iter().try_for_each(|fault| output.line(format_args!("  the image is unreadable: {fault}")))
    }

    fn end(&mut self, output: &mut Output, warnings: &[Warning], _: Option<&Error>) -> Result<()> {
        warnings.iter().try_for_each(|warning| output.line(format_args!("warning: {warning}")))
    }

    fn finish(&mut self, _: &mut Output) -> Result<()> {
        Ok(())
    }
}
