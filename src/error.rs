//! The error type of the whole crate.

use std::fmt::Display;
use std::io;
use std::ops::Deref;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

/// The result of anything that can fail in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The class of an [`Error`], which tells what the caller can do about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The file is damaged or is not TIFF.
    Format,
    /// The file or the request is valid, but needs something that this library lacks.
    Unsupported,
    /// Reading or writing failed.
    Io,
    /// One of the [`Limits`](crate::Limits) was reached, or memory ran out.
    Limit,
    /// The call itself is wrong. For example, a buffer is too short or a page does not exist.
    Usage,
    /// A progress callback asked to stop.
    Cancelled,
    /// This library has a bug.
    Internal,
}

/// A failure, with a message that names its cause.
///
/// If another error led to it, such as an [`io::Error`], [`source`](std::error::Error::source) gives that one.
#[derive(Clone, Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
struct Details {
    kind: ErrorKind,
    message: String,
    io_kind: Option<io::ErrorKind>,
    source: Option<Cause>,
}

/// The error behind an [`Error`], shared by its clones. A bare `Arc` would be the `source()` itself, and so would hide
/// the error's type from `downcast_ref`.
#[derive(Clone, Debug)]
struct Cause(Arc<dyn std::error::Error + Send + Sync>);

impl Deref for Cause {
    type Target = dyn std::error::Error + Send + Sync;

    fn deref(&self) -> &Self::Target {
        &*self.0
    }
}

// A cause is only ever read, so a panic cannot leave it half changed.
impl UnwindSafe for Cause {}
impl RefUnwindSafe for Cause {}

impl Error {
    /// Makes an error of the given kind, for example in a callback of your own.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), io_kind: None, source: None }))
    }

    pub(crate) fn format(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Format, message)
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    /// The error for a caught panic, given its payload.
    pub(crate) fn internal(panic: &(dyn std::any::Any + Send)) -> Self {
        let text = panic.downcast_ref::<&str>().copied().or(panic.downcast_ref::<String>().map(String::as_str));
        Self::new(ErrorKind::Internal, format!("internal error: {}", text.unwrap_or("a panic without a message")))
    }

    /// Keeps `cause` as the error's `source()`. The message does not change.
    #[cold]
    pub(crate) fn caused_by(mut self, cause: impl std::error::Error + Send + Sync + 'static) -> Self {
        self.0.source = Some(Cause(Arc::new(cause)));
        self
    }

    /// The same message under another kind, for a fault that is the caller's here and the file's elsewhere.
    #[cold]
    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// What kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The kind of the [`io::Error`] behind an [`ErrorKind::Io`] error.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.0.io_kind
    }

    /// Puts the place where the error happened, such as a file, a tag or a strip, in front of the message.
    #[cold]
    #[must_use]
    pub fn at(mut self, place: impl Display) -> Self {
        self.0.message = format!("{place}: {}", self.0.message);
        self
    }
}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, cause.to_string());
        error.0.io_kind = Some(cause.kind());
        error.caused_by(cause)
    }
}

#[cfg(test)]
mod tests {
    use std::error::Error as _;

    use super::*;

    #[test]
    fn the_source_survives_a_clone_and_a_prefix() {
        let error = Error::from(io::Error::new(io::ErrorKind::StorageFull, "disk full")).at("strip 3").clone();
        assert_eq!((error.to_string(), error.kind()), ("strip 3: disk full".into(), ErrorKind::Io));
        assert_eq!(error.source().unwrap().downcast_ref::<io::Error>().unwrap().kind(), io::ErrorKind::StorageFull);
        assert!(Error::usage("no source").source().is_none());
    }

    #[test]
    fn an_error_can_cross_threads_and_a_caught_panic() {
        let error = Error::from(io::Error::other("lost"));
        let message = std::thread::spawn(move || std::panic::catch_unwind(|| error.to_string()).unwrap());
        assert_eq!(message.join().unwrap(), "lost");
    }
}
