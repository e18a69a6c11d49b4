//! Directories with their children: Exif, GPS, SubIFDs and whatever else has the IFD type.

use std::collections::HashSet;

use super::stored::Allowance;
use super::{Container, Directory, StoredDirectory, Value};
use crate::tags::{self, Family, FieldType};
use crate::{Error, ErrorKind, Result, Warnings};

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

/// One walk through a tree. It sees each directory once, so loops and shared children cost nothing more.
struct Walk<'a> {
    container: &'a Container,
    seen: HashSet<u64>,
    allowance: Allowance,
    warnings: &'a mut Warnings,
}

impl Walk<'_> {
    /// The directories that `pointers` leads to. SubIFDs may be listed, chained (TIFF/EP), or both.
    fn children(&mut self, tag: u16, pointers: &Value) -> Result<Vec<StoredDirectory>> {
        let most = self.container.budget.limits().directories;
        let listed: HashSet<u64> = child_offsets(pointers).collect();
        let mut children = Vec::new();
        for mut offset in child_offsets(pointers) {
            while offset != 0 {
                if !self.seen.insert(offset) {
                    self.warnings.warn("directory-loop", format_args!("the directory at {offset} is reached twice"));
                    break;
                }
                if self.seen.len() > most as usize {
                    return Err(Error::limit(format!("the tree has more directories than the limit of {most}")));
                }
                match self.container.read_stored(offset) {
                    Ok(child) => {
                        offset = if tag == tags::SUB_IFDS && !listed.contains(&child.next) { child.next } else { 0 };
                        self.allowance
                            .spend(self.container, self.container.format.table_size(child.entries.len()) as u64)?;
                        children.push(child);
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
        let deepest = self.container.budget.limits().depth;
        if depth > deepest {
            return Err(Error::limit(format!("directories are nested beyond the depth limit of {deepest}")));
        }
        let mut directory = self.container.read_fields(stored, family, &[], self.warnings)?;
        let size = directory.iter().map(|(_, value)| value.as_bytes().len() as u64).sum();
        self.allowance.spend(self.container, size)?;
        self.adopt_children(&mut directory, depth).map(|()| directory)
    }

    fn adopt_children(&mut self, directory: &mut Directory, depth: u32) -> Result<()> {
        let pointer = |(tag, value): (u16, &Value)| Some((tag, child_family(tag, value.field_type())?, value.clone()));
        for (tag, family, pointers) in directory.iter().filter_map(pointer).collect::<Vec<_>>() {
            directory.remove(tag);
            for child in self.children(tag, &pointers)? {
                directory.add_child(tag, self.tree(&child, family, depth + 1)?);
            }
        }
        Ok(())
    }
}

impl Container {
    fn walk<'a>(&'a self, root: u64, warnings: &'a mut Warnings) -> Walk<'a> {
        Walk { container: self, seen: HashSet::from([root]), allowance: Allowance::default(), warnings }
    }

    /// The directories that the field `tag` of the directory at `parent` points to.
    pub fn read_children(
        &self,
        parent: u64,
        tag: u16,
        pointers: &Value,
        warnings: &mut Warnings,
    ) -> Result<Vec<StoredDirectory>> {
        self.walk(parent, warnings).children(tag, pointers)
    }

    /// A directory with children in place of its pointers, all the way down.
    pub fn read_tree(&self, stored: &StoredDirectory, family: Family, warnings: &mut Warnings) -> Result<Directory> {
        self.walk(stored.offset, warnings).tree(stored, family, 0)
    }

    /// Puts children in place of the pointers of `directory`, which was read at `offset`.
    pub fn adopt_children(&self, offset: u64, directory: &mut Directory, warnings: &mut Warnings) -> Result<()> {
        self.walk(offset, warnings).adopt_children(directory, 0)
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
        self.write_children(directory)?;
        self.write_directory(directory.iter().map(|(tag, value)| (tag, Some(value))), 0)
    }
}
