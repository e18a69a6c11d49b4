//! TIFF/IT's final pages.

use std::ffi::c_char;

use super::it::TYPES;
use crate::capi::handle::TIFF;
use crate::capi::pointer;
use crate::capi::typed::arguments::{code_of, fill_struct, growable, item, utf8};
use crate::capi::typed::call::{FTIFFStatus, Object, Outcome, free, make_from, object, on};
use crate::capi::typed::page::FTIFFPage;
use crate::capi::typed::texts::Texts;
use crate::profile::it::{Component, FinalPage, Placement, write_final_page};

/// The contents of an FP file, apart from its preview, which is its page 0. Its texts hold until it is freed.
pub struct FTIFFFinalPage {
    page: FinalPage,
    texts: Texts,
}

/// A final page as a whole.
#[repr(C)]
pub struct FTIFFFinalPageInfo {
    pub struct_size: usize,
    /// The name that the file was made with.
    pub name: *const c_char,
    pub component_count: usize,
    /// In inches.
    pub width: f64,
    pub height: f64,
}

/// One image of a final page, as the FP file describes it.
#[repr(C)]
pub struct FTIFFComponent {
    pub struct_size: usize,
    /// The name of its file. It comes from the FP file, so it may be anything: never use it as a path.
    pub name: *const c_char,
    /// Pixels an inch.
    pub x_resolution: f64,
    pub y_resolution: f64,
    /// Inches from the page's top left corner to its own.
    pub x: f64,
    pub y: f64,
    /// In pixels.
    pub width: u32,
    pub height: u32,
    /// An `FTIFF_IT` type, or 0.
    pub file_type: u32,
    pub reserved: u32,
}

/// A finished image, and where a final page puts it.
#[repr(C)]
pub struct FTIFFPlacement {
    /// The name of its file, which must lie beside the FP file.
    pub name: *const c_char,
    /// The first page of that file.
    pub page: *const FTIFFPage,
    /// Inches from the page's top left corner to its own.
    pub x: f64,
    pub y: f64,
}

growable!(FTIFFFinalPageInfo, FTIFFComponent);

impl Object for FTIFFFinalPage {
    const NAME: &str = "the final page";
}

impl FTIFFComponent {
    pub(super) fn new(component: &Component, texts: &Texts) -> Self {
        Self {
            struct_size: size_of::<Self>(),
            name: texts.keep(&component.name),
            x_resolution: component.resolution.0,
            y_resolution: component.resolution.1,
            x: component.position.0,
            y: component.position.1,
            width: component.width,
            height: component.height,
            file_type: code_of(component.file_type, &TYPES),
            reserved: 0,
        }
    }
}

/// Reads an FP file. No component's file is opened.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFReadFinalPage(tif: *mut TIFF, final_page: *mut *mut FTIFFFinalPage) -> FTIFFStatus {
    let read = |tif: &TIFF| Ok(FTIFFFinalPage { page: tif.with_reader(FinalPage::read)?, texts: Texts::default() });
    unsafe { make_from(tif, final_page, read) }
}

/// Its name, its size and how many components it has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetFinalPageInfo(
    final_page: *const FTIFFFinalPage,
    info: *mut FTIFFFinalPageInfo,
) -> FTIFFStatus {
    let describe = |FTIFFFinalPage { page, texts }: &FTIFFFinalPage| FTIFFFinalPageInfo {
        struct_size: size_of::<FTIFFFinalPageInfo>(),
        name: texts.keep(&page.name),
        component_count: page.components.len(),
        width: page.size.0,
        height: page.size.1,
    };
    unsafe { on(final_page, |page| fill_struct(info, || Ok(describe(page)))) }
}

/// Component `index`, in the file's order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetComponent(
    final_page: *const FTIFFFinalPage,
    index: usize,
    component: *mut FTIFFComponent,
) -> FTIFFStatus {
    let get =
        |own: &FTIFFFinalPage| Ok(FTIFFComponent::new(item(&own.page.components, index, "component")?, &own.texts));
    unsafe { on(final_page, |page| fill_struct(component, || get(page))) }
}

/// Frees a final page.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFFreeFinalPage(final_page: *mut FTIFFFinalPage) {
    unsafe { free(final_page) }
}

/// Fills an empty file with a final page of `width` by `height` inches: a preview composed from the components, and
/// their places. `name` is the FP file's own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFWriteFinalPage(
    tif: *mut TIFF,
    name: *const c_char,
    width: f64,
    height: f64,
    components: *const FTIFFPlacement,
    count: usize,
) -> FTIFFStatus {
    let place = |given: &FTIFFPlacement| {
        let (name, page) = unsafe { (utf8(given.name, "a component's name")?, object(given.page)?.open()?.0) };
        Ok(Placement { name, page, position: (given.x, given.y) })
    };
    let write = |tif: &TIFF| {
        let components = unsafe { pointer::slice(components, count, "the array of components") }?;
        let (name, placed) =
            (unsafe { utf8(name, "the name") }?, components.iter().map(place).collect::<Outcome<Vec<_>>>()?);
        Ok(tif.with_writer(|writer| write_final_page(writer, name, (width, height), &placed))?)
    };
    unsafe { on(tif, write) }
}
