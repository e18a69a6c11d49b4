//! libtiff's view of an open file: a current directory, its tags, and a position among its pixels.

use std::cell::{Cell, Ref, RefCell, RefMut};
use std::ffi::c_int;
use std::sync::Arc;

use super::Mode;
use super::directory::{Cursor, Directories, NO_DIRECTORY};
use super::fields::{Fields, Reply};
use super::messages::Messages;
use super::pixels::{Image, Pixels, Position};
use crate::container::Container;
use crate::image::{Coding, OpenFile, SEGMENT_TAGS};
use crate::tags::Family;
use crate::{Error, Result, sys};

/// A program's I/O functions may call the library again, so the handle is only ever shared and each part has a cell.
/// The tags are never borrowed while the file is read or written, and so may be asked for at any time.
pub(crate) struct Handle {
    pub file: Arc<OpenFile>,
    pub mode: Mode,
    pub messages: Messages,
    /// `O_RDONLY` or `O_RDWR`. Programs set the former to keep a close from writing.
    pub access: Cell<c_int>,

    /// What `TIFFCurrentDirectory` gives.
    pub number: Cell<u32>,
    /// What `TIFFCurrentDirOffset` gives.
    pub offset: Cell<u64>,
    pub position: Cell<Position>,

    fields: RefCell<Fields>,
    cursor: RefCell<Cursor>,
    pixels: RefCell<Pixels>,
}

fn reentered<E>(_: E) -> Error {
    Error::usage("this call cannot be made from inside the handle's own I/O function")
}

impl Handle {
    /// A handle that stands before the directory at `first`.
    pub fn new(file: Arc<OpenFile>, mode: Mode, first: u64) -> Self {
        Self {
            messages: Messages::new(file.diagnostics().clone()),
            access: Cell::new(mode.access.mode()),
            number: Cell::new(NO_DIRECTORY),
            offset: Cell::new(0),
            position: Cell::default(),
            fields: RefCell::default(),
            cursor: RefCell::new(Cursor::before(first)),
            pixels: RefCell::default(),
            file,
            mode,
        }
    }

    #[inline]
    pub fn container(&self) -> &Container {
        self.file.container()
    }

    pub fn is_writable(&self) -> bool {
        self.access.get() != sys::READ_ONLY
    }

    pub fn check_writable(&self) -> Result<()> {
        if self.is_writable() { Ok(()) } else { Err(Error::usage("the file is not open for writing")) }
    }

    /// The tags of the current directory.
    pub fn fields(&self) -> Result<Ref<'_, Fields>> {
        self.fields.try_borrow().map_err(reentered)
    }

    pub fn fields_mut(&self) -> Result<RefMut<'_, Fields>> {
        self.fields.try_borrow_mut().map_err(reentered)
    }

    /// What `TIFFGetField` gives for `tag`, if it has a value.
    pub fn get_field(&self, tag: u32) -> Result<Option<Reply>> {
        let mut fields = self.fields_mut()?;
        let Some(convention) = fields.convention(tag) else { return Ok(None) };
        match SEGMENT_TAGS.iter().position(|&known| Some(known) == convention.number()) {
            Some(position) if fields.family == Family::Image => {
                drop(fields);
                Ok(self.image()?.expose_column(position % 2)?.map(|column| Reply::Address(column.cast())))
            }
            _ => fields.get(&convention),
        }
    }

    /// How the pixels are coded under the tags as they are now.
    pub(super) fn coding(&self) -> Result<Arc<Coding>> {
        self.fields_mut()?.coding(self.container(), self.mode.lowest_bit_first)
    }

    /// The calls that move among directories and write them.
    pub fn directories(&self) -> Directories<'_> {
        Directories(self)
    }

    pub(super) fn cursor(&self) -> Result<RefMut<'_, Cursor>> {
        self.cursor.try_borrow_mut().map_err(reentered)
    }

    /// The calls that read and write the current image's pixels.
    #[inline]
    pub fn image(&self) -> Result<Image<'_>> {
        Ok(Image {
            handle: self,
            container: self.container(),
            pixels: self.pixels.try_borrow_mut().map_err(reentered)?,
        })
    }

    /// Brings every finished segment into the file, for a caller who is about to look at it.
    ///
    /// A failure is kept by the writer, and comes from the next write, flush or close.
    pub fn write_pending(&self) {
        _ = self.image().and_then(|mut image| image.write_pending());
    }
}
