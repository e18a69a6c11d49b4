//! The markers of a JPEG stream (T.81, B.1.1).

pub(crate) const TEM: u8 = 0x01;
pub(crate) const SOF0: u8 = 0xc0;
pub(crate) const DHT: u8 = 0xc4;
pub(crate) const JPG: u8 = 0xc8;
pub(crate) const DAC: u8 = 0xcc;
pub(crate) const SOF15: u8 = 0xcf;
pub(crate) const RST0: u8 = 0xd0;
pub(crate) const RST7: u8 = 0xd7;
pub(crate) const SOI: u8 = 0xd8;
pub(crate) const EOI: u8 = 0xd9;
pub(crate) const SOS: u8 = 0xda;
pub(crate) const DQT: u8 = 0xdb;
pub(crate) const DRI: u8 = 0xdd;
pub(crate) const APP0: u8 = 0xe0;
pub(crate) const APP14: u8 = 0xee;
pub(crate) const COM: u8 = 0xfe;

/// One marker and its parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Marker<'a> {
    /// The byte after 0xFF.
    pub code: u8,
    /// Where that 0xFF is in the stream.
    pub start: usize,
    /// Where the bytes after the parameters are.
    pub end: usize,
    /// The parameters, without their length.
    pub payload: &'a [u8],
    /// Whether the stream ends before the parameters do.
    pub is_cut: bool,
}

impl Marker<'_> {
    /// Whether this is one of SOF0 to SOF15.
    pub fn is_frame(&self) -> bool {
        (SOF0..=SOF15).contains(&self.code) && ![DHT, JPG, DAC].contains(&self.code)
    }
}

/// Iterates over all markers, including restart markers and those after EOI. It skips coded data, fill bytes and junk.
#[derive(Clone, Debug)]
pub(crate) struct Markers<'a> {
    stream: &'a [u8],
    position: usize,
}

impl<'a> Markers<'a> {
    pub fn new(stream: &'a [u8]) -> Self {
        Self::from(stream, 0)
    }

    pub fn from(stream: &'a [u8], position: usize) -> Self {
        Self { stream, position }
    }
}

impl<'a> Iterator for Markers<'a> {
    type Item = Marker<'a>;

    fn next(&mut self) -> Option<Marker<'a>> {
        let (start, code) = find(self.stream, self.position)?;
        let mut marker = Marker { code, start, end: start + 2, payload: &[], is_cut: false };
        if !matches!(code, TEM | RST0..=EOI) {
            let rest = &self.stream[marker.end..];
            let length = rest.first_chunk().map_or(2, |&length| u16::from_be_bytes(length).max(2).into());
            let present = rest.len().min(length);
            marker.payload = rest.get(2..present).unwrap_or_default();
            marker.is_cut = present < length;
            marker.end += present;
        }
        self.position = marker.end;
        Some(marker)
    }
}

/// The place and code of the first marker at or after `position`.
pub(crate) fn find(stream: &[u8], mut position: usize) -> Option<(usize, u8)> {
    loop {
        position += length_before_ff(stream.get(position..)?);
        match *stream.get(position + 1)? {
            0 | 0xff => position += 1,
            code => return Some((position, code)),
        }
    }
}

/// How many bytes precede the first 0xFF; all of them if there is none.
#[inline]
pub(super) fn length_before_ff(bytes: &[u8]) -> usize {
    const ONES: u128 = u128::MAX / 0xff;
    let (words, rest) = bytes.as_chunks::<16>();
    for (index, &word) in words.iter().enumerate() {
        let word = u128::from_le_bytes(word);
        let found = (!word).wrapping_sub(ONES) & word & (ONES << 7);
        if found != 0 {
            return index * 16 + found.trailing_zeros() as usize / 8;
        }
    }
    words.len() * 16 + rest.iter().take_while(|&&byte| byte != 0xff).count()
}

/// Appends a marker whose parameters, under 65,534 bytes, are written by `parameters`.
pub(crate) fn write(out: &mut Vec<u8>, code: u8, parameters: impl FnOnce(&mut Vec<u8>)) {
    out.extend([0xff, code, 0, 0]);
    let start = out.len() - 2;
    parameters(out);
    let length = (out.len() - start) as u16;
    out[start..start + 2].copy_from_slice(&length.to_be_bytes());
}
