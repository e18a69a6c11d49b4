//! What the schemes share whose segments are files of another format, which a crate of its own decodes.

#[cfg(any(feature = "jpeg2000", feature = "jpegxl"))]
pub(super) mod boxes;
#[cfg(any(feature = "jpeg2000", feature = "jpegxl", feature = "png"))]
pub(super) mod samples;

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::{Error, Result};

thread_local! {
    /// The caller's progress callback may be running, and a panic of that is none of the decoder's.
    static IS_REPORTING: Cell<bool> = const { Cell::new(false) };
}

/// What a decoder asks after each step of about so much `work`.
#[cfg(any(feature = "jbig2", feature = "jpeg2000"))]
pub(super) fn is_cancelled(work: usize) -> bool {
    IS_REPORTING.set(true);
    let goes_on = crate::heartbeat::goes_on(work);
    IS_REPORTING.set(false);
    !goes_on
}

/// Runs a crate's decoder on data that it may not expect. A panic then only says that the data is damaged.
pub(super) fn guarded<T>(name: &str, decode: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(decode)).unwrap_or_else(|panic| match IS_REPORTING.take() {
        true => resume_unwind(panic),
        false => Err(damaged(name, "the decoder cannot follow it")),
    })
}

pub(super) fn damaged(name: &str, cause: impl std::fmt::Display) -> Error {
    Error::format(format!("damaged {name} data: {cause}"))
}

/// Runs a decoder that keeps within a number of bytes and gives `None` if those are too few. They start at `likely` and
/// double, so that the budget is charged little more than is needed.
#[cfg(any(feature = "jbig2", feature = "jpegxl"))]
pub(super) fn within_budget<T>(
    name: &str,
    budget: &crate::limits::Budget,
    likely: usize,
    mut decode: impl FnMut(usize) -> Result<Option<T>>,
) -> Result<T> {
    // Data that needs over 64 times what its size suggests is made to waste time.
    let (mut bytes, most) = (likely, likely.saturating_mul(64));
    loop {
        let _working = super::memory::reserve_available(budget, bytes, &format!("decoding {name}"))?;
        match guarded(name, || decode(bytes))? {
            Some(decoded) => return Ok(decoded),
            None if bytes < most => bytes = bytes.saturating_mul(2),
            None => {
                return Err(Error::limit(format!("the {name} data needs over {bytes} bytes, out of all proportion")));
            }
        }
    }
}
