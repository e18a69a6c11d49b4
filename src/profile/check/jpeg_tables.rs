//! Which of JPEG's tables a marker defines, and which a scan needs.

use super::findings::Faults;
use super::rule::Fault;
use crate::codec::jpeg::markers::{APP0, COM, DAC, DHT, DQT, DRI, EOI, Marker, Markers, SOI};
use crate::codec::jpeg::{Frame, Process};

pub(super) const APP15: u8 = APP0 + 15;

/// A set of JPEG's table destinations, with one bit for each kind and number of table.
pub(super) type Slots = u64;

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

pub(super) fn slot_name(slots: Slots) -> String {
    let first = slots.trailing_zeros() as usize;
    format!("{} table {}", ["quantization", "DC Huffman", "AC Huffman"][first / 16], first % 16)
}

/// The slots that a DQT or DHT marker fills, unless it is malformed.
pub(super) fn defined_by(marker: &Marker) -> Option<Slots> {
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
pub(super) fn needed_by(scan: &Marker, frame: &Frame) -> Option<Slots> {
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
pub(super) fn shared_slots(stream: &[u8], faults: &mut Faults) -> Slots {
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
