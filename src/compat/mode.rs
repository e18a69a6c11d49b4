//! How a handle was opened: the mode string of `TIFFOpen`, and what comes with it.

use std::sync::Arc;

use crate::container::{ByteOrder, Container, Format, Variant};
use crate::io::{Cached, Sink};
use crate::limits::Budget;
use crate::sys::Access;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mode {
    pub access: Access,
    /// The format that the file gets if it is created.
    pub format: Format,
    /// The caller wants the bits of its bytes lowest first.
    pub lowest_bit_first: bool,
    /// One uncompressed strip is presented as many.
    pub chops_strips: bool,
    /// Opening reads no directory.
    pub header_only: bool,
    pub warns_about_unknown_tags: bool,
    /// The file is behind I/O functions, and not a descriptor.
    pub has_callbacks: bool,
}

impl Mode {
    /// Letters that change nothing here are taken too: `M` and `m` (nothing is mapped), `D` and `O` (always lazy).
    pub fn parse(text: &[u8]) -> Result<Self> {
        let access = match text {
            [b'r', b'+', ..] => Access::Update,
            [b'r', ..] => Access::Read,
            [b'w', ..] => Access::Write,
            [b'a', ..] => Access::Append,
            _ => {
                return Err(Error::usage(format!(
                    "the mode \"{}\" does not start with r, w or a",
                    text.escape_ascii()
                )));
            }
        };
        let mut mode = Self {
            access,
            format: Format { order: ByteOrder::NATIVE, variant: Variant::Classic },
            lowest_bit_first: false,
            chops_strips: matches!(access, Access::Read | Access::Update),
            header_only: false,
            warns_about_unknown_tags: false,
            has_callbacks: false,
        };
        for letter in text {
            match letter {
                // Only the foreign order counts: programs write "wb" out of stdio habit and get what libtiff gives.
                b'b' if ByteOrder::NATIVE == ByteOrder::Little => mode.format.order = ByteOrder::Big,
                b'l' if ByteOrder::NATIVE == ByteOrder::Big => mode.format.order = ByteOrder::Little,
                b'8' => mode.format.variant = Variant::BigTiff,
                b'B' | b'H' => mode.lowest_bit_first = false,
                b'L' => mode.lowest_bit_first = true,
                b'C' | b'c' if access == Access::Read => mode.chops_strips = *letter == b'C',
                b'h' => mode.header_only = true,
                _ => {}
            }
        }
        Ok(mode)
    }

    /// Reads or writes the header of `file`. Also gives the offset of its first directory.
    pub fn open(self, file: impl Sink + 'static, budget: Budget) -> Result<(Container, u64)> {
        match self.access {
            // The program's own functions get exactly the reads that are needed: they may be fetching over a network.
            Access::Read if self.has_callbacks => Container::open_plain(Arc::new(file), budget),
            Access::Read => Container::open_plain(Arc::new(Cached::new(file)), budget),
            Access::Update | Access::Append => Container::open_or_create(Arc::new(file), self.format, budget),
            Access::Write => Ok((Container::create(Arc::new(file), self.format, budget)?, 0)),
        }
    }
}
