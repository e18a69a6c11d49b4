//! The warnings and the last error of one open file, for any number of threads.

use std::collections::VecDeque;
use std::fmt::Display;
use std::sync::Mutex;

use crate::Warning;
use crate::sync::lock;

/// A program that never asks for warnings must not pay for them with memory.
const MOST_WARNINGS: usize = 100;

#[derive(Default)]
pub(crate) struct Diagnostics {
    last_error: Mutex<String>,
    warnings: Mutex<VecDeque<(&'static str, String)>>,
}

impl Diagnostics {
    pub fn fail(&self, error: impl Display) {
        *lock(&self.last_error) = error.to_string();
    }

    /// Queues a warning, unless the same is waiting already. `name` is the repair's, or empty.
    pub fn warn(&self, name: &'static str, message: impl Display) {
        let (message, mut warnings) = (message.to_string(), lock(&self.warnings));
        if warnings.len() > MOST_WARNINGS || warnings.iter().any(|(_, waiting)| *waiting == message) {
            return;
        }
        let is_full = warnings.len() == MOST_WARNINGS;
        warnings.push_back(match is_full {
            true => ("too-many-warnings", format!("warnings beyond {MOST_WARNINGS} were dropped")),
            false => (name, message),
        });
    }

    pub fn note(&self, warnings: &[Warning]) {
        warnings.iter().for_each(|warning| self.warn(warning.name(), warning));
    }

    pub fn last_error(&self) -> String {
        lock(&self.last_error).clone()
    }

    /// Takes the oldest warning, as its name and its message.
    pub fn next_warning(&self) -> Option<(&'static str, String)> {
        lock(&self.warnings).pop_front()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeats_are_kept_once_and_an_overflow_is_announced() {
        let diagnostics = Diagnostics::default();
        (0..500).for_each(|number| diagnostics.warn("odd", number / 2));
        let kept: Vec<_> = std::iter::from_fn(|| diagnostics.next_warning()).collect();
        assert_eq!((kept.len(), &kept[1].1[..], kept[100].0), (101, "1", "too-many-warnings"));
    }
}
