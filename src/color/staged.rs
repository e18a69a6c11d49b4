//! A page's samples in a temporary file, for reading them backwards or across the rows at no extra cost.
//!
//! The file holds groups of rows. Each group is cut into blocks of columns, so that a band of columns is a few long reads.

use std::fs::File;

use crate::image::{Layout, Page, Progress, Region, RegionReader};
use crate::io::{Sink, read_fully};
use crate::limits::Buffer;
use crate::sample::copy_bits;
use crate::{Error, ErrorKind, Result, sys};

/// The columns of a block. It is a multiple of 8, so that every block starts on a byte.
pub(super) const BLOCK_WIDTH: u32 = 64;
const GROUP_BYTES: usize = 1 << 20;
/// A group has at least this many rows, or the blocks of a wide image would be tiny.
const FEWEST_ROWS: u32 = 32;
/// Decoding this much again for each band costs less than a file does.
const SMALL_IMAGE: usize = 2 << 20;

pub(super) struct StagedSamples {
    page: Page,
    file: File,
    block_width: u32,
    group_height: u32,
    /// The error in each group's data, if any.
    damage: Vec<Option<Error>>,
    scratch: Buffer,
}

impl StagedSamples {
    /// Whether bands of `rows` of the upright picture would decode each strip or tile several times.
    pub fn pays(layout: &Layout, is_transposed: bool, rows: u32) -> bool {
        let (width, height) = layout.segment_size();
        let is_seekable = !is_transposed && !layout.is_tiled() && layout.scheme().is_uncompressed();
        let is_large = layout.row_bytes(layout.width).saturating_mul(layout.height as usize) > SMALL_IMAGE;
        is_large && !is_seekable && (if is_transposed { width } else { height }) > rows
    }

    /// Decodes the whole page once. It returns `None` if no temporary file can hold it.
    pub fn fill(
        page: &Page,
        reader: &mut RegionReader,
        is_transposed: bool,
        progress: &mut Progress,
    ) -> Result<Option<Self>> {
        let Ok(file) = sys::uncancellable(sys::temporary_file) else { return Ok(None) };
        let (layout, budget) = (page.layout(), &page.container().budget);
        let (row_bytes, block_width) =
            (layout.row_bytes(layout.width), if is_transposed { BLOCK_WIDTH } else { layout.width });
        // A group is whole rows of tiles, since a tile cannot be resumed.
        let unit = if layout.is_tiled() { layout.segment_size().1 } else { 1 };
        let group_height =
            ((GROUP_BYTES / row_bytes) as u32).max(FEWEST_ROWS).div_ceil(unit).saturating_mul(unit).min(layout.height);
        let Ok(mut rows) = budget.zeroed::<u8>(row_bytes.saturating_mul(group_height as usize), "a band of rows")
        else {
            return Ok(None);
        };
        let mut staged = Self {
            page: page.clone(),
            file,
            block_width,
            group_height,
            damage: Vec::new(),
            scratch: Buffer::default(),
        };
        for y in (0..layout.height).step_by(group_height as usize) {
            let region = Region { x: 0, y, width: layout.width, height: group_height.min(layout.height - y) };
            let rows = &mut rows[..row_bytes * region.height as usize];
            staged.damage.push(match reader.read(region, rows, row_bytes) {
                Err(error) if error.kind() != ErrorKind::Format => return Err(error),
                outcome => outcome.err(),
            });
            if !staged.write_group(y, rows)? {
                return Ok(None);
            }
            if !progress(f64::from(y) / f64::from(layout.height)) {
                return Err(Error::new(ErrorKind::Cancelled, "reading was cancelled"));
            }
        }
        Ok(Some(staged))
    }

    /// Where the block whose top left pixel is at `x` and `y` lies in the file, and the size of its rows.
    fn block(&self, x: u32, y: u32) -> (u64, usize) {
        let layout = self.page.layout();
        let (above, height) =
            (u64::from(y) * layout.row_bytes(layout.width) as u64, self.group_height.min(layout.height - y));
        (
            above + layout.row_bytes(x) as u64 * u64::from(height),
            layout.row_bytes(self.block_width.min(layout.width - x)),
        )
    }

    /// Returns whether the file took the rows.
    fn write_group(&mut self, y: u32, rows: &[u8]) -> Result<bool> {
        let (layout, mut scratch) = (self.page.layout(), std::mem::take(&mut self.scratch));
        let row_bytes = layout.row_bytes(layout.width);
        for x in (0..layout.width).step_by(self.block_width as usize) {
            let ((offset, len), left) = (self.block(x, y), layout.row_bytes(x));
            let block =
                self.page.container().budget.scratch(&mut scratch, rows.len() / row_bytes * len, "a band of rows")?;
            for (to, row) in block.chunks_exact_mut(len).zip(rows.chunks_exact(row_bytes)) {
                to.copy_from_slice(&row[left..][..len]);
            }
            // Zeros are left as holes, so a damaged file that claims a vast image does not fill the disk.
            let is_blank = block.iter().all(|&byte| byte == 0);
            if !is_blank && sys::uncancellable(|| self.file.write_at(offset, block)).is_err() {
                return Ok(false);
            }
        }
        self.scratch = scratch;
        Ok(true)
    }

    /// Does what [`RegionReader::read`] does.
    pub fn read(&mut self, region: Region, out: &mut [u8], stride: usize) -> Result<()> {
        let (bits, mut scratch) = (self.page.layout().pixel_bits() as usize, std::mem::take(&mut self.scratch));
        let (right, bottom, mut damage) = (region.x + region.width, region.y + region.height, None);
        for top in (region.y - region.y % self.group_height..bottom).step_by(self.group_height as usize) {
            let rows = top.max(region.y)..top.saturating_add(self.group_height).min(bottom);
            damage = damage.or(self.damage[(top / self.group_height) as usize].as_ref());
            for left in (region.x - region.x % self.block_width..right).step_by(self.block_width as usize) {
                let columns = left.max(region.x)..left.saturating_add(self.block_width).min(right);
                let (offset, len) = self.block(left, top);
                let block = self.page.container().budget.scratch(&mut scratch, rows.len() * len, "a band of rows")?;
                let offset = offset + u64::from(rows.start - top) * len as u64;
                let written = sys::uncancellable(|| read_fully(&self.file, offset, block))?;
                block[written..].fill(0);
                let (from, to) = ((columns.start - left) as usize * bits, (columns.start - region.x) as usize * bits);
                let lines = out[(rows.start - region.y) as usize * stride..].chunks_mut(stride);
                for (row, line) in block.chunks_exact(len).zip(lines) {
                    copy_bits(row, from, line, to, columns.len() * bits);
                }
            }
        }
        let outcome = damage.cloned().map_or(Ok(()), Err);
        self.scratch = scratch;
        outcome
    }
}
