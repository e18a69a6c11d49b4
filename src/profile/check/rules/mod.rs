//! The rules, one table for each standard or part of one.

mod baseline;
mod color;
mod ep;
mod image;
mod it;
mod it_levels;
mod jpeg;
mod old_jpeg;
mod segments;
mod structure;
mod subfiles;

pub(crate) use structure::has_empty_string;

use super::Rule;
use super::subject::Subject;

pub(super) const TABLES: &[&[Rule]] = &[
    structure::RULES,
    segments::RULES,
    image::RULES,
    color::RULES,
    subfiles::RULES,
    old_jpeg::RULES,
    baseline::RULES,
    jpeg::RULES,
    ep::RULES,
    it::RULES,
    it_levels::RULES,
];

/// The one rule that `auto` waives for BigTIFF.
pub(super) const CLASSIC_HEADER: &str = "header-version";

/// The rules that a file may break only because the checker ran out of memory.
pub(super) const NEED_MEMORY: [&str; 2] = ["data-checked", "it-fp-files"];

fn always(_: &Subject) -> bool {
    true
}

fn images(subject: &Subject) -> bool {
    subject.is_image
}

fn pages(subject: &Subject) -> bool {
    subject.index.is_some()
}
