//! The `ferrotiff` command: a thin shell over the library.

#![deny(unsafe_code)]

mod arguments;
mod check;
mod compare;
mod convert;
mod help;
mod info;
mod input;
mod job;
mod pages;
mod plates;
#[path = "../../sys/command.rs"]
mod sys;
mod tag;
mod terminal;

use std::process::ExitCode;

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
    sys::ignore_file_size_signal();
    // Windows' shells leave wildcards to the program.
    let outcome = match Command::parse_from(wild::args_os()) {
        Command::Info(arguments) => info::run(&arguments),
        Command::Tag(arguments) => tag::run(&arguments),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Plates(arguments) => plates::run(&arguments).map(|()| Status::Success),
        Command::Merge(arguments) => pages::merge(&arguments).map(|()| Status::Success),
        Command::Split(arguments) => pages::split(&arguments).map(|()| Status::Success),
        Command::Check(arguments) => check::run(&arguments),
        Command::Convert(arguments) => convert::run(arguments).map(|()| Status::Success),
        Command::Completions(arguments) => help::completions(&arguments).map(|()| Status::Success),
        Command::Manual => help::manual().map(|()| Status::Success),
    };
    let status = outcome.unwrap_or_else(|error| {
        terminal::complain("error", error);
        Status::Failure
    });
    ExitCode::from(status as u8)
}
