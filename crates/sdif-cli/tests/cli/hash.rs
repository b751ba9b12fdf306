use crate::Folder;

/// `printf '@sdif 1.0\na 1\n' | sha256sum`
const HASH: &str = "c7b4c1762b8d705446853057d4488245ee0dc0e981cc7c7cbe5f2b765c5d8d80";

#[test]
fn a_list_of_hashes_is_verified() {
    let folder = Folder::with(&[
        ("a", "@sdif 1.0\na   1 # c\n"),
        ("b\\\nc", "@sdif 1.0\r\na 1"),
    ]);
    folder
        .run("sdif hash < a")
        .exits(0)
        .prints(&format!("{HASH}\n"));
    folder
        .run("sdif hash a b* | tee list")
        .exits(0)
        .prints(&format!("{HASH}  a\n\\{HASH}  b\\\\\\nc\n"));
    folder.run("sdif hash --check list").exits(0);
    folder.write("a", "@sdif 1.0\na 2\n");
    folder
        .run("sdif hash --check list")
        .exits(1)
        .prints("a: FAILED\nb\\␊c: OK\n")
        .says("1 of 2 files did not match");
    folder
        .run("echo nonsense | sdif hash --check -")
        .exits(2)
        .says("<stdin>:1:1");
    folder
        .run("sdif hash --check /dev/null")
        .exits(2)
        .says("empty");
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_that_is_not_utf8_works() {
    let folder = Folder::with(&[("a.sdif", "@sdif 1.0\na   1\n")]);
    folder.run(r"cp a.sdif $(printf 'caf\351.sdif')").exits(0);
    folder
        .run("sdif hash *.sdif | sdif hash --check -")
        .exits(0);
    folder
        .run("sdif fmt && sdif fmt --check")
        .exits(0)
        .says("2 files already formatted");
}

#[test]
fn a_failure_writes_no_partial_result() {
    let schema = "@sdif 1.0\nkind Schema\ntables[name,ordered]:\n  t\tfalse\n";
    let folder = Folder::with(&[
        ("a", "@sdif 1.0\nx 1\nx 2\nt[a]:\n"),
        ("bad", "x"),
        ("s", schema),
    ]);
    for line in [
        "sdif hash a bad",
        "sdif canon a --schema s",
        "sdif to-json a",
        "sdif from-json bad",
        "sdif import --from turtle bad",
    ] {
        folder.run(line).exits(1).prints("");
    }
}
