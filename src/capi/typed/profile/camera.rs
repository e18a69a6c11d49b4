//! The TIFF/EP tags that have a structure of their own. The rest are plain numbers and text.

use std::ffi::c_char;

use crate::capi::pointer;
use crate::capi::typed::arguments::{fill_array, narrow, utf8};
use crate::capi::typed::call::{FTIFFStatus, Outcome, give, make, misuse, not_found, on};
use crate::capi::typed::tags::{FTIFFTags, absent};
use crate::capi::typed::values::{FTIFFRational, fill_numbers, fraction, fractions};
use crate::profile::ep::{Camera, CfaPattern, Filter, Fraction, Gps, Table};
use crate::tags::{self, Family};
use crate::{ByteOrder, Directory, Rational, Result, SRational, Value};

/// The block of filters that repeats over a sensor from its first stored pixel, as an array, row after row.
///
/// A filter is 0 for red, 1 green, 2 blue, 3 cyan, 4 magenta, 5 yellow or 6 white. `rows` and `columns` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetCFAPattern(
    image: *const FTIFFTags,
    rows: *mut u32,
    columns: *mut u32,
    filters: *mut u8,
    capacity: usize,
    count: *mut usize,
) -> FTIFFStatus {
    let get = |directory: &Directory, family| {
        let pattern = CfaPattern::from_directory(directory)?.ok_or_else(|| absent(family, tags::CFA_PATTERN))?;
        let codes: Vec<u8> = pattern.filters().iter().map(|filter| filter.0).collect();
        unsafe { pointer::put(rows, pattern.rows().into()) };
        unsafe { pointer::put(columns, pattern.columns().into()) };
        unsafe { fill_array(&codes, filters, capacity, count) }
    };
    unsafe { on(image, |image| image.read(get)) }
}

/// Sets CFARepeatPatternDim and CFAPattern from `count` filters, which is `rows` times `columns`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFSetCFAPattern(
    image: *mut FTIFFTags,
    rows: u32,
    columns: u32,
    filters: *const u8,
    count: usize,
) -> FTIFFStatus {
    let set = |image: &FTIFFTags| {
        let filters: Vec<_> =
            unsafe { pointer::slice(filters, count, "the array") }?.iter().copied().map(Filter).collect();
        let mut directory = image.read(|directory, _| Ok(directory.clone()))?;
        CfaPattern::new(narrow(rows, "rows")?, narrow(columns, "columns")?, &filters)?.add_to(&mut directory);
        [tags::CFA_REPEAT_PATTERN_DIM, tags::CFA_PATTERN]
            .into_iter()
            .try_for_each(|tag| image.replace(tag, directory.get(tag).cloned()))
    };
    unsafe { on(image, set) }
}

/// Only the OECF has signs, since its exposures are logarithms.
fn is_signed(tag: u16) -> Outcome<bool> {
    match tag {
        tags::OECF => Ok(true),
        tags::SPATIAL_FREQUENCY_RESPONSE | tags::NOISE | tags::exif::SPATIAL_FREQUENCY_RESPONSE => Ok(false),
        _ => Err(misuse(format!("{} is not a table", tags::label(Family::Image, tag)))),
    }
}

fn read_table(camera: &FTIFFTags, tag: u32) -> Outcome<(Vec<String>, Value)> {
    fn parse<T: Fraction>(value: &Value) -> Result<(Vec<String>, Value)> {
        Table::<T>::from_bytes(value.as_bytes(), ByteOrder::NATIVE).map(|table| (table.headings, table.cells.into()))
    }
    let tag = narrow(tag, "the tag")?;
    let parse = if is_signed(tag)? { parse::<SRational> } else { parse::<Rational> };
    camera.read(|directory, family| {
        let value = directory.get(tag).ok_or_else(|| absent(family, tag))?;
        Ok(parse(value).map_err(|error| error.at(tags::label(family, tag)))?)
    })
}

/// The column headings of OECF, SpatialFrequencyResponse or Noise, as an array of bytes in which each ends with a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetTableHeadings(
    camera: *const FTIFFTags,
    tag: u32,
    headings: *mut c_char,
    capacity: usize,
    count: *mut usize,
) -> FTIFFStatus {
    let get = |camera: &FTIFFTags| {
        let bytes: Vec<u8> = read_table(camera, tag)?.0.iter().flat_map(|heading| heading.bytes().chain([0])).collect();
        unsafe { fill_array(&bytes, headings.cast(), capacity, count) }
    };
    unsafe { on(camera, get) }
}

/// The values of such a table as an array, row after row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetTableCells(
    camera: *const FTIFFTags,
    tag: u32,
    cells: *mut FTIFFRational,
    capacity: usize,
    count: *mut usize,
) -> FTIFFStatus {
    unsafe { on(camera, |camera| fill_numbers(&read_table(camera, tag)?.1, fraction, cells, capacity, count)) }
}

/// Sets such a table in camera data from `columns` headings and `count` values, row after row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFSetTable(
    camera: *mut FTIFFTags,
    tag: u32,
    headings: *const *const c_char,
    columns: usize,
    cells: *const FTIFFRational,
    count: usize,
) -> FTIFFStatus {
    fn encode<T: Fraction>(headings: Vec<String>, cells: &Value) -> Result<Vec<u8>> {
        let cells = cells.convert_exactly(T::TYPE)?.as_slice::<T>().unwrap_or_default().to_vec();
        Table { headings, cells }.to_bytes(ByteOrder::NATIVE)
    }
    let set = |camera: &FTIFFTags| {
        let tag = narrow(tag, "the tag")?;
        let encode = if is_signed(tag)? { encode::<SRational> } else { encode::<Rational> };
        let heading = |&heading| unsafe { utf8(heading, "a heading") }.map(String::from);
        let headings = unsafe { pointer::slice(headings, columns, "the array of headings") }?.iter().map(heading);
        let cells = fractions(unsafe { pointer::slice(cells, count, "the array of cells") }?)?;
        camera.replace(tag, Some(Value::undefined(&encode(headings.collect::<Outcome<_>>()?, &cells)?)))
    };
    unsafe { on(camera, set) }
}

/// Makes a GPS directory, for `FTIFFAddChild`, from degrees north and east.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFNewGPSTags(latitude: f64, longitude: f64, gps: *mut *mut FTIFFTags) -> FTIFFStatus {
    unsafe { make(gps, || Ok(FTIFFTags::new(Gps::at(latitude, longitude)?.to_directory()?, Family::Gps, None))) }
}

/// The position in a GPS directory, in degrees north and east.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetGPSPosition(
    gps: *const FTIFFTags,
    latitude: *mut f64,
    longitude: *mut f64,
) -> FTIFFStatus {
    let get = |directory: &Directory, family| {
        if family != Family::Gps {
            return Err(misuse("the tags are not a GPS directory"));
        }
        let (camera, _) =
            Camera::from_directory(Directory::new().add_child(tags::GPS_IFD, directory.clone()), ByteOrder::NATIVE);
        let (north, east) =
            camera.gps.and_then(|gps| gps.position()).ok_or_else(|| not_found("there is no whole position"))?;
        unsafe { give(latitude, || give(longitude, || Ok(east)).map(|()| north)) }
    };
    unsafe { on(gps, |gps| gps.read(get)) }
}
