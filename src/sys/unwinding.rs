//! C++ exceptions and thread cancellation, which unwind the stack and must not pass through the core.
//!
//! A foreign exception ends the process at `catch_unwind`. So [`call_out`] stops it where it arises and gives an I/O
//! error in its place. The call winds up as after any such error, and the guard then throws the exception again.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::io;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::float_traps::with_program_traps;

#[repr(C)]
struct Call<'a>(&'a mut dyn FnMut());

#[expect(improper_ctypes, reason = "C only passes the call on")]
unsafe extern "C-unwind" {
    safe fn ferrotiff_intercept(run: extern "C-unwind" fn(&mut Call), call: &mut Call) -> Option<Exception>;
}

unsafe extern "C-unwind" {
    safe fn ferrotiff_rethrow(exception: Exception) -> !;
}

unsafe extern "C" {
    safe fn ferrotiff_disable_cancellation() -> c_int;
    safe fn ferrotiff_restore_cancellation(state: c_int);
}

/// A C++ exception, or the calling thread's cancellation, that has been stopped on its way.
#[repr(transparent)]
pub(crate) struct Exception(NonNull<c_void>);

thread_local!(static HELD: Cell<Option<Exception>> = const { Cell::new(None) });
/// How many threads hold an exception. Every call asks, and this is quicker to read than a thread's own variable.
static HOLDERS: AtomicUsize = AtomicUsize::new(0);

impl Exception {
    /// The exception that [`call_out`] has stopped on this thread, if any.
    #[inline]
    pub fn take() -> Option<Self> {
        if HOLDERS.load(Relaxed) == 0 {
            return None;
        }
        HELD.take().inspect(|_| _ = HOLDERS.fetch_sub(1, Relaxed))
    }

    fn hold(self) {
        HOLDERS.fetch_add(1, Relaxed);
        HELD.set(Some(self));
    }

    /// Goes on unwinding. No `catch_unwind` may lie between here and the program.
    #[cold]
    pub fn rethrow(self) -> ! {
        ferrotiff_rethrow(self)
    }
}

/// Runs a function of the program's, or a system call at which the thread may be cancelled.
///
/// If it unwinds, this fails, and so does every later one, without running, until [`Exception::take`].
/// `Copy` keeps destructors out of the frames that are unwound.
pub(crate) fn call_out<T: Copy>(call: impl FnOnce() -> T + Copy) -> io::Result<T> {
    extern "C-unwind" fn run(call: &mut Call) {
        call.0();
    }
    let mut result = None;
    let intercept = || ferrotiff_intercept(run, &mut Call(&mut || result = Some(call())));
    if let Some(exception) = Exception::take().or_else(|| with_program_traps(intercept)) {
        exception.hold();
    }
    result.ok_or_else(|| io::Error::other("an exception or the thread's cancellation ended the I/O"))
}

/// Runs `work`, and puts off a cancellation of the thread until the next cancellation point after it.
pub(crate) fn uncancellable<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(c_int);
    impl Drop for Restore {
        fn drop(&mut self) {
            ferrotiff_restore_cancellation(self.0);
        }
    }
    let _restore = Restore(ferrotiff_disable_cancellation());
    work()
}

/// Has the standard library fetch this thread's keys for hash tables now, since `getrandom` is a cancellation point.
pub(crate) fn seed_hash_tables() {
    thread_local!(static IS_SEEDED: Cell<bool> = const { Cell::new(false) });
    if !IS_SEEDED.replace(true) {
        uncancellable(std::hash::RandomState::new);
    }
}
