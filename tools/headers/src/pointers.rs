//! Spells the wrappers of `src/capi/pointer.rs` as the raw pointers that they are to C, since cbindgen knows only those.

use std::fs;
use std::path::Path;

use crate::Result;

const WRAPPERS: [(&str, &str); 8] = [
    ("In<", "*const "),
    ("InStruct<", "*const "),
    ("Address<", "*const "),
    ("Shared<", "*mut "),
    ("InOut<", "*mut "),
    ("Out<", "*mut "),
    ("OutStruct<", "*mut "),
    ("Owned<", "*mut "),
];

/// Copies the Rust files under `from` to `to`, with raw pointers in the place of wrappers.
pub fn copy_unwrapped(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let (path, copy) = (entry.path(), to.join(entry.file_name()));
        if path.is_dir() {
            copy_unwrapped(&path, &copy)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            fs::write(copy, unwrap_file(&fs::read_to_string(path)?))?;
        }
    }
    Ok(())
}

/// Comments and imports stay as they are.
fn unwrap_file(source: &str) -> String {
    let is_type_free = |line: &str| ["//", "use ", "impl"].iter().any(|start| line.trim_start().starts_with(start));
    source.lines().map(|line| if is_type_free(line) { line.into() } else { unwrap(line) } + "\n").collect()
}

fn unwrap(code: &str) -> String {
    let (mut done, mut rest) = (String::new(), code);
    while let Some(letter) = rest.chars().next() {
        let starts_type = done.is_empty() || done.ends_with([' ', '(', '<', '[']);
        match starts_type.then(|| raw_pointer(rest)).flatten() {
            Some((pointer, after)) => (done, rest) = (done + &pointer, after),
            None => {
                done.push(letter);
                rest = &rest[letter.len_utf8()..];
            }
        }
    }
    done
}

/// If `code` starts with a wrapper, gives its raw pointer and the code after it.
fn raw_pointer(code: &str) -> Option<(String, &str)> {
    if let Some(after) = code.strip_prefix("UserData") {
        return Some(("*mut c_void".into(), after));
    }
    if let Some(after) = code.strip_prefix("Text") {
        let after = if after.starts_with('<') { after.split_once('>')?.1 } else { after };
        let ends_type = after.is_empty() || after.starts_with([',', ')', '>', ';']) || after.starts_with(" {");
        return ends_type.then(|| ("*const c_char".into(), after));
    }
    let (inside, pointer) = WRAPPERS.iter().find_map(|(name, pointer)| Some((code.strip_prefix(name)?, pointer)))?;
    let mut depth = 1;
    let end = inside.find(|letter| {
        depth += i32::from(letter == '<') - i32::from(letter == '>');
        depth == 0
    })?;
    let target = &inside[..end];
    let target = if target.starts_with('\'') { target.split_once(", ")?.1 } else { target };
    // C passes an array as a pointer to its first item.
    let target = target.strip_prefix('[').and_then(|array| array.split_once(';')).map_or(target, |(item, _)| item);
    Some((format!("{pointer}{}", unwrap(target)), &inside[end + 1..]))
}
