//! Floating-point traps, which Delphi and Fortran programs turn on.
//!
//! Rust assumes that they are off: even a cast to an integer may raise "invalid operation" on its way to a result.

use std::cell::Cell;
use std::ffi::c_uint;

unsafe extern "C" {
    safe fn ferrotiff_disable_traps() -> c_uint;
    safe fn ferrotiff_enable_traps(traps: c_uint);
}

thread_local! {
    /// The program's traps, while the library has them off.
    static DISABLED: Cell<c_uint> = const { Cell::new(0) };
}

#[cold]
fn remember(traps: c_uint) {
    DISABLED.set(traps);
}

/// Turns the program's traps on again, and gives whether it has any.
fn restore() -> bool {
    let traps = DISABLED.take();
    if traps != 0 {
        ferrotiff_enable_traps(traps);
    }
    traps != 0
}

/// Runs `work`, which must not unwind, with the traps off.
#[inline]
pub(crate) fn without_traps<T>(work: impl FnOnce() -> T) -> T {
    let traps = ferrotiff_disable_traps();
    if traps != 0 {
        remember(traps);
    }
    let result = work();
    if traps != 0 {
        restore();
    }
    result
}

/// Runs the program's own code with its traps, which it so keeps if it leaves by `longjmp`.
pub(super) fn with_program_traps<T>(call: impl FnOnce() -> T) -> T {
    let has_traps = restore();
    let result = call();
    if has_traps {
        remember(ferrotiff_disable_traps());
    }
    result
}
