//! The TIFF/EP tags that have a structure of their own. The rest are plain numbers and text.

use std::ffi::c_char;

use crate::capi::pointer::{self, In, Out, Owned, Shared, Text};
use crate::capi::typed::arguments::{narrow, utf8};
use crate::capi::typed::arrays::OutArray;
use crate::capi::typed::call::{FTIFFStatus, Outcome, call_on, create, misuse, not_found, store};
use crate::capi::typed::tags::{FTIFFTags, absent};
use crate::capi::typed::values::{FTIFFRational, fill_numbers, fraction, fractions};
use crate::profile::ep::{Camera, CfaPattern, Filter, Fraction, Gps, Table};
use crate::tags::{self, Family};
use crate::{ByteOrder, Directory, Rational, Result, SRational, Value};

/// Gets the pattern of colour filters that repeats over a sensor from its first stored pixel, as an array, row after
/// row.
///
/// A filter is 0 for red, 1 green, 2 blue, 3 cyan, 4 magenta, 5 yellow or 6 white. `rows` and `columns` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetCFAPattern(
    image: In<FTIFFTags>,
    rows: Out<u32>,
    columns: Out<u32>,
    filters: *mut u8,
    capacity: usize,
    count: Out<usize>,
) -> FTIFFStatus {
    // SAFETY: the header requires room for `capacity` items at `filters`.
    let mut filters = unsafe { OutArray::new(filters, capacity, count) };
    let get = |directory: &Directory, family| {
        let pattern = CfaPattern::from_directory(directory)?.ok_or_else(|| absent(family, tags::CFA_PATTERN))?;
        let codes: Vec<u8> = pattern.filters().iter().map(|filter| filter.0).collect();
        rows.put(pattern.rows().into());
        columns.put(pattern.columns().into());
        filters.copy_from(&codes)
    };
    call_on(image, |image| image.read(get))
}

/// Sets CFARepeatPatternDim and CFAPattern from `count` filters, which is `rows` times `columns`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFSetCFAPattern(
    image: Shared<FTIFFTags>,
    rows: u32,
    columns: u32,
    filters: *const u8,
    count: usize,
) -> FTIFFStatus {
    // SAFETY: the header requires `count` initialised items at `filters`.
    let filters = unsafe { pointer::input(filters, count, "the array") };
    let set = |image: &FTIFFTags| {
        let filters: Vec<_> = filters?.iter().copied().map(Filter).collect();
        let mut directory = image.read(|directory, _| Ok(directory.clone()))?;
        CfaPattern::new(narrow(rows, "rows")?, narrow(columns, "columns")?, &filters)?.add_to(&mut directory);
        [tags::CFA_REPEAT_PATTERN_DIM, tags::CFA_PATTERN]
            .into_iter()
            .try_for_each(|tag| image.replace(tag, directory.get(tag).cloned()))
    };
    call_on(image, set)
}

/// Whether the table in `tag` has signed values. Only the OECF has, since its exposures are logarithms.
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

/// Gets the column headings of OECF, SpatialFrequencyResponse or Noise, as an array of bytes in which each heading ends
/// with a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetTableHeadings(
    camera: In<FTIFFTags>,
    tag: u32,
    headings: *mut c_char,
    capacity: usize,
    count: Out<usize>,
) -> FTIFFStatus {
    // SAFETY: the header requires room for `capacity` items at `headings`.
    let mut headings = unsafe { OutArray::new(headings.cast(), capacity, count) };
    let get = |camera: &FTIFFTags| {
        let bytes: Vec<u8> = read_table(camera, tag)?.0.iter().flat_map(|heading| heading.bytes().chain([0])).collect();
        headings.copy_from(&bytes)
    };
    call_on(camera, get)
}

/// Gets the values of OECF, SpatialFrequencyResponse or Noise as an array, row after row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetTableCells(
    camera: In<FTIFFTags>,
    tag: u32,
    cells: *mut FTIFFRational,
    capacity: usize,
    count: Out<usize>,
) -> FTIFFStatus {
    // SAFETY: the header requires room for `capacity` items at `cells`.
    let cells = unsafe { OutArray::new(cells, capacity, count) };
    call_on(camera, |camera| fill_numbers(&read_table(camera, tag)?.1, fraction, cells))
}

/// Sets OECF, SpatialFrequencyResponse or Noise in camera data from `columns` headings and `count` values, row after
/// row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFSetTable(
    camera: Shared<FTIFFTags>,
    tag: u32,
    headings: *const Text,
    columns: usize,
    cells: *const FTIFFRational,
    count: usize,
) -> FTIFFStatus {
    // SAFETY: the header requires `columns` initialised items at `headings`.
    let headings = unsafe { pointer::input(headings, columns, "the array of headings") };
    // SAFETY: the header requires `count` initialised items at `cells`.
    let cells = unsafe { pointer::input(cells, count, "the array of cells") };
    fn encode<T: Fraction>(headings: Vec<String>, cells: &Value) -> Result<Vec<u8>> {
        let cells = cells.convert_exactly(T::TYPE)?.as_slice::<T>().unwrap_or_default().to_vec();
        Table { headings, cells }.to_bytes(ByteOrder::NATIVE)
    }
    let set = |camera: &FTIFFTags| {
        let tag = narrow(tag, "the tag")?;
        let encode = if is_signed(tag)? { encode::<SRational> } else { encode::<Rational> };
        let heading = |&heading| utf8(heading, "a heading").map(String::from);
        let headings = headings?.iter().map(heading);
        let cells = fractions(cells?)?;
        camera.replace(tag, Some(Value::undefined(&encode(headings.collect::<Outcome<_>>()?, &cells)?)))
    };
    call_on(camera, set)
}

/// Makes a GPS directory, for `FTIFFAddChild`, from degrees north and east.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFNewGPSTags(latitude: f64, longitude: f64, gps: Out<Owned<FTIFFTags>>) -> FTIFFStatus {
    create(gps, || Ok(FTIFFTags::new(Gps::at(latitude, longitude)?.to_directory()?, Family::Gps)))
}

/// Gets the position in a GPS directory, in degrees north and east.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetGPSPosition(gps: In<FTIFFTags>, latitude: Out<f64>, longitude: Out<f64>) -> FTIFFStatus {
    let get = |directory: &Directory, family| {
        if family != Family::Gps {
            return Err(misuse("the tags are not a GPS directory"));
        }
        let (camera, _) =
            Camera::from_directory(Directory::new().add_child(tags::GPS_IFD, directory.clone()), ByteOrder::NATIVE);
        let (north, east) =
            camera.gps.and_then(|gps| gps.position()).ok_or_else(|| not_found("there is no whole position"))?;
        store(latitude, || store(longitude, || Ok(east)).map(|()| north))
    };
    call_on(gps, |gps| gps.read(get))
}
