//! A sliding window over one segment in the file, for a codec to read from.

use std::ops::Range;

use super::{Coding, Extent};
use crate::Result;
use crate::codec::Input;
use crate::container::Container;
use crate::limits::Buffer;
use crate::sample::reverse_bits;

const SMALLEST_READ: usize = 4 << 10;
const USUAL_READ: usize = 256 << 10;
/// Extra room for the headers and profiles that small JPEG segments may carry: the total for an image, and the minimum
/// for each.
const SHARED_SLACK: u64 = 64 << 20;
const LEAST_SLACK: u64 = 1 << 20;
/// TIFF/IT may pad each line to this many bytes.
const WIDEST_PADDING: u64 = 1024;

#[derive(Default)]
pub(crate) struct Window {
    buffer: Buffer,
    visible: Range<usize>,
    /// What has not been read from the file yet.
    unread: Extent,
    read_size: usize,
    reversed_bits: bool,
    /// Where the file ended, if that was before the segment did.
    pub cut_at: Option<u64>,
}

impl Window {
    /// Moves to `extent`, the unread part of segment `index`. The first window is sized for a read of `wanted` decoded
    /// bytes.
    pub fn reset(&mut self, coding: &Coding, index: u32, mut extent: Extent, wanted: usize) {
        let (shape, reversed_bits) = (coding.layout.shape(index), coding.reversed_bits);
        let slack = (SHARED_SLACK / u64::from(coding.layout.segment_count().max(1))).max(LEAST_SLACK);
        // No codec expands data this much. The limit keeps thousands of tiny segments that each claim the whole file
        // from each reading all of it.
        let (decoded, padding) = (shape.bytes(), u64::from(shape.rows) * WIDEST_PADDING);
        extent.length = extent.length.min((decoded as u64).saturating_mul(10).saturating_add(padding + slack));
        let read_size = wanted.max(decoded.min(USUAL_READ / 2)).saturating_mul(2).max(SMALLEST_READ);
        *self = Self {
            buffer: std::mem::take(&mut self.buffer),
            unread: extent,
            read_size,
            reversed_bits,
            ..Self::default()
        };
    }

    pub fn over<'a>(&'a mut self, container: &'a Container) -> FileInput<'a> {
        FileInput { window: self, container }
    }
}

pub(crate) struct FileInput<'a> {
    window: &'a mut Window,
    container: &'a Container,
}

impl Input for FileInput<'_> {
    fn window(&self) -> &[u8] {
        &self.window.buffer[self.window.visible.clone()]
    }

    fn consume(&mut self, count: usize) {
        self.window.visible.start += count;
    }

    fn refill(&mut self) -> Result<bool> {
        let window = &mut *self.window;
        if window.unread.length == 0 {
            return Ok(false);
        }
        // Doubling the window keeps the work linear when a codec needs all of a long segment at once.
        let kept = window.visible.len();
        let mut size = window.unread.length.min(window.read_size.max(kept) as u64) as usize;
        if self.container.check_holds(window.unread.offset, size as u64).is_err() {
            let left = self.container.size().unwrap_or(0).saturating_sub(window.unread.offset);
            size = size.min(left as usize + 1);
        }
        if window.buffer.len() < kept + size {
            let budget = &self.container.budget;
            // Segments vary a little in length, so some slack avoids allocating again for each longer one.
            let roomy = budget.zeroed(kept + size + size.min(USUAL_READ) / 4, "compressed data");
            let mut larger = roomy.or_else(|_| budget.zeroed(kept + size, "compressed data"))?;
            larger[..kept].copy_from_slice(&window.buffer[window.visible.clone()]);
            window.buffer = larger;
        } else {
            window.buffer.copy_within(window.visible.clone(), 0);
        }
        window.visible = 0..kept;

        let fresh = &mut window.buffer[kept..kept + size];
        let count = self.container.read_some(window.unread.offset, fresh)?;
        if window.reversed_bits {
            reverse_bits(&mut fresh[..count]);
        }
        window.visible.end += count;
        window.unread.offset += count as u64;
        window.unread.length -= count as u64;
        if count < size {
            (window.unread.length, window.cut_at) = (0, Some(window.unread.offset));
        }
        Ok(count > 0)
    }

    fn is_complete(&self) -> bool {
        self.window.unread.length == 0
    }
}
