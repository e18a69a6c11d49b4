//! The output of `info` for programs. It is printed piece by piece, since a value may have millions of numbers.

use std::fmt::Write;
use std::ops::Range;
use std::path::Path;

use ferrotiff::tags::Family;
use ferrotiff::{ByteOrder, Directory, Error, Reader, Result, Variant, Warning};
use serde_json::{Value, json};

use super::field::{Field, fields};
use super::{Entry, Printer};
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

    fn field(&self, output: &mut Output, field: &Field) -> Result<()> {
        let shown = |count: usize, most: usize| if self.prints_all { count } else { count.min(most) };
        let (count, name) = (field.value.count(), json!(field.info.map(|info| info.name)));
        let (tag, kind) = (field.tag, field.value.field_type());
        output
            .json(format_args!("{{\"tag\":{tag},\"name\":{name},\"type\":\"{kind}\",\"count\":{count},\"value\":"))?;
        let is_truncated = match field.text() {
            Some(bytes) => print_text(output, bytes, shown(bytes.len(), MOST_LETTERS))?,
            None => {
                let shown = shown(count, MOST_NUMBERS);
                let runs = (0..shown).step_by(MOST_NUMBERS).map(|start| start..shown.min(start + MOST_NUMBERS));
                print_array(output, runs, |output, run| output.json(numbers(field, run)))?;
                shown < count
            }
        };
        output.json(format_args!(",\"meaning\":{},\"truncated\":{is_truncated}}}", json!(field.meaning())))
    }

    /// Prints the object for a directory up to its first child.
    fn open_directory(&self, output: &mut Output, directory: &Directory, family: Family) -> Result<()> {
        output.json("{\"tags\":")?;
        print_array(output, fields(directory, family), |output, field| self.field(output, &field))?;
        output.json(",\"children\":[")
    }

    /// Prints the object for a page with all its descendants, and leaves it open for more keys.
    fn open_tree(&self, output: &mut Output, entry: &Entry) -> Result<()> {
        self.open_directory(output, &entry.fields, Family::Image)?;
        // The ends of the objects of the children that are open, the innermost last.
        let mut endings: Vec<String> = Vec::new();
        for (branch, name, child) in entry.descendants() {
            let has_elder = endings.len() >= branch.depth as usize;
            endings.drain(branch.depth as usize - 1..).rev().try_for_each(|ending| output.json(ending))?;
            output.json(if has_elder { "," } else { "" })?;
            self.open_directory(output, &child, branch.family)?;
            endings.push(format!("],\"tag\":{},\"name\":{}}}", branch.tag, json!(name)));
        }
        endings.iter().rev().try_for_each(|ending| output.json(ending))?;
        output.json("]")
    }
}

fn print_array<T>(
    output: &mut Output,
    items: impl Iterator<Item = T>,
    mut print: impl FnMut(&mut Output, T) -> Result<()>,
) -> Result<()> {
    output.json("[")?;
    for (index, item) in items.enumerate() {
        if index > 0 {
            output.json(",")?;
        }
        print(output, item)?;
    }
    output.json("]")
}

/// Prints at most `most` letters as a string, and says whether there were more.
///
/// Text that is not UTF-8 is read as ISO 8859-1, which loses no byte.
fn print_text(output: &mut Output, bytes: &[u8], most: usize) -> Result<bool> {
    let mut letters: Box<dyn Iterator<Item = char>> = match str::from_utf8(bytes) {
        Ok(text) => Box::new(text.chars()),
        Err(_) => Box::new(bytes.iter().copied().map(char::from)),
    };
    output.json("\"")?;
    for done in (0..most).step_by(MOST_LETTERS) {
        let quoted = json!(letters.by_ref().take(MOST_LETTERS.min(most - done)).collect::<String>()).to_string();
        output.json(&quoted[1..quoted.len() - 1])?;
    }
    output.json("\"").map(|()| letters.next().is_some())
}

/// Some of a field's values, with commas between them.
fn numbers(field: &Field, run: Range<usize>) -> String {
    let (mut text, kind) = (String::new(), field.value.field_type());
    for index in run {
        _ = match field.value.integer::<u64>(index).filter(|_| !kind.is_real()) {
            Some(integer) => write!(text, "{integer},"),
            None => write!(text, "{},", number(field, index)),
        };
    }
    text.pop();
    text
}

fn number(field: &Field, index: usize) -> Value {
    let value = field.value;
    match (field.fraction(index), value.real(index).filter(|_| value.field_type().is_real())) {
        (Some(fraction), _) => json!(fraction),
        (_, Some(real)) if real.is_finite() => real.into(),
        (_, Some(real)) => real.to_string().into(),
        _ => json!(value.integer::<i64>(index)),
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
        output.json(if std::mem::replace(&mut self.has_directory, true) { ",\n" } else { "\n" })?;
        self.open_tree(output, entry)?;
        let (offset, repairs) = (entry.offset, warnings(&entry.repairs));
        let error = json!(entry.fault.as_ref().map(Error::to_string));
        output.json(format_args!(",\"offset\":{offset},\"warnings\":{repairs},\"error\":{error}}}"))
    }

    fn end(&mut self, output: &mut Output, found: &[Warning], failure: Option<&Error>) -> Result<()> {
        let error = json!(failure.map(Error::to_string));
        output.json(format_args!("],\"warnings\":{},\"error\":{error}}}", warnings(found)))
    }

    fn finish(&mut self, output: &mut Output) -> Result<()> {
        output.json("]\n")
    }
}
