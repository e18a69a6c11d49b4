//! The arithmetic of strips and tiles: how many there are, which one holds a pixel, and how many bytes they have.
//!
//! It assumes nothing about its numbers, so it also serves a directory that is incomplete or invalid. [`Layout`] is the
//! validated form, whose sizes come from here and cannot overflow.

use super::Layout;
use crate::container::Directory;
use crate::tags::{self, Family, Photometric, Planar};
use crate::{Error, Result};

/// The value of RowsPerStrip, or of a tile's side, that stands for the whole image.
const WHOLE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Geometry {
    /// Width, height and depth.
    pub image: [u32; 3],
    /// The width, height and depth of a tile. A side is 0 if it is not known.
    pub tile: [u32; 3],
    pub is_tiled: bool,
    /// At least 1.
    pub rows_per_strip: u32,
    pub samples: u16,
    /// The bits of a sample, or of the widest one if they differ.
    pub bits: u16,
    pub is_planar: bool,
    /// The subsampling of chunky YCbCr, whose rows are rows of data units (TIFF 6.0, section 21).
    pub units: Option<[u16; 2]>,
}

/// The bytes of a row of `count` values, which is padded to a whole byte.
pub(super) fn packed_bytes(count: u64, bits: u64) -> u128 {
    (u128::from(count) * u128::from(bits)).div_ceil(8)
}

/// YCbCrSubSampling as the directory has it, or its default. It is not validated.
pub(crate) fn stated_subsampling(directory: &Directory) -> [u16; 2] {
    let pair = directory.get(tags::YCBCR_SUBSAMPLING);
    pair.and_then(|pair| Some([pair.integer(0)?, pair.integer(1)?])).unwrap_or([2, 2])
}

/// The stated subsampling, if the image is one that it applies to.
pub(super) fn ycbcr_subsampling(directory: &Directory) -> Option<[u16; 2]> {
    let is_ycbcr = directory.integer(tags::PHOTOMETRIC_INTERPRETATION) == Some(Photometric::YCBCR.0);
    (is_ycbcr && directory.integer(tags::SAMPLES_PER_PIXEL) == Some(3u16)).then(|| stated_subsampling(directory))
}

pub(super) fn check_subsampling([across, down]: [u16; 2]) -> Result<()> {
    if !matches!((across, down), (1 | 2 | 4, 1 | 2 | 4)) {
        let label = tags::label(Family::Image, tags::YCBCR_SUBSAMPLING);
        return Err(Error::format(format!("{label} is {across} by {down}, but each must be 1, 2 or 4")));
    }
    Ok(())
}

/// The largest value of BitsPerSample. If there are fewer values than samples, the first counts for all.
pub(crate) fn widest_sample(directory: &Directory, samples: u16) -> Option<u16> {
    let bits = directory.get(tags::BITS_PER_SAMPLE)?;
    let count = if bits.count() < samples.into() { 1 } else { samples.into() };
    (0..count).filter_map(|sample| bits.integer(sample)).max()
}

fn checked_size(bytes: u128, what: &str) -> Result<u64> {
    u64::try_from(bytes).map_err(|_| Error::limit(format!("the size of a {what} overflows")))
}

impl Geometry {
    /// Reads whatever the directory has. A tag that is missing or unusable counts as its default, or else as 0.
    pub fn of(directory: &Directory) -> Self {
        let number = |tag, default| directory.integer(tag).unwrap_or(default);
        let samples = directory.integer(tags::SAMPLES_PER_PIXEL).unwrap_or(1);
        let is_planar = directory.integer(tags::PLANAR_CONFIGURATION) == Some(Planar::SEPARATE.0);
        Self {
            image: [number(tags::IMAGE_WIDTH, 0), number(tags::IMAGE_LENGTH, 0), number(tags::IMAGE_DEPTH, 1)],
            tile: [number(tags::TILE_WIDTH, 0), number(tags::TILE_LENGTH, 0), number(tags::TILE_DEPTH, 1)],
            is_tiled: directory.contains(tags::TILE_WIDTH) || directory.contains(tags::TILE_LENGTH),
            rows_per_strip: number(tags::ROWS_PER_STRIP, WHOLE).max(1),
            samples,
            bits: widest_sample(directory, samples).unwrap_or(1),
            is_planar,
            units: ycbcr_subsampling(directory).filter(|_| !is_planar),
        }
    }

    /// How many sets of segments there are.
    pub fn planes(&self) -> u32 {
        if self.is_planar { self.samples.into() } else { 1 }
    }

    /// Checks that buffers sized by this geometry fit a codec that follows `layout`.
    pub fn check_describes(&self, layout: &Layout) -> Result<()> {
        let has_same_units = self.is_planar || self.units.unwrap_or([1, 1]) == <[u16; 2]>::from(layout.subsampling);
        if has_same_units && (self.samples, self.bits) == (layout.samples, layout.bits) {
            return Ok(());
        }
        let (samples, bits) = (layout.samples, layout.bits);
        Err(Error::usage(format!("the tags contradict the codec's data format of {samples} samples of {bits} bits")))
    }

    /// The bytes of a row of `width` pixels in one plane, without subsampling.
    fn plain_row_bytes(&self, width: u32) -> u128 {
        let samples = if self.is_planar { 1 } else { self.samples };
        packed_bytes(u64::from(width) * u64::from(samples), self.bits.into())
    }

    /// The bytes of one stored row of `width` pixels, and how many rows of the image it covers. The subsampling must be
    /// valid.
    pub(super) fn stored_row(&self, width: u32) -> (u128, u32) {
        let Some([across, down]) = self.units.map(|units| units.map(u32::from)) else {
            return (self.plain_row_bytes(width), 1);
        };
        let samples = u64::from(width.div_ceil(across)) * u64::from(across * down + 2);
        (packed_bytes(samples, self.bits.into()), down)
    }

    fn checked_stored_row(&self, width: u32) -> Result<(u128, u32)> {
        self.units.map_or(Ok(()), check_subsampling)?;
        Ok(self.stored_row(width))
    }

    fn rectangle_bytes(&self, width: u32, rows: u32) -> Result<u128> {
        let (bytes, height) = self.checked_stored_row(width)?;
        Ok(bytes * u128::from(rows.div_ceil(height)))
    }

    /// The bytes of one row of the image in one plane. For data units, that is its share of a row of them.
    pub fn scanline_size(&self) -> Result<u64> {
        let (bytes, height) = self.checked_stored_row(self.image[0])?;
        // The height is a power of two, and a shift is much faster than a 128-bit division.
        match checked_size(bytes >> height.ilog2(), "scanline")? {
            0 => Err(Error::usage("a scanline has no bytes: ImageWidth or BitsPerSample is 0 or not set")),
            bytes => Ok(bytes),
        }
    }

    /// The bytes of one row of the image in all planes, without subsampling.
    pub fn raster_scanline_size(&self) -> Result<u64> {
        checked_size(self.plain_row_bytes(self.image[0]) * u128::from(self.planes()), "scanline")
    }

    /// The bytes of a strip of `rows`, where `u32::MAX` stands for the whole image.
    pub fn strip_size(&self, rows: u32) -> Result<u64> {
        self.scanline_size()?;
        let rows = if rows == WHOLE { self.image[1] } else { rows };
        checked_size(self.rectangle_bytes(self.image[0], rows)?, "strip")
    }

    /// The bytes of the largest strip.
    pub fn whole_strip_size(&self) -> Result<u64> {
        self.strip_size(self.rows_per_strip.min(self.image[1]))
    }

    /// The bytes of one row of a tile, without subsampling.
    pub fn tile_row_size(&self) -> Result<u64> {
        if self.tile[0] == 0 || self.tile[1] == 0 {
            return Err(Error::usage("TileWidth or TileLength is 0 or not set"));
        }
        checked_size(self.plain_row_bytes(self.tile[0]), "tile row")
    }

    /// The bytes of `rows` of a tile, or 0 if tiles have no size.
    pub fn tile_size(&self, rows: u32) -> Result<u64> {
        if self.tile.contains(&0) { Ok(0) } else { checked_size(self.rectangle_bytes(self.tile[0], rows)?, "tile") }
    }

    pub fn strips_per_plane(&self) -> u32 {
        if self.rows_per_strip == WHOLE { 1 } else { self.image[1].div_ceil(self.rows_per_strip) }
    }

    pub fn strip_count(&self) -> Result<u32> {
        self.strips_per_plane().checked_mul(self.planes()).ok_or_else(|| Error::limit("the number of strips overflows"))
    }

    /// The tiles of one plane across, down and in depth. There are none along a side of 0.
    fn tile_grid(&self) -> [u32; 3] {
        let count = |axis: usize| if self.tile[axis] == 0 { 0 } else { self.image[axis].div_ceil(self.tile[axis]) };
        [count(0), count(1), count(2)]
    }

    pub fn tile_count(&self) -> Result<u32> {
        let count: u128 = self.tile_grid().into_iter().chain([self.planes()]).map(u128::from).product();
        u32::try_from(count).map_err(|_| Error::limit("the number of tiles overflows"))
    }

    /// The segments of one plane across, down and in depth.
    pub fn grid(&self) -> [u32; 3] {
        if self.is_tiled { self.tile_grid() } else { [1, self.strips_per_plane(), 1] }
    }

    pub fn segment_count(&self) -> Result<u32> {
        if self.is_tiled { self.tile_count() } else { self.strip_count() }
    }

    /// The plane that holds `sample`.
    fn plane_of(&self, sample: u16) -> Result<u32> {
        if self.is_planar && sample >= self.samples {
            return Err(Error::usage(format!("sample {sample} is out of range: there are {}", self.samples)));
        }
        Ok(if self.is_planar { sample.into() } else { 0 })
    }

    /// The strip that holds `row` of `sample`. The row may lie below the image, which grows when it is written.
    pub fn strip_at(&self, row: u32, sample: u16) -> Result<u32> {
        let first = match self.plane_of(sample)? {
            0 => 0,
            plane => plane.wrapping_mul(self.strips_per_plane()),
        };
        Ok(first.wrapping_add(row / self.rows_per_strip))
    }

    /// Checks that the image has `sample` at `point`.
    pub fn check_tile(&self, point: [u32; 3], sample: u16) -> Result<()> {
        for ((at, size), axis) in point.into_iter().zip(self.image).zip(["column", "row", "slice"]) {
            if at >= size {
                return Err(Error::usage(format!("{axis} {at} is out of range: there are {size}")));
            }
        }
        self.plane_of(sample).map(drop)
    }

    /// The tile that holds `sample` at a point, or `None` if tiles have no size. The point is not checked.
    pub fn tile_at(&self, [x, y, z]: [u32; 3], sample: u16) -> Option<u32> {
        let (point, grid) = ([x, y, if self.image[2] == 1 { 0 } else { z }], self.tile_grid());
        let mut index = if self.is_planar { sample.into() } else { 0u32 };
        for axis in [2, 1, 0] {
            let side = if self.tile[axis] == WHOLE { self.image[axis] } else { self.tile[axis] };
            index = index.wrapping_mul(grid[axis]).wrapping_add(point[axis].checked_div(side)?);
        }
        Some(index)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    #[test]
    fn an_empty_directory_has_one_strip_without_a_size_and_no_tiles() {
        let geometry = Geometry::of(&Directory::new());
        assert_eq!((geometry.strip_count().unwrap(), geometry.tile_count().unwrap()), (1, 0));
        assert_eq!((geometry.tile_size(16).unwrap(), geometry.tile_at([0; 3], 0)), (0, None));
        assert_eq!(geometry.scanline_size().unwrap_err().kind(), ErrorKind::Usage);
    }

    #[test]
    fn data_units_are_whole_at_the_right_and_bottom_edges() {
        let mut directory = Directory::for_image(9, 5, 3, 8, Photometric::YCBCR);
        let geometry = Geometry::of(directory.set(tags::YCBCR_SUBSAMPLING, [4u16, 2]));
        assert_eq!((geometry.scanline_size().unwrap(), geometry.whole_strip_size().unwrap()), (15, 3 * 3 * 10));
        assert_eq!(geometry.raster_scanline_size().unwrap(), 27);
        let geometry = Geometry::of(directory.set(tags::YCBCR_SUBSAMPLING, [0u16, 2]));
        assert!(geometry.scanline_size().unwrap_err().to_string().contains("is 0 by 2"));
    }

    #[test]
    fn tiles_run_across_then_down_then_through_the_planes() {
        let mut directory = Directory::for_image(40, 20, 2, 12, Photometric::MIN_IS_BLACK);
        directory.set(tags::TILE_WIDTH, 16u16).set(tags::TILE_LENGTH, 16u16).set(tags::PLANAR_CONFIGURATION, 2u16);
        let geometry = Geometry::of(&directory);
        assert_eq!((geometry.grid(), geometry.segment_count().unwrap()), ([3, 2, 1], 12));
        assert_eq!((geometry.tile_at([39, 16, 0], 1), geometry.tile_size(16).unwrap()), (Some(11), 384));
    }

    #[test]
    fn sizes_and_counts_that_overflow_are_errors() {
        let mut directory = Directory::for_image(u32::MAX, u32::MAX - 1, 4, 64, Photometric::RGB);
        let geometry = Geometry::of(directory.set(tags::TILE_WIDTH, 16u16).set(tags::TILE_LENGTH, 16u16));
        assert_eq!(geometry.whole_strip_size().unwrap_err().kind(), ErrorKind::Limit);
        assert_eq!(geometry.tile_count().unwrap_err().kind(), ErrorKind::Limit);
    }
}
