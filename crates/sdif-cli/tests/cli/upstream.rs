//! The SDIF project's conformance suite, golden documents and examples.

use std::path::PathBuf;

use crate::{Folder, Ran};

/// A copy of the folder that `SDIF_UPSTREAM` names.
fn upstream() -> Folder {
    let folder = Folder::with(&[]);
    folder
        .run("cp -R \"${SDIF_UPSTREAM:?}\"/. . && chmod -R u+w .")
        .exits(0);
    folder
}

/// The count in the summary of `check`, which also succeeds when it finds no files.
fn files_checked(ran: &Ran) -> usize {
    let (_, summary) = ran.err.rsplit_once("checked ").unwrap();
    summary.split(' ').next().unwrap().parse().unwrap()
}

#[test]
#[ignore = "needs SDIF_UPSTREAM, the folder of the SDIF project's test data"]
fn the_conformance_suite_passes() {
    let folder = upstream();
    let manifest = sdif::Loader::new()
        .load(folder.path("conformance/manifest.sdif"))
        .unwrap();
    let valid = manifest.table("cases").unwrap();
    let invalid = manifest.table("invalid_cases").unwrap();
    assert!(valid.row_count() >= 7, "too few valid cases");
    assert!(invalid.row_count() >= 26, "too few invalid cases");
    for case in valid.rows() {
        let [source, canonical, hash] =
            ["source", "canonical", "sha256"].map(|column| case.get(column).unwrap().to_string());
        folder
            .run(&format!("sdif canon {source}"))
            .exits(0)
            .prints(&folder.read(&canonical));
        folder
            .run(&format!("sdif hash {source}"))
            .prints(&format!("{hash}\n"));
    }
    for case in invalid.rows() {
        let ran = folder.run(&format!(
            "sdif check --format json {}",
            case.get("source").unwrap()
        ));
        assert_ne!(ran.code, 0);
        assert_eq!(
            ran.json()["diagnostics"][0]["code"],
            *case.get("expected_code").unwrap().text(),
            "{ran:?}"
        );
    }
    let ran = folder
        .run("sdif check conformance/valid --allow-include --allow-include-path conformance")
        .exits(0);
    assert!(files_checked(&ran) >= 5, "{ran:#?}");
}

#[test]
#[ignore = "needs SDIF_UPSTREAM, and SDIF_PYTHON, a Python with sdif-format 1.1.0"]
fn every_golden_document_is_reproduced() {
    let folder = upstream();
    let goldens: Vec<PathBuf> = folder
        .path("golden")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    assert!(goldens.len() >= 10, "too few golden documents");
    for golden in goldens {
        let run = |line: &str| {
            folder
                .run(&format!("cd '{}' && {line}", golden.display()))
                .exits(0)
        };
        run("sdif hash source.sdif | cmp - canonical.sha256");
        run("sdif from-json equivalent.json | cmp - source.sdif");
        run("sdif ai source.sdif | sdif from-ai | cmp - canonical.sdif");
        assert!(
            run("sdif to-json source.sdif").json() == run("cat equivalent.json").json(),
            "{golden:?}"
        );
        assert!(
            run("sdif ai source.sdif").out.len()
                <= run("\"$SDIF_PYTHON\" -m sdif.cli ai source.sdif").out.len(),
            "{golden:?}"
        );
        assert!(
            !run("sdif check --portable source.sdif")
                .err
                .contains("SDIF_PORTABILITY"),
            "{golden:?}"
        );
    }
}

#[test]
#[ignore = "needs SDIF_UPSTREAM, and SDIF_PYTHON, a Python with sdif-format 1.1.0"]
fn the_examples_format_check_and_hash_as_in_the_reference() {
    let folder = upstream();
    let hash = "hash examples/plan.sdif --schema examples/schema.sdif";
    let theirs = folder
        .run(&format!("\"$SDIF_PYTHON\" -m sdif.cli {hash}"))
        .exits(0)
        .out;
    let ran = folder
        .run("sdif fmt examples && sdif fmt --check examples && sdif check examples")
        .exits(0);
    assert!(files_checked(&ran) >= 4, "{ran:#?}");
    folder.run(&format!("sdif {hash}")).prints(&theirs);
    for flags in ["", "--schema examples/schema.sdif"] {
        folder
            .run(&format!("sdif check examples/plan.sdif {flags}"))
            .exits(0)
            .says("(1 against a schema): no problems");
    }
}
