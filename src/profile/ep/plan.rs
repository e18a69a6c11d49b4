//! The directories of a frame that is about to be written, with every mandatory tag stated.

use super::placement::{self, set_if_missing};
use super::{Coding, Options};
use crate::codec::CodecOptions;
use crate::image::full_range_ycbcr;
use crate::tags::{self, Compression, Family, Photometric, Planar, SampleFormat};
use crate::{Directory, Error, ErrorKind, Layout, Rational, Result, Value};

/// The most that a strip or tile holds before compression (ISO 12234-2, 5.2.21).
const SEGMENT_BYTES: usize = 64 << 10;
/// The longest side that a thumbnail may have (ISO 12234-2, 4.3).
pub(super) const LARGEST_THUMBNAIL: u32 = 256;
const TILE_STEP: u32 = 16;

/// How a main image is stored.
pub(super) struct FramePlan {
    /// The rows as the caller gives them.
    pub given: Layout,
    pub directory: Directory,
    pub codec: CodecOptions,
    /// `None` unless the file has YCbCr.
    pub subsampling: Option<(u16, u16)>,
}

impl FramePlan {
    pub fn new(image: &Directory, options: &Options) -> Result<Self> {
        check_options(options)?;
        let mut codec = CodecOptions::default();
        (codec.jpeg.as_rgb, codec.jpeg.quality) = (false, options.quality);
        codec.jpeg.lossless_predictor = (options.coding == Coding::LosslessJpeg).then_some(1);
        let given = Layout::of(image, &codec).map_err(|error| error.with_kind(ErrorKind::Usage))?;
        check_samples(&given, options.coding)?;
        let subsampling = subsampling(image, &given, options)?;

        let mut directory = image.clone();
        let is_kept = |tag| matches!(tag, tags::ROWS_PER_STRIP | tags::TILE_WIDTH | tags::TILE_LENGTH);
        placement::retain(&mut directory, |tag| is_kept(tag) || !placement::describes_storage(tag));
        directory.remove(tags::SAMPLE_FORMAT);
        let compression = if options.coding == Coding::Uncompressed { Compression::NONE } else { Compression::JPEG };
        directory
            .set(tags::NEW_SUBFILE_TYPE, 0u32)
            .set(tags::COMPRESSION, compression.0)
            .set(tags::PHOTOMETRIC_INTERPRETATION, given.photometric.0)
            .set(tags::SAMPLES_PER_PIXEL, given.samples)
            .set(tags::BITS_PER_SAMPLE, vec![given.bits; given.samples.into()])
            .set(tags::PLANAR_CONFIGURATION, if given.samples == 1 { Planar::CHUNKY.0 } else { given.planar.0 });
        state_resolution(&mut directory);
        if let Some((across, down)) = subsampling {
            if given.photometric == Photometric::RGB {
                directory.remove(tags::YCBCR_COEFFICIENTS);
                directory.remove(tags::REFERENCE_BLACK_WHITE);
            }
            directory
                .set(tags::PHOTOMETRIC_INTERPRETATION, Photometric::YCBCR)
                .set(tags::YCBCR_SUBSAMPLING, [across, down])
                .set(tags::YCBCR_POSITIONING, 2u16);
            let luma = super::chroma::LUMA_PER_THOUSAND.map(|share| Rational::new(share, 1000));
            set_if_missing(&mut directory, tags::YCBCR_COEFFICIENTS, luma);
            set_if_missing(&mut directory, tags::REFERENCE_BLACK_WHITE, full_range_ycbcr(given.bits));
        }
        make_fractions(&mut directory)?;
        let block = if options.coding == Coding::Jpeg { 8 } else { 1 };
        choose_segments(&mut directory, &given, block * u32::from(subsampling.map_or(1, |(_, down)| down)))?;
        Ok(Self { given, directory, codec, subsampling })
    }
}

fn check_options(options: &Options) -> Result<()> {
    let Options { quality, thumbnail_size, .. } = *options;
    if !(1..=100).contains(&quality) {
        return Err(Error::usage(format!("the JPEG quality is 1 to 100, not {quality}")));
    }
    if !(1..=LARGEST_THUMBNAIL).contains(&thumbnail_size) {
        return Err(Error::usage(format!("the thumbnail size is 1 to {LARGEST_THUMBNAIL}, not {thumbnail_size}")));
    }
    Ok(())
}

fn check_samples(given: &Layout, coding: Coding) -> Result<()> {
    let Layout { photometric, samples, bits, compression, format, .. } = *given;
    let colors = match photometric {
        Photometric::MIN_IS_BLACK | Photometric::CFA => 1,
        Photometric::RGB | Photometric::YCBCR => 3,
        _ => return Err(Error::usage(format!("TIFF/EP holds gray, RGB, YCbCr or a CFA, not \"{photometric}\""))),
    };
    let refusal = if samples != colors {
        format!("TIFF/EP has no alpha or other extra samples: a pixel has {samples} samples, not {colors}")
    } else if given.height == 0 || given.depth != 1 {
        "the image must have rows, and only one slice".into()
    } else if format != SampleFormat::UNSIGNED {
        format!("TIFF/EP holds unsigned integers, not \"{format}\"")
    } else if bits > 16 || given.mixed_bits.is_some() {
        return Err(Error::unsupported("TIFF/EP is written with samples of one width, up to 16 bits"));
    } else if coding == Coding::Jpeg && bits != 8 {
        format!("baseline JPEG holds samples of 8 bits, not {bits}")
    } else if coding == Coding::LosslessJpeg && bits < 2 {
        "lossless JPEG holds samples of 2 to 16 bits, not 1".into()
    } else if compression != Compression::NONE && (compression != Compression::JPEG || coding == Coding::Uncompressed) {
        format!("Compression (259) is {compression}, but TIFF/EP's options choose the coding")
    } else {
        return Ok(());
    };
    Err(Error::usage(refusal))
}

fn subsampling(image: &Directory, given: &Layout, options: &Options) -> Result<Option<(u16, u16)>> {
    let Layout { width, height, photometric, .. } = *given;
    let is_stated = photometric == Photometric::YCBCR && image.contains(tags::YCBCR_SUBSAMPLING);
    let Some((across, down)) = options.subsampling.or(is_stated.then_some(given.subsampling)) else {
        return Ok(match (photometric, options.coding, width % 2, height % 2) {
            (Photometric::MIN_IS_BLACK | Photometric::CFA, ..) => None,
            (_, Coding::Jpeg, 0, 0) => Some((2, 2)),
            (_, Coding::Jpeg, 0, _) => Some((2, 1)),
            (Photometric::YCBCR, ..) | (_, Coding::Jpeg, ..) => Some((1, 1)),
            _ => None,
        });
    };
    let refusal = match (across, down) {
        _ if given.samples == 1 => "the image has no chroma",
        (1 | 2 | 4, 1 | 2 | 4) if down > across => "it cannot be more down than across",
        (1 | 2 | 4, 1 | 2 | 4) if width % u32::from(across) != 0 || height % u32::from(down) != 0 => {
            "it must divide the image's width and height"
        }
        (1, 1) if photometric == Photometric::YCBCR => return Ok(Some((1, 1))),
        _ if options.coding == Coding::LosslessJpeg => "lossless JPEG keeps the samples as they are",
        (4, 4) if options.coding == Coding::Jpeg => "JPEG cannot hold it",
        (1 | 2 | 4, 1 | 2 | 4) => return Ok(Some((across, down))),
        _ => "each must be 1, 2 or 4",
    };
    Err(Error::usage(format!("cannot subsample {across} by {down}: {refusal}")))
}

/// Sets the resolution tags. Unless the caller says otherwise, pixels are square and 72 to the inch.
fn state_resolution(directory: &mut Directory) {
    let either = directory.get(tags::X_RESOLUTION).or(directory.get(tags::Y_RESOLUTION)).cloned();
    for tag in [tags::X_RESOLUTION, tags::Y_RESOLUTION] {
        set_if_missing(directory, tag, either.clone().unwrap_or(Rational::new(72, 1).into()));
    }
    set_if_missing(directory, tags::RESOLUTION_UNIT, 2u16);
}

/// Converts resolutions and colour coefficients to RATIONAL, since callers and other programs use any numeric type.
fn make_fractions(directory: &mut Directory) -> Result<()> {
    for tag in [tags::X_RESOLUTION, tags::Y_RESOLUTION, tags::YCBCR_COEFFICIENTS, tags::REFERENCE_BLACK_WHITE] {
        if let Some(value) = directory.get(tag).map(|value| value.convert(tags::FieldType::Rational)) {
            directory.set(tag, value.map_err(|error| error.at(tags::label(Family::Image, tag)))?);
        }
    }
    Ok(())
}

/// Keeps the caller's strips or tiles. Otherwise takes strips, or tiles if `unit` rows are too much for one.
fn choose_segments(directory: &mut Directory, given: &Layout, unit: u32) -> Result<()> {
    let (width, height) = given.segment_size();
    if given.is_tiled() {
        directory.remove(tags::ROWS_PER_STRIP);
        let step = TILE_STEP.max(unit);
        // JPEG blocks of chroma that is subsampled four times are 32 pixels wide.
        let across = directory.integer::<u32>(tags::YCBCR_SUBSAMPLING).filter(|_| unit >= 8).map_or(1, |by| 8 * by);
        let step_across = TILE_STEP.max(across);
        if width % step_across != 0 || height % step != 0 {
            return Err(Error::usage(format!(
                "tiles of {width} by {height} are no multiple of {step_across} by {step}"
            )));
        }
        return Ok(());
    }
    let fitting = (SEGMENT_BYTES / given.row_bytes(width)) as u32 / unit * unit;
    let rows = if directory.contains(tags::ROWS_PER_STRIP) {
        if height < given.height && height % unit != 0 {
            return Err(Error::usage(format!("RowsPerStrip (278) is {height}, which is no multiple of {unit}")));
        }
        height
    } else if fitting == 0 && height >= TILE_STEP {
        let tile_height = (height / TILE_STEP * TILE_STEP).min(128);
        let widest = (SEGMENT_BYTES * 8 / (given.pixel_bits() * u64::from(tile_height)) as usize) as u32;
        let tile_width = widest.min(width) / (2 * TILE_STEP) * (2 * TILE_STEP);
        directory.set(tags::TILE_WIDTH, tile_width).set(tags::TILE_LENGTH, tile_height);
        return Ok(());
    } else {
        fitting.max(unit).min(height)
    };
    directory.set(tags::ROWS_PER_STRIP, Value::short_or_long(rows));
    Ok(())
}

/// The tags of a gray or RGB thumbnail, which any reader of baseline TIFF takes.
pub(super) fn thumbnail(width: u32, height: u32, photometric: Photometric) -> Directory {
    let samples = if photometric == Photometric::RGB { 3 } else { 1 };
    let rows = (SEGMENT_BYTES as u32 / (width * u32::from(samples))).min(height);
    let mut directory = Directory::for_image(width, height, samples, 8, photometric);
    directory
        .set(tags::NEW_SUBFILE_TYPE, 1u32)
        .set(tags::ROWS_PER_STRIP, Value::short_or_long(rows))
        .set(tags::PLANAR_CONFIGURATION, Planar::CHUNKY)
        .set(tags::X_RESOLUTION, Rational::new(72, 1))
        .set(tags::Y_RESOLUTION, Rational::new(72, 1))
        .set(tags::RESOLUTION_UNIT, 2u16);
    directory
}

/// A frame's first directory: the thumbnail with the camera data, and the main image under it.
pub(super) fn tree(mut thumbnail: Directory, camera: &Directory, mut main: Directory) -> Directory {
    for tag in placement::tags_of(camera) {
        placement::transfer(tag, camera, &mut thumbnail);
    }
    // The main image repeats Orientation, as in the standard's examples, for readers that look at it alone.
    if camera.contains(tags::ORIENTATION) {
        placement::transfer(tags::ORIENTATION, camera, &mut main);
    } else {
        placement::transfer(tags::ORIENTATION, &main, &mut thumbnail);
    }
    thumbnail.add_child(tags::SUB_IFDS, main);
    thumbnail
}
