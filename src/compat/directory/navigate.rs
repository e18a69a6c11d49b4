//! Reading directories, and starting new ones.

use super::chop::chop;
use super::{Cursor, Directories, NO_DIRECTORY};
use crate::compat::fields::Fields;
use crate::container::{Allowance, StoredDirectory};
use crate::image::repair::{self, Repaired, repair_types};
use crate::sys::Access;
use crate::tags::{Compression, Family};
use crate::{Error, ErrorKind, Result, Warnings};

/// An image directory that is current, but still empty.
///
/// The program's extender registers its tags at this point. [`Directories::complete`] then puts the values in.
#[must_use]
pub(crate) struct Arrival(Option<Box<ReadImage>>);

struct ReadImage {
    repaired: Repaired,
    is_chopped: bool,
}

impl Directories<'_> {
    /// Goes to the directory that a newly opened handle starts in, if its mode gives it one.
    pub fn start(self) -> Result<Option<Arrival>> {
        let (mode, is_empty) = (self.0.mode, self.is_last());
        if matches!(mode.access, Access::Read | Access::Update) {
            if mode.header_only {
                return Ok(None);
            }
            if let Some(arrival) = self.read_next()? {
                return Ok(Some(arrival));
            }
        }
        match mode.access {
            Access::Read if is_empty => Err(Error::format("the file has no directory")),
            Access::Read => Err(Error::format("no directory of the file holds an image")),
            _ => self.create().map(Some),
        }
    }

    /// Fills in the directory that the handle has arrived at. Gives its compression, if it was read from the file.
    pub fn complete(self, Arrival(image): Arrival) -> Result<Option<Compression>> {
        let mut fields = self.0.fields_mut()?;
        let Some(ReadImage { repaired, is_chopped }) = image.map(|image| *image) else {
            // What the extender has set is no reason to write a directory.
            fields.is_dirty = false;
            return Ok(None);
        };
        fields.has_small_chroma = !repaired.full_size_chroma;
        fields.adopt(repaired.directory);
        fields.is_swapped = self.0.container().format.is_swapped();
        self.0.image()?.adopt(repaired.segments, is_chopped);
        self.warn_about_unknown_tags(&mut fields);
        Ok(Some(fields.compression()))
    }

    fn warn_about_unknown_tags(self, fields: &mut Fields) {
        if self.0.mode.warns_about_unknown_tags {
            for tag in fields.unknown_tags() {
                self.0.messages.warn_of_unknown_tag(tag);
            }
        }
    }

    /// Where the file has the current directory, even if the handle has stepped past it since. 0 if nowhere.
    pub fn source_offset(self) -> Result<u64> {
        self.0.cursor().map(|mut cursor| cursor.source().map_or(0, |stored| stored.offset))
    }

    /// Whether no directory follows the current one.
    pub fn is_last(self) -> bool {
        self.0.cursor().map_or(true, |cursor| cursor.next == 0)
    }

    /// How many directories the main chain has. An error on the way is reported, and ends the count.
    pub fn count(self) -> Result<u32> {
        self.with_cursor(|cursor| {
            let mut chain = self.0.file.current_chain()?;
            let counted = chain.count(self.0.container(), &mut cursor.warnings);
            Ok(counted.inspect_err(|error| self.0.messages.fail(error)).unwrap_or(chain.known()))
        })
    }

    /// Leaves the current directory, whose unwritten changes are dropped, for an empty one of `family`.
    fn leave(self, family: Family) -> Result<()> {
        self.0.image()?.clear();
        *self.0.fields_mut()? = Fields::new(family, &self.0.container().budget);
        let mut cursor = self.0.cursor()?;
        cursor.slot = None;
        (cursor.stored, cursor.detached, cursor.owns_values, cursor.defers_table) = (None, None, false, false);
        self.0.offset.set(0);
        Ok(())
    }

    /// Starts a new image directory.
    pub fn create(self) -> Result<Arrival> {
        self.leave(Family::Image)?;
        self.0.cursor()?.next = 0;
        Ok(Arrival(None))
    }

    /// Starts an Exif or GPS directory, which takes the image directory's place until it is written.
    pub fn create_custom(self, family: Family) -> Result<()> {
        self.leave(family)?;
        self.0.cursor()?.next = 0;
        self.0.number.set(NO_DIRECTORY);
        Ok(())
    }

    /// Makes the Exif or GPS directory at `offset` the current one.
    pub fn read_custom(self, offset: u64, family: Family) -> Result<()> {
        let (container, mut warnings) = (self.0.container(), Warnings::default());
        container.refresh();
        let stored = container.read_stored(offset)?;
        let mut directory = container.read_fields(&stored, family, &[], &mut warnings)?;
        repair_types(&mut directory, family, container, &mut warnings)?;
        self.0.messages.forward(&mut warnings);
        self.leave(family)?;
        self.0.cursor()?.stored = Some(stored);
        self.0.offset.set(offset);
        let mut fields = self.0.fields_mut()?;
        fields.adopt(directory);
        self.warn_about_unknown_tags(&mut fields);
        Ok(())
    }

    /// Forgets the values of the current directory.
    pub fn clear(self) -> Result<()> {
        self.0.image()?.clear();
        self.0.fields_mut().map(|mut fields| fields.clear())
    }

    /// Moves to `stored` without its values, so that reading on passes over it.
    fn skip_to(self, stored: &StoredDirectory, number: u32) -> Result<()> {
        self.leave(Family::Image)?;
        self.0.cursor()?.next = stored.next;
        self.0.number.set(number);
        self.0.offset.set(stored.offset);
        Ok(())
    }

    /// Makes `stored` the current directory.
    fn enter(self, stored: StoredDirectory, number: u32) -> Result<Arrival> {
        self.skip_to(&stored, number)?;
        let (container, mut warnings) = (self.0.container(), Warnings::default());
        let repaired = repair::load(container, &stored, &mut warnings);
        self.0.messages.forward(&mut warnings);
        let mut repaired = repaired.map_err(|error| error.at(format_args!("directory {number}")))?;
        let is_chopped = self.0.mode.chops_strips && chop(container, &mut repaired)?;
        // This comes last, or a flush after a failure would put an empty directory in the page's place.
        self.0.cursor()?.stored = Some(stored);
        Ok(Arrival(Some(Box::new(ReadImage { repaired, is_chopped }))))
    }

    /// The directory that follows the current one, and its number. `None` at the end of the chain or of a loop.
    fn step(self, cursor: &mut Cursor) -> Result<Option<(StoredDirectory, u32)>> {
        let (offset, current) = (cursor.next, self.0.number.get());
        if offset == 0 {
            return Ok(None);
        }
        let (mut chain, container, number) = (self.0.file.chain()?, self.0.container(), current.wrapping_add(1));
        if cursor.number_of(&chain, offset).is_some_and(|known| known < number) {
            self.0.messages.warn(format_args!("directory {current} links back to an earlier one; the loop is cut"));
            return Ok(None);
        }
        let most = container.budget.limits().directories;
        if number >= most {
            return Err(Error::limit(format!("the file has more directories than the limit of {most}")));
        }
        let stored = container.read_stored(offset)?;
        chain.observe(&stored);
        let on_main_chain = chain.index_of(offset);
        if on_main_chain.is_none() {
            cursor.side_chain.insert(offset, number);
        }
        Ok(Some((stored, on_main_chain.unwrap_or(number))))
    }

    /// Goes on to the next directory that holds an image, if there is one.
    pub fn read_next(self) -> Result<Option<Arrival>> {
        let (current, mut allowance) = (self.0.number.get(), Allowance::default());
        while let Some((stored, number)) = self.with_cursor(|cursor| self.step(cursor))? {
            if stored.has_image() {
                return self.enter(stored, number).map(Some);
            }
            if number == current.wrapping_add(1) {
                self.0.messages.warn(format_args!("directory {number} holds no image; it is passed over"));
            }
            self.skip_to(&stored, number)?;
            let charged = allowance.charge(self.0.container(), stored.link - stored.offset);
            charged.map_err(|error| error.at(format_args!("directory {number}")))?;
        }
        self.detach().map(|()| None)
    }

    /// Makes directory `number` of the main chain current, if there is one.
    pub fn read_number(self, number: u32) -> Result<Option<Arrival>> {
        let file = &self.0.file;
        let offset = self.with_cursor(|cursor| {
            let may_have_changed = self.0.is_writable() || number >= file.chain()?.known();
            let mut chain = if may_have_changed { file.current_chain() } else { file.chain() }?;
            match chain.offset(file.container(), number, &mut cursor.warnings)? {
                None if !chain.ends_cleanly() => {
                    Err(Error::format(format!("the chain breaks off before directory {number}")))
                }
                found => Ok(found),
            }
        });
        let offset = offset.inspect_err(|_| self.0.number.set(NO_DIRECTORY))?;
        offset.map_or(Ok(None), |offset| self.read_at(offset))
    }

    /// Steps past the end of the chain. The tags stay, but if they are written, it is as a new directory.
    ///
    /// Programs end their loops when `TIFFCurrentDirOffset` is 0.
    fn detach(self) -> Result<()> {
        let mut cursor = self.0.cursor()?;
        cursor.next = 0;
        cursor.detached = cursor.stored.take().or(cursor.detached.take());
        self.0.offset.set(0);
        Ok(())
    }

    /// Makes the image directory at `offset` current, wherever it is linked from.
    ///
    /// Offset 0 instead detaches the current directory from the file. Programs do that to write it as a new one.
    pub fn read_at(self, offset: u64) -> Result<Option<Arrival>> {
        let container = self.0.container();
        if offset == 0 {
            self.0.number.set(NO_DIRECTORY);
            return self.detach().map(|()| None);
        }
        container.refresh();
        let stored = container.read_stored(offset).and_then(|stored| match stored.entries.is_empty() {
            true => Err(Error::format(format!("the directory at offset {offset} is empty"))),
            false => Ok(stored),
        });
        let stored = stored.inspect_err(|_| self.0.number.set(NO_DIRECTORY))?;
        let number = self.with_cursor(|cursor| {
            let mut chain = self.0.file.chain()?;
            chain.observe(&stored);
            if cursor.number_of(&chain, offset).is_none() {
                // Only the number is at stake, so damage on the way is no reason to fail.
                match chain.find(container, offset, &mut Warnings::default()) {
                    Err(error) if error.kind() == ErrorKind::Io => return Err(error),
                    _ => {}
                }
            }
            Ok(cursor.number_of(&chain, offset).unwrap_or_else(|| {
                cursor.side_chain = [(offset, 0)].into();
                0
            }))
        })?;
        self.enter(stored, number).map(Some)
    }

    /// Takes a directory, counted from 1, off the chain, and starts a new one.
    pub fn unlink(self, ordinal: u32) -> Result<Arrival> {
        self.0.check_writable()?;
        self.with_cursor(|cursor| {
            let (mut chain, container) = (self.0.file.current_chain()?, self.0.container());
            let number = ordinal.checked_sub(1).ok_or_else(|| Error::usage("this call counts directories from 1"))?;
            let missing = || Error::usage(format!("directory {ordinal} does not exist"));
            chain.offset(container, number, &mut cursor.warnings)?.ok_or_else(missing)?;
            chain.unlink(container, number)
        })?;
        self.0.number.set(NO_DIRECTORY);
        self.create()
    }
}
