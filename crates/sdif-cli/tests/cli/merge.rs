//! `merge`, alone and as Git's merge driver

use crate::Folder;

const PLAN: &str =
    "@sdif 1.0\nstatus open\n\ntasks[id,hours]:\n  T1\t3\n\nrel:\n  T1 owned_by web\n";

/// A repository on `main`, which has made the edits `ours`, while `topic` has made `theirs`.
fn repository(files: &[(&str, &str)], ours: &str, theirs: &str) -> Folder {
    let folder = Folder::with(files);
    let script = format!(
        "git init -q -b main . && git config user.name A && git config user.email a@example.org
         git config merge.sdif.driver 'sdif merge %O %A %B --write --path %P'
         echo '*.sdif merge=sdif' >> .gitattributes
         save() {{ git add . && git commit -q -m \"$1\"; }}
         save base && git switch -q -c topic && {theirs} && save theirs &&
         git switch -q main && {ours} && save ours"
    );
    folder.run(&script).exits(0);
    folder
}

fn appending(id: &str) -> String {
    format!("sdif edit plan.sdif --add-row tasks '[\"{id}\",1]' --link {id} after T1")
}

fn with_rows(first: &str, second: &str) -> String {
    let rows = format!("T1\t3\n  {first}\t1\n  {second}\t1\n");
    PLAN.replace("T1\t3\n", &rows) + "  T2 after T1\n  T3 after T1\n"
}

#[test]
fn git_merges_and_rebases_branches_that_both_append() {
    let folder = repository(&[("plan.sdif", PLAN)], &appending("T3"), &appending("T2"));
    folder.run("git merge --no-edit topic").exits(0);
    assert_eq!(folder.read("plan.sdif"), with_rows("T3", "T2"));
    folder
        .run("git reset --hard HEAD^ && git rebase topic")
        .exits(0);
    assert_eq!(folder.read("plan.sdif"), with_rows("T2", "T3"));
    folder.run("git status --porcelain").prints("");
}

#[test]
fn git_stops_at_a_true_conflict() {
    let ours = appending("T2") + " --set status done";
    let theirs = appending("T3") + " --set status late";
    let folder = repository(&[("plan.sdif", PLAN)], &ours, &theirs);
    folder
        .run("git merge topic")
        .exits(1)
        .says("plan.sdif:2:1")
        .says("both sides changed `status`");
    let markers = "<<<<<<< ours\nstatus done\n=======\nstatus late\n>>>>>>> theirs\n";
    assert_eq!(
        folder.read("plan.sdif"),
        with_rows("T2", "T3").replace("status open\n", markers)
    );
    folder
        .run("git status --porcelain")
        .prints("UU plan.sdif\n");
}

#[test]
fn git_merges_a_file_that_both_branches_added() {
    let adding = |line: &str| format!("printf '@sdif 1.0\\r\\n{line}\\r\\n' > new.sdif");
    let folder = repository(&[], &adding("a 1"), &adding("b 2"));
    folder.run("git merge --no-edit topic").exits(0);
    assert_eq!(folder.read("new.sdif"), "@sdif 1.0\r\na 1\r\nb 2\r\n");
}

#[test]
fn the_schema_that_the_document_names_gives_the_key() {
    let stock = "@sdif 1.0\nschema shop\nt[sku,price,count]:\n  A\t1\t1\n";
    let schema =
        "@sdif 1.0\nkind Schema\nid shop\ntables[name,ordered,primary_key]:\n  t\ttrue\tsku\n";
    let setting = |column: &str| format!("sdif edit data/stock.sdif --set 't[0].{column}' 2");
    let files = [
        ("data/stock.sdif", stock),
        ("data/schemas/shop.sdif", schema),
    ];
    let folder = repository(&files, &setting("price"), &setting("count"));
    folder.run("git merge --no-edit topic").exits(0);
    assert_eq!(
        folder.read("data/stock.sdif"),
        stock.replace("1\t1", "2\t2")
    );
}

#[test]
fn it_prints_the_merge_and_writes_only_when_told() {
    let (ours, theirs) = (PLAN.replace("open", "done"), PLAN.replace("web", "ops"));
    let folder = Folder::with(&[("b", PLAN), ("o", &ours), ("t", &theirs)]);
    let merged = ours.replace("web", "ops");
    folder.run("sdif merge b o - < t").exits(0).prints(&merged);
    folder.run("sdif merge b o absent --write").exits(2);
    folder.run("sdif merge b - t --write < o").exits(2);
    assert_eq!(folder.read("o"), ours);
    folder.run("sdif merge b o t --write").exits(0).prints("");
    assert_eq!(folder.read("o"), merged);
}

#[test]
fn a_side_that_is_no_document_is_merged_by_line() {
    let folder = Folder::with(&[("b", PLAN), ("o", &PLAN.replace("web", "ops"))]);
    folder.write("t", PLAN.replace("open", "\"open"));
    folder
        .run("sdif merge b o t")
        .exits(1)
        .prints(&PLAN.replace("web", "ops").replace("open", "\"open"))
        .says("merged by line, since their side does not parse");
    let pieces: Vec<_> = PLAN.split("open").map(str::as_bytes).collect();
    folder.write("t", pieces.join(&b"caf\xE9"[..]));
    folder
        .run("sdif merge b o t --write")
        .exits(1)
        .says("merged by line")
        .says("SDIF_ENCODING");
    folder
        .run("grep -a -c -e 'status caf' -e ops o")
        .prints("2\n");
}

#[test]
fn a_schema_that_is_not_there_yet_makes_the_merge_cautious() {
    let stock = "@sdif 1.0\nt[name,sku]:\n  Tea\tA\n";
    let schema = "@sdif 1.0\nkind Schema\nid shop\ntables[name,primary_key]:\n  t\tsku\n";
    let adding = |name: &str| format!("sdif edit old/s.sdif --add-row t '[\"{name}\",\"C\"]'");
    let bringing =
        format!("printf '{schema}' > old/shop.sdif && sdif edit old/s.sdif --set schema shop");
    let named = stock.replace("t[", "schema shop\nt[");
    let cases = [
        (vec![("old/s.sdif", stock)], bringing),
        (
            vec![("old/s.sdif", &named), ("old/shop.sdif", schema)],
            "git mv old new".to_owned(),
        ),
    ];
    for (files, change) in cases {
        let theirs = format!("{} && {change}", adding("Jam"));
        let folder = repository(&files, &adding("Oil"), &theirs);
        folder
            .run("git merge topic")
            .exits(1)
            .says("the schema `shop` was not found")
            .says("without its schema")
            .says("SDIF_MERGE_CONFLICT");
    }
}

#[test]
fn the_schema_that_their_side_names_gives_the_key() {
    let schema = "@sdif 1.0\nkind Schema\nid shop\ntables[name,primary_key]:\n  t\tsku\n";
    let stock = |head: &str, row: &str| format!("@sdif 1.0\n{head}t[a,b,sku]:\n  {row}\tA\n");
    let (base, ours, theirs) = (
        stock("", "1\t1"),
        stock("", "2\t1"),
        stock("schema shop\n", "1\t2"),
    );
    let folder = Folder::with(&[
        ("b", &base),
        ("o", &ours),
        ("t", &theirs),
        ("s.sdif", schema),
    ]);
    folder
        .run("sdif merge b o t")
        .exits(0)
        .prints(&stock("schema shop\n", "2\t2"));
}

#[test]
fn git_s_settings_for_markers_are_followed_whatever_the_file_is_called() {
    let setting = |status: &str| format!("sdif edit ./-p.sdif --set status {status}");
    let folder = repository(&[("-p.sdif", PLAN)], &setting("done"), &setting("late"));
    folder
        .run("git merge topic")
        .exits(1)
        .says("both sides changed");
    let script = "git merge --abort
        git config merge.sdif.driver 'sdif merge %O %A %B --write --marker-size %L --path=%P'
        echo '*.sdif conflict-marker-size=9' > .git/info/attributes
        git -c merge.conflictStyle=diff3 merge topic";
    folder.run(script).exits(1);
    let markers = "<<<<<<<<< ours\nstatus done\n||||||||| base\nstatus open\n\
                   =========\nstatus late\n>>>>>>>>> theirs\n";
    assert_eq!(
        folder.read("-p.sdif"),
        PLAN.replace("status open\n", markers)
    );
}

#[test]
fn a_criss_cross_history_merges_by_meaning() {
    for setting in ["true", "git config merge.sdif.recursive binary"] {
        let status = |status: &str| format!("sdif edit plan.sdif --set status {status}");
        let folder = repository(&[("plan.sdif", PLAN)], &status("done"), &status("late"));
        let script = format!(
            "{setting} && git tag first && git merge -q -s ours --no-edit topic &&
             {} && git commit -qam two && git switch -q topic &&
             git merge -q -s ours --no-edit first && {} && {} && git commit -qam three &&
             git switch -q main && git merge --no-edit topic",
            appending("T2"),
            status("done"),
            appending("T3"),
        );
        folder.run(&script).exits(0);
        assert_eq!(
            folder.read("plan.sdif"),
            with_rows("T2", "T3").replace("open", "done")
        );
    }
}

#[test]
fn a_merge_past_a_limit_could_not_be_done() {
    let with_row = |id: &str| PLAN.replace("T1\t3\n", &format!("T1\t3\n  {id}\t1\n"));
    let folder = Folder::with(&[("b", PLAN), ("o", &with_row("T2")), ("t", &with_row("T3"))]);
    // Past the first the sides are, and past the second only the result.
    for limit in [1, 2] {
        let line = format!("sdif merge b o t --write --max-rows {limit}");
        folder.run(&line).exits(2).says("--max-rows");
        assert_eq!(folder.read("o"), with_row("T2"));
    }
}
