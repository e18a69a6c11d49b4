//! Files put together as scanners do it, from the parts of good streams. They also test `repair::jpeg`.

use std::collections::BTreeMap;

use libjpeg_turbo_rs::{Encoder, PixelFormat};

use crate::codec::jpeg::markers::{DHT, DQT, Markers, RST0, RST7, SOF0, SOS};
use crate::codec::jpeg::tests::{data_units, first, picture, read, setup, ycbcr};
use crate::codec::testing::{encode, noise, shape};
use crate::tags::*;
use crate::{OpenOptions, Page, Reader};

const WIDTH: u32 = 40;
const HEIGHT: u32 = 45;

#[derive(Clone)]
struct Recipe {
    bytes: Vec<u8>,
    fields: BTreeMap<u16, Vec<u32>>,
}

impl Recipe {
    fn new(samples: u32) -> Self {
        let mut recipe = Self { bytes: b"II*\0....".to_vec(), fields: BTreeMap::new() };
        recipe.set(IMAGE_WIDTH, &[WIDTH]).set(IMAGE_LENGTH, &[HEIGHT]).set(COMPRESSION, &[6]);
        recipe.set(SAMPLES_PER_PIXEL, &[samples]).set(BITS_PER_SAMPLE, &vec![8; samples as usize]);
        recipe.set(PHOTOMETRIC_INTERPRETATION, &[if samples == 3 { 6 } else { 1 }]);
        recipe
    }

    fn set(&mut self, tag: u16, values: &[u32]) -> &mut Self {
        self.fields.insert(tag, values.to_vec());
        self
    }

    fn without(&mut self, tags: &[u16]) -> &mut Self {
        self.fields.retain(|tag, _| !tags.contains(tag));
        self
    }

    /// Stores `pieces` with some junk after each, and lists their places under `offsets`.
    fn store(&mut self, offsets: u16, pieces: &[impl AsRef<[u8]>]) -> &mut Self {
        let (mut starts, mut lengths) = (Vec::new(), Vec::new());
        for piece in pieces {
            starts.push(self.bytes.len() as u32);
            lengths.push(piece.as_ref().len() as u32);
            self.bytes.extend(piece.as_ref().iter().chain(b"junk"));
        }
        match offsets {
            STRIP_OFFSETS => self.set(STRIP_BYTE_COUNTS, &lengths),
            TILE_OFFSETS | JPEG_INTERCHANGE_FORMAT => self.set(offsets + 1, &lengths),
            _ => self,
        }
        .set(offsets, &starts)
    }

    /// Points the table tags at the tables of `stream`, which has one in each marker.
    fn store_tables(&mut self, stream: &[u8]) -> &mut Self {
        for (tag, code, class) in [(JPEG_Q_TABLES, DQT, 0), (JPEG_DC_TABLES, DHT, 0), (JPEG_AC_TABLES, DHT, 1)] {
            let markers = Markers::new(stream).filter(|marker| marker.code == code && marker.payload[0] >> 4 == class);
            self.store(tag, &markers.map(|marker| &marker.payload[1..]).collect::<Vec<_>>());
        }
        self
    }

    fn page(&self) -> Page {
        let (mut bytes, mut table) = (self.bytes.clone(), (self.fields.len() as u16).to_le_bytes().to_vec());
        for (tag, values) in &self.fields {
            let value = if let [only] = values[..] { only } else { bytes.len() as u32 };
            bytes.extend(values.iter().flat_map(|value| value.to_le_bytes()));
            table.extend([u32::from(*tag) | 4 << 16, values.len() as u32, value].map(u32::to_le_bytes).concat());
        }
        let directory = bytes.len() as u32;
        bytes[4..8].copy_from_slice(&directory.to_le_bytes());
        bytes.extend(table.into_iter().chain([0; 4]));
        let page = Reader::new(bytes, &OpenOptions::default()).unwrap().page_at(directory.into()).unwrap();
        let mut as_stored = crate::codec::CodecOptions::default();
        as_stored.jpeg.as_rgb = false;
        page.with_options(as_stored).unwrap()
    }

    /// Checks the segments, read last to first by one reader, and the names of all warnings.
    #[track_caller]
    fn gives(&self, expected: &[u8], names: &[&str]) {
        let (page, mut warnings) = (self.page(), crate::Warnings::default());
        warnings.absorb(page.repairs().iter().cloned());
        let (mut reader, mut found) = (page.segment_reader(), Vec::new());
        for index in (0..page.layout().segment_count()).rev() {
            let (mut segment, file) =
                (vec![0; page.layout().segment_bytes(index)], (page.container(), page.segments()));
            let (start, rest) = segment.split_at_mut(7);
            reader.read(file, index, 0, start, &mut warnings).unwrap();
            reader.read(file, index, 7, rest, &mut warnings).unwrap();
            found.splice(..0, segment);
        }
        assert_eq!(warnings.as_slice().iter().map(|warning| warning.name()).collect::<Vec<_>>(), names);
        assert!(found == expected, "the samples differ");
    }
}

/// A stream in 2 by 2 YCbCr with a restart after this many MCUs, and its data units.
fn color(restart_interval: u16) -> (Vec<u8>, Vec<u8>) {
    let pixels = picture(WIDTH as usize, HEIGHT as usize, 3);
    let encoder = Encoder::new(&pixels, WIDTH as usize, HEIGHT as usize, PixelFormat::Rgb);
    let stream = encoder.restart_blocks(restart_interval).encode().unwrap();
    let units = read(&ycbcr((2, 2), false), data_units(WIDTH, HEIGHT, (2, 2)), &stream, &[]);
    (stream, units)
}

fn coded_data(stream: &[u8]) -> &[u8] {
    &stream[first(stream, SOS).end..stream.len() - 2]
}

/// The coded data, cut at every `step`th restart marker, which is dropped.
fn intervals(stream: &[u8], step: usize) -> Vec<Vec<u8>> {
    let data = coded_data(stream);
    let cuts = Markers::new(data).filter(|marker| (RST0..=RST7).contains(&marker.code)).skip(step - 1).step_by(step);
    let (mut pieces, mut start) = (Vec::new(), 0);
    for end in cuts.map(|marker| marker.start).chain([data.len()]) {
        pieces.push(data[start..end].to_vec());
        start = end + 2;
    }
    pieces
}

#[test]
fn an_interchange_stream_is_read_whatever_its_lengths_say() {
    let (stream, units) = color(0);
    let (mut recipe, scan) = (Recipe::new(3), first(&stream, SOS));
    recipe.store(JPEG_INTERCHANGE_FORMAT, &[&stream]).gives(&units, &[]);
    for start in [0, scan.start, scan.end] {
        let (start, whole) = (start as u32, stream.len() as u32);
        for (length, count) in [(whole, 9), (0, 9), (u32::MAX, 0), (scan.end as u32, whole - start), (start, 0)] {
            recipe.set(JPEG_INTERCHANGE_FORMAT_LENGTH, &[length]).set(STRIP_OFFSETS, &[8 + start]);
            recipe.set(STRIP_BYTE_COUNTS, &[count]).gives(&units, &[]);
        }
    }
}

#[test]
fn strips_may_be_mere_windows_on_the_interchange_stream() {
    for (interval, rows) in [(0, 16), (0, 10), (2, 10)] {
        let (stream, units) = color(interval);
        let strips = HEIGHT.div_ceil(rows) as usize;
        let mut recipe = Recipe::new(3);
        recipe.store(JPEG_INTERCHANGE_FORMAT, &[&stream]).set(ROWS_PER_STRIP, &[rows]);
        recipe.set(STRIP_OFFSETS, &vec![8; strips]).set(STRIP_BYTE_COUNTS, &vec![1; strips]).gives(&units, &[]);
    }
}

#[test]
fn the_header_may_be_apart_from_the_strips() {
    let (stream, units) = color(3);
    for split in [first(&stream, SOS).start, first(&stream, SOS).end, 2] {
        // What the interchange stream lacks of the header leads the first strip.
        let mut strips = intervals(&stream, 1);
        strips[0].splice(..0, stream[split..first(&stream, SOS).end].iter().copied());
        strips[2].splice(..0, [0xff, RST0 + 1]);
        let mut recipe = Recipe::new(3);
        recipe.store(JPEG_INTERCHANGE_FORMAT, &[&stream[..split]]).store(STRIP_OFFSETS, &strips);
        recipe.set(ROWS_PER_STRIP, &[16]).gives(&units, &[]);
        recipe.without(&[JPEG_INTERCHANGE_FORMAT_LENGTH, STRIP_BYTE_COUNTS]).gives(&units, &[]);
    }
}

#[test]
fn tags_alone_may_describe_the_stream() {
    // Each strip has three restart intervals, whose markers count on from the strip before.
    let (stream, units) = color(1);
    let mut recipe = Recipe::new(3);
    recipe.store_tables(&stream).store(STRIP_OFFSETS, &intervals(&stream, 3)).set(ROWS_PER_STRIP, &[16]);
    recipe.set(JPEG_RESTART_INTERVAL, &[1]).gives(&units, &[]);
    let error = recipe.without(&[JPEG_Q_TABLES]).page().read_all().unwrap_err();
    assert!(error.to_string().contains("JPEGQTables"), "{error}");
}

#[test]
fn each_tile_is_a_restart_interval() {
    let (stream, units) = color(1);
    let mut recipe = Recipe::new(3);
    recipe.store(JPEG_INTERCHANGE_FORMAT, &[&stream]).store(TILE_OFFSETS, &intervals(&stream, 1));
    let (page, mut tile) = (recipe.set(TILE_WIDTH, &[16]).set(TILE_LENGTH, &[16]).page(), [0; 8 * 48]);
    assert_eq!(page.read_segment(4, &mut tile).unwrap(), []);
    assert!(tile.chunks(48).eq(units.chunks(120).skip(8).take(8).map(|row| &row[48..96])));
}

#[test]
fn a_strip_may_be_a_whole_stream_beside_a_wrong_interchange_offset() {
    let (stream, units) = color(0);
    let mut recipe = Recipe::new(3);
    recipe.store(STRIP_OFFSETS, &[&stream]).gives(&units, &[]);
    recipe.set(JPEG_INTERCHANGE_FORMAT, &[14]).gives(&units, &["old-jpeg-bad-interchange"]);
}

#[test]
fn planes_have_a_scan_each() {
    let sizes = [(WIDTH, HEIGHT), (WIDTH / 2, HEIGHT.div_ceil(2)), (WIDTH / 2, HEIGHT.div_ceil(2))];
    let (gray, whole) = (setup(1, 8), color(0).0);
    let (mut scans, mut expected) = (Vec::new(), Vec::new());
    for (plane, (width, height)) in (1..).zip(sizes) {
        let shape = shape(&gray, width, height);
        let stream = encode(&gray, shape, &noise(shape.bytes(), plane));
        expected.extend(read(&gray, shape, &stream, &[]));
        // Each scan brings its own tables, under both numbers that the frame uses.
        let mut steps = stream[2..first(&stream, DQT).end].to_vec();
        steps[4] = u8::from(plane > 1);
        scans.push([&steps, &stream[first(&stream, DHT).start..stream.len() - 2]].concat());
    }
    let header = [&whole[..2], &whole[first(&whole, SOF0).start..first(&whole, SOF0).end]].concat();
    let mut recipe = Recipe::new(3);
    recipe.set(PLANAR_CONFIGURATION, &[2]).store(STRIP_OFFSETS, &scans);
    recipe.store(JPEG_INTERCHANGE_FORMAT, &[&header]).gives(&expected, &[]);
    // Now only the interchange stream has the scans' headers.
    recipe.store(STRIP_OFFSETS, &scans.iter().map(|scan| &scan[first(scan, SOS).end..]).collect::<Vec<_>>());
    recipe.store(JPEG_INTERCHANGE_FORMAT, &[[header, scans.concat()].concat()]).gives(&expected, &[]);
}

#[test]
fn the_lossless_process_takes_its_parameters_from_tags() {
    // Seven bits after a point transform of 1 are coded just as 7-bit samples are.
    let mut coded = setup(3, 7);
    coded.options.jpeg.lossless_predictor = Some(5);
    let pixels: Vec<u8> = picture(WIDTH as usize, HEIGHT as usize, 3).iter().map(|sample| sample & !1).collect();
    let (shape, halves): (_, Vec<u8>) =
        (shape(&coded, WIDTH, HEIGHT), pixels.iter().map(|sample| sample / 2).collect());
    let mut packed = vec![0; shape.bytes()];
    crate::sample::pack(&halves, 7, &mut packed);
    let stream = encode(&coded, shape, &packed);
    let mut recipe = Recipe::new(3);
    recipe.store_tables(&stream).without(&[JPEG_Q_TABLES, JPEG_AC_TABLES]).store(STRIP_OFFSETS, &[coded_data(&stream)]);
    recipe.set(PHOTOMETRIC_INTERPRETATION, &[2]).set(JPEG_PROC, &[14]).set(JPEG_POINT_TRANSFORMS, &[1, 1, 1]);
    recipe.set(JPEG_LOSSLESS_PREDICTORS, &[5, 5, 5]).gives(&pixels, &[]);
    let error = recipe.set(JPEG_LOSSLESS_PREDICTORS, &[5, 1, 1]).page().read_all().unwrap_err();
    assert!(error.to_string().contains("JPEGLosslessPredictors differs"), "{error}");
}

#[test]
fn the_frame_corrects_the_tags() {
    let (stream, units) = color(0);
    for compression in [6, 7] {
        let mut good = Recipe::new(3);
        good.set(COMPRESSION, &[compression]).store(STRIP_OFFSETS, &[&stream]);
        good.clone().set(YCBCR_SUBSAMPLING, &[1, 1]).gives(&units, &["jpeg-other-subsampling"]);
        good.clone().set(YCBCR_SUBSAMPLING, &[0, 0]).gives(&units, &["jpeg-other-subsampling"]);
        good.clone().set(PLANAR_CONFIGURATION, &[2]).gives(&units, &["jpeg-not-planar"]);
        good.clone().without(&[BITS_PER_SAMPLE, SAMPLES_PER_PIXEL]).gives(&units, &["jpeg-missing-tag"; 2]);
        good.set(SAMPLES_PER_PIXEL, &[1]).set(PHOTOMETRIC_INTERPRETATION, &[1]).gives(&units, &["jpeg-other-samples"]);
    }
}

#[test]
fn old_style_colour_is_ycbcr() {
    let (stream, units) = color(0);
    let mut recipe = Recipe::new(3);
    recipe.store(JPEG_INTERCHANGE_FORMAT, &[&stream]);
    recipe.set(PHOTOMETRIC_INTERPRETATION, &[2]).gives(&units, &["old-jpeg-ycbcr"]);
    // As in the thumbnail of an Exif file.
    recipe.without(&[IMAGE_WIDTH, IMAGE_LENGTH, BITS_PER_SAMPLE, SAMPLES_PER_PIXEL, PHOTOMETRIC_INTERPRETATION]);
    recipe.gives(&units, &[&["no-photometric"][..], &["jpeg-missing-tag"; 4], &["old-jpeg-ycbcr"]].concat());
}

#[test]
fn the_first_strip_may_hold_the_tables_of_all() {
    let (gray, strip) = (setup(1, 8), shape(&setup(1, 8), WIDTH, 15));
    let full = encode(&gray, strip, &picture(WIDTH as usize, 15, 1));
    let (frame, scan) = (first(&full, SOF0), first(&full, SOS));
    let bare = [&full[..2], &full[frame.start..frame.end], &full[scan.start..]].concat();
    let mut recipe = Recipe::new(1);
    recipe.set(COMPRESSION, &[7]).set(ROWS_PER_STRIP, &[15]).store(STRIP_OFFSETS, &[&full, &bare, &bare]);
    recipe.gives(&read(&gray, strip, &full, &[]).repeat(3), &["jpeg-tables-in-first-segment"]);
}

#[test]
fn wrong_values_give_pixels_or_an_error() {
    let stream = color(3).0;
    let mut good = Recipe::new(3);
    good.store(JPEG_INTERCHANGE_FORMAT, &[&stream]).store_tables(&stream).store(STRIP_OFFSETS, &intervals(&stream, 1));
    good.set(ROWS_PER_STRIP, &[16]).set(JPEG_RESTART_INTERVAL, &[3]).set(JPEG_PROC, &[1]);
    let varied: Vec<u16> = good.fields.keys().copied().filter(|&tag| tag >= STRIP_OFFSETS).collect();
    let mut readable = 0;
    for &[a, b, value, place, byte] in noise(5 * 1500, 9).as_chunks().0 {
        let mut recipe = good.clone();
        recipe.bytes[8 + 3 * usize::from(place)] = byte;
        let tag = varied[usize::from(a) % varied.len()];
        if tag != SAMPLES_PER_PIXEL {
            let values = recipe.fields.get_mut(&tag).unwrap();
            let place = usize::from(b) % values.len();
            values[place] = [0, 1, 14, value.into(), 9 * u32::from(value), u32::MAX][usize::from(b) / 43];
        }
        readable += u32::from(recipe.page().read_all().is_ok());
    }
    assert!((500..1500).contains(&readable), "{readable}");
}
