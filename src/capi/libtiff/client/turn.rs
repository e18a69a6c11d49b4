//! A lock that its holder may take again.
//!
//! It is held while the caller's I/O function runs, which may call back into the library or never return.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

#[derive(Default)]
pub(super) struct Turn {
    lock: Mutex<()>,
    holder: AtomicUsize,
}

pub(super) struct Held<'a> {
    turn: &'a Turn,
    guard: Option<MutexGuard<'a, ()>>,
}

fn this_thread() -> usize {
    thread_local!(static MARK: u8 = const { 0 });
    MARK.with(|mark| std::ptr::from_ref(mark).addr())
}

impl Turn {
    pub fn take(&self) -> Held<'_> {
        let guard = (self.holder.load(Relaxed) != this_thread())
            .then(|| self.lock.lock().unwrap_or_else(PoisonError::into_inner));
        self.holder.store(this_thread(), Relaxed);
        Held { turn: self, guard }
    }
}

impl Drop for Held<'_> {
    fn drop(&mut self) {
        if self.guard.is_some() {
            self.turn.holder.store(0, Relaxed);
        }
    }
}
