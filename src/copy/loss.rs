//! Which warnings tell of a loss.

use crate::Warning;

/// After these, the output lacks something of the input that nobody asked to be rid of.
const LOSSES: &[&str] = &[
    "block-not-reordered",
    "broken-chain",
    "cut-short",
    "damaged-data",
    "encoded-again",
    "fax-bad-code",
    "fax-long-row",
    "fax-missing-rows",
    "fax-short-row",
    "frames-apart",
    "jbig-extra-planes",
    "jbig2-irregular",
    "jpeg-bad-code",
    "jpeg-bad-restart",
    "jpeg-short-data",
    "jpeg2000-irregular",
    "layers-not-reordered",
    "not-copied",
    "picture-extra-alpha",
    "samples-clipped",
    "stale-offsets",
    "unknown-data",
    "unreadable-child",
    "unreadable-tag",
];

/// [`Warning::is_loss`], for a warning of which only the name is at hand.
pub(crate) fn is_loss(name: &str) -> bool {
    LOSSES.contains(&name)
}

impl Warning {
    /// Whether a copy or conversion that gave this warning lacks something of its original, and so should not replace it.
    ///
    /// A change that was asked for, such as lossy compression, is not a loss.
    pub fn is_loss(&self) -> bool {
        is_loss(self.name())
    }
}
