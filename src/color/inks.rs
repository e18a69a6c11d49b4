//! The appearance of the inks of a separated image (TIFF 6.0 section 16; ISO 12639).

use super::Description;
use super::run::{self, Run};
use crate::tags::{self, ExtraSample};

/// The cyan, magenta, yellow and black that match a solid of an ink.
pub(super) type Equivalent = [f32; 4];

pub(super) const PROCESS: [Equivalent; 4] =
    [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]];
const BLACK: Equivalent = PROCESS[3];
const UNKNOWN: Equivalent = [0.0; 4];

/// Each ink's name, and its letter in ColorSequence.
const KNOWN: [(&str, &str, Equivalent); 9] = [
    ("cyan", "c", PROCESS[0]),
    ("magenta", "m", PROCESS[1]),
    ("yellow", "y", PROCESS[2]),
    ("black", "k", BLACK),
    ("red", "r", [0.0, 1.0, 1.0, 0.0]),
    ("green", "g", [1.0, 0.0, 1.0, 0.0]),
    ("blue", "b", [1.0, 1.0, 0.0, 0.0]),
    ("orange", "o", [0.0, 0.5, 1.0, 0.0]),
    ("violet", "v", [0.7, 1.0, 0.0, 0.0]),
];

/// The CMYK equivalent of each leading sample that is ink. Spot inks that the tags do not describe are left out.
pub(super) fn equivalents(description: &Description) -> Vec<Equivalent> {
    let is_alpha = |kind: &ExtraSample| *kind != ExtraSample::UNSPECIFIED;
    let colors = description.color_samples();
    // Writers differ on whether spot inks are extra samples.
    let possible = colors + description.extra_samples.iter().take_while(|kind| !is_alpha(kind)).count();
    let stated = stated_equivalents(description);
    let names = names(description);
    let described = |ink: usize| stated.get(ink).copied().or_else(|| by_name(&names.get(ink)?.to_lowercase()));
    let mut inks: Vec<_> = (0..possible.min(description.sample_types.len()))
        .map(|ink| described(ink).unwrap_or_else(|| by_position(ink, colors, description.is_process_ink_set())))
        .collect();
    if inks.iter().all(|ink| *ink == UNKNOWN) {
        inks = (0..colors).map(|ink| by_position(ink, colors, true)).collect();
    }
    inks.truncate(inks.iter().rposition(|ink| *ink != UNKNOWN).map_or(0, |last| last + 1));
    inks
}

fn by_position(ink: usize, inks: usize, process: bool) -> Equivalent {
    match (process, inks, ink) {
        (true, 1 | 2, 0) => BLACK,
        (true, 3.., 0..4) if ink < inks => PROCESS[ink],
        _ => UNKNOWN,
    }
}

pub(super) fn by_name(name: &str) -> Option<Equivalent> {
    let name = name.trim().trim_start_matches("process ");
    KNOWN.iter().find(|(word, letter, _)| name == *word || name == *letter).map(|(.., look)| *look)
}

/// The names in an InkNames value.
pub(super) fn split_names(names: &[u8]) -> impl Iterator<Item = &[u8]> {
    let end = names.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    names[..end].split(|&byte| byte == 0)
}

pub(super) fn names(description: &Description) -> Vec<String> {
    let (text, most) = (|name| String::from_utf8_lossy(name).into_owned(), description.sample_types.len());
    match (description.bytes(tags::INK_NAMES), description.directory.text(tags::COLOR_SEQUENCE)) {
        (Some(names), _) => split_names(names).take(most).map(text).collect(),
        (None, Some(letters)) => letters.chunks(1).take(most).map(text).collect(),
        (None, None) => Vec::new(),
    }
}

fn stated_equivalents(description: &Description) -> Vec<Equivalent> {
    let values = description.numbers(tags::CMYK_EQUIVALENT).unwrap_or_default();
    let solid = if values.iter().any(|&value| value > 255.0) { 65535.0 } else { 255.0 };
    values.as_chunks().0.iter().map(|ink: &[f64; 4]| ink.map(|value| (value / solid) as f32)).collect()
}

/// Overprints the inks. Each covers its fraction of the area that the others leave uncovered.
pub(super) fn overprint(inks: &[Equivalent], tints: &[Run], cmyk: &mut [Run]) {
    for (process, run) in cmyk[..4].iter_mut().enumerate() {
        run.fill(0.0);
        for (share, tint) in inks.iter().map(|ink| ink[process]).zip(tints).filter(|(share, _)| *share != 0.0) {
            run::combine(run, tint, |covered, tint| covered + (1.0 - covered) * share * run::unit(tint));
        }
    }
}
