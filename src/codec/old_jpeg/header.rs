//! What the markers in front of coded data say. Any of them may be missing, or be somewhere else in the file.

use crate::codec::jpeg::Frame;
use crate::codec::jpeg::markers::{APP0, COM, DAC, DHT, DQT, DRI, Marker, Markers, RST0, SOF0, SOI, SOS};
use crate::{Error, Result};

/// Far more than the twelve tables that can be in force. They are copied for each segment.
const MOST_TABLE_BYTES: usize = 64 << 10;

/// The markers met so far; later ones replace earlier ones.
#[derive(Clone, Debug, Default)]
pub(crate) struct Header {
    /// The markers that define tables, whole.
    pub(super) tables: Vec<u8>,
    pub(super) has_steps: bool,
    pub(super) has_codes: bool,
    pub restart_interval: Option<u16>,
    pub frame: Option<Frame>,
    /// The parameters of the scan header.
    pub(super) scan: Option<Vec<u8>>,
}

/// The unbroken run of markers at the start of some bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lead {
    /// Where it ends, and coded data may begin.
    pub length: usize,
    pub has_frame: bool,
    pub has_scan: bool,
    /// More bytes might continue it.
    pub is_open: bool,
}

/// The marker at `position` itself. Nothing is searched for, since what follows a partial header need not be JPEG.
fn marker_at(bytes: &[u8], position: usize) -> Option<Marker<'_>> {
    let fill = bytes[position..].iter().take_while(|&&byte| byte == 0xff).count();
    let is_header = matches!(bytes.get(position + fill)?, SOF0..=SOI | SOS..=DRI | APP0..=COM);
    (fill > 0 && is_header).then(|| Markers::from(bytes, position).next())?
}

impl Lead {
    pub fn of(bytes: &[u8]) -> Self {
        let mut lead = Self::default();
        while !lead.has_scan {
            match marker_at(bytes, lead.length) {
                Some(marker) if !marker.is_cut => {
                    lead.has_frame |= marker.is_frame();
                    (lead.has_scan, lead.length) = (marker.code == SOS, marker.end);
                    // A segment may begin with the restart marker that parts it from the one before.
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
    /// Takes in the markers at the start of `bytes`.
    pub fn absorb(&mut self, bytes: &[u8]) -> Result<Lead> {
        let lead = Lead::of(bytes);
        for marker in Markers::new(&bytes[..lead.length]) {
            match marker.code {
                DQT | DHT | DAC => self.tables.extend(&bytes[marker.start..marker.end]),
                DRI => self.restart_interval = marker.payload.first_chunk().copied().map(u16::from_be_bytes),
                SOS => self.scan = Some(marker.payload.to_vec()),
                _ if marker.is_frame() => self.frame = Some(Frame::parse(&marker)?),
                _ => {}
            }
            self.has_steps |= marker.code == DQT;
            self.has_codes |= marker.code == DHT;
            if self.tables.len() > MOST_TABLE_BYTES {
                return Err(Error::limit(format!("the JPEG header has over {MOST_TABLE_BYTES} bytes of tables")));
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
