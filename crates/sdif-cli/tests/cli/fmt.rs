use std::os::unix::fs::{MetadataExt, PermissionsExt};

use crate::Folder;

const UNTIDY: &str = "@sdif 1.0\nb   1 # why\na 2\n";
const TIDY: &str = "@sdif 1.0\nb 1 # why\na 2\n";
const CANONICAL: &str = "@sdif 1.0\na 2\nb 1\n";

#[test]
fn a_folder_is_formatted_past_a_bad_file_and_around_ignored_ones() {
    let names = [
        "z.sdif",
        "a/x.sdif.ai",
        "c.sdif.canon",
        "ignored/y.sdif",
        "notes.txt",
    ];
    let folder = Folder::with(&[
        ("b.sdif", "bad\n"),
        ("tidy.sdif", TIDY),
        (".gitignore", "ignored/\n"),
    ]);
    for name in names {
        folder.write(name, UNTIDY);
    }
    let inode = folder.path("tidy.sdif").metadata().unwrap().ino();
    let ran = folder
        .run("sdif fmt")
        .exits(1)
        .prints("reformatted a/x.sdif.ai\nreformatted c.sdif.canon\nreformatted z.sdif\n");
    ran.says("SDIF_FIELD").says(
        "3 files reformatted, 1 file already formatted, 1 file not formatted because of errors\n",
    );
    assert_eq!(
        names.map(|name| folder.read(name)),
        [TIDY, TIDY, CANONICAL, UNTIDY, UNTIDY]
    );
    assert_eq!(
        (
            folder.read("b.sdif"),
            folder.path("tidy.sdif").metadata().unwrap().ino()
        ),
        ("bad\n".to_owned(), inode)
    );
}

#[test]
fn check_and_diff_write_nothing() {
    let folder = Folder::with(&[("a.sdif", UNTIDY), ("b.sdif", TIDY)]);
    folder
        .run("sdif fmt --check")
        .exits(1)
        .prints("would reformat a.sdif\n");
    folder.run("sdif fmt --diff").exits(1).prints(
        "--- a.sdif\n+++ a.sdif\n@@ -1,3 +1,3 @@\n @sdif 1.0\n-b   1 # why\n+b 1 # why\n a 2\n",
    );
    folder
        .run("sdif fmt --check --diff b.sdif")
        .exits(0)
        .prints("");
    assert_eq!(folder.read("a.sdif"), UNTIDY);
}

#[test]
fn standard_input_goes_to_standard_output() {
    let folder = Folder::with(&[
        ("a", UNTIDY),
        ("b", TIDY),
        ("include", "@sdif 1.0\n@include  x.sdif\n"),
    ]);
    assert_eq!(folder.run("sdif fmt - < a").exits(0).prints(TIDY).err, "");
    folder.run("sdif fmt - < b").exits(0).prints(TIDY);
    folder
        .run("sdif fmt --canonical - < a")
        .exits(0)
        .prints(CANONICAL);
    folder
        .run("sdif fmt - < include")
        .exits(0)
        .prints("@sdif 1.0\n@include x.sdif\n");
    folder.run("echo bad | sdif fmt -").exits(1).prints("");
}

#[test]
fn a_write_goes_through_a_link_and_keeps_the_mode() {
    let folder = Folder::with(&[("real", UNTIDY)]);
    folder
        .run("ln -s real link.sdif && chmod 640 real && sdif fmt link.sdif")
        .exits(0);
    assert!(folder.path("link.sdif").is_symlink());
    assert_eq!(folder.read("real"), TIDY);
    let metadata = folder.path("real").metadata().unwrap();
    assert_eq!(metadata.permissions().mode() & 0o777, 0o640);
}

#[test]
#[ignore = "needs root, to give a file to another user"]
fn a_write_keeps_the_owner() {
    let folder = Folder::with(&[("a.sdif", UNTIDY)]);
    folder.run("chown 1234:4321 a.sdif && sdif fmt").exits(0);
    assert_eq!(folder.read("a.sdif"), TIDY);
    let metadata = folder.path("a.sdif").metadata().unwrap();
    assert_eq!([metadata.uid(), metadata.gid()], [1234, 4321]);
}

#[test]
fn a_text_that_would_not_read_back_is_not_written() {
    // The line break that formatting adds takes the file over the limit.
    let folder = Folder::with(&[("a.sdif", "@sdif 1.0\na 1")]);
    folder
        .run("sdif fmt --max-size 13")
        .exits(1)
        .says("would not read back");
    assert_eq!(folder.read("a.sdif"), "@sdif 1.0\na 1");
}

#[test]
fn a_read_only_file_is_refused() {
    let folder = Folder::with(&[("a.sdif", UNTIDY)]);
    folder
        .run("chmod 444 a.sdif && sdif fmt")
        .exits(2)
        .says("read-only");
    assert_eq!(folder.read("a.sdif"), UNTIDY);
}

#[test]
fn a_write_that_fails_or_is_killed_leaves_the_old_file_whole() {
    let text = format!("{UNTIDY}{}", "key   value\n".repeat(5000));
    let folder = Folder::with(&[("a.sdif", &text)]);
    // Past its size limit, a write fails as on a full disk; or, with the signal left alone, the
    // process dies.
    folder
        .run("trap '' XFSZ; ulimit -f 8; sdif fmt a.sdif")
        .exits(2)
        .says("cannot write `a.sdif`");
    folder.run("ls -A").prints("a.sdif\n");
    assert_ne!(folder.run("ulimit -f 8; sdif fmt a.sdif").code, 0);
    assert!(folder.read("a.sdif") == text);
}

#[test]
fn repair_lists_its_mends_and_writes_only_a_valid_result() {
    let stuck = "name: Ada\nt[a,b]:\n  one two three\n";
    let folder = Folder::with(&[("a.sdif", "name: Ada\n"), ("stuck.sdif", stuck)]);
    folder
        .run("sdif check a.sdif")
        .exits(1)
        .says("`sdif fmt --repair` would help");
    assert!(
        !folder
            .run("sdif check stuck.sdif")
            .exits(1)
            .err
            .contains("--repair")
    );
    folder
        .run("sdif fmt --repair --check a.sdif")
        .exits(1)
        .says("would repair");
    folder
        .run("sdif fmt --repair")
        .exits(1)
        .says("a.sdif:1:5: repaired SDIF_KEY")
        .says("repaired SDIF_VERSION_MISSING")
        .says("stuck.sdif:3:3");
    assert_eq!(
        [folder.read("a.sdif"), folder.read("stuck.sdif")],
        ["@sdif 1.0\nname Ada\n", stuck]
    );
}

#[test]
fn a_strict_repair_writes_nothing_while_a_doubt_is_left() {
    let doubtful = "name: Ada\nage: 36,\n";
    let folder = Folder::with(&[("a.sdif", doubtful)]);
    folder
        .run("sdif fmt --repair --deny-warnings - < a.sdif")
        .exits(1)
        .prints("");
    folder
        .run("sdif fmt --repair --deny-warnings a.sdif")
        .exits(1);
    assert_eq!(folder.read("a.sdif"), doubtful);
    folder
        .run("sdif fmt --repair --deny-warnings --ignore punctuation - < a.sdif")
        .exits(0)
        .prints("@sdif 1.0\nname Ada\nage 36,\n");
}

#[test]
fn a_repair_leaves_the_spacing_that_a_doubt_rests_on() {
    let folder = Folder::with(&[("a.sdif", "t[a,b]:\n  x\ty\nz   w\n")]);
    folder
        .run("sdif fmt --repair - < a.sdif")
        .exits(0)
        .prints("@sdif 1.0\nt[a,b]:\n  x\ty\nz   w\n");
    folder
        .run("sdif fmt --repair --canonical - < a.sdif")
        .exits(1)
        .prints("");
}
