//! The list of compression schemes, built in and registered, as the `TIFFCodec` structs that programs point to.

use std::ffi::{CStr, CString, c_int};
use std::sync::{LazyLock, Mutex};

use super::handle::TIFF;
use super::pointer::Shared;
use super::types::{TIFFCodec, TIFFInitMethod};
use crate::compat::codecs::{NAMES, is_built_in};
use crate::sync::lock;
use crate::tags::Compression;
use crate::{Error, Result};

/// A description, and the name that it points to.
struct Listed {
    codec: TIFFCodec,
    name: CString,
}

// SAFETY: the only pointer in it is to its own name, which nobody changes.
unsafe impl Send for Listed {}
// SAFETY: as above.
unsafe impl Sync for Listed {}

impl Listed {
    fn new(scheme: u16, name: &CStr, init: TIFFInitMethod) -> Self {
        let name = CString::from(name);
        Self { codec: TIFFCodec { name: name.as_ptr().cast_mut(), scheme, init }, name }
    }
}

static BUILT_IN: LazyLock<[Listed; NAMES.len()]> =
    LazyLock::new(|| NAMES.map(|(compression, name)| Listed::new(compression.0, name, Some(choose_built_in))));

#[expect(clippy::vec_box, reason = "programs keep pointers to the entries")]
static REGISTERED: Mutex<Vec<Box<Listed>>> = Mutex::new(Vec::new());

/// A built-in scheme needs no preparation: its codec is made when pixels are first read or written.
extern "C-unwind" fn choose_built_in(_: Shared<TIFF>, scheme: c_int) -> c_int {
    u16::try_from(scheme).is_ok_and(is_built_in).into()
}

fn with_registered<T>(scheme: u16, look: impl FnOnce(&Listed) -> T) -> Option<T> {
    lock(&REGISTERED).iter().rev().find(|listed| listed.codec.scheme == scheme).map(|listed| look(listed))
}

/// Looks at a scheme's description. The latest one registered comes before those built in.
fn with_listed<T>(scheme: u16, look: fn(&Listed) -> T) -> Option<T> {
    with_registered(scheme, look).or_else(|| BUILT_IN.iter().find(|listed| listed.codec.scheme == scheme).map(look))
}

pub(super) fn find(scheme: u16) -> Option<*const TIFFCodec> {
    with_listed(scheme, |listed| &raw const listed.codec)
}

pub(super) fn name(scheme: u16) -> Option<String> {
    with_listed(scheme, |listed| listed.name.to_string_lossy().into_owned())
}

pub(super) fn is_configured(scheme: u16) -> bool {
    is_built_in(scheme) || with_registered(scheme, |_| ()).is_some()
}

pub(super) fn configured() -> Vec<TIFFCodec> {
    let built_in = BUILT_IN.iter().map(|listed| listed.codec).filter(|codec| is_built_in(codec.scheme));
    lock(&REGISTERED).iter().rev().map(|listed| listed.codec).chain(built_in).collect()
}

pub(super) fn register(scheme: u16, name: &CStr, init: TIFFInitMethod) -> *mut TIFFCodec {
    let mut registered = lock(&REGISTERED);
    registered.push(Box::new(Listed::new(scheme, name, init)));
    registered.last_mut().map_or(std::ptr::null_mut(), |listed| &raw mut listed.codec)
}

pub(super) fn unregister(codec: *const TIFFCodec) -> Result<()> {
    let mut registered = lock(&REGISTERED);
    let index = registered.iter().position(|listed| std::ptr::eq(&listed.codec, codec));
    index.map(|index| drop(registered.remove(index))).ok_or_else(|| Error::usage("the scheme is not registered"))
}

/// Calls the program's own `init` for a scheme, if it has registered one. Nothing may be borrowed.
pub(super) fn announce(tif: &TIFF, Compression(scheme): Compression) -> Result<()> {
    match with_registered(scheme, |listed| listed.codec.init).flatten().map(|init| init(tif.into(), scheme.into())) {
        Some(0) => Err(Error::unsupported(format!("the codec registered for compression {scheme} refused the file"))),
        _ => Ok(()),
    }
}
