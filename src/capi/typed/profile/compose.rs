//! Composing a final page.

use std::borrow::Cow;
use std::ffi::{c_char, c_void};
use std::path::Path;
use std::sync::Arc;

use bytemuck::Zeroable;

use super::constants::*;
use super::final_page::FTIFFComponent;
use super::inks::{FTIFFInk, inks_for_c};
use crate::capi::handle::{SharedFile, TIFF};
use crate::capi::pointer::{self, Address, In, Out, Owned, Shared, Text, UserData};
use crate::capi::typed::arguments::{check_flags, check_reserved, choose, or_default};
use crate::capi::typed::call::{
    Exclusive, FTIFFProgress, FTIFFStatus, FileRef, Object, Outcome, call_on, create_from, free, progress_callback,
};
use crate::capi::typed::file::shared;
use crate::capi::typed::page::FTIFFPage;
use crate::capi::typed::picture::folder_of;
use crate::capi::typed::read::{FTIFFRegion, region_of};
use crate::capi::typed::structs::{InStruct, OutStruct, fill_struct, growable};
use crate::capi::typed::texts::Texts;
use crate::profile::it::{Component, ComposeOptions, Composer, Output, find_in_folder};
use crate::sys::path_of;
use crate::{Error, ErrorKind, Reader, Result};

/// Stores the open file of a component, or NULL if there is none. It returns 0, or -1 on failure.
///
/// The file stays the caller's, who keeps it open as long as the composer is used.
pub type FTIFFResolver =
    Option<extern "C" fn(user: UserData, component: In<FTIFFComponent>, tif: Out<Shared<TIFF>>) -> i32>;

/// Composes rectangles of a page. It holds a few lines of each component, and is for one thread at a time.
pub struct FTIFFComposer {
    composer: Exclusive<Composer>,
    file: FileRef,
    /// The files that the caller's resolver gave.
    components: Vec<FileRef>,
    inks: Vec<FTIFFInk>,
    missing: Vec<Address<c_char>>,
    _texts: Texts,
}

/// How to compose a page.
#[derive(Zeroable)]
#[repr(C)]
pub struct FTIFFComposeOptions<'a> {
    pub struct_size: usize,
    /// Where the components are looked up, ignoring letter case. NULL means beside the FP file, if it has a path.
    pub folder: Text<'a>,
    /// Pixels an inch. 0 means that of the finest component.
    pub resolution: f64,
    /// Lowers the resolution, if need be, so that neither side has more pixels than this. 0 means no limit.
    pub max_size: u32,
    /// An `FTIFF_OUTPUT` value.
    pub output: u32,
    /// `FTIFF_COMPOSE_SKIP_MISSING`.
    pub flags: u32,
    /// Must be 0.
    pub reserved: u32,
}

/// Describes a composed page. The pointers are valid until the composer is freed.
#[repr(C)]
pub struct FTIFFComposition {
    pub struct_size: usize,
    /// The bytes of one whole row.
    pub row_bytes: usize,
    /// The four process inks, then each spot ink of the components.
    pub inks: *const FTIFFInk,
    pub ink_count: usize,
    /// The names of the components that were left out.
    pub missing: *const Address<c_char>,
    pub missing_count: usize,
    /// Pixels an inch.
    pub x_resolution: f64,
    pub y_resolution: f64,
    pub width: u32,
    pub height: u32,
    /// The bytes of a pixel.
    pub channels: u32,
    pub reserved: u32,
}

growable!(FTIFFComposeOptions<'_>, FTIFFComposition);

impl Object for FTIFFComposer {
    const NAME: &str = "the composer";

    fn file(&self) -> Option<Arc<SharedFile>> {
        self.file.open().ok()
    }
}

impl FTIFFComposer {
    fn new(mut composer: Composer, file: FileRef, components: Vec<FileRef>) -> Outcome<Self> {
        file.open()?.diagnostics().note(&composer.take_warnings());
        let texts = Texts::default();
        let (inks, missing) = (
            inks_for_c(composer.inks(), &texts),
            composer.missing().iter().map(|name| Address(texts.keep(name))).collect(),
        );
        Ok(Self { composer: Exclusive::new(composer), file, components, inks, missing, _texts: texts })
    }
}

fn compose_options<'a>(given: InStruct<FTIFFComposeOptions<'a>>) -> Outcome<(ComposeOptions, Option<Cow<'a, Path>>)> {
    let given = given.read()?;
    check_flags(given.flags, FTIFF_COMPOSE_SKIP_MISSING)?;
    check_reserved(given.reserved)?;
    let outputs = [
        (FTIFF_OUTPUT_SEPARATIONS, Output::Separations),
        (FTIFF_OUTPUT_CMYK, Output::Cmyk),
        (FTIFF_OUTPUT_RGB, Output::Rgb),
    ];
    let options = ComposeOptions {
        resolution: (given.resolution != 0.0).then_some(given.resolution),
        max_size: (given.max_size != 0).then_some(given.max_size),
        output: choose(given.output, &outputs, "output")?,
        skip_missing: given.flags & FTIFF_COMPOSE_SKIP_MISSING != 0,
    };
    Ok((options, given.folder.optional().map(path_of)))
}

fn find_beside(file: &SharedFile, folder: Option<&Path>, component: &Component) -> Result<Option<Reader>> {
    let own = folder_of(file);
    let folder = folder.or(own.as_deref());
    let folder = folder.ok_or_else(|| Error::usage("the file has no path, so a folder or a resolver is needed"))?;
    find_in_folder(folder, &component.name, &file.options)
}

/// Prepares to compose an FP file, or else the file's first image alone. `resolver` may be NULL.
///
/// A missing component is `FTIFF_ERROR_IO` with a message that names it, unless `FTIFF_COMPOSE_SKIP_MISSING` is set.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFNewComposer(
    tif: Shared<TIFF>,
    options: InStruct<FTIFFComposeOptions>,
    resolver: FTIFFResolver,
    user: UserData,
    composer: Out<Owned<FTIFFComposer>>,
) -> FTIFFStatus {
    let new = |file: &Arc<SharedFile>| {
        let ((options, folder), mut components) = (compose_options(options)?, Vec::new());
        let mut find = |component: &Component| {
            let Some(resolver) = resolver else { return find_beside(file, folder.as_deref(), component) };
            let (texts, mut found) = (Texts::default(), Shared::default());
            if resolver(user, In::from(&FTIFFComponent::new(component, &texts)), Out::from(&mut found)) != 0 {
                return Err(Error::new(ErrorKind::Io, "the resolver failed"));
            }
            let Some(found) = shared(found).optional() else { return Ok(None) };
            components.push(FileRef::of(found));
            found.new_reader().map(Some)
        };
        let composer = file.with_reader(|reader| Composer::new(reader, &options, &mut find))?;
        FTIFFComposer::new(composer, FileRef::of(file), components)
    };
    create_from(shared(tif), composer, new)
}

/// Prepares to compose one image on bare paper. This is the quick way to reduce line work.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFNewPageComposer(
    page: In<FTIFFPage>,
    options: InStruct<FTIFFComposeOptions>,
    composer: Out<Owned<FTIFFComposer>>,
) -> FTIFFStatus {
    let new = |page: &FTIFFPage| {
        let (page, file, (options, _)) = (page.open()?, page.file.clone(), compose_options(options)?);
        FTIFFComposer::new(Composer::of_page(page, &options)?, file, Vec::new())
    };
    create_from(page, composer, new)
}

/// Gets the size and the inks of the composed page.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetComposition(
    composer: Shared<FTIFFComposer>,
    composition: OutStruct<FTIFFComposition>,
) -> FTIFFStatus {
    let describe = |own: &FTIFFComposer, composer: &Composer| FTIFFComposition {
        struct_size: size_of::<FTIFFComposition>(),
        row_bytes: composer.row_bytes(composer.width()),
        inks: pointer::to_first(&own.inks),
        ink_count: own.inks.len(),
        missing: pointer::to_first(&own.missing),
        missing_count: own.missing.len(),
        x_resolution: composer.resolution().0,
        y_resolution: composer.resolution().1,
        width: composer.width(),
        height: composer.height(),
        channels: composer.channels().into(),
        reserved: 0,
    };
    call_on(composer, |own| fill_struct(composition, || own.composer.with(|composer| Ok(describe(own, composer)))))
}

/// Composes a rectangle. Each pixel is the exact average of the area that it covers, and bands that follow one another
/// down the page are decoded once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFCompose(
    composer: Shared<FTIFFComposer>,
    region: In<FTIFFRegion>,
    buffer: *mut c_void,
    size: usize,
    stride: usize,
    progress: FTIFFProgress,
    user: UserData,
) -> FTIFFStatus {
    // SAFETY: the header requires `size` bytes at `buffer`, which nothing else uses during the call.
    let buffer = unsafe { pointer::output(buffer.cast::<u8>(), size, "the buffer") };
    let compose = |own: &FTIFFComposer| {
        let (file, out) = (own.file.open()?, buffer?);
        own.components.iter().try_for_each(|file| file.open().map(drop))?;
        own.composer.with(|composer| {
            let region = region_of(region).unwrap_or(composer.whole());
            let stride = or_default(stride, composer.row_bytes(region.width));
            let outcome = composer.read_with_progress(region, out, stride, &mut progress_callback(progress, user));
            file.diagnostics().note(&composer.take_warnings());
            Ok(outcome?)
        })
    };
    call_on(composer, compose)
}

/// Frees a composer, and closes the components that it opened itself.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFFreeComposer(composer: Owned<FTIFFComposer>) {
    free(composer)
}
