//! Printing plates.

use bytemuck::Zeroable;

use super::super::arguments::{choose, narrow, utf8};
use super::super::call::{FTIFFProgress, FTIFFStatus, Outcome, call, progress_callback};
use super::super::options::{FTIFFOpenOptions, open_options};
use super::super::structs::{InStruct, growable};
use super::chosen_pages;
use super::notes::{FTIFFNotes, give};
use crate::capi::pointer::{self, Out, Owned, Text, UserData};
use crate::plates::{self, Form, PlateOptions};
use crate::tags::Compression;
use crate::{OpenOptions, Result};

/// What plates are merged into: line work or a final page if the output ends in ".lw" or ".fp", and else a page.
pub const FTIFF_FORM_AUTO: u32 = 0;
/// A separated TIFF page with a sample for each ink.
pub const FTIFF_FORM_PAGE: u32 = 1;
/// TIFF/IT line work, which holds up to 255 mixtures of inks beside bare paper.
pub const FTIFF_FORM_LINE_WORK: u32 = 2;
/// A TIFF/IT final page. Its one component lies beside it, and is LW if the plates fit that and else CT.
pub const FTIFF_FORM_FINAL_PAGE: u32 = 3;

/// How to merge, split or flatten plates. Each job ignores what does not concern it, and each string may be NULL.
#[derive(Zeroable)]
#[repr(C)]
pub struct FTIFFPlateOptions<'a> {
    pub struct_size: usize,
    /// The ink of each plate that is merged, one on a line. By default its file's name or its PageName says.
    pub names: Text<'a>,
    /// What spot inks look like in per cent of the process inks, one on a line, such as "Gold=0,20,100,5".
    pub inks: Text<'a>,
    /// The pages to take, such as "2,5-last". By default all are.
    pub pages: Text<'a>,
    /// The pixels an inch to flatten or split at. 0 means those of the finest component.
    pub resolution: f64,
    /// An `FTIFF_FORM` value.
    pub form: u32,
    /// A `COMPRESSION` value. 0 means LZW, or Group 4 for one bit.
    pub compression: u32,
}

growable!(FTIFFPlateOptions<'_>);

fn lines<'a>(text: Text<'a>, what: &str) -> Outcome<std::str::Lines<'a>> {
    Ok(text.optional().map(|_| utf8(text, what)).transpose()?.unwrap_or_default().lines())
}

fn plate_options(given: InStruct<FTIFFPlateOptions>, open: InStruct<FTIFFOpenOptions>) -> Outcome<PlateOptions> {
    let (given, open) = (given.read()?, open_options(open)?);
    let forms = [
        (FTIFF_FORM_AUTO, None),
        (FTIFF_FORM_PAGE, Some(Form::Page)),
        (FTIFF_FORM_LINE_WORK, Some(Form::LineWork)),
        (FTIFF_FORM_FINAL_PAGE, Some(Form::FinalPage)),
    ];
    Ok(PlateOptions {
        form: choose(given.form, &forms, "form")?,
        names: lines(given.names, "names")?.map(Into::into).collect(),
        inks: lines(given.inks, "inks")?.map(str::parse).collect::<Result<_>>()?,
        pages: chosen_pages(given.pages)?,
        compression: Some(narrow(given.compression, "compression")?).filter(|&code| code != 0).map(Compression),
        resolution: Some(given.resolution).filter(|&resolution| resolution != 0.0),
        open: OpenOptions { limits: open.limits, threads: open.threads },
    })
}

/// Joins `count` plates, which are gray or bilevel files such as Ghostscript's tiffsep writes, into the file `output`.
///
/// A CMYK composite among them shows what the spot inks look like. `open` gives the limits and the threads. No file
/// gets its name until all are whole. `notes`, which may be NULL, gets the paths and the warnings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFMergePlates(
    paths: *const Text,
    count: usize,
    output: Text,
    options: InStruct<FTIFFPlateOptions>,
    open: InStruct<FTIFFOpenOptions>,
    progress: FTIFFProgress,
    user: UserData,
    notes: Out<Owned<FTIFFNotes>>,
) -> FTIFFStatus {
    // SAFETY: the header requires `count` strings at `paths`.
    let paths = unsafe { pointer::input(paths, count, "the array of paths") };
    let merge = || {
        let (paths, output) = (super::paths(paths?)?, super::path(output, "the output")?);
        Ok(plates::merge(&paths, output, &plate_options(options, open)?, &mut progress_callback(progress, user))?)
    };
    call(|| give(notes, merge))
}

/// Writes a plate for each ink of the separated page, line work or final page at `path`. "%s" in `pattern` stands for
/// the ink's name. The other arguments are those of `FTIFFMergePlates`.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFSplitPlates(
    path: Text,
    pattern: Text,
    options: InStruct<FTIFFPlateOptions>,
    open: InStruct<FTIFFOpenOptions>,
    progress: FTIFFProgress,
    user: UserData,
    notes: Out<Owned<FTIFFNotes>>,
) -> FTIFFStatus {
    let split = || {
        let (path, pattern) = (super::path(path, "the path")?, super::path(pattern, "the pattern")?);
        Ok(plates::split(path, pattern, &plate_options(options, open)?, &mut progress_callback(progress, user))?)
    };
    call(|| give(notes, split))
}

/// Writes the final page, line work or page of many inks at `path` as plain CMYK TIFF. The other arguments are those of
/// `FTIFFMergePlates`.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFFlatten(
    path: Text,
    output: Text,
    options: InStruct<FTIFFPlateOptions>,
    open: InStruct<FTIFFOpenOptions>,
    progress: FTIFFProgress,
    user: UserData,
    notes: Out<Owned<FTIFFNotes>>,
) -> FTIFFStatus {
    let flatten = || {
        let (path, output) = (super::path(path, "the path")?, super::path(output, "the output")?);
        Ok(plates::flatten(path, output, &plate_options(options, open)?, &mut progress_callback(progress, user))?)
    };
    call(|| give(notes, flatten))
}
