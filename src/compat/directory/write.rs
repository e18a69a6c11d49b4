//! Writing the current directory: as a new one, or over or instead of its stored version.

use super::table::Table;
use super::{Arrival, Cursor, Directories};
use crate::container::{Directory, Reuse, Value};
use crate::image::TableChanges;
use crate::tags::Family;
use crate::{Error, Result};

/// Why a directory is written, which decides where it goes and what is current afterwards.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// The directory stays current, and its pixels may go on.
    Checkpoint,
    /// The directory stays current, and nothing links to it.
    Unlinked,
    /// A new directory follows.
    Final,
    /// A new directory follows, and this one moves to the end of the file, where GDAL counts on finding it.
    Rewrite,
}

impl Directories<'_> {
    pub fn write(self, purpose: Purpose) -> Result<Option<Arrival>> {
        if purpose == Purpose::Checkpoint {
            self.0.image()?.set_up_table()?;
        }
        if !self.0.is_writable() {
            // libtiff fails only where it would have had to unlink the directory.
            let unlinks = purpose == Purpose::Rewrite && self.0.offset.get() != 0;
            return if unlinks { self.0.check_writable() } else { Ok(()) }.map(|()| None);
        }
        // OpenImageIO counts on this failure, since it takes any Exif directory to mean that the samples are sRGB.
        if purpose == Purpose::Unlinked && self.0.fields()?.directory() == &Directory::new() {
            return Err(Error::usage("the directory has no tags"));
        }
        self.prepare_to_append()?;
        if purpose == Purpose::Checkpoint {
            self.0.image()?.write_pending()?;
        } else {
            self.0.image()?.flush()?;
        }
        let mut directory = self.0.fields()?.finished();
        self.0.container().write_children(&mut directory)?;
        let table = self.table_for(purpose)?;
        self.with_cursor(|cursor| self.store(cursor, &directory, &table, purpose))?;
        if !self.0.cursor()?.defers_table && !self.0.image()?.is_chopped() {
            self.mark_table_stored()?;
        }

        let mut fields = self.0.fields_mut()?;
        match purpose {
            // As in libtiff, tags that have changed are written again by the next flush.
            Purpose::Checkpoint => return Ok(None),
            Purpose::Unlinked => {
                fields.is_dirty = false;
                return Ok(None);
            }
            Purpose::Final | Purpose::Rewrite => {}
        }
        if fields.expects_children {
            self.0.cursor()?.expect_children();
        }
        drop(fields);
        self.create().map(Some)
    }

    /// Puts the directory in the file, and then the link to it.
    fn store(self, cursor: &mut Cursor, directory: &Directory, table: &Table, purpose: Purpose) -> Result<()> {
        let (file, container) = (&self.0.file, self.0.container());
        let old = cursor.stored.as_ref().map(|old| old.offset);
        if let Some(old) = old.filter(|_| purpose != Purpose::Unlinked) {
            cursor.prepare_to_relink(file, old)?;
        }
        let (table, kept) = match table {
            Table::Fields(fields) => (fields, &[][..]),
            Table::Stored(entries) => (&None, &entries[..]),
        };
        let table = table.iter().flatten().map(|(tag, value)| (*tag, (!cursor.defers_table).then_some(value)));
        let fields = directory.iter().map(|(tag, value)| (tag, Some(value))).chain(table);
        let reuse = match purpose {
            Purpose::Rewrite => Reuse::Nothing,
            // Pages share values with one another; Exif and GPS directories do not.
            Purpose::Unlinked if self.0.fields()?.family != Family::Image => Reuse::All,
            _ if cursor.owns_values => Reuse::TableAndValues,
            _ => Reuse::Table,
        };
        let mut new = match &cursor.stored {
            Some(old) => container.update_directory(old, fields, kept, reuse)?,
            None => container.write_directory(fields, 0)?,
        };
        if purpose != Purpose::Unlinked {
            match old {
                Some(_) => cursor.relink(file, self.0.number.get(), &mut new)?,
                None => self.0.number.set(cursor.link(file, &new)?),
            }
        }
        self.0.offset.set(new.offset);
        cursor.owns_values |= old.is_none();
        cursor.stored = Some(new);
        Ok(())
    }

    /// Brings the file up to date. Where only segments have changed, their table is patched and the directory stays.
    pub fn flush(self) -> Result<Option<Arrival>> {
        if !self.0.is_writable() {
            return Ok(None);
        }
        self.0.image()?.flush()?;
        let (is_dirty, family) = self.0.fields().map(|fields| (fields.is_dirty, fields.family))?;
        if family != Family::Image || !is_dirty && !self.0.image()?.is_written_to() {
            return Ok(None);
        }
        if !is_dirty && !self.0.image()?.changes().is_some_and(|changes| changes.has_moved()) {
            return self.mark_flushed().map(|()| None);
        }
        match self.stored_entries()? {
            Some(old) if !is_dirty => self.patch_table(old).map(|()| None),
            _ => self.write(Purpose::Rewrite),
        }
    }

    /// Replaces one field in the file, and not in the handle.
    pub fn rewrite_field(self, tag: u16, value: &Value) -> Result<()> {
        self.prepare_to_append()?;
        self.0.image()?.changes().map(TableChanges::note_unknown);
        self.0.container().patch(self.0.cursor()?.require_source()?, tag, value)
    }

    pub(super) fn mark_flushed(self) -> Result<()> {
        // GDAL counts on this to set tags such as ExtraSamples after it has flushed its pixels.
        self.0.fields_mut()?.is_writing = false;
        self.0.image().map(|mut image| image.mark_flushed())
    }
}
