//! Showing the tags that were read to a program that has replaced `vsetfield`, as if it had set them itself.

use super::Fields;
use super::arguments::Call;
use super::convention::{Form, Origin};
use crate::Result;

impl Fields {
    /// The arguments with which to set `tag` again, if it has a value that `TIFFSetField` can take.
    ///
    /// A tag of the program's own is removed first, since the program may prefer to keep its value itself. Any other
    /// stays as it was read, and setting it does nothing.
    pub fn begin_replay(&mut self, tag: u16) -> Result<Option<Call>> {
        let convention = self.convention(tag.into()).filter(|convention| convention.form != Form::Special);
        let Some(convention) = convention else { return Ok(None) };
        let Some(value) = self.copy(&convention)? else { return Ok(None) };
        self.is_replaying = convention.origin != Origin::Program;
        if !self.is_replaying {
            self.unset(tag.into());
        }
        Ok(Some(Call::of(value, &convention)))
    }

    pub fn end_replay(&mut self) {
        (self.is_dirty, self.is_replaying) = (false, false);
    }
}
