//! Decodes an image's segments, to see whether they hold what the tags promise.

use super::rule::Fault;
use super::subject::Subject;
use super::walk::{Faults, WorkLimit};
use crate::tags::Compression;
use crate::{Error, ErrorKind, Page, Reader, Result, Warnings};

const PIECE: usize = 1 << 20;
/// Starting a codec takes time, so even a tiny segment is charged as this many decoded bytes.
const SEGMENT_COST: u64 = 4 << 10;
/// The repairs that invent pixels, and so mean damage. The others only tolerate a quirk.
const LOSSY_REPAIRS: [&str; 8] = [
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
    limits: (&mut WorkLimit, &mut WorkLimit),
    faults: &mut Faults,
) -> Result<()> {
    // Other rules cover the size of uncompressed data, and tags that describe no image.
    if subject.uses(Compression::NONE) || subject.layout.is_err() {
        return Ok(());
    }
    let mut warnings = Warnings::default();
    let values = subject.stored.entries.iter().map(|entry| entry.size().min(subject.file_size));
    let outcome = match limits.0.charge(values.fold(0, u64::saturating_add)) {
        true => Page::load(file.container(), file.workers(), subject.stored.clone()),
        false => Err(work_limit_error()),
    };
    match outcome.and_then(|page| decode_segments(&page, subject, limits, &mut warnings)) {
        Err(error) if error.kind() == ErrorKind::Format => faults.note(Fault::DamagedData, error),
        Err(error) if error.kind() == ErrorKind::Io => return Err(error),
        Err(error) => faults.note(Fault::UncheckedData, format_args!("the image data was not checked: {error}")),
        Ok(()) => {}
    }
    if let Some(loss) = warnings.as_slice().iter().find(|warning| LOSSY_REPAIRS.contains(&warning.name())) {
        faults.note(Fault::DamagedData, loss);
        return Ok(());
    }
    // JPEG has rules of its own for what its decoder forgives.
    if let Some(warning) = warnings.as_slice().first().filter(|_| !subject.uses(Compression::JPEG)) {
        faults.note(Fault::IrregularData, warning);
    }
    Ok(())
}

fn work_limit_error() -> Error {
    Error::limit("it would take out of all proportion to the file's size")
}

fn decode_segments(
    page: &Page,
    subject: &Subject,
    (reading, decoding): (&mut WorkLimit, &mut WorkLimit),
    warnings: &mut Warnings,
) -> Result<()> {
    let (layout, mut reader, mut buffer) = (page.layout(), page.segment_reader(), Default::default());
    for (index, extent) in subject.segments().take(layout.segment_count() as usize) {
        if extent.is_absent() || extent.end() > subject.file_size {
            continue;
        }
        let size = layout.segment_bytes(index);
        if !reading.charge(extent.length) || !decoding.charge(SEGMENT_COST.max(size as u64)) {
            return Err(work_limit_error());
        }
        for position in (0..size).step_by(PIECE) {
            let piece = page.container().budget.scratch(&mut buffer, PIECE.min(size - position), "decoded rows")?;
            let from = (page.container(), page.segments());
            reader.read(from, index, position, piece, warnings).map_err(|short| short.error)?;
        }
    }
    Ok(())
}
