//! Dotted columns both ways, and sorted keys.

use sdif::{FromJson, Limits, Reader, ToJson};
use serde_json::Value;

use crate::{generate, seeded, source};

fn converted(json: &str) -> FromJson<'_> {
    FromJson::new(json, None, Limits::default()).unwrap()
}

fn unflattened(text: &str) -> String {
    let reading = Reader::new().unflatten(true).read_str(text).unwrap();
    assert_eq!(reading.warnings().len(), 0, "{text}");
    let json = ToJson::from(&reading).compact(true).to_string();
    json.trim_end().to_owned()
}

#[test]
fn objects_in_records_become_dotted_columns() {
    let json = r#"{"a.b":1,"t":[{"id":1,"p":{"n":"5","x.y":[1],"q":{"":null}}},{"id":2,"p":{"n":"6","x.y":[],"q":{"":null}}}]}"#;
    let text = converted(json).flatten(true).to_string();
    let expected = "a.b 1\nt[id,p.n$,p.x_x002E_y,p.q._x_]:\n  1\t5\t[1]\tnull\n  2\t6\t[]\tnull\n";
    assert_eq!(text, source(expected));
    assert_eq!(unflattened(&text), json);

    let numbered = converted(r#"[{"1":{"5":0}}]"#).flatten(true).to_string();
    assert_eq!(unflattened(&numbered), r#"[{"1":{"5":0}}]"#);
}

#[test]
fn records_that_could_not_come_back_stay_blocks() {
    for json in [
        r#"[{"p":{"n":1}},{"p":null}]"#,
        r#"[{"p":null},{"p":{"n":1}}]"#,
        r#"[{"p":{"n":1}},{"p":{"m":1}}]"#,
        r#"[{"p":{"n":1}},{"p":{"n":1,"m":1}}]"#,
        r#"[{"id":1,"p":{}}]"#,
        r#"[{"p":{"n":1},"p.n":2}]"#,
    ] {
        let text = converted(json).flatten(true).to_string();
        assert!(text.contains("__item:"), "{text}");
        assert_eq!(unflattened(&text), json);
    }
}

#[test]
fn columns_that_would_collide_stay_flat() {
    let text = source("t[a,a.b,c.d,_x0063_.e,f.]:\n  1\t2\t3\t4\t5\n");
    let expected = r#"{"t":[{"a":1,"a.b":2,"c":{"d":3},"c.e":4,"f.":5}]}"#;
    assert_eq!(unflattened(&text), expected);
}

#[test]
fn any_value_comes_back_and_hashes_by_its_value_alone() {
    seeded(400, |random| {
        let inner = generate::json(random, 3);
        let json = format!(r#"{{"z":{inner},"t":[{{"b":{inner},"a":0}},{{"a":1,"b":{inner}}}]}}"#);
        let Ok(value) = serde_json::from_str::<Value>(&json) else {
            return;
        };
        let back = unflattened(&converted(&json).flatten(true).to_string());
        assert_eq!(
            serde_json::from_str::<Value>(&back).unwrap(),
            value,
            "{json}"
        );

        let sorted = |json: &str| converted(json).sort_keys().to_string();
        assert_eq!(sorted(&back), sorted(&json), "{json}");
    });
}
