//! The header and the markers of a bi-level image entity (ITU-T T.82, clause 6.2).

use std::ops::Range;

use super::template::Offset;
use crate::{Error, Result};

pub(super) const ESCAPE: u8 = 0xff;
pub(super) const STUFFING: u8 = 0;
pub(super) const END_OF_STRIPE: u8 = 2;
const END_AND_RESET: u8 = 3;
const NEW_LENGTH: u8 = 5;
const MOVE: u8 = 6;
const COMMENT: u8 = 7;

/// Bits of the header's last byte.
pub(super) mod option {
    pub const TWO_ROW_TEMPLATE: u8 = 0x40;
    pub const TYPICAL_DIFFERENTIAL: u8 = 0x10;
    pub const TYPICAL_LOWEST: u8 = 0x08;
    pub const DETERMINISTIC: u8 = 0x04;
    pub const PRIVATE_TABLE: u8 = 0x02;
    pub const EARLIER_TABLE: u8 = 0x01;
}

const HIGH_TO_LOW: u8 = 8;
const PRIVATE_TABLE_BYTES: usize = 1728;
/// After this many halvings, any image has shrunk to one pixel.
const MAX_DIFFERENTIAL_LAYERS: u8 = 32;

#[derive(Clone, Copy, Default)]
pub(super) struct EntityHeader {
    /// How many differential layers follow the lowest one.
    pub differential_layers: u8,
    pub planes: u8,
    pub width: u32,
    pub height: u32,
    /// The height of a stripe in the lowest layer.
    pub stripe_rows: u32,
    /// How far the adaptive pixel may move.
    pub max_left: u8,
    pub max_up: u8,
    pub order: u8,
    pub options: u8,
}

impl EntityHeader {
    pub const BYTES: usize = 20;

    /// Reads the header, with the height that a later marker may give.
    pub fn parse(data: &[u8]) -> Result<Self> {
        let Some(&[lowest, differential_layers, planes, _, .., max_left, max_up, order, options]) =
            data.first_chunk::<{ Self::BYTES }>()
        else {
            return Err(Error::format("the JBIG data ends within its header"));
        };
        let [width, height, stripe_rows] = [4, 8, 12].map(|at| number(data, at).unwrap_or(0));
        let mut header =
            Self { differential_layers, planes, width, height, stripe_rows, max_left, max_up, order, options };
        if [width, height, stripe_rows, planes.into()].contains(&0) || differential_layers > MAX_DIFFERENTIAL_LAYERS {
            return Err(Error::format(format!(
                "the JBIG header is not valid: {width} x {height} pixels, {planes} planes, {differential_layers} differential \
                 layers, {stripe_rows} rows a stripe"
            )));
        }
        if lowest != 0 || header.has(option::DETERMINISTIC | option::PRIVATE_TABLE | option::EARLIER_TABLE) {
            return Err(Error::unsupported("the JBIG data continues an earlier image entity, which TIFF cannot hold"));
        }
        if data.len() < header.first_stripe() {
            return Err(Error::format("the JBIG data ends within its prediction table"));
        }
        let mut at = header.first_stripe();
        while let Some((item, next)) = StreamItem::parse(data, at) {
            if let StreamItem::NewLength(height) = item {
                header.height = header.height.min(height);
            }
            at = next;
        }
        Ok(header)
    }

    pub fn to_bytes(self) -> [u8; Self::BYTES] {
        let [width, height, stripe_rows] = [self.width, self.height, self.stripe_rows].map(u32::to_be_bytes);
        let layers = [0, self.differential_layers, self.planes, 0];
        bytemuck::cast([layers, width, height, stripe_rows, [self.max_left, self.max_up, self.order, self.options]])
    }

    pub fn has(&self, options: u8) -> bool {
        self.options & options == options
    }

    /// Where the data's own table for deterministic prediction is.
    pub fn private_table(&self) -> Option<Range<usize>> {
        self.has(option::DETERMINISTIC | option::PRIVATE_TABLE)
            .then_some(Self::BYTES..Self::BYTES + PRIVATE_TABLE_BYTES)
    }

    pub fn first_stripe(&self) -> usize {
        self.private_table().map_or(Self::BYTES, |table| table.end)
    }

    /// How many stripes of any layer and plane come before this one of the first plane.
    pub fn stripe_index(&self, layer: u8, stripe: u64) -> u64 {
        let layer = u64::from(if self.order & HIGH_TO_LOW != 0 { self.differential_layers - layer } else { layer });
        let (layers, planes) = (u64::from(self.differential_layers) + 1, u64::from(self.planes));
        let stripes = u64::from(self.height).div_ceil(1 << self.differential_layers).div_ceil(self.stripe_rows.into());
        // The bits SEQ, ILEAVE and SMID nest the three loops.
        match self.order & 7 {
            2 => layer * planes * stripes + stripe,
            3 => (layer * stripes + stripe) * planes,
            4 => stripe * planes * layers + layer,
            5 => stripe * layers + layer,
            6 | 7 => (stripe * layers + layer) * planes,
            _ => layer * stripes + stripe,
        }
    }
}

fn number(data: &[u8], at: usize) -> Option<u32> {
    data.get(at..)?.first_chunk().copied().map(u32::from_be_bytes)
}

/// The marker that moves the adaptive pixel within its row, from the first row of the next stripe on.
pub(super) fn move_marker(left: u8) -> [u8; 8] {
    [ESCAPE, MOVE, 0, 0, 0, 0, left, 0]
}

/// The marker that ends the coded bytes of a stripe.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Ending {
    #[default]
    Normal,
    /// The next stripe is coded as if it were the top of the image.
    Reset,
    /// The data ends, or has a marker that is not allowed here.
    Broken,
}

pub(super) enum StreamItem {
    Stripe {
        coded: Range<usize>,
        ending: Ending,
    },
    /// The adaptive pixel moves, from this row of the next stripe on. `None` stands for its default position.
    Move {
        row: u32,
        to: Option<Offset>,
    },
    NewLength(u32),
    Comment,
}

impl StreamItem {
    /// The item at `start` and the start of the next, unless the data ends first.
    pub fn parse(data: &[u8], start: usize) -> Option<(Self, usize)> {
        match *data.get(start..)? {
            [] => None,
            [ESCAPE, NEW_LENGTH, ..] => Some((Self::NewLength(number(data, start + 2)?), start + 6)),
            [ESCAPE, COMMENT, ..] => Some((Self::Comment, (start + 6).checked_add(number(data, start + 2)? as usize)?)),
            [ESCAPE, MOVE, _, _, _, _, left, up, ..] => {
                let to = ((left, up) != (0, 0)).then_some(Offset { left: left.cast_signed(), up });
                Some((Self::Move { row: number(data, start + 2)?, to }, start + 8))
            }
            _ => {
                let is_marker = |&at: &usize| data[at] == ESCAPE && data.get(at + 1) != Some(&STUFFING);
                let end = (start..data.len()).find(is_marker).unwrap_or(data.len());
                let (ending, next) = match data.get(end + 1) {
                    Some(&END_OF_STRIPE) => (Ending::Normal, end + 2),
                    Some(&END_AND_RESET) => (Ending::Reset, end + 2),
                    _ => (Ending::Broken, data.len()),
                };
                Some((Self::Stripe { coded: start..end, ending }, next))
            }
        }
    }
}
