//! The doubts that fields, items and cells share, and what settles or silences them.

use sdif::{AiView, Checker, Code, Input, Reader, Schema};

use crate::{codes, invariants, seeded, source};

fn doubts(body: &str) -> Vec<Code> {
    invariants::same_without_fast_paths(&source(body));
    codes(sdif::parse(&source(body)).unwrap().warnings())
}

fn column(cells: &[&str]) -> String {
    let rows = cells.iter().map(|cell| format!("  {cell}\tx\n"));
    format!("t[a,b]:\n{}", rows.collect::<String>())
}

#[test]
fn a_value_raises_one_doubt_as_a_field_an_item_or_a_cell() {
    for value in [
        "True",
        "FALSE",
        "None",
        "NULL",
        "~",
        "1_000",
        "-.5",
        "+4915112345",
    ] {
        for body in [
            format!("a {value}\n"),
            format!("a [{value}]\n"),
            column(&[value, value]),
        ] {
            assert_eq!(doubts(&body), [Code::ValueType], "{body}");
        }
    }
}

#[test]
fn a_column_is_in_doubt_where_its_other_cells_bear_a_slip_out() {
    let cases: [(Code, &[&[&str]]); 3] = [
        (
            Code::ValueType,
            &[
                &["1", "N/A", "N/A"],
                &["7,2", "8"],
                &["02134", "73301"],
                &["1,200", "3,400"],
                &["True", "false"],
                &["None", "2024-01-02"],
                &["Ada", "NULL"],
                &["[1,2]", "[None]"],
                &["5", "$6"],
            ],
        ),
        (
            Code::ForeignValue,
            &[
                &["'Ada'", "'Bob'"],
                &["“Ada”", "\"Bob\""],
                &["1 // one", "2"],
            ],
        ),
        (
            Code::Punctuation,
            &[&["- Ada", "- Bob"], &["12,", "9"], &["x,", "y,", "z"]],
        ),
    ];
    for (code, columns) in cases {
        for cells in columns {
            assert_eq!(doubts(&column(cells)), [code], "{cells:?}");
        }
    }
    let innocent: [&[&str]; 9] = [
        &["True", "Paris"],
        &["Peanut", "None"],
        &["8", "10", "XL"],
        &["02134", "02139"],
        &["02134", "\"73301\""],
        &["+1234567", "-3"],
        &["Go,", "and stop"],
        &["\"Fast\" shipping took weeks"],
        &["1", "", "null"],
    ];
    for cells in innocent {
        assert_eq!(doubts(&column(cells)), [], "{cells:?}");
    }
    assert_eq!(doubts("t[a$]:\n  02134\n  73301\n"), []);
}

#[test]
fn a_column_is_judged_on_its_first_thousand_rows() {
    let with_numbers = |count| column(&[vec!["1"; count], vec!["N/A"]].concat());
    assert_eq!(doubts(&with_numbers(999)), [Code::ValueType]);
    assert_eq!(doubts(&with_numbers(1000)), []);
}

#[test]
fn braces_and_final_dots_are_often_meant() {
    let body = "a {count}\nb {3F2504E0-4F89}\nzip 02134\nrel:\n  www cname web.example.org.\n";
    assert_eq!(doubts(body), []);
    assert_eq!(
        doubts("t[a,b]:\n  1\t2\n  # ... 40 more\n"),
        [Code::StrayRow]
    );
}

#[test]
fn ignore_next_silences_one_statement_with_all_that_is_in_it() {
    let request = "# sdif: ignore-next SDIF_VALUE_TYPE\n";
    for statement in [
        "a True\n",
        "\n# why\na [True]\n",
        "o:\n  a True\n  p:\n    b None\n",
        "t[a,b]:\n  True\t1\n\n  False\tN/A\n",
    ] {
        let text = source(&format!("{request}{statement}last None\n"));
        let doc = sdif::parse(&text).unwrap();
        let lines: Vec<_> = doc.warnings().iter().map(sdif::Diagnostic::line).collect();
        assert_eq!(lines, [Some(text.lines().count())], "{text}");
    }
    assert_eq!(
        doubts(&format!("{request}a 1,\n{request}")),
        [Code::Punctuation]
    );
    assert_eq!(doubts(&format!("t[a,b]:\n\n{request}a True\n")), []);
    assert_eq!(doubts("# sdif: ignore-next NOTHING\na 1\n"), [Code::Usage]);
}

#[test]
fn writers_keep_their_spelling_and_add_a_request() {
    let request = "# sdif: ignore-next SDIF_VALUE_TYPE\n";
    let json = r#"{"a":"1,200","b":"{count}","c":["None"],"t":[{"x":"True"}]}"#;
    let expected =
        format!("{request}a 1,200\nb \"{{count}}\"\n{request}c [None]\n{request}t[x]:\n  True\n");
    assert_eq!(sdif::from_json(json).unwrap(), source(&expected));

    #[cfg(feature = "csv")]
    assert_eq!(
        sdif::csv::import("x\nTrue\n", &sdif::csv::Options::new())
            .unwrap()
            .to_string(),
        source(&format!("{request}rows[x]:\n  True\n"))
    );

    let old = source("old None\no:\n  a 1\nt[x]:\n  1\n  2\n");
    let mut file = Checker::new().edit(Input::new("a.sdif", old)).unwrap();
    file.document_mut().set("o.a", "True").unwrap();
    file.document_mut().set("t[0].x", "N/A").unwrap();
    let expected = format!("old None\no:\n  {request}  a True\n{request}t[x]:\n  N/A\n  2\n");
    assert_eq!(file.text().unwrap(), source(&expected));
    let mut doc: sdif::DocumentMut = source(&format!("{request}a True\nb None\n"))
        .parse()
        .unwrap();
    doc.remove("a").unwrap();
    assert_eq!(doc.to_string(), source("b None\n"));
}

#[test]
fn no_mix_of_odd_values_makes_a_writer_raise_a_doubt() {
    const VALUES: [&str; 18] = [
        "\"True\"",
        "\"None\"",
        "\"~\"",
        "\"1,200\"",
        "\".5\"",
        "\"+4915112345\"",
        "\"N/A\"",
        "\"02134\"",
        "\"'a'\"",
        "\"“b”\"",
        "\"- c\"",
        "\"d,\"",
        "\"e // f\"",
        "\"Ada\"",
        "\"7\"",
        "7",
        "true",
        "null",
    ];
    seeded(500, |random| {
        let mut value = || VALUES[random.usize(..VALUES.len())];
        let rows = [(); 2].map(|()| format!(r#"{{"x":{},"y":[{}]}}"#, value(), value()));
        let flat = [(); 3].map(|()| format!(r#"{{"x":{},"y":{}}}"#, value(), value()));
        let json = format!(
            r#"{{"t":[{}],"a":{},"b":[{},{}],"u":[{}]}}"#,
            flat.join(","),
            value(),
            value(),
            value(),
            rows.join(",")
        );
        assert!(invariants::json(&json));
        let text = sdif::from_json(&json).unwrap();
        let view = AiView::new(&sdif::parse(&text).unwrap()).to_string();
        let mut found = codes(sdif::parse(&view).unwrap().warnings());
        // The view has no comments of its source, and this doubt was silenced for the whole file.
        found.retain(|code| *code != Code::ListItem);
        assert_eq!(found, [], "{view}");
    });
}

#[test]
fn a_declared_type_settles_the_doubts_about_a_type() {
    let schema = "kind Schema\nfields[name,type,required]:\n  a\tString\tfalse\n  on\tBoolean\tfalse\n  \
                  tags\tList<String>\tfalse\ntables[name]:\n  t\ncolumns[table,name,type,required]:\n  t\tx\tString\tfalse\n";
    let schema = Schema::parse(&source(schema)).unwrap();
    let checker = Checker::new().loaded_schema(schema.clone());
    let reader = Reader::new().schema(schema).repair(true);
    let cases: [(&str, &[Code]); 9] = [
        ("a True\ntags [None]\nt[x]:\n  02134\n  73301\n", &[]),
        ("a 1,200\ntags:\n  - True\n", &[]),
        ("t:\n  __item:\n    x None\n", &[]),
        ("t[x]:\n  one,\n  two,\n", &[]),
        ("on True\n", &[Code::Type]),
        ("other True\n", &[Code::ValueType]),
        ("t[x,y]:\n  True\tTrue\n", &[Code::ValueType]),
        ("a 'b'\n", &[Code::ForeignValue]),
        ("t[x]:\n  - b\n", &[Code::Punctuation]),
    ];
    for (body, expected) in cases {
        let text = source(body);
        let report = checker.check_document(&sdif::parse(&text).unwrap(), None);
        assert_eq!(codes(report.diagnostics()), expected, "{body}");
        let refused = reader.read_str(&text).err().unwrap_or_default();
        assert_eq!(codes(&refused), expected, "{body}");
    }
    let reading = reader.read_str("a: True\n").unwrap();
    assert_eq!(
        reading.deserialize::<serde_json::Value>().unwrap()["a"],
        "True"
    );
    assert!(reader.read_str("a call back\n").is_ok());
    let two_words = reader.read_str("first name Ada\n").unwrap_err();
    assert_eq!(codes(&two_words), [Code::Unquoted]);
    let cut_short = reader.read_str("```sdif\na True\n").unwrap_err();
    assert_eq!(codes(&cut_short), [Code::FenceUnclosed]);
}
