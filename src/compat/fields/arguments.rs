//! The arguments that follow the tag in `TIFFSetField` and `TIFFGetField`, described as data.
//!
//! Only `capi` touches a `va_list`. It fetches what a [`Signature`] asks for, and stores a [`Reply`].

use std::ffi::c_int;

use super::convention::{Convention, Form};
use crate::Result;
use crate::compat::TIFFFaxFillFunc;
use crate::container::Value;
use crate::limits::Budget;
use crate::tags::FieldType;

/// The arguments that a tag is set with, and so the type of the value that they are fetched as.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Signature {
    /// An `int`, to which C promotes anything narrower. It gives an SLONG.
    Int,
    TwoInts,
    /// A `uint64_t`, which gives a LONG8.
    Wide,
    /// A `double`, to which C promotes a `float`.
    Double,
    /// A pointer to a string.
    Text,
    /// A count and a pointer to so many values. With `is_short`, only the low 16 bits of the count are valid.
    Counted {
        element: FieldType,
        is_short: bool,
    },
    /// So many pointers, each to `count` values, which are joined.
    Arrays {
        element: FieldType,
        count: usize,
        arrays: usize,
    },
}

/// Fetches the arguments of the call in progress. The budget pays for the copy of an array.
pub(crate) trait Fetch: FnOnce(Signature, &Budget) -> Result<Value> {}

impl<F: FnOnce(Signature, &Budget) -> Result<Value>> Fetch for F {}

/// What to store through the pointers that follow the tag.
///
/// An address leads into a value that the handle keeps until the tag is set again or the directory is left.
pub(crate) enum Reply {
    /// The tag has a value, but none that C can be given.
    Nothing,
    /// Each of one or two numbers goes through a pointer of its own.
    Numbers(Value),
    Short(u16),
    Int(c_int),
    Double(f64),
    Address(*const u8),
    Counted16(u16, *const u8),
    Counted32(u32, *const u8),
    /// The tables of a ColorMap or a TransferFunction, and how many pointers take one.
    Tables([*const u8; 3], usize),
    /// `None` stands for the library's own function.
    FillFunction(TIFFFaxFillFunc),
}

/// The arguments with which a program would set a value. The values own the memory that is pointed to.
pub(crate) enum Call {
    Int(u32),
    TwoInts(u32, u32),
    Wide(u64),
    Double(f64),
    Array(Value),
    Counted(Value),
}

/// Fetches one value of type `element`, and undoes C's promotion of it.
pub(super) fn fetch_one(element: FieldType, fetch: impl Fetch, budget: &Budget) -> Result<Value> {
    if element.is_real() {
        let real = fetch(Signature::Double, budget)?.real(0).unwrap_or_default();
        let float = if real.is_finite() { (real as f32).clamp(f32::MIN, f32::MAX) } else { real as f32 };
        return Ok(if element == FieldType::Float { float.into() } else { real.into() });
    }
    if element.size() == 8 {
        return Ok(fetch(Signature::Wide, budget)?.relabelled(element));
    }
    let int = fetch_int(fetch, budget)?;
    Ok(match element.size() {
        4 => Value::from_bytes(element, &int.to_ne_bytes()),
        2 => Value::from_bytes(element, &(int as u16).to_ne_bytes()),
        _ => Value::from_bytes(element, &[int as u8]),
    })
}

pub(super) fn fetch_int(fetch: impl Fetch, budget: &Budget) -> Result<c_int> {
    Ok(fetch(Signature::Int, budget)?.integer(0).unwrap_or_default())
}

pub(super) fn address(view: &Value) -> *const u8 {
    view.as_terminated_bytes().as_ptr()
}

impl Reply {
    /// How `view` crosses a call under `convention`.
    pub(super) fn of(view: &Value, convention: &Convention) -> Self {
        let values = || if view.count() == 0 { std::ptr::null() } else { address(view) };
        match convention.form {
            Form::Counted16 => Self::Counted16(view.count() as u16, values()),
            Form::Counted32 => Self::Counted32(view.count() as u32, values()),
            Form::One | Form::Pair => Self::Numbers(view.clone()),
            Form::Array(_) if convention.read_count >= 0 && view.count() == 1 => Self::Numbers(view.clone()),
            Form::Array(_) | Form::Text | Form::Special => Self::Address(address(view)),
        }
    }
}

impl Call {
    pub(super) fn of(view: Value, convention: &Convention) -> Self {
        let integer = |index| view.integer::<i128>(index).unwrap_or(0);
        match convention.form {
            Form::Counted16 | Form::Counted32 => Self::Counted(view),
            Form::Pair => Self::TwoInts(integer(0) as u32, integer(1) as u32),
            Form::One | Form::Array(1) if convention.element.is_real() => Self::Double(view.real(0).unwrap_or(0.0)),
            Form::One | Form::Array(1) if convention.element.size() == 8 => Self::Wide(integer(0) as u64),
            Form::One | Form::Array(1) => Self::Int(integer(0) as u32),
            Form::Array(_) | Form::Text | Form::Special => Self::Array(view),
        }
    }
}
