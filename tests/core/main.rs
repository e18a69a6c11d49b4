//! The Rust API, as its users call it. One program holds all of it, since each costs a link.

mod recipe;
#[path = "../../src/seeded.rs"]
mod seeded;
mod support;

mod accounting;
#[cfg(target_os = "linux")]
mod address_space;
mod arranging;
mod builder;
mod cancelling;
mod check;
mod conversion;
mod copy;
mod directories;
mod ep;
mod every_way;
mod export;
mod faults;
mod fidelity;
mod formats;
mod geometry;
mod it;
mod layers;
mod limits;
mod lost_pages;
mod released;
mod repairs;
mod round_trip;
mod scale;
mod schemes;
mod stacks;
mod together;
mod typed_tags;
mod warnings;
