//! The values of tags, in the caller's types.

use std::ffi::{c_char, c_void};

use super::arguments::{fill_array, fill_text, narrow, room_for};
use super::call::{FTIFFStatus, Outcome, give, misuse, on};
use super::constants::FTIFF_TYPE_AUTO;
use super::tags::{FTIFFTags, absent};
use crate::capi::pointer;
use crate::container::{Number, child_family};
use crate::tags::{self, FieldType};
use crate::{Element, Error, Rational, Result, SRational, Value};

/// A RATIONAL or an SRATIONAL, exactly as stored: it is not reduced, and 0/0 stays 0/0.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct FTIFFRational {
    pub numerator: i64,
    pub denominator: i64,
}

unsafe fn get(tags: *const FTIFFTags, tag: u32, store: impl FnOnce(&Value) -> Outcome) -> FTIFFStatus {
    let get = |tags: &FTIFFTags| {
        let tag = narrow(tag, "the tag")?;
        tags.read(|directory, family| {
            let label = tags::label(family, tag);
            match directory.get(tag) {
                Some(value) if child_family(tag, value.field_type()).is_none() => {
                    store(value).map_err(|failure| failure.at(label))
                }
                None if directory.children(tag).is_empty() => Err(absent(family, tag)),
                _ => Err(misuse(format!("{label} has children and no values: FTIFFGetChild gives them"))),
            }
        })
    };
    unsafe { on(tags, get) }
}

fn numbers(value: &Value) -> Outcome<impl ExactSizeIterator<Item = Number> + Clone> {
    if value.field_type() == FieldType::Ascii { Err(misuse("it is text, not numbers")) } else { Ok(value.numbers()) }
}

/// Converts straight into the caller's array: a copy could take 16 times the memory that the file's limits allowed.
pub(super) unsafe fn fill_numbers<T>(
    value: &Value,
    convert: impl Fn(Number) -> Outcome<T>,
    to: *mut T,
    capacity: usize,
    count: *mut usize,
) -> Outcome {
    let converted = numbers(value)?.map(&convert);
    converted.clone().try_for_each(|item| item.map(drop))?;
    let room = unsafe { room_for(converted.len(), to, capacity, count) }?;
    room.iter_mut().zip(converted).try_for_each(|(place, item)| item.map(|item| *place = item))
}

fn element<T: Element>(number: Number) -> Outcome<T> {
    let mut element = T::zeroed();
    match number.write(T::TYPE, bytemuck::bytes_of_mut(&mut element)) {
        Some(()) => Ok(element),
        None => Err(misuse(format!("{number} does not fit the type {}", T::TYPE))),
    }
}

unsafe fn get_array<T: Element>(
    tags: *const FTIFFTags,
    tag: u32,
    values: *mut T,
    capacity: usize,
    count: *mut usize,
) -> FTIFFStatus {
    unsafe { get(tags, tag, |value| fill_numbers(value, element, values, capacity, count)) }
}

unsafe fn get_one<T: Element>(tags: *const FTIFFTags, tag: u32, result: *mut T) -> FTIFFStatus {
    let only = |value: &Value| match (numbers(value)?.next(), value.count()) {
        (Some(only), 1) => element(only),
        (_, count) => Err(misuse(format!("it has {count} values, not one"))),
    };
    unsafe { get(tags, tag, |value| give(result, || only(value))) }
}

fn type_of(code: u32) -> Result<Option<FieldType>> {
    match u16::try_from(code).ok().and_then(FieldType::from_code) {
        None if code != FTIFF_TYPE_AUTO => Err(Error::usage(format!("the field type {code} is unknown"))),
        kind => Ok(kind),
    }
}

unsafe fn set(tags: *mut FTIFFTags, tag: u32, field_type: u32, given: impl FnOnce() -> Result<Value>) -> FTIFFStatus {
    let set = |tags: &FTIFFTags| {
        let (tag, family) = (narrow(tag, "the tag")?, tags.read(|_, family| Ok(family))?);
        let located = |error: Error| error.at(tags::label(family, tag));
        let given = given().map_err(located)?;
        let value = match type_of(field_type)? {
            Some(kind) => given.convert_exactly(kind).map_err(located)?,
            None => given.for_tag(family, tag)?,
        };
        tags.replace(tag, Some(value))
    };
    unsafe { on(tags, set) }
}

unsafe fn array<T: Element>(values: *const T, count: usize) -> Result<Value> {
    unsafe { pointer::slice(values, count, "the array") }.map(Value::from)
}

pub(super) fn fractions(given: &[FTIFFRational]) -> Result<Value> {
    fn all<P: TryFrom<i64>, T: Element>(given: &[FTIFFRational], new: fn(P, P) -> T) -> Option<Value> {
        let one = |it: &FTIFFRational| Some(new(it.numerator.try_into().ok()?, it.denominator.try_into().ok()?));
        given.iter().map(one).collect::<Option<Vec<T>>>().map(Value::from)
    }
    all(given, Rational::new)
        .or_else(|| all(given, SRational::new))
        .ok_or_else(|| Error::usage("the fractions fit neither RATIONAL nor SRATIONAL"))
}

pub(super) fn fraction(number: Number) -> Outcome<FTIFFRational> {
    let exact = match (number, number.integer()) {
        (Number::Fraction(above, below), _) => Some((above, below)),
        (_, Some(whole)) => Some((whole, 1)),
        _ => SRational::approximate(number.real())
            .filter(|near| near.to_f64() == number.real())
            .map(|near| (near.numerator.into(), near.denominator.into())),
    };
    let (numerator, denominator) = exact.ok_or_else(|| misuse(format!("{number} is not a fraction")))?;
    Ok(FTIFFRational { numerator, denominator })
}

/// The one value of a tag, if it is a whole number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetInteger(tags: *const FTIFFTags, tag: u32, value: *mut i64) -> FTIFFStatus {
    unsafe { get_one(tags, tag, value) }
}

/// The one value of a tag, of any numeric type.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetReal(tags: *const FTIFFTags, tag: u32, value: *mut f64) -> FTIFFStatus {
    unsafe { get_one(tags, tag, value) }
}

/// A tag's values as an array, if all are whole numbers that `int64_t` holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetIntegers(
    tags: *const FTIFFTags,
    tag: u32,
    values: *mut i64,
    capacity: usize,
    count: *mut usize,
) -> FTIFFStatus {
    unsafe { get_array(tags, tag, values, capacity, count) }
}

/// A tag's values as an array, if all are whole numbers that `uint64_t` holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetUnsigneds(
    tags: *const FTIFFTags,
    tag: u32,
    values: *mut u64,
    capacity: usize,
    count: *mut usize,
) -> FTIFFStatus {
    unsafe { get_array(tags, tag, values, capacity, count) }
}

/// A tag's values as an array, of any numeric type. A fraction over 0 gives 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetReals(
    tags: *const FTIFFTags,
    tag: u32,
    values: *mut f64,
    capacity: usize,
    count: *mut usize,
) -> FTIFFStatus {
    unsafe { get_array(tags, tag, values, capacity, count) }
}

/// A tag's values as an array, if all are fractions exactly.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetRationals(
    tags: *const FTIFFTags,
    tag: u32,
    values: *mut FTIFFRational,
    capacity: usize,
    count: *mut usize,
) -> FTIFFStatus {
    unsafe { get(tags, tag, |value| fill_numbers(value, fraction, values, capacity, count)) }
}

/// A tag's text up to its first NUL, byte for byte, as an array that always gets a NUL. `length` does not count that.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetText(
    tags: *const FTIFFTags,
    tag: u32,
    text: *mut c_char,
    capacity: usize,
    length: *mut usize,
) -> FTIFFStatus {
    let store = |value: &Value| {
        let stored = value.text().ok_or_else(|| misuse("it is numbers, not text"))?;
        unsafe { fill_text(stored, text.cast(), capacity, length) }
    };
    unsafe { get(tags, tag, store) }
}

/// All the bytes of a tag of any type, in the machine's byte order, as an array.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetBytes(
    tags: *const FTIFFTags,
    tag: u32,
    bytes: *mut c_void,
    capacity: usize,
    count: *mut usize,
) -> FTIFFStatus {
    unsafe { get(tags, tag, |value| fill_array(value.as_bytes(), bytes.cast(), capacity, count)) }
}

/// `FTIFFSetIntegers` with one value and `FTIFF_TYPE_AUTO`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFSetInteger(tags: *mut FTIFFTags, tag: u32, value: i64) -> FTIFFStatus {
    unsafe { set(tags, tag, FTIFF_TYPE_AUTO, || Ok(value.into())) }
}

/// `FTIFFSetReals` with one value and `FTIFF_TYPE_AUTO`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFSetReal(tags: *mut FTIFFTags, tag: u32, value: f64) -> FTIFFStatus {
    unsafe { set(tags, tag, FTIFF_TYPE_AUTO, || Ok(value.into())) }
}

/// Sets any tag, registered or not, to whole numbers. A value that the type cannot hold is refused.
///
/// `field_type` is `TIFF_SHORT` or one of its kin, taken as given. With `FTIFF_TYPE_AUTO` a known tag gets the first of
/// its standard's types that holds the values, and its count is checked; any other gets LONG, SLONG, LONG8 or SLONG8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFSetIntegers(
    tags: *mut FTIFFTags,
    tag: u32,
    field_type: u32,
    values: *const i64,
    count: usize,
) -> FTIFFStatus {
    unsafe { set(tags, tag, field_type, || array(values, count)) }
}

/// The same from `uint64_t`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFSetUnsigneds(
    tags: *mut FTIFFTags,
    tag: u32,
    field_type: u32,
    values: *const u64,
    count: usize,
) -> FTIFFStatus {
    unsafe { set(tags, tag, field_type, || array(values, count)) }
}

/// The same from `double`. A fraction becomes the nearest one. An unknown tag gets DOUBLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFSetReals(
    tags: *mut FTIFFTags,
    tag: u32,
    field_type: u32,
    values: *const f64,
    count: usize,
) -> FTIFFStatus {
    unsafe { set(tags, tag, field_type, || array(values, count)) }
}

/// The same from fractions, which are kept exactly or refused. An unknown tag gets RATIONAL or SRATIONAL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFSetRationals(
    tags: *mut FTIFFTags,
    tag: u32,
    field_type: u32,
    values: *const FTIFFRational,
    count: usize,
) -> FTIFFStatus {
    unsafe { set(tags, tag, field_type, || fractions(pointer::slice(values, count, "the array")?)) }
}

/// Sets a tag to `length` bytes of text in any encoding. ASCII gets a NUL unless it ends in one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFSetText(
    tags: *mut FTIFFTags,
    tag: u32,
    text: *const c_char,
    length: usize,
) -> FTIFFStatus {
    unsafe { set(tags, tag, FTIFF_TYPE_AUTO, || pointer::bytes(text.cast(), length, "the text").map(Value::ascii)) }
}

/// Sets a tag from `size` bytes that hold values of `field_type` in the machine's byte order. With `FTIFF_TYPE_AUTO`
/// they are plain bytes, and an unknown tag gets UNDEFINED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFSetBytes(
    tags: *mut FTIFFTags,
    tag: u32,
    field_type: u32,
    bytes: *const c_void,
    size: usize,
) -> FTIFFStatus {
    let given = || match type_of(field_type)?.unwrap_or(FieldType::Undefined) {
        kind if !size.is_multiple_of(kind.size()) => Err(Error::usage(format!("{size} bytes are not whole {kind}s"))),
        kind => Ok(Value::from_bytes(kind, unsafe { pointer::bytes(bytes, size, "the array") }?)),
    };
    unsafe { set(tags, tag, field_type, given) }
}
