//! Checks that an image suits a bilevel scheme.

use super::{Setup, Shape};
use crate::{Error, Result};

pub(super) fn check_samples(scheme: &str, setup: &Setup) -> Result<()> {
    if (setup.bits, setup.samples) != (1, 1) {
        return Err(Error::unsupported(format!(
            "{scheme} compression needs one 1-bit sample a pixel or plane, not {} of {} bits",
            setup.samples, setup.bits
        )));
    }
    Ok(())
}

pub(super) fn check_rows(scheme: &str, shape: Shape) -> Result<()> {
    if shape.row_bytes != shape.width.div_ceil(8) as usize {
        return Err(Error::unsupported(format!("{scheme} compression does not apply to subsampled pixels")));
    }
    Ok(())
}
