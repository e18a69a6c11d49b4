//! A directory as a value: its fields and its children, apart from any file.

use std::collections::BTreeMap;

use super::Value;

/// Fields by tag number, and child directories by the tag that points to them.
///
/// A writer stores the children first and fills in the pointers, so nobody handles an offset.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Directory {
    fields: BTreeMap<u16, Value>,
    children: BTreeMap<u16, Vec<Directory>>,
}

impl Directory {
    /// A directory without fields.
    pub fn new() -> Self {
        Self::default()
    }

    /// The value of `tag`.
    pub fn get(&self, tag: u16) -> Option<&Value> {
        self.fields.get(&tag)
    }

    /// Whether `tag` has a value.
    pub fn contains(&self, tag: u16) -> bool {
        self.fields.contains_key(&tag)
    }

    /// The first value of `tag`, whatever its type, if it is a whole number that `T` can hold.
    pub fn integer<T: TryFrom<i128>>(&self, tag: u16) -> Option<T> {
        self.get(tag)?.integer(0)
    }

    /// The first value of `tag`, whatever its type, as a real number.
    pub fn real(&self, tag: u16) -> Option<f64> {
        self.get(tag)?.real(0)
    }

    /// The text of `tag`, byte for byte.
    pub fn text(&self, tag: u16) -> Option<&[u8]> {
        self.get(tag)?.text()
    }

    /// Adds or replaces a field.
    pub fn set(&mut self, tag: u16, value: impl Into<Value>) -> &mut Self {
        self.fields.insert(tag, value.into());
        self
    }

    /// Removes a field, and any children under its tag.
    pub fn remove(&mut self, tag: u16) -> Option<Value> {
        self.children.remove(&tag);
        self.fields.remove(&tag)
    }

    /// Takes all the fields and children of `other`, in place of those under the same tags.
    pub fn merge(&mut self, other: Directory) -> &mut Self {
        other.fields.keys().chain(other.children.keys()).for_each(|&tag| _ = self.remove(tag));
        self.fields.extend(other.fields);
        self.children.extend(other.children);
        self
    }

    /// The fields, in ascending order of tag.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (u16, &Value)> + Clone {
        self.fields.iter().map(|(&tag, value)| (tag, value))
    }

    /// Adds a child under a pointer tag such as [`tags::EXIF_IFD`](crate::tags::EXIF_IFD).
    pub fn add_child(&mut self, tag: u16, child: Directory) -> &mut Self {
        self.fields.remove(&tag);
        self.children.entry(tag).or_default().push(child);
        self
    }

    /// The children under `tag`.
    pub fn children(&self, tag: u16) -> &[Directory] {
        self.children.get(&tag).map_or(&[], Vec::as_slice)
    }

    /// The children under `tag`, to change them.
    pub fn children_mut(&mut self, tag: u16) -> &mut [Directory] {
        self.children.get_mut(&tag).map_or(&mut [], Vec::as_mut_slice)
    }

    /// The tags that have children.
    pub fn child_tags(&self) -> impl Iterator<Item = u16> {
        self.children.keys().copied()
    }
}
