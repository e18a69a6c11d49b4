//! Writes one small file for each codec, and the hashes of their pixels, for every later release to read.
//!
//! `cargo run --example release_files tests/released/VERSION`

use std::fmt::Write;
use std::path::PathBuf;

use ferrotiff::codec::CodecOptions;
use ferrotiff::tags::{self, Compression as C, Photometric as P};
use ferrotiff::{ByteOrder, Directory, Reader, SizeClass, WriteOptions, Writer};

#[path = "../tests/released/hash.rs"]
mod hash;

/// The file's name, its compression, and its samples, bits and photometric.
const FILES: [(&str, C, u16, u16, P); 23] = [
    ("none", C::NONE, 3, 12, P::RGB),
    ("packbits", C::PACKBITS, 4, 8, P::SEPARATED),
    ("lzw", C::LZW, 1, 16, P::MIN_IS_BLACK),
    ("deflate", C::DEFLATE, 3, 8, P::RGB),
    ("zstd", C::ZSTD, 1, 16, P::MIN_IS_BLACK),
    ("lzma", C::LZMA, 3, 8, P::RGB),
    ("huffman", C::CCITT_RLE, 1, 1, P::MIN_IS_WHITE),
    ("huffman-words", C::CCITT_RLE_WORD, 1, 1, P::MIN_IS_WHITE),
    ("group3", C::GROUP3, 1, 1, P::MIN_IS_WHITE),
    ("group4", C::GROUP4, 1, 1, P::MIN_IS_WHITE),
    ("jbig", C::JBIG, 1, 1, P::MIN_IS_WHITE),
    ("jpeg", C::JPEG, 3, 8, P::YCBCR),
    ("jpeg-12", C::JPEG, 1, 12, P::MIN_IS_BLACK),
    ("jpeg-lossless", C::JPEG, 2, 16, P::MIN_IS_BLACK),
    ("webp", C::WEBP, 3, 8, P::RGB),
    ("webp-lossless", C::WEBP, 4, 8, P::RGB),
    ("lerc", C::LERC, 1, 16, P::MIN_IS_BLACK),
    ("pixarlog", C::PIXARLOG, 3, 8, P::RGB),
    ("logl", C::SGILOG, 1, 16, P::LOG_L),
    ("logluv-24", C::SGILOG24, 3, 16, P::LOG_LUV),
    ("it-padded", C::IT_PADDED, 4, 8, P::SEPARATED),
    ("it-lw", C::IT_LINE_WORK, 1, 8, P::SEPARATED),
    ("it-hc", C::IT_HIGH_RESOLUTION, 4, 8, P::SEPARATED),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("usage: release_files FOLDER")?);
    std::fs::create_dir(&folder)?;
    let mut hashes = String::new();
    for (index, (name, compression, samples, bits, photometric)) in FILES.into_iter().enumerate() {
        let mut image = Directory::for_image(24, 17, samples, bits, photometric);
        image.set(tags::COMPRESSION, compression);
        if [C::LZW, C::DEFLATE, C::ZSTD].contains(&compression) {
            image.set(tags::PREDICTOR, 2u16).set(tags::TILE_WIDTH, 16u16).set(tags::TILE_LENGTH, 16u16);
        } else if [C::SGILOG, C::SGILOG24].contains(&compression) {
            image.set(tags::SAMPLE_FORMAT, tags::SampleFormat::SIGNED);
        } else if compression == C::IT_PADDED {
            image.set(tags::RASTER_PADDING, 2u16);
        }
        let (mut codec, mut options) = (CodecOptions::default(), WriteOptions::default());
        codec.webp.lossless = name.ends_with("lossless");
        codec.jpeg.lossless_predictor = codec.webp.lossless.then_some(4);
        options.byte_order = if index % 2 == 0 { ByteOrder::Big } else { ByteOrder::Little };
        options.size_class = if index % 3 == 2 { SizeClass::Big } else { SizeClass::Classic };

        let size = 24 * 17 * usize::from(samples) * usize::from(bits) / 8;
        let pixels: Vec<u8> = (0..size).map(|at| (at / 7 * 5 % 61) as u8).collect();
        let path = folder.join(format!("{name}.tif"));
        let mut writer = Writer::create(&path, &options)?;
        writer.write_page(image, &codec, &pixels).map_err(|error| error.at(name))?;
        writer.finish()?;
        writeln!(hashes, "{} {name}.tif", hash::pixel_hash(&Reader::open(path)?.page(0)?)?)?;
    }
    Ok(std::fs::write(folder.join("pixels.txt"), hashes)?)
}
