//! One image in its place on a composed page, and the painting of a stack of them.

use std::ops::Range;

use super::canvas::{Canvas, InkSet, PIXEL};
use super::lines::{LineReader, TintMap, tint_map_of};
use super::press::Press;
use super::{Color, Ink};
use crate::limits::Buffer;
use crate::{Error, Page, Result, Warning};

/// Where an image's pixels fall along one axis of the page.
#[derive(Clone, Copy)]
struct PlacedAxis {
    origin: f64,
    step: f64,
    count: u32,
}

impl PlacedAxis {
    /// `origin` and `length` are in composed pixels.
    fn new((origin, length): (f64, f64), count: u32) -> Self {
        Self { origin: origin * PIXEL as f64, step: length * PIXEL as f64 / f64::from(count), count }
    }

    /// Where pixel `index` starts.
    #[inline]
    fn edge(self, index: u32) -> i64 {
        (self.origin + self.step * f64::from(index) + 0.5) as i64
    }

    /// Finds the pixel that covers `at`, if any does, and the next position at which the answer changes.
    fn find(self, at: i64) -> (Option<u32>, i64) {
        if at < self.edge(0) {
            return (None, self.edge(0));
        } else if at >= self.edge(self.count) {
            return (None, i64::MAX);
        }
        let (mut covering, mut beyond) = (0, self.count);
        while beyond - covering > 1 {
            let middle = covering.midpoint(beyond);
            *(if self.edge(middle) <= at { &mut covering } else { &mut beyond }) = middle;
        }
        (Some(covering), self.edge(beyond))
    }
}

/// The runs of one line. Above and below the image there are none.
struct Line {
    count: usize,
    /// Where on the page each run ends.
    ends: Buffer<i64>,
    pixels: Buffer,
}

pub(super) struct Layer {
    /// The image's name in error messages.
    label: String,
    lines: LineReader,
    tint_map: TintMap,
    /// The page's ink for each of the image's.
    inks: Vec<usize>,
    /// Whether it has all the process inks, so that its opaque colours hide the spot inks that it lacks too.
    hides_all: bool,
    across: PlacedAxis,
    down: PlacedAxis,
    /// The line that is being painted. `next` replaces it when the layer advances.
    current: Line,
    next: Line,
    /// The number of the line last fetched, and the range of vertical positions that it covers.
    fetched: Option<(Option<u32>, Range<i64>)>,
    is_changing: bool,
    /// The run of `current` that painting has reached.
    run: usize,
}

impl Layer {
    /// Each of `across` and `down` is a start and a length in composed pixels. New inks are added to `page_inks`.
    pub fn new(
        label: String,
        page: &Page,
        [across, down]: [(f64, f64); 2],
        page_inks: &mut Vec<Ink>,
        press: &Press,
    ) -> Result<Self> {
        let (lines, (inks, tint_map)) = (LineReader::new(page, press)?, tint_map_of(page, press)?);
        let (budget, width) = (&page.container().budget, lines.width as usize);
        let line = || {
            let pixels = budget.zeroed(width.saturating_mul(lines.pixel_bytes), "a line of runs")?;
            Ok::<_, Error>(Line { count: 0, ends: budget.zeroed(width, "a line of runs")?, pixels })
        };
        let inks: Vec<usize> = inks.into_iter().map(|ink| place_ink(ink, page_inks)).collect::<Result<_>>()?;
        Ok(Self {
            label,
            tint_map,
            hides_all: (0..4).all(|process| inks.contains(&process)),
            inks,
            across: PlacedAxis::new(across, lines.width),
            down: PlacedAxis::new(down, lines.height),
            current: line()?,
            next: line()?,
            lines,
            fetched: None,
            is_changing: false,
            run: 0,
        })
    }

    /// Reads the line that lies at `y`, and returns the position of its lower edge.
    pub fn fetch(&mut self, y: i64) -> Result<i64> {
        if let Some((_, span)) = self.fetched.as_ref().filter(|(_, span)| span.contains(&y)) {
            return Ok(span.end);
        }
        let (number, until) = self.down.find(y);
        if self.fetched.take().is_none_or(|(fetched, _)| fetched != number) {
            let Self { next, current, across, .. } = self;
            let (size, mut reached) = (self.lines.pixel_bytes, 0);
            next.count = 0;
            let keep = |length, pixel: &[u8]| {
                reached += length;
                next.ends[next.count] = across.edge(reached);
                next.pixels[next.count * size..][..size].copy_from_slice(pixel);
                next.count += 1;
            };
            number.map_or(Ok(()), |number| self.lines.read(number, keep)).map_err(|error| error.at(&self.label))?;
            self.is_changing = next.ends[..next.count] != current.ends[..current.count]
                || next.pixels[..next.count * size] != current.pixels[..current.count * size];
        }
        self.fetched = Some((number, y..until));
        Ok(until)
    }

    /// Whether the fetched line differs from the current one.
    pub fn is_changing(&self) -> bool {
        self.is_changing
    }

    pub fn advance(&mut self) {
        if std::mem::take(&mut self.is_changing) {
            std::mem::swap(&mut self.current, &mut self.next);
        }
    }

    pub fn take_repairs(&mut self) -> Vec<Warning> {
        self.lines.take_repairs()
    }

    /// Paints the current run from `x` on. `open` has the inks that no higher layer covers; the result has those that
    /// this layer does not cover either.
    #[inline]
    fn paint_run(&self, x: i64, mut open: InkSet, canvas: &mut Canvas) -> InkSet {
        let pixel = &self.current.pixels[self.run * self.lines.pixel_bytes..];
        let mut is_opaque = self.hides_all;
        let mut print = |ink: usize, tint: u8, is_transparent: bool| {
            is_opaque &= !is_transparent;
            if !is_transparent && open >> ink & 1 != 0 {
                canvas.set(ink, x, tint);
                open ^= 1 << ink;
            }
        };
        match &self.tint_map {
            TintMap::Table(table) => {
                let color = table.get(usize::from(pixel[0])).unwrap_or(&Color::CLEAR);
                for (own, (&ink, tint)) in self.inks.iter().zip(color.tints).enumerate() {
                    print(ink, tint, color.transparent >> own & 1 != 0);
                }
            }
            TintMap::Samples { curves, zero_is_transparent } => {
                for ((&ink, curve), &sample) in self.inks.iter().zip(curves).zip(pixel) {
                    print(ink, curve[usize::from(sample)], *zero_is_transparent && sample == 0);
                }
            }
        }
        if is_opaque {
            canvas.clear(std::mem::take(&mut open), x);
        }
        open
    }
}

/// Finds `ink` among the page's inks by its name, or adds it, and returns its index.
fn place_ink(ink: Ink, page_inks: &mut Vec<Ink>) -> Result<usize> {
    match page_inks.iter().position(|known| known.name.eq_ignore_ascii_case(&ink.name)) {
        Some(place) => {
            if page_inks[place].cmyk == [0; 4] {
                page_inks[place].cmyk = ink.cmyk;
            }
            Ok(place)
        }
        None if page_inks.len() == InkSet::BITS as usize => {
            Err(Error::limit(format!("the page has more than {} inks", InkSet::BITS)))
        }
        None => {
            page_inks.push(ink);
            Ok(page_inks.len() - 1)
        }
    }
}

/// Paints `columns` of the current lines of a stack, bottom layer first, as one slice of a row.
pub(super) fn paint_slice(stack: &mut [Layer], columns: Range<i64>, height: i64, inks: usize, canvas: &mut Canvas) {
    stack.iter_mut().for_each(|layer| layer.run = 0);
    canvas.begin_slice(columns.start, height);
    paint(stack, columns, InkSet::MAX >> (InkSet::BITS as usize - inks), canvas);
}

/// Paints from the top layer down, so that hidden parts cost nothing and edges that meet leave no seam.
fn paint(stack: &mut [Layer], Range { start: mut x, end }: Range<i64>, open: InkSet, canvas: &mut Canvas) {
    let reaches = |layer: &Layer| layer.current.ends[..layer.current.count].last().is_some_and(|&right| right > x);
    let Some(place) = stack.iter().rposition(reaches) else { return canvas.clear(open, x) };
    let (below, [top, ..]) = stack.split_at_mut(place) else { return };
    let left = top.across.edge(0).min(end);
    if x < left {
        paint(below, x..left, open, canvas);
        x = left;
    }
    while x < end && top.run < top.current.count {
        let reach = top.current.ends[top.run].min(end);
        if reach > x {
            let still_open = top.paint_run(x, open, canvas);
            if still_open != 0 {
                paint(below, x..reach, still_open, canvas);
            }
            x = reach;
        }
        top.run += usize::from(x < end);
    }
    if x < end {
        paint(below, x..end, open, canvas);
    }
}
