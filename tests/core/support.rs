//! Small images and files in memory.

use ferrotiff::codec::CodecOptions;
use ferrotiff::io::Memory;
use ferrotiff::{Directory, Page, Reader, WriteOptions, Writer};

/// Repeatable bytes with both runs and noise in them.
pub fn pattern(len: usize, seed: u32) -> Vec<u8> {
    let hash = |number: usize| ((number as u32 ^ seed).wrapping_mul(0x9e37_79b1) >> 24) as u8;
    (0..len).map(|at| if at / 23 % 2 == 0 { hash(at / 23) } else { hash(at) }).collect()
}

/// Rows of `row_bits`, each padded to a byte with zeros.
pub fn rows(row_bits: usize, height: u32) -> Vec<u8> {
    let row_bytes = row_bits.div_ceil(8);
    let mut pixels = pattern(row_bytes * height as usize, row_bits as u32);
    pixels.chunks_mut(row_bytes).for_each(|row| row[row_bytes - 1] &= 0xff << (row_bytes * 8 - row_bits));
    pixels
}

/// The file that `fill` writes.
pub fn write(options: &WriteOptions, fill: impl FnOnce(&mut Writer)) -> Vec<u8> {
    let file = Memory::default();
    let mut writer = Writer::new(file.clone(), options).unwrap();
    fill(&mut writer);
    writer.finish().unwrap();
    file.take()
}

pub fn one_page(directory: &Directory, pixels: &[u8]) -> Vec<u8> {
    write(&WriteOptions::default(), |writer| {
        writer.write_page(directory.clone(), &CodecOptions::default(), pixels).unwrap();
    })
}

pub fn open(file: &[u8]) -> Reader {
    Reader::new(file.to_vec(), &Default::default()).unwrap()
}

pub fn first_page(file: &[u8]) -> Page {
    open(file).page(0).unwrap()
}
