//! A page's JPEG data as streams that stand on their own, without decoding it.
//!
//! Each strip starts its coding afresh, as data after a restart marker does. So strips that share their tables become
//! one stream when such markers are put between them (ITU-T T.81).

use std::io::Write;
use std::ops::Range;

use super::packer::LONGEST_JPEG_SIDE;
use crate::codec::jpeg::markers::{self, DHT, DQT, DRI, EOI, Marker, Markers, RST0, RST7, SOS};
use crate::codec::jpeg::{ColorMarkers, Frame, Process, StreamColors};
use crate::exchange::{jfif, step};
use crate::tags::{self, Photometric, Planar};
use crate::{Error, ErrorKind, Page, Progress, Result};

/// The header of one strip or tile.
#[derive(Clone)]
struct Header {
    /// The segments that define tables, those of JPEGTables first.
    tables: Vec<u8>,
    frame: Frame,
    restart_interval: u16,
    /// The header of the first scan.
    scan: Vec<u8>,
    /// The bytes between that header and the marker that ends the image.
    data: Range<usize>,
    has_one_scan: bool,
}

pub(super) struct Segment {
    header: Header,
    bytes: Vec<u8>,
}

impl Segment {
    /// The size of its frame, which may reach beyond the page.
    pub fn size(&self) -> (u32, u32) {
        (self.header.frame.width.into(), self.header.frame.height.into())
    }
}

pub(super) struct StoredJpeg {
    page: Page,
    /// Whether three components are YCbCr.
    pub is_transformed: bool,
    /// The header of all the strips together, if they can be joined.
    joined: Option<Header>,
}

/// Whether the components are YCbCr, if the tags describe pixels that any JPEG decoder would get right.
fn colors_of(page: &Page) -> Option<bool> {
    let (layout, directory) = (page.layout(), page.directory());
    let changes_look =
        [tags::TRANSFER_FUNCTION, tags::DOT_RANGE, tags::INK_NAMES].iter().any(|&tag| directory.contains(tag));
    let is_plain = layout.scheme().has_jpeg_frames
        && !layout.scheme().is_scattered
        && (layout.bits, layout.depth, layout.planar) == (8, 1, Planar::CHUNKY)
        && layout.format == tags::SampleFormat::UNSIGNED
        && layout.extra_samples.is_empty()
        && !(changes_look || page.is_tinted());
    match (directory.integer(tags::PHOTOMETRIC_INTERPRETATION).map(Photometric), layout.samples) {
        _ if !is_plain => None,
        (Some(Photometric::MIN_IS_BLACK), 1) | (Some(Photometric::RGB), 3) => Some(false),
        (Some(Photometric::SEPARATED), 4) => (directory.integer(tags::INK_SET).unwrap_or(1) == 1).then_some(false),
        (Some(Photometric::YCBCR), 3) => page.is_rgb_by_codec().then_some(true),
        _ => None,
    }
}

impl StoredJpeg {
    /// Looks at every segment of `page`. `None` if any could not pass through.
    pub fn of(page: &Page, progress: &mut Progress) -> Result<Option<Self>> {
        let Some(is_transformed) = colors_of(page) else { return Ok(None) };
        let mut stored = Self { page: page.clone(), is_transformed, joined: None };
        for index in 0..page.layout().segment_count() {
            let header = match page.read_raw_segment(index) {
                Err(error) if error.kind() == ErrorKind::Format => None,
                bytes => stored.header(index, &bytes?),
            };
            let Some(header) = header else { return Ok(None) };
            match &stored.joined {
                None if index == 0 => stored.joined = stored.start_joining(header),
                Some(first) if !stored.follows(first, &header, index) => stored.joined = None,
                _ => {}
            }
            step(progress, 0.0)?;
        }
        Ok(Some(stored))
    }

    fn header(&self, index: u32, bytes: &[u8]) -> Option<Header> {
        let shared = self.page.directory().get(tags::JPEG_TABLES).map_or(&[][..], |tables| tables.as_bytes());
        let mut markers = Markers::new(bytes).peekable();
        let own: Vec<_> = std::iter::from_fn(|| markers.next_if(|marker| marker.code != SOS)).collect();
        let frame = Frame::parse(own.iter().find(|marker| marker.is_frame())?).ok()?;
        let all: Vec<Marker> = Markers::new(shared).chain(own.iter().copied()).collect();
        let mut tables = Vec::new();
        for marker in all.iter().filter(|marker| matches!(marker.code, DQT | DHT) && !marker.is_cut) {
            markers::write(&mut tables, marker.code, |out| out.extend(marker.payload));
        }
        let restart = own.iter().rfind(|marker| marker.code == DRI).and_then(|marker| marker.payload.first_chunk());

        let (scan, mut has_one_scan) = (markers.next()?, true);
        let end = markers.find(|marker| {
            has_one_scan &= matches!(marker.code, RST0..=RST7 | EOI);
            marker.code == EOI
        })?;
        let (layout, shape) = (self.page.layout(), self.page.layout().shape(index));
        let is_last = index + 1 == layout.segment_count();
        let states = ColorMarkers::default().and(shared).and(bytes).colors(&frame);
        let is_passable = (frame.precision, frame.is_arithmetic, frame.is_differential) == (8, false, false)
            && frame.process != Process::Lossless
            && frame.components.len() == usize::from(layout.samples)
            && u32::from(frame.width) == shape.width
            && (u32::from(frame.height) == shape.height || is_last && u32::from(frame.height) > shape.height)
            && u32::from(frame.width.max(frame.height)) <= LONGEST_JPEG_SIDE
            && [DQT, DHT].iter().all(|&code| all.iter().any(|marker| marker.code == code))
            && states.is_none_or(|colors| {
                colors == if self.is_transformed { StreamColors::YCbCr } else { StreamColors::Rgb }
            });
        is_passable.then(|| Header {
            tables,
            frame,
            restart_interval: restart.map_or(0, |&interval| u16::from_be_bytes(interval)),
            scan: bytes[scan.start..scan.end].to_vec(),
            data: scan.end..end.start,
            has_one_scan,
        })
    }

    /// The restart interval of joined strips, of which `first` is one.
    fn joined_interval(&self, first: &Header) -> Option<u16> {
        let (across, down) = first.frame.mcu_count();
        let interval = match first.restart_interval {
            0 => (across * down).try_into().ok()?,
            own => own,
        };
        let is_whole = usize::from(first.frame.height).is_multiple_of(first.frame.mcu_size().1);
        (is_whole && (across * down).is_multiple_of(interval.into())).then_some(interval)
    }

    fn start_joining(&self, first: Header) -> Option<Header> {
        let layout = self.page.layout();
        let is_possible = match layout.segment_count() {
            1 => (first.frame.width.into(), first.frame.height.into()) == (layout.width, layout.height),
            _ => {
                let is_sequential = first.has_one_scan && first.frame.process != Process::Progressive;
                let is_column = layout.segment_size().0 == layout.width && layout.height <= LONGEST_JPEG_SIDE;
                is_sequential && is_column && self.joined_interval(&first).is_some()
            }
        };
        is_possible.then_some(first)
    }

    fn follows(&self, first: &Header, next: &Header, index: u32) -> bool {
        let (layout, unit) = (self.page.layout(), first.frame.mcu_size().1 as u32);
        let rows = (layout.height - layout.first_row(index)).min(layout.segment_size().1);
        next.has_one_scan
            && u32::from(next.frame.height).div_ceil(unit) == rows.div_ceil(unit)
            && Frame { height: first.frame.height, ..next.frame.clone() } == first.frame
            && (&next.tables, &next.scan, next.restart_interval) == (&first.tables, &first.scan, first.restart_interval)
    }

    /// Whether [`Self::write_joined`] can make one stream of the page.
    pub fn is_joinable(&self) -> bool {
        self.joined.is_some()
    }

    pub fn read(&self, index: u32) -> Result<Segment> {
        let bytes = self.page.read_raw_segment(index)?;
        let header = self.header(index, &bytes).ok_or_else(|| Error::format("the file has changed meanwhile"))?;
        Ok(Segment { header, bytes })
    }

    fn write_header(&self, header: &Header, out: &mut dyn Write) -> Result<()> {
        let mut bytes = Vec::new();
        // Decoders take three components for YCbCr otherwise. On inks, some take this segment to mean inversion.
        if !self.is_transformed && header.frame.components.len() == 3 {
            jfif::write_untransformed(&mut bytes);
        }
        bytes.extend(&header.tables);
        header.frame.write(&mut bytes);
        if header.restart_interval != 0 {
            markers::write(&mut bytes, DRI, |out| out.extend(header.restart_interval.to_be_bytes()));
        }
        bytes.extend(&header.scan);
        Ok(out.write_all(&bytes)?)
    }

    /// Writes one segment as a stream, without the marker that starts it.
    pub fn write(&self, segment: &Segment, out: &mut dyn Write) -> Result<()> {
        self.write_header(&segment.header, out)?;
        out.write_all(&segment.bytes[segment.header.data.clone()])?;
        Ok(out.write_all(&[0xff, EOI])?)
    }

    /// Writes the whole page as one stream, without the marker that starts it.
    pub fn write_joined(&self, out: &mut dyn Write, progress: &mut Progress) -> Result<()> {
        let layout = self.page.layout();
        let Some(first) = self.joined.as_ref().filter(|_| layout.segment_count() > 1) else {
            return self.write(&self.read(0)?, out);
        };
        let frame = Frame { height: layout.height as u16, ..first.frame.clone() };
        let restart_interval = self.joined_interval(first).unwrap_or_default();
        self.write_header(&Header { frame, restart_interval, ..first.clone() }, out)?;
        let mut restarts = (RST0..=RST7).cycle();
        for index in 0..layout.segment_count() {
            let Segment { header, mut bytes } = self.read(index)?;
            let (data, mut position) = (&mut bytes[header.data], 0);
            while let Some((start, _)) = markers::find(data, position) {
                (data[start + 1], position) = (restarts.next().unwrap_or(RST0), start + 2);
            }
            out.write_all(data)?;
            let is_last = index + 1 == layout.segment_count();
            out.write_all(&[0xff, restarts.next().filter(|_| !is_last).unwrap_or(EOI)])?;
            step(progress, f64::from(index + 1) / f64::from(layout.segment_count()))?;
        }
        Ok(())
    }
}
