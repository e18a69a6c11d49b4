//! Errors and warnings.

use std::fmt::{self, Display};
use std::io;

/// The result of anything that can fail in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Whose fault an error is, and so what the caller can do about it.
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
    /// The call itself is wrong: a short buffer, a page that does not exist.
    Usage,
    /// A progress callback asked to stop.
    Cancelled,
    /// A fault in this library.
    Internal,
}

/// A failure, with a message that names its cause.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    io_kind: Option<io::ErrorKind>,
}

impl Error {
    /// An error of the given kind.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), io_kind: None }))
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

    /// What kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The operating system's view of an [`ErrorKind::Io`] error.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.0.io_kind
    }

    /// Puts the place where it happened (a file, a tag, a strip) in front of the message.
    #[cold]
    #[must_use]
    pub fn at(mut self, place: impl Display) -> Self {
        self.0.message = format!("{place}: {}", self.0.message);
        self
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self(Box::new(Details { kind: ErrorKind::Io, message: error.to_string(), io_kind: Some(error.kind()) }))
    }
}

/// Something odd in a file that was repaired or passed over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    name: &'static str,
    /// The tag that it is about, or 0.
    tag: u16,
    message: String,
}

impl Warning {
    /// The repair's name, such as `lzw-no-end-code`. `docs/repairs.md` lists them.
    pub fn name(&self) -> &'static str {
        self.name
    }
}

impl Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// Gathers warnings. A repair made on every row is still reported once.
#[derive(Clone, Debug, Default)]
pub struct Warnings {
    pending: Vec<Warning>,
    reported: Vec<(&'static str, u16)>,
}

impl Warnings {
    /// More subjects than this add nothing for a reader, and would make a hostile file slow. A new name still counts.
    const MOST: usize = 256;

    /// Records the repair `name`, unless it is recorded already.
    #[cold]
    pub(crate) fn warn(&mut self, name: &'static str, message: impl Display) {
        self.warn_about(name, 0, message);
    }

    /// Records the repair `name` once for each tag that it touches.
    #[cold]
    pub(crate) fn warn_about(&mut self, name: &'static str, tag: u16, message: impl Display) {
        let is_known =
            if self.reported.len() < Self::MOST { self.reported.contains(&(name, tag)) } else { self.contains(name) };
        if !is_known {
            self.reported.push((name, tag));
            self.pending.push(Warning { name, tag, message: message.to_string() });
        }
    }

    /// Adds warnings gathered elsewhere, leaving out repairs that are recorded already.
    pub(crate) fn absorb(&mut self, others: impl IntoIterator<Item = Warning>) {
        for warning in others {
            self.warn_about(warning.name, warning.tag, warning.message);
        }
    }

    /// The warnings that have not been taken yet.
    pub fn as_slice(&self) -> &[Warning] {
        &self.pending
    }

    /// Hands over the new warnings. Their repairs stay recorded, so they are not reported again.
    pub fn take(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.pending)
    }

    /// Whether the repair `name` was ever recorded.
    pub fn contains(&self, name: &str) -> bool {
        self.reported.iter().any(|(reported, _)| *reported == name)
    }
}
