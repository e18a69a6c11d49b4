//! The values of tags, in the caller's types.

use std::ffi::{c_char, c_void};

use bytemuck::{Pod, Zeroable};

use super::arguments::narrow;
use super::arrays::OutArray;
use super::call::{FTIFFStatus, Outcome, call_on, misuse, store};
use super::constants::FTIFF_TYPE_AUTO;
use super::tags::{FTIFFTags, absent};
use crate::capi::pointer::{self, In, Out, Shared};
use crate::container::{Number, child_family};
use crate::tags::{self, Family, FieldType};
use crate::{Element, Error, Rational, Result, SRational, Value};

/// A RATIONAL or an SRATIONAL, exactly as stored: it is not reduced, and 0/0 stays 0/0.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct FTIFFRational {
    pub numerator: i64,
    pub denominator: i64,
}

fn get(tags: In<FTIFFTags>, tag: u32, copy_out: impl FnOnce(&Value) -> Outcome) -> FTIFFStatus {
    get_in_family(tags, tag, |value, _, _| copy_out(value))
}

fn get_in_family(tags: In<FTIFFTags>, tag: u32, copy_out: impl FnOnce(&Value, Family, u16) -> Outcome) -> FTIFFStatus {
    let get = |tags: &FTIFFTags| {
        let tag = narrow(tag, "the tag")?;
        tags.read(|directory, family| {
            let label = tags::label(family, tag);
            match directory.get(tag) {
                Some(value) if child_family(tag, value.field_type()).is_none() => {
                    copy_out(value, family, tag).map_err(|failure| failure.at(label))
                }
                None if directory.children(tag).is_empty() => Err(absent(family, tag)),
                _ => Err(misuse(format!("{label} has children and no values: FTIFFGetChild gives them"))),
            }
        })
    };
    call_on(tags, get)
}

fn numbers(value: &Value) -> Outcome<impl ExactSizeIterator<Item = Number> + Clone> {
    if value.field_type() == FieldType::Ascii { Err(misuse("it is text, not numbers")) } else { Ok(value.numbers()) }
}

/// Converts straight into the caller's array: a copy could take 16 times the memory that the file's limits allowed.
pub(super) fn fill_numbers<T: Pod>(
    value: &Value,
    convert: impl Fn(Number) -> Outcome<T>,
    mut to: OutArray<T>,
) -> Outcome {
    let converted = numbers(value)?.map(&convert);
    // A first pass finds a value that does not fit, so that a failure stores nothing.
    converted.clone().try_for_each(|item| item.map(drop))?;
    to.fill(converted)
}

fn element<T: Element>(number: Number) -> Outcome<T> {
    let mut element = T::zeroed();
    match number.write(T::TYPE, bytemuck::bytes_of_mut(&mut element)) {
        Some(()) => Ok(element),
        None => Err(misuse(format!("{number} does not fit the type {}", T::TYPE))),
    }
}

fn get_one<T: Element>(tags: In<FTIFFTags>, tag: u32, result: Out<T>) -> FTIFFStatus {
    let only = |value: &Value| match (numbers(value)?.next(), value.count()) {
        (Some(only), 1) => element(only),
        (_, count) => Err(misuse(format!("it has {count} values, not one"))),
    };
    get(tags, tag, |value| store(result, || only(value)))
}

fn type_of(code: u32) -> Result<Option<FieldType>> {
    match u16::try_from(code).ok().and_then(FieldType::from_code) {
        None if code != FTIFF_TYPE_AUTO => Err(Error::usage(format!("the field type {code} is unknown"))),
        kind => Ok(kind),
    }
}

fn set(tags: Shared<FTIFFTags>, tag: u32, field_type: u32, given: impl FnOnce() -> Result<Value>) -> FTIFFStatus {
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
    call_on(tags, set)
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

/// Gets the value of a tag that has just one, if it is a whole number.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetInteger(tags: In<FTIFFTags>, tag: u32, value: Out<i64>) -> FTIFFStatus {
    get_one(tags, tag, value)
}

/// Gets the value of a tag that has just one, of any numeric type.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetReal(tags: In<FTIFFTags>, tag: u32, value: Out<f64>) -> FTIFFStatus {
    get_one(tags, tag, value)
}

/// Gets a tag's values as an array, if all are whole numbers that `int64_t` holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetIntegers(
    tags: In<FTIFFTags>,
    tag: u32,
    values: *mut i64,
    capacity: usize,
    count: Out<usize>,
) -> FTIFFStatus {
    // SAFETY: the header requires room for `capacity` items at `values`.
    let values = unsafe { OutArray::new(values, capacity, count) };
    get(tags, tag, |value| fill_numbers(value, element, values))
}

/// Gets a tag's values as an array, if all are whole numbers that `uint64_t` holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetUnsigneds(
    tags: In<FTIFFTags>,
    tag: u32,
    values: *mut u64,
    capacity: usize,
    count: Out<usize>,
) -> FTIFFStatus {
    // SAFETY: the header requires room for `capacity` items at `values`.
    let values = unsafe { OutArray::new(values, capacity, count) };
    get(tags, tag, |value| fill_numbers(value, element, values))
}

/// Gets a tag's values as an array, of any numeric type. A fraction over 0 gives 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetReals(
    tags: In<FTIFFTags>,
    tag: u32,
    values: *mut f64,
    capacity: usize,
    count: Out<usize>,
) -> FTIFFStatus {
    // SAFETY: the header requires room for `capacity` items at `values`.
    let values = unsafe { OutArray::new(values, capacity, count) };
    get(tags, tag, |value| fill_numbers(value, element, values))
}

/// Gets a tag's values as an array, if all are fractions exactly.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetRationals(
    tags: In<FTIFFTags>,
    tag: u32,
    values: *mut FTIFFRational,
    capacity: usize,
    count: Out<usize>,
) -> FTIFFStatus {
    // SAFETY: the header requires room for `capacity` items at `values`.
    let values = unsafe { OutArray::new(values, capacity, count) };
    get(tags, tag, |value| fill_numbers(value, fraction, values))
}

/// Gets a tag's text up to its first NUL, byte for byte, as an array. The stored text always ends in a NUL, which
/// `length` does not count.
///
/// UTF-16, as in XPTitle and UserComment, comes as UTF-8, and a comment comes without the name of its encoding.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetText(
    tags: In<FTIFFTags>,
    tag: u32,
    text: *mut c_char,
    capacity: usize,
    length: Out<usize>,
) -> FTIFFStatus {
    // SAFETY: the header requires room for `capacity` items at `text`.
    let mut text = unsafe { OutArray::new(text.cast(), capacity, length) };
    let copy_out = |value: &Value, family, tag| {
        let stored = value.text_of(family, tag).ok_or_else(|| misuse("it is numbers, not text"))?;
        text.copy_text(&stored)
    };
    get_in_family(tags, tag, copy_out)
}

/// Gets all the bytes of a tag of any type, in the machine's byte order, as an array.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetBytes(
    tags: In<FTIFFTags>,
    tag: u32,
    bytes: *mut c_void,
    capacity: usize,
    count: Out<usize>,
) -> FTIFFStatus {
    // SAFETY: the header requires room for `capacity` items at `bytes`.
    let mut bytes = unsafe { OutArray::new(bytes.cast(), capacity, count) };
    get(tags, tag, |value| bytes.copy_from(value.as_bytes()))
}

/// Sets a tag to one whole number, as `FTIFFSetIntegers` does with `FTIFF_TYPE_AUTO`.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFSetInteger(tags: Shared<FTIFFTags>, tag: u32, value: i64) -> FTIFFStatus {
    set(tags, tag, FTIFF_TYPE_AUTO, || Ok(value.into()))
}

/// Sets a tag to one real number, as `FTIFFSetReals` does with `FTIFF_TYPE_AUTO`.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFSetReal(tags: Shared<FTIFFTags>, tag: u32, value: f64) -> FTIFFStatus {
    set(tags, tag, FTIFF_TYPE_AUTO, || Ok(value.into()))
}

/// Sets any tag, registered or not, to whole numbers. A value that the type cannot hold is refused.
///
/// `field_type` is a type such as `TIFF_SHORT`, which is used as given. With `FTIFF_TYPE_AUTO` a known tag gets the
/// first of its standard's types that holds the values, and its count is checked; any other gets LONG, SLONG, LONG8 or
/// SLONG8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFSetIntegers(
    tags: Shared<FTIFFTags>,
    tag: u32,
    field_type: u32,
    values: *const i64,
    count: usize,
) -> FTIFFStatus {
    // SAFETY: the header requires `count` initialised items at `values`.
    let values = unsafe { pointer::input(values, count, "the array") };
    set(tags, tag, field_type, || values.map(Value::from))
}

/// Works like `FTIFFSetIntegers`, from `uint64_t`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFSetUnsigneds(
    tags: Shared<FTIFFTags>,
    tag: u32,
    field_type: u32,
    values: *const u64,
    count: usize,
) -> FTIFFStatus {
    // SAFETY: the header requires `count` initialised items at `values`.
    let values = unsafe { pointer::input(values, count, "the array") };
    set(tags, tag, field_type, || values.map(Value::from))
}

/// Works like `FTIFFSetIntegers`, from `double`. A rational type gets the nearest fraction. An unknown tag gets DOUBLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFSetReals(
    tags: Shared<FTIFFTags>,
    tag: u32,
    field_type: u32,
    values: *const f64,
    count: usize,
) -> FTIFFStatus {
    // SAFETY: the header requires `count` initialised items at `values`.
    let values = unsafe { pointer::input(values, count, "the array") };
    set(tags, tag, field_type, || values.map(Value::from))
}

/// Works like `FTIFFSetIntegers`, from fractions, which are kept exactly or refused. An unknown tag gets RATIONAL or
/// SRATIONAL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFSetRationals(
    tags: Shared<FTIFFTags>,
    tag: u32,
    field_type: u32,
    values: *const FTIFFRational,
    count: usize,
) -> FTIFFStatus {
    // SAFETY: the header requires `count` initialised items at `values`.
    let values = unsafe { pointer::input(values, count, "the array") };
    set(tags, tag, field_type, || fractions(values?))
}

/// Sets a tag to `length` bytes of text in any encoding. ASCII gets a NUL unless it ends in one.
///
/// UTF-8 for a tag with an encoding of its own, such as XPTitle or UserComment, is put into that encoding.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFSetText(
    tags: Shared<FTIFFTags>,
    tag: u32,
    text: *const c_char,
    length: usize,
) -> FTIFFStatus {
    // SAFETY: the header requires `length` initialised bytes at `text`.
    let text = unsafe { pointer::input(text.cast::<u8>(), length, "the text") };
    set(tags, tag, FTIFF_TYPE_AUTO, || text.map(Value::ascii))
}

/// Sets a tag from `size` bytes that hold values of `field_type` in the machine's byte order. With `FTIFF_TYPE_AUTO`
/// they are plain bytes, and an unknown tag gets UNDEFINED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFSetBytes(
    tags: Shared<FTIFFTags>,
    tag: u32,
    field_type: u32,
    bytes: *const c_void,
    size: usize,
) -> FTIFFStatus {
    // SAFETY: the header requires `size` initialised bytes at `bytes`.
    let bytes = unsafe { pointer::input(bytes.cast::<u8>(), size, "the array") };
    let given = || match type_of(field_type)?.unwrap_or(FieldType::Undefined) {
        kind if !size.is_multiple_of(kind.size()) => Err(Error::usage(format!("{size} bytes are not whole {kind}s"))),
        kind => Ok(Value::from_bytes(kind, bytes?)),
    };
    set(tags, tag, field_type, given)
}
