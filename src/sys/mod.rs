//! All that depends on the operating system or its C library. Offsets have 64 bits on every platform.
//!
//! `command.rs` in this folder is the command's part, which only the command compiles.

#![allow(unsafe_code)]

#[cfg(feature = "capi")]
mod descriptor;
mod files;
#[cfg(feature = "capi")]
mod float_traps;
mod listener;
mod process;
#[cfg(feature = "capi")]
mod real_numbers;
mod replacing;
#[cfg(feature = "capi")]
mod scope;
#[cfg(feature = "capi")]
#[cfg_attr(windows, path = "windows/mod.rs")]
#[cfg_attr(not(windows), path = "unix/mod.rs")]
mod system;
#[cfg(feature = "capi")]
mod unwinding;

#[cfg(feature = "capi")]
pub(crate) use descriptor::{Access, Descriptor, READ_ONLY, SEEK_CUR, SEEK_END, SEEK_SET};
pub(crate) use files::{open_without_following, read_at, temporary_file, write_all_at};
#[cfg(feature = "capi")]
pub(crate) use float_traps::without_traps;
pub(crate) use listener::{tell_listener, with_listener};
pub(crate) use process::thread_generation;
#[cfg(feature = "capi")]
pub(crate) use real_numbers::{RealFormat, format_real};
pub(crate) use replacing::{inherit_access, may_write, rename_over, write_durably};
#[cfg(feature = "capi")]
pub(crate) use scope::scope;
#[cfg(feature = "capi")]
pub(crate) use system::*;
#[cfg(feature = "capi")]
pub(crate) use unwinding::{Exception, call_out, seed_hash_tables, uncancellable};

/// Only the threads of a C program are ever cancelled.
#[cfg(not(feature = "capi"))]
pub(crate) fn uncancellable<T>(work: impl FnOnce() -> T) -> T {
    work()
}
