//! Plain facts about a handle. They may be asked from anywhere, I/O functions and handlers included.

use std::ffi::{c_char, c_int, c_void};
use std::ptr::{null, null_mut};

use crate::ByteOrder;
use crate::capi::client::Procs;
use crate::capi::guard::peek;
use crate::capi::handle::TIFF;
use crate::capi::pointer::{Shared, Text};
use crate::capi::types::*;
use crate::compat::Handle;

/// Whoever asks for a way to the file itself is about to look at it, so pending segments are written first.
fn reach_file<T: Default>(tif: Shared<TIFF>, get: impl FnOnce(&TIFF) -> T) -> T {
    peek(tif, T::default(), |tif| {
        tif.libtiff.write_pending();
        tif.shared.client.reveal();
        get(tif)
    })
}

fn proc<T>(tif: Shared<TIFF>, pick: fn(&Procs) -> Option<T>) -> Option<T> {
    reach_file(tif, |tif| pick(tif.shared.client.procs()))
}

fn is(tif: Shared<TIFF>, question: fn(&Handle) -> bool) -> c_int {
    peek(tif, false, |tif| question(&tif.libtiff)).into()
}

/// The name that the handle was opened with.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFFileName(tif: Shared<TIFF>) -> *const c_char {
    peek(tif, null(), |tif| tif.shared.name().as_ptr())
}

/// Replaces the name, which is not copied, and returns the old one.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFSetFileName(tif: Shared<TIFF>, name: Text<'static>) -> *const c_char {
    peek(tif, null(), |tif| {
        let old = tif.shared.name().as_ptr();
        tif.shared.set_name(name);
        old
    })
}

/// The file descriptor.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFFileno(tif: Shared<TIFF>) -> c_int {
    reach_file(tif, |tif| tif.fileno.get())
}

/// Replaces what `TIFFFileno` gives, and returns the old value.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFSetFileno(tif: Shared<TIFF>, fd: c_int) -> c_int {
    peek(tif, -1, |tif| tif.fileno.replace(fd))
}

/// The value that the I/O functions get.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFClientdata(tif: Shared<TIFF>) -> thandle_t {
    reach_file(tif, |tif| tif.shared.client.data())
}

/// Replaces the value that the I/O functions get, and returns the old one.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSetClientdata(tif: Shared<TIFF>, data: thandle_t) -> thandle_t {
    reach_file(tif, |tif| {
        tif.libtiff.container().refresh();
        // SAFETY: giving its own I/O functions data that they accept is the program's part.
        unsafe { tif.shared.client.replace_data(data) }
    })
}

/// `O_RDONLY` or `O_RDWR`.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetMode(tif: Shared<TIFF>) -> c_int {
    peek(tif, 0, |tif| tif.libtiff.access.get())
}

/// Replaces the mode and returns the old one. With `O_RDONLY`, closing writes nothing.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFSetMode(tif: Shared<TIFF>, mode: c_int) -> c_int {
    reach_file(tif, |tif| tif.libtiff.access.replace(mode))
}

/// Whether the current image is tiled.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFIsTiled(tif: Shared<TIFF>) -> c_int {
    is(tif, |handle| handle.fields().is_ok_and(|fields| fields.is_tiled()))
}

/// Whether the file's byte order is not the machine's.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFIsByteSwapped(tif: Shared<TIFF>) -> c_int {
    is(tif, |handle| handle.container().format.is_swapped())
}

/// Whether subsampled YCbCr is given as RGB, which `JPEGCOLORMODE_RGB` asks for.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFIsUpSampled(tif: Shared<TIFF>) -> c_int {
    is(tif, |handle| handle.fields().is_ok_and(|fields| fields.is_upsampled()))
}

/// Whether the caller's bytes have their highest bit first.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFIsMSB2LSB(tif: Shared<TIFF>) -> c_int {
    is(tif, |handle| !handle.mode.lowest_bit_first)
}

/// Whether the file is big-endian.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFIsBigEndian(tif: Shared<TIFF>) -> c_int {
    is(tif, |handle| handle.container().format.order == ByteOrder::Big)
}

/// Whether the file is BigTIFF.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFIsBigTIFF(tif: Shared<TIFF>) -> c_int {
    is(tif, |handle| handle.container().format.is_big())
}

/// The handle's read function.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetReadProc(tif: Shared<TIFF>) -> TIFFReadWriteProc {
    proc(tif, |procs| procs.read)
}

/// The handle's write function.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetWriteProc(tif: Shared<TIFF>) -> TIFFReadWriteProc {
    proc(tif, |procs| procs.write)
}

/// The handle's seek function.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetSeekProc(tif: Shared<TIFF>) -> TIFFSeekProc {
    proc(tif, |procs| procs.seek)
}

/// The handle's close function.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetCloseProc(tif: Shared<TIFF>) -> TIFFCloseProc {
    proc(tif, |procs| procs.close)
}

/// The handle's size function.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetSizeProc(tif: Shared<TIFF>) -> TIFFSizeProc {
    proc(tif, |procs| procs.size)
}

/// The handle's map function.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetMapFileProc(tif: Shared<TIFF>) -> TIFFMapFileProc {
    proc(tif, |procs| procs.map)
}

/// The handle's unmap function.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetUnmapFileProc(tif: Shared<TIFF>) -> TIFFUnmapFileProc {
    proc(tif, |procs| procs.unmap)
}

/// The number of the current directory, or of the one last written; -1 if there is none.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFCurrentDirectory(tif: Shared<TIFF>) -> tdir_t {
    peek(tif, u32::MAX, |tif| tif.libtiff.number.get())
}

/// Where the current directory is in the file; 0 if it has not been written.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFCurrentDirOffset(tif: Shared<TIFF>) -> u64 {
    peek(tif, 0, |tif| tif.libtiff.offset.get())
}

/// The row that is next to be read or written.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFCurrentRow(tif: Shared<TIFF>) -> u32 {
    peek(tif, u32::MAX, |tif| tif.libtiff.position.get().row)
}

/// The strip that was last read or written.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFCurrentStrip(tif: Shared<TIFF>) -> u32 {
    peek(tif, u32::MAX, |tif| tif.libtiff.position.get().strip)
}

/// The tile that was last read or written.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFCurrentTile(tif: Shared<TIFF>) -> u32 {
    peek(tif, u32::MAX, |tif| tif.libtiff.position.get().tile)
}

/// The pointer that was stored under `name`, or NULL.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetClientInfo(tif: Shared<TIFF>, name: Text) -> *mut c_void {
    let Some(name) = name.optional() else { return null_mut() };
    let find = |tif: &TIFF| tif.client_info.borrow().iter().find(|(key, _)| **key == *name).map(|(_, data)| *data);
    peek(tif, None, find).unwrap_or(null_mut())
}

/// Stores a pointer of the caller's in the handle, under a copy of `name`.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFSetClientInfo(tif: Shared<TIFF>, data: *mut c_void, name: Text) {
    let Some(name) = name.optional() else { return };
    peek(tif, (), |tif| {
        let mut info = tif.client_info.borrow_mut();
        info.retain(|(key, _)| **key != *name);
        info.push((name.to_owned(), data));
    });
}
