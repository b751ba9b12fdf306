//! Warnings about valid text, how they are silenced, and hints that name the true cause.

use sdif::{Checker, Code, Input, Loader};

use crate::{codes, source};

/// The warnings of `body`, less `SDIF_UNQUOTED`, which many of them come with.
fn doubts(body: &str) -> Vec<Code> {
    let mut found = codes(sdif::parse(&source(body)).unwrap().warnings());
    found.retain(|code| *code != Code::Unquoted);
    found
}

#[test]
fn each_kind_of_slip_raises_its_own_doubt_once() {
    let cases: [(Code, &[&str]); 14] = [
        (
            Code::Sentence,
            &[
                "Let me know.\n",
                "Thank you.\n",
                "Good luck!\n",
                "Best regards\n",
                "Enjoy 🎉\n",
                "hope that helps\n",
            ],
        ),
        (
            Code::StrayTriple,
            &[
                "a part_of b\n",
                "Ada knows Bob\n",
                "a near \"b c\"\nrel:\n  x near y\n",
            ],
        ),
        (
            Code::StrayRow,
            &[
                "t[a,b]:\nx y\nz w\n",
                "t[id,b]:\n  T1\tx\nT2 y\n",
                "t[a,b]:\n  1\t2\n#3\t4\n",
                "t[a,b]:\n  #3,4\n",
                "t[colour]:\n#fff\n",
                "name\tage\nAda\t36\n",
            ],
        ),
        (
            Code::StrayItem,
            &[
                "tags:\n- a\n- b\n",
                "o:\n  x 1\n  - a\n",
                "o:\n  1. a\n  2. b\n",
            ],
        ),
        (Code::StrayRule, &["rules:\nwarn eq(a,b)\n"]),
        (
            Code::BlockName,
            &[
                "Rel:\n  a p b\n",
                "tripels:\n  - a p b\n",
                "rule:\n  deny missing(x)\n",
            ],
        ),
        (
            Code::Punctuation,
            &[
                "a 1,\n",
                "a 1，\n",
                "a true;\n",
                "rel:\n  a p b.\n  b p c.\n",
            ],
        ),
        (
            Code::ForeignValue,
            &[
                "a 'b'\n",
                "a {}\n",
                "a \"D:\\tools\\new\"\n",
                "a 1 // one\n",
                "a 1```\n",
                "t[a]:\n  1\n  2```\n",
            ],
        ),
        (
            Code::CutOff,
            &["a: #f00\n", "a Issue #4\n", "a solid #fff\n"],
        ),
        (
            Code::ListItem,
            &[
                "a [1,]\n",
                "a [b c]\n",
                "a [b;c]\n",
                "a [红、蓝]\n",
                "a [1,2,...]\n",
                "a [{b:1}]\n",
                "a [1,2 3]\n",
                "a [[‘b’]]\n",
                "t[a]:\n  1\n  [b,,c]\n",
            ],
        ),
        (
            Code::ColumnName,
            &[
                "t[3]:\n",
                "t[a;b]:\n",
                "t[a，b]:\n",
                "t[a:int,b]:\n",
                "t[a b]:\n",
                "t[a,'b']:\n",
            ],
        ),
        (
            Code::HeadingRow,
            &[
                "t[a,b]:\n  A\tB\n",
                "t[a,b]:\n  1\t2\n  ==\t====\n",
                "t[a,b]:\n  1\t2\n  ...\t…\n",
                "t[a]:\n  1\n  …\n",
                "t[a,b$]:\n  1\t2\n  a\tb\n",
                "t[a,b]:\n  1\t2\n  :--\t---\n",
            ],
        ),
        (
            Code::CellQuote,
            &["t[a]:\n  1\n  \"open\n", "t[a]:\n  \"C:\\dir\"\n"],
        ),
        (
            Code::MergeConflict,
            &["n \"\"\"\n<<<<<<< a\nx\n=======\ny\n>>>>>>> b\n\"\"\"\n"],
        ),
    ];
    for (code, bodies) in cases {
        for body in bodies {
            assert_eq!(doubts(body), [code], "{body}");
            crate::invariants::same_without_fast_paths(&source(body));
        }
    }
}

#[test]
fn innocent_text_raises_none() {
    for body in [
        "Suffix Jr.\nName Ada\nTitle \"A b, c.\"\n",
        "port 80 #http\nstatus open # 2 left\nurl http://e.org//a\nowner: # to be named\n",
        "cities [New York, Paris]\nnone []\nempty [\"\"]\n",
        "tags:\n  - a\n  - b\n",
        "links:\n  home http://e.org\nrule:\n  deny all\n",
        "t[a,b]:\n\nstatus open\n",
        "t[a,b]:\n  1\t-\n  --\t--\n  a\tc\n  # note, later\nstatus open\n",
        "t[first name,b]:\n  5\" pipe\t[x]y\n",
        "rel:\n  a name Inc.\n",
        "a\t1\nb\t2\n",
    ] {
        assert_eq!(
            codes(sdif::parse(&source(body)).unwrap().warnings()),
            [],
            "{body}"
        );
    }
}

#[test]
fn our_writers_raise_none_and_keep_the_data() {
    for json in [
        r#"{"Thank":"you.","Hi":"there!","a":"1,","b":"'c'","d":"{e}","f":"g```","deny":"f(x)"}"#,
        r#"{"list":["'a'","“b”",""],"rule":{"warn":"f(x)"}}"#,
        r#"{"t":[{"a":"A","b":"B"},{"a":"a","b":"b"},{"a":"---","b":":--"},{"a":"c","b":"d```"}]}"#,
        r#"{"t":[{"a":"|b|c|"}],"u":[{"id":"T1","a":"x"}],"T2":"y"}"#,
        r#"{"t":[{"a":"1","b":"2"},{"a":"3","b":"4"},{"a":"a","b":"b"}]}"#,
        r#"{"rel":[{"subject":"a:","predicate":"p","object":"b"}]}"#,
        r#"{"rel":[{"subject":"a","predicate":"p","object":"b."}]}"#,
        r#"{"Thank":"you","a":["b;c"],"d":["...","{e:1}"],"t":[{"a":"..."},{"a":"=="}]}"#,
        r#"{"n":"<<<<<<< a\n=======\n>>>>>>> b"}"#,
    ] {
        assert!(crate::invariants::json(json));
    }
    let text = source("t[a,b]:\n  \"a\"\t\"b\"\n  \"---\"\t\"---\"\n  \"c\"\t\"d```\"\n");
    let view = sdif::AiView::new(&sdif::parse(&text).unwrap()).to_string();
    assert_eq!(codes(sdif::parse(&view).unwrap().warnings()), [], "{view}");
}

#[test]
fn avoiding_a_doubt_moves_no_hash() {
    let written = sdif::from_json(r#"{"a":"1,","Thank":"you.","list":["'a'"]}"#).unwrap();
    let hash = |text: &str| sdif::hash(&sdif::parse(text).unwrap());
    assert_eq!(
        hash(&written),
        hash(&source("a 1,\nThank you.\nlist ['a']\n"))
    );
}

#[test]
fn a_comment_or_the_loader_silences_warnings_of_every_check_but_no_error() {
    let check = |loader: Loader, body: &str| {
        let open = |text: String| Ok(Input::new("a.sdif", text));
        codes(
            Checker::new()
                .loader(loader)
                .check_with([source(body)], open)[0]
                .diagnostics(),
        )
    };
    let body = "a 1,\na 2\nschema none\n";
    let all = [
        Code::Punctuation,
        Code::DuplicateField,
        Code::SchemaNotFound,
    ];
    assert_eq!(check(Loader::new(), body), all);
    assert_eq!(check(Loader::new().ignore(all), body), []);
    let comment = "# sdif: ignore punctuation, SDIF_SCHEMA_NOT_FOUND because it is elsewhere\n";
    assert_eq!(
        check(Loader::new(), &[body, comment].concat()),
        [Code::DuplicateField]
    );
    assert_eq!(
        check(Loader::new(), "# sdif: ignore SDIF_KEY\na: 1\n"),
        [Code::Key]
    );
    assert_eq!(
        check(Loader::new(), "# sdif: ignore SDIF_NOTHING\n"),
        [Code::Usage]
    );
}

#[test]
fn a_comment_silences_only_its_own_file() {
    let folder = tempfile::tempdir().unwrap();
    let main = folder.path().join("main.sdif");
    let included = source("# sdif: ignore SDIF_PUNCTUATION\na 1,\n");
    std::fs::write(folder.path().join("part.sdif"), included).unwrap();
    std::fs::write(&main, source("@include part.sdif\n\n\nb 2,\n")).unwrap();
    let doc = Loader::new()
        .allow_includes([folder.path()])
        .load(main)
        .unwrap();
    let lines: Vec<_> = doc.warnings().iter().map(sdif::Diagnostic::line).collect();
    assert_eq!(lines, [Some(5)]);
}

fn first_hint(body: &str) -> String {
    let problems = match sdif::parse(&source(body)) {
        Ok(doc) => doc.warnings().clone(),
        Err(problems) => problems,
    };
    problems[0].hint().unwrap().to_owned()
}

#[test]
fn a_merge_conflict_is_one_error() {
    let text = source("t[a,b]:\n<<<<<<< ours\n  1\t2\n||||||| base\n=======\n  1\t3\n>>>>>>> x\n");
    let error = sdif::parse(&text).unwrap_err();
    assert_eq!(
        (codes(&error), error[0].line()),
        (vec![Code::MergeConflict], Some(3))
    );
}

#[test]
fn hints_give_both_readings_and_the_right_construct() {
    let both = first_hint("rel:\n  San Jose part_of USA\n");
    assert!(
        both.ends_with("`\"San Jose\" part_of USA`, or `San Jose \"part_of USA\"`"),
        "{both}"
    );
    for (body, meant) in [
        ("rel:\n  api depends on db\n", "`api depends_on db`"),
        ("max retries 3\n", "`max_retries 3`"),
        ("first name: Ann\n", "`first_name Ann`"),
        ("ville : Paris\n", "`ville Paris`"),
        ("rel a p b\n", "`rel:`"),
        ("t [a,b]:\n  1\t2\n", "remove the space"),
    ] {
        assert!(first_hint(body).contains(meant), "{}", first_hint(body));
    }
    let table = first_hint("people:\n  - name: Ada\n    age: 36\n");
    assert!(table.contains("`people[name,age]:`"), "{table}");
}

#[test]
fn what_a_hint_says_to_type_is_whole_or_absent() {
    for len in [100, 5000] {
        let long = "x".repeat(len);
        for body in [
            format!("a: {long}\n"),
            format!("a b {long}\n"),
            format!("a \"C:\\{long}\"\n"),
            format!("t[{long}]\n  1\n"),
            format!("t[a]:\n  {long} #\n"),
            format!("t[a]:\n  {long} \n"),
            format!("rel:\n  a p {long}+\n"),
            format!("rel:\n  a p b {long}\n"),
        ] {
            let hint = first_hint(&body);
            assert!(!hint.contains('…'), "{hint}");
            assert_eq!(hint.contains(&long), len == 100, "{hint}");
        }
    }
}

#[test]
fn only_western_bytes_are_said_to_be_windows_1252() {
    let advises_1252 = |value: &[u8]| {
        let bytes = [b"@sdif 1.0\nname ", value, b"\n"].concat();
        let error = Loader::new()
            .parse_input(Input::new("a", bytes))
            .unwrap_err();
        assert_eq!(error[0].code(), Code::Encoding);
        format!("{} {:?}", error[0], error[0].hint()).contains("1252")
    };
    for western in [
        &b"caf\xE9"[..],
        b"Gr\xF6\xDFe",
        b"\x93quoted\x94 \x80 5",
        b"a\xE7\xE3o",
    ] {
        assert!(advises_1252(western), "{western:?}");
    }
    let gbk = b"\xD6\xD0\xCE\xC4";
    let shift_jis = [&b"\x93\xFA\x96\x7B"[..], b"\x83\x65\x83\x58\x83\x67"];
    let cyrillic = b"\xEC\xE8\xF0";
    let mixed = b"\xC3\xA9 caf\xE9";
    for other in [gbk, shift_jis[0], shift_jis[1], cyrillic, mixed] {
        assert!(!advises_1252(other), "{other:?}");
    }
}

#[test]
fn a_heading_above_triples_is_a_doubt() {
    assert_eq!(
        doubts("rel:\n  subject predicate object\n  a p b\n"),
        [Code::HeadingRow]
    );
}
