//! Checks whether a file conforms to a standard. It looks at the file as stored, before any repair.
//!
//! ```
//! use ferrotiff::profile::check::{Profile, check};
//! use ferrotiff::{Directory, Reader, Writer, io::Memory, tags::Photometric};
//!
//! let file = Memory::default();
//! let page = Directory::for_image(1, 1, 1, 8, Photometric::MIN_IS_BLACK);
//! Writer::new(file.clone(), &Default::default())?.write_page(page, &Default::default(), &[0])?;
//!
//! let report = check(&Reader::new(file, &Default::default())?, Profile::Baseline)?;
//! assert!(!report.conforms());
//! assert_eq!(report.findings[0].rule.id, "baseline-resolution");
//! # Ok::<(), ferrotiff::Error>(())
//! ```

mod batch;
mod components;
mod data;
mod effort;
mod fax;
mod findings;
mod folder;
mod jpeg;
mod jpeg_tables;
mod report;
mod requirements;
mod rule;
mod rules;
mod subject;
mod walk;

pub use batch::{CheckOptions, CheckedFile, Summary, check_paths};
pub(crate) use data::is_miscoded;
pub use report::{Finding, Report};
pub use requirements::{Coverage, Requirement, Standard, requirements};
pub use rule::{Profile, Rule, Severity};
pub(crate) use rules::has_empty_string;
pub(crate) use subject::is_companion;

use crate::tags::{self, Family};
use crate::{Directory, Reader, Result, Variant, Warnings};
use components::Surroundings;
use findings::Findings;
use rule::{ANY_IT, BASELINE, EP, TIFF6};
use subject::ItType;
use walk::Scope;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/checker.md")]
struct Manual;

/// Every rule of every profile.
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    rules::TABLES.iter().copied().flatten()
}

/// Checks every directory of a file, and decodes its compressed data.
///
/// What is wrong with the file is in the report. An error means that it could not be checked: its first directory is
/// unreadable, reading failed, or a limit was reached. [`check_paths`] also checks the components of a final page.
pub fn check(file: &Reader, profile: Profile) -> Result<Report> {
    run(file, profile, Scope::Data, None)
}

/// [`check`] without reading any image data, for when only the tags matter.
pub fn check_tags(file: &Reader, profile: Profile) -> Result<Report> {
    run(file, profile, Scope::Tags, None)
}

/// The strictest level of TIFF/IT that a file's tags meet: [`Profile::ItP1`], [`Profile::ItP2`], [`Profile::It`] or none.
pub fn it_level(file: &Reader) -> Result<Option<Profile>> {
    check_tags(file, Profile::It).map(|report| report.strictest)
}

/// The standard that a file's first directory claims to follow.
fn claimed(first: &Directory) -> Profile {
    let is_it_code = |tag, codes: std::ops::RangeInclusive<u16>| first.integer(tag).is_some_and(|v| codes.contains(&v));
    if first.contains(tags::TIFF_EP_STANDARD_ID) {
        Profile::Ep
    } else if ItType::of(first) == Some(ItType::Fp)
        || (tags::SITE..tags::CMYK_EQUIVALENT).any(|tag| first.contains(tag))
        // Other pages and plates borrow this tag, since TIFF 6.0 has none for the look of a spot ink.
        || first.contains(tags::CMYK_EQUIVALENT)
            && ItType::of(first) == Some(ItType::Ct)
            && (is_it_code(tags::COMPRESSION, 1..=1) || is_it_code(tags::COMPRESSION, 7..=8))
        || is_it_code(tags::COMPRESSION, 32895..=32898)
        || is_it_code(tags::PLANAR_CONFIGURATION, 32768..=32768)
    {
        Profile::It
    } else {
        Profile::Tiff6
    }
}

fn run(file: &Reader, asked: Profile, scope: Scope, around: Option<Surroundings>) -> Result<Report> {
    let container = file.container();
    let stored = container.read_stored(walk::first_offset(file)?)?;
    // A layered file may keep gigabytes in one tag, which says nothing about its standard.
    let bulky = stored.entries.iter().filter(|entry| entry.size() > 1 << 21);
    let bulk: Vec<u16> = bulky.map(|entry| entry.tag).take(64).collect();
    let first = container.read_fields(&stored, Family::Image, &bulk, &mut Warnings::default())?;
    let (profile, it_type) = (if asked == Profile::Auto { claimed(&first) } else { asked }, ItType::of(&first));
    // One pass checks the file against all the levels of a standard, the strictest first.
    let (family, levels): (_, &[Profile]) = match profile {
        Profile::Ep => (EP, &[Profile::Ep]),
        Profile::It | Profile::ItP1 | Profile::ItP2 => (ANY_IT, &[Profile::ItP1, Profile::ItP2, Profile::It]),
        _ => (BASELINE | TIFF6, &[Profile::Baseline, Profile::Tiff6]),
    };
    let mut findings = Findings::new(family);
    walk::walk(file, "", scope, &mut findings)?;
    if let Some(around) = around.filter(|_| family == ANY_IT && it_type == Some(ItType::Fp)) {
        components::check(file, around, scope, &mut findings)?;
    }
    let mut findings = findings.in_order();
    let is_excused = asked == Profile::Auto && profile == Profile::Tiff6 && file.variant() == Variant::BigTiff;
    let meets = |level: Profile| !findings.iter().any(|found| found.is_error() && found.rule.is_part_of(level));
    let strictest = levels.iter().copied().find(|&level| meets(level));
    let profile = if asked == Profile::Auto && family == ANY_IT { strictest.unwrap_or(profile) } else { profile };
    findings.retain(|found| found.rule.is_part_of(profile) && !(is_excused && found.rule.id == rules::CLASSIC_HEADER));
    findings.sort_by_key(|found| !found.is_error());

    let named = if findings.iter().any(Finding::is_error) { profile } else { strictest.unwrap_or(profile) };
    let it_type = it_type.map_or(String::new(), |kind| format!("-{kind}"));
    let designation = match named {
        _ if is_excused => "BigTIFF".into(),
        Profile::Baseline => "baseline TIFF".into(),
        Profile::Auto | Profile::Tiff6 => "TIFF 6.0".into(),
        Profile::Ep => "TIFF/EP".into(),
        Profile::It => format!("TIFF/IT{it_type}"),
        Profile::ItP1 => format!("TIFF/IT{it_type}/P1"),
        Profile::ItP2 => format!("TIFF/IT{it_type}/P2"),
    };
    Ok(Report { profile, strictest, designation, findings })
}
