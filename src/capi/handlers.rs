//! Errors and warnings on their way to the program's handlers.

use std::ffi::{CStr, c_char, c_int, c_uint, c_void};
use std::fmt::Display;
use std::sync::Mutex;

use super::guard::peek;
use super::handle::TIFF;
use super::pointer::{Out, Shared};
use super::types::{TIFFErrorHandler, TIFFErrorHandlerExt, TIFFErrorHandlerExtR, thandle_t, va_list};
use crate::compat::{Level, Text};
use crate::sync::lock;

#[expect(improper_ctypes, reason = "C only passes the handle on")]
unsafe extern "C-unwind" {
    fn ferrotiff_print_error(module: *const c_char, format: *const c_char, list: va_list);
    fn ferrotiff_print_warning(module: *const c_char, format: *const c_char, list: va_list);
    fn ferrotiff_report(route: &Route, tif: Shared<TIFF>, module: *const c_char, format: *const c_char, ...);
}

/// The handlers that one message goes to, in order. `variadic.c` has the same struct.
#[repr(C)]
struct Route {
    own: TIFFErrorHandlerExtR,
    user_data: *mut c_void,
    plain: TIFFErrorHandler,
    extended: TIFFErrorHandlerExt,
    client: thandle_t,
}

impl Route {
    fn follow(&self, tif: Shared<TIFF>, module: &CStr, format: &Format) {
        let Format { text, argument } = format;
        // SAFETY: both strings end in a NUL, the format converts no more than two `unsigned`, and the program has
        // promised that its handlers can be called.
        unsafe { ferrotiff_report(self, tif, module.as_ptr(), text.as_ptr().cast(), *argument, *argument) }
    }
}

/// The two global handlers of each [`Level`].
pub(super) static GLOBAL: Mutex<[(TIFFErrorHandler, TIFFErrorHandlerExt); 2]> =
    Mutex::new([(Some(ferrotiff_print_warning), None), (Some(ferrotiff_print_error), None)]);

/// One handle's own handler of each [`Level`], with its user data.
#[derive(Clone, Copy, Default)]
pub(super) struct Handlers(pub [(TIFFErrorHandlerExtR, *mut c_void); 2]);

impl Handlers {
    fn route(&self, level: Level, client: thandle_t) -> Route {
        let ((own, user_data), (plain, extended)) = (self.0[level as usize], lock(&GLOBAL)[level as usize]);
        Route { own, user_data, plain, extended, client }
    }

    /// Reports an error for which there is no handle. `client` is the file's client data, if it has any.
    pub fn report_unopened(&self, function: &CStr, client: thandle_t, error: impl Display) {
        let format = Format::new(&[error.to_string().as_bytes()]);
        drop(error);
        self.route(Level::Error, client).follow(Shared::default(), function, &format);
    }
}

/// A message as a `printf` format. Our own have no conversions, since handlers look for words in the format itself.
///
/// It lives on the stack, so that a handler that never returns leaks nothing.
struct Format {
    text: [u8; 2048],
    argument: c_uint,
}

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
        Self { text, argument: 0 }
    }

    /// One of libtiff's own formats, whose conversions stay.
    fn verbatim(format: &CStr, tag: u16) -> Self {
        let mut text = [0; 2048];
        text[..format.count_bytes()].copy_from_slice(format.to_bytes());
        Self { text, argument: tag.into() }
    }
}

/// Hands the messages from number `first` on to the handlers, our own behind the file's name.
#[cold]
pub(super) fn deliver(tif: Shared<TIFF>, function: &CStr, first: usize) {
    const LONGEST_NAME: usize = 512;
    let next = |tif: &TIFF| {
        let (level, text) = tif.libtiff.messages.take(first)?;
        let name = tif.shared.name().optional().unwrap_or_default().to_bytes();
        let name = &name[name.len().saturating_sub(LONGEST_NAME)..];
        let (module, format) = match text {
            Text::Own(text) => (function, Format::new(&[name, b": ", text.as_bytes()])),
            Text::Libtiff { module, format, tag } => (module, Format::verbatim(format, tag)),
        };
        Some((tif.handlers.route(level, tif.shared.client.data()), module, format, tif.libtiff.messages.len() > first))
    };
    // The handle is not touched after the last message, whose handler may have closed it.
    while let Some((route, module, format, has_more)) = peek(tif, None, next) {
        route.follow(tif, module, &format);
        if !has_more {
            break;
        }
    }
}

/// Tells `TIFFError` and its kin, in `variadic.c`, where the program's own message goes.
#[unsafe(no_mangle)]
extern "C-unwind" fn ferrotiff_route(tif: Shared<TIFF>, level: c_int, route: Out<Route>) {
    let level = if level == Level::Error as c_int { Level::Error } else { Level::Warning };
    let (handlers, client) = peek(tif, Default::default(), |tif| (tif.handlers, tif.shared.client.data()));
    route.put(handlers.route(level, client));
}
