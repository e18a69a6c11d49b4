//! The C interfaces.

mod libtiff;
