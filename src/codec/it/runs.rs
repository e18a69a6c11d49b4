//! The bytes of a line of LW or HC runs.
//!
//! | | Marker, before and after each line | Run |
//! |---|---|---|
//! | LW | `00 00` | colour, length; or colour, `00`, 16-bit length |
//! | HC | a run of zeros | 16-bit length, pixel |
//!
//! Lengths are big-endian in any file. A long LW run of colour 0 starts like a marker, so lines end by count.

use super::unpublished;
use crate::codec::{Input, Setup};
use crate::limits::make_room;
use crate::tags::Compression;
use crate::{Error, Result, Warnings};

const LONGEST_RUN: u32 = u16::MAX as u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RunCode {
    LineWork,
    HighResolution { samples: usize },
}

/// One run as stored: its length, its pixel, and how many bytes it takes.
type StoredRun<'a> = (u32, &'a [u8], usize);

impl RunCode {
    /// Fails for every variant whose byte layout is not public.
    pub fn of(setup: &Setup) -> Result<Self> {
        let Setup { samples, bits, it, .. } = *setup;
        match setup.compression {
            Compression::IT_LINE_WORK if bits > 8 || it.has_large_palette => {
                Err(unpublished("TIFF/IT line work with more than 256 colours"))
            }
            Compression::IT_LINE_WORK if (samples, bits) != (1, 8) => {
                Err(unpublished(format_args!("TIFF/IT line work with {samples} samples of {bits} bits")))
            }
            Compression::IT_LINE_WORK => match it.run_length_bits {
                (8, 16) => Ok(Self::LineWork),
                (short, long) => {
                    Err(unpublished(format_args!("TIFF/IT line work with run lengths of {short} and {long} bits")))
                }
            },
            Compression::IT_HIGH_RESOLUTION if bits != 8 => {
                Err(unpublished(format_args!("TIFF/IT HC with samples of {bits} bits")))
            }
            Compression::IT_HIGH_RESOLUTION if setup.planar => Err(unpublished("TIFF/IT HC in separate planes")),
            Compression::IT_HIGH_RESOLUTION => Ok(Self::HighResolution { samples: samples.into() }),
            Compression::IT_BINARY_LINE_WORK => super::refuse_binary_line_work(setup),
            other => Err(Error::usage(format!("only LW and HC images have runs; this one's compression is {other}"))),
        }
    }

    pub fn pixel_bytes(self) -> usize {
        match self {
            Self::LineWork => 1,
            Self::HighResolution { samples } => samples,
        }
    }

    fn marker_bytes(self) -> usize {
        match self {
            Self::LineWork => 2,
            Self::HighResolution { samples } => 2 + samples,
        }
    }

    fn name(self) -> &'static str {
        if self == Self::LineWork { "LW" } else { "HC" }
    }

    #[inline]
    fn parse(self, data: &[u8]) -> Option<StoredRun<'_>> {
        match (self, data) {
            (Self::LineWork, &[_, 0, high, low, ..]) => Some((u16::from_be_bytes([high, low]).into(), &data[..1], 4)),
            (Self::LineWork, &[_, length @ 1..=255, ..]) => Some((length.into(), &data[..1], 2)),
            (Self::HighResolution { samples }, &[high, low, ref rest @ ..]) => {
                Some((u16::from_be_bytes([high, low]).into(), rest.get(..samples)?, 2 + samples))
            }
            _ => None,
        }
    }

    /// Takes a marker. `None` means that the data ended, and `false` that other bytes stand in its place.
    fn take_marker(self, input: &mut dyn Input) -> Result<Option<bool>> {
        let size = self.marker_bytes();
        while input.window().len() < size {
            if !input.refill()? {
                return Ok(None);
            }
        }
        let is_marker = input.window()[..size].iter().all(|&byte| byte == 0);
        input.consume(size);
        Ok(Some(is_marker))
    }

    /// Reads line number `line` of its segment, giving `take` runs that add up to `width` and are never empty.
    #[inline]
    pub fn read_line(
        self,
        input: &mut dyn Input,
        (line, width): (u32, u32),
        warnings: &mut Warnings,
        mut take: impl FnMut(u32, &[u8]),
    ) -> Result<()> {
        let name = self.name();
        let ended = || Error::format(format!("the {name} data ends before line {line} is whole"));
        if !self.take_marker(input)?.ok_or_else(ended)? {
            return Err(self.unknown_code(line, "does not start with a line marker"));
        }
        let mut left = width;
        while left > 0 {
            let (window, mut used) = (input.window(), 0);
            while let Some((length, pixel, size)) = self.parse(&window[used..]) {
                if length == 0 {
                    return Err(self.empty_run(line, width - left, width, pixel));
                }
                if length > left {
                    warnings.warn("it-overlong-run", format_args!("an {name} run is cut at the end of its line"));
                }
                take(length.min(left), pixel);
                (left, used) = (left.saturating_sub(length), used + size);
                if left == 0 {
                    break;
                }
            }
            input.consume(used);
            if left > 0 && !input.refill()? {
                return Err(ended());
            }
        }
        match self.take_marker(input)? {
            Some(true) => {}
            Some(false) => return Err(Error::format(format!("{name} line {line} has more than {width} pixels"))),
            None => warnings.warn("it-no-line-end", format_args!("the last {name} line of a strip has no end marker")),
        }
        Ok(())
    }

    #[cold]
    fn empty_run(self, line: u32, done: u32, width: u32, pixel: &[u8]) -> Error {
        if done > 0 && pixel.iter().all(|&byte| byte == 0) {
            Error::format(format!("{} line {line} ends after {done} of {width} pixels", self.name()))
        } else {
            self.unknown_code(line, "has a run of no pixels")
        }
    }

    /// The error for an unknown code. Except in the first line, it may be a line repeat and not damage.
    #[cold]
    fn unknown_code(self, line: u32, fault: &str) -> Error {
        let fault = format!("{} line {line} {fault}", self.name());
        match line {
            0 => Error::format(fault),
            _ => unpublished(format_args!("{fault}: either it is damaged, or it is a line repeat, which")),
        }
    }

    /// Starts or ends a line.
    pub fn write_marker(self, out: &mut Vec<u8>) -> Result<()> {
        make_room(out, self.marker_bytes(), "runs")?;
        out.resize(out.len() + self.marker_bytes(), 0);
        Ok(())
    }

    /// Writes a run of any length as the fewest stored runs, each in its shortest form.
    #[inline]
    pub fn write_run(self, mut length: u32, pixel: &[u8], out: &mut Vec<u8>) -> Result<()> {
        while length > 0 {
            make_room(out, 3 + pixel.len(), "runs")?;
            match (self, (length.min(LONGEST_RUN) as u16).to_be_bytes()) {
                (Self::LineWork, [0, low]) => out.extend_from_slice(&[pixel[0], low]),
                (Self::LineWork, [high, low]) => out.extend_from_slice(&[pixel[0], 0, high, low]),
                (Self::HighResolution { .. }, length) => out.extend(length.iter().chain(pixel)),
            }
            length = length.saturating_sub(LONGEST_RUN);
        }
        Ok(())
    }
}
