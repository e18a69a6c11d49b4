//! The warnings of one conversion.

use std::fmt::Display;

use crate::{Warning, Warnings};

/// Beyond this many, only a warning of a new name is kept, so that a hostile file cannot fill the memory.
const MOST: usize = 1000;

/// Keeps each distinct message once. [`Warnings`] keeps one for each name, which would hide that pages differ.
#[derive(Debug, Default)]
pub(super) struct WarningList(Vec<Warning>);

impl WarningList {
    /// Adds the warning `name`. `tag` is the tag that it is about, or 0.
    pub fn add(&mut self, name: &'static str, tag: u16, message: impl Display) {
        let mut single = Warnings::default();
        single.warn_about(name, tag, message);
        self.extend(single.as_slice());
    }

    pub fn extend(&mut self, warnings: &[Warning]) {
        for warning in warnings {
            let is_full = self.0.len() >= MOST;
            if !self.0.iter().any(|known| known == warning || is_full && known.name() == warning.name()) {
                self.0.push(warning.clone());
            }
        }
    }

    pub fn take(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.0)
    }
}
