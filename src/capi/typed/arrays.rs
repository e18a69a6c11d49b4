//! Arrays that a call fills in: the caller gives a capacity, and learns how many items there are.

use bytemuck::Pod;

use super::call::{Outcome, misuse};
use crate::capi::pointer::{self, Out};

/// The three arguments with which `ferrotiff.h` returns an array.
pub(super) struct OutArray<'a, T> {
    start: *mut T,
    capacity: usize,
    count: Out<'a, usize>,
}

impl<'a, T: Pod> OutArray<'a, T> {
    /// # Safety
    /// `start` is NULL, or room for `capacity` items that nothing else uses during `'a`.
    pub unsafe fn new(start: *mut T, capacity: usize, count: Out<'a, usize>) -> Self {
        Self { start, capacity, count }
    }

    /// The first `len` items, or as many as there is room for.
    fn first(&mut self, len: usize, what: &str) -> Outcome<&mut [T]> {
        // SAFETY: the length is within the capacity that `new` was promised, and the slice borrows `self`.
        Ok(unsafe { pointer::output(self.start, len.min(self.capacity), what) }?)
    }

    /// Stores as many of `items` as fit, and their whole number. Without a place for that number, all must fit.
    pub fn fill(&mut self, items: impl ExactSizeIterator<Item = Outcome<T>>) -> Outcome {
        let len = items.len();
        for (place, item) in self.room_for(len)?.iter_mut().zip(items) {
            *place = item?;
        }
        self.count.put(len);
        Ok(())
    }

    /// Like [`Self::fill`], from a slice.
    pub fn copy_from(&mut self, items: &[T]) -> Outcome {
        let room = self.room_for(items.len())?;
        room.copy_from_slice(&items[..room.len()]);
        self.count.put(items.len());
        Ok(())
    }

    fn room_for(&mut self, len: usize) -> Outcome<&mut [T]> {
        if self.count.is_null() && len > self.capacity {
            return Err(misuse(format!("there are {len} values, but room for {}", self.capacity)));
        }
        self.first(len, "the array")
    }
}

impl OutArray<'_, u8> {
    /// Stores as much of `text` as fits before a NUL. The count leaves the NUL out.
    pub fn copy_text(&mut self, text: &[u8]) -> Outcome {
        let (needed, capacity) = (text.len() + 1, self.capacity);
        if self.count.is_null() && needed > capacity {
            return Err(misuse(format!("the text needs {needed} bytes, but there is room for {capacity}")));
        }
        if let Some((end, start)) = self.first(needed, "the text")?.split_last_mut() {
            start.copy_from_slice(&text[..start.len()]);
            *end = 0;
        }
        self.count.put(text.len());
        Ok(())
    }
}
