//! Writing the table of segments: with its directory, or alone.

use super::{Directories, Purpose};
use crate::container::{Entry, Value};
use crate::image::{Extents, TableChanges};
use crate::{Error, Result};

/// The fields of the segments' offsets and byte counts.
type TableFields = Option<[(u16, Value); 2]>;

/// The table of segments of a directory that is about to be written.
pub(super) enum Table {
    Fields(TableFields),
    /// It is in the file already, where these entries point.
    Stored([Entry; 2]),
}

impl Directories<'_> {
    /// A program may make thousands of checkpoints, so each writes only what has changed of the table.
    pub(super) fn table_for(self, purpose: Purpose) -> Result<Table> {
        let is_repeated = purpose == Purpose::Checkpoint
            && self.0.cursor().map(|cursor| cursor.stored.is_some() && !cursor.defers_table)?;
        let Some(old) = self.stored_entries()?.filter(|_| is_repeated) else {
            return self.table_fields().map(Table::Fields);
        };
        let container = self.0.container();
        if let Some(entries) = self.0.image()?.extents()?.update_stored(container, old)? {
            return Ok(Table::Stored(entries));
        }
        let Some(fields) = self.table_fields()? else { return Ok(Table::Fields(None)) };
        let entries = self.0.image()?.extents()?.store_with_room(container, old, &fields)?;
        Ok(entries.map_or(Table::Fields(Some(fields)), Table::Stored))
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

    /// The stored directory's entries for the table, if it would still describe the image with them replaced.
    pub(super) fn stored_entries(self) -> Result<Option<[Entry; 2]>> {
        let (tags, mut cursor) = (Extents::tags(self.0.fields()?.is_tiled()), self.0.cursor()?);
        let entries = cursor.source().and_then(|stored| Some([*stored.entry(tags[0])?, *stored.entry(tags[1])?]));
        Ok(if self.0.image()?.is_chopped() { None } else { entries })
    }

    /// Notes that the file has the table as it is now.
    pub(super) fn mark_table_stored(self) -> Result<()> {
        self.0.image().map(|mut image| _ = image.changes().map(TableChanges::mark_stored))
    }

    /// Brings the table of the stored directory, whose entries for it are `old`, up to date.
    pub(super) fn patch_table(self, old: [Entry; 2]) -> Result<()> {
        self.prepare_to_append()?;
        let container = self.0.container();
        if self.0.image()?.extents()?.update_stored(container, old)? != Some(old) {
            for (tag, value) in self.table_fields()?.iter().flatten() {
                container.patch(self.0.cursor()?.require_source()?, *tag, value)?;
            }
        }
        self.mark_table_stored()?;
        self.mark_flushed()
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
        let is_dirty = self.0.fields()?.is_dirty;
        let Some(old) = self.stored_entries()?.filter(|_| !is_dirty) else {
            return Err(Error::usage("the directory has other changes too: TIFFRewriteDirectory writes them all"));
        };
        if !is_deferred && !self.0.image()?.is_written_to() {
            return Err(Error::usage("the table was neither deferred with TIFFDeferStrileArrayWriting nor changed"));
        }
        self.0.image().and_then(|mut image| image.flush().and_then(|()| image.set_up_table()))?;
        self.patch_table(old)
    }
}
