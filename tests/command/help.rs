//! The manual page and the shell completions.

use super::Folder;

#[test]
fn the_manual_page_has_every_subcommand_and_option() {
    let folder = Folder::with(&[]);
    folder.put("ferrotiff.1", &folder.run("manual").stdout);
    let page = folder.shell("groff -man -Tutf8 -P-cbou -rLL=400n -rHY=0 ferrotiff.1").replace('\u{2212}', "-");
    let help = folder.run("--help");
    let listed =
        help.text().lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names: Vec<_> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help").collect();
    assert!(names.contains(&"convert"));
    for name in names {
        assert!(page.contains(&format!("FERROTIFF {}", name.to_uppercase())), "{name}");
        let help = folder.run(&format!("{name} --help"));
        let is_option = |word: &&str| word.starts_with("--");
        for option in help.text().lines().filter_map(|line| line.split([' ', '[']).find(is_option)) {
            assert!(page.contains(option), "{name} {option}");
        }
    }
}

#[test]
fn bash_completes_subcommands_options_and_values() {
    let folder = Folder::with(&[]);
    folder.put("completions", &folder.run("completions bash").stdout);
    for (line, expected) in [("conv", "convert"), ("convert --veri", "--verify"), ("convert -c defl", "deflate")] {
        let words: Vec<_> = ["ferrotiff"].into_iter().chain(line.split(' ')).collect();
        let (last, current, previous) = (words.len() - 1, words[words.len() - 1], words[words.len() - 2]);
        let script = format!(
            "source completions; COMP_WORDS=(ferrotiff {line}); COMP_CWORD={last}
             _ferrotiff ferrotiff {current} {previous}; echo ${{COMPREPLY[@]}}"
        );
        folder.put("script", script.as_bytes());
        assert_eq!(folder.shell("bash script").trim(), expected);
    }
    for shell in ["zsh", "fish", "powershell"] {
        assert!(folder.run(&format!("completions {shell}")).text().contains("strip-rows"), "{shell}");
    }
}
