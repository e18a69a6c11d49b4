//! The arguments of a variadic call, fetched one by one through `variadic.c`.

use std::ffi::{c_int, c_uchar, c_void};

use super::handle::TIFF;
use super::pointer::{self, Out, Shared, Text};
use super::types::va_list;
use crate::compat::fields::{Call, Reply, Signature};
use crate::compat::{TIFFFaxFillFunc, fill_row};
use crate::limits::Budget;
use crate::{Error, Result, Value};

unsafe extern "C" {
    fn ferrotiff_arguments_begin(copy: &mut Arguments, list: va_list);
    safe fn ferrotiff_arguments_end(copy: &mut Arguments);
    fn ferrotiff_next_int(list: &mut Arguments) -> c_int;
    fn ferrotiff_next_wide(list: &mut Arguments) -> u64;
    fn ferrotiff_next_double(list: &mut Arguments) -> f64;
    fn ferrotiff_next_pointer(list: &mut Arguments) -> *mut c_void;
}

#[expect(improper_ctypes, reason = "C only passes the handle on")]
unsafe extern "C-unwind" {
    fn TIFFSetField(tif: Shared<TIFF>, tag: u32, ...) -> c_int;
}

/// A copy of a `va_list`.
#[repr(C, align(16))]
pub(super) struct Arguments([u8; 32]);

impl Arguments {
    /// # Safety
    /// `list` has been started, and its function has not returned.
    pub unsafe fn new(list: va_list) -> Self {
        let mut copy = Self([0; 32]);
        // SAFETY: `variadic.c` asserts that the copy has room, and the caller promises the list.
        unsafe { ferrotiff_arguments_begin(&mut copy, list) };
        copy
    }

    /// # Safety
    /// The list holds what `signature` describes, and its pointers are NULL or lead to that many values.
    pub unsafe fn fetch(mut self, signature: Signature, budget: &Budget) -> Result<Value> {
        let list = &mut self;
        // SAFETY: each arm takes the arguments of its signature in their order, and reads no more than they state.
        unsafe {
            let (element, count, arrays) = match signature {
                Signature::Int => return Ok(ferrotiff_next_int(list).into()),
                Signature::TwoInts => return Ok([ferrotiff_next_int(list), ferrotiff_next_int(list)].into()),
                Signature::Wide => return Ok(ferrotiff_next_wide(list).into()),
                Signature::Double => return Ok(ferrotiff_next_double(list).into()),
                Signature::Text => {
                    let text = Text::new(ferrotiff_next_pointer(list).cast()).get("the text")?;
                    return Ok(Value::ascii(text.to_bytes_with_nul()));
                }
                Signature::Counted { element, is_short } => {
                    let count = ferrotiff_next_int(list) & if is_short { 0xffff } else { -1 };
                    (element, count.try_into().map_err(|_| Error::usage(format!("{count} is not a valid count")))?, 1)
                }
                Signature::Arrays { element, count, arrays } => (element, count, arrays),
            };
            Value::build(element, count * arrays, budget, |bytes| {
                for part in bytes.chunks_mut((count * element.size()).max(1)) {
                    part.copy_from_slice(pointer::input(ferrotiff_next_pointer(list).cast(), part.len(), "the array")?);
                }
                Ok(())
            })
        }
    }

    /// # Safety
    /// The list holds a `TIFFFaxFillFunc`.
    pub unsafe fn fill_function(mut self) -> TIFFFaxFillFunc {
        // SAFETY: on every supported ABI a function's address travels as any other pointer does.
        unsafe { std::mem::transmute::<*mut c_void, TIFFFaxFillFunc>(ferrotiff_next_pointer(&mut self)) }
    }

    /// # Safety
    /// The next argument is NULL or points to room for a `T`.
    unsafe fn put<T>(&mut self, value: T) {
        // SAFETY: the caller's promise is the one that `Out` stands for.
        unsafe { Out::new(ferrotiff_next_pointer(self).cast()) }.put(value);
    }

    /// # Safety
    /// The list holds a pointer for each part of `reply`, which is NULL or has room for that part.
    pub unsafe fn store(mut self, reply: Reply) -> Result<()> {
        // SAFETY: each arm stores the parts of its reply in their order, and in their own types.
        unsafe {
            match reply {
                Reply::Nothing => {}
                Reply::Numbers(value) => {
                    for number in value.as_bytes().chunks(value.field_type().size()) {
                        let place = ferrotiff_next_pointer(&mut self).cast();
                        pointer::output(place, number.len(), "the result")?.copy_from_slice(number);
                    }
                }
                Reply::Short(number) => self.put(number),
                Reply::Int(number) => self.put(number),
                Reply::Double(number) => self.put(number),
                Reply::Address(values) => self.put(values),
                Reply::Counted16(count, values) => _ = (self.put(count), self.put(values)),
                Reply::Counted32(count, values) => _ = (self.put(count), self.put(values)),
                Reply::Tables(tables, count) => tables.into_iter().take(count).for_each(|table| self.put(table)),
                Reply::FillFunction(fill) => self.put(fill.or(Some(own_fill))),
            }
        }
        Ok(())
    }
}

impl Drop for Arguments {
    fn drop(&mut self) {
        ferrotiff_arguments_end(self);
    }
}

/// Calls `TIFFSetField`, and so the program's `vsetfield`.
///
/// # Safety
/// `call` has the arguments that `tag` takes.
pub(super) unsafe fn set_field(tif: Shared<TIFF>, tag: u32, call: &Call) {
    let address = |values: &Value| values.as_terminated_bytes().as_ptr();
    // SAFETY: the arguments are the caller's promise, and `call` keeps the arrays alive.
    unsafe {
        match *call {
            Call::Int(number) => TIFFSetField(tif, tag, number),
            Call::TwoInts(first, second) => TIFFSetField(tif, tag, first, second),
            Call::Wide(number) => TIFFSetField(tif, tag, number),
            Call::Double(number) => TIFFSetField(tif, tag, number),
            Call::Array(ref values) => TIFFSetField(tif, tag, address(values)),
            Call::Counted(ref values) => TIFFSetField(tif, tag, values.count() as u32, address(values)),
        }
    };
}

/// What `TIFFTAG_FAXFILLFUNC` gives until it is set.
///
/// # Safety
/// `row` has room for `width` bits, and the runs from `runs` to `end` can be read.
unsafe extern "C-unwind" fn own_fill(row: *mut c_uchar, runs: *mut u32, end: *mut u32, width: u32) {
    let (size, count) = (width.div_ceil(8) as usize, end.addr().saturating_sub(runs.addr()) / size_of::<u32>());
    // SAFETY: these are the lengths that the caller promises.
    let slices = unsafe { (pointer::output(row, size, "the row"), pointer::input(runs, count, "the runs")) };
    if let (Ok(row), Ok(runs)) = slices {
        fill_row(row, runs, width);
    }
}
