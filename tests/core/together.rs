//! Several images written into one file at the same time.

use std::io;
use std::sync::Barrier;

use ferrotiff::codec::CodecOptions;
use ferrotiff::io::{Memory, Sink, Source};
use ferrotiff::tags::{self, Photometric};
use ferrotiff::{CopyOptions, Directory, ImageWriter, WriteOptions, Writer};

use crate::support::{first_page, one_page, open, pattern, write};

/// Lets another thread run between finding the end of the file and writing there.
struct Yielding(Memory);

impl Source for Yielding {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read_at(offset, buffer)
    }

    fn size(&self) -> io::Result<u64> {
        self.0.size().inspect(|_| std::thread::yield_now())
    }
}

impl Sink for Yielding {
    fn write_at(&self, offset: u64, data: &[u8]) -> io::Result<()> {
        self.0.write_at(offset, data)
    }
}

fn gray(width: u32, height: u32, rows_per_strip: u32) -> Directory {
    let mut image = Directory::for_image(width, height, 1, 8, Photometric::MIN_IS_BLACK);
    image.set(tags::ROWS_PER_STRIP, rows_per_strip);
    image
}

fn begin(writer: &Writer, image: Directory) -> ImageWriter {
    writer.image(image, &CodecOptions::default()).unwrap()
}

#[test]
fn threads_that_write_an_image_each_do_not_overwrite_one_another() {
    let (file, start) = (Memory::default(), &Barrier::new(4));
    let mut writer = Writer::new(Yielding(file.clone()), &WriteOptions::default()).unwrap();
    std::thread::scope(|scope| {
        let threads = [0, 1, 2, 3].map(|seed| {
            let mut image = begin(&writer, gray(33, 100, 1));
            scope.spawn(move || {
                start.wait();
                (0..).zip(pattern(3300, seed).chunks(33)).for_each(|(y, row)| image.write_segment(y, row).unwrap());
                image.finish().unwrap()
            })
        });
        threads.into_iter().for_each(|thread| writer.add_page(thread.join().unwrap()).unwrap());
    });
    let reader = open(&file.take());
    assert!((0..4).all(|seed| reader.page(seed).unwrap().read_all().unwrap() == pattern(3300, seed)));
}

#[test]
fn a_progress_callback_may_write_in_the_middle_of_a_copy() {
    let pixels = pattern(3 << 20, 1);
    let original = first_page(&one_page(&gray(1 << 10, 3 << 10, 3 << 10), &pixels));
    let file = write(&WriteOptions::default(), |writer| {
        let (mut image, mut is_written) = (begin(writer, gray(4, 1, 1)), false);
        let mut progress = |_| std::mem::replace(&mut is_written, true) || image.write_segment(0, b"kept").is_ok();
        let copied = writer.copy_unlinked(&original, &CopyOptions::default(), &mut progress).unwrap();
        writer.add_page(copied.directory).unwrap();
        writer.add_page(image.finish().unwrap()).unwrap();
    });
    assert!(first_page(&file).read_all().unwrap() == pixels);
    assert_eq!(open(&file).page(1).unwrap().read_all().unwrap(), b"kept");
}

#[test]
fn two_long_strips_that_grow_in_turn_take_a_few_times_their_size() {
    const SIDE: u32 = 3 << 10;
    let pixels = pattern((SIDE * SIDE) as usize, 1);
    let file = write(&WriteOptions::default(), |writer| {
        let mut images = [0; 2].map(|_| begin(writer, gray(SIDE, SIDE, SIDE)));
        for band in pixels.chunks(96 * SIDE as usize) {
            images.iter_mut().for_each(|image| image.write_rows(band, SIDE as usize, 96).unwrap());
        }
        images.into_iter().for_each(|image| writer.add_page(image.finish().unwrap()).unwrap());
    });
    assert!(file.len() < 2 * 3 * pixels.len(), "{} bytes", file.len());
    assert!((0..2).all(|index| open(&file).page(index).unwrap().read_all().unwrap() == pixels));
}
