//! The Rust API, as its users call it. One program holds all of it, since each costs a link.

mod recipe;
mod support;

mod check;
mod copy;
mod directories;
mod ep;
mod it;
mod limits;
mod released;
mod repairs;
mod round_trip;
