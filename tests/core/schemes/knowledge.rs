//! Outside `src/codec`, code asks a `Scheme` for its facts and never tells the schemes apart by their numbers.

use std::fs;
use std::path::{Path, PathBuf};

/// `profile` is exempt because the standards that it implements prescribe schemes by number.
const EXEMPT: [&str; 2] = ["codec", "profile"];

fn rust_files(path: PathBuf) -> Vec<PathBuf> {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().flat_map(|entry| rust_files(entry.unwrap().path())).collect();
    }
    let is_code = path.extension().is_some_and(|extension| extension == "rs") && !path.ends_with("tests.rs");
    Vec::from_iter(is_code.then_some(path))
}

/// Whether `code` has a constant such as `Compression::LZW`, or the bare number of a compression.
fn names_a_scheme(code: &str) -> bool {
    let is_constant = |rest: &str| rest.chars().take(2).all(|letter| letter.is_ascii_uppercase() || letter == '_');
    code.split("Compression::").skip(1).any(is_constant)
        || code.contains("compression.0")
        || code.contains("compression().0")
}

/// Whether `line` compares a scheme or matches on one. Naming one as a value, as a table or a default does, is allowed.
fn tests_for_a_scheme(line: &str) -> bool {
    let in_pattern = |marker: &str| line.split_once(marker).is_some_and(|(pattern, _)| names_a_scheme(pattern));
    let has_operator = ["==", "!=", "matches!(", ".contains(", "match "].iter().any(|operator| line.contains(operator));
    names_a_scheme(line) && (has_operator || line.starts_with('|')) || in_pattern("=>") || in_pattern(" = ")
}

#[test]
fn no_code_outside_the_codecs_tests_for_a_scheme() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut files = rust_files(source.clone());
    files.retain(|file| !EXEMPT.iter().any(|folder| file.starts_with(source.join(folder))));
    assert!(files.len() > 100);
    let mut faults = Vec::new();
    for file in files {
        let text = fs::read_to_string(&file).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        for (number, line) in (1..).zip(code.lines().map(str::trim)) {
            if !line.starts_with("//") && tests_for_a_scheme(line) {
                faults.push(format!("{}:{number}: {line}", file.display()));
            }
        }
    }
    assert!(faults.is_empty(), "add the fact to `Scheme` and ask for it there:\n{}", faults.join("\n"));
}

#[test]
fn comparisons_and_patterns_are_found_and_plain_values_are_not() {
    for line in [
        "let is_jpeg = layout.compression == Compression::JPEG;",
        "if matches!(old, Compression::JPEG | Compression::WEBP) {",
        "(TIFFTAG_FAXMODE, Compression::CCITT_RLE) => mode,",
        "if let Some(Compression::LERC) = chosen {",
        "let is_fax = matches!(compression.0, 2..=4);",
        "[Compression::LZW, Compression::ZSTD].contains(&compression)",
    ] {
        assert!(tests_for_a_scheme(line), "{line}");
    }
    for line in [
        "let compression = code.map_or(Compression::NONE, Compression);",
        "(Compression::LZW, c\"LZW\"),",
        "None => Compression::NONE,",
        "if level == 1 { png::Compression::Fast } else { png::Compression::Balanced }",
    ] {
        assert!(!tests_for_a_scheme(line), "{line}");
    }
}
