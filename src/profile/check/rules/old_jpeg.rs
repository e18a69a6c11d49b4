//! The JPEG of TIFF 6.0 section 22, which Technical Note 2 has withdrawn.

use super::always;
use crate::profile::check::rule::{Test::*, *};
use crate::profile::check::subject::Subject;
use crate::tags::*;

const OLD_JPEG: &str = "TIFF 6.0 section 22";

rules! {
    Error "old-jpeg-process", TIFF6, OLD_JPEG, "Old-style JPEG has a JPEGProc, which is 1 or 14",
        old_jpeg => Custom(|s| missing(s, &[JPEG_PROC]).or_else(|| among(s, &[(JPEG_PROC, &[1, 14])], false)));
    Error "old-jpeg-tables", TIFF6, OLD_JPEG, "Old-style JPEG has the tables of its process, inside the file",
        old_jpeg => Custom(tables);
    Error "old-jpeg-predictors", TIFF6, OLD_JPEG, "The predictors of lossless old-style JPEG are 1 to 7",
        old_jpeg => Among(&[(JPEG_LOSSLESS_PREDICTORS, &[1, 2, 3, 4, 5, 6, 7])]);
    Error "old-jpeg-stream", TIFF6, OLD_JPEG, "JPEGInterchangeFormat is 0, or points to an SOI marker",
        always => Noticed(Fault::OldJpegStart);
}

fn old_jpeg(subject: &Subject) -> bool {
    subject.uses(Compression::OLD_JPEG)
}

fn tables(subject: &Subject) -> Complaint {
    let needed: &[u16] = match subject.number(JPEG_PROC)? {
        1 => &[JPEG_Q_TABLES, JPEG_DC_TABLES, JPEG_AC_TABLES],
        14 => &[JPEG_LOSSLESS_PREDICTORS, JPEG_DC_TABLES],
        _ => return None,
    };
    let outside = |&tag: &u16| {
        let offset = subject.numbers(tag).find(|offset| !(8..subject.file_size).contains(offset))?;
        Some(format!("{} points to offset {offset}, which is in the header or past the end", subject.label(tag)))
    };
    let pointers = needed.iter().filter(|&&tag| tag != JPEG_LOSSLESS_PREDICTORS);
    missing(subject, needed).or_else(|| gather(pointers.filter_map(outside)))
}
