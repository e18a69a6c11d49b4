//! Locks that stay usable after a panic, and that a callback cannot deadlock on.

use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Locks `mutex` even if a thread panicked in it. The C interfaces turn a panic into an error and go on.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A mutex that tells the thread which holds it so, where a plain one would wait for ever.
///
/// It guards what is in use while the program's I/O functions run, since those may call the library again.
#[derive(Default)]
pub(crate) struct CheckedMutex<T> {
    mutex: Mutex<T>,
    /// The holder's [`thread_key`], or 0.
    holder: AtomicUsize,
}

pub(crate) struct CheckedGuard<'a, T> {
    guard: MutexGuard<'a, T>,
    holder: &'a AtomicUsize,
}

/// A number that no other running thread has. Unlike `ThreadId`, it is still there while exit handlers run.
fn thread_key() -> usize {
    thread_local!(static MARK: u8 = const { 0 });
    MARK.with(|mark| std::ptr::from_ref(mark).addr())
}

impl<T> CheckedMutex<T> {
    pub fn new(value: T) -> Self {
        Self { mutex: Mutex::new(value), holder: AtomicUsize::new(0) }
    }

    /// Waits for other threads. `None` if the calling thread holds the lock already.
    pub fn lock(&self) -> Option<CheckedGuard<'_, T>> {
        let key = thread_key();
        (self.holder.load(Relaxed) != key).then(|| {
            let guard = lock(&self.mutex);
            self.holder.store(key, Relaxed);
            CheckedGuard { guard, holder: &self.holder }
        })
    }
}

impl<T> Drop for CheckedGuard<'_, T> {
    fn drop(&mut self) {
        self.holder.store(0, Relaxed);
    }
}

impl<T> Deref for CheckedGuard<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.guard
    }
}

impl<T> DerefMut for CheckedGuard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.guard
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_holder_is_refused_and_other_threads_wait() {
        let count = CheckedMutex::new(0);
        std::thread::scope(|scope| {
            let mut held = count.lock().unwrap();
            scope.spawn(|| *count.lock().unwrap() *= 10);
            assert!(count.lock().is_none());
            *held += 1;
        });
        assert_eq!(*count.lock().unwrap(), 10);
    }
}
