//! An open file's diagnostics, as the objects that came from it reach them.

use std::ops::Deref;

pub(super) use crate::capi::handle::SharedFile as Journal;
use crate::diagnostics::Diagnostics;
pub(super) use crate::sync::lock;

impl Deref for Journal {
    type Target = Diagnostics;

    fn deref(&self) -> &Diagnostics {
        self.file.diagnostics()
    }
}
