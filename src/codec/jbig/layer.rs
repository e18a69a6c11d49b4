//! Decodes one resolution layer a row at a time, drawing rows from the layer below as it needs them.

use std::ops::Range;

use super::arithmetic::{ArithmeticDecoder, Coder, Contexts, Registers};
use super::stream::{Ending, EntityHeader, StreamItem, option};
use super::template::{
    Lower, Offset, Surroundings, TYPICAL_DIFFERENTIAL_CONTEXT, code_lowest, decode_differential, stored_bytes,
    typical_lowest_context,
};
use crate::limits::{Budget, Buffer};
use crate::{Error, Result};

/// The data and the header that all layers share.
pub(super) struct Entity<'a> {
    pub header: &'a EntityHeader,
    pub data: &'a [u8],
    pub predictions: Option<&'a [u8]>,
}

/// The last few stored rows of a layer.
struct RecentRows {
    /// A ring of `depth` rows, followed by one white row.
    rows: Buffer,
    depth: u32,
    stride: usize,
}

impl RecentRows {
    fn slot(&self, y: Option<u32>) -> Range<usize> {
        let start = y.map_or(self.depth, |y| y % self.depth) as usize * self.stride;
        start..start + self.stride
    }

    /// `None` gives a white row.
    fn row(&self, y: Option<u32>) -> &[u8] {
        &self.rows[self.slot(y)]
    }
}

pub(super) struct ResolutionLayer {
    /// The number of the layer, where 0 has the lowest resolution.
    level: u8,
    width: u32,
    height: u32,
    stripe_rows: u64,
    /// The next row.
    y: u32,
    /// The row at which coding was last reset. Rows above it count as white.
    top: u32,
    row: Buffer,
    history: RecentRows,
    contexts: Contexts,
    adaptive: Option<Offset>,
    is_typical: bool,
    /// The stripe's bytes in the data.
    coded: Range<usize>,
    ending: Ending,
    registers: Registers,
    /// The markers before the stripe that have not been acted on.
    markers: Range<usize>,
    /// Where the items after the stripe start, and how many stripes of any layer come before them.
    next_item: usize,
    stripes_passed: u64,
}

impl ResolutionLayer {
    pub fn new(header: &EntityHeader, level: u8, budget: &Budget) -> Result<Self> {
        let shrink = |size: u32| u64::from(size).div_ceil(1 << (header.differential_layers - level)) as u32;
        let (width, depth) = (shrink(header.width), u32::from(header.max_up.max(3)));
        let stride = stored_bytes(width);
        let rows = budget.zeroed(stride.saturating_mul(depth as usize + 1), "JBIG rows")?;
        Ok(Self {
            level,
            width,
            height: shrink(header.height),
            stripe_rows: u64::from(header.stripe_rows) << level,
            y: 0,
            top: 0,
            row: budget.zeroed(stride, "a JBIG row")?,
            history: RecentRows { rows, depth, stride },
            contexts: Contexts::new(),
            adaptive: None,
            is_typical: false,
            coded: 0..0,
            ending: Ending::Normal,
            registers: Registers::default(),
            markers: 0..0,
            next_item: header.first_stripe(),
            stripes_passed: 0,
        })
    }

    pub fn is_done(&self) -> bool {
        self.y == self.height
    }

    /// Decodes the next row and gives it as stored. `below` are the layers under this one, lowest first.
    pub fn next_row(&mut self, entity: &Entity, below: &mut [Self]) -> Result<&[u8]> {
        let (y, header) = (self.y, entity.header);
        let row_in_stripe = u64::from(y) % self.stripe_rows;
        if row_in_stripe == 0 {
            self.start_stripe(entity)?;
        }
        self.move_adaptive_pixel(entity, row_in_stripe)?;
        let earlier = |up: u8| self.history.row(y.checked_sub(up.into()).filter(|&y| y >= self.top));
        let usual = if self.level == 0 { Offset::USUAL_LOWEST } else { Offset::USUAL_DIFFERENTIAL };
        let adaptive = self.adaptive.unwrap_or(usual);
        let adaptive_row = (adaptive.up > 0).then(|| earlier(adaptive.up));
        let around = Surroundings { above: earlier(1), two_above: earlier(2), adaptive, adaptive_row };
        let mut decoder = ArithmeticDecoder::resume(&entity.data[self.coded.clone()], self.registers);
        let contexts = &mut self.contexts;

        if let Some((lower, below)) = below.split_last_mut() {
            // The context never reaches into the next stripe of the layer below.
            let under = y / 2;
            let is_last = under + 1 == lower.height || u64::from(under + 1) % lower.stripe_rows == 0;
            let after = under + u32::from(!is_last);
            while lower.y <= after {
                lower.next_row(entity, below)?;
            }
            if y % 2 == 0 && header.has(option::TYPICAL_DIFFERENTIAL) {
                self.is_typical = decoder.code(contexts, TYPICAL_DIFFERENTIAL_CONTEXT, 0) == 0;
            }
            let before = under.checked_sub(1).filter(|&y| y >= self.top / 2);
            let lower = Lower {
                rows: [before, Some(under), Some(after)].map(|y| lower.history.row(y)),
                is_second: y % 2 == 1,
                is_typical: self.is_typical,
                predictions: entity.predictions,
            };
            decode_differential(&mut decoder, contexts, self.width, &around, &lower, &mut self.row);
        } else {
            let two_rows = header.has(option::TWO_ROW_TEMPLATE);
            if header.has(option::TYPICAL_LOWEST) {
                self.is_typical ^= decoder.code(contexts, typical_lowest_context(two_rows), 0) == 0;
            }
            match (self.is_typical, two_rows) {
                (true, _) => self.row.copy_from_slice(around.above),
                (false, true) => code_lowest::<true>(&mut decoder, contexts, self.width, &around, &mut self.row),
                (false, false) => code_lowest::<false>(&mut decoder, contexts, self.width, &around, &mut self.row),
            }
        }

        if self.ending == Ending::Broken && decoder.ran_out() {
            return Err(self.broken_off());
        }
        self.registers = decoder.registers;
        let slot = self.history.slot(Some(y));
        self.history.rows[slot].copy_from_slice(&self.row);
        self.y += 1;
        Ok(&self.row)
    }

    fn start_stripe(&mut self, entity: &Entity) -> Result<()> {
        if self.ending == Ending::Reset {
            self.contexts.reset();
            (self.top, self.adaptive, self.is_typical) = (self.y, None, false);
        }
        let wanted = entity.header.stripe_index(self.level, u64::from(self.y) / self.stripe_rows);
        let mut first_marker = self.next_item;
        while self.stripes_passed <= wanted {
            let (item, next) = StreamItem::parse(entity.data, self.next_item).ok_or_else(|| self.broken_off())?;
            if let StreamItem::Stripe { coded, ending } = item {
                (self.markers, self.coded, self.ending) = (first_marker..coded.start, coded, ending);
                self.stripes_passed += 1;
                first_marker = next;
            }
            self.next_item = next;
        }
        self.registers = Registers::start();
        Ok(())
    }

    fn move_adaptive_pixel(&mut self, entity: &Entity, row_in_stripe: u64) -> Result<()> {
        while let Some((item, next)) = StreamItem::parse(&entity.data[..self.markers.end], self.markers.start) {
            match item {
                StreamItem::Move { row, .. } if u64::from(row) > row_in_stripe => break,
                StreamItem::Move { to: Some(Offset { left, up }), .. }
                    if up > entity.header.max_up || up == 0 && left < 0 =>
                {
                    return Err(Error::format(format!(
                        "the JBIG data moves its adaptive pixel out of bounds, to {left} left and {up} up"
                    )));
                }
                StreamItem::Move { to, .. } => self.adaptive = to,
                _ => {}
            }
            self.markers.start = next;
        }
        Ok(())
    }

    fn broken_off(&self) -> Error {
        Error::format(format!("the JBIG data breaks off at row {} of {} in layer {}", self.y, self.height, self.level))
    }
}
