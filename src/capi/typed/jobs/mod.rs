//! The jobs on whole files: editing tags, arranging pages, comparing, and plates.

mod compare;
mod edit;
mod notes;
mod pages;
mod plates;

use std::borrow::Cow;
use std::path::Path;

use super::arguments::utf8;
use super::call::Outcome;
use crate::PageList;
use crate::capi::pointer::Text;
use crate::sys::path_of;

fn path<'a>(text: Text<'a>, what: &str) -> Outcome<Cow<'a, Path>> {
    Ok(path_of(text.get(what)?))
}

fn paths<'a>(texts: &[Text<'a>]) -> Outcome<Vec<Cow<'a, Path>>> {
    texts.iter().map(|&text| path(text, "a path")).collect()
}

/// NULL stands for no choice.
fn chosen_pages(text: Text) -> Outcome<Option<PageList>> {
    text.optional().map(|_| Ok(utf8(text, "the list of pages")?.parse()?)).transpose()
}

/// NULL stands for all pages.
fn page_list(text: Text) -> Outcome<PageList> {
    Ok(chosen_pages(text)?.unwrap_or_else(PageList::all))
}
