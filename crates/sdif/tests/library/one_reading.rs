//! Every command reads one table, one name, one key and one path.

use fastrand::Rng;
use sdif::csv::{self, Options};
use sdif::graph::{self, Format, Query};
use sdif::{ChangeKind, Code, Document, DocumentMut, Part};

use crate::schemas::{findings, schema};
use crate::{generate, seeded, source};

/// Each column as a header spells it, and as a block does.
const COLUMNS: [(&str, &str); 4] = [
    ("id", "id"),
    ("town name", "town_x0020_name"),
    ("db.host", "db_x002E_host"),
    ("n", "n"),
];
const KEYS: [&str; 9] = ["1", "2", "0", "-1", "a", "b", "\"c d\"", "\"\"", "null"];
const CELLS: [&str; 7] = ["1", "2.50", "a", "\"x y\"", "true", "null", "[a,b]"];

const SCHEMA: &str = "tables[name,primary_key]:\n  t\tid\ncolumns[table,name,type,required]:\n  \
    t\tid\tIdentifier\ttrue\n  t\ttown name\tInteger\tfalse\n  t\tdb_x002E_host\tRef(t)\tfalse\n  \
    t\tn\tDecimal\ttrue\n";
const RULES: &str = "rel:\n  a p t#1\nrules:\n  (deny missing(n))\n  (deny eq(t.n,a))\n  \
    (warn invalid(\"town name\"))\n  (deny dangling(p))\n";

/// Rows of cells, of which the last column may be left out.
#[derive(Clone)]
struct Table(Vec<[&'static str; 4]>);

impl Table {
    fn random(random: &mut Rng) -> Self {
        Self(
            (0..random.usize(2..6))
                .map(|_| random_row(random))
                .collect(),
        )
    }

    fn changed(&self, random: &mut Rng) -> Self {
        let mut rows = self.0.clone();
        let at = random.usize(..rows.len());
        match random.u8(..3) {
            0 => drop(rows.remove(at)),
            1 => rows.insert(at, random_row(random)),
            _ => rows[at][random.usize(1..4)] = CELLS[random.usize(..CELLS.len())],
        }
        Self(rows)
    }

    /// With a gap in each row after the first whose last cell is `null`.
    fn with_gaps(mut self) -> Self {
        for row in self.0.iter_mut().skip(1).filter(|row| row[3] == "null") {
            row[3] = "";
        }
        self
    }

    /// Under a header, and as blocks.
    fn twins(&self, after: &str) -> [String; 2] {
        let mut rows = format!("t[{}]:\n", COLUMNS.map(|(name, _)| name).join(","));
        let mut blocks = "t:\n".to_owned();
        for row in &self.0 {
            rows += &format!("  {}\n", row.join("\t"));
            blocks += "  __item:\n";
            for ((_, name), cell) in COLUMNS.iter().zip(row).filter(|(_, cell)| !cell.is_empty()) {
                blocks += &format!("    {name} {cell}\n");
            }
        }
        [rows, blocks].map(|table| source(&(table + after)))
    }
}

fn random_row(random: &mut Rng) -> [&'static str; 4] {
    let mut row = [KEYS[random.usize(..KEYS.len())]; 4];
    row[1..].fill_with(|| CELLS[random.usize(..CELLS.len())]);
    row
}

fn parsed(text: &str) -> Document<'_> {
    sdif::parse(text).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

/// `text` with each name as the header spells it.
fn unescaped(text: &str) -> String {
    text.replace("_x0020_", " ").replace("_x002E_", ".")
}

fn answers(doc: &Document<'_>, patterns: &[&str]) -> Vec<String> {
    let answers = Query::parse(patterns)
        .unwrap()
        .rows(true)
        .ask([doc])
        .unwrap();
    answers
        .rows()
        .map(|row| row.collect::<Vec<_>>().join(" "))
        .collect()
}

#[test]
fn twins_are_checked_and_exported_alike() {
    let schema = schema(SCHEMA);
    seeded(500, |random| {
        let twins = Table::random(random).with_gaps().twins(RULES);
        let [rows, blocks] = twins.each_ref().map(|text| {
            let doc = parsed(text);
            let mut found = findings(schema.validate(&doc));
            found.extend(findings(sdif::check_rules(&doc, Some(&schema))));
            let mut found: Vec<_> = found
                .iter()
                .map(|(code, path)| format!("{code} {}", unescaped(path)))
                .collect();
            found.sort();
            let sheet = csv::export(&doc, &Options::new().table("t"))
                .unwrap()
                .to_string();
            (
                found,
                sheet,
                unescaped(&sdif::infer_schema([&doc]).unwrap()),
            )
        });
        assert_eq!(rows, blocks, "{}", twins[0]);
    });
}

#[test]
fn twins_are_queried_compared_edited_and_merged_alike() {
    let mut clean_merges = 0;
    seeded(1500, |random| {
        let base = Table::random(random);
        let versions =
            [base.clone(), base.changed(random), base.changed(random)].map(|table| table.twins(""));
        let repeats_a_key = |text: &String| {
            crate::codes(&schema(SCHEMA).validate(&parsed(text))).contains(&Code::DuplicateKey)
        };
        if versions.iter().any(|[rows, _]| repeats_a_key(rows)) {
            return;
        }
        let path = format!("t[{}].db.host", KEYS[random.usize(..KEYS.len())]);
        let [rows, blocks] = [0, 1].map(|twin| {
            let [base, ours, theirs] = versions.each_ref().map(|twins| twins[twin].as_str());
            let doc = parsed(base);
            let changes = sdif::diff(&doc, &parsed(ours), None).unwrap();
            let mut changes: Vec<_> = changes
                .iter()
                .map(|change| unescaped(&change.to_string()))
                .collect();
            changes.sort();
            let mut edited: DocumentMut = base.parse().unwrap();
            let edit = edited
                .set(&path, 7)
                .map(|()| edited.get_json("").unwrap())
                .map_err(|error| error[0].code());
            let got = sdif::get(&doc, &path)
                .map(|item| item.to_string())
                .map_err(|error| error[0].code());
            assert_eq!(got.as_ref().err(), edit.as_ref().err(), "{base} {path}");

            // With no key, a block is merged member by member and a row as one line.
            let has_keys = |text: &str| {
                let keys = answers(&parsed(text), &["?row id ?key"]);
                keys.len()
                    == sdif::get(&parsed(text), "t.id")
                        .unwrap()
                        .to_string()
                        .split('\n')
                        .count()
            };
            let merged = sdif::merge(base, ours, theirs);
            let is_comparable = merged.is_clean() && [base, ours, theirs].into_iter().all(has_keys);
            clean_merges += usize::from(is_comparable);
            let merged = is_comparable.then(|| sdif::to_json(&parsed(merged.text())).unwrap());
            (
                answers(&doc, &["?row ?column ?cell"]),
                changes,
                got,
                edit,
                merged,
            )
        });
        assert_eq!(rows, blocks, "{versions:#?}");
    });
    assert!(
        clean_merges > 100,
        "only {clean_merges} merges were compared"
    );
}

#[test]
fn the_path_of_a_diagnostic_leads_to_its_place() {
    let schema = schema(SCHEMA);
    let mut followed = 0;
    seeded(300, |random| {
        let nested = "o:\n  a 1\n  a.b x\n  l:\n    __item:\n      u[n]:\n        null\n      rules:\n        (deny eq(u.n,null))\n";
        for text in Table::random(random).twins(&format!("{nested}{RULES}")) {
            let doc = parsed(&text);
            let mut problems = schema.validate(&doc);
            problems.append(sdif::check_rules(&doc, Some(&schema)));
            for problem in &problems {
                let path = problem.path().unwrap();
                let item = sdif::get(&doc, path).unwrap_or_else(|error| panic!("{text}\n{error}"));
                if let Some(value) = item.value() {
                    let at = problem.location().unwrap().range();
                    assert!(
                        value.span().start <= at.start && at.end <= value.span().end,
                        "{text}\n{problem:?}"
                    );
                    followed += 1;
                }
            }
        }
    });
    assert!(followed > 3000, "only {followed} paths were followed");
}

/// Checks that each change between two texts is found at its path. Returns how many had a value there.
fn follow_changes(old: &str, new: &str) -> usize {
    let (Ok(old), Ok(new)) = (sdif::parse(old), sdif::parse(new)) else {
        return 0;
    };
    let changes = sdif::diff(&old, &new, None).unwrap();
    assert_eq!(
        changes.is_empty(),
        sdif::hash(&old) == sdif::hash(&new),
        "{old}\n{new}"
    );
    // A repeated key has no path of its own.
    if sdif::to_json(&old).is_err() || sdif::to_json(&new).is_err() {
        return 0;
    }
    let mut followed = 0;
    for change in changes {
        let (doc, spelling) = match change.kind() {
            ChangeKind::Removed => (&old, change.before()),
            _ => (&new, change.after()),
        };
        let item = sdif::get(doc, change.path())
            .unwrap_or_else(|error| panic!("{old}\n{new}\n{change}\n{error}"));
        if matches!(change.part(), Part::Field | Part::Cell) {
            let value = item
                .value()
                .unwrap_or_else(|| panic!("{old}\n{new}\n{change}"));
            let line = source(&format!("v {}\n", spelling.unwrap()));
            let is_quoted_form = sdif::parse(&line)
                .is_ok_and(|read| read.field("v").unwrap().text() == value.text());
            assert!(
                Some(value.spelling()) == spelling || is_quoted_form,
                "{old}\n{new}\n{change}"
            );
            followed += 1;
        }
    }
    followed
}

#[test]
fn the_path_of_a_change_leads_to_it() {
    let mut followed = 0;
    seeded(500, |random| {
        let table = Table::random(random);
        let [old, new] = [table.twins(""), table.changed(random).with_gaps().twins("")];
        followed += follow_changes(&old[random.usize(..2)], &new[random.usize(..2)]);
        followed += follow_changes(&generate::document(random), &generate::document(random));
        let [old, new] =
            [(); 2].map(|()| sdif::from_json(&generate::json(random, 3)).unwrap_or_default());
        followed += follow_changes(&old, &new);
    });
    assert!(followed > 1000, "only {followed} paths were followed");
}

#[test]
fn the_path_of_a_conflict_leads_to_it() {
    let mut followed = 0;
    seeded(500, |random| {
        let base = Table::random(random);
        let at = random.usize(..base.0.len());
        let [ours, theirs] = ["ours", "theirs"].map(|side| {
            let mut changed = base.clone();
            changed.0[at][1] = side;
            changed.twins("")
        });
        for ((base, ours), theirs) in base.twins("").iter().zip(&ours).zip(&theirs) {
            let doc = parsed(ours);
            for conflict in sdif::merge(base, ours, theirs).diagnostics() {
                let item = sdif::get(&doc, conflict.path().unwrap()).unwrap();
                assert!(item.to_string().contains("ours"), "{ours}\n{conflict:?}");
                followed += 1;
            }
        }
    });
    assert!(followed >= 1000, "only {followed} paths were followed");
}

fn diff_lines(old: &str, new: &str) -> Vec<String> {
    let changes = sdif::diff(&parsed(old), &parsed(new), None).unwrap();
    changes.iter().map(ToString::to_string).collect()
}

#[test]
fn a_key_that_looks_like_a_position_names_its_column() {
    let table = |last| source(&format!("t[id,v]:\n  1\t{last}\n  T2\t{last}\n  2\tc\n"));
    assert_eq!(
        diff_lines(&table("a"), &table("b")),
        ["~ cell t[id=1].v: a -> b", "~ cell t[T2].v: a -> b"]
    );
}

#[test]
fn a_removed_block_is_one_change() {
    let [old, new] = [
        r#"{"t":[{"id":"a","n":1},{"id":"b"},{"id":"c","n":3}]}"#,
        r#"{"t":[{"id":"b"},{"id":"c","n":3}]}"#,
    ]
    .map(|json| sdif::from_json(json).unwrap());
    assert_eq!(diff_lines(&old, &new), ["- row t[a]: a\t1"]);
}

#[test]
fn a_triple_is_one_with_and_without_its_alias() {
    let one = "@sdif.ai 1.0\nalias[d=dep]\nrel:\n  a d b\n";
    assert_eq!(
        diff_lines(&format!("{one}  a dep b\n"), one),
        ["- spelling a dep b"]
    );
}

#[test]
fn rows_stay_apart_where_keys_are_shared_or_empty() {
    let text = source(
        "svc[id,name]:\n  1\tapi\n  2\tweb\n  \"\"\tx\nteam[id,name]:\n  1\tred\nrel:\n  svc#1 owned_by team#1\n  svc#2 owned_by team#1\n",
    );
    let doc = parsed(&text);
    assert_eq!(
        answers(&doc, &["?s owned_by ?t"]),
        ["svc#1 team#1", "svc#2 team#1"]
    );
    assert_eq!(
        answers(&doc, &["?s owned_by ?t", "?s name ?a", "?t name ?b"]),
        ["svc#1 team#1 api red", "svc#2 team#1 web red"]
    );
    assert_eq!(answers(&doc, &["1 name ?name"]), ["api", "red"]);
    assert_eq!(answers(&doc, &["?row name x"]), [""; 0]);
}

#[test]
fn a_reference_says_whose_key_it_is() {
    let schema = schema(
        "tables[name,primary_key]:\n  svc\tid\n  team\tid\ncolumns[table,name,type]:\n  svc\towner\tRef(team)\n",
    );
    let text = source("svc[id,name,owner]:\n  1\tapi\t1\nteam[id,name]:\n  1\tred\n");
    let query = Query::parse(&["?s owner ?t", "?t name ?name"])
        .unwrap()
        .rows(true)
        .schema(&schema);
    let answers = query.ask([&parsed(&text)]).unwrap();
    assert_eq!(
        answers.rows().flatten().collect::<Vec<_>>(),
        ["svc#1", "team#1", "red"]
    );
}

#[test]
fn a_query_refuses_an_include_that_was_not_followed() {
    let error = graph::query(&parsed("@sdif 1.0\n@include b.sdif\n"), &["?a ?b ?c"]).unwrap_err();
    assert_eq!(error[0].code(), Code::PolicyInclude);
}

#[test]
fn eq_sees_the_items_of_any_list() {
    for list in [
        "tags [a,b]\n",
        "tags:\n  - a\n  - b\n",
        "t[tags]:\n  [b,a]\n",
    ] {
        let text = source(&format!(
            "{list}rules:\n  (deny eq(tags,a))\n  (deny eq(tags,c))\n"
        ));
        assert_eq!(
            sdif::check_rules(&parsed(&text), None).error_count(),
            1,
            "{list}"
        );
    }
}

#[test]
fn a_key_is_the_same_to_get_edit_and_merge() {
    let table = |a, b| source(&format!("t[id$,a,b]:\n  null\t{a}\t{b}\n"));
    assert_eq!(
        sdif::merge(&table(1, 1), &table(2, 1), &table(1, 2)).text(),
        table(2, 2)
    );

    let list = |a, b| {
        source(&format!(
            "xs:\n  __item:\n    id \"\"\"\n    a\n    \"\"\"\n    v {a}\n    w {b}\n"
        ))
    };
    let mut doc: DocumentMut = list(1, 1).parse().unwrap();
    doc.set("xs[id=a].v", 2).unwrap();
    assert_eq!(doc.to_string(), list(2, 1));
    let merged = sdif::merge(&list(1, 1), &list(2, 1), &list(1, 2));
    assert_eq!(
        (merged.text(), merged.diagnostics().len()),
        (&*list(2, 2), 0)
    );
}

#[test]
fn a_name_that_needs_quotes_is_drawn_once() {
    let text = source("rel:\n  a needs \"g++\"\n  b needs \"g++\"\n  \"g++\" needs c\n");
    let picture = graph::export(&parsed(&text), Format::Dot, &graph::Options::new()).unwrap();
    assert_eq!(
        picture.text().matches("g++").count(),
        1,
        "{}",
        picture.text()
    );
}

#[test]
fn a_block_that_no_cell_can_hold_is_refused() {
    let text = sdif::from_json(r#"{"t":[{"id":1,"at":{"x":1}}]}"#).unwrap();
    let error = csv::export(&parsed(&text), &Options::new()).unwrap_err();
    assert_eq!(findings(error), [(Code::Export, "t[0].at".to_owned())]);
}

#[test]
fn another_spelling_of_a_name_moves_no_hash() {
    let schema = schema("tables[name,ordered,primary_key]:\n  my table\tfalse\tid\n");
    let text = source("my_x0020_table[id]:\n  b\n  a\n");
    let doc = parsed(&text);
    assert_eq!(
        sdif::Canonical::new(&doc).schema(&schema).unwrap().hash(),
        sdif::hash(&doc)
    );
}
