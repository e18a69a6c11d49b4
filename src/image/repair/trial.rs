//! Decodes a segment on trial, to learn what the tags do not say.

use std::sync::Arc;

use super::{RepairContext, unless_damaged};
use crate::codec::CodecOptions;
use crate::container::Directory;
use crate::image::window::Window;
use crate::image::{Coding, Layout, SegmentDecoder};
use crate::tags::Planar;
use crate::{ErrorKind, Result, Warnings};

/// Opening a page must stay cheap whatever its tags claim.
const MAX_DECODED_BYTES: usize = 64 << 20;
const MAX_ROWS: usize = 1 << 20;

/// Counts the rows that segment `index` really holds, up to its nominal height. Chroma planes are taken to be full
/// size.
pub(super) fn rows_in(context: &RepairContext, directory: &Directory, index: u32) -> Result<Option<u32>> {
    unless_damaged(count_rows(context, directory, index, &mut Warnings::default()))
}

/// [`rows_in`] the first segment, but `None` if the decoder made some of them up or lacked the memory.
pub(super) fn true_rows_in(context: &RepairContext, directory: &Directory) -> Result<Option<u32>> {
    let mut warnings = Warnings::default();
    let rows = match count_rows(context, directory, 0, &mut warnings) {
        Err(error) if error.kind() == ErrorKind::Limit => None,
        rows => unless_damaged(rows)?,
    };
    let is_made_up =
        ["fax-missing-rows", "jpeg-small-frame", "jpeg-short-data"].iter().any(|name| warnings.contains(name));
    Ok(rows.filter(|_| !is_made_up))
}

fn count_rows(context: &RepairContext, directory: &Directory, index: u32, warnings: &mut Warnings) -> Result<u32> {
    let mut coding = Coding::new(context.container, directory, CodecOptions::default())?;
    coding.ignore_plane_subsampling();
    let (shape, mut extent) = (coding.layout.shape(index), context.extent(index)?);
    let bytes = if coding.is_stored() {
        // Uncompressed strips without gaps between them can be read as one.
        if index == 0 && context.extent(1)?.offset == extent.end() && coding.layout.planes() == 1 {
            extent.length = u64::MAX;
        }
        extent.length.min(shape.bytes() as u64) as usize
    } else {
        let coding = Arc::new(coding.clone());
        let (mut decoder, mut window) = (SegmentDecoder::new(&coding)?, Window::default());
        decoder.begin(shape)?;
        window.reset(&coding, index, extent, 0);
        let size = shape.bytes().min(MAX_DECODED_BYTES).min(shape.row_bytes.saturating_mul(MAX_ROWS));
        let skipped = decoder.skip(&mut window.over(context.container), size, warnings);
        unless_damaged(skipped)?.map_or(decoder.position(), |()| shape.bytes())
    };
    Ok(((bytes / shape.row_bytes) as u32).saturating_mul(coding.layout.rows_per_unit(shape.plane)).min(shape.height))
}

/// Technical Note 2 makes subsampled chroma planes smaller; libtiff writes them at full size under the same tags.
pub(super) fn has_full_size_chroma(context: &RepairContext, directory: &Directory, layout: &Layout) -> Result<bool> {
    if layout.planar != Planar::SEPARATE || layout.subsampling == (1, 1) || layout.scheme().has_jpeg_frames {
        return Ok(false);
    }
    let first_chroma = layout.segments_per_plane();
    Ok(context.extent(first_chroma)?.is_absent()
        || rows_in(context, directory, first_chroma)? == Some(layout.shape(0).height))
}
