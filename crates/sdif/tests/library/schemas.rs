use sdif::{Code, Schema};

use crate::{codes, source};

fn schema(body: &str) -> Schema {
    Schema::parse(&source(&format!("kind Schema\n{body}"))).unwrap()
}

fn findings(problems: sdif::Diagnostics) -> Vec<(Code, String)> {
    problems
        .iter()
        .map(|problem| (problem.code(), problem.path().unwrap().to_owned()))
        .collect()
}

#[track_caller]
fn assert_finds(schema_body: &str, text: &str, expected: &[(Code, &str)]) {
    let expected: Vec<_> = expected
        .iter()
        .map(|&(code, path)| (code, path.to_owned()))
        .collect();
    assert_eq!(
        findings(schema(schema_body).validate(&sdif::parse(text).unwrap())),
        expected
    );
}

#[test]
fn each_type_accepts_its_values_and_no_others() {
    let cases: [(&str, &[&str], &[&str]); 12] = [
        ("Null", &["null"], &["\"null\"", "0"]),
        ("Boolean", &["true", "false"], &["\"true\"", "True"]),
        (
            "Integer",
            &["0", "-12", "+3"],
            &["\"1\"", "1.0", "007", "1e3"],
        ),
        ("Decimal", &["1", "-1.50", "1e3"], &["\"1.5\"", ".5"]),
        ("String", &["\"\"", "x", "42"], &["null"]),
        ("Path", &["\"a b/é\""], &["\"\""]),
        (
            "Identifier",
            &["a:b/c_d-e.f", "\"a\""],
            &["é", "\"a b\"", "t#1"],
        ),
        (
            "Date",
            &["2024-02-29", "\"2026-05-20\""],
            &["2026-02-29", "2026-05-20T00:00:00Z", "2026-5-1"],
        ),
        (
            "DateTime",
            &[
                "2026-05-20T18:00:00Z",
                "2026-05-20T18:00:00.5+01:00",
                "2026-05-20T18:00",
            ],
            &[
                "2026-05-20",
                "2026-05-20T25:00:00Z",
                "2026-05-20T18:00:00+25:00",
            ],
        ),
        (
            "Duration",
            &["P1Y2M3DT4H", "PT0.5S", "P2W"],
            &["P", "Pending", "3d"],
        ),
        ("Enum(a, b c)", &["a", "\"b c\""], &["A", "b"]),
        (
            "List<List<Integer>>",
            &["[]", "[[1],[]]"],
            &["[1]", "\"[]\"", "[[a]]"],
        ),
    ];
    for (name, good, bad) in cases {
        let schema = schema(&format!("fields[name,type,required]:\n  x\t{name}\ttrue\n"));
        for value in good.iter().chain(bad) {
            let text = source(&format!("x {value}\n"));
            assert_eq!(
                schema.validate(&sdif::parse(&text).unwrap()).is_empty(),
                good.contains(value),
                "{value} as {name}"
            );
        }
    }
}

#[test]
fn blocks_count_as_fields() {
    let fields = "fields[name,type,required]:\n  o\tString\ttrue\n  o.n\tInteger\ttrue\n  \
        text\tString\ttrue\n  tags\tList<Enum(a)>\ttrue\n";
    assert_finds(
        fields,
        &source("o:\n  n x\ntext \"\"\"\n\"\"\"\ntags:\n  - a\n  - b\n"),
        &[(Code::Type, "o.n"), (Code::Enum, "tags[1]")],
    );
}

#[test]
fn an_absent_table_constrains_nothing_and_an_empty_one_allows_nothing() {
    let text = source("t[a]:\nrel:\n  a p b\nrules:\n  (deny f(g(x)))\n");
    assert_finds("", &text, &[]);
    let expected = [
        (Code::TableUnknown, "t"),
        (Code::RelPredicate, "rel[0].predicate"),
        (Code::RuleFunction, "rules[0]"),
        (Code::RuleFunction, "rules[0]"),
    ];
    assert_finds(
        "tables[name]:\nrelations[predicate]:\nrule_functions[name]:\n",
        &text,
        &expected,
    );
}

#[test]
fn aliases_groups_and_string_columns_are_resolved_first() {
    let body = "columns[table,name,type,required]:\n  tasks\thours\tInteger\ttrue\n\
        relations[predicate,object_type,required]:\n  size\tInteger\ttrue\n  owner\tnull\ttrue\n";
    let text = "@sdif.ai 1.0\nalias[t=tasks,h=hours,s=size]\nt[id,h$]:\na\t1\nrel[\"a b\"]:\n  \
        s 1\n  s x\n";
    assert_finds(
        body,
        text,
        &[
            (Code::Type, "tasks[0].hours"),
            (Code::RequiredRelation, "rel.owner"),
            (Code::Type, "rel[0].subject"),
            (Code::Type, "rel[1].object"),
        ],
    );
}

#[test]
fn faults_deep_in_a_large_table_have_their_row_numbers() {
    let rows: String = (0..150_000)
        .map(|row| {
            format!(
                "  key-{}\t{}\n",
                row % 149_999,
                if row == 140_000 { "x" } else { "1" }
            )
        })
        .collect();
    let body = "tables[name,primary_key]:\n  t\tid\ncolumns[table,name,type]:\n  t\tn\tInteger\n";
    assert_finds(
        body,
        &source(&format!("t[id,n]:\n{rows}")),
        &[
            (Code::Type, "t[140000].n"),
            (Code::DuplicateKey, "t[149999].id"),
        ],
    );
}

#[test]
fn repeated_keys_are_found_in_any_order_and_with_any_line_ends() {
    let body = "tables[name,primary_key]:\n  t\tid\ncolumns[table,name,type]:\n  t\tid\tInteger\n";
    for line_end in ["\n", "\r\n", "\r"] {
        let table = |rows: &str| source(&format!("t[n,id]:\n{rows}")).replace('\n', line_end);
        assert_finds(
            body,
            &table("  a\t9\n  b\t10\n  c\tnull\n  d\tnull\n  e\t1"),
            &[],
        );
        assert_finds(
            body,
            &table("  a\t9\n  b\t10\n\n  c\t10"),
            &[(Code::DuplicateKey, "t[2].id")],
        );
        assert_finds(
            body,
            &table("  a\t1\n  b\t\"1\"\n"),
            &[(Code::Type, "t[1].id"), (Code::DuplicateKey, "t[1].id")],
        );
    }
}

#[test]
fn a_malformed_schema_is_located_in_the_schema() {
    let faults = [
        "fields[name,type]:\n  a\tList<Strng>\n",
        "fields[name,required]:\n  a\tyes\n",
        "fields[name]:\n  a\n  a\n",
        "fields[name,type]:\n  a\tRef(t)\n",
        "fields[name,type]:\n  a\tEnum()\n",
        "rule_functions[name,min_args,max_args]:\n  f\t2\t1\n",
        "\ncolumns[name]:\n",
        "\nfields x\n",
    ];
    for fault in faults {
        let error = Schema::parse(&source(&format!("kind Schema\n{fault}"))).unwrap_err();
        assert_eq!(
            (codes(&error), error[0].line()),
            (vec![Code::Schema], Some(2 + fault.lines().count())),
            "{fault}"
        );
    }
    assert_eq!(
        codes(&Schema::parse(&source("kind Plan\n")).unwrap_err()),
        [Code::Schema]
    );
}

#[test]
fn rules_hold_exactly_when_they_should() {
    let schema = schema(
        "fields[name,type,default]:\n  size\tInteger\tnull\n  mode\tString\tfast\n\
            columns[table,name,type]:\n  t\tn\tInteger\n",
    );
    let data = "size big\nblank \"\"\no:\n  x 1\nt[id,n]:\n  a\t1\n  b\tx\n  c\t\nrel:\n  \
        a p b\n  b p c\n  a p c\n  c q c\n  z q a\n";
    let cases = [
        ("missing(size)", None),
        ("missing(mode)", None),
        ("missing(o.x)", None),
        ("missing(o.y)", Some("rules[0]")),
        ("missing(blank)", Some("blank")),
        ("missing(t.n)", Some("t[2].n")),
        ("eq(n,\"x\")", Some("t[1].n")),
        ("eq mode fast", Some("rules[0]")),
        ("eq(size,small)", None),
        ("(invalid size)", Some("size")),
        ("invalid(n)", Some("t[1].n")),
        ("invalid(blank)", None),
        ("unknown(blank)", Some("blank")),
        ("unknown(t.n)", None),
        ("dangling(p)", None),
        ("dangling(rel)", Some("rel[4].subject")),
        ("cycle(p)", None),
        ("cycle(q)", Some("rel[3].object")),
    ];
    for (condition, path) in cases {
        let text = source(&format!("{data}rules:\n  (deny {condition})\n"));
        let expected: Vec<_> = path
            .map(|path| (Code::RuleDeny, path.to_owned()))
            .into_iter()
            .collect();
        assert_eq!(
            findings(sdif::check_rules(
                &sdif::parse(&text).unwrap(),
                Some(&schema)
            )),
            expected,
            "{condition}"
        );
    }
}

#[test]
fn a_rule_that_cannot_be_evaluated_is_never_silently_false() {
    let text = source(
        "rules:\n  (deny late(x))\n  (deny eq(x))\n  (deny missing(f(x)))\n  (deny invalid(x))\n",
    );
    assert_eq!(
        codes(&sdif::check_rules(&sdif::parse(&text).unwrap(), None)),
        [Code::RuleUnevaluated; 4]
    );
}
