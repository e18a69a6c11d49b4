//! The conversions of SGI's LogL and LogLuv pixels that `tiffio.h` declares. `em` is `SGILOGENCODE_NODITHER` or not.

use std::ffi::c_int;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::capi::pointer::{Out, Shared};
use crate::codec::sgilog::*;
use crate::compat::constants::SGILOGENCODE_NODITHER;
use crate::sys::without_traps;

fn rounding(method: c_int) -> Rounding {
    static SEED: AtomicU64 = AtomicU64::new(0);
    match method {
        SGILOGENCODE_NODITHER => Rounding::Truncate,
        _ => Rounding::Dither(SEED.fetch_add(0x9e37_79b9_7f4a_7c15, Relaxed)),
    }
}

fn triple(xyz: Shared<[f32; 3]>) -> [f32; 3] {
    xyz.optional().copied().unwrap_or_default()
}

/// The luminance of a 16-bit LogL code.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn LogL16toY(code: c_int) -> f64 {
    without_traps(|| y_from_l16(code as u16))
}

/// The 16-bit LogL code of a luminance.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn LogL16fromY(y: f64, em: c_int) -> c_int {
    without_traps(|| l16_from_y(y, &mut rounding(em)).into())
}

/// The luminance of a 10-bit LogL code.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn LogL10toY(code: c_int) -> f64 {
    without_traps(|| y_from_l10(code as u16 & 0x3ff))
}

/// The 10-bit LogL code of a luminance.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn LogL10fromY(y: f64, em: c_int) -> c_int {
    without_traps(|| l10_from_y(y, &mut rounding(em)).into())
}

/// Stores the X, Y and Z of a 24-bit LogLuv pixel.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn LogLuv24toXYZ(pixel: u32, xyz: Out<[f32; 3]>) {
    without_traps(|| xyz.put(xyz_from_luv24(pixel)));
}

/// The 24-bit LogLuv pixel of an X, a Y and a Z.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn LogLuv24fromXYZ(xyz: Shared<[f32; 3]>, em: c_int) -> u32 {
    without_traps(|| luv24_from_xyz(triple(xyz), &mut rounding(em)))
}

/// Stores the X, Y and Z of a 32-bit LogLuv pixel.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn LogLuv32toXYZ(pixel: u32, xyz: Out<[f32; 3]>) {
    without_traps(|| xyz.put(xyz_from_luv32(pixel)));
}

/// The 32-bit LogLuv pixel of an X, a Y and a Z.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn LogLuv32fromXYZ(xyz: Shared<[f32; 3]>, em: c_int) -> u32 {
    without_traps(|| luv32_from_xyz(triple(xyz), &mut rounding(em)))
}

/// Stores the R, G and B that display an X, a Y and a Z.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn XYZtoRGB24(xyz: Shared<[f32; 3]>, rgb: Out<[u8; 3]>) {
    without_traps(|| rgb.put(rgb_from_xyz(triple(xyz))));
}

/// Stores the u' and v' of a 14-bit chroma code. -1 if there is no such code, else 0.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn uv_decode(u: Out<f64>, v: Out<f64>, code: c_int) -> c_int {
    let Some(chroma) = without_traps(|| uv_from_code(code)) else { return -1 };
    u.put(chroma.0);
    v.put(chroma.1);
    0
}

/// The 14-bit chroma code of a u' and a v'.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn uv_encode(u: f64, v: f64, em: c_int) -> c_int {
    without_traps(|| code_from_uv(u, v, &mut rounding(em)).into())
}
