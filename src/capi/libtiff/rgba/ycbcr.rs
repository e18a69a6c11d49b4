//! YCbCr to RGB, a pixel at a time.

use std::ffi::{c_int, c_uchar};

use crate::capi::guard::without_handle;
use crate::capi::pointer;
use crate::color::raster::ycbcr::{YCbCrTables, green_offset};

/// An 8-bit sample.
pub type TIFFRGBValue = c_uchar;

/// The tables that turn YCbCr into RGB. They lie right behind it, in the same allocation.
#[repr(C)]
pub struct TIFFYCbCrToRGB {
    /// Limits -256 to 767 to 8 bits.
    pub clamptab: *mut TIFFRGBValue,
    pub Cr_r_tab: *mut c_int,
    pub Cb_b_tab: *mut c_int,
    pub Cr_g_tab: *mut i32,
    pub Cb_g_tab: *mut i32,
    pub Y_tab: *mut i32,
}

/// The allocation that the manual asks callers for.
#[repr(C)]
pub(super) struct WithTables {
    header: TIFFYCbCrToRGB,
    clamp: [u8; 1024],
    tables: [[i32; 256]; 5],
}

impl WithTables {
    /// The value that is right once it has been stored at `place`.
    fn at(place: *mut Self, tables: &YCbCrTables) -> Self {
        let inside = |offset: usize| place.cast::<u8>().wrapping_add(offset);
        let table = |index: usize| inside(std::mem::offset_of!(Self, tables)).cast::<i32>().wrapping_add(256 * index);
        Self {
            header: TIFFYCbCrToRGB {
                clamptab: inside(std::mem::offset_of!(Self, clamp) + 256),
                Cr_r_tab: table(0),
                Cb_b_tab: table(1),
                Cr_g_tab: table(2),
                Cb_g_tab: table(3),
                Y_tab: table(4),
            },
            clamp: std::array::from_fn(|index| index.saturating_sub(256).min(255) as u8),
            tables: [tables.red_from_cr, tables.blue_from_cb, tables.green_from_cr, tables.green_from_cb, tables.luma],
        }
    }

    /// One on the heap, for [`pointer::reclaim`] to take back.
    pub fn allocate(tables: &YCbCrTables) -> *mut Self {
        let place = Box::into_raw(Box::<Self>::new_uninit()).cast();
        unsafe { pointer::put(place, Self::at(place, tables)) };
        place
    }
}

/// Fills `ycbcr`, which needs room for 1024 bytes and 5 * 256 `int`s behind it, from the 3 values of
/// YCbCrCoefficients and the 6 of ReferenceBlackWhite. 0 on success, else -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFYCbCrToRGBInit(
    ycbcr: *mut TIFFYCbCrToRGB,
    luma: *mut f32,
    refBlackWhite: *mut f32,
) -> c_int {
    without_handle(c"TIFFYCbCrToRGBInit", -1, || unsafe {
        let luma = *pointer::reference(luma.cast(), "luma")?;
        let tables = YCbCrTables::new(luma, *pointer::reference(refBlackWhite.cast(), "refBlackWhite")?);
        pointer::reference(ycbcr, "the conversion state")?;
        pointer::put(ycbcr.cast(), WithTables::at(ycbcr.cast(), &tables));
        Ok(0)
    })
}

/// Converts one pixel. Each code is first limited to 0 to 255.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFYCbCrtoRGB(
    ycbcr: *mut TIFFYCbCrToRGB,
    Y: u32,
    Cb: i32,
    Cr: i32,
    r: *mut u32,
    g: *mut u32,
    b: *mut u32,
) {
    without_handle(c"TIFFYCbCrtoRGB", (), || unsafe {
        let state = pointer::reference(ycbcr, "the conversion state")?;
        let entry = |table, code: i32| pointer::slice(table, 256, "a table").map(|it| it[code.clamp(0, 255) as usize]);
        let luma: i32 = entry(state.Y_tab, Y.min(255) as i32)?;
        let green = green_offset(entry(state.Cb_g_tab, Cb)?, entry(state.Cr_g_tab, Cr)?);
        for (out, offset) in [(r, entry(state.Cr_r_tab, Cr)?), (g, green), (b, entry(state.Cb_b_tab, Cb)?)] {
            pointer::put(out, luma.saturating_add(offset).clamp(0, 255) as u32);
        }
        Ok(())
    });
}
