//! The handle: a file, its current directory and a position among its pixels.
//!
//! Callers re-enter from extenders, handlers and I/O functions, so it is only ever shared. Each part has its own cell,
//! and only `place` and `pixels` stay borrowed while the file is read or written.

use std::cell::{Cell, Ref, RefCell, RefMut};
use std::ffi::{CStr, CString, c_char, c_int, c_void};

use super::client::Client;
use super::directory::Place;
use super::fields::{self, Fields};
use super::growing::Growing;
use super::messages::Messages;
use super::mode::Mode;
use super::open_options::TIFFOpenOptions;
use super::pixels::{Pixels, Position};
use super::types::TIFFTagMethods;
use crate::container::{Chain, Container};
use crate::image::Workers;
use crate::{Error, Result};

/// An open file.
pub struct TIFF {
    pub(crate) container: Growing,
    pub(crate) workers: Workers,
    pub(crate) client: Client,
    pub(crate) mode: Mode,
    pub(crate) options: TIFFOpenOptions,
    pub(crate) messages: Messages,
    pub(crate) typed: crate::capi::typed::State,

    /// Either `own_name` or a string that the caller keeps alive.
    pub(super) name: Cell<*const c_char>,
    _own_name: CString,
    pub(super) fd: Cell<c_int>,
    /// `O_RDONLY` or `O_RDWR`. Callers set the former to keep a close from writing.
    pub(super) access: Cell<c_int>,
    pub(super) methods: Cell<TIFFTagMethods>,
    pub(super) client_info: RefCell<Vec<(CString, *mut c_void)>>,

    /// What `TIFFCurrentDirectory` and `TIFFCurrentDirOffset` give.
    pub(super) number: Cell<u32>,
    pub(super) offset: Cell<u64>,
    pub(super) position: Cell<Position>,
    /// The chain's last link cannot lead into what this handle appends.
    pub(super) is_sealed: Cell<bool>,

    fields: RefCell<Fields>,
    place: RefCell<Place>,
    pixels: RefCell<Pixels>,
}

fn reentered<E>(_: E) -> Error {
    Error::usage("this call cannot be made from inside the handle's own I/O function")
}

impl TIFF {
    pub(crate) fn new(
        name: &CStr,
        client: Client,
        mode: Mode,
        options: TIFFOpenOptions,
        (container, first): (Container, u64),
    ) -> Self {
        let own_name = name.to_owned();
        Self {
            workers: Workers::new(options.threads),
            messages: Messages::new(&container),
            name: Cell::new(own_name.as_ptr()),
            _own_name: own_name,
            fd: Cell::new(if client.is_descriptor() { client.data().addr() as c_int } else { 0 }),
            access: Cell::new(mode.open_flags() & libc::O_ACCMODE),
            methods: Cell::new(fields::METHODS),
            client_info: RefCell::default(),
            number: Cell::new(u32::MAX),
            offset: Cell::new(0),
            position: Cell::default(),
            is_sealed: Cell::new(first == 0),
            fields: RefCell::default(),
            place: RefCell::new(Place::new(Chain::new(first), first)),
            pixels: RefCell::default(),
            container: Growing::new(container),
            typed: Default::default(),
            client,
            mode,
            options,
        }
    }

    pub(crate) fn name(&self) -> &CStr {
        unsafe { crate::capi::pointer::string(self.name.get(), "the name") }.unwrap_or_default()
    }

    /// The pointer that the caller knows this handle by, for a call out.
    pub(crate) fn as_ptr(&self) -> *mut Self {
        std::ptr::from_ref(self).cast_mut()
    }

    pub(crate) fn is_writable(&self) -> bool {
        self.access.get() != libc::O_RDONLY
    }

    pub(crate) fn check_writable(&self) -> Result<()> {
        if self.is_writable() { Ok(()) } else { Err(Error::usage("the file is not open for writing")) }
    }

    pub(crate) fn fields(&self) -> Result<Ref<'_, Fields>> {
        self.fields.try_borrow().map_err(reentered)
    }

    pub(crate) fn fields_mut(&self) -> Result<RefMut<'_, Fields>> {
        self.fields.try_borrow_mut().map_err(reentered)
    }

    pub(crate) fn place(&self) -> Result<RefMut<'_, Place>> {
        self.place.try_borrow_mut().map_err(reentered)
    }

    pub(crate) fn pixels(&self) -> Result<RefMut<'_, Pixels>> {
        self.pixels.try_borrow_mut().map_err(reentered)
    }
}
