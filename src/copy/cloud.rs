//! The layout of a cloud-optimized GeoTIFF (OGC 21-026): all directories first, then the tiles from the smallest
//! overview to the full image, so that a client needs few range requests.

use super::Meter;
use super::job::Plan;
use super::raw::{copy_bytes, narrowest, write_zeros};
use crate::container::{Container, Directory, Value, Variant};
use crate::image::{Extent, Reader, SEGMENT_TAGS, Writer};
use crate::tags;
use crate::{Error, ErrorKind, Result, Warnings};

const GEO_KEY_DIRECTORY: u16 = 34735;
const GHOST_START: &str = "GDAL_STRUCTURAL_METADATA_SIZE=";
/// The start, six digits, and " bytes\n".
const GHOST_FIRST_LINE: usize = GHOST_START.len() + 13;
const LAYOUT: &str = "LAYOUT=IFDS_BEFORE_DATA\nBLOCK_ORDER=ROW_MAJOR\n";
const LEADER: &str = "BLOCK_LEADER=SIZE_AS_UINT4\n";
const TRAILER: &str = "BLOCK_TRAILER=LAST_4_BYTES_REPEATED\n";
/// The space leaves GDAL room to write YES.
const UNEDITED: &str = "KNOWN_INCOMPATIBLE_EDITION=NO\n ";
const INTERLEAVED: &str = "MASK_INTERLEAVED_WITH_IMAGERY=YES\n";
const MARGIN: u64 = 4;
/// An entry of BigTIFF, an offset, and padding.
const CHILD_POINTER_BYTES: u64 = 32;

/// The text between the header and the first directory in which GDAL describes the layout.
pub(super) struct Ghost(String);

impl Ghost {
    pub fn read(source: &Container) -> Result<Option<Self>> {
        let (start, mut line) = (source.format.header(0).len() as u64, [0; GHOST_FIRST_LINE]);
        source.read_some(start, &mut line)?;
        let digits = line.strip_prefix(GHOST_START.as_bytes()).and_then(|rest| str::from_utf8(&rest[..6]).ok());
        let Some(length) = digits.and_then(|digits| digits.parse().ok()) else { return Ok(None) };
        let mut text = vec![0; length];
        source.read_some(start + line.len() as u64, &mut text)?;
        Ok(String::from_utf8(text).ok().map(Self))
    }

    fn new(has_masks: bool) -> Self {
        Self([LAYOUT, LEADER, TRAILER, UNEDITED, if has_masks { INTERLEAVED } else { "" }].concat())
    }

    pub fn length(&self) -> u64 {
        (GHOST_FIRST_LINE + self.0.len()) as u64
    }

    /// The bytes that it declares before and after each tile.
    pub fn margins(&self) -> (u64, u64) {
        [LEADER, TRAILER].map(|line| if self.0.contains(line) { MARGIN } else { 0 }).into()
    }

    fn bytes(&self) -> Vec<u8> {
        format!("{GHOST_START}{:06} bytes\n{}", self.0.len(), self.0).into_bytes()
    }
}

/// Whether a file is a GeoTIFF of tiled images whose directories all come before their data.
pub(crate) fn is_cloud_optimized(file: &Reader) -> Result<bool> {
    let ghost = Ghost::read(file.container())?;
    let (mut last_directory, mut first_tile) = (0, u64::MAX);
    for index in 0..file.directory_count()? {
        let Some(offset) = file.directory_offset(index)? else { break };
        let stored = file.stored_directory(offset)?;
        let is_geo = index > 0 || ghost.is_some() || stored.entry(GEO_KEY_DIRECTORY).is_some();
        let Some(entry) = stored.entry(tags::TILE_OFFSETS).filter(|_| is_geo && offset > last_directory) else {
            return Ok(false);
        };
        let offsets = match file.stored_value(entry) {
            Err(error) if error.kind() == ErrorKind::Format => return Ok(false),
            offsets => offsets?,
        };
        first_tile = crate::container::child_offsets(&offsets).fold(first_tile, u64::min);
        last_directory = offset;
    }
    Ok(last_directory != 0 && last_directory < first_tile && ghost.is_none_or(|ghost| !ghost.0.contains("EDITION=YES")))
}

pub(crate) fn warn_of_loss(warnings: &mut Warnings) {
    warnings.warn("not-cloud-optimized", "the original is a cloud-optimized GeoTIFF, but the copy is not");
}

/// Whether the layout can be kept: it has no place for an image's data other than tiles.
pub(super) fn can_be_kept(file: &Reader) -> Result<bool> {
    for index in 0..file.directory_count()? {
        let Some(offset) = file.directory_offset(index)? else { break };
        let stored = file.stored_directory(offset)?;
        if [tags::STRIP_OFFSETS, tags::JPEG_PROC, tags::JPEG_INTERCHANGE_FORMAT]
            .iter()
            .any(|&tag| stored.entry(tag).is_some())
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// One image whose tiles are in the temporary file.
struct Level {
    directory: Directory,
    tiles: Vec<Extent>,
}

impl Level {
    fn new(directory: Directory) -> Self {
        let column = |tag| directory.get(tag).and_then(Value::integers::<u64>).unwrap_or_default();
        let pairs = column(tags::TILE_OFFSETS).into_iter().zip(column(tags::TILE_BYTE_COUNTS));
        Self { tiles: pairs.map(|(offset, length)| Extent { offset, length }).collect(), directory }
    }

    fn size(&self) -> [Option<u32>; 2] {
        [tags::IMAGE_WIDTH, tags::IMAGE_LENGTH].map(|tag| self.directory.integer(tag))
    }

    fn is_mask_of(&self, image: &Self) -> bool {
        let is_mask = self.directory.integer::<u32>(tags::NEW_SUBFILE_TYPE).unwrap_or(0) & 4 != 0;
        is_mask && self.size() == image.size() && self.tiles.len() == image.tiles.len()
    }
}

/// The room at the start of a file whose tiles are in their places.
pub(super) struct Front {
    levels: Vec<Level>,
    ghost: Option<Ghost>,
}

/// Moves the tiles of `plans` and of their overviews from `spool` to the empty `writer`, behind room for the directories.
pub(super) fn place_tiles(
    writer: &Writer,
    plans: &[Plan],
    spool: &Container,
    has_ghost: bool,
    meter: &mut Meter,
) -> Result<Front> {
    let directories = plans.iter().flat_map(|plan| [&plan.directory].into_iter().chain(&plan.overviews));
    let (target, mut levels) = (writer.data_container(), Vec::from_iter(directories.cloned().map(Level::new)));
    if levels.iter().any(|level| level.tiles.is_empty()) {
        return Err(Error::usage("a cloud-optimized file has no place for a directory without an image"));
    }
    let mut order: Vec<usize> = (0..levels.len()).collect();
    order.sort_by_key(|&index| levels[index].size());
    let groups: Vec<&[usize]> = order.chunk_by(|&image, &next| levels[next].is_mask_of(&levels[image])).collect();
    let ghost = has_ghost.then(|| Ghost::new(groups.iter().all(|group| group.len() == 2)));
    let margin = if has_ghost { MARGIN } else { 0 };

    // The directories get the room that they would need as BigTIFF, if the file may turn out to be that.
    let tiles = levels.iter().map(|level| level.tiles.len() as u64).sum::<u64>();
    let mut front = target.clone();
    let bytes = levels.iter().flat_map(|level| &level.tiles).map(|tile| tile.length).sum::<u64>() + 32 * tiles;
    let children = plans.iter().map(|plan| plan.child_count() as u64).sum::<u64>();
    if !writer.container().format.is_big() && bytes < 1 << 31 && children == 0 {
        front.format.variant = Variant::Classic;
    }
    let tables = levels.iter().map(|level| front.room_for_directory(&level.directory)).sum::<Result<u64>>()?
        + children * CHILD_POINTER_BYTES;
    let mut end = 18 + ghost.as_ref().map_or(0, Ghost::length) + tables + tiles * 2 * front.format.offset_size() as u64;
    let start = target.end()?;
    write_zeros(&target, start, end - start)?;

    for group in groups {
        for tile in 0..levels[group[0]].tiles.len() {
            for &level in group {
                let extent = &mut levels[level].tiles[tile];
                if !extent.is_absent() {
                    copy_tile(spool, *extent, &target, end, margin, meter)?;
                    extent.offset = end + margin;
                    end = extent.end() + margin;
                }
            }
        }
    }
    Ok(Front { levels, ghost })
}

impl Front {
    /// Fills the room with `directories`, which are those of the plans once these are written. Their children go last.
    pub fn write(mut self, writer: &Writer, directories: Vec<Directory>) -> Result<()> {
        directories.iter().try_for_each(|directory| writer.become_big_if_needed(directory))?;
        for (level, directory) in self.levels.iter_mut().zip(directories) {
            level.directory = directory;
            writer.container().write_children(&mut level.directory)?;
        }
        write_front(writer, self.levels, self.ghost)
    }
}

/// GDAL frames each tile with its length and a repeat of its last four bytes, which show it that the file is unedited.
fn copy_tile(
    spool: &Container,
    tile: Extent,
    target: &Container,
    at: u64,
    margin: u64,
    meter: &mut Meter,
) -> Result<()> {
    target.write(at, &(tile.length as u32).to_le_bytes()[..margin as usize])?;
    copy_bytes(spool, tile, target, at + margin, meter)?;
    let trailer = &mut [0; MARGIN as usize][..margin as usize];
    spool.read(tile.end() - margin.min(tile.length), &mut trailer[..margin.min(tile.length) as usize])?;
    target.write(at + margin + tile.length, trailer)
}

/// Writes the directories together and the tables of tiles after them, so that one request gets all the directories.
fn write_front(writer: &Writer, mut levels: Vec<Level>, ghost: Option<Ghost>) -> Result<()> {
    let target = writer.container();
    let mut at = target.format.header(0).len() as u64;
    if let Some(ghost) = ghost {
        target.write(at, &ghost.bytes())?;
        at += ghost.length();
    }
    let mut tables_at = at;
    for level in &mut levels {
        SEGMENT_TAGS.iter().for_each(|&tag| _ = level.directory.remove(tag));
        tables_at += target.room_for_directory(&level.directory)? + 2 * target.format.entry_size() as u64;
    }
    for Level { directory, tiles } in &mut levels {
        let offsets = narrowest(target, tiles.iter().map(|tile| tile.offset))?;
        let lengths = narrowest(target, tiles.iter().map(|tile| tile.length))?;
        for (tag, value) in [(tags::TILE_OFFSETS, offsets), (tags::TILE_BYTE_COUNTS, lengths)] {
            let size = value.as_bytes().len();
            directory.set(tag, value.clone());
            if size > target.format.offset_size() {
                tables_at = tables_at.next_multiple_of(2);
                target.write_value(tables_at, &value)?;
                directory.keep_value_at(tag, tables_at);
                tables_at += size as u64;
            }
        }
        let stored = target.write_directory_at(directory, at)?;
        at += target.room_for_directory(directory)?;
        writer.file().link(&stored, &mut Warnings::default())?;
    }
    Ok(())
}
