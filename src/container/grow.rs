//! Turning a classic file that is about to pass 4 GB into BigTIFF. Only the directories are written again.

use super::{Chain, Container, Directory, Format, Variant};
use crate::{Result, Warnings};

/// At least what `directory` and its children take in a file.
fn size_bound(directory: &Directory, format: Format) -> u64 {
    let children = directory.child_tags().flat_map(|tag| directory.children(tag));
    let values = directory.iter().map(|(_, value)| (value.as_bytes().len() + 1) as u64);
    let table = format.table_size(directory.iter().len() + directory.child_tags().count()) + 1;
    table as u64 + values.sum::<u64>() + children.map(|child| 8 + size_bound(child, format)).sum::<u64>()
}

impl Container {
    /// Keeps the eight bytes after a new classic header free for BigTIFF's longer one.
    pub fn reserve_big_header(&self) -> Result<()> {
        self.write(8, &[0; 8])
    }

    /// Becomes BigTIFF if `next` would not fit otherwise, and then gives the container to go on with.
    ///
    /// The header is written last, so the file is whole in one variant or the other at every moment.
    pub fn become_big_if_needed(&self, chain: &mut Chain, next: &Directory) -> Result<Option<Self>> {
        if self.format.check_size(self.end()? + size_bound(next, self.format)).is_ok() {
            return Ok(None);
        }
        let mut big = self.clone();
        big.format.variant = Variant::BigTiff;
        let (mut following, warnings) = (0, &mut Warnings::default());
        for index in (0..chain.count(self, warnings)?).rev() {
            let Some(offset) = chain.offset(self, index, warnings)? else { continue };
            let mut directory = self.read_tree_to_rewrite(&self.read_stored(offset)?, warnings)?;
            following = big.write_tree_before(&mut directory, following)?.offset;
        }
        big.write(0, &big.format.header(following))?;
        *chain = Chain::new(following);
        Ok(Some(big))
    }
}
