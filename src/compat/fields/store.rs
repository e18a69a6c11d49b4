//! The state of the current directory's tags.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::convention::TIFFField;
use super::settings::Settings;
use crate::codec::Scheme;
use crate::compat::constants::TIFFTAG_LERC_ADD_COMPRESSION;
use crate::container::{Container, Directory, Value};
use crate::image::Coding;
use crate::image::geometry::{Geometry, widest_sample};
use crate::limits::Budget;
use crate::tags::{self, Compression, ExtraSample, Family, Photometric};
use crate::{Error, Result};

#[derive(Default)]
pub(crate) struct Fields {
    pub family: Family,
    /// The directory was read from a file of the other byte order.
    pub is_swapped: bool,
    pub(super) budget: Budget,
    pub(super) directory: Directory,
    /// The descriptors that programs merged, and those made for unknown tags. Callers keep pointers to them.
    pub(super) registered: BTreeMap<u32, Box<TIFFField>>,
    /// Descriptors that have been replaced, but may still be pointed to.
    #[expect(clippy::vec_box, reason = "callers keep pointers to the entries")]
    pub(super) superseded: Vec<Box<TIFFField>>,
    /// Values as C has set them or seen them. Callers keep pointers into these too.
    pub(super) views: BTreeMap<u32, Box<Value>>,
    pub(super) default_views: BTreeMap<u16, Box<Value>>,
    /// The last values of the pairs of tags that have been unset.
    pub(super) unset_pairs: BTreeMap<u16, Value>,
    /// What `TIFFGetTagListEntry` goes through, once somebody needs it.
    pub(super) listed: Option<Vec<u32>>,
    pub(super) settings: Settings,

    /// A tag has been set since the directory was read or written.
    pub is_dirty: bool,
    /// Pixels have been written, which freezes the tags that shape them.
    pub is_writing: bool,
    /// The program has set SubIFDs, so the directories that it writes next are those.
    pub expects_children: bool,
    /// Subsampled chroma planes have Technical Note 2's size, not libtiff's.
    pub has_small_chroma: bool,
    is_from_file: bool,
    /// A replaced `vsetfield` is being shown a value that is stored already.
    pub(super) is_replaying: bool,

    geometry: Option<Geometry>,
    coding: Option<Arc<Coding>>,
    /// Counts the changes after which an encoder must be made anew.
    pub generation: u32,
}

/// The tags that a [`Coding`] or a [`Geometry`] is made from.
fn shapes_pixels(tag: u16) -> bool {
    use tags::*;
    matches!(
        tag,
        IMAGE_WIDTH..=FILL_ORDER
            | SAMPLES_PER_PIXEL
            | ROWS_PER_STRIP
            | Y_RESOLUTION
            | PLANAR_CONFIGURATION
            | T4_OPTIONS..=RESOLUTION_UNIT
            | PREDICTOR
            | COLOR_MAP..=TILE_LENGTH
            | EXTRA_SAMPLES
            | SAMPLE_FORMAT
            | JPEG_TABLES
            | JPEG_PROC..=YCBCR_SUBSAMPLING
            | IMAGE_DEPTH
            | TILE_DEPTH
            | SITE..=CMYK_EQUIVALENT
            | LERC_PARAMETERS
    )
}

impl Fields {
    pub fn new(family: Family, budget: &Budget) -> Self {
        let mut fields = Self { family, budget: budget.clone(), listed: Some(Vec::new()), ..Self::default() };
        if family == Family::Image {
            fields.directory.set(tags::COMPRESSION, Compression::NONE);
        }
        fields
    }

    /// Takes the values of a directory that was read, over whatever an extender has set.
    pub fn adopt(&mut self, read: Directory) {
        let preset = std::mem::replace(&mut self.directory, read);
        for (tag, value) in preset.iter() {
            if !self.directory.contains(tag) {
                self.directory.set(tag, value.clone());
            }
        }
        if self.family == Family::Image && !self.directory.contains(tags::PLANAR_CONFIGURATION) {
            self.directory.set(tags::PLANAR_CONFIGURATION, 1u16);
        }
        if self.directory.contains(tags::MATTEING) && !self.directory.contains(tags::EXTRA_SAMPLES) {
            self.directory.set(tags::EXTRA_SAMPLES, [0u16; 0]);
        }
        self.views.retain(|&tag, _| tag > u16::MAX.into());
        (self.listed, self.is_dirty, self.is_from_file) = (None, false, true);
        self.reshape();
        self.imply_extra_samples();
    }

    /// Forgets the values and keeps the descriptors.
    pub fn clear(&mut self) {
        let Self { registered, superseded, .. } = std::mem::replace(self, Self::new(self.family, &self.budget));
        (self.registered, self.superseded) = (registered, superseded);
    }

    pub fn directory(&self) -> &Directory {
        &self.directory
    }

    /// Stores a value as it will be in the file, or removes it.
    pub fn replace(&mut self, tag: u16, value: Option<Value>) {
        let is_same = self.directory.get(tag) == value.as_ref();
        let is_new_or_gone = self.directory.contains(tag) != value.is_some();
        match value {
            Some(value) => _ = self.directory.set(tag, value),
            None => _ = self.directory.remove(tag),
        }
        self.views.remove(&tag.into());
        if is_new_or_gone && self.convention(tag.into()).is_none_or(|convention| convention.is_listed()) {
            self.relist(tag.into());
        }
        self.is_dirty = true;
        if !is_same && shapes_pixels(tag) {
            let generation = self.generation;
            self.reshape();
            // An image that grows row by row keeps its encoder.
            if tag == tags::IMAGE_LENGTH {
                self.generation = generation;
            }
        }
    }

    /// Keeps the tag list in step with a tag that has come or gone.
    fn relist(&mut self, tag: u32) {
        let is_there = u16::try_from(tag).is_ok_and(|tag| self.directory.contains(tag));
        match &mut self.listed {
            Some(listed) if is_there => listed.push(tag),
            Some(listed) => listed.retain(|&other| other != tag),
            None => {}
        }
    }

    /// Drops what was worked out from the tags that shape the pixels.
    pub(super) fn reshape(&mut self) {
        (self.geometry, self.coding, self.generation) = (None, None, self.generation.wrapping_add(1));
    }

    pub fn compression(&self) -> Compression {
        self.directory.integer(tags::COMPRESSION).map_or(Compression::NONE, Compression)
    }

    pub fn scheme(&self) -> &'static Scheme {
        Scheme::of_directory(&self.directory)
    }

    pub fn photometric(&self) -> Option<Photometric> {
        self.directory.integer(tags::PHOTOMETRIC_INTERPRETATION).map(Photometric)
    }

    pub fn samples(&self) -> u16 {
        self.directory.integer(tags::SAMPLES_PER_PIXEL).unwrap_or(1)
    }

    /// BitsPerSample, or the widest if the samples differ.
    pub fn bits(&self) -> u16 {
        widest_sample(&self.directory, self.samples()).unwrap_or(1)
    }

    /// The sizes that the program works with, which libtiff gives even for a directory that is half described.
    #[inline]
    pub fn geometry(&mut self) -> Geometry {
        let geometry = self.geometry.unwrap_or_else(|| self.measure());
        *self.geometry.insert(geometry)
    }

    fn measure(&self) -> Geometry {
        let mut geometry = Geometry::of(&self.directory);
        // libtiff takes strips for tiles of the image's width, once it knows their height.
        if !geometry.is_tiled {
            let has_height = self.is_from_file || self.directory.contains(tags::ROWS_PER_STRIP);
            let [width, _, depth] = geometry.image;
            geometry.tile = if has_height { [width, geometry.rows_per_strip, depth] } else { [0, 0, 1] };
        }
        if self.is_upsampled() {
            geometry.units = None;
        }
        geometry
    }

    pub fn is_tiled(&self) -> bool {
        self.directory.contains(tags::TILE_WIDTH) || self.directory.contains(tags::TILE_LENGTH)
    }

    /// Whether three samples without PhotometricInterpretation are RGB, as for libtiff 3.9. For libtiff 4 they are gray.
    pub fn guesses_colors(&self) -> bool {
        super::known::libtiff3::is_in_use()
    }

    /// Samples beyond the colour's own are extra, whether or not the file says so.
    fn imply_extra_samples(&mut self) {
        let colors = match self.photometric().map(|photometric| photometric.0) {
            None if self.guesses_colors() => return,
            None | Some(0 | 1 | 3) => 1,
            Some(2 | 6 | 8..=10 | 32845) => 3,
            Some(4 | 5) => 4,
            _ => return,
        };
        let implied = usize::from(self.samples()).saturating_sub(colors);
        let stored = self.directory.get(tags::EXTRA_SAMPLES);
        if implied > stored.map_or(0, Value::count) {
            let mut extra = stored.and_then(Value::integers).unwrap_or_default();
            extra.resize(implied, ExtraSample::UNSPECIFIED.0);
            match stored {
                Some(_) => _ = self.directory.set(tags::EXTRA_SAMPLES, extra),
                None => _ = self.default_views.insert(tags::EXTRA_SAMPLES, Box::new(extra.into())),
            }
        }
    }

    /// In an Exif or GPS directory the numbers of an image's tags mean nothing, and nothing has checked their values.
    pub fn check_is_image(&self) -> Result<()> {
        if self.family == Family::Image { Ok(()) } else { Err(Error::usage("the current directory is not an image's")) }
    }

    /// How the pixels are coded under the tags and settings as they are now.
    pub fn coding(&mut self, container: &Container, lowest_bit_first: bool) -> Result<Arc<Coding>> {
        if let Some(coding) = &self.coding {
            return Ok(coding.clone());
        }
        self.check_is_image()?;
        let scheme = self.scheme();
        let mut coding = Coding::new(
            container,
            &self.directory,
            self.settings.options(scheme, self.setting(TIFFTAG_LERC_ADD_COMPRESSION)),
        )?;
        coding.setup.is_for_libtiff = true;
        if !self.has_small_chroma {
            coding.ignore_plane_subsampling();
        }
        // CCITT reads FillOrder for itself in libtiff, so the mode letter does not reach it.
        coding.reversed_bits ^= lowest_bit_first && scheme.follows_fill_order && !scheme.is_fax;
        Ok(self.coding.insert(Arc::new(coding)).clone())
    }
}
