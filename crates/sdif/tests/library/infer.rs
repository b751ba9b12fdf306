//! Inferring a schema.

use fastrand::Rng;
use sdif::{Checker, Code, Coverage, Document, Schema, SchemaInference};

use crate::{codes, generate, seeded, source};

/// The schema for `docs`, once it is seen to be formatted, clean, and passed by each of them.
#[track_caller]
fn checked_inference(docs: &[Document<'_>]) -> String {
    let text = sdif::infer_schema(docs).unwrap();
    let sources: Vec<_> = docs.iter().map(Document::source).collect();
    let as_document = sdif::parse(&text).unwrap();
    assert!(sdif::is_formatted(&as_document), "{text}");
    let report = Checker::new().check_document(&as_document, None);
    assert_eq!(report.coverage(), Coverage::Schema);
    assert_eq!(codes(report.diagnostics()), [], "{text}{sources:?}");

    let schema = Schema::parse(&text).unwrap();
    let allows_anything = Schema::parse(&source("kind Schema\n")).unwrap();
    for doc in docs {
        // A key that is repeated inside an object earns its warning under any schema.
        let unavoidable = allows_anything.validate(doc);
        assert!(!unavoidable.has_errors());
        assert_eq!(schema.validate(doc), unavoidable, "{text}{sources:?}");
    }
    text
}

#[track_caller]
fn infer(bodies: &[&str]) -> String {
    let texts: Vec<_> = bodies.iter().map(|body| source(body)).collect();
    let docs: Vec<_> = texts
        .iter()
        .map(|text| sdif::parse(text).unwrap())
        .collect();
    checked_inference(&docs)
}

/// Each of `rows` is a row of `schema`, with spaces for its tabs.
#[track_caller]
fn assert_has(schema: &str, rows: &[&str]) {
    let spaced = schema.replace('\t', " ");
    for row in rows {
        assert!(
            spaced.contains(&format!("\n  {row}\n")),
            "{row} in\n{schema}"
        );
    }
}

/// The type of a column that has these cells, which are separated by `|`.
#[track_caller]
fn type_of(cells: &str) -> String {
    let mut body = "t[other,c]:\n".to_owned();
    for cell in cells.split('|') {
        body += &format!("  x y\t{cell}\n");
    }
    let text = infer(&[&body]);
    let doc = sdif::parse(&text).unwrap();
    let row = doc.table("columns").unwrap().rows().nth(1).unwrap();
    row.get("type").unwrap().to_string()
}

#[test]
fn a_small_plan_gets_the_schema_that_its_author_would_write() {
    let text = infer(&[
        "kind Plan\nschema plan.v1\ntitle \"Web launch\"\nowner:\n  id web\n\
         tasks[id,state,hours]:\n  T1\tdone\t3\n  T2\topen\t\n  T3\topen\t5\n\
         rel:\n  T1 owned_by team.web\n  T2 after T1\n  tasks#T3 after T2\n",
        "kind Plan\ntitle Launch\ndue 2026-05-20\nowner:\n  id ops\n\
         tasks[id,state]:\n  T1\tdone\nrel:\n  T1 owned_by team.ops\n",
    ]);
    let expected = "\
@sdif 1.0
kind Schema
id plan.v1
for_kind Plan

fields[name,type,required,default]:
  kind\tIdentifier\ttrue\tnull
  schema\tIdentifier\tfalse\tnull
  title\tString\ttrue\tnull
  owner\tnull\ttrue\tnull
  owner.id\tIdentifier\ttrue\tnull
  due\tDate\tfalse\tnull

tables[name,ordered,primary_key]:
  tasks\ttrue\tid

columns[table,name,type,required]:
  tasks\tid\tIdentifier\ttrue
  tasks\tstate\tIdentifier\ttrue
  tasks\thours\tInteger\tfalse

relations[predicate,subject_type,object_type,required]:
  after\tRef(tasks)\tRef(tasks)\tfalse
  owned_by\tRef(tasks)\tIdentifier\ttrue
";
    assert_eq!(text, expected);
}

#[test]
fn each_column_gets_the_narrowest_type_that_fits() {
    for (cells, expected) in [
        ("true|false|null", "Boolean"),
        ("1|-2||20260520", "Integer"),
        ("1|2.5|1e3", "Decimal"),
        ("2026-05-20|\"2024-02-29\"", "Date"),
        ("2026-05-20T18:00:00Z|2026-05-20T18:00", "DateTime"),
        ("P3D|PT0.5S", "Duration"),
        ("a|b/c|007|1", "Identifier"),
        ("\"20260520\"", "Identifier"),
        ("2026-02-30", "Identifier"),
        ("P3D|P1d", "Identifier"),
        ("a|b c", "String"),
        ("[1,2]|[]", "List<Integer>"),
        ("[[1],[2.5]]", "List<List<Decimal>>"),
        ("[]", "List<null>"),
        ("[1]|1", "null"),
        ("null|", "null"),
    ] {
        assert_eq!(type_of(cells), expected, "{cells}");
    }
}

#[test]
fn an_enum_needs_a_few_values_that_often_repeat() {
    let times = |cells: &str, count: usize| vec![cells; count].join("|");
    let states = "open|done|in progress";
    assert_eq!(type_of(&times(states, 4)), "Enum(done,in progress,open)");
    assert_eq!(type_of(&(times("a|b", 20) + "|c")), "Enum(a,b,c)");
    for cells in [
        "a|a|b".to_owned(),
        times("a|b", 4),
        times("a", 50),
        times("a|b|c|d|e", 3),
        times("a|b", 10) + "|c|d|e",
        times("a|b|c|d|e|f|g|h|i|j|k|l|m", 20),
    ] {
        assert_eq!(type_of(&cells), "Identifier", "{cells}");
    }
    assert_eq!(type_of(&times("1|2", 20)), "Integer");
    // Keys and subjects name things, even if many files use the same ones.
    let many = infer(&["t[id]:\n  a\n  b\nrel:\n  x p 1\n  y p 1\n"; 20]);
    assert!(!many.contains("Enum"), "{many}");
}

#[test]
fn keys_and_references_need_more_than_a_coincidence() {
    let text = infer(&["users[name,id]:\n  Ada\t1\n  Bob\t2\n\
         posts[slug,user_id,stars,next]:\n  a\t1\t2\tb\n  b\t2\t1\t\n\
         likes[post,count]:\n  a\t1\n  b\t2\n\
         colours[colour,copy]:\n  red\tred\n  blue\tblue\n\
         sizes[size]:\n  small\n  large\n\
         twice[id]:\n  x\n  x\n\
         rel:\n  red is blue\n"]);
    assert_has(
        &text,
        &[
            "users true id",
            "posts true slug",
            "likes true null",
            "colours true colour",
            "sizes true null",
            "twice true null",
            "posts user_id Ref(users) true",
            "posts stars Integer true",
            "posts next Ref(posts) false",
            "likes post Ref(posts) true",
            "colours copy Identifier true",
            "is Ref(colours) Ref(colours) true",
        ],
    );
    // A `Ref` does not reach into another document.
    let apart = infer(&[
        "t[id]:\n  a\nrel:\n  a p a\n",
        "t[id]:\n  b\nrel:\n  b p a\n",
    ]);
    assert_has(&apart, &["p Ref(t) Identifier true"]);
}

#[test]
fn a_table_is_one_table_in_any_of_its_forms() {
    let rows = "t[id,n]:\n  a\t1\n";
    let items = "t:\n  __item:\n    id b\n    after [b]\n";
    let text = infer(&[rows, items, "t []\n"]);
    assert!(!text.contains("fields["), "{text}");
    let columns = [
        "t id Identifier true",
        "t n Integer false",
        "t after List<Ref(t)> false",
    ];
    assert_has(&text, &columns);
    assert_has(
        &infer(&[rows, "t 3\n"]),
        &["t Integer false null", "t n Integer false"],
    );
}

#[test]
fn the_keys_of_a_map_are_not_declared() {
    let mut body = "versions:\n".to_owned();
    for index in 0..30 {
        body += &format!("  package{index} \"^1.{index}\"\n");
    }
    let text = infer(&[&body]);
    assert_has(&text, &["versions null true null"]);
    assert!(!text.contains("package"), "{text}");
}

#[test]
fn a_document_that_no_schema_allows_is_refused_and_left_out() {
    let text = source("x 1\nx 2\n");
    let mut inference = SchemaInference::new();
    let error = inference.add(&sdif::parse(&text).unwrap()).unwrap_err();
    assert_eq!(codes(&error), [Code::DuplicateField]);
    assert_eq!(inference.to_string(), source("kind Schema\n"));
}

/// Infers from one to four of the texts that `make` gives, and tells how many could be used.
fn infer_from_some(random: &mut Rng, make: impl Fn(&mut Rng) -> String) -> usize {
    let mut docs = Vec::new();
    for _ in 0..random.usize(1..5) {
        if let Ok(doc) = sdif::parse(&make(random))
            && sdif::infer_schema([&doc]).is_ok()
        {
            docs.push(doc.into_owned());
        }
    }
    checked_inference(&docs);
    docs.len()
}

#[test]
fn every_generated_document_passes_the_schema_inferred_from_it() {
    let mut used = 0;
    seeded(1500, |random| {
        used += infer_from_some(random, generate::document);
        used += infer_from_some(random, |random| {
            // One key for all, so that its shapes meet each other.
            let json = format!("{{\"a\":{}}}", generate::json(random, 3));
            sdif::from_json(&json).unwrap()
        });
    });
    assert!(used > 5000, "only {used} documents were used");
}

/// Cells of each type, separated by `|`. None of them has one of the other types.
const TYPED_CELLS: [&str; 7] = [
    "true|false",
    "0|7|-12|1000",
    "2026-05-20|2024-02-29",
    "2026-05-20T18:00:00Z|2026-01-01T00:00+01:00",
    "P3D|PT1H30M",
    "[1,2]|[3]",
    "two words|\"a, b\"|é!",
];
const TEXT: usize = 6;

fn cell_of_type(random: &mut Rng, index: usize) -> &'static str {
    let cells: Vec<_> = TYPED_CELLS[index].split('|').collect();
    cells[random.usize(..cells.len())]
}

#[test]
fn a_value_of_another_type_then_fails() {
    seeded(500, |random| {
        // A column of text allows any value.
        let types: Vec<_> = (0..random.usize(1..5))
            .map(|_| random.usize(..TEXT))
            .collect();
        let mut rows = Vec::new();
        for _ in 0..random.usize(1..30) {
            let cells = types.iter().map(|&index| cell_of_type(random, index));
            rows.push(cells.collect::<Vec<_>>());
        }
        let names: Vec<_> = (0..types.len()).map(|index| format!("c{index}")).collect();
        let table = |rows: &[Vec<&str>]| {
            let mut body = format!("t[id,{}]:\n", names.join(","));
            for (index, row) in rows.iter().enumerate() {
                body += &format!("  k{index}\t{}\n", row.join("\t"));
            }
            body
        };
        let schema = Schema::parse(&infer(&[&table(&rows)])).unwrap();

        let (row, column) = (random.usize(..rows.len()), random.usize(..types.len()));
        let other_type = (types[column] + random.usize(1..=TEXT)) % TYPED_CELLS.len();
        rows[row][column] = cell_of_type(random, other_type);
        let text = source(&table(&rows));
        let problems = schema.validate(&sdif::parse(&text).unwrap());
        assert_eq!(codes(&problems), [Code::Type], "{text}");
        assert_eq!(problems[0].path(), Some(&*format!("t[{row}].c{column}")));
    });
}
