//! Writes pages as PNG, JPEG or PDF.

mod jpeg;
mod packer;
mod pdf;
#[cfg(feature = "png")]
mod png;
mod stored_jpeg;

use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::codec::Scale;
use crate::io::Replacement;
use crate::tags::{self, Photometric};
use crate::{Error, Page, Picture, PictureOptions, Progress, Reader, Result, Value, Warning, Warnings, heartbeat};

const BUFFER_BYTES: usize = 256 << 10;

/// A format other than TIFF that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportFormat {
    /// One page as a [`Picture`]. It needs the Cargo feature `png`.
    Png,
    /// One page, with its Exif and XMP. JPEG data in strips passes through, and any other page becomes a [`Picture`].
    Jpeg,
    /// Any number of pages, each at its true size. Group 4 and JPEG data pass through, and the rest is lossless.
    Pdf,
}

/// What [`Reader::export`] writes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ExportOptions {
    /// The format.
    pub format: ExportFormat,
    /// The pages, as [`Reader::page`] counts them. By default PDF gets all but masks and overviews, and the other
    /// formats get the first.
    pub pages: Vec<u32>,
    /// The quality, from 1 to 100, of pixels that are compressed as JPEG. It is 90 by default.
    ///
    /// With a quality, JPEG data no longer passes through, and PDF has JPEG for all but its bilevel pages.
    pub quality: Option<u8>,
    /// How a page becomes a picture. The format overrules a choice that it cannot hold.
    pub picture: PictureOptions,
}

impl ExportOptions {
    /// The defaults for a format.
    pub fn new(format: ExportFormat) -> Self {
        Self { format, pages: Vec::new(), quality: None, picture: PictureOptions::default() }
    }

    fn check(&self) -> Result<()> {
        match (self.format, self.quality) {
            (ExportFormat::Png | ExportFormat::Jpeg, _) if self.pages.len() > 1 => {
                Err(Error::usage(format!("PNG and JPEG hold one page, not {}", self.pages.len())))
            }
            (ExportFormat::Png, Some(_)) => Err(Error::usage("PNG is lossless, and takes no quality")),
            (_, Some(quality)) if !Scale::QUALITY.range().contains(&quality.into()) => {
                Err(Error::usage(format!("the quality {quality} is not within 1 to 100")))
            }
            _ => Ok(()),
        }
    }

    /// Whether nothing is asked for that only decoding can do.
    fn lets_data_pass(&self) -> bool {
        self.picture.channels.is_none() && self.picture.depth.is_none() && !self.picture.keep_going
    }
}

/// One export.
struct Export<'a> {
    file: &'a Reader,
    options: &'a ExportOptions,
    warnings: Warnings,
}

impl Export<'_> {
    /// The picture of a page, with the format's own choices made by `adjust`.
    fn picture(
        &mut self,
        index: u32,
        progress: &mut Progress,
        adjust: impl FnOnce(&mut PictureOptions),
    ) -> Result<Picture> {
        let mut options = self.options.picture.clone();
        adjust(&mut options);
        let mut picture = Picture::new(self.file, index, &options, &mut |_| progress(0.0))?;
        self.warnings.absorb(picture.take_warnings());
        Ok(picture)
    }

    fn only_page(&self) -> u32 {
        self.options.pages.first().copied().unwrap_or(0)
    }
}

/// The page's ICC profile, if it describes the `channels` colour samples that the page decodes to.
fn icc_profile(page: &Page, channels: u16) -> Option<&Value> {
    use Photometric as P;
    let space: &[u8] = match (page.layout().photometric, channels) {
        (P::MIN_IS_BLACK | P::MIN_IS_WHITE, 1) => b"GRAY",
        (P::RGB | P::YCBCR | P::PALETTE, 3) => b"RGB ",
        (P::SEPARATED, 4) => b"CMYK",
        _ => return None,
    };
    let is_fitting = |bytes: &[u8]| bytes.get(16..20) == Some(space) && bytes.get(36..40) == Some(b"acsp");
    page.directory().get(tags::ICC_PROFILE).filter(|profile| is_fitting(profile.as_bytes()))
}

/// An output that stays failed, so that an encoder which swallows an error cannot go on to report success.
struct Output<'a> {
    stream: &'a mut dyn Write,
    failure: Option<io::Error>,
}

impl Output<'_> {
    fn attempt<T>(&mut self, work: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
        let failure = match self.failure.take().map_or_else(|| work(self.stream), Err) {
            Err(error) if error.kind() != io::ErrorKind::Interrupted => self.failure.insert(error),
            outcome => return outcome,
        };
        Err(io::Error::new(failure.kind(), failure.to_string()))
    }
}

impl Write for Output<'_> {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> {
        self.attempt(|stream| stream.write_all(data).map(|()| data.len()))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(|stream| stream.flush())
    }
}

impl Reader {
    /// Writes pages to `out` in another format, in order and without seeking. It takes the warnings that concern them.
    ///
    /// ```no_run
    /// use ferrotiff::{ExportFormat, ExportOptions, Reader};
    ///
    /// let mut out = std::fs::File::create("fax.pdf")?;
    /// Reader::open("fax.tif")?.export(&mut out, &ExportOptions::new(ExportFormat::Pdf), &mut |_| true)?;
    /// # Ok::<(), ferrotiff::Error>(())
    /// ```
    pub fn export(
        &self,
        out: &mut dyn Write,
        options: &ExportOptions,
        progress: &mut Progress,
    ) -> Result<Vec<Warning>> {
        options.check()?;
        let mut export = Export { file: self, options, warnings: Warnings::default() };
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, Output { stream: out, failure: None });
        let outcome = heartbeat::watched(progress, |progress| match options.format {
            #[cfg(feature = "png")]
            ExportFormat::Png => png::write(&mut export, &mut out, progress),
            #[cfg(not(feature = "png"))]
            ExportFormat::Png => Err(Error::unsupported("PNG is not in this build")),
            ExportFormat::Jpeg => jpeg::write(&mut export, &mut out, progress),
            ExportFormat::Pdf => pdf::write(&mut export, &mut out, progress),
        });
        let outcome = outcome.and_then(|()| Ok(out.flush()?));
        if let Err(error) = out.into_parts().0.failure.map_or(outcome, |failure| Err(failure.into())) {
            // The warnings may explain the error, so they go back into the log.
            self.container().diagnostics.report(None, &mut export.warnings);
            return Err(error);
        }
        progress(1.0);
        Ok(export.warnings.take())
    }

    /// [`Self::export`] to the file at `path`, which is replaced only once the new one is whole.
    pub fn export_file(
        &self,
        path: impl AsRef<Path>,
        options: &ExportOptions,
        progress: &mut Progress,
    ) -> Result<Vec<Warning>> {
        let at_path = |error: Error| error.at(path.as_ref().display());
        let new = Replacement::new(&path).map_err(at_path)?;
        let warnings = self.export(&mut new.file(), options, progress)?;
        new.commit().map(|()| warnings).map_err(at_path)
    }
}
