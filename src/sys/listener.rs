//! A borrowed function that any code on this thread can reach while a call lasts.

use std::cell::Cell;
use std::ptr::NonNull;

type Listener<'a> = dyn Fn(usize) -> bool + 'a;

thread_local!(static CURRENT: Cell<Option<NonNull<Listener<'static>>>> = const { Cell::new(None) });

/// Puts the outer listener back, after a panic too.
struct Restore(Option<NonNull<Listener<'static>>>);

impl Drop for Restore {
    fn drop(&mut self) {
        CURRENT.set(self.0);
    }
}

/// Runs `work` with this listener, or with none, in place of the thread's present one.
pub(crate) fn with_listener<T>(listener: Option<&Listener>, work: impl FnOnce() -> T) -> T {
    // SAFETY: only the lifetime changes, and `Restore` withdraws the pointer before the borrow ends.
    let pointer = listener.map(|listener| unsafe {
        std::mem::transmute::<NonNull<Listener<'_>>, NonNull<Listener<'static>>>(listener.into())
    });
    let _restore = Restore(CURRENT.replace(pointer));
    work()
}

/// Gives `number` to the thread's listener, if it has one, and returns its answer.
#[inline]
pub(crate) fn tell_listener(number: usize) -> Option<bool> {
    // SAFETY: the pointer is there only while `with_listener`, further up this thread's stack, borrows the listener.
    CURRENT.get().map(|listener| unsafe { listener.as_ref() }(number))
}
