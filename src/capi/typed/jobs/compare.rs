//! Comparing two files.

use bytemuck::Zeroable;

use super::super::arguments::{check_flags, utf8};
use super::super::call::{FTIFFProgress, FTIFFStatus, create_from, object, progress_callback};
use super::super::file::shared;
use super::super::structs::{InStruct, growable};
use super::notes::FTIFFNotes;
use crate::CompareOptions;
use crate::capi::handle::TIFF;
use crate::capi::pointer::{Out, Owned, Shared, Text, UserData};

/// A flag of `FTIFFCompareOptions`: only the samples are compared.
pub const FTIFF_COMPARE_IGNORE_TAGS: u32 = 1;
/// The comparison stops at the first difference, and does not count the pixels that differ.
pub const FTIFF_COMPARE_FIRST_ONLY: u32 = 2;

/// What a comparison overlooks.
#[derive(Zeroable)]
#[repr(C)]
pub struct FTIFFCompareOptions<'a> {
    pub struct_size: usize,
    /// The tags that may differ, with commas between them, such as "DateTime,Exif". It may be NULL.
    pub ignored: Text<'a>,
    /// By how much a sample may differ, in the units of the samples.
    pub tolerance: f64,
    /// `FTIFF_COMPARE` flags.
    pub flags: u32,
    /// Must be 0.
    pub reserved: u32,
}

growable!(FTIFFCompareOptions<'_>);

/// Lists how two files differ: first in structure and samples, then in tags. `notes` is empty if they do not.
///
/// How the samples are stored is no difference: compression, tiles, planes, byte order or BigTIFF.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFCompare(
    first: Shared<TIFF>,
    second: Shared<TIFF>,
    options: InStruct<FTIFFCompareOptions>,
    progress: FTIFFProgress,
    user: UserData,
    notes: Out<Owned<FTIFFNotes>>,
) -> FTIFFStatus {
    create_from(shared(first), notes, |first| {
        let given = options.read()?;
        check_flags(given.flags, FTIFF_COMPARE_IGNORE_TAGS | FTIFF_COMPARE_FIRST_ONLY)?;
        super::super::arguments::check_reserved(given.reserved)?;
        let ignored = given.ignored.optional().map(|_| utf8(given.ignored, "ignored")).transpose()?;
        let options = CompareOptions {
            ignores_tags: given.flags & FTIFF_COMPARE_IGNORE_TAGS != 0,
            ignored: ignored.unwrap_or_default().split_terminator(',').map(Into::into).collect(),
            tolerance: given.tolerance,
            stops_at_first: given.flags & FTIFF_COMPARE_FIRST_ONLY != 0,
        };
        let (second, mut progress) = (object(shared(second))?.new_reader()?, progress_callback(progress, user));
        Ok(first.with_reader(|first| first.compare(&second, &options, &mut progress))?.into())
    })
}
