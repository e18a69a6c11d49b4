//! Small conforming files that a test can spoil in one way.

use ferrotiff::codec::CodecOptions;
use ferrotiff::io::{Memory, Sink, Source};
use ferrotiff::tags::*;
use ferrotiff::{ByteOrder, Directory, Rational, SizeClass, Value, WriteOptions, Writer};

use crate::support::{first_page, one_page};

/// A directory with its data. Nothing is added to it, checked or repaired on the way to the file.
#[derive(Clone, Default)]
pub struct Draft {
    fields: Directory,
    segments: Vec<Vec<u8>>,
    /// Fields that are set or removed after the segments' tables have been made.
    overrides: Vec<(u16, Option<Value>)>,
    sub_images: Vec<Draft>,
    later_pages: Vec<Draft>,
    is_big: bool,
    /// Files that lie beside this one, by name.
    pub neighbours: Vec<(&'static str, Draft)>,
    /// The size that the file has once zeros are appended.
    pub padded_size: u64,
    patches: Vec<fn(&mut Bytes)>,
}

/// A little-endian classic file.
pub struct Bytes(pub Vec<u8>);

impl Bytes {
    pub fn get(&self, at: usize, size: usize) -> usize {
        self.0[at..at + size].iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte))
    }

    pub fn put(&mut self, at: usize, size: usize, number: usize) {
        self.0[at..at + size].copy_from_slice(&number.to_le_bytes()[..size]);
    }

    pub fn directory(&self) -> usize {
        self.get(4, 4)
    }

    pub fn link(&self) -> usize {
        self.directory() + 2 + 12 * self.get(self.directory(), 2)
    }

    pub fn entry(&self, tag: u16) -> usize {
        (self.directory() + 2..self.link()).step_by(12).find(|&at| self.get(at, 2) == usize::from(tag)).unwrap()
    }

    /// Appends a copy of some bytes at an even offset plus `skew`, and points to it from `pointer`.
    pub fn relocate(&mut self, pointer: usize, size: usize, skew: usize) {
        let (old, new) = (self.get(pointer, 4), self.0.len().next_multiple_of(2) + skew);
        self.0.resize(new, 0);
        self.0.extend_from_within(old..old + size);
        self.put(pointer, 4, new);
    }

    pub fn move_directory(&mut self, skew: usize) {
        self.relocate(4, self.link() + 4 - self.directory(), skew);
    }
}

impl Draft {
    pub fn with(mut self, tag: u16, value: impl Into<Value>) -> Self {
        self.overrides.push((tag, Some(value.into())));
        self
    }

    pub fn short(self, tag: u16, value: u16) -> Self {
        self.with(tag, value)
    }

    pub fn without(mut self, tag: u16) -> Self {
        self.overrides.push((tag, None));
        self
    }

    pub fn child(mut self, tag: u16, field: u16, value: impl Into<Value>) -> Self {
        self.fields.remove(tag);
        self.fields.add_child(tag, Directory::new().set(field, value).clone());
        self
    }

    pub fn data(mut self, change: impl FnOnce(&mut Vec<u8>)) -> Self {
        change(self.segments.last_mut().unwrap());
        self
    }

    pub fn sub_image(mut self, change: impl FnOnce(Self) -> Self) -> Self {
        let changed = change(self.sub_images.remove(0));
        self.sub_images.push(changed);
        self
    }

    pub fn then(mut self, page: Self) -> Self {
        self.later_pages.push(page);
        self
    }

    pub fn beside(mut self, name: &'static str, file: Self) -> Self {
        self.neighbours.retain(|(other, _)| *other != name);
        self.neighbours.push((name, file));
        self
    }

    pub fn padded_to(self, padded_size: u64) -> Self {
        Self { padded_size, ..self }
    }

    pub fn big(self) -> Self {
        Self { is_big: true, ..self }
    }

    pub fn patch(mut self, patch: fn(&mut Bytes)) -> Self {
        self.patches.push(patch);
        self
    }

    fn store(&self, file: &Memory) -> Directory {
        let (mut fields, mut offsets) = (self.fields.clone(), Vec::new());
        for segment in &self.segments {
            let offset = file.size().unwrap().next_multiple_of(2);
            file.write_at(offset, segment).unwrap();
            offsets.push(if segment.is_empty() { 0 } else { offset as u32 });
        }
        let lengths: Vec<u32> = self.segments.iter().map(|segment| segment.len() as u32).collect();
        match fields.contains(TILE_WIDTH) {
            true => fields.set(TILE_OFFSETS, offsets).set(TILE_BYTE_COUNTS, lengths),
            false => fields.set(STRIP_OFFSETS, offsets).set(STRIP_BYTE_COUNTS, lengths),
        };
        self.sub_images.iter().for_each(|image| _ = fields.add_child(SUB_IFDS, image.store(file)));
        for (tag, value) in self.overrides.clone() {
            fields.remove(tag);
            value.into_iter().for_each(|value| _ = fields.set(tag, value));
        }
        fields
    }

    pub fn bytes(&self) -> Vec<u8> {
        let (file, mut options) = (Memory::default(), WriteOptions::default());
        options.byte_order = ByteOrder::Little;
        options.size_class = if self.is_big { SizeClass::Big } else { SizeClass::Classic };
        let mut writer = Writer::new(file.clone(), &options).unwrap();
        [self].into_iter().chain(&self.later_pages).for_each(|page| writer.add_page(page.store(&file)).unwrap());
        let mut bytes = Bytes(file.take());
        self.patches.iter().for_each(|patch| patch(&mut bytes));
        bytes.0
    }
}

pub fn fractions(numerators: &[u32]) -> Value {
    numerators.iter().map(|&numerator| Rational::new(numerator, 1)).collect::<Vec<_>>().into()
}

/// 32 by 32 pixels of zero in one strip, unless `change` says otherwise, through the library's own codecs.
pub fn encoded(samples: u16, bits: u16, photometric: u16, change: impl FnOnce(&mut Directory)) -> Draft {
    let mut fields = Directory::for_image(32, 32, samples, bits, Photometric(photometric));
    fields.set(X_RESOLUTION, fractions(&[72])).set(Y_RESOLUTION, fractions(&[72]));
    change(&mut fields);
    let page = first_page(&one_page(&fields, &vec![0; 128 * usize::from(samples * bits)]));
    let segments = (0..page.layout().segment_count()).map(|index| page.read_raw_segment(index).unwrap()).collect();
    Draft { fields: page.directory().clone(), segments, ..Draft::default() }
}

pub fn plain(samples: u16, bits: u16, photometric: u16) -> Draft {
    encoded(samples, bits, photometric, |_| ())
}

pub fn compressed(samples: u16, bits: u16, photometric: u16, compression: u16) -> Draft {
    encoded(samples, bits, photometric, |fields| _ = fields.set(COMPRESSION, compression))
}

pub fn gray() -> Draft {
    plain(1, 8, 1)
}

pub fn rgb() -> Draft {
    plain(3, 8, 2)
}

pub fn palette() -> Draft {
    plain(1, 4, 1).short(PHOTOMETRIC_INTERPRETATION, 3).with(COLOR_MAP, [0u16; 48])
}

pub fn tiled() -> Draft {
    encoded(1, 8, 1, |fields| _ = fields.set(TILE_WIDTH, 16u16).set(TILE_LENGTH, 16u16))
}

/// YCbCr in two strips, with shared tables.
pub fn jpeg() -> Draft {
    encoded(3, 8, 6, |fields| _ = fields.set(COMPRESSION, 7u16).set(ROWS_PER_STRIP, 16u16))
}

/// One strip that has its own tables.
pub fn whole_jpeg() -> Vec<u8> {
    let (mut fields, mut options) = (Directory::for_image(32, 32, 1, 8, Photometric(1)), CodecOptions::default());
    (options.jpeg.share_huffman_tables, options.jpeg.share_quantization_tables) = (false, false);
    fields.set(COMPRESSION, 7u16);
    let write = |writer: &mut Writer| writer.write_page(fields, &options, &[0; 1024]).unwrap();
    first_page(&crate::support::write(&WriteOptions::default(), write)).read_raw_segment(0).unwrap()
}

/// A TIFF/EP image, without the camera's tags.
pub fn explicit(image: Draft) -> Draft {
    image.with(NEW_SUBFILE_TYPE, 0u32).short(PLANAR_CONFIGURATION, 1).short(RESOLUTION_UNIT, 2)
}

pub fn camera(image: Draft) -> Draft {
    let named = [IMAGE_DESCRIPTION, MAKE, MODEL, SOFTWARE, COPYRIGHT].into_iter();
    let image = named.fold(explicit(image), |image, tag| image.with(tag, ""));
    let image = image.with(DATE_TIME, "2001:10:15 24:00:00").with(DATE_TIME_ORIGINAL, "0000:00:00 00:00:00");
    image.with(TIFF_EP_STANDARD_ID, [1u8, 0, 0, 0]).short(SENSING_METHOD, 2)
}

/// A thumbnail with `main` under it.
pub fn ep_of(main: Draft) -> Draft {
    Draft { sub_images: vec![explicit(main)], ..camera(rgb()).with(NEW_SUBFILE_TYPE, 1u32) }
}

pub fn ep() -> Draft {
    ep_of(rgb())
}

pub fn ep_ycbcr() -> Draft {
    let main = jpeg().with(YCBCR_COEFFICIENTS, fractions(&[0, 1, 0])).with(YCBCR_SUBSAMPLING, [2u16, 2]);
    ep_of(main.short(YCBCR_POSITIONING, 2))
}

pub fn ep_cfa() -> Draft {
    ep_of(plain(1, 8, 32803).with(CFA_REPEAT_PATTERN_DIM, [2u16, 2]).with(CFA_PATTERN, [0u8, 1, 1, 2]))
}

pub fn ct() -> Draft {
    plain(4, 8, 5)
}

pub fn mp() -> Draft {
    plain(1, 8, 0)
}

pub fn bp() -> Draft {
    plain(1, 1, 0)
}

pub fn bl() -> Draft {
    bp().short(COMPRESSION, 32898)
}

pub fn sd() -> Draft {
    encoded(4, 1, 5, |fields| _ = fields.set(PLANAR_CONFIGURATION, 2u16))
}

/// Each line is a marker, one run of 32 pixels, and a marker.
pub fn lw() -> Draft {
    let lines = [0, 0, 0, 32, 0, 0].repeat(32);
    plain(1, 8, 5).short(COMPRESSION, 32896).with(COLOR_TABLE, [0u8; 20]).data(|data| *data = lines)
}

pub fn hc() -> Draft {
    let lines = [[0; 6], [0, 32, 1, 2, 3, 4], [0; 6]].concat().repeat(32);
    ct().short(COMPRESSION, 32897).data(|data| *data = lines)
}

pub fn component(image: Draft) -> Draft {
    image.with(IMAGE_DESCRIPTION, "part").with(X_POSITION, fractions(&[1])).data(Vec::clear)
}

pub fn empty_fp() -> Draft {
    bp().with(NEW_SUBFILE_TYPE, 8u32).with(IMAGE_DESCRIPTION, "page")
}

pub fn fp() -> Draft {
    empty_fp().then(component(lw())).then(component(ct()))
}

/// A final page with the files of its components beside it.
pub fn page_set() -> Draft {
    let named = |image, name: &str| component(image).with(IMAGE_DESCRIPTION, name);
    empty_fp().then(named(lw(), "a.lw")).then(named(ct(), "b.ct")).beside("a.lw", lw()).beside("b.ct", ct())
}
