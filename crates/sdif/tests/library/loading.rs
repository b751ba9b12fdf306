//! Files: encodings, includes, and finding schemas.

use std::fs;

use sdif::{Checker, Code, Coverage, Input, Loader};
use tempfile::TempDir;

use crate::{codes, source};

/// A repository that holds `files`, each under a header.
fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join(".git")).unwrap();
    for (name, body) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, source(body)).unwrap();
    }
    folder
}

fn load(folder: &TempDir, root: &str) -> sdif::Result<String> {
    Loader::new()
        .allow_includes([folder.path().join(root)])
        .load(folder.path().join("main.sdif"))
        .map(|doc| sdif::canonicalize(&doc))
}

#[test]
fn a_file_that_is_not_sdif_text_gets_one_error_that_names_the_cause() {
    let swimming = format!("A01V3      02{:147}\r\nB11        Summer Meet\r\n", "");
    let cases: [(&[u8], Code, &str); 7] = [
        (b"\xFF\xFE@\0s\0", Code::Encoding, "UTF-16"),
        (b"\0@\0s\0d", Code::Encoding, "UTF-16"),
        (b"@sdif 1.0\na caf\xE9\n", Code::Encoding, "Windows-1252"),
        (b"SDIF\0\0\0\x08\0\0\0\x03", Code::Encoding, "sound"),
        (swimming.as_bytes(), Code::VersionMissing, "swimming"),
        (b"{\n\"a\": 1\n}", Code::VersionMissing, "JSON"),
        (b"", Code::VersionMissing, "empty"),
    ];
    for (bytes, code, cause) in cases {
        let error = Loader::new()
            .parse_input(Input::new("x", bytes))
            .unwrap_err();
        assert!(
            codes(&error) == [code] && error[0].message().contains(cause),
            "{error:?}"
        );
    }
    let error = Loader::new()
        .parse_input(Input::new("x", cases[2].0))
        .unwrap_err();
    assert_eq!((error[0].line(), error[0].column()), (Some(2), Some(6)));
}

#[test]
fn included_statements_come_first() {
    let folder = folder(&[
        ("main.sdif", "a 3\n@include \"sub dir/b.sdif\"\n"),
        ("sub dir/b.sdif", "@profile p\n@include c.sdif\na 2"),
        ("sub dir/c.sdif", "a 1\n"),
    ]);
    assert_eq!(
        load(&folder, "").unwrap(),
        source("@profile p\na 1\na 2\na 3\n")
    );
}

#[test]
fn a_problem_in_an_included_file_is_located_there() {
    let folder = folder(&[
        ("main.sdif", "@include b.sdif\n"),
        ("b.sdif", "\nb Two words\n"),
    ]);
    let doc = Loader::new()
        .allow_includes([folder.path()])
        .load(folder.path().join("main.sdif"))
        .unwrap();
    let warning = &doc.warnings()[0];
    assert!(warning.file().unwrap().ends_with("b.sdif"));
    assert_eq!(
        (warning.line(), warning.fix().unwrap().edits()[0].range()),
        (Some(3), 13..22)
    );
}

#[test]
fn includes_are_refused_by_name() {
    let cases = [
        ("@include ../outside.sdif\n", Code::PolicyIncludePath),
        (
            "@include absent/../../outside.sdif\n",
            Code::PolicyIncludePath,
        ),
        (
            "@include https://example.org/a.sdif\n",
            Code::PolicyRemoteInclude,
        ),
        ("@include main.sdif\n", Code::PolicyIncludeCycle),
        ("@include absent.sdif\n", Code::Io),
        ("@include .git\n", Code::Io),
    ];
    for (body, code) in cases {
        assert_eq!(
            codes(&load(&folder(&[("main.sdif", body)]), "").unwrap_err()),
            [code],
            "{body}"
        );
    }
}

#[cfg(unix)]
#[test]
fn a_link_cannot_lead_an_include_out_of_its_root() {
    let folder = folder(&[
        ("main.sdif", "@include allowed/link.sdif\n"),
        ("allowed/x", ""),
        ("secret.sdif", "a 1\n"),
    ]);
    std::os::unix::fs::symlink("../secret.sdif", folder.path().join("allowed/link.sdif")).unwrap();
    assert_eq!(
        codes(&load(&folder, "allowed").unwrap_err()),
        [Code::PolicyIncludePath]
    );
}

#[test]
fn includes_that_fan_out_or_run_deep_are_refused() {
    for (fan_out, depth, expected) in [
        (100, 5, Some(Code::PolicyIncludeCount)),
        (1, 5, None),
        (1, 6, Some(Code::PolicyIncludeDepth)),
    ] {
        let folder = folder(&[(&format!("{depth}.sdif"), "a 1\n")]);
        for level in 0..depth {
            let name = if level == 0 {
                "main.sdif".to_owned()
            } else {
                format!("{level}.sdif")
            };
            fs::write(
                folder.path().join(name),
                source(&format!("@include {}.sdif\n", level + 1).repeat(fan_out)),
            )
            .unwrap();
        }
        assert_eq!(
            load(&folder, "").err().map(|error| error[0].code()),
            expected
        );
    }
}

const SCHEMA: &str = "kind Schema\nid s\nfor_kind Plan\n";

fn check(folder: &TempDir, checker: Checker, names: &[&str]) -> Vec<(Coverage, Vec<Code>)> {
    let paths: Vec<_> = names.iter().map(|name| folder.path().join(name)).collect();
    checker
        .check_files(&paths)
        .iter()
        .map(|report| (report.coverage(), codes(report.diagnostics())))
        .collect()
}

#[test]
fn a_schema_is_found_by_path_or_by_id() {
    for (name, place) in [
        ("../x/y.sdif", "a/x/y.sdif"),
        ("s", "a/b/any.sdif"),
        ("s", "a/b/schemas/any.sdif"),
        ("s", "schemas/any.sdif"),
        ("s", "extra/any.sdif"),
    ] {
        let folder = folder(&[
            ("a/b/doc.sdif", &format!("kind Note\nschema {name}\n")),
            (place, SCHEMA),
        ]);
        assert_eq!(
            check(
                &folder,
                Checker::new().schema_dir(folder.path().join("extra")),
                &["a/b/doc.sdif"]
            ),
            [(Coverage::Validated, vec![Code::Kind])],
            "{place}"
        );
    }
}

#[test]
fn a_schema_outside_the_repository_is_not_used() {
    let folder = folder(&[
        ("repo/.git/x", ""),
        ("repo/a.sdif", "schema ../s.sdif\n"),
        ("repo/b.sdif", "schema s\n"),
        ("s.sdif", SCHEMA),
        ("schemas/s.sdif", SCHEMA),
    ]);
    assert_eq!(
        check(&folder, Checker::new(), &["repo/a.sdif", "repo/b.sdif"]),
        [(); 2].map(|()| (Coverage::SyntaxOnly, vec![Code::SchemaNotFound]))
    );
}

#[test]
fn two_candidates_in_one_place_are_an_error() {
    let folder = folder(&[
        ("doc.sdif", "schema s\n"),
        ("one.sdif", SCHEMA),
        ("two.sdif", SCHEMA),
    ]);
    assert_eq!(
        check(&folder, Checker::new(), &["doc.sdif"]),
        [(Coverage::SyntaxOnly, vec![Code::Schema])]
    );
}

#[test]
fn a_broken_schema_is_reported_once() {
    for fault in ["fields[name,type]:\n  a\tIntger\n", "no_value\n"] {
        let folder = folder(&[
            ("a.sdif", "schema s\n"),
            ("b.sdif", "schema s\n"),
            ("s.sdif", &format!("{SCHEMA}{fault}")),
        ]);
        for names in [&["a.sdif", "b.sdif"][..], &["a.sdif", "b.sdif", "s.sdif"]] {
            let reports = check(&folder, Checker::new(), names);
            assert_eq!(
                reports
                    .iter()
                    .flat_map(|(_, codes)| codes)
                    .collect::<Vec<_>>(),
                [&Code::Schema]
            );
            assert_eq!(reports[1].0, Coverage::SchemaBroken);
        }
    }
}

#[test]
fn a_doubtful_schema_is_reported_once_to_those_who_use_it() {
    let folder = folder(&[
        ("a.sdif", "kind Plan\nschema s\n"),
        ("b.sdif", "kind Plan\nschema s\n"),
        ("s.sdif", &format!("{SCHEMA}feilds[name]:\n")),
    ]);
    assert_eq!(
        check(&folder, Checker::new(), &["b.sdif", "a.sdif"]),
        [
            (Coverage::Validated, vec![]),
            (Coverage::Validated, vec![Code::Schema])
        ]
    );
}

#[test]
fn dangling_looks_at_every_file_checked_together() {
    let folder = folder(&[
        (
            "a.sdif",
            "id a\nrel:\n  a sees b\n  a sees r1\nrules:\n  (deny dangling(sees))\n",
        ),
        ("b.sdif", "id b\nt[id]:\n  r1\n"),
    ]);
    assert_eq!(
        check(&folder, Checker::new().rules(true), &["a.sdif"])[0].1,
        [Code::RuleDeny; 2]
    );
    assert_eq!(
        check(&folder, Checker::new().rules(true), &["a.sdif", "b.sdif"])[0].1,
        []
    );
}

#[test]
fn the_escapes_of_an_include_are_decoded() {
    let decoded = folder(&[
        ("main.sdif", "@include \"\\u00e9.sdif\"\n"),
        ("é.sdif", "a 1\n"),
    ]);
    assert_eq!(load(&decoded, ".").unwrap(), source("a 1\n"));
    // On Windows this backslash separates folders, and elsewhere it is part of the name.
    let name = "lib\\tasks.sdif";
    let as_written = folder(&[
        ("main.sdif", &format!("@include \"{name}\"\n")),
        (name, "b 2\n"),
    ]);
    assert_eq!(load(&as_written, ".").unwrap(), source("b 2\n"));
}

#[test]
fn a_schema_url_is_an_id_and_is_never_fetched() {
    let folder = folder(&[
        ("known.sdif", "schema https://example.invalid/plan\n"),
        (
            "unknown.sdif",
            "schema https://example.invalid/other.sdif\n",
        ),
        (
            "schemas/plan.sdif",
            "kind Schema\nid https://example.invalid/plan\n",
        ),
    ]);
    let paths = ["known.sdif", "unknown.sdif"].map(|name| folder.path().join(name));
    let reports = Checker::new().check_files(&paths);
    assert_eq!(reports[0].coverage(), Coverage::Validated);
    let problems = reports[1].diagnostics();
    assert_eq!(codes(problems), [Code::SchemaNotFound]);
    assert!(problems[0].message().contains("never fetched") && !problems.has_errors());
}

#[test]
fn a_canon_file_that_is_not_canonical_is_told_where() {
    let lines = |name: &str, text: &str| {
        let reports = Checker::new().check_with([text], |text| Ok(Input::new(name, text)));
        let problems = reports[0].diagnostics();
        assert!(!problems.has_errors());
        assert!(
            problems
                .iter()
                .all(|each| each.code() == Code::NotCanonical)
        );
        problems
            .iter()
            .filter_map(|each| each.line())
            .collect::<Vec<_>>()
    };
    assert!(lines("a.sdif.canon", "@sdif 1.0\na 1\nb 2\n").is_empty());
    for (text, line) in [
        ("@sdif 1.0\nb 2\na 1\n", 2),
        ("@sdif 1.0\na 1\nb 2", 3),
        ("@sdif 1.0\na 1\n\n", 3),
        ("@sdif 1.0\na 1 # why\n", 2),
        ("@sdif 1.0\r\n", 1),
        ("\u{feff}@sdif 1.0\n", 1),
    ] {
        assert_eq!(lines("a.sdif.canon", text), [line], "{text:?}");
        assert!(lines("a.sdif", text).is_empty());
    }
}
