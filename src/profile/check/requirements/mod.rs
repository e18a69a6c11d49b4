//! Every "shall" and "must" of the standards, in our own words, with the rule that checks it or the reason why none can.

mod ep;
mod it;
mod jpeg;
mod tiff6;

use std::fmt::{self, Display};

use super::{Profile, Rule};

/// A document that the checker's rules come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Standard {
    /// TIFF, Revision 6.0.
    Tiff6,
    /// TIFF Technical Note 2, on JPEG. It has no numbered clauses, so its headings stand for them.
    TechnicalNote2,
    /// ISO 12234-2: the edition of 2001 up to clause 4.6.1, and its draft from there on.
    Ep,
    /// ISO 12639:2004 up to clause 7.1.6, which is as far as its text is public.
    It,
}

impl Display for Standard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["TIFF 6.0", "TIFF Technical Note 2", "ISO 12234-2", "ISO 12639"][*self as usize])
    }
}

/// How the checker deals with a [`Requirement`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coverage {
    /// The id of the rule that checks it. If the rule checks more, a slash and a word for this part follow.
    Checked(&'static str),
    /// Why no file can show whether it is met.
    Unchecked(&'static str),
}

/// What one or a few sentences of a standard demand with "shall" or "must".
#[derive(Debug)]
#[non_exhaustive]
pub struct Requirement {
    /// The document.
    pub standard: Standard,
    /// Where in the document it stands, such as `section 8` or `clause 5.2.1`.
    pub clause: &'static str,
    /// How many times those sentences say "shall" or "must". The sum for a clause is that of its text.
    pub mentions: u8,
    /// What they demand.
    pub summary: &'static str,
    /// How that is checked.
    pub coverage: Coverage,
}

impl Requirement {
    /// The rule that checks it.
    pub fn rule(&self) -> Option<&'static Rule> {
        let Coverage::Checked(name) = self.coverage else { return None };
        super::rules().find(|rule| name.split('/').next() == Some(rule.id))
    }

    /// Whether `profile` is a level of its standard. [`Profile::Auto`] stands for all.
    pub fn is_part_of(&self, profile: Profile) -> bool {
        match (profile, self.standard) {
            (Profile::Auto, _) => true,
            (Profile::Baseline, standard) => standard == Standard::Tiff6,
            (_, Standard::TechnicalNote2) => true,
            (Profile::Tiff6, standard) => standard == Standard::Tiff6,
            (Profile::Ep, standard) => standard == Standard::Ep,
            (_, standard) => standard == Standard::It,
        }
    }
}

/// Every requirement of every standard, in the order of their texts.
pub fn requirements() -> impl Iterator<Item = &'static Requirement> {
    [tiff6::REQUIREMENTS, jpeg::REQUIREMENTS, ep::REQUIREMENTS, it::REQUIREMENTS].into_iter().flatten()
}

const READER: Coverage = Coverage::Unchecked("it binds the program that reads, and no file");
const EDITOR: Coverage = Coverage::Unchecked("it binds the program that edits, and a file does not show its past");
const PROSE: Coverage = Coverage::Unchecked("the word explains, and demands nothing");
const DOCUMENT: Coverage = Coverage::Unchecked("it is about documents and claims, not about files");
const UNSEEN: Coverage = Coverage::Unchecked("a file that breaks it is a valid file of another picture");

/// Defines `REQUIREMENTS`. Under each clause, a row is: mentions, summary, coverage.
macro_rules! table {
    ($standard:ident $($clause:literal { $($mentions:literal $summary:literal => $coverage:expr;)* })*) => {
        pub(super) const REQUIREMENTS: &[super::Requirement] = &[$($(super::Requirement {
            standard: super::Standard::$standard,
            clause: $clause,
            mentions: $mentions,
            summary: $summary,
            coverage: $coverage,
        },)*)*];
    };
}

use table;
