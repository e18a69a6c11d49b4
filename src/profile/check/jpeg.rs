//! Looks at the markers inside each JPEG segment (TIFF Technical Note 2).

use std::fmt::Display;

use super::rule::{Fault, list};
use super::subject::Subject;
use super::walk::{Faults, WorkLimit};
use crate::codec::jpeg::markers::{APP0, COM, DAC, DHT, DQT, DRI, EOI, Marker, Markers, RST0, RST7, SOI, SOS};
use crate::codec::jpeg::{Frame, Process};
use crate::container::Container;
use crate::limits::Buffer;
use crate::tags::{self, Planar};
use crate::{Extent, Layout, Result, Tiling};

const APP15: u8 = APP0 + 15;
/// Segments are read this many bytes at a time. It exceeds the longest marker, so each marker fits in one read.
const WINDOW: u64 = 1 << 20;

/// A set of JPEG's table destinations, with one bit for each kind and number of table.
type Slots = u64;

#[derive(Clone, Copy)]
enum TableKind {
    Quantization = 0,
    Dc = 16,
    Ac = 32,
}

impl TableKind {
    fn slot(self, number: u8) -> Slots {
        1 << (self as u8 + (number & 15))
    }
}

fn slot_name(slots: Slots) -> String {
    let first = slots.trailing_zeros() as usize;
    format!("{} table {}", ["quantization", "DC Huffman", "AC Huffman"][first / 16], first % 16)
}

/// The slots that a DQT or DHT marker fills, unless it is malformed.
fn defined_by(marker: &Marker) -> Option<Slots> {
    let (mut slots, mut rest) = (0, marker.payload);
    while let Some((&head, body)) = rest.split_first() {
        let symbols = || Some(16 + body.get(..16)?.iter().map(|&count| usize::from(count)).sum::<usize>());
        let (table, size) = match (marker.code, head >> 4) {
            (DQT, wide @ 0..=1) => (TableKind::Quantization, 64 << wide),
            (DHT, 0) => (TableKind::Dc, symbols()?),
            (DHT, 1) => (TableKind::Ac, symbols()?),
            _ => return None,
        };
        (slots, rest) = (slots | table.slot(head), body.get(size..)?);
    }
    Some(slots)
}

/// The slots that a scan header refers to, unless it is malformed.
fn needed_by(scan: &Marker, frame: &Frame) -> Option<Slots> {
    let (&count, rest) = scan.payload.split_first()?;
    let mut slots = 0;
    for &[id, tables] in rest.as_chunks().0.get(..count.into()).filter(|_| count > 0)? {
        let component = frame.components.iter().find(|component| component.id == id)?;
        let is_lossy = frame.process != Process::Lossless;
        let is_huffman = !frame.is_arithmetic && frame.process != Process::Progressive;
        slots |= if is_lossy { TableKind::Quantization.slot(component.quantization_table) } else { 0 };
        slots |= if is_huffman { TableKind::Dc.slot(tables >> 4) } else { 0 };
        slots |= if is_huffman && is_lossy { TableKind::Ac.slot(tables) } else { 0 };
    }
    Some(slots)
}

/// The slots that JPEGTables fills.
fn shared_slots(stream: &[u8], faults: &mut Faults) -> Slots {
    if !stream.starts_with(&[0xff, SOI]) || !stream.ends_with(&[0xff, EOI]) {
        faults.note(Fault::JpegTables, "JPEGTables (347) does not start with SOI and end with EOI");
    }
    let mut slots = 0;
    for marker in Markers::new(stream) {
        match (marker.code, defined_by(&marker)) {
            (DQT | DHT, Some(defined)) => slots |= defined,
            (SOI | EOI | DAC | DRI | APP0..=APP15 | COM, _) => {}
            (code, _) => faults.note(Fault::JpegTables, format_args!("JPEGTables (347) has a bad marker FF{code:02X}")),
        }
    }
    slots
}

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
    has_scan: bool,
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
                self.has_scan = true;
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
            DAC | DRI | RST0..=RST7 | EOI => {}
            code => self.note(Fault::JpegMarker, format_args!("the marker FF{code:02X} is not allowed")),
        }
    }

    fn hold_against_tags(&mut self, frame: &Frame) {
        let (layout, shape) = (self.layout, self.layout.shape(self.index));
        if frame.process == Process::Progressive || frame.is_differential {
            self.note(Fault::JpegProcess, "the frame is progressive or hierarchical");
        }
        if frame.is_arithmetic {
            self.note(Fault::JpegArithmetic, "the frame is arithmetic-coded, which few readers take");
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
    limit: &mut WorkLimit,
    faults: &mut Faults,
) -> Result<()> {
    let Ok(layout) = &subject.layout else { return Ok(()) };
    let shared = subject.fields.get(tags::JPEG_TABLES).map_or(0, |tables| shared_slots(tables.as_bytes(), faults));
    let (mut buffer, mut model) = (Buffer::default(), None::<(u16, Frame)>);
    for (index, extent) in subject.segments().take(layout.segment_count() as usize) {
        if extent.is_absent() || extent.end() > subject.file_size {
            continue;
        } else if !limit.charge(extent.length) {
            faults.note(Fault::UncheckedData, "the segments overlap so often that not all were checked");
            break;
        }
        let mut segment = SegmentCheck { layout, index, shared, own: 0, frame: None, has_scan: false, faults };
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
        let Some(frame) = segment.frame.take().filter(|_| segment.has_scan) else {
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
