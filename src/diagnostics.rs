//! Warnings, and the log in which an open file keeps them for its caller.

use std::collections::{BTreeSet, VecDeque};
use std::fmt::{self, Display};
use std::sync::Mutex;

use crate::sync::lock;

/// A fault in a file that was repaired or skipped, or something that a copy could not carry over.
///
/// Each open file logs its warnings. [`Reader::take_warnings`](crate::Reader::take_warnings) hands them over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    name: &'static str,
    /// The tag that the warning is about, or 0.
    tag: u16,
    message: String,
    directory_offset: Option<u64>,
}

impl Warning {
    /// `tag` is the tag that the warning is about, or 0.
    pub(crate) fn new(name: &'static str, tag: u16, message: impl Display) -> Self {
        Self { name, tag, message: message.to_string(), directory_offset: None }
    }

    /// Puts the file or page that the warning is about in front of its message.
    pub(crate) fn at(self, place: impl Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }

    /// The name of the repair, such as `lzw-no-end-code`. `docs/repairs.md` lists the names.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The offset of the page's directory, if a file's log gave this warning and it is about one page.
    ///
    /// Compare it with the `offset` of [`Page::stored`](crate::Page::stored) to tell which page is meant.
    pub fn directory_offset(&self) -> Option<u64> {
        self.directory_offset
    }
}

impl Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// Collects the warnings of one operation. A repair that is made on every row is still reported once.
#[derive(Clone, Debug, Default)]
pub struct Warnings {
    pending: Vec<Warning>,
    /// How many of the pending warnings are in the file's log already.
    logged: usize,
    reported: Vec<(&'static str, u16)>,
}

impl Warnings {
    /// Beyond this many warnings only a new name is recorded, since a hostile file could make the search slow.
    const MOST: usize = 256;

    /// Records the repair `name`, unless it is recorded already.
    #[cold]
    pub(crate) fn warn(&mut self, name: &'static str, message: impl Display) {
        self.warn_about(name, 0, message);
    }

    /// Records the repair `name` once for each tag that it touches.
    #[cold]
    pub(crate) fn warn_about(&mut self, name: &'static str, tag: u16, message: impl Display) {
        let is_known =
            if self.reported.len() < Self::MOST { self.reported.contains(&(name, tag)) } else { self.contains(name) };
        if !is_known {
            self.reported.push((name, tag));
            self.pending.push(Warning::new(name, tag, message));
        }
    }

    /// Adds warnings that were collected elsewhere, and leaves out repairs that are recorded already.
    pub(crate) fn absorb(&mut self, others: impl IntoIterator<Item = Warning>) {
        for warning in others {
            self.warn_about(warning.name, warning.tag, warning.message);
        }
    }

    /// The warnings that have not been taken yet.
    pub fn as_slice(&self) -> &[Warning] {
        &self.pending
    }

    /// Hands over the new warnings. Their repairs stay recorded, so they are not reported again.
    pub fn take(&mut self) -> Vec<Warning> {
        self.logged = 0;
        std::mem::take(&mut self.pending)
    }

    /// Whether the repair `name` was ever recorded.
    pub fn contains(&self, name: &str) -> bool {
        self.reported.iter().any(|(reported, _)| *reported == name)
    }
}

/// These limits keep the log small in a program that never asks for its warnings.
const MOST_MESSAGES: usize = 512;
const MOST_DIRECTORIES_OF_A_MESSAGE: usize = 1024;
/// `ferrotiff.h` promises that no more than this many warnings wait.
const MOST_MESSAGES_FOR_C: usize = 100;

const OVERFLOW: &str = "too-many-warnings";

/// The warnings and the last error of one open file, for any number of threads.
#[derive(Default)]
pub(crate) struct Diagnostics {
    last_error: Mutex<String>,
    log: Mutex<WarningLog>,
}

#[derive(Default)]
struct WarningLog {
    /// Each message is here once, with the directories that it was given for.
    waiting: VecDeque<(Warning, BTreeSet<Option<u64>>)>,
    has_overflowed: bool,
}

impl WarningLog {
    fn add(&mut self, directory: Option<u64>, warning: &Warning) {
        // A full log still takes a new name, so that many small repairs cannot hide a loss.
        let has_room =
            self.waiting.len() < MOST_MESSAGES || self.waiting.iter().all(|(known, _)| known.name != warning.name);
        match self.waiting.iter_mut().find(|(known, _)| known.message == warning.message) {
            Some((_, places)) if places.len() < MOST_DIRECTORIES_OF_A_MESSAGE => _ = places.insert(directory),
            Some((_, places)) => self.has_overflowed |= !places.contains(&directory),
            None if has_room => self.waiting.push_back((warning.clone(), [directory].into())),
            None => self.has_overflowed = true,
        }
    }
}

impl Diagnostics {
    pub fn fail(&self, error: impl Display) {
        *lock(&self.last_error) = error.to_string();
    }

    pub fn last_error(&self) -> String {
        lock(&self.last_error).clone()
    }

    /// Logs a warning about the file as a whole. `name` is the repair's, or empty.
    pub fn warn(&self, name: &'static str, message: impl Display) {
        self.note(&[Warning::new(name, 0, message)]);
    }

    /// Logs warnings about the file as a whole.
    pub fn note(&self, warnings: &[Warning]) {
        self.note_about(None, warnings);
    }

    /// Logs warnings about the directory at an offset. One that is waiting already is not logged again.
    pub fn note_about(&self, directory: Option<u64>, warnings: &[Warning]) {
        warnings.iter().for_each(|warning| lock(&self.log).add(directory, warning));
    }

    /// Logs what `warnings` has collected since it was last given here. It takes no lock if nothing is new.
    pub fn report(&self, directory: Option<u64>, warnings: &mut Warnings) {
        self.note_about(directory, &warnings.pending[warnings.logged..]);
        warnings.logged = warnings.pending.len();
    }

    /// Runs `work` and logs its warnings, whether or not it fails.
    pub fn collect<T>(&self, directory: Option<u64>, work: impl FnOnce(&mut Warnings) -> T) -> T {
        let mut warnings = Warnings::default();
        let outcome = work(&mut warnings);
        self.report(directory, &mut warnings);
        outcome
    }

    /// Empties the log. A message is given once for each directory that it is about.
    pub fn take_all(&self) -> Vec<Warning> {
        let WarningLog { waiting, has_overflowed } = std::mem::take(&mut *lock(&self.log));
        let mut warnings = Vec::new();
        for (warning, places) in waiting {
            warnings.extend(places.into_iter().map(|directory_offset| Warning { directory_offset, ..warning.clone() }));
        }
        warnings.extend(has_overflowed.then(|| Warning::new(OVERFLOW, 0, "further warnings were dropped")));
        warnings
    }

    /// Takes the oldest warning for the C interface, as its name and its message.
    pub fn next_warning(&self) -> Option<(&'static str, String)> {
        let waiting = &mut lock(&self.log).waiting;
        if waiting.len() > MOST_MESSAGES_FOR_C {
            waiting.truncate(MOST_MESSAGES_FOR_C);
            let message = format!("warnings beyond {MOST_MESSAGES_FOR_C} were dropped");
            waiting.push_back((Warning::new(OVERFLOW, 0, message), [None].into()));
        }
        waiting.pop_front().map(|(warning, _)| (warning.name, warning.message))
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
        assert_eq!((kept.len(), &kept[1].1[..], kept[100].0), (101, "1", OVERFLOW));

        (0..5000).for_each(|number| diagnostics.warn("odd", number));
        let kept = diagnostics.take_all();
        assert_eq!((kept.len(), kept[MOST_MESSAGES].name()), (MOST_MESSAGES + 1, OVERFLOW));
    }

    #[test]
    fn a_message_of_many_pages_is_one_warning_in_c_and_many_in_rust() {
        let diagnostics = Diagnostics::default();
        let log =
            || (0..2000).for_each(|offset| diagnostics.note_about(Some(offset), &[Warning::new("odd", 0, "odd")]));
        log();
        let kept = diagnostics.take_all();
        assert_eq!((kept[7].directory_offset(), kept[MOST_DIRECTORIES_OF_A_MESSAGE].name()), (Some(7), OVERFLOW));
        log();
        assert_eq!(std::iter::from_fn(|| diagnostics.next_warning()).count(), 1);
    }
}
