//! A plain preview of a colour filter array (ISO 12234-2, CFAPattern): each colour is the mean of its nearest sites.

use std::array::from_fn;

use super::Description;
use super::band::{Band, NumberRows};
use super::camera::{SensorLevels, phase};
use super::cie::Matrix;
use super::numbers::Loader;
use super::run::Run;
use crate::{Error, Result, tags};

/// What red, green, blue, cyan, magenta, yellow and white filters let through.
const FILTERS: [[f64; 3]; 7] = [
    [1.0, 0.0, 0.0],
    [0.0, 1.0, 0.0],
    [0.0, 0.0, 1.0],
    [0.0, 1.0, 1.0],
    [1.0, 0.0, 1.0],
    [1.0, 1.0, 0.0],
    [1.0, 1.0, 1.0],
];
const LARGEST_PERIOD: usize = 16;

/// The weights of one neighbour in a pixel's red, green and blue.
#[derive(Clone, Copy)]
struct Tap {
    right: isize,
    down: isize,
    weights: [f32; 3],
}

pub(super) struct Mosaic {
    /// The pattern's columns and rows.
    period: (usize, usize),
    size: (usize, usize),
    /// The taps for each site of the pattern, row by row.
    taps: Vec<Vec<Tap>>,
    levels: SensorLevels,
    rows: NumberRows,
}

impl Mosaic {
    pub fn new(description: &Description, (width, height): (u32, u32)) -> Result<Self> {
        let (period, pattern) = pattern(description)?;
        let present: Vec<_> = (0..FILTERS.len()).filter(|filter| pattern.contains(filter)).collect();
        // Least squares gives red, green and blue from any three or more independent filters.
        let product = |row: usize, column: usize| present.iter().map(|&f| FILTERS[f][row] * FILTERS[f][column]).sum();
        let solver = Matrix(from_fn(|row| from_fn(|column| product(row, column)))).inverse();
        let solver = solver.ok_or_else(|| Error::format("CFAPattern (33422) has too few colours to make a picture"))?;
        let taps = |site: usize| {
            let of_filter = |&filter: &usize| {
                let sites = nearest_sites(period, &pattern, site, filter);
                let weights = solver.apply(FILTERS[filter]).map(|weight| weight as f32 / sites.len() as f32);
                sites.into_iter().map(move |(right, down)| Tap { right, down, weights })
            };
            present.iter().flat_map(of_filter).collect()
        };
        Ok(Self {
            period,
            size: (width as usize, height as usize),
            taps: (0..pattern.len()).map(taps).collect(),
            levels: SensorLevels::new(description, 0),
            rows: NumberRows::new(2 * period.0.max(period.1) + 1, 1, description.budget),
        })
    }

    /// The largest distance from a pixel to a site that it depends on.
    pub fn reach(&self) -> u32 {
        self.period.0.max(self.period.1) as u32
    }

    pub fn prepare(&mut self, band: &Band, loader: &mut Loader, y: usize) -> Result<()> {
        let reach = self.reach() as usize;
        for y in y.saturating_sub(reach)..(y + reach + 1).min(self.size.1) {
            if let Some(numbers) = self.rows.load(band, loader, y)? {
                self.levels.apply(band.columns().start, y, numbers);
            }
        }
        Ok(())
    }

    /// Fills the runs of red, green and blue for `count` pixels from column `left` of the prepared row `y`.
    pub fn load(&self, left: usize, y: usize, count: usize, runs: &mut [Run]) {
        let ((columns, rows), origin) = (self.period, self.levels.origin);
        runs[..3].iter_mut().for_each(|run| run.fill(0.0));
        for first in 0..columns.min(count) {
            for tap in &self.taps[phase(y, origin.1, rows) * columns + phase(left + first, origin.0, columns)] {
                let row = self.rows.row(within(y as isize + tap.down, rows, self.size.1));
                for (run, weight) in runs.iter_mut().zip(tap.weights).filter(|(_, weight)| *weight != 0.0) {
                    for index in (first..count).step_by(columns) {
                        let x = within((left + index) as isize + tap.right, columns, self.size.0);
                        run[index] += weight * row[x - self.rows.left()];
                    }
                }
            }
        }
    }
}

/// Moves a position outside the image to one inside that has the same filter, if the image is large enough for that.
#[inline(always)]
fn within(position: isize, period: usize, size: usize) -> usize {
    match usize::try_from(position) {
        Ok(inside) if inside < size => inside,
        Ok(beyond) => beyond.saturating_sub((beyond + 1 - size).next_multiple_of(period)),
        Err(_) => (position.rem_euclid(period as isize) as usize).min(size - 1),
    }
}

/// The offsets from `site` to the nearest sites that have `filter`: those in the smallest square that holds any.
fn nearest_sites(
    (columns, rows): (usize, usize),
    pattern: &[usize],
    site: usize,
    filter: usize,
) -> Vec<(isize, isize)> {
    let wrap = |start: usize, step: isize, period: usize| (start as isize + step).rem_euclid(period as isize) as usize;
    let matches = |&(right, down): &(isize, isize)| {
        pattern[wrap(site / columns, down, rows) * columns + wrap(site, right, columns)] == filter
    };
    let square = |radius: isize| {
        let steps = (-radius..=radius).flat_map(|down| (-radius..=radius).map(move |right| (right, down)));
        steps.filter(matches).collect::<Vec<_>>()
    };
    (0..=LARGEST_PERIOD as isize).map(square).find(|sites| !sites.is_empty()).unwrap_or_default()
}

/// The pattern's columns and rows, and its filters.
fn pattern(description: &Description) -> Result<((usize, usize), Vec<usize>)> {
    if description.sample_types.len() > 1 {
        return Err(Error::unsupported("a colour filter array with several samples a pixel cannot be previewed"));
    }
    let codes = description.numbers(tags::CFA_PATTERN);
    let codes = codes.ok_or_else(|| Error::format("a colour filter array needs CFAPattern (33422)"))?;
    let [rows, columns] = description.array(tags::CFA_REPEAT_PATTERN_DIM).unwrap_or([2.0; 2]).map(|n| n as usize);
    if rows.max(columns) > LARGEST_PERIOD || rows * columns != codes.len() {
        return Err(Error::format(format!(
            "CFARepeatPatternDim (33421) is {rows} by {columns}: it must match the {} values of CFAPattern (33422) \
             and be at most {LARGEST_PERIOD} either way",
            codes.len()
        )));
    }
    let planes = description.numbers(tags::CFA_PLANE_COLOR).unwrap_or_default();
    let filter = |&code: &f64| match *planes.get(code as usize).unwrap_or(&code) as usize {
        filter if filter < FILTERS.len() => Ok(filter),
        unknown => Err(Error::format(format!("CFAPattern (33422) has the unknown colour {unknown}"))),
    };
    Ok(((columns, rows), codes.iter().map(filter).collect::<Result<_>>()?))
}
