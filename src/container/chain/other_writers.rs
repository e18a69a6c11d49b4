//! Noticing that another handle on the same file has changed the chain, without walking it before every change.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::Chain;
use crate::Result;
use crate::container::Container;

/// Chains up to this long are cheap enough to walk again before every change.
const SHORT: u32 = 8;
/// Appending walks again over this many directories, and twice as many as the chain has.
const FREE_STEPS: u64 = 4096;

/// How often this process has changed a chain without making its file longer: by unlinking a directory, or by shrinking
/// one in place. Callbacks do not tell which file they are for, so one count serves all.
static QUIET_CHANGES: AtomicUsize = AtomicUsize::new(0);

/// What a caller is about to do with the chain.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Intent {
    /// To link a directory that it has just written to the end.
    Append,
    /// To find, replace or unlink any directory.
    Other,
}

/// The signs of other writers, as they were when the walk began.
#[derive(Clone, Debug, Default)]
pub(super) struct Vigil {
    foreign_growths: u64,
    quiet_changes: usize,
    /// How many directories appending has walked over again.
    steps: u64,
}

impl Vigil {
    pub fn new() -> Self {
        Self { quiet_changes: QUIET_CHANGES.load(Relaxed), ..Self::default() }
    }

    /// Tells the other chains of this process of a change that the file's size does not show.
    pub fn announce(&mut self) {
        QUIET_CHANGES.fetch_add(1, Relaxed);
        self.quiet_changes = self.quiet_changes.wrapping_add(1);
    }
}

impl Chain {
    /// Forgets what other handles may have changed. A reader learns only of pages that they have added.
    pub fn catch_up(&mut self, container: &Container, intent: Intent) -> Result<()> {
        let known = self.known();
        if container.sink().is_err() {
            return self.forget_from(container, known);
        }
        // Writing the directory that is to be appended has just asked for the end.
        if intent == Intent::Other {
            container.end()?;
        }
        let Vigil { foreign_growths, quiet_changes, steps } = self.vigil;
        let is_current = foreign_growths == container.foreign_growths() && quiet_changes == QUIET_CHANGES.load(Relaxed);
        if known > SHORT && is_current {
            return self.forget_from(container, known);
        }
        if known > SHORT && intent == Intent::Append {
            // Some programs write bytes of their own behind every page, which must not make appending quadratic.
            if steps > FREE_STEPS + 2 * u64::from(known) {
                return self.forget_from(container, known - 2);
            }
            self.vigil.steps += u64::from(known);
        }
        self.start_over(container)
    }

    /// Forgets every directory.
    pub(super) fn start_over(&mut self, container: &Container) -> Result<()> {
        let signs = (container.foreign_growths(), QUIET_CHANGES.load(Relaxed));
        self.forget_from(container, 0)?;
        (self.vigil.foreign_growths, self.vigil.quiet_changes) = signs;
        Ok(())
    }

    /// Reads the link to directory `index` again, and forgets all that follows it.
    fn forget_from(&mut self, container: &Container, index: u32) -> Result<()> {
        container.refresh();
        // A new file's read function need not work before there is something to read.
        if container.is_new && self.is_empty() {
            return Ok(());
        }
        if let Some(frontier) = container.if_readable(container.read_link(self.link_to(container, index)))? {
            self.truncate(index, frontier);
        }
        Ok(())
    }
}
