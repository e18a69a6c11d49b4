//! CIE L*a*b* to a display's RGB, a pixel at a time.

use std::ffi::c_int;

use crate::capi::guard::without_handle;
use crate::capi::pointer;
use crate::color::raster::lab::{self, LIGHT_STEPS, Primary};

/// A display.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct TIFFDisplay {
    /// From XYZ to the light of red, green and blue.
    pub d_mat: [[f32; 3]; 3],
    /// The light of each primary in white.
    pub d_YCR: f32,
    pub d_YCG: f32,
    pub d_YCB: f32,
    /// The pixel values of white.
    pub d_Vrwr: u32,
    pub d_Vrwg: u32,
    pub d_Vrwb: u32,
    /// The light of each primary in black.
    pub d_Y0R: f32,
    pub d_Y0G: f32,
    pub d_Y0B: f32,
    pub d_gammaR: f32,
    pub d_gammaG: f32,
    pub d_gammaB: f32,
}

/// What turns CIE L*a*b* into a display's RGB.
#[repr(C)]
pub struct TIFFCIELabToRGB {
    /// The steps of light above black, and their size for each primary.
    pub range: c_int,
    pub rstep: f32,
    pub gstep: f32,
    pub bstep: f32,
    /// The reference white.
    pub X0: f32,
    pub Y0: f32,
    pub Z0: f32,
    pub display: TIFFDisplay,
    /// The pixel value for each step of light.
    pub Yr2r: [f32; 1501],
    pub Yg2g: [f32; 1501],
    pub Yb2b: [f32; 1501],
}

impl TIFFCIELabToRGB {
    fn new(display: TIFFDisplay, [X0, Y0, Z0]: [f32; 3]) -> Self {
        // libtiff steps all three primaries by red's range.
        let step = (display.d_YCR - display.d_Y0R) / LIGHT_STEPS as f32;
        Self {
            range: LIGHT_STEPS as c_int,
            rstep: step,
            gstep: step,
            bstep: step,
            X0,
            Y0,
            Z0,
            display,
            Yr2r: lab::response_curve(display.d_gammaR, display.d_Vrwr),
            Yg2g: lab::response_curve(display.d_gammaG, display.d_Vrwg),
            Yb2b: lab::response_curve(display.d_gammaB, display.d_Vrwb),
        }
    }

    /// The conversion that rasters are made with.
    pub(super) fn for_rasters(white: [f32; 3]) -> Self {
        let (Primary { black, white: light, .. }, gamma) = (lab::PRIMARY, lab::GAMMA);
        let display = TIFFDisplay {
            d_mat: lab::MATRIX,
            d_YCR: light,
            d_YCG: light,
            d_YCB: light,
            d_Vrwr: 255,
            d_Vrwg: 255,
            d_Vrwb: 255,
            d_Y0R: black,
            d_Y0G: black,
            d_Y0B: black,
            d_gammaR: gamma,
            d_gammaG: gamma,
            d_gammaB: gamma,
        };
        Self::new(display, white)
    }
}

/// Fills `cielab` for a display and the X, Y and Z of a reference white. 0 on success, else -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFCIELabToRGBInit(
    cielab: *mut TIFFCIELabToRGB,
    display: *const TIFFDisplay,
    refWhite: *mut f32,
) -> c_int {
    without_handle(c"TIFFCIELabToRGBInit", -1, || unsafe {
        let (display, white) =
            (pointer::reference(display, "the display")?, pointer::reference(refWhite.cast(), "refWhite")?);
        let state = TIFFCIELabToRGB::new(*display, *white);
        *pointer::reference_mut(cielab, "the conversion state")? = state;
        Ok(0)
    })
}

/// Converts an L* from 0 to 255 and a signed a* and b*.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFCIELabToXYZ(
    cielab: *mut TIFFCIELabToRGB,
    l: u32,
    a: i32,
    b: i32,
    X: *mut f32,
    Y: *mut f32,
    Z: *mut f32,
) {
    without_handle(c"TIFFCIELabToXYZ", (), || unsafe {
        let state = pointer::reference(cielab, "the conversion state")?;
        let xyz =
            lab::lab_to_xyz([state.X0, state.Y0, state.Z0], [l as f32 * 257.0, a as f32 * 256.0, b as f32 * 256.0]);
        [X, Y, Z].into_iter().zip(xyz).for_each(|(out, value)| pointer::put(out, value));
        Ok(())
    });
}

/// Converts XYZ to the display's pixel values.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFXYZToRGB(
    cielab: *mut TIFFCIELabToRGB,
    X: f32,
    Y: f32,
    Z: f32,
    r: *mut u32,
    g: *mut u32,
    b: *mut u32,
) {
    without_handle(c"TIFFXYZToRGB", (), || {
        let state = unsafe { pointer::reference(cielab, "the conversion state") }?;
        let display = &state.display;
        let primary = |black, white, step| Primary { black, white, step };
        let primaries = [
            (r, primary(display.d_Y0R, display.d_YCR, state.rstep), &state.Yr2r, display.d_Vrwr),
            (g, primary(display.d_Y0G, display.d_YCG, state.gstep), &state.Yg2g, display.d_Vrwg),
            (b, primary(display.d_Y0B, display.d_YCB, state.bstep), &state.Yb2b, display.d_Vrwb),
        ];
        for ((out, primary, curve, white), weights) in primaries.into_iter().zip(display.d_mat) {
            let value = curve[primary.level(weights, [X, Y, Z]) as usize].round() as u32;
            unsafe { pointer::put(out, value.min(white)) };
        }
        Ok(())
    });
}
