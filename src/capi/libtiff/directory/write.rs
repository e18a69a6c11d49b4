//! Writing the current directory: as a new one, or over or instead of its stored version.

use std::ffi::{CStr, c_int, c_void};

use crate::capi::guard::with_handle;
use crate::capi::libtiff::TIFF;
use crate::capi::libtiff::types::{TIFFDataType, tmsize_t};
use crate::capi::pointer;
use crate::container::{Reuse, Value};
use crate::tags::{self, Family, FieldType};
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// The directory stays current, and its pixels may go on.
    Checkpoint,
    /// It stays current, and nothing links to it.
    Unlinked,
    /// A new directory follows.
    Final,
    /// The same, and it moves to the end of the file, where GDAL counts on finding it.
    Rewrite,
}

impl TIFF {
    /// Comes before anything that may add to the file. Not at opening, which must leave the file as it is.
    pub(crate) fn prepare_to_append(&self) -> Result<()> {
        self.check_writable()?;
        if !self.is_sealed.get() {
            self.with_chain(|chain, warnings| chain.seal(&self.container, warnings))?;
            self.follow_chain()?;
            self.is_sealed.set(true);
        }
        Ok(())
    }

    pub(crate) fn write_directory(&self, purpose: Purpose) -> Result<()> {
        if !self.is_writable() {
            return Ok(());
        }
        self.prepare_to_append()?;
        if purpose == Purpose::Checkpoint {
            self.set_up_table().and_then(|()| self.settle())?;
        } else {
            self.flush_data()?;
        }
        let mut directory = self.fields()?.finished();
        self.container.write_children(&mut directory)?;
        let table = self.table_fields()?;
        self.with_place(|place| {
            let table = table.iter().flatten().map(|(tag, value)| (*tag, (!place.defers_table).then_some(value)));
            let fields = directory.iter().map(|(tag, value)| (tag, Some(value))).chain(table);
            let reuse = match purpose {
                Purpose::Rewrite => Reuse::Nothing,
                // Pages share values with one another; Exif and GPS directories do not.
                Purpose::Unlinked if self.fields()?.family != Family::Image => Reuse::All,
                _ if place.is_own => Reuse::TableAndValues,
                _ => Reuse::Table,
            };
            let old = place.stored.as_ref().map(|old| old.offset);
            let new = match &place.stored {
                Some(old) => self.container.update_directory(old, fields, reuse)?,
                None => self.container.write_directory(fields, 0)?,
            };
            if purpose != Purpose::Unlinked {
                if !place.awaits_child() {
                    self.refresh_chain(place);
                }
                match old {
                    Some(old) => place.relink(&self.container, old, &new)?,
                    None => self.number.set(place.link(&self.container, &new)?),
                }
            }
            self.offset.set(new.offset);
            (place.stored, place.is_own) = (Some(new), place.is_own || old.is_none());
            Ok(())
        })?;

        let mut fields = self.fields_mut()?;
        // After a checkpoint the open strip is still to come, so closing must write again.
        fields.is_dirty = purpose == Purpose::Checkpoint;
        if matches!(purpose, Purpose::Checkpoint | Purpose::Unlinked) {
            return Ok(());
        }
        if fields.expects_children {
            self.place()?.expect_children(directory.get(tags::SUB_IFDS).and_then(Value::integers).unwrap_or_default());
        }
        drop(fields);
        self.begin_directory()
    }

    /// Brings the file up to date. Where only segments have changed, their table is patched and the directory stays.
    pub(crate) fn flush(&self) -> Result<()> {
        if !self.is_writable() {
            return Ok(());
        }
        self.flush_data()?;
        let (is_dirty, family) = self.fields().map(|fields| (fields.is_dirty, fields.family))?;
        let table_is_dirty = self.pixels()?.is_dirty();
        if family != Family::Image || !is_dirty && !table_is_dirty {
            Ok(())
        } else if !is_dirty && self.can_patch_table()? {
            self.patch_table()
        } else {
            self.write_directory(Purpose::Rewrite)
        }
    }

    fn rewrite_field(&self, tag: u16, value: &Value) -> Result<()> {
        self.prepare_to_append()?;
        let mut place = self.place()?;
        let stored = place.stored.as_mut().ok_or_else(|| Error::usage("the directory has not been written yet"))?;
        self.container.patch(stored, tag, value)
    }
}

unsafe fn write(tif: *mut TIFF, function: &CStr, purpose: Purpose) -> c_int {
    unsafe { with_handle(tif, function, 0, |tif| tif.write_directory(purpose).map(|()| 1)) }
}

/// Writes the current directory and starts a new one.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFWriteDirectory(tif: *mut TIFF) -> c_int {
    unsafe { write(tif, c"TIFFWriteDirectory", Purpose::Final) }
}

/// Writes the current directory as far as it has come, and keeps it current.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFCheckpointDirectory(tif: *mut TIFF) -> c_int {
    unsafe { write(tif, c"TIFFCheckpointDirectory", Purpose::Checkpoint) }
}

/// `TIFFWriteDirectory`, but a directory that is in the file moves to its end. It keeps its place on the chain.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFRewriteDirectory(tif: *mut TIFF) -> c_int {
    unsafe { write(tif, c"TIFFRewriteDirectory", Purpose::Rewrite) }
}

/// Writes pending pixels, and the directory if it has changed.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFFlush(tif: *mut TIFF) -> c_int {
    unsafe { with_handle(tif, c"TIFFFlush", 0, |tif| tif.flush().map(|()| 1)) }
}

/// Replaces one field of the current directory in the file, and not in the handle.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn _TIFFRewriteField(
    tif: *mut TIFF,
    tag: u16,
    datatype: TIFFDataType,
    count: tmsize_t,
    data: *mut c_void,
) -> c_int {
    let rewrite = |tif: &TIFF| {
        let kind = u16::try_from(datatype).ok().and_then(FieldType::from_code);
        let kind = kind.ok_or_else(|| Error::usage(format!("the type {datatype} is unknown")))?;
        let bytes = unsafe { pointer::bytes(data, (count as usize).saturating_mul(kind.size()), "the data") }?;
        tif.rewrite_field(tag, &Value::from_bytes(kind, bytes)).map(|()| 1)
    };
    unsafe { with_handle(tif, c"_TIFFRewriteField", 0, rewrite) }
}
