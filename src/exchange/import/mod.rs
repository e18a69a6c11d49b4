//! Turns a PNG or JPEG file into a TIFF page.

mod jpeg;
mod metadata;
#[cfg(feature = "png")]
mod png;

use crate::io::{Source, Spool, read_fully};
use crate::tags::{Compression, Photometric, Predictor};
use crate::{
    ByteOrder, CopyOptions, Error, OpenOptions, Page, Progress, Reader, Result, SizeClass, Threads, Warning, Warnings,
    WriteOptions, Writer,
};

/// The share of [`Writer::import`] that reading the original is taken to be.
const READING_SHARE: f64 = 0.3;

/// A format other than TIFF that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImportFormat {
    /// PNG, which needs the Cargo feature `png`.
    Png,
    /// A JPEG file, as JFIF and Exif describe it.
    Jpeg,
}

impl ImportFormat {
    /// The format that the first bytes of `source` show, if it is one of these.
    pub fn of(source: &(impl Source + ?Sized)) -> Result<Option<Self>> {
        let mut start = [0; 8];
        read_fully(source, 0, &mut start)?;
        Ok(match start {
            [0x89, b'P', b'N', b'G', ..] => Some(Self::Png),
            [0xff, 0xd8, 0xff, ..] => Some(Self::Jpeg),
            _ => None,
        })
    }
}

/// One import, and the temporary TIFF file that it makes.
struct Import<'a> {
    options: &'a OpenOptions,
    spool: Spool,
    warnings: Warnings,
}

impl Import<'_> {
    /// Starts the file. With the byte order of the original's Exif data, a maker note stays readable.
    fn writer(&self, byte_order: Option<ByteOrder>) -> Result<Writer> {
        let options = WriteOptions {
            byte_order: byte_order.unwrap_or(WriteOptions::default().byte_order),
            size_class: SizeClass::BigIfNeeded,
            threads: Threads::Count(1),
            limits: self.options.limits,
        };
        Writer::new(self.spool.clone(), &options)
    }
}

impl Reader {
    /// Opens a PNG or JPEG file as a TIFF file of one page, with its ICC profile, resolution, Exif, XMP and text.
    ///
    /// JPEG data is kept as it is, unless TIFF cannot describe it. Other pixels are decoded into a [`Spool`].
    /// What could not be taken over is in the [log](Self::take_warnings).
    pub fn import(source: &dyn Source, options: &OpenOptions, progress: &mut Progress) -> Result<Self> {
        let mut import = Import { options, spool: Spool::default(), warnings: Warnings::default() };
        match ImportFormat::of(source)? {
            Some(ImportFormat::Jpeg) => jpeg::read(&mut import, source, progress)?,
            #[cfg(feature = "png")]
            Some(ImportFormat::Png) => png::read(&mut import, source, progress)?,
            #[cfg(not(feature = "png"))]
            Some(ImportFormat::Png) => return Err(Error::unsupported("PNG is not in this build")),
            None => return Err(Error::format("it is neither a PNG nor a JPEG file")),
        }
        let reader = Self::new(import.spool, options)?;
        reader.container().diagnostics.report(None, &mut import.warnings);
        Ok(reader)
    }
}

impl CopyOptions {
    /// These options for an [imported](Reader::import) page, whose pixels get Deflate if nothing else is asked for.
    #[must_use]
    pub fn for_import(&self, page: &Page) -> Self {
        let (layout, mut options) = (page.layout(), self.clone());
        let is_open = options.compression.is_none() && !options.auto_compression && options.threshold.is_none();
        if layout.scheme().is_uncompressed() && is_open {
            options.compression = Some(Compression::DEFLATE);
            let is_smooth = layout.bits >= 8 && layout.photometric != Photometric::PALETTE;
            options.predictor = options.predictor.or(is_smooth.then_some(Predictor::HORIZONTAL));
        }
        options
    }
}

impl Writer {
    /// Adds a PNG or JPEG file as a page. By default a JPEG is wrapped without recoding, and a PNG gets Deflate.
    ///
    /// ```no_run
    /// use ferrotiff::Writer;
    ///
    /// let mut out = Writer::create("photo.tif", &Default::default())?;
    /// out.import(&std::fs::File::open("photo.jpg")?, &Default::default(), &mut |_| true)?;
    /// out.finish()?;
    /// # Ok::<(), ferrotiff::Error>(())
    /// ```
    pub fn import(
        &mut self,
        source: &dyn Source,
        options: &CopyOptions,
        progress: &mut Progress,
    ) -> Result<Vec<Warning>> {
        let limits = *self.container().budget.limits();
        let open = OpenOptions { limits, threads: Threads::Count(1) };
        let original = Reader::import(source, &open, &mut |done| progress(done * READING_SHARE))?;
        let mut warnings = original.take_warnings();
        self.container().diagnostics.note(&warnings);

        let page = original.page(0)?;
        let mut rest = |done| progress(READING_SHARE + done * (1.0 - READING_SHARE));
        warnings.extend(self.copy_file(&original, &options.for_import(&page), &mut rest)?);
        Ok(warnings)
    }
}
