//! The tables of measurements in OECF, SpatialFrequencyResponse and Noise (ISO 12234-2, 5.2.69 to 5.2.72).

use super::Fraction;
use super::field::{Field, decode_text};
use crate::sample::swap_bytes;
use crate::{ByteOrder, Error, Result, Value};

/// Measurements in named columns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table<T> {
    /// The heading of each column.
    pub headings: Vec<String>,
    /// The values, row after row.
    pub cells: Vec<T>,
}

impl<T: Fraction> Table<T> {
    /// The rows, each with a value for every column.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[T]> {
        self.cells.chunks_exact(self.headings.len().max(1))
    }

    /// Reads a tag's bytes, which are in the byte order of their file.
    ///
    /// Programs that change a file's order leave such bytes alone, so the other order is taken if only it fits.
    pub fn from_bytes(bytes: &[u8], order: ByteOrder) -> Result<Self> {
        let is_swapped = order != ByteOrder::NATIVE;
        let table = Self::parse(bytes, is_swapped).or_else(|| Self::parse(bytes, !is_swapped));
        table.ok_or_else(|| Error::format(format!("{} bytes do not fit the table's columns and rows", bytes.len())))
    }

    fn parse(bytes: &[u8], is_swapped: bool) -> Option<Self> {
        let (&[a, b, c, d], body) = bytes.split_first_chunk()?;
        let size = |pair| usize::from(u16::from_ne_bytes(pair).rotate_left(if is_swapped { 8 } else { 0 }));
        let (columns, rows) = (size([a, b]), size([c, d]));
        let mut parts = body.splitn(columns + 1, |&byte| byte == 0);
        let headings = parts.by_ref().take(columns).map(decode_text).collect();
        let stored = parts.next()?;
        let length = (columns * rows).checked_mul(size_of::<T>())?;
        // Some writers pad a value to a whole word.
        let (cells, padding) = stored.split_at_checked(length)?;
        if padding.len() > 3 || padding.iter().any(|&byte| byte != 0) {
            return None;
        }
        let mut cells: Vec<T> = bytemuck::pod_collect_to_vec(cells);
        if is_swapped {
            swap_bytes(bytemuck::cast_slice_mut(&mut cells), 4);
        }
        Some(Self { headings, cells })
    }

    /// The tag's bytes for a file of this byte order.
    pub fn to_bytes(&self, order: ByteOrder) -> Result<Vec<u8>> {
        let (columns, cells) = (self.headings.len(), self.cells.len());
        if !cells.is_multiple_of(columns) {
            return Err(Error::usage(format!("{cells} values do not make whole rows of {columns} columns")));
        }
        if let Some(heading) = self.headings.iter().find(|heading| heading.contains('\0')) {
            return Err(Error::usage(format!("the heading {heading:?} holds a NUL")));
        }
        let (Ok(columns), Ok(rows)) = (u16::try_from(columns), u16::try_from(self.rows().len())) else {
            return Err(Error::usage("a table has at most 65535 columns and 65535 rows"));
        };
        let mut bytes = [columns, rows].map(u16::to_ne_bytes).concat();
        bytes.extend(self.headings.iter().flat_map(|heading| heading.bytes().chain([0])));
        let start = bytes.len();
        bytes.extend_from_slice(bytemuck::cast_slice(&self.cells));
        if order != ByteOrder::NATIVE {
            swap_bytes(&mut bytes[..4], 2);
            swap_bytes(&mut bytes[start..], 4);
        }
        Ok(bytes)
    }
}

impl<T: Fraction> Field for Table<T> {
    fn read(value: &Value, order: ByteOrder) -> Option<Self> {
        value.text().and_then(|_| Self::from_bytes(value.as_bytes(), order).ok())
    }

    fn write(&self, order: ByteOrder) -> Result<Value> {
        self.to_bytes(order).map(|bytes| Value::undefined(&bytes))
    }
}
