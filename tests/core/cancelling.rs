//! A copy asks its callback after every little piece of work, whatever the codec, the strips and the threads.

use ferrotiff::codec::{CodecOptions, Scheme};
use ferrotiff::io::Memory;
use ferrotiff::tags::{self, Photometric};
use ferrotiff::{CopyOptions, Directory, ErrorKind, Page, Region, Rotation, Threads, Tiling, WriteOptions, Writer};

use crate::support::{first_page, one_page, pattern};

const WIDTH: u32 = 512;
const BYTES: usize = 3 << 19;
/// The most samples that may pass through a codec between two calls.
const STEP: usize = 256 << 10;

fn one_strip(scheme: &str, is_bilevel: bool) -> Page {
    let rgb = Directory::for_image(WIDTH, BYTES as u32 / WIDTH / 3, 3, 8, Photometric::RGB);
    let bilevel = Directory::for_image(8 * WIDTH, BYTES as u32 / WIDTH, 1, 1, Photometric::MIN_IS_WHITE);
    let mut directory = if is_bilevel { bilevel } else { rgb };
    directory.set(tags::ROWS_PER_STRIP, u32::MAX).set(tags::COMPRESSION, Scheme::named(scheme).unwrap().compression());
    let pixels = if is_bilevel { [0x0f, 0, 0, 0].repeat(BYTES / 4) } else { pattern(BYTES, 1) };
    first_page(&one_page(&directory, &pixels))
}

/// The fractions that the callback hears, which cancels at its call number `stop`.
fn run(page: &Page, options: &CopyOptions, threads: usize, stop: usize) -> (Vec<f64>, Option<ErrorKind>) {
    let (mut settings, mut heard) = (WriteOptions::default(), Vec::new());
    settings.threads = Threads::Count(threads);
    let outcome = Writer::new(Memory::default(), &settings).unwrap().copy_unlinked(page, options, &mut |done| {
        heard.push(done);
        heard.len() != stop
    });
    (heard, outcome.err().map(|error| error.kind()))
}

fn writing(scheme: &str, tiling: Tiling) -> CopyOptions {
    let mut options = CopyOptions::default();
    (options.compression, options.tiling) = (Scheme::named(scheme).map(Scheme::compression), Some(tiling));
    options
}

const ONE_STRIP: Tiling = Tiling::Strips { rows: u32::MAX };

#[test]
fn encoding_one_strip_reports_in_small_steps_and_stops_at_the_first_refusal() {
    let (color, bilevel) = (one_strip("none", false), one_strip("none", true));
    for name in ["none", "packbits", "lzw", "deflate", "zstd", "lzma", "jpeg", "lerc", "g4", "jbig"] {
        let (page, mut options) =
            (if matches!(name, "g4" | "jbig") { &bilevel } else { &color }, writing(name, ONE_STRIP));
        options.codec.level = matches!(name, "deflate" | "lzma").then_some(1);
        let (heard, error) = run(page, &options, 2, 0);
        let largest_step = heard.windows(2).map(|pair| pair[1] - pair[0]).fold(heard[0], f64::max);
        assert!(
            error.is_none() && heard.is_sorted() && largest_step < (STEP + 1) as f64 / BYTES as f64,
            "{name}: {heard:?}"
        );
        let (heard, error) = run(page, &options, 2, 3);
        assert_eq!((heard.len(), error), (3, Some(ErrorKind::Cancelled)), "{name}");
    }
}

/// These codecs start only once they have the whole segment, so the calls that count come with the last fraction.
#[test]
fn a_codec_that_works_on_a_whole_segment_can_be_stopped_anywhere_in_it() {
    let page = one_strip("none", false);
    let with = |change: fn(&mut CodecOptions)| {
        let mut options = CodecOptions::default();
        change(&mut options);
        options
    };
    for (name, codec) in [
        ("webp", with(|options| options.webp.lossless = true)),
        ("webp", with(|_| {})),
        ("lerc", with(|_| {})),
        ("jpeg", with(|options| options.jpeg.lossless_predictor = Some(1))),
    ] {
        let mut options = writing(name, Tiling::Tiles { width: WIDTH, height: 512, depth: 1 });
        options.geometry.crop = Some(Region { x: 0, y: 0, width: WIDTH, height: 512 });
        let mut plain = options.clone();
        (plain.compression, options.codec) = (Some(tags::Compression::PACKBITS), codec);
        let (calls, without_codec) = (run(&page, &options, 1, 0).0.len(), run(&page, &plain, 1, 0).0.len());
        assert!(calls >= without_codec + BYTES / 2 / STEP - 1, "{name}: {calls} against {without_codec}");
        for stop in (without_codec - 2..calls - 1).step_by(calls / 3 + 1) {
            let (heard, error) = run(&page, &options, 1, stop);
            assert_eq!((heard.len(), error), (stop, Some(ErrorKind::Cancelled)), "{name}");
        }
    }
}

#[test]
fn passing_over_the_rows_above_a_crop_and_gathering_a_rotation_can_be_stopped() {
    let (page, mut options) = (one_strip("lzw", false), writing("none", ONE_STRIP));
    options.geometry.crop = Some(Region { x: 0, y: 1023, width: 1, height: 1 });
    assert!(run(&page, &options, 1, 0).0.len() >= BYTES / STEP - 1);
    assert_eq!(run(&page, &options, 1, 2), (vec![0.0; 2], Some(ErrorKind::Cancelled)));
    (options.geometry.crop, options.geometry.rotate) = (None, Some(Rotation::Clockwise));
    let heard = run(&page, &options, 1, 0).0;
    assert!(heard.is_sorted() && heard.windows(2).all(|pair| pair[1] - pair[0] < 0.26), "{heard:?}");
}

#[test]
fn threads_that_encode_stop_with_the_call() {
    let (page, options) = (one_strip("none", false), writing("lzma", Tiling::Strips { rows: 200 }));
    for (threads, stop) in [(2, 4), (3, 9), (8, 12)] {
        let (heard, error) = run(&page, &options, threads, stop);
        assert_eq!((heard.len(), error), (stop, Some(ErrorKind::Cancelled)));
    }
}
