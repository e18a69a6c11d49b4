//! Locates a plane's coded data, and makes standard JPEG streams of it.

use super::File;
use super::pieces::{read, read_markers};
use crate::codec::Shape;
use crate::codec::jpeg::MOST_HEADER_BYTES;
use crate::codec::jpeg::markers::{self, EOI};
use crate::codec::old_jpeg::{CodedData, Header, TagValues, assemble, restart_markers};
use crate::image::{Coding, Extent, Layout};
use crate::limits::Buffer;
use crate::{Error, Result, Warnings};

/// What the segments of one plane share.
pub(super) struct PlaneHeader {
    pub number: u16,
    fields: TagValues,
    header: Header,
}

/// An upper bound on the coded size of `shape`, so that a missing length does not load the rest of a large file.
fn max_coded_bytes(shape: Shape) -> u64 {
    (shape.bytes() as u64).saturating_mul(8).saturating_add(64 << 10)
}

/// The shape of all the strips of a plane together, or of its only tile.
pub(super) fn whole_shape(layout: &Layout, plane: u16) -> Shape {
    layout.shape_of(plane, if layout.is_tiled() { layout.shape(0).height } else { layout.height })
}

impl PlaneHeader {
    /// Reads the plane's header. If its segments are just parts of one stream, it also returns that stream.
    pub fn open(coding: &Coding, file: File, number: u16, warnings: &mut Warnings) -> Result<(Self, Option<Buffer>)> {
        let (container, table) = file;
        let tags = coding.old_jpeg.as_ref().ok_or_else(|| Error::usage("the image is not old-style JPEG"))?;
        let mut plane = Self { number, fields: tags.read_fields(container)?, header: Header::default() };
        if let Some(interchange) = tags.interchange
            && let Some(stream) = plane.interchange_stream(coding, file, interchange, warnings)?
        {
            return Ok((plane, Some(stream)));
        }
        // The image's first segment may hold the tables for all planes, and a plane's first segment its scan header.
        if number > 0 {
            let mut header = plane.header.clone();
            if read_markers(container, table.get(container, 0)?.offset, &mut header)?.has_frame {
                header.forget_scan();
                plane.header = header;
            }
        }
        let first = table.get(container, u32::from(number) * coding.layout.segments_per_plane())?;
        read_markers(container, first.offset, &mut plane.header)?;
        Ok((plane, None))
    }

    /// Reads the header of the interchange stream. If that stream also holds the plane's data, it returns the whole
    /// stream.
    fn interchange_stream(
        &mut self,
        coding: &Coding,
        (container, table): File,
        interchange: Extent,
        warnings: &mut Warnings,
    ) -> Result<Option<Buffer>> {
        let (layout, count) = (&coding.layout, coding.layout.segments_per_plane());
        let first_index = u32::from(self.number) * count;
        let (first, last) = (table.get(container, first_index)?, table.get(container, first_index + (count - 1))?);
        let has_segments = first.offset != 0;
        let lead = read_markers(container, interchange.offset, &mut self.header)?;
        if has_segments && !lead.has_scan {
            if lead.length == 0 {
                warnings.warn("old-jpeg-bad-interchange", "JPEGInterchangeFormat points to no marker; it is ignored");
            }
            return Ok(None);
        }
        let start = interchange.offset + lead.length as u64;
        let mut end = if interchange.length == 0 { u64::MAX } else { interchange.end() };
        if count == 1 && (interchange.offset..=end).contains(&first.offset) {
            // Either length may be too short.
            end = if first.length == 0 { u64::MAX } else { end.max(first.end()) };
        }
        let length = end.saturating_sub(start);
        let has_room =
            (interchange.offset..end).contains(&last.offset) || length / u64::from(count) >= last.length.max(1);
        let has_bands = !layout.is_tiled() && layout.segment_size().1.is_multiple_of(layout.rows_per_unit(self.number));
        let may_hold_plane = (has_room || !has_segments) && (count == 1 || has_bands);
        if !may_hold_plane && self.number == 0 {
            return Ok(None);
        }
        let most = max_coded_bytes(whole_shape(layout, 0)).saturating_mul(u64::from(self.number.min(3)) + 1);
        let bytes = read(container, start, length.min(most))?;
        let Some(data) = self.find_scan(&bytes)?.filter(|_| may_hold_plane) else { return Ok(None) };
        if has_segments && count > 1 && !self.is_unbroken(layout, interchange, data) {
            return Ok(None);
        }
        let (shape, restart_rows) = (whole_shape(layout, self.number), layout.shape(first_index).height);
        let piece = CodedData { data, shape, has_frame_width: true, restart_rows };
        assemble(&self.header, &self.fields, &coding.setup, &piece).map(Some)
    }

    /// Whether the strips form one continuous scan. If each starts afresh without a restart marker, they are decoded
    /// separately.
    fn is_unbroken(&self, layout: &Layout, interchange: Extent, data: &[u8]) -> bool {
        let is_tall = self.header.frame.as_ref().is_none_or(|frame| u32::from(frame.height) > layout.segment_size().1);
        let promises_restarts = self.header.restart_interval.unwrap_or(self.fields.restart_interval) > 0;
        let counts_from_start = matches!(restart_markers(data).next(), Some((_, 0)));
        is_tall && (counts_from_start || (interchange.length > 0 && !promises_restarts))
    }

    /// Skips the scans of earlier planes, and adds the markers between them to the header.
    fn find_scan<'a>(&mut self, mut data: &'a [u8]) -> Result<Option<&'a [u8]>> {
        for _ in 0..self.number {
            self.header.forget_scan();
            let after_restarts = restart_markers(data).last().map_or(0, |(start, _)| start + 2);
            let next = markers::find(data, after_restarts).filter(|&(_, code)| code != EOI);
            let Some((start, _)) = next else { return Ok(None) };
            let lead = self.header.absorb(&data[start..])?;
            if !lead.has_scan {
                return Ok(None);
            }
            data = &data[start + lead.length..];
        }
        Ok(Some(data))
    }

    /// Makes a stream of one segment's own bytes.
    pub fn segment_stream(&self, coding: &Coding, (container, table): File, index: u32) -> Result<Buffer> {
        let (shape, Extent { offset, length }) = (coding.layout.shape(index), table.get(container, index)?);
        if offset == 0 {
            return Err(Error::format("it is not in the file: its offset is 0"));
        }
        let length = match (length, table.get(container, index.saturating_add(1))?.offset.checked_sub(offset)) {
            (0, Some(to_next @ 1..)) => to_next,
            (0, _) => max_coded_bytes(shape),
            _ => length,
        };
        // The limit keeps thousands of tiny segments that each claim the whole file from each reading all of it.
        let sharing = if index == 0 { 1 } else { coding.layout.segment_count().div_ceil(4) };
        let most = max_coded_bytes(shape).saturating_add(MOST_HEADER_BYTES / u64::from(sharing));
        let bytes = read(container, offset, length.min(most))?;
        if bytes.is_empty() {
            return Err(Error::format(format!("the file ends before its data at offset {offset}")));
        }
        let mut header = self.header.clone();
        let lead = header.absorb(&bytes)?;
        let has_frame_width = !coding.layout.is_tiled() || coding.layout.grid().0 == 1;
        let piece = CodedData { data: &bytes[lead.length..], shape, has_frame_width, restart_rows: 0 };
        assemble(&header, &self.fields, &coding.setup, &piece)
    }
}
