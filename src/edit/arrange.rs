//! Inserts, moves and deletes pages within a file. The pixels stay where they are.

use std::collections::HashSet;

use super::PageList;
use crate::container::Run;
use crate::copy::{CopyOptions, cloud};
use crate::image::rules::Refusal;
use crate::image::{Outline, Progress, Reader, Writer};
use crate::{Error, Result, Warning, Warnings};

/// The directories of some groups, in the order given.
fn numbers(outline: &Outline, groups: impl IntoIterator<Item = usize>) -> Vec<u32> {
    groups.into_iter().flat_map(|group| outline.groups[group].directories.clone()).collect()
}

/// The group that holds page `index`.
fn group_at(outline: &Outline, index: u32) -> Result<usize> {
    let chosen = PageList::from_iter([index]).choose(outline, &mut Warnings::default())?;
    Ok(outline.group_of(chosen[0].main))
}

impl Writer {
    /// Puts copies of `pages` of `from` before page `index`, or at the end if that is the number of pages.
    ///
    /// They never come between a page and its masks or overviews. After a failure the file has the pages that it had.
    pub fn insert_pages(
        &mut self,
        index: u32,
        from: &Reader,
        pages: &PageList,
        options: &CopyOptions,
        progress: &mut Progress,
    ) -> Result<Vec<Warning>> {
        let before = self.outline_to_change()?;
        let count = before.directory_count();
        let place = match index as usize == before.images.len() {
            true => count,
            false => before.groups[group_at(&before, index)?].directories.start,
        };
        let outcome = self.append_pages(from, pages, options, progress);
        let after = Outline::of(&self.reader())?;
        let added = count..if outcome.is_ok() { after.directory_count() } else { count };
        let arranged = self.arrange(&after, &Vec::from_iter((0..place).chain(added).chain(place..count)));
        outcome.and_then(|warnings| arranged.map(|()| warnings))
    }

    /// Moves page `from`, with its masks, overviews and thumbnails, to the place that page `to` has now.
    pub fn move_page(&mut self, from: u32, to: u32) -> Result<()> {
        let outline = self.outline_to_change()?;
        let (from, to) = (group_at(&outline, from)?, group_at(&outline, to)?);
        let mut order: Vec<usize> = (0..outline.groups.len()).filter(|&group| group != from).collect();
        order.insert(to, from);
        self.arrange(&outline, &numbers(&outline, order))
    }

    /// Takes `pages` off the chain with their masks, overviews and thumbnails. One page at least must remain.
    ///
    /// Their bytes stay in the file. [`Self::copy_pages`] makes a file without them.
    pub fn delete_pages(&mut self, pages: &PageList) -> Result<()> {
        let outline = self.outline_to_change()?;
        let chosen = pages.choose(&outline, &mut Warnings::default())?;
        let deleted: HashSet<u32> = chosen.into_iter().flat_map(|group| group.directories).collect();
        if outline.groups.iter().all(|group| deleted.contains(&group.main)) {
            return Err(Refusal::OnlyPage.into());
        }
        self.arrange(&outline, &Vec::from_iter((0..outline.directory_count()).filter(|at| !deleted.contains(at))))
    }

    fn outline_to_change(&self) -> Result<Outline> {
        drop(self.file().current_chain()?);
        self.seal()?;
        let file = self.reader();
        if file.stack()?.is_some() || file.needs_frames_in_a_row() {
            let advice = "copy the pages to a new file in the order that is wanted";
            return Err(Error::usage(format!(
                "the file is a stack, whose readers go by the order of its data: {advice}"
            )));
        }
        Outline::of(&file)
    }

    /// Makes the chain hold the directories `order`. One link changes, so the file has the old order or the new one.
    fn arrange(&mut self, outline: &Outline, order: &[u32]) -> Result<()> {
        let (file, count) = (self.container(), outline.directory_count());
        let same_start = order.iter().zip(0..count).take_while(|&(&new, old)| new == old).count();
        let (ends, old_ends) = (order[same_start..].iter().rev(), (same_start as u32..count).rev());
        let end = order.len() - ends.zip(old_ends).take_while(|&(&new, old)| new == old).count();
        if same_start < count as usize {
            let was_cloud_optimized = cloud::is_cloud_optimized(&self.reader())?;
            let (mut run, offset) = (Run::default(), |&number: &u32| outline.offsets[number as usize]);
            for number in &order[same_start..end] {
                run.push(file, &file.read_stored(offset(number))?.entries)?;
            }
            let linked = run.link(file, order[..same_start].last().map(offset), order.get(end).map(offset));
            linked.and(self.file().forget_chain())?;
            if was_cloud_optimized && !cloud::is_cloud_optimized(&self.reader())? {
                file.diagnostics.collect(None, cloud::warn_of_loss);
            }
        }
        self.renumber_pages()
    }
}
