//! Reading: how a segment starts and ends, and what stops the flow of strings.

use super::codes::{CLEAR, END, Style};
use super::history::History;
use crate::codec::{Decoder, Input, Setup, Shape, Shortfall};
use crate::{Error, Result, Warnings};

/// Bytes are decoded this many at a time, so that they are still in the cache when they are delivered.
const BATCH: usize = 8192;

pub fn new(setup: &Setup) -> Result<Box<dyn Decoder>> {
    Ok(Box::new(LzwDecoder { history: History::new(&setup.budget), style: None, skipped: 0, size: 0, delivered: 0 }))
}

struct LzwDecoder {
    history: History,
    /// Unknown until the segment's first code is seen.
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
    /// Takes at least one code.
    fn advance(&mut self, input: &mut dyn Input, warnings: &mut Warnings) -> Result<()> {
        let style = match self.style {
            Some(style) => style,
            None => *self.style.insert(recognize_style(input, warnings)?),
        };
        let wanted = self.size.saturating_sub(self.delivered).clamp(1, BATCH);
        let position = self.history.extend(style, input.window(), self.skipped, wanted)?;
        if position > self.skipped {
            self.move_to(position, input);
        } else {
            self.take_one_code(style, input)?;
        }
        if self.history.overflowed() {
            warnings.warn("lzw-full-table", "the LZW table fills up and no Clear code follows; it is used as it is");
        }
        Ok(())
    }

    /// Deals with a code that is no string, or that is too near the end of the window for the fast way.
    fn take_one_code(&mut self, style: Style, input: &mut dyn Input) -> Result<()> {
        let (width, delivered, size) = (self.width(style), self.delivered, self.size);
        match peek(style, input, self.skipped, width)? {
            Some(CLEAR) => self.history.clear(),
            Some(END) => {
                return Err(Error::format(format!("the LZW end code comes after {delivered} of {size} bytes")));
            }
            None => return Err(Error::format(format!("the LZW data ends after {delivered} of {size} bytes"))),
            Some(code) if code >= self.history.next() => {
                return Err(Error::format(format!(
                    "the LZW data is damaged after {delivered} of {size} bytes: code {code} is not in the table yet"
                )));
            }
            Some(_) => {
                let padded: [u8; 4] = std::array::from_fn(|index| input.window().get(index).copied().unwrap_or(0));
                self.history.extend(style, &padded, self.skipped, 1)?;
            }
        }
        self.move_to(self.skipped + width as usize, input);
        Ok(())
    }

    /// Reports what follows the last pixel, if it is not the end code. The pixels are whole, so nothing here fails.
    fn check_ending(&mut self, style: Style, input: &mut dyn Input, warnings: &mut Warnings) {
        let mut peek = |position, width| peek(style, input, position, width).ok().flatten();
        let width = self.width(style);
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

    fn width(&self, style: Style) -> u32 {
        style.width_at(self.history.next()).0
    }

    fn move_to(&mut self, position: usize, input: &mut dyn Input) {
        input.consume(position / 8);
        self.skipped = position % 8;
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
