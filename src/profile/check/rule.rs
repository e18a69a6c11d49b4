//! Profiles, rules, and the tests that rules are built from.

use std::fmt::{self, Display};

use super::subject::Subject;
use crate::tags::FieldType;

/// A set of rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Profile {
    /// TIFF/EP or TIFF/IT if the file has their marks, and otherwise TIFF 6.0, for which BigTIFF's header passes.
    #[default]
    Auto,
    /// Part 1 of TIFF 6.0, which every reader takes.
    Baseline,
    /// All of TIFF 6.0, with Technical Note 2.
    Tiff6,
    /// TIFF/EP (ISO 12234-2).
    Ep,
    /// TIFF/IT (ISO 12639) at its full level.
    It,
    /// TIFF/IT-P1.
    ItP1,
    /// TIFF/IT-P2.
    ItP2,
}

impl Profile {
    /// Every profile.
    pub const ALL: &[Self] = &[Self::Auto, Self::Baseline, Self::Tiff6, Self::Ep, Self::It, Self::ItP1, Self::ItP2];

    /// Its name on the command line, such as `it-p1`.
    pub fn name(self) -> &'static str {
        ["auto", "baseline", "tiff6", "ep", "it", "it-p1", "it-p2"][self as usize]
    }

    const fn bit(self) -> Profiles {
        1 << self as u8
    }
}

pub(super) type Profiles = u8;

pub(super) const BASELINE: Profiles = Profile::Baseline.bit();
pub(super) const TIFF6: Profiles = Profile::Tiff6.bit();
pub(super) const EP: Profiles = Profile::Ep.bit();
pub(super) const IT: Profiles = Profile::It.bit();
pub(super) const P1: Profiles = Profile::ItP1.bit();
pub(super) const P2: Profiles = Profile::ItP2.bit();
pub(super) const PLAIN: Profiles = BASELINE | TIFF6;
pub(super) const ANY_IT: Profiles = IT | P1 | P2;
pub(super) const ALL: Profiles = PLAIN | EP | ANY_IT;

/// Whether breaking a rule fails the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The standard only advises, contradicts itself, or is known to us through sources that disagree.
    Warning,
    /// The file does not conform.
    Error,
}

impl Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Error { "error" } else { "warning" })
    }
}

/// One requirement of a standard.
#[derive(Debug)]
pub struct Rule {
    /// Its stable name, such as `tags-ascending`.
    pub id: &'static str,
    /// Whether breaking it fails the file.
    pub severity: Severity,
    /// The standard and the clause that it comes from.
    pub clause: &'static str,
    /// What it requires.
    pub summary: &'static str,
    pub(super) profiles: Profiles,
    pub(super) applies: fn(&Subject) -> bool,
    pub(super) test: Test,
}

impl Rule {
    /// Whether `profile` has this rule. [`Profile::Auto`] has none of its own.
    pub fn is_part_of(&self, profile: Profile) -> bool {
        self.profiles & profile.bit() != 0
    }
}

/// The message for a broken rule, or `None` if the rule is kept.
pub(super) type Complaint = Option<String>;

#[derive(Debug)]
pub(super) enum Test {
    Present(&'static [u16]),
    Absent(&'static [u16]),
    /// Each value of each tag, or else its default, is one of those listed.
    Among(&'static [(u16, &'static [u32])]),
    /// Like the test above, but vendors may use values over 32767.
    AmongOrPrivate(&'static [(u16, &'static [u32])]),
    /// The chosen tags have the types and counts of their definitions.
    Form(fn(u16) -> bool),
    Custom(fn(&Subject) -> Complaint),
    /// The fault is detected while the file or its data is read, not by a test of one directory.
    Noticed(Fault),
}

/// The faults that one directory's values do not show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    ByteOrder,
    Version,
    FileSize,
    UnreadableDirectory,
    Loop,
    Overlap,
    NoMainImage,
    DamagedData,
    IrregularData,
    UncheckedData,
    PackBitsRows,
    LzwCodes,
    FaxEndOfLine,
    FaxFirstRow,
    FaxUncompressed,
    FaxEndOfBlock,
    OldJpegStart,
    JpegTables,
    JpegEnds,
    JpegFrame,
    JpegMarker,
    JpegNoise,
    JpegProcess,
    JpegArithmetic,
    JpegUniform,
    JpegPrecision,
    JpegSize,
    JpegComponents,
    JpegSampling,
    JpegBlocks,
    JpegMissingTable,
    JpegRedefinedTable,
    JpegScan,
    JpegColors,
    ComponentMissing,
    ComponentsAbsent,
    ComponentDiffers,
}

/// Joins items as a sentence does: `a`, `a or b`, `a, b or c`.
pub(super) fn list(items: impl IntoIterator<Item = impl Display>, last_word: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        Some((last, others @ [_, ..])) => format!("{} {last_word} {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// Joins the first few complaints into one message.
pub(super) fn gather(mut complaints: impl Iterator<Item = String>) -> Complaint {
    let shown: Vec<String> = complaints.by_ref().take(4).collect();
    let more = if complaints.next().is_some() { "; and more" } else { "" };
    (!shown.is_empty()).then(|| shown.join("; ") + more)
}

fn naming(subject: &Subject, tags: &[u16], is_there: bool, complaint: &str) -> Complaint {
    let found: Vec<_> = tags.iter().filter(|&&tag| subject.has(tag) == is_there).map(|&t| subject.label(t)).collect();
    let verb = if found.len() == 1 { "is" } else { "are" };
    (!found.is_empty()).then(|| format!("{} {verb} {complaint}", list(found, "and")))
}

pub(super) fn missing(subject: &Subject, tags: &[u16]) -> Complaint {
    naming(subject, tags, false, "missing")
}

pub(super) fn among(subject: &Subject, table: &[(u16, &[u32])], allows_private: bool) -> Complaint {
    gather(table.iter().filter_map(|&(tag, allowed)| {
        let is_allowed = |code: &u64| allowed.iter().any(|&one| *code == one.into()) || allows_private && *code > 32767;
        let code = subject.numbers(tag).find(|code| !is_allowed(code))?;
        let origin = if subject.has(tag) { "" } else { " by default" };
        Some(format!("{} is {}{origin}, not {}", subject.label(tag), subject.in_words(tag, code), list(allowed, "or")))
    }))
}

fn form(subject: &Subject, is_chosen: fn(u16) -> bool) -> Complaint {
    use crate::tags::Count;
    let samples = subject.samples();
    gather(subject.stored.entries.iter().filter(|entry| is_chosen(entry.tag)).filter_map(|entry| {
        let (info, label) = (crate::tags::find(subject.family, entry.tag)?, subject.label(entry.tag));
        let has_type = |kind: &&FieldType| subject.is_big || (**kind as u16) < FieldType::Long8 as u16;
        let types = info.types.iter().filter(has_type);
        if !types.clone().any(|&kind| kind as u16 == entry.type_code) {
            let found = entry.field_type().map_or(entry.type_code.to_string(), |kind| kind.to_string());
            return Some(format!("{label} has the type {found}, not {}", list(types, "or")));
        }
        let wanted = match info.count {
            Count::Exactly(count) => count.into()..=count.into(),
            Count::Between(least, most) => least.into()..=most.into(),
            Count::PerSample if subject.is_image => samples..=samples,
            _ => return None,
        };
        let (least, most) = (wanted.start(), wanted.end());
        (!wanted.contains(&entry.count)).then(|| match least == most {
            true => format!("{label} has a count of {}, not {least}", entry.count),
            false => format!("{label} has a count of {}, not {least} to {most}", entry.count),
        })
    }))
}

impl Test {
    pub fn run(&self, subject: &Subject) -> Complaint {
        match *self {
            Self::Present(tags) => missing(subject, tags),
            Self::Absent(tags) => naming(subject, tags, true, "not allowed here"),
            Self::Among(table) => among(subject, table, false),
            Self::AmongOrPrivate(table) => among(subject, table, true),
            Self::Form(is_chosen) => form(subject, is_chosen),
            Self::Custom(test) => test(subject),
            Self::Noticed(_) => None,
        }
    }
}

/// Defines `RULES`. A row is: severity, id, profiles, clause, summary, the directories concerned, the test.
macro_rules! rules {
    ($($severity:ident $id:expr, $profiles:expr, $clause:expr, $summary:literal, $applies:expr => $test:expr;)*) => {
        pub(super) const RULES: &[$crate::profile::check::Rule] = &[$($crate::profile::check::Rule {
            id: $id,
            severity: $crate::profile::check::Severity::$severity,
            clause: $clause,
            summary: $summary,
            profiles: $profiles,
            applies: $applies,
            test: $test,
        }),*];
    };
}

pub(super) use rules;
