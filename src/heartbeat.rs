//! Lets long work, however deep in a codec, reach the progress callback of the call that it serves.
//!
//! One strip can take minutes, so a callback between strips is not enough. A call that is [`watched`] gets its callback
//! again, with the same fraction, after every few milliseconds' worth of work. The work is counted and not timed.

use std::cell::{Cell, RefCell};

use crate::sys::{tell_listener, with_listener};
use crate::{Error, ErrorKind, Result};

/// The work between two callbacks. The unit is a byte that passes through a codec of ordinary speed.
const BEAT: usize = 256 << 10;

type Callback<'a> = dyn FnMut(f64) -> bool + 'a;

fn cancelled() -> Error {
    Error::new(ErrorKind::Cancelled, "the work was cancelled")
}

/// Runs `work`, which reports to `progress` through the function that it is given, and also by way of [`count`].
pub(crate) fn watched<T>(progress: &mut Callback, work: impl FnOnce(&mut Callback) -> Result<T>) -> Result<T> {
    let (progress, fraction, counted) = (RefCell::new(progress), Cell::new(0.0), Cell::new(0usize));
    let (is_stopped, is_cut_short) = (Cell::new(false), Cell::new(false));
    let report = |done: f64| {
        fraction.set(done);
        counted.set(0);
        // The callback may use the library, and that work is no part of this call.
        is_stopped.set(is_stopped.get() || !with_listener(None, || progress.borrow_mut()(done)));
        !is_stopped.get()
    };
    let listener = |amount: usize| {
        counted.set(counted.get().saturating_add(amount));
        let goes_on = if counted.get() < BEAT { !is_stopped.get() } else { report(fraction.get()) };
        is_cut_short.set(!goes_on);
        goes_on
    };
    match with_listener(Some(&listener), || work(&mut |done| report(done))) {
        Err(error) if error.kind() == ErrorKind::Cancelled => Err(error),
        // Code that tries a second way after any error may have hidden the cause.
        _ if is_cut_short.get() => Err(cancelled()),
        outcome => outcome,
    }
}

/// Counts work that is done or about to be, and fails if the call has been cancelled.
///
/// Work that is slower than about 10 MB a second counts each byte several times.
#[inline]
pub(crate) fn count(amount: usize) -> Result<()> {
    if goes_on(amount) { Ok(()) } else { Err(cancelled()) }
}

/// [`count`] for a loop that cannot fail. It ends early if this is false, and a later `count` discards its result.
#[inline]
pub(crate) fn goes_on(amount: usize) -> bool {
    tell_listener(amount) != Some(false)
}

/// Cuts a slice into pieces that are counted as they are taken, like [`goes_on`].
#[inline]
pub(crate) fn pieces<T>(items: &[T]) -> impl Iterator<Item = &[T]> {
    items.chunks(BEAT / 4).take_while(|piece| goes_on(piece.len()))
}

/// Calls the callback now.
pub(crate) fn beat() -> Result<()> {
    count(BEAT)
}

/// Whether anyone listens to the work of this thread.
#[inline]
pub(crate) fn is_watched() -> bool {
    tell_listener(0).is_some()
}

/// The most bytes to give a codec at a time.
#[inline]
pub(crate) fn step() -> usize {
    if is_watched() { BEAT } else { usize::MAX }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counted_work_repeats_the_last_fraction_until_the_callback_says_stop() {
        let mut heard = Vec::new();
        let mut progress = |done| {
            heard.push(done);
            assert!(!is_watched());
            heard.len() < 3
        };
        let outcome = watched(&mut progress, |progress| {
            progress(0.5);
            assert_eq!((0..20).position(|_| count(BEAT / 4).is_err()), Some(7));
            assert!(count(0).is_err() && !progress(0.9));
            Ok(())
        });
        assert_eq!((outcome.unwrap_err().kind(), heard), (ErrorKind::Cancelled, vec![0.5; 3]));
        assert!(!is_watched() && beat().is_ok());
    }
}
