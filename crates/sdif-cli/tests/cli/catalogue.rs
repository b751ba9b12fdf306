//! Commands on a folder of documents that refer to one another.

use crate::Folder;

const SCHEMA: &str = "@sdif 1.0\nkind Schema\nid c\ntables[name,primary_key,shared]:\n  s\tname\ttrue\n  t\tname\ttrue\n\
                      relations[predicate,subject_type,object_type]:\n  dep\tRef(s)\tRef(s)\n  owner\tRef(s)\tRef(t)\n";

fn catalogue() -> Folder {
    Folder::with(&[
        ("c/schema.sdif", SCHEMA),
        (
            "c/a.sdif",
            "@sdif 1.0\nschema c\ns[name,port]:\n  a\t1\nrel:\n  a dep \"s#b\"\n  a owner a\n",
        ),
        (
            "c/b.sdif",
            "@sdif 1.0\nschema c\ns[tier,name]:\n  top\tb\n  low\tc\nt[name]:\n  a\nrel:\n  b dep c\n",
        ),
    ])
}

#[test]
fn a_key_and_its_row_are_one_node_to_pictures_and_queries() {
    let folder = catalogue();
    folder.run("sdif export --to mermaid c").prints(
        "flowchart LR\n  n1(\"s#35;a\")\n  n2(\"b\")\n  n3(\"t#35;a\")\n  n4(\"c\")\n  \
         n1 -->|\"dep\"| n2\n  n1 -->|\"owner\"| n3\n  n2 -->|\"dep\"| n4\n",
    );
    folder.run("sdif query c 's#a dep+ ?x'").prints("x\nb\nc\n");
}

#[test]
fn each_exported_document_keeps_its_prefixes_and_blank_nodes() {
    let doc = |iri: &str| format!("@sdif 1.0\n@namespace v {iri}\nrel:\n  _:b v:p 1\n");
    let folder = Folder::with(&[
        ("a.sdif", &doc("urn:a:")),
        ("a.sdif.canon", &doc("urn:a:")),
        ("b.sdif", &doc("urn:b:")),
    ]);
    let one = "\"1\"^^<http://www.w3.org/2001/XMLSchema#integer>";
    folder.run("sdif export --to ntriples .").prints(&format!(
        "_:d1_b <urn:a:p> {one} .\n_:d2_b <urn:b:p> {one} .\n"
    ));
    folder.write("c.sdif", "@sdif 1.0\nrel:\n  a _:p b\n");
    folder
        .run("sdif export --to ntriples .")
        .exits(1)
        .says("c.sdif:3:5");
}

#[test]
fn standard_input_is_a_member_of_the_project() {
    let check = |object: &str| {
        format!("cd c && printf '@sdif 1.0\\nschema c\\nrel:\\n  c dep {object}\\n' | sdif check -")
    };
    catalogue().run(&check("a")).exits(0);
    catalogue().run(&check("z")).exits(1).says("SDIF_REF");
}

#[test]
fn require_schema_fails_what_gets_only_a_syntax_check() {
    let folder = catalogue();
    folder.run("sdif check --require-schema c").exits(0);
    for (line, told) in [
        ("shcema c", "did you mean `schema`?"),
        ("schema d", "was not found"),
        ("a 1", "names no schema"),
    ] {
        folder.write("c/d.sdif", format!("@sdif 1.0\n{line}\n"));
        folder.run("sdif check c").exits(0);
        folder
            .run("sdif check --require-schema c")
            .exits(1)
            .says(told);
    }
}

#[test]
fn what_a_schema_ignores_is_told_once_by_each_command_that_uses_it() {
    let doc = "@sdif 1.0\nschema s\na 1\n";
    let schema = "@sdif 1.0\nkind Schema\nid s\nfields[name,tpye]:\n  a\tDate\n";
    let folder = Folder::with(&[("s.sdif", schema), ("a.sdif", doc), ("b.sdif", doc)]);
    for command in [
        "check",
        "check a.sdif b.sdif",
        "check --schema s.sdif a.sdif b.sdif",
        "to-json --schema s.sdif a.sdif",
        "to-json --repair --schema s.sdif a.sdif",
        "hash --schema s.sdif a.sdif b.sdif",
        "validate --schema s.sdif a.sdif",
        "diff a.sdif b.sdif",
        "diff --schema s.sdif a.sdif b.sdif",
        "edit a.sdif --set a 1",
        "export --to dot .",
    ] {
        let told = folder.run(&format!("sdif {command}")).exits(0).err;
        assert_eq!(
            told.matches("means nothing").count(),
            1,
            "{command}: {told}"
        );
    }
}

#[test]
fn an_edit_is_warned_of_only_if_the_project_lacks_what_it_links_to() {
    let folder = catalogue();
    assert_eq!(
        folder.run("sdif edit c/a.sdif --link a dep c").exits(0).err,
        ""
    );
    folder
        .run("sdif edit c/a.sdif --link a dep z")
        .exits(0)
        .says("SDIF_REF");
}

#[test]
fn a_folder_is_one_sheet() {
    let folder = catalogue();
    folder
        .run("sdif export --to csv --table s c")
        .prints("name,port,tier\na,1,\nb,,top\nc,,low\n");
    folder
        .run("sdif export --to csv --table t c")
        .prints("name\na\n");
    folder
        .run("sdif export --to csv --relations c")
        .prints("subject,predicate,object\na,dep,s#b\na,owner,a\nb,dep,c\n");
    folder
        .run("sdif export --to csv --table u c")
        .exits(2)
        .says("`--table s` or `--table t`");
    folder.write("c/d.sdif", "@sdif 1.0\nt[name]:\n  =1+1\n");
    folder
        .run("sdif export --to csv --table t c")
        .exits(0)
        .says("d.sdif:3:3");
}

#[test]
fn no_row_counts_twice_through_a_stream_or_an_include() {
    let folder = catalogue();
    folder
        .run("cd c && sdif canon a.sdif | sdif check -")
        .exits(0);
    folder
        .run("cd c && sed 's/s#b/z/' a.sdif | sdif check -")
        .exits(1)
        .says("1 error");
    folder.write("c/all.sdif", "@sdif 1.0\n@include b.sdif\n");
    folder
        .run("sdif export --to csv --table t --allow-include --allow-include-path c c")
        .prints("name\na\n");
}

#[test]
fn a_shared_table_that_another_file_keys_otherwise_is_told() {
    let folder = catalogue();
    folder.write("c/other.sdif", "@sdif 1.0\nt[code]:\n  a\n");
    for command in ["sdif check c", "sdif check c/a.sdif"] {
        folder
            .run(command)
            .exits(0)
            .says("its shared table `t` lacks the key");
    }
}
