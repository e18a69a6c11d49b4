//! The `ferrotiff` command: a thin shell over the library.

#![forbid(unsafe_code)]

mod arguments;
mod check;
mod convert;
mod info;
mod input;
mod terminal;

use std::process::ExitCode;
#[cfg(unix)]
use std::sync::{Arc, atomic::AtomicBool};

use clap::Parser;

use arguments::Command;

/// How a run ended. With several files, the worst counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    Nonconforming = 1,
    Failure = 2,
}

fn main() -> ExitCode {
    // Handled, this signal makes a write past the limit on file size an error, where it would end the process.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::new(AtomicBool::new(false)));
    let outcome = match Command::parse() {
        Command::Info(arguments) => info::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Convert(arguments) => convert::run(&arguments).map(|()| Status::Success),
    };
    let status = outcome.unwrap_or_else(|error| {
        terminal::complain("error", error);
        Status::Failure
    });
    ExitCode::from(status as u8)
}
