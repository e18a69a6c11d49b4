//! The list of compression schemes, built in and registered.

use std::ffi::{CStr, CString, c_char, c_int};
use std::ptr::{null, null_mut};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use super::TIFF;
use super::types::{TIFFCodec, TIFFInitMethod};
use crate::capi::{guard, pointer};
use crate::tags::Compression;
use crate::{Error, Result, codec};

/// The names that libtiff's callers know, in its order.
const NAMES: [(Compression, &CStr); 25] = [
    (Compression::NONE, c"None"),
    (Compression::LZW, c"LZW"),
    (Compression::PACKBITS, c"PackBits"),
    (Compression::THUNDERSCAN, c"ThunderScan"),
    (Compression::NEXT, c"NeXT"),
    (Compression::JPEG, c"JPEG"),
    (Compression::OLD_JPEG, c"Old-style JPEG"),
    (Compression::CCITT_RLE, c"CCITT RLE"),
    (Compression::CCITT_RLE_WORD, c"CCITT RLE/W"),
    (Compression::GROUP3, c"CCITT Group 3"),
    (Compression::GROUP4, c"CCITT Group 4"),
    (Compression::JBIG, c"ISO JBIG"),
    (Compression::OLD_DEFLATE, c"Deflate"),
    (Compression::DEFLATE, c"AdobeDeflate"),
    (Compression::PIXARLOG, c"PixarLog"),
    (Compression::SGILOG, c"SGILog"),
    (Compression::SGILOG24, c"SGILog24"),
    (Compression::LZMA, c"LZMA"),
    (Compression::ZSTD, c"ZSTD"),
    (Compression::WEBP, c"WEBP"),
    (Compression::LERC, c"LERC"),
    (Compression::IT_PADDED, c"IT8 CT padded"),
    (Compression::IT_LINE_WORK, c"IT8 LW"),
    (Compression::IT_HIGH_RESOLUTION, c"IT8 HC"),
    (Compression::PIXTIFF_DEFLATE, c"PixTIFF Deflate"),
];

/// A description that stays where it is, and its name.
struct Listed {
    codec: TIFFCodec,
    _name: Option<CString>,
}

// The pointer in it is to its own name, which nobody changes.
unsafe impl Send for Listed {}
unsafe impl Sync for Listed {}

static BUILT_IN: LazyLock<[Listed; NAMES.len()]> = LazyLock::new(|| {
    NAMES.map(|(compression, name)| Listed {
        codec: TIFFCodec { name: name.as_ptr().cast_mut(), scheme: compression.0, init: Some(choose_built_in) },
        _name: None,
    })
});

#[expect(clippy::vec_box, reason = "callers keep pointers to the entries")]
fn registered() -> MutexGuard<'static, Vec<Box<Listed>>> {
    static REGISTERED: Mutex<Vec<Box<Listed>>> = Mutex::new(Vec::new());
    REGISTERED.lock().unwrap_or_else(PoisonError::into_inner)
}

fn is_built_in(scheme: u16) -> bool {
    let is_listed = NAMES.iter().any(|(compression, _)| compression.0 == scheme);
    is_listed && (scheme == Compression::OLD_JPEG.0 || codec::find(Compression(scheme)).is_some())
}

/// The scheme's name, as `TIFFFindCODEC` has it.
pub(super) fn name(scheme: u16) -> Option<String> {
    let codec = unsafe { pointer::reference(TIFFFindCODEC(scheme), "the codec") }.ok()?;
    Some(unsafe { pointer::string(codec.name, "the name") }.ok()?.to_string_lossy().into_owned())
}

/// A built-in scheme needs no preparation: its codec is made when pixels are first read or written.
extern "C-unwind" fn choose_built_in(_: *mut TIFF, scheme: c_int) -> c_int {
    u16::try_from(scheme).is_ok_and(is_built_in).into()
}

impl TIFF {
    /// Calls the program's own function for `scheme`, if it has registered one. Nothing may be borrowed.
    pub(super) fn announce_scheme(&self, scheme: u16) -> Result<()> {
        let init =
            registered().iter().rev().find(|listed| listed.codec.scheme == scheme).and_then(|listed| listed.codec.init);
        match init.map(|init| unsafe { init(self.as_ptr(), scheme.into()) }) {
            Some(0) => {
                Err(Error::unsupported(format!("the codec registered for compression {scheme} refused the file")))
            }
            _ => Ok(()),
        }
    }
}

/// The description of a scheme, or NULL. The latest one registered comes before those built in.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFFindCODEC(scheme: u16) -> *const TIFFCodec {
    let registered = registered();
    let mut all = registered.iter().rev().map(|listed| &**listed).chain(&*BUILT_IN);
    all.find(|listed| listed.codec.scheme == scheme).map_or(null(), |listed| &listed.codec)
}

/// Whether a scheme is registered or in this build.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFIsCODECConfigured(scheme: u16) -> c_int {
    (is_built_in(scheme) || registered().iter().any(|listed| listed.codec.scheme == scheme)).into()
}

/// All configured schemes, ended by one whose name is NULL. Free the array with `_TIFFfree`.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetConfiguredCODECs() -> *mut TIFFCodec {
    let mut codecs: Vec<TIFFCodec> = registered().iter().rev().map(|listed| listed.codec).collect();
    codecs.extend(BUILT_IN.iter().map(|listed| listed.codec).filter(|codec| is_built_in(codec.scheme)));
    let array = unsafe { libc::calloc(codecs.len() + 1, size_of::<TIFFCodec>()) }.cast();
    _ = unsafe { pointer::slice_mut(array, codecs.len(), "the array") }.map(|array| array.copy_from_slice(&codecs));
    array
}

/// Adds a scheme under a copy of `name`. `init` is called whenever a directory chooses it.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFRegisterCODEC(
    scheme: u16,
    name: *const c_char,
    init: TIFFInitMethod,
) -> *mut TIFFCodec {
    guard::without_handle(c"TIFFRegisterCODEC", null_mut(), || {
        let name = unsafe { pointer::string(name, "the name") }?.to_owned();
        let mut listed =
            Box::new(Listed { codec: TIFFCodec { name: name.as_ptr().cast_mut(), scheme, init }, _name: Some(name) });
        let codec = &raw mut listed.codec;
        registered().push(listed);
        Ok(codec)
    })
}

/// Removes and frees what `TIFFRegisterCODEC` returned.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFUnRegisterCODEC(codec: *mut TIFFCodec) {
    guard::without_handle(c"TIFFUnRegisterCODEC", (), || {
        let mut registered = registered();
        let index = registered.iter().position(|listed| std::ptr::eq(&listed.codec, codec));
        index.map(|index| drop(registered.remove(index))).ok_or_else(|| Error::usage("the scheme is not registered"))
    });
}

/// Chooses the current directory's compression scheme.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSetCompressionScheme(tif: *mut TIFF, scheme: c_int) -> c_int {
    unsafe {
        guard::with_handle(tif, c"TIFFSetCompressionScheme", 0, |tif| tif.set_compression(scheme as u16).map(|()| 1))
    }
}
