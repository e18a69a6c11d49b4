//! Refusing new tags that contradict the pixels that a page has in the file.

use std::sync::Arc;

use crate::codec::CodecOptions;
use crate::image::{Coding, Extents, SegmentReader};
use crate::tags::{self, Family};
use crate::{Directory, Error, ErrorKind, Page, Result, Warnings};

/// What decoding depends on beside the layout.
const CODEC_TAGS: [u16; 7] = [
    tags::FILL_ORDER,
    tags::T4_OPTIONS,
    tags::JPEG_TABLES,
    tags::LERC_PARAMETERS,
    tags::RASTER_PADDING,
    tags::BITS_PER_RUN_LENGTH,
    tags::BITS_PER_EXTENDED_RUN_LENGTH,
];

/// A page that is unreadable or at odds with its tags already may be changed at will, so that it can be mended.
pub(super) fn check_against_pixels(page: Result<Page>, change: impl FnOnce(&mut Directory)) -> Result<()> {
    let Ok(page) = unless_io(page)? else { return Ok(()) };
    let mut directory = page.directory().clone();
    change(&mut directory);
    let mut changed = Coding::new(page.container(), &directory, CodecOptions::default());
    // Planes that are at full size stay so, whatever YCbCrSubSampling says.
    if page.layout().subsampling == (1, 1) {
        changed.iter_mut().for_each(Coding::ignore_plane_subsampling);
    }
    let is_same = changed.as_ref().is_ok_and(|changed| changed.layout == *page.layout())
        && CODEC_TAGS.into_iter().all(|tag| directory.get(tag) == page.directory().get(tag));
    let has_guessed_lengths = page.warnings().iter().any(|warning| warning.name().ends_with("byte-counts"));
    if is_same || has_guessed_lengths || unless_io(try_decoding(&page, page.coding().clone()))?.is_err() {
        return Ok(());
    }
    unless_io(changed.and_then(|changed| try_decoding(&page, changed)))?
        .map_err(|cause| Error::usage(format!("the changes contradict the stored pixels: {cause}")))
}

/// A failure to read says nothing about the tags.
fn unless_io<T>(outcome: Result<T>) -> Result<Result<T>> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::Io => Err(error),
        outcome => Ok(outcome),
    }
}

/// Fails unless the page's segments are as many as `coding` needs, and the outer two decode without a repair.
fn try_decoding(page: &Page, coding: Coding) -> Result<()> {
    let coding = Arc::new(coding);
    let (layout, [offsets, _]) = (&coding.layout, Extents::tags(coding.layout.is_tiled()));
    let (count, stored) = (layout.segment_count(), page.stored().entry(offsets).map_or(0, |entry| entry.count));
    if layout.height == 0 {
        return Err(Error::format("the image has no rows"));
    } else if stored != u64::from(count) {
        return Err(Error::format(format!("{} has {stored} values, not {count}", tags::label(Family::Image, offsets))));
    }
    // Decoders stop when they have enough, so they would not notice.
    let (old, new) = (page.layout().shape(0), layout.shape(0));
    if new.row_bytes != old.row_bytes && new.bytes() < old.bytes() {
        return Err(Error::format(format!("a segment holds {} bytes, not {}", old.bytes(), new.bytes())));
    }
    let (mut reader, mut warnings) = (SegmentReader::new(&coding, page.workers()), Warnings::default());
    for index in [0, count - 1].into_iter().take(count as usize) {
        if page.extent(index)?.is_absent() {
            continue;
        }
        let shape = layout.shape(index);
        let mut last_row = page.container().budget.zeroed(shape.row_bytes, "a row")?;
        let (from, position) = ((page.container(), page.segments()), shape.bytes() - shape.row_bytes);
        reader.read(from, index, position, &mut last_row, &mut warnings).map_err(|short| short.error)?;
    }
    warnings.take().first().map_or(Ok(()), |warning| Err(Error::format(warning.to_string())))
}
