//! Writing the rows of an image that an [`ImageBuilder`] has described.

use std::marker::PhantomData;

use super::pixel::Pixel;
use super::{ImageBuilder, ImageWriter, Writer, rules, samples};
use crate::container::Directory;
use crate::limits::Buffer;
use crate::tags::{self, Family};
use crate::{Error, Result};

/// Narrow samples are packed in bands of about this size.
const BAND_BYTES: usize = 256 << 10;

/// Where a finished image goes.
pub(super) enum ImageTarget<'a> {
    /// To the end of the writer's chain.
    Page(&'a mut Writer),
    /// Among the SubIFDs of an image that the writer is still writing.
    SubImage(&'a Writer, &'a mut Directory),
}

impl ImageTarget<'_> {
    pub fn writer(&self) -> &Writer {
        match self {
            Self::Page(writer) => writer,
            Self::SubImage(writer, _) => writer,
        }
    }
}

/// Takes the rows of a new image from the top down. [`ImageBuilder::start`] makes one.
///
/// Nothing in the file points to the image before [`finish`](Self::finish), so dropping this leaves the file's pages as
/// they were. It borrows the file's writer, which therefore cannot be finished too early:
///
/// ```compile_fail,E0505
/// use ferrotiff::{Writer, io::Memory, pixel::Gray};
///
/// let mut file = Writer::new(Memory::default(), &Default::default())?;
/// let mut image = file.new_image::<Gray<u8>>(1, 1).start()?;
/// file.finish()?;
/// image.write_rows(&[0])?;
/// # Ok::<(), ferrotiff::Error>(())
/// ```
#[must_use = "the image is not in the file before `finish`"]
pub struct RowWriter<'a, P> {
    target: ImageTarget<'a>,
    image: ImageWriter,
    /// This directory only holds the finished sub-images, as its children.
    sub_images: Directory,
    packed: Buffer,
    pixel: PhantomData<fn() -> P>,
}

impl<'a, P: Pixel> RowWriter<'a, P> {
    pub(super) fn new(target: ImageTarget<'a>, image: ImageWriter) -> Self {
        Self { target, image, sub_images: Directory::new(), packed: Buffer::default(), pixel: PhantomData }
    }

    /// How many rows are still to be written.
    pub fn rows_left(&self) -> u32 {
        self.image.layout().height - self.image.rows_written()
    }

    /// Writes the next rows. `samples` holds any number of whole rows, without gaps.
    pub fn write_rows(&mut self, samples: &[P::Sample]) -> Result<()> {
        let layout = self.image.layout();
        let (bits, row_bytes) = (layout.bits, layout.row_bytes(layout.width));
        let row_samples = layout.width as usize * usize::from(layout.samples);
        let (given, rows, left) = (samples.len(), samples.len() / row_samples, self.rows_left());
        if !given.is_multiple_of(row_samples) {
            return Err(Error::usage(format!("{given} samples are not whole rows of {row_samples}")));
        } else if rows > left as usize {
            return Err(Error::usage(format!("cannot write {rows} rows: only {left} are left")));
        }
        if usize::from(bits) == 8 * size_of::<P::Sample>() {
            return self.image.write_rows(bytemuck::cast_slice(samples), row_bytes, rows as u32);
        }

        samples::check_fits(samples, bits)?;
        let budget = &self.target.writer().container().budget;
        for band in samples.chunks((BAND_BYTES / row_bytes).max(1) * row_samples) {
            let rows = band.len() / row_samples;
            let packed = budget.scratch(&mut self.packed, rows * row_bytes, "a band of rows")?;
            for (row, place) in band.chunks(row_samples).zip(packed.chunks_mut(row_bytes)) {
                samples::pack(row, bits, place);
            }
            self.image.write_rows(packed, row_bytes, rows as u32)?;
        }
        Ok(())
    }

    /// Starts to describe an image that goes into this one's SubIFDs, such as a thumbnail or a mask.
    ///
    /// Say which it is with [`Tag::NEW_SUBFILE_TYPE`](tags::Tag::NEW_SUBFILE_TYPE).
    pub fn new_sub_image<Q: Pixel>(&mut self, width: u32, height: u32) -> ImageBuilder<'_, Q> {
        ImageBuilder::new(ImageTarget::SubImage(self.target.writer(), &mut self.sub_images), width, height)
    }

    /// Adds the image to the file, or to its parent if it is a sub-image. It fails if rows are missing.
    pub fn finish(self) -> Result<()> {
        if self.rows_left() > 0 {
            let (written, height) = (self.image.rows_written(), self.image.layout().height);
            return Err(Error::usage(format!("only {written} of {height} rows were written")));
        }
        let mut directory = self.image.finish()?;
        directory.merge(self.sub_images);
        match self.target {
            ImageTarget::Page(writer) => writer.add_page(directory),
            ImageTarget::SubImage(_, parent) => {
                rules::check_child(parent, tags::SUB_IFDS, &directory, Family::Image)?;
                parent.add_child(tags::SUB_IFDS, directory);
                Ok(())
            }
        }
    }
}

impl<P> std::fmt::Debug for RowWriter<'_, P> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("RowWriter").field("layout", self.image.layout()).finish_non_exhaustive()
    }
}
