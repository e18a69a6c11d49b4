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
    /// The file's size as it was found.
    file_end: u64,
}

impl Claim<'_> {
    /// Writes `data` at the start of the room. The file must not have been read or written since it was claimed.
    pub fn fill(&self, data: &[u8]) -> Result<()> {
        match self.offset == self.file_end {
            true => self.container.write_with(self.offset, data, |sink| sink.write_at_end(self.offset, data)),
            false => self.container.write(self.offset, data),
        }
    }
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

    /// Claims room for at most `length` bytes.
    pub fn claim(&self, length: u64) -> Result<Claim<'_>> {
        // Counted first, so that a claim which is filled while the size is asked for is not forgotten.
        self.claims().open += 1;
        let mut claim = Claim { container: self, offset: 0, file_end: 0 };
        claim.file_end = self.end()?;
        let mut claims = self.claims();
        claim.offset = claim.file_end.max(claims.end);
        claims.end = claim.offset.saturating_add(length);
        Ok(claim)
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
        let claim = self.claim(data.len() as u64)?;
        claim.fill(data).map(|()| claim.offset)
    }
}
