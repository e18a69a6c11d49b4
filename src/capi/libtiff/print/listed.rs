//! The lines of the tags in the tag list.

use super::Printer;
use super::text::real;
use crate::capi::libtiff::fields::Origin;
use crate::container::{Number, Value};
use crate::tags::{self, Family, FieldType};

fn item(number: Number, kind: FieldType) -> String {
    match (number, kind) {
        (Number::Integer(integer), FieldType::Undefined | FieldType::Ifd | FieldType::Ifd8) => format!("{integer:#x}"),
        (Number::Integer(integer), _) => integer.to_string(),
        _ => real(c"%f", number.real()),
    }
}

/// The line of a tag that has a form of its own.
fn own_form(tag: u16, value: &Value) -> Option<Vec<u8>> {
    let part = |index, format| real(format, value.real(index).unwrap_or(0.0));
    let present = |what: &str| format!("{what}: <present>, {} bytes", value.count());
    let line = match tag {
        tags::XMP => return Some([b"XMLPacket (XMP Metadata):\n", value.as_bytes()].concat()),
        tags::DOT_RANGE => format!("Dot Range: {}-{}", part(0, c"%g"), part(1, c"%g")),
        tags::WHITE_POINT => format!("White Point: {}-{}", part(0, c"%g"), part(1, c"%g")),
        tags::IPTC => present("RichTIFFIPTC Data"),
        tags::PHOTOSHOP => present("Photoshop Data"),
        tags::ICC_PROFILE => present("ICC Profile"),
        tags::STONITS => format!("Sample to Nits conversion factor: {}", part(0, c"%.4e")),
        _ => return None,
    };
    Some(line.into_bytes())
}

impl Printer<'_> {
    pub(super) fn listed_tags(&mut self) {
        for tag in self.fields.listed().clone() {
            let Some(convention) = self.fields.convention(tag) else { continue };
            let Some(value) = self.fields.copy(&convention).filter(|value| value.count() > 0) else { continue };
            let is_known = self.fields.family == Family::Image && convention.origin == Origin::Library;
            let line =
                convention.number().filter(|_| is_known).and_then(|tag| own_form(tag, &value)).unwrap_or_else(|| {
                    let items = match value.text().filter(|_| convention.kind == FieldType::Ascii) {
                        Some(text) => text.to_vec(),
                        None => value
                            .numbers()
                            .map(|number| item(number, convention.kind))
                            .collect::<Vec<_>>()
                            .join(",")
                            .into(),
                    };
                    let name = match (convention.origin, convention.number()) {
                        (Origin::Anonymous, Some(tags::GDAL_METADATA)) => c"GDAL Metadata",
                        (Origin::Anonymous, Some(tags::GDAL_NODATA)) => c"GDAL NoDataValue",
                        _ => self.fields.name(tag).unwrap_or_default(),
                    };
                    [name.to_bytes(), b": ", &items].concat()
                });
            self.out.bytes(&[b"  ", &line[..], b"\n"].concat());
        }
    }
}
