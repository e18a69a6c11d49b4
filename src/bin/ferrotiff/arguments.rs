//! The command line. The comments here are the text of `--help`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, value_parser};
use ferrotiff::codec::Scheme;
use ferrotiff::profile::check::Profile;
use ferrotiff::tags::{Compression, Planar, Predictor};
use ferrotiff::{ByteOrder, ExportFormat, Stretch, Threshold};

use crate::convert::geometry::{GeometryOptions, threshold};

const EXAMPLES: &str = "Examples:
  ferrotiff info scan.tif
  ferrotiff check --profile it-p1 page.ct
  ferrotiff check archive --quiet
  ferrotiff convert scan.tif smaller.tif --compression deflate
  ferrotiff convert scan.tif preview.png --max-size 1200";

const CHECK_STATUS: &str = "Exit status:
  0  every file conforms, perhaps with warnings
  1  a file does not conform
  2  a file is unreadable, or the command is misused";

const CONVERT_EXAMPLES: &str = "Examples:
  ferrotiff convert in.tif out.tif --compression zstd --tile 256
  ferrotiff convert in.tif out.ct --profile it-p1
  ferrotiff convert fax.tif third.png --page 2
  ferrotiff convert fax.tif fax.pdf
  ferrotiff convert photo.dng photo.png --max-size 1200";

/// The schemes to offer, by their short names. The library writes more, which suit only special samples.
const COMPRESSIONS: [&str; 14] = [
    "none", "packbits", "lzw", "deflate", "zip", "zstd", "lzma", "lerc", "jpeg", "webp", "huffman", "g3", "g4", "jbig",
];
const PREDICTORS: &[(&str, Predictor)] =
    &[("none", Predictor::NONE), ("horizontal", Predictor::HORIZONTAL), ("float", Predictor::FLOATING_POINT)];
const PLANARS: &[(&str, Planar)] =
    &[("chunky", Planar::CHUNKY), ("separate", Planar::SEPARATE), ("line", Planar::LINE_INTERLEAVED)];
const BYTE_ORDERS: &[(&str, ByteOrder)] = &[("little", ByteOrder::Little), ("big", ByteOrder::Big)];
const FORMATS: &[(&str, Format)] = &[
    ("tiff", Format::Tiff),
    ("png", Format::Other(ExportFormat::Png)),
    ("jpeg", Format::Other(ExportFormat::Jpeg)),
    ("jpg", Format::Other(ExportFormat::Jpeg)),
    ("pdf", Format::Other(ExportFormat::Pdf)),
];

/// Describes, checks, edits and converts TIFF files, TIFF/EP and TIFF/IT among them
#[derive(Parser)]
#[command(name = "ferrotiff", version, after_help = EXAMPLES)]
pub enum Command {
    /// Show the tree of pages, with tags by name and values in words
    Info(Info),
    /// Say whether files conform to a standard, and where they do not
    #[command(after_help = CHECK_STATUS)]
    Check(crate::check::Arguments),
    /// Write a TIFF file anew with all its metadata, or convert it from PNG or JPEG, or to those or PDF
    #[command(after_help = CONVERT_EXAMPLES)]
    Convert(Convert),
    /// Set and remove tags, and erase the old values
    Tag(crate::tag::Tag),
    /// Join the pages of several files into one, without compressing them anew
    Merge(crate::pages::Merge),
    /// Write each page to a file of its own, with its masks and overviews
    Split(crate::pages::Split),
    /// Say whether two files have the same samples and tags, and where they do not
    Compare(crate::compare::Compare),
    /// Join printing plates into a page of inks or TIFF/IT, take such a page apart, or flatten it to CMYK
    Plates(crate::plates::Plates),
    /// Print the script that completes this command in a shell
    Completions(crate::help::Completions),
    /// Print the manual page, for man
    Manual,
}

#[derive(Args)]
pub struct Info {
    /// TIFF files; - is standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Print a JSON array with one object for each file
    #[arg(long)]
    pub json: bool,
    /// Print long values whole
    #[arg(long)]
    pub all: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Tiff,
    Other(ExportFormat),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CompressionChoice {
    Auto,
    Named(Compression),
}

#[derive(Args)]
pub struct Convert {
    /// A TIFF, PNG or JPEG file; - is standard input
    #[arg(value_name = "IN")]
    pub input: PathBuf,
    /// The file to write, which is replaced only once the new one is whole; - is standard output
    #[arg(value_name = "OUT")]
    pub output: PathBuf,
    /// What to write [default: what OUT ends in, or else tiff]
    #[arg(long, ignore_case = true, value_parser = one_of(FORMATS))]
    pub format: Option<Format>,
    /// Only this page, counted from 0 [default: all for TIFF and PDF, the first for PNG and JPEG]
    #[arg(long, value_name = "N")]
    pub page: Option<u32>,
    /// Only these pages with their masks and overviews, in this order, such as 2,0-1 or 3-last
    #[arg(long, value_name = "LIST", conflicts_with = "page")]
    pub pages: Option<ferrotiff::PageList>,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    pub threads: Option<u16>,
    /// Replace IN even if the result lacks something of it; the warnings say what
    #[arg(long)]
    pub allow_loss: bool,
    #[command(flatten)]
    pub geometry: GeometryOptions,
    #[command(flatten)]
    pub tiff: TiffOptions,
    #[command(flatten)]
    pub png: PngOptions,
    #[command(flatten)]
    pub color: crate::convert::ColorOptions,
}

impl Convert {
    /// What `--page` or `--pages` asks for.
    pub fn chosen_pages(&self) -> Option<ferrotiff::PageList> {
        let alone = |index| ferrotiff::PageList::from_iter([index]).without_companions();
        self.page.map(alone).or_else(|| self.pages.clone())
    }
}

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "TIFF output (what is not named stays as it is)")]
pub struct TiffOptions {
    /// Compress anew; auto takes g4 for bilevel pages and deflate for the rest, and zip is deflate
    #[arg(long, short, value_name = "SCHEME", ignore_case = true, value_parser = compression_choices())]
    pub compression: Option<CompressionChoice>,
    /// Make pages black and white: darker than LEVEL (0 to 255, or 60%) is black [default: auto, for each page]
    #[arg(long, value_name = "LEVEL", num_args = 0..=1, default_missing_value = "auto", value_parser = threshold)]
    pub threshold: Option<Threshold>,
    /// The quality of jpeg, 1 to 100 [default: 75, and 90 for a JPEG file]
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..=100))]
    pub quality: Option<u8>,
    /// The effort of deflate (0 to 12), zstd (1 to 22) or lzma (0 to 9)
    #[arg(long, value_name = "N", requires = "compression")]
    pub level: Option<u8>,
    /// Store differences, which lzw, deflate, zstd and lzma pack better in photographs
    #[arg(long, ignore_case = true, value_parser = one_of(PREDICTORS))]
    pub predictor: Option<Predictor>,
    /// Tiles of this size, such as 256 or 512x128
    #[arg(long, value_name = "SIZE", value_parser = tile_size)]
    pub tile: Option<(u32, u32)>,
    /// Strips of this many rows; 0 picks a number that suits
    #[arg(long, value_name = "ROWS", conflicts_with = "tile")]
    pub strip_rows: Option<u32>,
    /// Keep a pixel's samples together, in planes, or in lines (TIFF/IT only)
    #[arg(long, ignore_case = true, value_parser = one_of(PLANARS))]
    pub planar: Option<Planar>,
    /// Tile each page and add overviews, each half the size of the one before
    #[arg(long, conflicts_with = "strip_rows")]
    pub pyramid: bool,
    /// Write a cloud-optimized GeoTIFF: a pyramid with its directories first
    #[arg(long, conflicts_with = "strip_rows")]
    pub cog: bool,
    /// The file's byte order
    #[arg(long, value_name = "ORDER", ignore_case = true, value_parser = one_of(BYTE_ORDERS))]
    pub byte_order: Option<ByteOrder>,
    /// Write BigTIFF, even if the file stays under 4 GB
    #[arg(long, conflicts_with = "profile")]
    pub bigtiff: bool,
    /// Write classic TIFF, or fail if the file passes 4 GB
    #[arg(long, conflicts_with = "bigtiff")]
    pub classic: bool,
    /// Write a file that conforms to this standard, or fail
    #[arg(long, ignore_case = true, value_parser = profiles(&Profile::ALL[1..]))]
    pub profile: Option<Profile>,
    /// Read the result back, and fail unless its pixels and tags match the original's
    #[arg(long)]
    pub verify: bool,
}

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "PNG, JPEG and PDF output")]
pub struct PngOptions {
    /// Reduce the picture until neither side is longer than this
    #[arg(long, value_name = "PIXELS", value_parser = value_parser!(u32).range(1..))]
    pub max_size: Option<u32>,
    /// Take this SubIFD of the page, counted from 0
    #[arg(long, value_name = "N")]
    pub subifd: Option<usize>,
    /// Take the page's own image, even if it is a thumbnail or a final page's preview
    #[arg(long, conflicts_with = "subifd")]
    pub thumbnail: bool,
    /// Show measurements, such as heights, from the least as black to the greatest as white, or between two values
    #[arg(long, value_name = "BLACK,WHITE", num_args = 0..=1, require_equals = true, default_missing_value = "",
        value_parser = stretch)]
    pub stretch: Option<Stretch>,
    /// Go on past damaged data, and without missing components of a final page
    #[arg(long)]
    pub keep_going: bool,
}

/// Takes a name from `choices`, in any case, and lists them all in the help and in errors.
pub fn one_of<T: Clone + Send + Sync + 'static>(
    choices: &[(&'static str, T)],
) -> impl TypedValueParser<Value = T> + use<T> {
    let choices = choices.to_vec();
    PossibleValuesParser::new(choices.iter().map(|(name, _)| *name)).try_map(move |given| {
        let found = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(&given));
        found.map(|(_, choice)| choice.clone()).ok_or("it is none of the possible values")
    })
}

fn named_compressions() -> impl Iterator<Item = (&'static str, Compression)> {
    COMPRESSIONS.into_iter().filter_map(|name| Some((name, Scheme::named(name)?.compression())))
}

pub fn compressions() -> impl TypedValueParser<Value = Compression> {
    one_of(&Vec::from_iter(named_compressions()))
}

fn compression_choices() -> impl TypedValueParser<Value = CompressionChoice> {
    let named = named_compressions().map(|(name, compression)| (name, CompressionChoice::Named(compression)));
    one_of(&Vec::from_iter(named.chain([("auto", CompressionChoice::Auto)])))
}

pub fn profiles(profiles: &[Profile]) -> impl TypedValueParser<Value = Profile> + use<> {
    one_of(&profiles.iter().map(|&profile| (profile.name(), profile)).collect::<Vec<_>>())
}

fn stretch(text: &str) -> Result<Stretch, &'static str> {
    if text.trim().is_empty() {
        return Ok(Stretch::Extremes);
    }
    let number = |text: &str| text.trim().replace('−', "-").parse().ok().filter(|number: &f64| number.is_finite());
    let ends = ["..", ";", ":", ",", " "].into_iter().find_map(|mark| text.trim().split_once(mark));
    let ends = ends.and_then(|(black, white)| number(black).zip(number(white))).filter(|(black, white)| black != white);
    ends.map(|(black, white)| Stretch::Between(black, white)).ok_or("give two different numbers, such as -20,4800.5")
}

fn tile_size(text: &str) -> Result<(u32, u32), &'static str> {
    let (width, height) = text.split_once(['x', 'X', '×', ',']).unwrap_or((text, text));
    let side = |text: &str| text.trim().parse().ok().filter(|side: &u32| *side > 0 && side.is_multiple_of(16));
    side(width).zip(side(height)).ok_or("give one or two multiples of 16, such as 256 or 512x128")
}
