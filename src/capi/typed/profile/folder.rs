//! Checking a folder, or a file together with the components that it places.

use std::ffi::{CString, c_char};
use std::ptr::null;

use super::check::{FTIFFReport, PROFILES};
use super::constants::*;
use crate::Threads;
use crate::capi::pointer::{In, Out, Owned, Text, UserData};
use crate::capi::typed::arguments::{check_flags, choose, item};
use crate::capi::typed::call::{FTIFFProgress, FTIFFStatus, Object, call_on, create, free, progress_callback};
use crate::capi::typed::options::{FTIFFOpenOptions, open_options};
use crate::capi::typed::structs::{InStruct, OutStruct, fill_struct, growable};
use crate::capi::typed::texts::c_string;
use crate::profile::check::{CheckOptions, CheckedFile, Summary, check_paths};
use crate::sys::path_of;

/// The outcomes for the files under a path. The strings and reports that it returns are valid until it is freed.
pub struct FTIFFFolderReport {
    summary: Summary,
    /// Each path, with its report or else the message of its error.
    files: Vec<(CString, Result<FTIFFReport, CString>)>,
}

/// How many files had each outcome.
#[repr(C)]
pub struct FTIFFFolderSummary {
    pub struct_size: usize,
    /// The sum of `conforming`, `nonconforming` and `unreadable`.
    pub file_count: usize,
    pub conforming: u64,
    /// Those of the conforming files that have a warning.
    pub with_warnings: u64,
    pub nonconforming: u64,
    /// The files that could not be checked, and the folders that could not be listed.
    pub unreadable: u64,
    /// The files that are not TIFF.
    pub skipped: u64,
}

/// The outcome for one file.
#[repr(C)]
pub struct FTIFFCheckedFile {
    pub struct_size: usize,
    pub path: *const c_char,
    /// For `FTIFFGetVerdict` and `FTIFFGetFinding`, or NULL if the file could not be checked. Do not free it.
    pub report: *const FTIFFReport,
    /// Why the file could not be checked, or NULL.
    pub error: *const c_char,
}

growable!(FTIFFFolderSummary, FTIFFCheckedFile);

impl Object for FTIFFFolderReport {
    const NAME: &str = "the folder's report";
}

/// Checks every TIFF file in a folder and its subfolders, or the one file that `path` names, as `FTIFFCheck` does. The
/// report of a TIFF/IT final page also covers its components' files.
///
/// All files share the threads and the limits of `options`. Here 0 threads mean one for each core.
///
/// A file or folder that cannot be read, even `path` itself, is an outcome in the report and no failure of the call.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFCheckFolder(
    path: Text,
    profile: u32,
    flags: u32,
    options: InStruct<FTIFFOpenOptions>,
    progress: FTIFFProgress,
    user: UserData,
    report: Out<Owned<FTIFFFolderReport>>,
) -> FTIFFStatus {
    create(report, || {
        check_flags(flags, FTIFF_CHECK_TAGS_ONLY)?;
        let (given, mut options, mut files) = (open_options(options)?, CheckOptions::default(), Vec::new());
        options.profile = choose(profile, &PROFILES, "the profile")?;
        options.tags_only = flags & FTIFF_CHECK_TAGS_ONLY != 0;
        options.open.limits = given.limits;
        if given.threads != Threads::FromEnvironment {
            options.open.threads = given.threads;
        }
        let mut keep = |file: CheckedFile| {
            let outcome = file.report.map(FTIFFReport::new).map_err(|error| c_string(error.to_string()));
            files.push((c_string(file.path.into_os_string().into_encoded_bytes()), outcome));
            Ok(())
        };
        let paths = [path_of(path.get("the path")?)];
        let summary = check_paths(&paths, &options, &mut keep, &mut progress_callback(progress, user))?;
        Ok(FTIFFFolderReport { summary, files })
    })
}

/// Gets the numbers of files by their outcome.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetFolderSummary(
    report: In<FTIFFFolderReport>,
    summary: OutStruct<FTIFFFolderSummary>,
) -> FTIFFStatus {
    let sum_up = |FTIFFFolderReport { summary, files }: &FTIFFFolderReport| FTIFFFolderSummary {
        struct_size: size_of::<FTIFFFolderSummary>(),
        file_count: files.len(),
        conforming: summary.conforming,
        with_warnings: summary.with_warnings,
        nonconforming: summary.nonconforming,
        unreadable: summary.unreadable,
        skipped: summary.skipped,
    };
    call_on(report, |report| fill_struct(summary, || Ok(sum_up(report))))
}

/// Gets the outcome for file `index`. Each folder's files are in the order of their names.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetCheckedFile(
    report: In<FTIFFFolderReport>,
    index: usize,
    file: OutStruct<FTIFFCheckedFile>,
) -> FTIFFStatus {
    let get = |report: &FTIFFFolderReport| {
        let (path, outcome) = item(&report.files, index, "file")?;
        Ok(FTIFFCheckedFile {
            struct_size: size_of::<FTIFFCheckedFile>(),
            path: path.as_ptr(),
            report: outcome.as_ref().map_or(null(), std::ptr::from_ref),
            error: outcome.as_ref().err().map_or(null(), |message| message.as_ptr()),
        })
    };
    call_on(report, |report| fill_struct(file, || get(report)))
}

/// Frees a folder's report, and the reports of its files.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFFreeFolderReport(report: Owned<FTIFFFolderReport>) {
    free(report)
}
