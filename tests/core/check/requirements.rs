//! Each "shall" and "must" that is said to be checked has a file that meets it and one that does not.

use ferrotiff::profile::check::{Coverage, Profile, Severity, Standard, requirements};

use super::{all_cases, breaks, report};

#[test]
fn each_checked_requirement_passes_one_file_and_fails_another_in_its_own_standard() {
    let (cases, mut wrong, mut only_warned_of) = (all_cases(), Vec::new(), Vec::new());
    for demand in requirements() {
        let Coverage::Checked(name) = demand.coverage else { continue };
        let (_, profile, right, spoil) =
            cases.iter().find(|case| case.0 == name).unwrap_or_else(|| panic!("{name} has no case"));
        let profile = match demand.standard {
            Standard::Ep => Profile::Ep,
            Standard::It => Profile::It,
            _ => *profile,
        };
        assert!(demand.is_part_of(profile), "{name} is tried as {profile:?}");
        if breaks(&report(right, profile), name) || !breaks(&report(&spoil(right.clone()), profile), name) {
            wrong.push((demand.standard, demand.clause, name));
        }
        if demand.rule().unwrap().severity == Severity::Warning {
            only_warned_of.push(name);
        }
    }
    assert_eq!(wrong, []);
    // The edition of 2001 has made advice of this demand of its draft.
    assert_eq!(only_warned_of, ["ep-thumbnail-compression"]);
}
