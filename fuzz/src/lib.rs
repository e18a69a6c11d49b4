//! What the fuzz targets share.

use std::path::Path;

use ferrotiff::codec::CodecOptions;
use ferrotiff::io::Memory;
use ferrotiff::tags::{self, Compression, Photometric};
use ferrotiff::{Directory, OpenOptions, Reader, Result, Threads, WriteOptions, Writer};

/// The targets in `c/`. Each reads `size` bytes at `data`.
pub mod c {
    unsafe extern "C" {
        pub safe fn fuzz_calls(data: *const u8, size: usize);
        pub safe fn fuzz_reference(data: *const u8, size: usize);
    }
}

/// Opens `data` under limits that keep each run short.
pub fn open(data: &[u8]) -> Result<Reader> {
    let mut options = OpenOptions::default();
    (options.limits.single_allocation, options.limits.total_memory) = (4 << 20, 32 << 20);
    (options.limits.directories, options.threads) = (64, Threads::Count(1));
    Reader::new(data.to_vec(), &options)
}

/// Samples, bits, SampleFormat and photometric of the images that the codecs are tried on.
const KINDS: [(u16, u16, u16, Photometric); 14] = [
    (1, 1, 1, Photometric::MIN_IS_WHITE),
    (1, 2, 1, Photometric::MIN_IS_BLACK),
    (1, 4, 1, Photometric::MIN_IS_BLACK),
    (1, 8, 1, Photometric::MIN_IS_BLACK),
    (1, 12, 1, Photometric::MIN_IS_BLACK),
    (2, 16, 1, Photometric::MIN_IS_BLACK),
    (1, 32, 3, Photometric::MIN_IS_BLACK),
    (3, 8, 1, Photometric::RGB),
    (4, 8, 1, Photometric::RGB),
    (3, 8, 1, Photometric::YCBCR),
    (1, 8, 1, Photometric::SEPARATED),
    (4, 8, 1, Photometric::SEPARATED),
    (1, 16, 2, Photometric::LOG_L),
    (3, 16, 2, Photometric::LOG_LUV),
];

/// The one-strip image that four bytes describe: width, height, kind, and the codec's variant.
pub fn describe(compression: Compression, [width, height, kind, variant]: [u8; 4]) -> (Directory, CodecOptions) {
    let (samples, bits, format, photometric) = KINDS[usize::from(kind) % KINDS.len()];
    let mut image = Directory::for_image(u32::from(width) + 1, u32::from(height % 64) + 1, samples, bits, photometric);
    image.set(tags::COMPRESSION, compression.0).set(tags::SAMPLE_FORMAT, format).set(tags::ROWS_PER_STRIP, 64u16);
    let mut options = CodecOptions::default();
    (options.fax.two_dimensional, options.webp.lossless) = (variant & 1 != 0, variant & 1 != 0);
    options.jpeg.lossless_predictor = (variant & 1 != 0).then_some(1);
    (options.jpeg.share_quantization_tables, options.jpeg.share_huffman_tables) = (false, false);
    (image, options)
}

/// A file of one page, which `fill` gives its data.
pub fn file_of(
    (image, options): (Directory, CodecOptions),
    fill: impl FnOnce(&mut ferrotiff::ImageWriter) -> Result<()>,
) -> Result<Vec<u8>> {
    let file = Memory::default();
    let mut writer = Writer::new(file.clone(), &WriteOptions::default())?;
    let mut page = writer.image(image, &options)?;
    fill(&mut page)?;
    writer.add_page(page.finish()?).map(|()| file.take())
}

/// Encodes `pattern`, repeated to fill the image.
pub fn encode(compression: Compression, shape: [u8; 4], pattern: &[u8]) -> Result<(Vec<u8>, Vec<u8>)> {
    let mut pixels = Vec::new();
    let file = file_of(describe(compression, shape), |page| {
        pixels = pattern.iter().copied().cycle().take(page.layout().segment_bytes(0)).collect();
        page.write_segment(0, &pixels)
    })?;
    Ok((file, pixels))
}

/// Fills the folder that `FUZZ_SEEDS` names with what `seed` makes of a valid file of each scheme and kind.
pub fn sow(schemes: impl IntoIterator<Item = Compression>, seed: impl Fn([u8; 4], Vec<u8>) -> Option<Vec<u8>>) {
    let Some(folder) = std::env::var_os("FUZZ_SEEDS") else { return };
    let pattern: Vec<u8> = (0..251u8).map(|at| if at % 32 < 20 { at / 32 * 30 } else { at.wrapping_mul(at) }).collect();
    for compression in schemes {
        for shape in (0..2 * KINDS.len() as u8).map(|case| [22, 17, case / 2, case % 2]) {
            if let Some(seed) = encode(compression, shape, &pattern).ok().and_then(|(file, _)| seed(shape, file)) {
                let name = format!("seed-{}-{}-{}", compression.0, shape[2], shape[3]);
                std::fs::write(Path::new(&folder).join(name), seed).expect("a writable folder");
            }
        }
    }
}

/// Seeds for the targets that take a whole file.
pub fn sow_files() {
    let known = (0..=u16::MAX).map(Compression).filter(|compression| compression.name().is_some());
    sow(known, |[.., variant], file| (variant == 0).then_some(file));
}
