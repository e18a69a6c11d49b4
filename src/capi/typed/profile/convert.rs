//! Conversion to a profile.

use super::check::PROFILES;
use crate::capi::handle::TIFF;
use crate::capi::pointer::{Shared, UserData};
use crate::capi::typed::arguments::choose;
use crate::capi::typed::call::{FTIFFProgress, FTIFFStatus, Outcome, call_on, object, progress_callback};
use crate::capi::typed::file::shared;
use crate::capi::typed::options::{FTIFFCodecOptions, FTIFFCopyOptions, copy_options};
use crate::capi::typed::structs::InStruct;
use crate::profile::Conversion;

fn new_conversion(
    profile: u32,
    options: InStruct<FTIFFCopyOptions>,
    codec: InStruct<FTIFFCodecOptions>,
) -> Outcome<Conversion> {
    let mut conversion = Conversion::new(choose(profile, &PROFILES, "the profile")?);
    let (has_quality, default_quality) = (codec.read()?.quality != 0, conversion.options.codec.jpeg.quality);
    conversion.options = copy_options(options, codec)?;
    if !has_quality {
        conversion.options.codec.jpeg.quality = default_quality;
    }
    Ok(conversion)
}

/// Adds every page of `from` to `tif`, changed as far as an `FTIFF_PROFILE` demands, and then checks all of `tif`.
///
/// `tif` must be classic TIFF, and `profile` may be any but `FTIFF_PROFILE_AUTO`. `options` and `codec` choose among
/// what the profile allows. TIFF/EP takes only a compression and a quality, which for it is 90 by default.
///
/// Each change is a warning on `tif`. docs/conversion.md lists them, and `FTIFFIsLoss` says which are losses.
///
/// A result that does not conform gives `FTIFF_ERROR_UNSUPPORTED`. After any failure `tif` may hold pages that do not
/// conform, so convert into a new file.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFConvertFile(
    tif: Shared<TIFF>,
    from: Shared<TIFF>,
    profile: u32,
    options: InStruct<FTIFFCopyOptions>,
    codec: InStruct<FTIFFCodecOptions>,
    progress: FTIFFProgress,
    user: UserData,
) -> FTIFFStatus {
    call_on(tif, |tif| {
        let (from, conversion) = (object(shared(from))?, new_conversion(profile, options, codec)?);
        let mut progress = progress_callback(progress, user);
        Ok(from
            .with_reader(|source| tif.with_writer(|target| conversion.convert_file(source, target, &mut progress)))?)
    })
}

/// Works like `FTIFFConvertFile`, but converts only page `index` of `from`.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFConvertPage(
    tif: Shared<TIFF>,
    from: Shared<TIFF>,
    index: u32,
    profile: u32,
    options: InStruct<FTIFFCopyOptions>,
    codec: InStruct<FTIFFCodecOptions>,
    progress: FTIFFProgress,
    user: UserData,
) -> FTIFFStatus {
    call_on(tif, |tif| {
        let (from, conversion) = (object(shared(from))?, new_conversion(profile, options, codec)?);
        let mut progress = progress_callback(progress, user);
        // This gives a missing page the status that it has in every other call.
        from.page(index)?;
        Ok(from.with_reader(|source| {
            tif.with_writer(|target| conversion.convert_page(source, index, target, &mut progress))
        })?)
    })
}
