//! An open file's diagnostics, as the objects that came from it reach them.

use std::ops::Deref;
use std::sync::Arc;

use crate::diagnostics::Diagnostics;
pub(super) use crate::sync::lock;

/// Only the handle owns it, so a `Weak` to it also tells whether the file is still open.
#[derive(Default)]
pub(crate) struct Journal(pub Arc<Diagnostics>);

impl Deref for Journal {
    type Target = Diagnostics;

    fn deref(&self) -> &Diagnostics {
        &self.0
    }
}
