//! Assembles a standard JPEG stream from a header, the tags and some coded data.

use super::Header;
use crate::codec::jpeg::markers::{self, DQT, DRI, EOI, RST0, RST7, SOI, SOS};
use crate::codec::jpeg::{Class, Component, Frame, HuffmanTable, Process, Scan};
use crate::codec::{Setup, Shape};
use crate::limits::Buffer;
use crate::{Error, Result};

/// The most bytes of a table that a tag points to.
pub(crate) const TABLE_BYTES: usize = 16 + 256;

/// The values of the old-style JPEG tags. A list has an item for each sample, and its last item covers any that are
/// missing.
#[derive(Clone, Debug, Default)]
pub(crate) struct TagValues {
    pub is_lossless: bool,
    pub restart_interval: u16,
    pub predictors: Vec<u8>,
    pub point_transforms: Vec<u8>,
    /// Each item starts with a table, and may go on past its end.
    pub quantization_tables: Vec<Vec<u8>>,
    pub dc_tables: Vec<Vec<u8>>,
    pub ac_tables: Vec<Vec<u8>>,
}

/// Coded data that starts a restart interval.
pub(crate) struct CodedData<'a> {
    pub data: &'a [u8],
    /// The size of the pixels that it codes.
    pub shape: Shape,
    /// Whether the data was coded at the width in the frame header. A tile was not, if that header describes the whole
    /// image.
    pub has_frame_width: bool,
    /// The rows between restart markers, for use if no marker or tag gives the interval.
    pub restart_rows: u32,
}

/// The place and number of each restart marker up to the end of the scan.
pub(crate) fn restart_markers(data: &[u8]) -> impl Iterator<Item = (usize, u8)> {
    std::iter::successors(markers::find(data, 0), |&(start, _)| markers::find(data, start + 2))
        .map_while(|(start, code)| (RST0..=RST7).contains(&code).then(|| (start, code - RST0)))
}

pub(crate) fn assemble(header: &Header, fields: &TagValues, setup: &Setup, piece: &CodedData) -> Result<Buffer> {
    let frame = frame(header, fields, setup, piece)?;
    let first_sample = usize::from(piece.shape.plane);
    let mut head = [&[0xff, SOI], &header.tables[..]].concat();
    write_tag_tables(header, fields, &frame, first_sample, &mut head)?;
    frame.write(&mut head);
    let first_restart = restart_markers(piece.data).next();
    // The restart markers between segments are not stored, so an interval is declared only if this data contains some.
    if first_restart.is_some() {
        let by_rows = frame.mcu_count().0.saturating_mul((piece.restart_rows as usize).div_ceil(frame.mcu_size().1));
        let stated = [header.restart_interval.unwrap_or(0), fields.restart_interval, by_rows.try_into().unwrap_or(0)];
        let interval = stated.into_iter().find(|&interval| interval > 0).unwrap_or(0);
        markers::write(&mut head, DRI, |out| out.extend(interval.to_be_bytes()));
    }
    write_scan(header, fields, &frame, first_sample, &mut head)?;

    let mut stream = setup.budget.zeroed(head.len() + piece.data.len() + 2, "old-style JPEG data")?;
    let (start, rest) = stream.split_at_mut(head.len());
    let (data, end) = rest.split_at_mut(piece.data.len());
    start.copy_from_slice(&head);
    data.copy_from_slice(piece.data);
    end.copy_from_slice(&[0xff, EOI]);
    // A segment that was cut from a longer stream numbers its restart markers from there, so they are renumbered from
    // 0.
    if let Some((_, first @ 1..)) = first_restart {
        restart_markers(piece.data).for_each(|(start, number)| data[start + 1] = RST0 + (number + 8 - first) % 8);
    }
    Ok(stream)
}

fn for_sample<T>(list: &[T], sample: usize) -> Option<&T> {
    list.get(sample).or(list.last())
}

/// The table number that a sample most likely uses, if there is no frame or scan header to say.
fn usual_table(sample: usize) -> u8 {
    matches!(sample, 1 | 2).into()
}

fn frame(header: &Header, fields: &TagValues, setup: &Setup, piece: &CodedData) -> Result<Frame> {
    let Shape { width, height, plane, .. } = piece.shape;
    let (Ok(width), Ok(height), 1..=4) = (u16::try_from(width), u16::try_from(height), setup.samples) else {
        let samples = setup.samples;
        return Err(Error::format(format!("JPEG cannot hold {width}x{height} pixels of {samples} samples")));
    };
    let mut frame = header.frame.clone().unwrap_or_else(|| {
        let luma = (setup.subsampling.0 as u8, setup.subsampling.1 as u8);
        let component = |id: u8| Component {
            id,
            sampling: if id == 0 { luma } else { (1, 1) },
            quantization_table: usual_table(usize::from(id) + usize::from(plane)),
        };
        let process = if fields.is_lossless { Process::Lossless } else { Process::Extended };
        let components = (0..setup.samples as u8).map(component).collect();
        Frame { process, precision: setup.bits.min(255) as u8, components, ..Frame::default() }
    });
    if setup.planar && frame.components.len() > 1 {
        let component = frame.components.get(usize::from(plane)).copied();
        let component = component.ok_or_else(|| Error::format(format!("the JPEG frame lacks plane {plane}")))?;
        (frame.width, frame.height) = (frame.component_size(plane.into()).0 as u16, height);
        frame.components = vec![component];
    }
    if frame.components.len() > 4 {
        return Err(Error::unsupported(format!("old-style JPEG has {} components, over 4", frame.components.len())));
    }
    if !piece.has_frame_width || frame.width == 0 {
        frame.width = width;
    }
    // The rows of a reshaped lossless frame are not the segment's, so they stay.
    let is_reshaped = frame.process == Process::Lossless && frame.width != width;
    if frame.height == 0 || !piece.has_frame_width || (frame.height > height && !is_reshaped) {
        frame.height = height;
    }
    if !header.has_quantization_tables {
        (0..).zip(&mut frame.components).for_each(|(number, component)| component.quantization_table = number);
    }
    Ok(frame)
}

/// Writes the tables that the tags point to, but only of the kinds that the header lacks. The tags are more often
/// wrong.
fn write_tag_tables(header: &Header, fields: &TagValues, frame: &Frame, first: usize, out: &mut Vec<u8>) -> Result<()> {
    let is_lossless = frame.process == Process::Lossless;
    for (number, sample) in (0..frame.components.len() as u8).zip(first..) {
        if !header.has_quantization_tables && !is_lossless {
            let steps = for_sample(&fields.quantization_tables, sample).and_then(|bytes| bytes.get(..64));
            let steps = steps.ok_or_else(|| {
                Error::format("the old-style JPEG has no quantization table, in its data or through JPEGQTables")
            })?;
            markers::write(out, DQT, |out| out.extend([number].iter().chain(steps)));
        }
        for (class, tables) in [(Class::Dc, &fields.dc_tables), (Class::Ac, &fields.ac_tables)] {
            if header.has_huffman_tables || fields.dc_tables.is_empty() || (class == Class::Ac && is_lossless) {
                continue;
            }
            let bytes = for_sample(tables, sample).ok_or_else(|| Error::format("JPEGACTables is missing"))?;
            HuffmanTable::parse(bytes)?.0.write(class, number, out);
        }
    }
    Ok(())
}

fn write_scan(header: &Header, fields: &TagValues, frame: &Frame, first: usize, out: &mut Vec<u8>) -> Result<()> {
    let uses_tags = !header.has_huffman_tables && !fields.dc_tables.is_empty();
    let count = frame.components.len();
    let mut scan = Scan::whole(frame, |index| if uses_tags { index as u8 } else { usual_table(first + index) });
    let stated = header.scan.as_deref().unwrap_or_default();
    match stated.split_first().and_then(|(&named, rest)| rest.split_at_checked(2 * usize::from(named))) {
        // Components are taken in order, since their numbers often differ from the frame's.
        Some((listed, &[start, end, shifts, ..])) if listed.len() == 2 * count => {
            for (component, [_, tables]) in scan.components.iter_mut().zip(listed.as_chunks().0).filter(|_| !uses_tags)
            {
                (component.dc_table, component.ac_table) = (tables >> 4, tables & 15);
            }
            (scan.first, scan.last, scan.previous_shift, scan.shift) = (start, end, shifts >> 4, shifts & 15);
        }
        // More scans follow in the data.
        Some(_) => {
            markers::write(out, SOS, |out| out.extend(stated));
            return Ok(());
        }
        None if frame.process == Process::Lossless => {
            let common = |list: &[u8], tag: &str| {
                let value = for_sample(list, first).copied();
                let is_common = (first..first + count).all(|sample| for_sample(list, sample).copied() == value);
                let refusal = || Error::unsupported(format!("{tag} differs between the samples of one scan"));
                is_common.then_some(value).ok_or_else(refusal)
            };
            let predictor = common(&fields.predictors, "JPEGLosslessPredictors")?;
            scan.first = predictor.ok_or_else(|| Error::format("JPEGLosslessPredictors is missing"))?;
            scan.shift = common(&fields.point_transforms, "JPEGPointTransforms")?.unwrap_or(0).min(15);
        }
        None => {}
    }
    scan.write(frame, out);
    Ok(())
}
