//! CIE L*a*b* to a display's RGB, a pixel at a time.

use std::ffi::c_int;

use crate::capi::guard::without_handle;
use crate::capi::pointer::{In, Out, Shared};
use crate::color::raster::display::{LIGHT_STEPS, Primary, RASTER_DISPLAY};
use crate::color::raster::lab::{Lab, White};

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

impl TIFFDisplay {
    fn new([red, green, blue]: [Primary; 3]) -> Self {
        Self {
            d_mat: [red.weights, green.weights, blue.weights],
            d_YCR: red.white,
            d_YCG: green.white,
            d_YCB: blue.white,
            d_Vrwr: red.white_code,
            d_Vrwg: green.white_code,
            d_Vrwb: blue.white_code,
            d_Y0R: red.black,
            d_Y0G: green.black,
            d_Y0B: blue.black,
            d_gammaR: red.gamma,
            d_gammaG: green.gamma,
            d_gammaB: blue.gamma,
        }
    }

    fn primaries(&self) -> [Primary; 3] {
        let primary = |weights, black, white, white_code, gamma| Primary { weights, black, white, white_code, gamma };
        [
            primary(self.d_mat[0], self.d_Y0R, self.d_YCR, self.d_Vrwr, self.d_gammaR),
            primary(self.d_mat[1], self.d_Y0G, self.d_YCG, self.d_Vrwg, self.d_gammaG),
            primary(self.d_mat[2], self.d_Y0B, self.d_YCB, self.d_Vrwb, self.d_gammaB),
        ]
    }
}

impl TIFFCIELabToRGB {
    fn new(display: TIFFDisplay, [X0, Y0, Z0]: [f32; 3]) -> Self {
        let [red, green, blue] = display.primaries();
        // libtiff steps all three primaries by red's range.
        let step = red.step();
        Self {
            range: LIGHT_STEPS as c_int,
            rstep: step,
            gstep: step,
            bstep: step,
            X0,
            Y0,
            Z0,
            display,
            Yr2r: red.curve(),
            Yg2g: green.curve(),
            Yb2b: blue.curve(),
        }
    }

    /// The conversion that rasters are made with.
    pub(super) fn for_rasters(white: [f32; 3]) -> Self {
        Self::new(TIFFDisplay::new(RASTER_DISPLAY), white)
    }
}

/// Fills `cielab` for a display and the X, Y and Z of a reference white. 0 on success, else -1.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFCIELabToRGBInit(
    cielab: Out<TIFFCIELabToRGB>,
    display: In<TIFFDisplay>,
    refWhite: Shared<[f32; 3]>,
) -> c_int {
    without_handle(c"TIFFCIELabToRGBInit", -1, || {
        let state = TIFFCIELabToRGB::new(*display.get("the display")?, *refWhite.get("refWhite")?);
        cielab.required("the conversion state")?.put(state);
        Ok(0)
    })
}

/// Converts an L* from 0 to 255 and a signed a* and b*.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFCIELabToXYZ(
    cielab: Shared<TIFFCIELabToRGB>,
    l: u32,
    a: i32,
    b: i32,
    X: Out<f32>,
    Y: Out<f32>,
    Z: Out<f32>,
) {
    without_handle(c"TIFFCIELabToXYZ", (), || {
        let state = cielab.get("the conversion state")?;
        let xyz = Lab::from_8_bits([l as f32, a as f32, b as f32]).to_xyz(White([state.X0, state.Y0, state.Z0]));
        [X, Y, Z].into_iter().zip(xyz).for_each(|(out, value)| out.put(value));
        Ok(())
    });
}

/// Converts XYZ to the display's pixel values.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFXYZToRGB(
    cielab: Shared<TIFFCIELabToRGB>,
    X: f32,
    Y: f32,
    Z: f32,
    r: Out<u32>,
    g: Out<u32>,
    b: Out<u32>,
) {
    without_handle(c"TIFFXYZToRGB", (), || {
        let state = cielab.get("the conversion state")?;
        let outputs = [(r, state.rstep, &state.Yr2r), (g, state.gstep, &state.Yg2g), (b, state.bstep, &state.Yb2b)];
        for (primary, (out, step, curve)) in state.display.primaries().into_iter().zip(outputs) {
            out.put(primary.code([X, Y, Z], step, curve));
        }
        Ok(())
    });
}
