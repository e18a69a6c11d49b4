//! A directory's tags and children: making, listing and nesting them.

use std::ffi::c_char;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::Journal;
use super::arguments::{choose, fill_array, fill_struct, fill_text, growable, narrow};
use super::call::{FTIFFStatus, Home, Object, Outcome, call, free, give, make, make_from};
use super::call::{misuse, not_found, object, on};
use super::constants::*;
use super::journal::lock;
use super::texts::static_text;
use crate::capi::libtiff::TIFF;
use crate::capi::{guard, pointer};
use crate::container::{child_family, child_offsets};
use crate::image::SEGMENT_TAGS;
use crate::tags::{self, Family, FieldType, Photometric};
use crate::{Directory, Value, Warnings};

/// A directory apart from any file: tags with their values, and children under pointer tags such as `TIFFTAG_EXIFIFD`.
pub struct FTIFFTags(Kind);

enum Kind {
    Own(Mutex<Own>),
    /// libtiff's current directory. The handle owns this object.
    Current(AtomicPtr<TIFF>),
}

#[derive(Clone)]
struct Own {
    directory: Directory,
    family: Family,
    /// The file that offsets in this tree point into.
    data: Option<Home>,
}

/// One tag of a directory.
#[repr(C)]
pub struct FTIFFTagInfo {
    pub struct_size: usize,
    /// Its name in its standard, such as "ImageWidth", or "" if it is unknown. The text is static.
    pub name: *const c_char,
    /// How many values it has; for text, bytes with the NULs. For a pointer tag, how many children.
    pub count: usize,
    pub tag: u32,
    /// Its field type, such as `TIFF_SHORT`. `TIFF_IFD` means that it has children and no values.
    pub field_type: u32,
}

growable!(FTIFFTagInfo);

const FAMILIES: [(u32, Family); 4] = [
    (FTIFF_FAMILY_IMAGE, Family::Image),
    (FTIFF_FAMILY_EXIF, Family::Exif),
    (FTIFF_FAMILY_GPS, Family::Gps),
    (FTIFF_FAMILY_INTEROPERABILITY, Family::Interoperability),
];

fn name(family: Family, tag: u16) -> *const c_char {
    static_text(tags::find(family, tag).map_or("", |info| info.name))
}

pub(super) fn absent(family: Family, tag: u16) -> super::call::Failure {
    not_found(format!("{} is not set", tags::label(family, tag)))
}

fn elsewhere() -> super::call::Failure {
    misuse("the tags point to pixels in another file: FTIFFCopyImage brings those over")
}

impl Object for FTIFFTags {
    const NAME: &str = "the tags object";

    fn journal(&self) -> Option<Arc<Journal>> {
        let Kind::Current(tif) = &self.0 else { return None };
        unsafe { guard::peek(tif.load(Relaxed), None, TIFF::journal) }
    }
}

fn handle(tif: &AtomicPtr<TIFF>) -> Outcome<&TIFF> {
    unsafe { object(tif.load(Relaxed)) }
}

impl FTIFFTags {
    pub(super) fn new(directory: Directory, family: Family, data: Option<Home>) -> Self {
        Self(Kind::Own(Mutex::new(Own { directory, family, data })))
    }

    /// `look` must not call out.
    pub(super) fn read<T>(&self, look: impl FnOnce(&Directory, Family) -> Outcome<T>) -> Outcome<T> {
        match &self.0 {
            Kind::Own(own) => {
                let own = lock(own);
                look(&own.directory, own.family)
            }
            Kind::Current(tif) => {
                let fields = handle(tif)?.fields()?;
                look(fields.directory(), fields.family)
            }
        }
    }

    /// Sets a value, or removes the tag.
    pub(super) fn replace(&self, tag: u16, value: Option<Value>) -> Outcome {
        if let Some(value) = &value
            && (child_family(tag, value.field_type()).is_some() || SEGMENT_TAGS.contains(&tag))
        {
            let label = tags::label(Family::Image, tag);
            return Err(misuse(format!("{label} would hold offsets or byte counts, which the library fills in")));
        }
        match &self.0 {
            Kind::Own(own) => {
                let directory = &mut lock(own).directory;
                directory.remove(tag);
                value.into_iter().for_each(|value| _ = directory.set(tag, value));
                Ok(())
            }
            Kind::Current(tif) => Ok(handle(tif)?.fields_mut()?.assign(tag, value)?),
        }
    }

    fn snapshot(&self) -> Outcome<Own> {
        match &self.0 {
            Kind::Own(own) => Ok(lock(own).clone()),
            Kind::Current(tif) => {
                let (tif, mut warnings) = (handle(tif)?, Warnings::default());
                let (mut directory, family) = self.read(|directory, family| Ok((directory.clone(), family)))?;
                tif.container.adopt_children(tif.directory_offset(), &mut directory, &mut warnings)?;
                tif.messages.journal.note(warnings.as_slice());
                let has_data = has_child_pixels(&directory);
                Ok(Own { directory, family, data: has_data.then(|| tif.home()) })
            }
        }
    }

    /// The tree, to be written to `tif`.
    pub(super) fn for_file(&self, tif: &TIFF) -> Outcome<Directory> {
        let own = self.snapshot()?;
        if own.data.is_some_and(|home| !home.is(&tif.home())) { Err(elsewhere()) } else { Ok(own.directory) }
    }

    /// The same where the root gets new pixels, so that only those of its children matter.
    pub(super) fn for_new_image(&self, tif: &TIFF) -> Outcome<Directory> {
        let directory = self.snapshot()?.directory;
        if has_child_pixels(&directory) { self.for_file(tif) } else { Ok(directory) }
    }

    pub(super) fn is_current_of(&self, tif: &TIFF) -> bool {
        tif.typed.current.get().is_some_and(|current| std::ptr::eq(current, self))
    }

    fn add_child(&self, tag: u16, child: &Self) -> Outcome {
        let (child, family) = (child.snapshot()?, child_family(tag, FieldType::Ifd));
        let label = tags::label(Family::Image, tag);
        if family != Some(child.family) {
            return Err(misuse(format!("{label} cannot point to a directory of the {:?} family", child.family)));
        }
        check_finished(&child.directory)?;
        if child.family != Family::Image && self.read(|directory, _| Ok(count_children(directory, tag)))? > 0 {
            return Err(misuse(format!("{label} has its one child already: remove the tag to replace it")));
        }
        let is_apart = |home: &Home| child.data.as_ref().is_some_and(|data| !data.is(home));
        match &self.0 {
            Kind::Own(own) => {
                let mut own = lock(own);
                if own.data.as_ref().is_some_and(is_apart) {
                    return Err(elsewhere());
                }
                own.directory.add_child(tag, child.directory);
                own.data = own.data.take().or(child.data);
            }
            Kind::Current(tif) => {
                let tif = handle(tif)?;
                if is_apart(&tif.home()) {
                    return Err(elsewhere());
                }
                let mut children = self.snapshot()?.directory.children(tag).to_vec();
                children.push(child.directory);
                tif.fields_mut()?.assign_children(tag, children);
            }
        }
        Ok(())
    }
}

fn has_pixels(directory: &Directory) -> bool {
    SEGMENT_TAGS.iter().any(|&tag| directory.contains(tag))
}

pub(super) fn has_child_pixels(directory: &Directory) -> bool {
    let mut children = directory.child_tags().flat_map(|tag| directory.children(tag));
    children.any(|child| has_pixels(child) || has_child_pixels(child))
}

/// Refuses the description of an image that has not been written.
pub(super) fn check_finished(directory: &Directory) -> Outcome {
    if directory.contains(tags::IMAGE_WIDTH)
        && !has_pixels(directory)
        && !directory.contains(tags::JPEG_INTERCHANGE_FORMAT)
    {
        return Err(misuse("the tags have no pixels: pass those from FTIFFFinishImage or FTIFFCopyImage"));
    }
    Ok(())
}

/// Only libtiff's current directory has pointers that have not been followed.
fn count_children(directory: &Directory, tag: u16) -> usize {
    let pointers = directory.get(tag).filter(|value| child_family(tag, value.field_type()).is_some());
    directory.children(tag).len() + pointers.map_or(0, |pointers| child_offsets(pointers).count())
}

/// Makes an empty directory of an `FTIFF_FAMILY`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFNewTags(family: u32, tags: *mut *mut FTIFFTags) -> FTIFFStatus {
    unsafe { make(tags, || Ok(FTIFFTags::new(Directory::new(), choose(family, &FAMILIES, "the family")?, None))) }
}

/// Makes the tags that every image needs, uncompressed. `photometric` is a `PHOTOMETRIC` value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFNewImageTags(
    width: u32,
    height: u32,
    samples: u32,
    bits: u32,
    photometric: u32,
    tags: *mut *mut FTIFFTags,
) -> FTIFFStatus {
    let new = || {
        let (samples, bits) = (narrow(samples, "samples")?, narrow(bits, "bits")?);
        let photometric = Photometric(narrow(photometric, "photometric")?);
        Ok(FTIFFTags::new(Directory::for_image(width, height, samples, bits, photometric), Family::Image, None))
    };
    unsafe { make(tags, new) }
}

/// libtiff's current directory itself, whichever that is at the time: the one of `TIFFGetField` and `TIFFSetField`.
///
/// What is set on it is written by `TIFFWriteDirectory`, children too. It belongs to `tif`, and like libtiff's calls it
/// is for one thread at a time. NULL gives NULL.
///
/// It lacks the segments' offsets and byte counts, which `TIFFGetStrileOffset` and its kin give.
/// If a new directory is given to `FTIFFWritePage` or `FTIFFBeginImage` instead, libtiff starts another.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFCurrentTags(tif: *mut TIFF) -> *mut FTIFFTags {
    let current = |handle: &TIFF| {
        std::ptr::from_ref(handle.typed.current.get_or_init(|| FTIFFTags(Kind::Current(tif.into())))).cast_mut()
    };
    unsafe { guard::peek(tif, std::ptr::null_mut(), current) }
}

/// A copy of `tags` and its children.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFCloneTags(tags: *const FTIFFTags, copy: *mut *mut FTIFFTags) -> FTIFFStatus {
    unsafe { make_from(tags, copy, |tags| Ok(FTIFFTags(Kind::Own(tags.snapshot()?.into())))) }
}

/// Frees tags. It leaves those of `FTIFFCurrentTags` alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFFreeTags(tags: *mut FTIFFTags) {
    if let Ok(FTIFFTags(Kind::Own(_))) = unsafe { object(tags) } {
        unsafe { free(tags) }
    }
}

/// The numbers of all the tags, pointer tags too, as an array in ascending order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFListTags(
    tags: *const FTIFFTags,
    numbers: *mut u32,
    capacity: usize,
    count: *mut usize,
) -> FTIFFStatus {
    let list = |directory: &Directory, _| {
        let mut all: Vec<u32> =
            directory.iter().map(|(tag, _)| tag).chain(directory.child_tags()).map(u32::from).collect();
        all.sort_unstable();
        unsafe { fill_array(&all, numbers, capacity, count) }
    };
    unsafe { on(tags, |tags| tags.read(list)) }
}

/// A tag's name, type and count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetTagInfo(tags: *const FTIFFTags, tag: u32, info: *mut FTIFFTagInfo) -> FTIFFStatus {
    let describe = |directory: &Directory, family| {
        let number = narrow(tag, "the tag")?;
        let (kind, count) = match (count_children(directory, number), directory.get(number)) {
            (0, None) => return Err(absent(family, number)),
            (0, Some(value)) if child_family(number, value.field_type()).is_none() => {
                (value.field_type(), value.count())
            }
            (children, _) => (FieldType::Ifd, children),
        };
        let struct_size = size_of::<FTIFFTagInfo>();
        Ok(FTIFFTagInfo { struct_size, name: name(family, number), count, tag, field_type: kind as u32 })
    };
    unsafe { on(tags, |tags| fill_struct(info, || tags.read(describe))) }
}

/// The name of a tag of an `FTIFF_FAMILY`, or "" if it is unknown. The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFTagName(family: u32, tag: u32) -> *const c_char {
    let known = choose(family, &FAMILIES, "the family").ok().zip(u16::try_from(tag).ok());
    known.map_or(c"".as_ptr(), |(family, tag)| name(family, tag))
}

/// The number of the tag with this name, whatever the case of its letters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFFindTag(family: u32, name: *const c_char, tag: *mut u32) -> FTIFFStatus {
    let find = || {
        let name = unsafe { pointer::string(name, "the name") }?.to_string_lossy();
        let info = tags::find_by_name(choose(family, &FAMILIES, "the family")?, &name);
        Ok(info.ok_or_else(|| not_found(format!("no tag is named {name:?}")))?.number.into())
    };
    call(|| unsafe { give(tag, find) })
}

/// A coded value of a tag in words, such as a Compression or a Flash, given as `FTIFFGetText` gives text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFDescribeValue(
    family: u32,
    tag: u32,
    value: u64,
    text: *mut c_char,
    capacity: usize,
    length: *mut usize,
) -> FTIFFStatus {
    call(|| {
        let (family, tag) = (choose(family, &FAMILIES, "the family")?, narrow(tag, "the tag")?);
        let words = tags::find(family, tag).and_then(|info| info.meaning(value));
        let words = words.ok_or_else(|| not_found(format!("{} has no words for {value}", tags::label(family, tag))))?;
        unsafe { fill_text(words.as_bytes(), text.cast(), capacity, length) }
    })
}

/// Removes a tag, or the children under it. It need not be there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFRemoveTag(tags: *mut FTIFFTags, tag: u32) -> FTIFFStatus {
    unsafe { on(tags, |tags| tags.replace(narrow(tag, "the tag")?, None)) }
}

/// A copy of child `index` under a pointer tag. Exif and GPS have only child 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetChild(
    tags: *const FTIFFTags,
    tag: u32,
    index: usize,
    child: *mut *mut FTIFFTags,
) -> FTIFFStatus {
    let get = |tags: &FTIFFTags| {
        let tag = narrow(tag, "the tag")?;
        let pick = |parent: &Own| {
            let missing = || not_found(format!("{} has no child {index}", tags::label(parent.family, tag)));
            let child = parent.directory.children(tag).get(index).ok_or_else(missing)?.clone();
            let family = child_family(tag, FieldType::Ifd).unwrap_or_default();
            Ok(FTIFFTags::new(child, family, parent.data.clone().filter(|_| family == Family::Image)))
        };
        match &tags.0 {
            Kind::Own(own) => pick(&lock(own)),
            Kind::Current(_) => pick(&tags.snapshot()?),
        }
    };
    unsafe { make_from(tags, child, get) }
}

/// Adds a copy of `child` under a pointer tag: `TIFFTAG_EXIFIFD`, `TIFFTAG_GPSIFD`, `TIFFTAG_SUBIFD` or one of the
/// caller's own. It is written with its parent, and the library fills in the offsets.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFAddChild(tags: *mut FTIFFTags, tag: u32, child: *const FTIFFTags) -> FTIFFStatus {
    unsafe { on(tags, |tags| tags.add_child(narrow(tag, "the tag")?, object(child)?)) }
}
