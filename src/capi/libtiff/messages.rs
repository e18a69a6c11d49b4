//! Errors and warnings on their way to the caller's handlers.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::fmt::Display;
use std::ptr::null_mut;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::TIFF;
use super::types::{TIFFErrorHandler, TIFFErrorHandlerExt, TIFFErrorHandlerExtR, thandle_t, va_list};
use crate::Warnings;
use crate::capi::typed::Journal;
use crate::capi::{guard, pointer};

unsafe extern "C-unwind" {
    fn ferrotiff_print_error(module: *const c_char, format: *const c_char, list: va_list);
    fn ferrotiff_print_warning(module: *const c_char, format: *const c_char, list: va_list);
    fn ferrotiff_report(route: *const Route, tif: *mut c_void, module: *const c_char, format: *const c_char, ...);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    Warning = 0,
    Error = 1,
}

/// The handlers that one message goes to, in order.
#[repr(C)]
struct Route {
    own: Option<unsafe extern "C-unwind" fn()>,
    user_data: *mut c_void,
    plain: TIFFErrorHandler,
    extended: TIFFErrorHandlerExt,
    client: thandle_t,
}

static GLOBAL: Mutex<[(TIFFErrorHandler, TIFFErrorHandlerExt); 2]> =
    Mutex::new([(Some(ferrotiff_print_warning), None), (Some(ferrotiff_print_error), None)]);

fn global() -> MutexGuard<'static, [(TIFFErrorHandler, TIFFErrorHandlerExt); 2]> {
    GLOBAL.lock().unwrap_or_else(PoisonError::into_inner)
}

/// One handle's own handlers and their user data, by level.
#[derive(Clone, Copy, Default)]
pub(crate) struct Handlers(pub [(TIFFErrorHandlerExtR, *mut c_void); 2]);

impl Handlers {
    fn route(&self, level: Level, client: thandle_t) -> Route {
        let ((own, user_data), (plain, extended)) = (self.0[level as usize], global()[level as usize]);
        // Only C calls it, under its real type.
        let own = unsafe { std::mem::transmute::<TIFFErrorHandlerExtR, Option<unsafe extern "C-unwind" fn()>>(own) };
        Route { own, user_data, plain, extended, client }
    }

    /// Reports an error for which there is no handle.
    pub fn report_unopened(&self, function: &CStr, error: impl Display) {
        let format = Format::new(&[error.to_string().as_bytes()]);
        drop(error);
        unsafe {
            ferrotiff_report(&self.route(Level::Error, null_mut()), null_mut(), function.as_ptr(), format.as_ptr())
        }
    }
}

/// A message as a format without arguments, since handlers look for words in the format itself.
///
/// It lives on the stack, so that a handler that never returns leaks nothing.
struct Format([u8; 2048]);

impl Format {
    fn new(parts: &[&[u8]]) -> Self {
        let (mut text, mut length) = ([0; 2048], 0);
        for &byte in parts.iter().copied().flatten() {
            let width = if byte == b'%' { 2 } else { 1 };
            if length + width >= text.len() {
                break;
            }
            text[length..length + width].fill(if byte == 0 { b' ' } else { byte });
            length += width;
        }
        Self(text)
    }

    fn as_ptr(&self) -> *const c_char {
        self.0.as_ptr().cast()
    }
}

/// What a handle has to say when the call in progress reaches the edge.
#[derive(Default)]
pub(crate) struct Messages {
    queue: RefCell<VecDeque<(Level, String)>>,
    len: Cell<usize>,
    /// Keeps them for the typed interface too.
    pub journal: Arc<Journal>,
}

impl Messages {
    pub fn new(container: &crate::container::Container) -> Self {
        Self { journal: Arc::new(Journal(container.diagnostics.clone())), ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.len.get()
    }

    #[cold]
    pub fn push(&self, level: Level, text: impl Display) {
        match level {
            Level::Warning => self.journal.warn("", &text),
            Level::Error => self.journal.fail(&text),
        }
        self.queue.borrow_mut().push_back((level, text.to_string()));
        self.len.set(self.len() + 1);
    }

    #[inline]
    pub fn forward(&self, warnings: &mut Warnings) {
        if !warnings.as_slice().is_empty() {
            self.journal.note(warnings.as_slice());
            warnings.take().into_iter().for_each(|warning| self.push(Level::Warning, warning));
        }
    }

    /// Removes the message at `index`.
    pub fn take(&self, index: usize) -> Option<(Level, String)> {
        let mut queue = self.queue.borrow_mut();
        let message = queue.remove(index);
        self.len.set(queue.len());
        message
    }
}

/// Hands the messages from number `first` on to the handlers, each behind the file's name.
#[cold]
pub(crate) unsafe fn deliver(tif: *mut TIFF, function: &CStr, first: usize) {
    const LONGEST_NAME: usize = 512;
    let next = |handle: &TIFF| {
        let (level, text) = handle.messages.take(first)?;
        let name = handle.name().to_bytes();
        let format = Format::new(&[&name[name.len().saturating_sub(LONGEST_NAME)..], b": ", text.as_bytes()]);
        Some((handle.options.handlers.route(level, handle.client.data()), format, handle.messages.len() > first))
    };
    // The handle is not touched after the last message: its handler may have closed it.
    while let Some((route, format, has_more)) = unsafe { guard::peek(tif, None, next) } {
        unsafe { ferrotiff_report(&route, tif.cast(), function.as_ptr(), format.as_ptr()) };
        if !has_more {
            break;
        }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C-unwind" fn ferrotiff_route(tif: *mut TIFF, level: c_int, route: *mut Route) {
    let level = if level == Level::Error as c_int { Level::Error } else { Level::Warning };
    let own = |tif: &TIFF| (tif.options.handlers, tif.client.data());
    let (handlers, client) = unsafe { guard::peek(tif, Default::default(), own) };
    unsafe { pointer::put(route, handlers.route(level, client)) }
}

/// Replaces the global error handler, which prints to `stderr` at first, and returns the old one. NULL silences it.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFSetErrorHandler(handler: TIFFErrorHandler) -> TIFFErrorHandler {
    std::mem::replace(&mut global()[Level::Error as usize].0, handler)
}

/// Replaces the second global error handler, which also gets the file's client data, and returns the old one.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFSetErrorHandlerExt(handler: TIFFErrorHandlerExt) -> TIFFErrorHandlerExt {
    std::mem::replace(&mut global()[Level::Error as usize].1, handler)
}

/// `TIFFSetErrorHandler` for warnings.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFSetWarningHandler(handler: TIFFErrorHandler) -> TIFFErrorHandler {
    std::mem::replace(&mut global()[Level::Warning as usize].0, handler)
}

/// `TIFFSetErrorHandlerExt` for warnings.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFSetWarningHandlerExt(handler: TIFFErrorHandlerExt) -> TIFFErrorHandlerExt {
    std::mem::replace(&mut global()[Level::Warning as usize].1, handler)
}
