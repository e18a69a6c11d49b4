//! What a stream itself says about its colour space, by JFIF's marker, Adobe's marker and its components.

use super::markers::{APP0, APP14, Markers, SOS};
use super::{Frame, Process};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StreamColors {
    Rgb,
    YCbCr,
    /// The complements of cyan, magenta and yellow as YCbCr, and then black.
    Ycck,
}

/// The markers of one or more headers.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ColorMarkers {
    is_jfif: bool,
    /// The transform in Adobe's marker: 0 for none, 1 for YCbCr and 2 for YCCK.
    transform: Option<u8>,
}

impl ColorMarkers {
    /// Adds the markers in front of the first scan of `stream`.
    pub fn and(mut self, stream: &[u8]) -> Self {
        for marker in Markers::new(stream).take_while(|marker| marker.code != SOS) {
            match marker.code {
                APP0 if marker.payload.starts_with(b"JFIF\0") => self.is_jfif = true,
                APP14 if marker.payload.starts_with(b"Adobe") => self.transform = marker.payload.get(11).copied(),
                _ => {}
            }
        }
        self
    }

    /// The colour space of `frame`, if the stream leaves no doubt about it.
    pub fn colors(self, frame: &Frame) -> Option<StreamColors> {
        let is_lossy = frame.process != Process::Lossless;
        match (frame.components.len(), self.transform) {
            (4, Some(2)) if is_lossy => Some(StreamColors::Ycck),
            (3, _) if frame.is_subsampled_ycbcr() => Some(StreamColors::YCbCr),
            (3, Some(1)) if is_lossy => Some(StreamColors::YCbCr),
            (3, _) if frame.is_named_rgb() => Some(StreamColors::Rgb),
            (3, Some(0)) => (!self.is_jfif).then_some(StreamColors::Rgb),
            // Slide scanners put JFIF's marker on RGB data, but number its components from 0.
            (3, None) if self.is_jfif && is_lossy && frame.is_numbered_as_jfif() => Some(StreamColors::YCbCr),
            _ => None,
        }
    }
}

impl Frame {
    fn has_ids(&self, ids: [u8; 3]) -> bool {
        self.components.iter().map(|component| component.id).eq(ids)
    }

    fn is_named_rgb(&self) -> bool {
        self.has_ids(*b"RGB")
    }

    pub(super) fn is_numbered_as_jfif(&self) -> bool {
        self.has_ids([1, 2, 3])
    }

    /// No one subsamples green and blue, so such data is YCbCr whatever the tags say.
    pub(super) fn is_subsampled_ycbcr(&self) -> bool {
        let is_subsampled =
            self.components.len() == 3 && self.units(0) != self.units(1) && self.units(1) == self.units(2);
        is_subsampled && !self.is_named_rgb()
    }
}
