//! Builds, byte by byte, little-endian files that no careful writer would make.

use ferrotiff::tags::{self, Compression, Photometric};
use ferrotiff::{Directory, Value};

use crate::support::{first_page, one_page};

/// Where a recipe's data lies in its file.
pub const DATA: u32 = 8;

/// Entries in the order given, over some data.
#[derive(Clone)]
pub struct Recipe {
    pub data: Vec<u8>,
    /// Tag, type, count, and the value's bytes or else its offset.
    entries: Vec<(u16, u16, u32, Vec<u8>)>,
}

impl Recipe {
    pub fn empty(data: &[u8]) -> Self {
        Self { data: data.to_vec(), entries: Vec::new() }
    }

    /// A valid uncompressed image in one strip.
    pub fn image(width: u32, height: u32, samples: u16, bits: u16, photometric: Photometric, data: &[u8]) -> Self {
        let mut image = Directory::for_image(width, height, samples, bits, photometric);
        image
            .set(tags::STRIP_OFFSETS, DATA)
            .set(tags::ROWS_PER_STRIP, height)
            .set(tags::STRIP_BYTE_COUNTS, data.len() as u32);
        image.iter().fold(Self::empty(data), |recipe, (tag, value)| recipe.with(tag, value.clone()))
    }

    /// Four pixels by six, 8-bit gray, holding 0 to 23.
    pub fn gray() -> Self {
        Self::image(4, 6, 1, 8, Photometric::MIN_IS_BLACK, &gray_pixels())
    }

    /// Sets a field, keeping the order.
    pub fn with(self, tag: u16, value: impl Into<Value>) -> Self {
        let mut recipe = self.without(tag).followed_by(tag, value);
        recipe.entries.sort_by_key(|entry| entry.0);
        recipe
    }

    pub fn without(mut self, tag: u16) -> Self {
        self.entries.retain(|entry| entry.0 != tag);
        self
    }

    /// Adds an entry at the end, whatever is there.
    pub fn followed_by(mut self, tag: u16, value: impl Into<Value>) -> Self {
        let value = value.into();
        let mut bytes = value.as_bytes().to_vec();
        if cfg!(target_endian = "big") {
            bytes.chunks_mut(value.field_type().size().min(4)).for_each(<[u8]>::reverse);
        }
        self.entries.push((tag, value.field_type() as u16, value.count() as u32, bytes));
        self
    }

    /// Adds an entry that claims any type and count at `offset`.
    pub fn claiming(mut self, tag: u16, type_code: u16, count: u32, offset: u32) -> Self {
        self.entries.push((tag, type_code, count, offset.to_le_bytes().to_vec()));
        self
    }

    /// Appends the values and the directory, and returns its offset. Its link is the file's last four bytes.
    pub fn append_to(&self, file: &mut Vec<u8>) -> u32 {
        let mut table = (self.entries.len() as u16).to_le_bytes().to_vec();
        for (tag, kind, count, bytes) in &self.entries {
            let mut field = if bytes.len() > 4 { (file.len() as u32).to_le_bytes().to_vec() } else { bytes.clone() };
            field.resize(4, 0);
            file.extend(bytes.iter().filter(|_| bytes.len() > 4));
            table.extend([&tag.to_le_bytes()[..], &kind.to_le_bytes(), &count.to_le_bytes(), &field].concat());
        }
        let offset = file.len() as u32;
        file.extend(table.into_iter().chain([0; 4]));
        offset
    }

    pub fn build(&self) -> Vec<u8> {
        chain(std::slice::from_ref(self))
    }
}

pub fn gray_pixels() -> Vec<u8> {
    (0..24).collect()
}

/// The gray image in strips of four rows and of two, with a gap between them.
pub fn two_strips(compression: Compression) -> Recipe {
    let strip = |rows: &[u8]| {
        let mut image = Directory::for_image(4, rows.len() as u32 / 4, 1, 8, Photometric::MIN_IS_BLACK);
        first_page(&one_page(image.set(tags::COMPRESSION, compression.0), rows)).read_raw_segment(0).unwrap()
    };
    let (first, second) = (strip(&gray_pixels()[..16]), strip(&gray_pixels()[16..]));
    Recipe::image(4, 6, 1, 8, Photometric::MIN_IS_BLACK, &[&first[..], &[0; 3], &second].concat())
        .with(tags::COMPRESSION, compression.0)
        .with(tags::ROWS_PER_STRIP, 4u32)
        .with(tags::STRIP_OFFSETS, [DATA, DATA + first.len() as u32 + 3])
        .with(tags::STRIP_BYTE_COUNTS, [first.len() as u32, second.len() as u32])
}

/// A file of several directories, all over the first one's data.
pub fn chain(recipes: &[Recipe]) -> Vec<u8> {
    let mut file = [b"II*\0\0\0\0\0", &recipes[0].data[..]].concat();
    let mut link = 4;
    for recipe in recipes {
        let offset = recipe.append_to(&mut file);
        file[link..link + 4].copy_from_slice(&offset.to_le_bytes());
        link = file.len() - 4;
    }
    file
}

/// Points the last directory's link at `offset`.
pub fn link_last_to(file: &mut [u8], offset: u32) {
    let link = file.len() - 4;
    file[link..].copy_from_slice(&offset.to_le_bytes());
}

pub fn first_offset(file: &[u8]) -> u32 {
    u32::from_le_bytes(file[4..8].try_into().unwrap())
}
