//! What TIFF/IT's profiles P1 and P2 take away from the full level.
//!
//! The directories of a final page's components are held to the same rules as their files.

use super::it::{CT, FIELDS, FP, HC, LW, MONOCHROME, is, is_in_page};
use super::pages;
use crate::profile::check::rule::{Test::*, *};
use crate::profile::check::subject::ItType::*;
use crate::profile::check::subject::Subject;
use crate::tags::*;

const PROCESS_INKS: &[(u16, &[u32])] = &[(INK_SET, &[1]), (NUMBER_OF_INKS, &[4])];
const P2_COLOR_TAGS: &[u16] = &[COLOR_SEQUENCE, INK_NAMES, TRAP_INDICATOR, CMYK_EQUIVALENT, ICC_PROFILE];

rules! {
    Error "p1-type", P1, "ISO 12639 clause 2.4", "SD has no P1",
        |s| is(s, &[Sd]) => Custom(|_| Some("screened data is not part of P1".into()));
    Warning "p2-type", P2, "ISO 12639 clause 2.1", "BL goes no further in P2 than in P1: so say the sources, though not the standard",
        |s| is(s, &[Bl]) => Absent(P2_COLOR_TAGS);
    Error "p-job-tags", P1 | P2, FIELDS, "There are no tags that describe the job or the site",
        pages => Absent(&[DOCUMENT_NAME, MODEL, PAGE_NAME, HOST_COMPUTER, SITE, IT8_HEADER]);
    Error "p-orientation", P1 | P2, FIELDS, "The first row is the top, the first column the left",
        pages => Among(&[(ORIENTATION, &[1])]);
    Error "p1-subfile-type", P1, FIELDS, "NewSubfileType is 0, except in a final page's first directory",
        |s| pages(s) && !is(s, &[Fp]) => Among(&[(NEW_SUBFILE_TYPE, &[0])]);
    Error "p2-subfile-type", P2, FIELDS, "NewSubfileType is 0 in CT, MP and BP",
        |s| is(s, &[Ct, Mp, Bp]) => Among(&[(NEW_SUBFILE_TYPE, &[0])]);
    Error "p1-color-tags", P1, FIELDS, "There is no sequence, ink name, equivalent, trap indicator or ICC profile",
        |s| pages(s) && !is(s, &[Fp]) => Absent(P2_COLOR_TAGS);
    Error "p-dot-range", P1 | P2, FIELDS, "Dots and intensities run from 0 to 255, or to 1 in a bitmap", pages => Custom(full_range);
    Error "p1-inks", P1, FIELDS, "The inks are cyan, magenta, yellow and black",
        |s| is(s, &[Ct, Lw, Hc]) || has_spot_inks(s) => Among(PROCESS_INKS);
    Warning "p2-inks", P2, FIELDS, "The inks are CMYK: so say the sources, though the standard gives P2 spot colours",
        |s| is(s, &[Ct, Lw, Hc, Sd]) => Among(PROCESS_INKS);
    Warning "p2-ct-sequence", P2, CT, "CT has no ColorSequence; the sources disagree",
        |s| is(s, &[Ct]) => Absent(&[COLOR_SEQUENCE]);

    Error "p1-compression", P1, CT, "CT, MP and BP are uncompressed and unpadded",
        |s| is(s, &[Ct, Mp, Bp]) => Among(&[(COMPRESSION, &[1])]);
    Error "p2-compression", P2, CT, "CT and MP are not padded", |s| is(s, &[Ct, Mp]) => Among(&[(COMPRESSION, &[1, 7, 8])]);
    Error "p-ct", P1 | P2, CT, "CT is separated, 8-bit and interleaved by pixel", |s| is(s, &[Ct])
        => Among(&[(PHOTOMETRIC_INTERPRETATION, &[5]), (BITS_PER_SAMPLE, &[8]), (PLANAR_CONFIGURATION, &[1])]);
    Error "p1-lw", P1, LW, "Colour numbers and short runs have 8 bits, long runs 16", |s| is(s, &[Lw])
        => Among(&[(BITS_PER_SAMPLE, &[8]), (BITS_PER_RUN_LENGTH, &[8]), (BITS_PER_EXTENDED_RUN_LENGTH, &[16])]);
    Error "p2-lw", P2, LW, "Long runs have 16 bits", |s| is(s, &[Lw]) => Among(&[(BITS_PER_EXTENDED_RUN_LENGTH, &[16])]);
    Error "p-hc", P1 | P2, HC, "HC has 8 bits", |s| is(s, &[Hc]) => Among(&[(BITS_PER_SAMPLE, &[8])]);
    Error "p-mp", P1 | P2, MONOCHROME, "MP has 8 bits", |s| is(s, &[Mp]) => Among(&[(BITS_PER_SAMPLE, &[8])]);
    Error "p-monochrome", P1 | P2, MONOCHROME, "In MP and BP, 0 is the background",
        |s| is(s, &[Mp, Bp]) => Among(&[(PHOTOMETRIC_INTERPRETATION, &[0])]);
    Warning "p1-bl", P1, MONOCHROME, "In BL, 0 is the background; the sources disagree",
        |s| is(s, &[Bl]) => Among(&[(PHOTOMETRIC_INTERPRETATION, &[0])]);
    Error "p-monochrome-inks", P1 | P2, MONOCHROME, "MP, BP and BL state a set or number of inks only for spot inks",
        |s| is(s, &[Mp, Bp, Bl]) && !has_spot_inks(s) => Absent(&[INK_SET, NUMBER_OF_INKS]);
    Warning "p2-mp-profile", P2, MONOCHROME, "MP has no ICC profile; the one source contradicts itself",
        |s| is(s, &[Mp]) => Absent(&[ICC_PROFILE]);
    Error "p2-sd", P2, MONOCHROME, "SD in process inks has no ColorSequence",
        |s| is(s, &[Sd]) && !has_spot_inks(s) => Absent(&[COLOR_SEQUENCE]);
    Error "p-fp-components", P1 | P2, FP, "A final page has at most one component of each type", is_in_page => Custom(|s| {
        s.it_type.filter(|kind| s.earlier_types.contains(kind)).map(|kind| format!("it is not the page's first {kind}"))
    });
}

fn has_spot_inks(subject: &Subject) -> bool {
    pages(subject) && subject.is(INK_SET, &[2])
}

fn full_range(subject: &Subject) -> Complaint {
    gather([DOT_RANGE, PIXEL_INTENSITY_RANGE].into_iter().filter_map(|tag| {
        let runs_to = |top| subject.numbers(tag).zip([0, top].into_iter().cycle()).all(|(found, due)| found == due);
        // BP of P1 is TIFF 6.0 too, where a level cannot exceed the largest sample.
        (!(runs_to(255) || subject.bits() == 1 && runs_to(1)))
            .then(|| format!("{} is {}, not 0 and 255", subject.label(tag), list(subject.numbers(tag).take(2), "and")))
    }))
}
