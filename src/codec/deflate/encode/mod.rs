//! Encoding. A match is taken only if it costs fewer bits than its bytes would, which in noisy samples most do not.

mod bits;
mod block;
mod cheapest;
mod costs;
mod effort;
mod greedy;
mod links;
mod search;
mod tokens;

use fearless_simd::{Level, dispatch};
use zlib_rs::adler32::adler32;

use super::alphabet::WINDOW;
use crate::Result;
use crate::codec::Shape;
use crate::codec::memory::append;
use crate::codec::stream::{Chunk, Compressor};
use bits::{BitWriter, Pending};
use costs::{Costs, block_bits};
use effort::Effort;
use links::Links;
use search::Search;
use tokens::{Counts, Tokens};

/// Costs are brought up to date, and a block may end, after about this many bytes.
const STRETCH: usize = 8192;
/// Deflate with a window of 32 KiB (RFC 1950, 2.2).
const HEADER: [u8; 2] = [0x78, 0x9c];

pub struct ZlibCompressor {
    compressor: Option<BlockCompressor>,
    row_bytes: usize,
    checksum: u32,
    pending: Pending,
    coded: Vec<u8>,
}

impl ZlibCompressor {
    pub fn new(level: usize) -> Self {
        let compressor = Effort::of(level).map(BlockCompressor::new);
        Self { compressor, row_bytes: 0, checksum: 1, pending: Pending::default(), coded: Vec::new() }
    }
}

impl Compressor for ZlibCompressor {
    const CHUNK_BYTES: usize = links::MOST_BYTES - WINDOW;
    const HISTORY: usize = WINDOW;

    fn reset(&mut self, shape: Shape) -> Result<()> {
        (self.row_bytes, self.checksum, self.pending) = (shape.row_bytes, 1, Pending::default());
        Ok(())
    }

    fn compress(&mut self, chunk: Chunk<'_>, out: &mut Vec<u8>) -> Result<()> {
        let bytes = chunk.bytes();
        // No block is longer than if it were stored, which adds 6 bytes to a stretch at most.
        let room = bytes.len() + bytes.len() / 512 + 64;
        self.coded.resize(self.coded.len().max(room), 0);
        let mut writer = BitWriter { bytes: &mut self.coded, end: 0, pending: self.pending };
        if chunk.first {
            writer.put_bytes(&HEADER);
        }
        match &mut self.compressor {
            Some(compressor) => dispatch!(Level::new(), _ => compressor.compress(chunk, self.row_bytes, &mut writer)),
            None => block::write_stored(bytes, chunk.last, &mut writer),
        }
        self.checksum = adler32(self.checksum, bytes);
        if chunk.last {
            writer.put_bytes(&self.checksum.to_be_bytes());
        }
        self.pending = writer.pending;
        append(out, &writer.bytes[..writer.end], "Deflate data")
    }
}

/// Working memory. Nothing in it carries over from one piece to the next.
struct BlockCompressor {
    effort: Effort,
    links: Links,
    sums: Vec<u16>,
    cheapest: cheapest::Parser,
    tokens: Tokens,
}

impl BlockCompressor {
    fn new(effort: Effort) -> Self {
        let (links, sums, cheapest, tokens) = Default::default();
        Self { effort, links, sums, cheapest, tokens }
    }

    #[inline(always)]
    fn compress(&mut self, chunk: Chunk<'_>, row_bytes: usize, writer: &mut BitWriter<'_>) {
        let data = chunk.data;
        let mut costs = Costs::guess(chunk.bytes());
        self.links.build(data, &costs, self.effort.key_cost);
        self.tokens.reset(chunk.bytes().len());
        let mut search = Search { data, links: &self.links, effort: self.effort, row_bytes };
        let (mut block_start, mut block, mut recent) = (chunk.start, Counts::NONE, Counts::NONE);
        let mut at = chunk.start;
        while at < data.len() {
            let (range, known) = (at..data.len().min(at + STRETCH), self.tokens.as_slice().len());
            let end = match search.effort.passes {
                0 => greedy::parse(search, &costs, range, &mut self.sums, &mut self.tokens),
                _ => self.cheapest.parse(search, &costs, &recent, range, &mut self.tokens),
            };
            let stretch = Counts::of(&self.tokens.as_slice()[known..]);
            recent = recent.followed_by(&stretch);
            (costs, search.effort) = (Costs::after(&recent), self.effort.after(&recent));

            let joined = block.plus(&stretch);
            if at > block_start && block_bits(&joined) > block_bits(&block) + block_bits(&stretch) {
                block::write(&data[block_start..at], &self.tokens.as_slice()[..known], &block, false, writer);
                self.tokens.remove_first(known);
                (block_start, block) = (at, stretch);
            } else {
                block = joined;
            }
            at = end;
        }
        block::write(&data[block_start..], self.tokens.as_slice(), &block, chunk.last, writer);
    }
}
