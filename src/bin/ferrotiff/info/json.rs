//! The output of `info` for programs.

use std::path::Path;

use ferrotiff::tags::Family;
use ferrotiff::{ByteOrder, Directory, Error, Reader, Result, Variant, Warning};
use serde_json::{Value, json};

use super::field::{Field, fields};
use super::{Entry, Printer, children};
use crate::terminal::Output;

const MOST_NUMBERS: usize = 256;
const MOST_LETTERS: usize = 64 << 10;

pub struct Json {
    prints_all: bool,
    has_file: bool,
    has_directory: bool,
}

impl Json {
    pub fn new(prints_all: bool) -> Self {
        Self { prints_all, has_file: false, has_directory: false }
    }

    fn field(&self, field: &Field) -> Value {
        let shown = |count: usize, most: usize| if self.prints_all { count } else { count.min(most) };
        let count = field.value.count();
        let (value, is_whole) = match field.text() {
            Some(bytes) => {
                let text = decode(bytes);
                let start: String = text.chars().take(shown(text.len(), MOST_LETTERS)).collect();
                (json!(start), start.len() == text.len())
            }
            None => {
                let shown = shown(count, MOST_NUMBERS);
                ((0..shown).map(|index| number(field, index)).collect(), shown == count)
            }
        };
        json!({
            "tag": field.tag, "name": field.info.map(|info| info.name), "type": field.value.field_type().to_string(),
            "count": count, "value": value, "meaning": field.meaning(), "truncated": !is_whole,
        })
    }

    fn tree(&self, directory: &Directory, family: Family) -> Value {
        let child = |(tag, name, family, child): (u16, String, Family, &Directory)| {
            let mut object = self.tree(child, family);
            (object["tag"], object["name"]) = (tag.into(), name.into());
            object
        };
        json!({
            "tags": fields(directory, family).map(|field| self.field(&field)).collect::<Value>(),
            "children": children(directory).map(child).collect::<Value>(),
        })
    }
}

/// Text that is not UTF-8 is read as ISO 8859-1, which loses no byte.
fn decode(bytes: &[u8]) -> String {
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(char::from).collect(), String::from)
}

fn number(field: &Field, index: usize) -> Value {
    let value = field.value;
    match (field.fraction(index), value.real(index).filter(|_| value.field_type().is_real())) {
        (Some(fraction), _) => json!(fraction),
        (_, Some(real)) if real.is_finite() => real.into(),
        (_, Some(real)) => real.to_string().into(),
        _ => value.integer::<u64>(index).map_or_else(|| json!(value.integer::<i64>(index)), Value::from),
    }
}

fn warnings(warnings: &[Warning]) -> Value {
    warnings.iter().map(|warning| json!({ "name": warning.name(), "message": warning.to_string() })).collect()
}

impl Printer for Json {
    fn begin(&mut self, output: &mut Output, path: &Path, file: Option<(&Reader, Option<String>)>) -> Result<()> {
        let lead = if std::mem::replace(&mut self.has_file, true) { ",\n" } else { "[" };
        self.has_directory = false;
        output.json(format_args!("{lead}{{\"file\":{},", json!(path.to_string_lossy())))?;
        if let Some((file, standard)) = file {
            let order = if file.byte_order() == ByteOrder::Big { "big" } else { "little" };
            let (is_big, standard) = (file.variant() == Variant::BigTiff, json!(standard));
            output.json(format_args!("\"byte_order\":\"{order}\",\"bigtiff\":{is_big},\"standard\":{standard},"))?;
        }
        output.json("\"directories\":[")
    }

    fn directory(&mut self, output: &mut Output, entry: &Entry) -> Result<()> {
        let mut object = self.tree(&entry.tree, Family::Image);
        (object["offset"], object["warnings"]) = (entry.offset.into(), warnings(&entry.repairs));
        object["error"] = json!(entry.fault.as_ref().map(Error::to_string));
        let lead = if std::mem::replace(&mut self.has_directory, true) { "," } else { "" };
        output.json(format_args!("{lead}\n{object}"))
    }

    fn end(&mut self, output: &mut Output, found: &[Warning], failure: Option<&Error>) -> Result<()> {
        let error = json!(failure.map(Error::to_string));
        output.json(format_args!("],\"warnings\":{},\"error\":{error}}}", warnings(found)))
    }

    fn finish(&mut self, output: &mut Output) -> Result<()> {
        output.json("]\n")
    }
}
