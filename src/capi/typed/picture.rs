//! A page as it is meant to be seen, and the options of colour management.

use std::ffi::c_void;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bytemuck::Zeroable;

use super::arguments::{check_flags, choose, code_of, or_default};
use super::call::{
    Exclusive, FTIFFProgress, FTIFFStatus, FileRef, Object, Outcome, call_on, create_from, free, misuse,
    progress_callback,
};
use super::file::shared;
use super::options::{CHANNELS, DEPTHS};
use super::structs::{InStruct, OutStruct, fill_struct, growable};
use crate::capi::handle::{SharedFile, TIFF};
use crate::capi::pointer::{self, Out, Owned, Shared, Text, UserData};
use crate::sys::path_of;
use crate::{CmykProfile, ColorManagement, ImageChoice, Intent, Picture, PictureOptions, Stretch};

/// The rendering intents, by the ICC's numbers. This one squeezes all colours into the gamut.
pub const FTIFF_INTENT_PERCEPTUAL: u32 = 0;
/// Keeps the colours within the gamut, relative to the paper's white.
pub const FTIFF_INTENT_RELATIVE_COLORIMETRIC: u32 = 1;
/// Keeps colours vivid.
pub const FTIFF_INTENT_SATURATION: u32 = 2;
/// Like the relative one, but the paper's own colour shows.
pub const FTIFF_INTENT_ABSOLUTE_COLORIMETRIC: u32 = 3;

/// The darkest neutral of one profile becomes that of the other.
pub const FTIFF_COLOR_BLACK_POINT: u32 = 1;

/// Which image a picture shows: the page's own, but a camera's main image for its thumbnail, and a composed final page
/// for its preview.
pub const FTIFF_IMAGE_MAIN: u32 = 0;
/// The page's own image, whatever it is.
pub const FTIFF_IMAGE_OWN: u32 = 1;
/// The image in the SubIFD that `sub_image` counts.
pub const FTIFF_IMAGE_SUB: u32 = 2;

/// Take `channels` from the options. Otherwise a picture is gray or RGB, with alpha if the page has any, or a mask.
pub const FTIFF_PICTURE_CHANNELS: u32 = 1;
/// Take `depth` from the options. Otherwise a picture has 16 bits if the page has more than 8.
pub const FTIFF_PICTURE_DEPTH: u32 = 2;
/// Put the picture on white paper, so that it needs no alpha.
pub const FTIFF_PICTURE_OPAQUE: u32 = 4;
/// Leave pixels that are not square as they are.
pub const FTIFF_PICTURE_STORED_ASPECT: u32 = 8;
/// Show measurements from `black` to `white`, or from the least to the greatest if both are 0. Pixels that are NaN or
/// have the value of GDAL_NODATA become transparent.
pub const FTIFF_PICTURE_STRETCH: u32 = 16;
/// Make warnings of damaged data and of missing components.
pub const FTIFF_PICTURE_KEEP_GOING: u32 = 32;

/// How colours go through ICC profiles.
#[derive(Zeroable)]
#[repr(C)]
pub struct FTIFFColorOptions {
    pub struct_size: usize,
    /// The ICC profile of a press, or NULL. Colours that become CMYK are separated for it, and CMYK without a profile
    /// of its own is taken to be for it. The bytes are copied.
    pub cmyk_profile: *const c_void,
    pub cmyk_profile_size: usize,
    /// An `FTIFF_INTENT` value.
    pub intent: u32,
    /// `FTIFF_COLOR_BLACK_POINT`.
    pub flags: u32,
}

/// How to make the picture of a page.
#[derive(Zeroable)]
#[repr(C)]
pub struct FTIFFPictureOptions<'a> {
    pub struct_size: usize,
    /// Where the components of a final page are looked up. NULL means beside the file, if it has a path.
    pub folder: Text<'a>,
    /// NULL means the perceptual intent, and no profile but the page's own.
    pub color: InStruct<'a, FTIFFColorOptions>,
    /// With `FTIFF_IMAGE_SUB`: which SubIFD, counted from 0.
    pub sub_image: usize,
    /// With `FTIFF_PICTURE_STRETCH`: the values that become black and white.
    pub black: f64,
    pub white: f64,
    /// An `FTIFF_IMAGE` value.
    pub image: u32,
    /// An `FTIFF_CHANNELS` value other than the native ones. Without alpha, the picture lies on white paper.
    pub channels: u32,
    /// An `FTIFF_DEPTH` value.
    pub depth: u32,
    /// Reduces the picture, in proportion, until it is no wider and no higher than this. 0 means no limit.
    pub max_width: u32,
    pub max_height: u32,
    /// `FTIFF_PICTURE` flags.
    pub flags: u32,
}

/// Describes a picture.
#[repr(C)]
pub struct FTIFFPictureInfo {
    pub struct_size: usize,
    /// The bytes of one whole row.
    pub row_bytes: usize,
    /// Pixels an inch, or 0 if the page does not say how large it is.
    pub x_resolution: f64,
    pub y_resolution: f64,
    /// The values that are shown as black and white, or both 0 if the picture is not stretched.
    pub black: f64,
    pub white: f64,
    pub width: u32,
    pub height: u32,
    /// An `FTIFF_CHANNELS` value. Alpha is straight.
    pub channels: u32,
    /// An `FTIFF_DEPTH` value.
    pub depth: u32,
}

growable!(FTIFFColorOptions, FTIFFPictureOptions<'_>, FTIFFPictureInfo);

/// Gives the rows of a page's picture once, from the top. It is for one thread at a time.
pub struct FTIFFPicture {
    picture: Exclusive<Picture>,
    file: FileRef,
}

impl Object for FTIFFPicture {
    const NAME: &str = "the picture";

    fn file(&self) -> Option<Arc<SharedFile>> {
        self.file.open().ok()
    }
}

/// The file's folder. The name that comes with a descriptor or with the caller's functions need not be a path.
pub(super) fn folder_of(file: &SharedFile) -> Option<PathBuf> {
    file.name()
        .optional()
        .map(path_of)
        .filter(|path| !file.mode.has_callbacks && path.is_file())?
        .parent()
        .map(Path::to_path_buf)
}

pub(super) fn color_management(given: &InStruct<FTIFFColorOptions>) -> Outcome<ColorManagement> {
    let given = given.read()?;
    check_flags(given.flags, FTIFF_COLOR_BLACK_POINT)?;
    let intents = [
        (FTIFF_INTENT_PERCEPTUAL, Intent::Perceptual),
        (FTIFF_INTENT_RELATIVE_COLORIMETRIC, Intent::RelativeColorimetric),
        (FTIFF_INTENT_SATURATION, Intent::Saturation),
        (FTIFF_INTENT_ABSOLUTE_COLORIMETRIC, Intent::AbsoluteColorimetric),
    ];
    // SAFETY: an `InStruct` promises valid members, and the header requires this many bytes at `cmyk_profile`.
    let profile = unsafe { pointer::input(given.cmyk_profile.cast::<u8>(), given.cmyk_profile_size, "cmyk_profile") }?;
    Ok(ColorManagement {
        intent: choose(given.intent, &intents, "intent")?,
        black_point_compensation: given.flags & FTIFF_COLOR_BLACK_POINT != 0,
        cmyk_profile: (!given.cmyk_profile.is_null()).then(|| CmykProfile::new(profile)).transpose()?,
    })
}

pub(super) fn picture_options(given: InStruct<FTIFFPictureOptions>, file: &SharedFile) -> Outcome<PictureOptions> {
    let given = given.read()?;
    check_flags(given.flags, 2 * FTIFF_PICTURE_KEEP_GOING - 1)?;
    let has = |flag| given.flags & flag != 0;
    let has_range = (given.black, given.white) != (0.0, 0.0);
    let companions = [
        (given.channels != 0, FTIFF_PICTURE_CHANNELS, "channels is set without FTIFF_PICTURE_CHANNELS"),
        (given.depth != 0, FTIFF_PICTURE_DEPTH, "depth is set without FTIFF_PICTURE_DEPTH"),
        (has_range, FTIFF_PICTURE_STRETCH, "black or white is set without FTIFF_PICTURE_STRETCH"),
    ];
    if let Some((.., fault)) = companions.into_iter().find(|&(is_set, flag, _)| is_set && !has(flag)) {
        return Err(misuse(fault));
    }
    let images = [
        (FTIFF_IMAGE_MAIN, ImageChoice::Main),
        (FTIFF_IMAGE_OWN, ImageChoice::Own),
        (FTIFF_IMAGE_SUB, ImageChoice::SubImage(given.sub_image)),
    ];
    let most = (or_default(given.max_width, u32::MAX), or_default(given.max_height, u32::MAX));
    let stretch = if has_range { Stretch::Between(given.black, given.white) } else { Stretch::Extremes };
    Ok(PictureOptions {
        image: choose(given.image, &images, "image")?,
        channels: Some(choose(given.channels, &CHANNELS, "channels")?).filter(|_| has(FTIFF_PICTURE_CHANNELS)),
        depth: Some(choose(given.depth, &DEPTHS, "depth")?).filter(|_| has(FTIFF_PICTURE_DEPTH)),
        opaque: has(FTIFF_PICTURE_OPAQUE),
        max_size: (most != (u32::MAX, u32::MAX)).then_some(most),
        stored_aspect: has(FTIFF_PICTURE_STORED_ASPECT),
        stretch: has(FTIFF_PICTURE_STRETCH).then_some(stretch),
        management: color_management(&given.color)?,
        keep_going: has(FTIFF_PICTURE_KEEP_GOING),
        folder: given.folder.optional().map(|folder| path_of(folder).to_path_buf()).or(folder_of(file)),
        ..PictureOptions::default()
    })
}

/// Prepares the picture of page `index`: its main image, upright, in sRGB, with square pixels and its mask as alpha.
///
/// Only stretching to the least and the greatest value reads pixels here, and reports to `progress`.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFNewPicture(
    tif: Shared<TIFF>,
    index: u32,
    options: InStruct<FTIFFPictureOptions>,
    progress: FTIFFProgress,
    user: UserData,
    picture: Out<Owned<FTIFFPicture>>,
) -> FTIFFStatus {
    create_from(shared(tif), picture, |file: &Arc<SharedFile>| {
        let (options, mut progress) = (picture_options(options, file)?, progress_callback(progress, user));
        // This gives a missing page the status that it has in every other call.
        file.page(index)?;
        let picture = file.with_reader(|reader| Picture::new(reader, index, &options, &mut progress))?;
        Ok(FTIFFPicture { picture: Exclusive::new(picture), file: FileRef::of(file) })
    })
}

/// Gets the size and the format of a picture.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetPictureInfo(picture: Shared<FTIFFPicture>, info: OutStruct<FTIFFPictureInfo>) -> FTIFFStatus {
    let describe = |picture: &mut Picture| {
        let (x_resolution, y_resolution) = picture.resolution().unwrap_or_default();
        let (black, white) = picture.stretched_range().unwrap_or_default();
        Ok(FTIFFPictureInfo {
            struct_size: size_of::<FTIFFPictureInfo>(),
            row_bytes: picture.row_bytes(),
            x_resolution,
            y_resolution,
            black,
            white,
            width: picture.width(),
            height: picture.height(),
            channels: code_of(Some(picture.format().channels), &CHANNELS),
            depth: code_of(Some(picture.format().depth), &DEPTHS),
        })
    };
    call_on(picture, |own| fill_struct(info, || own.picture.with(describe)))
}

/// Reads the next `rows` of a picture. `progress` gets the fraction of the whole picture that is done.
///
/// After an error in reading, or a cancellation, there are no more rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFReadPicture(
    picture: Shared<FTIFFPicture>,
    rows: u32,
    buffer: *mut c_void,
    size: usize,
    stride: usize,
    progress: FTIFFProgress,
    user: UserData,
) -> FTIFFStatus {
    // SAFETY: the header requires `size` bytes at `buffer`, which nothing else uses during the call.
    let buffer = unsafe { pointer::output(buffer.cast::<u8>(), size, "the buffer") };
    call_on(picture, |own| {
        let (_file, out) = (own.file.open()?, buffer?);
        own.picture.with(|picture| {
            let stride = or_default(stride, picture.row_bytes());
            Ok(picture.read_rows(rows, out, stride, &mut progress_callback(progress, user))?)
        })
    })
}

/// Frees a picture, and closes the components that it opened.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFFreePicture(picture: Owned<FTIFFPicture>) {
    free(picture)
}
