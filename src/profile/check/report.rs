//! What a check found.

use std::fmt::{self, Display};

use super::{Profile, Rule, Severity};

/// The outcome of a check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The profile whose rules were applied. It is never [`Profile::Auto`].
    pub profile: Profile,
    /// The strictest level of the same standard that the file meets, whichever was asked for.
    pub strictest: Option<Profile>,
    /// What the file conforms to, or else fails to, in the standard's own words: `TIFF/IT-LW/P1`, `baseline TIFF`.
    pub designation: String,
    /// The errors, then the warnings, each in the file's order.
    pub findings: Vec<Finding>,
}

impl Report {
    /// Whether there is no error. There may be warnings.
    pub fn conforms(&self) -> bool {
        !self.findings.iter().any(Finding::is_error)
    }
}

/// One rule that one directory breaks.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The rule.
    pub rule: &'static Rule,
    /// The directory, such as `IFD 0` or `IFD 2 > SubIFDs 1`, or `file`.
    pub place: String,
    /// What is wrong there. Text from the file is escaped.
    pub message: String,
    /// How many later directories break the rule too, and are not listed. Only a rule's tenth finding has any.
    pub unlisted: u32,
}

impl Finding {
    pub(super) fn is_error(&self) -> bool {
        self.rule.severity == Severity::Error
    }
}

impl Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { rule, place, message, unlisted } = self;
        write!(f, "{}: {place}: {message}", rule.severity)?;
        if *unlisted > 0 {
            write!(f, ", and likewise in {unlisted} more")?;
        }
        write!(f, " [{}; {}]", rule.id, rule.clause)
    }
}
