//! Reading image directories, and starting new ones.

use std::ffi::c_int;

use super::Place;
use crate::capi::guard::{peek, with_handle};
use crate::capi::libtiff::fields::Fields;
use crate::capi::libtiff::mode::Access;
use crate::capi::libtiff::types::tdir_t;
use crate::capi::libtiff::{Level, TIFF};
use crate::container::{Allowance, StoredDirectory};
use crate::image::repair;
use crate::tags::Family;
use crate::{Error, Result, Warnings};

const NO_DIRECTORY: u32 = u32::MAX;

impl TIFF {
    /// Runs `work` on the place, and passes on what it had to warn about.
    pub(crate) fn with_place<T>(&self, work: impl FnOnce(&mut Place) -> Result<T>) -> Result<T> {
        let mut place = self.place()?;
        let outcome = work(&mut place);
        self.messages.forward(&mut place.warnings);
        outcome
    }

    /// Catches up with other handles. GDAL has several on one file, through its own I/O functions.
    pub(crate) fn refresh_chain(&self, place: &mut Place) {
        self.container.refresh();
        // A new file's read function need not work before there is something to read.
        if self.mode.access != Access::Write || place.chain.known() > 0 {
            place.chain.refresh(&self.container, self.is_writable() && !self.client.is_descriptor());
        }
    }

    /// Leaves the current directory, whose unwritten changes are dropped, for an empty one of `family`.
    pub(super) fn leave_directory(&self, family: Family) -> Result<()> {
        self.drop_pixels()?;
        *self.fields_mut()? = Fields::new(family, &self.container.budget);
        let mut place = self.place()?;
        (place.stored, place.is_own, place.defers_table) = (None, false, false);
        self.offset.set(0);
        Ok(())
    }

    /// Starts a new image directory. Nothing may be borrowed, since the extender is called.
    pub(crate) fn begin_directory(&self) -> Result<()> {
        self.leave_directory(Family::Image)?;
        self.place()?.next = 0;
        self.call_extender();
        self.fields_mut().map(|mut fields| fields.is_dirty = false)
    }

    /// Moves to `stored` without its values, so that reading on passes over it.
    fn stand_at(&self, stored: &StoredDirectory, number: u32) -> Result<()> {
        self.leave_directory(Family::Image)?;
        self.place()?.next = stored.next;
        self.number.set(number);
        self.offset.set(stored.offset);
        Ok(())
    }

    /// Makes `stored` the current directory.
    fn enter(&self, stored: StoredDirectory, number: u32) -> Result<()> {
        self.stand_at(&stored, number)?;
        let mut warnings = Warnings::default();
        let repaired = repair::load(&self.container, &stored, &mut warnings);
        self.messages.forward(&mut warnings);
        let mut repaired = repaired.map_err(|error| error.at(format_args!("directory {number}")))?;
        let is_chopped = self.mode.chops_strips && super::chop::chop(&self.container, &mut repaired)?;

        // Not before: after a failure, a flush would put the empty directory in the page's place.
        self.place()?.stored = Some(stored);
        self.call_extender();
        let mut fields = self.fields_mut()?;
        fields.has_small_chroma = !repaired.full_size_chroma;
        fields.adopt(repaired.directory);
        let scheme = fields.compression().0;
        drop(fields);
        self.pixels()?.adopt(repaired.segments, is_chopped);
        self.warn_about_unknown_tags()?;
        self.announce_scheme(scheme)?;
        self.replay_tags()
    }

    pub(super) fn warn_about_unknown_tags(&self) -> Result<()> {
        if self.options.warns_about_unknown_tags {
            for tag in self.fields_mut()?.unknown_tags() {
                // Handlers recognise this warning by its first words.
                self.messages.push(Level::Warning, format_args!("Unknown field with tag {tag} ({tag:#x}) encountered"));
            }
        }
        Ok(())
    }

    /// The directory that follows the current one, and its number. `None` at the end, which a loop also is.
    fn step(&self, place: &mut Place) -> Result<Option<(StoredDirectory, u32)>> {
        let (offset, number) = (place.next, self.number.get().wrapping_add(1));
        if offset == 0 {
            return Ok(None);
        }
        let known = place.number_of(offset);
        if known.is_some_and(|known| known < number) {
            let last = self.number.get();
            self.messages
                .push(Level::Warning, format_args!("directory {last} links back to an earlier one; the loop is cut"));
            return Ok(None);
        }
        let most = self.container.budget.limits().directories;
        if number >= most {
            return Err(Error::limit(format!("the file has more directories than the limit of {most}")));
        }
        let stored = self.container.read_stored(offset)?;
        place.chain.observe(&stored);
        if place.chain.index_of(offset).is_none() {
            place.side_chain.insert(offset, number);
        }
        let number = place.chain.index_of(offset).unwrap_or(number);
        Ok(Some((stored, number)))
    }

    /// Goes on to the next directory that holds an image, and says whether there is one.
    pub(crate) fn read_next_directory(&self) -> Result<bool> {
        let (current, mut allowance) = (self.number.get(), Allowance::default());
        while let Some((stored, number)) = self.with_place(|place| self.step(place))? {
            if stored.has_image() {
                return self.enter(stored, number).map(|()| true);
            }
            if number == current.wrapping_add(1) {
                self.messages
                    .push(Level::Warning, format_args!("directory {number} holds no image; it is passed over"));
            }
            self.stand_at(&stored, number)?;
            let spent = allowance.spend(&self.container, stored.link - stored.offset);
            spent.map_err(|error| error.at(format_args!("directory {number}")))?;
        }
        Ok(false)
    }

    /// Makes directory `number` of the main chain current, and says whether there is one.
    pub(crate) fn go_to_directory(&self, number: u32) -> Result<bool> {
        let offset = self.with_place(|place| {
            if self.is_writable() || number >= place.chain.known() {
                self.refresh_chain(place);
            }
            match place.chain.offset(&self.container, number, &mut place.warnings)? {
                None if !place.chain.ends_cleanly() => {
                    Err(Error::format(format!("the chain breaks off before directory {number}")))
                }
                found => Ok(found),
            }
        });
        let offset = offset.inspect_err(|_| self.number.set(NO_DIRECTORY))?;
        offset.map_or(Ok(false), |offset| self.go_to_offset(offset).map(|()| true))
    }

    fn go_to_offset(&self, offset: u64) -> Result<()> {
        self.container.refresh();
        let stored = self.container.read_stored(offset).and_then(|stored| match stored.entries.is_empty() {
            true => Err(Error::format(format!("the directory at offset {offset} is empty"))),
            false => Ok(stored),
        });
        let stored = stored.inspect_err(|_| self.number.set(NO_DIRECTORY))?;
        let mut place = self.place()?;
        place.chain.observe(&stored);
        if place.number_of(offset).is_none() {
            // Only the number is at stake, so damage on the way is no reason to fail.
            _ = place.chain.find(&self.container, offset, &mut Warnings::default());
        }
        let known = place.number_of(offset);
        if known.is_none() {
            place.side_chain = [(offset, 0)].into();
        }
        drop(place);
        self.enter(stored, known.unwrap_or(0))
    }

    fn unlink(&self, ordinal: u32) -> Result<()> {
        self.check_writable()?;
        self.with_place(|place| {
            self.refresh_chain(place);
            let number = ordinal.checked_sub(1).ok_or_else(|| Error::usage("this call counts directories from 1"))?;
            let missing = || Error::usage(format!("directory {ordinal} does not exist"));
            place.chain.offset(&self.container, number, &mut place.warnings)?.ok_or_else(missing)?;
            place.chain.unlink(&self.container, number)
        })?;
        self.number.set(NO_DIRECTORY);
        self.begin_directory()
    }
}

/// Reads the next directory that holds an image. 0 at the end, or on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadDirectory(tif: *mut TIFF) -> c_int {
    unsafe { with_handle(tif, c"TIFFReadDirectory", false, TIFF::read_next_directory) }.into()
}

/// Reads directory `dirn` of the main chain, counted from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSetDirectory(tif: *mut TIFF, dirn: tdir_t) -> c_int {
    unsafe { with_handle(tif, c"TIFFSetDirectory", 0, |tif| tif.go_to_directory(dirn).map(c_int::from)) }
}

/// Reads the image directory at `diroff`, such as a SubIFD.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFSetSubDirectory(tif: *mut TIFF, diroff: u64) -> c_int {
    let go = |tif: &TIFF| {
        if diroff != 0 {
            return tif.go_to_offset(diroff).map(|()| true);
        }
        // Programs do this to write what is current as a new directory.
        let mut place = tif.place()?;
        (place.next, place.stored) = (0, None);
        tif.offset.set(0);
        tif.number.set(NO_DIRECTORY);
        Ok(false)
    };
    unsafe { with_handle(tif, c"TIFFSetSubDirectory", 0, |tif| go(tif).map(c_int::from)) }
}

/// Whether no directory follows the current one.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFLastDirectory(tif: *mut TIFF) -> c_int {
    unsafe { peek(tif, true, |tif| tif.place().map_or(true, |place| place.is_last())) }.into()
}

/// How many directories the main chain has.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFNumberOfDirectories(tif: *mut TIFF) -> tdir_t {
    let count = |tif: &TIFF| {
        tif.with_place(|place| {
            tif.refresh_chain(place);
            let counted = place.chain.count(&tif.container, &mut place.warnings);
            Ok(counted.inspect_err(|error| tif.messages.push(Level::Error, error)).unwrap_or(place.chain.known()))
        })
    };
    unsafe { with_handle(tif, c"TIFFNumberOfDirectories", 0, count) }
}

/// Takes directory `dirn`, counted from 1, off the chain and starts a new one. Its bytes stay in the file.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFUnlinkDirectory(tif: *mut TIFF, dirn: tdir_t) -> c_int {
    unsafe { with_handle(tif, c"TIFFUnlinkDirectory", 0, |tif| tif.unlink(dirn).map(|()| 1)) }
}

/// Starts a new image directory, dropping unwritten changes. 0 on success.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFCreateDirectory(tif: *mut TIFF) -> c_int {
    unsafe { with_handle(tif, c"TIFFCreateDirectory", 1, |tif| tif.begin_directory().map(|()| 0)) }
}

/// Forgets the values of the current directory.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFFreeDirectory(tif: *mut TIFF) {
    let free = |tif: &TIFF| tif.drop_pixels().and_then(|()| tif.fields_mut().map(|mut fields| fields.clear()));
    unsafe { with_handle(tif, c"TIFFFreeDirectory", (), free) }
}
