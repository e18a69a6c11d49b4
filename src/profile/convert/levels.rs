//! The tags that count in a sample's levels, which have to follow samples that are inverted or change their depth.

use crate::tags::*;
use crate::{Directory, Page};

/// How the levels of a page relate to those of its conversion.
struct Levels {
    old_top: usize,
    new_top: usize,
    is_inverted: bool,
}

impl Levels {
    fn of(page: &Page, new: &Directory) -> Option<Self> {
        let top = |bits: u16| (1..=16).contains(&bits).then(|| (1usize << bits) - 1);
        let is_white_at_zero = new.integer(PHOTOMETRIC_INTERPRETATION) == Some(Photometric::MIN_IS_WHITE.0);
        let is_inverted = is_white_at_zero != (page.layout().photometric == Photometric::MIN_IS_WHITE);
        Some(Self { old_top: top(page.layout().bits)?, new_top: top(new.integer(BITS_PER_SAMPLE)?)?, is_inverted })
    }

    fn scale(&self, level: usize, from: usize, to: usize) -> usize {
        let level = if self.is_inverted { from.saturating_sub(level) } else { level.min(from) };
        (level * to + from / 2) / from
    }

    /// Tables that are indexed by the stored sample, one after another.
    fn tables(&self, old: &[u16]) -> Option<Vec<u16>> {
        let tables = old.len().is_multiple_of(self.old_top + 1).then(|| old.chunks(self.old_top + 1))?;
        let places = || (0..=self.new_top).map(|level| self.scale(level, self.new_top, self.old_top));
        Some(tables.take(3).flat_map(|table| places().map(|place| table[place])).collect())
    }

    fn points(&self, old: &[u16]) -> Option<Vec<u16>> {
        Some(old.iter().map(|&level| self.scale(level.into(), self.old_top, self.new_top) as u16).collect())
    }
}

/// Fits `metadata`, which is that of `page`, to the samples of the image `new` (TIFF 6.0 sections 8, 17 and 20).
pub(super) fn refit(page: &Page, metadata: &mut Directory, new: &Directory) {
    // A palette has been applied. Another ColorMap is a look-up table, which suits only the levels that it was made for.
    metadata.remove(COLOR_MAP);
    let Some(levels) = Levels::of(page, new) else { return };
    for tag in [TRANSFER_FUNCTION, GRAY_RESPONSE_CURVE, HALFTONE_HINTS, TRANSFER_RANGE] {
        let refit = if matches!(tag, HALFTONE_HINTS | TRANSFER_RANGE) { Levels::points } else { Levels::tables };
        let old = metadata.get(tag).and_then(|value| value.integers::<u16>());
        if let Some(values) = old.and_then(|old| refit(&levels, &old)) {
            metadata.set(tag, values);
        }
    }
}
