//! The tags of the current directory, under libtiff's calling conventions.
//!
//! The values live in a core [`Directory`](crate::Directory), as read and repaired, so whatever libtiff's interface
//! cannot express still survives a rewrite. They are converted to their C types when they are asked for. Such a
//! converted value is called a *view*.

mod arguments;
mod assign;
mod convention;
mod defaults;
mod finish;
mod get;
mod known;
mod registry;
mod replay;
mod set;
mod settings;
mod store;
mod view;

pub(crate) use arguments::{Call, Reply, Signature};
pub(crate) use convention::{Convention, Origin, TIFFField, label};
pub(crate) use known::libtiff3::use_libtiff3_conventions;
pub(crate) use registry::Registration;
pub(crate) use store::Fields;
