//! The checker. Every rule has a file that keeps it and one that breaks it.

mod conversions;
mod draft;
mod ep;
mod folders;
mod it;
mod jpeg;
mod requirements;
mod tiff;
mod writers;

use std::collections::HashSet;

use ferrotiff::io::Source;
use ferrotiff::profile::check::{self, Profile, Report, Severity};
use ferrotiff::tags::*;
use ferrotiff::{ErrorKind, Reader};
use proptest::prelude::*;

use crate::support::open;
use draft::*;

/// A rule or a part of one, a profile that has it, a conforming file, and the change that breaks the rule.
type Case = (&'static str, Profile, Draft, fn(Draft) -> Draft);

macro_rules! cases {
    ($($id:literal, $profile:expr, $right:expr => $spoil:expr;)*) => {
        vec![$(($id, $profile, $right, $spoil)),*]
    };
}

use cases;

fn all_cases() -> Vec<Case> {
    let tables = [
        tiff::structure,
        tiff::images,
        tiff::colors,
        tiff::coding,
        jpeg::old_style,
        jpeg::streams,
        ep::rules,
        it::full_level,
        it::profiles,
    ];
    tables.into_iter().flat_map(|table| table()).collect()
}

fn report(draft: &Draft, profile: Profile) -> Report {
    if !draft.neighbours.is_empty() {
        return folders::report_with_neighbours(draft, profile);
    }
    let file = Reader::new(Padded(draft.bytes(), draft.padded_size), &Default::default()).unwrap();
    check::check(&file, profile).unwrap()
}

/// Bytes, then zeros up to a size.
struct Padded(Vec<u8>, u64);

impl Source for Padded {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> std::io::Result<usize> {
        let zeros = self.1.saturating_sub(offset).min(buffer.len() as u64) as usize;
        buffer.fill(0);
        Ok(self.0.read_at(offset, buffer)?.max(zeros))
    }

    fn size(&self) -> std::io::Result<u64> {
        Ok(self.1.max(self.0.len() as u64))
    }
}

fn rule_of(case: &str) -> &str {
    case.split('/').next().unwrap()
}

fn breaks(report: &Report, case: &str) -> bool {
    report.findings.iter().any(|finding| finding.rule.id == rule_of(case))
}

#[test]
fn each_rule_passes_one_file_and_faults_another() {
    let mut wrong = Vec::new();
    for (id, profile, right, spoil) in all_cases() {
        let (before, after) = (report(&right, profile), report(&spoil(right), profile));
        let shown = |report: &Report| report.findings.iter().map(ToString::to_string).collect::<Vec<_>>();
        if breaks(&before, id) || !before.conforms() {
            wrong.push(format!("{id} before: {:?}", shown(&before)));
        }
        let is_error = check::rules().any(|rule| rule.id == rule_of(id) && rule.severity == Severity::Error);
        if !breaks(&after, id) || is_error && after.conforms() {
            wrong.push(format!("{id} after: {:?}", shown(&after)));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn no_rule_lacks_a_case_a_clause_or_an_id_of_its_own() {
    let (tested, mut seen) = (all_cases().iter().map(|case| rule_of(case.0)).collect::<HashSet<_>>(), HashSet::new());
    for rule in check::rules() {
        assert!(tested.contains(rule.id), "{} has no case", rule.id);
        assert!(seen.insert(rule.id), "{} is defined twice", rule.id);
        assert!(rule.clause.starts_with("TIFF ") || rule.clause.starts_with("ISO "), "{}", rule.id);
    }
}

#[test]
fn a_file_that_meets_a_level_meets_those_that_include_it() {
    use Profile::*;
    // The cases of TIFF/EP have their faults in SubIFDs, of which baseline TIFF knows nothing.
    for (id, _, right, spoil) in all_cases().into_iter().filter(|case| case.1 != Ep) {
        for file in [right.clone(), spoil(right)] {
            for (narrow, wide) in [(Baseline, Tiff6), (ItP1, ItP2), (ItP2, It)] {
                assert!(!report(&file, narrow).conforms() || report(&file, wide).conforms(), "{id}: {narrow:?}");
            }
        }
    }
}

#[test]
fn auto_finds_the_standard_and_the_strictest_level() {
    let expected = [
        (gray(), "baseline TIFF"),
        (ct(), "TIFF 6.0"),
        (tiled().big(), "BigTIFF"),
        (ep_ycbcr(), "TIFF/EP"),
        (lw(), "TIFF/IT-LW/P1"),
        (fp(), "TIFF/IT-FP/P1"),
        (ct().with(TRAP_INDICATOR, 1u8), "TIFF/IT-CT/P2"),
        (hc().with(SITE, "here"), "TIFF/IT-HC"),
    ];
    for (draft, designation) in expected {
        let report = report(&draft, Profile::Auto);
        assert_eq!((report.designation.as_str(), report.conforms()), (designation, true));
    }
    let level = |draft: Draft| check::it_level(&open(&draft.bytes())).unwrap();
    assert_eq!(
        [mp(), sd(), rgb(), tiled()].map(level),
        [Some(Profile::ItP1), Some(Profile::ItP2), Some(Profile::It), None]
    );
}

#[test]
fn a_finding_names_its_place_its_values_and_its_clause() {
    let report = report(
        &ep().sub_image(|main| main.short(ORIENTATION, 2).with(DATE_TIME, "\x1b[2J               ")),
        Profile::Ep,
    );
    let lines: Vec<String> = report.findings.iter().map(ToString::to_string).collect();
    assert!(lines[0].starts_with("error: IFD 0 > SubIFDs 0: DateTime (306) is \"\\x1b[2J "), "{lines:?}");
    assert!(lines[1].contains("Orientation (274) is 2 (row 0 top, column 0 right), not 1, 3, 6, 8 or 9"));
    assert!(lines[1].ends_with("[ep-image-values; ISO 12234-2 clauses 5.2.12, 5.2.13 and 5.2.28]"));
}

#[test]
fn a_fault_on_every_page_is_listed_ten_times_and_counted() {
    let faulty = || bp().short(ORIENTATION, 0);
    let report = report(&(1..25).fold(faulty(), |file, _| file.then(faulty())), Profile::Tiff6);
    assert_eq!((report.findings.len(), report.findings[9].unlisted), (10, 15));
}

#[test]
fn huge_claims_are_not_worked_through() {
    let bomb = compressed(1, 1, 0, 4).with(IMAGE_WIDTH, 1u32 << 20).with(IMAGE_LENGTH, 1u32 << 30);
    assert_eq!(report(&bomb.without(ROWS_PER_STRIP), Profile::Tiff6).findings[0].rule.id, "data-checked");

    // Thousands of entries that each claim the same megabyte of text.
    let crowded = (40000..44000).fold(gray().with(39999, &*"x".repeat(1 << 20)), |file, tag| file.short(tag, 0));
    let crowded = crowded.patch(|file| {
        let model = file.entry(39999);
        (model..file.link()).step_by(12).for_each(|entry| file.0.copy_within(model + 2..model + 12, entry + 2));
    });
    assert_eq!(check::check(&open(&crowded.bytes()), Profile::Auto).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn what_many_entries_or_pages_share_is_worked_through_once() {
    use crate::recipe::{DATA, Recipe, chain};
    // Each of the repeated entries has its count held against a SamplesPerPixel that is long and never a whole number.
    let recipe = Recipe::gray().with(SAMPLES_PER_PIXEL, vec![0.5f32; 1 << 20]);
    let file = (0..60_000).fold(recipe, |recipe, _| recipe.followed_by(BITS_PER_SAMPLE, 8u16)).build();
    let findings = check::check_tags(&open(&file), Profile::Tiff6).unwrap().findings;
    assert!(findings.iter().any(|finding| finding.rule.id == "tags-ascending"));

    // Every page has the same long chain of empty directories for its SubIFDs.
    const COUNT: u32 = 1000;
    let link = |number: u32| if number < COUNT { DATA + 6 * number } else { 0 };
    let empty: Vec<u8> = (1..=COUNT).flat_map(|next| [0, 0].into_iter().chain(link(next).to_le_bytes())).collect();
    let mut pages = vec![Recipe::empty(&[]).with(SUB_IFDS, DATA); COUNT as usize];
    pages[0].data = empty;
    let size = chain(&pages).len();
    let (file, bytes_read) = crate::limits::metered(chain(&pages), |_| ());
    assert!(!check::check_tags(&file, Profile::Ep).unwrap().conforms() && bytes_read() < 4 * size);
}

proptest! {
    #![proptest_config(crate::seeded::cases(256))]

    #[test]
    fn damage_gives_a_report_or_an_error(
        kind in 0..5usize,
        profile in prop::sample::select(Profile::ALL),
        changes in prop::collection::vec((0..500usize, any::<u8>()), 1..12),
    ) {
        let mut bytes = [jpeg, ep_cfa, ep_ycbcr, fp, hc][kind]().bytes();
        let size = bytes.len();
        changes.into_iter().for_each(|(back, byte)| bytes[size - 1 - back % size] = byte);
        match Reader::new(bytes, &Default::default()).and_then(|file| check::check(&file, profile)) {
            Ok(report) => prop_assert!(report.findings.iter().all(|found| found.rule.is_part_of(report.profile))),
            Err(error) => prop_assert!(matches!(error.kind(), ErrorKind::Format | ErrorKind::Limit), "{error}"),
        }
    }
}
