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
    folder.write("a.csv", b"Title\na|b\n\"\xE9|1\nx|2\n");
    let mut line = "sdif import a.csv".to_owned();
    for flag in ["--encoding windows-1252", "--no-quotes"] {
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
        .prints("@sdif 1.0\nrows[a,b]:\n  \"\\\"é\"\t1\n  x\t2\n");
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

const APPS: &str = "@sdif 1.0\napps[id,version,price,live,owner,tags,note]:\n# ours\n  \
    web\t\"1.10\"\t1.50\ttrue\t@al\t[x,y]\tnull\n  \
    db\t007\t12345678901234567890\tfalse\tZoë\t[]\t\"x;=1+1\\r\\n\\\"y\\\"\"\n  \
    null\tnull\tnull\tnull\t\t\t\n  \
    2026-05-20\t\"12E45\"\t-0.000001\tnull\t\" a \"\t[1,-2]\t=A1\n";

#[test]
fn a_document_is_changed_only_with_write_and_under_its_schema() {
    let doc = "@sdif 1.0\nschema s.sdif\nt[id,v]:\n  a\tnull\n";
    let schema = "@sdif 1.0\nkind Schema\ncolumns[table,name,type]:\n  t\tv\tString\n";
    let folder = Folder::with(&[
        ("a.sdif", doc),
        ("s.sdif", schema),
        ("a.csv", "id,v\na,1.10\n"),
    ]);
    let new = doc.replace("null", "\"1.10\"");
    folder
        .run("sdif import a.csv --into a.sdif")
        .exits(0)
        .prints(&new);
    folder
        .run("sdif import a.csv --into - --schema s.sdif < a.sdif")
        .exits(0)
        .prints(&new);
    folder
        .run("echo id,id2,v,v, | sdif import --from csv --into - ")
        .exits(2);
    folder
        .run("printf 'id\\na\\na\\n' | sdif import --from csv --into a.sdif --write")
        .exits(1);
    assert_eq!(folder.read("a.sdif"), doc);
    folder
        .run("sdif import a.csv --into a.sdif --write")
        .exits(0)
        .prints("");
    assert_eq!(folder.read("a.sdif"), new);

    folder.run("sdif import a.csv --write").exits(2);
    folder
        .run("sdif import a.csv --schema s.sdif")
        .exits(0)
        .prints("@sdif 1.0\nt[id,v]:\n  a\t\"1.10\"\n");
    folder.run("sdif check a.csv").exits(1).says("sdif import");
}

#[test]
fn the_flags_of_an_export_take_it_back() {
    let folder = Folder::with(&[("a.sdif", APPS)]);
    for flags in [
        "",
        "--raw",
        "--no-header",
        "--null -999 --decimal-comma --delimiter ';'",
    ] {
        let line = format!(
            "sdif export --to csv a.sdif {flags} | sdif import --from csv --into a.sdif {flags}"
        );
        folder.run(&line).exits(0).prints(APPS);
    }
}

#[test]
#[ignore = "needs LibreOffice"]
fn a_trip_through_libre_office_changes_no_byte() {
    let folder = Folder::with(&[("a.sdif", APPS)]);
    let office = "soffice --headless -env:UserInstallation=file://$PWD/profile";
    // The numbers mean a comma, a quote and UTF-8.
    let trip = format!(
        "sdif export --to csv a.sdif > a.csv && {office} --infilter=CSV:44,34,76 --convert-to xlsx a.csv && \
         {office} --convert-to 'csv:Text - txt - csv (StarCalc):44,34,76' --outdir back a.xlsx"
    );
    folder.run(&trip).exits(0);
    assert!(folder.read("back/a.csv").contains("web,1.1,1.5,"));
    folder
        .run("sdif import back/a.csv --into a.sdif")
        .exits(0)
        .prints(APPS)
        .says("`1.10` comes back as `1.1`");
}
