use crate::Folder;

const PLAN: &str = "@sdif 1.0\nkind Plan\nschema plan.v1\ntasks[id,hours]:\n  T1\t3\n";

#[test]
fn a_schema_written_among_its_documents_is_found_and_passed() {
    let other = format!("{PLAN}due 2026-05-20\n");
    let folder = Folder::with(&[("a.sdif", PLAN), ("sub/b.sdif", &other)]);
    folder
        .run("mkdir schemas && sdif infer > schemas/plan.sdif")
        .exits(0)
        .says("inferred from 2 documents\n");
    folder
        .run("sdif check --deny-warnings && sdif fmt --check")
        .exits(0)
        .says("2 against a schema, 1 schema");
    folder
        .run("sdif infer .")
        .exits(0)
        .prints(&folder.read("schemas/plan.sdif"))
        .says("leaving out 1 schema");
    folder
        .run("sed 's/\t3/\tmany/' a.sdif | sdif check -")
        .exits(1)
        .says("SDIF_TYPE");
}

#[test]
fn the_order_of_the_arguments_does_not_matter() {
    let folder = Folder::with(&[("a.sdif", PLAN), ("b.sdif", "@sdif 1.0\nx 1\nkind Note\n")]);
    let first = folder.run("sdif infer a.sdif b.sdif").exits(0);
    assert_eq!(first, folder.run("sdif infer b.sdif a.sdif"));
    first.says("2 kinds (Plan, Note)");
}

#[test]
fn nothing_is_printed_unless_every_file_can_pass() {
    let folder = Folder::with(&[
        ("a.sdif", PLAN),
        ("broken.sdif", "@sdif 1.0\nrel:\n  a b\n"),
        ("empty.sdif", ""),
        ("repeated.sdif", "@sdif 1.0\nx 1\nx 2\n"),
        ("none/readme.txt", ""),
    ]);
    folder
        .run("sdif infer")
        .exits(1)
        .prints("")
        .says("broken.sdif:3")
        .says("empty.sdif")
        .says("SDIF_DUPLICATE_FIELD");
    folder.run("sdif infer none").exits(2).prints("");
    folder.run("sdif infer a.sdif absent").exits(2).prints("");
    folder.run("sdif infer - < a.sdif").exits(0);
}
