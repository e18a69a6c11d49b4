//! Tests on other people's files, which lie in `../shared` and are no part of the project: `cargo test --test shared`.

mod corpus;

mod check;
#[cfg(feature = "cli")]
mod command;
mod copy;
mod ep;
mod it;
mod pixels;
mod requirements;
