//! Allocation for codecs. Running out of memory is an error here, not an abort.

use crate::Result;
use crate::limits::{Budget, Reservation, make_room};

pub(super) fn append(out: &mut Vec<u8>, bytes: &[u8], purpose: &str) -> Result<()> {
    make_room(out, bytes.len(), purpose)?;
    out.extend_from_slice(bytes);
    Ok(())
}

/// Lengthens `items` to `len` with default values, unless it is that long already.
#[inline]
pub(super) fn lengthen<T: Clone + Default>(items: &mut Vec<T>, len: usize, purpose: &str) -> Result<()> {
    if items.len() < len {
        make_room(items, len - items.len(), purpose)?;
        items.resize(len, T::default());
    }
    Ok(())
}

/// Checks that `bytes` can be allocated, before calling code that would abort if they could not. No page is touched.
pub(super) fn check_available(bytes: usize, purpose: &str) -> Result<()> {
    let mut trial = Vec::<u8>::new();
    make_room(&mut trial, bytes, purpose)?;
    // The compiler may leave out an allocation that nothing uses.
    std::hint::black_box(trial);
    Ok(())
}

/// Does the same check, and also charges the bytes to the budget.
#[cfg_attr(not(feature = "lzma"), allow(dead_code, reason = "only optional codecs need it"))]
pub(super) fn reserve_available(budget: &Budget, bytes: usize, purpose: &str) -> Result<Reservation> {
    let reservation = budget.reserve(bytes, purpose)?;
    check_available(bytes, purpose)?;
    Ok(reservation)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Limits;

    #[test]
    fn what_the_budget_allows_and_the_system_lacks_is_refused() {
        let budget =
            Budget::new(Limits { single_allocation: usize::MAX, total_memory: usize::MAX, ..Limits::default() });
        let refusal = reserve_available(&budget, isize::MAX as usize, "a picture").unwrap_err();
        assert!(refusal.to_string().starts_with("out of memory: a picture needs"), "{refusal}");
    }
}
