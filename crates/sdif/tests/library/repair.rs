use crate::source;

#[test]
fn each_common_mistake_is_mended() {
    let cases = [
        (
            "o:\n\tx 1\n\tp:\n\t\tn \"\"\"\n\t\t\ttext\n\t\t\"\"\"\n",
            "o:\n  x 1\n  p:\n    n \"\"\"\n    \ttext\n    \"\"\"\n",
        ),
        (
            "t[a,b]:\n\t1\t2\nrel:\n\ta p b\n",
            "t[a,b]:\n  1\t2\nrel:\n  a p b\n",
        ),
        (
            "rel:\na p b\n# c\nc p \"d e\"\nx 1\nrules:\n(deny x)\n",
            "rel:\n  a p b\n# c\n  c p \"d e\"\nx 1\nrules:\n  (deny x)\n",
        ),
        (
            "t[a,b]:\nT1  all done\nT2  not yet\nx 1\n",
            "t[a,b]:\n  T1\tall done\n  T2\tnot yet\nx 1\n",
        ),
        (r#"a "C:\dir\""#, r#"a "C:\\dir\\""#),
        ("t[a,b]:\n1\t2\n3\t4\n", "t[a,b]:\n  1\t2\n  3\t4\n"),
        (
            "t[a,b,c]:\n  one two   \"x  y\"  3\n  1\t2    3\n",
            "t[a,b,c]:\n  one two\t\"x  y\"\t3\n  1\t2\t3\n",
        ),
        (
            "t[a,b]:\n  #fff\tissue #4\nrel:\n  C++ is a(b)\n",
            "t[a,b]:\n  \"#fff\"\t\"issue #4\"\nrel:\n  \"C++\" is \"a(b)\"\n",
        ),
        (
            "name: Ada Lovelace # c\nsize = 3\nn: \"\"\"\na: b\n\"\"\"\n",
            "name \"Ada Lovelace\" # c\nsize 3\nn \"\"\"\na: b\n\"\"\"\n",
        ),
        (r#"a "C:\new\dir""#, r#"a "C:\\new\\dir""#),
        (
            r#"a ["\d+ \"x\"","\\host\share"]"#,
            r#"a ["\\d+ \"x\"","\\\\host\\share"]"#,
        ),
    ];
    for (wrong, mended) in cases {
        assert_eq!(sdif::repair(source(wrong)).unwrap().text(), source(mended));
    }
}

#[test]
fn wrapping_and_headers_are_mended() {
    let cases = [
        (
            "Sure:\n```sdif\na 1\n```\nDone.\n",
            "# Sure:\n@sdif 1.0\na 1\n# Done.\n",
        ),
        (
            "```\n@sdif 1.0\nn \"\"\"\n```\n\"\"\"\n```",
            "@sdif 1.0\nn \"\"\"\n```\n\"\"\"\n",
        ),
        ("sdif 1.0\na 1\n", "@sdif 1.0\na 1\n"),
        ("rel[a]:\n  p b\n", "@sdif.ai 1.0\nrel[a]:\n  p b\n"),
        ("t[a,b]:\n1\t2\n", "@sdif.ai 1.0\nt[a,b]:\n1\t2\n"),
        (
            "    @sdif 1.0\n    o:\n      x 1\n",
            "@sdif 1.0\no:\n  x 1\n",
        ),
    ];
    for (wrong, mended) in cases {
        assert_eq!(sdif::repair(wrong).unwrap().text(), mended);
    }
    let utf16: Vec<_> = "\u{feff}a é🚀\n"
        .encode_utf16()
        .flat_map(u16::to_be_bytes)
        .collect();
    let repaired = sdif::repair(utf16).unwrap();
    assert_eq!(
        (repaired.text(), repaired.mended().len()),
        ("@sdif 1.0\na é🚀\n", 2)
    );
}

#[test]
fn it_never_guesses() {
    let doubtful = [
        "t[a,b]:\n  one two three\n",
        "t[a,b]:\n  1  2  3\n",
        "t[a,b]:\n  1\tdone # or data\n",
        "rel:\n  a p two words\n",
        "rel:\n  a, p, b\n",
        "a \"line\\n\\d\"\n",
        "a \"it\\'s\"\n",
        "a:\n  b:\n    x 1\n\ty 2\n",
        "o:\n  rel:\n    a p b\n\tc p d\n",
        "o:\n  rel:\n    a  p b\n\tc p d\n",
        "text: |\n  line\n",
        "rel:\na p b\n\ntitle Hello world\n",
    ];
    for body in doubtful {
        let error = sdif::repair(source(&format!("fine: 1\n{body}"))).unwrap_err();
        assert!(
            error
                .iter()
                .all(|problem| problem.line() > Some(2) && problem.fix().is_none()),
            "{error:?}"
        );
    }
}

#[test]
fn what_may_be_data_or_another_language_is_left_alone() {
    for text in [
        "```python\nimport os\n```\n",
        "```sdif\nkind Plan\n```\nid x\n",
    ] {
        assert!(sdif::repair(text).is_err(), "{text}");
    }
    for body in [
        "first name: Bob\n",
        "a == 3\n",
        "a 'b c'\n",
        "t[a,b]:\n  1\t2\n3  4\n",
    ] {
        let text = sdif::repair(source(body)).unwrap().into_text();
        assert_eq!(
            (&text, sdif::parse(&text).unwrap().warnings().len()),
            (&source(body), 1)
        );
    }
}

#[test]
fn a_fix_that_would_only_uncover_another_error_promises_nothing() {
    let is_repairable = |body| sdif::parse(&source(body)).unwrap_err()[0].is_repairable();
    assert_eq!(
        ["t[a,b]:\n\t1  2\n", "t[a,b]:\n\t1\n"].map(is_repairable),
        [true, false]
    );
}
