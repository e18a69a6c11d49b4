//! Old-style JPEG (TIFF 6.0 section 22), read only.
//!
//! Such a file spreads the parts of a JPEG stream over tags, an interchange stream and the segments, and each writer
//! does it differently. [`assemble`] makes a standard stream of them, which is what this scheme's decoder takes.

mod assembly;
mod header;
mod scheme;

pub(crate) use assembly::{CodedData, TABLE_BYTES, TagValues, assemble, restart_markers};
pub(crate) use header::{Header, LeadingMarkers};

pub(super) use scheme::SCHEMES;
