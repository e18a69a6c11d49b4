//! Lets threads that outlive a call run tasks that borrow from it.
//!
//! `std::thread::scope` does the same, but only for threads that it starts itself.

use std::cell::RefCell;
use std::marker::PhantomData;
use std::sync::{Arc, Mutex};

use crate::sync::lock;

/// Holds a task until it runs, and stays locked while it does.
type Slot<'env, T> = Arc<Mutex<Option<Box<dyn FnOnce() -> T + Send + 'env>>>>;

/// The tasks of one call of [`scope`], which may borrow whatever lives for `'env`.
pub(crate) struct Scope<'env, T: 'static> {
    slots: RefCell<Vec<Slot<'static, T>>>,
    /// Keeps the compiler from shortening `'env`.
    invariant: PhantomData<&'env mut &'env ()>,
}

impl<'env, T> Scope<'env, T> {
    /// Wraps `task` so that any thread may keep it. Once the scope has ended, the wrapper only gives `None`.
    pub fn wrap(&self, task: impl FnOnce() -> T + Send + 'env) -> Box<dyn FnOnce() -> Option<T> + Send> {
        let slot: Slot<'env, T> = Arc::new(Mutex::new(Some(Box::new(task))));
        // SAFETY: only the lifetime changes. `scope` drops `self` within `'env`, which empties the slot under its lock,
        // and the task runs under the same lock. So it has finished or been dropped before what it borrows ends.
        let slot = unsafe { std::mem::transmute::<Slot<'env, T>, Slot<'static, T>>(slot) };
        let mut slots = self.slots.borrow_mut();
        slots.retain(|slot| slot.try_lock().map_or(true, |task| task.is_some()));
        slots.push(slot.clone());
        Box::new(move || {
            let mut held = lock(&slot);
            held.take().map(|task| task())
        })
    }
}

impl<T> Drop for Scope<'_, T> {
    fn drop(&mut self) {
        // All are taken before any is dropped, since dropping a task may panic.
        let unstarted: Vec<_> = self.slots.get_mut().iter().map(|slot| lock(slot).take()).collect();
        drop(unstarted);
    }
}

/// Runs `work`, then waits for those of its tasks that are running, and cancels those that have not started.
pub(crate) fn scope<'env, T: 'static, R>(work: impl FnOnce(&Scope<'env, T>) -> R) -> R {
    work(&Scope { slots: RefCell::default(), invariant: PhantomData })
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::mpsc::channel;

    #[test]
    fn a_running_task_is_waited_for_and_a_late_one_does_nothing() {
        let (mut early, mut late, (started, has_started)) = (0, 0, channel());
        let (running, waiting) = scope(|scope| {
            let slow = scope.wrap(|| {
                started.send(()).unwrap();
                std::thread::sleep(std::time::Duration::from_millis(20));
                early = 1;
            });
            let running = std::thread::spawn(slow);
            has_started.recv().unwrap();
            (running, scope.wrap(|| late = 1))
        });
        assert_eq!((early, waiting(), late), (1, None, 0));
        assert_eq!(running.join().unwrap(), Some(()));
    }
}
