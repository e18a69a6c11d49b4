//! How the images of a file relate to each other (TIFF 6.0 sections 7, 8 and 12).

use super::{images, pages};
use crate::profile::check::rule::{Test::*, *};
use crate::profile::check::subject::{Subject, is_companion};
use crate::tags::*;

const FIELDS: &str = "TIFF 6.0 section 8";

rules! {
    Error "baseline-first-image", PLAIN, "TIFF 6.0 section 7", "The first of several images has full resolution",
        |s| leads_as_companion(s) && s.stored.next != 0
        => Custom(|_| Some("the first image is a reduced one or a mask".into()));
    Warning "subfile-alone", PLAIN, FIELDS, "A reduced image or a mask belongs to another image of the file",
        |s| leads_as_companion(s) && s.stored.next == 0
        => Custom(|_| Some("the only image is a reduced one or a mask".into()));
    Error "mask-color", PLAIN | ANY_IT, FIELDS, "An image that NewSubfileType calls a mask has PhotometricInterpretation 4",
        |s| s.is_image && s.is_flagged_as_mask() => Among(&[(PHOTOMETRIC_INTERPRETATION, &[4])]);
    Warning "subfile-flags", PLAIN, FIELDS, "NewSubfileType marks a mask, and its unused bits are 0", images => Custom(flags);
    Warning "page-number", PLAIN, "TIFF 6.0 section 12", "Pages are numbered from 0", pages => Custom(page_number);
}

fn leads_as_companion(subject: &Subject) -> bool {
    subject.index == Some(0) && is_companion(subject.fields)
}

fn flags(subject: &Subject) -> Complaint {
    let (flags, label) = (subject.number(NEW_SUBFILE_TYPE)?, subject.label(NEW_SUBFILE_TYPE));
    if subject.has_photometric(Photometric::MASK) && !subject.is_flagged_as_mask() {
        return Some(format!("{label} is {flags}, which does not mark the mask"));
    }
    (flags > 7).then(|| format!("{label} is {flags}, but only bits 0 to 2 have a meaning"))
}

fn page_number(subject: &Subject) -> Complaint {
    let mut numbers = subject.numbers(PAGE_NUMBER);
    let (page, total) = (numbers.next()?, numbers.next()?);
    (total != 0 && page >= total).then(|| format!("{} says page {page} of {total}", subject.label(PAGE_NUMBER)))
}
