//! `ferrotiff.h`: the core's own interface for C, on the same handle as libtiff's.
//!
//! The doc comments of public items become the header. `tools/headers/templates/ferrotiff.h` has its common rules.

mod arguments;
mod call;
mod children;
mod close;
mod constants;
mod copy;
mod file;
mod journal;
mod listing;
mod messages;
mod open;
mod options;
mod page;
mod profile;
mod read;
mod readers;
mod sources;
mod tags;
mod texts;
mod update;
mod values;
mod write;

use journal::Journal;
