//! The README and the docs say what the binary does.
//!
//! `SDIF_UPDATE_DOCS=1` rewrites them instead of failing.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use sdif::Code;

use crate::{Folder, code_blocks, repository};

fn pages() -> Vec<PathBuf> {
    let mut pages = vec![repository().join("README.md")];
    for entry in repository().join("docs").read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "md") {
            pages.push(path);
        }
    }
    pages
}

#[track_caller]
fn assert_holds(page: &Path, expected: &str) {
    if std::env::var_os("SDIF_UPDATE_DOCS").is_some() {
        fs::write(page, expected).unwrap();
    }
    let actual = fs::read_to_string(page).unwrap();
    assert!(
        actual == expected,
        "{}",
        similar::TextDiff::from_lines(&actual, expected)
            .unified_diff()
            .header(&page.to_string_lossy(), "true")
    );
}

/// In a `console` block, each `$ ` line is followed by all that it prints. It is run among the
/// examples, but the tutorial starts in an empty folder.
#[test]
fn every_console_block_is_true() {
    let mut commands = 0;
    for page in pages() {
        let folder = Folder::with(&[]);
        if !page.ends_with("tutorial.md") {
            let examples = repository().join("docs/examples/.");
            folder
                .run(&format!("cp -R '{}' .", examples.display()))
                .exits(0);
        }
        let mut expected = String::new();
        let mut in_console = false;
        for line in fs::read_to_string(&page).unwrap().lines() {
            if !in_console || line == "```" {
                expected += &format!("{line}\n");
                in_console = line == "```console";
            } else if let Some(command) = line.strip_prefix("$ ") {
                expected += &format!("{line}\n");
                for printed in folder.run(&format!("exec 2>&1; {command}")).out.lines() {
                    expected += &format!("{}\n", printed.trim_end());
                }
                commands += 1;
            }
        }
        assert_holds(&page, &expected);
    }
    assert!(commands > 30, "only {commands} commands ran");
}

#[test]
fn every_sdif_block_is_valid() {
    let mut blocks = 0;
    for page in pages() {
        for block in code_blocks(&fs::read_to_string(&page).unwrap(), "sdif") {
            assert!(sdif::parse(block).unwrap().warnings().is_empty(), "{block}");
            blocks += 1;
        }
    }
    assert!(blocks >= 1, "only {blocks} blocks were found");
}

#[test]
fn every_local_link_leads_somewhere() {
    let mut links = 0;
    for page in pages() {
        for rest in fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let link = rest.split([')', '#']).next().unwrap();
            if !link.contains("://") {
                assert!(page.with_file_name(link).exists(), "{link} in {page:?}");
                links += 1;
            }
        }
    }
    assert!(links >= 27, "only {links} links were found");
}

#[test]
fn the_command_line_page_names_every_flag() {
    let page = fs::read_to_string(repository().join("docs/cli.md")).unwrap();
    let completions = Folder::with(&[]).run("sdif completions fish").exits(0).out;
    let mut flags = BTreeSet::new();
    for line in completions.lines() {
        if line.starts_with("complete")
            && let Some((_, rest)) = line.split_once(" -l ")
        {
            flags.insert(rest.split_whitespace().next().unwrap());
        }
    }
    // These flags are hidden, and do nothing.
    for flag in [
        "allow-remote-include",
        "allow-remote-schema",
        "clientProcessId",
        "stdio",
    ] {
        flags.remove(flag);
    }
    assert!(flags.len() > 30, "only {} flags were found", flags.len());
    for flag in flags {
        assert!(page.contains(&format!("--{flag}")), "--{flag}");
    }
}

#[test]
fn the_diagnostics_page_is_what_explain_says() {
    let intro = "# Diagnostics\n\n\
        `sdif explain CODE` prints the same text. This page is generated from the files in\n\
        `crates/sdif-diagnostic/explanations`.\n";
    let mut page = intro.to_owned();
    for &code in Code::ALL {
        page += "\n";
        page += &sdif::explain(code);
    }
    assert_holds(&repository().join("docs/diagnostics.md"), &page);
}

#[test]
fn each_explained_example_raises_its_code_and_its_mend_does_not() {
    let mut examples = 0;
    for &code in Code::ALL {
        if code != Code::Serialize {
            run_explained_example(code);
            examples += 1;
        }
    }
    assert!(examples >= 80, "only {examples} examples ran");
}

/// No command raises this code, so its example is in Rust.
#[test]
fn the_example_in_rust_raises_its_code_and_its_mend_does_not() {
    let text = sdif::explain(Code::Serialize);
    assert!(text.contains("sdif::to_string(&[f64::NAN])"));
    assert_eq!(
        sdif::to_string(&[f64::NAN]).unwrap_err()[0].code(),
        Code::Serialize
    );
    assert!(text.contains("sdif::to_string(&[None::<f64>])"));
    assert!(sdif::to_string(&[None::<f64>]).is_ok());
}

/// Follows the explanation of `code`. The paragraph above each fenced block says what the block is:
///
/// - "Given `NAME`:" is another file that the example needs.
/// - "`COMMAND` raises it for this `NAME`:" is the wrong file.
/// - "Mended:" is that file again, and "Run this instead:" is a better command.
fn run_explained_example(code: Code) {
    let folder = Folder::with(&[]);
    let text = folder.run(&format!("sdif explain {code}")).exits(0).out;
    let parts: Vec<_> = text.split("```\n").collect();
    let mut command = "";
    let mut file = "";
    let mut mends = 0;
    for [prose, block] in parts.as_chunks().0 {
        let title = prose.trim().rsplit("\n\n").next().unwrap();
        let quoted: Vec<_> = title.split('`').skip(1).step_by(2).collect();
        match quoted[..] {
            [given] => folder.write(given, block),
            [wrong_command, name] => {
                command = wrong_command;
                file = name;
                // The page itself is UTF-8, so `<E9>` stands for that byte.
                let pieces: Vec<_> = block.split("<E9>").map(str::as_bytes).collect();
                folder.write(file, pieces.join(&0xE9));
                let ran = folder.run(command);
                let mut words = ran.err.split(|c: char| !c.is_ascii_uppercase() && c != '_');
                assert!(words.any(|word| word == code.as_str()), "{code}: {ran:#?}");
            }
            _ => {
                assert!(!file.is_empty(), "{code} has a mend but no wrong example");
                match title {
                    "Mended:" => folder.write(file, block),
                    "Run this instead:" => command = block,
                    _ => panic!("{code} has a block with the unknown title {title:?}"),
                }
                let ran = folder.run(command).exits(0);
                assert!(!ran.err.contains("SDIF_"), "{code}: {ran:#?}");
                mends += 1;
            }
        }
    }
    assert_eq!(mends, 1, "{text}");
}
