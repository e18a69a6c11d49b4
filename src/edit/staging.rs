//! Copies pages to a temporary file, for a job that starts from the result of another.

use super::PageList;
use crate::copy::CopyOptions;
use crate::image::{Progress, Reader, WriteOptions, Writer};
use crate::io::Spool;
use crate::tags::Compression;
use crate::{ErrorKind, Result, Warning};

impl Writer {
    /// A writer on a file that is gone with its last reader.
    pub(crate) fn temporary(settings: &WriteOptions) -> Result<Self> {
        Self::new(Spool::default(), settings)
    }
}

impl PageList {
    /// The same pages of `file` without their masks and overviews, which is how a profile takes them.
    pub(crate) fn alone(&self, file: &Reader) -> Result<Self> {
        Ok(Self::from_iter(self.pages(file)?).without_companions())
    }
}

/// Gives `pages` of `original`, or all of it, with the new images that `options` ask for.
///
/// If `is_exact`, their compression is not used, so that the samples are those which its encoder would be given.
pub(crate) fn stage(
    (original, pages): (&Reader, Option<&PageList>),
    options: &CopyOptions,
    is_exact: bool,
    progress: &mut Progress,
) -> Result<(Reader, Vec<Warning>)> {
    let mut copy = |options: &CopyOptions| {
        let mut writer = Writer::temporary(&WriteOptions::like(original))?;
        let warnings = match pages {
            Some(pages) => writer.copy_pages(original, pages, options, progress)?,
            None => writer.copy_file(original, options, progress)?,
        };
        Ok((writer.reader(), warnings))
    };
    if !is_exact {
        return copy(options);
    }
    let plain = CopyOptions {
        compression: Some(Compression::NONE),
        auto_compression: false,
        predictor: None,
        ..options.clone()
    };
    copy(&plain).or_else(|error: crate::Error| match error.kind() {
        // Some samples have a meaning only under their own compression.
        ErrorKind::Unsupported => copy(options),
        _ => Err(error),
    })
}
