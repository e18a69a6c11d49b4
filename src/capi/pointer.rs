//! The pointers that C passes in. This is the only module that follows one.
//!
//! An export takes a pointer to a single thing as one of the wrappers here. Each has the layout of the C pointer, and
//! safe Rust cannot make one from an address, so holding one proves that a C caller has promised what its type says.
//! NULL is always allowed, and is checked here. `tools/headers` writes the wrappers as plain C pointers.
//!
//! How long an array is depends on other arguments, which no type can say. Arrays therefore stay raw pointers, and the
//! functions that turn them into slices are `unsafe`.

use std::ffi::{CStr, c_char, c_void};
use std::marker::PhantomData;
use std::ptr::{from_ref, null_mut};

use bytemuck::{Pod, Zeroable};

use crate::{Error, Result};

unsafe extern "C" {
    /// Does nothing, in `variadic.c`, where the Rust compiler cannot see that.
    fn ferrotiff_freeze(start: *mut c_void, size: usize);
}

fn null(what: &str) -> Error {
    Error::usage(format!("{what} is NULL"))
}

/// `const T *`: NULL, or a valid `T` that nobody changes during `'a`, except through its cells and locks.
#[repr(transparent)]
pub struct In<'a, T>(*const T, PhantomData<&'a T>);

/// `T *`, for something that the library only needs a shared reference to.
pub type Shared<'a, T> = In<'a, T>;

impl<T> Clone for In<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for In<'_, T> {}

impl<T> Default for In<'_, T> {
    fn default() -> Self {
        Self(std::ptr::null(), PhantomData)
    }
}

impl<'a, T> From<&'a T> for In<'a, T> {
    fn from(reference: &'a T) -> Self {
        Self(from_ref(reference), PhantomData)
    }
}

impl<'a, T> In<'a, T> {
    /// # Safety
    /// `pointer` is what the type's description says.
    pub(super) unsafe fn new(pointer: *const T) -> Self {
        Self(pointer, PhantomData)
    }

    #[inline]
    pub(super) fn optional(self) -> Option<&'a T> {
        // SAFETY: the type promises NULL or a valid `T` for `'a`.
        unsafe { self.0.as_ref() }
    }

    /// The value, or an error that calls it `what`.
    #[inline]
    pub(super) fn get(self, what: &str) -> Result<&'a T> {
        self.optional().ok_or_else(|| null(what))
    }
}

/// `T *`: NULL, or a valid `T` that only this call uses during `'a`.
#[repr(transparent)]
pub struct InOut<'a, T>(*mut T, PhantomData<&'a mut T>);

impl<'a, T> InOut<'a, T> {
    pub(super) fn get(self, what: &str) -> Result<&'a mut T> {
        // SAFETY: the type promises NULL or a valid `T` for `'a`, and this uses up the wrapper.
        unsafe { self.0.as_mut() }.ok_or_else(|| null(what))
    }
}

/// `T *`: NULL, or room for a result. It is never read, so it need be neither initialised nor aligned.
#[repr(transparent)]
pub struct Out<'a, T>(*mut T, PhantomData<&'a mut T>);

impl<T> Default for Out<'_, T> {
    fn default() -> Self {
        Self(null_mut(), PhantomData)
    }
}

impl<'a, T> From<&'a mut T> for Out<'a, T> {
    fn from(place: &'a mut T) -> Self {
        Self(place, PhantomData)
    }
}

impl<T> Out<'_, T> {
    /// # Safety
    /// `pointer` is what the type's description says.
    pub(super) unsafe fn new(pointer: *mut T) -> Self {
        Self(pointer, PhantomData)
    }

    pub(super) fn is_null(&self) -> bool {
        self.0.is_null()
    }

    /// Refuses NULL, for a result that the caller cannot do without.
    pub(super) fn required(self, what: &str) -> Result<Self> {
        if self.is_null() { Err(null(what)) } else { Ok(self) }
    }

    /// Stores the result, unless the caller passed NULL for it.
    pub(super) fn put(&self, value: T) {
        if !self.is_null() {
            // SAFETY: the type promises room for a `T` that nothing else refers to.
            unsafe { self.0.write_unaligned(value) }
        }
    }
}

/// `T *`: NULL, or a boxed `T` that passes between the library and the program with its ownership.
///
/// Dropping the wrapper frees nothing, so an export may return one or decline to free one.
#[repr(transparent)]
pub struct Owned<T>(*mut T);

impl<T> Default for Owned<T> {
    fn default() -> Self {
        Self(null_mut())
    }
}

impl<T> Owned<T> {
    pub(super) fn new(value: T) -> Self {
        Self(Box::into_raw(Box::new(value)))
    }

    /// # Safety
    /// `pointer` is NULL or came from a `Box`, and nothing else owns it.
    pub(super) unsafe fn from_raw(pointer: *mut T) -> Self {
        Self(pointer)
    }

    pub(super) fn share(&self) -> Shared<'_, T> {
        In(self.0, PhantomData)
    }

    pub(super) fn take(self) -> Option<Box<T>> {
        // SAFETY: the pointer came from a `Box`, and taking it uses up the only wrapper that owns it.
        (!self.0.is_null()).then(|| unsafe { Box::from_raw(self.0) })
    }
}

/// `const char *`: NULL, or a string that ends in a NUL and stays as it is during `'a`.
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
pub struct Text<'a>(In<'a, c_char>);

// SAFETY: it is an optional `&CStr` in all but layout.
unsafe impl Send for Text<'_> {}
// SAFETY: as above.
unsafe impl Sync for Text<'_> {}
// SAFETY: zero bytes are NULL.
unsafe impl Zeroable for Text<'_> {}

impl<'a> From<&'a CStr> for Text<'a> {
    fn from(text: &'a CStr) -> Self {
        Self(In(text.as_ptr(), PhantomData))
    }
}

impl<'a> Text<'a> {
    /// # Safety
    /// `pointer` is what the type's description says.
    pub(super) unsafe fn new(pointer: *const c_char) -> Self {
        Self(In(pointer, PhantomData))
    }

    pub(super) fn optional(self) -> Option<&'a CStr> {
        // SAFETY: the type promises a terminated string for `'a`, if the pointer is not NULL.
        (!self.as_ptr().is_null()).then(|| unsafe { CStr::from_ptr(self.as_ptr()) })
    }

    pub(super) fn get(self, what: &str) -> Result<&'a CStr> {
        self.optional().ok_or_else(|| null(what))
    }

    pub(super) fn as_ptr(self) -> *const c_char {
        self.0.0
    }
}

/// `const T *` that safe Rust cannot follow: the library gives it to the caller, or passes it on unread.
#[repr(transparent)]
pub struct Address<T>(pub(super) *const T);

// SAFETY: whoever follows the pointer needs `unsafe`, and answers for the threads there.
unsafe impl<T> Send for Address<T> {}
// SAFETY: as above.
unsafe impl<T> Sync for Address<T> {}

/// The `void *` that comes with a callback, and is only ever passed back to it.
#[derive(Clone, Copy, Zeroable)]
#[repr(transparent)]
pub struct UserData(*mut c_void);

// SAFETY: the library never follows the pointer, and the header says on which threads each callback is called.
unsafe impl Send for UserData {}
// SAFETY: as above.
unsafe impl Sync for UserData {}

#[inline]
fn check_array<T>(start: *const T, len: usize, what: &str) -> Result<()> {
    if start.is_null() {
        Err(null(what))
    } else if !start.is_aligned() {
        Err(Error::usage(format!("{what} is not aligned for its type")))
    } else if len.saturating_mul(size_of::<T>()) > isize::MAX as usize {
        Err(Error::usage(format!("{what} cannot have {len} items")))
    } else {
        Ok(())
    }
}

/// An array that the caller has filled. An empty one may be NULL.
///
/// # Safety
/// Unless it is NULL, `start` points to `len` valid items that nobody changes during `'a`.
#[inline]
pub(super) unsafe fn input<'a, T>(start: *const T, len: usize, what: &str) -> Result<&'a [T]> {
    if len == 0 {
        return Ok(&[]);
    }
    // SAFETY: the array is not NULL, aligned and of a possible size, and the caller promises the rest.
    check_array(start, len, what).map(|()| unsafe { std::slice::from_raw_parts(start, len) })
}

/// An array for the library to fill or change. An empty one may be NULL.
///
/// It may come straight from `malloc`, and a slice must not hold uninitialised values. Zeroing it would cost a pass
/// over the memory, and would wipe what a call has to leave alone. It is handed to a foreign function instead, which
/// for all the compiler knows writes every byte. Each item then has some fixed value, and any value suits a `Pod`.
///
/// # Safety
/// Unless it is NULL, `start` points to room for `len` items that nothing else uses during `'a`.
#[inline]
pub(super) unsafe fn output<'a, T: Pod>(start: *mut T, len: usize, what: &str) -> Result<&'a mut [T]> {
    if len == 0 {
        return Ok(&mut []);
    }
    check_array(start, len, what)?;
    // SAFETY: the array is not NULL, aligned and of a possible size, it is initialised by the first call, and the
    // caller promises the rest.
    unsafe {
        ferrotiff_freeze(start.cast(), len * size_of::<T>());
        Ok(std::slice::from_raw_parts_mut(start, len))
    }
}

/// An array for the caller to read. An empty one is NULL.
pub(super) fn to_first<T>(items: &[T]) -> *const T {
    if items.is_empty() { std::ptr::null() } else { items.as_ptr() }
}
