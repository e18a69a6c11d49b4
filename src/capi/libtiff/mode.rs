//! The mode string of `TIFFOpen`.

use std::ffi::c_int;

use crate::container::{ByteOrder, Format, Variant};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    Read,
    Update,
    Write,
    Append,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mode {
    pub access: Access,
    /// For a file that is created.
    pub format: Format,
    /// The caller wants the bits of its bytes lowest first.
    pub lowest_bit_first: bool,
    pub chops_strips: bool,
    pub header_only: bool,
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

    pub fn open_flags(self) -> c_int {
        match self.access {
            Access::Read => libc::O_RDONLY,
            Access::Update => libc::O_RDWR,
            Access::Write => libc::O_RDWR | libc::O_CREAT | libc::O_TRUNC,
            Access::Append => libc::O_RDWR | libc::O_CREAT,
        }
    }
}
