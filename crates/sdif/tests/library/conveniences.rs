//! The standard traits and short calls that a new user reaches for.

use std::collections::{BTreeMap, HashSet};

use sdif::{Code, Document, Loader, RelationSet, Term, Triple};

use crate::{generate, seeded, source};

#[test]
fn bytes_streams_and_files_read_as_text_does() {
    type Sizes = BTreeMap<String, u8>;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sizes.sdif");
    let read_each_way = |bytes: &[u8]| -> [sdif::Result<Sizes>; 3] {
        std::fs::write(&path, bytes).unwrap();
        [
            sdif::from_slice(bytes),
            sdif::from_reader(bytes),
            sdif::from_path(&path),
        ]
    };
    for sizes in read_each_way(b"\xEF\xBB\xBF@sdif 1.0\r\nwidth 3\r\n") {
        assert_eq!(sizes.unwrap(), Sizes::from([("width".into(), 3)]));
    }
    let failures: [(&[u8], Code); 3] = [
        (b"@sdif 1.0\nwidth caf\xE9\n", Code::Encoding),
        (b"@sdif 1.0\nwidth 300\n", Code::Type),
        (b"@sdif 1.0\n@include other.sdif\n", Code::PolicyInclude),
    ];
    for (bytes, code) in failures {
        let errors = read_each_way(bytes).map(Result::unwrap_err);
        for error in &errors {
            assert_eq!((error[0].code(), error[0].line()), (code, Some(2)));
        }
        assert_eq!(errors[2][0].file(), path.to_str());
    }
}

#[test]
fn a_document_parses_from_the_same_texts_and_displays_as_written() {
    seeded(500, |random| {
        let text = generate::document(random);
        let text = generate::damage(random, &text);
        match text.parse::<Document<'static>>() {
            Ok(doc) => {
                assert_eq!(doc.to_string(), text);
                assert_eq!(sdif::hash(&doc), sdif::hash(&sdif::parse(&text).unwrap()));
            }
            Err(error) => assert!(error.has_errors() && sdif::parse(&text).is_err()),
        }
    });
}

#[test]
fn a_document_with_includes_displays_as_one_text() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    write("common.sdif", "\u{feff}@sdif 1.0\nowner web # shared");
    write("plan.sdif", "@sdif 1.0\n@include common.sdif\nkind Plan\n");
    let loader = Loader::new().allow_includes([folder.path()]);
    let doc = loader.load(folder.path().join("plan.sdif")).unwrap();

    let text = doc.to_string();
    assert!(text.starts_with("@sdif 1.0\n") && text.contains("# shared"));
    assert_eq!(sdif::hash(&sdif::parse(&text).unwrap()), sdif::hash(&doc));
    let fields: BTreeMap<&str, &str> = sdif::from_document(&doc).unwrap();
    assert_eq!(fields["owner"], "web");
}

#[test]
fn a_document_serializes_as_its_data() {
    let text = source("price 1.50\nt[a]:\n  \"1\"\nrel:\n  7 p \"b\"\n  7 p 1e999\n");
    assert_eq!(sdif::to_string(&sdif::parse(&text).unwrap()).unwrap(), text);
    assert!(serde_json::to_string(&sdif::parse(&text).unwrap()).is_err());

    seeded(500, |random| {
        let text = generate::document(random);
        let Ok(doc) = sdif::parse(&text) else { return };
        let by_reading = sdif::from_document::<serde_json::Value>(&doc).ok();
        assert_eq!(serde_json::to_value(&doc).ok(), by_reading, "{text:?}");
    });
}

#[test]
fn values_compare_and_convert() {
    let text = source("v [b,\"b\",1.5,1.50,\"1.5\",1e999,-1,18446744073709551615,true]\n");
    let doc = sdif::parse(&text).unwrap();
    let values: Vec<_> = doc.field("v").unwrap().items().collect();
    assert_eq!(HashSet::<_>::from_iter(&values).len(), values.len() - 1);
    assert_eq!(values[0], values[1]);
    assert_eq!(values[2].as_f64(), Some(1.5));
    assert_ne!(values[2], "1.5");
    assert_eq!(values[4], "1.5");
    assert_eq!(values[5].as_f64(), None);
    assert_eq!(values[6], -1);
    assert_eq!(values[6].as_u64(), None);
    assert_eq!(values[7], u64::MAX);
    assert_eq!(values[8], true);
}

#[test]
fn terms_come_from_what_a_program_has_at_hand() {
    let name = String::from("web team");
    assert_eq!(
        Triple::new(&name, "size", name.len()).to_string(),
        "\"web team\" size 8"
    );

    let text = source("t[a,b,c,d$]:\n  \"b\"\ttwo words\t1.50\t42\nrel:\n  7 \"p\" t#1\n");
    let doc = sdif::parse(&text).unwrap();
    let row = doc.table("t").unwrap().rows().next().unwrap();
    let terms: Vec<_> = row
        .cells()
        .map(|cell| Term::from(cell).to_string())
        .collect();
    assert_eq!(terms, ["\"b\"", "\"two words\"", "1.50", "\"42\""]);

    let parsed = doc.relations().next().unwrap();
    let rebuilt = Triple::new(parsed.subject(), parsed.predicate(), parsed.object());
    let set: RelationSet = doc.relations().collect();
    assert_eq!(Vec::from_iter(set), [rebuilt]);
}
