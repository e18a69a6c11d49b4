//! The tags whose text is not a string of bytes: Windows' UTF-16 tags, and Exif's comments that name their encoding.

use std::borrow::Cow;

use super::Value;
use crate::tags::{self, Family, FieldType, exif, gps};

const ASCII_CODE: &[u8; 8] = b"ASCII\0\0\0";
const UNICODE_CODE: &[u8; 8] = b"UNICODE\0";
const CODES: [&[u8; 8]; 4] = [ASCII_CODE, UNICODE_CODE, b"JIS\0\0\0\0\0", &[0; 8]];
const BYTE_ORDER_MARK: u16 = 0xfeff;

#[derive(Clone, Copy)]
enum Encoding {
    /// UTF-16 with the low byte first, whatever the file's byte order is.
    Windows,
    /// One of [`CODES`], and then text in that encoding.
    Comment,
}

impl Encoding {
    fn of(family: Family, tag: u16) -> Option<Self> {
        match (family, tag) {
            (Family::Image, tags::XP_TITLE..=tags::XP_SUBJECT) => Some(Self::Windows),
            (Family::Exif, exif::USER_COMMENT) | (Family::Gps, gps::PROCESSING_METHOD | gps::AREA_INFORMATION) => {
                Some(Self::Comment)
            }
            _ => None,
        }
    }
}

/// The bytes as a string, unless they show that they are in an encoding of their own already.
fn plain_text(bytes: &[u8]) -> Option<&str> {
    str::from_utf8(bytes.strip_suffix(&[0]).unwrap_or(bytes)).ok().filter(|text| !text.contains('\0'))
}

fn decode_utf16(bytes: &[u8], is_big_endian: bool) -> Vec<u8> {
    let unit = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair)).take_while(|&unit| unit != 0);
    let letters = char::decode_utf16(units.skip_while(|&unit| unit == BYTE_ORDER_MARK));
    letters.map(|letter| letter.unwrap_or(char::REPLACEMENT_CHARACTER)).collect::<String>().into()
}

/// A comment should have its file's byte order, but editors often leave it in another. The letters of one script share
/// their high bytes, so the side with fewer different bytes is taken to be the high one.
fn is_big_endian(text: &[u8]) -> bool {
    let pairs = text.as_chunks::<2>().0;
    let variety = |side: usize| {
        let mut seen = [false; 256];
        pairs.iter().for_each(|pair| seen[usize::from(pair[side])] = true);
        (seen[1..].iter().filter(|&&seen| seen).count(), pairs.iter().filter(|pair| pair[side] != 0).count())
    };
    match pairs.first() {
        Some([0xfe, 0xff]) => true,
        Some([0xff, 0xfe]) => false,
        _ => variety(0) < variety(1),
    }
}

fn encode_utf16(units: impl Iterator<Item = u16>) -> Vec<u8> {
    units.flat_map(u16::to_le_bytes).collect()
}

impl Value {
    /// The text of a tag that has an encoding of its own, as UTF-8 where that is known. `None` for any other tag.
    ///
    /// These are XPTitle and its kin, UserComment, GPSProcessingMethod and GPSAreaInformation.
    ///
    /// ```
    /// use ferrotiff::{Value, tags, tags::Family};
    ///
    /// let stored = Value::from("Café").for_tag(Family::Image, tags::XP_TITLE)?;
    /// assert_eq!(stored.as_bytes(), b"C\0a\0f\0\xe9\0\0\0");
    /// assert_eq!(stored.decoded_text(Family::Image, tags::XP_TITLE).unwrap(), "Café".as_bytes());
    /// # Ok::<(), ferrotiff::Error>(())
    /// ```
    pub fn decoded_text(&self, family: Family, tag: u16) -> Option<Cow<'_, [u8]>> {
        let (encoding, stored, bytes) = (Encoding::of(family, tag)?, self.text()?, self.as_bytes());
        Some(match (encoding, bytes.split_first_chunk()) {
            // Some writers put plain text into these tags.
            (Encoding::Windows, _) if plain_text(bytes).is_some() => stored.into(),
            (Encoding::Windows, _) => decode_utf16(bytes, bytes.starts_with(&[0xfe, 0xff])).into(),
            (Encoding::Comment, Some((UNICODE_CODE, text))) => decode_utf16(text, is_big_endian(text)).into(),
            // Cameras reserve room for a comment with spaces.
            (Encoding::Comment, Some((code, text))) if CODES.contains(&code) => {
                text.split(|&byte| byte == 0).next()?.trim_ascii_end().into()
            }
            (Encoding::Comment, _) => stored.into(),
        })
    }

    /// The text of any tag: [`Self::decoded_text`], or else [`Self::text`].
    pub(crate) fn text_of(&self, family: Family, tag: u16) -> Option<Cow<'_, [u8]>> {
        self.decoded_text(family, tag).or(self.text().map(Cow::from))
    }

    /// Puts plain text into the tag's own encoding. `None` if the tag has none, or the value is not plain text.
    pub(super) fn encoded_text(&self, family: Family, tag: u16) -> Option<Self> {
        let encoding = Encoding::of(family, tag).filter(|_| self.field_type() == FieldType::Ascii)?;
        let text = plain_text(self.as_bytes())?;
        Some(match encoding {
            Encoding::Windows => encode_utf16(text.encode_utf16().chain([0])).into(),
            Encoding::Comment if text.is_ascii() => Self::undefined(&[ASCII_CODE, text.as_bytes()].concat()),
            // The mark makes the value right in a file of either byte order.
            Encoding::Comment => {
                let units = encode_utf16([BYTE_ORDER_MARK].into_iter().chain(text.encode_utf16()));
                Self::undefined(&[&UNICODE_CODE[..], &units].concat())
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(family: Family, tag: u16, bytes: &[u8]) -> String {
        String::from_utf8(Value::undefined(bytes).text_of(family, tag).unwrap().into()).unwrap()
    }

    #[test]
    fn text_comes_back_from_every_tag_with_an_encoding() {
        let windows = (tags::XP_TITLE..=tags::XP_SUBJECT).map(|tag| (Family::Image, tag));
        let comments = [(Family::Exif, exif::USER_COMMENT), (Family::Gps, 27), (Family::Gps, 28)];
        for (family, tag) in windows.chain(comments) {
            for text in ["", "A", "Title", "Größe", "東京", "🖨 proof"] {
                let stored = Value::from(text).for_tag(family, tag).unwrap();
                assert_ne!(stored.as_bytes(), text.as_bytes());
                assert_eq!(read(family, tag, stored.as_bytes()), text);
            }
        }
    }

    #[test]
    fn a_comment_reads_in_either_byte_order_without_a_mark() {
        for text in ["A", "Hello", "Привет мир", "ひらがなのコメント"] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let stored = [UNICODE_CODE.to_vec(), text.encode_utf16().flat_map(order).collect()].concat();
                assert_eq!(read(Family::Exif, exif::USER_COMMENT, &stored), text);
            }
        }
    }

    #[test]
    fn loosely_written_values_read() {
        assert_eq!(read(Family::Image, tags::XP_TITLE, b"plain"), "plain");
        assert_eq!(read(Family::Image, tags::XP_TITLE, b"H\0i\0"), "Hi");
        assert_eq!(read(Family::Exif, exif::USER_COMMENT, b"no code at all"), "no code at all");
        assert_eq!(read(Family::Exif, exif::USER_COMMENT, b"\0\0\0\0\0\0\0\0note    "), "note");
    }

    #[test]
    fn text_that_is_encoded_already_is_stored_as_given() {
        let given = Value::ascii(b"ASCII\0\0\0note").for_tag(Family::Exif, exif::USER_COMMENT).unwrap();
        assert_eq!(given.as_bytes(), b"ASCII\0\0\0note");
    }
}
