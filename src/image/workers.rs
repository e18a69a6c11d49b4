//! The threads of one open file. None starts before there is work for it, and all end with the file.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use super::Threads;
use crate::limits::Budget;
use crate::sync::lock;
use crate::{heartbeat, sys};

/// Small segments are batched up to this size, since handing work to a thread costs as much as coding a few kilobytes.
pub(super) const BATCH_BYTES: usize = 128 << 10;

/// How often a thread that waits for a result asks whether its call is cancelled.
const WAKE_INTERVAL: Duration = Duration::from_millis(20);

/// How many batches of `batch_bytes` may wait for threads. They must not use up a tight budget that the caller needs.
pub(super) fn batches_in_flight(workers: &Workers, budget: &Budget, batch_bytes: usize) -> usize {
    const MAX_BYTES: usize = 128 << 20;
    (MAX_BYTES.min(budget.limits().total_memory / 16) / batch_bytes).min(3 * workers.threads())
}

type Task = Box<dyn FnOnce() + Send>;

/// A handle to the threads, which clones share. A thread that waits for a result runs tasks meanwhile, so it counts as
/// one.
#[derive(Clone)]
pub(crate) struct Workers {
    threads: usize,
    pool: Option<Arc<OnceLock<ThreadPool>>>,
}

struct ThreadPool {
    shared: Arc<SharedQueue>,
    handles: Vec<JoinHandle<()>>,
    /// The process that started the threads. A child after `fork` has none of them, and may find their locks held.
    process: u32,
}

#[derive(Default)]
struct SharedQueue {
    queue: Mutex<Queue>,
    task_added: Condvar,
    task_done: Condvar,
}

#[derive(Default)]
struct Queue {
    tasks: VecDeque<Task>,
    closing: bool,
    idle: usize,
    waiting: usize,
}

/// A handle to one task's result. Dropping it cancels the task, or stops it if the call is [watched](heartbeat).
pub(crate) struct Ticket<T>(Arc<Mutex<Option<Option<T>>>>);

impl SharedQueue {
    fn run<'a>(&'a self, queue: MutexGuard<'a, Queue>, task: Task) -> MutexGuard<'a, Queue> {
        drop(queue);
        task();
        let queue = lock(&self.queue);
        if queue.waiting > 0 {
            self.task_done.notify_all();
        }
        queue
    }

    fn serve(&self) {
        let mut queue = lock(&self.queue);
        while !queue.closing {
            if let Some(task) = queue.tasks.pop_front() {
                queue = self.run(queue, task);
            } else {
                queue.idle += 1;
                queue = self.task_added.wait(queue).unwrap_or_else(PoisonError::into_inner);
                queue.idle -= 1;
            }
        }
    }
}

impl ThreadPool {
    /// Starts the threads. If one cannot be started, the waiting thread does its share of the work.
    fn start(count: usize) -> Self {
        let shared = Arc::<SharedQueue>::default();
        let spawn = |_| {
            let shared = shared.clone();
            std::thread::Builder::new().name("ferrotiff".into()).spawn(move || shared.serve()).ok()
        };
        Self { handles: (0..count).filter_map(spawn).collect(), shared, process: sys::thread_generation() }
    }

    /// Whether the pool has any thread. Without one, cancelled tasks would pile up and hold their memory.
    fn is_alive(&self) -> bool {
        !self.handles.is_empty() && self.process == sys::thread_generation()
    }
}

impl Drop for ThreadPool {
    fn drop(&mut self) {
        if !self.is_alive() {
            return std::mem::forget(std::mem::take(&mut self.handles));
        }
        lock(&self.shared.queue).closing = true;
        self.shared.task_added.notify_all();
        sys::uncancellable(|| self.handles.drain(..).for_each(|handle| _ = handle.join()));
    }
}

impl Workers {
    pub fn new(threads: Threads) -> Self {
        // Counting the cores reads files, at which a thread could be cancelled.
        let threads = sys::uncancellable(|| threads.count());
        Self { threads, pool: (threads > 1).then(Arc::default) }
    }

    /// How many threads may work at once, the caller's included.
    pub fn threads(&self) -> usize {
        self.threads
    }

    fn pool(&self) -> Option<&ThreadPool> {
        Some(self.pool.as_ref()?.get_or_init(|| ThreadPool::start(self.threads - 1))).filter(|pool| pool.is_alive())
    }

    /// Queues `work`. The result may be lost, so the caller must be able to redo the work: see [`Self::wait`].
    pub fn submit<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Ticket<T> {
        let ticket = Ticket(Arc::default());
        if let Some(ThreadPool { shared, .. }) = self.pool() {
            let (slot, is_watched) = (Arc::downgrade(&ticket.0), heartbeat::is_watched());
            let task = move || {
                if let Some(slot) = slot.upgrade() {
                    let result = catch_unwind(AssertUnwindSafe(|| match is_watched && !heartbeat::is_watched() {
                        true => sys::with_listener(Some(&|_| Arc::strong_count(&slot) > 1), work),
                        false => work(),
                    }));
                    // The cancelled call that this thread is in may have cut short the task of another.
                    let is_whole = heartbeat::goes_on(0);
                    *lock(&slot) = Some(result.ok().filter(|_| is_whole));
                }
            };
            let mut queue = lock(&shared.queue);
            queue.tasks.push_back(Box::new(task));
            if queue.idle > 0 {
                shared.task_added.notify_one();
            }
        }
        ticket
    }

    /// Waits for a task's result. It is `None` if the task panicked, there are no threads or the call is cancelled, and the
    /// caller then does the work itself.
    pub fn wait<T>(&self, ticket: Ticket<T>) -> Option<T> {
        let shared = &self.pool()?.shared;
        let mut queue = lock(&shared.queue);
        loop {
            if let Some(result) = lock(&ticket.0).take() {
                return result;
            }
            heartbeat::count(0).ok()?;
            if let Some(task) = queue.tasks.pop_front() {
                queue = shared.run(queue, task);
                continue;
            }
            queue.waiting += 1;
            let waited;
            (queue, waited) =
                shared.task_done.wait_timeout(queue, WAKE_INTERVAL).unwrap_or_else(PoisonError::into_inner);
            queue.waiting -= 1;
            if waited.timed_out() {
                drop(queue);
                heartbeat::beat().ok()?;
                queue = lock(&shared.queue);
            }
        }
    }

    /// Whether queued work will be done at all.
    pub fn is_usable(&self) -> bool {
        self.pool.as_ref().is_some_and(|pool| pool.get().is_none_or(ThreadPool::is_alive))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_ticket_gets_its_own_result_and_a_panic_loses_only_one() {
        let workers = Workers::new(Threads::Count(3));
        let square =
            |number: u32| move || if number == 7 { std::panic::resume_unwind(Box::new(())) } else { number * number };
        let tickets: Vec<_> = (0..50).map(|number| workers.submit(square(number))).collect();
        for (number, ticket) in (0..).zip(tickets) {
            assert_eq!(workers.wait(ticket), (number != 7).then_some(number * number));
        }
    }

    #[test]
    fn no_task_is_kept_when_no_thread_could_be_started() {
        let (workers, memory) =
            (Workers { threads: 3, pool: Some(Arc::new(ThreadPool::start(0).into())) }, Arc::new(0));
        let held = memory.clone();
        let ticket = workers.submit(move || *held);
        assert_eq!((Arc::strong_count(&memory), workers.is_usable(), workers.wait(ticket)), (1, false, None));
    }
}
