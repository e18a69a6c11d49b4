//! The lossless process with Huffman coding (T.81, Annex H).

use super::bits::ScanBits;
use super::huffman::HuffmanDecoder;
use super::scans::{Scans, warn_of_missing_scan};
use crate::codec::jpeg::Frame;
use crate::codec::jpeg::frame::Scan;
use crate::codec::jpeg::kernels::vectorized;
use crate::codec::jpeg::planes::ComponentPlane;
use crate::codec::jpeg::prediction::walk_row;
use crate::codec::jpeg::tables::Class;
use crate::limits::Budget;
use crate::{Error, Result, Warnings, heartbeat};

/// Reads `first` and all later scans into planes that hold `mcu_rows` rows of MCUs.
pub(super) fn read(
    stream: &[u8],
    (frame, first): (&Frame, Scan),
    scans: &mut Scans,
    (planes, mcu_rows): (&mut [ComponentPlane<u16>], usize),
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<()> {
    let mut unread = vec![true; planes.len()];
    if first.components.len() < planes.len() {
        // Scans of one component leave the padding alone, and some may be missing.
        planes.iter_mut().for_each(|plane| plane.fill(1 << (frame.precision - 1)));
    }
    let mut next = Some(first);
    while let Some(scan) = next {
        read_scan(stream, (frame, &scan), scans, (planes, mcu_rows), warnings)?;
        scan.components.iter().for_each(|component| unread[component.index] = false);
        next = if unread.contains(&true) { scans.next(stream, frame, budget)? } else { None };
    }
    if unread.contains(&true) {
        warn_of_missing_scan(warnings);
    }
    Ok(())
}

fn read_scan(
    stream: &[u8],
    (frame, scan): (&Frame, &Scan),
    scans: &mut Scans,
    (planes, mcu_rows): (&mut [ComponentPlane<u16>], usize),
    warnings: &mut Warnings,
) -> Result<()> {
    let (predictor, shift) = (scan.first, scan.shift);
    let (across, down) = scan.mcu_count(frame, mcu_rows);
    if !(1..=7).contains(&predictor) || shift >= frame.precision {
        return Err(Error::format(format!(
            "a lossless JPEG scan with predictor {predictor} and point transform {shift} is impossible"
        )));
    }
    if usize::from(scans.tables.restart_interval) % across != 0 {
        return Err(Error::format("the restart interval of lossless JPEG data is not a whole number of rows"));
    }
    scans.decoders.prepare(scan, Class::Dc, &scans.tables, warnings)?;
    let tables = scans.decoders.of_scan(scan, Class::Dc)?;
    let middle = 1 << (frame.precision - shift - 1);
    for mcu_row in 0..down {
        heartbeat::count(across * scan.components.len())?;
        let is_restart = scans.intervals.next_run(stream, across, warnings).is_restart;
        let mut is_lost = false;
        scans.intervals.read(warnings, |bits| {
            is_lost = bits.is_overrun();
            if !is_lost {
                read_differences((frame, scan), tables, bits, planes, mcu_row, across);
            }
        });
        for component in &scan.components {
            let (plane, units) = (&mut planes[component.index], scan.units(frame, component.index));
            for row in mcu_row * units.1..(mcu_row + 1) * units.1 {
                let is_top = row == 0 || (is_restart && row % units.1 == 0);
                let (above, samples) = plane.row_below(row);
                if is_lost {
                    samples.fill(middle);
                } else {
                    let add = |_, difference: u16, prediction| difference.wrapping_add(prediction);
                    walk_row(predictor, middle, (!is_top).then_some(above), &mut samples[..across * units.0], add);
                }
            }
        }
    }
    if shift != 0 {
        for component in &scan.components {
            planes[component.index].starting_at_mut(0).iter_mut().for_each(|sample| *sample <<= shift);
        }
    }
    Ok(())
}

/// Puts the differences of one row of MCUs where their samples will be.
fn read_differences(
    (frame, scan): (&Frame, &Scan),
    tables: [&HuffmanDecoder; 4],
    shared: &mut ScanBits,
    planes: &mut [ComponentPlane<u16>],
    mcu_row: usize,
    mcus: usize,
) {
    let mut lines = Vec::with_capacity(4);
    for (index, plane) in planes.iter_mut().enumerate() {
        let Some(place) = scan.components.iter().position(|component| component.index == index) else { continue };
        let ((across, down), stride) = (scan.units(frame, index), plane.stride);
        let rows = plane.starting_at_mut(mcu_row * down).chunks_mut(stride).take(down);
        lines.extend(rows.map(|row| (place, across, row)));
    }
    lines.sort_by_key(|&(place, ..)| place);
    *shared = vectorized(
        #[inline(always)]
        || {
            let mut bits = *shared;
            for mcu in 0..mcus {
                for (place, across, row) in &mut lines {
                    for sample in &mut row[mcu * *across..][..*across] {
                        *sample = tables[*place % 4].difference(&mut bits) as u16;
                    }
                }
            }
            bits
        },
    );
}
