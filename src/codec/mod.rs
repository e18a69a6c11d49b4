//! Compression schemes: what each one is, and the settings that it takes.
//!
//! - A [`Codec`] is one scheme with its settings, to write an image with. Builders such as [`Deflate`] make one.
//! - A [`Scheme`] describes one value of the Compression tag: its name, what it may lose, and its levels.
//! - [`CodecOptions`] holds the settings of all schemes at once, and chooses the form of samples when reading.

// Each scheme has a folder. Its `scheme.rs` describes it and reads its tags. The other files are the codec, which takes
// bytes and gives bytes, can be resumed by row, and does no I/O.

pub(crate) mod ccitt;
pub(crate) mod it;
pub(crate) mod jpeg;
mod lzw;
pub(crate) mod old_jpeg;
mod packbits;
mod stored;

// If a scheme's feature is off, only its description is compiled.
#[cfg_attr(not(feature = "deflate"), path = "deflate/scheme.rs")]
mod deflate;
#[cfg_attr(not(feature = "jbig"), path = "jbig/scheme.rs")]
mod jbig;
#[cfg_attr(not(feature = "jbig2"), path = "jbig2/scheme.rs")]
mod jbig2;
#[cfg_attr(not(feature = "jpeg2000"), path = "jpeg2000/scheme.rs")]
mod jpeg2000;
#[cfg_attr(not(feature = "jpegxl"), path = "jpegxl/scheme.rs")]
mod jpegxl;
#[cfg_attr(not(feature = "lerc"), path = "lerc/scheme.rs")]
mod lerc;
#[cfg_attr(not(feature = "lzma"), path = "lzma/scheme.rs")]
mod lzma;
#[cfg_attr(not(feature = "next"), path = "next/scheme.rs")]
mod next;
#[cfg_attr(not(feature = "pixarlog"), path = "pixarlog/scheme.rs")]
mod pixarlog;
#[cfg_attr(not(feature = "png"), path = "png/scheme.rs")]
mod png;
#[cfg_attr(not(feature = "sgilog"), path = "sgilog/scheme.rs")]
pub(crate) mod sgilog;
#[cfg_attr(not(feature = "thunderscan"), path = "thunderscan/scheme.rs")]
mod thunderscan;
#[cfg_attr(not(feature = "webp"), path = "webp/scheme.rs")]
mod webp;
#[cfg_attr(not(feature = "zstd"), path = "zstd/scheme.rs")]
mod zstd;

// These are shared by the schemes.
mod bilevel;
mod choice;
#[cfg(any(feature = "jbig2", feature = "jpeg2000", feature = "jpegxl", feature = "png"))]
mod embedded;
mod fitting;
mod input;
mod interface;
#[cfg(any(feature = "deflate", feature = "webp"))]
mod low_first_bits;
mod memory;
mod options;
#[cfg(any(
    feature = "jbig2",
    feature = "jpeg2000",
    feature = "jpegxl",
    feature = "png",
    feature = "lerc",
    feature = "webp"
))]
mod picture;
mod prefix_code;
mod qm_coder;
mod rows;
mod scheme;
#[cfg(any(feature = "deflate", feature = "lzma", feature = "zstd"))]
mod stream;
mod table;

#[cfg(test)]
mod properties;
#[cfg(test)]
pub(crate) mod testing;

pub use choice::{Codec, Deflate, Group3, Jpeg, Lerc, LosslessJpeg, Lzma, Lzw, Webp, Zstd};
pub(crate) use input::{Input, SliceInput};
pub(crate) use interface::{Decoder, Encoder, Setup, Shape, Shortfall};
pub use options::*;
pub use scheme::{Loss, Scale, Scheme};
pub(crate) use scheme::{SampleForm, SampleMeaning, StripHeight, missing};
pub(crate) use table::find;
