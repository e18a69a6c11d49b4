//! The checker.

use std::ffi::c_char;

use super::constants::*;
use crate::capi::handle::TIFF;
use crate::capi::pointer::{In, Out, Owned, Shared};
use crate::capi::typed::arguments::{check_flags, choose, code_of, item};
use crate::capi::typed::call::{FTIFFStatus, Object, call, call_on, create_from, free};
use crate::capi::typed::file::shared;
use crate::capi::typed::structs::{OutStruct, fill_struct, growable};
use crate::capi::typed::texts::{Texts, static_text};
use crate::profile::check::{self, Profile, Report, Severity};

/// What a check found. The strings that it returns are valid until it is freed.
pub struct FTIFFReport {
    report: Report,
    texts: Texts,
}

/// The outcome of a check.
#[repr(C)]
pub struct FTIFFVerdict {
    pub struct_size: usize,
    /// What the file conforms to, or else fails to, in the standard's own words: "TIFF/IT-LW/P1", "baseline TIFF".
    pub designation: *const c_char,
    pub finding_count: usize,
    /// 1 if no finding is an error.
    pub conforms: u32,
    /// The profile whose rules were applied.
    pub profile: u32,
    /// The strictest level of the same standard that the file meets, or 0.
    pub strictest: u32,
    pub reserved: u32,
}

/// One rule that one directory breaks.
#[repr(C)]
pub struct FTIFFFinding {
    pub struct_size: usize,
    /// The rule's stable name, such as "tags-ascending".
    pub rule: *const c_char,
    /// The standard and the clause that the rule comes from.
    pub clause: *const c_char,
    /// The directory, such as "IFD 0", or "file".
    pub place: *const c_char,
    /// What is wrong there. Text from the file is escaped.
    pub message: *const c_char,
    /// 1 if it makes the file fail, 0 for a warning.
    pub is_error: u32,
    /// How many later directories break the rule too, and are not listed.
    pub unlisted: u32,
}

/// One requirement of a standard. Its strings are static.
#[repr(C)]
pub struct FTIFFRule {
    pub struct_size: usize,
    pub id: *const c_char,
    pub clause: *const c_char,
    /// What it requires.
    pub summary: *const c_char,
    pub is_error: u32,
    /// Bit `1 << profile` is set for each profile that has it.
    pub profiles: u32,
}

growable!(FTIFFVerdict, FTIFFFinding, FTIFFRule);

impl FTIFFReport {
    pub(super) fn new(report: Report) -> Self {
        Self { report, texts: Texts::default() }
    }
}

impl Object for FTIFFReport {
    const NAME: &str = "the report";
}

pub(super) const PROFILES: [(u32, Profile); 7] = [
    (FTIFF_PROFILE_AUTO, Profile::Auto),
    (FTIFF_PROFILE_BASELINE, Profile::Baseline),
    (FTIFF_PROFILE_TIFF6, Profile::Tiff6),
    (FTIFF_PROFILE_EP, Profile::Ep),
    (FTIFF_PROFILE_IT, Profile::It),
    (FTIFF_PROFILE_IT_P1, Profile::ItP1),
    (FTIFF_PROFILE_IT_P2, Profile::ItP2),
];

/// Checks whether the file, as stored and before any repair, conforms to an `FTIFF_PROFILE`. `flags` is 0 or
/// `FTIFF_CHECK_TAGS_ONLY`.
///
/// What is wrong with the file is in the report. A failure means that it could not be checked.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFCheck(
    tif: Shared<TIFF>,
    profile: u32,
    flags: u32,
    report: Out<Owned<FTIFFReport>>,
) -> FTIFFStatus {
    create_from(shared(tif), report, |file| {
        check_flags(flags, FTIFF_CHECK_TAGS_ONLY)?;
        let profile = choose(profile, &PROFILES, "the profile")?;
        let check = if flags & FTIFF_CHECK_TAGS_ONLY != 0 { check::check_tags } else { check::check };
        Ok(FTIFFReport::new(file.with_reader(|reader| check(reader, profile))?))
    })
}

/// Gets the verdict: whether the file conforms, and to what.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetVerdict(report: In<FTIFFReport>, verdict: OutStruct<FTIFFVerdict>) -> FTIFFStatus {
    let sum_up = |FTIFFReport { report, texts }: &FTIFFReport| FTIFFVerdict {
        struct_size: size_of::<FTIFFVerdict>(),
        designation: texts.keep(&report.designation),
        finding_count: report.findings.len(),
        conforms: report.conforms().into(),
        profile: code_of(Some(report.profile), &PROFILES),
        strictest: code_of(report.strictest, &PROFILES),
        reserved: 0,
    };
    call_on(report, |report| fill_struct(verdict, || Ok(sum_up(report))))
}

/// Gets finding `index`. The errors come first, then the warnings, each in the file's order.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetFinding(
    report: In<FTIFFReport>,
    index: usize,
    finding: OutStruct<FTIFFFinding>,
) -> FTIFFStatus {
    let get = |FTIFFReport { report, texts }: &FTIFFReport| {
        let found = item(&report.findings, index, "finding")?;
        Ok(FTIFFFinding {
            struct_size: size_of::<FTIFFFinding>(),
            rule: static_text(found.rule.id),
            clause: static_text(found.rule.clause),
            place: texts.keep(&found.place),
            message: texts.keep(&found.message),
            is_error: (found.rule.severity == Severity::Error).into(),
            unlisted: found.unlisted,
        })
    };
    call_on(report, |report| fill_struct(finding, || get(report)))
}

/// Frees a report.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFFreeReport(report: Owned<FTIFFReport>) {
    free(report)
}

/// Gets rule `index` of all the checker's rules. After the last one it returns `FTIFF_ERROR_NOT_FOUND`.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetRule(index: usize, rule: OutStruct<FTIFFRule>) -> FTIFFStatus {
    let get = || {
        let rule = *item(&check::rules().collect::<Vec<_>>(), index, "rule")?;
        Ok(FTIFFRule {
            struct_size: size_of::<FTIFFRule>(),
            id: static_text(rule.id),
            clause: static_text(rule.clause),
            summary: static_text(rule.summary),
            is_error: (rule.severity == Severity::Error).into(),
            profiles: PROFILES.iter().filter(|(_, profile)| rule.is_part_of(*profile)).map(|(code, _)| 1 << code).sum(),
        })
    };
    call(|| fill_struct(rule, get))
}
