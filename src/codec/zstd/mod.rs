//! Zstandard (RFC 8878), on the reference library.

mod scheme;

use zstd_safe::zstd_sys::{ZSTD_EndDirective, ZSTD_ErrorCode};
use zstd_safe::{CCtx, CParameter, DCtx, DParameter, FrameHeaderStatus, InBuffer, OutBuffer, ResetDirective, Strategy};

use super::stream::{Chunk, Compressor, Decompressor, Step, Stop, StreamDecoder, StreamEncoder};
use super::{Decoder, Encoder, Setup, Shape};
use crate::limits::{Budget, Reservation, make_room};
use crate::tags::Compression;
use crate::{Error, Result, heartbeat};

pub(super) use scheme::{LEVELS, SCHEMES};

const TRIAL_BYTES: usize = 8192;
/// Samples count as noisy if a trial compression leaves more than this percentage of their size.
const NOISY_PERCENT: usize = 42;
const BLOCK_HEADER_BYTES: usize = 3;
const LARGEST_BLOCK: u64 = 128 << 10;
const MAGIC: [u8; 4] = [0x28, 0xb5, 0x2f, 0xfd];

fn decoder(setup: &Setup) -> Result<Box<dyn Decoder>> {
    Ok(Box::new(StreamDecoder::new(ZstdDecompressor::new(setup.budget.clone())?)))
}

pub(super) fn encoder(setup: &Setup) -> Result<Box<dyn Encoder>> {
    let level = LEVELS.level(setup.options.level, Compression::ZSTD)?;
    Ok(Box::new(StreamEncoder::new(ZstdCompressor { context: CCtx::try_create().ok_or_else(out_of_memory)?, level })))
}

/// Decodes a whole frame of unknown size, or as much of it as fits, and returns the count.
#[cfg(any(feature = "lerc", test))]
pub(super) fn decompress_at_most(data: &[u8], out: &mut [u8], budget: &Budget) -> Result<usize> {
    let mut decompressor = ZstdDecompressor::new(budget.clone())?;
    match decompressor.whole_frame(data, out) {
        Some(step) if step.consumed == data.len() => Ok(step.produced),
        _ => StreamDecoder::new(decompressor).decompress_at_most(data, out),
    }
}

fn out_of_memory() -> Error {
    Error::limit("out of memory for Zstandard")
}

fn failure(code: usize) -> Error {
    if zstd_safe::is_error_kind(code, ZSTD_ErrorCode::ZSTD_error_memory_allocation) {
        return out_of_memory();
    }
    Error::format(format!("Zstandard: {}", zstd_safe::get_error_name(code)))
}

/// The Window_Descriptor (RFC 8878, 3.1.1.1.2) of the smallest window that holds `bytes`, and that window's size.
fn smallest_window(bytes: u64) -> (u8, u64) {
    let size = |descriptor: u8| (8 + u64::from(descriptor & 7)) << (7 + (descriptor >> 3));
    let descriptor = (0..u8::MAX).find(|&descriptor| size(descriptor) >= bytes).unwrap_or(u8::MAX);
    (descriptor, size(descriptor))
}

struct ZstdDecompressor {
    context: DCtx<'static>,
    budget: Budget,
    /// The context keeps its window from frame to frame.
    window: Option<(usize, Reservation)>,
    size: usize,
    /// The bytes that complete the next block and the header after it; `None` before the frame header.
    wanted: Option<usize>,
}

impl ZstdDecompressor {
    fn new(budget: Budget) -> Result<Self> {
        let mut context = DCtx::try_create().ok_or_else(out_of_memory)?;
        // The memory budget limits the window, so the library's own limit is lifted.
        context.set_parameter(DParameter::WindowLogMax(if usize::BITS > 32 { 31 } else { 30 })).map_err(failure)?;
        Ok(Self { context, budget, window: None, size: 0, wanted: None })
    }

    /// Decodes a frame straight into `out`, without a window. On any error, the caller falls back to streaming, which
    /// keeps the good rows.
    fn whole_frame(&mut self, input: &[u8], out: &mut [u8]) -> Option<Step> {
        let frame = input.get(..zstd_safe::find_frame_compressed_size(input).ok()?)?;
        let produced = self.context.decompress(out, frame).ok()?;
        Some(Step { consumed: frame.len(), produced, stop: Some(Stop::Finished) })
    }

    /// Returns how much of the frame header it has consumed, or `None` if that is not all there.
    fn begin_frame(&mut self, input: &[u8]) -> Result<Option<usize>> {
        let FrameHeaderStatus::Complete(header) = zstd_safe::get_frame_header(input).map_err(failure)? else {
            return Ok(None);
        };
        // No match reaches further back than the segment's start, even from the block that passes its end.
        let (descriptor, enough) = smallest_window((self.size as u64).saturating_add(LARGEST_BLOCK));
        let declared = header.windowSize.min(header.frameContentSize);
        let is_narrowed = declared > enough && header.dictID == 0;
        let bytes = usize::try_from(if is_narrowed { enough } else { declared }).unwrap_or(usize::MAX);
        if self.window.as_ref().is_none_or(|(held, _)| *held < bytes) {
            self.window = None;
            self.window = Some((bytes, self.budget.reserve(bytes, "the Zstandard window")?));
        }
        self.context.reset(ResetDirective::SessionOnly).map_err(failure)?;
        if !is_narrowed {
            return Ok(Some(0));
        }
        // The library allocates what the header declares, so it is given another header.
        let narrow = [&MAGIC[..], &[u8::from(header.checksumFlag != 0) << 2, descriptor]].concat();
        let (mut source, mut nothing) = (InBuffer::around(&narrow), [0; 0]);
        let wanted = self.context.decompress_stream(&mut OutBuffer::around(&mut nothing[..]), &mut source);
        self.wanted = Some(wanted.map_err(failure)?);
        Ok(Some(header.headerSize as usize))
    }

    fn next_block(&mut self, input: &[u8], out: &mut [u8]) -> Result<Step> {
        if self.wanted.is_none() {
            match self.begin_frame(input)? {
                Some(0) => {}
                consumed => return Ok(Step { consumed: consumed.unwrap_or(0), ..Step::default() }),
            }
        }
        // A failing call does not report what it wrote, so no call may span two blocks. The first call drains the last
        // block without input, and the second gets only the input that the next block needs.
        let allowed = self.wanted.unwrap_or(0).saturating_sub(BLOCK_HEADER_BYTES).max(1).min(input.len());
        let mut step = Step::default();
        for input in [&[], &input[..allowed]] {
            let (mut source, mut sink) = (InBuffer::around(input), OutBuffer::around(&mut *out));
            let wanted = self.context.decompress_stream(&mut sink, &mut source).map_err(failure)?;
            self.wanted = Some(wanted);
            step = Step { consumed: source.pos(), produced: sink.pos(), stop: (wanted == 0).then_some(Stop::Finished) };
            if step.produced > 0 || step.stop.is_some() || allowed == 0 {
                break;
            }
        }
        Ok(step)
    }
}

impl Decompressor for ZstdDecompressor {
    const NAME: &str = "Zstandard";
    const EXTRA_DATA: &str = "zstd-extra-data";
    const NO_END: &str = "zstd-no-end";

    fn continues_with(start: &[u8]) -> bool {
        start == MAGIC || matches!(start, [0x50..=0x5f, 0x2a, 0x4d, 0x18])
    }

    fn reset(&mut self, size: usize) -> Result<()> {
        (self.size, self.wanted) = (size, None);
        self.context.reset(ResetDirective::SessionOnly).map(drop).map_err(failure)
    }

    fn step(&mut self, input: &[u8], _: bool, out: &mut [u8]) -> Step {
        if self.wanted.is_none()
            && out.len() == self.size
            && let Some(step) = self.whole_frame(input, out)
        {
            return step;
        }
        self.next_block(input, out).unwrap_or_else(|error| Step { stop: Some(Stop::Failed(error)), ..Step::default() })
    }
}

/// The largest block of the format.
const BLOCK_BYTES: usize = 128 << 10;

struct ZstdCompressor {
    context: CCtx<'static>,
    level: i32,
}

impl ZstdCompressor {
    fn feed(&mut self, bytes: &[u8], is_last: bool, out: &mut Vec<u8>) -> Result<()> {
        let directive = if is_last { ZSTD_EndDirective::ZSTD_e_end } else { ZSTD_EndDirective::ZSTD_e_continue };
        let mut source = InBuffer::around(bytes);
        loop {
            make_room(out, zstd_safe::compress_bound(bytes.len()), "Zstandard data")?;
            let end = out.len();
            let mut sink = OutBuffer::around_pos(out, end);
            let unwritten = self.context.compress_stream2(&mut sink, &mut source, directive).map_err(failure)?;
            if source.pos() == bytes.len() && (unwritten == 0 || !is_last) {
                return Ok(());
            }
        }
    }

    /// Tunes the default level for speed, at about the same compressed size.
    fn tune_for(&mut self, bytes: &[u8]) -> Result<()> {
        // Looking ahead for a better match gains nothing on noisy samples. A quick trial tells which these are.
        let noisy = match bytes.get(bytes.len() / 2..bytes.len() / 2 + TRIAL_BYTES) {
            Some(sample) => {
                let size = self.context.compress(&mut [0; 2 * TRIAL_BYTES][..], sample, 1).map_err(failure)?;
                size * 100 > TRIAL_BYTES * NOISY_PERCENT
            }
            None => false,
        };
        let strategy = if noisy { Strategy::ZSTD_greedy } else { Strategy::ZSTD_lazy2 };
        for parameter in [CParameter::Strategy(strategy), CParameter::SearchLog(4), CParameter::MinMatch(5)] {
            self.context.set_parameter(parameter).map_err(failure)?;
        }
        Ok(())
    }
}

impl Compressor for ZstdCompressor {
    const CHUNK_BYTES: usize = 1 << 20;

    fn reset(&mut self, _: Shape) -> Result<()> {
        self.context.reset(ResetDirective::SessionAndParameters).map_err(failure)?;
        self.context.set_parameter(CParameter::CompressionLevel(self.level)).map(drop).map_err(failure)
    }

    fn compress(&mut self, chunk: Chunk<'_>, out: &mut Vec<u8>) -> Result<()> {
        if chunk.first && self.level == LEVELS.default {
            self.tune_for(chunk.bytes())?;
        }
        let mut rest = chunk.bytes();
        if self.level > LEVELS.default && rest.len() > BLOCK_BYTES {
            // The high levels are so slow that a cancelled call must be able to stop after each block.
            if chunk.first && chunk.last {
                self.context.set_pledged_src_size(Some(rest.len() as u64)).map_err(failure)?;
            }
            while rest.len() > BLOCK_BYTES {
                self.feed(&rest[..BLOCK_BYTES], false, out)?;
                rest = &rest[BLOCK_BYTES..];
                heartbeat::beat()?;
            }
        }
        self.feed(rest, chunk.last, out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::testing::{decode, noise, setup, shape};
    use crate::codec::{SliceInput, testing};
    use crate::{ErrorKind, Limits, Warnings};

    fn frame_with_checksum(pixels: &[u8]) -> Vec<u8> {
        let (mut context, mut frame) = (CCtx::create(), Vec::with_capacity(2 * pixels.len() + 32));
        context.set_parameter(CParameter::ChecksumFlag(true)).unwrap();
        context.compress2(&mut frame, pixels).unwrap();
        frame
    }

    #[test]
    fn a_wrong_checksum_is_an_error_and_a_missing_one_a_warning() {
        let (setup, pixels) = (setup(Compression::ZSTD, 1, 8), noise(600, 1));
        let mut frame = frame_with_checksum(&pixels);
        *frame.last_mut().unwrap() ^= 1;
        let wrong = decode(&setup, shape(&setup, 30, 20), &frame);
        assert!(wrong.error.unwrap().to_string().contains("checksum"));
        let missing = decode(&setup, shape(&setup, 30, 20), &frame[..frame.len() - 4]);
        assert!(missing.error.is_none() && missing.warnings.contains("zstd-no-end"));
        assert_eq!((wrong.pixels, missing.pixels), (pixels.clone(), pixels));
    }

    #[test]
    fn a_damaged_block_keeps_the_blocks_before_it() {
        // A frame with a 1 KiB window, a raw block of four bytes, and a block of the reserved type.
        let frame = [0x28, 0xb5, 0x2f, 0xfd, 0, 0, 4 << 3, 0, 0, 1, 2, 3, 4, 0b110, 0, 0];
        let setup = setup(Compression::ZSTD, 1, 8);
        let decoded = decode(&setup, shape(&setup, 2, 3), &frame);
        assert_eq!((decoded.pixels, decoded.error.unwrap().kind()), (vec![1, 2, 3, 4], ErrorKind::Format));
    }

    #[test]
    fn the_segment_bounds_the_window_and_the_budget_bounds_both() {
        // A frame with a 1 GiB window and a last block that repeats one byte four times.
        let frame = [0x28, 0xb5, 0x2f, 0xfd, 0, 20 << 3, 4 << 3 | 0b011, 0, 0, 7];
        let mut setup = setup(Compression::ZSTD, 1, 8);
        setup.budget = Budget::new(Limits { single_allocation: 1 << 20, ..Limits::default() });
        assert_eq!(decode(&setup, shape(&setup, 2, 2), &frame).pixels, [7; 4]);
        let mut decoder = decoder(&setup).unwrap();
        decoder.begin(shape(&setup, 2, 1 << 20)).unwrap();
        let refusal = decoder.decode(&mut SliceInput(&frame), &mut [0; 2], &mut Warnings::default()).unwrap_err();
        assert_eq!(refusal.error.kind(), ErrorKind::Limit);
    }

    #[test]
    fn a_narrowed_window_still_reaches_the_start_of_the_segment() {
        let mut setup = setup(Compression::ZSTD, 1, 8);
        setup.budget = Budget::new(Limits { single_allocation: 1 << 20, ..Limits::default() });
        let pixels = noise(150_000, 1).repeat(20);
        let decoded = decode(&setup, shape(&setup, 1000, 400), &frame_with_checksum(&pixels));
        assert!(decoded.pixels == pixels[..400_000] && decoded.warnings.contains("zstd-extra-data"));
    }

    #[test]
    fn several_frames_are_read_as_one_and_skippable_ones_are_skipped() {
        let (setup, pixels) = (setup(Compression::ZSTD, 1, 8), noise(600, 1));
        let skippable = vec![0x51, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 9, 9];
        let [first, empty, last] = [&pixels[..45], &[], &pixels[45..]].map(frame_with_checksum);
        let decoded =
            decode(&setup, shape(&setup, 30, 20), &[skippable.clone(), first, empty, skippable, last].concat());
        assert_eq!((decoded.pixels, decoded.warnings.as_slice()), (pixels, &[][..]));
    }

    #[test]
    fn data_of_unknown_size_is_decoded_as_far_as_it_fits() {
        let (setup, pixels, mut out) = (setup(Compression::ZSTD, 1, 8), noise(600, 1), [0; 700]);
        let frame = testing::encode(&setup, shape(&setup, 30, 20), &pixels);
        for (room, expected) in [(700, 600), (600, 600), (100, 100)] {
            out.fill(0);
            assert_eq!(decompress_at_most(&frame, &mut out[..room], &setup.budget).unwrap(), expected);
            assert_eq!(out[..expected], pixels[..expected]);
        }
        assert!(decompress_at_most(&frame[..300], &mut out, &setup.budget).is_err());
    }
}
