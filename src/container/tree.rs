//! Directories with their children: Exif, GPS, SubIFDs and whatever else has the IFD type.

use std::collections::HashSet;
use std::convert::identity;

use super::{Container, Directory, StoredDirectory, TreeAllowance, Value};
use crate::limits::make_room;
use crate::tags::{self, Family, FieldType};
use crate::{ErrorKind, Result, Warnings};

/// The family of the directories that a field points to, if it is a pointer.
pub(crate) fn child_family(tag: u16, kind: FieldType) -> Option<Family> {
    match tag {
        tags::EXIF_IFD => Some(Family::Exif),
        tags::GPS_IFD => Some(Family::Gps),
        tags::INTEROPERABILITY_IFD => Some(Family::Interoperability),
        tags::SUB_IFDS | tags::GLOBAL_PARAMETERS_IFD => Some(Family::Image),
        _ => matches!(kind, FieldType::Ifd | FieldType::Ifd8).then_some(Family::Image),
    }
}

/// The offsets in a pointer field, without the zeros that stand for "none".
pub(crate) fn child_offsets(pointers: &Value) -> impl Iterator<Item = u64> {
    pointers.numbers().filter_map(|number| number.integer()).filter(|&offset| offset != 0)
}

impl Directory {
    /// Takes out the pointer fields, each with the family of the directories that it points to.
    pub(crate) fn take_pointers(&mut self) -> Vec<(u16, Family, Value)> {
        let pointer = |(tag, value): (u16, &Value)| Some((tag, child_family(tag, value.field_type())?, value.clone()));
        let pointers: Vec<_> = self.iter().filter_map(pointer).collect();
        pointers.iter().for_each(|&(tag, ..)| _ = self.remove(tag));
        pointers
    }
}

/// The place of a child directory in its tree. See [`Reader::branches`](crate::Reader::branches).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Branch {
    /// Where the directory is.
    pub offset: u64,
    /// The tag of its parent that points to it.
    pub tag: u16,
    /// The set of tag numbers that it uses.
    pub family: Family,
    /// 1 for a child of the root, 2 for a grandchild, and so on.
    pub depth: u32,
}

/// One walk through a tree. It reads each directory once, so loops and shared children add no work.
struct Walk<'a, 'b> {
    container: &'a Container,
    seen: HashSet<u64>,
    allowance: &'a mut TreeAllowance<'b>,
    warnings: &'a mut Warnings,
    /// Whether the tree goes back into the same file, where its values can stay and its entries repeat.
    is_for_rewrite: bool,
}

impl Walk<'_, '_> {
    /// What `keep` takes of the directories that `pointers` leads to. SubIFDs may be listed, chained (TIFF/EP), or both.
    fn children<T>(&mut self, tag: u16, pointers: &Value, keep: fn(StoredDirectory) -> T) -> Result<Vec<T>> {
        let mut listed = HashSet::new();
        for offset in child_offsets(pointers) {
            if listed.insert(offset) && !self.seen.contains(&offset) {
                self.allowance.count()?;
            }
        }
        let mut children = Vec::new();
        for mut offset in child_offsets(pointers) {
            while offset != 0 {
                if !self.seen.insert(offset) {
                    self.warnings.warn("directory-loop", format_args!("the directory at {offset} is reached twice"));
                    break;
                }
                if !listed.contains(&offset) {
                    self.allowance.count()?;
                }
                match self.container.read_stored(offset) {
                    Ok(child) => {
                        offset = if tag == tags::SUB_IFDS && !listed.contains(&child.next) { child.next } else { 0 };
                        self.allowance.charge(&child)?;
                        make_room(&mut children, 1, "child directories")?;
                        children.push(keep(child));
                    }
                    Err(error) if error.kind() == ErrorKind::Format => {
                        let label = tags::label(Family::Image, tag);
                        self.warnings.warn_about("unreadable-child", tag, format_args!("{label} is left out: {error}"));
                        break;
                    }
                    Err(error) => return Err(error),
                }
            }
        }
        Ok(children)
    }

    fn tree(&mut self, stored: &StoredDirectory, family: Family, depth: u32) -> Result<Directory> {
        self.container.budget.check_depth(depth)?;
        let mut directory = self.container.read_fields(stored, family, &[], self.warnings)?;
        if self.is_for_rewrite {
            self.container.retain_repeats(stored, &mut directory)?;
            for entry in &stored.entries {
                entry.value_offset.inspect(|&offset| directory.keep_value_at(entry.tag, offset));
            }
        }
        self.adopt_children(&mut directory, depth).map(|()| directory)
    }

    /// Lists the descendants of the directory at `offset`, and gives its fields without the pointers.
    fn list(&mut self, offset: u64, family: Family, depth: u32, branches: &mut Vec<Branch>) -> Result<Directory> {
        let container = self.container;
        container.budget.check_depth(depth)?;
        let mut fields = container.read_fields(&container.read_stored(offset)?, family, &[], self.warnings)?;
        for (tag, family, pointers) in fields.take_pointers() {
            for offset in self.children(tag, &pointers, |child| child.offset)? {
                make_room(branches, 1, "child directories")?;
                branches.push(Branch { offset, tag, family, depth: depth + 1 });
                self.list(offset, family, depth + 1, branches)?;
            }
        }
        Ok(fields)
    }

    fn adopt_children(&mut self, directory: &mut Directory, depth: u32) -> Result<()> {
        for (tag, family, pointers) in directory.take_pointers() {
            for child in self.children(tag, &pointers, identity)? {
                directory.add_child(tag, self.tree(&child, family, depth + 1)?);
            }
        }
        Ok(())
    }
}

impl Container {
    fn walk<'a, 'b>(
        &'a self,
        root: u64,
        allowance: &'a mut TreeAllowance<'b>,
        warnings: &'a mut Warnings,
    ) -> Walk<'a, 'b> {
        Walk { container: self, seen: HashSet::from([root]), allowance, warnings, is_for_rewrite: false }
    }

    /// The directories that the field `tag` of the directory at `parent` points to.
    pub fn read_children(
        &self,
        parent: u64,
        tag: u16,
        pointers: &Value,
        warnings: &mut Warnings,
    ) -> Result<Vec<StoredDirectory>> {
        self.read_children_within(&mut TreeAllowance::new(self), parent, tag, pointers, warnings)
    }

    /// [`Self::read_children`] for a caller that walks a whole tree itself.
    pub fn read_children_within(
        &self,
        allowance: &mut TreeAllowance,
        parent: u64,
        tag: u16,
        pointers: &Value,
        warnings: &mut Warnings,
    ) -> Result<Vec<StoredDirectory>> {
        self.walk(parent, allowance, warnings).children(tag, pointers, identity)
    }

    /// Reads a directory and all its descendants, which take the place of its pointer fields.
    pub fn read_tree(&self, stored: &StoredDirectory, family: Family, warnings: &mut Warnings) -> Result<Directory> {
        self.walk(stored.offset, &mut TreeAllowance::new(self), warnings).tree(stored, family, 0)
    }

    /// [`Self::read_tree`] that holds only the root's fields, and lists where the descendants are.
    pub fn list_tree(&self, offset: u64, family: Family, warnings: &mut Warnings) -> Result<(Directory, Vec<Branch>)> {
        let mut branches = Vec::new();
        let root = self.walk(offset, &mut TreeAllowance::new(self), warnings).list(offset, family, 0, &mut branches)?;
        Ok((root, branches))
    }

    /// [`Self::read_tree`] for a page that is written to the same file again, with its values where they are.
    pub fn read_tree_to_rewrite(&self, stored: &StoredDirectory, warnings: &mut Warnings) -> Result<Directory> {
        let mut allowance = TreeAllowance::new(self);
        let mut walk = Walk { is_for_rewrite: true, ..self.walk(stored.offset, &mut allowance, warnings) };
        walk.tree(stored, Family::Image, 0)
    }

    /// Puts children in place of the pointers of `directory`, which was read at `offset`.
    pub fn adopt_children(&self, offset: u64, directory: &mut Directory, warnings: &mut Warnings) -> Result<()> {
        self.walk(offset, &mut TreeAllowance::new(self), warnings).adopt_children(directory, 0)
    }

    /// Writes the children of `directory` and turns them into pointer fields.
    pub fn write_children(&self, directory: &mut Directory) -> Result<()> {
        for tag in directory.child_tags().collect::<Vec<_>>() {
            let written = directory.children_mut(tag).iter_mut().map(|child| Ok(self.write_tree(child)?.offset));
            let offsets = Value::from(written.collect::<Result<Vec<u64>>>()?);
            // Exif and TIFF/EP give their pointers as LONG; any other is known by its type alone.
            let is_long = !self.format.is_big() && child_family(tag, FieldType::Long).is_some();
            directory.remove(tag);
            directory.set(tag, if is_long { offsets } else { offsets.convert(FieldType::Ifd8)? });
        }
        Ok(())
    }

    /// Appends `directory` after its children, which become pointer fields. Nothing links to it yet.
    pub fn write_tree(&self, directory: &mut Directory) -> Result<StoredDirectory> {
        self.write_tree_before(directory, 0)
    }

    /// [`Self::write_tree`] with a link to the directory at `next`.
    pub fn write_tree_before(&self, directory: &mut Directory, next: u64) -> Result<StoredDirectory> {
        self.write_children(directory)?;
        self.append_table(&self.prepare_directory(directory)?, next)
    }
}
