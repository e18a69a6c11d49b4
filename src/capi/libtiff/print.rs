//! Printing a directory to a C stream.

use std::ffi::c_long;

use libc::FILE;

use crate::capi::guard::{catching, with_hooks};
use crate::capi::handle::TIFF;
use crate::capi::pointer::Shared;
use crate::capi::schemes;
use crate::compat::constants::TIFFPRINT_STRIPS;
use crate::compat::print::{print_segments, print_tags};
use crate::{Error, sys};

/// Prints the current directory's tags. `flags` are the `TIFFPRINT_` bits that ask for long tables.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFPrintDirectory(tif: Shared<TIFF>, fd: *mut FILE, flags: c_long) {
    let mut write = |bytes: &[u8]| {
        // SAFETY: the program gives an open stream, and NULL is refused before anything is written.
        sys::uncancellable(|| unsafe { sys::fwrite(bytes.as_ptr().cast(), 1, bytes.len(), fd) });
    };
    with_hooks(tif, c"TIFFPrintDirectory", (), |open| {
        if fd.is_null() {
            return Err(Error::usage("the stream is NULL"));
        }
        catching(|| print_tags(&open.libtiff, flags, schemes::name, &mut write))?;
        // SAFETY: the program's method gets the program's own arguments.
        open.methods.get().printdir.inspect(|method| unsafe { method(tif, fd, flags) });
        if flags & TIFFPRINT_STRIPS == 0 { Ok(()) } else { catching(|| print_segments(&open.libtiff, &mut write)) }
    });
}
