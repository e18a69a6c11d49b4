//! LZMA2 in the .xz container.

mod scheme;

use std::io::{self, Write};

use lzma_rust2::{Action, CheckType, FilterType, Status, XzOptions, XzStream, XzWriter};

use super::memory::{append, reserve_available};
use super::stream::{Chunk, Compressor, Decompressor, Step, Stop, StreamDecoder, StreamEncoder};
use super::{Decoder, Encoder, Setup, Shape};
use crate::limits::{Budget, Reservation};
use crate::tags::Compression;
use crate::{Error, Result, heartbeat};

pub(super) use scheme::SCHEMES;

/// On an error, the decoder discards the output of that whole call. Feeding it small chunks at fixed offsets keeps
/// that loss small, and independent of how the input arrives.
const FEED_BYTES: usize = 512;
const SMALLEST_DICTIONARY: u32 = 4096;
/// The decoder's tables, and the output of the pass by which it may run ahead.
const DECODER_BYTES: usize = 192 << 10;

fn decoder(setup: &Setup) -> Result<Box<dyn Decoder>> {
    let decompressor =
        XzDecompressor { stream: stream_without_memory(), budget: setup.budget.clone(), dictionary: None, size: 0 };
    Ok(Box::new(StreamDecoder::new(decompressor)))
}

fn encoder(setup: &Setup) -> Result<Box<dyn Encoder>> {
    let preset = scheme::LEVELS.level(setup.options.level, Compression::LZMA)?;
    let mut options = XzOptions::with_preset(preset.unsigned_abs());
    options.set_check_sum_type(CheckType::None);
    let sample_bytes = if setup.bits.is_multiple_of(8) { setup.bits / 8 } else { 1 };
    options.prepend_pre_filter(FilterType::Delta, sample_bytes.clamp(1, 256).into());
    Ok(Box::new(StreamEncoder::new(XzCompressor { options, budget: setup.budget.clone(), writer: None })))
}

fn bytes_of(kibibytes: u32) -> usize {
    (kibibytes as usize).saturating_mul(1024)
}

/// Makes a decoder with a memory limit of 0, so that it stops and reports the dictionary size before allocating.
fn stream_without_memory() -> XzStream {
    XzStream::new_mem_limit(false, 0)
}

struct XzDecompressor {
    stream: XzStream,
    budget: Budget,
    dictionary: Option<Reservation>,
    size: usize,
}

impl XzDecompressor {
    fn advance(&mut self, input: &[u8], action: Action, out: &mut [u8]) -> Result<Option<Stop>> {
        let error = match self.stream.process(input, out, action) {
            Ok(result) => return Ok((result.status == Status::StreamEnd).then_some(Stop::Finished)),
            Err(error) => error,
        };
        match (error.kind(), self.stream.memory_usage()) {
            (io::ErrorKind::OutOfMemory, Some(needed)) if needed > self.stream.mem_limit() => {
                // The dictionary doubles as the output grows, so the segment bounds it whatever the stream declares.
                let bytes = bytes_of(needed).min(self.size.saturating_add(DECODER_BYTES).saturating_mul(2));
                self.dictionary = None;
                self.dictionary = Some(self.budget.reserve(bytes, "the LZMA dictionary")?);
                self.stream.set_mem_limit(needed);
                Ok(None)
            }
            (io::ErrorKind::OutOfMemory, _) => Err(Error::limit("out of memory for the LZMA dictionary")),
            (io::ErrorKind::UnexpectedEof, _) => Ok(Some(Stop::CutShort)),
            _ => Err(Error::format(format!("damaged LZMA data: {error}")).caused_by(error)),
        }
    }
}

impl Decompressor for XzDecompressor {
    const NAME: &str = "LZMA";
    const EXTRA_DATA: &str = "lzma-extra-data";
    const NO_END: &str = "lzma-no-end";
    const BAD_END: Option<&str> = Some("lzma-bad-end");

    fn continues_with(start: &[u8]) -> bool {
        b"\xfd7zXZ".starts_with(start)
    }

    fn reset(&mut self, size: usize) -> Result<()> {
        (self.stream, self.dictionary, self.size) = (stream_without_memory(), None, size);
        Ok(())
    }

    fn step(&mut self, input: &[u8], complete: bool, out: &mut [u8]) -> Step {
        let (read, written, limit) = (self.stream.total_in(), self.stream.total_out(), self.stream.mem_limit());
        let input = match input.get(..FEED_BYTES - (read % FEED_BYTES as u64) as usize) {
            Some(feed) => feed,
            None if complete => input,
            None => return Step::default(),
        };
        // If the decoder got the end of input together with the last bytes of a truncated stream, it would discard
        // their rows.
        let action = if complete && input.is_empty() { Action::Finish } else { Action::Run };
        let stop = self.advance(input, action, out).unwrap_or_else(|error| Some(Stop::Failed(error)));
        let consumed = (self.stream.total_in() - read) as usize;
        let produced = (self.stream.total_out() - written) as usize;
        if (consumed, produced) == (0, 0) && self.stream.mem_limit() > limit {
            return self.step(input, complete, out);
        }
        Step { consumed, produced, stop }
    }
}

struct XzCompressor {
    options: XzOptions,
    budget: Budget,
    writer: Option<(XzWriter<Vec<u8>>, Reservation)>,
}

impl Compressor for XzCompressor {
    const CHUNK_BYTES: usize = 1 << 16;

    fn reset(&mut self, shape: Shape) -> Result<()> {
        self.writer = None;
        let mut options = self.options.clone();
        // A dictionary larger than the segment gains nothing, and both encoder and decoder would have to allocate it.
        let dictionary = &mut options.lzma_options.dict_size;
        *dictionary = u32::try_from(shape.bytes()).unwrap_or(u32::MAX).clamp(SMALLEST_DICTIONARY, *dictionary);
        let memory =
            reserve_available(&self.budget, bytes_of(options.lzma_options.get_memory_usage()), "the LZMA encoder")?;
        self.writer = Some((XzWriter::new(Vec::new(), options)?, memory));
        Ok(())
    }

    fn compress(&mut self, chunk: Chunk<'_>, out: &mut Vec<u8>) -> Result<()> {
        let (mut writer, memory) = self.writer.take().ok_or_else(|| Error::usage("no LZMA segment was begun"))?;
        writer.write_all(chunk.bytes())?;
        heartbeat::count(4 * chunk.bytes().len())?;
        if chunk.last {
            append(out, &writer.finish()?, "LZMA data")?;
        } else {
            append(out, writer.inner_mut(), "LZMA data")?;
            writer.inner_mut().clear();
            self.writer = Some((writer, memory));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::testing::{decode, noise, round_trip, setup, shape};
    use crate::{ErrorKind, Limits};

    /// As the xz tool writes it: no filter, a CRC-64 and a dictionary of 8 MiB.
    fn plain_xz(pixels: &[u8]) -> Vec<u8> {
        let mut writer = XzWriter::new(Vec::new(), XzOptions::with_preset(6)).unwrap();
        writer.write_all(pixels).unwrap();
        writer.finish().unwrap()
    }

    #[test]
    fn the_delta_filter_spans_one_sample() {
        let setup = setup(Compression::LZMA, 1, 16);
        let data = round_trip(&setup, shape(&setup, 30, 10), &noise(600, 1));
        let (no_check, delta_of_two) = ([0, 0], [3, 1, 1]);
        assert_eq!((&data[6..8], &data[14..17]), (&no_check[..], &delta_of_two[..]));
    }

    #[test]
    fn a_damaged_or_missing_end_is_a_warning() {
        let (setup, pixels) = (setup(Compression::LZMA, 1, 8), noise(600, 1));
        let mut data = plain_xz(&pixels);
        let in_checksum = data.len() - 28;
        data[in_checksum] ^= 1;
        for (data, repair) in [(&data[..], "lzma-bad-end"), (&data[..in_checksum], "lzma-no-end")] {
            let decoded = decode(&setup, shape(&setup, 30, 20), data);
            assert!(decoded.error.is_none() && decoded.warnings.contains(repair), "{repair}");
            assert_eq!(decoded.pixels, pixels);
        }
    }

    #[test]
    fn the_segment_bounds_the_dictionary_and_the_budget_bounds_both() {
        let mut setup = setup(Compression::LZMA, 1, 8);
        setup.budget = Budget::new(Limits { single_allocation: 1 << 20, ..Limits::default() });
        let data = plain_xz(&noise(600, 1));
        assert_eq!(decode(&setup, shape(&setup, 30, 20), &data).pixels, noise(600, 1));
        assert_eq!(decode(&setup, shape(&setup, 3000, 2000), &data).error.unwrap().kind(), ErrorKind::Limit);
    }

    #[test]
    fn several_streams_are_read_as_one() {
        let (setup, pixels) = (setup(Compression::LZMA, 1, 8), noise(600, 1));
        let data = [&pixels[..45], &[], &pixels[45..]].map(plain_xz).concat();
        let decoded = decode(&setup, shape(&setup, 30, 20), &data);
        assert_eq!((decoded.pixels, decoded.warnings.as_slice()), (pixels, &[][..]));
    }
}
