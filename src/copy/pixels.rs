//! Moves an image's samples from its decoder to an encoder. What is absent stays absent.

use super::Meter;
use crate::image::arrange::{Arrangement, PixelRows};
use crate::image::{ImageWriter, Layout, Page, Region, RegionReader};
use crate::limits::Buffer;
use crate::sample::PixelForm;
use crate::{Channels, Depth, PixelFormat, PixelReader, Result, Warning, Warnings};

const BAND_BYTES: usize = 8 << 20;
/// A larger segment is streamed by rows even if it could stay absent.
const LARGEST_BLOCK: usize = 64 << 20;
/// Rows are handed to the encoder this many bytes at a time, so that progress keeps moving.
const STEP_BYTES: usize = 256 << 10;

/// Where the samples come from.
pub(super) enum Samples {
    Decoded(RegionReader),
    /// YCbCr, converted as its tags say.
    Rgb(Box<PixelReader>),
    /// One byte of lightness for each pixel, as it looks on white paper.
    Gray(Box<PixelReader>),
    /// CMYK that is separated from the colours.
    Inks(Box<PixelReader>),
}

impl Samples {
    pub fn gray(page: &Page) -> Result<Self> {
        let channels = if page.alpha_sample().is_some() { Channels::GrayAlpha } else { Channels::Gray };
        Ok(Self::Gray(page.pixels(PixelFormat::new(channels, Depth::U8).premultiplied())?.into()))
    }

    pub fn form(&self, page: &Page) -> PixelForm {
        match self {
            Self::Decoded(_) => PixelForm::stored(page),
            Self::Rgb(_) => PixelForm::decoded(PixelFormat::new(Channels::Rgb, Depth::U8), 3),
            Self::Inks(reader) => PixelForm::decoded(reader.format(), reader.channels()),
            Self::Gray(_) => PixelForm::decoded(PixelFormat::new(Channels::Gray, Depth::U8), 1),
        }
    }

    fn read(&mut self, region: Region, out: &mut [u8], stride: usize) -> Result<()> {
        match self {
            Self::Decoded(reader) => reader.read(region, out, stride),
            Self::Rgb(reader) | Self::Gray(reader) | Self::Inks(reader) => reader.read(region, out, stride),
        }
    }

    pub fn take_repairs(&mut self) -> Vec<Warning> {
        match self {
            Self::Decoded(reader) => reader.take_repairs(),
            Self::Rgb(reader) | Self::Gray(reader) | Self::Inks(reader) => reader.take_repairs(),
        }
    }

    /// Gives `take` the rows of `region`, which have `stride` bytes, some at a time.
    pub fn each_band(
        &mut self,
        page: &Page,
        region: Region,
        stride: usize,
        take: &mut dyn FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let (layout, budget, mut buffer) = (page.layout(), &page.container().budget, Buffer::default());
        let has_alpha = matches!(self, Self::Gray(reader) if reader.channels() == 2);
        let (read_stride, segment_rows) = (stride << usize::from(has_alpha), layout.segment_size().1);
        let room = BAND_BYTES.min(budget.limits().total_memory / 8).min(budget.limits().single_allocation);
        let rows = (room / read_stride).max(1) as u32;
        // A tile that is read in parts is decoded again for each.
        let rows = if layout.is_tiled() || segment_rows <= rows {
            (rows - rows % segment_rows).max(segment_rows)
        } else {
            rows
        };
        let (mut y, bottom) = (region.y, region.y + region.height);
        while y < bottom {
            let height = (rows - y % rows).min(bottom - y);
            let band = budget.scratch(&mut buffer, read_stride.saturating_mul(height as usize), "a band")?;
            self.read(Region { y, height, ..region }, band, read_stride)?;
            let size = stride * height as usize;
            if has_alpha {
                (0..size).for_each(|at| band[at] = band[2 * at].saturating_add(!band[2 * at + 1]));
            }
            take(&band[..size])?;
            y += height;
        }
        Ok(())
    }
}

pub(super) fn copy(
    page: &Page,
    reader: &mut Samples,
    image: &mut ImageWriter,
    meter: &mut Meter,
    warnings: &mut Warnings,
) -> Result<()> {
    let layout = page.layout();
    let is_sparse = !layout.scheme().is_scattered && (0..layout.segment_count()).any(|index| is_absent(page, index));
    if layout.depth > 1 {
        by_segments(page, image, meter, warnings)?;
    } else if is_sparse && image.layout().segment_bytes(0) <= LARGEST_BLOCK {
        by_blocks(page, reader, image, meter)?;
    } else {
        by_rows(page, reader, image, meter)?;
    }
    Ok(())
}

fn is_absent(page: &Page, index: u32) -> bool {
    page.extent(index).is_ok_and(|extent| extent.is_absent())
}

/// Whether no segment of `page` has anything for `region`.
fn is_empty(page: &Page, region: Region) -> bool {
    let layout = page.layout();
    let ((width, height), across) = (layout.segment_size(), layout.grid().0);
    let columns = region.x / width..=(region.x + region.width - 1) / width;
    let bands = region.y / height..=(region.y + region.height - 1) / height;
    (0..u32::from(layout.planes())).all(|plane| {
        let first = |band| plane * layout.segments_per_plane() + band * across;
        bands.clone().all(|band| columns.clone().all(|column| is_absent(page, first(band) + column)))
    })
}

fn by_rows(page: &Page, reader: &mut Samples, image: &mut ImageWriter, meter: &mut Meter) -> Result<()> {
    let (layout, new_rows) = (page.layout(), image.layout().segment_size().1 as usize);
    let stride = layout.row_bytes(layout.width);
    let rows = (STEP_BYTES / stride).max(1);
    // Whole rows of tiles need not be gathered first.
    let rows = if image.layout().is_tiled() || new_rows <= rows { rows.next_multiple_of(new_rows) } else { rows };
    reader.each_band(page, Region::whole(layout), stride, &mut |band| {
        band.chunks(rows.saturating_mul(stride)).try_for_each(|step| {
            image.write_rows(step, stride, (step.len() / stride) as u32)?;
            meter.advance(step.len())
        })
    })
}

/// The size of a block of whole new segments that covers an old one as far as memory allows, so that few old ones are
/// decoded more than once.
fn block_size(old: &Layout, new: &Layout) -> (u32, u32) {
    let ((old_width, old_height), (width, height)) = (old.segment_size(), new.segment_size());
    let room = (LARGEST_BLOCK / new.row_bytes(width).saturating_mul(height as usize)).max(1) as u32;
    let across = old_width.div_ceil(width).min(room);
    (width.saturating_mul(across), height.saturating_mul(old_height.div_ceil(height).min(room / across)))
}

/// Cuts `region` into rectangles, of which those at its right and bottom edges may be smaller.
fn cut(region: Region, (width, height): (u32, u32)) -> impl Iterator<Item = Region> {
    let (right, bottom) = (region.x + region.width, region.y + region.height);
    (region.y..bottom).step_by(height as usize).flat_map(move |y| {
        let rectangle = move |x| Region { x, y, width: width.min(right - x), height: height.min(bottom - y) };
        (region.x..right).step_by(width as usize).map(rectangle)
    })
}

/// Writes only the segments for which the original has something.
fn by_blocks(page: &Page, reader: &mut Samples, image: &mut ImageWriter, meter: &mut Meter) -> Result<()> {
    let (layout, mut buffer) = (image.layout().clone(), Buffer::default());
    let ((width, height), across) = (layout.segment_size(), layout.grid().0);
    for block in cut(Region::whole(&layout), block_size(page.layout(), &layout)) {
        let stride = layout.row_bytes(block.width);
        meter.advance(stride * block.height as usize)?;
        if is_empty(page, block) {
            continue;
        }
        let pixels =
            page.container().budget.scratch(&mut buffer, stride * block.height as usize, "a block of pixels")?;
        reader.read(block, pixels, stride)?;
        for part in cut(block, (width, height)).filter(|&part| !is_empty(page, part)) {
            let (left, top) = ((part.x - block.x) as usize, (part.y - block.y) as usize);
            let rows = PixelRows { pixels: &pixels[top * stride..], stride, count: part.height as usize };
            let place = part.y / height * across + part.x / width;
            for plane in Arrangement::of_planes(&layout) {
                image.write_pixels(&plane, place, rows, left..left + part.width as usize)?;
            }
        }
    }
    Ok(())
}

fn by_segments(page: &Page, image: &mut ImageWriter, meter: &mut Meter, warnings: &mut Warnings) -> Result<()> {
    let mut buffer = Buffer::default();
    for index in (0..page.layout().segment_count()).filter(|&index| !is_absent(page, index)) {
        let samples = page.container().budget.scratch(&mut buffer, page.layout().segment_bytes(index), "a segment")?;
        warnings.absorb(page.read_segment(index, samples)?);
        image.write_segment(index, samples)?;
        meter.advance(samples.len())?;
    }
    Ok(())
}
