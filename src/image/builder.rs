//! Describing a new image whose pixels are typed numbers.

use std::marker::PhantomData;

use super::pixel::{Pixel, format_of};
use super::row_writer::{ImageTarget, RowWriter};
use super::{Layout, Region, Tags, Writer, sample_count};
use crate::codec::{Codec, CodecOptions};
use crate::container::{Directory, Value};
use crate::tags::{self, ExtraSample, IntoTagValue, Photometric, Planar, SampleFormat, Tag, TagValue};
use crate::{Error, Result};

impl Writer {
    /// Starts to describe a new page of `width` by `height` pixels of the type `P`.
    ///
    /// The page is added when its last row has been written. Until then the builder borrows this writer, so it cannot
    /// end up in another file.
    pub fn new_image<P: Pixel>(&mut self, width: u32, height: u32) -> ImageBuilder<'_, P> {
        ImageBuilder::new(ImageTarget::Page(self), width, height)
    }
}

/// The settings of a new image. [`Writer::new_image`] makes one, and [`write`](Self::write) or [`start`](Self::start)
/// ends it.
///
/// By default the image is uncompressed, in strips of about 64 KiB. A wrong setting is reported at the end, before
/// anything is written.
///
/// ```
/// use ferrotiff::codec::Lzw;
/// use ferrotiff::pixel::Rgb;
/// use ferrotiff::{Tag, Writer, io::Memory};
///
/// let mut file = Writer::new(Memory::default(), &Default::default())?;
/// file.new_image::<Rgb<u16>>(2, 1)
///     .compression(Lzw::new())
///     .tag(Tag::ARTIST, "Anonymous")
///     .write(&[65535, 0, 0, 0, 0, 65535])?;
/// file.finish()?;
/// # Ok::<(), ferrotiff::Error>(())
/// ```
#[must_use = "nothing is written before `write` or `start`"]
pub struct ImageBuilder<'a, P> {
    target: ImageTarget<'a>,
    size: (u32, u32),
    bits: Option<u16>,
    photometric: Option<Photometric>,
    extra_samples: Vec<ExtraSample>,
    /// The tags that say how the image is cut into strips, tiles and planes.
    arrangement: Directory,
    codec: Codec,
    /// The tags so far, or the first error in one.
    tags: Result<Tags>,
    pixel: PhantomData<fn() -> P>,
}

impl<'a, P: Pixel> ImageBuilder<'a, P> {
    pub(super) fn new(target: ImageTarget<'a>, width: u32, height: u32) -> Self {
        Self {
            target,
            size: (width, height),
            bits: None,
            photometric: None,
            extra_samples: Vec::from_iter(P::HAS_ALPHA.then_some(ExtraSample::UNASSOCIATED_ALPHA)),
            arrangement: Directory::new(),
            codec: Codec::default(),
            tags: Ok(Tags::new()),
            pixel: PhantomData,
        }
    }

    /// Chooses the compression: a scheme with its settings, such as [`Jpeg`](crate::codec::Jpeg), or a bare
    /// [`Compression`](tags::Compression).
    pub fn compression(mut self, codec: impl Into<Codec>) -> Self {
        self.codec = codec.into();
        self
    }

    /// Stores the image in strips of this many rows.
    pub fn strips(mut self, rows: u32) -> Self {
        self.arrangement.remove(tags::TILE_WIDTH);
        self.arrangement.remove(tags::TILE_LENGTH);
        self.arrangement.set(tags::ROWS_PER_STRIP, Value::short_or_long(rows));
        self
    }

    /// Stores the image in tiles of this many pixels across and down. Both must be multiples of 16.
    pub fn tiles(mut self, width: u32, height: u32) -> Self {
        self.arrangement.remove(tags::ROWS_PER_STRIP);
        self.arrangement.set(tags::TILE_WIDTH, Value::short_or_long(width));
        self.arrangement.set(tags::TILE_LENGTH, Value::short_or_long(height));
        self
    }

    /// Stores each channel in strips or tiles of its own. The rows that you give still hold whole pixels.
    pub fn separate_planes(mut self) -> Self {
        self.arrangement.set(tags::PLANAR_CONFIGURATION, Planar::SEPARATE);
        self
    }

    /// Stores unsigned samples in fewer bits than their type has, such as 1 for a fax or 12 for a sensor.
    ///
    /// You still give one number for each sample, and one that is too large is an error.
    pub fn bits(mut self, bits: u16) -> Self {
        self.bits = Some(bits);
        self
    }

    /// Gives the colour samples another meaning, such as white-is-zero or palette for `Gray`, or L\*a\*b\* for `Rgb`.
    ///
    /// The samples are stored as they are given. A palette image also needs [`Tag::COLOR_MAP`].
    pub fn photometric(mut self, photometric: Photometric) -> Self {
        self.photometric = Some(photometric);
        self
    }

    /// Adds samples to each pixel, after those of `P`: premultiplied alpha, or the further bands of a satellite image.
    pub fn extra_samples(mut self, meanings: &[ExtraSample]) -> Self {
        self.extra_samples.extend(meanings);
        self
    }

    /// Sets one tag, as [`Tags::set`] does.
    pub fn tag<T: TagValue>(mut self, tag: Tag<T>, value: impl IntoTagValue<T>) -> Self {
        if let Ok(tags) = &mut self.tags
            && let Err(error) = tags.set(tag, value)
        {
            self.tags = Err(error);
        }
        self
    }

    /// Sets many tags, for example those of another page. They replace all that were set before.
    ///
    /// Tags that say how that page's pixels were stored are left out. Tags that say what they meant are kept, so remove
    /// the ICC profile if you have converted the colours, and Orientation if you have turned the picture upright.
    pub fn tags(mut self, tags: Tags) -> Self {
        self.tags = self.tags.and(Ok(tags));
        self
    }

    /// Writes the whole image from rows of samples without gaps, and adds it to the file.
    pub fn write(self, samples: &[P::Sample]) -> Result<()> {
        let (width, height) = self.size;
        let (needed, given) = (sample_count(Region { x: 0, y: 0, width, height }, self.samples()?), samples.len());
        if given != needed {
            return Err(Error::usage(format!("{given} samples were given, but the image has {needed}")));
        }
        let mut rows = self.start()?;
        rows.write_rows(samples)?;
        rows.finish()
    }

    /// Starts to write the image a few rows at a time.
    pub fn start(self) -> Result<RowWriter<'a, P>> {
        let mut directory = self.describe()?;
        let (writer, mut tags) = (self.target.writer(), self.tags?);
        // Readers would apply these to RGB, and JPEG's own conversion needs their defaults.
        let is_ycbcr = |directory: &Directory| {
            directory.integer(tags::PHOTOMETRIC_INTERPRETATION).map(Photometric) == Some(Photometric::YCBCR)
        };
        if is_ycbcr(tags.as_directory()) && !is_ycbcr(&directory) {
            tags.remove(Tag::REFERENCE_BLACK_WHITE).remove(Tag::YCBCR_COEFFICIENTS).remove(Tag::YCBCR_POSITIONING);
        }
        let file = writer.container();
        directory.merge(file.diagnostics.collect(None, |warnings| tags.into_new_image(file, warnings))?);
        check_palette(&directory)?;
        let described = Layout::of(&directory, &CodecOptions::default()).ok();
        let (directory, options) = self.codec.configure(directory)?;
        let image = writer.image(directory, &options)?;
        // Options of the logarithmic codecs can ask for samples in another form than the tags describe.
        let form = |layout: &Layout| (layout.samples, layout.bits, layout.format);
        if described.as_ref().map(form) != Some(form(image.layout())) {
            return Err(Error::usage("the codec's options ask for samples of another type than the image has"));
        }
        Ok(RowWriter::new(self.target, image))
    }

    fn samples(&self) -> Result<u16> {
        let count = usize::from(P::COLORS) + self.extra_samples.len();
        count.try_into().map_err(|_| Error::usage(format!("a pixel cannot have {count} samples")))
    }

    /// The directory that describes the caller's samples.
    fn describe(&self) -> Result<Directory> {
        let (format, full_bits) = format_of::<P::Sample>();
        let ((width, height), samples, bits) = (self.size, self.samples()?, self.bits.unwrap_or(full_bits));
        if bits != full_bits && !(format == SampleFormat::UNSIGNED && (1..full_bits).contains(&bits)) {
            let name = std::any::type_name::<P::Sample>();
            return Err(Error::usage(format!("samples of the type {name} cannot be stored in {bits} bits")));
        }
        let photometric = self.photometric.unwrap_or(P::PHOTOMETRIC);
        if !suits(photometric, P::COLORS) {
            return Err(Error::usage(format!("\"{photometric}\" does not suit {} colour samples", P::COLORS)));
        }
        for side in [tags::TILE_WIDTH, tags::TILE_LENGTH].map(|tag| self.arrangement.integer::<u32>(tag)) {
            if let Some(side) = side.filter(|side| !side.is_multiple_of(16)) {
                return Err(Error::usage(format!("a tile's side is {side} pixels, which is not a multiple of 16")));
            }
        }

        let mut directory = Directory::for_image(width, height, samples, bits, photometric);
        directory.merge(self.arrangement.clone());
        if format != SampleFormat::UNSIGNED {
            directory.set(tags::SAMPLE_FORMAT, format);
        }
        if !self.extra_samples.is_empty() {
            directory.set(tags::EXTRA_SAMPLES, Vec::from_iter(self.extra_samples.iter().copied().map(u16::from)));
        }
        if photometric == Photometric::YCBCR {
            // The tag's default would discard three quarters of the chroma.
            directory.set(tags::YCBCR_SUBSAMPLING, [1u16, 1]);
        }
        Ok(directory)
    }
}

/// Whether pixels of that many colour samples can have this meaning.
fn suits(photometric: Photometric, colors: u16) -> bool {
    use Photometric as P;
    match photometric {
        P::MIN_IS_WHITE | P::MIN_IS_BLACK | P::PALETTE | P::MASK | P::CFA | P::LOG_L => colors == 1,
        P::RGB | P::YCBCR | P::LOG_LUV => colors == 3,
        P::CIE_LAB | P::ICC_LAB | P::ITU_LAB => colors == 1 || colors == 3,
        _ => true,
    }
}

fn check_palette(directory: &Directory) -> Result<()> {
    if directory.integer(tags::PHOTOMETRIC_INTERPRETATION).map(Photometric) != Some(Photometric::PALETTE) {
        return Ok(());
    }
    let needed = 3u128 << directory.integer::<u32>(tags::BITS_PER_SAMPLE).unwrap_or(1);
    match directory.get(tags::COLOR_MAP).map_or(0, Value::count) {
        count if count as u128 == needed => Ok(()),
        count => Err(Error::usage(format!("{} has {count} values, but this palette needs {needed}", Tag::COLOR_MAP))),
    }
}

impl<P> std::fmt::Debug for ImageBuilder<'_, P> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("ImageBuilder").field("size", &self.size).field("codec", &self.codec).finish_non_exhaustive()
    }
}
