//! PNG and JPEG in, and PNG, JPEG and PDF out.

use std::fs::File;

use bytemuck::Zeroable;

use super::arguments::{choose, narrow};
use super::call::{FTIFFProgress, FTIFFStatus, Outcome, call_on, misuse, progress_callback};
use super::file::shared;
use super::options::{FTIFFCodecOptions, FTIFFCopyOptions, copy_options};
use super::picture::{FTIFFPictureOptions, picture_options};
use super::sources::{FTIFFRead, FTIFFWrite, Sequential, spool};
use super::structs::{InStruct, growable};
use crate::capi::handle::{SharedFile, TIFF};
use crate::capi::pointer::{self, Shared, Text, UserData};
use crate::sys::path_of;
use crate::{Error, ExportFormat, ExportOptions, Reader, Result, Warning};

/// One page as its picture.
pub const FTIFF_EXPORT_PNG: u32 = 1;
/// One page, with its Exif and XMP. JPEG data in strips passes through.
pub const FTIFF_EXPORT_JPEG: u32 = 2;
/// Any number of pages, each at its true size. Group 4 and JPEG data pass through, and the rest is lossless.
pub const FTIFF_EXPORT_PDF: u32 = 3;

/// What to export.
#[derive(Zeroable)]
#[repr(C)]
pub struct FTIFFExportOptions<'a> {
    pub struct_size: usize,
    /// The pages' indices. Without any, PDF gets all but masks and overviews, and the other formats get the first.
    pub pages: *const u32,
    pub page_count: usize,
    /// How a page becomes a picture, or NULL.
    pub picture: InStruct<'a, FTIFFPictureOptions<'a>>,
    /// From 1 to 100, to compress pixels anew as JPEG. With 0, PDF is lossless and a JPEG file has 90.
    pub quality: u32,
    pub reserved: u32,
}

growable!(FTIFFExportOptions<'_>);

/// Adds a PNG or JPEG file as a page, with its ICC profile, resolution, Exif and XMP. `read` is called to the end.
///
/// By default a JPEG is wrapped without recoding, and a PNG gets Deflate. Whatever is left out is a warning on `tif`.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFImport(
    tif: Shared<TIFF>,
    read: FTIFFRead,
    read_user: UserData,
    options: InStruct<FTIFFCopyOptions>,
    codec: InStruct<FTIFFCodecOptions>,
    progress: FTIFFProgress,
    user: UserData,
) -> FTIFFStatus {
    call_on(tif, |tif| {
        let (options, source) = (copy_options(options, codec)?, spool(read, read_user)?);
        tif.with_writer(|writer| writer.import(&source, &options, &mut progress_callback(progress, user)))?;
        Ok(())
    })
}

/// Works like `FTIFFImport`, for the file at `path`.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFImportFile(
    tif: Shared<TIFF>,
    path: Text,
    options: InStruct<FTIFFCopyOptions>,
    codec: InStruct<FTIFFCodecOptions>,
    progress: FTIFFProgress,
    user: UserData,
) -> FTIFFStatus {
    call_on(tif, |tif| {
        let (options, path) = (copy_options(options, codec)?, path_of(path.get("the path")?));
        let source = File::open(&path).map_err(|error| Error::from(error).at(path.display()))?;
        tif.with_writer(|writer| writer.import(&source, &options, &mut progress_callback(progress, user)))?;
        Ok(())
    })
}

fn export(
    file: &SharedFile,
    format: u32,
    given: InStruct<FTIFFExportOptions>,
    write: impl FnOnce(&Reader, &ExportOptions) -> Result<Vec<Warning>>,
) -> Outcome {
    let formats = [
        (FTIFF_EXPORT_PNG, ExportFormat::Png),
        (FTIFF_EXPORT_JPEG, ExportFormat::Jpeg),
        (FTIFF_EXPORT_PDF, ExportFormat::Pdf),
    ];
    let (mut options, given) = (ExportOptions::new(choose(format, &formats, "the format")?), given.read()?);
    if given.reserved != 0 {
        return Err(misuse("reserved must be 0"));
    }
    // SAFETY: an `InStruct` promises valid members, and the header requires `page_count` items at `pages`.
    options.pages = unsafe { pointer::input(given.pages, given.page_count, "pages") }?.to_vec();
    options.quality = Some(narrow(given.quality, "quality")?).filter(|&quality| quality != 0);
    options.picture = picture_options(given.picture, file)?;
    // This gives a missing page the status that it has in every other call.
    options.pages.iter().try_for_each(|&index| file.page_offset(index).map(drop))?;
    file.diagnostics().note(&file.with_reader(|reader| write(reader, &options))?);
    Ok(())
}

/// Sends pages to `write` in order, in an `FTIFF_EXPORT` format. After a failure, what was sent is no whole file.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFExport(
    tif: Shared<TIFF>,
    format: u32,
    options: InStruct<FTIFFExportOptions>,
    write: FTIFFWrite,
    write_user: UserData,
    progress: FTIFFProgress,
    user: UserData,
) -> FTIFFStatus {
    call_on(shared(tif), |file| {
        write.ok_or_else(|| misuse("the write callback is NULL"))?;
        let (mut out, mut progress) = (Sequential(write, write_user), progress_callback(progress, user));
        export(file, format, options, |reader, options| reader.export(&mut out, options, &mut progress))
    })
}

/// Works like `FTIFFExport`, for the file at `path`, which is replaced only once the new one is whole.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFExportFile(
    tif: Shared<TIFF>,
    format: u32,
    options: InStruct<FTIFFExportOptions>,
    path: Text,
    progress: FTIFFProgress,
    user: UserData,
) -> FTIFFStatus {
    call_on(shared(tif), |file| {
        let (path, mut progress) = (path_of(path.get("the path")?), progress_callback(progress, user));
        export(file, format, options, |reader, options| reader.export_file(&path, options, &mut progress))
    })
}
