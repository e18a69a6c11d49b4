//! `ferrotiff.h`: the core's own interface for C, on the same handle as libtiff's.
//!
//! The doc comments of public items become the header, so they speak to a C programmer.
//! `tools/headers/templates/ferrotiff.h` has its common rules.

mod arguments;
mod arrays;
mod call;
mod children;
mod close;
mod constants;
mod copy;
mod exchange;
mod file;
mod jobs;
mod listing;
mod messages;
mod open;
mod options;
mod page;
mod picture;
mod profile;
mod read;
mod readers;
mod reentry;
mod sources;
mod structs;
mod tags;
mod texts;
mod thumbnail;
mod update;
mod values;
mod write;
