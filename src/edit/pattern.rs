//! The names of the files of a job that writes many.

use std::ffi::OsString;
use std::fmt::Display;
use std::path::{Component, Path, PathBuf};

use crate::{Error, Result};

/// A wider field could only be a mistake.
const WIDEST: usize = 20;

/// A path with one field in it, written as for `printf`: `%d`, `%03d` or `%s`.
pub(crate) struct Pattern {
    /// The folders before the part that has the field, which need not be Unicode.
    folder: PathBuf,
    before: String,
    width: usize,
    after: String,
    rest: PathBuf,
}

/// Splits `text` at its fields that end in `letter`. Any other per cent sign stands for itself.
fn split_at_fields(mut text: &str, letter: char) -> (Vec<String>, usize) {
    let (mut parts, mut part, mut width) = (Vec::new(), String::new(), 0);
    while let Some((plain, rest)) = text.split_once('%') {
        part += plain;
        let (digits, tail) = rest.split_at(rest.find(|next: char| !next.is_ascii_digit()).unwrap_or(rest.len()));
        match tail.strip_prefix(letter) {
            Some(tail) if digits.is_empty() || digits.parse().is_ok_and(|width: usize| width <= WIDEST) => {
                parts.push(std::mem::take(&mut part));
                (text, width) = (tail, digits.parse().unwrap_or(0));
            }
            _ => {
                part.push('%');
                text = rest.strip_prefix('%').unwrap_or(rest);
            }
        }
    }
    parts.push(part + text);
    (parts, width)
}

impl Pattern {
    /// `example` shows a right pattern in the error.
    pub fn new(path: &Path, letter: char, example: &str) -> Result<Self> {
        let components: Vec<Component> = path.components().collect();
        // A folder's own name may look like a field, so the last part that has one counts.
        for (index, component) in components.iter().enumerate().rev() {
            let text = component.as_os_str().to_string_lossy();
            match split_at_fields(&text, letter) {
                (parts, _) if parts.len() == 1 => {}
                (parts, width) if parts.len() == 2 && component.as_os_str().to_str().is_some() => {
                    let (folder, rest) =
                        (components[..index].iter().collect(), components[index + 1..].iter().collect());
                    return Ok(Self { folder, before: parts[0].clone(), width, after: parts[1].clone(), rest });
                }
                _ => break,
            }
        }
        let path = path.display();
        Err(Error::usage(format!("the name {path} needs exactly one %{letter}, in Unicode text, as {example} has")))
    }

    /// The path with `value` in its field, filled up with zeros.
    pub fn fill(&self, value: impl Display) -> PathBuf {
        let Self { folder, before, width, after, rest } = self;
        let mut path = folder.join(OsString::from(format!("{before}{:0>width$}{after}", value.to_string())));
        path.extend(rest);
        path
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_field_is_filled_and_other_per_cent_signs_stay() {
        let fill = |pattern: &str| Pattern::new(Path::new(pattern), 'd', "x").map(|pattern| pattern.fill(7)).ok();
        for (pattern, path) in [
            ("page-%d.tif", "page-7.tif"),
            ("50%done/%03d.tif", "50%done/007.tif"),
            ("%2d/page.tif", "07/page.tif"),
            ("100%%-%d-5%.tif", "100%-7-5%.tif"),
        ] {
            assert_eq!(fill(pattern), Some(path.into()));
        }
        assert_eq!(["page.tif", "%d-%d.tif", "%%d.tif", "%s.tif", "%999d"].map(fill), [const { None }; 5]);
    }
}
