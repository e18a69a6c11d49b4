//! The lines of the tags in the tag list.

use super::Printer;
use super::text::real;
use crate::compat::fields::{Convention, Origin};
use crate::container::{Number, Value};
use crate::sys::{RealFormat, format_real};
use crate::tags::{self, Family, FieldType};

fn item(number: Number, kind: FieldType) -> String {
    match (number, kind) {
        (Number::Integer(integer), FieldType::Undefined | FieldType::Ifd | FieldType::Ifd8) => format!("{integer:#x}"),
        (Number::Integer(integer), _) => integer.to_string(),
        _ => format_real(RealFormat::Fixed, number.real()),
    }
}

/// The line of a tag that has a form of its own.
fn own_form(tag: u16, value: &Value) -> Option<String> {
    let part = |index| value.real(index).unwrap_or(0.0);
    let present = |what: &str| format!("{what}: <present>, {} bytes", value.count());
    Some(match tag {
        tags::DOT_RANGE => format!("Dot Range: {}-{}", real(part(0)), real(part(1))),
        tags::WHITE_POINT => format!("White Point: {}-{}", real(part(0)), real(part(1))),
        tags::IPTC => present("RichTIFFIPTC Data"),
        tags::PHOTOSHOP => present("Photoshop Data"),
        tags::ICC_PROFILE => present("ICC Profile"),
        tags::STONITS => format!("Sample to Nits conversion factor: {}", format_real(RealFormat::Scientific, part(0))),
        _ => return None,
    })
}

impl Printer<'_> {
    pub(super) fn listed_tags(&mut self) {
        for tag in self.fields.listed().clone() {
            let Some(convention) = self.fields.convention(tag) else { continue };
            if let Some(value) = self.ask(|fields| fields.copy(&convention)).filter(|value| value.count() > 0) {
                write!(self.out, "  ");
                self.listed_tag(&convention, &value);
                writeln!(self.out);
            }
        }
    }

    fn listed_tag(&mut self, convention: &Convention, value: &Value) {
        let is_known = self.fields.family == Family::Image && convention.origin == Origin::Library;
        let known = convention.number().filter(|_| is_known);
        if known == Some(tags::XMP) {
            writeln!(self.out, "XMLPacket (XMP Metadata):");
            return self.out.bytes(value.as_bytes());
        }
        if let Some(line) = known.and_then(|tag| own_form(tag, value)) {
            return write!(self.out, "{line}");
        }
        let name = match (convention.origin, convention.number()) {
            (Origin::Anonymous, Some(tags::GDAL_METADATA)) => c"GDAL Metadata",
            (Origin::Anonymous, Some(tags::GDAL_NODATA)) => c"GDAL NoDataValue",
            _ => self.fields.name(convention.tag).unwrap_or_default(),
        };
        self.out.bytes(name.to_bytes());
        write!(self.out, ": ");
        if let Some(text) = value.text().filter(|_| convention.kind == FieldType::Ascii) {
            return self.out.bytes(text);
        }
        for (index, number) in value.numbers().enumerate() {
            write!(self.out, "{}{}", if index == 0 { "" } else { "," }, item(number, convention.kind));
        }
    }
}
