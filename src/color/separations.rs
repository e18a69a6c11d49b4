//! The inks and the colours that TIFF/IT (ISO 12639) gives in tags.

use super::inks::{self, Equivalent};
use super::{Description, SampleType};
use crate::codec::it::COLOR_ENTRY_BYTES;
use crate::codec::{SampleMeaning, Scheme};
use crate::container::{Directory, Value};
use crate::limits::Budget;
use crate::tags::{self, Photometric, SampleFormat};
use crate::{Error, Result, Warnings};

const PROCESS_NAMES: [&str; 4] = ["Cyan", "Magenta", "Yellow", "Black"];

/// One separation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ink {
    /// `Cyan`, `Magenta`, `Yellow`, `Black`, or the name of a spot ink.
    pub name: String,
    /// The process colour that best matches a solid of it; zeros if that is not known.
    pub cmyk: [u8; 4],
}

impl Ink {
    /// Cyan, magenta, yellow and black.
    pub fn process() -> Vec<Self> {
        PROCESS_NAMES.iter().zip(inks::PROCESS).map(|(name, look)| Self::spot(*name, to_bytes(look))).collect()
    }

    /// An ink of any name.
    pub fn spot(name: impl Into<String>, cmyk: [u8; 4]) -> Self {
        Self { name: name.into(), cmyk }
    }

    /// Its place in CMYK, if it is a process ink.
    pub(crate) fn process_index(&self) -> Option<usize> {
        process_index(inks::by_name(&self.name.to_lowercase())?)
    }

    /// The same ink, with a guess at its look if that is not known.
    pub(crate) fn shown(&self) -> Self {
        Self::spot(&self.name, if self.cmyk == [0; 4] { to_bytes(inks::guess(&self.name)) } else { self.cmyk })
    }

    /// Warns of those of `inks` whose look [`Self::shown`] guesses.
    pub(crate) fn warn_of_guesses(inks: &[Self], warnings: &mut Warnings) {
        let unknown = inks.iter().filter(|ink| ink.cmyk == [0; 4]);
        inks::warn_of_guesses(unknown.map(|ink| ink.name.clone()).collect(), warnings);
    }

    /// Overprints a tint of each ink, and returns the resulting CMYK from 0 to 1.
    pub(crate) fn overprint(inks: &[Self], tints: &[u8]) -> [f32; 4] {
        let mut bare = [1.0; 4];
        for (ink, &tint) in inks.iter().zip(tints) {
            let left = |process: usize| 1.0 - f32::from(ink.cmyk[process]) * f32::from(tint) / (255.0 * 255.0);
            bare = std::array::from_fn(|process| bare[process] * left(process));
        }
        bare.map(|bare| 1.0 - bare)
    }
}

fn process_index(look: Equivalent) -> Option<usize> {
    inks::PROCESS.iter().position(|process| *process == look)
}

pub(crate) fn to_bytes(levels: [f32; 4]) -> [u8; 4] {
    levels.map(|level| (level * 255.0 + 0.5) as u8)
}

/// A tint of each ink of an image, in the order of [`Colors::inks`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Color {
    /// 0 is no ink and 255 a solid.
    pub tints: [u8; Self::MOST_INKS],
    /// If bit `n` is set, the colour is transparent in ink `n`, so the image beneath shows there.
    pub transparent: u16,
}

impl Color {
    /// How many inks a colour can have.
    pub const MOST_INKS: usize = 16;
    /// Transparent in every ink.
    pub const CLEAR: Self = Self { tints: [0; Self::MOST_INKS], transparent: u16::MAX };

    /// A colour that hides what is beneath. Inks beyond `tints` get 0.
    pub fn opaque(tints: &[u8]) -> Self {
        Self { tints: std::array::from_fn(|ink| tints.get(ink).copied().unwrap_or(0)), transparent: 0 }
    }

    /// The bits of [`Self::transparent`] that an image of so many inks does not use.
    pub(crate) fn unused_bits(inks: usize) -> u16 {
        u16::MAX.checked_shl(inks as u32).unwrap_or(0)
    }

    /// The CMYK of the colour when it is printed on bare paper.
    pub(super) fn on_paper(self, inks: &[Ink]) -> [f32; 4] {
        let tint = |ink: usize| if self.transparent >> ink & 1 == 0 { self.tints[ink] } else { 0 };
        Ink::overprint(inks, &std::array::from_fn::<_, { Self::MOST_INKS }, _>(tint))
    }
}

/// What the samples of a TIFF/IT image stand for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Colors {
    /// The separations, in the order of the samples or of a colour's tints. RGB and Lab have none.
    pub inks: Vec<Ink>,
    /// LW: the colour for each colour number.
    pub table: Vec<Color>,
    /// MP, BP, BL: the image's colour. Without one it is black.
    pub image: Option<Color>,
    /// BP, BL: the background's colour. Without one it is bare paper.
    pub background: Option<Color>,
    /// HC: a sample of 0 lets the image beneath show in that ink.
    pub zero_is_transparent: bool,
}

/// The process inks, and no colour.
impl Default for Colors {
    fn default() -> Self {
        Self { inks: Ink::process(), table: Vec::new(), image: None, background: None, zero_is_transparent: false }
    }
}

impl Colors {
    /// Reads an image's directory. DotRange is applied to the tints.
    pub fn of(directory: &Directory) -> Result<Self> {
        let is_line_work = is_line_work(directory);
        let holds_inks = Scheme::of_directory(directory).meaning == SampleMeaning::Inks;
        let photometric = directory.integer(tags::PHOTOMETRIC_INTERPRETATION).map(Photometric);
        let is_monochrome = photometric.map_or(has_monochrome_colors(directory), |stated| {
            matches!(stated, Photometric::MIN_IS_WHITE | Photometric::MIN_IS_BLACK)
        });
        let count = if is_line_work || is_monochrome {
            listed_ink_count(directory)
        } else if holds_inks || photometric == Some(Photometric::SEPARATED) {
            let extra = directory.get(tags::EXTRA_SAMPLES).map_or(0, Value::count);
            usize::from(directory.integer::<u16>(tags::SAMPLES_PER_PIXEL).unwrap_or(1)).saturating_sub(extra).max(1)
        } else {
            0
        };
        if (is_line_work || is_monochrome) && count > Color::MOST_INKS {
            return Err(crate::codec::it::unpublished(format_args!("a TIFF/IT colour of {count} inks")));
        }
        let inks = read_inks(directory, count);
        let color = |indicator, value| is_monochrome.then(|| read_color(directory, indicator, value, &inks)).flatten();
        Ok(Self {
            table: if is_line_work { read_table(directory, count)? } else { Vec::new() },
            image: color(tags::IMAGE_COLOR_INDICATOR, tags::IMAGE_COLOR_VALUE),
            background: color(tags::BACKGROUND_COLOR_INDICATOR, tags::BACKGROUND_COLOR_VALUE),
            zero_is_transparent: zero_is_transparent(directory),
            inks,
        })
    }

    /// What an ink looks like, if its name is that of a common colour.
    pub(crate) fn look_by_name(name: &str) -> Option<[u8; 4]> {
        inks::by_name(&name.to_lowercase()).map(to_bytes)
    }

    /// Whether the inks are cyan, magenta, yellow and black, in any order.
    pub(crate) fn are_process_inks(&self) -> bool {
        self.inks.len() == 4 && Ink::process().iter().all(|ink| self.inks.contains(ink))
    }

    /// [`Self::of`], with a look for every ink.
    pub(super) fn shown(directory: &Directory) -> Result<Self> {
        Self::of(directory).map(|colors| Self { inks: colors.inks.iter().map(Ink::shown).collect(), ..colors })
    }

    /// The image's colour: the stated one, or else a solid of black or of the first ink.
    pub(crate) fn image_or_black(&self) -> Color {
        self.image.unwrap_or_else(|| black_tint(&self.inks, 255))
    }
}

/// Whether the samples are numbers in ColorTable. They stay so when line work is given another compression.
pub(crate) fn is_line_work(directory: &Directory) -> bool {
    let is_separated = directory.integer(tags::PHOTOMETRIC_INTERPRETATION) == Some(Photometric::SEPARATED.0);
    let has_one_sample = directory.integer(tags::SAMPLES_PER_PIXEL).unwrap_or(1) == 1;
    Scheme::of_directory(directory).meaning == SampleMeaning::ColorNumbers
        || directory.contains(tags::COLOR_TABLE) && is_separated && has_one_sample
}

pub(crate) fn zero_is_transparent(directory: &Directory) -> bool {
    directory.integer(tags::TRANSPARENCY_INDICATOR) == Some(1)
}

/// Whether a gray or bilevel image has any of the tags that MP and BP colour it with.
pub(super) fn has_monochrome_colors(directory: &Directory) -> bool {
    [tags::IMAGE_COLOR_INDICATOR, tags::BACKGROUND_COLOR_INDICATOR]
        .iter()
        .any(|&tag| matches!(directory.integer(tag), Some(1 | 2)))
        || directory.contains(tags::PIXEL_INTENSITY_RANGE)
}

fn black_tint(inks: &[Ink], tint: u8) -> Color {
    let mut color = Color::default();
    color.tints[inks.iter().position(|ink| ink.process_index() == Some(3)).unwrap_or(0)] = tint;
    color
}

/// The number of inks that the tags list, for images that do not have a sample for each ink.
fn listed_ink_count(directory: &Directory) -> usize {
    let names = || directory.get(tags::INK_NAMES).map(|names| inks::split_names(names.as_bytes()).count());
    let letters = || directory.text(tags::COLOR_SEQUENCE).map(|letters| letters.trim_ascii().len());
    let stated = directory.integer::<u16>(tags::NUMBER_OF_INKS).map(usize::from);
    stated.or_else(names).or_else(letters).filter(|&count| count > 0).unwrap_or(4)
}

fn read_inks(directory: &Directory, count: usize) -> Vec<Ink> {
    if count == 0 {
        return Vec::new();
    }
    let one_sample_each = Description {
        photometric: Photometric::SEPARATED,
        sample_types: vec![SampleType { bits: 8, format: SampleFormat::UNSIGNED }; count],
        extra_samples: Vec::new(),
        planar: false,
        subsampling: (1, 1),
        stretcher: None,
        directory,
        budget: &Budget::default(),
    };
    let (looks, names) = (inks::equivalents(&one_sample_each), inks::names(&one_sample_each));
    let ink = |number: usize| {
        let look = looks.get(number).copied().unwrap_or_default();
        let named = names.get(number).map(|name| Ink::spot(name.trim(), to_bytes(look)));
        let named = named.filter(|ink| !ink.name.is_empty());
        match named.as_ref().map_or_else(|| process_index(look), Ink::process_index) {
            Some(process) => Ink::spot(PROCESS_NAMES[process], to_bytes(inks::PROCESS[process])),
            None => named.unwrap_or_else(|| Ink::spot(format!("Ink {}", number + 1), to_bytes(look))),
        }
    };
    (0..count).map(ink).collect()
}

/// The sample values for 0 % and 100 % of an ink, from DotRange or PixelIntensityRange, as fractions of the largest
/// value.
pub(crate) fn tone_range(directory: &Directory, tag: u16, ink: usize, bits: u16) -> (f64, f64) {
    let pair = |value: &Value, ink: usize| value.real(2 * ink).zip(value.real(2 * ink + 1));
    let largest = f64::from(bits).exp2() - 1.0;
    match directory.get(tag).and_then(|value| pair(value, ink).or_else(|| pair(value, 0))) {
        // Writers put 0 and 255 into images of every depth, so that pair means the full range.
        Some((none, all)) if none != all && (none, all) != (0.0, 255.0) && (none + all).is_finite() => {
            (none / largest, all / largest)
        }
        _ => (0.0, 1.0),
    }
}

/// The tint that an 8-bit sample stands for.
pub(crate) fn tint_within((none, all): (f64, f64), sample: u8) -> u8 {
    ((f64::from(sample) - 255.0 * none) / (all - none) + 0.5) as u8
}

fn read_tints(directory: &Directory, samples: &[u8]) -> Color {
    let mut color = Color::default();
    for (ink, (tint, &sample)) in color.tints.iter_mut().zip(samples).enumerate() {
        *tint = tint_within(tone_range(directory, tags::DOT_RANGE, ink, 8), sample);
    }
    color
}

fn read_color(directory: &Directory, indicator: u16, value: u16, inks: &[Ink]) -> Option<Color> {
    match directory.integer(indicator)? {
        1 => Some(match &directory.get(value)?.integers::<u8>()?[..] {
            &[only] => black_tint(inks, read_tints(directory, &[only]).tints[0]),
            samples => read_tints(directory, &samples[..samples.len().min(inks.len())]),
        }),
        2 => Some(Color::CLEAR),
        _ => None,
    }
}

/// An entry is a 16-bit number, 16 bits of transparency and 16 tints.
fn read_table(directory: &Directory, inks: usize) -> Result<Vec<Color>> {
    let entries = directory.get(tags::COLOR_TABLE).map_or(&[][..], Value::as_bytes);
    let entries = entries.as_chunks::<COLOR_ENTRY_BYTES>().0;
    if entries.is_empty() {
        return Err(Error::format("line work needs ColorTable (34022)"));
    }
    let unused = Color::unused_bits(inks);
    let color = |[_, _, high, low, tints @ ..]: &[u8; COLOR_ENTRY_BYTES]| {
        let flags = u16::from_be_bytes([*high, *low]) | unused;
        Color {
            transparent: if flags == u16::MAX { flags } else { flags & !unused },
            ..read_tints(directory, &tints[..inks])
        }
    };
    Ok(entries.iter().take(1 << u16::BITS).map(color).collect())
}
