//! Refuses a call that walks a file from inside one of that file's own I/O callbacks, which could recurse for ever.

use std::cell::RefCell;

use crate::capi::handle::SharedFile;
use crate::{Error, Result};

thread_local! {
    /// The addresses of the files that this thread is reading, with the innermost call last.
    static ENTERED: RefCell<Vec<usize>> = const { RefCell::new(Vec::new()) };
}

/// Marks a file as being read by this thread until it is dropped.
pub(super) struct ReentryGuard;

impl ReentryGuard {
    pub fn enter(file: &SharedFile) -> Result<Self> {
        let address = std::ptr::from_ref(file).addr();
        let enter = |entered: &RefCell<Vec<usize>>| {
            if entered.borrow().contains(&address) {
                return Err(Error::usage("this call cannot be made from inside a callback of the same file"));
            }
            entered.borrow_mut().push(address);
            Ok(Self)
        };
        // The list is gone by the time exit handlers and static destructors run.
        ENTERED.try_with(enter).unwrap_or_else(|_| Ok(Self))
    }
}

impl Drop for ReentryGuard {
    fn drop(&mut self) {
        _ = ENTERED.try_with(|entered| entered.borrow_mut().pop());
    }
}
