//! A handle's file, which may turn into BigTIFF while the handle is shared.

use std::ops::Deref;
use std::sync::OnceLock;

use crate::container::Container;

pub(crate) struct Growing {
    first: Container,
    grown: OnceLock<Container>,
}

impl Growing {
    pub fn new(first: Container) -> Self {
        Self { first, grown: OnceLock::new() }
    }

    pub fn grow(&self, big: Container) {
        self.grown.get_or_init(|| big);
    }
}

impl Deref for Growing {
    type Target = Container;

    #[inline]
    fn deref(&self) -> &Container {
        self.grown.get().unwrap_or(&self.first)
    }
}
