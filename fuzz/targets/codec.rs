//! One family of codecs, whose Compression values `FUZZ_SCHEMES` lists. The input is a scheme, a shape and a segment.
//!
//! The segment must decode alike at once and row by row. Taken for pixels, it must survive a lossless round trip.

#![no_main]

use std::sync::LazyLock;

use ferrotiff::Region;
use ferrotiff::tags::Compression as C;
use ferrotiff_fuzz::images::{describe, encode, file_of};
use ferrotiff_fuzz::{open, seeds::sow_scheme};

const LOSSLESS: [C; 8] = [C::LZW, C::PACKBITS, C::DEFLATE, C::ZSTD, C::LZMA, C::GROUP3, C::GROUP4, C::JBIG];

static SCHEMES: LazyLock<Vec<C>> = LazyLock::new(|| {
    let list = std::env::var("FUZZ_SCHEMES").expect("FUZZ_SCHEMES, such as 5,32773");
    list.split(',').map(|code| C(code.parse().expect("a Compression value"))).collect()
});

fn sow_segments() {
    for (index, &compression) in (0..).zip(&*SCHEMES) {
        sow_scheme(compression, |shape, file| {
            let segment = open(&file).ok()?.page(0).ok()?.read_raw_segment(0).ok()?;
            Some([&[index][..], &shape, &segment].concat())
        });
    }
}

fn assert_is_limit(error: &ferrotiff::Error) {
    assert_eq!(error.kind(), ferrotiff::ErrorKind::Limit, "{error}");
}

fn decode(compression: C, shape: [u8; 4], segment: &[u8]) -> ferrotiff::Result<()> {
    let page = open(&file_of(describe(compression, shape), |page| page.write_raw_segment(0, segment))?)?.page(0)?;
    let (whole, region, mut reader) = (page.read_all()?, Region::whole(page.layout()), page.reader());
    let mut row = vec![0; page.layout().row_bytes(region.width)];
    for (y, expected) in (0..).zip(whole.chunks(row.len())) {
        // Reading by rows may need a window that reading at once does not.
        reader.read(Region { y, height: 1, ..region }, &mut row, expected.len()).inspect_err(assert_is_limit)?;
        assert!(row == expected, "row {y} differs from the whole");
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(init: sow_segments(), |data: &[u8]| {
    let [scheme, width, height, kind, variant, ref segment @ ..] = *data else { return };
    let compression = SCHEMES[usize::from(scheme) % SCHEMES.len()];
    if variant & 0x80 == 0 {
        _ = decode(compression, [width, height, kind, variant], segment);
    } else if let Ok((file, pixels)) = encode(compression, [width | 7, height, kind, variant], segment) {
        let mut decoded = vec![0; pixels.len()];
        let page = open(&file).and_then(|file| file.page(0)).expect("our own file");
        if page.read_segment(0, &mut decoded).inspect_err(assert_is_limit).is_ok() {
            assert!(decoded == pixels || !LOSSLESS.contains(&compression), "the pixels changed");
        }
    }
});
