//! Finds the restart intervals of a scan, also after damage, and removes their stuffed bytes.

use std::ops::Range;

use super::bits::{PADDING, ScanBits};
use crate::codec::jpeg::markers::{self, RST0, RST7, SOF0};
use crate::limits::{Budget, Buffer};
use crate::{Result, Warnings};

/// The current position in a scan.
#[derive(Default)]
pub(super) struct Intervals {
    unstuffed: Buffer,
    /// The bytes of `unstuffed` in use, without padding.
    length: usize,
    /// The bits of it that have been read.
    position: usize,
    /// Where the current interval is in the stream.
    pub span: Range<usize>,
    interval: usize,
    mcus_left: usize,
    next_marker: u8,
}

/// Some MCUs with no restart among them.
pub(super) struct McuRun {
    pub mcus: usize,
    /// Whether a restart precedes the first of them.
    pub is_restart: bool,
}

impl Intervals {
    pub fn begin(&mut self, stream: &[u8], start: usize, interval: u16, budget: &Budget) -> Result<()> {
        let needed = stream.len() - start + PADDING;
        if self.unstuffed.len() < needed {
            // The buffer gets spare room, because the next segment may be a little longer.
            budget.scratch(&mut self.unstuffed, needed + (needed / 2).min(1 << 16), "JPEG data")?;
        }
        self.interval = if interval == 0 { usize::MAX } else { interval.into() };
        (self.mcus_left, self.next_marker) = (self.interval, 0);
        self.load(stream, start);
        Ok(())
    }

    fn load(&mut self, stream: &[u8], start: usize) {
        let (mut at, mut length) = (start, 0);
        loop {
            let plain = markers::length_before_ff(&stream[at..]);
            self.unstuffed[length..length + plain].copy_from_slice(&stream[at..at + plain]);
            (at, length) = (at + plain, length + plain);
            let fill = stream[at..].iter().take_while(|&&byte| byte == 0xff).count();
            if stream.get(at + fill) != Some(&0) {
                break;
            }
            self.unstuffed[length] = 0xff;
            (at, length) = (at + fill + 1, length + 1);
        }
        self.unstuffed[length..length + PADDING].fill(0);
        (self.span, self.length, self.position) = (start..at, length, 0);
    }

    /// Moves on by up to `wanted` MCUs, which the caller then reads.
    pub fn next_run(&mut self, stream: &[u8], wanted: usize, warnings: &mut Warnings) -> McuRun {
        let is_restart = self.mcus_left == 0;
        if is_restart {
            self.restart(stream, warnings);
        }
        let mcus = wanted.min(self.mcus_left);
        self.mcus_left -= mcus;
        McuRun { mcus, is_restart }
    }

    fn restart(&mut self, stream: &[u8], warnings: &mut Warnings) {
        let expected = self.next_marker;
        (self.mcus_left, self.next_marker) = (self.interval, (expected + 1) % 8);
        let mut from = self.span.end;
        let stop = loop {
            let Some((start, code)) = markers::find(stream, from) else { break stream.len() };
            let lead = code.wrapping_sub(expected) % 8;
            match (code, lead) {
                (RST0..=RST7, 0) => return self.load(stream, start + 2),
                // This is no valid marker, or it belongs to an interval that has been read.
                (..SOF0, _) | (RST0..=RST7, 6 | 7) => from = start + 2,
                // The number is too far off for lost intervals to explain it, so the marker itself is damaged.
                (RST0..=RST7, 3..=5) => {
                    warn_of_restart(warnings);
                    return self.load(stream, start + 2);
                }
                _ => break start,
            }
            warn_of_restart(warnings);
        };
        // This interval is lost. The marker is kept for the interval that it belongs to.
        warn_of_restart(warnings);
        let was_overrun = self.position > self.length * 8;
        self.unstuffed[..PADDING].fill(0);
        (self.span, self.length, self.position) = (stop..stop, 0, was_overrun.into());
    }

    /// The coded data of the current interval, without its stuffed bytes.
    pub fn data(&self) -> &[u8] {
        &self.unstuffed[..self.length]
    }

    /// Lets `read` continue in the current interval, and warns of any damage that it met.
    #[inline(always)]
    pub fn read(&mut self, warnings: &mut Warnings, read: impl FnOnce(&mut ScanBits)) {
        let mut bits = ScanBits::new(&self.unstuffed[..self.length + PADDING], self.position);
        read(&mut bits);
        self.position = bits.position;
        if bits.is_overrun() {
            warnings.warn("jpeg-short-data", "the JPEG data ends early; the rest is gray");
        } else if bits.is_damaged {
            warnings.warn("jpeg-bad-code", "the JPEG data holds a code that its Huffman table lacks");
        }
    }
}

fn warn_of_restart(warnings: &mut Warnings) {
    warnings.warn("jpeg-bad-restart", "a JPEG restart marker is missing or out of turn");
}
