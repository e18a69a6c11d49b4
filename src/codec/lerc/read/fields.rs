//! Reads the fields of a blob: numbers, and lists of numbers packed into bits.

use super::damaged;
use crate::Result;
use crate::codec::lerc::format::LIST_HAS_TABLE;
use crate::codec::lerc::sample::Number;
use crate::codec::low_first_bits::LowFirstBits;

/// The unread part of a blob.
#[derive(Clone, Copy)]
pub(super) struct Fields<'a> {
    pub rest: &'a [u8],
    /// The format's minor version.
    pub version: u32,
}

pub(super) fn cut_short() -> crate::Error {
    damaged("it ends early")
}

impl<'a> Fields<'a> {
    #[inline]
    pub fn bytes(&mut self, count: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..count).ok_or_else(cut_short)
    }

    #[inline]
    pub fn number<T: Number>(&mut self) -> Result<T> {
        self.bytes(T::BYTES).map(T::from_bytes)
    }

    /// Reads a number of type `T`, for a caller that learns the type at run time.
    pub fn as_f64<T: Number>(&mut self) -> Result<f64> {
        self.number().map(T::to_f64)
    }

    pub fn numbers<T: Number>(&mut self, count: usize) -> Result<impl Iterator<Item = T> + use<'a, T>> {
        Ok(self.bytes(count.saturating_mul(T::BYTES))?.chunks_exact(T::BYTES).map(T::from_bytes))
    }

    /// Reads a list that must have as many numbers as `out`.
    pub fn list(&mut self, out: &mut [u32]) -> Result<()> {
        let head: u8 = self.number()?;
        let count = match head >> 6 {
            0 => self.number()?,
            1 => u32::from(self.number::<u16>()?),
            2 => u32::from(self.number::<u8>()?),
            _ => return Err(damaged("a list has no count")),
        };
        if count as usize != out.len() {
            return Err(damaged(format_args!("a list has {count} numbers instead of {}", out.len())));
        }
        let width = u32::from(head % LIST_HAS_TABLE);
        if head & LIST_HAS_TABLE == 0 {
            return self.unpack(width, out);
        }
        let (mut table, entries) = ([0; 256], usize::from(self.number::<u8>()?));
        if entries < 2 {
            return Err(damaged("a list has an empty table"));
        }
        // The first entry is always 0, and is not stored.
        self.unpack(width, &mut table[1..entries])?;
        self.unpack((entries - 1).ilog2() + 1, out)?;
        for number in out {
            *number = *table[..entries].get(*number as usize).ok_or_else(|| damaged("an index leaves its table"))?;
        }
        Ok(())
    }

    /// Reads numbers of `width` bits each, which is under 32.
    fn unpack(&mut self, width: u32, out: &mut [u32]) -> Result<()> {
        let mut bits = LowFirstBits { data: self.rest, position: 0 };
        let packed = self.bytes(out.len().checked_mul(width as usize).ok_or_else(cut_short)?.div_ceil(8))?;
        if self.version >= 3 {
            out.fill_with(|| bits.take(width) as u32);
            return Ok(());
        }
        // Version 2.2 packs from the top of little-endian words, and leaves out the unused bytes of the last.
        let mut bytes = packed.chunks(4).flat_map(|word| word.iter().rev());
        let (mut pending, mut count) = (0_u64, 0);
        for number in out {
            while count < width {
                (pending, count) = (pending << 8 | u64::from(bytes.next().copied().unwrap_or(0)), count + 8);
            }
            count -= width;
            *number = (pending >> count) as u32 & ((1 << width) - 1);
        }
        Ok(())
    }
}
