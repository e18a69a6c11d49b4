//! The Rust API, as its users call it. One program holds all of it, since each costs a link.

mod support;

mod check;
mod copy;
mod ep;
mod it;
mod round_trip;
