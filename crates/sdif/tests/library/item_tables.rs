//! Tables that are written as `__item` blocks, or as an empty list.

use sdif::Code;
use serde_json::json;

use crate::schemas::{assert_finds, findings, schema};
use crate::source;

const SCHEMA: &str = "tables[name,primary_key]:\n  tasks\tid\n\
    columns[table,name,type,required]:\n  tasks\tid\tIdentifier\ttrue\n  \
    tasks\thours\tInteger\tfalse\n  tasks\tafter\tList<Ref(tasks)>\tfalse\n  \
    tasks\tgrid\tList<List<Integer>>\tfalse\n  tasks\tmore\tnull\tfalse\n";

fn written(tasks: serde_json::Value) -> String {
    sdif::to_string(&json!({ "tasks": tasks })).unwrap()
}

#[test]
fn what_serde_writes_for_valid_rows_is_valid() {
    for tasks in [
        json!([]),
        json!([{"id": "a", "hours": 1}, {"id": "b"}, {"id": "c", "hours": null}]),
        json!([{"id": "a", "after": ["b"], "grid": [[1], [2]]}, {"id": "b", "more": {"x": 1}}]),
    ] {
        let text = written(tasks);
        assert!(!text.contains("tasks["), "{text}");
        assert_finds(SCHEMA, &text, &[]);
    }
}

#[test]
fn items_are_validated_as_rows() {
    let tasks = json!([
        {"id": "a", "hours": "many"},
        {"hours": [{"x": 1}]},
        {"id": "a", "after": ["a", "z"]},
        {"id": "", "grid": [[1], ["x"]]},
        {"id": "b", "huors": "x"},
        {"id": "c", "huors": "x"},
    ]);
    let expected = [
        (Code::Type, "tasks[0].hours"),
        (Code::Type, "tasks[1].hours"),
        (Code::RequiredCell, "tasks[1].id"),
        (Code::Ref, "tasks[2].after[1]"),
        (Code::Type, "tasks[3].grid[1][0]"),
        (Code::RequiredCell, "tasks[3].id"),
        (Code::ColumnMisspelt, "tasks.huors"),
        (Code::DuplicateKey, "tasks[2].id"),
    ];
    let mut found = findings(schema(SCHEMA).validate(&sdif::parse(&written(tasks)).unwrap()));
    let mut expected = expected.map(|(code, path)| (code, path.to_owned()));
    found.sort_by(|a, b| a.1.cmp(&b.1));
    expected.sort_by(|a, b| a.1.cmp(&b.1));
    assert_eq!(found, expected);
}

#[test]
fn an_empty_table_has_no_keys() {
    let body = format!("{SCHEMA}fields[name,type]:\n  next\tRef(tasks)\n");
    assert_finds(&body, &source("tasks []\nnext a\n"), &[(Code::Ref, "next")]);
}

#[test]
fn what_is_no_table_is_never_passed_in_silence() {
    let optional = "tables[name]:\n  tasks\ncolumns[table,name,type]:\n  tasks\tn\tInteger\n";
    for body in ["tasks 3\n", "tasks [a]\n", "tasks:\n  a:\n    n x\n"] {
        assert_finds(SCHEMA, &source(body), &[(Code::RequiredTable, "tasks")]);
        let text = source(body);
        let problems = schema(optional).validate(&sdif::parse(&text).unwrap());
        assert!(!problems.has_errors());
        assert_eq!(findings(problems), [(Code::Type, "tasks".to_owned())]);
    }
    assert_finds(optional, &source("tasks null\n"), &[]);
    let wrapped = written(json!([{"n": 1}, 2]));
    assert_finds(optional, &wrapped, &[(Code::Type, "tasks[1]")]);
    let misspelt = source("taks:\n  __item:\n    n x\n");
    assert_finds(optional, &misspelt, &[(Code::TableUnknown, "taks")]);
    assert_finds(
        optional,
        &source("taks []\n"),
        &[(Code::FieldMisspelt, "taks")],
    );
}

#[test]
fn rules_see_items_as_rows() {
    let schema = schema(SCHEMA);
    let data = written(json!([{"id": "a", "hours": "x"}, {"id": "b"}]));
    for (condition, paths) in [
        ("missing(tasks.id)", &[][..]),
        ("missing(hours)", &["tasks[1].hours"]),
        ("eq(tasks.id,b)", &["tasks[1].id"]),
        ("invalid(hours)", &["tasks[0].hours"]),
        ("dangling(p)", &["rel[1].object"]),
    ] {
        let text = format!("{data}rel:\n  a p tasks#b\n  b p c\nrules:\n  (deny {condition})\n");
        let problems = sdif::check_rules(&sdif::parse(&text).unwrap(), Some(&schema));
        let found: Vec<_> = problems.iter().filter_map(|each| each.path()).collect();
        assert_eq!(found, paths, "{condition}");
    }
    // As with rows under a header, a name means a field and a column at once.
    let text = format!("{data}hours 3\nrules:\n  (deny missing(hours))\n");
    let problems = sdif::check_rules(&sdif::parse(&text).unwrap(), None);
    assert_eq!(
        findings(problems),
        [(Code::RuleDeny, "tasks[1].hours".to_owned())]
    );
}
