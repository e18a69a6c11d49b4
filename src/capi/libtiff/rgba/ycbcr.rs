//! YCbCr to RGB, a pixel at a time.

use std::ffi::{c_int, c_uchar};

use crate::capi::guard::without_handle;
use crate::capi::pointer::{self, Out, Shared};
use crate::sample::ycbcr::{Encoding, Term};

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
    fn at(place: *mut Self, encoding: &Encoding) -> Self {
        let inside = |offset: usize| place.cast::<u8>().wrapping_add(offset);
        let table = |index: usize| inside(std::mem::offset_of!(Self, tables)).cast::<i32>().wrapping_add(256 * index);
        let terms = |term: fn(&Encoding, u8) -> Term| std::array::from_fn(|code| term(encoding, code as u8));
        let [luma, cb, cr]: [[Term; 256]; 3] = [Encoding::luma_term, Encoding::cb_term, Encoding::cr_term].map(terms);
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
            tables: [
                cr.map(|term| term.red),
                cb.map(|term| term.blue),
                cr.map(|term| term.green),
                cb.map(|term| term.green),
                luma.map(|term| term.red),
            ],
        }
    }

    pub fn boxed(encoding: &Encoding) -> Box<Self> {
        let mut place = Box::<Self>::new_uninit();
        let value = Self::at(place.as_mut_ptr(), encoding);
        Box::write(place, value)
    }
}

/// Fills `ycbcr`, which needs room for 1024 bytes and 5 * 256 `int`s behind it, from the 3 values of
/// YCbCrCoefficients and the 6 of ReferenceBlackWhite. 0 on success, else -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFYCbCrToRGBInit(
    ycbcr: *mut TIFFYCbCrToRGB,
    luma: Shared<[f32; 3]>,
    refBlackWhite: Shared<[f32; 6]>,
) -> c_int {
    // SAFETY: the manual has the program allocate the tables behind the struct, as `WithTables` lays them out.
    let place = unsafe { Out::<WithTables>::new(ycbcr.cast()) };
    without_handle(c"TIFFYCbCrToRGBInit", -1, || {
        let encoding = Encoding::new(*luma.get("luma")?, *refBlackWhite.get("refBlackWhite")?);
        place.required("the conversion state")?.put(WithTables::at(ycbcr.cast(), &encoding));
        Ok(0)
    })
}

/// Converts one pixel. Each code is first limited to 0 to 255.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFYCbCrtoRGB(
    ycbcr: Shared<TIFFYCbCrToRGB>,
    Y: u32,
    Cb: i32,
    Cr: i32,
    r: Out<u32>,
    g: Out<u32>,
    b: Out<u32>,
) {
    without_handle(c"TIFFYCbCrtoRGB", (), || {
        let state = ycbcr.get("the conversion state")?;
        let entry = |table: *mut i32, code: i32| {
            // SAFETY: `TIFFYCbCrToRGBInit` has pointed each table to 256 entries.
            unsafe { pointer::input(table, 256, "a table") }.map(|table| table[code.clamp(0, 255) as usize])
        };
        let color = Term::sum([
            Term::gray(entry(state.Y_tab, Y.min(255) as i32)?),
            Term { red: 0, green: entry(state.Cb_g_tab, Cb)?, blue: entry(state.Cb_b_tab, Cb)? },
            Term { red: entry(state.Cr_r_tab, Cr)?, green: entry(state.Cr_g_tab, Cr)?, blue: 0 },
        ]);
        [r, g, b].into_iter().zip(color).for_each(|(out, value)| out.put(value.into()));
        Ok(())
    });
}
