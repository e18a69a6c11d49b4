//! Small valid images, described by a few bytes.

use ferrotiff::codec::CodecOptions;
use ferrotiff::io::Memory;
use ferrotiff::tags::{self, Compression, Photometric};
use ferrotiff::{Directory, Result, WriteOptions, Writer};

/// Samples, bits, SampleFormat and photometric of the images that the codecs are tried on.
pub(crate) const KINDS: [(u16, u16, u16, Photometric); 14] = [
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
