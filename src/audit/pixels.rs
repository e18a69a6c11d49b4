//! Compares the image of a page with that of its copy.

use std::ops::ControlFlow;

use super::{Audit, differs};
use crate::codec::Scheme;
use crate::color::mask::Stencil;
use crate::image::Extent;
use crate::limits::Buffer;
use crate::tags::{self, Photometric};
use crate::{Channels, Depth, Error, ErrorKind, Layout, Page, PixelFormat, Progress, Region, Result};

/// Two bands of this size are still in the processor's cache when they are compared.
const BAND_BYTES: usize = 256 << 10;
/// Pictures are compared by the mean lightness of squares of this size, which lossy compression and inks keep best.
const CELL: usize = 16;
/// The differences in lightness, of 255, that one cell and the average cell may have.
const LARGEST_DIFFERENCE: f64 = 96.0;
const LARGEST_MEAN_DIFFERENCE: f64 = 24.0;

pub(super) fn compare(audit: &Audit, old: &Page, new: &Page, progress: &mut Progress) -> Result<()> {
    if has_same_bytes(old, new, progress)? {
        return Ok(());
    }
    // New images may be encoded in the page's own lossy scheme, although none was named.
    let written = audit.options.compression.or(audit.options.makes_new_images().then_some(new.layout().compression));
    let is_lossy = written.and_then(Scheme::of).is_some_and(|scheme| scheme.is_lossy(&audit.options.codec));
    let is_ycbcr = old.directory().integer(tags::PHOTOMETRIC_INTERPRETATION) == Some(Photometric::YCBCR.0);
    let form = |layout: &Layout| {
        (layout.width, layout.height, layout.depth, layout.samples, layout.bits, layout.format, layout.photometric)
    };
    let difference = match form(old.layout()) == form(new.layout()) {
        true if old.layout().depth > 1 => first_different_segment(old, new, progress)?,
        true => first_different_row(old, new, progress)?,
        false => Some("its size or the form of its samples has changed".into()),
    };
    match difference {
        Some(_) if is_lossy || is_ycbcr || audit.profile.is_some() => {
            compare_pictures(old, new, [None, None], progress)
        }
        Some(difference) => Err(differs(difference)),
        None => Ok(()),
    }
}

fn report(progress: &mut Progress, done: u32, total: u32) -> Result<()> {
    match progress(f64::from(done) / f64::from(total)) {
        true => Ok(()),
        false => Err(Error::new(ErrorKind::Cancelled, "comparing was cancelled")),
    }
}

/// Whether the segments were copied as they are, and still mean the same. This needs no codec.
pub(super) fn has_same_bytes(old: &Page, new: &Page, progress: &mut Progress) -> Result<bool> {
    let (layout, scheme) = (old.layout(), old.layout().scheme());
    let is_reordered = old.container().format.order != new.container().format.order;
    let mut coding_tags = scheme.tags.iter().chain(&[tags::FILL_ORDER]);
    if layout != new.layout()
        || is_reordered && scheme.depends_on_byte_order(layout.bits > 8)
        || scheme.is_scattered
        || coding_tags.any(|&tag| old.directory().get(tag) != new.directory().get(tag))
    {
        return Ok(false);
    }
    let mut buffers = [Buffer::default(), Buffer::default()];
    for index in 0..layout.segment_count() {
        report(progress, index, layout.segment_count())?;
        let (before, after) = (old.extent(index)?, new.extent(index)?);
        let length = |extent: Extent| if extent.is_absent() { 0 } else { extent.length };
        if length(before) != length(after) {
            return Ok(false);
        }
        for done in (0..length(before)).step_by(BAND_BYTES) {
            let size = (before.length - done).min(BAND_BYTES as u64) as usize;
            let [ours, theirs] = scratch(old, &mut buffers, size)?;
            old.container().read(before.offset + done, ours)?;
            new.container().read(after.offset + done, theirs)?;
            if ours != theirs {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

fn scratch<'a>(page: &Page, [one, other]: &'a mut [Buffer; 2], size: usize) -> Result<[&'a mut [u8]; 2]> {
    let budget = &page.container().budget;
    Ok([budget.scratch(one, size, "verifying")?, budget.scratch(other, size, "verifying")?])
}

/// Bands of whole rows, each of a multiple of `unit` rows but for the last.
fn bands((width, height): (u32, u32), row_bytes: usize, unit: u32) -> impl Iterator<Item = Region> {
    let rows = ((BAND_BYTES / row_bytes).max(1) as u32).next_multiple_of(unit);
    (0..height).step_by(rows as usize).map(move |y| Region { x: 0, y, width, height: rows.min(height - y) })
}

fn first_different_row(old: &Page, new: &Page, progress: &mut Progress) -> Result<Option<String>> {
    let stride = old.layout().row_bytes(old.layout().width);
    each_band(old, new, progress, |top, [old, new]| {
        Ok(match old.chunks(stride).zip(new.chunks(stride)).position(|(old, new)| old != new) {
            Some(row) => ControlFlow::Break(format!("row {} has other samples", top as usize + row)),
            None => ControlFlow::Continue(()),
        })
    })
}

/// Hands `visit` the same rows of two images of one form, with the number of the first, until it breaks off.
pub(super) fn each_band<T>(
    old: &Page,
    new: &Page,
    progress: &mut Progress,
    mut visit: impl FnMut(u32, [&[u8]; 2]) -> Result<ControlFlow<T>>,
) -> Result<Option<T>> {
    let layout = old.layout();
    let (stride, mut readers) = (layout.row_bytes(layout.width), [old.reader(), new.reader()]);
    // A tile that is read in parts is decoded again for each.
    let tile_heights = [layout, new.layout()].map(|layout| if layout.is_tiled() { layout.segment_size().1 } else { 1 });
    // The bits that pad a row to a whole byte mean nothing.
    let last_byte_mask = 0xffu8 << ((u64::from(layout.width) * layout.pixel_bits()).wrapping_neg() % 8);
    let mut buffers = [Buffer::default(), Buffer::default()];
    for band in bands((layout.width, layout.height), stride, tile_heights[0].max(tile_heights[1])) {
        report(progress, band.y, layout.height)?;
        let mut samples = scratch(old, &mut buffers, stride.saturating_mul(band.height as usize))?;
        for ((reader, samples), file) in readers.iter_mut().zip(&mut samples).zip(["the first file", "the second file"])
        {
            reader.read(band, samples, stride).map_err(|error| error.at(file))?;
            samples.chunks_mut(stride).for_each(|row| row[stride - 1] &= last_byte_mask);
        }
        if let ControlFlow::Break(found) = visit(band.y, [samples[0], samples[1]])? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// A volume keeps its tiles, so they are compared one by one.
pub(super) fn first_different_segment(old: &Page, new: &Page, progress: &mut Progress) -> Result<Option<String>> {
    let (count, mut buffers) = (old.layout().segment_count(), [Buffer::default(), Buffer::default()]);
    for index in 0..count {
        report(progress, index, count)?;
        if !old.extent(index)?.is_absent() {
            let [ours, theirs] = scratch(old, &mut buffers, old.layout().segment_bytes(index))?;
            old.read_segment(index, ours).and(new.read_segment(index, theirs))?;
            if ours != theirs {
                return Ok(Some(format!("{} {index} has other samples", old.layout().segment_word())));
            }
        }
    }
    Ok(None)
}

/// The sum of the lightness on white paper for each cell across some rows of premultiplied RGBA.
fn cell_sums(rows: &[u8], stride: usize) -> Vec<f64> {
    let mut sums = vec![0.0; (stride / 4).div_ceil(CELL)];
    for row in rows.chunks(stride) {
        for (sum, pixels) in sums.iter_mut().zip(row.as_chunks::<4>().0.chunks(CELL)) {
            for [red, green, blue, alpha] in pixels.iter().map(|pixel| pixel.map(f64::from)) {
                *sum += 0.299 * red + 0.587 * green + 0.114 * blue + (255.0 - alpha);
            }
        }
    }
    sums
}

pub(super) fn compare_pictures(
    old: &Page,
    new: &Page,
    masks: [Option<Page>; 2],
    progress: &mut Progress,
) -> Result<()> {
    let format = PixelFormat::new(Channels::Rgba, Depth::U8).premultiplied().upright().in_srgb();
    let mut readers = [old.pixels(format)?, new.pixels(format)?];
    let stencil = |side: usize| masks[side].as_ref().map(|mask| Stencil::new(mask, [old, new][side])).transpose();
    let mut stencils = [stencil(0)?, stencil(1)?];
    let (whole, stride) = (readers[0].whole(), readers[0].row_bytes(readers[0].width()));
    if whole != readers[1].whole() {
        return Err(differs("its picture has another size"));
    }
    let (mut buffers, mut total) = ([Buffer::default(), Buffer::default()], 0.0);
    for band in bands((whole.width, whole.height), stride, readers[0].band_height().next_multiple_of(CELL as u32)) {
        report(progress, band.y, whole.height)?;
        let mut pixels = scratch(old, &mut buffers, stride.saturating_mul(band.height as usize))?;
        for ((reader, stencil), pixels) in readers.iter_mut().zip(&mut stencils).zip(&mut pixels) {
            reader.read(band, pixels, stride)?;
            stencil.iter_mut().try_for_each(|stencil| stencil.apply(reader, band, pixels))?;
        }
        for (line, (old, new)) in pixels[0].chunks(CELL * stride).zip(pixels[1].chunks(CELL * stride)).enumerate() {
            for (column, (old, new)) in cell_sums(old, stride).into_iter().zip(cell_sums(new, stride)).enumerate() {
                total += (old - new).abs();
                if (old - new).abs() > LARGEST_DIFFERENCE * (CELL * CELL) as f64 {
                    let (x, y) = (column * CELL, band.y as usize + line * CELL);
                    return Err(differs(format_args!("its picture looks different near column {x}, row {y}")));
                }
            }
        }
    }
    match total / f64::from(whole.width) / f64::from(whole.height) {
        mean if mean > LARGEST_MEAN_DIFFERENCE => {
            Err(differs(format_args!("its lightness is off by {mean:.0} of 255")))
        }
        _ => Ok(()),
    }
}
