//! The two C interfaces. They translate, and decide nothing.
//!
//! [`libtiff`] and [`typed`] hold the exports, and know nothing of each other. The other modules are what they share:
//! the handle, the wrappers of C's pointers, the guard, and the ways in which the program's own functions are called.
//!
//! An export that is `unsafe` takes an array or a `va_list`. Its contract is its C documentation.

#![allow(unsafe_code)]
#![allow(non_snake_case, non_camel_case_types, clippy::upper_case_acronyms, reason = "the names are C's")]

mod client;
mod guard;
mod handle;
mod handlers;
mod hooks;
mod libtiff;
mod libtiff3;
mod pointer;
mod schemes;
mod typed;
mod types;
mod variadic;
