//! The README and the docs say what the binary does. `SDIF_UPDATE_DOCS=1` rewrites them instead of failing.

use std::fs;
use std::path::{Path, PathBuf};

use sdif::Code;

use crate::{Folder, repository};

fn pages() -> Vec<PathBuf> {
    let docs = repository()
        .join("docs")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([repository().join("README.md")])
        .collect()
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

/// In a `console` block, each `$ ` line is run among the examples, and what follows it is all that it prints.
#[test]
fn every_console_block_is_true() {
    let mut commands = 0;
    for page in pages() {
        let folder = Folder::with(&[]);
        folder
            .run(&format!(
                "cp -R '{}'/docs/examples/. .",
                repository().display()
            ))
            .exits(0);
        let (mut expected, mut in_console) = (String::new(), false);
        for line in fs::read_to_string(&page).unwrap().lines() {
            in_console &= line != "```";
            if !in_console || line.starts_with("$ ") {
                expected += &format!("{line}\n");
            }
            if let Some(command) = line.strip_prefix("$ ").filter(|_| in_console) {
                expected.extend(
                    folder
                        .run(&format!("exec 2>&1; {command}"))
                        .out
                        .lines()
                        .map(|line| format!("{}\n", line.trim_end())),
                );
                commands += 1;
            }
            in_console |= line == "```console";
        }
        assert_holds(&page, &expected);
    }
    assert!(commands > 30);
}

#[test]
fn every_sdif_block_is_valid_and_every_link_leads_somewhere() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        for block in text
            .split("```sdif\n")
            .skip(1)
            .map(|rest| rest.split("```").next().unwrap())
        {
            assert!(sdif::parse(block).unwrap().warnings().is_empty(), "{block}");
        }
        for link in text
            .split("](")
            .skip(1)
            .map(|rest| rest.split([')', '#']).next().unwrap())
            .filter(|link| !link.contains("://"))
        {
            assert!(page.with_file_name(link).exists(), "{link} in {page:?}");
        }
    }
}

#[test]
fn the_command_line_page_names_every_flag() {
    let page = fs::read_to_string(repository().join("docs/cli.md")).unwrap();
    let help = Folder::with(&[]).run("sdif completions fish").exits(0).out;
    let flags: Vec<_> = help
        .lines()
        .filter(|line| line.starts_with("complete"))
        .flat_map(|line| line.split(" -l ").nth(1))
        .map(|rest| rest.split_whitespace().next().unwrap())
        .filter(|flag| *flag != "stdio")
        .collect();
    assert!(flags.len() > 30);
    flags
        .iter()
        .for_each(|flag| assert!(page.contains(&format!("--{flag}")), "--{flag}"));
}

#[test]
fn the_diagnostics_page_is_what_explain_says() {
    let intro = "# Diagnostics\n\n\
        `sdif explain CODE` prints the same text. This page is generated from the files in\n\
        `crates/sdif-diagnostic/explanations`.\n";
    let sections = Code::ALL
        .iter()
        .map(|&code| format!("\n{}", sdif::explain(code)));
    assert_holds(
        &repository().join("docs/diagnostics.md"),
        &sections.fold(intro.to_owned(), |page, section| page + &section),
    );
}

#[test]
fn each_explained_example_raises_its_code_and_its_mend_does_not() {
    assert_eq!(
        sdif::to_string(&[f64::NAN]).unwrap_err()[0].code(),
        Code::Serialize
    );
    for code in Code::ALL.iter().filter(|code| **code != Code::Serialize) {
        let folder = Folder::with(&[]);
        let text = folder.run(&format!("sdif explain {code}")).exits(0).out;
        let parts: Vec<_> = text.split("```\n").collect();
        let (mut command, mut file, mut mends) = (String::new(), "", 0);
        for [title, body] in parts.as_chunks().0 {
            let title = title.trim().rsplit("\n\n").next().unwrap();
            let quoted: Vec<_> = title.split('`').skip(1).step_by(2).collect();
            match quoted[..] {
                [beside] => folder.write(beside, body),
                [wrong_command, name] => {
                    (command, file) = (wrong_command.to_owned(), name);
                    folder.write(
                        file,
                        body.split("<E9>")
                            .map(str::as_bytes)
                            .collect::<Vec<_>>()
                            .join(&0xE9),
                    );
                    let ran = folder.run(&command);
                    assert!(
                        ran.err
                            .split(|c: char| !c.is_ascii_uppercase() && c != '_')
                            .any(|word| word == code.as_str()),
                        "{code}: {ran:#?}"
                    );
                }
                _ => {
                    if title == "Mended:" {
                        folder.write(file, body)
                    } else {
                        command = (*body).to_owned()
                    }
                    assert!(
                        !folder.run(&command).exits(0).err.contains("SDIF_"),
                        "{code}"
                    );
                    mends += 1;
                }
            }
        }
        assert_eq!(mends, 1, "{text}");
    }
}
