//! Fills in the templates. Each file in `templates/` becomes the header of the same name, with these lines replaced by
//! what cbindgen makes of the Rust files named after them, and of the modules that those declare:
//!
//! - `@constants FILE...`: the constants, as macros.
//! - `@enumerators FILE...`: the constants, as the inside of an `enum`.
//! - `@declarations FILE...`: the exported functions and the types that they use.
//!
//! `@omit NAME...` keeps items out, as does a one-line `typedef` of the template's own. Where that is
//! `typedef struct TAG NAME;` and NAME has a C layout, its members are given under TAG.

use std::fs;
use std::path::Path;

use cbindgen::{Builder, Config, DocumentationStyle, ExportConfig, ItemType, Language, SortKey, Style};

use crate::{Result, pointers};

const TEMPLATES: &str = "tools/headers/templates";
const BANNER: &str = "/* Part of ferrotiff. `make headers` generates this file from the Rust source. */\n";

pub fn write_headers(folder: &Path) -> Result<()> {
    let (folder, templates, root) =
        (folder.canonicalize()?, Path::new(TEMPLATES).canonicalize()?, tempfile::tempdir()?);
    pointers::copy_unwrapped(Path::new("src"), &root.path().join("src"))?;
    // The templates name their sources from the top of the checkout, which the copy now stands in for.
    std::env::set_current_dir(&root)?;
    for entry in fs::read_dir(templates)? {
        let entry = entry?;
        fs::write(folder.join(entry.file_name()), Template(&fs::read_to_string(entry.path())?).fill()?)?;
    }
    Ok(())
}

struct Template<'a>(&'a str);

impl Template<'_> {
    fn fill(&self) -> Result<String> {
        let mut header = String::from(BANNER);
        for line in self.0.lines() {
            let text = match line.split_whitespace().collect::<Vec<_>>().as_slice() {
                ["@constants", sources @ ..] => constants(sources)?,
                ["@enumerators", sources @ ..] => enumerators(sources)?,
                ["@declarations", sources @ ..] => self.declarations(sources)?,
                ["@omit", ..] => continue,
                _ => line.into(),
            };
            header += text.trim_end();
            header.push('\n');
        }
        Ok(header)
    }

    /// The words after `first`, for each line that starts with it.
    fn lines_after(&self, first: &str) -> impl Iterator<Item = Vec<&str>> {
        let rests = self.0.lines().filter_map(move |line| line.strip_prefix(first));
        rests.map(|rest| rest.split([' ', '*', ';']).filter(|word| !word.is_empty()).collect())
    }

    fn declarations(&self, sources: &[&str]) -> Result<String> {
        let own_types = self.lines_after("typedef ").filter(|words| words[0] != "struct");
        let omitted = self.lines_after("@omit ").flatten().chain(own_types.filter_map(|mut words| words.pop()));
        let kinds = [ItemType::Functions, ItemType::Structs, ItemType::Unions, ItemType::Enums, ItemType::Typedefs];
        let mut config = config([&kinds[..], &[ItemType::OpaqueItems]].concat());
        config.export.exclude = omitted.map(String::from).collect();

        // A second pass without the internal functions also drops the types that only they use.
        let internal = translate(sources, config.clone())?;
        config.export.exclude.extend(internal.lines().filter_map(internal_function).map(String::from));
        let text = translate(sources, config)?;
        let items = text.split("\n\n").filter_map(|item| self.under_own_tag(item));
        Ok(items.collect::<Vec<_>>().join("\n\n"))
    }

    /// C89 allows one typedef of a name, so a struct that the template names gives up cbindgen's.
    fn under_own_tag(&self, item: &str) -> Option<String> {
        for words in self.lines_after("typedef struct ") {
            let [tag, name] = words[..] else { continue };
            if item.trim_end().ends_with(&format!("typedef struct {name} {name};")) {
                return None;
            }
            if let Some(definition) = item.trim_end().strip_suffix(&format!("}} {name};")) {
                return Some(definition.replacen("typedef struct {", &format!("struct {tag} {{"), 1) + "};");
            }
        }
        Some(item.into())
    }
}

/// The name in a prototype that is no export: one that Rust imports from C, or that the two share privately.
fn internal_function(line: &str) -> Option<&str> {
    let name = line.split_once('(')?.0.rsplit([' ', '*']).next()?;
    (line.starts_with("extern ") || name.starts_with("ferrotiff_")).then_some(name)
}

/// cbindgen drops the type of a literal, so an `f32` gets its suffix back here.
fn constants(sources: &[&str]) -> Result<String> {
    let rust = sources.iter().map(fs::read_to_string).collect::<std::io::Result<String>>()?;
    let is_single = |line: &str| macro_of(line).is_some_and(|(name, _)| rust.contains(&format!("const {name}: f32")));
    let mut header = String::new();
    for line in translate(sources, config(vec![ItemType::Constants]))?.lines().filter(|line| !line.is_empty()) {
        header += &format!("{line}{}\n", if is_single(line) { "F" } else { "" });
    }
    Ok(header)
}

fn enumerators(sources: &[&str]) -> Result<String> {
    let macros = constants(sources)?;
    let members = macros.lines().filter_map(macro_of).map(|(name, value)| format!("  {name} = {value}"));
    Ok(members.collect::<Vec<_>>().join(",\n"))
}

fn macro_of(line: &str) -> Option<(&str, &str)> {
    line.strip_prefix("#define ")?.split_once(' ')
}

fn config(item_types: Vec<ItemType>) -> Config {
    Config {
        language: Language::C,
        style: Style::Type,
        no_includes: true,
        usize_is_size_t: true,
        line_length: 120,
        documentation_style: DocumentationStyle::C,
        sort_by: SortKey::None,
        export: ExportConfig { item_types, ..ExportConfig::default() },
        ..Config::default()
    }
}

fn translate(sources: &[&str], config: Config) -> Result<String> {
    let mut text = Vec::new();
    sources.iter().fold(Builder::new().with_config(config), Builder::with_src).generate()?.write(&mut text);
    Ok(join_short_comments(&String::from_utf8(text)?))
}

/// cbindgen spreads even a one-line comment over three.
fn join_short_comments(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for line in text.lines() {
        match lines.as_mut_slice() {
            [.., opening, words] if opening.trim() == "/*" && line.trim() == "*/" => {
                *opening += &format!(" {} */", words.trim());
                lines.pop();
            }
            _ => lines.push(line.into()),
        }
    }
    lines.join("\n")
}
