//! Writing a frame: a thumbnail with the camera data, and the main image under it.

use super::chroma::{self, Cositing};
use super::plan::{self, FramePlan};
use super::thumbnail::Thumbnail;
use super::{Camera, Options, conformance};
use crate::image::check_buffer;
use crate::limits::Buffer;
use crate::sample::{pack, unpack};
use crate::tags::{self, Compression, Photometric};
use crate::{Directory, Error, ImageWriter, Layout, Rational, Result, Variant, Writer};

/// Adds a frame in one call, from rows of whole pixels without gaps. More calls make a burst.
///
/// See [`FrameWriter::new`] for what `image` holds.
pub fn write_frame(
    file: &mut Writer,
    image: &Directory,
    camera: &Camera,
    options: &Options,
    pixels: &[u8],
) -> Result<()> {
    let mut frame = FrameWriter::new(file, image, camera, options)?;
    let layout = frame.layout();
    frame.write_rows(pixels, layout.row_bytes(layout.width), layout.height)?;
    frame.finish(file)
}

/// Takes the rows of a frame's main image from the top, holding only a few at a time.
pub struct FrameWriter {
    given: Layout,
    camera: Directory,
    image: ImageWriter,
    thumbnail: Thumbnail,
    /// `None` if the samples are stored as they are given.
    cositing: Option<Cositing>,
    rows_given: u32,
    samples: Buffer<u16>,
    packed: Buffer,
}

impl FrameWriter {
    /// Starts a frame. Nothing is written unless TIFF/EP allows all its tags and the mandatory ones are there.
    ///
    /// `image` describes the rows that will be given. It is [`Directory::for_image`] for gray, RGB, YCbCr at full size,
    /// or a colour filter array with its [pattern](super::CfaPattern::add_to). It may add a resolution, a size of
    /// strips or tiles, and private tags.
    pub fn new(file: &Writer, image: &Directory, camera: &Camera, options: &Options) -> Result<Self> {
        let target = file.reader();
        if target.variant() != Variant::Classic {
            return Err(Error::usage("TIFF/EP cannot be written to a BigTIFF file"));
        }
        let (order, budget) = (target.byte_order(), &target.container().budget);
        let FramePlan { given, directory, codec, subsampling } = FramePlan::new(image, options)?;
        let camera = conformance::camera_tags(camera, order)?;
        conformance::check(&camera, &directory, order)?;
        let subsampling = subsampling.filter(|&by| by != (1, 1) || given.photometric == Photometric::RGB);
        Ok(Self {
            thumbnail: Thumbnail::new(&given, &directory, &camera, options.thumbnail_size, budget)?,
            image: file.image(directory, &codec)?,
            cositing: subsampling.map(|by| Cositing::new(&given, by, budget)).transpose()?,
            rows_given: 0,
            samples: budget.zeroed((given.width as usize).saturating_mul(given.samples.into()), "a row")?,
            packed: budget.zeroed(given.row_bytes(given.width), "a row")?,
            given,
            camera,
        })
    }

    /// The size and the samples of the rows to give.
    pub fn layout(&self) -> &Layout {
        &self.given
    }

    /// Takes the next `count` rows of whole pixels, which start `stride` bytes apart. [`Layout`] tells their form.
    pub fn write_rows(&mut self, pixels: &[u8], stride: usize, count: u32) -> Result<()> {
        let row_bytes = self.given.row_bytes(self.given.width);
        check_buffer(pixels.len(), stride, row_bytes, count)?;
        self.check_room(count as usize)?;
        (0..count as usize).try_for_each(|row| {
            let row = &pixels[row * stride..][..row_bytes];
            unpack(row, self.given.bits, &mut self.samples[..]);
            self.store_row(Some(row))
        })
    }

    /// Takes the next whole rows as one number for each sample, whatever its bits.
    pub fn write_samples(&mut self, samples: &[u16]) -> Result<()> {
        let (length, bits) = (self.samples.len(), self.given.bits);
        if !samples.len().is_multiple_of(length) {
            return Err(Error::usage(format!("{} samples are not whole rows of {length}", samples.len())));
        }
        self.check_room(samples.len() / length)?;
        if let Some(largest) = samples.iter().max().filter(|&&largest| u32::from(largest) >> bits != 0) {
            return Err(Error::usage(format!("the sample {largest} does not fit in {bits} bits")));
        }
        samples.chunks_exact(length).try_for_each(|row| {
            self.samples.copy_from_slice(row);
            self.store_row(None)
        })
    }

    fn check_room(&self, count: usize) -> Result<()> {
        let left = self.given.height - self.rows_given;
        if count > left as usize {
            return Err(Error::usage(format!("cannot write {count} rows: only {left} are left")));
        }
        Ok(())
    }

    /// Stores the row in `self.samples`. `packed` is the same row, if the caller has it in that form.
    fn store_row(&mut self, packed: Option<&[u8]>) -> Result<()> {
        self.thumbnail.add_row(self.rows_given, &self.samples);
        self.rows_given += 1;
        let (bits, length) = (self.given.bits, self.samples.len());

        let rows = match (&mut self.cositing, packed) {
            (None, Some(row)) => return self.image.write_rows(row, row.len(), 1),
            (None, _) => &self.samples[..],
            (Some(cositing), _) => {
                if self.given.photometric == Photometric::RGB {
                    chroma::from_rgb(&mut self.samples, bits);
                }
                cositing.push(&self.samples).unwrap_or_default()
            }
        };
        rows.chunks_exact(length).try_for_each(|row| {
            pack(row, bits, &mut self.packed[..]);
            self.image.write_rows(&self.packed, self.packed.len(), 1)
        })
    }

    /// Makes the thumbnail and adds the frame to `file`, which must be the one that it was started in.
    pub fn finish(self, file: &mut Writer) -> Result<()> {
        let Layout { width, height, .. } = self.given;
        if self.rows_given < height {
            return Err(Error::usage(format!("only {} of {height} rows were written", self.rows_given)));
        }
        let mut main = self.image.finish()?;
        if main.integer(tags::COMPRESSION) == Some(Compression::JPEG.0) {
            let counts = main.get(tags::STRIP_BYTE_COUNTS).or(main.get(tags::TILE_BYTE_COUNTS));
            let bits = 8.0 * counts.map_or(0.0, |counts| counts.reals().sum());
            let hundredths = (100.0 * bits / (f64::from(width) * f64::from(height))).ceil();
            main.set(tags::COMPRESSED_BITS_PER_PIXEL, Rational::new(hundredths as u32, 100));
        }
        let (directory, pixels) = self.thumbnail.finish().map_err(|error| error.at("the thumbnail"))?;
        let mut thumbnail = file.image(directory, &Default::default())?;
        let layout = thumbnail.layout();
        thumbnail.write_rows(&pixels, layout.row_bytes(layout.width), layout.height)?;
        file.add_page(plan::tree(thumbnail.finish()?, &self.camera, main))
    }
}

impl std::fmt::Debug for FrameWriter {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("FrameWriter").field("layout", &self.given).finish_non_exhaustive()
    }
}
