//! The names of inks, and how they stand in the names of files.

use std::path::Path;
use std::str::FromStr;

use crate::profile::it::Ink;
use crate::{Directory, Error, Result, tags};

pub(super) fn is_same(one: &str, other: &str) -> bool {
    one.trim().to_lowercase() == other.trim().to_lowercase()
}

/// The ink called `name`. A process ink gets its usual name and its look, however it is abbreviated.
pub(super) fn ink_named(name: &str) -> Ink {
    let ink = Ink::spot(name.trim(), [0; 4]);
    ink.process_index().map_or(ink, |index| Ink::process().swap_remove(index))
}

/// Undoes Ghostscript's `%2F` for the bytes that it keeps out of a file's name.
fn unescape(text: &str) -> String {
    let (mut bytes, mut rest) = (Vec::new(), text.as_bytes());
    while let [first, tail @ ..] = rest {
        let digit = |index: usize| char::from(*tail.get(index)?).to_digit(16);
        match digit(0).zip(digit(1)).filter(|&digits| *first == b'%' && digits != (0, 0)) {
            Some((high, low)) => (_, rest) = (bytes.push((high * 16 + low) as u8), &tail[2..]),
            None => (_, rest) = (bytes.push(*first), tail),
        }
    }
    // PostScript jobs older than UTF-8 name their inks in Latin-1.
    String::from_utf8(bytes).unwrap_or_else(|error| error.as_bytes().iter().map(|&byte| char::from(byte)).collect())
}

/// An ink's name as a part of a file's name on any system.
pub(super) fn escape(name: &str) -> String {
    let is_reserved = |letter: char| letter.is_ascii_control() || "%/\\:*?\"<>|".contains(letter);
    let is_dots = name.chars().all(|letter| letter == '.');
    name.chars()
        .map(|letter| if is_reserved(letter) || is_dots { format!("%{:02X}", letter as u8) } else { letter.into() })
        .collect()
}

/// What the brackets at the end of `stem` hold. They may have more brackets in them.
fn bracketed(stem: &str) -> Option<&str> {
    let (inner, mut depth) = (stem.strip_suffix(')')?, 1);
    let opens = |&(_, letter): &(usize, char)| {
        depth += i32::from(letter == ')') - i32::from(letter == '(');
        depth == 0
    };
    let start = inner.char_indices().rev().find(opens).map(|(at, _)| at).or(inner.find('('))?;
    // A bare number marks a copy of a file.
    Some(&inner[start + 1..]).filter(|name| !name.trim().is_empty() && name.parse::<u8>().is_err())
}

/// The name of a plate's ink: in brackets at the end of its file's name, in its tags, or as the last word of the name.
pub(super) fn of_plate(path: &Path, directory: &Directory) -> Result<String> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let tagged = |tag| directory.text(tag).map(String::from_utf8_lossy).filter(|name| !name.trim().is_empty());
    let last_word = stem.rsplit(['_', '-', '.', ' ']).next().filter(|word| ink_named(word).process_index().is_some());
    let name = bracketed(&stem).map(unescape).or_else(|| tagged(tags::INK_NAMES).map(Into::into));
    name.or(last_word.map(Into::into)).or_else(|| tagged(tags::PAGE_NAME).map(Into::into)).ok_or_else(|| {
        Error::usage(
            "nothing says which ink it is for: name the file as job(Cyan).tif is named, or list the inks' names",
        )
    })
}

/// Reads an ink and its look, in per cent of cyan, magenta, yellow and black: `Gold=0,20,100,5`.
impl FromStr for Ink {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let read = || {
            let (name, shares) = text.rsplit_once('=').filter(|(name, _)| !name.trim().is_empty())?;
            let words = shares.split([',', ';', '/', ' ', '%']).filter(|word| !word.is_empty());
            let tint = |word: &str| word.parse().ok().filter(|share: &f64| (0.0..=100.0).contains(share));
            let shares: [f64; 4] = words.map(tint).collect::<Option<Vec<_>>>()?.try_into().ok()?;
            Some(Self::spot(name.trim(), shares.map(|share| (share * 255.0 / 100.0).round() as u8)))
        };
        let form = "a name and four shares from 0 to 100 of cyan, magenta, yellow and black, as in Gold=0,20,100,5";
        read().ok_or_else(|| Error::usage(format!("{text:?} is not {form}")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ink_is_found_in_the_names_that_rips_give() {
        let name = |file: &str| of_plate(Path::new(file), &Directory::new()).ok().map(|name| ink_named(&name).name);
        for (file, ink) in [
            ("out/job(Cyan).tif", "Cyan"),
            ("job (2)(PANTONE 185 C).TIF", "PANTONE 185 C"),
            ("job(Gr%C3%BCn%2FLack (50%25)).tif", "Grün/Lack (50%)"),
            ("job(Gr%FCn 5%).tif", "Grün 5%"),
            ("job_K.tif", "Black"),
            ("job.magenta.tiff", "Magenta"),
        ] {
            assert_eq!(name(file).as_deref(), Some(ink));
        }
        assert_eq!(["job.tif", "job (1).tif", "job().tif"].map(name), [None, None, None]);
        assert_eq!(["a/b: 5%", ".."].map(|name| unescape(&escape(name))), ["a/b: 5%", ".."]);
    }
}
