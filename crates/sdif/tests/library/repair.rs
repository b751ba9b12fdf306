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
        (r#"a "C:\dir\""#, r#"a "C:\\dir\\""#),
        ("t[a,b]:\n1\t2\n3\t4\n", "t[a,b]:\n  1\t2\n  3\t4\n"),
        (
            "t[a,b,c]:\n  one two   \"x  y\"  3\n  1  2    3\n",
            "t[a,b,c]:\n  one two\t\"x  y\"\t3\n  1\t2\t3\n",
        ),
        (
            "t[a,b]:\n  red\t#fff\n  1\tissue #4\nrel:\n  C++ is a(b)\n",
            "t[a,b]:\n  red\t\"#fff\"\n  1\t\"issue #4\"\nrel:\n  \"C++\" is \"a(b)\"\n",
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
        ("SDIF 1.0\na 1\n", "@sdif 1.0\na 1\n"),
        ("以下是 文档：\n@sdif 1.0\n", "# 以下是 文档：\n@sdif 1.0\n"),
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
        "text: >\n  folded\n  lines\n",
        "t[a,b]:\n  1\tx\n  #2\tretired\n",
        "t[a,b]:\n  1\tdone #todo\n",
        "t[name,city]:\n  Ada,London, UK\n",
        "t[name,city]:\n  Ada\tLondon\n  Smith, John\n",
        "t[a,b,c]:\n  1,[x,y]\n",
        "t[item,price]:\n  Brot 2,50\n",
        "t[a,b]:\n  | 1, 2 |\n",
        "rel:\n  a uses b,c\n",
        "t[id,title]:\n  | title | id |\n  |---|---|\n  | x | 1 |\n",
        "t[id,title,note]:\n  T1\tDesign\tfirst\n  T2\tBuil",
        "t[id,note]:\n  T1\tfirst\n  ...\n",
        "t[a,b]:\n  1\t2\nstatus\topen\n",
        "rel:\n  (a knows b)\n",
        "rel:\n  a -> b\n",
        "rel:\nT1 owned_by web\nsummary all good\n",
        "t[id,date]:\n  E1 May 3, 2024\n",
        "t[id,city]:\n  O1 Austin, TX\n",
        "t[a,b,c]:\n  Ada\tx\ty\n  Alan\tRetired.  Was a professor\n",
        "t[a,b]:\n  1\t2\n  3   4\n",
        "t[a,b]:\n  a 1\n  b c 2\n",
        "t[a,b,c]:\n  a   big box\n",
        "t[a,b]:\n  - a\n",
        "t[3]{a,b}:\n  1,2\n",
        "rel[to,type,from]:\n  a\tb\tc\n",
        "rel:\nnew york in usa\n",
        "rules:\n  deny all changes (for now)\n",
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
        "first name Ada\n",
        "active True\n",
        "a == 3\n",
        "max retries 3\n",
        "tags a, b, c\n",
        "port 80 ; http\n",
        "port 80# http\n",
        "port 80 (the default)\n",
        "x 1, y 2\n",
        "note that the port is optional.\n",
        "title Fix bug #42\n",
        "Sorry I cannot help with that.\n",
        "t[a,b]:\nT1  all done\n",
        "t[a,b,c]:\nT1 Design done\n",
        "rel:\n  a p b\nc q d\n",
        "links:\n  a near b\n",
        "a 'b c'\n",
        "t[a,b]:\n  1\t2\n3  4\n",
    ] {
        let repaired = sdif::repair(source(body)).unwrap();
        assert_eq!(repaired.text(), source(body));
        assert!(!repaired.warnings().is_empty(), "{body}");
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

#[test]
fn the_notation_of_other_formats_is_mended_where_it_is_certain() {
    let table = "t[id,title]:\n  T1\tPlan it\n  T2\t\"a, b\"\n";
    let triples = "rel:\n  a knows b\n  b knows c\n";
    let cases = [
        ("t[id,title]:\n  T1,  Plan it\n  T2,\"a, b\"\n", table),
        ("t[id,title]:\n  T1;Plan it\n  T2;\"a, b\"\n", table),
        ("t[id,title]:\n  T1 | Plan it\n  T2|\"a, b\"\n", table),
        ("t[id,title]:\nT1,Plan it\nT2,\"a, b\"\n", table),
        ("t[id,title]:\n  T1\\tPlan it\n  T2\\t\"a, b\"\n", table),
        (
            "t[id,title]:\n| ID | Title |\n|:--|---|\n| T1 | Plan it |\n| T2 | \"a, b\" |\n",
            table,
        ),
        (
            "t[id,title]:\n  T1 \"Plan it\"\n  T2 x\n",
            "t[id,title]:\n  T1\t\"Plan it\"\n  T2\tx\n",
        ),
        ("t[2]{id,title}:\n  T1,Plan it\n  T2,\"a, b\"\n", table),
        ("t [id,title]:\n  T1\tPlan it\n  T2\t\"a, b\"\n", table),
        ("t[a,b]:\n  Ada King,36\n", "t[a,b]:\n  Ada King\t36\n"),
        ("tags[2]: a,b\nrel:\nsize 1\n", "tags [a,b]\nsize 1\n"),
        (
            "note: call back\nrel: # none\n",
            "note \"call back\"\n# none\n",
        ),
        (
            "rel[subject,predicate,object]:\n  a knows b\n  b knows c\n",
            triples,
        ),
        (
            "rel:\n  New York\tlies in\tUSA\n",
            "rel:\n  \"New York\" \"lies in\" USA\n",
        ),
        ("rel:\n  - a knows b\n  * b knows c .\n", triples),
        ("rel:\n  - a knows b.\n  - b knows c.\n", triples),
        (
            "t[name,price]:\n  Rye bread  2,50\n",
            "t[name,price]:\n  Rye bread\t2,50\n",
        ),
        ("rel:\n  1. a knows b\n  2) b knows c\n", triples),
        (
            "o:\n  text: |-\n    One.\n\n      # Two.\n\n  size: 1\n",
            "o:\n  text \"\"\"\n  One.\n\n    # Two.\n  \"\"\"\n\n  size 1\n",
        ),
        ("text |\n  One.", "text \"\"\"\nOne.\n\"\"\"\n"),
        (
            "rules:\n  deny(missing(x))\n  warn eq(a,b)\n  - (deny cycle(p))\n",
            "rules:\n  (deny missing(x))\n  (warn eq(a,b))\n  (deny cycle(p))\n",
        ),
    ];
    for (wrong, mended) in cases {
        let repaired = sdif::repair(source(wrong)).unwrap();
        assert_eq!(repaired.text(), source(mended));
        assert!(repaired.warnings().is_empty(), "{wrong}");
    }
}

#[test]
fn all_that_is_around_the_one_document_becomes_comments() {
    let cases = [
        (
            "@sdif 1.0\na 1\n```\nEnjoy!\n",
            "@sdif 1.0\na 1\n# Enjoy!\n",
        ),
        ("a 1\n```\n", "@sdif 1.0\na 1\n"),
        (
            "```sdif\n@sdif 1.0\na 1```\nDone.\n",
            "@sdif 1.0\na 1\n# Done.\n",
        ),
        (
            "Here's one:\n@sdif 1.0\na 1\n",
            "# Here's one:\n@sdif 1.0\na 1\n",
        ),
        (
            "Output:\nSure thing\n@sdif 1.0\n",
            "# Output:\n# Sure thing\n@sdif 1.0\n",
        ),
        (
            "<think>\n@sdif 1.0\na 2\n</think>\n@sdif 1.0\na 1\n",
            "# <think>\n# @sdif 1.0\n# a 2\n# </think>\n@sdif 1.0\na 1\n",
        ),
        (
            "draft it\n</think>\n@sdif 1.0\n",
            "# draft it\n# </think>\n@sdif 1.0\n",
        ),
        (
            "<answer>\n@sdif 1.0\n</answer>\n",
            "# <answer>\n@sdif 1.0\n# </answer>\n",
        ),
        (
            "```sdif\n@sdif 1.0\n```\n```sh\nsdif check\n```\n",
            "@sdif 1.0\n# ```sh\n# sdif check\n# ```\n",
        ),
    ];
    for (wrong, mended) in cases {
        assert_eq!(sdif::repair(wrong).unwrap().text(), mended);
    }
}

#[test]
fn text_without_exactly_one_whole_document_is_refused() {
    for text in [
        "I am unable to do that.\n",
        "Error: rate limit exceeded\n",
        "# A heading\n",
        "<think>\n@sdif 1.0\na 1\n",
        "id\tsize\na\t1\n",
        "@sdif 1.0\na 1\n```sdif\n@sdif 1.0\na 2\n```\n",
        "```sdif\n@sdif 1.0\na 1\n```\n```\nb 2\n```\n",
        "@sdif 1.0\nscript:\n```sh\nls\n```\n",
        "```sdif\n@sdif 1.0\ntotal 12",
    ] {
        assert!(sdif::repair(text).is_err(), "{text}");
    }
}

#[test]
fn a_fence_that_never_closes_leaves_a_warning() {
    let repaired = sdif::repair("```sdif\n@sdif 1.0\ntotal 12\n").unwrap();
    assert_eq!(repaired.text(), source("total 12\n"));
    assert_eq!(
        crate::codes(repaired.warnings()),
        [sdif::Code::FenceUnclosed]
    );
}

#[test]
fn a_repeated_key_is_among_the_doubts_that_are_left() {
    let repaired = sdif::repair("a: 1\na: 2\n").unwrap();
    assert_eq!(
        crate::codes(repaired.warnings()),
        [sdif::Code::DuplicateField]
    );
}

#[test]
fn a_short_row_gets_its_last_tab_and_stays_in_doubt() {
    let repaired = sdif::repair(source(
        "t[name,born,died]:\n  Alan\t1954\n  Ada\t1815\t1852\n  Bo\t1\n",
    ))
    .unwrap();
    let meant = "t[name,born,died]:\n  # sdif: short rows were given an empty last cell\n  \
                 Alan\t1954\t\n  Ada\t1815\t1852\n  Bo\t1\t\n";
    assert_eq!(repaired.text(), source(meant));
    assert_eq!(repaired.mended().len(), 1);
    let again = sdif::parse(repaired.text()).unwrap();
    for warnings in [repaired.warnings(), again.warnings()] {
        assert_eq!(crate::codes(warnings), [sdif::Code::TableArity]);
    }
}

#[test]
fn a_long_table_is_one_error_and_one_mend() {
    let table = |separator| {
        let rows = (0..12_000).map(|row| format!("  r{row}{separator}{row}\n"));
        source(&format!("t[a,b]:\n{}", rows.collect::<String>()))
    };
    let error = sdif::parse(&table(',')).unwrap_err();
    assert_eq!((error.error_count(), error[0].is_repairable()), (1, true));
    let repaired = sdif::repair(table(',')).unwrap();
    assert_eq!((repaired.mended().len(), repaired.omitted()), (1, 0));
    assert!(repaired.text() == table('\t'));
}

#[test]
fn a_flood_of_slips_is_mended_whole_and_told_briefly() {
    let fields = |separator| {
        let lines = (0..27_000).map(|key| format!("k{key}{separator}1\n"));
        source(&lines.collect::<String>())
    };
    let repaired = sdif::repair(fields(": ")).unwrap();
    assert_eq!((repaired.mended().len(), repaired.omitted()), (100, 26_900));
    assert!(repaired.text() == fields(" "));
}

#[test]
fn a_price_is_not_cut_at_its_comma() {
    assert!(sdif::repair("t[id,name,price]:\n  1,Pen,2\n  2,$1,200\n").is_err());
    assert!(sdif::repair("t[id,price,count]:\n  1,$1,20\n").is_ok());
}
