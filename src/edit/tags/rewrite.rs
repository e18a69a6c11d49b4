//! Appends new versions of the directories that the edits change. All other entries stay byte for byte.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;

use super::fitness::{Image, may_reinterpret};
use super::names::pointer_to;
use super::values::Slot;
use super::{Edit, TagEdits};
use crate::container::{Container, Entry, Run, StoredDirectory, Value, child_family};
use crate::image::{Outline, Progress};
use crate::tags::{self, Family, FieldType, exif, gps};
use crate::{Error, ErrorKind, PageList, Result, Warnings};

/// A smaller value costs less to repeat than to share between pages.
const SMALLEST_SHARED: usize = 256;
/// The versions that new directories state.
const EXIF_VERSION: &[u8] = b"0232";
const GPS_VERSION: [u8; 4] = [2, 3, 0, 0];

/// How much of the edits a tree of directories gets.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Page,
    /// A mask, an overview or a SubIFD. It loses what the page loses, and its own texts follow those of the page.
    Companion,
    /// What a final page says of one of its components, whose file ImageDescription names.
    Component,
}

/// A value that is removed or replaced.
pub(super) struct OldValue {
    pub family: Family,
    pub entry: Entry,
    pub is_replaced: bool,
}

/// What the new directories make needless.
#[derive(Default)]
pub(super) struct Leftovers {
    pub tables: Vec<Range<u64>>,
    pub values: Vec<OldValue>,
}

pub(super) struct Rewriter<'a> {
    file: &'a Container,
    edits: &'a [Edit],
    /// Whether each edit has found its tag.
    found: Vec<bool>,
    /// The large values that are in the file by now.
    shared: Vec<(Value, Entry)>,
    /// The new offset of each child that has been met without anything to set in it. Pages may share their Exif.
    children: HashMap<u64, Option<u64>>,
    /// The children that have been removed with their pointers.
    discarded: HashSet<u64>,
    left: Leftovers,
}

/// The last edit of each tag, by family.
type Plan<'a> = HashMap<Family, BTreeMap<u16, (usize, &'a Edit)>>;

impl<'a> Rewriter<'a> {
    /// Edits the pages of `file`, and links the new directories in.
    pub fn run(
        file: &'a Container,
        outline: &Outline,
        asked: &'a TagEdits,
        warnings: &mut Warnings,
        progress: &mut Progress,
    ) -> Result<Leftovers> {
        let mut roles = BTreeMap::new();
        for group in asked.pages.clone().unwrap_or_else(PageList::all).choose(outline, warnings)? {
            let other = if outline.is_final_page { Role::Component } else { Role::Companion };
            let role = |number| if number == group.main { Role::Page } else { other };
            roles.extend(group.directories.clone().map(|number| (number as usize, role(number))));
        }
        let (edits, (shared, children, discarded, left)) = (&asked.edits[..], Default::default());
        let mut rewriter = Self { file, edits, found: vec![false; edits.len()], shared, children, discarded, left };
        // The run reaches from the first directory that changes to the last.
        let (mut run, mut covered) = (Run::default(), None::<Range<usize>>);
        for (done, (&number, &role)) in roles.iter().enumerate() {
            if !progress(done as f64 / roles.len() as f64) {
                return Err(Error::new(ErrorKind::Cancelled, "editing was cancelled"));
            }
            let stored = file.read_stored(outline.offsets[number])?;
            let at_page = |error: Error| error.at(format_args!("page {}", outline.page_of(number as u32)));
            let Some(entries) = rewriter.image(&stored, role, 0).map_err(at_page)? else { continue };
            let covered = covered.get_or_insert(number..number);
            for &offset in &outline.offsets[covered.end..number] {
                let between = file.read_stored(offset)?;
                run.push(file, &between.entries)?;
                rewriter.retire(&between);
            }
            run.push(file, &entries)?;
            rewriter.retire(&stored);
            covered.end = number + 1;
        }
        if let Some(Range { start, end }) = covered {
            run.link(file, outline.offsets[..start].last().copied(), outline.offsets.get(end).copied())?;
        }
        for (edit, _) in edits.iter().zip(&rewriter.found).filter(|(edit, found)| edit.value.is_none() && !**found) {
            let message = format_args!("there is no {} to remove", edit.name.label());
            warnings.warn_about("tag-not-found", edit.name.places[0].1, message);
        }
        Ok(rewriter.left)
    }

    fn retire(&mut self, stored: &StoredDirectory) {
        self.left.tables.push(stored.offset..stored.link + self.file.format.offset_size() as u64);
    }

    fn children_of(&self, parent: &StoredDirectory, entry: &Entry) -> Result<Vec<StoredDirectory>> {
        match self.file.read_value(entry) {
            Ok(pointers) => self.file.read_children(parent.offset, entry.tag, &pointers, &mut Warnings::default()),
            Err(error) if error.kind() == ErrorKind::Format => Ok(Vec::new()),
            Err(error) => Err(error),
        }
    }

    /// Decides in which directory of `image` each edit is made.
    fn plan(&self, image: &StoredDirectory) -> Result<Plan<'a>> {
        let mut plan = Plan::new();
        for (index, edit) in self.edits.iter().enumerate() {
            let mut places = edit.name.places.clone();
            if let (Some(_), &[own, in_exif]) = (&edit.value, &places[..]) {
                let exif = image.entry(tags::EXIF_IFD).map(|entry| self.children_of(image, entry)).transpose()?;
                let is_in_exif = exif.iter().flatten().any(|exif| exif.entry(in_exif.1).is_some());
                let is_own =
                    image.entry(own.1).is_some() || !is_in_exif && image.entry(tags::TIFF_EP_STANDARD_ID).is_some();
                places.retain(|&place| if place == own { is_own } else { is_in_exif || !is_own });
            }
            for (family, tag) in places {
                // What was to be set in a directory goes when that is removed afterwards.
                if let Some(child) = child_family(tag, FieldType::Long) {
                    plan.remove(&child);
                }
                plan.entry(family).or_default().insert(tag, (index, edit));
            }
        }
        Ok(plan)
    }

    /// The new entries of an image's directory, if any has changed.
    fn image(&mut self, stored: &StoredDirectory, role: Role, depth: u32) -> Result<Option<Vec<Entry>>> {
        let plan = self.plan(stored)?;
        self.directory(stored, Family::Image, (&plan, role), depth)
    }

    fn directory(
        &mut self,
        stored: &StoredDirectory,
        family: Family,
        (plan, role): (&Plan, Role),
        depth: u32,
    ) -> Result<Option<Vec<Entry>>> {
        self.file.budget.check_depth(depth)?;
        let (mut entries, image) = (stored.entries.clone(), Image { file: self.file, stored });
        for (&tag, &(index, edit)) in plan.get(&family).into_iter().flatten() {
            let old = stored.entry(tag);
            let new = match &edit.value {
                _ if role == Role::Component && tag == tags::IMAGE_DESCRIPTION => continue,
                Some(_) if role != Role::Page && !follows_page(&image, family, tag) => continue,
                Some(given) => Some(self.value(&image, Slot { family, tag, kind: edit.name.kind }, given)?),
                None if family == Family::Image && old.is_some() => image.check_removal(tag).map(|()| None)?,
                None => None,
            };
            self.found[index] |= old.is_some();
            let olds: Vec<Entry> = entries.iter().filter(|entry| entry.tag == tag).copied().collect();
            if matches!((&olds[..], &new), ([old], Some(new)) if self.file.read_value(old).is_ok_and(|old| old == *new))
            {
                continue;
            }
            olds.into_iter().try_for_each(|entry| self.discard(stored, family, entry, new.is_some(), depth))?;
            entries.retain(|entry| entry.tag != tag);
            entries.extend(new.map(|value| self.store(tag, &value)).transpose()?);
        }
        let mut pointers = HashSet::new();
        for entry in entries.clone() {
            let child = entry.field_type().and_then(|kind| child_family(entry.tag, kind));
            if let Some(child) = child.filter(|_| pointers.insert(entry.tag)) {
                self.follow(stored, entry, child, (plan, role), depth, &mut entries)?;
            }
        }
        for child in [Family::Exif, Family::Gps, Family::Interoperability] {
            let Some((_, tag)) = pointer_to(child).filter(|&(parent, _)| parent == family) else { continue };
            if role == Role::Page && sets_below(plan, child) && !entries.iter().any(|entry| entry.tag == tag) {
                let offset = self.new_child(child, plan, depth)?;
                entries.push(self.pointer(tag, None, &[offset])?);
            }
        }
        let sorted = |mut entries: Vec<Entry>| {
            entries.sort_by_key(|entry| entry.tag);
            entries
        };
        Ok(Some(sorted(entries)).filter(|entries| *entries != sorted(stored.entries.clone())))
    }

    fn value(&self, image: &Image, slot: Slot, given: &[u8]) -> Result<Value> {
        let is_private = tags::find(slot.family, slot.tag).is_none();
        let present = image.stored.entry(slot.tag).and_then(Entry::field_type).filter(|_| is_private);
        let value = Slot { kind: slot.kind.or(present), ..slot }.parse(given)?;
        crate::image::rules::check_settable(slot.tag, &value)?;
        if slot.family == Family::Image { image.fit(slot.tag, value) } else { Ok(value) }
    }

    fn store(&mut self, tag: u16, value: &Value) -> Result<Entry> {
        if let Some((_, entry)) = self.shared.iter().find(|(other, entry)| entry.tag == tag && other == value) {
            return Ok(*entry);
        }
        let entry = self.file.store_entry(tag, value)?;
        self.shared.extend((value.as_bytes().len() >= SMALLEST_SHARED).then(|| (value.clone(), entry)));
        Ok(entry)
    }

    /// Notes an entry that goes, with all that hangs from it.
    fn discard(
        &mut self,
        parent: &StoredDirectory,
        family: Family,
        entry: Entry,
        is_replaced: bool,
        depth: u32,
    ) -> Result<()> {
        self.file.budget.check_depth(depth)?;
        self.left.values.push(OldValue { family, entry, is_replaced });
        let Some(family) = entry.field_type().and_then(|kind| child_family(entry.tag, kind)) else { return Ok(()) };
        for child in self.children_of(parent, &entry)? {
            if child.has_image() {
                return Err(Error::usage(format!(
                    "{} cannot be removed: it holds images",
                    tags::label(Family::Image, entry.tag)
                )));
            }
            if self.discarded.insert(child.offset) {
                self.retire(&child);
                child.entries.iter().try_for_each(|&entry| self.discard(&child, family, entry, false, depth + 1))?;
            }
        }
        Ok(())
    }

    /// Edits the children that `entry` of `parent` points to, and puts a pointer to the new ones among `entries`.
    fn follow(
        &mut self,
        parent: &StoredDirectory,
        entry: Entry,
        family: Family,
        (plan, role): (&Plan, Role),
        depth: u32,
        entries: &mut Vec<Entry>,
    ) -> Result<()> {
        let children = self.children_of(parent, &entry)?;
        let sets_something = role == Role::Page && family != Family::Image && sets_below(plan, family);
        if children.is_empty() && sets_something {
            // The pointer leads nowhere, and a new directory takes its place.
            entries.retain(|other| other.tag != entry.tag);
        }
        let mut offsets = Vec::new();
        for child in &children {
            if let Some(&known) = self.children.get(&child.offset).filter(|_| !sets_something) {
                offsets.extend(known);
                continue;
            }
            self.children.insert(child.offset, Some(child.offset));
            let edited = match family {
                Family::Image => self.image(child, Role::Companion, depth + 1)?,
                _ => self.directory(child, family, (plan, role), depth + 1)?,
            };
            let offset = match &edited {
                None => Some(child.offset),
                Some(edited) if edited.is_empty() => None,
                Some(edited) => Some(self.file.append_entries(edited, child.next)?.offset),
            };
            edited.inspect(|_| self.retire(child));
            self.children.insert(child.offset, offset);
            offsets.extend(offset);
        }
        if offsets.iter().copied().eq(children.iter().map(|child| child.offset)) {
            return Ok(());
        }
        if children.iter().any(|child| child.next != 0) && entry.tag == tags::SUB_IFDS {
            offsets = self.rechain(&children, &offsets, entry.count)?;
        }
        self.left.values.push(OldValue { family: Family::Image, entry, is_replaced: true });
        entries.retain(|other| other.tag != entry.tag);
        if !offsets.is_empty() {
            entries.push(self.pointer(entry.tag, entry.field_type(), &offsets)?);
        }
        Ok(())
    }

    /// Links SubIFDs that were chained to their new versions, and gives those that the parent lists.
    fn rechain(&mut self, old: &[StoredDirectory], offsets: &[u64], listed: u64) -> Result<Vec<u64>> {
        let (mut chained, mut next) = (Vec::new(), 0);
        for &offset in offsets.iter().rev() {
            let stored = self.file.read_stored(offset)?;
            next = self.file.append_entries(&stored.entries, next)?.offset;
            chained.push(next);
        }
        old.iter().for_each(|child| self.retire(child));
        self.left.tables.extend(offsets.iter().filter_map(|&offset| {
            self.file.read_stored(offset).ok().map(|stored| offset..stored.link + self.file.format.offset_size() as u64)
        }));
        Ok(chained.into_iter().rev().take(if listed > 1 { usize::MAX } else { 1 }).collect())
    }

    fn new_child(&mut self, family: Family, plan: &Plan, depth: u32) -> Result<u64> {
        let mut entries =
            self.directory(&StoredDirectory::default(), family, (plan, Role::Page), depth + 1)?.unwrap_or_default();
        let version = match family {
            Family::Exif => Some((exif::EXIF_VERSION, Value::undefined(EXIF_VERSION))),
            Family::Gps => Some((gps::VERSION_ID, GPS_VERSION.into())),
            _ => None,
        };
        if let Some((tag, value)) = version.filter(|(tag, _)| !entries.iter().any(|entry| entry.tag == *tag)) {
            entries.push(self.store(tag, &value)?);
        }
        Ok(self.file.append_entries(&entries, 0)?.offset)
    }

    /// The entry that points to `offsets`, of the type `old` if that holds them.
    fn pointer(&self, tag: u16, old: Option<FieldType>, offsets: &[u64]) -> Result<Entry> {
        let usual = if self.file.format.is_big() { FieldType::Ifd8 } else { FieldType::Long };
        let offsets = Value::from(offsets);
        let kept = old.filter(|kind| kind.size() >= 4).and_then(|kind| offsets.convert(kind).ok());
        self.file.store_entry(tag, &kept.map_or_else(|| offsets.convert(usual), Ok)?)
    }
}

/// Whether something is to be set in a directory of `family`, or in one that hangs from it.
fn sets_below(plan: &Plan, family: Family) -> bool {
    let sets = |family| plan.get(&family).is_some_and(|edits| edits.values().any(|(_, edit)| edit.value.is_some()));
    sets(family) || family == Family::Exif && sets(Family::Interoperability)
}

/// Whether a mask, an overview or a SubIFD gets the value that its page does. Its resolution, for one, must not.
fn follows_page(image: &Image, family: Family, tag: u16) -> bool {
    match (family, image.stored.entry(tag)) {
        (Family::Image, _) if tag == tags::ORIENTATION => image.stored.has_image(),
        (Family::Image, Some(_)) if tag == tags::PHOTOMETRIC_INTERPRETATION => image.is_gray(),
        (Family::Image, Some(_)) if may_reinterpret(tag) => true,
        (Family::Image, Some(entry)) => {
            matches!(entry.field_type(), Some(FieldType::Ascii | FieldType::Byte | FieldType::Undefined))
        }
        (_, old) => old.is_some(),
    }
}
