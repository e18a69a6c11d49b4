//! Decides whether an image is encoded again, with another codec, layout or byte order, and with which tags.

use std::sync::Arc;

use super::pixels::{self, Samples};
use super::pyramid::Pyramid;
use super::request::{Request, has_data};
use super::reshape::Reshaping;
use super::separation::{self, Separation};
use super::{CopyOptions, Meter, conformity, surplus, threshold};
use crate::codec::{CodecOptions, Loss, PixarLogForm, SampleMeaning, Scheme, SgiLogForm, StripHeight};
use crate::container::{Container, Directory, Value, describes_data};
use crate::geometry::{Geometry, Mapping};
use crate::image::describe::YCBCR_TAGS;
use crate::image::{
    Coding, ImageWriter, Layout, Page, SegmentDecoder, SegmentEncoder, Tiling, Writer, describe, full_range_ycbcr,
};
use crate::tags::{self, Orientation, Photometric, Planar, Predictor, SampleFormat};
use crate::{Channels, Depth, Error, PixelFormat, Result, Warnings};

/// The tags that describe the data of any scheme, beside those of each scheme.
const CODING_TAGS: [u16; 2] = [tags::FILL_ORDER, tags::COMPRESSED_BITS_PER_PIXEL];

pub(super) struct Recoding {
    page: Page,
    /// Whether the YCbCr of the page is converted to RGB by its tags.
    is_converted: bool,
    separation: Option<Separation>,
    directory: Directory,
    codec: CodecOptions,
    /// This is `None` if the samples only pass from one codec to another.
    reshaping: Option<Reshaping>,
    has_pyramid: bool,
    /// Whether the image itself is copied as it is, so that only its overviews are encoded.
    keeps_data: bool,
}

/// Whether a copy may change or remove the tag of an image, although nothing is lost.
pub(crate) fn may_change(tag: u16) -> bool {
    let is_of_a_scheme = Scheme::all().any(|scheme| scheme.tags.contains(&tag));
    describes_data(tag) || is_of_a_scheme || CODING_TAGS.contains(&tag) || conformity::may_correct(tag)
}

fn remove_all(directory: &mut Directory, stale: impl IntoIterator<Item = u16>) {
    stale.into_iter().for_each(|tag| _ = directory.remove(tag));
}

/// Whether the stored bytes mean something else in a file of the other byte order.
pub(crate) fn depends_on_byte_order(layout: &Layout) -> bool {
    // Pixels of mixed widths are a stream of bits, unless each sample has a plane.
    let has_words = layout.mixed_bits.is_none() || layout.has_mixed_planes();
    let is_wide =
        has_words && (0..layout.planes()).any(|plane| matches!(layout.sample_bits(plane), 16 | 24 | 32 | 64 | 128));
    layout.scheme().depends_on_byte_order(is_wide)
}

pub(super) fn is_needed(page: &Page, target: &Container, options: &CopyOptions) -> Result<bool> {
    let layout = page.layout();
    if !has_data(page)? {
        return Ok(false);
    }
    let keeps_tiling = |tiling| tiling == layout.tiling || tiling == Tiling::Strips { rows: 0 } && !layout.is_tiled();
    let stored_planar = if layout.line_interleaved { Planar::LINE_INTERLEAVED } else { layout.planar };
    Ok(options.compression.is_some()
        || options.predictor.is_some_and(|predictor| predictor != layout.predictor)
        || options.planar.is_some_and(|planar| planar != stored_planar && layout.samples > 1)
        || !options.tiling.is_none_or(keeps_tiling)
        || page.has_cropped_tiles()?
        || page.container().format.order != target.format.order && depends_on_byte_order(layout))
}

/// Whether a predictor keeps the stored codes of a scheme that rounds from passing through as they are.
fn rounds_differences(layout: &Layout, options: &CopyOptions) -> bool {
    let (had, has) =
        (layout.predictor != Predictor::NONE, options.predictor.unwrap_or(layout.predictor) != Predictor::NONE);
    // Each difference of 8 bits has a code of its own, so it is not rounded a second time.
    let is_exact = had && layout.bits == 8;
    layout.scheme().loss() == Loss::Rounding && layout.scheme().takes_predictor && (had || has) && !is_exact
}

fn set_codec(directory: &mut Directory, layout: &Layout, request: &Request) -> Result<&'static Scheme> {
    let options = &request.options;
    let (old, new) = (layout.compression, options.compression.unwrap_or(layout.compression));
    if options.compression.is_none() && (layout.scheme().loss() == Loss::Blocks || rounds_differences(layout, options))
    {
        return Err(Error::usage(format!("laying out {old} data anew would lose detail, so name a compression")));
    }
    let is_logarithmic = matches!(layout.photometric, Photometric::LOG_L | Photometric::LOG_LUV);
    if new != old
        && !request.is_rendered()
        && (is_logarithmic || layout.scheme().meaning == SampleMeaning::ColorNumbers)
    {
        return Err(Error::unsupported(format!("the samples of {old} have no meaning under another compression")));
    }
    if new != old && Scheme::or_unknown(new).meaning == SampleMeaning::ColorNumbers {
        return Err(Error::unsupported(format!("{new} holds numbers in a colour table, which the page does not have")));
    }
    if options.compression.is_some() {
        // A thumbnail may hang from the tags of old-style JPEG on a page of another scheme.
        let schemes = Scheme::all().filter(|scheme| !scheme.is_scattered || scheme.compression == old);
        remove_all(directory, schemes.flat_map(|scheme| scheme.tags).copied().chain(CODING_TAGS));
        directory.set(tags::COMPRESSION, new.0);
    }
    let takes_predictor = Scheme::or_unknown(new).takes_predictor;
    match options.predictor.unwrap_or(layout.predictor) {
        predictor if predictor != Predictor::NONE && takes_predictor => _ = directory.set(tags::PREDICTOR, predictor.0),
        predictor if predictor != Predictor::NONE && options.predictor.is_some() => {
            return Err(Error::usage(format!("the compression \"{new}\" takes no predictor")));
        }
        _ => _ = directory.remove(tags::PREDICTOR),
    }
    Ok(Scheme::or_unknown(new))
}

fn set_segments(directory: &mut Directory, layout: &Layout, options: &CopyOptions) {
    // Line interleave suits few codecs and no tiles, so it is kept only on request.
    let unlined = layout.line_interleaved.then_some(Planar::CHUNKY);
    // libtiff reads no JPEG frame of more than four components, but it reads any number of planes.
    let is_jpeg = options.compression.is_some_and(|new| Scheme::or_unknown(new).has_jpeg_frames);
    let apart = (is_jpeg && layout.samples > 4).then_some(Planar::SEPARATE);
    if let Some(planar) = options.planar.or(apart).or(unlined).filter(|_| layout.samples > 1) {
        directory.set(tags::PLANAR_CONFIGURATION, planar.0);
    }
    let has_own_height = options.compression.is_some_and(|new| {
        matches!(Scheme::or_unknown(new).strip_height, StripHeight::Whole | StripHeight::MultipleOf(_))
    });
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

/// Whether the page is YCbCr in JPEG data whose codec would not give the RGB that the tags describe.
fn needs_own_conversion(page: &Page) -> bool {
    let is_ycbcr = page.directory().integer(tags::PHOTOMETRIC_INTERPRETATION) == Some(Photometric::YCBCR.0);
    is_ycbcr && page.layout().scheme().has_jpeg_frames && page.layout().samples == 3 && !page.is_rgb_by_codec()
}

/// Whether ReferenceBlackWhite gives RGB samples headroom or footroom (TIFF 6.0 section 20).
fn has_rgb_headroom(directory: &Directory, bits: u16) -> bool {
    let top = 2f64.powi(bits.into()) - 1.0;
    let is_full = |levels: &Value| levels.reals().eq([0.0, top].repeat(3)) || *levels == full_range_ycbcr(bits);
    directory.get(tags::REFERENCE_BLACK_WHITE).is_some_and(|levels| !is_full(levels))
}

/// Makes the tags describe the samples that are handed over, and lets JPEG turn RGB into YCbCr.
fn set_colors(directory: &mut Directory, layout: &Layout, is_rgb: bool, new: &Scheme, codec: &mut CodecOptions) {
    let is_chunky = directory.integer(tags::PLANAR_CONFIGURATION) != Some(Planar::SEPARATE.0);
    let was_ycbcr = directory.integer(tags::PHOTOMETRIC_INTERPRETATION) == Some(Photometric::YCBCR.0);
    let is_plain_rgb = is_rgb
        && layout.samples == 3
        && layout.format != SampleFormat::SIGNED
        && (was_ycbcr || !has_rgb_headroom(directory, layout.bits));
    codec.jpeg.as_rgb &= new.converts_ycbcr && new.is_lossy(codec) && is_plain_rgb && is_chunky;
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
    // Some writers leave this tag on RGB in JPEG, and some readers would apply it to the recoded samples.
    if directory.integer(tags::PHOTOMETRIC_INTERPRETATION) != Some(Photometric::YCBCR.0) {
        directory.remove(tags::YCBCR_SUBSAMPLING);
    }
}

impl Recoding {
    /// `fields` are the page's own, after they have followed the geometry. It is `None` if nothing has to be encoded.
    pub fn plan(page: &Page, fields: &Directory, target: &Container, request: &Request) -> Result<Option<Self>> {
        let &Request { ref options, threshold, has_pyramid, keeps_data, .. } = request;
        if keeps_data && !has_pyramid {
            return Ok(None);
        }
        let (mut reading, mut codec) = (CodecOptions::default(), options.codec.clone());
        // The stored codes pass through unrounded.
        reading.sgilog.form =
            Some(if page.layout().photometric == Photometric::LOG_L { SgiLogForm::Luv16 } else { SgiLogForm::Raw });
        codec.sgilog.form = reading.sgilog.form;
        let (old, predictor) = (page.layout().compression, options.predictor.unwrap_or(Predictor::NONE));
        if options.compression.is_none_or(|new| new == old)
            && [page.layout().predictor, predictor] == [Predictor::NONE; 2]
        {
            (reading.pixarlog_form, codec.pixarlog_form) = (Some(PixarLogForm::Log11), Some(PixarLogForm::Log11));
        }
        // Few readers take YCbCr outside JPEG, so it becomes RGB. Deeper samples than 8 bits keep their tags instead.
        let needs_conversion = needs_own_conversion(page);
        let is_converted = needs_conversion && page.layout().bits == 8 && page.layout().depth == 1;
        reading.jpeg.as_rgb &= !needs_conversion;
        SegmentDecoder::new(&Arc::new(Coding::new(page.container(), page.directory(), reading.clone())?))?;
        let page = page.with_options(reading)?;
        let (layout, mut directory) = (page.layout(), fields.clone());
        let scheme = set_codec(&mut directory, layout, request)?;
        set_segments(&mut directory, layout, options);
        let is_rgb = (is_converted || layout.photometric == Photometric::RGB) && request.separation.is_none();
        set_colors(&mut directory, layout, is_rgb, scheme, &mut codec);
        if let Some(separation) = &request.separation {
            separation.describe(&mut directory);
        } else if threshold.is_some() {
            threshold::describe(&mut directory);
        } else if request.moves_pixels() && layout.subsampling != (1, 1) && !scheme.has_jpeg_frames {
            // The new blocks of pixels are not the old ones, so sharing chroma again would blur it.
            directory.set(tags::YCBCR_SUBSAMPLING, [1u16, 1]);
        }

        describe::complete(&mut directory, &codec)?;
        let coding = Arc::new(Coding::new(target, &directory, codec.clone())?);
        SegmentEncoder::new(&coding)?;
        if layout.depth > 1 && !has_same_segments(layout, &coding.layout) {
            return Err(Error::unsupported("a volume keeps its tiles and planes"));
        }
        let unchanged = || Mapping::new(&Geometry::default(), (layout.width, layout.height), Orientation(1));
        let mapping = request.mapping.map_or_else(unchanged, Ok)?;
        let reshaping = (mapping.moves_pixels() || request.is_rendered() || has_pyramid)
            .then_some(Reshaping { mapping, threshold });
        let separation = request.separation.clone();
        Ok(Some(Self { page, is_converted, separation, directory, codec, reshaping, has_pyramid, keeps_data }))
    }

    pub fn directory(&self) -> &Directory {
        &self.directory
    }

    pub fn bytes(&self) -> f64 {
        let layout = self.page.layout();
        let bytes = layout.row_bytes(layout.width) as f64 * f64::from(layout.height) * f64::from(layout.depth);
        self.reshaping.map_or(bytes, |reshaping| reshaping.pixels())
    }

    fn samples(&self) -> Result<Samples> {
        if let Some(separation) = &self.separation {
            return Ok(Samples::Inks(separation.reader(&self.page)?.into()));
        }
        Ok(match self.reshaping.and_then(|reshaping| reshaping.threshold) {
            Some(_) => Samples::gray(&self.page)?,
            None if self.is_converted => {
                Samples::Rgb(self.page.pixels(PixelFormat::new(Channels::Rgb, Depth::U8))?.into())
            }
            None => Samples::Decoded(self.page.reader()),
        })
    }

    fn start(
        &self,
        writer: &Writer,
        directory: Directory,
        is_packed: bool,
        warnings: &mut Warnings,
    ) -> Result<ImageWriter> {
        let mut image = writer.image(directory, &self.codec)?;
        let scheme = image.layout().scheme();
        if scheme.loss() == Loss::Blocks
            && scheme.is_lossy(&self.codec)
            && image.layout().format == SampleFormat::SIGNED
        {
            let message = "lossy compression takes signed samples for unsigned, which distorts those near zero";
            warnings.warn("samples-clipped", message);
        }
        if is_packed {
            image.pack_strips();
        }
        Ok(image)
    }

    /// Writes the image that `directory` describes, completes that, and gives the directories of its new overviews.
    pub fn write(
        self,
        writer: &Writer,
        directory: &mut Directory,
        is_packed: bool,
        meter: &mut Meter,
        warnings: &mut Warnings,
    ) -> Result<Vec<Directory>> {
        let (mut samples, mut pyramid) = (self.samples()?, Pyramid::default());
        let mut image =
            (!self.keeps_data).then(|| self.start(writer, directory.clone(), is_packed, warnings)).transpose()?;
        if let Some(reshaping) = self.reshaping {
            let form = samples.form(&self.page);
            if self.has_pyramid {
                let new_form = reshaping.threshold.map(|_| threshold::form());
                let full = if self.keeps_data { &self.directory } else { &*directory };
                pyramid = Pyramid::new(writer, full, &self.codec, new_form.as_ref().unwrap_or(&form))?;
            }
            if image.is_some() || !pyramid.is_empty() {
                reshaping.run(&self.page, &mut samples, &form, meter, &mut |row| {
                    image.iter_mut().try_for_each(|image| image.write_rows(row, row.len(), 1))?;
                    pyramid.push(row)
                })?;
            }
        } else if let Some(image) = &mut image {
            pixels::copy(&self.page, &mut samples, image, meter, warnings)?;
        }
        warnings.absorb(samples.take_repairs());
        if let Samples::Inks(reader) = &samples {
            separation::warn_of_losses(&self.page, reader, warnings);
        }
        if let Some(image) = image {
            surplus::warn_of_rows(&self.page, warnings)?;
            *directory = image.finish()?;
        }
        pyramid.finish()
    }
}

fn has_same_segments(old: &Layout, new: &Layout) -> bool {
    (old.tiling, old.planes(), old.subsampling) == (new.tiling, new.planes(), new.subsampling)
}
