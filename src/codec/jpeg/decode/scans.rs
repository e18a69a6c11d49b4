//! Walks from one scan of a stream to the next, and holds the state that entropy decoding needs.

use super::huffman::HuffmanDecoders;
use super::intervals::Intervals;
use crate::codec::jpeg::Frame;
use crate::codec::jpeg::frame::Scan;
use crate::codec::jpeg::markers::{EOI, Markers, SOI, SOS};
use crate::codec::jpeg::tables::Tables;
use crate::limits::Budget;
use crate::{Error, Result, Warnings};

/// Each scan costs a pass over the picture, however few bytes it has. libtiff allows as many.
const MAX_SCANS: u32 = 100;

#[derive(Default)]
pub(super) struct Scans {
    pub tables: Tables,
    pub decoders: HuffmanDecoders,
    pub intervals: Intervals,
    count: u32,
}

/// Reads the tables of JPEGTables, which is usually a stream without a frame.
pub(super) fn read_shared_tables(stream: &[u8]) -> Result<Tables> {
    let mut tables = Tables::default();
    for marker in Markers::new(stream).take_while(|marker| ![SOS, EOI].contains(&marker.code)) {
        tables.define(&marker)?;
    }
    tables.end_stream();
    Ok(tables)
}

impl Scans {
    /// Reads a stream up to the data of its first scan.
    pub fn first(&mut self, stream: &[u8], budget: &Budget, warnings: &mut Warnings) -> Result<(Frame, Scan)> {
        let (mut frame, mut expected_start) = (None, 0);
        if !stream.starts_with(&[0xff, SOI]) {
            warnings.warn("jpeg-no-start-marker", "the JPEG data does not begin with a start-of-image marker");
        }
        for marker in Markers::new(stream) {
            if marker.is_cut {
                return Err(Error::format("the JPEG data ends within its header"));
            }
            if stream[expected_start..marker.start].iter().any(|&byte| byte != 0xff) {
                warnings.warn("jpeg-stray-bytes", "the JPEG header has stray bytes between its markers");
            }
            expected_start = marker.end;
            if marker.is_frame() {
                frame = Some(Frame::parse(&marker)?);
            } else if marker.code == SOS {
                let frame = frame.ok_or_else(|| Error::format("the JPEG data has a scan before its frame header"))?;
                let scan = Scan::parse(marker.payload, &frame)?;
                self.count = 1;
                self.intervals.begin(stream, marker.end, self.tables.restart_interval, budget)?;
                return Ok((frame, scan));
            }
            self.tables.define(&marker)?;
        }
        Err(Error::format(if frame.is_some() { "the JPEG data has no scan" } else { "the data is not JPEG" }))
    }

    /// Skips the rest of the current scan, and reads the header of the next one.
    pub fn next(&mut self, stream: &[u8], frame: &Frame, budget: &Budget) -> Result<Option<Scan>> {
        let markers = Markers::from(stream, self.intervals.span.end);
        for marker in markers.take_while(|marker| marker.code != EOI && !marker.is_cut) {
            if marker.code == SOS {
                self.count += 1;
                if self.count > MAX_SCANS {
                    return Err(Error::limit(format!("the JPEG data has more than {MAX_SCANS} scans")));
                }
                self.intervals.begin(stream, marker.end, self.tables.restart_interval, budget)?;
                return Scan::parse(marker.payload, frame).map(Some);
            }
            self.tables.define(&marker)?;
        }
        Ok(None)
    }
}

/// Warns that a stream ended before every component had a scan.
pub(super) fn warn_of_missing_scan(warnings: &mut Warnings) {
    warnings.warn("jpeg-short-data", "the JPEG data ends before the scan of a component, which is left gray");
}
