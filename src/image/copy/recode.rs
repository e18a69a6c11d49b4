//! Decodes an image and encodes it again, with another codec, layout or byte order.

use std::sync::Arc;

use super::{CopyOptions, Meter};
use crate::codec::{self, CodecOptions, SgiLogForm};
use crate::container::{Container, Directory, Value};
use crate::image::arrange::Arrangement;
use crate::image::encoder::SegmentEncoder;
use crate::image::{Coding, ImageWriter, Layout, Page, Region, RegionReader, SegmentDecoder, Tiling, Writer, describe};
use crate::limits::Buffer;
use crate::tags::{self, Compression, Photometric, Planar, Predictor};
use crate::{Error, Result, Warnings};

const BAND_BYTES: usize = 8 << 20;
/// A larger segment is streamed by rows even if it could stay absent.
const LARGEST_SPARSE_SEGMENT: usize = 64 << 20;

/// Tags that describe how one scheme's data was made.
const CODEC_TAGS: [u16; 10] = [
    tags::FILL_ORDER,
    tags::T4_OPTIONS,
    tags::T6_OPTIONS,
    tags::T82_OPTIONS,
    tags::LERC_PARAMETERS,
    tags::RASTER_PADDING,
    tags::BITS_PER_RUN_LENGTH,
    tags::BITS_PER_EXTENDED_RUN_LENGTH,
    tags::COMPRESSED_BITS_PER_PIXEL,
    tags::JPEG_TABLES,
];
const YCBCR_TAGS: [u16; 4] =
    [tags::YCBCR_COEFFICIENTS, tags::YCBCR_SUBSAMPLING, tags::YCBCR_POSITIONING, tags::REFERENCE_BLACK_WHITE];

pub(super) struct Recoding {
    page: Page,
    directory: Directory,
    codec: CodecOptions,
}

fn remove_all(directory: &mut Directory, stale: impl IntoIterator<Item = u16>) {
    stale.into_iter().for_each(|tag| _ = directory.remove(tag));
}

/// Whether the stored bytes mean something else in a file of the other byte order.
fn depends_on_byte_order(layout: &Layout) -> bool {
    let is_wide = matches!(layout.bits, 16 | 24 | 32 | 64 | 128) && layout.mixed_bits.is_none();
    match layout.compression {
        Compression::PIXARLOG => true,
        Compression::JPEG | Compression::OLD_JPEG | Compression::SGILOG | Compression::SGILOG24 => false,
        _ => is_wide,
    }
}

fn is_needed(page: &Page, target: &Container, options: &CopyOptions) -> Result<bool> {
    let layout = page.layout();
    // The directories of a TIFF/IT final page only describe images that are in other files.
    if layout.segment_count() == 1 && layout.compression != Compression::OLD_JPEG && page.extent(0)?.is_absent() {
        return Ok(false);
    }
    let keeps_tiling = |tiling| tiling == layout.tiling || tiling == Tiling::Strips { rows: 0 } && !layout.is_tiled();
    let stored_planar = if layout.line_interleaved { Planar::LINE_INTERLEAVED } else { layout.planar };
    Ok(options.compression.is_some()
        || options.predictor.is_some_and(|predictor| predictor != layout.predictor)
        || options.planar.is_some_and(|planar| planar != stored_planar && layout.samples > 1)
        || !options.tiling.is_none_or(keeps_tiling)
        || page.container().format.order != target.format.order && depends_on_byte_order(layout))
}

fn set_codec(directory: &mut Directory, layout: &Layout, options: &CopyOptions) -> Result<Compression> {
    let (old, new) = (layout.compression, options.compression.unwrap_or(layout.compression));
    if options.compression.is_none() && matches!(old, Compression::JPEG | Compression::OLD_JPEG | Compression::WEBP) {
        return Err(Error::usage(format!("laying out {old} data anew would lose detail, so name a compression")));
    }
    let is_logarithmic = matches!(layout.photometric, Photometric::LOG_L | Photometric::LOG_LUV);
    if new != old && (is_logarithmic || old == Compression::IT_LINE_WORK) {
        return Err(Error::unsupported(format!("the samples of {old} have no meaning under another compression")));
    }
    if options.compression.is_some() {
        remove_all(directory, CODEC_TAGS);
        directory.set(tags::COMPRESSION, new.0);
    }
    if old == Compression::OLD_JPEG {
        remove_all(directory, tags::JPEG_PROC..=tags::JPEG_AC_TABLES);
    }
    let takes_predictor = codec::find(new).is_some_and(|scheme| scheme.takes_predictor);
    match options.predictor.unwrap_or(layout.predictor) {
        predictor if predictor != Predictor::NONE && takes_predictor => _ = directory.set(tags::PREDICTOR, predictor.0),
        predictor if predictor != Predictor::NONE && options.predictor.is_some() => {
            return Err(Error::usage(format!("the compression \"{new}\" takes no predictor")));
        }
        _ => _ = directory.remove(tags::PREDICTOR),
    }
    Ok(new)
}

fn set_segments(directory: &mut Directory, layout: &Layout, options: &CopyOptions) {
    // Line interleave suits few codecs and no tiles, so it is kept only on request.
    if let Some(planar) =
        options.planar.or(layout.line_interleaved.then_some(Planar::CHUNKY)).filter(|_| layout.samples > 1)
    {
        directory.set(tags::PLANAR_CONFIGURATION, planar.0);
    }
    let has_own_height = matches!(options.compression, Some(Compression::JPEG | Compression::WEBP | Compression::JBIG));
    let fresh_strips = (has_own_height && !layout.is_tiled()).then_some(Tiling::Strips { rows: 0 });
    let Some(tiling) = options.tiling.or(fresh_strips) else { return };
    remove_all(directory, [tags::ROWS_PER_STRIP, tags::TILE_WIDTH, tags::TILE_LENGTH]);
    match tiling {
        Tiling::Strips { rows: 0 } => {}
        Tiling::Strips { rows } => _ = directory.set(tags::ROWS_PER_STRIP, Value::short_or_long(rows)),
        Tiling::Tiles { width, height, .. } => {
            directory.set(tags::TILE_WIDTH, Value::short_or_long(width));
            directory.set(tags::TILE_LENGTH, Value::short_or_long(height));
        }
    }
}

/// Makes the tags describe the decoded samples, and lets JPEG turn RGB into YCbCr.
fn set_colors(directory: &mut Directory, layout: &Layout, new: Compression, codec: &mut CodecOptions) {
    let is_chunky = directory.integer(tags::PLANAR_CONFIGURATION) != Some(Planar::SEPARATE.0);
    let is_lossy_jpeg = new == Compression::JPEG && codec.jpeg.lossless_predictor.is_none();
    let was_ycbcr = directory.integer(tags::PHOTOMETRIC_INTERPRETATION) == Some(Photometric::YCBCR.0);
    let is_rgb = layout.photometric == Photometric::RGB;
    codec.jpeg.as_rgb &= is_lossy_jpeg && is_rgb && layout.samples == 3 && is_chunky;
    if is_rgb && (was_ycbcr || codec.jpeg.as_rgb) {
        let subsampling = directory.get(tags::YCBCR_SUBSAMPLING).filter(|_| was_ycbcr).cloned();
        remove_all(directory, YCBCR_TAGS);
        directory.set(tags::PHOTOMETRIC_INTERPRETATION, Photometric::RGB.0);
        if codec.jpeg.as_rgb {
            directory.set(tags::PHOTOMETRIC_INTERPRETATION, Photometric::YCBCR.0);
            directory.set(tags::YCBCR_SUBSAMPLING, subsampling.unwrap_or([2u16, 2].into()));
        }
    } else if !directory.contains(tags::PHOTOMETRIC_INTERPRETATION) {
        directory.set(tags::PHOTOMETRIC_INTERPRETATION, layout.photometric.0);
    } else if layout.photometric == Photometric::YCBCR && layout.samples == 3 {
        directory.set(tags::YCBCR_SUBSAMPLING, [layout.subsampling.0, layout.subsampling.1]);
    }
}

impl Recoding {
    /// `None` if the stored bytes can be copied as they are.
    pub fn plan(page: &Page, target: &Container, options: &CopyOptions) -> Result<Option<Self>> {
        if !is_needed(page, target, options)? {
            return Ok(None);
        }
        let (mut reading, mut codec) = (CodecOptions::default(), options.codec.clone());
        // The stored codes pass through unrounded.
        reading.sgilog.form =
            Some(if page.layout().photometric == Photometric::LOG_L { SgiLogForm::Luv16 } else { SgiLogForm::Raw });
        if matches!(page.layout().compression, Compression::SGILOG | Compression::SGILOG24) {
            codec.sgilog.form = reading.sgilog.form;
        }
        SegmentDecoder::new(&Arc::new(Coding::new(page.container(), page.directory(), reading.clone())?))?;
        let page = page.with_options(reading)?;
        let (layout, mut directory) = (page.layout(), page.directory().clone());
        let compression = set_codec(&mut directory, layout, options)?;
        set_segments(&mut directory, layout, options);
        set_colors(&mut directory, layout, compression, &mut codec);

        describe::complete(&mut directory, &codec)?;
        let coding = Arc::new(Coding::new(target, &directory, codec.clone())?);
        SegmentEncoder::new(&coding)?;
        if layout.depth > 1 && !has_same_segments(layout, &coding.layout) {
            return Err(Error::unsupported("a volume keeps its tiles and planes"));
        }
        Ok(Some(Self { page, directory, codec }))
    }

    pub fn directory(&self) -> &Directory {
        &self.directory
    }

    pub fn bytes(&self) -> f64 {
        let layout = self.page.layout();
        layout.row_bytes(layout.width) as f64 * f64::from(layout.height) * f64::from(layout.depth)
    }

    /// Writes the image that `directory` describes, and completes that.
    pub fn write(
        self,
        writer: &Writer,
        directory: Directory,
        meter: &mut Meter,
        warnings: &mut Warnings,
    ) -> Result<Directory> {
        let (page, layout) = (&self.page, self.page.layout());
        let (mut image, mut reader) = (writer.image(directory, &self.codec)?, page.reader());
        let is_sparse = layout.compression != Compression::OLD_JPEG
            && (0..layout.segment_count()).any(|index| is_absent(page, index));
        if layout.depth > 1 {
            by_segments(page, &mut image, meter, warnings)?;
        } else if is_sparse && image.layout().segment_bytes(0) <= LARGEST_SPARSE_SEGMENT {
            by_rectangles(page, &mut reader, &mut image, meter)?;
        } else {
            by_rows(page, &mut reader, &mut image, meter)?;
        }
        warnings.absorb(reader.take_warnings());
        image.finish()
    }
}

fn has_same_segments(old: &Layout, new: &Layout) -> bool {
    (old.tiling, old.planes(), old.subsampling) == (new.tiling, new.planes(), new.subsampling)
}

fn is_absent(page: &Page, index: u32) -> bool {
    page.extent(index).is_ok_and(|extent| extent.is_absent())
}

/// Whether no segment of `page` has anything for `region`.
fn is_empty(page: &Page, region: Region) -> bool {
    let layout = page.layout();
    let ((width, height), across) = (layout.segment_size(), layout.grid().0);
    let columns = region.x / width..=(region.x + region.width - 1) / width;
    let bands = region.y / height..=(region.y + region.height - 1) / height;
    (0..u32::from(layout.planes())).all(|plane| {
        let first = |band| plane * layout.segments_per_plane() + band * across;
        bands.clone().all(|band| columns.clone().all(|column| is_absent(page, first(band) + column)))
    })
}

fn by_rows(page: &Page, reader: &mut RegionReader, image: &mut ImageWriter, meter: &mut Meter) -> Result<()> {
    let (layout, mut buffer) = (page.layout(), Buffer::default());
    let (stride, segment_rows) = (layout.row_bytes(layout.width), layout.segment_size().1);
    let rows = (BAND_BYTES / stride).max(1) as u32;
    // A tile that is read in parts is decoded again for each.
    let rows = if layout.is_tiled() || segment_rows <= rows { rows.next_multiple_of(segment_rows) } else { rows };
    for y in (0..layout.height).step_by(rows as usize) {
        let height = rows.min(layout.height - y);
        let band = page.container().budget.scratch(&mut buffer, stride.saturating_mul(height as usize), "a band")?;
        reader.read(Region { x: 0, y, width: layout.width, height }, band, stride)?;
        image.write_rows(band, stride, height)?;
        meter.advance(band.len())?;
    }
    Ok(())
}

/// Writes only the segments for which the original has something.
fn by_rectangles(page: &Page, reader: &mut RegionReader, image: &mut ImageWriter, meter: &mut Meter) -> Result<()> {
    let (layout, budget) = (image.layout().clone(), &page.container().budget);
    let ((width, height), (across, down, _)) = (layout.segment_size(), layout.grid());
    let (mut pixels, mut segment) = (Buffer::default(), Buffer::default());
    for place in 0..across * down {
        let (x, y) = (place % across * width, place / across * height);
        let region = Region { x, y, width: width.min(layout.width - x), height: height.min(layout.height - y) };
        let stride = layout.row_bytes(region.width);
        meter.advance(stride * region.height as usize)?;
        if is_empty(page, region) {
            continue;
        }
        let pixels = budget.scratch(&mut pixels, stride * region.height as usize, "a segment's pixels")?;
        reader.read(region, pixels, stride)?;
        let rows: Vec<&[u8]> = pixels.chunks(stride).collect();
        for plane in 0..layout.planes() {
            let index = u32::from(plane) * layout.segments_per_plane() + place;
            let (shape, arrangement) = (layout.shape(index), Arrangement::new(&layout, plane));
            let samples = budget.scratch(&mut segment, shape.bytes(), "a segment")?;
            samples.fill(0);
            for (row, lines) in samples.chunks_mut(shape.row_bytes).zip(rows.chunks(layout.rows_per_unit(plane) as _)) {
                arrangement.collect(lines, 0..region.width as usize, row);
            }
            image.write_segment(index, samples)?;
        }
    }
    Ok(())
}

fn by_segments(page: &Page, image: &mut ImageWriter, meter: &mut Meter, warnings: &mut Warnings) -> Result<()> {
    let mut buffer = Buffer::default();
    for index in (0..page.layout().segment_count()).filter(|&index| !is_absent(page, index)) {
        let samples = page.container().budget.scratch(&mut buffer, page.layout().segment_bytes(index), "a segment")?;
        warnings.absorb(page.read_segment(index, samples)?);
        image.write_segment(index, samples)?;
        meter.advance(samples.len())?;
    }
    Ok(())
}
