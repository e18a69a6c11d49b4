//! The appearance of the inks of a separated image (TIFF 6.0 section 16; ISO 12639).

use super::Description;
use super::run::{self, Run};
use crate::Warnings;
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

/// Further words that hint at the look of an ink whose name has them.
const HINTS: [(&str, Equivalent); 7] = [
    ("purple", [0.4, 0.9, 0.0, 0.0]),
    ("pink", [0.0, 0.6, 0.1, 0.0]),
    ("brown", [0.0, 0.5, 0.8, 0.5]),
    ("gold", [0.0, 0.2, 0.7, 0.25]),
    ("silver", [0.0, 0.0, 0.0, 0.3]),
    ("gray", STAND_IN),
    ("grey", STAND_IN),
];
/// How an ink is shown of which nothing is known. It is neither paper nor black, and claims no hue.
const STAND_IN: Equivalent = [0.0, 0.0, 0.0, 0.5];

/// How many leading samples may be inks. Writers differ on whether spot inks are extra samples.
pub(super) fn possible_count(description: &Description) -> usize {
    let unspecified = description.extra_samples.iter().take_while(|kind| **kind == ExtraSample::UNSPECIFIED);
    (description.color_samples() + unspecified.count()).min(description.sample_types.len())
}

/// The look that a word in an ink's name suggests, as in "PANTONE Reflex Blue C".
fn hinted(name: &str) -> Option<Equivalent> {
    let name = name.to_lowercase();
    let known = KNOWN.iter().map(|&(word, _, look)| (word, look)).chain(HINTS);
    name.rsplit(|letter: char| !letter.is_alphabetic())
        .find_map(|word| known.clone().find(|(known, _)| *known == word).map(|(_, look)| look))
}

/// How to show an ink that no tag describes.
pub(super) fn guess(name: &str) -> Equivalent {
    hinted(name).unwrap_or(STAND_IN)
}

/// How each leading sample that is ink is shown, and the names of those whose look had to be guessed.
pub(super) fn shown(description: &Description) -> (Vec<Equivalent>, Vec<String>) {
    let (mut looks, mut guessed) = (equivalents(description), Vec::new());
    let (stated, names) = (stated_equivalents(description), names(description));
    let is_process = description.is_process_ink_set();
    // A further sample of CMYK may be anything, so it is an ink only if a tag counts or names it.
    let counted = description.directory.integer::<u16>(tags::NUMBER_OF_INKS).map_or(0, usize::from);
    let count = counted.max(names.len()).max(if is_process { 0 } else { description.color_samples() });
    looks.resize(looks.len().max(count.min(possible_count(description))), UNKNOWN);
    for (ink, look) in looks.iter_mut().enumerate() {
        let name = names.get(ink).map(|name| name.trim()).filter(|name| !name.is_empty());
        let is_described = stated.get(ink).is_some_and(|stated| *stated != UNKNOWN)
            || name.map_or(is_process, |name| by_name(&name.to_lowercase()).is_some());
        // Four process inks may have names in any language.
        let is_in_place = is_process && description.color_samples() >= 4 && ink < 4;
        if *look == UNKNOWN || !(is_described || is_in_place) {
            *look = name.and_then(hinted).unwrap_or(if *look == UNKNOWN { STAND_IN } else { *look });
            guessed.push(name.map_or_else(|| format!("Ink {}", ink + 1), String::from));
        }
    }
    (looks, guessed)
}

pub(super) fn warn_of_guesses(names: Vec<String>, warnings: &mut Warnings) {
    const MOST_NAMES: usize = 16;
    let mut quoted: Vec<_> = names.iter().take(MOST_NAMES).map(|name| format!("\"{name:.100}\"")).collect();
    quoted.extend((names.len() > MOST_NAMES).then(|| "others".into()));
    if !quoted.is_empty() {
        let message =
            format_args!("no tag says how these inks look, so their colours are guessed: {}", quoted.join(", "));
        warnings.warn("ink-look-unknown", message);
    }
}

/// The CMYK equivalent of each leading sample that is ink, as far as the tags tell.
pub(super) fn equivalents(description: &Description) -> Vec<Equivalent> {
    let colors = description.color_samples();
    let stated = stated_equivalents(description);
    let names = names(description);
    let described = |ink: usize| stated.get(ink).copied().or_else(|| by_name(&names.get(ink)?.to_lowercase()));
    let mut inks: Vec<_> = (0..possible_count(description))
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
