//! Finding the frames of a file, and each one's main image and thumbnail (ISO 12234-2, 4.3 and 4.4).

use super::field::Field;
use super::{Camera, VERSION, exif, placement};
use crate::color::value_in_first_directory;
use crate::tags::{self, Family};
use crate::{Directory, Error, ErrorKind, Page, Reader, Result, Warning, Warnings};

/// One shot: the only one of its file, or one of a burst.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frame {
    /// The number of the page that holds its camera data, as [`edit`](super::edit) takes it.
    pub page: u32,
    /// The image at full resolution.
    ///
    /// It has the frame's Orientation, ICC profile and white balance among its tags, wherever the file keeps them, so
    /// [`Page::pixels`] shows it rightly. For a colour filter array that is a plain demosaiced preview.
    pub main: Page,
    /// The image at reduced resolution.
    pub thumbnail: Option<Page>,
    /// The camera data. What only an Exif directory has is here too, as far as TIFF/EP can express it.
    pub camera: Camera,
    /// What was odd about the frame, and whether it is of a newer version. These are in the file's log too.
    pub warnings: Vec<Warning>,
    /// The tags of the main image's directory, unless that is also the one with the camera data.
    pub(super) own_tags: Vec<u16>,
    /// How many images the frame has besides the main image and the thumbnail.
    pub(super) other_images: usize,
}

/// The frames of a file, in the order in which they were taken. A damaged one is an error, and the rest still follow.
///
/// The file need not call itself TIFF/EP: [`Camera::version`] tells whether it does.
pub fn frames(file: &Reader) -> impl Iterator<Item = Result<Frame>> {
    let version = version_of(file);
    roots(file).map(move |(index, root, chained)| Frame::read(index, root?, chained, version.clone()?))
}

/// The frame whose [`Frame::page`] is `page`, even if other frames are damaged.
pub fn frame_at(file: &Reader, page: u32) -> Result<Frame> {
    match roots(file).take_while(|(index, ..)| *index <= page).find(|(index, ..)| *index == page) {
        Some((_, root, chained)) => Frame::read(page, root?, chained, version_of(file)?),
        None => file.page(page).and(Err(Error::usage(format!("page {page} is no frame of its own")))),
    }
}

/// The image to show for page `index` of any file: the page itself, or the main image if it is only a thumbnail.
pub fn main_image(file: &Reader, index: u32) -> Result<Page> {
    let page = file.page(index)?;
    if is_reduced(&page) && has_tree(&page) { Ok(frame_at(file, index)?.main) } else { Ok(page) }
}

/// The first page of each frame with its number, and the next page if that belongs to it too.
fn roots(file: &Reader) -> impl Iterator<Item = (u32, Result<Page>, Option<Page>)> {
    let mut pages = (0..).zip(file.pages()).peekable();
    std::iter::from_fn(move || {
        let (index, root) = pages.next()?;
        // Some writers chain a thumbnail and its image, where the standard wants a tree.
        let chained = pages.next_if(|(_, next)| match (&root, next) {
            (Ok(root), Ok(next)) => is_reduced(next) != is_reduced(root) && !has_tree(next) && !has_tree(root),
            _ => false,
        });
        Some((index, root, chained.and_then(|(_, next)| next.ok())))
    })
}

fn subfile_type(page: &Page) -> u32 {
    page.directory().integer(tags::NEW_SUBFILE_TYPE).unwrap_or(0)
}

pub(super) fn is_reduced(page: &Page) -> bool {
    subfile_type(page) & 1 != 0
}

fn has_tree(page: &Page) -> bool {
    page.directory().contains(tags::SUB_IFDS)
}

fn area(page: &Page) -> u64 {
    u64::from(page.layout().width) * u64::from(page.layout().height)
}

impl Frame {
    fn read(index: u32, root: Page, chained: Option<Page>, version: Option<[u8; 4]>) -> Result<Self> {
        Self::assemble(index, root, chained, version).map_err(|error| error.at(format_args!("page {index}")))
    }

    fn assemble(index: u32, root: Page, chained: Option<Page>, version: Option<[u8; 4]>) -> Result<Self> {
        const MASK: u32 = 4;
        let mut warnings = Warnings::default();
        if chained.is_some() {
            warnings.warn("ep-chained-thumbnail", "a thumbnail and its main image are chained, not a tree");
        }
        let mut images = sub_images(&root, &mut warnings)?;
        images.extend(chained);
        let besides_main = images.len();
        images.retain(|image| subfile_type(image) & MASK == 0);
        let rank = |page: &Page| (!is_reduced(page), area(page));
        let best = images.iter().fold(&root, |best, image| if rank(image) > rank(best) { image } else { best });
        if is_reduced(best) {
            warnings
                .warn("ep-no-main-image", "no image is at full resolution, so the largest is taken for the main one");
        }
        let is_main_first = best.stored().offset == root.stored().offset;
        let own_tags = if is_main_first { Vec::new() } else { placement::tags_of(best.directory()) };
        let (main, thumbnail) = match is_main_first {
            true => (root.clone(), images.iter().filter(|image| is_reduced(image)).min_by_key(|image| area(image))),
            false => (inherit(best, &root)?, Some(&root)),
        };
        let own_images = if is_main_first { 0 } else { sub_images(best, &mut warnings)?.len() };
        let mut directory = with_children(&root, &mut warnings)?;
        exif::fill_from_exif(&mut directory);
        let (camera, untyped) = Camera::from_directory(&directory, root.container().format.order);
        warn_if_newer(camera.version.max(version), &mut warnings);
        let warnings = [warnings.take(), untyped].concat();
        root.container().diagnostics.note_about(Some(root.stored().offset), &warnings);
        let other_images = besides_main + own_images - usize::from(thumbnail.is_some());
        Ok(Self { page: index, main, thumbnail: thumbnail.cloned(), camera, warnings, own_tags, other_images })
    }
}

/// The images in SubIFDs. One that cannot be read is an error only if it may be the main image.
fn sub_images(root: &Page, warnings: &mut Warnings) -> Result<Vec<Page>> {
    let Some(pointers) = root.directory().get(tags::SUB_IFDS) else { return Ok(Vec::new()) };
    let children = root.container().read_children(root.stored().offset, tags::SUB_IFDS, pointers, warnings)?;
    let (mut images, mut failure) = (Vec::new(), None);
    for child in children.into_iter().filter(|child| child.has_image()) {
        match Page::load(root.container(), root.workers(), child).inspect(Page::log_repairs) {
            Ok(image) => images.push(image),
            Err(error) => failure = failure.or(Some(error.at("a SubIFD"))),
        }
    }
    if warnings.contains("unreadable-child") && images.iter().chain([root]).all(is_reduced) {
        let causes: Vec<_> = warnings.as_slice().iter().map(Warning::to_string).collect();
        return Err(Error::format(format!("the main image cannot be found: {}", causes.join("; "))));
    }
    match failure {
        Some(error) if !is_damage(&error) || images.iter().chain([root]).all(is_reduced) => return Err(error),
        Some(error) => warnings.warn_about("unreadable-child", tags::SUB_IFDS, error),
        None => {}
    }
    Ok(images)
}

fn is_damage(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Format | ErrorKind::Unsupported)
}

/// Gives the main image the tags of the frame's first directory that showing it needs, where it lacks them.
fn inherit(main: &Page, root: &Page) -> Result<Page> {
    let mut stored = main.stored().clone();
    let lacking = placement::INHERITED.into_iter().filter(|&tag| main.stored().entry(tag).is_none());
    for entry in lacking.filter_map(|tag| root.stored().entry(tag)) {
        let place = stored.entries.iter().take_while(|other| other.tag < entry.tag).count();
        stored.entries.insert(place, *entry);
    }
    match stored.entries.len() == main.stored().entries.len() {
        true => Ok(main.clone()),
        false => Page::load(main.container(), main.workers(), stored),
    }
}

/// A page's fields, with children in place of its pointers to metadata.
pub(super) fn with_children(page: &Page, warnings: &mut Warnings) -> Result<Directory> {
    let mut directory = page.directory().clone();
    directory.remove(tags::SUB_IFDS);
    page.container().adopt_children(page.stored().offset, &mut directory, warnings)?;
    directory.mark_origin_of_children(page.container());
    Ok(directory)
}

/// The version in the first directory, which later frames of a burst need not repeat.
pub(super) fn version_of(file: &Reader) -> Result<Option<[u8; 4]>> {
    let stated = value_in_first_directory(file.container(), tags::TIFF_EP_STANDARD_ID)?;
    Ok(stated.and_then(|version| Field::read(&version, file.byte_order())))
}

/// Warns of a version newer than [`VERSION`]. The standard asks an editor to tell its user of that.
pub(super) fn warn_if_newer(version: Option<[u8; 4]>, warnings: &mut Warnings) {
    let dotted = |version: [u8; 4]| version.map(|part| part.to_string()).join(".");
    if let Some(newer) = version.filter(|&version| version > VERSION) {
        let (label, newer, known) =
            (tags::label(Family::Image, tags::TIFF_EP_STANDARD_ID), dotted(newer), dotted(VERSION));
        let message = format_args!(
            "{label} is {newer}, newer than {known}: an edit keeps the tags that it does not know, but may make them untrue"
        );
        warnings.warn("ep-newer-version", message);
    }
}
