//! Finds the page that a mask, an overview or a thumbnail on the main chain belongs to.

use std::collections::HashSet;

use super::pyramid::is_overview;
use crate::image::{Outline, Page, Reader};
use crate::{ErrorKind, Result};

pub(super) struct Companions<'a> {
    file: &'a Reader,
    outline: Outline,
    /// The numbers of the directories that are copied. An image that is copied without its page stands for itself.
    chosen: HashSet<u32>,
}

impl<'a> Companions<'a> {
    pub fn new(file: &'a Reader, chosen: &[u32]) -> Result<Self> {
        Ok(Self { file, outline: Outline::of(file)?, chosen: chosen.iter().copied().collect() })
    }

    /// An image that cannot be read gives its error when it is copied.
    fn image(&self, number: u32) -> Result<Option<Page>> {
        let Some(&offset) = self.outline.offsets.get(number as usize) else { return Ok(None) };
        match Page::load(self.file.container(), self.file.workers(), self.file.stored_directory(offset)?) {
            Err(error) if matches!(error.kind(), ErrorKind::Format | ErrorKind::Unsupported) => Ok(None),
            page => page.map(Some),
        }
    }

    /// The page that directory `number` belongs to, unless that is the directory itself.
    pub fn main_of(&self, number: u32) -> Result<Option<Page>> {
        let main = self.outline.groups.get(self.outline.group_of(number)).map(|group| group.main);
        main.filter(|main| *main != number && self.chosen.contains(main)).map_or(Ok(None), |main| self.image(main))
    }

    /// Leaves out the overviews, which a new pyramid replaces.
    pub fn without_overviews(&self, directories: &[u32]) -> Result<Vec<u32>> {
        let mut kept = Vec::new();
        for &number in directories {
            let is_replaced = match self.main_of(number)? {
                Some(main) => self.image(number)?.is_some_and(|image| is_overview(&image, &main)),
                None => false,
            };
            kept.extend((!is_replaced).then_some(number));
        }
        Ok(kept)
    }
}
