//! Mending the end of a chain, so that what is added to the file is not taken for a part that is missing.

use super::Chain;
use crate::container::{Container, StoredDirectory};
use crate::{Error, ErrorKind, Result, Warnings};

/// An edit looks this many directories ahead for the end.
const GLANCE: u32 = 3;

/// Whether a table without an image is more likely to be pixels or values, which a bad link has led into.
fn is_stray(stored: &StoredDirectory) -> bool {
    let typed = stored.entries.iter().filter(|entry| entry.field_type().is_some()).count();
    let is_uniform = stored.entries.len() > 1 && stored.entries.iter().all(|entry| entry.tag == stored.entries[0].tag);
    !stored.has_image() && (2 * typed <= stored.entries.len() || is_uniform)
}

impl Chain {
    /// Whether the chain ends, well or badly, within a few directories of the last one known.
    pub fn ends_soon(&mut self, container: &Container) -> Result<bool> {
        match self.offset(container, self.known().saturating_add(GLANCE - 1), &mut Warnings::default()) {
            Err(error) if error.kind() == ErrorKind::Io => Err(error),
            found => Ok(!matches!(found, Ok(Some(_)))),
        }
    }

    /// Ends the chain with a zero link if it ends in a loop, in a link to nowhere, or with the file, before its link.
    pub fn seal(&mut self, container: &Container, warnings: &mut Warnings) -> Result<()> {
        self.start_over(container)?;
        let most = container.budget.limits().directories;
        match self.count(container, warnings) {
            // No page can be added to a chain that is too long or has no start, but what is there can be changed.
            Err(error) if error.kind() == ErrorKind::Format || self.known() >= most => return Ok(()),
            count => count?,
        };
        let has_strayed = self.drop_strays(container, warnings)?;
        let link = self.link_to(container, self.known());
        let is_cut = || container.if_readable(container.read_link(link)).map(|found| found.is_none());
        if !has_strayed && self.frontier == 0 && !is_cut()? {
            return Ok(());
        }
        let size = container.format.offset_size() as u64;
        if self.seen.nodes.iter().any(|node| node.link != link && node.offset < link + size && link < node.link) {
            return Err(Error::format("the last directory has no room for a link, since another begins there"));
        }
        container.write_link(link, 0).map(|()| self.frontier = 0)
    }

    /// Forgets the [stray](is_stray) tables at the end, and says whether there were any.
    fn drop_strays(&mut self, container: &Container, warnings: &mut Warnings) -> Result<bool> {
        let (count, first) = (self.known(), self.seen.images.last().map_or(1, |last| last + 1));
        for index in (first..count).rev() {
            let offset = self.seen.nodes[index as usize].offset;
            if !is_stray(&container.read_stored(offset)?) {
                break;
            }
            warnings
                .warn("broken-chain", format_args!("the chain of directories ends early: offset {offset} has none"));
            self.truncate(index, offset);
        }
        Ok(self.known() < count)
    }
}
