//! The edge of the typed interface: the only way from a pointer to its object, and from a failure to a status.

use std::cell::RefCell;
use std::ffi::{CString, c_void};
use std::fmt::Display;
use std::sync::{Arc, Mutex, Weak};

use super::Journal;
use super::constants::*;
use super::journal::lock;
use super::texts::c_string;
use crate::capi::{guard, pointer};
use crate::{Error, ErrorKind};

/// `FTIFF_OK`, or one of the `FTIFF_ERROR` codes. Later releases may add codes.
pub type FTIFFStatus = i32;

/// Is told the fraction done, from 0 to 1, on the calling thread. It returns 0 to go on and anything else to cancel.
pub type FTIFFProgress = Option<unsafe extern "C" fn(user: *mut c_void, fraction: f64) -> i32>;

pub(super) struct Failure(FTIFFStatus, String);

pub(super) type Outcome<T = ()> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Format => FTIFF_ERROR_FORMAT,
            ErrorKind::Unsupported => FTIFF_ERROR_UNSUPPORTED,
            ErrorKind::Io => FTIFF_ERROR_IO,
            ErrorKind::Limit => FTIFF_ERROR_LIMIT,
            ErrorKind::Usage => FTIFF_ERROR_USAGE,
            ErrorKind::Cancelled => FTIFF_ERROR_CANCELLED,
            ErrorKind::Internal => FTIFF_ERROR_INTERNAL,
        };
        Self(status, error.to_string())
    }
}

impl Failure {
    /// Puts the place where it happened in front of the message.
    pub fn at(self, place: impl Display) -> Self {
        Self(self.0, format!("{place}: {}", self.1))
    }
}

pub(super) fn not_found(message: impl Into<String>) -> Failure {
    Failure(FTIFF_ERROR_NOT_FOUND, message.into())
}

pub(super) fn misuse(message: impl Into<String>) -> Failure {
    Failure(FTIFF_ERROR_USAGE, message.into())
}

thread_local!(pub(super) static LAST_ERROR: RefCell<CString> = RefCell::default());

/// Something that C holds a pointer to.
pub(super) trait Object {
    const NAME: &str;

    /// The open file that its failures are recorded on.
    fn journal(&self) -> Option<Arc<Journal>> {
        None
    }
}

/// An object's tie to the file that it came from.
#[derive(Clone, Default)]
pub(super) struct Home(Weak<Journal>);

impl Home {
    pub fn of(journal: &Arc<Journal>) -> Self {
        Self(Arc::downgrade(journal))
    }

    pub fn is(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0)
    }

    /// Needed before the file is touched: its descriptor or memory may be something else's by now.
    pub fn open(&self) -> Outcome<Arc<Journal>> {
        self.0.upgrade().ok_or_else(|| misuse("the file has been closed"))
    }
}

fn run(journal: Option<Arc<Journal>>, work: impl FnOnce() -> Outcome) -> FTIFFStatus {
    let Err(Failure(status, message)) = guard::catching(|| Ok(work())).unwrap_or_else(|panic| Err(panic.into())) else {
        return FTIFF_OK;
    };
    journal.inspect(|journal| journal.fail(&message));
    _ = LAST_ERROR.try_with(|last| last.replace(c_string(message)));
    status
}

/// Runs a call that has no object.
pub(super) fn call(work: impl FnOnce() -> Outcome) -> FTIFFStatus {
    run(None, work)
}

/// A call's second object.
pub(super) unsafe fn object<'a, O: Object>(object: *const O) -> Outcome<&'a O> {
    Ok(unsafe { pointer::reference(object, O::NAME) }?)
}

/// Runs a call on an object.
pub(super) unsafe fn on<O: Object>(pointer: *const O, work: impl FnOnce(&O) -> Outcome) -> FTIFFStatus {
    match unsafe { object(pointer) } {
        Ok(object) => run(object.journal(), || work(object)),
        Err(failure) => call(|| Err(failure)),
    }
}

/// Stores what `work` gives, and does not start it without a place for that.
pub(super) unsafe fn give<T>(result: *mut T, work: impl FnOnce() -> Outcome<T>) -> Outcome {
    if result.is_null() {
        return Err(misuse("the place for the result is NULL"));
    }
    work().map(|value| unsafe { pointer::put(result, value) })
}

/// Runs a call that makes an object out of nothing.
pub(super) unsafe fn make<T>(result: *mut *mut T, work: impl FnOnce() -> Outcome<T>) -> FTIFFStatus {
    unsafe { pointer::put(result, std::ptr::null_mut()) };
    call(|| unsafe { give(result, || Ok(Box::into_raw(Box::new(work()?)))) })
}

/// Runs a call that makes an object from another.
pub(super) unsafe fn make_from<O: Object, T>(
    from: *const O,
    result: *mut *mut T,
    work: impl FnOnce(&O) -> Outcome<T>,
) -> FTIFFStatus {
    unsafe { pointer::put(result, std::ptr::null_mut()) };
    unsafe { on(from, |from| give(result, || Ok(Box::into_raw(Box::new(work(from)?))))) }
}

pub(super) unsafe fn free<O: Object>(object: *mut O) {
    call(|| {
        drop(unsafe { pointer::reclaim(object) });
        Ok(())
    });
}

/// The caller's callback as the core takes it.
pub(super) unsafe fn reporter(progress: FTIFFProgress, user: *mut c_void) -> impl FnMut(f64) -> bool {
    move |fraction| progress.is_none_or(|progress| unsafe { progress(user, fraction) } == 0)
}

/// State that one call at a time takes out and works on, so that a second one gets an error and no deadlock.
pub(super) struct Exclusive<T>(Mutex<Option<T>>);

impl<T> Exclusive<T> {
    pub fn new(state: T) -> Self {
        Self(Mutex::new(Some(state)))
    }

    pub fn take(&self) -> Outcome<T> {
        lock(&self.0).take().ok_or_else(|| misuse("the object is finished, or another call is using it"))
    }

    pub fn with<R>(&self, work: impl FnOnce(&mut T) -> Outcome<R>) -> Outcome<R> {
        let mut state = self.take()?;
        let outcome = work(&mut state);
        *lock(&self.0) = Some(state);
        outcome
    }
}
