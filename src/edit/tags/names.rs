//! Finds the tag that a name or a number stands for.

use crate::tags::{self, Family, FieldType};
use crate::{Error, Result};

/// The order in which a name without a prefix is looked up.
const FAMILIES: [Family; 4] = [Family::Image, Family::Exif, Family::Gps, Family::Interoperability];
const PREFIXES: [(&str, Family); 9] = [
    ("image", Family::Image),
    ("tiff", Family::Image),
    ("ifd0", Family::Image),
    ("exif", Family::Exif),
    ("exififd", Family::Exif),
    ("gps", Family::Gps),
    ("gpsinfo", Family::Gps),
    ("interop", Family::Interoperability),
    ("interoperability", Family::Interoperability),
];
/// What libtiff's tools and ExifTool call some tags.
const ALIASES: [(&str, &str); 11] = [
    ("modifydate", "datetime"),
    ("createdate", "datetimedigitized"),
    ("iso", "photographicsensitivity"),
    ("photometric", "photometricinterpretation"),
    ("planarconfig", "planarconfiguration"),
    ("imageheight", "imagelength"),
    ("xmlpacket", "xmp"),
    ("richtiffiptc", "iptc"),
    ("ownername", "cameraownername"),
    ("serialnumber", "bodyserialnumber"),
    ("gpsifd", "gpsinfo"),
];

/// The tag that an edit is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Name {
    /// Where it may be. TIFF/EP keeps in the image's directory many tags that Exif has in its own.
    pub places: Vec<(Family, u16)>,
    /// The type that was asked for, as in `65000:short`.
    pub kind: Option<FieldType>,
}

/// A name without its case, spaces and punctuation.
pub(super) fn folded(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The family and the tag of the pointer to a directory of `family`.
pub(super) fn pointer_to(family: Family) -> Option<(Family, u16)> {
    match family {
        Family::Image => None,
        Family::Exif => Some((Family::Image, tags::EXIF_IFD)),
        Family::Gps => Some((Family::Image, tags::GPS_IFD)),
        Family::Interoperability => Some((Family::Exif, tags::INTEROPERABILITY_IFD)),
    }
}

fn family_named(word: &str) -> Option<Family> {
    PREFIXES.iter().find(|(prefix, _)| *prefix == folded(word)).map(|&(_, family)| family)
}

fn type_named(word: &str) -> Option<FieldType> {
    let word = word.trim().to_uppercase();
    let word = if word == "TEXT" { "ASCII" } else { &word };
    (1..=FieldType::Ifd8 as u16).filter_map(FieldType::from_code).find(|kind| kind.to_string() == word)
}

/// A whole number in decimal, or in hexadecimal after `0x`.
pub(super) fn integer(word: &str) -> Option<i128> {
    match word.strip_prefix("0x").or_else(|| word.strip_prefix("0X")) {
        Some(digits) => i128::from_str_radix(digits, 16).ok(),
        None => word.parse().ok(),
    }
}

/// How many letters must be added, removed or changed to turn one word into the other.
fn distance(one: &str, other: &str) -> usize {
    let mut row: Vec<usize> = (0..=other.len()).collect();
    for letter in one.bytes() {
        let mut diagonal = row[0];
        row[0] += 1;
        for (at, theirs) in other.bytes().enumerate() {
            let cost = (diagonal + usize::from(letter != theirs)).min(row[at] + 1).min(row[at + 1] + 1);
            diagonal = std::mem::replace(&mut row[at + 1], cost);
        }
    }
    row[other.len()]
}

fn unknown(word: &str, families: &[Family]) -> Error {
    let wanted = folded(word);
    let names = families.iter().flat_map(|&family| tags::all(family)).map(|info| (info.name, folded(info.name)));
    let nearest = names
        .map(|(name, own)| (distance(&wanted, &own), wanted.len() > 3 && own.contains(&wanted), name))
        .filter(|&(distance, is_part, _)| distance <= 2 || is_part)
        .min();
    let advice =
        nearest.map_or("a private tag is given by its number".into(), |(.., name)| format!("is {name} meant?"));
    Error::usage(format!("no tag is called {word:?}: {advice}"))
}

fn by_number(number: u16, family: Option<Family>) -> Vec<(Family, u16)> {
    let known = [Family::Image, Family::Exif].into_iter().filter(|&family| tags::find(family, number).is_some());
    let families: Vec<_> = family.map_or_else(|| known.collect(), |family| vec![family]);
    if families.is_empty() { vec![(Family::Image, number)] } else { families.iter().map(|&at| (at, number)).collect() }
}

fn by_name(word: &str, family: Option<Family>) -> Result<Vec<(Family, u16)>> {
    let wanted = folded(word);
    let wanted = ALIASES.iter().find(|(alias, _)| *alias == wanted).map_or(wanted.as_str(), |(_, name)| name);
    let find = |family: Family| {
        let is_wanted = |name: String| name == wanted || family == Family::Gps && name.get(3..) == Some(wanted);
        tags::all(family).find(|info| is_wanted(folded(info.name))).map(|info| (family, info.number))
    };
    // Other programs put "EXIF:" before the tags of every directory.
    if let Some(place) = family.and_then(find) {
        return Ok(vec![place]);
    }
    let families = if matches!(family, None | Some(Family::Exif)) { &FAMILIES[..] } else { family.as_slice() };
    let mut places: Vec<_> = families.iter().copied().filter_map(find).collect();
    match places[..] {
        [] => return Err(unknown(word, families)),
        // The two standards give a few tags different names.
        [(Family::Image | Family::Exif, number)] => places = by_number(number, None),
        _ => {}
    }
    Ok(places)
}

impl Name {
    /// Reads `Artist`, `315`, `Exif:LensModel`, `65000:short`, or the name of a whole directory such as `GPS`.
    pub fn parse(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}').trim();
        let (text, kind) = match text.rsplit_once(':').and_then(|(rest, last)| Some((rest, type_named(last)?))) {
            Some((rest, kind)) => (rest, Some(kind)),
            None => (text, None),
        };
        let prefixed =
            text.split_once([':', '.']).and_then(|(prefix, rest)| Some((family_named(prefix)?, rest.trim())));
        let (family, word) = prefixed.map_or((None, text), |(family, rest)| (Some(family), rest));
        let whole =
            if family.is_some() && ["all", "*"].contains(&&*word.to_lowercase()) { family } else { family_named(word) };
        let places = match (whole.and_then(pointer_to), integer(word)) {
            _ if word.is_empty() => return Err(Error::usage("the name of a tag is empty")),
            (Some(pointer), _) => vec![pointer],
            (_, Some(number)) => {
                let out_of_range = |_| Error::usage(format!("there is no tag {number}: they run from 0 to 65535"));
                by_number(number.try_into().map_err(out_of_range)?, family)
            }
            _ => by_name(word, family)?,
        };
        Ok(Self { places, kind })
    }

    /// The tag as messages name it.
    pub fn label(&self) -> impl std::fmt::Display + Copy + use<> {
        let (family, number) = self.places[self.places.len() - 1];
        tags::label(family, number)
    }
}
