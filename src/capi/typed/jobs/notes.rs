//! What a job has to tell.

use std::ffi::{CString, c_char};

use super::super::arguments::item;
use super::super::call::{FTIFFStatus, Object, Outcome, call_on, free};
use super::super::structs::{OutStruct, fill_struct, growable};
use super::super::texts::{c_string, static_text};
use crate::capi::pointer::{In, Out, Owned};
use crate::{Difference, DifferenceKind, Warning, Written};

/// The kind of a note: the path of a file that was written.
pub const FTIFF_NOTE_FILE: u32 = 0;
/// A warning. `FTIFFIsLoss` takes its name.
pub const FTIFF_NOTE_WARNING: u32 = 1;
/// Two files differ in their number of pages or SubIFDs, or in the size of an image or the form of its samples.
pub const FTIFF_NOTE_STRUCTURE: u32 = 2;
/// Two images differ in their samples.
pub const FTIFF_NOTE_SAMPLES: u32 = 3;
/// Two pages differ in a tag.
pub const FTIFF_NOTE_TAG: u32 = 4;

/// The files that a job wrote and its warnings, or the differences that a comparison found.
pub struct FTIFFNotes(Vec<Note>);

/// One item of `FTIFFNotes`. Its strings live as long as those do.
#[repr(C)]
pub struct FTIFFNote {
    pub struct_size: usize,
    /// The path, the warning's message, or the difference in words.
    pub text: *const c_char,
    /// The name of a warning, and otherwise "".
    pub name: *const c_char,
    /// An `FTIFF_NOTE` value.
    pub kind: u32,
    /// How many pixels differ, and the largest difference between two samples.
    pub pixels: u64,
    pub largest: f64,
    /// The page that differs, or -1.
    pub page: i32,
    /// The tag that differs.
    pub tag: u32,
}

growable!(FTIFFNote);

impl Object for FTIFFNotes {
    const NAME: &str = "the notes";
}

enum Note {
    File(CString),
    Warning(CString, &'static str),
    Difference(CString, Difference),
}

impl From<Written> for FTIFFNotes {
    fn from(written: Written) -> Self {
        let files =
            written.paths.into_iter().map(|path| Note::File(c_string(path.into_os_string().into_encoded_bytes())));
        Self(files.chain(Self::from(written.warnings).0).collect())
    }
}

impl From<Vec<Warning>> for FTIFFNotes {
    fn from(warnings: Vec<Warning>) -> Self {
        Self(warnings.iter().map(|warning| Note::Warning(c_string(warning.to_string()), warning.name())).collect())
    }
}

impl From<Vec<Difference>> for FTIFFNotes {
    fn from(differences: Vec<Difference>) -> Self {
        Self(differences.into_iter().map(|found| Note::Difference(c_string(found.to_string()), found)).collect())
    }
}

/// Runs a job for a caller that may not want its notes. After a failure they are NULL.
pub(super) fn give<T: Into<FTIFFNotes>>(notes: Out<Owned<FTIFFNotes>>, work: impl FnOnce() -> Outcome<T>) -> Outcome {
    notes.put(Owned::default());
    let outcome = work()?;
    if !notes.is_null() {
        notes.put(Owned::new(outcome.into()));
    }
    Ok(())
}

impl Note {
    fn for_c(&self) -> FTIFFNote {
        let plain = |kind, text: &CString, name| {
            let (struct_size, text, name) = (size_of::<FTIFFNote>(), text.as_ptr(), static_text(name));
            FTIFFNote { struct_size, text, name, kind, pixels: 0, largest: 0.0, page: -1, tag: 0 }
        };
        match self {
            Self::File(path) => plain(FTIFF_NOTE_FILE, path, ""),
            Self::Warning(message, name) => plain(FTIFF_NOTE_WARNING, message, name),
            Self::Difference(message, found) => {
                let kind = match found.kind {
                    DifferenceKind::Structure => FTIFF_NOTE_STRUCTURE,
                    DifferenceKind::Samples => FTIFF_NOTE_SAMPLES,
                    DifferenceKind::Tag => FTIFF_NOTE_TAG,
                };
                let (page, tag) =
                    (found.page.map_or(-1, |page| page as i32), found.tag.map_or(0, |(_, tag)| tag.into()));
                FTIFFNote { pixels: found.pixels, largest: found.largest, page, tag, ..plain(kind, message, "") }
            }
        }
    }
}

/// Gets note `index`, or fails with `FTIFF_ERROR_NOT_FOUND` after the last.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetNote(notes: In<FTIFFNotes>, index: usize, note: OutStruct<FTIFFNote>) -> FTIFFStatus {
    call_on(notes, |notes| fill_struct(note, || Ok(item(&notes.0, index, "note")?.for_c())))
}

/// Frees the notes of a job.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFFreeNotes(notes: Owned<FTIFFNotes>) {
    free(notes);
}
