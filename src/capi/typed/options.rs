//! The structs of options, and what they mean to the core.

use bytemuck::Zeroable;

use super::arguments::{check_flags, check_reserved, choose, code_of, narrow, or_default};
use super::call::{Outcome, misuse};
use super::constants::*;
use super::picture::{FTIFFColorOptions, color_management};
use super::structs::{InStruct, growable};
use crate::codec::{CodecOptions, LercWrapper, PixarLogForm, SgiLogForm};
use crate::tags::{Compression, Planar, Predictor};
use crate::{
    Alpha, ByteOrder, Channels, CopyOptions, Depth, Geometry, Limits, PixelFormat, Region, Resize, Rotation, SizeClass,
    Threads, Threshold, Tiling, WriteOptions,
};

/// How to open a file.
#[derive(Zeroable)]
#[repr(C)]
pub struct FTIFFOpenOptions {
    pub struct_size: usize,
    /// How many threads work on one call, or `FTIFF_THREADS_AUTO`. 0 means what FERROTIFF_THREADS says, or else one.
    pub threads: i32,
    /// For a new file: an `FTIFF_ORDER` value.
    pub byte_order: u32,
    /// For a new file: an `FTIFF_SIZE` value.
    pub size_class: u32,
    /// Must be 0: no flag is defined yet.
    pub flags: u32,
    /// The most directories in one chain or tree. 0 means 1,048,576.
    pub max_directories: u32,
    /// The deepest nesting of child directories. 0 means 32. More than 256 counts as 256.
    pub max_depth: u32,
    /// The largest single allocation, in bytes. 0 means 4 GiB.
    pub max_allocation: usize,
    /// The most memory held at one time, in bytes. 0 means 8 GiB.
    pub max_memory: usize,
}

/// The settings of all codecs. Each codec ignores those of the others. The codec itself and the predictor are chosen by
/// tags.
#[derive(Zeroable)]
#[repr(C)]
pub struct FTIFFCodecOptions {
    pub struct_size: usize,
    /// `FTIFF_CODEC` flags.
    pub flags: u32,
    /// The level, if `FTIFF_CODEC_LEVEL` is set: for Deflate and PixarLog (0 to 12), Zstandard (1 to 22) or LZMA (0 to
    /// 9).
    pub level: i32,
    /// The quality of JPEG and WebP, 1 to 100. 0 means 75.
    pub quality: u32,
    /// 1 to 7 writes lossless JPEG with that predictor.
    pub jpeg_lossless_predictor: u32,
    /// The largest error that LERC may make in a sample.
    pub lerc_max_error: f64,
    /// A second compression around LERC: 0 none, 1 Deflate, 2 Zstandard.
    pub lerc_wrapper: u32,
    /// Must be 0.
    pub reserved: u32,
}

/// What to decode a page to. All zeros: 8-bit RGBA with straight alpha, rows as stored, no colour management.
#[derive(Zeroable)]
#[repr(C)]
pub struct FTIFFFormat {
    pub struct_size: usize,
    /// An `FTIFF_CHANNELS` value.
    pub channels: u32,
    /// An `FTIFF_DEPTH` value.
    pub depth: u32,
    /// `FTIFF_PREMULTIPLIED`, `FTIFF_UPRIGHT`, `FTIFF_SRGB`.
    pub flags: u32,
    /// Must be 0.
    pub reserved: u32,
}

/// What a copy changes, in SubIFDs too. Zero keeps the page's own; with all zeros the compressed bytes are copied.
#[derive(Zeroable)]
#[repr(C)]
pub struct FTIFFCopyOptions<'a> {
    pub struct_size: usize,
    /// A `COMPRESSION` value: compress anew, even if it is the page's own.
    pub compression: u32,
    /// A `PREDICTOR` value.
    pub predictor: u32,
    /// A `PLANARCONFIG` value.
    pub planar: u32,
    /// Strips of this height, or `FTIFF_ROWS_AUTO`.
    pub rows_per_strip: u32,
    /// Tiles of this width and of `tile_height`.
    pub tile_width: u32,
    pub tile_height: u32,
    /// `FTIFF_COPY` flags.
    pub flags: u32,
    /// Keep this rectangle of each page as it is shown. The crop, the rotation and the new size follow in this order.
    pub crop_x: u32,
    pub crop_y: u32,
    pub crop_width: u32,
    pub crop_height: u32,
    /// Turn clockwise by this multiple of 90 degrees. 360 only stores the page upright.
    pub rotation: i32,
    /// Resample to this size. A side that is 0 keeps the proportions.
    pub width: u32,
    pub height: u32,
    /// Resample by this factor instead.
    pub scale: f32,
    /// Make pages black and white. Pixels darker than this, from 1 to 255, become black. Or `FTIFF_THRESHOLD_AUTO`.
    pub threshold: u32,
    /// With a `cmyk_profile`, separate each colour page for that press, and embed the profile. It may be NULL.
    pub color: InStruct<'a, FTIFFColorOptions>,
}

growable!(FTIFFOpenOptions, FTIFFCodecOptions, FTIFFFormat);
growable!(FTIFFCopyOptions<'_>, first without flags);

pub(super) fn open_options(given: InStruct<FTIFFOpenOptions>) -> Outcome<WriteOptions> {
    let (given, usual) = (given.read()?, Limits::default());
    check_flags(given.flags, 0)?;
    let size_classes = [
        (FTIFF_SIZE_CLASSIC, SizeClass::Classic),
        (FTIFF_SIZE_BIG, SizeClass::Big),
        (FTIFF_SIZE_BIG_IF_NEEDED, SizeClass::BigIfNeeded),
    ];
    let orders = [
        (FTIFF_ORDER_NATIVE, ByteOrder::NATIVE),
        (FTIFF_ORDER_LITTLE, ByteOrder::Little),
        (FTIFF_ORDER_BIG, ByteOrder::Big),
    ];
    Ok(WriteOptions {
        byte_order: choose(given.byte_order, &orders, "byte_order")?,
        size_class: choose(given.size_class, &size_classes, "size_class")?,
        limits: Limits {
            single_allocation: or_default(given.max_allocation, usual.single_allocation),
            total_memory: or_default(given.max_memory, usual.total_memory),
            directories: or_default(given.max_directories, usual.directories),
            depth: or_default(given.max_depth, usual.depth),
        },
        threads: match given.threads {
            0 => Threads::FromEnvironment,
            FTIFF_THREADS_AUTO => Threads::Auto,
            count @ 1.. => Threads::Count(count as usize),
            count => return Err(misuse(format!("threads is {count}, which is out of range"))),
        },
    })
}

pub(super) fn codec_options(given: InStruct<FTIFFCodecOptions>) -> Outcome<CodecOptions> {
    let (given, mut options) = (given.read()?, CodecOptions::default());
    check_flags(given.flags, 2 * FTIFF_CODEC_LOG_FLOAT - 1)?;
    check_reserved(given.reserved)?;
    let has = |flag| given.flags & flag != 0;
    let up_to = |most, number: u32, what: &str| match number <= most {
        true => Ok((number > 0).then_some(number as u8)),
        false => Err(misuse(format!("{what} is {number}, but at most {most} is possible"))),
    };
    if given.level != 0 && !has(FTIFF_CODEC_LEVEL) {
        return Err(misuse("level is set without FTIFF_CODEC_LEVEL"));
    }
    if !(0.0..f64::INFINITY).contains(&given.lerc_max_error) {
        return Err(misuse(format!("lerc_max_error is {}, which is out of range", given.lerc_max_error)));
    }
    options.level = has(FTIFF_CODEC_LEVEL).then_some(given.level);
    options.fax.two_dimensional = has(FTIFF_CODEC_FAX_2D);
    options.fax.fill_bits = has(FTIFF_CODEC_FAX_FILL_BITS);
    if let Some(quality) = up_to(100, given.quality, "quality")? {
        (options.jpeg.quality, options.webp.quality) = (quality, quality);
    }
    options.jpeg.lossless_predictor = up_to(7, given.jpeg_lossless_predictor, "jpeg_lossless_predictor")?;
    options.jpeg.as_rgb = !has(FTIFF_CODEC_JPEG_YCBCR);
    options.jpeg.share_quantization_tables = !has(FTIFF_CODEC_JPEG_OWN_TABLES);
    options.jpeg.share_huffman_tables = !has(FTIFF_CODEC_JPEG_OWN_TABLES);
    options.webp.lossless = has(FTIFF_CODEC_WEBP_LOSSLESS);
    options.lerc.max_error = given.lerc_max_error;
    let wrappers = [(0, LercWrapper::None), (1, LercWrapper::Deflate), (2, LercWrapper::Zstd)];
    options.lerc.wrapper = choose(given.lerc_wrapper, &wrappers, "lerc_wrapper")?;
    options.sgilog.form = has(FTIFF_CODEC_LOG_FLOAT).then_some(SgiLogForm::Float);
    options.pixarlog_form = has(FTIFF_CODEC_LOG_FLOAT).then_some(PixarLogForm::Float);
    Ok(options)
}

pub(super) const CHANNELS: [(u32, Channels); 6] = [
    (FTIFF_CHANNELS_RGBA, Channels::Rgba),
    (FTIFF_CHANNELS_RGB, Channels::Rgb),
    (FTIFF_CHANNELS_GRAY, Channels::Gray),
    (FTIFF_CHANNELS_GRAY_ALPHA, Channels::GrayAlpha),
    (FTIFF_CHANNELS_CMYK, Channels::Cmyk),
    (FTIFF_CHANNELS_NATIVE, Channels::Native),
];
pub(super) const DEPTHS: [(u32, Depth); 3] =
    [(FTIFF_DEPTH_U8, Depth::U8), (FTIFF_DEPTH_U16, Depth::U16), (FTIFF_DEPTH_F32, Depth::F32)];

impl From<PixelFormat> for FTIFFFormat {
    fn from(format: PixelFormat) -> Self {
        let flag = |is_set, flag| if is_set { flag } else { 0 };
        Self {
            struct_size: size_of::<Self>(),
            channels: code_of(Some(format.channels), &CHANNELS),
            depth: code_of(Some(format.depth), &DEPTHS),
            flags: flag(format.alpha == Alpha::Premultiplied, FTIFF_PREMULTIPLIED)
                | flag(format.oriented, FTIFF_UPRIGHT)
                | flag(format.srgb, FTIFF_SRGB),
            reserved: 0,
        }
    }
}

pub(super) fn pixel_format(given: InStruct<FTIFFFormat>) -> Outcome<PixelFormat> {
    let given = given.read()?;
    check_flags(given.flags, FTIFF_PREMULTIPLIED | FTIFF_UPRIGHT | FTIFF_SRGB)?;
    check_reserved(given.reserved)?;
    Ok(PixelFormat {
        channels: choose(given.channels, &CHANNELS, "channels")?,
        depth: choose(given.depth, &DEPTHS, "depth")?,
        alpha: if given.flags & FTIFF_PREMULTIPLIED != 0 { Alpha::Premultiplied } else { Alpha::Straight },
        oriented: given.flags & FTIFF_UPRIGHT != 0,
        srgb: given.flags & FTIFF_SRGB != 0,
    })
}

fn geometry(given: &FTIFFCopyOptions) -> Outcome<Geometry> {
    let crop = Region { x: given.crop_x, y: given.crop_y, width: given.crop_width, height: given.crop_height };
    let bound = |side| or_default(side, u32::MAX);
    Ok(Geometry {
        crop: (crop != Region { x: 0, y: 0, width: 0, height: 0 }).then_some(crop),
        rotate: (given.rotation != 0).then(|| Rotation::from_degrees(given.rotation)).transpose()?,
        resize: match (given.width, given.height, given.scale, given.flags & FTIFF_COPY_FIT != 0) {
            (0, 0, _, true) => return Err(misuse("FTIFF_COPY_FIT needs a width or a height")),
            (0, 0, scale, _) => (scale != 0.0).then_some(Resize::Scale(scale.into())),
            (width, height, 0.0, true) => Some(Resize::Within(bound(width), bound(height))),
            (width, 0, 0.0, _) => Some(Resize::Width(width)),
            (0, height, 0.0, _) => Some(Resize::Height(height)),
            (width, height, 0.0, _) => Some(Resize::To(width, height)),
            _ => return Err(misuse("set either a width and a height, or a scale")),
        },
    })
}

pub(super) fn copy_options(
    given: InStruct<FTIFFCopyOptions>,
    codec: InStruct<FTIFFCodecOptions>,
) -> Outcome<CopyOptions> {
    let given = given.read()?;
    let code = |number, what| narrow(number, what).map(|code: u16| (code != 0).then_some(code));
    check_flags(given.flags, 2 * FTIFF_COPY_FIT - 1)?;
    let has = |flag| given.flags & flag != 0;
    Ok(CopyOptions {
        auto_compression: has(FTIFF_COPY_AUTO_COMPRESSION),
        pyramid: has(FTIFF_COPY_PYRAMID),
        cloud_optimized: has(FTIFF_COPY_CLOUD_OPTIMIZED),
        geometry: geometry(&given)?,
        management: color_management(&given.color)?,
        threshold: match given.threshold {
            0 => None,
            FTIFF_THRESHOLD_AUTO => Some(Threshold::Auto),
            level => Some(Threshold::Level(narrow(level, "threshold")?)),
        },
        compression: code(given.compression, "compression")?.map(Compression),
        predictor: code(given.predictor, "predictor")?.map(Predictor),
        planar: code(given.planar, "planar")?.map(Planar),
        tiling: match (given.rows_per_strip, given.tile_width, given.tile_height) {
            (0, 0, 0) => None,
            (FTIFF_ROWS_AUTO, 0, 0) => Some(Tiling::Strips { rows: 0 }),
            (rows, 0, 0) => Some(Tiling::Strips { rows }),
            (0, width @ 1.., height @ 1..) => Some(Tiling::Tiles { width, height, depth: 1 }),
            _ => return Err(misuse("set either rows_per_strip, or both tile_width and tile_height")),
        },
        codec: codec_options(codec)?,
    })
}
