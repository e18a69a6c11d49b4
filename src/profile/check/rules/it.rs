//! TIFF/IT (ISO 12639:2004) at its full level.
//!
//! The rules past clause 7.1.6 rest on public descriptions of the standard. Where those disagree, or only one states a
//! rule, it is a warning.

use super::image::BILEVEL;
use super::segments::{segments, with_data};
use super::structure::{entries, odd_values};
use super::{always, pages};
use crate::profile::check::rule::{Test::*, *};
use crate::profile::check::subject::ItType::{self, *};
use crate::profile::check::subject::Subject;
use crate::tags::*;

pub(super) const FIELDS: &str = "ISO 12639 clause 7.2";
pub(super) const CT: &str = "ISO 12639 clause 7.3";
pub(super) const LW: &str = "ISO 12639 clause 7.4";
pub(super) const HC: &str = "ISO 12639 clause 7.5";
pub(super) const MONOCHROME: &str = "ISO 12639 clauses 6.4 and 7";
pub(super) const FP: &str = "ISO 12639 clause 7.10";
const COLORS: &str = "ISO 12639 clause 7.2.8";
const COLOR_TABLE_ENTRY: usize = crate::codec::it::COLOR_ENTRY_BYTES;

rules! {
    Error "it-type", ANY_IT, "ISO 12639 clause 6", "An image is CT, LW, HC, MP, BP, BL, SD or FP", pages
        => Custom(|s| s.it_type.is_none().then(|| "its colour and depth are those of no TIFF/IT type".into()));
    Error "it-field-types", ANY_IT, "ISO 12639 clause 7.1.5", "Fields are BYTE, ASCII, SHORT, LONG, RATIONAL or UNDEFINED",
        pages => Custom(|s| entries(s, |entry| {
            (![1, 2, 3, 4, 5, 7].contains(&entry.type_code)).then(|| format!("has the type {}", entry.type_code))
        }));
    Error "it-value-aligned", ANY_IT, "ISO 12639 clause 7.1.5", "Values start at even offsets", always => Custom(odd_values);
    Error "it-strips", ANY_IT, "ISO 12639 clause 7.1.6", "The data is in strips", pages => Absent(&[TILE_WIDTH, TILE_LENGTH]);
    Error "it-strip-aligned", ANY_IT, "ISO 12639 clause 7.1.6", "Strips start at even offsets", with_data
        => Custom(|s| segments(s, |_, at| (at.offset % 2 == 1).then(|| format!("is at the odd offset {}", at.offset))));
    Error "it-resolution", ANY_IT, FIELDS, "An image has a resolution in inches or centimetres", pages => Custom(|s| {
        missing(s, &[X_RESOLUTION, Y_RESOLUTION]).or_else(|| among(s, &[(RESOLUTION_UNIT, &[2, 3])], false))
    });
    Error "it-tag-form", ANY_IT, FIELDS, "TIFF/IT's tags have their types and counts",
        pages => Form(|tag| (SITE..=CMYK_EQUIVALENT).contains(&tag) || tag == ICC_PROFILE);
    Error "it-coded-values", ANY_IT, FIELDS, "TIFF/IT's coded tags hold defined codes", pages => Among(&[
        (PLANAR_CONFIGURATION, &[1, 2, 32768]), (RASTER_PADDING, &[0, 1, 2, 9, 10]), (IMAGE_COLOR_INDICATOR, &[0, 1, 2]),
        (BACKGROUND_COLOR_INDICATOR, &[0, 1, 2]), (TRANSPARENCY_INDICATOR, &[0, 1]), (TRAP_INDICATOR, &[0, 1]),
    ]);
    Error "it-raster-padding", ANY_IT, FIELDS, "RasterPadding goes with Compression 32895",
        |s| pages(s) && !s.uses(Compression::IT_PADDED) => Among(&[(RASTER_PADDING, &[0])]);
    Warning "it-position", ANY_IT, FIELDS, "Only a final page gives positions",
        |s| pages(s) && !is_in_page(s) => Absent(&[X_POSITION, Y_POSITION]);

    Error "it-ink-set", ANY_IT, COLORS, "InkSet is 1 for the sequence CMYK, and otherwise 2",
        |s| is(s, &[Ct, Lw, Hc]) && s.has_photometric(Photometric::SEPARATED) => Custom(ink_set);
    Warning "it-ink-names", ANY_IT, COLORS, "Inks other than CMYK are named",
        |s| pages(s) && s.is(INK_SET, &[2]) => Present(&[INK_NAMES]);
    Error "it-number-of-inks", ANY_IT, COLORS, "CT and HC have one sample for each ink",
        |s| is(s, &[Ct, Hc]) && s.has_photometric(Photometric::SEPARATED) => Custom(number_of_inks);
    Warning "it-separations", ANY_IT, COLORS, "There are at most 16 separations; the standard's foreword says 32",
        pages => Custom(|s| s.number(NUMBER_OF_INKS).filter(|&inks| inks > 16).map(|inks| format!("there are {inks} inks")));
    Error "it-most-separations", ANY_IT, "ISO 12639 foreword", "There are at most 32 separations",
        pages => Custom(|s| s.number(NUMBER_OF_INKS).filter(|&inks| inks > 32).map(|inks| format!("there are {inks} inks")));
    Warning "it-cmyk-equivalent", ANY_IT, COLORS, "CMYKEquivalent has four values for each ink", pages => Custom(equivalents);
    Error "it-color-value", ANY_IT, COLORS, "BP and BL give a colour's value if its indicator is 1, and none if it is 0",
        |s| is(s, &[Bp, Bl]) => Custom(color_values);
    Warning "it-mp-color-value", ANY_IT, COLORS, "So does MP; the sources disagree", |s| is(s, &[Mp]) => Custom(color_values);

    Error "it-contone", ANY_IT, CT, "CT and MP have 8 or 16 bits, and are plain, padded, JPEG or Flate",
        |s| is(s, &[Ct, Mp]) => Among(&[(BITS_PER_SAMPLE, &[8, 16]), (COMPRESSION, &[1, 7, 8, 32895])]);
    Error "it-ct-samples", ANY_IT, CT, "RGB, YCbCr and Lab have three samples",
        without_inks => Among(&[(SAMPLES_PER_PIXEL, &[3])]);
    Warning "it-ct-without-inks", ANY_IT, CT, "RGB and Lab have no tags of inks, and no padding",
        without_inks => Absent(&[INK_SET, NUMBER_OF_INKS, DOT_RANGE, COLOR_SEQUENCE, IT8_HEADER, RASTER_PADDING]);
    Warning "it-ct-ycbcr", ANY_IT, CT, "YCbCr is JPEG",
        |s| is(s, &[Ct]) && s.has_photometric(Photometric::YCBCR) => Among(&[(COMPRESSION, &[7])]);
    Warning "it-ct-jpeg", ANY_IT, CT, "JPEG is interleaved by pixel",
        |s| is(s, &[Ct]) && s.uses(Compression::JPEG) => Among(&[(PLANAR_CONFIGURATION, &[1])]);

    Error "it-lw", ANY_IT, LW, "LW is separated, with one colour number for each pixel",
        |s| is(s, &[Lw]) => Among(&[(PHOTOMETRIC_INTERPRETATION, &[5]), (SAMPLES_PER_PIXEL, &[1])]);
    Warning "it-lw-bits", IT | P2, LW, "A colour number has 8 bits; the sources disagree",
        |s| is(s, &[Lw]) => Among(&[(BITS_PER_SAMPLE, &[8])]);
    Error "it-lw-color-table", ANY_IT, LW, "LW has a ColorTable of 20 bytes an entry", |s| is(s, &[Lw]) => Custom(color_table);
    Warning "it-lw-color-numbers", ANY_IT, LW, "Each entry of the ColorTable starts with its own number",
        |s| is(s, &[Lw]) && has_known_entries(s) => Custom(color_numbers);
    Error "it-hc", ANY_IT, HC, "HC is separated and interleaved by pixel",
        |s| is(s, &[Hc]) => Among(&[(PHOTOMETRIC_INTERPRETATION, &[5]), (PLANAR_CONFIGURATION, &[1])]);
    Warning "it-hc-bits", IT, HC, "HC has 8 bits", |s| is(s, &[Hc]) => Among(&[(BITS_PER_SAMPLE, &[8])]);

    Error "it-mp", ANY_IT, MONOCHROME, "MP has one sample, and its colour is not transparent",
        |s| is(s, &[Mp]) => Among(&[(SAMPLES_PER_PIXEL, &[1]), (IMAGE_COLOR_INDICATOR, &[0, 1])]);
    Error "it-binary", ANY_IT, MONOCHROME, "BP and BL have one sample of one bit, in black and white",
        |s| is(s, &[Bp, Bl])
        => Custom(|s| among(s, BILEVEL, false).or_else(|| among(s, &[(PHOTOMETRIC_INTERPRETATION, &[0, 1])], false)));
    Error "it-bitmap", ANY_IT, MONOCHROME, "BP and SD are plain, Group 4 or Flate, highest bit first",
        |s| is(s, &[Bp, Sd]) => Among(&[(COMPRESSION, &[1, 4, 8]), (FILL_ORDER, &[1])]);
    Error "it-sd", ANY_IT, MONOCHROME, "SD has one or four planes of process inks, or a plane for each ink of another set", |s| is(s, &[Sd]) => Custom(screened);

    Error "it-fp-names", ANY_IT, FP, "A final page names itself and each component", is_in_page => Present(&[IMAGE_DESCRIPTION]);
    Warning "it-fp-components", ANY_IT, FP, "A final page has components",
        |s| is(s, &[Fp]) => Custom(|s| (s.stored.next == 0).then(|| "no directory of a component follows".into()));
    Warning "it-fp-component-data", ANY_IT, FP, "A component's directory points to no data", |s| s.is_component
        => Among(&[(STRIP_OFFSETS, &[0]), (STRIP_BYTE_COUNTS, &[0])]);
    Error "it-fp-files", ANY_IT, "ISO 12639 clause 6.5", "Each component's file lies beside the final page, and is readable",
        always => Noticed(Fault::ComponentMissing);
    Warning "it-fp-alone", ANY_IT, "ISO 12639 clause 6.5", "A final page that is checked by itself has a component beside it",
        always => Noticed(Fault::ComponentsAbsent);
    Error "it-fp-file-matches", ANY_IT, FP, "A component's file has the type and the size that the final page gives",
        always => Noticed(Fault::ComponentDiffers);
    Error "it-fp-preview", ANY_IT, FP, "The preview is bilevel, gray, palette, RGB or CMYK", |s| is(s, &[Fp]) => Custom(preview);
    Warning "it-fp-plain-preview", ANY_IT, FP, "The preview is uncompressed, chunky and has no palette; the sources disagree",
        |s| is(s, &[Fp])
        => Among(&[(COMPRESSION, &[1]), (PLANAR_CONFIGURATION, &[1]), (PHOTOMETRIC_INTERPRETATION, &[0, 1, 2, 5])]);
}

pub(super) fn is(subject: &Subject, types: &[ItType]) -> bool {
    subject.it_type.is_some_and(|kind| types.contains(&kind))
}

pub(super) fn is_in_page(subject: &Subject) -> bool {
    subject.is_component || is(subject, &[Fp])
}

fn without_inks(subject: &Subject) -> bool {
    is(subject, &[Ct]) && !subject.has_photometric(Photometric::SEPARATED)
}

fn has_sequence(subject: &Subject, sequence: &str) -> bool {
    subject.fields.text(COLOR_SEQUENCE).unwrap_or(b"CMYK").eq_ignore_ascii_case(sequence.as_bytes())
}

fn ink_set(subject: &Subject) -> Complaint {
    // Without a sequence, InkNames alone may say what the inks are.
    let wanted = if has_sequence(subject, "CMYK") { 1 } else { 2 };
    let found = subject.number(INK_SET).filter(|&found| found != wanted && subject.has(COLOR_SEQUENCE))?;
    Some(format!("{} is {found} for the sequence {}", subject.label(INK_SET), subject.quoted(COLOR_SEQUENCE)))
}

fn number_of_inks(subject: &Subject) -> Complaint {
    let inks = subject.number(NUMBER_OF_INKS).filter(|&inks| inks != subject.samples())?;
    Some(format!("{} is {inks}, but SamplesPerPixel {}", subject.label(NUMBER_OF_INKS), subject.samples()))
}

fn equivalents(subject: &Subject) -> Complaint {
    let inks = if is(subject, &[Lw]) { subject.number(NUMBER_OF_INKS)? } else { subject.samples() };
    let count = subject.count(CMYK_EQUIVALENT).filter(|&count| count != inks.saturating_mul(4))?;
    Some(format!("{} has a count of {count} for {inks} inks", subject.label(CMYK_EQUIVALENT)))
}

fn color_values(subject: &Subject) -> Complaint {
    let pairs = [(IMAGE_COLOR_INDICATOR, IMAGE_COLOR_VALUE), (BACKGROUND_COLOR_INDICATOR, BACKGROUND_COLOR_VALUE)];
    gather(pairs.into_iter().filter_map(|(indicator, value)| {
        let (code, state) = match (subject.number(indicator)?, subject.has(value)) {
            (0, true) => (0, "there"),
            (1, false) => (1, "missing"),
            _ => return None,
        };
        Some(format!("{} is {code}, but {} is {state}", subject.label(indicator), subject.label(value)))
    }))
}

/// Whether the layout of ColorTable is known. No public source gives it for larger palettes or over 16 inks.
fn has_known_entries(subject: &Subject) -> bool {
    subject.bits() <= 8 && subject.number(NUMBER_OF_INKS) <= Some(16)
}

fn color_table(subject: &Subject) -> Complaint {
    let Some(count) = subject.count(COLOR_TABLE) else { return missing(subject, &[COLOR_TABLE]) };
    (has_known_entries(subject) && (count == 0 || count % COLOR_TABLE_ENTRY as u64 != 0))
        .then(|| format!("{} has {count} bytes, which are no whole entries", subject.label(COLOR_TABLE)))
}

fn color_numbers(subject: &Subject) -> Complaint {
    let entries = subject.fields.get(COLOR_TABLE)?.as_bytes().chunks_exact(COLOR_TABLE_ENTRY);
    let mut numbers = entries.map(|entry| usize::from(u16::from_be_bytes([entry[0], entry[1]]))).enumerate();
    let (place, number) = numbers.find(|(place, number)| place != number)?;
    Some(format!("entry {place} of {} has the number {number}", subject.label(COLOR_TABLE)))
}

fn screened(subject: &Subject) -> Complaint {
    // A single plane is stored alike in every arrangement.
    let planes = among(subject, &[(PLANAR_CONFIGURATION, &[2])], false).filter(|_| subject.samples() > 1);
    if subject.is(INK_SET, &[2]) {
        return planes.or_else(|| number_of_inks(subject));
    }
    let is_process = has_sequence(subject, "CMYK") || has_sequence(subject, "YMCK");
    let sequence =
        || format!("{} is {}, not CMYK or YMCK", subject.label(COLOR_SEQUENCE), subject.quoted(COLOR_SEQUENCE));
    planes.or_else(|| among(subject, &[(SAMPLES_PER_PIXEL, &[1, 4])], false)).or_else(|| (!is_process).then(sequence))
}

fn preview(subject: &Subject) -> Complaint {
    let (samples, bits): (&[u32], &[u32]) = match subject.number(PHOTOMETRIC_INTERPRETATION)? {
        0 | 1 => (&[1], &[1, 4, 8]),
        2 => (&[3], &[8]),
        3 => (&[1], &[4, 8]),
        5 => (&[4], &[8]),
        _ => return among(subject, &[(PHOTOMETRIC_INTERPRETATION, &[0, 1, 2, 3, 5])], false),
    };
    among(subject, &[(SAMPLES_PER_PIXEL, samples), (BITS_PER_SAMPLE, bits), (COMPRESSION, &[1, 8, 32773])], false)
}
