//! The LZW decoder. It handles the start and end of a segment, control codes and damage.

use std::fmt::Display;

use super::codes::{CLEAR, CodeGroup, END, Style};
use super::history::StringTable;
use crate::codec::{Decoder, Input, Setup, Shape, Shortfall};
use crate::{Error, Result, Warnings};

/// Bytes are decoded this many at a time, so that they are still in the cache when they are delivered.
const BATCH: usize = 8192;
/// The most codes that are unpacked ahead.
const CODES: usize = 1024;

pub fn new(setup: &Setup) -> Result<Box<dyn Decoder>> {
    let (history, groups) = (StringTable::new(&setup.budget), [[0; 8]; CODES / 8]);
    Ok(Box::new(LzwDecoder { history, groups, style: None, skipped: 0, size: 0, delivered: 0 }))
}

struct LzwDecoder {
    history: StringTable,
    groups: [CodeGroup; CODES / 8],
    /// This is `None` until the segment's first code has been seen.
    style: Option<Style>,
    /// The bits of the window's first byte that are used up.
    skipped: usize,
    /// The segment's decoded size.
    size: usize,
    delivered: usize,
}

impl Decoder for LzwDecoder {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        self.history.clear();
        (self.style, self.skipped, self.size, self.delivered) = (None, 0, shape.bytes(), 0);
        Ok(())
    }

    fn decode(&mut self, input: &mut dyn Input, out: &mut [u8], warnings: &mut Warnings) -> Result<(), Shortfall> {
        let mut produced = 0;
        loop {
            let count = self.history.deliver(&mut out[produced..]);
            produced += count;
            self.delivered += count;
            if produced == out.len() {
                break;
            }
            self.advance(input, warnings).map_err(|error| Shortfall { produced, error })?;
        }
        if let Some(style) = self.style.filter(|_| self.delivered == self.size) {
            self.check_ending(style, input, warnings);
        }
        Ok(())
    }
}

impl LzwDecoder {
    /// Decodes some codes, or refills the input if there are none.
    fn advance(&mut self, input: &mut dyn Input, warnings: &mut Warnings) -> Result<()> {
        let style = match self.style {
            Some(style) => style,
            None => *self.style.insert(recognize_style(input, warnings)?),
        };
        let (width, wider) = style.width_at(self.history.next());
        let (window, wanted) = (input.window(), self.size.saturating_sub(self.delivered).clamp(1, BATCH));
        let in_window = (window.len().min(2 * CODES) * 8).saturating_sub(self.skipped) / width as usize;
        let count = in_window.min(CODES).min(wanted).min(wider - self.history.next());
        style.read_groups(window, self.skipped, width, &mut self.groups[..count.div_ceil(8)]);
        let codes = &self.groups.as_flattened()[..count];
        let taken = match codes.first().map(|&code| usize::from(code)) {
            None if input.refill()? => 0,
            None => return Err(self.failure("data ends")),
            Some(END) => return Err(self.failure("end code comes")),
            Some(CLEAR) => {
                self.history.clear();
                1
            }
            Some(code) if code >= self.history.next() => {
                return Err(
                    self.failure(format_args!("data is damaged: code {code}, which is not in the table, comes"))
                );
            }
            Some(_) => self.history.extend(codes, wanted)?,
        };
        let position = self.skipped + taken * width as usize;
        input.consume(position / 8);
        self.skipped = position % 8;
        if self.history.overflowed() {
            warnings.warn("lzw-full-table", "the LZW table fills up and no Clear code follows; it is used as it is");
        }
        Ok(())
    }

    fn failure(&self, event: impl Display) -> Error {
        Error::format(format!("the LZW {event} after {} of {} bytes", self.delivered, self.size))
    }

    /// Reports what follows the last pixel, if it is not the end code. The pixels are whole, so nothing here fails.
    fn check_ending(&mut self, style: Style, input: &mut dyn Input, warnings: &mut Warnings) {
        let mut peek = |position, width| peek(style, input, position, width).ok().flatten();
        let (width, _) = style.width_at(self.history.next());
        let code = match peek(self.skipped, width) {
            Some(CLEAR) => peek(self.skipped + width as usize, 9),
            code => code,
        };
        if self.history.has_undelivered() {
            warnings.warn("lzw-extra-data", EXTRA_DATA);
        } else if code != Some(END) {
            if style.width_at(self.history.next() - 1).0 < width && peek(self.skipped, width - 1) == Some(END) {
                warnings.warn("lzw-narrow-end-code", "the LZW end code is one bit too narrow");
            } else if code.is_none() {
                warnings.warn("lzw-no-end-code", "the LZW data has all its pixels but no end code");
            } else {
                warnings.warn("lzw-extra-data", EXTRA_DATA);
            }
        }
    }
}

const EXTRA_DATA: &str = "the LZW data goes on after the last pixel; the rest is ignored";

/// Tells the styles apart by the Clear code that comes first.
fn recognize_style(input: &mut dyn Input, warnings: &mut Warnings) -> Result<Style> {
    if peek(Style::Old, input, 0, 9)? == Some(CLEAR) {
        warnings.warn("lzw-old-style", "the LZW codes are in the bit order from before TIFF 6.0");
        return Ok(Style::Old);
    }
    if peek(Style::Standard, input, 0, 9)?.is_some_and(|code| code < CLEAR) {
        warnings.warn("lzw-no-clear-code", "the LZW data does not start with a Clear code");
    }
    Ok(Style::Standard)
}

/// The code at bit `position` of the window, or `None` if the segment ends first.
fn peek(style: Style, input: &mut dyn Input, position: usize, width: u32) -> Result<Option<usize>> {
    loop {
        let code = style.read(input.window(), position, width);
        if code.is_some() || !input.refill()? {
            return Ok(code);
        }
    }
}
