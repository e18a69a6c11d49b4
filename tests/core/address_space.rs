//! Under `ulimit -v`, memory that the limits allow and the system refuses is an error, not the end of the process.

use std::io;
use std::process::Command;

use ferrotiff::io::{Memory, Source};
use ferrotiff::tags::{self, Compression, Photometric};
use ferrotiff::{CopyOptions, ErrorKind, Page, Reader, Result, WriteOptions, Writer};

use crate::recipe::{DATA, Recipe, gray_pixels};

const IS_CONFINED: &str = "FERROTIFF_TEST_IS_CONFINED";
const KIB: u32 = 1 << 10;
const MIB: u32 = 1 << 20;
const ADDRESS_SPACE: u32 = 1024 * MIB;

/// A file that goes on with ones for gigabytes, which bears out whatever its tags claim.
struct Padded(Vec<u8>);

impl Source for Padded {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        if offset < self.0.len() as u64 {
            return self.0.read_at(offset, buffer);
        }
        buffer.fill(1);
        Ok(buffer.len())
    }

    fn size(&self) -> io::Result<u64> {
        Ok(u32::MAX.into())
    }
}

fn page(recipe: Recipe) -> Result<Page> {
    Reader::new(Padded(recipe.build()), &Default::default())?.page(0)
}

#[track_caller]
fn assert_out_of_memory<T>(outcome: Result<T>) {
    let error = outcome.err().expect("a refusal");
    assert!(error.kind() == ErrorKind::Limit && error.to_string().contains("out of memory"), "{error}");
}

fn run_out_of_memory() {
    let large = || Recipe::image(32 * KIB, 64 * KIB, 1, 8, Photometric::MIN_IS_BLACK, &[]);
    let large = || large().with(tags::STRIP_BYTE_COUNTS, 2048 * MIB);
    assert_out_of_memory(page(large()).unwrap().read_all());
    assert_out_of_memory(page(large()).unwrap().read_raw_segment(0));
    assert_out_of_memory(page(Recipe::gray().claiming(tags::XMP, 1, 2048 * MIB, DATA)));
    // These fit once, and their repair needs them twice.
    assert_out_of_memory(page(Recipe::gray().claiming(tags::ARTIST, 2, 550 * MIB, DATA)));
    assert_out_of_memory(page(Recipe::gray().claiming(tags::IPTC, 4, 550 / 4 * MIB, DATA)));
    let with_tables = page(Recipe::gray().claiming(tags::JPEG_TABLES, 7, 550 * MIB, DATA));
    assert_eq!(with_tables.and_then(|page| page.read_all()).unwrap(), gray_pixels());

    let strips = Recipe::gray().with(tags::IMAGE_LENGTH, 512 * MIB).with(tags::ROWS_PER_STRIP, 1u32);
    assert_out_of_memory(page(strips.without(tags::STRIP_BYTE_COUNTS)));
    let mut options = CopyOptions::default();
    options.compression = Some(Compression::LZW);
    let wide = page(large().with(tags::IMAGE_WIDTH, 2048 * MIB).with(tags::IMAGE_LENGTH, 1u32)).unwrap();
    assert_out_of_memory(Writer::new(Memory::default(), &WriteOptions::default()).unwrap().copy_page(&wide, &options));
}

#[test]
fn memory_that_the_system_refuses_is_an_error() {
    if std::env::var_os(IS_CONFINED).is_some() {
        return run_out_of_memory();
    }
    let name = "address_space::memory_that_the_system_refuses_is_an_error";
    let script = format!("ulimit -v {} && exec \"$0\" --exact {name}", ADDRESS_SPACE / KIB);
    let mut confined = Command::new("sh");
    let output = confined.args(["-c", &script]).arg(std::env::current_exe().unwrap()).env(IS_CONFINED, "1").output();
    let output = output.unwrap();
    let printed = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && printed.contains(" 1 passed"), "{}: {printed}", output.status);
}
