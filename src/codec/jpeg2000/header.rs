//! The markers of a codestream (ITU-T T.800, Annex A), as far as they tell its samples and the cost of decoding it.

use crate::codec::embedded::boxes::boxes;
use crate::{Error, Result};

const SOC: u16 = 0xff4f;
const CAP: u16 = 0xff50;
const SIZ: u16 = 0xff51;
const COD: u16 = 0xff52;
const COC: u16 = 0xff53;
const SOT: u16 = 0xff90;
const SOD: u16 = 0xff93;
const EOC: u16 = 0xffd9;

/// The numbers of two colour spaces in a JP2 file.
pub(super) const SRGB: u32 = 16;
pub(super) const SYCC: u32 = 18;

// These bound what the decoder holds beside the samples.
const TILE_COMPONENT_BYTES: u64 = 1024;
const BLOCK_BYTES: u64 = 384;
const LAYER_BYTES: u64 = 96;

#[derive(Clone, Copy)]
pub(super) struct Component {
    pub bits: u8,
    pub is_signed: bool,
    pub spacing: (u8, u8),
}

#[derive(Default)]
pub(super) struct Header {
    pub components: Vec<Component>,
    /// The decoder turns the first three components into RGB.
    pub has_color_transform: bool,
    size: [u64; 2],
    tile_size: [u64; 2],
    tiles: u64,
    layers: u64,
    /// The most code-blocks that any coding style gives one component of a tile.
    blocks: u64,
}

/// Takes a codestream out of its JP2 file, if it is in one. Also gives the number of that file's colour space.
pub(super) fn unwrap(data: &[u8]) -> Result<(&[u8], Option<u32>)> {
    if data.starts_with(&SOC.to_be_bytes()) {
        return Ok((data, None));
    }
    let find = |data, wanted| boxes(data).find(|(kind, _)| *kind == wanted).map(|(_, contents)| contents);
    let space = match find(data, b"jp2h").and_then(|header| find(header, b"colr")) {
        Some(&[1, _, _, a, b, c, d, ..]) => Some(u32::from_be_bytes([a, b, c, d])),
        _ => None,
    };
    Ok((find(data, b"jp2c").ok_or_else(|| Error::format("the data is not JPEG 2000"))?, space))
}

fn number(bytes: &[u8], start: usize, size: usize) -> Option<u64> {
    Some(bytes.get(start..start + size)?.iter().fold(0, |number, &byte| number << 8 | u64::from(byte)))
}

impl Header {
    /// Reads the main header and those of all tile-parts.
    pub fn parse(stream: &[u8]) -> Result<Self> {
        let cut_short = || Error::format("the JPEG 2000 data is cut short");
        let (mut header, mut position, mut part_end) = (Self::default(), 2, None);
        while let Some(code) = number(stream, position, 2).map(|code| code as u16) {
            match code {
                SOD => position = part_end.filter(|&end| end > position).unwrap_or(stream.len()),
                0xff30..=0xff3f => position += 2,
                EOC | ..0xff00 => break,
                CAP => return Err(Error::unsupported("high-throughput JPEG 2000 is not supported")),
                _ => {
                    let end = position + 2 + number(stream, position + 2, 2).ok_or_else(cut_short)?.max(2) as usize;
                    let fields = stream.get(position + 4..end).ok_or_else(cut_short)?;
                    if code == SOT {
                        let end = position as u64 + number(fields, 2, 4).unwrap_or(0);
                        part_end =
                            Some(usize::try_from(end).ok().filter(|&end| end <= stream.len()).ok_or_else(cut_short)?);
                    }
                    let malformed = || Error::format(format!("the JPEG 2000 marker {code:04X} is malformed"));
                    header.read_marker(code, fields).ok_or_else(malformed)?;
                    position = end;
                }
            }
        }
        if header.components.is_empty() || part_end.is_none() { Err(cut_short()) } else { Ok(header) }
    }

    fn read_marker(&mut self, code: u16, fields: &[u8]) -> Option<()> {
        match code {
            SIZ if self.components.is_empty() => self.read_size(fields),
            COD => {
                self.layers = self.layers.max(number(fields, 2, 2)?);
                self.has_color_transform |= *fields.get(4)? != 0;
                self.read_style(fields[0], &fields[5..])
            }
            COC => {
                let (style, rest) = fields.get(if self.components.len() > 256 { 2 } else { 1 }..)?.split_first()?;
                self.read_style(*style, rest)
            }
            _ => Some(()),
        }
    }

    fn read_size(&mut self, fields: &[u8]) -> Option<()> {
        self.tiles = 1;
        for axis in 0..2 {
            let field = |pair: usize| number(fields, 2 + 8 * pair + 4 * axis, 4);
            let (end, tile) = (field(0)?, field(2).filter(|&side| side > 0)?);
            self.size[axis] = end.checked_sub(field(1)?)?;
            self.tile_size[axis] = tile.min(self.size[axis]);
            self.tiles *= end.checked_sub(field(3)?)?.div_ceil(tile);
        }
        let listed = fields.get(36..)?.as_chunks().0.get(..number(fields, 34, 2)? as usize)?;
        let component = |&[depth, across, down]: &[u8; 3]| Component {
            bits: (depth & 0x7f) + 1,
            is_signed: depth & 0x80 != 0,
            spacing: (across, down),
        };
        self.components = listed.iter().map(component).collect();
        Some(())
    }

    fn read_style(&mut self, style: u8, fields: &[u8]) -> Option<()> {
        let (&[levels @ ..=32, width, height, ..], precincts) = fields.split_first_chunk::<5>()? else { return None };
        let in_band = |resolution: u8| -> u64 {
            let precinct =
                precincts.get(usize::from(resolution)).filter(|_| style & 1 != 0).map_or(0xff, |&sides| sides);
            let along = |side: u64, block: u8, precinct: u8| {
                let block = ((block & 15) + 2).min(precinct.saturating_sub(u8::from(resolution > 0)));
                (side >> (levels - resolution + u8::from(resolution > 0)) >> block) + 2
            };
            along(self.tile_size[0], width, precinct & 15).saturating_mul(along(
                self.tile_size[1],
                height,
                precinct >> 4,
            ))
        };
        self.blocks = self.blocks.max((0..=levels).map(in_band).fold(0, u64::saturating_add).saturating_mul(3));
        Some(())
    }

    /// A bound on the decoder's memory: a float for each sample, three planes of a tile to work in, and the tables.
    pub fn working_bytes(&self) -> usize {
        let product = |factors: &[u64]| factors.iter().fold(1u64, |product, &factor| product.saturating_mul(factor));
        let components = self.components.len() as u64;
        let parts = [
            product(&[self.size[0], self.size[1], components, 4]),
            product(&[self.tile_size[0], self.tile_size[1], 3 * 4]),
            product(&[self.tiles, components, TILE_COMPONENT_BYTES]),
            product(&[self.blocks, components, BLOCK_BYTES + self.layers * LAYER_BYTES]),
        ];
        parts.into_iter().fold(0, u64::saturating_add).try_into().unwrap_or(usize::MAX)
    }
}
