//! The C interfaces: the only place with `unsafe`.
//!
//! Every exported function has one safety contract: its arguments are what its C documentation says. Pointers are
//! dereferenced in [`pointer`] alone, and a handle is reached through [`guard`] alone.

#![allow(unsafe_code, clippy::missing_safety_doc)]
#![allow(non_snake_case, non_camel_case_types, clippy::upper_case_acronyms, reason = "the names are C's")]
#![allow(dead_code, reason = "not every export takes the pointer wrappers yet")]

mod guard;
mod libtiff;
mod pointer;
mod typed;
mod variadic;
