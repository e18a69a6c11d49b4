//! The state machine that reads a zlib stream. It can pause after any token.

use zlib_rs::adler32::adler32;

use super::codes::{BlockCodes, Damage, Token};
use super::fast;
use crate::Error;
use crate::codec::deflate::alphabet::WINDOW;
use crate::codec::low_first_bits::LowFirstBits;
use crate::codec::stream::{Step, Stop};

#[derive(Clone, Copy)]
enum Stage {
    Header,
    BlockHeader,
    Stored { left: usize },
    Tokens,
    Match { left: usize, distance: usize },
    Checksum,
    Finished,
}

pub struct Inflater {
    stage: Stage,
    last_block: bool,
    /// The bits of the next input byte that are used already.
    used_bits: usize,
    checksum: u32,
    codes: Box<BlockCodes>,
}

/// The output buffer. It starts with the earlier bytes that matches may refer to.
struct OutputWindow<'a> {
    bytes: &'a mut [u8],
    end: usize,
    /// The checksum covers the bytes before this index.
    summed: usize,
}

impl Inflater {
    pub fn new() -> Self {
        Self { stage: Stage::Header, last_block: false, used_bits: 0, checksum: 1, codes: Box::new(BlockCodes::new()) }
    }

    pub fn reset(&mut self) {
        (self.stage, self.used_bits, self.checksum) = (Stage::Header, 0, 1);
    }

    /// Decodes into `out` from `start`, until it is full or `input` is used up. Before `start`, `out` must hold all
    /// earlier output, or at least one window of it.
    pub fn run(&mut self, input: &[u8], out: &mut [u8], start: usize) -> Step {
        // The input is limited so that a position in bits cannot overflow.
        let mut bits = LowFirstBits { data: &input[..input.len().min(usize::MAX / 16)], position: self.used_bits };
        let mut out = OutputWindow { bytes: out, end: start, summed: start };
        let stop = loop {
            if let Stage::Tokens = self.stage {
                out.end = fast::decode(&self.codes, &mut bits, out.bytes, out.end);
            }
            let mut ahead = bits;
            match self.advance(&mut ahead, &mut out) {
                _ if ahead.overran() => break None,
                Ok(None) => break None,
                Ok(Some(stage)) => (self.stage, bits) = (stage, ahead),
                Err(damage) => break Some(Stop::Failed(Error::format(format!("damaged Deflate data: {damage}")))),
            }
            if let Stage::Finished = self.stage {
                break Some(Stop::Finished);
            }
        };
        self.sum(&mut out);
        self.used_bits = bits.position % 8;
        Step { consumed: bits.position / 8, produced: out.end - start, stop }
    }

    fn sum(&mut self, out: &mut OutputWindow<'_>) {
        self.checksum = adler32(self.checksum, &out.bytes[out.summed..out.end]);
        out.summed = out.end;
    }

    /// Takes one step and returns the next stage, or `None` if it needs more input or room. If `bits` overruns, the
    /// caller discards the step and repeats it later.
    #[inline(always)]
    fn advance(&mut self, bits: &mut LowFirstBits<'_>, out: &mut OutputWindow<'_>) -> Result<Option<Stage>, Damage> {
        let room = out.bytes.len() - out.end;
        Ok(Some(match self.stage {
            Stage::Header => read_header(bits).map(|()| Stage::BlockHeader)?,
            Stage::BlockHeader => self.read_block_header(bits)?,
            Stage::Stored { left: 0 } => self.after_block(),
            Stage::Stored { left } => {
                let rest = &bits.data[bits.position / 8..];
                let count = left.min(room).min(rest.len());
                if count == 0 {
                    return Ok(None);
                }
                out.bytes[out.end..][..count].copy_from_slice(&rest[..count]);
                out.end += count;
                bits.position += 8 * count;
                Stage::Stored { left: left - count }
            }
            Stage::Tokens => {
                let (token, size) = self.codes.token(bits.peek());
                bits.position += size as usize;
                match token {
                    Token::Literal(_) if room == 0 || bits.overran() => return Ok(None),
                    Token::Literal(literal) => {
                        out.bytes[out.end] = literal;
                        out.end += 1;
                        Stage::Tokens
                    }
                    Token::Match { distance, .. } if distance > WINDOW => return Err("an invalid distance code"),
                    Token::Match { distance, .. } if distance > out.end => return Err("a match before the start"),
                    Token::Match { length, distance } => Stage::Match { left: length, distance },
                    Token::EndOfBlock => self.after_block(),
                    Token::Invalid => return Err("an invalid code"),
                }
            }
            Stage::Match { .. } if room == 0 => return Ok(None),
            Stage::Match { left, distance } => {
                let count = left.min(room);
                let (from, end) = (out.end - distance, out.end + count);
                while out.end < end {
                    let part = (out.end - from).min(end - out.end);
                    out.bytes.copy_within(from..from + part, out.end);
                    out.end += part;
                }
                if count == left { Stage::Tokens } else { Stage::Match { left: left - count, distance } }
            }
            Stage::Checksum => {
                self.sum(out);
                bits.align();
                if (bits.take(32) as u32).swap_bytes() != self.checksum {
                    return Err("the checksum does not match");
                }
                Stage::Finished
            }
            Stage::Finished => Stage::Finished,
        }))
    }

    fn after_block(&self) -> Stage {
        if self.last_block { Stage::Checksum } else { Stage::BlockHeader }
    }

    fn read_block_header(&mut self, bits: &mut LowFirstBits<'_>) -> Result<Stage, Damage> {
        self.last_block = bits.take(1) == 1;
        match bits.take(2) {
            0 => {
                bits.align();
                let (left, complement) = (bits.take(16), bits.take(16));
                if left ^ complement == 0xffff {
                    Ok(Stage::Stored { left })
                } else {
                    Err("a stored block of two lengths")
                }
            }
            1 => self.codes.use_fixed().map(|()| Stage::Tokens),
            2 => self.codes.read(bits).map(|()| Stage::Tokens),
            _ => Err("an invalid block type"),
        }
    }
}

/// Checks the zlib header (RFC 1950, 2.2).
fn read_header(bits: &mut LowFirstBits<'_>) -> Result<(), Damage> {
    const PRESET_DICTIONARY: usize = 0x20;
    let (method, flags) = (bits.take(8), bits.take(8));
    if method & 0x8f != 8 || !(method << 8 | flags).is_multiple_of(31) {
        return Err("no zlib header");
    }
    if flags & PRESET_DICTIONARY != 0 { Err("it needs a preset dictionary") } else { Ok(()) }
}
