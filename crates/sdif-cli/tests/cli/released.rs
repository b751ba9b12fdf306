//! The two promises: what was written for the first release, or stored with it, still works.

use std::fs;

use crate::{Folder, repository};

fn released(name: &str) -> String {
    fs::read_to_string(repository().join("spec-tests/released").join(name)).unwrap()
}

fn with_released_files() -> Folder {
    let folder = Folder::with(&[]);
    let files = repository().join("spec-tests/released/.");
    folder
        .run(&format!("cp -R '{}' .", files.display()))
        .exits(0);
    folder
}

#[test]
fn documents_open_and_hash_as_they_did_also_once_formatted() {
    let folder = with_released_files();
    for step in ["true", "sdif fmt documents"] {
        folder.run(step).exits(0);
        let verified = folder.run("sdif hash --check hashes.txt").exits(0).out;
        assert!(verified.matches(": OK\n").count() >= 45, "{verified}");
    }
}

#[test]
fn a_schema_opens_and_sorts_as_it_did() {
    let folder = with_released_files();
    let schema = "--schema documents/unordered.schema.sdif";
    for command in [
        "check documents/unordered.sdif",
        "hash --check hashes-under-schema.txt",
    ] {
        folder.run(&format!("sdif {command} {schema}")).exits(0);
    }
    folder
        .run("sdif hash --check hashes-under-schema.txt")
        .exits(1);
}

#[test]
fn every_code_is_still_known() {
    let codes = released("codes.txt");
    assert!(codes.lines().count() >= 70);
    for code in codes.lines() {
        assert_eq!(code.parse::<sdif::Code>().unwrap().as_str(), code);
    }
}

#[test]
fn every_command_still_has_its_flags() {
    let completions = Folder::with(&[]).run("sdif completions fish").exits(0).out;
    let commands = released("flags.txt");
    assert!(commands.lines().count() >= 20);
    for line in commands.lines() {
        let (command, flags) = line.split_once(" --").unwrap();
        for flag in flags.split(" --") {
            let is_offered = |offer: &str| {
                offer.contains(&format!("using_subcommand {command}\""))
                    && format!("{offer} ").contains(&format!(" -l {flag} "))
            };
            assert!(completions.lines().any(is_offered), "{command} --{flag}");
        }
    }
}
