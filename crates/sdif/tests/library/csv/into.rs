use fastrand::Rng;
use sdif::csv::{Options, Updated, export, import_into};
use sdif::{Code, Document, Schema};
use sdif_parser::data::Records;
use sdif_parser::data::path::Paths;

use crate::{codes, generate, seeded, source};

fn update(body: &str, csv: &str, options: &Options) -> sdif::Result<Updated> {
    import_into(&sdif::parse(&source(body)).unwrap(), csv, options, None)
}

/// The new body. There must be no warning.
#[track_caller]
fn updated(body: &str, csv: &str) -> String {
    let new = update(body, csv, &Options::new()).unwrap();
    assert!(new.warnings().is_empty(), "{:#}", new.warnings());
    new.text().replacen("@sdif 1.0\n", "", 1)
}

#[test]
fn a_changed_cell_takes_the_type_of_its_column() {
    let body = "t[id,v,n,ok,tags,who,s$]:\n  a\t\"1.10\"\t1.50\ttrue\t[x, y]\t@al\t1\n  b\t\"2\"\tnull\tfalse\t[]\tnull\t2\n";
    assert_eq!(
        updated(
            body,
            "id,v,n,ok,tags,who,s\na,1.20,2,FALSE,\"[x, y]\",'@bo,3\nb,2,,false,[z],,2\nc,3,,,,,\n"
        ),
        "t[id,v,n,ok,tags,who,s$]:\n  a\t\"1.20\"\t2\tfalse\t[x, y]\t@bo\t3\n  b\t\"2\"\tnull\tfalse\t[z]\tnull\t2\n  \
         c\t\"3\"\tnull\tnull\tnull\tnull\t\"\"\n"
    );
}

#[test]
fn comments_travel_with_their_rows() {
    let body = "t[id,n]: # all\r\n    # first\r\n    a\t1\r\n    # second\r\n    b\t2\r\n\r\n    # third\r\n    c\t3\r\n# end\r\nx 1";
    let new = update(body, "id,n\nc,4\nd,2\na,1\n", &Options::new()).unwrap();
    let expected = "t[id,n]: # all\r\n\r\n    # third\r\n    c\t4\r\n    d\t2\n    # first\r\n    a\t1\r\n# end\r\nx 1";
    assert_eq!(new.text(), source(expected));
    // With no key, a row is known by its other cells.
    assert_eq!(
        updated("t[a,b]:\n  # x\n  x\t1\n  # y\n  y\t1", "a,b\ny,2\nx,3\n"),
        "t[a,b]:\n  # y\n  y\t2\n  # x\n  x\t3"
    );
}

#[test]
fn columns_are_added_moved_and_removed() {
    let body = "t[id, a$, b]:\n  x\t1\t\n";
    assert_eq!(
        updated(body, "b,id,a,new one\n,x,1,5\n"),
        "t[b,id,a$,new_x0020_one]:\n  \"\"\tx\t1\t5\n"
    );
    let fewer = update(body, "id,a\nx,1\n", &Options::new()).unwrap();
    assert_eq!(fewer.text(), source("t[id,a$]:\n  x\t1\n"));
    assert!(fewer.warnings()[0].message().contains("`b`"));
    let one = update(
        "t[a,b]:\n  # x\n  1\t2\n  # end\n",
        "a\n1\n",
        &Options::new(),
    );
    assert_eq!(one.unwrap().text(), source("t[a]:\n# x\n  1\n# end\n"));
}

#[test]
fn blocks_stay_blocks() {
    let body = "t:\n  # one\n  __item:\n    id a # key\n    v \"1\"\n    note \"\"\"\n    x\n    \"\"\"\n  __item:\n    id b\nz 1\n";
    assert_eq!(
        updated(body, "id,v,note\nb,2,\na,,y z\nc,,\n"),
        "t:\n  __item:\n    id b\n    v \"2\"\n  # one\n  __item:\n    id a # key\n    note \"y z\"\n  __item:\n    id c\nz 1\n"
    );
    assert_eq!(updated(body, "id,v,note\n"), "t []\nz 1\n");
    for empty in ["t [] # none\n", "t: # none\n"] {
        let new = update(empty, "a,b\n1,x\n", &Options::new().table("t")).unwrap();
        assert_eq!(new.text(), source("t[a,b]: # none\n  1\tx\n"));
    }
}

#[test]
fn triples_are_linked_and_unlinked() {
    let body = "rel:\n  \"a\" version \"1\" # kept\n  b after a\n  b version \"2\"\n";
    assert_eq!(
        updated(
            body,
            "subject,predicate,object\na,version,1\nb,version,3\nc,hours,4\n"
        ),
        "rel:\n  \"a\" version \"1\" # kept\n  b version \"3\"\n  c hours 4\n"
    );
    let one = update(
        body,
        "subject,object\nc,b\n",
        &Options::new().predicate("after"),
    );
    assert_eq!(
        one.unwrap().text(),
        source(&(body.replace("  b after a\n", "") + "  c after b\n"))
    );
}

#[test]
fn what_a_spreadsheet_rewrites_is_no_change() {
    let typed = "t[id,n,ok]:\n  a\t1.50\ttrue\n";
    assert_eq!(updated(typed, "id,n,ok\na,1.5,TRUE\n"), typed);
    for (body, csv) in [
        ("t[id,v]:\n  007\t\"1.10\"\n", "id,v\n7,1.1\n"),
        ("t[n]:\n  123456789012345678\n", "n\n1.23457E+17\n"),
        ("rel:\n  007 v \"1.10\"\n", "s,p,o\n7,v,1.1\n"),
    ] {
        let new = update(body, csv, &Options::new()).unwrap();
        assert_eq!(new.text(), source(body));
        assert!(new.warnings()[0].message().contains("comes back as"));
    }
    let one_column = "t[a]:\n  a;b\n  c;d\n";
    assert_eq!(updated(one_column, "a\na;b\nc;d\n"), one_column);
    let with_gap = "t[a]:\n  x\n  null\n  y\n";
    assert_eq!(updated(with_gap, "a\nx\n\ny\n\n"), with_gap);
}

#[test]
fn a_sheet_that_does_not_fit_is_doubted_or_refused() {
    let body = "t[id,n,day]:\n  a\t1\t2026-05-20\n";
    let new = update(body, "id,n,day\na,n/a,5/20/2026\n", &Options::new()).unwrap();
    let columns: Vec<_> = new
        .warnings()
        .iter()
        .map(|it| it.column().unwrap())
        .collect();
    assert_eq!(columns, [3, 7]);
    for (body, csv, code) in [
        (body, "x,y\n1,2\n", Code::Csv),
        (body, "", Code::Csv),
        (body, "id,n,day\na,1,\na,2,\n", Code::DuplicateKey),
        (
            "t:\n  __item:\n    id a\n    rel:\n      a p b\n  __item:\n    id b\n",
            "id\nb\n",
            Code::Edit,
        ),
    ] {
        let errors = update(body, csv, &Options::new().table("t")).unwrap_err();
        assert_eq!(errors[0].code(), code, "{csv:?}");
    }
}

#[test]
fn a_schema_gives_keys_and_types_and_is_checked() {
    let schema = "kind Schema\ntables[name,primary_key]:\n  t\tsku\ncolumns[table,name,type]:\n  \
                  t\tsku\tString\n  t\tv\tString\n  t\tn\tInteger\n";
    let schema = Schema::parse(&source(schema)).unwrap();
    let text = source("t[sku,v,n]:\n  # tea\n  A\t1.10\t1\n");
    let new = import_into(
        &sdif::parse(&text).unwrap(),
        "sku,v,n\nA,1.20,1.5\n",
        &Options::new(),
        Some(&schema),
    )
    .unwrap();
    assert_eq!(
        new.text(),
        source("t[sku,v,n]:\n  # tea\n  A\t\"1.20\"\t1.5\n")
    );
    assert_eq!(codes(new.warnings()), [Code::Type]);
    assert!(!new.warnings().has_errors());
}

#[test]
fn a_table_inside_an_object_has_its_dotted_name_in_a_schema() {
    let schema = source("kind Schema\ncolumns[table,name,type]:\n  o.t\tv\tString\n");
    let (schema, text) = (
        Schema::parse(&schema).unwrap(),
        source("a 1\no:\n  t[v]:\n"),
    );
    let new = import_into(
        &sdif::parse(&text).unwrap(),
        "v\n1.10\n",
        &Options::new(),
        Some(&schema),
    );
    assert_eq!(new.unwrap().text(), text + "    \"1.10\"\n");
}

#[test]
fn aliases_are_followed_and_a_canonical_file_stays_so() {
    let text = "@sdif.ai 1.0\nalias[t=tasks,h=hours,o=owner]\nt[id,h]:\na\t1\n";
    let new = import_into(
        &sdif::parse(text).unwrap(),
        "id,hours,owner\na,1,x\nb,2,y\n",
        &Options::new(),
        None,
    );
    assert!(
        new.unwrap()
            .text()
            .ends_with("t[id,h,o]:\na\t1\tx\nb\t2\ty\n")
    );

    let input = sdif::Input::new("a.sdif.canon", source("t:\n  __item:\n    b 1\n"));
    let doc = sdif::Loader::new().parse_input(input).unwrap();
    let new = import_into(&doc, "b,a\n1,2\n", &Options::new(), None).unwrap();
    assert_eq!(new.text(), source("t:\n  __item:\n    a 2\n    b 1\n"));
}

/// A valid document: one that a person could write, or one converted from JSON.
fn any_document(random: &mut Rng) -> Option<Document<'static>> {
    if random.bool() {
        return generate::document(random).parse().ok();
    }
    let mut rows = Vec::new();
    let keys = [
        "id".to_owned(),
        generate::awkward_text(random),
        generate::awkward_text(random),
    ];
    let may_lack_members = random.bool();
    for _ in 0..random.usize(..5) {
        let mut row = serde_json::Map::new();
        for key in &keys {
            if !may_lack_members || random.u8(..4) > 0 {
                row.insert(
                    key.clone(),
                    serde_json::from_str(&generate::json(random, 0)).ok()?,
                );
            }
        }
        rows.push(row);
    }
    sdif::to_string(&serde_json::json!({ "t": rows, "z": 1 }))
        .ok()?
        .parse()
        .ok()
}

fn table_names(doc: &Document<'_>) -> Vec<String> {
    let paths = Paths::of(doc);
    let path = |table: Records<'_>| paths.to(table.statement()).to_string();
    Records::all(doc).into_iter().map(path).collect()
}

#[test]
fn an_untouched_trip_changes_no_byte() {
    let mut trips = 0;
    seeded(3000, |random| {
        let Some(doc) = any_document(random) else {
            return;
        };
        let mut base = Options::new()
            .delimiter([',', ';', '\t'][random.usize(..3)])
            .raw(random.bool())
            .decimal_comma(random.u8(..4) == 0)
            .header(random.u8(..8) > 0)
            .byte_order_mark(random.u8(..8) == 0);
        if random.u8(..4) == 0 {
            base = base.null(["NA", "x", "1"][random.usize(..3)]);
        }
        let tables = table_names(&doc)
            .into_iter()
            .map(|name| base.clone().table(name));
        for options in tables.chain([base.clone().relations(), base.clone().predicate("p")]) {
            let Ok(sheet) = export(&doc, &options).map(|sheet| sheet.to_string()) else {
                continue;
            };
            let back = import_into(&doc, &*sheet, &options, None);
            let back = back.unwrap_or_else(|error| {
                panic!("{error:#}\n{:?}\n{sheet:?}\n{options:?}", doc.source())
            });
            assert_eq!(back.text(), doc.source(), "{sheet:?}\n{options:?}");
            trips += 1;
        }
    });
    assert!(trips > 4000, "only {trips} trips");
}

#[test]
fn an_edited_sheet_is_what_the_table_then_exports() {
    let mut edits = 0;
    seeded(3000, |random| {
        let Some(doc) = any_document(random) else {
            return;
        };
        for name in table_names(&doc) {
            let options = Options::new().table(&name).raw(true);
            let Some(mut rows) = exported_rows(&doc, &options).filter(|rows| !rows.is_empty())
            else {
                continue;
            };
            let body = rows.split_off(1);
            rows.extend(body.into_iter().filter(|row| !row.concat().is_empty()));
            let width = rows[0].len();
            let word =
                |random: &mut Rng| format!("w{}", generate::awkward_text(random).replace('\r', ""));
            random.shuffle(&mut rows[1..]);
            rows.truncate(random.usize(1..=rows.len()));
            rows.push((0..width).map(|_| word(random)).collect());
            let row = random.usize(1..rows.len());
            rows[row][random.usize(..width)] = word(random);

            let quote = |cell: &String| format!("\"{}\"", cell.replace('"', "\"\""));
            let line =
                |row: &Vec<String>| row.iter().map(quote).collect::<Vec<_>>().join(",") + "\n";
            let sheet: String = rows.iter().map(line).collect();
            let new = match import_into(&doc, &*sheet, &options, None) {
                Ok(new) => new,
                Err(error)
                    if codes(&error)
                        .iter()
                        .any(|code| matches!(code, Code::DuplicateKey | Code::Edit)) =>
                {
                    continue;
                }
                Err(error) => panic!("{error:#}\n{:?}\n{sheet:?}", doc.source()),
            };
            let back = exported_rows(&sdif::parse(new.text()).unwrap(), &options).unwrap();
            // Blocks have their members in any order.
            let by_name =
                |rows: &[Vec<String>]| -> Vec<std::collections::BTreeSet<(String, String)>> {
                    let named =
                        |row: &Vec<String>| rows[0].iter().cloned().zip(row.clone()).collect();
                    rows[1..].iter().map(named).collect()
                };
            assert_eq!(
                by_name(&back),
                by_name(&rows),
                "{:?}\n{:?}",
                doc.source(),
                new.text()
            );
            edits += 1;
        }
    });
    assert!(edits > 1000, "only {edits} edits");
}

/// The cells of an export, with its header.
fn exported_rows(doc: &Document<'_>, options: &Options) -> Option<Vec<Vec<String>>> {
    let sheet = export(doc, options).ok()?.to_string();
    let as_text = Options::new().header(false).delimiter(',');
    let text = sdif::csv::import(sheet, &as_text).ok()?.to_string();
    let doc = sdif::parse(&text).unwrap();
    Some(
        doc.table("rows")?
            .rows()
            .map(|row| row.cells().map(super::sheet_text).collect())
            .collect(),
    )
}

#[test]
fn an_apostrophe_of_the_author_outlasts_a_change_to_its_cell() {
    let doc = sdif::parse("@sdif 1.0\nt[id,v]:\n  a\t'=x\n  b\t=x\n").unwrap();
    let updated = import_into(&doc, "id,v\na,'=z\nb,'=z\n", &Options::new(), None).unwrap();
    let doc = sdif::parse(updated.text()).unwrap();
    let cells = ["t[0].v", "t[1].v"].map(|path| sdif::get(&doc, path).unwrap().to_string());
    assert_eq!(cells, ["'=z", "=z"]);
}
