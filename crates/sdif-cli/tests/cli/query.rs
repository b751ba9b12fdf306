//! `query` on folders and on cells.

use crate::Folder;

fn plans() -> Folder {
    Folder::with(&[
        (
            "d/tasks.sdif",
            "@sdif 1.0\ntasks[name,state]:\n  T1\tdone\n  T2\topen\n",
        ),
        ("d/sub/links.sdif", "@sdif 1.0\nrel:\n  T2 after T1\n"),
        ("d/more.sdif.ai", "@sdif.ai 1.0\nrel[T3]:\n  after T2\n"),
        ("d/notes.txt", "no document"),
        (
            "schema",
            "@sdif 1.0\nkind Schema\ntables[name,primary_key]:\n  tasks\tname\n",
        ),
    ])
}

#[test]
fn the_documents_of_a_folder_are_asked_together() {
    let folder = plans();
    let ask = "sdif query d 'T3 after+ ?step'";
    folder.run(ask).exits(0).prints("step\nT1\nT2\n");
    folder.write("d/broken.sdif", "@sdif 1.0\nrel:\n  a b\n");
    folder.run(ask).exits(1).prints("").says("broken.sdif");
    folder
        .run("mkdir e && sdif query e 'a p ?b'")
        .exits(2)
        .says("files found");
}

#[test]
fn hints_lead_from_a_column_to_its_cells() {
    let folder = plans();
    let ask = |flags| {
        folder.run(&format!(
            "sdif query d 'T3 after+ ?t' '?t state open' {flags}"
        ))
    };
    ask("").exits(1).says("`--rows`");
    assert_eq!(ask("--ignore SDIF_QUERY_PREDICATE").exits(1).err, "");
    ask("--rows").exits(1).says("2 rows of `tasks` left out");
    ask("--rows --schema schema").exits(0).prints("t\nT2\n");
}

#[test]
fn the_warning_of_an_export_can_be_silenced() {
    let folder = Folder::with(&[("a", "@sdif 1.0\nrel:\n  a is http://e.org/v#b\n")]);
    let export = |flags| {
        folder
            .run(&format!("sdif export --to turtle a {flags}"))
            .exits(0)
    };
    export("").says("write `\"<http://e.org/v#b>\"`");
    assert_eq!(export("--ignore SDIF_EXPORT_STRING").err, "");
}
