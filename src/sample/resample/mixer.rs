//! Mixes rows of numbers into new rows.

use std::ops::{Add, Div, Mul};

use bytemuck::Pod;
use fearless_simd::{Level, dispatch};

use super::axis::Axis;
use crate::Result;
use crate::limits::{Budget, Buffer};

/// The type that samples are mixed in.
pub(crate) trait Real:
    Pod + PartialOrd + From<u8> + From<u16> + Into<f64> + Add<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    fn of(number: f64) -> Self;
}

impl Real for f32 {
    #[inline(always)]
    fn of(number: f64) -> Self {
        number as f32
    }
}

impl Real for f64 {
    #[inline(always)]
    fn of(number: f64) -> Self {
        number
    }
}

/// Resamples one row from left to right.
struct Columns<T> {
    /// The first old pixel of each new one, and how many there are.
    spans: Buffer<[u32; 2]>,
    weights: Buffer<T>,
    channels: usize,
}

impl<T: Real> Columns<T> {
    fn new(axis: Axis, channels: usize, budget: &Budget) -> Result<Self> {
        let mut spans = budget.zeroed(axis.new as usize, "resampling")?;
        let most = (axis.old as usize).saturating_add((axis.new as usize).saturating_mul(2));
        let (mut weights, mut count) = (budget.zeroed(most, "resampling")?, 0);
        for (at, span) in (0..).zip(spans.iter_mut()) {
            let sources = axis.sources(at);
            *span = [sources.start, sources.end - sources.start];
            for source in sources {
                weights[count] = T::of(axis.weight(at, source));
                count += 1;
            }
        }
        Ok(Self { spans, weights, channels })
    }

    fn resample(&self, row: &[T], out: &mut [T]) {
        match self.channels {
            1 => self.resample_channels::<1>(row, out, 1, 0),
            2 => self.resample_channels::<2>(row, out, 2, 0),
            3 => self.resample_channels::<3>(row, out, 3, 0),
            4 => self.resample_channels::<4>(row, out, 4, 0),
            step => (0..step).for_each(|channel| self.resample_channels::<1>(row, out, step, channel)),
        }
    }

    /// Does `COUNT` channels from `channel` on, in pixels of `step` numbers.
    #[inline(always)]
    fn resample_channels<const COUNT: usize>(&self, row: &[T], out: &mut [T], step: usize, channel: usize) {
        let mut weights = &self.weights[..];
        for (&[first, count], pixel) in self.spans.iter().zip(out.chunks_exact_mut(step)) {
            let (own, rest) = weights.split_at(count as usize);
            let mut sums = [T::zeroed(); COUNT];
            for (&weight, source) in own.iter().zip(row[first as usize * step..].chunks_exact(step)) {
                for (sum, &number) in sums.iter_mut().zip(&source[channel..channel + COUNT]) {
                    *sum = *sum + weight * number;
                }
            }
            pixel[channel..channel + COUNT].copy_from_slice(&sums);
            weights = rest;
        }
    }
}

/// Adds `row` with a weight to `sums`, or starts them anew with it.
fn accumulate<T: Real>(sums: &mut [T], row: &[T], weight: f64, is_first: bool) {
    let (pairs, weight) = (sums.iter_mut().zip(row), T::of(weight));
    dispatch!(Level::new(), _ => match is_first {
        true => pairs.for_each(|(sum, &number)| *sum = weight * number),
        false => pairs.for_each(|(sum, &number)| *sum = *sum + weight * number),
    })
}

/// Resamples rows of numbers, which have `channels` for each pixel.
pub(crate) struct Mixer<T> {
    columns: Columns<T>,
    down: Axis,
    rows_taken: u32,
    rows_given: u32,
    /// The last old row.
    row: Buffer<T>,
    /// When shrinking, the first is the sum so far at the old width. When growing, they are the last two old rows at the
    /// new width.
    kept: [Buffer<T>; 2],
}

impl<T: Real> Mixer<T> {
    /// `is_smooth` makes enlarging interpolate. Otherwise each new pixel is the mean of the area that it covers.
    pub fn new(from: (u32, u32), to: (u32, u32), channels: usize, is_smooth: bool, budget: &Budget) -> Result<Self> {
        let (across, down) = (Axis { old: from.0, new: to.0, is_smooth }, Axis { old: from.1, new: to.1, is_smooth });
        let row = |width: u32| budget.zeroed((width as usize).saturating_mul(channels), "resampling");
        let kept = if down.grows() { [row(to.0)?, row(to.0)?] } else { [row(from.0)?, row(0)?] };
        let columns = Columns::new(across, channels, budget)?;
        Ok(Self { columns, down, rows_taken: 0, rows_given: 0, row: row(from.0)?, kept })
    }

    /// Has `fill` supply the next old row. Call it only when [`Self::give`] has no more.
    pub fn take(&mut self, fill: impl FnOnce(&mut [T]) -> Result<()>) -> Result<()> {
        fill(&mut self.row)?;
        self.rows_taken += 1;
        if self.down.grows() {
            self.kept.swap(0, 1);
            self.columns.resample(&self.row, &mut self.kept[1]);
        }
        self.add_to_sum();
        Ok(())
    }

    /// Adds the last old row to the next new one, if it has a share in that.
    fn add_to_sum(&mut self) {
        let (down, next, y) = (self.down, self.rows_given, self.rows_taken - 1);
        if !down.grows() && next < down.new && down.sources(next).contains(&y) {
            accumulate(&mut self.kept[0], &self.row, down.weight(next, y), y == down.sources(next).start);
        }
    }

    /// Puts the next new row in `out`, and returns whether there is one yet.
    pub fn give(&mut self, out: &mut [T]) -> bool {
        let (down, next) = (self.down, self.rows_given);
        if next == down.new || down.sources(next).end > self.rows_taken {
            return false;
        }
        if down.grows() {
            for (nth, y) in down.sources(next).enumerate() {
                accumulate(out, &self.kept[usize::from(y + 1 == self.rows_taken)], down.weight(next, y), nth == 0);
            }
        } else {
            self.columns.resample(&self.kept[0], out);
        }
        self.rows_given += 1;
        self.add_to_sum();
        true
    }
}
