//! Which files `fmt`, `check` and `hash` work on.

use crate::Folder;

const UNTIDY: &str = "@sdif 1.0\na   1\n";
const TIDY: &str = "@sdif 1.0\na 1\n";

fn with_documents(names: &[&str]) -> Folder {
    let folder = Folder::with(&[]);
    for name in names {
        folder.write(name, UNTIDY);
    }
    folder
}

/// The files that `fmt` finds with `arguments`, when it is run in the folder `place`.
fn found(folder: &Folder, place: &str, arguments: &str) -> Vec<String> {
    let ran = folder.run(&format!("cd {place} && sdif fmt --check {arguments}"));
    assert!(ran.code < 2, "{ran:#?}");
    let listed = ran.out.replace("would reformat ", "");
    listed.lines().map(str::to_owned).collect()
}

#[test]
fn nothing_above_the_repository_is_obeyed() {
    let folder = with_documents(&["repo/a.sdif", "repo/sub/b.sdif", "repo/sub/built.sdif"]);
    folder.write(".gitignore", "*\n");
    folder.write(".sdifignore", "*\n");
    folder.write("repo/.gitignore", "/sub/built.sdif\n");
    folder.run("git init -q repo").exits(0);
    assert_eq!(found(&folder, "repo", ""), ["a.sdif", "sub/b.sdif"]);
    assert_eq!(found(&folder, "repo/sub", ""), ["b.sdif"]);
    assert_eq!(found(&folder, ".", "repo/sub"), ["repo/sub/b.sdif"]);
}

#[test]
fn outside_a_repository_a_gitignore_counts_from_the_working_directory_down() {
    let folder = with_documents(&["project/sub/a.sdif", "project/sub/built.sdif"]);
    folder.write(".gitignore", "*\n");
    folder.write("project/.gitignore", "built.sdif\n");
    assert_eq!(found(&folder, "project", ""), ["sub/a.sdif"]);
    assert_eq!(found(&folder, "project", "sub"), ["sub/a.sdif"]);
}

#[test]
fn the_files_found_are_those_that_git_sees() {
    let names = [
        "a",
        "mine",
        "local",
        "x.tmp",
        "keep.tmp",
        "sub/y.tmp",
        "out/keep.tmp",
        ".dot/b",
    ];
    let folder = Folder::with(&[
        (".config/git/ignore", "mine.sdif\n"),
        (
            "main/.gitignore",
            "*.tmp.sdif\r\n!keep.tmp.sdif\r\nout/\r\n",
        ),
        ("main/sub/.gitignore", "!y.tmp.sdif\n"),
    ]);
    folder
        .run(
            "cd main && git init -q && git add . && echo /local.sdif > .git/info/exclude && \
             git -c user.name=a -c user.email=a@b commit -qm a && git worktree add -q ../linked",
        )
        .exits(0);
    for tree in ["main", "linked"] {
        for name in names {
            folder.write(&format!("{tree}/{name}.sdif"), UNTIDY);
        }
        let by_git = folder.run(&format!("cd {tree} && git ls-files -o --exclude-standard"));
        assert_eq!(by_git.out.lines().count(), 4, "{by_git:?}");
        assert_eq!(
            found(&folder, tree, ""),
            by_git.out.lines().collect::<Vec<_>>()
        );
    }
}

#[test]
fn a_repository_inside_another_has_only_its_own_gitignore() {
    let folder = with_documents(&["a.sdif", "inner/a.sdif"]);
    folder.write(".gitignore", "a.sdif\n");
    folder.run("git init -q && git init -q inner").exits(0);
    assert_eq!(found(&folder, ".", ""), ["inner/a.sdif"]);
}

#[test]
fn sdifignore_outranks_gitignore_but_not_a_name_that_is_given() {
    let folder = with_documents(&["sub/a.sdif", "sub/bad/b.sdif", "sub/built.sdif"]);
    folder.write(".sdifignore", "/sub/bad/\n!built.sdif\n");
    folder.write("sub/.gitignore", "built.sdif\n");
    assert_eq!(found(&folder, ".", ""), ["sub/a.sdif", "sub/built.sdif"]);
    assert_eq!(found(&folder, "sub", ""), ["a.sdif", "built.sdif"]);
    assert_eq!(found(&folder, "sub", "bad/b.sdif"), ["bad/b.sdif"]);
}

#[test]
fn an_unreadable_sdifignore_stops_the_work() {
    let folder = with_documents(&["a.sdif"]);
    folder.write(".sdifignore", b"\xFF\xFEa\0.\0s\0d\0i\0f\0");
    folder.run("sdif fmt").exits(2).says(".sdifignore");
    assert_eq!(folder.read("a.sdif"), UNTIDY);
}

#[test]
fn exclude_takes_patterns_as_a_shell_user_writes_them() {
    let folder = with_documents(&["a.sdif", "old/b.sdif"]);
    for pattern in [
        "old",
        "old/",
        "./old",
        "'old/*'",
        "'b.*'",
        "'**/b.sdif'",
        "\"$(pwd -P)/old\"",
    ] {
        for paths in [
            "",
            "a.sdif old",
            "a.sdif ./old/b.sdif",
            "a.sdif \"$(pwd -P)/old\"",
        ] {
            let arguments = format!("{paths} --exclude {pattern}");
            assert_eq!(found(&folder, ".", &arguments), ["a.sdif"], "{arguments}");
        }
    }
    folder
        .run("sdif check --exclude 'a['")
        .exits(2)
        .says("`--exclude` is malformed");
}

#[test]
fn finding_nothing_is_a_warning() {
    let folder = Folder::with(&[("notes.txt", "")]);
    for command in ["check", "fmt", "fmt --check"] {
        folder
            .run(&format!("sdif {command}"))
            .exits(0)
            .says("SDIF_NO_FILES");
        folder
            .run(&format!("sdif {command} --deny-warnings"))
            .exits(1);
        folder
            .run(&format!("sdif {command} --deny-warnings --ignore no-files"))
            .exits(0);
    }
    let result = folder
        .run("sdif check --deny-warnings --format json")
        .json();
    assert_eq!(result["valid"], false);
    assert_eq!(result["diagnostics"][0]["code"], "SDIF_NO_FILES");
    folder.run("sdif hash .").exits(2).prints("");
}

#[test]
fn each_real_file_is_worked_on_once_under_its_own_name() {
    let folder = with_documents(&["sub/real.sdif", "other"]);
    folder
        .run("ln -s sub/real.sdif a.sdif && ln -s sub via")
        .exits(0);
    folder
        .run("ln -s other b.sdif && ln -s other c.sdif")
        .exits(0);
    for paths in [
        "",
        ". sub via",
        "a.sdif sub/real.sdif sub/../sub/real.sdif via/real.sdif .",
    ] {
        assert_eq!(found(&folder, ".", paths), ["b.sdif", "sub/real.sdif"]);
    }
    folder
        .run("sdif fmt")
        .exits(0)
        .says("2 files reformatted\n");
    assert_eq!(folder.read("a.sdif"), TIDY);
}

#[test]
fn dev_stdin_is_standard_input() {
    let folder = with_documents(&["a.sdif"]);
    for line in [
        "sdif fmt /dev/stdin < a.sdif",
        "cat a.sdif | sdif fmt /dev/fd/0 -",
    ] {
        folder.run(line).exits(0).prints(TIDY);
    }
    assert_eq!(folder.read("a.sdif"), UNTIDY);
}

#[test]
fn input_that_is_not_read_is_pointed_out() {
    let folder = Folder::with(&[("a.sdif", TIDY)]);
    for line in ["echo bad | sdif check --deny-warnings", "sdif fmt < a.sdif"] {
        folder
            .run(line)
            .exits(0)
            .says("to read standard input, give `-`");
    }
    for line in ["sdif check", "echo bad | sdif check ."] {
        assert!(!folder.run(line).err.contains("standard input"), "{line}");
    }
}

#[test]
fn hash_writes_a_list_for_a_folder_or_when_asked() {
    let folder = with_documents(&["one/a.sdif", "two/z.sdif", "two/b/c.sdif", "two/old.sdif"]);
    let hash = folder.run("sdif hash one/a.sdif").out;
    let hash = hash.trim();
    for line in ["sdif hash one", "sdif hash --names one/*.sdif"] {
        folder
            .run(line)
            .exits(0)
            .prints(&format!("{hash}  one/a.sdif\n"));
    }
    folder
        .run("sdif hash two one --exclude old.sdif | sdif hash --check -")
        .exits(0)
        .prints("two/b/c.sdif: OK\ntwo/z.sdif: OK\none/a.sdif: OK\n");
}
