//! Repairs for our own interfaces alone. libtiff opens these files and reports their tags as stored, so its calls must
//! go on doing that.

use super::{RepairContext, trial};
use crate::codec::CodecOptions;
use crate::container::{Directory, Rational};
use crate::image::{Layout, full_range_ycbcr};
use crate::tags::{self, Photometric};
use crate::{Result, Warnings};

/// Fills up a palette that lists only the colours in use.
pub(super) fn pad_color_map(directory: &mut Directory, warnings: &mut Warnings) {
    let is_palette = directory.integer(tags::PHOTOMETRIC_INTERPRETATION) == Some(Photometric::PALETTE.0);
    let Some(bits @ 8..=16) = directory.integer::<u32>(tags::BITS_PER_SAMPLE).filter(|_| is_palette) else { return };
    let Some(map) = directory.get(tags::COLOR_MAP) else { return };
    let (stored, colors) = (map.count() / 3, 1 << bits);
    if !(1..colors).contains(&stored) || map.count() != 3 * stored {
        return;
    }
    let Some(map) = map.integers::<u16>() else { return };
    warnings.warn("color-map-size", format_args!("ColorMap has {} values for {bits} bits; it is resized", map.len()));
    let mut padded = vec![0; 3 * colors];
    padded.chunks_mut(colors).zip(map.chunks(stored)).for_each(|(to, from)| to[..stored].copy_from_slice(from));
    directory.set(tags::COLOR_MAP, padded);
}

/// Scales a ReferenceBlackWhite that was meant for 8 bits to the depth of the YCbCr samples.
pub(super) fn widen_ycbcr_reference(directory: &mut Directory, warnings: &mut Warnings) {
    let is_ycbcr = directory.integer(tags::PHOTOMETRIC_INTERPRETATION) == Some(Photometric::YCBCR.0);
    let is_unsigned = directory.integer(tags::SAMPLE_FORMAT).is_none_or(|format: u16| format == 1);
    let Some(bits @ 9..=16) = directory.integer::<u16>(tags::BITS_PER_SAMPLE).filter(|_| is_ycbcr && is_unsigned)
    else {
        return;
    };
    let Some(stated) = directory.get(tags::REFERENCE_BLACK_WHITE).filter(|stated| stated.count() == 6) else { return };
    let codes: Vec<f64> = stated.reals().collect();
    if codes[2] != 128.0 || codes[4] != 128.0 || !codes.iter().all(|code| (0.0..256.0).contains(code)) {
        return;
    }
    let widened = match stated.reals().eq(full_range_ycbcr(8).reals()) {
        true => full_range_ycbcr(bits),
        false => Vec::from_iter(codes.iter().map(|&code| Rational::new((code.round() as u32) << (bits - 8), 1))).into(),
    };
    let message = format_args!("ReferenceBlackWhite is meant for 8 bits; it is scaled to the {bits} of the samples");
    warnings.warn("8-bit-reference", message);
    directory.set(tags::REFERENCE_BLACK_WHITE, widened);
}

/// Corrects a RowsPerStrip that is too small for the strips that there are, if the first of them bears that out.
pub(super) fn raise_rows_per_strip(context: &mut RepairContext, directory: &mut Directory) -> Result<()> {
    let layout = Layout::of(directory, &CodecOptions::default())?;
    let strips = u32::try_from(context.stored_segments(false) / u64::from(layout.planes())).unwrap_or(u32::MAX);
    if layout.is_tiled() || strips == 0 || strips >= layout.segments_per_plane() {
        return Ok(());
    }
    let first = context.extent(0)?;
    if first.is_absent() {
        return Ok(());
    }
    let mut corrected = directory.clone();
    let scheme = layout.scheme();
    let held = if scheme.is_uncompressed {
        let units = u32::try_from(first.length / layout.shape(0).row_bytes as u64).unwrap_or(u32::MAX);
        Some(units.saturating_mul(layout.rows_per_unit(0)).min(layout.height))
    } else {
        // A decoder that makes up rows can only confirm a guess.
        let most = if scheme.invents_missing_rows { layout.height.div_ceil(strips) } else { layout.height };
        trial::true_rows_in(context, corrected.set(tags::ROWS_PER_STRIP, most))?
    };
    if let Some(rows) = held.filter(|&rows| rows > 0 && layout.height.div_ceil(rows) == strips) {
        let stated = layout.segment_size().1;
        let message = format_args!("RowsPerStrip is {stated}, but the strips hold {rows} rows each");
        context.warnings.warn("rows-per-strip-too-small", message);
        directory.set(tags::ROWS_PER_STRIP, rows);
    }
    Ok(())
}

/// Removes an ImageDepth that stands over flat tiles, as in the slides of Philips' scanners.
pub(super) fn remove_false_depth(context: &mut RepairContext, directory: &mut Directory) -> Result<()> {
    let layout = Layout::of(directory, &CodecOptions::default())?;
    if !layout.is_tiled() || layout.depth == 1 && layout.segment_depth() == 1 {
        return Ok(());
    }
    let mut flat = directory.clone();
    flat.remove(tags::IMAGE_DEPTH);
    flat.remove(tags::TILE_DEPTH);
    if context.stored_segments(true) != Layout::of(&flat, &CodecOptions::default())?.segment_count().into() {
        return Ok(());
    }
    let height = Some(layout.segment_size().1);
    let is_flat = layout.segment_depth() == 1
        || match trial::true_rows_in(context, directory)? {
            None => layout.scheme().invents_missing_rows && trial::true_rows_in(context, &flat)? == height,
            rows => rows == height,
        };
    if is_flat {
        let depth = layout.depth.max(layout.segment_depth());
        context.warnings.warn("false-depth", format_args!("the tags give a depth of {depth}, but the tiles are flat"));
        *directory = flat;
    }
    Ok(())
}
