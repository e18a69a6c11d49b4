//! Makes a frame of its own of each restart interval, for a stream whose rows of MCUs are whole intervals.

use super::markers::{DAC, DHT, DQT, DRI, EOI, Markers, SOI, SOS};
use super::{Frame, Process, Scan};
use crate::Result;
use crate::limits::{Budget, Buffer};

/// The most pixels that a frame header can state.
pub(crate) const LONGEST_SIDE: u32 = u16::MAX as u32;
/// The header is repeated for every interval, and no tables are this long.
const LONGEST_HEADER: usize = 4 << 10;

pub(crate) struct Slicing {
    /// The pixels of one interval.
    pub width: u32,
    pub height: u32,
    /// The intervals in a row of MCUs.
    pub across: usize,
    pub is_subsampled: bool,
    /// Where the first interval starts in the stream.
    pub data_start: usize,
    header: Vec<u8>,
}

impl Slicing {
    /// Reads the start of a stream whose picture is `image_width` pixels wide, whatever its frame header says.
    pub fn of(stream: &[u8], image_width: u32) -> Option<Self> {
        let (mut header, mut frame, mut interval) = (vec![0xff, SOI], None, 0);
        let scan = Markers::new(stream).take_while(|marker| !marker.is_cut).find(|marker| {
            match marker.code {
                DQT | DHT | DAC => header.extend(&stream[marker.start..marker.end]),
                DRI => interval = marker.payload.first_chunk().map_or(0, |&mcus| u16::from_be_bytes(mcus)),
                _ if marker.is_frame() => frame = Frame::parse(marker).ok(),
                _ => {}
            }
            marker.code == SOS || header.len() > LONGEST_HEADER
        });
        let (scan, mut frame) = (scan.filter(|marker| marker.code == SOS)?, frame?);
        let is_one_scan = Scan::parse(scan.payload, &frame).ok()?.components.len() == frame.components.len();
        let ((mcu_width, height), interval) = (frame.mcu_size(), usize::from(interval));
        let mcus = (image_width as usize).div_ceil(mcu_width);
        if !is_one_scan
            || !matches!(frame.process, Process::Baseline | Process::Extended)
            || !mcus.is_multiple_of(interval)
        {
            return None;
        }
        (frame.width, frame.height) = ((interval * mcu_width).try_into().ok()?, height as u16);
        frame.write(&mut header);
        header.extend(&stream[scan.start..scan.end]);
        Some(Self {
            width: frame.width.into(),
            height: frame.height.into(),
            across: mcus / interval,
            is_subsampled: frame.max_units() != (1, 1),
            data_start: scan.end,
            header,
        })
    }

    /// Makes a whole stream in `buffer` of the coded data of one interval.
    pub fn frame_of<'a>(&self, interval: &[u8], buffer: &'a mut Buffer, budget: &Budget) -> Result<&'a [u8]> {
        let parts = [&self.header[..], interval, &[0xff, EOI]];
        let stream = budget.scratch(buffer, parts.iter().map(|part| part.len()).sum(), "JPEG data")?;
        let mut start = 0;
        for part in parts {
            stream[start..][..part.len()].copy_from_slice(part);
            start += part.len();
        }
        Ok(stream)
    }
}
