//! Checks and translates the caller's codes, flags, indices and strings.

use super::call::{Outcome, misuse, not_found};
use crate::capi::pointer::Text;

/// Looks up what `code` stands for. `what` names the argument in the error.
pub(super) fn choose<T: Copy>(code: u32, choices: &[(u32, T)], what: &str) -> Outcome<T> {
    let chosen = choices.iter().find(|choice| choice.0 == code);
    chosen.map(|choice| choice.1).ok_or_else(|| misuse(format!("{what} is {code}, which is unknown")))
}

/// The inverse of [`choose`]. It gives 0 for no choice.
pub(super) fn code_of<T: PartialEq>(chosen: Option<T>, choices: &[(u32, T)]) -> u32 {
    choices.iter().find(|choice| Some(&choice.1) == chosen.as_ref()).map_or(0, |choice| choice.0)
}

pub(super) fn item<'a, T>(items: &'a [T], index: usize, what: &str) -> Outcome<&'a T> {
    items.get(index).ok_or_else(|| not_found(format!("there is no {what} {index}: there are {}", items.len())))
}

pub(super) fn utf8<'a>(text: Text<'a>, what: &str) -> Outcome<&'a str> {
    text.get(what)?.to_str().map_err(|_| misuse(format!("{what} is not UTF-8")))
}

pub(super) fn narrow<T: TryFrom<u32>>(number: u32, what: &str) -> Outcome<T> {
    T::try_from(number).map_err(|_| misuse(format!("{what} is {number}, which is out of range")))
}

pub(super) fn check_flags(flags: u32, known: u32) -> Outcome {
    if flags & !known == 0 { Ok(()) } else { Err(misuse(format!("the flags {:#x} are unknown", flags & !known))) }
}

/// Replaces zero, which in every struct stands for the default.
pub(super) fn or_default<T: Default + PartialEq>(given: T, default: T) -> T {
    if given == T::default() { default } else { given }
}

pub(super) fn check_reserved(reserved: u32) -> Outcome {
    if reserved == 0 { Ok(()) } else { Err(misuse("a reserved member is not 0")) }
}
