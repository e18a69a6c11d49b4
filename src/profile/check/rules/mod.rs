//! The rules, one table for each standard or part of one.

mod baseline;
mod ep;
mod image;
mod it;
mod it_levels;
mod jpeg;
mod segments;
mod structure;

use super::Rule;
use super::subject::Subject;

pub(super) const TABLES: &[&[Rule]] = &[
    structure::RULES,
    segments::RULES,
    image::RULES,
    baseline::RULES,
    jpeg::RULES,
    ep::RULES,
    it::RULES,
    it_levels::RULES,
];

/// The one rule that `auto` waives for BigTIFF.
pub(super) const CLASSIC_HEADER: &str = "header-version";

fn always(_: &Subject) -> bool {
    true
}

fn images(subject: &Subject) -> bool {
    subject.is_image
}

fn pages(subject: &Subject) -> bool {
    subject.index.is_some()
}
