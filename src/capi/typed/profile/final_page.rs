//! TIFF/IT's final pages.

use std::ffi::c_char;

use super::it::TYPES;
use crate::capi::handle::TIFF;
use crate::capi::pointer::{self, In, Out, Owned, Shared, Text};
use crate::capi::typed::arguments::{code_of, item, utf8};
use crate::capi::typed::call::{FTIFFStatus, Object, Outcome, call_on, create_from, free, object};
use crate::capi::typed::file::shared;
use crate::capi::typed::page::FTIFFPage;
use crate::capi::typed::structs::{OutStruct, fill_struct, growable};
use crate::capi::typed::texts::Texts;
use crate::profile::it::{Component, FinalPage, Placement, write_final_page};

/// The contents of an FP file, apart from its preview, which is its page 0. Its strings are valid until it is freed.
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
pub struct FTIFFPlacement<'a> {
    /// The name of its file, which must lie beside the FP file.
    pub name: Text<'a>,
    /// The first page of that file.
    pub page: In<'a, FTIFFPage>,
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

impl FTIFFPlacement<'_> {
    fn for_core(&self) -> Outcome<Placement<'_>> {
        let (name, page) = (utf8(self.name, "a component's name")?, object(self.page)?.open()?);
        Ok(Placement { name, page, position: (self.x, self.y) })
    }
}

/// Reads an FP file. No component's file is opened.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFReadFinalPage(tif: Shared<TIFF>, final_page: Out<Owned<FTIFFFinalPage>>) -> FTIFFStatus {
    create_from(shared(tif), final_page, |file| {
        Ok(FTIFFFinalPage { page: file.with_reader(FinalPage::read)?, texts: Texts::default() })
    })
}

/// Gets a final page's name, its size and the number of its components.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetFinalPageInfo(
    final_page: In<FTIFFFinalPage>,
    info: OutStruct<FTIFFFinalPageInfo>,
) -> FTIFFStatus {
    let describe = |FTIFFFinalPage { page, texts }: &FTIFFFinalPage| FTIFFFinalPageInfo {
        struct_size: size_of::<FTIFFFinalPageInfo>(),
        name: texts.keep(&page.name),
        component_count: page.components.len(),
        width: page.size.0,
        height: page.size.1,
    };
    call_on(final_page, |page| fill_struct(info, || Ok(describe(page))))
}

/// Gets component `index`, in the file's order.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetComponent(
    final_page: In<FTIFFFinalPage>,
    index: usize,
    component: OutStruct<FTIFFComponent>,
) -> FTIFFStatus {
    let get =
        |own: &FTIFFFinalPage| Ok(FTIFFComponent::new(item(&own.page.components, index, "component")?, &own.texts));
    call_on(final_page, |page| fill_struct(component, || get(page)))
}

/// Frees a final page.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFFreeFinalPage(final_page: Owned<FTIFFFinalPage>) {
    free(final_page)
}

/// Fills an empty file with a final page of `width` by `height` inches: a preview composed from the components, and
/// their places. `name` is the FP file's own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFWriteFinalPage(
    tif: Shared<TIFF>,
    name: Text,
    width: f64,
    height: f64,
    components: *const FTIFFPlacement,
    count: usize,
) -> FTIFFStatus {
    // SAFETY: the header requires `count` initialised items at `components`.
    let components = unsafe { pointer::input(components, count, "the array of components") };
    let write = |tif: &TIFF| {
        let (components, name) = (components?, utf8(name, "the name")?);
        let placed = components.iter().map(FTIFFPlacement::for_core).collect::<Outcome<Vec<_>>>()?;
        Ok(tif.with_writer(|writer| write_final_page(writer, name, (width, height), &placed))?)
    };
    call_on(tif, write)
}
