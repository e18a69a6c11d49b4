//! Collects the markers in front of coded data. Any of them may be missing, or lie elsewhere in the file.

use crate::codec::jpeg::Frame;
use crate::codec::jpeg::markers::{APP0, COM, DAC, DHT, DQT, DRI, Marker, Markers, RST0, SOF0, SOI, SOS};
use crate::{Error, Result};

/// This is far more than the twelve tables that can be in force. It is limited because each segment gets a copy.
const MAX_TABLE_BYTES: usize = 64 << 10;

/// The markers met so far; later ones replace earlier ones.
#[derive(Clone, Debug, Default)]
pub(crate) struct Header {
    /// The markers that define tables, whole.
    pub(super) tables: Vec<u8>,
    pub(super) has_quantization_tables: bool,
    pub(super) has_huffman_tables: bool,
    pub restart_interval: Option<u16>,
    pub frame: Option<Frame>,
    /// The parameters of the scan header.
    pub(super) scan: Option<Vec<u8>>,
}

/// Describes the consecutive markers at the start of some bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LeadingMarkers {
    /// Where it ends, and coded data may begin.
    pub length: usize,
    pub has_frame: bool,
    pub has_scan: bool,
    /// Whether more bytes might hold further markers.
    pub is_open: bool,
}

/// The marker that starts exactly at `position`. It does not search, because a partial header may be followed by
/// anything.
fn marker_at(bytes: &[u8], position: usize) -> Option<Marker<'_>> {
    let fill = bytes[position..].iter().take_while(|&&byte| byte == 0xff).count();
    let is_header = matches!(bytes.get(position + fill)?, SOF0..=SOI | SOS..=DRI | APP0..=COM);
    (fill > 0 && is_header).then(|| Markers::from(bytes, position).next())?
}

impl LeadingMarkers {
    pub fn of(bytes: &[u8]) -> Self {
        let mut lead = Self::default();
        while !lead.has_scan {
            match marker_at(bytes, lead.length) {
                Some(marker) if !marker.is_cut => {
                    lead.has_frame |= marker.is_frame();
                    (lead.has_scan, lead.length) = (marker.code == SOS, marker.end);
                    // A segment may begin with the restart marker that separates it from the previous one.
                    if (RST0..SOI).contains(&marker.code) {
                        break;
                    }
                }
                cut => {
                    lead.is_open = cut.is_some() || bytes[lead.length..].iter().all(|&byte| byte == 0xff);
                    break;
                }
            }
        }
        lead
    }
}

impl Header {
    /// Adds the markers at the start of `bytes` to the header.
    pub fn absorb(&mut self, bytes: &[u8]) -> Result<LeadingMarkers> {
        let lead = LeadingMarkers::of(bytes);
        for marker in Markers::new(&bytes[..lead.length]) {
            match marker.code {
                DQT | DHT | DAC => self.tables.extend(&bytes[marker.start..marker.end]),
                DRI => self.restart_interval = marker.payload.first_chunk().copied().map(u16::from_be_bytes),
                SOS => self.scan = Some(marker.payload.to_vec()),
                _ if marker.is_frame() => self.frame = Some(Frame::parse(&marker)?),
                _ => {}
            }
            self.has_quantization_tables |= marker.code == DQT;
            self.has_huffman_tables |= marker.code == DHT;
            if self.tables.len() > MAX_TABLE_BYTES {
                return Err(Error::limit(format!("the JPEG header has over {MAX_TABLE_BYTES} bytes of tables")));
            }
        }
        Ok(lead)
    }

    /// How many components the scan header names, if there is one.
    pub fn scan_components(&self) -> Option<u8> {
        self.scan.as_ref()?.first().copied()
    }

    /// Drops the scan header, which does not hold for another plane.
    pub fn forget_scan(&mut self) {
        self.scan = None;
    }
}
