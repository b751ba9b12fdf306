//! Reading under a schema.

use sdif::{Code, Reader};
use serde_json::{Value, json};

use crate::schemas::schema;
use crate::{codes, seeded, source};

/// The data of `body` under `declared`. JSON and serde must agree on it.
#[track_caller]
fn read(declared: &str, body: &str) -> sdif::Result<Value> {
    let reading = Reader::new()
        .schema(schema(declared))
        .read_str(&source(body))?;
    let by_serde: Value = reading.deserialize().unwrap();
    let by_json: Value = serde_json::from_str(&sdif::to_json(reading.document()).unwrap()).unwrap();
    assert_eq!(by_serde, by_json);
    assert_eq!(
        sdif::hash(reading.document()),
        sdif::hash(&sdif::parse(&source(body)).unwrap())
    );
    Ok(by_json)
}

#[test]
fn declared_text_stays_as_it_is_written() {
    let columns = "columns[table,name,type,required]:\n  t\tv\tString\ttrue\n  t\tphone\tString\tfalse\n  t\tn\tInteger\tfalse\n";
    assert_eq!(
        read(columns, "t[v,phone,n,other]:\n  3.10\t+14155550123\t\t1.5\n  true\t\"\"\t2\t\n  a\t\tnull\tnull\n").unwrap(),
        json!({"t": [
            {"v": "3.10", "phone": "+14155550123", "n": null, "other": 1.5},
            {"v": "true", "phone": "", "n": 2, "other": ""},
            {"v": "a", "phone": null, "n": null, "other": null},
        ]})
    );
}

#[test]
fn enums_references_lists_and_terms_take_their_types() {
    let declared = "fields[name,type]:\n  size\tEnum(1,2)\n  grade\tEnum(1,a)\n  next\tList<Ref(t)>\n  \
        grid\tList<List<String>>\n  o.v\tString\ntables[name,primary_key]:\n  t\tid\n\
        columns[table,name,type]:\n  t\tid\tInteger\nrelations[predicate,subject_type,object_type]:\n  p\tRef(t)\tString\n";
    let body = "size \"2\"\ngrade 1\nnext:\n  - \"7\"\n  - t#7\ngrid [[1.10],[null]]\no:\n  v 1.0\nt[id]:\n  7\nrel:\n  7 p 8\n";
    assert_eq!(
        read(declared, body).unwrap(),
        json!({
            "size": 2, "grade": "1", "next": [7, 7], "grid": [["1.10"], ["null"]], "o": {"v": "1.0"},
            "t": [{"id": 7}], "rel": [{"subject": 7, "predicate": "p", "object": "8"}],
        })
    );
}

#[test]
fn a_table_is_always_an_array() {
    for body in ["t[a]:\n", "t []\n", "t:\n"] {
        assert_eq!(
            read("tables[name]:\n  t\n", body).unwrap(),
            json!({"t": []}),
            "{body}"
        );
    }
}

#[test]
fn a_block_or_a_list_where_text_is_declared_fails_a_strict_reading() {
    let reader = Reader::new().schema(schema(
        "fields[name,type,required]:\n  title\tString\ttrue\n",
    ));
    for body in ["title:\n  quarterly report\n", "title [a,b]\n"] {
        assert_eq!(
            codes(reader.read_str(&source(body)).unwrap().warnings()),
            [Code::Type]
        );
        let error = reader
            .clone()
            .repair(true)
            .read_str(&source(body))
            .unwrap_err();
        assert_eq!(codes(&error), [Code::Type]);
    }
}

#[test]
fn a_reply_that_is_a_schema_is_validated_too() {
    let error = read("for_kind Plan\n", "kind Schema\n").unwrap_err();
    assert_eq!(codes(&error), [Code::Kind]);
}

#[test]
fn a_misspelt_boolean_or_number_is_told_its_spelling() {
    for (wanted, value, hint) in [
        ("Boolean", "True", "write `true`"),
        ("Integer", "1,200", "write `1200`"),
        ("Decimal", ".5", "write `0.5`"),
        ("Decimal", "7,2", "write a number such"),
    ] {
        let error = read(
            &format!("fields[name,type]:\n  v\t{wanted}\n"),
            &format!("v {value}\n"),
        )
        .unwrap_err();
        let problem = error
            .iter()
            .find(|problem| problem.code() == Code::Type)
            .unwrap();
        assert!(problem.hint().unwrap().starts_with(hint), "{problem:?}");
    }
}

fn has_type(value: &Value, wanted: &str) -> bool {
    if let Some(item) = wanted.strip_prefix("List<") {
        let item = &item[..item.len() - 1];
        return value
            .as_array()
            .is_some_and(|items| items.iter().all(|each| has_type(each, item)));
    }
    match wanted {
        "Boolean" => value.is_boolean(),
        "Integer" | "Enum(1,2)" => value.is_i64(),
        "Decimal" => value.is_number(),
        _ => value.is_string(),
    }
}

#[test]
fn what_passes_a_schema_reads_as_its_types() {
    let types = [
        "String",
        "Path",
        "Identifier",
        "Date",
        "Boolean",
        "Integer",
        "Decimal",
        "Enum(1,2)",
        "Enum(1,true,null)",
        "List<String>",
        "List<Integer>",
        "List<Enum(1,2)>",
        "List<List<String>>",
    ];
    let values = [
        "1",
        "\"1\"",
        "1.10",
        "true",
        "null",
        "\"\"",
        "",
        "a",
        "20260520",
        "[]",
        "[1,\"2\"]",
        "[[1],[true]]",
        "[null]",
    ];
    let mut passed = 0;
    seeded(3000, |random| {
        let (wanted, value) = (
            random.choice(types).unwrap(),
            random.choice(values).unwrap(),
        );
        let required = random.bool();
        let declared = format!(
            "fields[name,type,required]:\n  f\t{wanted}\tfalse\ncolumns[table,name,type,required]:\n  t\tv w\t{wanted}\t{required}\n"
        );
        let (body, pointer) = match random.u8(..4) {
            0 => (format!("t[k,v_x0020_w]:\n  1\t{value}\n"), "/t/0/v w"),
            1 => (format!("t[k,v w$]:\n  1\t{value}\n"), "/t/0/v w"),
            2 => (
                format!("t:\n  __item:\n    v_x0020_w {value}\n"),
                "/t/0/v w",
            ),
            _ => (format!("f {value}\n"), "/f"),
        };
        if let Ok(data) = read(&declared, &body) {
            let read = data.pointer(pointer).unwrap();
            assert!(
                has_type(read, wanted) || (read.is_null() && !required),
                "{declared}\n{body}\n{read}"
            );
            passed += 1;
        }
    });
    assert!(passed > 500, "only {passed} documents passed");
}
