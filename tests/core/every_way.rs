//! Random valid files go through every scheme and every profile, and keep their samples, their look and their metadata.

use std::collections::HashSet;

use ferrotiff::codec::{CodecOptions, Loss, Scheme};
use ferrotiff::io::Memory;
use ferrotiff::profile::check::{Profile, check};
use ferrotiff::profile::{Conversion, ep};
use ferrotiff::tags::{self, Compression, Photometric, exif};
use ferrotiff::{Audit, ByteOrder, Channels, CopyOptions, Depth, Directory, ErrorKind, Page, PixelFormat, Rational};
use ferrotiff::{Reader, Result, Warning, WriteOptions, Writer};
use proptest::prelude::*;
use proptest::sample::select;

use crate::accounting::to;
use crate::support::{open, write};

/// The schemes that take any samples.
const GENERAL: [Compression; 4] = [Compression::NONE, Compression::PACKBITS, Compression::LZW, Compression::DEFLATE];
const PROFILES: [Profile; 6] =
    [Profile::Baseline, Profile::Tiff6, Profile::Ep, Profile::It, Profile::ItP1, Profile::ItP2];
const CARRIED: [u16; 5] = [tags::ARTIST, tags::IMAGE_DESCRIPTION, tags::DATE_TIME, tags::XMP, 65000];

/// The colour, its samples, their bits, and the value of ExtraSamples for one more.
type Kind = (Photometric, u16, u16, Option<u16>);

const KINDS: [Kind; 22] = {
    use Photometric as P;
    [
        (P::MIN_IS_WHITE, 1, 1, None),
        (P::MIN_IS_BLACK, 1, 1, None),
        (P::MIN_IS_WHITE, 1, 2, None),
        (P::MIN_IS_BLACK, 1, 4, None),
        (P::MIN_IS_BLACK, 1, 8, None),
        (P::MIN_IS_WHITE, 1, 8, None),
        (P::MIN_IS_BLACK, 1, 12, None),
        (P::MIN_IS_WHITE, 1, 16, None),
        (P::MIN_IS_BLACK, 1, 32, None),
        (P::MIN_IS_BLACK, 1, 8, Some(2)),
        (P::PALETTE, 1, 4, None),
        (P::PALETTE, 1, 8, None),
        (P::RGB, 3, 8, None),
        (P::RGB, 3, 16, None),
        (P::RGB, 3, 32, None),
        (P::RGB, 3, 8, Some(1)),
        (P::RGB, 3, 16, Some(2)),
        (P::YCBCR, 3, 8, None),
        (P::CIE_LAB, 3, 8, None),
        (P::SEPARATED, 4, 8, None),
        (P::SEPARATED, 4, 16, None),
        (P::SEPARATED, 4, 8, Some(2)),
    ]
};

/// All that varies from file to file.
#[derive(Clone, Debug)]
struct Sample {
    kind: Kind,
    size: (u32, u32),
    compression: Compression,
    orientation: u16,
    phase: u8,
    has_colorimetry: bool,
    is_tiled: bool,
    is_planar: bool,
    is_big_endian: bool,
}

impl Sample {
    fn plain(kind: Kind) -> Self {
        let (compression, [has_colorimetry, is_tiled, is_planar, is_big_endian]) = (Compression::NONE, [false; 4]);
        Self {
            kind,
            size: (24, 18),
            compression,
            orientation: 1,
            phase: 0,
            has_colorimetry,
            is_tiled,
            is_planar,
            is_big_endian,
        }
    }

    fn directory(&self) -> Directory {
        let (photometric, colors, bits, extra) = self.kind;
        let samples = colors + u16::from(extra.is_some());
        let mut page = Directory::for_image(self.size.0, self.size.1, samples, bits, photometric);
        page.set(tags::COMPRESSION, self.compression.0).set(tags::ORIENTATION, self.orientation);
        page.set(tags::X_RESOLUTION, Rational::new(601, 2)).set(tags::Y_RESOLUTION, Rational::new(601, 2));
        page.set(tags::ARTIST, "Anonymous").set(tags::IMAGE_DESCRIPTION, "Waves").set(tags::XMP, *b"<x:xmpmeta/>");
        page.set(tags::DATE_TIME, "2001:10:15 12:00:00").set(65000, [1_000_000 + self.size.0, 2_000_000]);
        page.add_child(tags::EXIF_IFD, Directory::new().set(exif::LENS_MODEL, "50 mm").clone());
        extra.into_iter().for_each(|kind| _ = page.set(tags::EXTRA_SAMPLES, kind));
        let ramp =
            |power: f64| (0..1u32 << bits).map(move |at| (f64::from(at) / f64::from((1u32 << bits) - 1)).powf(power));
        let codes = |ramp: &mut dyn Iterator<Item = f64>| Vec::from_iter(ramp.map(|light| (light * 65535.0) as u16));
        match photometric {
            Photometric::PALETTE => {
                _ = page.set(tags::COLOR_MAP, codes(&mut ramp(1.0).chain(ramp(2.0).rev()).chain(ramp(0.5))))
            }
            Photometric::YCBCR => _ = page.set(tags::YCBCR_SUBSAMPLING, [1 + u16::from(self.phase % 2); 2]),
            _ if !self.has_colorimetry || bits == 32 => {}
            Photometric::MIN_IS_BLACK => _ = page.set(tags::TRANSFER_FUNCTION, codes(&mut ramp(1.6))),
            Photometric::MIN_IS_WHITE => _ = page.set(tags::TRANSFER_FUNCTION, codes(&mut ramp(1.6).rev())),
            Photometric::RGB => {
                let hundredths = |values: &[u32]| Vec::from_iter(values.iter().map(|&value| Rational::new(value, 100)));
                page.set(tags::WHITE_POINT, hundredths(&[31, 33])).set(tags::TRANSFER_FUNCTION, codes(&mut ramp(1.6)));
                page.set(tags::PRIMARY_CHROMATICITIES, hundredths(&[64, 33, 21, 71, 15, 6]));
            }
            _ => {}
        }
        if bits == 32 {
            page.set(tags::SAMPLE_FORMAT, tags::SampleFormat::FLOAT.0);
        }
        if self.is_tiled {
            page.set(tags::TILE_WIDTH, 16u16).set(tags::TILE_LENGTH, 16u16);
        }
        if self.is_planar && samples > 1 {
            page.set(tags::PLANAR_CONFIGURATION, 2u16);
        }
        page
    }

    /// Slow waves, which lossy schemes keep too. Each sample has its own, so that no two can be swapped unnoticed.
    fn level(&self, x: u32, y: u32, sample: u16) -> f64 {
        let (photometric, colors, _, extra) = self.kind;
        let wave = |sample: u16| (f64::from(x + 2 * y + u32::from(self.phase)) / 20.0 + f64::from(sample)).sin();
        match photometric {
            Photometric::YCBCR if sample > 0 => 0.5 + wave(sample) / 10.0,
            Photometric::CIE_LAB if sample > 0 => 0.05 + wave(sample) / 20.0,
            _ if extra == Some(1) && sample < colors => (0.5 + wave(sample) * 0.3) * self.level(x, y, colors),
            _ => 0.5 + wave(sample) * 0.3,
        }
    }

    fn row(&self, y: u32) -> Vec<u8> {
        let (_, colors, bits, extra) = self.kind;
        let samples = colors + u16::from(extra.is_some());
        let levels = (0..self.size.0).flat_map(|x| (0..samples).map(move |sample| self.level(x, y, sample)));
        let code = |level: f64| (level * f64::from((1u32 << bits) - 1)).round() as u16;
        match bits {
            32 => levels.flat_map(|level| (level as f32).to_ne_bytes()).collect(),
            16 => levels.flat_map(|level| code(level).to_ne_bytes()).collect(),
            _ => {
                let all: Vec<u16> =
                    levels.flat_map(|level| (0..bits).rev().map(move |bit| code(level) >> bit & 1)).collect();
                all.chunks(8)
                    .map(|bits| (0..).zip(bits).map(|(place, &bit)| (bit as u8) << (7 - place)).sum())
                    .collect()
            }
        }
    }

    fn file(&self) -> Reader {
        let mut options = WriteOptions::default();
        options.byte_order = if self.is_big_endian { ByteOrder::Big } else { ByteOrder::Little };
        let pixels: Vec<u8> = (0..self.size.1).flat_map(|y| self.row(y)).collect();
        open(&write(&options, |file| file.write_page(self.directory(), &CodecOptions::default(), &pixels).unwrap()))
    }
}

/// The upright picture in sRGB, on white paper.
fn look(page: &Page) -> Vec<f64> {
    let pixels =
        page.pixels(PixelFormat::new(Channels::Rgba, Depth::U8).upright().in_srgb()).unwrap().read_all().unwrap();
    let on_paper = |&[red, green, blue, alpha]: &[u8; 4]| {
        [red, green, blue].map(|color| 255.0 - f64::from(255 - color) * f64::from(alpha) / 255.0)
    };
    pixels.as_chunks().0.iter().flat_map(on_paper).collect()
}

/// The amounts of ink on the upright page, thinned by alpha.
fn printed_inks(page: &Page) -> Vec<u8> {
    page.pixels(PixelFormat::new(Channels::Cmyk, Depth::U8).upright().premultiplied()).unwrap().read_all().unwrap()
}

#[track_caller]
fn assert_looks_alike(old: &Page, new: &Page, allowed: f64, way: &str) {
    let (old, new) = (look(old), look(new));
    let change = old.iter().zip(&new).map(|(old, new)| (old - new).abs()).sum::<f64>() / old.len() as f64;
    assert!(old.len() == new.len() && change <= allowed, "{way}: the look changes by {change}");
}

#[track_caller]
fn assert_same_metadata(old: &Page, new: &Page, way: &str) {
    for tag in CARRIED {
        assert_eq!(old.value(tag).unwrap(), new.value(tag).unwrap(), "{way}: tag {tag}");
    }
    assert_eq!(old.child(tags::EXIF_IFD).unwrap(), new.child(tags::EXIF_IFD).unwrap(), "{way}");
}

/// The file that `fill` writes, which has lost nothing and passes the audit. `None` means that it was refused.
fn audited(old: &Reader, audit: &Audit, way: &str, fill: impl FnOnce(&mut Writer) -> Result<()>) -> Option<Reader> {
    let mut file = Writer::new(Memory::default(), &Default::default()).unwrap();
    if let Err(error) = fill(&mut file) {
        assert!(matches!(error.kind(), ErrorKind::Usage | ErrorKind::Unsupported), "{way}: {error}");
        return None;
    }
    let warnings = [file.take_warnings(), audit.losses(old, Some(&file.reader())).unwrap()].concat();
    assert!(!warnings.iter().any(Warning::is_loss), "{way}: {warnings:?}");
    audit.verify(old, &file.reader(), &mut |_| true).unwrap_or_else(|error| panic!("{way}: {error}"));
    Some(file.reader())
}

/// Copies the file to each scheme, and gives those that take it.
fn through_every_scheme(sample: &Sample) -> Vec<Compression> {
    let file = sample.file();
    let old = file.page(0).unwrap();
    let copy = |scheme: &Scheme| {
        let (mut audit, way) = (Audit::default(), format!("{sample:?} to {}", scheme.name()));
        audit.options = to(scheme.compression());
        (audit.options.codec.jpeg.quality, audit.options.codec.webp.lossless) = (95, true);
        let options: &CopyOptions = &audit.options;
        let copy = audited(&file, &audit, &way, |copy| copy.copy_file(&file, options, &mut |_| true).map(drop))?;
        let new = copy.page(0).unwrap();
        if scheme.loss() == Loss::None || !scheme.is_lossy(&options.codec) {
            assert!(old.read_all().unwrap() == new.read_all().unwrap(), "{way}: the samples change");
            assert_looks_alike(&old, &new, 0.0, &way);
        } else {
            assert_looks_alike(&old, &new, 4.0, &way);
        }
        assert_same_metadata(&old, &new, &way);
        assert_eq!(new.directory().real(tags::X_RESOLUTION), Some(300.5), "{way}");
        Some(scheme.compression())
    };
    let taken: Vec<_> = Scheme::all().filter(|scheme| scheme.can_write()).filter_map(copy).collect();
    assert!(GENERAL.iter().all(|scheme| taken.contains(scheme)), "{sample:?}: only {taken:?}");
    taken
}

fn through_every_profile(sample: &Sample) {
    let file = sample.file();
    let (old, (photometric, _, bits, extra)) = (file.page(0).unwrap(), sample.kind);
    assert!(check(&file, Profile::Tiff6).unwrap().conforms() || photometric == Photometric::YCBCR, "{sample:?}");
    for profile in PROFILES {
        let (mut audit, way) = (Audit::default(), format!("{sample:?} to {profile:?}"));
        audit.profile = Some(profile);
        let convert = |target: &mut Writer| Conversion::new(profile).convert_file(&file, target, &mut |_| true);
        let Some(result) = audited(&file, &audit, &way, convert) else {
            let is_of_a_camera = extra.is_none()
                && bits <= 16
                && ![Photometric::SEPARATED, Photometric::CIE_LAB].contains(&photometric)
                && [1, 3, 6, 8].contains(&sample.orientation);
            assert!(profile == Profile::Ep && !is_of_a_camera, "{way} is refused");
            continue;
        };
        assert!(check(&result, profile).unwrap().conforms(), "{way}");
        let new = ep::main_image(&result, 0).unwrap();
        // The full level of TIFF/IT keeps a transfer curve, and paper is mixed in before that and not after it.
        let is_mixed_early =
            extra.is_some() && profile != Profile::Tiff6 && new.directory().contains(tags::TRANSFER_FUNCTION);
        if [&old, &new].iter().all(|page| page.layout().photometric == Photometric::SEPARATED) {
            assert!(printed_inks(&old) == printed_inks(&new), "{way}: the inks change");
        } else {
            assert_looks_alike(&old, &new, if is_mixed_early { 10.0 } else { 1.5 }, &way);
        }
        assert_same_metadata(&old, &result.page(0).unwrap(), &way);
        assert_eq!(new.directory().real(tags::X_RESOLUTION), Some(300.5), "{way}");
        let form = |page: &Page| (page.layout().photometric, page.layout().bits, page.layout().samples);
        if form(&old) == form(&new) && sample.orientation == 1 && photometric != Photometric::YCBCR {
            assert!(old.read_all().unwrap() == new.read_all().unwrap(), "{way}: the samples change");
        }
    }
}

#[test]
fn every_kind_of_page_goes_every_way_and_each_scheme_takes_some() {
    let mut taken = HashSet::new();
    for sample in KINDS.map(Sample::plain) {
        through_every_profile(&Sample { has_colorimetry: true, ..sample.clone() });
        taken.extend(through_every_scheme(&sample));
    }
    // These schemes hold samples of their own kinds, to which no other is converted.
    let own_samples =
        [Compression::SGILOG, Compression::SGILOG24, Compression::IT_LINE_WORK, Compression::IT_BINARY_LINE_WORK];
    let unused = Scheme::all().filter(|scheme| scheme.can_write() && !taken.contains(&scheme.compression()));
    assert_eq!(Vec::from_iter(unused.map(Scheme::compression).filter(|scheme| !own_samples.contains(scheme))), []);
}

fn samples() -> impl Strategy<Value = Sample> {
    let parts =
        (select(&KINDS[..]), (1..40u32, 1..40u32), select(&GENERAL[..]), 0..16u16, any::<u8>(), any::<[bool; 4]>());
    parts.prop_map(|(kind, size, compression, turn, phase, [has_colorimetry, is_tiled, is_planar, is_big_endian])| {
        let orientation = if turn < 8 { turn + 1 } else { 1 };
        Sample { kind, size, compression, orientation, phase, has_colorimetry, is_tiled, is_planar, is_big_endian }
    })
}

proptest! {
    #![proptest_config(crate::seeded::cases(48))]

    #[test]
    fn any_valid_file_goes_through_every_scheme(sample in samples()) {
        through_every_scheme(&sample);
    }

    #[test]
    fn any_valid_file_goes_through_every_profile(sample in samples()) {
        through_every_profile(&sample);
    }
}
