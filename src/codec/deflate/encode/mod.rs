//! The encoder. It takes a match only if that costs fewer bits than the literals would. In noisy samples, most do not.

mod bits;
mod block;
mod chains;
mod cheapest;
mod costs;
mod effort;
mod greedy;
mod search;
mod tiny;
mod tokens;

use fearless_simd::{Level, dispatch};
use zlib_rs::adler32::adler32;

use super::alphabet::WINDOW;
use crate::codec::Shape;
use crate::codec::memory::{append, lengthen};
use crate::codec::stream::{Chunk, Compressor};
use crate::{Result, heartbeat};
use bits::{PartialByte, StreamBits};
use chains::HashChains;
use costs::{SymbolCosts, block_bits};
use effort::Effort;
use search::Search;
use tokens::{SymbolCounts, TokenList};

/// After each section of about this many bytes, the costs are updated and a block may end.
const SECTION: usize = 8192;
/// Deflate with a window of 32 KiB (RFC 1950, 2.2).
const HEADER: [u8; 2] = [0x78, 0x9c];

pub struct ZlibCompressor {
    compressor: Option<BlockCompressor>,
    row_bytes: usize,
    checksum: u32,
    pending: PartialByte,
    coded: Vec<u8>,
}

impl ZlibCompressor {
    pub fn new(level: usize) -> Self {
        let compressor = Effort::of(level).map(BlockCompressor::new);
        Self { compressor, row_bytes: 0, checksum: 1, pending: PartialByte::default(), coded: Vec::new() }
    }
}

impl Compressor for ZlibCompressor {
    const CHUNK_BYTES: usize = chains::MAX_BYTES - WINDOW;
    const HISTORY: usize = WINDOW;

    fn reset(&mut self, shape: Shape) -> Result<()> {
        (self.row_bytes, self.checksum, self.pending) = (shape.row_bytes, 1, PartialByte::default());
        Ok(())
    }

    fn compress(&mut self, chunk: Chunk<'_>, out: &mut Vec<u8>) -> Result<()> {
        let bytes = chunk.bytes();
        // No block is longer than if it were stored, which adds at most 6 bytes to a section.
        let room = bytes.len() + bytes.len() / 512 + 64;
        lengthen(&mut self.coded, room, "Deflate data")?;
        let mut writer = StreamBits { bytes: &mut self.coded, end: 0, pending: self.pending };
        if chunk.first {
            writer.put_bytes(&HEADER);
        }
        match &mut self.compressor {
            Some(_) if chunk.first && chunk.last && bytes.len() <= tiny::MOST_BYTES => tiny::write(bytes, &mut writer),
            Some(compressor) => {
                compressor.chains.reset(chunk.data.len())?;
                compressor.tokens.reset(bytes.len())?;
                dispatch!(Level::new(), _ => compressor.compress(chunk, self.row_bytes, &mut writer));
            }
            None => block::write_stored(bytes, chunk.last, &mut writer),
        }
        heartbeat::count(0)?;
        self.checksum = adler32(self.checksum, bytes);
        if chunk.last {
            writer.put_bytes(&self.checksum.to_be_bytes());
        }
        self.pending = writer.pending;
        append(out, &writer.bytes[..writer.end], "Deflate data")
    }
}

/// The compressor's working memory. Nothing in it carries over from one chunk to the next.
struct BlockCompressor {
    effort: Effort,
    chains: HashChains,
    sums: Vec<u16>,
    cheapest: cheapest::OptimalParser,
    tokens: TokenList,
}

impl BlockCompressor {
    fn new(effort: Effort) -> Self {
        let (chains, sums, cheapest, tokens) = Default::default();
        Self { effort, chains, sums, cheapest, tokens }
    }

    /// The chains and the tokens must have been reset for `chunk`.
    #[inline(always)]
    fn compress(&mut self, chunk: Chunk<'_>, row_bytes: usize, writer: &mut StreamBits<'_>) {
        let data = chunk.data;
        let mut costs = SymbolCosts::guess(chunk.bytes());
        self.chains.build(data, &costs, self.effort.key_cost);
        let mut search = Search { data, chains: &self.chains, effort: self.effort, row_bytes };
        let (mut block_start, mut block, mut recent) = (chunk.start, SymbolCounts::NONE, SymbolCounts::NONE);
        let mut at = chunk.start;
        while at < data.len() && heartbeat::goes_on(SECTION * usize::from(self.effort.passes > 0)) {
            let (range, known) = (at..data.len().min(at + SECTION), self.tokens.as_slice().len());
            let end = match search.effort.passes {
                0 => greedy::parse(search, &costs, range, &mut self.sums, &mut self.tokens),
                _ => self.cheapest.parse(search, &costs, &recent, range, &mut self.tokens),
            };
            let section = SymbolCounts::of(&self.tokens.as_slice()[known..]);
            recent = recent.followed_by(&section);
            (costs, search.effort) = (SymbolCosts::after(&recent), self.effort.after(&recent));

            let joined = block.plus(&section);
            if at > block_start && block_bits(&joined) > block_bits(&block) + block_bits(&section) {
                block::write(&data[block_start..at], &self.tokens.as_slice()[..known], &block, false, writer);
                self.tokens.remove_first(known);
                (block_start, block) = (at, section);
            } else {
                block = joined;
            }
            at = end;
        }
        block::write(&data[block_start..at], self.tokens.as_slice(), &block, chunk.last, writer);
    }
}
