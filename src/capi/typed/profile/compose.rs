//! Composing a final page.

use std::ffi::{c_char, c_void};
use std::path::Path;
use std::sync::Arc;

use super::constants::*;
use super::final_page::FTIFFComponent;
use super::inks::{FTIFFInk, inks_for_c};
use crate::capi::handle::TIFF;
use crate::capi::pointer;
use crate::capi::typed::Journal;
use crate::capi::typed::arguments::{check_flags, check_reserved, choose, fill_struct, growable, or, read_struct};
use crate::capi::typed::call::{Exclusive, FTIFFProgress, FTIFFStatus, Home, Object, Outcome};
use crate::capi::typed::call::{free, make_from, on, reporter};
use crate::capi::typed::page::FTIFFPage;
use crate::capi::typed::read::{FTIFFRegion, region_of};
use crate::capi::typed::texts::Texts;
use crate::profile::it::{Component, ComposeOptions, Composer, Output, find_in_folder};
use crate::sys::path_of;
use crate::{Error, ErrorKind, Reader, Result};

/// Stores the open file of a component, or NULL if there is none. It returns 0, or -1 on failure.
///
/// The file stays the caller's, who keeps it open as long as the composer is used.
pub type FTIFFResolver =
    Option<unsafe extern "C" fn(user: *mut c_void, component: *const FTIFFComponent, tif: *mut *mut TIFF) -> i32>;

/// Composes rectangles of a page. It holds a few lines of each component, and is for one thread at a time.
pub struct FTIFFComposer {
    composer: Exclusive<Composer>,
    home: Home,
    /// The files that the caller's resolver gave.
    components: Vec<Home>,
    inks: Vec<FTIFFInk>,
    missing: Vec<*const c_char>,
    _texts: Texts,
}

/// How to compose a page.
#[repr(C)]
pub struct FTIFFComposeOptions {
    pub struct_size: usize,
    /// Where the components are looked up, ignoring letter case. NULL: beside the FP file, if it has a path.
    pub folder: *const c_char,
    /// Pixels an inch. 0: that of the finest component.
    pub resolution: f64,
    /// Lowers the resolution, if need be, so that neither side has more pixels than this. 0: no limit.
    pub max_size: u32,
    /// An `FTIFF_OUTPUT` value.
    pub output: u32,
    /// `FTIFF_COMPOSE_SKIP_MISSING`.
    pub flags: u32,
    /// Must be 0.
    pub reserved: u32,
}

/// What a composer gives. The pointers hold until it is freed.
#[repr(C)]
pub struct FTIFFComposition {
    pub struct_size: usize,
    /// The bytes of one whole row.
    pub row_bytes: usize,
    /// The four process inks, then each spot ink of the components.
    pub inks: *const FTIFFInk,
    pub ink_count: usize,
    /// The names of the components that were left out.
    pub missing: *const *const c_char,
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

growable!(FTIFFComposeOptions, FTIFFComposition);

impl Object for FTIFFComposer {
    const NAME: &str = "the composer";

    fn journal(&self) -> Option<Arc<Journal>> {
        self.home.open().ok()
    }
}

impl FTIFFComposer {
    fn new(mut composer: Composer, home: Home, components: Vec<Home>) -> Outcome<Self> {
        home.open()?.note(&composer.take_warnings());
        let texts = Texts::default();
        let (inks, missing) =
            (inks_for_c(composer.inks(), &texts), composer.missing().iter().map(|name| texts.keep(name)).collect());
        Ok(Self { composer: Exclusive::new(composer), home, components, inks, missing, _texts: texts })
    }
}

unsafe fn compose_options<'a>(given: *const FTIFFComposeOptions) -> Outcome<(ComposeOptions, Option<&'a Path>)> {
    let given = unsafe { read_struct(given) }?;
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
    Ok((options, unsafe { pointer::string(given.folder, "the folder") }.ok().map(path_of)))
}

fn find_beside(tif: &TIFF, folder: Option<&Path>, component: &Component) -> Result<Option<Reader>> {
    // The name that comes with a descriptor or with the caller's functions need not be a path.
    let own = tif.shared.name().optional().map(path_of).filter(|path| !tif.shared.mode.has_callbacks && path.is_file());
    let folder = folder.or(own.and_then(Path::parent));
    let folder = folder.ok_or_else(|| Error::usage("the file has no path, so a folder or a resolver is needed"))?;
    find_in_folder(folder, &component.name, &tif.shared.options)
}

/// Prepares to compose an FP file, or else the file's first image alone. `resolver` may be NULL.
///
/// A missing component is `FTIFF_ERROR_IO` with a message that names it, unless `FTIFF_COMPOSE_SKIP_MISSING` is set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFNewComposer(
    tif: *mut TIFF,
    options: *const FTIFFComposeOptions,
    resolver: FTIFFResolver,
    user: *mut c_void,
    composer: *mut *mut FTIFFComposer,
) -> FTIFFStatus {
    let new = |tif: &TIFF| {
        let ((options, folder), mut components) = (unsafe { compose_options(options) }?, Vec::new());
        let mut find = |component: &Component| {
            let Some(resolver) = resolver else { return find_beside(tif, folder, component) };
            let (texts, mut found) = (Texts::default(), std::ptr::null_mut());
            if unsafe { resolver(user, &FTIFFComponent::new(component, &texts), &mut found) } != 0 {
                return Err(Error::new(ErrorKind::Io, "the resolver failed"));
            }
            let Ok(found) = (unsafe { pointer::reference::<TIFF>(found, "the component") }) else { return Ok(None) };
            components.push(found.home());
            found.new_reader().map(Some)
        };
        let composer = tif.with_reader(|file| Composer::new(file, &options, &mut find))?;
        FTIFFComposer::new(composer, tif.home(), components)
    };
    unsafe { make_from(tif, composer, new) }
}

/// Prepares to compose one image on bare paper: the quick way to reduce line work.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFNewPageComposer(
    page: *const FTIFFPage,
    options: *const FTIFFComposeOptions,
    composer: *mut *mut FTIFFComposer,
) -> FTIFFStatus {
    let new = |page: &FTIFFPage| {
        let ((page, journal), (options, _)) = (page.open()?, unsafe { compose_options(options) }?);
        FTIFFComposer::new(Composer::of_page(page, &options)?, Home::of(&journal), Vec::new())
    };
    unsafe { make_from(page, composer, new) }
}

/// The size and the inks of the composed page.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetComposition(
    composer: *mut FTIFFComposer,
    composition: *mut FTIFFComposition,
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
    unsafe {
        on(composer, |own| fill_struct(composition, || own.composer.with(|composer| Ok(describe(own, composer)))))
    }
}

/// Composes a rectangle. Each pixel is the exact average of the area that it covers, and bands that follow one another
/// down the page are decoded once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFCompose(
    composer: *mut FTIFFComposer,
    region: *const FTIFFRegion,
    buffer: *mut c_void,
    size: usize,
    stride: usize,
    progress: FTIFFProgress,
    user: *mut c_void,
) -> FTIFFStatus {
    let compose = |own: &FTIFFComposer| {
        let (journal, out) = (own.home.open()?, unsafe { pointer::bytes_mut(buffer, size, "the buffer") }?);
        own.components.iter().try_for_each(|home| home.open().map(drop))?;
        own.composer.with(|composer| {
            let region = unsafe { region_of(region) }.unwrap_or(composer.whole());
            let stride = or(stride, composer.row_bytes(region.width));
            let outcome = composer.read_with_progress(region, out, stride, &mut unsafe { reporter(progress, user) });
            journal.note(&composer.take_warnings());
            Ok(outcome?)
        })
    };
    unsafe { on(composer, compose) }
}

/// Frees a composer, and closes the components that it opened itself.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFFreeComposer(composer: *mut FTIFFComposer) {
    unsafe { free(composer) }
}
