//! What `fmt --diff` prints, applied by the real tools, gives what `fmt` writes.

use crate::Folder;

const TIDY: &str = "@sdif 1.0\na 1\n";

fn assert_applies(tool: &str) {
    let names = [
        "plain.sdif",
        "a b.sdif",
        "two  spaces/é 2024-01-01.sdif",
        " edge.sdif",
        "\"quote\\.sdif",
        "tab\tand\nbreak.sdif",
    ];
    let texts = [
        "@sdif 1.0\na   1\n",
        "@sdif 1.0\r\na 1\r\n",
        "@sdif 1.0\ra 1\r",
        "@sdif 1.0\na 1\r",
        "@sdif 1.0\r\na 1",
        "\u{feff}@sdif 1.0\na 1\n",
    ];
    let folder = Folder::with(&[("target", texts[0])]);
    let mut paths = vec!["target".to_owned()];
    for name in names {
        for (index, text) in texts.iter().enumerate() {
            let path = if index == 0 {
                name.to_owned()
            } else {
                format!("{index}/{name}")
            };
            folder.write(&path, text);
            paths.push(path);
        }
    }
    folder.run("git init -q && ln -s target link.sdif").exits(0);
    folder.run("sdif fmt --diff \"$PWD\" > changes").exits(1);
    folder.run(&format!("{tool} < changes")).exits(0);
    for path in paths {
        assert_eq!(folder.read(&path), TIDY, "{path}");
    }
}

#[test]
fn git_applies_the_diff() {
    assert_applies("git apply -p0");
}

#[test]
#[ignore = "needs GNU patch"]
fn patch_applies_the_diff() {
    assert_applies("patch -p0 --batch");
}
