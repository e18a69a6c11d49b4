//! Decodes an image's segments, to see whether they hold what the tags promise and are coded as their scheme demands.

use super::effort::Effort;
use super::fax;
use super::findings::Faults;
use super::rule::Fault::{self, *};
use super::subject::Subject;
use crate::tags::Compression;
use crate::{Error, ErrorKind, Extent, Page, Progress, Reader, Result, Warnings, heartbeat};

const PIECE: usize = 1 << 20;
/// Starting a codec takes time, so even a tiny segment is charged as this many decoded bytes.
const SEGMENT_COST: u64 = 4 << 10;
/// The repairs that show a rule to be broken. Any other only tolerates a quirk.
const REPAIRS: &[(Fault, &[&str])] = &[
    (DamagedData, &["fax-short-row", "fax-long-row", "fax-bad-code", "fax-missing-rows", "jbig-other-size"]),
    (DamagedData, &["jpeg-short-data", "jpeg-bad-code", "jpeg-bad-restart", "it-overlong-run", "cropped-tiles"]),
    (DamagedData, &["jbig2-irregular", "jpeg2000-irregular"]),
    (PackBitsRows, &["packbits-run-crosses-rows", "packbits-overlong-run"]),
    (LzwCodes, &["lzw-old-style", "lzw-no-clear-code", "lzw-full-table", "lzw-no-end-code", "lzw-narrow-end-code"]),
    (FaxEndOfLine, &["fax-no-eol", "fax-stray-eol"]),
    (FaxUncompressed, &["fax-unflagged-uncompressed"]),
    (JpegColors, &["jpeg-ycbcr-as-rgb", "jpeg-rgb-as-ycbcr", "jpeg-ycck"]),
];
/// The faults that leave the pixels whole, so that encoding them again mends the data.
const MENDABLE: [Fault; 5] = [PackBitsRows, LzwCodes, FaxEndOfLine, FaxFirstRow, FaxUncompressed];
const MENDABLE_SCHEMES: [Compression; 5] =
    [Compression::PACKBITS, Compression::LZW, Compression::CCITT_RLE, Compression::GROUP3, Compression::GROUP4];

pub(super) fn decode(file: &Reader, subject: &Subject, effort: &mut Effort, faults: &mut Faults) -> Result<()> {
    // Other rules cover the size of uncompressed data, and tags that describe no image.
    if subject.uses(Compression::NONE) || subject.layout.is_err() {
        return Ok(());
    }
    let values = subject.stored.entries.iter().map(|entry| entry.size().min(subject.file_size));
    let page = match effort.reading.charge(values.fold(0, u64::saturating_add)) {
        true => Page::load(file.container(), file.workers(), subject.stored.clone()),
        false => Err(work_limit_error()),
    };
    match page {
        Ok(page) => examine(&page, subject.segments(), effort, faults),
        Err(error) => note_error(error, faults),
    }
}

/// Whether the page's pixels are whole, but coded against the rules of a lossless scheme.
pub(crate) fn is_miscoded(page: &Page, progress: &mut Progress) -> Result<bool> {
    if !MENDABLE_SCHEMES.contains(&page.layout().compression) {
        return Ok(false);
    }
    let segments = (0..page.layout().segment_count()).map_while(|index| Some((index, page.extent(index).ok()?)));
    let mut faults = Faults::default();
    heartbeat::watched(progress, |_| examine(page, segments, &mut Effort::new(page.container())?, &mut faults))?;
    Ok(!faults.has(DamagedData) && MENDABLE.into_iter().any(|fault| faults.has(fault)))
}

fn examine(
    page: &Page,
    segments: impl Iterator<Item = (u32, Extent)>,
    effort: &mut Effort,
    faults: &mut Faults,
) -> Result<()> {
    let mut warnings = Warnings::default();
    decode_segments(page, segments, effort, faults, &mut warnings).or_else(|error| note_error(error, faults))?;
    let fault_of = |name| REPAIRS.iter().find(|(_, names)| names.contains(&name)).map(|(fault, _)| *fault);
    for repair in page.repairs().iter().chain(warnings.as_slice()) {
        fault_of(repair.name()).into_iter().for_each(|fault| faults.note(fault, repair));
    }
    // JPEG has rules of its own for what its decoder forgives.
    if !faults.has(DamagedData) && page.layout().compression != Compression::JPEG {
        let quirks = warnings.as_slice().iter().filter(|warning| fault_of(warning.name()).is_none());
        quirks.for_each(|quirk| faults.note(IrregularData, quirk));
    }
    Ok(())
}

fn note_error(error: Error, faults: &mut Faults) -> Result<()> {
    match error.kind() {
        ErrorKind::Io | ErrorKind::Cancelled => return Err(error),
        ErrorKind::Format => faults.note(DamagedData, error),
        _ => faults.note(UncheckedData, format_args!("the image data was not checked: {error}")),
    }
    Ok(())
}

fn work_limit_error() -> Error {
    Error::limit("it would take out of all proportion to the file's size")
}

fn decode_segments(
    page: &Page,
    segments: impl Iterator<Item = (u32, Extent)>,
    effort: &mut Effort,
    faults: &mut Faults,
    warnings: &mut Warnings,
) -> Result<()> {
    let (layout, mut reader, mut buffer) = (page.layout(), page.segment_reader(), Default::default());
    for (index, extent) in segments.take(layout.segment_count() as usize) {
        if extent.is_absent() || extent.end() > effort.file_size {
            continue;
        }
        let size = layout.segment_bytes(index);
        if !effort.reading.charge(extent.length) || !effort.decoding.charge(SEGMENT_COST.max(size as u64)) {
            return Err(work_limit_error());
        }
        for position in (0..size).step_by(PIECE) {
            heartbeat::count(SEGMENT_COST as usize)?;
            let piece = page.container().budget.scratch(&mut buffer, PIECE.min(size - position), "decoded rows")?;
            let from = (page.container(), page.segments());
            reader.read(from, index, position, piece, warnings).map_err(|short| short.error)?;
        }
        fax::examine(page, index, extent, faults)?;
    }
    Ok(())
}
