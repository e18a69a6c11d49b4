//! The checker's list of requirements accounts for every "shall" and "must" in the standards' texts.

use std::collections::BTreeMap;

use ferrotiff::profile::check::{Standard, requirements};

use crate::corpus;

/// The text in the file whose name starts with `number`.
fn text(number: &str) -> String {
    let mut files = corpus::path("../spec").read_dir().expect("the texts are missing").map(Result::unwrap);
    std::fs::read_to_string(files.find(|file| file.file_name().to_string_lossy().starts_with(number)).unwrap().path())
        .unwrap()
}

/// Whether a line is the heading of `clause`. Those in a table of contents are indented.
fn is_heading(line: &str, clause: &str) -> bool {
    let mut parts = line.split("**").map(|part| part.trim_start_matches(['#', '*', ' ']).to_lowercase());
    let start = match clause.split_once(' ') {
        Some(("clause", number)) => format!("{number} "),
        Some(("section", _)) => format!("{clause}:"),
        _ => clause.to_lowercase(),
    };
    parts.any(|part| part.starts_with(&start))
}

#[test]
fn each_clause_says_shall_or_must_as_often_as_the_list_does() {
    let (edition, draft) = (text("000"), text("004"));
    let from_jpeg = |text: &str| text.rfind("4.6.1 Baseline").unwrap();
    let ep = format!("{}\n{}", &edition[..from_jpeg(&edition)], &draft[from_jpeg(&draft)..]);
    for (standard, text) in [
        (Standard::Tiff6, text("001")),
        (Standard::TechnicalNote2, text("003")),
        (Standard::Ep, ep),
        (Standard::It, text("002")),
    ] {
        let own = || requirements().filter(|demand| demand.standard == standard);
        let mut listed = BTreeMap::new();
        own().for_each(|demand| *listed.entry(demand.clause).or_insert(0) += usize::from(demand.mentions));
        let (mut found, mut clause) = (BTreeMap::new(), own().next().unwrap().clause);
        for line in text.lines() {
            // Only a later clause can begin, since a section may have an introduction of its own.
            let mut later = own().map(|demand| demand.clause).skip_while(|&other| other != clause);
            clause = later.find(|clause| is_heading(line, clause)).unwrap_or(clause);
            let words = line.split(|letter: char| !letter.is_alphabetic()).map(str::to_lowercase);
            *found.entry(clause).or_insert(0) += words.filter(|word| word == "shall" || word == "must").count();
        }
        assert_eq!(found, listed, "{standard}");
    }
}
