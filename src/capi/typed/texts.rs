//! Rust's strings as C's.

use std::collections::BTreeSet;
use std::ffi::{CString, c_char};
use std::sync::Mutex;

use crate::sync::lock;

/// A NUL within would cut the text short, so it becomes a space.
pub(super) fn c_string(text: impl Into<Vec<u8>>) -> CString {
    let mut bytes = text.into();
    bytes.iter_mut().filter(|byte| **byte == 0).for_each(|byte| *byte = b' ');
    CString::new(bytes).unwrap_or_default()
}

/// The strings that an object has handed out. Each stays where it is as long as the object lives.
#[derive(Default)]
pub(super) struct Texts(Mutex<BTreeSet<CString>>);

impl Texts {
    pub fn keep(&self, text: &str) -> *const c_char {
        let (text, mut kept) = (c_string(text), lock(&self.0));
        if !kept.contains(&text) {
            kept.insert(text.clone());
        }
        kept.get(&text).map_or(c"", CString::as_c_str).as_ptr()
    }
}

pub(super) fn static_text(text: &'static str) -> *const c_char {
    static TEXTS: Texts = Texts(Mutex::new(BTreeSet::new()));
    TEXTS.keep(text)
}
