//! The public types of `tiffio.h`.

use std::ffi::{c_char, c_int, c_long, c_short, c_uchar, c_uint, c_ushort, c_void};

use libc::FILE;

use super::handle::TIFF;
use super::pointer::Shared;

/// C's `va_list` as a parameter, which on every supported ABI travels as one pointer.
pub type va_list = *mut c_void;

/// A size in memory. It is signed, so that -1 can mean failure or "all".
pub type tmsize_t = isize;
/// An offset in a file.
pub type toff_t = u64;
/// A tag number.
pub type ttag_t = u32;
/// A directory number.
pub type tdir_t = u32;
/// The caller's own handle to a file, passed back to its I/O functions.
pub type thandle_t = *mut c_void;
/// One of `TIFF_BYTE` and its kin.
pub type TIFFDataType = c_uint;

/// Receives a message: the function that reports it, a `printf` format and its arguments.
pub type TIFFErrorHandler = Option<unsafe extern "C-unwind" fn(*const c_char, *const c_char, va_list)>;
/// The same, after the file's client data.
pub type TIFFErrorHandlerExt = Option<unsafe extern "C-unwind" fn(thandle_t, *const c_char, *const c_char, va_list)>;
/// The same for one handle, with user data. It returns nonzero to keep the message from the global handlers.
pub type TIFFErrorHandlerExtR =
    Option<unsafe extern "C-unwind" fn(Shared<TIFF>, *mut c_void, *const c_char, *const c_char, va_list) -> c_int>;

/// Works like `read` or `write`.
pub type TIFFReadWriteProc = Option<unsafe extern "C-unwind" fn(thandle_t, *mut c_void, tmsize_t) -> tmsize_t>;
/// Works like `lseek`.
pub type TIFFSeekProc = Option<unsafe extern "C-unwind" fn(thandle_t, toff_t, c_int) -> toff_t>;
/// Works like `close`.
pub type TIFFCloseProc = Option<unsafe extern "C-unwind" fn(thandle_t) -> c_int>;
/// Gives the file's size.
pub type TIFFSizeProc = Option<unsafe extern "C-unwind" fn(thandle_t) -> toff_t>;
/// Maps the file. It is kept for `TIFFGetMapFileProc` and never called: files are read by position.
pub type TIFFMapFileProc = Option<unsafe extern "C-unwind" fn(thandle_t, *mut *mut c_void, *mut toff_t) -> c_int>;
/// Undoes a `TIFFMapFileProc`.
pub type TIFFUnmapFileProc = Option<unsafe extern "C-unwind" fn(thandle_t, *mut c_void, toff_t)>;

/// Is called before each image directory is read or begun, to register the program's own tags.
pub type TIFFExtendProc = Option<extern "C-unwind" fn(Shared<TIFF>)>;
/// Is called when a registered compression scheme is chosen. It returns 0 to refuse.
pub type TIFFInitMethod = Option<extern "C-unwind" fn(Shared<TIFF>, c_int) -> c_int>;
/// Does the work of `TIFFVSetField`.
pub type TIFFVSetMethod = Option<unsafe extern "C-unwind" fn(Shared<TIFF>, u32, va_list) -> c_int>;
/// Does the work of `TIFFVGetField`.
pub type TIFFVGetMethod = Option<unsafe extern "C-unwind" fn(Shared<TIFF>, u32, va_list) -> c_int>;
/// Adds to the output of `TIFFPrintDirectory`.
pub type TIFFPrintMethod = Option<unsafe extern "C-unwind" fn(Shared<TIFF>, *mut FILE, c_long)>;

/// The functions behind a handle's tags. An extender may replace them and chain to the old ones.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct TIFFTagMethods {
    pub vsetfield: TIFFVSetMethod,
    pub vgetfield: TIFFVGetMethod,
    pub printdir: TIFFPrintMethod,
}

/// A compression scheme.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct TIFFCodec {
    pub name: *mut c_char,
    pub scheme: u16,
    pub init: TIFFInitMethod,
}

/// A tag of the program's own, for `TIFFMergeFieldInfo`.
#[repr(C)]
pub struct TIFFFieldInfo {
    pub field_tag: ttag_t,
    /// A number, `TIFF_VARIABLE`, `TIFF_VARIABLE2` or `TIFF_SPP`.
    pub field_readcount: c_short,
    pub field_writecount: c_short,
    pub field_type: TIFFDataType,
    /// `FIELD_CUSTOM`, or 0 to hide the tag.
    pub field_bit: c_ushort,
    /// Whether it may be set after pixels have been written.
    pub field_oktochange: c_uchar,
    /// Whether a count goes before the values in `TIFFSetField` and `TIFFGetField`.
    pub field_passcount: c_uchar,
    pub field_name: *mut c_char,
}
