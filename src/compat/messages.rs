//! The errors and warnings of a call, which wait until it is over.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::fmt::Display;
use std::sync::Arc;

use crate::Warnings;
use crate::diagnostics::Diagnostics;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    Warning = 0,
    Error = 1,
}

/// The queue for libtiff's handlers. The file's diagnostics get a copy of each message.
pub(crate) struct Messages {
    queue: RefCell<VecDeque<(Level, String)>>,
    /// The queue's length, which every call asks for twice.
    len: Cell<usize>,
    diagnostics: Arc<Diagnostics>,
}

impl Messages {
    pub fn new(diagnostics: Arc<Diagnostics>) -> Self {
        Self { queue: RefCell::default(), len: Cell::new(0), diagnostics }
    }

    pub fn len(&self) -> usize {
        self.len.get()
    }

    #[cold]
    pub fn warn(&self, text: impl Display) {
        self.diagnostics.warn("", &text);
        self.push(Level::Warning, text);
    }

    #[cold]
    pub fn fail(&self, text: impl Display) {
        self.diagnostics.fail(&text);
        self.push(Level::Error, text);
    }

    /// Takes the new warnings out of `warnings`.
    #[inline]
    pub fn forward(&self, warnings: &mut Warnings) {
        if !warnings.as_slice().is_empty() {
            self.diagnostics.note(warnings.as_slice());
            warnings.take().into_iter().for_each(|warning| self.push(Level::Warning, warning));
        }
    }

    fn push(&self, level: Level, text: impl Display) {
        self.queue.borrow_mut().push_back((level, text.to_string()));
        self.len.set(self.len() + 1);
    }

    /// Removes the message at `index`.
    pub fn take(&self, index: usize) -> Option<(Level, String)> {
        let mut queue = self.queue.borrow_mut();
        let message = queue.remove(index);
        self.len.set(queue.len());
        message
    }
}
