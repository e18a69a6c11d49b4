//! The first bytes of a file.

pub const TIFF_VERSION_CLASSIC: u16 = 42;
pub const TIFF_VERSION_BIG: u16 = 43;
pub const TIFF_BIGENDIAN: u16 = 0x4d4d;
pub const TIFF_LITTLEENDIAN: u16 = 0x4949;
pub const MDI_LITTLEENDIAN: u16 = 0x5045;
pub const MDI_BIGENDIAN: u16 = 0x4550;
