//! What a `TIFF *` points to: one open file, and a view of it for each of the two interfaces.

use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::ffi::{CStr, CString, c_int, c_void};
use std::sync::{Arc, Mutex};

use super::client::Client;
use super::handlers::Handlers;
use super::hooks::OWN_METHODS;
use super::pointer::Text;
use super::types::TIFFTagMethods;
use crate::compat::{Handle, Mode};
use crate::container::Container;
use crate::image::OpenFile;
use crate::sync::lock;
use crate::{OpenOptions, Reader};

/// An open file.
pub struct TIFF {
    /// Only the handle owns this, so a `Weak` of it also tells whether the file is still open.
    pub(super) shared: Arc<SharedFile>,

    // The rest is for one thread at a time.
    pub(super) libtiff: Handle,
    pub(super) handlers: Handlers,
    pub(super) methods: Cell<TIFFTagMethods>,
    /// What `TIFFFileno` gives.
    pub(super) fileno: Cell<c_int>,
    pub(super) client_info: RefCell<Vec<(CString, *mut c_void)>>,
    /// The object by which the typed interface shows the current directory.
    pub(super) current_tags: OnceCell<Box<dyn Any>>,
}

/// The part of a handle that any number of threads may use at once, through the typed interface.
pub(super) struct SharedFile {
    pub file: Arc<OpenFile>,
    /// The typed interface's view of the file.
    pub reader: Reader,
    pub client: Client,
    pub mode: Mode,
    pub options: OpenOptions,
    /// The file has room for BigTIFF's header, and turns into that if it passes 4 GB.
    pub may_grow: bool,
    own_name: CString,
    /// The name from `TIFFSetFileName`, which the program keeps alive as long as the handle.
    given_name: Mutex<Option<Text<'static>>>,
}

const _: () = {
    const fn is_shared_by_threads<T: Send + Sync>() {}
    is_shared_by_threads::<SharedFile>();
};

impl SharedFile {
    pub fn name(&self) -> Text<'_> {
        lock(&self.given_name).unwrap_or(self.own_name.as_c_str().into())
    }

    pub fn set_name(&self, name: Text<'static>) {
        *lock(&self.given_name) = Some(name);
    }
}

/// How a file is opened, by either interface.
pub(super) struct Opening<'a> {
    pub name: &'a CStr,
    pub client: Client,
    pub mode: Mode,
    pub options: OpenOptions,
    pub handlers: Handlers,
    pub may_grow: bool,
}

impl TIFF {
    /// A handle without a current directory. `first` is the offset of the file's first.
    pub(super) fn new(opening: Opening, (container, first): (Container, u64)) -> Self {
        let Opening { name, client, mode, options, handlers, may_grow } = opening;
        let file = OpenFile::new((container, first), options.threads);
        let (reader, own_name, given_name) = (Reader::over(file.clone()), name.into(), Mutex::default());
        Self {
            libtiff: Handle::new(file.clone(), mode, first),
            handlers,
            methods: Cell::new(OWN_METHODS),
            fileno: Cell::new(client.descriptor().map_or(0, |descriptor| descriptor.0)),
            client_info: RefCell::default(),
            current_tags: OnceCell::new(),
            shared: Arc::new(SharedFile { file, reader, client, mode, options, may_grow, own_name, given_name }),
        }
    }
}
