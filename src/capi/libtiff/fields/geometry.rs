//! Sizes and counts as libtiff works them out, which it does even for a directory that is half described.

use super::Fields;
use crate::image::Layout;
use crate::tags::{self, Photometric};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Geometry {
    /// Width, height and depth.
    pub image: [u32; 3],
    /// The same of a tile. An image in strips has tiles as large as its strips.
    pub tile: [u32; 3],
    pub is_tiled: bool,
    pub rows_per_strip: u32,
    pub samples: u16,
    pub bits: u16,
    pub is_planar: bool,
    /// The subsampling of YCbCr that the caller gets as data units.
    pub units: Option<[u16; 2]>,
}

fn size(bytes: u128, what: &str) -> Result<u64> {
    u64::try_from(bytes).map_err(|_| Error::limit(format!("the size of a {what} overflows")))
}

impl Fields {
    pub fn geometry(&mut self) -> Geometry {
        let geometry = self.geometry.unwrap_or_else(|| self.measure());
        *self.geometry.insert(geometry)
    }

    pub fn subsampling(&self) -> [u16; 2] {
        let stored = self.directory.get(tags::YCBCR_SUBSAMPLING);
        stored.and_then(|pair| Some([pair.integer(0)?, pair.integer(1)?])).unwrap_or([2, 2])
    }

    fn measure(&self) -> Geometry {
        let number = |tag, default| self.directory.integer(tag).unwrap_or(default);
        let image = [number(tags::IMAGE_WIDTH, 0), number(tags::IMAGE_LENGTH, 0), number(tags::IMAGE_DEPTH, 1)];
        let (rows_per_strip, is_planar) =
            (number(tags::ROWS_PER_STRIP, u32::MAX).max(1), number(tags::PLANAR_CONFIGURATION, 1) == 2);
        let tile = match self.is_tiled() {
            true => [number(tags::TILE_WIDTH, 0), number(tags::TILE_LENGTH, 0), number(tags::TILE_DEPTH, 1)],
            false if self.is_from_file || self.directory.contains(tags::ROWS_PER_STRIP) => {
                [image[0], rows_per_strip, image[2]]
            }
            false => [0, 0, 1],
        };
        let has_units =
            self.photometric() == Some(Photometric::YCBCR) && !is_planar && self.samples() == 3 && !self.is_upsampled();
        Geometry {
            image,
            tile,
            is_tiled: self.is_tiled(),
            rows_per_strip,
            samples: self.samples(),
            bits: self.bits(),
            is_planar,
            units: has_units.then(|| self.subsampling()),
        }
    }
}

impl Geometry {
    pub fn planes(&self) -> u32 {
        if self.is_planar { self.samples.into() } else { 1 }
    }

    /// Callers size their buffers by the tags. Some settings make a codec follow other sizes, which it must not then.
    pub fn check_describes(&self, layout: &Layout) -> Result<()> {
        let has_same_units = self.is_planar || self.units.unwrap_or([1, 1]) == <[u16; 2]>::from(layout.subsampling);
        if has_same_units && (self.samples, self.bits) == (layout.samples, layout.bits) {
            return Ok(());
        }
        let (samples, bits) = (layout.samples, layout.bits);
        Err(Error::usage(format!("the tags contradict the codec's data format of {samples} samples of {bits} bits")))
    }

    fn plain_row(&self, width: u32) -> u128 {
        (u128::from(width) * u128::from(self.bits) * u128::from(if self.is_planar { 1 } else { self.samples }))
            .div_ceil(8)
    }

    /// The bytes of the shortest band of `width` pixels that stands on its own, and its height.
    fn band(&self, width: u32) -> Result<(u128, u32)> {
        match self.units.map(|units| units.map(u32::from)) {
            None => Ok((self.plain_row(width), 1)),
            Some([across @ (1 | 2 | 4), down @ (1 | 2 | 4)]) => {
                let samples = u128::from(width.div_ceil(across)) * u128::from(across * down + 2);
                Ok(((samples * u128::from(self.bits)).div_ceil(8), down))
            }
            Some([across, down]) => {
                Err(Error::format(format!("YCbCrSubSampling is {across} by {down}, but each must be 1, 2 or 4")))
            }
        }
    }

    fn block(&self, width: u32, rows: u32) -> Result<u128> {
        self.band(width).map(|(bytes, height)| bytes * u128::from(rows.div_ceil(height)))
    }

    pub fn scanline_size(&self) -> Result<u64> {
        let (bytes, height) = self.band(self.image[0])?;
        match size(if height == 1 { bytes } else { bytes / u128::from(height) }, "scanline")? {
            0 => Err(Error::usage("a scanline has no bytes: ImageWidth or BitsPerSample is 0 or not set")),
            bytes => Ok(bytes),
        }
    }

    pub fn raster_scanline_size(&self) -> Result<u64> {
        size(self.plain_row(self.image[0]) * u128::from(self.planes()), "scanline")
    }

    /// The size of a strip of `rows`; -1 stands for the whole image.
    pub fn strip_size(&self, rows: u32) -> Result<u64> {
        self.scanline_size()?;
        size(self.block(self.image[0], if rows == u32::MAX { self.image[1] } else { rows })?, "strip")
    }

    pub fn whole_strip_size(&self) -> Result<u64> {
        self.strip_size(self.rows_per_strip.min(self.image[1]))
    }

    pub fn tile_row_size(&self) -> Result<u64> {
        if self.tile[0] == 0 || self.tile[1] == 0 {
            return Err(Error::usage("TileWidth or TileLength is 0 or not set"));
        }
        size(self.plain_row(self.tile[0]), "tile row")
    }

    pub fn tile_size(&self, rows: u32) -> Result<u64> {
        if self.tile.contains(&0) { Ok(0) } else { size(self.block(self.tile[0], rows)?, "tile") }
    }

    pub fn strips_per_plane(&self) -> u32 {
        if self.rows_per_strip == u32::MAX { 1 } else { self.image[1].div_ceil(self.rows_per_strip) }
    }

    pub fn strip_count(&self) -> Result<u32> {
        self.strips_per_plane().checked_mul(self.planes()).ok_or_else(|| Error::limit("the number of strips overflows"))
    }

    fn check_sample(&self, sample: u16) -> Result<u32> {
        match self.is_planar {
            true if sample >= self.samples => {
                Err(Error::usage(format!("sample {sample} is out of range: there are {}", self.samples)))
            }
            true => Ok(sample.into()),
            false => Ok(0),
        }
    }

    pub fn strip_at(&self, row: u32, sample: u16) -> Result<u32> {
        let plane = self.check_sample(sample)?;
        Ok((row / self.rows_per_strip).wrapping_add(if plane == 0 {
            0
        } else {
            plane.wrapping_mul(self.strips_per_plane())
        }))
    }

    /// The size of a tile and the number of tiles along each axis, unless a tile has no size.
    fn tile_grid(&self) -> Option<[(u32, u32); 3]> {
        let sizes = [0, 1, 2].map(|axis| if self.tile[axis] == u32::MAX { self.image[axis] } else { self.tile[axis] });
        (!sizes.contains(&0)).then(|| [0, 1, 2].map(|axis| (sizes[axis], self.image[axis].div_ceil(sizes[axis]))))
    }

    pub fn tile_count(&self) -> Result<u32> {
        let Some(grid) = self.tile_grid() else { return Ok(0) };
        let count = grid.iter().try_fold(self.planes(), |count, &(_, tiles)| count.checked_mul(tiles));
        count.ok_or_else(|| Error::limit("the number of tiles overflows"))
    }

    pub fn check_tile(&self, point: [u32; 3], sample: u16) -> Result<()> {
        for ((at, size), axis) in point.into_iter().zip(self.image).zip(["column", "row", "slice"]) {
            if at >= size {
                return Err(Error::usage(format!("{axis} {at} is out of range: there are {size}")));
            }
        }
        self.check_sample(sample).map(drop)
    }

    pub fn tile_at(&self, [x, y, z]: [u32; 3], sample: u16) -> u32 {
        let Some(grid) = self.tile_grid() else { return 1 };
        let point = [x, y, if self.image[2] == 1 { 0 } else { z }];
        let plane = if self.is_planar { sample.into() } else { 0u32 };
        grid.iter()
            .zip(point)
            .rev()
            .fold(plane, |index, (&(size, tiles), at)| index.wrapping_mul(tiles).wrapping_add(at / size))
    }

    pub fn segment_count(&self) -> Result<u32> {
        if self.is_tiled { self.tile_count() } else { self.strip_count() }
    }
}
