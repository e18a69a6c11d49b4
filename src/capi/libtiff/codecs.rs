//! Listing and registering compression schemes.

use std::ffi::c_int;
use std::ptr::{null, null_mut};

use super::memory::_TIFFcalloc;
use crate::capi::guard::{catching, with_handle, with_hooks, without_handle};
use crate::capi::handle::TIFF;
use crate::capi::pointer::{Shared, Text};
use crate::capi::schemes;
use crate::capi::types::{TIFFCodec, TIFFInitMethod, tmsize_t};
use crate::compat::codecs::max_ratio;
use crate::tags::{self, Compression};

/// The description of a scheme, or NULL. The latest one registered comes before those built in.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFFindCODEC(scheme: u16) -> *const TIFFCodec {
    schemes::find(scheme).unwrap_or(null())
}

/// Whether a scheme is registered or in this build.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFIsCODECConfigured(scheme: u16) -> c_int {
    schemes::is_configured(scheme).into()
}

/// All configured schemes, ended by one whose name is NULL. Free the array with `_TIFFfree`.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetConfiguredCODECs() -> *mut TIFFCodec {
    let codecs = schemes::configured();
    let array = _TIFFcalloc(codecs.len() as tmsize_t + 1, size_of::<TIFFCodec>() as tmsize_t).cast::<TIFFCodec>();
    if !array.is_null() {
        // SAFETY: the new array is aligned by `calloc`, and has room for one more than these.
        unsafe { array.copy_from_nonoverlapping(codecs.as_ptr(), codecs.len()) };
    }
    array
}

/// Adds a scheme under a copy of `name`. `init` is called whenever a directory chooses it.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFRegisterCODEC(scheme: u16, name: Text, init: TIFFInitMethod) -> *mut TIFFCodec {
    without_handle(c"TIFFRegisterCODEC", null_mut(), || Ok(schemes::register(scheme, name.get("the name")?, init)))
}

/// Removes and frees what `TIFFRegisterCODEC` returned.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFUnRegisterCODEC(codec: *mut TIFFCodec) {
    without_handle(c"TIFFUnRegisterCODEC", (), || schemes::unregister(codec));
}

/// Chooses the current directory's compression scheme.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFSetCompressionScheme(tif: Shared<TIFF>, scheme: c_int) -> c_int {
    let compression = Compression(scheme as u16);
    with_hooks(tif, c"TIFFSetCompressionScheme", 0, |tif| {
        catching(|| {
            let mut fields = tif.libtiff.fields_mut()?;
            fields.check_settable(tags::COMPRESSION.into()).map(|_| fields.choose_compression(compression))
        })?;
        schemes::announce(tif, compression).map(|()| 1)
    })
}

/// The most decoded bytes that a stored byte can give under the current compression, or 0 if that is not known.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetMaxCompressionRatio(tif: Shared<TIFF>) -> u64 {
    with_handle(tif, c"TIFFGetMaxCompressionRatio", 0, |handle| Ok(max_ratio(&mut *handle.fields_mut()?)))
}
