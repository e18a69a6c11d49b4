//! Finding a tag's descriptor: a known one, one that the program merged, or one made up for an unknown tag.

use std::borrow::Cow;
use std::ffi::{CStr, CString};

use super::convention::{Convention, Form, Origin, Scope, TIFFField, VARIABLE2, field};
use super::{Fields, known};
use crate::tags::{self, Family, FieldType, TagInfo};

/// A tag of the program's own, as `TIFFMergeFieldInfo` is told of it.
pub(crate) struct Registration<'a> {
    pub tag: u32,
    pub name: &'a CStr,
    pub data_type: u32,
    pub read_count: i16,
    pub write_count: i16,
    pub passes_count: bool,
    pub is_hidden: bool,
    pub is_frozen: bool,
}

/// TIFF/IT's tags have names here, but keep the convention of unknown tags, by which programs have always fetched them.
fn prepress_tag(family: Family, number: u16) -> Option<&'static TagInfo> {
    tags::find(family, number)
        .filter(|_| family == Family::Image && (tags::SITE..=tags::CMYK_EQUIVALENT).contains(&number))
}

fn named(mut field: TIFFField, name: impl Into<Vec<u8>>) -> Box<TIFFField> {
    field.name = Cow::Owned(CString::new(name).unwrap_or_default());
    Box::new(field)
}

impl Fields {
    fn is_in_scheme(&self, field: &TIFFField) -> bool {
        matches!(field.convention.scope, Scope::Any) || field.convention.exists_under(self.scheme())
    }

    /// The descriptor of a tag that is known, merged, or in the directory.
    pub fn descriptor(&mut self, tag: u32) -> Option<&TIFFField> {
        let known = known::find(self.family, tag);
        if let Some(field) = known.filter(|field| self.is_in_scheme(field)) {
            return Some(field);
        }
        // Another codec's tag stays hidden: a caller who asked for it would pass that codec's arguments.
        if known.is_none() && !self.registered.contains_key(&tag) {
            let number = tag.try_into().ok()?;
            self.register_unknown(number, self.directory.get(number)?.field_type());
        }
        self.registered.get(&tag).map(Box::as_ref)
    }

    /// The descriptor of a tag that is about to be used, which may also be a TIFF/IT tag that the directory lacks.
    ///
    /// `TIFFFindField` must not show those, since a program that finds none goes on to register its own.
    pub fn require(&mut self, tag: u32) -> Option<&TIFFField> {
        if self.descriptor(tag).is_none() {
            let info = prepress_tag(self.family, tag.try_into().ok()?)?;
            self.register_unknown(info.number, info.types[0]);
        }
        self.descriptor(tag)
    }

    pub fn convention(&mut self, tag: u32) -> Option<Convention> {
        self.descriptor(tag).map(|field| field.convention)
    }

    pub fn name(&mut self, tag: u32) -> Option<&CStr> {
        self.descriptor(tag).map(|field| &*field.name)
    }

    fn register_unknown(&mut self, number: u16, kind: FieldType) {
        let name = prepress_tag(self.family, number).map_or_else(|| format!("Tag {number}"), |info| info.name.into());
        let unknown = field(number.into(), c"", kind, Form::Counted32).from(Origin::Anonymous);
        self.registered.insert(number.into(), named(unknown, name));
    }

    pub fn find_by_name(&mut self, name: &CStr) -> Option<&TIFFField> {
        let described =
            known::all(self.family).map(|field| -> &TIFFField { field }).filter(|field| self.is_in_scheme(field));
        let found = described.chain(self.registered.values().map(Box::as_ref)).find(|field| *field.name == *name);
        let tag = found.map(|field| field.convention.tag).or_else(|| {
            let name = name.to_str().ok()?;
            let prepress = || prepress_tag(self.family, tags::find_by_name(self.family, name)?.number);
            name.strip_prefix("Tag ").map_or_else(|| Some(prepress()?.number.into()), |number| number.parse().ok())
        })?;
        self.require(tag)
    }

    /// Adds a program's descriptor, unless the tag has one already.
    pub fn merge(&mut self, info: &Registration) {
        let tag = info.tag;
        let has_value = u16::try_from(tag).is_ok_and(|number| self.directory.contains(number));
        // The adapter for libtiff 3.9 reads a program's custom directory in this family, and describes its tags then.
        let is_custom = self.family == Family::Gps && known::libtiff3::is_in_use();
        if self.convention(tag).is_some_and(|known| known.origin != Origin::Anonymous || has_value && !is_custom) {
            return;
        }
        if is_custom {
            self.views.remove(&tag);
        }
        let kind = u16::try_from(info.data_type).ok().and_then(FieldType::from_code);
        let form = match (info.read_count, info.write_count) {
            (VARIABLE2, _) if info.passes_count => Form::Counted32,
            _ if info.passes_count => Form::Counted16,
            _ if kind == Some(FieldType::Ascii) => Form::Text,
            (1, 1) => Form::One,
            (_, count) => Form::Array(count),
        };
        let mut merged = field(tag, c"", kind.unwrap_or(FieldType::Undefined), form)
            .counts(info.read_count, info.write_count)
            .from(if info.is_hidden && tag <= u16::MAX.into() { Origin::Ignored } else { Origin::Program });
        (merged.convention.is_frozen, merged.convention.is_any_type) = (info.is_frozen, kind.is_none());
        self.superseded.extend(self.registered.insert(tag, named(merged, info.name.to_bytes())));
    }

    /// The tags of the directory that nobody has registered.
    pub fn unknown_tags(&mut self) -> Vec<u16> {
        let mut tags: Vec<u16> = self.directory.iter().map(|(tag, _)| tag).collect();
        tags.retain(|&tag| self.convention(tag.into()).is_some_and(|found| found.origin == Origin::Anonymous));
        tags
    }
}
