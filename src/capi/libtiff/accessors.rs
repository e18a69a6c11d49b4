//! Plain facts about a handle. They may be asked from anywhere, I/O functions and handlers included.

use std::ffi::{c_char, c_int, c_void};
use std::ptr::{null, null_mut};

use super::TIFF;
use super::client::Client;
use super::types::*;
use crate::ByteOrder;
use crate::capi::guard::peek;
use crate::capi::pointer;

/// Whoever asks for a way to the file itself is about to look at it, so all that waits is written first.
unsafe fn reach_file<T: Default>(tif: *mut TIFF, get: impl FnOnce(&TIFF, &Client) -> T) -> T {
    unsafe {
        peek(tif, T::default(), |tif| {
            tif.settle_quietly();
            get(tif, &tif.client)
        })
    }
}

/// The name that the handle was opened with.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFFileName(tif: *mut TIFF) -> *const c_char {
    unsafe { peek(tif, null(), |tif| tif.name.get()) }
}

/// Replaces the name, which is not copied, and returns the old one.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSetFileName(tif: *mut TIFF, name: *const c_char) -> *const c_char {
    unsafe { peek(tif, null(), |tif| tif.name.replace(name)) }
}

/// The file descriptor.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFFileno(tif: *mut TIFF) -> c_int {
    unsafe { reach_file(tif, |tif, _| tif.fd.get()) }
}

/// Replaces what `TIFFFileno` gives, and returns the old value.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSetFileno(tif: *mut TIFF, fd: c_int) -> c_int {
    unsafe { peek(tif, -1, |tif| tif.fd.replace(fd)) }
}

/// The value that the I/O functions get.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFClientdata(tif: *mut TIFF) -> thandle_t {
    unsafe { reach_file(tif, |_, client| client.data()) }
}

/// Replaces the value that the I/O functions get, and returns the old one.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSetClientdata(tif: *mut TIFF, data: thandle_t) -> thandle_t {
    unsafe {
        reach_file(tif, |tif, client| {
            tif.container.refresh();
            client.replace_data(data)
        })
    }
}

/// `O_RDONLY` or `O_RDWR`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFGetMode(tif: *mut TIFF) -> c_int {
    unsafe { peek(tif, 0, |tif| tif.access.get()) }
}

/// Replaces the mode and returns the old one. With `O_RDONLY`, closing writes nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSetMode(tif: *mut TIFF, mode: c_int) -> c_int {
    unsafe { reach_file(tif, |tif, _| tif.access.replace(mode)) }
}

/// Whether the current image is tiled.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFIsTiled(tif: *mut TIFF) -> c_int {
    unsafe { peek(tif, false, |tif| tif.fields().is_ok_and(|fields| fields.is_tiled())).into() }
}

/// Whether the file's byte order is not the machine's.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFIsByteSwapped(tif: *mut TIFF) -> c_int {
    unsafe { peek(tif, false, |tif| tif.container.format.is_swapped()).into() }
}

/// Whether subsampled YCbCr is given as RGB, which `JPEGCOLORMODE_RGB` asks for.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFIsUpSampled(tif: *mut TIFF) -> c_int {
    unsafe { peek(tif, false, |tif| tif.fields().is_ok_and(|fields| fields.is_upsampled())).into() }
}

/// Whether the caller's bytes have their highest bit first.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFIsMSB2LSB(tif: *mut TIFF) -> c_int {
    unsafe { peek(tif, false, |tif| !tif.mode.lowest_bit_first).into() }
}

/// Whether the file is big-endian.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFIsBigEndian(tif: *mut TIFF) -> c_int {
    unsafe { peek(tif, false, |tif| tif.container.format.order == ByteOrder::Big).into() }
}

/// Whether the file is BigTIFF.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFIsBigTIFF(tif: *mut TIFF) -> c_int {
    unsafe { peek(tif, false, |tif| tif.container.format.is_big()).into() }
}

/// The handle's read function.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFGetReadProc(tif: *mut TIFF) -> TIFFReadWriteProc {
    unsafe { reach_file(tif, |_, client| client.procs().read) }
}

/// The handle's write function.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFGetWriteProc(tif: *mut TIFF) -> TIFFReadWriteProc {
    unsafe { reach_file(tif, |_, client| client.procs().write) }
}

/// The handle's seek function.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFGetSeekProc(tif: *mut TIFF) -> TIFFSeekProc {
    unsafe { reach_file(tif, |_, client| client.procs().seek) }
}

/// The handle's close function.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFGetCloseProc(tif: *mut TIFF) -> TIFFCloseProc {
    unsafe { reach_file(tif, |_, client| client.procs().close) }
}

/// The handle's size function.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFGetSizeProc(tif: *mut TIFF) -> TIFFSizeProc {
    unsafe { reach_file(tif, |_, client| client.procs().size) }
}

/// The handle's map function.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFGetMapFileProc(tif: *mut TIFF) -> TIFFMapFileProc {
    unsafe { reach_file(tif, |_, client| client.procs().map) }
}

/// The handle's unmap function.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFGetUnmapFileProc(tif: *mut TIFF) -> TIFFUnmapFileProc {
    unsafe { reach_file(tif, |_, client| client.procs().unmap) }
}

/// The number of the current directory, or of the one last written; -1 if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFCurrentDirectory(tif: *mut TIFF) -> tdir_t {
    unsafe { peek(tif, u32::MAX, |tif| tif.number.get()) }
}

/// Where the current directory is in the file; 0 if it has not been written.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFCurrentDirOffset(tif: *mut TIFF) -> u64 {
    unsafe { peek(tif, 0, |tif| tif.offset.get()) }
}

/// The row that is next to be read or written.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFCurrentRow(tif: *mut TIFF) -> u32 {
    unsafe { peek(tif, u32::MAX, |tif| tif.position.get().row) }
}

/// The strip that was last read or written.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFCurrentStrip(tif: *mut TIFF) -> u32 {
    unsafe { peek(tif, u32::MAX, |tif| tif.position.get().strip) }
}

/// The tile that was last read or written.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFCurrentTile(tif: *mut TIFF) -> u32 {
    unsafe { peek(tif, u32::MAX, |tif| tif.position.get().tile) }
}

/// The pointer that was stored under `name`, or NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFGetClientInfo(tif: *mut TIFF, name: *const c_char) -> *mut c_void {
    let Ok(name) = (unsafe { pointer::string(name, "the name") }) else { return null_mut() };
    let find = |tif: &TIFF| tif.client_info.borrow().iter().find(|(key, _)| **key == *name).map(|(_, data)| *data);
    unsafe { peek(tif, None, find) }.unwrap_or(null_mut())
}

/// Stores a pointer of the caller's in the handle, under a copy of `name`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSetClientInfo(tif: *mut TIFF, data: *mut c_void, name: *const c_char) {
    let Ok(name) = (unsafe { pointer::string(name, "the name") }) else { return };
    let store = |tif: &TIFF| {
        let mut info = tif.client_info.borrow_mut();
        info.retain(|(key, _)| **key != *name);
        info.push((name.to_owned(), data));
    };
    unsafe { peek(tif, (), store) }
}
