//! Decodes an image's segments, to see whether they hold what the tags promise.

use super::rule::Fault;
use super::subject::Subject;
use super::walk::{Allowance, Faults};
use crate::tags::Compression;
use crate::{Error, ErrorKind, Page, Reader, Result, Warnings};

const PIECE: usize = 1 << 20;
/// What starting a codec may cost, in bytes of output.
const SEGMENT_COST: u64 = 4 << 10;
/// The repairs that make up pixels, where the others only pass over a quirk.
const GUESSES: [&str; 8] = [
    "fax-short-row",
    "fax-long-row",
    "fax-bad-code",
    "fax-missing-rows",
    "jbig-other-size",
    "jpeg-short-data",
    "jpeg-bad-code",
    "jpeg-bad-restart",
];

pub(super) fn decode(
    file: &Reader,
    subject: &Subject,
    allowances: (&mut Allowance, &mut Allowance),
    faults: &mut Faults,
) -> Result<()> {
    // Other rules cover the size of uncompressed data, and tags that describe no image.
    if subject.uses(Compression::NONE) || subject.layout.is_err() {
        return Ok(());
    }
    let mut warnings = Warnings::default();
    let values = subject.stored.entries.iter().map(|entry| entry.size().min(subject.file_size));
    let outcome = match allowances.0.spend(values.fold(0, u64::saturating_add)) {
        true => file.page_at(subject.stored.offset),
        false => Err(too_much()),
    };
    match outcome.and_then(|page| decode_segments(&page, subject, allowances, &mut warnings)) {
        Err(error) if error.kind() == ErrorKind::Format => faults.note(Fault::DamagedData, error),
        Err(error) if error.kind() == ErrorKind::Io => return Err(error),
        Err(error) => faults.note(Fault::UncheckedData, format_args!("the image data was not checked: {error}")),
        Ok(()) => {}
    }
    if let Some(loss) = warnings.as_slice().iter().find(|warning| GUESSES.contains(&warning.name())) {
        faults.note(Fault::DamagedData, loss);
        return Ok(());
    }
    // JPEG has rules of its own for what its decoder forgives.
    if let Some(warning) = warnings.as_slice().first().filter(|_| !subject.uses(Compression::JPEG)) {
        faults.note(Fault::IrregularData, warning);
    }
    Ok(())
}

fn too_much() -> Error {
    Error::limit("it would take out of all proportion to the file's size")
}

fn decode_segments(
    page: &Page,
    subject: &Subject,
    (reading, decoding): (&mut Allowance, &mut Allowance),
    warnings: &mut Warnings,
) -> Result<()> {
    let (layout, mut reader, mut buffer) = (page.layout(), page.segment_reader(), Default::default());
    for (index, extent) in subject.segments().take(layout.segment_count() as usize) {
        if extent.is_absent() || extent.end() > subject.file_size {
            continue;
        }
        let size = layout.segment_bytes(index);
        if !reading.spend(extent.length) || !decoding.spend(SEGMENT_COST.max(size as u64)) {
            return Err(too_much());
        }
        for position in (0..size).step_by(PIECE) {
            let piece = page.container().budget.scratch(&mut buffer, PIECE.min(size - position), "decoded rows")?;
            let from = (page.container(), page.segments());
            reader.read(from, index, position, piece, warnings).map_err(|short| short.error)?;
        }
    }
    Ok(())
}
