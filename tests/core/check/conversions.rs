//! A conversion mends what the checker faults, so that a file whose pixels are whole is not refused.

use ferrotiff::io::Memory;
use ferrotiff::profile::Conversion;
use ferrotiff::profile::check::{Profile, Severity, rules};
use ferrotiff::tags::*;
use ferrotiff::{Audit, Reader, Result, Writer};

use super::draft::*;
use super::{all_cases, rule_of};
use crate::support::open;

/// The result, which has passed the checker and looks like the original, and the names of the warnings.
fn convert(draft: &Draft, profile: Profile) -> Result<(Reader, Vec<&'static str>)> {
    let (file, mut audit) = (open(&draft.bytes()), Audit::default());
    let mut target = Writer::new(Memory::default(), &Default::default())?;
    Conversion::new(profile).convert_file(&file, &mut target, &mut |_| true)?;
    audit.profile = Some(profile);
    audit.verify(&file, &target.reader(), &mut |_| true)?;
    Ok((target.reader(), target.take_warnings().iter().map(|warning| warning.name()).collect()))
}

#[test]
fn a_file_that_breaks_a_rule_on_tags_or_lossless_coding_is_converted() {
    let mended = "text-terminated text-one-nul tags-ascending directory-aligned date-time mask-color mask-bilevel \
        baseline-first-image baseline-rgb baseline-free-space baseline-compression baseline-depth baseline-color \
        palette-samples colorimetry-applies ink-set ycbcr-reference ycbcr-depth ycbcr-compression packbits-rows \
        lzw-codes ccitt-end-of-line ccitt-first-row ccitt-uncompressed-mode strips-without-tiles tiles-without-strips \
        old-jpeg-tables ep-gps-altitude ep-first-version ep-colorimetry p1-color-tags p-job-tags";
    let mut refused = Vec::new();
    for id in mended.split(' ') {
        assert!(rules().any(|rule| rule.id == id && rule.severity == Severity::Error), "{id}");
    }
    for (name, profile, right, spoil) in all_cases() {
        if mended.split(' ').any(|id| id == rule_of(name)) {
            refused.extend(convert(&spoil(right), profile).err().map(|error| format!("{name}: {error}")));
        }
    }
    assert!(refused.is_empty(), "{}", refused.join("\n"));
}

#[test]
fn the_first_image_at_full_resolution_comes_to_lead() {
    let (thumbnail, page) = (|| bp().with(NEW_SUBFILE_TYPE, 1u32), || rgb().with(PAGE_NAME, "full"));
    for profile in [Profile::Baseline, Profile::Tiff6] {
        let (file, warnings) = convert(&thumbnail().then(page()).then(gray()), profile).unwrap();
        let bits = file.pages().map(|page| page.map(|page| page.layout().bits * page.layout().samples).unwrap());
        assert_eq!((bits.collect::<Vec<_>>(), warnings), (vec![24, 8, 1], vec!["profile-pages-moved"]));
        let (file, warnings) = convert(&thumbnail().then(thumbnail()), profile).unwrap();
        assert_eq!((file.page_count().unwrap(), warnings), (2, vec!["profile-tag-left-out"]));
    }
}

#[test]
fn tags_that_count_in_levels_follow_the_samples() {
    let densities = Vec::from_iter((0..16u16).map(|level| 150 - 10 * level));
    let page = plain(1, 4, 1).with(GRAY_RESPONSE_CURVE, densities).with(HALFTONE_HINTS, [14u16, 1]);
    let result = convert(&page, Profile::ItP1).unwrap().0.page(0).unwrap();
    let values = |tag| result.directory().get(tag).unwrap().integers::<u16>().unwrap();
    let curve = values(GRAY_RESPONSE_CURVE);
    assert_eq!((curve.len(), curve[0], curve[255], values(HALFTONE_HINTS)), (256, 0, 150, vec![17, 238]));
}

#[test]
fn text_keeps_its_strings_and_an_altitude_below_the_sea_its_sign() {
    let (file, _) = convert(&gray().with(ARTIST, "a\0\0\0b"), Profile::Baseline).unwrap();
    assert_eq!(file.page(0).unwrap().directory().get(ARTIST).unwrap().as_bytes(), b"a\0b\0");
    let (file, _) = convert(&ep().child(GPS_IFD, gps::ALTITUDE_REF, 1u8), Profile::Ep).unwrap();
    assert_eq!(file.page(0).unwrap().child(GPS_IFD).unwrap().unwrap().integer(gps::ALTITUDE_REF), Some(1u8));
}

#[test]
fn what_a_mask_hides_becomes_paper_in_tiff_it() {
    // The mask is twice as fine as the page, and shows its left half.
    let half = plain(1, 1, 4).with(NEW_SUBFILE_TYPE, 4u32).short(IMAGE_WIDTH, 64);
    let half = half.data(|data| *data = [[0xff; 4], [0; 4]].concat().repeat(32));
    let solid = |page: Draft| page.data(|data| data.fill(0xff));
    let opaque = plain(2, 8, 1).short(EXTRA_SAMPLES, 2).data(|data| *data = [0, 0xff].repeat(1024));
    for black in [gray(), rgb(), plain(3, 16, 2), plain(3, 8, 8), solid(bp()), solid(ct()), opaque] {
        for profile in [Profile::It, Profile::ItP1] {
            let (file, warnings) = convert(&black.clone().then(half.clone()).then(gray()), profile).unwrap();
            let format = ferrotiff::PixelFormat::new(ferrotiff::Channels::Gray, ferrotiff::Depth::U8);
            let pixels = file.page(0).unwrap().pixels(format).unwrap().read_all().unwrap();
            assert_eq!((pixels, file.page_count().unwrap()), ([[0; 16], [255; 16]].concat().repeat(32), 2));
            assert!(warnings.contains(&"profile-mask-applied"));
        }
    }
}

#[test]
fn two_channels_that_are_called_rgb_become_rgb() {
    let (file, _) = convert(&plain(2, 8, 2), Profile::Tiff6).unwrap();
    assert_eq!(file.page(0).unwrap().layout().samples, 3);
}
