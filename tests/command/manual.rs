//! Runs every `console` block of the README and the manual, and compares what is shown.
//!
//! In a block, `$ cat FILE` makes the file that it shows, and `$ echo $?` shows the last exit code.
//! With `UPDATE_MANUAL=1` the outputs are rewritten instead.

use std::fs::{self, File};
use std::path::PathBuf;

use crate::{Desk, project_file};

const OPENING: &str = "```console\n";
const CLOSING: &str = "```\n";

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(project_file("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([project_file("README.md")])
        .collect()
}

/// The block, with what its commands really print.
fn replayed(desk: &Desk, block: &str) -> String {
    let mut text = String::new();
    let mut last_code = 0;
    for entry in format!("\n{block}")
        .trim_end_matches('\n')
        .split("\n$ ")
        .skip(1)
    {
        let (line, shown) = match entry.split_once('\n') {
            Some((line, shown)) => (line, format!("{shown}\n")),
            None => (entry, String::new()),
        };
        let output = match line.split_once(' ') {
            Some(("cat", name)) if !desk.path(name).exists() => {
                fs::write(desk.path(name), &shown).unwrap();
                shown
            }
            Some(("cat", name)) => desk.read(name),
            Some(("echo", "$?")) => format!("{last_code}\n"),
            Some(("cykforest", arguments)) => {
                // One file for both streams keeps their order.
                let screen = File::create(desk.path("screen")).unwrap();
                let status = desk
                    .command(arguments)
                    .stdout(screen.try_clone().unwrap())
                    .stderr(screen)
                    .status()
                    .unwrap();
                last_code = status.code().unwrap();
                desk.read("screen")
            }
            _ => panic!("the manual shows a command that is not checked: {line}"),
        };
        text += &format!("$ {line}\n{output}");
    }
    text
}

#[test]
fn every_output_shown_is_true() {
    for page in pages() {
        let desk = Desk::new();
        let text = fs::read_to_string(&page).unwrap().replace("\r\n", "\n");
        let mut parts = text.split(OPENING);
        let mut rewritten = parts.next().unwrap().to_owned();
        for (block, prose) in parts.map(|part| part.split_once(CLOSING).unwrap()) {
            let actual = replayed(&desk, block);
            assert!(
                actual == block || std::env::var_os("UPDATE_MANUAL").is_some(),
                "{} shows\n{block}\nbut that prints\n{actual}",
                page.display()
            );
            rewritten += &format!("{OPENING}{actual}{CLOSING}{prose}");
        }
        if rewritten != text {
            fs::write(page, rewritten).unwrap();
        }
    }
}

#[test]
fn every_flag_is_in_the_manual() {
    let desk = Desk::new();
    let manual: String = pages()
        .iter()
        .map(|page| fs::read_to_string(page).unwrap())
        .collect();
    let help = desk.run("--help").answers(0);
    let commands = help.split("Options:").next().unwrap().lines();
    let commands: Vec<&str> = commands
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .collect();
    assert!(commands.contains(&"check") && commands.contains(&"man"));
    for command in commands {
        let help = desk.run(&format!("{command} --help")).answers(0);
        for flag in help
            .split(|c: char| c != '-' && !c.is_alphabetic())
            .filter(|word| word.starts_with("--"))
        {
            assert!(
                manual.contains(flag),
                "{command} {flag} is not in the manual"
            );
        }
    }
}

#[test]
fn the_readmes_forest_is_current() {
    let drawn = Desk::new()
        .run("forest grammars/english.gra 'she saw the man with the telescope' --format svg")
        .answers(0);
    let kept = fs::read_to_string(project_file("docs/images/forest.svg"))
        .unwrap()
        .replace("\r\n", "\n");
    assert_eq!(drawn, kept, "run docs/images/draw");
}
