//! An image, a strip or a tile as RGBA in one call.

use super::{Fill, Request, RgbaSource};
use crate::compat::{Handle, Output};
use crate::image::Tiling;
use crate::tags::Orientation;
use crate::{Error, Result};

/// What one call reads.
#[derive(Clone, Copy)]
pub(crate) enum Area {
    /// As much of the image as fits a raster of this size and orientation.
    Image {
        width: u32,
        height: u32,
        orientation: u16,
    },
    Strip {
        row: u32,
    },
    Tile {
        x: u32,
        y: u32,
    },
}

pub(crate) fn read_area<'a>(
    handle: &Handle,
    area: Area,
    stops_on_error: bool,
    raster: impl Output<'a, u32>,
) -> Result<()> {
    match area {
        Area::Image { width, height, orientation } => {
            read(handle, ((0, 0), (width, height)), orientation, stops_on_error, raster)
        }
        Area::Strip { row } => read_strip(handle, row, stops_on_error, raster),
        Area::Tile { x, y } => read_tile(handle, (x, y), stops_on_error, raster),
    }
}

/// Fills a raster of `size` from column `x` and row `y` on.
fn read<'a>(
    handle: &Handle,
    ((x, y), size): ((u32, u32), (u32, u32)),
    orientation: u16,
    stops_on_error: bool,
    raster: impl Output<'a, u32>,
) -> Result<()> {
    let source = RgbaSource::begin(handle)?;
    let signed =
        |pixels: u32| i32::try_from(pixels).map_err(|_| Error::limit(format!("{pixels} is too large an offset")));
    let (offset, orientations) = ((signed(x)?, signed(y)?), (source.orientation, orientation));
    let mut request = Request { offset, size, orientations, stops_on_error };
    let spare = request.fit(source.layout.height);
    let Some(fill) = Fill::new(handle, &source, request)? else { return Ok(()) };
    let raster = raster(spare.saturating_add(fill.raster_len()))?;
    fill.paint(&mut raster[spare..])
}

impl Request {
    /// Shortens a raster that is higher than what is left of the image, and returns how many pixels it then starts
    /// after. libtiff leaves the first rows of such a raster alone, not the last.
    pub fn fit(&mut self, image_height: u32) -> usize {
        let spare_rows = self.size.1.saturating_sub(image_height.saturating_sub(self.offset.1.cast_unsigned()));
        self.size.1 -= spare_rows;
        (spare_rows as usize).saturating_mul(self.size.0 as usize)
    }
}

/// Reads the strip that starts at `row`, bottom row first.
fn read_strip<'a>(handle: &Handle, row: u32, stops_on_error: bool, raster: impl Output<'a, u32>) -> Result<()> {
    let coding = handle.coding()?;
    let layout = &coding.layout;
    let Tiling::Strips { rows } = layout.tiling else {
        return Err(Error::usage("the image is in tiles, not in strips"));
    };
    if !row.is_multiple_of(rows) || row >= layout.height {
        return Err(Error::usage(format!("row {row} does not start one of the strips, which have {rows} rows")));
    }
    let size = (layout.width, rows.min(layout.height - row));
    read(handle, ((0, row), size), Orientation::BOTTOM_LEFT.0, stops_on_error, raster)
}

/// Reads the tile whose top left corner is given, bottom row first. What lies outside the image is zero.
fn read_tile<'a>(
    handle: &Handle,
    (x, y): (u32, u32),
    stops_on_error: bool,
    raster: impl Output<'a, u32>,
) -> Result<()> {
    let coding = handle.coding()?;
    let layout = &coding.layout;
    let Tiling::Tiles { width, height, .. } = layout.tiling else {
        return Err(Error::usage("the image is in strips, not in tiles"));
    };
    if !x.is_multiple_of(width) || !y.is_multiple_of(height) || x >= layout.width || y >= layout.height {
        return Err(Error::usage(format!("{x}, {y} is not the corner of one of the tiles of {width} by {height}")));
    }
    let raster = raster((width as usize).saturating_mul(height as usize))?;
    if layout.width - x < width || layout.height - y < height {
        raster.fill(0);
    }
    read(handle, ((x, y), (width, height)), Orientation::BOTTOM_LEFT.0, stops_on_error, |len| Ok(&mut raster[..len]))
}
