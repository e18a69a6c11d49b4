//! Writes the overviews of an image while its rows go by. Each is half the size of the one before.

use crate::Result;
use crate::codec::{CodecOptions, Scheme};
use crate::container::{Directory, describes_data};
use crate::geometry::{Geometry, Mapping, Resize};
use crate::image::{ImageWriter, Page, Writer};
use crate::sample::{PixelForm, Resampler};
use crate::tags::{self, Orientation};

/// The bits of NewSubfileType.
pub(super) const REDUCED: u32 = 1;
const MASK: u32 = 4;

pub(super) fn subfile_type(page: &Page) -> u32 {
    page.directory().integer(tags::NEW_SUBFILE_TYPE).unwrap_or(0)
}

pub(crate) fn is_mask(page: &Page) -> bool {
    subfile_type(page) & MASK != 0
}

/// Whether `page` is an overview of `main` or of its mask, and not a thumbnail of another kind or a slide's label.
pub(crate) fn is_overview(page: &Page, main: &Page) -> bool {
    let (small, large, kind) = (page.layout(), main.layout(), subfile_type(page));
    let [width, height, full_width, full_height] =
        [small.width, small.height, large.width, large.height].map(u64::from);
    // Halving rounds, which can leave a side one pixel off.
    let is_in_proportion = (width * full_height).abs_diff(height * full_width) <= full_width + full_height;
    let is_alike = is_mask(page) || (small.samples, small.bits) == (large.samples, large.bits);
    kind & REDUCED != 0 && width * height < full_width * full_height && is_in_proportion && is_alike
}

/// Whether a reader needs the tag to decode or to show an overview.
fn is_inherited(tag: u16, scheme: &Scheme) -> bool {
    use tags::*;
    describes_data(tag)
        || scheme.tags.contains(&tag)
        || matches!(tag, ORIENTATION | X_RESOLUTION | Y_RESOLUTION | RESOLUTION_UNIT | TRANSFER_FUNCTION | WHITE_POINT)
        || matches!(
            tag,
            PRIMARY_CHROMATICITIES | COLOR_MAP | INK_SET..=DOT_RANGE | S_MIN_SAMPLE_VALUE | S_MAX_SAMPLE_VALUE
        )
        || matches!(tag, INDEXED | COLOR_SEQUENCE | COLOR_TABLE | ICC_PROFILE | GDAL_NODATA)
}

struct Level {
    resampler: Resampler,
    image: ImageWriter,
}

#[derive(Default)]
pub(super) struct Pyramid(Vec<Level>);

impl Pyramid {
    /// Starts the overviews of the tiled image that `full` describes, down to one that fits a tile.
    pub fn new(writer: &Writer, full: &Directory, codec: &CodecOptions, form: &PixelForm) -> Result<Self> {
        let (mut directory, scheme, mut levels) = (Directory::new(), Scheme::of_directory(full), Vec::new());
        // The tags of old-style JPEG would point to a thumbnail.
        let is_kept = |&(tag, _): &(u16, _)| {
            is_inherited(tag, scheme) && !(tags::JPEG_PROC..=tags::JPEG_AC_TABLES).contains(&tag)
        };
        full.iter().filter(is_kept).for_each(|(tag, value)| _ = directory.set(tag, value.clone()));
        let number = |tag| full.integer::<u32>(tag).unwrap_or(0);
        directory.set(tags::NEW_SUBFILE_TYPE, REDUCED | number(tags::NEW_SUBFILE_TYPE) & MASK);
        let mut size = (number(tags::IMAGE_WIDTH), number(tags::IMAGE_LENGTH));
        while size.0 > number(tags::TILE_WIDTH).max(1) || size.1 > number(tags::TILE_LENGTH).max(1) {
            let half = (size.0.div_ceil(2), size.1.div_ceil(2));
            let halving = Geometry { resize: Some(Resize::To(half.0, half.1)), ..Geometry::default() };
            Mapping::new(&halving, size, Orientation(1))?.follow_size(&mut directory);
            let resampler = Resampler::new(size, half, form, &writer.container().budget)?;
            levels.push(Level { resampler, image: writer.image(directory.clone(), codec)? });
            size = half;
        }
        Ok(Self(levels))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Takes the next row of the full image.
    pub fn push(&mut self, row: &[u8]) -> Result<()> {
        fn descend(levels: &mut [Level], row: &[u8]) -> Result<()> {
            let Some((Level { resampler, image }, smaller)) = levels.split_first_mut() else { return Ok(()) };
            resampler.push(row, &mut |row| image.write_rows(row, row.len(), 1).and_then(|()| descend(smaller, row)))
        }
        descend(&mut self.0, row)
    }

    pub fn finish(self) -> Result<Vec<Directory>> {
        self.0.into_iter().map(|level| level.image.finish()).collect()
    }
}
