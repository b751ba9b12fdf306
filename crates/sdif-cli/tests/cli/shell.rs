//! What holds for every command.

use crate::Folder;

fn large_document() -> String {
    let mut random = fastrand::Rng::with_seed(3);
    let mut text = String::from("@sdif 1.0\nt[id,n]:\n");
    for row in 0..500_000 {
        if row % 170_000 == 5 {
            text += "  # a comment\n  \t1\r\n";
        } else {
            text += &format!("  row{row}\t{}\n", random.u16(..));
        }
    }
    text += "rel:\n";
    for row in 0..300_000 {
        if row % 130_000 == 5 {
            text += "  a\tb \"\\u0041\" # loose\n";
        } else {
            text += &format!("  node{} p \"é {}\"\n", random.u16(..), random.u8(..));
        }
    }
    text + "last 1\n"
}

#[test]
fn output_is_the_same_for_any_number_of_threads() {
    let text = large_document();
    let folder = Folder::with(&[
        ("a.sdif", &text),
        (
            "bad.sdif",
            &text
                .replace("row400000\t", "row400000 ")
                .replace("\nlast 1", "\n  x y"),
        ),
    ]);
    // A CR alone ends a line too, and keeps every row off the fast paths.
    folder.write("slow.sdif", text.replace("\r\n", "\r").replace('\n', "\r"));
    let expected = folder
        .run("RAYON_NUM_THREADS=1 sdif hash slow.sdif")
        .exits(0)
        .out;
    let problems = folder
        .run("RAYON_NUM_THREADS=1 sdif check --format short bad.sdif")
        .exits(1)
        .out;
    assert_eq!(problems.lines().count(), 2);
    for threads in [1, 2, 7] {
        folder
            .run(&format!("RAYON_NUM_THREADS={threads} sdif hash a.sdif"))
            .prints(&expected);
        folder
            .run(&format!(
                "RAYON_NUM_THREADS={threads} sdif check --format short bad.sdif"
            ))
            .prints(&problems);
    }
}

#[test]
fn a_closed_pipe_ends_quietly_and_a_full_disk_does_not() {
    let folder = Folder::with(&[(
        "a.sdif",
        &format!("@sdif 1.0\nt[a]:\n{}", "  cell\n".repeat(100_000)),
    )]);
    for command in ["canon", "to-json", "ai", "fmt - <"] {
        assert_eq!(
            folder
                .run(&format!("(sdif {command} a.sdif; echo $? >&2) | head -c 1"))
                .err,
            "0\n"
        );
    }
    if cfg!(target_os = "linux") {
        folder
            .run("sdif canon a.sdif > /dev/full")
            .exits(2)
            .says("cannot write to standard output");
    }
}

#[test]
fn foreign_formats_are_read_as_windows_saves_them() {
    let folder = Folder::with(&[]);
    for (command, text) in [
        (
            "from-json",
            r#"{"rel": [{"subject": "é", "predicate": "p", "object": 1}]}"#,
        ),
        ("import --from turtle", "<é> <p> 1 ."),
    ] {
        let marked = format!("\u{feff}{text}\r\n");
        for bytes in [
            marked.clone().into_bytes(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ] {
            folder.write("input", bytes);
            folder
                .run(&format!("sdif {command} input"))
                .exits(0)
                .prints("@sdif 1.0\nrel:\n  é p 1\n");
        }
    }
}

#[test]
fn an_alias_that_would_collide_is_skipped_with_a_warning() {
    let folder = Folder::with(&[("a", "@sdif 1.0\nsize 1\nst 2\nstatus 3\n")]);
    let ran = folder
        .run("sdif ai a --alias status=st --alias size=s")
        .exits(0)
        .says("`status=st` is skipped");
    ran.prints("@sdif.ai 1.0\nalias[s=size]\ns 1\nst 2\nstatus 3\n");
}

#[test]
fn the_names_of_other_tools_lead_to_ours() {
    let folder = Folder::with(&[]);
    folder
        .run("sdif format a.sdif")
        .exits(2)
        .says("exists: 'fmt'");
    folder
        .run("sdif --color never lint")
        .exits(2)
        .says("exists: 'check'");
}
