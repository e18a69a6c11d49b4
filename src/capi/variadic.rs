//! The arguments of a variadic call, read one by one through `variadic.c`.

use std::ffi::{c_int, c_void};

use super::pointer;

/// C's `va_list` as a parameter, which on every supported ABI travels as one pointer.
pub type va_list = *mut c_void;

unsafe extern "C" {
    fn ferrotiff_arguments_begin(copy: *mut Storage, list: va_list);
    fn ferrotiff_arguments_end(copy: *mut Storage);
    fn ferrotiff_next_int(list: *mut Storage) -> c_int;
    fn ferrotiff_next_wide(list: *mut Storage) -> u64;
    fn ferrotiff_next_double(list: *mut Storage) -> f64;
    fn ferrotiff_next_pointer(list: *mut Storage) -> *mut c_void;
}

#[repr(C, align(16))]
struct Storage([u8; 32]);

/// Whoever makes one promises that the list holds what the tag's convention says, so taking from it is safe.
pub(super) struct Arguments(Storage);

impl Arguments {
    pub unsafe fn new(list: va_list) -> Self {
        let mut storage = Storage([0; 32]);
        unsafe { ferrotiff_arguments_begin(&mut storage, list) };
        Self(storage)
    }

    /// An `int`, or anything narrower, or a `uint32_t`.
    pub fn int(&mut self) -> c_int {
        unsafe { ferrotiff_next_int(&mut self.0) }
    }

    pub fn wide(&mut self) -> u64 {
        unsafe { ferrotiff_next_wide(&mut self.0) }
    }

    /// A `double` or a `float`.
    pub fn double(&mut self) -> f64 {
        unsafe { ferrotiff_next_double(&mut self.0) }
    }

    pub fn pointer(&mut self) -> *mut c_void {
        unsafe { ferrotiff_next_pointer(&mut self.0) }
    }

    /// A pointer to `len` bytes.
    pub fn bytes(&mut self, len: usize) -> crate::Result<&[u8]> {
        unsafe { pointer::bytes(self.pointer(), len, "the array") }
    }

    pub fn string(&mut self) -> crate::Result<&[u8]> {
        unsafe { pointer::string(self.pointer().cast(), "the text") }.map(std::ffi::CStr::to_bytes_with_nul)
    }

    /// Stores `value` through the next argument.
    pub fn put<T>(&mut self, value: T) {
        unsafe { pointer::put(self.pointer().cast(), value) }
    }

    /// Stores one value, given as its bytes, through the next argument.
    pub fn put_bytes(&mut self, value: &[u8]) -> crate::Result<()> {
        unsafe { pointer::bytes_mut(self.pointer(), value.len(), "the result") }.map(|out| out.copy_from_slice(value))
    }
}

impl Drop for Arguments {
    fn drop(&mut self) {
        unsafe { ferrotiff_arguments_end(&mut self.0) }
    }
}
