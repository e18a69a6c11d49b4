//! Sets and removes tags by name, and leaves nothing of the old values in the file.

mod erase;
mod file;
mod fitness;
mod names;
mod overlay;
mod rewrite;
mod values;

use super::PageList;
use crate::container::child_family;
use crate::image::rules::{self, Refusal};
use crate::tags::{self, Family, FieldType};
use crate::{Error, Result};
use names::Name;
use values::Slot;

/// Changes to the tags of a file, given as text. Each is checked when it is added.
///
/// A tag is named as `Artist`, `315`, `Exif:LensModel` or `GPSLatitude`. A private tag is text unless the page has it
/// with another type, or the name gives one, as `65000:short` does. The edits are made in the order of the calls.
///
/// ```no_run
/// use ferrotiff::TagEdits;
///
/// let mut edits = TagEdits::new();
/// edits.set("Artist", "Anonymous")?.set("XResolution", "300")?.remove("GPS")?;
/// assert!(edits.set("Orientation", "90").is_err());
/// edits.apply("scan.tif", &mut |_| true)?;
/// # Ok::<(), ferrotiff::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TagEdits {
    /// The pages to change. By default all are.
    pub pages: Option<PageList>,
    /// Lets [`Self::apply`] write a file anew although a warning [is a loss](crate::Warning::is_loss).
    pub allows_loss: bool,
    edits: Vec<Edit>,
}

#[derive(Clone, Debug)]
struct Edit {
    name: Name,
    /// The new value as it was given. Without one the tag is removed.
    value: Option<Vec<u8>>,
}

impl Name {
    fn slots(&self) -> impl Iterator<Item = Slot> {
        self.places.iter().map(|&(family, tag)| Slot { family, tag, kind: self.kind })
    }
}

impl TagEdits {
    /// Makes a list without edits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives a tag a value: text, numbers and fractions with commas or spaces between them, or the words for a code.
    pub fn set(&mut self, name: &str, value: impl AsRef<[u8]>) -> Result<&mut Self> {
        self.add_value(Name::parse(name)?, value.as_ref().to_vec())
    }

    /// Gives a tag the contents of a file: the bytes of a profile or a packet, or text however an editor saved it.
    pub fn set_contents(&mut self, name: &str, contents: &[u8]) -> Result<&mut Self> {
        let name = Name::parse(name)?;
        let value =
            if name.slots().all(Slot::takes_bytes) { contents.to_vec() } else { values::text_of_file(contents) };
        self.add_value(name, value)
    }

    fn add_value(&mut self, name: Name, given: Vec<u8>) -> Result<&mut Self> {
        let Some(slot) = name.slots().last() else { return Err(Error::usage("the name stands for no tag")) };
        if child_family(slot.tag, FieldType::Long).is_some() {
            return Err(Error::usage(format!("{} is a directory: set the tags in it", name.label())));
        }
        if slot.family == Family::Image && !fitness::may_reinterpret(slot.tag) {
            check_editable(slot.tag)?;
        }
        rules::check_settable(slot.tag, &slot.parse(&given)?)?;
        self.edits.push(Edit { name, value: Some(given) });
        Ok(self)
    }

    /// Removes a tag, or all of `GPS` or `Exif`, from the pages and from their masks, overviews and SubIFDs.
    pub fn remove(&mut self, name: &str) -> Result<&mut Self> {
        let mut name = Name::parse(name)?;
        let (family, tag) = name.places[0];
        if family == Family::Image && tag == tags::SUB_IFDS {
            return Err(Error::usage(format!("{} cannot be removed: it holds images", name.label())));
        } else if family == Family::Image && tags::describes_storage(tag) {
            return Err(Error::usage(format!("{} cannot be removed: it says how the pixels are stored", name.label())));
        }
        // Some writers hang the pointer to GPS or interoperability data from the wrong directory.
        if child_family(tag, FieldType::Long).is_some() {
            name.places = vec![(Family::Exif, tag), (Family::Image, tag)];
        }
        self.edits.push(Edit { name, value: None });
        Ok(self)
    }
}

fn check_editable(tag: u16) -> Result<()> {
    if tags::describes_storage(tag) { Err(Refusal::DescribesStorage(tag).into()) } else { Ok(()) }
}

/// The tags that `name` may stand for.
pub(crate) fn places_of(name: &str) -> Result<Vec<(Family, u16)>> {
    Name::parse(name).map(|name| name.places)
}
