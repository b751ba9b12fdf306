//! SDIF to JSON and back.

use sdif::{Code, FromJson, Limits, ToJson};

use crate::{codes, source};

fn compact_json(text: &str) -> String {
    let doc = sdif::parse(text).unwrap();
    let json = ToJson::new(&doc).unwrap().compact(true).to_string();
    json.trim_end().to_owned()
}

#[test]
fn each_json_shape_has_its_sdif_spelling() {
    let cases = [
        (
            r#"{"a":"1e5","b":"x y","c":"é","d":"a\nb","e":18446744073709551617}"#,
            "a \"1e5\"\nb \"x y\"\nc é\nd \"\"\"\na\nb\n\"\"\"\ne 18446744073709551617\n",
        ),
        (
            r##"{"t":[{"a":"#1","b":"x y"},{"a":"","b":"x\ty"}]}"##,
            "t[a,b]:\n  \"#1\"\tx y\n  \"\"\t\"x\\ty\"\n",
        ),
        (
            r#"[[],[1],{}]"#,
            "__value:\n  __item:\n    __value []\n  __item:\n    __value [1]\n  __item:\n",
        ),
        (
            r#"{"rel":[{"subject":"a b","predicate":"p","object":1}],"rules":["(deny x)"]}"#,
            "rel:\n  \"a b\" p 1\nrules:\n  (deny x)\n",
        ),
        (
            r#"{"rel":{"rel":"next"},"rules":["be kind"]}"#,
            "_x0072_el:\n  rel next\nrules [\"be kind\"]\n",
        ),
        ("null", "__value null\n"),
        ("{}", ""),
    ];
    for (json, body) in cases {
        assert_eq!(sdif::from_json(json).unwrap(), source(body));
        assert_eq!(compact_json(&source(body)), json);
    }
}

#[test]
fn aliases_string_columns_and_signs_are_resolved() {
    let text = "@sdif.ai 1.0\nalias[s=size]\nrel[1]:\n  s +2\nt[s,n$]:\n007\t1\nl:\n  - a\n";
    let expected = concat!(
        r#"{"t":[{"size":"007","n":"1"}],"l":["a"],"#,
        r#""rel":[{"subject":"1","predicate":"size","object":2}]}"#
    );
    assert_eq!(compact_json(text), expected);
}

#[test]
fn a_key_that_json_would_lose_is_an_error() {
    for body in [
        "a 1\na:\n",
        "o:\n  a 1\n  _x0061_ 2\n",
        "rel 1\nrel:\n  a p b\n",
        "t[a,_x0061_]:\n",
    ] {
        let text = source(body);
        let errors = sdif::to_json(&sdif::parse(&text).unwrap()).unwrap_err();
        assert_eq!(codes(&errors), [Code::DuplicateField], "{body}");
    }
}

#[test]
fn bad_json_is_located_and_its_cause_named() {
    let cases = [
        ("{\"a\":1}\n{\"a\":2}\n", (2, 1), "JSON Lines"),
        ("{\"é\": [1,]}", (1, 10), "malformed"),
        ("{\"a\":1,\n \"a\":2}", (2, 6), "repeated"),
        ("\u{feff}{“a”:1}", (1, 2), "curly quote"),
        (" ", (1, 1), "empty"),
        ("[1", (1, 3), "end of file"),
    ];
    for (json, (line, column), cause) in cases {
        let error = &sdif::from_json(json).unwrap_err()[0];
        assert_eq!(
            (error.code(), error.line(), error.column()),
            (Code::Json, Some(line), Some(column)),
            "{json}"
        );
        assert!(error.message().contains(cause), "{error}");
    }
}

#[test]
fn deep_json_warns_and_then_is_refused() {
    let nested = |depth| "{\"a\":".repeat(depth) + "{}" + &"}".repeat(depth);
    let warnings_at = |depth| {
        let json = nested(depth);
        let converted = FromJson::new(&json, None, Limits::default()).unwrap();
        codes(converted.warnings())
    };
    assert_eq!(warnings_at(16), []);
    assert_eq!(warnings_at(17), [Code::PolicyNestingDepth]);
    assert_eq!(warnings_at(256), [Code::PolicyNestingDepth]);
    for depth in [257, 300_000] {
        let errors = sdif::from_json(&nested(depth)).unwrap_err();
        assert_eq!(codes(&errors), [Code::PolicyNestingDepth], "{depth}");
    }
}

#[test]
fn the_depth_warning_points_at_the_first_of_the_deepest_values() {
    let json = r#"{"a":{},"b":[[1],{"c":{}},{"d":{}}]}"#;
    let mut limits = Limits::default();
    limits.max_depth = 2;
    let converted = FromJson::new(json, None, limits).unwrap();
    let warning = &converted.warnings()[0];
    assert!(warning.message().contains("nests 3 deep"), "{warning}");
    assert_eq!(warning.column(), Some(23));
}

#[test]
fn serde_json_behaves_as_it_does_without_us() {
    let value: serde_json::Value = serde_json::from_str(r#"{"b":1.50,"a":0}"#).unwrap();
    assert_eq!(value.to_string(), r#"{"a":0,"b":1.5}"#);
}
