//! Carries over each tag that the profile allows. The checker says which, so no list here repeats its rules.

use super::levels;
use super::page::PageConversion;
use crate::codec::Scheme;
use crate::io::Memory;
use crate::profile::check::{Profile, Severity, check_tags, has_empty_string};
use crate::profile::ep::describes_image;
use crate::tags::{self, *};
use crate::{Directory, Rational, Result, Value, Warnings, Writer};

const USUAL_RESOLUTION: u32 = 72;
const SUB_IMAGES_LOST: &str = "the images in SubIFDs are left out";

/// Whether a tag says how the samples are stored or what they mean, so that it must stay with them.
fn is_structural(tag: u16) -> bool {
    matches!(tag, 256..=259 | 262 | 266 | 273 | 274 | 277..=284 | 288 | 289 | 292 | 293 | 296 | 317 | 322..=325 | 332..=334 | 336)
        || matches!(tag, 338..=341 | JPEG_TABLES | 512..=532 | CFA_REPEAT_PATTERN_DIM | CFA_PATTERN | LERC_PARAMETERS)
        || matches!(tag, COLOR_SEQUENCE | 34019..=34028 | CMYK_EQUIVALENT | MATTEING..=TILE_DEPTH | COMPRESSED_BITS_PER_PIXEL)
}

fn is_colorimetry(tag: u16) -> bool {
    matches!(tag, TRANSFER_FUNCTION | TRANSFER_RANGE | WHITE_POINT | PRIMARY_CHROMATICITIES | ICC_PROFILE)
        || matches!(tag, COLOR_CHARACTERIZATION | GRAY_RESPONSE_UNIT | GRAY_RESPONSE_CURVE)
}

/// A value in its tag's defined type, if that can hold it. Text gets one NUL after each string.
fn retyped(tag: u16, value: &Value) -> Value {
    if value.field_type() == FieldType::Ascii && tag != INK_NAMES {
        let text = value.as_bytes();
        let is_parted_well = text.last() == Some(&0) && !has_empty_string(text);
        let strings = text.split(|&byte| byte == 0).filter(|string| !string.is_empty());
        return if is_parted_well { value.clone() } else { Value::ascii(strings.collect::<Vec<_>>().join(&0)) };
    }
    let types = tags::find(Family::Image, tag).map_or(&[][..], |info| info.types);
    let is_wrong = !types.contains(&value.field_type()) && value.field_type() != FieldType::Ascii;
    let mut numeric = types.iter().filter(|&&kind| is_wrong && kind != FieldType::Ascii);
    numeric.find_map(|&kind| value.convert(kind).ok()).unwrap_or_else(|| value.clone())
}

/// What a thumbnail's directory says about the shot, without the marks that would make the result a camera's file.
fn camera_data(mut directory: Directory) -> Directory {
    let of_thumbnail: Vec<u16> = directory.iter().map(|(tag, _)| tag).filter(|&tag| describes_image(tag)).collect();
    for tag in of_thumbnail.into_iter().chain([TIFF_EP_STANDARD_ID, DNG_VERSION]) {
        directory.remove(tag);
    }
    directory
}

/// The errors of a file that has this directory and no data.
fn errors(directory: Directory, profile: Profile) -> Result<Vec<String>> {
    let mut writer = Writer::new(Memory::default(), &Default::default())?;
    writer.add_unchecked(directory)?;
    let findings = check_tags(&writer.reader(), profile)?.findings.into_iter();
    let is_about_data = |id: &str| id.starts_with("segment-");
    let errors = findings.filter(|found| found.rule.severity == Severity::Error && !is_about_data(found.rule.id));
    Ok(errors.map(|found| found.message).collect())
}

impl PageConversion<'_> {
    /// The structural fields that apply to the image.
    pub(super) fn structure(&self, directory: &Directory) -> Directory {
        let photometric = directory.integer(PHOTOMETRIC_INTERPRETATION).map(Photometric);
        let has_ink_colors =
            directory.contains(IMAGE_COLOR_INDICATOR) || directory.contains(BACKGROUND_COLOR_INDICATOR);
        let own_tags = Scheme::of_directory(directory).tags;
        let is_of_other_scheme =
            |tag| !own_tags.contains(&tag) && Scheme::all().any(|scheme| scheme.tags.contains(&tag));
        let applies = |tag| match tag {
            ROWS_PER_STRIP => !directory.contains(TILE_WIDTH),
            FREE_OFFSETS | FREE_BYTE_COUNTS => false,
            YCBCR_COEFFICIENTS..=YCBCR_POSITIONING => photometric == Some(Photometric::YCBCR),
            REFERENCE_BLACK_WHITE => matches!(photometric, Some(Photometric::RGB | Photometric::YCBCR)),
            INK_SET..=DOT_RANGE => photometric == Some(Photometric::SEPARATED) || has_ink_colors,
            COLOR_MAP => photometric == Some(Photometric::PALETTE),
            _ => is_structural(tag) && !is_of_other_scheme(tag),
        };
        let mut structure = Directory::new();
        for (tag, value) in directory.iter().filter(|&(tag, _)| applies(tag)) {
            structure.set(tag, retyped(tag, value));
        }
        structure
    }

    /// Gives `directory` the page's resolution, or a usual one if the page has none that the profile takes.
    pub(super) fn add_resolution(&self, directory: &mut Directory, is_transposed: bool) {
        let original = self.page.directory();
        let read = |tag| original.get(tag)?.convert(FieldType::Rational).ok()?.as_slice::<Rational>()?.first().copied();
        let stated = read(X_RESOLUTION).zip(read(Y_RESOLUTION)).filter(|(x, y)| x.to_f64() > 0.0 && y.to_f64() > 0.0);
        let takes_no_unit = matches!(self.profile, Profile::Baseline | Profile::Tiff6 | Profile::Ep);
        let unit = original.integer::<u16>(RESOLUTION_UNIT).unwrap_or(2);
        let ((x, y), unit) = match stated.filter(|_| matches!(unit, 2 | 3) || unit == 1 && takes_no_unit) {
            Some((x, y)) => (if is_transposed { (y, x) } else { (x, y) }, unit),
            None => {
                let message = format!("no resolution is stated, so {USUAL_RESOLUTION} pixels an inch are written");
                self.log().warn("profile-default-resolution", message);
                ((Rational::new(USUAL_RESOLUTION, 1), Rational::new(USUAL_RESOLUTION, 1)), 2)
            }
        };
        directory.set(X_RESOLUTION, x).set(Y_RESOLUTION, y).set(RESOLUTION_UNIT, unit);
    }

    /// Adds the other fields and the children of `original`, and warns of those that the profile forbids.
    pub(super) fn add_metadata(
        &self,
        directory: &mut Directory,
        original: &Directory,
        is_same_space: bool,
    ) -> Result<()> {
        let mut probe = directory.clone();
        for tag in [STRIP_OFFSETS, STRIP_BYTE_COUNTS, TILE_OFFSETS, TILE_BYTE_COUNTS, SUB_IFDS] {
            probe.remove(tag);
        }
        let known = errors(probe.clone(), self.profile)?;
        let carry = |to: &mut Directory, tag| {
            to.remove(tag);
            original.get(tag).into_iter().for_each(|value| _ = to.set(tag, retyped(tag, value)));
            original.children(tag).iter().for_each(|child| _ = to.add_child(tag, child.clone()));
        };
        let all = original.iter().map(|(tag, _)| tag).chain(original.child_tags());
        for tag in all.filter(|&tag| !(is_structural(tag) || tag == COLOR_MAP && probe.contains(tag))) {
            let mut trial = probe.clone();
            carry(&mut trial, tag);
            let cause = match errors(trial, self.profile) {
                _ if is_colorimetry(tag) && !is_same_space => Some("it describes the old colours".into()),
                Ok(errors) => errors.into_iter().find(|error| !known.contains(error)),
                Err(error) => Some(error.to_string()),
            };
            match cause {
                None => carry(directory, tag),
                Some(cause) if tag == SUB_IFDS => self.log().warn("not-copied", format!("{SUB_IMAGES_LOST}: {cause}")),
                Some(cause) => {
                    let label = tags::label(Family::Image, tag);
                    self.log().warn("profile-tag-left-out", format!("{label} is left out: {cause}"));
                }
            }
        }
        Ok(())
    }

    /// [`Self::add_metadata`] for an image that was decoded and written anew, without its SubIFDs.
    pub(super) fn add_metadata_of_page(&self, directory: &mut Directory, is_same_space: bool) -> Result<()> {
        let mut warnings = Warnings::default();
        let mut original = match &self.thumbnail {
            Some(thumbnail) => camera_data(self.target.copy_metadata(thumbnail, &mut warnings)?),
            None => Directory::new(),
        };
        original.merge(self.target.copy_metadata(&self.page, &mut warnings)?);
        levels::refit(&self.page, &mut original, directory);
        self.log().note(warnings.as_slice());
        if self.page.directory().contains(SUB_IFDS) {
            self.log().warn("not-copied", SUB_IMAGES_LOST);
        }
        self.add_metadata(directory, &original, is_same_space)
    }
}
