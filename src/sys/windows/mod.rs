//! What the C interfaces need of Windows.

mod c_library;
mod descriptor;
mod names;

pub(crate) use c_library::*;
pub(crate) use names::*;
