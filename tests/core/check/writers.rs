//! Whatever the profiles' writers agree to write passes the checker.

use std::collections::HashSet;

use ferrotiff::profile::check::{Profile, check};
use ferrotiff::profile::ep::{self, Camera, CfaPattern, Coding, Filter};
use ferrotiff::profile::it::{self, Color, FileType, ImageSpec, Level, Placement};
use ferrotiff::tags::{Compression, Photometric, Planar};
use ferrotiff::{Directory, ErrorKind, Result, Writer, io::Memory};

use crate::support::pattern;

/// Odd, so that no strip ends on a word boundary by luck, and tall enough for several strips.
const SIZE: (u32, u32) = (333, 211);

/// The file that `fill` writes, unless it refuses to.
fn passes(
    profile: Profile,
    case: impl std::fmt::Debug,
    fill: impl FnOnce(&mut Writer) -> Result<()>,
) -> Option<Writer> {
    let mut writer = Writer::new(Memory::default(), &Default::default()).unwrap();
    if let Err(error) = fill(&mut writer) {
        assert!(matches!(error.kind(), ErrorKind::Usage | ErrorKind::Unsupported), "{case:?}: {error}");
        return None;
    }
    let report = check(&writer.reader(), profile).unwrap();
    assert!(report.conforms(), "{case:?}: {:?}", report.findings.iter().map(ToString::to_string).collect::<Vec<_>>());
    Some(writer)
}

fn variations(plain: &ImageSpec) -> Vec<ImageSpec> {
    let changes: [fn(&mut ImageSpec); 11] = [
        |_| (),
        |spec| spec.bits = 16,
        |spec| spec.compression = Compression::JPEG,
        |spec| spec.compression = Compression::DEFLATE,
        |spec| spec.compression = Compression::GROUP4,
        |spec| spec.planar = Planar::SEPARATE,
        |spec| spec.planar = Planar::LINE_INTERLEAVED,
        |spec| spec.raster_padding = 9,
        |spec| spec.photometric = Photometric::RGB,
        |spec| (spec.photometric, spec.compression) = (Photometric::YCBCR, Compression::JPEG),
        |spec| spec.colors.inks.push(it::Ink::spot("Gold", [0, 20, 200, 0])),
    ];
    let vary = |change: fn(&mut ImageSpec)| {
        let mut spec = plain.clone();
        change(&mut spec);
        spec
    };
    changes.map(vary).into()
}

#[test]
fn tiff_it_images_and_their_final_pages_pass_at_their_levels() {
    use FileType::*;
    let mut written = HashSet::new();
    for (kind, level) in [Ct, Lw, Hc, Mp, Bp, Sd]
        .into_iter()
        .flat_map(|kind| [Level::Full, Level::P1, Level::P2].map(|level| (kind, level)))
    {
        let mut plain = ImageSpec::new(kind, level, SIZE.0, SIZE.1, 300.0);
        plain.colors.table = vec![Color::opaque(&[9]); if kind == Lw { 256 } else { 0 }];
        for spec in variations(&plain) {
            let image = passes(level.profile(), &spec, |writer| {
                let mut image = writer.image(spec.directory()?, &Default::default())?;
                let stride = image.layout().row_bytes(SIZE.0);
                image.write_rows(&pattern(stride * SIZE.1 as usize, 1), stride, SIZE.1)?;
                writer.add_page(image.finish()?)
            });
            if let Some(image) = image.filter(|_| written.insert((kind, level))) {
                let part = Placement { name: "part", page: &image.reader().page(0).unwrap(), position: (0.5, 0.25) };
                assert!(
                    passes(level.profile(), &spec, |page| it::write_final_page(page, "page", (2.0, 1.0), &[part]))
                        .is_some()
                );
            }
        }
    }
    // Every type has every level, but SD has no P1.
    assert_eq!(written.len(), 17);
}

#[test]
fn jpeg_of_each_subsampling_and_number_of_inks_passes() {
    use ferrotiff::tags::{COMPRESSION, INK_SET, NUMBER_OF_INKS, YCBCR_SUBSAMPLING};
    let ycbcr = |factors: [u16; 2]| {
        Directory::for_image(70, 70, 3, 8, Photometric::YCBCR).set(YCBCR_SUBSAMPLING, factors).clone()
    };
    let inks = |count| {
        Directory::for_image(70, 70, count, 8, Photometric::SEPARATED)
            .set(INK_SET, 2u16)
            .set(NUMBER_OF_INKS, count)
            .clone()
    };
    let pages = [[1, 1], [2, 1], [2, 2], [4, 1], [4, 2], [4, 4]].map(ycbcr).into_iter().chain([2, 4, 5, 9].map(inks));
    let written = pages.filter(|page| {
        let page = page.clone().set(COMPRESSION, 7u16).clone();
        let write = |file: &mut Writer| file.write_page(page.clone(), &Default::default(), &pattern(70 * 70 * 9, 1));
        passes(Profile::Tiff6, &page, write).is_some()
    });
    // Subsampling by 4 both ways is refused, since its MCU has more blocks than JPEG allows.
    assert_eq!(written.count(), 9);
}

#[test]
fn tiff_ep_frames_and_bursts_pass() {
    use Photometric as P;
    let (mut camera, mut written) = (Camera::default(), 0);
    camera.fill_unknown();
    let bayer = CfaPattern::new(2, 2, &[Filter::RED, Filter::GREEN, Filter::GREEN, Filter::BLUE]).unwrap();
    for (photometric, samples) in [(P::MIN_IS_BLACK, 1), (P::RGB, 3), (P::YCBCR, 3), (P::CFA, 1)] {
        for (coding, bits) in
            [(Coding::Uncompressed, 8), (Coding::Uncompressed, 16), (Coding::Jpeg, 8), (Coding::LosslessJpeg, 16)]
        {
            let mut image = Directory::for_image(SIZE.0, SIZE.1, samples, bits, photometric);
            if photometric == P::CFA {
                bayer.add_to(&mut image);
            }
            let pixels = pattern((SIZE.0 * SIZE.1) as usize * usize::from(samples * bits / 8), 2);
            let frame = |file: &mut Writer| ep::write_frame(file, &image, &camera, &ep::Options::new(coding), &pixels);
            written += passes(Profile::Ep, (photometric, coding, bits), |file| frame(file).and_then(|()| frame(file)))
                .iter()
                .count();
        }
    }
    assert!(written >= 14, "{written}");
}
