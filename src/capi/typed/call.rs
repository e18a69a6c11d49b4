//! Runs the body of an export: checks its object, catches a panic, and turns a failure into a status and a message.

use std::cell::RefCell;
use std::ffi::CString;
use std::fmt::Display;
use std::sync::{Arc, Mutex, Weak};

use super::constants::*;
use super::texts::c_string;
use crate::capi::guard;
use crate::capi::handle::SharedFile;
use crate::capi::pointer::{In, Out, Owned, UserData};
use crate::image::rules::Refusal;
use crate::sync::lock;
use crate::{Error, ErrorKind};

/// `FTIFF_OK`, or one of the `FTIFF_ERROR` codes. Later releases may add codes.
pub type FTIFFStatus = i32;

/// Receives the fraction done, from 0 to 1, on the calling thread. Return 0 to go on, and anything else to cancel.
pub type FTIFFProgress = Option<extern "C" fn(user: UserData, fraction: f64) -> i32>;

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
        let advice = match Refusal::of(&error) {
            Some(Refusal::NoPixels) => ": pass those from FTIFFFinishImage or FTIFFCopyImage",
            Some(Refusal::OtherFile) => ": FTIFFCopyImage brings those over",
            _ => "",
        };
        Self(status, format!("{error}{advice}"))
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
    fn file(&self) -> Option<Arc<SharedFile>> {
        None
    }
}

/// A weak reference from an object to the file that it came from, which the caller may close first.
#[derive(Clone, Default)]
pub(super) struct FileRef(Weak<SharedFile>);

impl FileRef {
    pub fn of(file: &Arc<SharedFile>) -> Self {
        Self(Arc::downgrade(file))
    }

    pub fn is(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0)
    }

    /// Fails if the file has been closed. Call it before any I/O: the descriptor or memory may have been reused.
    pub fn open(&self) -> Outcome<Arc<SharedFile>> {
        self.0.upgrade().ok_or_else(|| misuse("the file has been closed"))
    }
}

fn run(file: Option<Arc<SharedFile>>, work: impl FnOnce() -> Outcome) -> FTIFFStatus {
    let Err(Failure(status, message)) = guard::uninterrupted(|| Ok(work())).unwrap_or_else(|panic| Err(panic.into()))
    else {
        return FTIFF_OK;
    };
    if let Some(file) = file {
        file.diagnostics().fail(&message);
    }
    _ = LAST_ERROR.try_with(|last| last.replace(c_string(message)));
    status
}

/// Runs a call that has no object.
pub(super) fn call(work: impl FnOnce() -> Outcome) -> FTIFFStatus {
    run(None, work)
}

/// Follows the pointer to an object, and refuses NULL.
pub(super) fn object<O: Object>(pointer: In<'_, O>) -> Outcome<&O> {
    Ok(pointer.get(O::NAME)?)
}

/// Runs a call on an object. A failure is recorded on the object's file too.
pub(super) fn call_on<O: Object>(pointer: In<O>, work: impl FnOnce(&O) -> Outcome) -> FTIFFStatus {
    match object(pointer) {
        Ok(object) => run(object.file(), || work(object)),
        Err(failure) => call(|| Err(failure)),
    }
}

/// Stores what `work` returns in `result`. If that is NULL, `work` does not run.
pub(super) fn store<T>(result: Out<T>, work: impl FnOnce() -> Outcome<T>) -> Outcome {
    let result = result.required("the place for the result")?;
    work().map(|value| result.put(value))
}

/// Runs a call that creates an object. C may pass it to any thread, hence the bounds. After a failure it is NULL.
pub(super) fn create<T: Send + Sync>(result: Out<Owned<T>>, work: impl FnOnce() -> Outcome<T>) -> FTIFFStatus {
    result.put(Owned::default());
    call(|| store(result, || work().map(Owned::new)))
}

/// Like [`create`], for an object that is made from another.
pub(super) fn create_from<O: Object, T: Send + Sync>(
    from: In<O>,
    result: Out<Owned<T>>,
    work: impl FnOnce(&O) -> Outcome<T>,
) -> FTIFFStatus {
    result.put(Owned::default());
    call_on(from, |from| store(result, || work(from).map(Owned::new)))
}

pub(super) fn free<O: Object>(object: Owned<O>) {
    call(|| {
        drop(object.take());
        Ok(())
    });
}

/// Wraps the caller's callback in the closure that the core takes.
pub(super) fn progress_callback(progress: FTIFFProgress, user: UserData) -> impl FnMut(f64) -> bool {
    move |fraction| progress.is_none_or(|progress| progress(user, fraction) == 0)
}

/// State that one call at a time takes out and works on. A second call gets an error, where a lock would deadlock.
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
