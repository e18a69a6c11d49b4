//! A mutation that knows the format. Changing bytes blindly seldom adds a well-formed tag that a file lacks.

use ferrotiff::tags::{self, Count, Family};

const ENTRY: usize = 12;
const EDGES: [u32; 12] = [16, 32, 64, 255, 256, 32768, 32803, 65535, 65536, 0x7fff_ffff, 0x8000_0000, 0xffff_ffff];

struct Dice(u64);

impl Dice {
    fn below(&mut self, end: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % end
    }

    /// Mostly small, sometimes at an edge.
    fn number(&mut self) -> u32 {
        if self.below(4) == 0 { EDGES[self.below(EDGES.len())] } else { self.below(13) as u32 }
    }
}

/// A known tag with its proper type and count, and the values that do not fit into the entry.
fn new_entry(dice: &mut Dice, present: Option<u16>, values_at: usize) -> Option<(Vec<u8>, Vec<u8>)> {
    let known = present.and_then(|tag| tags::find(Family::Image, tag));
    let tag = known.or_else(|| tags::all(Family::Image).nth(dice.below(tags::all(Family::Image).count())))?;
    let field_type = *tag.types.get(dice.below(tag.types.len().max(1)))?;
    let count = match tag.count {
        Count::Exactly(count) => count,
        _ => [1, 1, 1, 2, 3, 4, 6, 48][dice.below(8)],
    };
    let size = field_type.size().min(4);
    let mut values = Vec::new();
    for _ in 0..count as usize * field_type.size() / size {
        values.extend(&dice.number().to_le_bytes()[..size]);
    }
    let mut entry = [&tag.number.to_le_bytes()[..], &(field_type as u16).to_le_bytes(), &count.to_le_bytes()].concat();
    match values.len() {
        0..=4 => entry.append(&mut values),
        _ => entry.extend((values_at as u32).to_le_bytes()),
    }
    entry.resize(ENTRY, 0);
    Some((entry, values))
}

/// A little-endian classic file with one tag of its first directory added or replaced.
fn with_new_tag(file: &[u8], dice: &mut Dice) -> Option<Vec<u8>> {
    let offset = u32::from_le_bytes(*file.strip_prefix(b"II*\0")?.first_chunk()?) as usize;
    let (count, rest) = file.get(offset..)?.split_first_chunk()?;
    let (entries, rest) = rest.split_at_checked(usize::from(u16::from_le_bytes(*count)) * ENTRY)?;
    let (link, rest) = rest.split_at_checked(4)?;
    let kept = if rest.is_empty() { &file[..offset] } else { file };

    let tag_of = |entry: &[u8]| u16::from_le_bytes([entry[0], entry[1]]);
    let mut entries: Vec<&[u8]> = entries.chunks(ENTRY).collect();
    let present = entries.get(dice.below(2 * entries.len() + 1)).map(|entry| tag_of(entry));
    let (entry, values) = new_entry(dice, present, kept.len())?;
    entries.retain(|other| tag_of(other) != tag_of(&entry));
    entries.insert(entries.partition_point(|other| tag_of(other) < tag_of(&entry)), &entry);

    let mut changed = [kept, &values, &(entries.len() as u16).to_le_bytes(), &entries.concat(), link].concat();
    changed.get_mut(4..8)?.copy_from_slice(&((kept.len() + values.len()) as u32).to_le_bytes());
    Some(changed)
}

/// For `fuzz_mutator!`: every other mutation sets a tag, and the rest are libFuzzer's.
pub fn tags_or_bytes(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    let mut dice = Dice(seed.into());
    match (dice.below(2) == 0).then(|| with_new_tag(&data[..size], &mut dice)).flatten() {
        Some(changed) if changed.len() <= max_size => {
            data[..changed.len()].copy_from_slice(&changed);
            changed.len()
        }
        _ => libfuzzer_sys::fuzzer_mutate(data, size, max_size),
    }
}
