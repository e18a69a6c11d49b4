//! Each layer of `src/` uses only those before it, as `docs/architecture.md` says.

use std::fs;
use std::path::{Path, PathBuf};

/// The first is for tests alone.
const LAYERS: &[&str] = &[
    "seeded",
    "sync",
    "error",
    "diagnostics",
    "limits",
    "sys",
    "heartbeat",
    "io",
    "tags",
    "container",
    "sample",
    "codec",
    "image",
    "color",
    "geometry",
    "copy",
    "edit",
    "profile",
    "picture",
    "exchange",
    "plates",
    "audit",
    "compat",
    "capi",
];

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn files(path: PathBuf) -> Vec<PathBuf> {
    match path.is_dir() {
        true => fs::read_dir(path).unwrap().flat_map(|entry| files(entry.unwrap().path())).collect(),
        false => Vec::from_iter(path.extension().is_some_and(|extension| extension == "rs").then_some(path)),
    }
}

fn code(path: &Path) -> String {
    let text = fs::read_to_string(path).unwrap();
    text.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

/// The first name of each path that follows `prefix`, alone or in a group.
fn names_after<'a>(code: &'a str, prefix: &str) -> Vec<&'a str> {
    let name =
        |text: &'a str| text.trim_start().split(|letter: char| !letter.is_alphanumeric() && letter != '_').next();
    let mut names = Vec::new();
    for rest in code.split(prefix).skip(1) {
        names.extend(name(rest));
        let mut depth = 0;
        for (at, letter) in rest.char_indices() {
            depth += i32::from(letter == '{') - i32::from(letter == '}');
            match (depth, letter) {
                (..=0, _) => break,
                (1, '{' | ',') => names.extend(name(&rest[at + 1..])),
                _ => {}
            }
        }
    }
    names.retain(|name| !name.is_empty());
    names
}

#[test]
fn no_layer_reaches_upward() {
    let root = code(&source().join("lib.rs"));
    let exports = Vec::from_iter(LAYERS.iter().map(|layer| names_after(&root, &format!("pub use {layer}::"))));
    let rank = |name: &str| (0..LAYERS.len()).find(|&rank| LAYERS[rank] == name || exports[rank].contains(&name));
    let mut uses = 0;
    for file in files(source()) {
        let parts: Vec<_> =
            file.strip_prefix(source()).unwrap().with_extension("").iter().map(ToOwned::to_owned).collect();
        if parts[0] == "lib" || parts[0] == "bin" {
            continue;
        }
        let own = rank(parts[0].to_str().unwrap()).expect("a folder that is not among the layers");
        let (code, depth) = (code(&file), parts.iter().filter(|part| *part != "mod").count());
        let to_the_root = format!("\nuse {}", "super::".repeat(depth));
        for name in [names_after(&code, "crate::"), names_after(&code, &to_the_root)].concat() {
            assert!(rank(name).is_some_and(|used| used <= own), "{} uses {name}", file.display());
            uses += 1;
        }
    }
    assert!(uses > 500 && rank("Page") == rank("image"));
}

/// The files under `folder` whose code has any of `words`, as paths from `src/`.
fn files_with(folder: &str, words: &[&str]) -> Vec<String> {
    let has_word = |file: &PathBuf| words.iter().any(|word| code(file).contains(word));
    let name = |file: PathBuf| file.strip_prefix(source()).unwrap().to_string_lossy().replace('\\', "/");
    files(source().join(folder)).into_iter().filter(has_word).map(name).collect()
}

/// Checks that `words` occur in each of `folders`, and nowhere else.
fn assert_only_in(folders: &[&str], words: &[&str]) {
    let mut found = files_with("", words);
    assert!(folders.iter().all(|folder| found.iter().any(|file| file.starts_with(folder))), "{words:?}: {found:?}");
    found.retain(|file| !folders.iter().any(|folder| file.starts_with(folder)));
    assert!(found.is_empty(), "{words:?} in {found:?}");
}

#[test]
fn neither_c_interface_is_used_by_anything_else() {
    for interface in ["libtiff", "typed"] {
        let own = format!("capi/{interface}/");
        let mut users = files_with("capi", &[&format!("{interface}::")]);
        users.retain(|file| !file.starts_with(&own));
        assert!(source().join(&own).is_dir() && users.is_empty(), "{own} is used by {users:?}");
    }
}

#[test]
fn unsafe_code_is_only_at_the_edges() {
    assert_only_in(&["capi/", "sys/"], &["unsafe {", "unsafe fn", "unsafe impl", "allow(unsafe_code"]);
    assert_only_in(&["compat/mod.rs"], &["#![forbid(unsafe_code)]"]);
}

#[test]
fn only_sys_knows_the_operating_system() {
    assert_only_in(&["sys/"], &["std::os::", "(unix)", "(windows)", "target_os", "target_family", "signal_hook"]);
    // The C interfaces also use what ISO C has everywhere: the allocator and `FILE`.
    assert_only_in(&["sys/", "capi/"], &["libc::"]);
}
