//! JBIG2 (ITU-T T.88): each segment is one page with its dictionaries, as a file or without the file's header.

mod scheme;

use std::cell::Cell;

use hayro_jbig2::{CancelHandle, DecodeError, DecodeSettings, File, FormatError, Page, ParseError};

use super::embedded::{damaged, is_cancelled, within_budget};
use super::picture::{PictureDecoder, Pictures};
use super::{Decoder, Setup, Shape, bilevel};
use crate::sample::reverse_bits;
use crate::{ErrorKind, Result, Warnings};

pub(super) use scheme::SCHEMES;

const SIGNATURE: &[u8] = b"\x97JB2\r\n\x1a\n";
/// The contexts of the arithmetic decoder, and the dictionaries of an ordinary page.
const FIXED_BYTES: usize = 512 << 10;
/// A segment's header of 11 bytes grows at most this many times when it is parsed.
const PARSED_GROWTH: usize = 16;
/// The decoder asks whether to go on after about so many pixels.
const STEP_PIXELS: usize = 1 << 16;

struct Jbig2(Setup);

fn decoder(setup: &Setup) -> Result<Box<dyn Decoder>> {
    bilevel::check_samples(Jbig2::NAME, setup)?;
    Ok(Pictures::new(Jbig2(setup.clone()), setup))
}

impl Jbig2 {
    /// The outer result is that of the crate.
    fn decode(
        &self,
        data: &[u8],
        settings: &DecodeSettings,
        shape: Shape,
        out: &mut [u8],
    ) -> Result<Result<u32>, DecodeError> {
        let mut file = None;
        let page = match data.starts_with(SIGNATURE) {
            true => file.insert(File::new(data, settings)?).page(0).ok_or(FormatError::MissingPageInfo)?,
            false => Page::new_embedded(data, None, settings)?,
        };
        if let Err(error) = Self::check_size(&self.0, shape, page.width(), page.height()) {
            return Ok(Err(error));
        }
        let last_mask = 0xff << (shape.width.wrapping_neg() % 8);
        for (row, words) in out.chunks_exact_mut(shape.row_bytes).zip(page.decode()?.rows()) {
            row.iter_mut().zip(words.iter().flat_map(|word| word.to_be_bytes())).for_each(|(to, from)| *to = from);
            row[shape.row_bytes - 1] &= last_mask;
        }
        Ok(Ok(page.height()))
    }
}

impl PictureDecoder for Jbig2 {
    const NAME: &str = "JBIG2";

    fn read(&mut self, data: &[u8], shape: Shape, out: &mut [u8], warnings: &mut Warnings) -> Result<u32> {
        bilevel::check_rows(Self::NAME, shape)?;
        let budget = &self.0.budget;
        let _parsed = budget.reserve(data.len().saturating_mul(PARSED_GROWTH), "the segments of JBIG2 data")?;
        let likely = (shape.bytes() + 4 * shape.rows as usize).saturating_mul(2).saturating_add(FIXED_BYTES);
        let is_cut = Cell::new(false);
        let mut read = |data: &[u8], strict| {
            within_budget(Self::NAME, budget, likely, |limit| {
                let settings = DecodeSettings {
                    strict,
                    memory_limit: Some(limit),
                    cancel: Some(CancelHandle::new(|| is_cancelled(STEP_PIXELS))),
                };
                match self.decode(data, &settings, shape, out) {
                    Ok(height) => height.map(Some),
                    Err(DecodeError::MemoryLimitExceeded) => Ok(None),
                    Err(error) => {
                        is_cut.set(error == DecodeError::Parse(ParseError::UnexpectedEof));
                        Err(damaged(Self::NAME, error))
                    }
                }
            })
        };
        let fault = match read(data, true) {
            Err(error) if error.kind() == ErrorKind::Format => error,
            outcome => return outcome,
        };
        // A lenient decoder leaves out what it cannot read, so it must not hide data that is cut short.
        if !is_cut.get()
            && let Ok(height) = read(data, false)
        {
            warnings.warn("jbig2-irregular", format_args!("{fault}; the page is made of what can be read"));
            return Ok(height);
        }
        // Writers disagree on whether FillOrder applies, as they do for JBIG.
        let mut reversed = budget.zeroed(data.len(), "reversed bits")?;
        reversed.copy_from_slice(data);
        reverse_bits(&mut reversed);
        let height = read(&reversed, true).map_err(|_| fault)?;
        warnings.warn("jbig-bit-order", "the bits of the JBIG2 data are in the other order than FillOrder says");
        Ok(height)
    }
}
