//! A directory as an object: the caller's own, or libtiff's current one.

use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::Journal;
use super::arguments::{choose, narrow};
use super::call::{FTIFFStatus, Failure, Home, Object, Outcome, free, make, make_from, misuse, not_found, object, on};
use super::constants::*;
use super::journal::lock;
use crate::capi::guard;
use crate::capi::handle::TIFF;
use crate::container::child_family;
use crate::image::SEGMENT_TAGS;
use crate::tags::{self, Family, Photometric};
use crate::{Directory, Value, Warnings};

/// A directory apart from any file: tags with their values, and children under pointer tags such as `TIFFTAG_EXIFIFD`.
pub struct FTIFFTags(Kind);

enum Kind {
    Own(Mutex<Own>),
    /// libtiff's current directory. The handle owns this object.
    Current(AtomicPtr<TIFF>),
}

#[derive(Clone)]
pub(super) struct Own {
    pub directory: Directory,
    pub family: Family,
    /// The file that any offsets in this tree point into.
    pub home: Option<Home>,
}

impl Own {
    /// The file that it is of use in alone, because its pixels or a child's are there.
    fn tie(&self) -> Option<&Home> {
        self.home.as_ref().filter(|_| has_pixels(&self.directory) || has_child_pixels(&self.directory))
    }

    fn check_fits(&self, file: &Home) -> Outcome {
        match self.tie() {
            Some(home) if !home.is(file) => {
                Err(misuse("the tags point to pixels in another file: FTIFFCopyImage brings those over"))
            }
            _ => Ok(()),
        }
    }
}

pub(super) fn family_of(code: u32) -> Outcome<Family> {
    let families = [
        (FTIFF_FAMILY_IMAGE, Family::Image),
        (FTIFF_FAMILY_EXIF, Family::Exif),
        (FTIFF_FAMILY_GPS, Family::Gps),
        (FTIFF_FAMILY_INTEROPERABILITY, Family::Interoperability),
    ];
    choose(code, &families, "the family")
}

pub(super) fn absent(family: Family, tag: u16) -> Failure {
    not_found(format!("{} is not set", tags::label(family, tag)))
}

pub(super) fn filled_in(tag: u16) -> Failure {
    let label = tags::label(Family::Image, tag);
    misuse(format!("{label} would hold offsets or byte counts, which the library fills in"))
}

impl Object for FTIFFTags {
    const NAME: &str = "the tags object";

    fn journal(&self) -> Option<Arc<Journal>> {
        let Kind::Current(tif) = &self.0 else { return None };
        unsafe { guard::peek(crate::capi::pointer::In::new(tif.load(Relaxed)), None, TIFF::journal) }
    }
}

fn handle(tif: &AtomicPtr<TIFF>) -> Outcome<&TIFF> {
    unsafe { object(tif.load(Relaxed)) }
}

impl FTIFFTags {
    pub(super) fn new(directory: Directory, family: Family, home: Option<Home>) -> Self {
        Self(Kind::Own(Mutex::new(Own { directory, family, home })))
    }

    /// `look` must not call out.
    pub(super) fn read<T>(&self, look: impl FnOnce(&Directory, Family) -> Outcome<T>) -> Outcome<T> {
        match &self.0 {
            Kind::Own(own) => {
                let own = lock(own);
                look(&own.directory, own.family)
            }
            Kind::Current(tif) => {
                let fields = handle(tif)?.libtiff.fields()?;
                look(fields.directory(), fields.family)
            }
        }
    }

    /// Sets a value, or removes the tag.
    pub(super) fn replace(&self, tag: u16, value: Option<Value>) -> Outcome {
        if let Some(value) = &value
            && (child_family(tag, value.field_type()).is_some() || SEGMENT_TAGS.contains(&tag))
        {
            return Err(filled_in(tag));
        }
        match &self.0 {
            Kind::Own(own) => {
                let directory = &mut lock(own).directory;
                directory.remove(tag);
                value.into_iter().for_each(|value| _ = directory.set(tag, value));
                Ok(())
            }
            Kind::Current(tif) => Ok(handle(tif)?.libtiff.fields_mut()?.assign(tag, value)?),
        }
    }

    /// Adds `child` after any that `tag` has.
    pub(super) fn adopt(&self, tag: u16, child: Own) -> Outcome {
        match &self.0 {
            Kind::Own(own) => {
                let mut own = lock(own);
                if let Some(home) = child.tie() {
                    own.check_fits(home)?;
                    own.home = Some(home.clone());
                }
                own.directory.add_child(tag, child.directory);
            }
            Kind::Current(tif) => {
                let tif = handle(tif)?;
                child.check_fits(&tif.home())?;
                let mut children = self.snapshot()?.directory.children(tag).to_vec();
                children.push(child.directory);
                tif.libtiff.fields_mut()?.assign_children(tag, children);
            }
        }
        Ok(())
    }

    /// Looks at the directory with children in place of all its pointers. `look` must not call out.
    pub(super) fn read_tree<T>(&self, look: impl FnOnce(&Own) -> Outcome<T>) -> Outcome<T> {
        match &self.0 {
            Kind::Own(own) => look(&lock(own)),
            Kind::Current(_) => look(&self.snapshot()?),
        }
    }

    pub(super) fn snapshot(&self) -> Outcome<Own> {
        match &self.0 {
            Kind::Own(own) => Ok(lock(own).clone()),
            Kind::Current(tif) => {
                let (tif, mut warnings) = (handle(tif)?, Warnings::default());
                let (mut directory, family) = self.read(|directory, family| Ok((directory.clone(), family)))?;
                tif.libtiff.container().adopt_children(tif.libtiff.offset.get(), &mut directory, &mut warnings)?;
                tif.shared.note(warnings.as_slice());
                Ok(Own { directory, family, home: Some(tif.home()) })
            }
        }
    }

    /// The tree, to be written to `tif`.
    pub(super) fn for_file(&self, tif: &TIFF) -> Outcome<Directory> {
        let own = self.snapshot()?;
        own.check_fits(&tif.home()).map(|()| own.directory)
    }

    /// The same where the root gets new pixels, so that only those of its children matter.
    pub(super) fn for_new_image(&self, tif: &TIFF) -> Outcome<Directory> {
        let directory = self.snapshot()?.directory;
        if has_child_pixels(&directory) { self.for_file(tif) } else { Ok(directory) }
    }

    pub(super) fn is_current_of(&self, tif: &TIFF) -> bool {
        tif.current_tags.get().is_some_and(|current| std::ptr::addr_eq(&**current, self))
    }
}

fn has_pixels(directory: &Directory) -> bool {
    SEGMENT_TAGS.into_iter().chain([tags::JPEG_INTERCHANGE_FORMAT]).any(|tag| directory.contains(tag))
}

fn has_child_pixels(directory: &Directory) -> bool {
    let mut children = directory.child_tags().flat_map(|tag| directory.children(tag));
    children.any(|child| has_pixels(child) || has_child_pixels(child))
}

/// Refuses the description of an image that has not been written.
pub(super) fn check_finished(directory: &Directory) -> Outcome {
    if directory.contains(tags::IMAGE_WIDTH) && !has_pixels(directory) {
        return Err(misuse("the tags have no pixels: pass those from FTIFFFinishImage or FTIFFCopyImage"));
    }
    Ok(())
}

/// Makes an empty directory of an `FTIFF_FAMILY`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFNewTags(family: u32, tags: *mut *mut FTIFFTags) -> FTIFFStatus {
    unsafe { make(tags, || Ok(FTIFFTags::new(Directory::new(), family_of(family)?, None))) }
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
        std::ptr::from_ref(&**handle.current_tags.get_or_init(|| Box::new(FTIFFTags(Kind::Current(tif.into())))))
            .cast_mut()
            .cast()
    };
    unsafe { guard::peek(crate::capi::pointer::In::new(tif), std::ptr::null_mut(), current) }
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

/// Removes a tag, or the children under it. It need not be there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFRemoveTag(tags: *mut FTIFFTags, tag: u32) -> FTIFFStatus {
    unsafe { on(tags, |tags| tags.replace(narrow(tag, "the tag")?, None)) }
}
