//! The file header, and the byte order and offset size that it declares.

use crate::{Error, Result};

/// The cause of the error for a classic file that would pass 4 GB.
#[derive(Debug, thiserror::Error)]
#[error("Maximum TIFF file size exceeded: a classic file ends at 4 GB, so write BigTIFF")]
pub(crate) struct ClassicFileFull;

/// The order of the bytes in a file's numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    /// The least significant byte comes first. The file starts with "II".
    Little,
    /// The most significant byte comes first. The file starts with "MM".
    Big,
}

impl ByteOrder {
    /// The byte order of this machine.
    pub const NATIVE: Self = if cfg!(target_endian = "big") { Self::Big } else { Self::Little };
}

/// Whether a file is classic TIFF or BigTIFF.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    /// Classic TIFF, whose 32-bit offsets reach 4 GB.
    Classic,
    /// BigTIFF, whose offsets have 64 bits.
    BigTiff,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Format {
    pub order: ByteOrder,
    pub variant: Variant,
}

impl Format {
    pub(super) const CLASSIC_VERSION: u64 = 42;
    const BIGTIFF_VERSION: u64 = 43;

    /// Classic TIFF in the byte order that a file's first bytes name.
    pub(super) fn classic(start: &[u8; 8]) -> Result<Self> {
        let order = match &start[..2] {
            // "EP" is Microsoft Document Imaging, which is little-endian TIFF apart from this mark.
            b"II" | b"EP" => ByteOrder::Little,
            b"MM" => ByteOrder::Big,
            _ => {
                let [first, second, ..] = start;
                return Err(Error::format(format!(
                    "not a TIFF file: it starts with {first:02x} {second:02x}, not II or MM"
                )));
            }
        };
        Ok(Self { order, variant: Variant::Classic })
    }

    /// Reads the first eight bytes of a file.
    pub fn parse(start: &[u8; 8]) -> Result<Self> {
        let classic @ Self { order, .. } = Self::classic(start)?;
        match (classic.read(&start[2..4]), classic.read(&start[4..6]), classic.read(&start[6..8])) {
            (Self::CLASSIC_VERSION, ..) => Ok(classic),
            (Self::BIGTIFF_VERSION, 8, 0) => Ok(Self { order, variant: Variant::BigTiff }),
            (Self::BIGTIFF_VERSION, size, reserved) => Err(Error::format(format!(
                "bad BigTIFF header: offset size {size} and reserved word {reserved}, not 8 and 0"
            ))),
            (version, ..) => Err(Error::format(format!("not a TIFF file: its version is {version}, not 42 or 43"))),
        }
    }

    pub fn header(self, first_directory: u64) -> Vec<u8> {
        let mut bytes = if self.order == ByteOrder::Big { b"MM" } else { b"II" }.to_vec();
        let words: &[u64] = if self.is_big() { &[Self::BIGTIFF_VERSION, 8, 0] } else { &[Self::CLASSIC_VERSION] };
        for &word in words {
            self.push(&mut bytes, word, 2);
        }
        self.push(&mut bytes, first_directory, self.offset_size());
        bytes
    }

    pub fn is_big(self) -> bool {
        self.variant == Variant::BigTiff
    }

    pub fn is_swapped(self) -> bool {
        self.order != ByteOrder::NATIVE
    }

    /// The size of an offset, of an entry's count, and of the largest value that fits in an entry.
    pub fn offset_size(self) -> usize {
        if self.is_big() { 8 } else { 4 }
    }

    /// The size of the entry count at the start of a directory.
    pub fn count_size(self) -> usize {
        if self.is_big() { 8 } else { 2 }
    }

    pub fn entry_size(self) -> usize {
        4 + 2 * self.offset_size()
    }

    /// The size of a directory of `entries`, without its values.
    pub fn table_size(self, entries: usize) -> usize {
        self.count_size() + entries * self.entry_size() + self.offset_size()
    }

    /// Where the header holds the offset of the first directory.
    pub fn first_link(self) -> u64 {
        self.offset_size() as u64
    }

    /// Refuses a file that would be `size` bytes long if its offsets cannot reach that far.
    pub fn check_size(self, size: u64) -> Result<()> {
        if self.is_big() || size <= u64::from(u32::MAX) {
            return Ok(());
        }
        Err(Error::limit(ClassicFileFull.to_string()).caused_by(ClassicFileFull))
    }

    /// Reads an unsigned number of up to eight bytes.
    #[inline]
    pub fn read(self, bytes: &[u8]) -> u64 {
        let shift_in = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
        match self.order {
            ByteOrder::Little => bytes.iter().rev().fold(0, shift_in),
            ByteOrder::Big => bytes.iter().fold(0, shift_in),
        }
    }

    #[inline]
    pub fn push(self, bytes: &mut Vec<u8>, number: u64, size: usize) {
        match self.order {
            ByteOrder::Little => bytes.extend_from_slice(&number.to_le_bytes()[..size]),
            ByteOrder::Big => bytes.extend_from_slice(&number.to_be_bytes()[8 - size..]),
        }
    }
}
