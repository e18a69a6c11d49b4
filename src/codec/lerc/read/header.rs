//! The header of a blob, and its mask.

use super::damaged;
use super::fields::{Fields, cut_short};
use crate::codec::lerc::format::{CHECKSUM_AT, END_OF_MASK, SIGNATURE, checksum};
use crate::codec::lerc::sample::DataType;
use crate::limits::{Budget, Buffer};
use crate::{Error, Result};

/// One band, with its header parsed.
pub(in crate::codec::lerc) struct Blob<'a> {
    pub version: u32,
    pub width: usize,
    pub height: usize,
    /// The samples of each pixel.
    pub depth: usize,
    pub valid_pixels: usize,
    pub(super) block_side: usize,
    pub(super) data_type: DataType,
    /// Half the step between the values that blocks can store.
    pub(super) max_error: f64,
    /// The least and the greatest sample.
    pub(super) range: (f64, f64),
    /// The value that stands for a missing sample in the blob, and the one that it replaced in the picture.
    pub(super) no_data: Option<(f64, f64)>,
    /// How many bands follow, or 0 if the header does not say.
    later_bands: usize,
    checksum: Option<u32>,
    size: usize,
    /// The blob and whatever follows it.
    data: &'a [u8],
    /// The part of `data` after the header.
    body: &'a [u8],
}

impl<'a> Blob<'a> {
    /// Reads the header at the start of `data`. The rest of the blob need not be there.
    pub fn parse(data: &'a [u8]) -> Result<Self> {
        let rest =
            data.strip_prefix(SIGNATURE).ok_or_else(|| Error::format("the data does not start as LERC 2 does"))?;
        let mut fields = Fields { rest, version: 0 };
        let version: u32 = fields.number()?;
        if !(2..=6).contains(&version) {
            return Err(damaged(format_args!("version 2.{version} is not one of 2.2 to 2.6")));
        }
        let checksum = (version >= 3).then(|| fields.number()).transpose()?;
        let mut count = |least: i32, name: &str| match fields.number::<i32>()? {
            count if count >= least => Ok(count as usize),
            count => Err(damaged(format_args!("its {name} is {count}"))),
        };
        let (height, width) = (count(1, "height")?, count(1, "width")?);
        let depth = if version >= 4 { count(1, "depth")? } else { 1 };
        let (valid_pixels, block_side) = (count(0, "count of valid pixels")?, count(1, "block size")?);
        let size = count(1, "size")?;
        let data_type =
            DataType::from_code(fields.number()?).ok_or_else(|| damaged("its type of sample is unknown"))?;
        let (mut later_bands, mut has_no_data) = (0, false);
        if version >= 6 {
            later_bands = fields.number::<i32>()?.max(0) as usize;
            has_no_data = fields.bytes(4)?[0] != 0;
        }
        let (max_error, range) = (fields.number()?, (fields.number()?, fields.number()?));
        let no_data = if version >= 6 { Some((fields.number()?, fields.number()?)) } else { None };
        let pixels = width.checked_mul(height).filter(|&pixels| pixels <= i32::MAX as usize);
        if pixels.is_none_or(|pixels| valid_pixels > pixels) || size < data.len() - fields.rest.len() {
            return Err(damaged("the sizes in its header are impossible"));
        }
        Ok(Self {
            version,
            width,
            height,
            depth,
            valid_pixels,
            block_side,
            data_type,
            max_error,
            range,
            no_data: no_data.filter(|_| has_no_data),
            later_bands,
            checksum,
            size,
            data,
            body: fields.rest,
        })
    }

    pub(super) fn pixels(&self) -> usize {
        self.width * self.height
    }

    /// The blob that follows this one, if any does.
    pub(super) fn next(&self) -> Option<Self> {
        Self::parse(self.data.get(self.size..)?).ok()
    }

    /// How many bands there are from this one on.
    pub(super) fn band_count(&self) -> usize {
        let stated = self.later_bands;
        1 + if stated > 0 { stated } else { std::iter::successors(self.next(), Self::next).count() }
    }

    /// Checks that the blob is whole, and returns what follows its header.
    pub(super) fn checked_body(&self) -> Result<Fields<'a>> {
        let blob = self.data.get(..self.size).ok_or_else(cut_short)?;
        if self.checksum.is_some_and(|stated| stated != checksum(&blob[CHECKSUM_AT + 4..])) {
            return Err(damaged("the checksum does not match"));
        }
        Ok(Fields { rest: self.body, version: self.version })
    }
}

/// Which pixels of a band have samples.
pub(super) enum Mask {
    AllValid,
    NoneValid,
    /// One bit a pixel, from the top of each byte.
    Bits(Buffer),
}

impl Mask {
    /// Reads the mask of `blob`. If it stores none, it may share that of the band before it.
    pub fn read(blob: &Blob, fields: &mut Fields, previous: Option<Self>, budget: &Budget) -> Result<Self> {
        let stored_bytes: i32 = fields.number()?;
        if blob.valid_pixels == 0 {
            return Ok(Self::NoneValid);
        } else if blob.valid_pixels == blob.pixels() {
            return Ok(Self::AllValid);
        } else if stored_bytes <= 0 {
            return previous.ok_or_else(|| damaged("its mask is missing"));
        }
        let mut runs = Fields { rest: fields.bytes(stored_bytes as usize)?, ..*fields };
        let mut bits = budget.zeroed(blob.pixels().div_ceil(8), "a LERC mask")?;
        let (mut unfilled, wrong_size) = (&mut bits[..], || damaged("its mask has the wrong size"));
        // A positive count is followed by so many bytes, and a negative one by a byte to repeat.
        while let count = runs.number::<i16>()?
            && count != END_OF_MASK
        {
            let run = unfilled.split_off_mut(..usize::from(count.unsigned_abs())).ok_or_else(wrong_size)?;
            if count > 0 {
                run.copy_from_slice(runs.bytes(run.len())?);
            } else {
                run.fill(runs.number()?);
            }
        }
        if unfilled.is_empty() { Ok(Self::Bits(bits)) } else { Err(wrong_size()) }
    }

    pub fn is_all_valid(&self) -> bool {
        matches!(self, Self::AllValid)
    }

    #[inline(always)]
    pub fn has(&self, pixel: usize) -> bool {
        match self {
            Self::AllValid => true,
            Self::NoneValid => false,
            Self::Bits(bits) => bits[pixel / 8] << (pixel % 8) >= 0x80,
        }
    }

    /// The valid pixels of `samples`, which have `depth` samples each.
    pub fn valid<'a, T>(&self, samples: &'a mut [T], depth: usize) -> impl Iterator<Item = &'a mut [T]> {
        samples.chunks_exact_mut(depth).enumerate().filter(|&(index, _)| self.has(index)).map(|(_, pixel)| pixel)
    }
}
