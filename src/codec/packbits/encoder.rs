//! The PackBits encoder. It finds runs 64 bytes at a time, as bit masks.
//!
//! Three equal bytes make a run. Two do so only if no literal is open, since ending a literal costs a byte.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x64};

use super::{LONGEST, STEP};
use crate::Result;
use crate::codec::{Encoder, Setup, Shape};
use crate::limits::make_room;

const BLOCK: usize = 64;

pub fn new(_: &Setup) -> Result<Box<dyn Encoder>> {
    Ok(Box::new(PackBitsEncoder { row_bytes: 1 }))
}

struct PackBitsEncoder {
    row_bytes: usize,
}

impl Encoder for PackBitsEncoder {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        self.row_bytes = shape.row_bytes;
        Ok(())
    }

    fn encode(&mut self, rows: &[u8], out: &mut Vec<u8>) -> Result<()> {
        for start in (0..rows.len()).step_by(self.row_bytes) {
            let (rest, at) = (&rows[start..], out.len());
            let len = rest.len().min(self.row_bytes);
            let room = len + len / LONGEST + 2 * STEP;
            make_room(out, room, "PackBits data")?;
            out.resize(at + room, 0);
            let written = dispatch!(Level::new(), simd => pack_row(simd, rest, len, &mut out[at..]));
            out.truncate(at + written);
        }
        Ok(())
    }

    fn finish(&mut self, _: &mut Vec<u8>) -> Result<()> {
        Ok(())
    }
}

/// Packs the first `len` bytes of `source`, and returns the packed size.
#[inline(always)]
fn pack_row<S: Simd>(simd: S, source: &[u8], len: usize, out: &mut [u8]) -> usize {
    let mut packets = Packets { source, out, read: 0, written: 0 };
    // Two bits carry over from the previous block: whether its last byte equals this block's first, and whether it
    // ended without an open literal.
    let (mut joined, mut after_run) = (0, 1);
    let mut open_run = None;
    for base in (0..len).step_by(BLOCK) {
        let (pairs, triples) = equal_neighbours(simd, &source[base..], len - base);
        let continuing = pairs << 1 | joined;
        let repeated = pairs | continuing;
        // The carry of a sum spreads from each triple through the pairs that follow it without a gap.
        let in_runs = repeated & !repeated.wrapping_add(triples).wrapping_add(after_run) | triples;
        (joined, after_run) = (pairs >> 63, in_runs >> 63);

        // These bits mark the first and the last byte of each run, alternately.
        let mut edges = in_runs & (pairs ^ continuing);
        let mut next_edge = || {
            let edge = (edges != 0).then(|| base + edges.trailing_zeros() as usize);
            edges &= edges.wrapping_sub(1);
            edge
        };
        open_run = open_run.or_else(&mut next_edge);
        while let Some(first) = open_run {
            let Some(last) = next_edge() else { break };
            packets.put_run(first, last + 1 - first);
            open_run = next_edge();
        }
    }
    packets.put_literals(len);
    packets.written
}

/// Masks of the bytes in a block that equal the next one, and the next two. Only `len` bytes count.
#[inline(always)]
fn equal_neighbours<S: Simd>(simd: S, source: &[u8], len: usize) -> (u64, u64) {
    let mut padded;
    let bytes = if let Some(bytes) = source.first_chunk::<{ BLOCK + 2 }>() {
        bytes
    } else {
        padded = [0; BLOCK + 2];
        padded[..source.len()].copy_from_slice(source);
        &padded
    };
    let second = u8x64::from_slice(simd, &bytes[1..=BLOCK]);
    let pairs = u8x64::from_slice(simd, &bytes[..BLOCK]).simd_eq(second).to_bitmask();
    let triples = pairs & u8x64::from_slice(simd, &bytes[2..]).simd_eq(second).to_bitmask();
    if len >= BLOCK + 2 {
        return (pairs, triples);
    }
    let with_next = ((1u128 << (len - 1)) - 1) as u64;
    (pairs & with_next, triples & with_next >> 1)
}

struct Packets<'a> {
    source: &'a [u8],
    out: &'a mut [u8],
    read: usize,
    written: usize,
}

impl Packets<'_> {
    /// Writes the literals before `first`, and the run of `count` bytes that starts there.
    #[inline(always)]
    fn put_run(&mut self, first: usize, mut count: usize) {
        let (literals, byte) = (first - self.read, self.source[first]);
        match self.source.get(self.read..self.read + STEP) {
            Some(step) if literals <= STEP => {
                let place = &mut self.out[self.written..self.written + 1 + STEP];
                place[0] = (literals as u8).wrapping_sub(1);
                place[1..].copy_from_slice(step);
                self.written += literals + usize::from(literals > 0);
            }
            _ => self.put_literals(first),
        }
        self.read = first + count;
        while count > LONGEST {
            self.put_repeat(byte, LONGEST);
            count -= LONGEST;
            if count == 1 {
                self.read -= 1;
                return;
            }
        }
        self.put_repeat(byte, count);
    }

    #[inline(always)]
    fn put_repeat(&mut self, byte: u8, count: usize) {
        self.out[self.written..self.written + 2].copy_from_slice(&[(257 - count) as u8, byte]);
        self.written += 2;
    }

    #[inline(always)]
    fn put_literals(&mut self, end: usize) {
        for literals in self.source[self.read..end].chunks(LONGEST) {
            self.out[self.written] = (literals.len() - 1) as u8;
            self.out[self.written + 1..][..literals.len()].copy_from_slice(literals);
            self.written += 1 + literals.len();
        }
    }
}
