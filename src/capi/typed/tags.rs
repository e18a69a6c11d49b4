//! A directory as an object: the caller's own, or libtiff's current one.

use std::sync::{Arc, Mutex};

use super::arguments::{choose, narrow};
use super::call::{FTIFFStatus, Failure, Object, Outcome, call_on, create, create_from, free, not_found, object};
use super::constants::*;
use crate::capi::handle::{SharedFile, TIFF};
use crate::capi::pointer::{In, Out, Owned, Shared};
use crate::compat::Handle;
use crate::image::rules;
use crate::sync::lock;
use crate::tags::{self, Family, Photometric};
use crate::{Directory, Value};

/// A directory that is independent of any file: tags with their values, and children under pointer tags such as
/// `TIFFTAG_EXIFIFD`.
pub struct FTIFFTags(Kind);

enum Kind {
    Own(Mutex<TagTree>),
    Current(CurrentDirectory),
}

/// libtiff's current directory. The handle owns this object, so the pointer back to the handle outlives it.
struct CurrentDirectory(Shared<'static, TIFF>);

// SAFETY: the header allows the current tags, like libtiff's calls, on only one thread at a time.
unsafe impl Send for CurrentDirectory {}
// SAFETY: as above.
unsafe impl Sync for CurrentDirectory {}

/// A directory with children in place of all its pointers.
#[derive(Clone)]
pub(super) struct TagTree {
    pub directory: Directory,
    pub family: Family,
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

impl Object for FTIFFTags {
    const NAME: &str = "the tags object";

    fn file(&self) -> Option<Arc<SharedFile>> {
        let Kind::Current(current) = &self.0 else { return None };
        current.0.optional()?.file()
    }
}

impl CurrentDirectory {
    fn handle(&self) -> Outcome<&Handle> {
        Ok(&object(self.0)?.libtiff)
    }

    /// Copies the directory, and reads the children that it points to.
    fn tree(&self) -> Outcome<TagTree> {
        let handle = self.handle()?;
        let (mut directory, family) = handle.fields().map(|fields| (fields.directory().clone(), fields.family))?;
        let file = handle.container();
        file.diagnostics
            .collect(None, |warnings| file.adopt_children(handle.offset.get(), &mut directory, warnings))?;
        directory.mark_origin_of_children(file);
        if directory.has_offsets() {
            directory.mark_written_to(file);
        }
        Ok(TagTree { directory, family })
    }
}

impl FTIFFTags {
    pub(super) fn new(directory: Directory, family: Family) -> Self {
        Self(Kind::Own(Mutex::new(TagTree { directory, family })))
    }

    /// Runs `look` on the directory. It is locked meanwhile, so `look` must not call back into the program.
    pub(super) fn read<T>(&self, look: impl FnOnce(&Directory, Family) -> Outcome<T>) -> Outcome<T> {
        match &self.0 {
            Kind::Own(tree) => {
                let tree = lock(tree);
                look(&tree.directory, tree.family)
            }
            Kind::Current(current) => {
                let fields = current.handle()?.fields()?;
                look(fields.directory(), fields.family)
            }
        }
    }

    /// Like [`Self::read`], with children in place of all the directory's pointers.
    pub(super) fn read_tree<T>(&self, look: impl FnOnce(&TagTree) -> Outcome<T>) -> Outcome<T> {
        match &self.0 {
            Kind::Own(tree) => look(&lock(tree)),
            Kind::Current(current) => look(&current.tree()?),
        }
    }

    pub(super) fn snapshot(&self) -> Outcome<TagTree> {
        match &self.0 {
            Kind::Own(tree) => Ok(lock(tree).clone()),
            Kind::Current(current) => current.tree(),
        }
    }

    /// Sets a value, or removes the tag.
    pub(super) fn replace(&self, tag: u16, value: Option<Value>) -> Outcome {
        if let Some(value) = &value {
            rules::check_settable(tag, value)?;
        }
        match &self.0 {
            Kind::Own(tree) => {
                let directory = &mut lock(tree).directory;
                directory.remove(tag);
                if let Some(value) = value {
                    directory.set(tag, value);
                }
                Ok(())
            }
            Kind::Current(current) => Ok(current.handle()?.fields_mut()?.assign(tag, value)?),
        }
    }

    /// Adds `child` after any that `tag` has.
    pub(super) fn add_child(&self, tag: u16, child: TagTree) -> Outcome {
        match &self.0 {
            Kind::Own(tree) => {
                let parent = &mut lock(tree).directory;
                rules::check_child(parent, tag, &child.directory, child.family)?;
                parent.add_child(tag, child.directory);
            }
            Kind::Current(current) => {
                let (handle, parent) = (current.handle()?, current.tree()?.directory);
                rules::check_child(&parent, tag, &child.directory, child.family)?;
                rules::check_same_file(&child.directory, handle.container())?;
                let mut children = parent.children(tag).to_vec();
                children.push(child.directory);
                handle.fields_mut()?.assign_children(tag, children);
            }
        }
        Ok(())
    }

    /// Copies the tree, to be written to `tif`.
    pub(super) fn for_file(&self, tif: &TIFF) -> Outcome<Directory> {
        let directory = self.snapshot()?.directory;
        rules::check_same_file(&directory, tif.libtiff.container())?;
        Ok(directory)
    }

    /// Copies the tree, to describe an image that gets new pixels in `tif`.
    pub(super) fn for_new_image(&self, tif: &TIFF) -> Outcome<Directory> {
        let directory = self.snapshot()?.directory;
        rules::check_children_same_file(&directory, tif.libtiff.container())?;
        Ok(directory)
    }

    pub(super) fn is_current_of(&self, tif: &TIFF) -> bool {
        tif.current_tags.get().is_some_and(|current| std::ptr::addr_eq(&**current, self))
    }
}

/// Makes an empty directory of an `FTIFF_FAMILY`.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFNewTags(family: u32, tags: Out<Owned<FTIFFTags>>) -> FTIFFStatus {
    create(tags, || Ok(FTIFFTags::new(Directory::new(), family_of(family)?)))
}

/// Makes the tags that every image needs, uncompressed. `photometric` is a `PHOTOMETRIC` value.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFNewImageTags(
    width: u32,
    height: u32,
    samples: u32,
    bits: u32,
    photometric: u32,
    tags: Out<Owned<FTIFFTags>>,
) -> FTIFFStatus {
    let new = || {
        let (samples, bits) = (narrow(samples, "samples")?, narrow(bits, "bits")?);
        let photometric = Photometric(narrow(photometric, "photometric")?);
        Ok(FTIFFTags::new(Directory::for_image(width, height, samples, bits, photometric), Family::Image))
    };
    create(tags, new)
}

/// Returns a view of libtiff's current directory, the one that `TIFFGetField` and `TIFFSetField` use. It follows the
/// handle from one directory to the next.
///
/// What is set on it is written by `TIFFWriteDirectory`, children too. It belongs to `tif`, and like libtiff's calls it
/// is for one thread at a time. NULL gives NULL.
///
/// It lacks the segments' offsets and byte counts, which `TIFFGetStrileOffset` and `TIFFGetStrileByteCount` give. If a
/// new directory is given to `FTIFFWritePage` or `FTIFFBeginImage` instead, libtiff starts another.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFCurrentTags(tif: Shared<'static, TIFF>) -> Shared<'static, FTIFFTags> {
    let new = || Box::new(FTIFFTags(Kind::Current(CurrentDirectory(tif)))) as _;
    let current = tif.optional().and_then(|handle| handle.current_tags.get_or_init(new).downcast_ref());
    current.map(Shared::from).unwrap_or_default()
}

/// Makes a copy of `tags` and its children.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFCloneTags(tags: In<FTIFFTags>, copy: Out<Owned<FTIFFTags>>) -> FTIFFStatus {
    create_from(tags, copy, |tags| Ok(FTIFFTags(Kind::Own(tags.snapshot()?.into()))))
}

/// Frees tags. It leaves those of `FTIFFCurrentTags` alone.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFFreeTags(tags: Owned<FTIFFTags>) {
    if let Ok(FTIFFTags(Kind::Own(_))) = object(tags.share()) {
        free(tags)
    }
}

/// Removes a tag, or the children under it. It need not be there.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFRemoveTag(tags: Shared<FTIFFTags>, tag: u32) -> FTIFFStatus {
    call_on(tags, |tags| tags.replace(narrow(tag, "the tag")?, None))
}
