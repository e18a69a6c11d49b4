//! Calling the program's tag extender and tag methods, and the library's own methods that those replace or chain to.
//!
//! A hook may call the library again, `longjmp` or throw, so it runs with nothing borrowed and outside [`catching`].

use std::ffi::c_int;
use std::sync::Mutex;

use super::guard::{catching, with_handle, with_hooks};
use super::handle::TIFF;
use super::pointer::Shared;
use super::schemes;
use super::types::{TIFFExtendProc, TIFFTagMethods, va_list};
use super::variadic::{Arguments, set_field};
use crate::compat::constants::TIFFTAG_FAXFILLFUNC;
use crate::compat::{Arrival, Directories, Handle};
use crate::sync::lock;
use crate::{Result, sys};

/// A static, so that each function has one address to be recognised by.
pub(super) static OWN_METHODS: TIFFTagMethods =
    TIFFTagMethods { vsetfield: Some(set_method), vgetfield: Some(get_method), printdir: None };

pub(super) static EXTENDER: Mutex<TIFFExtendProc> = Mutex::new(None);

/// Runs `step`. If it arrives at an image directory, runs the hooks for that, and then gives `true`.
pub(super) fn navigate(tif: &TIFF, step: impl FnOnce(Directories) -> Result<Option<Arrival>>) -> Result<bool> {
    let directories = tif.libtiff.directories();
    sys::seed_hash_tables();
    let outcome = catching(|| step(directories));
    tif.shared.client.rest_at_end();
    let Some(arrival) = outcome? else { return Ok(false) };
    tif.methods.set(OWN_METHODS);
    let extender = *lock(&EXTENDER);
    extender.inspect(|extender| extender(tif.into()));
    if let Some(compression) = catching(|| directories.complete(arrival))? {
        schemes::announce(tif, compression)?;
        replay_tags(tif)?;
    }
    Ok(true)
}

/// Shows each value that was read to a program that has replaced `vsetfield`.
fn replay_tags(tif: &TIFF) -> Result<()> {
    let methods = tif.methods.get().vsetfield.zip(OWN_METHODS.vsetfield);
    if methods.is_none_or(|(current, own)| std::ptr::fn_addr_eq(current, own)) {
        return Ok(());
    }
    let tags: Vec<u16> = tif.libtiff.fields()?.directory().iter().map(|(tag, _)| tag).collect();
    for tag in tags {
        if let Some(call) = catching(|| tif.libtiff.fields_mut()?.begin_replay(tag))? {
            // SAFETY: the call was made from the tag's convention, so it has the arguments that the tag takes.
            unsafe { set_field(tif.into(), tag.into(), &call) };
        }
    }
    tif.libtiff.fields_mut().map(|mut fields| fields.end_replay())
}

/// # Safety
/// `list` holds the arguments that `tag` is set with.
unsafe extern "C-unwind" fn set_method(tif: Shared<TIFF>, tag: u32, list: va_list) -> c_int {
    let set = |handle: &Handle| {
        let mut fields = handle.fields_mut()?;
        let before = fields.compression();
        // SAFETY: the list holds the tag's arguments, which is what `set` asks for, once.
        unsafe {
            match tag {
                TIFFTAG_FAXFILLFUNC => fields.set_fax_fill(|| Arguments::new(list).fill_function()),
                _ => fields.set(
                    tag,
                    |signature, budget| Arguments::new(list).fetch(signature, budget),
                    handle.container(),
                ),
            }
        }?;
        Ok(Some(fields.compression()).filter(|&after| after != before))
    };
    with_hooks(tif, c"TIFFSetField", 0, |tif| {
        let new_compression = catching(|| set(&tif.libtiff))?;
        new_compression.map_or(Ok(()), |compression| schemes::announce(tif, compression)).map(|()| 1)
    })
}

/// # Safety
/// `list` holds the pointers that `tag` is got with.
unsafe extern "C-unwind" fn get_method(tif: Shared<TIFF>, tag: u32, list: va_list) -> c_int {
    with_handle(tif, c"TIFFGetField", 0, |handle| {
        // SAFETY: the reply was made from the tag's convention, so it fits the pointers in the list.
        handle.get_field(tag)?.map_or(Ok(0), |reply| unsafe { Arguments::new(list).store(reply) }.map(|()| 1))
    })
}
