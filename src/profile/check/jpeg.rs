//! Looks at the markers inside each JPEG segment (TIFF Technical Note 2).

use std::fmt::Display;

use super::effort::Effort;
use super::findings::Faults;
use super::jpeg_tables::{APP15, Slots, defined_by, needed_by, shared_slots, slot_name};
use super::rule::{Fault, list};
use super::subject::Subject;
use crate::codec::jpeg::markers::{APP0, COM, DAC, DHT, DQT, DRI, EOI, Marker, Markers, RST0, RST7, SOI, SOS};
use crate::codec::jpeg::{Frame, Process};
use crate::container::Container;
use crate::limits::Buffer;
use crate::tags::{self, Planar};
use crate::{Extent, Layout, Result, Tiling, heartbeat};

/// Segments are read this many bytes at a time. It exceeds the longest marker, so each marker fits in one read.
const WINDOW: u64 = 1 << 20;

/// Gives each marker of a segment, with where it starts and ends in the segment.
fn each_marker(
    container: &Container,
    extent: Extent,
    buffer: &mut Buffer,
    mut visit: impl FnMut(&Marker, u64, u64),
) -> Result<()> {
    let mut base = 0;
    loop {
        let window = container.budget.scratch(buffer, WINDOW.min(extent.length - base) as usize, "JPEG data")?;
        heartbeat::count(window.len())?;
        container.read(extent.offset + base, window)?;
        let is_last = base + window.len() as u64 == extent.length;
        // The last byte may be the first of a marker.
        let mut resume = window.len().saturating_sub(1);
        for marker in Markers::new(window) {
            if marker.is_cut && !is_last {
                resume = marker.start;
                break;
            }
            resume = resume.max(marker.end);
            visit(&marker, base + marker.start as u64, base + marker.end as u64);
        }
        if is_last {
            return Ok(());
        }
        base += resume as u64;
    }
}

/// The state of checking one segment's markers.
struct SegmentCheck<'a> {
    layout: &'a Layout,
    index: u32,
    shared: Slots,
    own: Slots,
    frame: Option<Frame>,
    /// How many components the scans so far have had.
    scanned: usize,
    /// Whether a DAC marker is in the segment or in JPEGTables.
    has_conditioning: bool,
    has_restart_interval: bool,
    faults: &'a mut Faults,
}

impl SegmentCheck<'_> {
    fn note(&mut self, fault: Fault, message: impl Display) {
        self.faults.note(fault, format_args!("{} {}: {message}", self.layout.segment_word(), self.index));
    }

    fn marker(&mut self, marker: &Marker, start: u64) {
        match marker.code {
            _ if marker.is_frame() => match Frame::parse(marker) {
                Ok(_) if self.frame.is_some() => self.note(Fault::JpegFrame, "there is a second frame"),
                Ok(frame) => self.frame = Some(frame),
                Err(error) => self.note(Fault::JpegFrame, error),
            },
            DQT | DHT => match defined_by(marker) {
                Some(slots) if slots & self.shared != 0 => {
                    let name = slot_name(slots & self.shared);
                    self.note(Fault::JpegRedefinedTable, format_args!("{name} is in JPEGTables (347) already"));
                    self.own |= slots;
                }
                Some(slots) => self.own |= slots,
                None => self.note(Fault::JpegMarker, "a DQT or DHT marker is malformed"),
            },
            SOS => {
                self.scan(marker);
                match self.frame.as_ref().and_then(|frame| needed_by(marker, frame)) {
                    None => self.note(Fault::JpegFrame, "a scan header is malformed or belongs to no frame"),
                    Some(slots) if slots & !(self.own | self.shared) == 0 => {}
                    Some(slots) => {
                        let name = slot_name(slots & !(self.own | self.shared));
                        self.note(Fault::JpegMissingTable, format_args!("{name} is used but not defined"));
                    }
                }
            }
            APP0..=APP15 | COM => self.note(Fault::JpegNoise, "it has an APPn or COM marker, which readers ignore"),
            SOI if start == 0 => {}
            DAC => self.has_conditioning = true,
            DRI => self.has_restart_interval = marker.payload.iter().any(|&byte| byte != 0),
            RST0..=RST7 if !self.has_restart_interval => {
                self.note(Fault::JpegMarker, "it has a restart marker, but no DRI marker sets an interval");
            }
            RST0..=RST7 | EOI => {}
            code => self.note(Fault::JpegMarker, format_args!("the marker FF{code:02X} is not allowed")),
        }
    }

    /// Checks a scan's components against the frame's order, and against the bounds of ISO/IEC 10918-1.
    fn scan(&mut self, marker: &Marker) {
        let (Some(frame), Some((&count, rest))) = (&self.frame, marker.payload.split_first()) else { return };
        let selectors: Vec<[u8; 2]> = rest.as_chunks().0.iter().take(count.into()).copied().collect();
        let due = frame.components.iter().skip(self.scanned).take(selectors.len());
        let is_in_order = due.clone().map(|component| component.id).eq(selectors.iter().map(|&[id, _]| id));
        let blocks: u32 = due.map(|one| u32::from(one.sampling.0) * u32::from(one.sampling.1)).sum();
        let has_more_tables = selectors.iter().any(|&[_, tables]| tables & !0x11 != 0);
        self.scanned += selectors.len();
        match frame.process {
            Process::Progressive => {}
            _ if !is_in_order => self.note(Fault::JpegScan, "the scans do not have the frame's components in order"),
            _ if count > 4 || count > 1 && blocks > 10 => {
                self.note(Fault::JpegScan, format_args!("a scan interleaves {count} components in {blocks} blocks"));
            }
            Process::Baseline if has_more_tables => {
                self.note(Fault::JpegScan, "a baseline scan uses a Huffman table other than 0 and 1");
            }
            _ => {}
        }
    }

    fn hold_against_tags(&mut self, frame: &Frame) {
        let (layout, shape) = (self.layout, self.layout.shape(self.index));
        if frame.process == Process::Progressive || frame.is_differential {
            self.note(Fault::JpegProcess, "the frame is progressive or hierarchical");
        }
        if frame.is_arithmetic {
            self.note(Fault::JpegArithmetic, "the frame is arithmetic-coded, which few readers take");
        } else if self.has_conditioning {
            self.note(Fault::JpegMarker, "there is a DAC marker, but no arithmetic coding");
        }
        let (precision, bits) = (frame.precision, layout.sample_bits(shape.plane));
        let is_possible = match frame.process {
            Process::Baseline => precision == 8,
            Process::Lossless => (2..=16).contains(&precision),
            _ => precision == 8 || precision == 12,
        };
        if u16::from(precision) != bits {
            self.note(Fault::JpegPrecision, format_args!("the frame has {precision} bits, BitsPerSample {bits}"));
        } else if !is_possible {
            self.note(Fault::JpegPrecision, format_args!("the frame's process cannot have {precision} bits"));
        }
        if (frame.width.into(), frame.height.into()) != (shape.width, shape.height) {
            let (found, wanted) = ([frame.width, frame.height], [shape.width, shape.height]);
            self.note(Fault::JpegSize, format_args!("the frame is {}, not {}", list(found, "by"), list(wanted, "by")));
        }

        let is_planar = layout.planar == Planar::SEPARATE;
        let (components, wanted) = (&frame.components, if is_planar { 1 } else { layout.samples });
        if components.len() != wanted.into() {
            let count = components.len();
            self.note(Fault::JpegComponents, format_args!("the frame's components number {count}, not {wanted}"));
        } else if (1..components.len()).any(|last| components[..last].iter().any(|one| one.id == components[last].id)) {
            self.note(Fault::JpegComponents, "two components have the same identifier");
        }
        for (number, component) in components.iter().enumerate() {
            let (across, down) = if number == 0 && !is_planar { layout.subsampling } else { (1, 1) };
            let (has_across, has_down) = component.sampling;
            if (has_across.into(), has_down.into()) != (across, down) {
                let message =
                    format!("component {number} is sampled {has_across}x{has_down}, by the tags {across}x{down}");
                self.note(Fault::JpegSampling, message);
            }
        }

        let (across, down) = (8 * u32::from(layout.subsampling.0), 8 * u32::from(layout.subsampling.1));
        let has_whole_blocks = match layout.tiling {
            Tiling::Strips { rows } => rows >= layout.height || rows.is_multiple_of(down),
            Tiling::Tiles { width, height, .. } => width.is_multiple_of(across) && height.is_multiple_of(down),
        };
        if !has_whole_blocks && frame.process != Process::Lossless {
            let (word, size) = (layout.segment_word(), list(<[u32; 2]>::from(layout.segment_size()), "by"));
            self.faults
                .note(Fault::JpegBlocks, format_args!("{word}s of {size} cut through blocks of {across} by {down}"));
        }
    }
}

/// What every segment of a plane must have in common.
fn shared_parameters(frame: &Frame) -> (Process, bool, Vec<u8>) {
    (frame.process, frame.is_arithmetic, frame.components.iter().map(|component| component.id).collect())
}

pub(super) fn examine(
    container: &Container,
    subject: &Subject,
    effort: &mut Effort,
    faults: &mut Faults,
) -> Result<()> {
    let Ok(layout) = &subject.layout else { return Ok(()) };
    let tables = subject.fields.get(tags::JPEG_TABLES).map(|tables| tables.as_bytes());
    let shared = tables.map_or(0, |tables| shared_slots(tables, faults));
    let has_conditioning = tables.is_some_and(|tables| Markers::new(tables).any(|marker| marker.code == DAC));
    let (mut buffer, mut model) = (Buffer::default(), None::<(u16, Frame)>);
    for (index, extent) in subject.segments().take(layout.segment_count() as usize) {
        if extent.is_absent() || extent.end() > subject.file_size {
            continue;
        } else if !effort.reading.charge(extent.length) {
            faults.note(Fault::UncheckedData, "the segments overlap so often that not all were checked");
            break;
        }
        let mut segment = SegmentCheck {
            layout,
            index,
            shared,
            own: 0,
            frame: None,
            scanned: 0,
            has_conditioning,
            has_restart_interval: false,
            faults,
        };
        let (mut has_start, mut end) = (false, None);
        each_marker(container, extent, &mut buffer, |marker, start, stop| {
            if end.is_none() {
                has_start |= marker.code == SOI && start == 0;
                end = (marker.code == EOI).then_some(stop);
                segment.marker(marker, start);
            }
        })?;
        match end.map(|end| extent.length - end) {
            _ if !has_start => segment.note(Fault::JpegEnds, "it does not start with SOI"),
            None => segment.note(Fault::JpegEnds, "it has no EOI"),
            Some(0) => {}
            Some(left) => segment.note(Fault::JpegEnds, format_args!("EOI is not at its very end, but {left} before")),
        }
        let Some(frame) = segment.frame.take().filter(|_| segment.scanned > 0) else {
            segment.note(Fault::JpegFrame, "it lacks a frame or a scan");
            continue;
        };
        segment.hold_against_tags(&frame);
        let plane = layout.shape(index).plane;
        if let Some((earlier_plane, earlier)) = &model {
            let (this, that) = (shared_parameters(&frame), shared_parameters(earlier));
            if (this.0, this.1) != (that.0, that.1) || plane == *earlier_plane && this.2 != that.2 {
                segment
                    .note(Fault::JpegUniform, "its process or its components' identifiers differ from the last one's");
            }
        }
        model = Some((plane, frame));
    }
    Ok(())
}

/// Checks that JPEGInterchangeFormat points to a stream (TIFF 6.0 section 22).
pub(super) fn examine_old_style(container: &Container, subject: &Subject, faults: &mut Faults) -> Result<()> {
    let Some(offset @ 1..) = subject.number(tags::JPEG_INTERCHANGE_FORMAT) else { return Ok(()) };
    let mut start = [0; 2];
    if offset.saturating_add(2) <= subject.file_size {
        container.read(offset, &mut start)?;
    }
    if start != [0xff, SOI] {
        let label = subject.label(tags::JPEG_INTERCHANGE_FORMAT);
        faults.note(Fault::OldJpegStart, format_args!("{label} points to offset {offset}, which has no SOI"));
    }
    Ok(())
}
