//! Other file formats: PNG and JPEG come in, and PNG, JPEG and PDF go out.

mod export;
mod import;
mod jfif;

pub use export::{ExportFormat, ExportOptions};
pub use import::ImportFormat;

use crate::{Error, ErrorKind, Progress, Result};

/// Reports the fraction that is done, and fails if the caller wants to stop.
fn step(progress: &mut Progress, done: f64) -> Result<()> {
    if progress(done) { Ok(()) } else { Err(Error::new(ErrorKind::Cancelled, "the conversion was cancelled")) }
}
