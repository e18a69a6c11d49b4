//! Repairs of tags that the JPEG data contradicts.

use super::Subject;
use crate::Result;
use crate::container::Directory;

/// Runs before the layout is read. `Subject::extent` finds the first segment.
pub(super) fn repair(_subject: &mut Subject, _directory: &mut Directory) -> Result<()> {
    Ok(())
}
