//! Counts the pixels in which two images differ.

use std::ops::ControlFlow;

use super::super::pixels::{each_band, first_different_segment, has_same_bytes};
use super::{CompareOptions, Difference, DifferenceKind};
use crate::color::SampleType;
use crate::limits::Buffer;
use crate::sample::{unpack, unpack_mixed};
use crate::tags::SampleFormat;
use crate::{Error, Layout, Page, Progress, Result};

/// The size of an image and the form of its samples, in words.
fn form(layout: &Layout) -> String {
    let Layout { width, height, samples, format, photometric, .. } = layout;
    let depth = if layout.depth > 1 { format!(" by {}", layout.depth) } else { String::new() };
    let widths = layout.mixed_bits.clone().unwrap_or(vec![layout.bits]);
    let bits = Vec::from_iter(widths.iter().map(u16::to_string)).join("-");
    format!("{width} by {height}{depth} pixels of {samples} × {bits} bits ({format}, {photometric})")
}

/// The number that the bits of a sample stand for.
fn number(kind: SampleType, code: u64) -> f64 {
    match (kind.format, kind.bits) {
        (SampleFormat::FLOAT, 64) => f64::from_bits(code),
        (SampleFormat::FLOAT, 16 | 24 | 32) => kind.number(code).into(),
        (SampleFormat::SIGNED, bits) => ((code << (64 - bits)) as i64 >> (64 - bits)) as f64,
        _ => code as f64,
    }
}

/// The differences so far.
struct Tally {
    /// The numbers of one pixel. A complex sample is two.
    kinds: Vec<SampleType>,
    widths: Vec<u16>,
    tolerance: f64,
    codes: [Buffer<u64>; 2],
    first: Option<(usize, u32)>,
    pixels: u64,
    largest: f64,
}

impl Tally {
    fn new(page: &Page, tolerance: f64) -> Result<Self> {
        let layout = page.layout();
        let kind = |sample| SampleType { bits: layout.sample_bits(sample), format: layout.format };
        let parts = |kind: SampleType| std::iter::repeat_n(kind.part(), 1 + usize::from(kind.is_complex()));
        let kinds: Vec<_> = (0..layout.samples).map(kind).flat_map(parts).collect();
        if kinds.iter().any(|kind| !(1..=64).contains(&kind.bits)) {
            return Err(Error::unsupported(format!(
                "the samples differ, but {} bits are too many to say how",
                layout.bits
            )));
        }
        let row = || page.container().budget.zeroed((layout.width as usize).saturating_mul(kinds.len()), "comparing");
        let (codes, widths) = ([row()?, row()?], kinds.iter().map(|kind| kind.bits).collect());
        Ok(Self { kinds, widths, tolerance, codes, first: None, pixels: 0, largest: 0.0 })
    }

    fn count(&mut self, x: usize, y: u32, distance: f64) {
        // A tolerance of 0 still tells 0 from -0, and numbers that differ beyond the digits of a double.
        if distance > self.tolerance || self.tolerance == 0.0 {
            self.first.get_or_insert((x, y));
            self.pixels += 1;
            self.largest = self.largest.max(distance);
        }
    }

    fn add_row(&mut self, y: u32, rows: [&[u8]; 2]) {
        let size = self.kinds.len();
        if self.kinds.iter().all(|kind| kind.bits == 8 && kind.is_unsigned()) {
            for (x, (ours, theirs)) in rows[0].chunks_exact(size).zip(rows[1].chunks_exact(size)).enumerate() {
                match ours.iter().zip(theirs).fold(0, |most, (one, other)| one.abs_diff(*other).max(most)) {
                    0 => {}
                    distance => self.count(x, y, distance.into()),
                }
            }
            return;
        }
        let mut codes = std::mem::take(&mut self.codes);
        for (row, codes) in rows.into_iter().zip(&mut codes) {
            match self.widths.iter().all(|&bits| bits == self.widths[0]) {
                true => unpack(row, self.widths[0], codes),
                false => unpack_mixed(row, &self.widths, codes),
            }
        }
        for (x, (ours, theirs)) in codes[0].chunks_exact(size).zip(codes[1].chunks_exact(size)).enumerate() {
            let distance = |(&kind, (&one, &other))| match (number(kind, one), number(kind, other)) {
                _ if one == other => None,
                (one, other) if one.is_nan() && other.is_nan() => None,
                (one, other) if one.is_nan() || other.is_nan() => Some(f64::INFINITY),
                (one, other) => Some((one - other).abs()),
            };
            if let Some(most) = self.kinds.iter().zip(ours.iter().zip(theirs)).filter_map(distance).reduce(f64::max) {
                self.count(x, y, most);
            }
        }
        self.codes = codes;
    }
}

pub(super) fn compare(
    [old, new]: [&Page; 2],
    options: &CompareOptions,
    progress: &mut Progress,
) -> Result<Option<Difference>> {
    let (layout, forms) = (old.layout(), [form(old.layout()), form(new.layout())]);
    if forms[0] != forms[1] {
        let message = format!("the first has {}, the second {}", forms[0], forms[1]);
        return Ok(Some(Difference::new(DifferenceKind::Structure, message)));
    }
    // Equal bytes are found far sooner than they are decoded, so that pass is given no share of the progress.
    if has_same_bytes(old, new, &mut |_| progress(0.0))? {
        return Ok(None);
    }
    if layout.depth > 1 {
        if (layout.tiling, layout.planar) != (new.layout().tiling, new.layout().planar) {
            return Err(Error::unsupported("volumes are compared only if they have the same tiles and planes"));
        }
        return Ok(
            first_different_segment(old, new, progress)?.map(|tile| Difference::new(DifferenceKind::Samples, tile))
        );
    }
    let (mut tally, stride) = (None, layout.row_bytes(layout.width));
    each_band(old, new, progress, |top, bands| {
        for (y, (ours, theirs)) in (top..).zip(bands[0].chunks(stride).zip(bands[1].chunks(stride))) {
            if ours != theirs {
                let tally = match &mut tally {
                    Some(tally) => tally,
                    none => none.insert(Tally::new(old, options.tolerance)?),
                };
                tally.add_row(y, [ours, theirs]);
                if options.stops_at_first && tally.pixels > 0 {
                    return Ok(ControlFlow::Break(()));
                }
            }
        }
        Ok(ControlFlow::Continue(()))
    })?;
    let Some(Tally { first: Some((x, y)), pixels, largest, .. }) = tally else { return Ok(None) };
    let all = u64::from(layout.width) * u64::from(layout.height);
    let message = match options.stops_at_first {
        true => format!("the samples differ at column {x}, row {y}"),
        false => {
            format!("the samples differ in {pixels} of {all} pixels, by up to {largest}, first at column {x}, row {y}")
        }
    };
    Ok(Some(Difference { pixels, largest, ..Difference::new(DifferenceKind::Samples, message) }))
}
