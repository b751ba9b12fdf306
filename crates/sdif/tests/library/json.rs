//! SDIF to JSON and back.

use sdif::{Code, FromJson, Limits, ToJson};

use crate::{codes, generate, invariants, seeded, source};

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
fn compact_form_has_a_shorter_spelling_for_some_shapes() {
    let cases = [
        (
            r#"{"a":[[1,2],[],["x y",[3]]]}"#,
            "a [[1,2],[],[\"x y\",[3]]]\n",
        ),
        (
            r#"{"t":[{"a":[1],"b":2},{"a":3,"b":[]}]}"#,
            "t[a,b]:\n  [1]\t2\n  3\t[]\n",
        ),
        (
            r#"{"t":[{"a":["x #1"],"b":2}]}"#,
            "t[a,b]:\n  [\"x #1\"]\t2\n",
        ),
        (
            r#"{"t":[{"a":"1","b":"x","c":"1"},{"a":"y","b":"z","c":1}]}"#,
            "t[a$,b,c]:\n  1\tx\t\"1\"\n  y\tz\t1\n",
        ),
        (
            r#"{"t":[{"a":"","b":"","c":""}]}"#,
            "t[a,b$,c]:\n  \"\"\t\t\"\"\n",
        ),
        (
            r#"{"größe":1,"db.host":2,"1962":3,"a b":4}"#,
            "größe 1\ndb.host 2\n1962 3\na_x0020_b 4\n",
        ),
        // Unescaped, these would be taken for list items and for a count of rows.
        (
            r#"{"-":1,"1.":2,"t":[{"3":4}]}"#,
            "_x002D_ 1\n_x0031_. 2\nt[_x0033_]:\n  4\n",
        ),
    ];
    for (json, body) in cases {
        let converted = FromJson::new(json, None, Limits::default()).unwrap();
        assert_eq!(converted.compact(true).to_string(), source(body));
        assert_eq!(compact_json(&source(body)), json);
        assert!(invariants::json(json));
    }
    assert!(invariants::json(r#"[{"a":"1"},{"a":"a$"}]"#));
}

#[test]
fn compact_lists_stay_within_the_default_limits() {
    for (depth, has_blocks) in [(64, false), (65, true)] {
        let json = "[".repeat(depth) + &"]".repeat(depth);
        let converted = FromJson::new(&json, None, Limits::default()).unwrap();
        assert_eq!(codes(converted.warnings()), [Code::PolicyNestingDepth]);
        let converted = converted.compact(true);
        assert_eq!(codes(converted.warnings()), []);
        let text = converted.to_string();
        assert_eq!(text.contains("__item"), has_blocks);
        assert_eq!(compact_json(&text), json);
    }
}

#[test]
fn serde_has_the_same_compact_form() {
    seeded(500, |random| {
        let value: serde_json::Value = serde_json::from_str(&generate::json(random, 3)).unwrap();
        let text = sdif::to_string_compact(&value).unwrap();
        let back: serde_json::Value = sdif::from_str(&text).unwrap();
        assert_eq!(back, value, "{text}");

        // The two spell an exponent differently.
        let json = value
            .to_string()
            .replace("1e+22", "1e22")
            .replace("e+19", "e19");
        let converted = FromJson::new(&json, None, Limits::default()).unwrap();
        assert_eq!(converted.compact(true).to_string(), text);
        let mut streamed = Vec::new();
        sdif::to_writer_compact(&mut streamed, &value).unwrap();
        assert_eq!(streamed, text.as_bytes());
    });
}

#[test]
fn bad_json_lines_name_their_line() {
    let cases = [
        ("1\n\n{\"a\":}\n", 3, "malformed JSON"),
        ("1\r\n2,\r\n3\r\n", 2, "text follows"),
        ("1\n{\n  \"a\": 1\n}\n", 2, "past the end of its line"),
        ("1\n{\"a\":1,\"a\":2}\n", 2, "repeated"),
        ("[1]\n[2\n[3]\n", 2, "end of"),
    ];
    for (json, line, cause) in cases {
        let error = &FromJson::lines(json, None, Limits::default()).unwrap_err()[0];
        assert_eq!(
            (error.code(), error.line()),
            (Code::Json, Some(line)),
            "{json}"
        );
        assert!(error.message().contains(cause), "{error}");
    }
}

#[test]
fn what_python_writes_for_an_odd_float_is_named() {
    for word in ["NaN", "Infinity", "-Infinity"] {
        let errors = sdif::from_json(&format!("{{\"a\": {word}}}")).unwrap_err();
        assert!(errors[0].hint().unwrap().contains("`null`"), "{errors}");
    }
}

#[test]
fn json_lines_are_made_of_the_only_array() {
    let lines = |body: &str| {
        let text = source(body);
        let doc = sdif::parse(&text).unwrap();
        match ToJson::new(&doc).unwrap().lines() {
            Ok(json) => Ok(json.to_string()),
            Err(error) => Err(codes(&error)),
        }
    };
    assert_eq!(lines("__value [1,[2]]\n").unwrap(), "1\n[2]\n");
    assert_eq!(lines("__value []\n").unwrap(), "");
    assert_eq!(lines("tags [a]\n").unwrap(), "\"a\"\n");
    assert_eq!(lines("tags [a]\nt[n]:\n  1\n").unwrap(), "{\"n\":1}\n");
    for body in ["", "a 1\n", "a [1]\nb [2]\n", "s[n]:\nt[n]:\n"] {
        assert_eq!(lines(body), Err(vec![Code::Usage]), "{body}");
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
fn one_repeat_among_many_keys_is_found() {
    let fields: String = (0..100).map(|number| format!("k{number} 1\n")).collect();
    assert!(sdif::from_str::<serde_json::Value>(&source(&fields)).is_ok());
    let errors = sdif::from_str::<serde_json::Value>(&source(&(fields + "k7 2\n"))).unwrap_err();
    assert_eq!(codes(&errors), [Code::DuplicateField]);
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
fn a_key_is_repeated_only_within_one_object() {
    for json in [
        r#"{"a":{"a":1},"b":[{"a":1},{"a":2}]}"#,
        r#"[{"":{"":1}},{"":2}]"#,
    ] {
        assert!(invariants::json(json), "{json}");
    }
    for json in [
        r#"{"a":{"a":1},"a":2}"#,
        r#"{"":1,"":2}"#,
        r#"[{"a":1},{"a":1,"\u0061":2}]"#,
    ] {
        let errors = sdif::from_json(json).unwrap_err();
        assert!(errors[0].message().contains("repeated"), "{json}");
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
