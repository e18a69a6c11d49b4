//! The errors and warnings of a call, which wait until it is over.

use std::borrow::Borrow;
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::ffi::CStr;
use std::fmt::Display;
use std::sync::Arc;

use super::wording::{Event, Wording};
use crate::diagnostics::Diagnostics;
use crate::{Error, Warning, Warnings};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    Warning = 0,
    Error = 1,
}

/// What a handler is given.
pub(crate) enum Text {
    Own(String),
    /// A message that programs recognise. Its format has at most two conversions, both of `tag` as an `unsigned`.
    Libtiff {
        module: &'static CStr,
        format: &'static CStr,
        tag: u16,
    },
}

/// The queue for libtiff's handlers. The file's diagnostics get every message, also those that the handlers do not.
pub(crate) struct Messages {
    queue: RefCell<VecDeque<(Level, Text)>>,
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
        self.push(Level::Warning, Event::Other, 0, text);
    }

    #[cold]
    pub fn warn_of_unknown_tag(&self, tag: u16) {
        let text = format!("Unknown field with tag {tag} ({tag:#x}) encountered");
        self.diagnostics.warn("", &text);
        self.push(Level::Warning, Event::UnknownTag, tag, text);
    }

    #[cold]
    pub fn fail(&self, error: impl Borrow<Error>) {
        let error = error.borrow();
        self.diagnostics.fail(error);
        self.push(Level::Error, Event::of_error(error), 0, error);
    }

    /// Takes the new warnings out of `warnings`.
    #[inline]
    pub fn forward(&self, warnings: &mut Warnings) {
        if !warnings.as_slice().is_empty() {
            warnings.take().into_iter().for_each(|warning| self.repaired(warning));
        }
    }

    #[cold]
    pub fn repaired(&self, warning: Warning) {
        self.diagnostics.note(std::slice::from_ref(&warning));
        self.push(Level::Warning, Event::of_warning(&warning), 0, warning);
    }

    fn push(&self, level: Level, event: Event, tag: u16, own: impl Display) {
        let text = match event.wording() {
            Wording::Silent => return,
            Wording::Own => Text::Own(own.to_string()),
            Wording::Behind(words) => Text::Own(format!("{words}: {own}")),
            Wording::Exactly { module, format } => Text::Libtiff { module, format, tag },
        };
        self.queue.borrow_mut().push_back((level, text));
        self.len.set(self.len() + 1);
    }

    /// Removes the message at `index`.
    pub fn take(&self, index: usize) -> Option<(Level, Text)> {
        let mut queue = self.queue.borrow_mut();
        let message = queue.remove(index);
        self.len.set(queue.len());
        message
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_diagnostics_get_a_repair_that_the_handlers_do_not() {
        let (messages, mut warnings) = (Messages::new(Arc::default()), Warnings::default());
        warnings.warn("lzw-no-end-code", "harmless");
        warnings.warn("jpeg-short-data", "damage");
        messages.forward(&mut warnings);
        assert!(matches!(messages.take(0), Some((Level::Warning, Text::Own(text))) if text == "damage"));
        assert_eq!((messages.len(), messages.diagnostics.take_all().len()), (0, 2));
    }
}
