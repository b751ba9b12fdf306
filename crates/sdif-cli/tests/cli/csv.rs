use crate::Folder;

#[test]
fn the_suffix_names_the_format_and_the_file_comes_back() {
    let (csv, tsv) = (",a b\n0,\"x\ny\"\n", "\ta b\n0\t\"x\ny\"\n");
    let folder = Folder::with(&[("A.CSV", csv), ("a.tsv", tsv)]);
    for line in [
        "sdif import A.CSV",
        "sdif import a.tsv",
        "sdif import --from tsv < a.tsv",
    ] {
        folder
            .run(&format!("{line} --table t"))
            .exits(0)
            .prints("@sdif 1.0\nt[_x_,a_x0020_b]:\n  0\t\"x\\ny\"\n");
    }
    for (arguments, text) in [("csv", csv), ("tsv", tsv), ("csv --delimiter tab", tsv)] {
        let line = format!("sdif import a.tsv | sdif export --to {arguments}");
        assert_eq!(folder.run(&line).exits(0).prints(text).err, "");
    }
}

#[test]
fn each_refusal_names_the_flag_that_settles_it() {
    let folder = Folder::with(&[]);
    folder.write("a.csv", b"Title\na|b\n\"\xE9|1\n");
    let mut line = "sdif import a.csv".to_owned();
    for flag in ["--encoding windows-1252", "--raw"] {
        folder
            .run(&line)
            .exits(1)
            .prints("")
            .says("a.csv:3:")
            .says(flag);
        line += &format!(" {flag}");
    }
    line += " --delimiter '|'";
    folder.run(&line).exits(1).prints("").says("`--skip 1`");
    folder
        .run(&format!("{line} --skip 1"))
        .exits(0)
        .prints("@sdif 1.0\nrows[a,b]:\n  \"\\\"é\"\t1\n");
}

#[test]
fn a_flag_of_another_format_is_refused() {
    let folder = Folder::with(&[
        ("a.csv", "a\n"),
        ("a.sdif", "@sdif 1.0\nt[a]:\nrel:\n  a b c\n"),
    ]);
    for line in [
        "import a.csv --base urn:x:",
        "import a.csv --from turtle --skip 1",
        "export a.sdif --to turtle --table t",
        "export a.sdif --to csv --table t --relations",
    ] {
        folder.run(&format!("sdif {line}")).exits(2).prints("");
    }
    folder
        .run("sdif export --to csv a.sdif")
        .exits(2)
        .says("give `--table t` or `--relations`");
}
