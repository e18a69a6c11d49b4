//! The caller's arguments: structs that carry their size, arrays to fill, codes and flags.

use std::ffi::c_char;

use super::call::{Outcome, misuse, not_found};
use crate::Error;
use crate::capi::pointer;

/// A C struct that starts with `struct_size`, and for which zero bytes are a valid value.
///
/// It has no padding, so that a later member never lies in bytes that were undefined.
pub(super) unsafe trait Growable: Sized {
    const NAME: &str;
    /// Its size in the first release that had it. A struct that grows must state it.
    const FIRST_SIZE: usize = size_of::<Self>();
}

macro_rules! growable {
    ($($name:ident),*) => {$(
        unsafe impl $crate::capi::typed::arguments::Growable for $name {
            const NAME: &str = stringify!($name);
        }
    )*};
}
pub(super) use growable;

unsafe fn stated_size<T: Growable>(given: *const T) -> Outcome<usize> {
    const LARGEST: usize = 4096;
    match *unsafe { pointer::reference(given.cast::<usize>(), T::NAME) }? {
        size if (T::FIRST_SIZE..=LARGEST).contains(&size) => Ok(size),
        size => Err(misuse(format!("struct_size is {size}; set it to sizeof({})", T::NAME))),
    }
}

/// The caller's struct, with zero for the members that its version lacks. NULL gives all zeros.
pub(super) unsafe fn read_struct<T: Growable>(given: *const T) -> Outcome<T> {
    let mut own: T = unsafe { std::mem::zeroed() };
    if !given.is_null() {
        let bytes = unsafe { pointer::bytes(given.cast(), stated_size(given)?, T::NAME) }?;
        let (known, newer) = bytes.split_at(bytes.len().min(size_of::<T>()));
        if newer.iter().any(|&byte| byte != 0) {
            return Err(Error::unsupported(format!("{} sets a member of a later release", T::NAME)).into());
        }
        unsafe { pointer::bytes_mut((&raw mut own).cast(), known.len(), T::NAME) }?.copy_from_slice(known);
    }
    Ok(own)
}

/// Fills in as much of the caller's struct as its version has, and zeros what this one lacks. Its size stays.
pub(super) unsafe fn fill_struct<T: Growable>(given: *mut T, work: impl FnOnce() -> Outcome<T>) -> Outcome {
    let size = unsafe { stated_size(given) }?;
    let own = work()?;
    let known = unsafe { pointer::bytes((&raw const own).cast(), size.min(size_of::<T>()), T::NAME) }?;
    let bytes = unsafe { pointer::bytes_mut(given.cast(), size, T::NAME) }?;
    bytes[size_of::<usize>()..known.len()].copy_from_slice(&known[size_of::<usize>()..]);
    bytes[known.len()..].fill(0);
    Ok(())
}

/// The room for the first `capacity` of `len` items. `count` gets `len`; without a place for that, all must fit.
pub(super) unsafe fn room_for<'a, T>(
    len: usize,
    to: *mut T,
    capacity: usize,
    count: *mut usize,
) -> Outcome<&'a mut [T]> {
    if count.is_null() && len > capacity {
        return Err(misuse(format!("there are {len} values, but room for {capacity}")));
    }
    let room = unsafe { pointer::slice_mut(to, capacity.min(len), "the array") }?;
    unsafe { pointer::put(count, len) };
    Ok(room)
}

/// Stores the first `capacity` items and their whole number.
pub(super) unsafe fn fill_array<T: Copy>(items: &[T], to: *mut T, capacity: usize, count: *mut usize) -> Outcome {
    let room = unsafe { room_for(items.len(), to, capacity, count) }?;
    room.copy_from_slice(&items[..room.len()]);
    Ok(())
}

/// The same for text, which always gets a NUL that `length` does not count.
pub(super) unsafe fn fill_text(text: &[u8], to: *mut u8, capacity: usize, length: *mut usize) -> Outcome {
    if length.is_null() && text.len() >= capacity {
        return Err(misuse(format!("the text needs {} bytes, but there is room for {capacity}", text.len() + 1)));
    }
    let room = unsafe { pointer::slice_mut(to, capacity.min(text.len() + 1), "the text") }?;
    if let Some((end, start)) = room.split_last_mut() {
        start.copy_from_slice(&text[..start.len()]);
        *end = 0;
    }
    unsafe { pointer::put(length, text.len()) };
    Ok(())
}

/// What `code` stands for.
pub(super) fn choose<T: Copy>(code: u32, choices: &[(u32, T)], what: &str) -> Outcome<T> {
    let chosen = choices.iter().find(|choice| choice.0 == code);
    chosen.map(|choice| choice.1).ok_or_else(|| misuse(format!("{what} is {code}, which is unknown")))
}

/// The code of a choice, or 0.
pub(super) fn code_of<T: PartialEq>(chosen: Option<T>, choices: &[(u32, T)]) -> u32 {
    choices.iter().find(|choice| Some(&choice.1) == chosen.as_ref()).map_or(0, |choice| choice.0)
}

pub(super) fn item<'a, T>(items: &'a [T], index: usize, what: &str) -> Outcome<&'a T> {
    items.get(index).ok_or_else(|| not_found(format!("there is no {what} {index}: there are {}", items.len())))
}

pub(super) unsafe fn utf8<'a>(text: *const c_char, what: &str) -> Outcome<&'a str> {
    unsafe { pointer::string(text, what) }?.to_str().map_err(|_| misuse(format!("{what} is not UTF-8")))
}

pub(super) fn narrow<T: TryFrom<u32>>(number: u32, what: &str) -> Outcome<T> {
    T::try_from(number).map_err(|_| misuse(format!("{what} is {number}, which is out of range")))
}

pub(super) fn check_flags(flags: u32, known: u32) -> Outcome {
    if flags & !known == 0 { Ok(()) } else { Err(misuse(format!("the flags {:#x} are unknown", flags & !known))) }
}

/// Zero stands for the default.
pub(super) fn or<T: Default + PartialEq>(given: T, default: T) -> T {
    if given == T::default() { default } else { given }
}

pub(super) fn check_reserved(reserved: u32) -> Outcome {
    if reserved == 0 { Ok(()) } else { Err(misuse("a reserved member is not 0")) }
}
