//! The types and levels of TIFF/IT files.

use bytemuck::Zeroable;

use super::constants::*;
use super::inks::{FTIFFITColors, colors_of};
use crate::capi::handle::TIFF;
use crate::capi::pointer::{Out, Owned, Shared};
use crate::capi::typed::arguments::{check_reserved, choose, code_of, narrow, or_default};
use crate::capi::typed::call::{FTIFFStatus, call_on, create, misuse, not_found};
use crate::capi::typed::file::shared;
use crate::capi::typed::structs::{InStruct, growable};
use crate::capi::typed::tags::FTIFFTags;
use crate::profile::it::{self, FileType, ImageSpec, Level};
use crate::tags::{Compression, Family, Photometric, Planar};

/// A TIFF/IT image that is to be written. From `y_resolution` on, zero gives the plainest image of the type.
#[derive(Zeroable)]
#[repr(C)]
pub struct FTIFFITSpec {
    pub struct_size: usize,
    /// An `FTIFF_IT` type other than FP.
    pub file_type: u32,
    /// The level that it must meet: `FTIFF_PROFILE_IT`, `FTIFF_PROFILE_IT_P1` or `FTIFF_PROFILE_IT_P2`.
    pub level: u32,
    pub width: u32,
    pub height: u32,
    /// Pixels an inch.
    pub x_resolution: f64,
    /// 0 means the same as `x_resolution`.
    pub y_resolution: f64,
    /// CT and MP may have 16.
    pub bits: u32,
    /// A `PHOTOMETRIC` value. CT may be RGB, CIE Lab, or YCbCr in JPEG.
    pub photometric: u32,
    /// A `COMPRESSION` value. CT and MP may be JPEG or Deflate; BP and SD Group 4 or Deflate.
    pub compression: u32,
    /// A `PLANARCONFIG` value. CT may be interleaved by plane, or by line (32768).
    pub planar: u32,
    /// Uncompressed CT and MP lines are padded to 2 to this power in bytes: 0, 1, 2, 9 or 10.
    pub raster_padding: u32,
    /// Must be 0.
    pub reserved: u32,
}

growable!(FTIFFITSpec);

pub(super) const TYPES: [(u32, FileType); 8] = [
    (FTIFF_IT_CT, FileType::Ct),
    (FTIFF_IT_LW, FileType::Lw),
    (FTIFF_IT_HC, FileType::Hc),
    (FTIFF_IT_MP, FileType::Mp),
    (FTIFF_IT_BP, FileType::Bp),
    (FTIFF_IT_BL, FileType::Bl),
    (FTIFF_IT_SD, FileType::Sd),
    (FTIFF_IT_FP, FileType::Fp),
];

const LEVELS: [(u32, Level); 3] =
    [(FTIFF_PROFILE_IT, Level::Full), (FTIFF_PROFILE_IT_P1, Level::P1), (FTIFF_PROFILE_IT_P2, Level::P2)];

/// Finds the `FTIFF_IT` type that the file's tags indicate, or returns `FTIFF_ERROR_NOT_FOUND`. A plain CMYK image is a
/// CT.
///
/// `level` gets the strictest `FTIFF_PROFILE_IT` level that its tags meet, or 0 if they meet none. Either result may be
/// NULL.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFIdentifyIT(tif: Shared<TIFF>, file_type: Out<u32>, level: Out<u32>) -> FTIFFStatus {
    call_on(shared(tif), |file| {
        let (marked, met) =
            file.with_reader(|reader| Ok((FileType::of(reader.page(0)?.directory()), it::identify(reader)?)))?;
        marked.ok_or_else(|| not_found("the file has the marks of no TIFF/IT type"))?;
        file_type.put(code_of(marked, &TYPES));
        level.put(code_of(met.map(|(_, level)| level), &LEVELS));
        Ok(())
    })
}

/// Makes the tags of a TIFF/IT image, for `FTIFFWritePage` or `FTIFFBeginImage`. NULL `colors` are the process inks.
///
/// It is an error to ask for what the type or the level forbids.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFNewITTags(
    spec: InStruct<FTIFFITSpec>,
    colors: InStruct<FTIFFITColors>,
    tags: Out<Owned<FTIFFTags>>,
) -> FTIFFStatus {
    let new = || {
        if spec.is_null() {
            return Err(misuse("FTIFFITSpec is NULL"));
        }
        let given = spec.read()?;
        check_reserved(given.reserved)?;
        let (file_type, level) =
            (choose(given.file_type, &TYPES, "file_type")?, choose(given.level, &LEVELS, "level")?);
        let plain = ImageSpec::new(file_type, level, given.width, given.height, given.x_resolution);
        let spec = ImageSpec {
            resolution: (given.x_resolution, or_default(given.y_resolution, given.x_resolution)),
            bits: or_default(narrow(given.bits, "bits")?, plain.bits),
            photometric: Photometric(or_default(narrow(given.photometric, "photometric")?, plain.photometric.0)),
            compression: Compression(or_default(narrow(given.compression, "compression")?, plain.compression.0)),
            planar: Planar(or_default(narrow(given.planar, "planar")?, plain.planar.0)),
            raster_padding: narrow(given.raster_padding, "raster_padding")?,
            // SAFETY: the header requires valid arrays, colours and names in `colors`.
            colors: unsafe { colors_of(colors) }?,
            ..plain
        };
        Ok(FTIFFTags::new(spec.directory()?, Family::Image))
    };
    create(tags, new)
}
