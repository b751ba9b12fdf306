use sdif::{Code, DataPath, DocumentMut};

const TEXT: &str = "@sdif.ai 1.0\nalias[st=state]\ndb.host \"a b\"\ntags [x,[1,2]]\nowner:\n  id web\n  \
    notes \"\"\"\n  one\n  two\n  \"\"\"\ntasks[id,st,first_x0020_name$]:\nT1\tdone\t7\n\"T 2\"\tdone\tAda\n\
    people:\n  __item:\n    id p1\n  __item:\n    __value 5\ndashes:\n  - a\n  - b\ntwice 1\ntwice 2\n\
    rel[T1]:\n  st done\nrules:\n  (deny missing(x))\n";

/// What both kinds of document answer: compact JSON, or the code and the hint of the error.
#[track_caller]
fn answer(path: &str) -> Result<String, (Code, String)> {
    let compact = |json: String| {
        serde_json::from_str::<serde_json::Value>(&json)
            .unwrap()
            .to_string()
    };
    let brief = |error: sdif::Error| (error[0].code(), error[0].hint().unwrap_or("").to_owned());
    let doc = sdif::parse(TEXT).unwrap();
    let plain = sdif::get(&doc, path).and_then(|item| item.to_json());
    let editable: DocumentMut = TEXT.parse().unwrap();
    assert_eq!(editable.contains(path), plain.is_ok(), "{path}");
    let plain = plain.map(compact).map_err(brief);
    let other = editable.get_json(path).map(compact).map_err(brief);
    assert_eq!(plain, other, "{path}");
    plain
}

#[test]
fn a_path_leads_to_every_kind_of_part() {
    for (path, json) in [
        ("\"db.host\"", "\"a b\""),
        ("[\"db.host\"]", "\"a b\""),
        (".owner.id", "\"web\""),
        ("owner.notes", "\"one\\ntwo\""),
        ("tags[1][0]", "1"),
        ("tasks[0].state", "\"done\""),
        ("tasks[0].st", "\"done\""),
        ("tasks[id=T1].first name", "\"7\""),
        ("tasks[id=T 2].\"first name\"", "\"Ada\""),
        ("tasks[ \"first name\" = \"7\" ].id", "\"T1\""),
        ("people[id=p1]", "{\"id\":\"p1\"}"),
        ("people[1]", "5"),
        ("dashes[1]", "\"b\""),
        ("rel[0].predicate", "\"state\""),
        ("rules[0]", "\"(deny missing(x))\""),
    ] {
        assert_eq!(answer(path).as_deref(), Ok(json), "{path}");
    }
}

#[test]
fn a_path_that_leads_nowhere_says_what_is_near() {
    for (path, code, hint) in [
        ("ownr.id", Code::PathNotFound, "did you mean `owner`?"),
        ("owner.x", Code::PathNotFound, "its keys are `id`, `notes`"),
        ("db.hots", Code::PathNotFound, "did you mean `\"db.host\"`?"),
        ("tasks[2]", Code::PathNotFound, "positions go from 0 to 1"),
        ("tasks[id=t1]", Code::PathNotFound, "did you mean `T1`?"),
        (
            "tasks[stat=done]",
            Code::PathNotFound,
            "did you mean `state`?",
        ),
        ("tasks[0].stat", Code::PathNotFound, "did you mean `state`?"),
        (
            "tasks.owner",
            Code::PathNotFound,
            "pick a row or an item first, as in `tasks[0].owner`",
        ),
        ("owner.id.x", Code::PathNotFound, ""),
        ("owner[0]", Code::PathNotFound, "name what is inside"),
        ("tasks[st=done]", Code::DuplicateKey, "pick the row"),
        ("twice", Code::DuplicateField, "rename one"),
    ] {
        let (found_code, found_hint) = answer(path).unwrap_err();
        assert_eq!(found_code, code, "{path}");
        assert!(found_hint.starts_with(hint), "{path}: {found_hint}");
    }
}

#[test]
fn a_malformed_path_is_its_own_error() {
    let too_large = "a[99999999999999999999999]";
    for path in [
        "a..b", "a.", "a[", "a[]", "a[T1", "a[0]b", "\"a", "\"\\q\"", "a=b", too_large,
    ] {
        assert_eq!(answer(path).unwrap_err().0, Code::Path, "{path}");
    }
}

#[test]
fn a_part_displays_as_its_text_or_as_a_document() {
    let doc = sdif::parse(TEXT).unwrap();
    let shown = |path| sdif::get(&doc, path).unwrap().to_string();
    assert_eq!(shown("owner.notes"), "one\ntwo");
    assert_eq!(shown("tags"), "[x,[1,2]]");
    assert_eq!(
        shown("tasks[0]"),
        "@sdif 1.0\ntasks[id,state,first_x0020_name$]:\n  T1\tdone\t7"
    );
    assert_eq!(shown("rel"), "@sdif 1.0\nrel:\n  T1 state done");
}

#[test]
fn a_built_path_finds_any_key_and_any_row() {
    crate::seeded(500, |random| {
        let [key, column, text] = [(); 3].map(|()| crate::generate::awkward_text(random));
        let mut doc = DocumentMut::new();
        let table = DataPath::new().key("o").key(&key);
        doc.add_table(&table, [&column]).unwrap();
        doc.push_row(&table, [&text]).unwrap();
        let cell = table.row(&column, &text).key(&column);
        assert_eq!(doc.get::<String>(&cell).unwrap(), text, "{doc:?}");
        let parsed = doc.to_document().unwrap();
        assert_eq!(sdif::get(&parsed, &cell).unwrap().text().unwrap(), text);
    });
}

#[test]
fn a_part_is_not_called_absent_when_an_include_may_hold_it() {
    let doc: DocumentMut = "@sdif 1.0\n@include a.sdif\n".parse().unwrap();
    for path in ["status", ""] {
        let error = doc.get_json(path).unwrap_err();
        assert_eq!(error[0].code(), Code::PolicyInclude);
    }
}
