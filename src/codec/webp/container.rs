//! The RIFF container of a WebP file.

use super::lossy;
use crate::limits::make_room;
use crate::{Error, Result};

const LOSSLESS_SIGNATURE: u8 = 0x2f;

pub(super) enum Bitstream<'a> {
    /// The lossless stream, without its header.
    Lossless(&'a [u8]),
    Lossy {
        frame: &'a [u8],
        alpha: Option<&'a [u8]>,
    },
}

/// Finds the picture in a file, and its width and height.
pub(super) fn parse(file: &[u8]) -> Result<(Bitstream<'_>, (u32, u32))> {
    let [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', chunks @ ..] = file else {
        return Err(Error::format("the data does not start as WebP does"));
    };
    let (mut rest, mut alpha) = (chunks, None);
    while let Some((&[a, b, c, d, size @ ..], after)) = rest.split_first_chunk::<8>() {
        let size = u32::from_le_bytes(size) as usize;
        let Some(body) = after.get(..size) else {
            return Err(Error::format(format!("a WebP chunk has only {} of its {size} bytes", after.len())));
        };
        // A lossless stream may run on into the byte that pads its chunk, as libwebp allows.
        let padded = after.get(..size + size % 2).unwrap_or(body);
        match (&[a, b, c, d], padded) {
            (b"ANIM" | b"ANMF", _) => return Err(Error::unsupported("the WebP data is an animation")),
            (b"ALPH", _) => alpha = Some(body),
            (b"VP8 ", _) => return Ok((Bitstream::Lossy { frame: body, alpha }, lossy::size(body)?)),
            // The top three bits of the header are the version, 0.
            (b"VP8L", &[LOSSLESS_SIGNATURE, a, b, c, d @ ..32, ref stream @ ..]) => {
                let header = u32::from_le_bytes([a, b, c, d]);
                return Ok((Bitstream::Lossless(stream), ((header & 0x3fff) + 1, (header >> 14 & 0x3fff) + 1)));
            }
            (b"VP8L", _) => return Err(Error::format("the lossless WebP data has a bad header")),
            _ => {}
        }
        rest = &after[padded.len()..];
    }
    Err(Error::format("the WebP data has no frame"))
}

pub(super) fn put_lossless(
    stream: &[u8],
    width: usize,
    height: usize,
    has_alpha: bool,
    out: &mut Vec<u8>,
) -> Result<()> {
    let header = (width - 1) as u32 | ((height - 1) as u32) << 14 | u32::from(has_alpha) << 28;
    put_file(&[&[b"VP8L", &[LOSSLESS_SIGNATURE], &header.to_le_bytes(), stream]], out)
}

/// `alpha` is a lossless stream with the alpha in its green.
pub(super) fn put_lossy(
    frame: &[u8],
    alpha: Option<&[u8]>,
    width: usize,
    height: usize,
    out: &mut Vec<u8>,
) -> Result<()> {
    const HAS_ALPHA: &[u8] = &[0x10, 0, 0, 0];
    const COMPRESSED: &[u8] = &[1];
    let Some(alpha) = alpha else { return put_file(&[&[b"VP8 ", frame]], out) };
    let canvas = ((width - 1) as u64 | ((height - 1) as u64) << 24).to_le_bytes();
    put_file(&[&[b"VP8X", HAS_ALPHA, &canvas[..6]], &[b"ALPH", COMPRESSED, alpha], &[b"VP8 ", frame]], out)
}

/// Each chunk is its name and then the parts of its body.
fn put_file(chunks: &[&[&[u8]]], out: &mut Vec<u8>) -> Result<()> {
    let size = |chunk: &[&[u8]]| chunk[1..].iter().map(|part| part.len()).sum::<usize>();
    let total = 4 + chunks.iter().map(|chunk| 8 + size(chunk).next_multiple_of(2)).sum::<usize>();
    let stated = u32::try_from(total).map_err(|_| Error::unsupported("a WebP file holds at most 4 GB"))?;
    make_room(out, 8 + total, "WebP data")?;
    out.extend([*b"RIFF", stated.to_le_bytes(), *b"WEBP"].as_flattened());
    for chunk in chunks {
        out.extend(chunk[0]);
        out.extend((size(chunk) as u32).to_le_bytes());
        chunk[1..].iter().for_each(|part| out.extend_from_slice(part));
        out.extend((size(chunk) % 2 == 1).then_some(0));
    }
    Ok(())
}
