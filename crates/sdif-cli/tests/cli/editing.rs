//! `get` and `edit`

use crate::Folder;

const PLAN: &str =
    "@sdif 1.0\nstatus open # for now\n\ntasks[id,hours]:\n  T1\t3\n\nrel:\n  T1 owned_by web\n";

fn folder() -> Folder {
    Folder::with(&[("plan.sdif", PLAN)])
}

#[test]
fn get_prints_a_text_a_document_or_json() {
    let folder = folder();
    folder
        .run("sdif get plan.sdif status")
        .exits(0)
        .prints("open\n");
    folder
        .run("sdif get - 'tasks[id=T1].hours' --json < plan.sdif")
        .prints("3\n");
    folder
        .run("sdif get plan.sdif tasks")
        .prints("@sdif 1.0\ntasks[id,hours]:\n  T1\t3\n");
    folder
        .run("sdif get plan.sdif staus")
        .exits(1)
        .prints("")
        .says("did you mean `status`?");
    folder
        .run("sdif get plan.sdif 'tasks['")
        .exits(2)
        .says("SDIF_PATH");
}

#[test]
fn edits_are_made_in_the_order_given() {
    let folder = folder();
    let edits = "--add-row tasks '{\"id\":\"T2\"}' --set 'tasks[id=T2].hours' -1.50 --remove 'tasks[0]' \
                 --link T2 'a b' 7 --unlink T1 owned_by web --set status '--x y'";
    folder
        .run(&format!("sdif edit plan.sdif {edits}"))
        .exits(0)
        .prints("");
    assert_eq!(
        folder.read("plan.sdif"),
        "@sdif 1.0\nstatus \"--x y\" # for now\n\ntasks[id,hours]:\n  T2\t-1.50\n\nrel:\n  T2 \"a b\" 7\n"
    );
}

#[test]
fn one_edit_that_fails_stops_them_all() {
    let folder = folder();
    folder
        .run("sdif edit plan.sdif --set status done --remove tsks")
        .exits(1)
        .says("did you mean `tasks`?");
    folder
        .run("sdif edit - --set a 1 --unlink a b c < plan.sdif")
        .exits(1)
        .prints("");
    folder.run("sdif edit plan.sdif").exits(2).says("--set");
    assert_eq!(folder.read("plan.sdif"), PLAN);
}

#[test]
fn a_filter_and_a_diff_write_no_file() {
    let folder = folder();
    let done = PLAN.replace("open", "done");
    folder
        .run("sdif edit - --set status done < plan.sdif")
        .exits(0)
        .prints(&done);
    let diff = folder
        .run("sdif edit plan.sdif --set status done --diff")
        .exits(0)
        .out;
    assert!(
        diff.contains("-status open # for now\n+status done # for now\n"),
        "{diff}"
    );
    assert_eq!(folder.read("plan.sdif"), PLAN);
}

#[test]
fn a_link_stays_a_link_and_a_read_only_file_is_refused() {
    let folder = folder();
    folder
        .run("ln -s plan.sdif link.sdif && sdif edit link.sdif --set a 1 && test -L link.sdif")
        .exits(0);
    assert!(folder.read("plan.sdif").contains("\na 1\n"));
    folder
        .run("chmod a-w plan.sdif && sdif edit plan.sdif --set a 2")
        .exits(2)
        .says("read-only");
}

#[test]
fn a_canonical_file_stays_canonical_and_an_include_stays_a_line() {
    let folder = Folder::with(&[
        ("a.sdif.canon", "@sdif 1.0\nz 1\n"),
        ("b.sdif", "@sdif 1.0\n@include c.sdif\n"),
    ]);
    folder
        .run("sdif edit a.sdif.canon --set a 2 && sdif edit b.sdif --set a 2")
        .exits(0);
    assert_eq!(folder.read("a.sdif.canon"), "@sdif 1.0\na 2\nz 1\n");
    assert_eq!(folder.read("b.sdif"), "@sdif 1.0\n@include c.sdif\na 2\n");
}

#[test]
fn a_flag_is_not_taken_for_a_missing_value() {
    let folder = Folder::with(&[("a.sdif", "@sdif 1.0\n")]);
    folder
        .run("sdif edit a.sdif --set a --diff")
        .exits(2)
        .says("a value is missing");
    folder
        .run("sdif edit a.sdif --set a --fast --set b -1")
        .exits(0);
    assert_eq!(folder.read("a.sdif"), "@sdif 1.0\na --fast\nb -1\n");
}

#[test]
fn an_edit_that_may_be_a_slip_names_the_flag_that_was_meant() {
    let text = "@sdif 1.0\nver \"3.9\"\nservices[id,zip$]:\n  a\t02134\n";
    let folder = Folder::with(&[("f", text)]);
    let edit = |edits: &str| folder.run(&format!("sdif edit - {edits} < f"));
    edit("--set ver 3.10").exits(0).says("`--set-string`");
    edit(r#"--set services '[{"id":"b"}]'"#)
        .exits(0)
        .says("`--set-json`");
    edit(r#"--add-row services '{"id":"a"}'"#)
        .exits(1)
        .says("SDIF_DUPLICATE_KEY")
        .prints("");
    for (edits, old, new) in [
        ("--set-string ver 3.10", "3.9", "3.10"),
        ("--set ver 3.10 --ignore SDIF_EDIT", "\"3.9\"", "3.10"),
        ("--set 'services[a].zip' 20500", "02134", "20500"),
        (
            r#"--set-json services '[{"id":"b","zip":"1"}]'"#,
            "a\t02134",
            "b\t1",
        ),
        ("--rename services.zip code", "zip", "code"),
        ("--rename-node a b", "  a", "  b"),
    ] {
        assert_eq!(edit(edits).exits(0).prints(&text.replace(old, new)).err, "");
    }
}

#[test]
fn an_edit_that_newly_breaks_the_schema_is_warned_of() {
    let schema = "@sdif 1.0\nkind Schema\nid s\nfields[name,type]:\n  a\tInteger\n  b\tInteger\n";
    let folder = Folder::with(&[
        ("s.sdif", schema),
        ("f.sdif", "@sdif 1.0\nschema s\na old\n"),
    ]);
    assert_eq!(folder.run("sdif edit f.sdif --set b 1").exits(0).err, "");
    let ran = folder
        .run("sdif edit f.sdif --set b many")
        .exits(0)
        .says("f.sdif:4:3");
    assert_eq!(ran.err.matches("SDIF_TYPE").count(), 1);
}

#[test]
fn get_prints_many_parts_or_a_default() {
    let folder = Folder::with(&[("f", "@sdif 1.0\nt[id,state]:\n  a\topen\n  b\tdone\n")]);
    let get = |arguments: &str| folder.run(&format!("sdif get f {arguments}"));
    get("'t[*].id'").exits(0).prints("a\nb\n");
    get("'t[?state=open].id' --json")
        .exits(0)
        .prints("[\n  \"a\"\n]\n");
    get("'t[?state=late]'").exits(1).prints("");
    get("due --default -1").exits(0).prints("-1\n");
    get("'t[' --default x").exits(2);
}

#[test]
fn a_link_into_another_file_of_the_project_is_not_warned_of() {
    let schema = "@sdif 1.0\nkind Schema\nid s\ntables[name,primary_key,shared]:\n  t\tid\ttrue\n\
                  relations[predicate,object_type]:\n  p\tRef(t)\n";
    let file = |id: &str| format!("@sdif 1.0\nschema s\nt[id]:\n  {id}\n");
    let folder = Folder::with(&[
        ("s.sdif", schema),
        ("a.sdif", &file("a")),
        ("b.sdif", &file("b")),
    ]);
    assert_eq!(folder.run("sdif edit a.sdif --link a p b").exits(0).err, "");
}
