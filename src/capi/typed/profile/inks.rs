//! TIFF/IT's inks and colours.

use std::ffi::c_char;

use bytemuck::Zeroable;

use super::constants::FTIFF_IT_ZERO_IS_TRANSPARENT;
use crate::capi::pointer::{self, Address, In, Text};
use crate::capi::typed::arguments::{check_flags, check_reserved, utf8};
use crate::capi::typed::call::{FTIFFStatus, Outcome, call_on};
use crate::capi::typed::page::FTIFFPage;
use crate::capi::typed::structs::{InStruct, OutStruct, fill_struct, growable};
use crate::capi::typed::texts::Texts;
use crate::profile::it::{Color, Colors, Ink};

/// One separation.
#[repr(C)]
pub struct FTIFFInk {
    /// "Cyan", "Magenta", "Yellow", "Black", or the name of a spot ink, in UTF-8.
    pub name: Address<c_char>,
    /// The process colour that best matches a solid of it; zeros if that is not known.
    pub cmyk: [u8; 4],
}

/// A tint of each ink of an image.
#[repr(C)]
pub struct FTIFFColor {
    /// 0 is no ink and 255 a solid.
    pub tints: [u8; 16],
    /// Where bit n is set, the image beneath shows in ink n.
    pub transparent: u16,
}

/// What the samples of a TIFF/IT image stand for.
#[derive(Zeroable)]
#[repr(C)]
pub struct FTIFFITColors {
    pub struct_size: usize,
    /// In the order of the samples or of a colour's tints. A new image without any gets the process inks.
    pub inks: *const FTIFFInk,
    pub ink_count: usize,
    /// LW: the colour for each colour number.
    pub table: *const FTIFFColor,
    pub table_count: usize,
    /// MP, BP, BL: the image's colour, or NULL for black.
    pub image: *const FTIFFColor,
    /// BP, BL: the background's colour, or NULL for bare paper.
    pub background: *const FTIFFColor,
    /// `FTIFF_IT_ZERO_IS_TRANSPARENT`.
    pub flags: u32,
    /// Must be 0.
    pub reserved: u32,
}

growable!(FTIFFITColors);

pub(super) fn inks_for_c(inks: &[Ink], names: &Texts) -> Vec<FTIFFInk> {
    inks.iter().map(|ink| FTIFFInk { name: Address(names.keep(&ink.name)), cmyk: ink.cmyk }).collect()
}

/// What a page's `FTIFFITColors` points into.
pub(crate) struct KeptColors {
    inks: Vec<FTIFFInk>,
    _names: Texts,
    table: Vec<FTIFFColor>,
    image: Option<FTIFFColor>,
    background: Option<FTIFFColor>,
    zero_is_transparent: bool,
}

impl KeptColors {
    fn new(colors: Colors) -> Self {
        let (names, for_c) = (Texts::default(), |Color { tints, transparent }| FTIFFColor { tints, transparent });
        Self {
            inks: inks_for_c(&colors.inks, &names),
            _names: names,
            table: colors.table.into_iter().map(for_c).collect(),
            image: colors.image.map(for_c),
            background: colors.background.map(for_c),
            zero_is_transparent: colors.zero_is_transparent,
        }
    }

    fn view(&self) -> FTIFFITColors {
        FTIFFITColors {
            struct_size: size_of::<FTIFFITColors>(),
            inks: pointer::to_first(&self.inks),
            ink_count: self.inks.len(),
            table: pointer::to_first(&self.table),
            table_count: self.table.len(),
            image: pointer::to_first(self.image.as_slice()),
            background: pointer::to_first(self.background.as_slice()),
            flags: if self.zero_is_transparent { FTIFF_IT_ZERO_IS_TRANSPARENT } else { 0 },
            reserved: 0,
        }
    }
}

/// # Safety
/// The pointers in the struct and in its inks are valid as the header describes them.
pub(super) unsafe fn colors_of(given: InStruct<FTIFFITColors>) -> Outcome<Colors> {
    let given = given.read()?;
    check_flags(given.flags, FTIFF_IT_ZERO_IS_TRANSPARENT)?;
    check_reserved(given.reserved)?;
    let color = |&FTIFFColor { tints, transparent }: &FTIFFColor| Color { tints, transparent };
    // SAFETY: the caller promises two arrays of these lengths, and two single colours or NULL.
    let (inks, table, image, background) = unsafe {
        (
            pointer::input(given.inks, given.ink_count, "the array of inks")?,
            pointer::input(given.table, given.table_count, "the table")?,
            In::new(given.image),
            In::new(given.background),
        )
    };
    let ink = |ink: &FTIFFInk| {
        // SAFETY: the caller promises that the name is a string or NULL.
        let name = unsafe { Text::new(ink.name.0) };
        Ok(Ink::spot(utf8(name, "an ink's name")?, ink.cmyk))
    };
    Ok(Colors {
        inks: if inks.is_empty() { Ink::process() } else { inks.iter().map(ink).collect::<Outcome<_>>()? },
        table: table.iter().map(color).collect(),
        image: image.optional().map(color),
        background: background.optional().map(color),
        zero_is_transparent: given.flags & FTIFF_IT_ZERO_IS_TRANSPARENT != 0,
    })
}

/// Gets the inks and colours of a TIFF/IT page, with DotRange applied. The pointers are valid until the page is freed.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetITColors(page: In<FTIFFPage>, colors: OutStruct<FTIFFITColors>) -> FTIFFStatus {
    let get = |page: &FTIFFPage| {
        let colors = Colors::of(page.open()?.directory())?;
        Ok(page.colors.get_or_init(|| KeptColors::new(colors)).view())
    };
    call_on(page, |page| fill_struct(colors, || get(page)))
}
