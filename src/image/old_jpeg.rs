//! Old-style JPEG (TIFF 6.0 section 22), whose segments cannot be decoded from their own bytes alone.

use std::sync::Arc;

use super::{Coding, SegmentTable};
use crate::codec::Shortfall;
use crate::container::{Container, Directory};
use crate::{Error, Warnings};

/// What the directory says about the JPEG stream and its tables.
#[derive(Clone, Debug)]
pub(crate) struct Tags {}

impl Tags {
    pub fn of(_directory: &Directory) -> Self {
        Self {}
    }
}

pub(super) struct Reader {}

impl Reader {
    pub fn new(_coding: &Arc<Coding>) -> Self {
        Self {}
    }

    /// Fills `out` from `position` bytes into segment `index`.
    pub fn read(
        &mut self,
        _from: (&Container, &SegmentTable),
        _index: u32,
        _position: usize,
        _out: &mut [u8],
        _warnings: &mut Warnings,
    ) -> Result<(), Shortfall> {
        Err(Error::unsupported("old-style JPEG is not in this build").into())
    }
}
