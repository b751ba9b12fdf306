//! The recipes of the docs, taken from their pages and tried on good and broken files.

use crate::{Folder, code_blocks, repository};

const COMMIT: &str = "git add -A && git -c user.name=a -c user.email=a@b commit -qm a";

/// The block of `page` that is fenced as `language` and holds `part`.
fn recipe(page: &str, language: &str, part: &str) -> String {
    let text = std::fs::read_to_string(repository().join("docs").join(page)).unwrap();
    let mut blocks = code_blocks(&text, language).into_iter();
    blocks
        .find(|block| block.contains(part))
        .unwrap()
        .to_owned()
}

/// The first command that holds `part`, in a `console` block of the recipes.
fn command(part: &str) -> String {
    let block = recipe("recipes.md", "console", part);
    let line = block.lines().find(|line| line.contains(part)).unwrap();
    line.strip_prefix("$ ").unwrap().to_owned()
}

#[test]
fn git_shows_every_version_whether_or_not_it_is_valid() {
    let folder = Folder::with(&[]);
    let setup = [command("diff=sdif"), command("textconv")].join(" && ");
    folder.run(&format!("git init -q && {setup}")).exits(0);
    for text in [
        "@sdif 1.0\nfirst   1 # hidden\n",
        "@sdif 1.0\nbroken\n",
        "@sdif 1.0\n@include other.sdif\n",
        "",
        "@sdif 1.0\nlast two words\n",
    ] {
        folder.write("-a b.sdif", text);
        folder.run(COMMIT).exits(0);
    }
    folder.write("-a b.sdif", "<<<<<<< ours\n");
    let ran = folder.run("git log -p && git diff").exits(0);
    for line in [
        "+first 1",
        "+broken",
        "+@include other.sdif",
        "+<<<<<<< ours",
    ] {
        assert!(
            ran.out.lines().any(|shown| shown == line),
            "{line}: {ran:#?}"
        );
    }
    assert_eq!(ran.err, "");
}

#[test]
fn a_clone_with_autocrlf_is_formatted() {
    let text = "@sdif 1.0\nt[a,b]:\n  x\t\n";
    let folder = Folder::with(&[
        ("origin/a.sdif", text),
        ("origin/a.sdif.ai", text),
        ("origin/a.sdif.canon", text),
    ]);
    let clone = "rm -rf copy && git clone -q -c core.autocrlf=true origin copy";
    folder
        .run(&format!("cd origin && git init -q && {COMMIT}"))
        .exits(0);
    folder.run(clone).exits(0);
    folder.run("sdif fmt --check copy").exits(1);

    let attributes = recipe("recipes.md", "gitattributes", "eol=lf");
    folder.write("origin/.gitattributes", attributes);
    folder.write("origin/broken.sdif", "no header\n\tx \n");
    folder.run(&format!("cd origin && {COMMIT}")).exits(0);
    folder.run(clone).exits(0);
    folder.run("sdif fmt --check copy/a.*").exits(0);
    assert_eq!(folder.read("copy/broken.sdif"), "no header\n\tx \n");

    // Git must not take the tab before an empty last cell for stray white space.
    folder.write("copy/a.sdif", format!("{text}  y\t\n"));
    folder.run("cd copy && git diff --check").exits(0);
}

#[test]
fn the_ci_commands_fail_on_a_broken_file_and_on_none() {
    for files in [&[("a.sdif", "@sdif 1.0\nbroken\n")][..], &[]] {
        let folder = Folder::with(files);
        folder.run(&command("--format github")).exits(1);
    }
    Folder::with(&[("a.sdif", "broken\n")])
        .run(&command("fmt --check"))
        .exits(1);
}

#[test]
fn a_broken_file_gives_nothing_to_sign() {
    let folder = Folder::with(&[("graph.sdif", "@sdif 1.0\nbroken\n")]);
    folder.run(&command("sha256sum")).exits(1).prints("");
}

#[test]
#[ignore = "needs pre-commit, on the PATH or in SDIF_PRE_COMMIT"]
fn the_hooks_format_a_good_file_and_stop_a_broken_one() {
    let hooks = std::fs::read_to_string(repository().join(".pre-commit-hooks.yaml")).unwrap();
    let folder = Folder::with(&[
        ("hooks/.pre-commit-hooks.yaml", &hooks),
        ("work/good.sdif", "@sdif 1.0\na   1\n"),
        ("work/broken.sdif", "@sdif 1.0\na:  1\n"),
        ("work/fixtures/untidy.sdif", "@sdif 1.0\na   1\n"),
    ]);
    let commit = folder.run(&format!(
        "cd hooks && git init -q && {COMMIT} && git rev-parse HEAD"
    ));
    let config = recipe("recipes.md", "yaml", "sdif-fmt")
        .replace("COMMIT", commit.out.trim())
        .replace("URL", &folder.path("hooks").to_string_lossy());
    folder.write("work/.pre-commit-config.yaml", config);
    let run = "cd work && git init -q && git add -A && \
               PRE_COMMIT_HOME=$PWD/../cache \"${SDIF_PRE_COMMIT:-pre-commit}\" run";

    assert!(folder.run(run).exits(1).out.contains("SDIF_KEY"));
    assert_eq!(folder.read("work/good.sdif"), "@sdif 1.0\na 1\n");
    assert_eq!(folder.read("work/broken.sdif"), "@sdif 1.0\na:  1\n");
    folder.write("work/broken.sdif", "@sdif 1.0\na 1\n");
    folder.run(run).exits(0);
    assert_eq!(
        folder.read("work/fixtures/untidy.sdif"),
        "@sdif 1.0\na   1\n"
    );

    // A change to the schema alone breaks a document that is not staged.
    let schema = "@sdif 1.0\nkind Schema\nid s\nfields[name,type]:\n  a\tInteger\n";
    folder.write("work/s.sdif", schema);
    folder.write("work/good.sdif", "@sdif 1.0\nschema s\na 1\n");
    folder.run(&format!("cd work && {COMMIT}")).exits(0);
    folder.write("work/s.sdif", schema.replace("Integer", "Date"));
    assert!(folder.run(run).exits(1).out.contains("SDIF_TYPE"));
}

#[test]
#[ignore = "needs Neovim and Debian's vim-editorconfig"]
fn under_the_editorconfig_a_new_row_is_indented_with_spaces_and_split_by_a_tab() {
    let usual = "root = true\n[*]\nindent_style = space\nindent_size = 2\n\
                 trim_trailing_whitespace = true\n";
    let start = "@sdif 1.0\nbroken\no:\n  p:\n    t[a,b]:\n      x\t\n";
    let folder = Folder::with(&[
        (
            ".editorconfig",
            &(usual.to_owned() + &recipe("editors.md", "ini", "indent_style")),
        ),
        ("a.sdif", start),
    ]);
    folder
        .run(
            "HOME=$PWD nvim --headless -n --cmd 'set rtp+=/usr/share/vim-editorconfig' a.sdif \
             -c 'execute \"normal Goy\\tz\"' -c wq",
        )
        .exits(0);
    assert_eq!(folder.read("a.sdif"), format!("{start}      y\tz\n"));
}
