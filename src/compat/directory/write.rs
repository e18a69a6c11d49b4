//! Writing the current directory: as a new one, or over or instead of its stored version.

use super::{Arrival, Cursor, Directories, catch_up};
use crate::container::{Directory, Reuse, Value};
use crate::image::Extents;
use crate::tags::{self, Family};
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

/// The fields of the segments' offsets and byte counts.
type TableFields = Option<[(u16, Value); 2]>;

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
        let table = self.table_fields()?;
        self.with_cursor(|cursor| self.store(cursor, &directory, &table, purpose))?;

        let mut fields = self.0.fields_mut()?;
        match purpose {
            // As in libtiff, what has changed is written again by the next flush.
            Purpose::Checkpoint => return Ok(None),
            Purpose::Unlinked => {
                fields.is_dirty = false;
                return Ok(None);
            }
            Purpose::Final | Purpose::Rewrite => {}
        }
        if fields.expects_children {
            let children = directory.get(tags::SUB_IFDS).and_then(Value::integers);
            self.0.cursor()?.expect_children(children.unwrap_or_default());
        }
        drop(fields);
        self.create().map(Some)
    }

    /// Puts the directory in the file, and then the link to it.
    fn store(self, cursor: &mut Cursor, directory: &Directory, table: &TableFields, purpose: Purpose) -> Result<()> {
        let (file, container) = (&self.0.file, self.0.container());
        let table = table.iter().flatten().map(|(tag, value)| (*tag, (!cursor.defers_table).then_some(value)));
        let fields = directory.iter().map(|(tag, value)| (tag, Some(value))).chain(table);
        let reuse = match purpose {
            Purpose::Rewrite => Reuse::Nothing,
            // Pages share values with one another; Exif and GPS directories do not.
            Purpose::Unlinked if self.0.fields()?.family != Family::Image => Reuse::All,
            _ if cursor.owns_values => Reuse::TableAndValues,
            _ => Reuse::Table,
        };
        let old = cursor.stored.as_ref().map(|old| old.offset);
        let new = match &cursor.stored {
            Some(old) => container.update_directory(old, fields, reuse)?,
            None => container.write_directory(fields, 0)?,
        };
        if purpose != Purpose::Unlinked {
            if !cursor.awaits_child() {
                drop(catch_up(file, self.0.mode)?);
            }
            match old {
                Some(old) => cursor.relink(file, old, &new)?,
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
        if family != Family::Image || !is_dirty && !self.0.image()?.is_dirty() {
            Ok(None)
        } else if !is_dirty && self.0.image()?.is_chopped_in_place() {
            self.mark_flushed().map(|()| None)
        } else if !is_dirty && self.can_patch_table()? {
            self.patch_table().map(|()| None)
        } else {
            self.write(Purpose::Rewrite)
        }
    }

    /// Replaces one field in the file, and not in the handle.
    pub fn rewrite_field(self, tag: u16, value: &Value) -> Result<()> {
        self.prepare_to_append()?;
        self.0.container().patch(self.0.cursor()?.require_source()?, tag, value)
    }

    /// The image's table of segments, in the types of the stored directory where those still hold it.
    fn table_fields(self) -> Result<TableFields> {
        let mut fields = self.0.image()?.table_fields()?;
        if let Some(stored) = self.0.cursor()?.source() {
            for (tag, value) in fields.iter_mut().flatten() {
                let kind = stored.entry(*tag).and_then(|entry| entry.field_type()).filter(|kind| !kind.is_real());
                if let Some(converted) = kind.and_then(|kind| value.convert(kind).ok()) {
                    *value = converted;
                }
            }
        }
        Ok(fields)
    }

    /// Whether the stored directory has entries for the table, and still describes the image with them replaced.
    fn can_patch_table(self) -> Result<bool> {
        let (tags, mut cursor) = (Extents::tags(self.0.fields()?.is_tiled()), self.0.cursor()?);
        let has_entries = cursor.source().is_some_and(|stored| tags.iter().all(|&tag| stored.entry(tag).is_some()));
        Ok(has_entries && !self.0.image()?.is_chopped())
    }

    fn patch_table(self) -> Result<()> {
        self.prepare_to_append()?;
        for (tag, value) in self.table_fields()?.iter().flatten() {
            self.0.container().patch(self.0.cursor()?.require_source()?, *tag, value)?;
        }
        self.mark_flushed()
    }

    fn mark_flushed(self) -> Result<()> {
        // GDAL counts on this to set tags such as ExtraSamples after it has flushed its pixels.
        self.0.fields_mut()?.is_writing = false;
        self.0.image().map(|mut image| image.mark_stored())
    }

    /// Has the directory written without its table of segments.
    pub fn defer_table(self) -> Result<()> {
        self.0.check_writable()?;
        let mut cursor = self.0.cursor()?;
        cursor.defers_table = cursor.stored.is_none();
        if cursor.defers_table { Ok(()) } else { Err(Error::usage("the directory has been written already")) }
    }

    /// Writes the table of segments of a directory that is in the file, and nothing else of it.
    pub fn force_table(self) -> Result<()> {
        self.0.check_writable()?;
        let tags = Extents::tags(self.0.fields()?.is_tiled());
        let is_deferred = self.with_cursor(|cursor| {
            let stored = cursor.require_source()?;
            Ok(tags.iter().all(|&tag| stored.entry(tag).is_some_and(|entry| entry.type_code == 0)))
        })?;
        if self.0.fields()?.is_dirty || !self.can_patch_table()? {
            return Err(Error::usage("the directory has other changes too: TIFFRewriteDirectory writes them all"));
        }
        if !is_deferred && !self.0.image()?.is_dirty() {
            return Err(Error::usage("the table was neither deferred with TIFFDeferStrileArrayWriting nor changed"));
        }
        self.0.image().and_then(|mut image| image.flush().and_then(|()| image.set_up_table()))?;
        self.patch_table()
    }
}
