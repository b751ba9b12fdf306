use sdif::{Code, FromJson, Limits, ToJson};

use crate::{codes, source};

fn compact(text: &str) -> String {
    ToJson::new(&sdif::parse(text).unwrap())
        .unwrap()
        .compact(true)
        .to_string()
        .trim_end()
        .to_owned()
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
        assert_eq!(
            (sdif::from_json(json).unwrap(), compact(&source(body))),
            (source(body), json.to_owned())
        );
    }
}

#[test]
fn aliases_string_columns_and_signs_are_resolved() {
    let text = "@sdif.ai 1.0\nalias[s=size]\nrel[1]:\n  s +2\nt[s,n$]:\n007\t1\nl:\n  - a\n";
    assert_eq!(
        compact(text),
        r#"{"t":[{"size":"007","n":"1"}],"l":["a"],"rel":[{"subject":"1","predicate":"size","object":2}]}"#
    );
}

#[test]
fn a_key_that_json_would_lose_is_an_error() {
    for body in [
        "a 1\na:\n",
        "o:\n  a 1\n  _x0061_ 2\n",
        "rel 1\nrel:\n  a p b\n",
        "t[a,_x0061_]:\n",
    ] {
        assert_eq!(
            codes(&sdif::to_json(&sdif::parse(&source(body)).unwrap()).unwrap_err()),
            [Code::DuplicateField],
            "{body}"
        );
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
    let warnings = |depth| {
        FromJson::new(&nested(depth), None, Limits::default())
            .map(|sdif| sdif.warnings().len())
            .map_err(|error| codes(&error))
    };
    assert_eq!([16, 17, 256].map(warnings), [Ok(0), Ok(1), Ok(1)]);
    assert_eq!(
        [257, 300_000].map(warnings),
        [(); 2].map(|()| Err(vec![Code::PolicyNestingDepth]))
    );
}

#[test]
fn serde_json_behaves_as_it_does_without_us() {
    let value: serde_json::Value = serde_json::from_str(r#"{"b":1.50,"a":0}"#).unwrap();
    assert_eq!(value.to_string(), r#"{"a":0,"b":1.5}"#);
}
