//! The tags of an image and of its Exif and GPS directories, got and set in their own types.

use super::opaque;
use super::rules::{self, Refusal, TagChanges};
use crate::container::{ByteOrder, Container, Directory, SEGMENT_TAGS, Value, child_family};
use crate::limits::Budget;
use crate::tags::{self, Count, Family, FieldType, IntoTagValue, Tag, TagValue};
use crate::{Result, Warnings};

/// The tags of an image, with those of its Exif, GPS and interoperability directories.
///
/// Each [`Tag`] knows its type and its directory, so none can end up in the wrong one:
///
/// ```
/// use ferrotiff::tags::Orientation;
/// use ferrotiff::{ExifTag, Rational, Tag, Tags};
///
/// let mut tags = Tags::new();
/// tags.set(Tag::ARTIST, "Anonymous")?.set(ExifTag::EXPOSURE_TIME, 1.0 / 60.0)?;
///
/// assert_eq!(tags.get(ExifTag::EXPOSURE_TIME), Some(Rational::new(1, 60)));
/// assert_eq!(tags.get(Tag::ORIENTATION), None);
/// assert_eq!(tags.get_or_default(Tag::ORIENTATION), Some(Orientation::TOP_LEFT));
/// # Ok::<(), ferrotiff::Error>(())
/// ```
///
/// It holds no offsets, so the tags of one file can go into another. It may hold [`ReadOnly`](tags::ReadOnly) tags,
/// such as ImageWidth, but a writer takes those from the pixels and never from here.
#[derive(Clone, Debug, Default)]
pub struct Tags {
    directory: Directory,
    /// The byte order of the file that the tags were read from. Some UNDEFINED values hold numbers in that order.
    order: Option<ByteOrder>,
}

impl PartialEq for Tags {
    fn eq(&self, other: &Self) -> bool {
        self.directory == other.directory
    }
}

impl Eq for Tags {}

/// The pointer tags that lead from an image's directory to the directory of `family`.
fn path_to(family: Family) -> &'static [u16] {
    match family {
        Family::Image => &[],
        Family::Exif => &[tags::EXIF_IFD],
        Family::Gps => &[tags::GPS_IFD],
        Family::Interoperability => &[tags::EXIF_IFD, tags::INTEROPERABILITY_IFD],
    }
}

impl Tags {
    /// Makes an empty set of tags.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the tags of a tree that was read from `file`.
    pub(super) fn read_from(file: &Container, tree: Directory) -> Self {
        Self { order: Some(file.format.order), ..tree.into() }
    }

    fn directory_of(&self, family: Family) -> Option<&Directory> {
        path_to(family).iter().try_fold(&self.directory, |parent, &pointer| parent.children(pointer).first())
    }

    fn value<T, Access>(&self, tag: Tag<T, Access>) -> Option<&Value> {
        self.directory_of(tag.family())?.get(tag.number())
    }

    /// The value of `tag`. `None` if it is absent, or if `T` cannot hold what the file has.
    ///
    /// A number is converted from whatever type it is stored in. Text that is not UTF-8 gets replacement characters;
    /// [`Directory::text`] gives its bytes.
    pub fn get<T: TagValue, Access>(&self, tag: Tag<T, Access>) -> Option<T> {
        decode(self.value(tag)?)
    }

    /// The text of `tag`, also of one that is typed as bytes because it has [an encoding of its own](Value::decoded_text).
    pub fn text<T, Access>(&self, tag: Tag<T, Access>) -> Option<String> {
        Some(String::from_utf8_lossy(&self.value(tag)?.text_of(tag.family(), tag.number())?).into())
    }

    /// The value of `tag`, or if it is absent, the default that its standard gives.
    pub fn get_or_default<T: TagValue, Access>(&self, tag: Tag<T, Access>) -> Option<T> {
        if let Some(value) = self.value(tag) {
            return decode(value);
        }
        let value = self.directory.default_value(tag.family(), tag.number(), &Budget::default()).ok()??;
        if tags::find(tag.family(), tag.number())?.count != Count::PerSample {
            return decode(&value);
        }
        let samples = self.get_or_default(Tag::SAMPLES_PER_PIXEL)?;
        decode(&Value::from_bytes(value.field_type(), &value.as_bytes().repeat(samples.into())))
    }

    /// Adds or replaces a tag, in the type that its standard gives it.
    ///
    /// It fails if the value does not fit that type or has the wrong length, as a date of other than 19 characters has.
    pub fn set<T: TagValue>(&mut self, tag: Tag<T>, value: impl IntoTagValue<T>) -> Result<&mut Self> {
        let (family, number) = (tag.family(), tag.number());
        let bytes = value.into_tag_value().and_then(|value| value.encode()).map_err(|error| error.at(tag))?;
        self.insert(family, number, Value::from_bytes(T::TYPE, &bytes))
    }

    /// Sets a tag that is typed as bytes, such as XPTitle or UserComment, to text in the tag's own encoding.
    pub fn set_text(&mut self, tag: Tag<Vec<u8>>, text: &str) -> Result<&mut Self> {
        self.insert(tag.family(), tag.number(), text.into())
    }

    fn insert(&mut self, family: Family, number: u16, mut value: Value) -> Result<&mut Self> {
        if tags::find(family, number).is_some() {
            value = value.for_tag(family, number)?;
        }
        // A tag from `Tag::new` can have any number.
        rules::check_settable(number, &value)?;
        if family == Family::Image && tags::describes_storage(number) {
            return Err(Refusal::DescribesStorage(number).into());
        }
        let mut directory = &mut self.directory;
        for &pointer in path_to(family) {
            if directory.children(pointer).is_empty() {
                directory.add_child(pointer, Directory::new());
            }
            directory = &mut directory.children_mut(pointer)[0];
        }
        directory.remove(number);
        directory.set(number, value);
        Ok(self)
    }

    /// Removes a tag, if it is there. An Exif or GPS directory goes with its last tag.
    pub fn remove<T>(&mut self, tag: Tag<T>) -> &mut Self {
        remove_below(&mut self.directory, path_to(tag.family()), tag.number());
        self
    }

    /// Removes all the tags of one family, such as the GPS directory.
    pub fn clear(&mut self, family: Family) -> &mut Self {
        match path_to(family).split_last() {
            Some((&pointer, path)) => remove_below(&mut self.directory, path, pointer),
            None => remove_fields(&mut self.directory, |_| true),
        }
        self
    }

    /// The same tags by number, with Exif and GPS as children. Use it to list them, or to read one as it is stored.
    pub fn as_directory(&self) -> &Directory {
        &self.directory
    }

    /// The tags that a new image in `file` takes over.
    pub(super) fn into_new_image(self, file: &Container, warnings: &mut Warnings) -> Result<Directory> {
        let mut directory = self.directory;
        remove_fields(&mut directory, tags::describes_storage);
        if let Some(order) = self.order {
            let mut source = file.clone();
            source.format.order = order;
            adapt(&mut directory, Family::Image, &source, order != file.format.order, warnings)?;
        }
        Ok(directory)
    }

    /// What must change in a page of `file` that has these tags, for it to have `edited` instead.
    pub(super) fn changes_to(&self, edited: Self, file: &Container, warnings: &mut Warnings) -> Result<TagChanges> {
        // The editor may have put the tags of another file in place of the page's own.
        let is_reordered = edited.order.is_some_and(|order| order != file.format.order);
        let mut added = if is_reordered { edited.into_new_image(file, warnings)? } else { edited.directory };
        let before = &self.directory;
        let (unchanged, changed): (Vec<_>, _) =
            [numbers(before), numbers(&added)].concat().into_iter().partition(|&tag| {
                let is_same = before.get(tag) == added.get(tag) && before.children(tag) == added.children(tag);
                is_same || tags::describes_storage(tag)
            });
        unchanged.into_iter().for_each(|tag| _ = added.remove(tag));
        TagChanges::new(changed, added)
    }
}

/// The tags that have a value or children.
fn numbers(directory: &Directory) -> Vec<u16> {
    directory.iter().map(|(tag, _)| tag).chain(directory.child_tags()).collect()
}

fn remove_fields(directory: &mut Directory, is_removed: impl Fn(u16) -> bool) {
    let removed: Vec<_> = directory.iter().map(|(tag, _)| tag).filter(|&tag| is_removed(tag)).collect();
    removed.into_iter().for_each(|tag| _ = directory.remove(tag));
}

fn decode<T: TagValue>(value: &Value) -> Option<T> {
    let is_text = T::TYPE == FieldType::Ascii && value.text().is_some();
    if is_text { T::decode(value.as_bytes()) } else { T::decode(value.convert_exactly(T::TYPE).ok()?.as_bytes()) }
}

/// Removes `tag` from the directory at the end of `path`, and then the directories on the path that are left empty.
fn remove_below(directory: &mut Directory, path: &[u16], tag: u16) {
    let Some((&pointer, rest)) = path.split_first() else {
        directory.remove(tag);
        return;
    };
    if let Some(child) = directory.children_mut(pointer).first_mut() {
        remove_below(child, rest, tag);
        if numbers(child).is_empty() {
            directory.remove(pointer);
        }
    }
}

fn adapt(
    directory: &mut Directory,
    family: Family,
    source: &Container,
    is_reordered: bool,
    warnings: &mut Warnings,
) -> Result<()> {
    opaque::adapt(directory, family, source, is_reordered, warnings)?;
    for tag in directory.child_tags().collect::<Vec<_>>() {
        let family = child_family(tag, FieldType::Ifd).unwrap_or_default();
        for child in directory.children_mut(tag) {
            adapt(child, family, source, is_reordered, warnings)?;
        }
    }
    Ok(())
}

/// Removes SubIFDs, and the fields that locate data other than strips, tiles and children.
pub(super) fn remove_other_data(directory: &mut Directory) {
    let old_jpeg = tags::JPEG_PROC..=tags::JPEG_AC_TABLES;
    for tag in old_jpeg.chain([tags::SUB_IFDS, tags::FREE_OFFSETS, tags::FREE_BYTE_COUNTS]) {
        directory.remove(tag);
    }
}

/// Takes the tags of an image's directory. Offsets, and children that hold images, are left out.
impl From<Directory> for Tags {
    fn from(mut directory: Directory) -> Self {
        remove_other_data(&mut directory);
        directory.take_pointers();
        let holds_image = |&tag: &u16| directory.children(tag).iter().any(rules::has_pixels);
        let images: Vec<_> = directory.child_tags().filter(holds_image).collect();
        SEGMENT_TAGS.into_iter().chain(images).for_each(|tag| _ = directory.remove(tag));
        Self { directory, order: None }
    }
}

impl From<Tags> for Directory {
    fn from(tags: Tags) -> Self {
        tags.directory
    }
}
