//! What the C interfaces need of Unix.

mod c_library;
mod descriptor;

pub(crate) use c_library::*;
