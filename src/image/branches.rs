//! Going through a tree of directories one at a time, since a page may have more SubIFDs than memory holds.

use super::Reader;
use crate::container::{Branch, Directory};
use crate::tags::Family;
use crate::{Result, Warnings};

impl Reader {
    /// [`Self::tree`] without holding the children. It gives the fields of the directory at `offset`, and the places of
    /// its descendants, each before its own children. [`Self::branch`] reads one.
    pub fn branches(&self, offset: u64, family: Family) -> Result<(Directory, Vec<Branch>)> {
        let file = self.container();
        let (mut root, branches) =
            file.diagnostics.collect(Some(offset), |warnings| file.list_tree(offset, family, warnings))?;
        root.mark_origin(file);
        Ok((root, branches))
    }

    /// The fields of a directory that [`Self::branches`] has listed, without those that point to its children.
    pub fn branch(&self, branch: &Branch) -> Result<Directory> {
        // Listing the tree has given the warnings already.
        let (file, warnings) = (self.container(), &mut Warnings::default());
        let mut fields = file.read_fields(&file.read_stored(branch.offset)?, branch.family, &[], warnings)?;
        fields.take_pointers();
        fields.mark_origin(file);
        Ok(fields)
    }
}
