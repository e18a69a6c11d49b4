//! The tags of the current directory, under libtiff's calling conventions.
//!
//! The values live in a core [`Directory`](crate::Directory), as read and repaired, so whatever libtiff's interface
//! cannot express still survives a rewrite. They are converted for C when they are asked for.

mod assign;
mod convention;
mod defaults;
mod descriptors;
mod finish;
mod geometry;
mod get;
mod known;
mod methods;
mod registry;
mod set;
mod settings;
mod store;
mod view;

pub(super) use convention::{Convention, Origin};
pub(super) use geometry::Geometry;
pub(super) use methods::METHODS;
pub(crate) use store::Fields;
