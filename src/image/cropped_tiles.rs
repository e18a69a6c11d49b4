//! Tiles at the right and bottom edges that hold only their visible pixels, although TIFF 6.0 pads them.

use std::sync::Arc;

use super::window::Window;
use super::{Coding, Extent, Layout, Page, SegmentDecoder};
use crate::codec::{Loss, Shape};
use crate::container::Container;
use crate::limits::Buffer;
use crate::tags::Predictor;
use crate::{ErrorKind, Result, Warnings};

const REPAIR: &str = "cropped-tiles";

pub(super) fn warning() -> Warnings {
    let mut warnings = Warnings::default();
    warnings.warn(REPAIR, "tiles at the edge hold only their visible pixels; they are padded");
    warnings
}

/// The pixels of tile `index` that lie within the image, across and down.
fn visible_size(layout: &Layout, index: u32) -> (u32, u32) {
    let (width, height) = layout.segment_size();
    let left = (index % layout.grid().0.max(1)).saturating_mul(width);
    (width.min(layout.width.saturating_sub(left)), height.min(layout.height.saturating_sub(layout.first_row(index))))
}

/// Whether segment `index` is a flat tile that reaches past the image.
#[inline]
pub(super) fn is_at_edge(layout: &Layout, index: u32) -> bool {
    layout.is_tiled() && layout.segment_depth() == 1 && visible_size(layout, index) != layout.segment_size()
}

pub(super) fn is_at_right_edge(layout: &Layout, index: u32) -> bool {
    visible_size(layout, index).0 < layout.segment_size().0
}

/// The shapes that writers crop a tile to: at both edges, or at only one of them.
fn shapes(layout: &Layout, index: u32) -> Vec<Shape> {
    if !is_at_edge(layout, index) {
        return Vec::new();
    }
    let (whole, visible, size) = (layout.shape(index), visible_size(layout, index), layout.segment_size());
    let mut shapes = Vec::new();
    for size in [visible, (size.0, visible.1), (visible.0, size.1)] {
        let shape = layout.shape_within(whole.plane, size);
        if shape != whole && shape.bytes() > 0 && !shapes.contains(&shape) {
            shapes.push(shape);
        }
    }
    shapes
}

/// Whether an uncompressed segment of `length` bytes is a cropped tile.
pub(super) fn fits(layout: &Layout, index: u32, length: u64) -> bool {
    shapes(layout, index).iter().any(|shape| shape.bytes() as u64 == length)
}

/// Decodes a tile if its data has exactly one of those shapes, and pads it with zeros.
pub(super) fn read(coding: &Arc<Coding>, container: &Container, index: u32, extent: Extent) -> Result<Option<Buffer>> {
    let (whole, mut decoder, mut window) =
        (coding.layout.shape(index), SegmentDecoder::new(coding)?, Window::default());
    // These would hide a few bytes too many or too few behind a repair.
    let counts_roughly = coding.layout.scheme().invents_missing_rows || coding.layout.predictor != Predictor::NONE;
    // Gives how many bytes a decoder makes of the data before it fails.
    let mut decode = |shape: Shape, out: &mut [u8]| {
        let mut found = Warnings::default();
        window.reset(coding, index, extent, out.len());
        decoder.begin(shape)?;
        match decoder.read(&mut window.over(container), out, &mut found) {
            Err(short) if short.error.kind() != ErrorKind::Format => Err(short.error),
            Err(short) => Ok(short.produced),
            Ok(()) if window.cut_at.is_some() || counts_roughly && !found.as_slice().is_empty() => Ok(0),
            Ok(()) => Ok(out.len()),
        }
    };
    // A huge tile that is merely damaged keeps the error that it had.
    let Ok(mut samples) = container.budget.zeroed(whole.bytes() + whole.row_bytes, "a cropped tile") else {
        return Ok(None);
    };
    for shape in shapes(&coding.layout, index) {
        let size = shape.bytes();
        let taller =
            Shape { height: shape.height + coding.layout.rows_per_unit(shape.plane), rows: shape.rows + 1, ..shape };
        // A whole tile that is cut short may also fill a smaller shape, but has bytes left over.
        let is_exact = match coding.is_stored() {
            true => extent.length == size as u64,
            false => decode(taller, &mut samples[..taller.bytes()])? <= size,
        };
        if is_exact && decode(shape, &mut samples[..size])? == size {
            pad(&mut samples, shape, whole);
            return Ok(Some(samples));
        }
    }
    Ok(None)
}

impl Page {
    /// Whether the last tile is cropped, and encoding the image again would pad it at no loss. Other readers need that.
    pub(crate) fn has_cropped_tiles(&self) -> Result<bool> {
        /// A copy that decodes nothing else must not take long over this.
        const LARGEST_TILE: usize = 64 << 20;
        let (layout, mut warnings) = (self.layout(), Warnings::default());
        let (last, scheme) = (layout.segment_count().saturating_sub(1), layout.scheme());
        let is_mendable = scheme.can_write() && scheme.loss() != Loss::Blocks;
        if !is_at_edge(layout, last) || !is_mendable || layout.segment_bytes(last) > LARGEST_TILE {
            return Ok(false);
        }
        // The last byte is missing from a tile that is cropped in any way.
        let position = layout.segment_bytes(last) - 1;
        match self.segment_reader().read((self.container(), self.segments()), last, position, &mut [0], &mut warnings) {
            Err(short) if short.error.kind() == ErrorKind::Io => Err(short.error),
            _ => Ok(warnings.contains(REPAIR)),
        }
    }
}

/// Moves the rows of `cropped` to their places in a tile of the shape `whole`.
fn pad(samples: &mut [u8], cropped: Shape, whole: Shape) {
    samples[cropped.bytes()..].fill(0);
    for row in (0..cropped.rows as usize).rev() {
        let (from, to) = (row * cropped.row_bytes, row * whole.row_bytes);
        samples.copy_within(from..from + cropped.row_bytes, to);
        samples[to + cropped.row_bytes..to + whole.row_bytes].fill(0);
    }
}
