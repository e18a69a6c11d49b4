//! Decides whether an image is encoded again, with another codec, layout or byte order, and with which tags.

use std::sync::Arc;

use super::{CopyOptions, Meter, pixels};
use crate::codec::{self, CodecOptions, SgiLogForm};
use crate::container::{Container, Directory, Value};
use crate::image::encoder::SegmentEncoder;
use crate::image::{Coding, Layout, Page, SegmentDecoder, Tiling, Writer, describe};
use crate::tags::{self, Compression, Photometric, Planar, Predictor};
use crate::{Error, Result, Warnings};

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
        let mut image = writer.image(directory, &self.codec)?;
        pixels::copy(&self.page, &mut image, meter, warnings)?;
        image.finish()
    }
}

fn has_same_segments(old: &Layout, new: &Layout) -> bool {
    (old.tiling, old.planes(), old.subsampling) == (new.tiling, new.planes(), new.subsampling)
}
