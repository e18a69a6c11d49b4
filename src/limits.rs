//! What one open file may cost, and the budget that enforces it.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use bytemuck::Zeroable;

use crate::{Error, Result};

/// Bounds on the work that one open file can cause. `docs/limits.md` explains the defaults.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The largest single allocation, in bytes.
    pub single_allocation: usize,
    /// The most memory held at one time, in bytes.
    pub total_memory: usize,
    /// The most directories in one chain or tree.
    pub directories: u32,
    /// The deepest nesting of child directories. More than 256 counts as 256.
    pub depth: u32,
}

/// Trees are walked, cloned and dropped by recursion, and a deeper one could overflow a thread's stack.
pub(crate) const DEEPEST: u32 = 256;

/// Refuses a child directory that lies `depth` levels below the root of its tree, if that is more than `deepest`.
pub(crate) fn check_depth(depth: u32, deepest: u32) -> Result<()> {
    if depth > deepest {
        return Err(Error::limit(format!("directories are nested beyond the depth limit of {deepest}")));
    }
    Ok(())
}

impl Default for Limits {
    fn default() -> Self {
        const GIB: usize = 1 << 30;
        Self {
            single_allocation: GIB.saturating_mul(4),
            total_memory: GIB.saturating_mul(8),
            directories: 1 << 20,
            depth: 32,
        }
    }
}

/// The memory account of one open file. Clones share it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Budget(Arc<Account>);

#[derive(Debug, Default)]
struct Account {
    limits: Limits,
    held: AtomicUsize,
}

impl Budget {
    pub fn new(limits: Limits) -> Self {
        let limits = Limits { depth: limits.depth.min(DEEPEST), ..limits };
        Self(Arc::new(Account { limits, held: AtomicUsize::new(0) }))
    }

    pub fn limits(&self) -> &Limits {
        &self.0.limits
    }

    /// [`check_depth`] against this file's limit.
    pub fn check_depth(&self, depth: u32) -> Result<()> {
        check_depth(depth, self.0.limits.depth)
    }

    /// Accounts for `bytes` that someone else allocates, until the reservation is dropped.
    pub fn reserve(&self, bytes: usize, purpose: &str) -> Result<Reservation> {
        let single_allocation = self.0.limits.single_allocation;
        if bytes > single_allocation {
            return Err(Error::limit(format!(
                "{purpose} needs {bytes} bytes, over the single allocation limit of {single_allocation} bytes"
            )));
        }
        let mut reservation = self.reserve_nothing();
        reservation.grow(bytes, purpose).map(|()| reservation)
    }

    /// A reservation to [grow](Reservation::grow).
    pub fn reserve_nothing(&self) -> Reservation {
        Reservation { budget: self.clone(), bytes: 0 }
    }

    /// Allocates `len` zeroed items. Running out of memory is an error, not an abort.
    pub fn zeroed<T: Zeroable>(&self, len: usize, purpose: &str) -> Result<Buffer<T>> {
        let bytes = len.saturating_mul(size_of::<T>());
        let reservation = self.reserve(bytes, purpose)?;
        let items = bytemuck::allocation::try_zeroed_vec(len).map_err(|()| out_of_memory(bytes, purpose))?;
        Ok(Buffer { items, _reservation: Some(reservation) })
    }

    /// The first `len` items of a reusable buffer, which is replaced (contents lost) if it is too short.
    pub fn scratch<'a, T: Zeroable>(
        &self,
        buffer: &'a mut Buffer<T>,
        len: usize,
        purpose: &str,
    ) -> Result<&'a mut [T]> {
        if buffer.len() < len {
            *buffer = Buffer::default();
            *buffer = self.zeroed(len, purpose)?;
        }
        Ok(&mut buffer[..len])
    }
}

/// Makes room in a vector whose size follows from the caller's data, or is reserved or limited already.
pub(crate) fn make_room<T>(items: &mut Vec<T>, additional: usize, purpose: &str) -> Result<()> {
    items.try_reserve(additional).map_err(|_| out_of_memory(additional.saturating_mul(size_of::<T>()), purpose))
}

pub(crate) fn out_of_memory(bytes: usize, purpose: &str) -> Error {
    Error::limit(format!("out of memory: {purpose} needs {bytes} bytes"))
}

/// Bytes counted against a budget while this value lives.
#[derive(Debug)]
pub(crate) struct Reservation {
    budget: Budget,
    bytes: usize,
}

impl Reservation {
    /// Accounts for `bytes` more, which need not be one allocation.
    pub fn grow(&mut self, bytes: usize, purpose: &str) -> Result<()> {
        let (account, total) = (&self.budget.0, self.budget.limits().total_memory);
        let within_total = |held: usize| held.checked_add(bytes).filter(|&sum| sum <= total);
        account.held.fetch_update(Ordering::Relaxed, Ordering::Relaxed, within_total).map_err(|held| {
            Error::limit(format!(
                "{purpose} needs {bytes} bytes beside the {held} in use, over the total memory limit of {total} bytes"
            ))
        })?;
        self.bytes += bytes;
        Ok(())
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.budget.0.held.fetch_sub(self.bytes, Ordering::Relaxed);
    }
}

/// An allocation that never grows and counts against a budget.
#[derive(Debug)]
pub(crate) struct Buffer<T = u8> {
    items: Vec<T>,
    _reservation: Option<Reservation>,
}

impl<T> Buffer<T> {
    /// Hands the items to the caller, whose memory they are from then on.
    pub fn into_vec(self) -> Vec<T> {
        self.items
    }

    /// [`Vec::dedup_by`]. The memory stays allocated, and counted.
    pub fn dedup_by(&mut self, is_same: impl FnMut(&mut T, &mut T) -> bool) {
        self.items.dedup_by(is_same);
    }
}

/// The caller's own data, which no budget counts.
impl<T> From<Vec<T>> for Buffer<T> {
    fn from(items: Vec<T>) -> Self {
        Self { items, _reservation: None }
    }
}

impl<T> Default for Buffer<T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<T> Deref for Buffer<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for Buffer<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    #[test]
    fn a_refusal_names_its_limit_and_dropping_gives_memory_back() {
        let budget = Budget::new(Limits { single_allocation: 100, total_memory: 150, ..Limits::default() });
        assert!(budget.zeroed::<u8>(101, "a strip").unwrap_err().to_string().contains("single allocation limit"));
        let first = budget.zeroed::<u16>(50, "a strip").unwrap();
        assert!(budget.zeroed::<u8>(51, "a strip").unwrap_err().to_string().contains("total memory limit"));
        drop(first);
        assert_eq!(budget.zeroed::<u8>(100, "a strip").unwrap().len(), 100);
    }

    #[test]
    fn a_failed_allocation_is_an_error() {
        let budget =
            Budget::new(Limits { single_allocation: usize::MAX, total_memory: usize::MAX, ..Limits::default() });
        assert_eq!(budget.zeroed::<u8>(isize::MAX as usize, "a strip").unwrap_err().kind(), ErrorKind::Limit);
    }
}
