//! The RIFF container of a WebP file.

use crate::{Error, Result};

const FIRST_CHUNK: usize = 12;

/// Refuses what would make `image-webp` allocate by a size other than the canvas's, or decode a frame cut short.
pub(super) fn check_frames(file: &[u8], width: u32, height: u32) -> Result<()> {
    let mut rest = file.get(FIRST_CHUNK..).unwrap_or_default();
    let mut has_frame = false;
    while let Some((&[a, b, c, d, size @ ..], body)) = rest.split_first_chunk::<8>() {
        let size = u32::from_le_bytes(size) as usize;
        match &[a, b, c, d] {
            b"VP8X" if body.first().is_some_and(|flags| flags & 2 != 0) => {
                return Err(Error::unsupported("the WebP data is an animation"));
            }
            b"ANMF" => return Err(Error::unsupported("the WebP data holds a frame of an animation")),
            b"VP8 " | b"VP8L" if size > body.len() => {
                return Err(Error::format(format!("the WebP frame has only {} of its {size} bytes", body.len())));
            }
            b"VP8 " => {
                let side =
                    |at: usize| Some(u32::from(u16::from_le_bytes(*body.get(at..size)?.first_chunk()?) & 0x3fff));
                if (side(6), side(8)) != (Some(width), Some(height)) {
                    return Err(Error::format("the WebP frame is not the size of its canvas"));
                }
                has_frame = true;
            }
            b"VP8L" => has_frame = true,
            _ => {}
        }
        rest = body.get(size.saturating_add(size % 2)..).unwrap_or_default();
    }
    if has_frame { Ok(()) } else { Err(Error::format("the WebP data has no frame")) }
}

pub(super) fn put_lossless(stream: &[u8], width: usize, height: usize, has_alpha: bool, out: &mut Vec<u8>) {
    const SIGNATURE: u8 = 0x2f;
    let header = (width - 1) as u32 | ((height - 1) as u32) << 14 | u32::from(has_alpha) << 28;
    put_file(&[&[b"VP8L", &[SIGNATURE], &header.to_le_bytes(), stream]], out);
}

/// `alpha` is a lossless stream with the alpha in its green.
pub(super) fn put_lossy(frame: &[u8], alpha: Option<&[u8]>, width: usize, height: usize, out: &mut Vec<u8>) {
    const HAS_ALPHA: &[u8] = &[0x10, 0, 0, 0];
    const COMPRESSED: &[u8] = &[1];
    let Some(alpha) = alpha else { return put_file(&[&[b"VP8 ", frame]], out) };
    let canvas = ((width - 1) as u64 | ((height - 1) as u64) << 24).to_le_bytes();
    put_file(&[&[b"VP8X", HAS_ALPHA, &canvas[..6]], &[b"ALPH", COMPRESSED, alpha], &[b"VP8 ", frame]], out);
}

/// Each chunk is its name and then the parts of its body.
fn put_file(chunks: &[&[&[u8]]], out: &mut Vec<u8>) {
    let size = |chunk: &[&[u8]]| chunk[1..].iter().map(|part| part.len() as u32).sum::<u32>();
    let total: u32 = chunks.iter().map(|chunk| 8 + size(chunk).next_multiple_of(2)).sum();
    out.extend([*b"RIFF", (total + 4).to_le_bytes(), *b"WEBP"].as_flattened());
    for chunk in chunks {
        out.extend(chunk[0]);
        out.extend(size(chunk).to_le_bytes());
        chunk[1..].iter().for_each(|part| out.extend_from_slice(part));
        out.extend((size(chunk) % 2 == 1).then_some(0));
    }
}
