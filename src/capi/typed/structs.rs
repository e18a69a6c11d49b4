//! Structs that start with `struct_size`, so that a later release can add members.
//!
//! The caller's struct may be shorter or longer than the library's, so it cannot be taken as a reference.

use std::marker::PhantomData;
use std::ptr::copy_nonoverlapping;

use bytemuck::Zeroable;

use super::call::{Outcome, misuse};
use crate::Error;
use crate::capi::pointer;

/// A larger `struct_size` is taken for one that the caller forgot to set.
const LARGEST: usize = 4096;

/// A C struct whose first member is `struct_size`. It must have no padding, where a later member would find garbage.
pub(super) trait Growable: Sized {
    const NAME: &'static str;
    /// Its size in the first release that had it. A struct that grows must state it.
    const FIRST_SIZE: usize = size_of::<Self>();
}

macro_rules! growable {
    ($name:ident $(<$lifetime:lifetime>)?, first without $member:ident) => {
        const _: () = assert!(std::mem::offset_of!($name, struct_size) == 0);

        impl $crate::capi::typed::structs::Growable for $name $(<$lifetime>)? {
            const NAME: &'static str = stringify!($name);
            const FIRST_SIZE: usize = std::mem::offset_of!($name, $member);
        }
    };
    ($($name:ident $(<$lifetime:lifetime>)?),*) => {$(
        const _: () = assert!(std::mem::offset_of!($name, struct_size) == 0);

        impl $crate::capi::typed::structs::Growable for $name $(<$lifetime>)? {
            const NAME: &'static str = stringify!($name);
        }
    )*};
}
pub(super) use growable;

/// `const T *`: NULL, or `struct_size` initialised bytes, in which each member of `T` is valid for its type.
#[repr(transparent)]
pub struct InStruct<'a, T>(*const T, PhantomData<&'a T>);

// SAFETY: all zeros are NULL, which the type allows.
unsafe impl<T> Zeroable for InStruct<'_, T> {}

/// `T *`: NULL, or room for `struct_size` bytes, of which only `struct_size` itself need be initialised.
#[repr(transparent)]
pub struct OutStruct<'a, T>(InStruct<'a, T>);

impl<T> InStruct<'_, T> {
    pub(super) fn is_null(&self) -> bool {
        self.0.is_null()
    }

    fn stated_size(&self) -> Outcome<usize>
    where
        T: Growable,
    {
        // SAFETY: both wrappers promise NULL or an initialised `struct_size`, which is the first member.
        match unsafe { self.0.cast::<usize>().as_ref() } {
            None => Err(misuse(format!("{} is NULL", T::NAME))),
            Some(&size) if (T::FIRST_SIZE..=LARGEST).contains(&size) => Ok(size),
            Some(size) => Err(misuse(format!("struct_size is {size}; set it to sizeof({})", T::NAME))),
        }
    }

    /// Copies the caller's struct, with zero for the members that its version lacks. NULL gives all zeros.
    pub(super) fn read(&self) -> Outcome<T>
    where
        T: Growable + Zeroable,
    {
        let mut own = T::zeroed();
        if self.is_null() {
            return Ok(own);
        }
        // SAFETY: the type promises this many initialised bytes.
        let bytes = unsafe { pointer::input(self.0.cast::<u8>(), self.stated_size()?, T::NAME) }?;
        let (known, newer) = bytes.split_at(bytes.len().min(size_of::<T>()));
        if newer.iter().any(|&byte| byte != 0) {
            return Err(Error::unsupported(format!("{} sets a member of a later release", T::NAME)).into());
        }
        // SAFETY: `known` is no longer than `own`, and the type promises that it holds valid members.
        unsafe { copy_nonoverlapping(known.as_ptr(), (&raw mut own).cast(), known.len()) };
        Ok(own)
    }
}

/// Fills in the members that the caller's version of the struct has, and zeros any that the library's version lacks.
///
/// `struct_size` stays as it is. `work` does not run if that is wrong.
pub(super) fn fill_struct<T: Growable>(given: OutStruct<T>, work: impl FnOnce() -> Outcome<T>) -> Outcome {
    let (size, own) = (given.0.stated_size()?, work()?);
    let (start, known) = (size_of::<usize>(), size.min(size_of::<T>()));
    let (from, to) = ((&raw const own).cast::<u8>(), given.0.0.cast::<u8>().cast_mut());
    // SAFETY: `own` has `known` bytes and the type promises room for `size`. Both include `struct_size`, which
    // `growable!` checks. The bytes are only copied, so they need not be initialised on either side.
    unsafe {
        copy_nonoverlapping(from.add(start), to.add(start), known - start);
        to.add(known).write_bytes(0, size - known);
    }
    Ok(())
}
