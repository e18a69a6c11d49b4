//! Compresses a whole picture as one stream, with the encoder of a TIFF strip.

use std::io::Write;
use std::sync::Arc;

use crate::codec::jpeg::markers::{EOI, SOI};
use crate::codec::{CodecOptions, Scheme};
use crate::container::Container;
use crate::image::{Coding, SegmentEncoder};
use crate::tags::{self, Compression, Photometric, Predictor};
use crate::{ByteOrder, Directory, Result};

/// JPEG decoders refuse a longer side, although the format has room for 65,535.
pub(super) const LONGEST_JPEG_SIDE: u32 = 65500;
/// From this quality on, chroma keeps its full resolution.
const FULL_CHROMA_QUALITY: u8 = 95;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    Group4,
    /// Deflate, over horizontal differences if the samples are whole bytes. Wide samples have their high byte first.
    Deflate,
    /// JPEG of this quality, without the marker that starts it. RGB becomes YCbCr.
    Jpeg(u8),
    /// For a build without Deflate.
    Stored,
}

impl Method {
    pub fn lossless() -> Self {
        if Scheme::or_unknown(Compression::DEFLATE).can_write() { Self::Deflate } else { Self::Stored }
    }
}

/// The form of the rows.
#[derive(Clone, Copy)]
pub(super) struct Samples {
    pub size: (u32, u32),
    pub channels: u16,
    pub bits: u16,
}

pub(super) struct Packer {
    encoder: SegmentEncoder,
    coded: Vec<u8>,
    /// How many of the encoder's next bytes are left out.
    skipped: usize,
    /// What goes before those that are not.
    preface: Vec<u8>,
}

impl Packer {
    /// `file` gives the memory budget.
    pub fn new(file: &Container, Samples { size, channels, bits }: Samples, method: Method) -> Result<Self> {
        let photometric = match (channels, method) {
            (3, Method::Jpeg(_)) => Photometric::YCBCR,
            (3, _) => Photometric::RGB,
            (4, _) => Photometric::SEPARATED,
            _ => Photometric::MIN_IS_BLACK,
        };
        let mut directory = Directory::for_image(size.0, size.1, channels, bits, photometric);
        let mut options = CodecOptions::default();
        match method {
            Method::Stored => {}
            Method::Group4 => _ = directory.set(tags::COMPRESSION, Compression::GROUP4),
            Method::Deflate => {
                directory.set(tags::COMPRESSION, Compression::DEFLATE);
                directory.set(tags::PREDICTOR, if bits >= 8 { Predictor::HORIZONTAL } else { Predictor::NONE });
            }
            Method::Jpeg(quality) => {
                let subsampling: u16 = if quality >= FULL_CHROMA_QUALITY { 1 } else { 2 };
                directory.set(tags::COMPRESSION, Compression::JPEG).set(tags::YCBCR_SUBSAMPLING, [subsampling; 2]);
                options.jpeg.quality = quality;
            }
        }
        let mut file = file.clone();
        file.format.order = ByteOrder::Big;
        let coding = Arc::new(Coding::new(&file, &directory, options)?);
        let mut encoder = SegmentEncoder::new(&coding)?;
        encoder.begin(coding.layout.shape(0))?;
        let tables = encoder.shared_tables().unwrap_or_default();
        let preface = tables.strip_prefix(&[0xff, SOI]).and_then(|tables| tables.strip_suffix(&[0xff, EOI]));
        let skipped = if preface.is_some() { 2 } else { 0 };
        Ok(Self { encoder, coded: Vec::new(), skipped, preface: preface.unwrap_or_default().to_vec() })
    }

    fn send(&mut self, out: &mut dyn Write) -> Result<()> {
        out.write_all(&std::mem::take(&mut self.preface))?;
        let skipped = self.skipped.min(self.coded.len());
        out.write_all(&self.coded[skipped..])?;
        self.skipped -= skipped;
        self.coded.clear();
        Ok(())
    }

    pub fn push(&mut self, rows: &[u8], out: &mut dyn Write) -> Result<()> {
        self.encoder.push(rows, &mut self.coded)?;
        self.send(out)
    }

    pub fn finish(mut self, out: &mut dyn Write) -> Result<()> {
        self.encoder.finish(&mut self.coded)?;
        self.send(out)
    }
}
