//! Room at the end of the file. The images of one file may be written by several threads, which must not get the same.

use std::sync::MutexGuard;

use super::Container;
use crate::Result;
use crate::sync::lock;

/// The room that has been given out and may not be filled yet, so that the file's size does not show it.
#[derive(Default)]
pub(super) struct Claims {
    open: usize,
    end: u64,
}

/// Keeps others from the bytes at `offset` until it is dropped. No lock is held meanwhile, so callbacks may write too.
pub(crate) struct Claim<'a> {
    container: &'a Container,
    pub offset: u64,
}

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        let mut claims = self.container.claims();
        claims.open -= 1;
        if claims.open == 0 {
            claims.end = 0;
        }
    }
}

impl Container {
    fn claims(&self) -> MutexGuard<'_, Claims> {
        lock(&self.claims)
    }

    /// Also gives the file's size as it was found.
    fn claim_beyond(&self, length: u64) -> Result<(Claim<'_>, u64)> {
        // Counted first, so that a claim which is filled while the size is asked for is not forgotten.
        self.claims().open += 1;
        let mut claim = Claim { container: self, offset: 0 };
        let end = self.end()?;
        let mut claims = self.claims();
        claim.offset = end.max(claims.end);
        claims.end = claim.offset.saturating_add(length);
        Ok((claim, end))
    }

    /// Claims room for at most `length` bytes.
    pub fn claim(&self, length: u64) -> Result<Claim<'_>> {
        self.claim_beyond(length).map(|(claim, _)| claim)
    }

    /// The same at an even offset. The byte before it is written if need be, since not every sink can have holes.
    pub fn claim_even(&self, length: u64) -> Result<Claim<'_>> {
        let mut claim = self.claim(length.saturating_add(1))?;
        if claim.offset % 2 == 1 {
            self.write(claim.offset, &[0])?;
            claim.offset += 1;
        }
        Ok(claim)
    }

    /// Writes `data` at the end of the file and returns its offset.
    pub fn append(&self, data: &[u8]) -> Result<u64> {
        let (claim, end) = self.claim_beyond(data.len() as u64)?;
        match claim.offset == end {
            true => self.write_with(end, data, |sink| sink.write_at_end(end, data))?,
            false => self.write(claim.offset, data)?,
        }
        Ok(claim.offset)
    }
}
