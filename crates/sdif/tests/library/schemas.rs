use sdif::{Code, Schema};

use crate::{codes, source};

pub(crate) fn schema(body: &str) -> Schema {
    Schema::parse(&source(&format!("kind Schema\n{body}"))).unwrap()
}

pub(crate) fn findings(problems: sdif::Diagnostics) -> Vec<(Code, String)> {
    problems
        .iter()
        .map(|problem| (problem.code(), problem.path().unwrap().to_owned()))
        .collect()
}

#[track_caller]
pub(crate) fn assert_finds(schema_body: &str, text: &str, expected: &[(Code, &str)]) {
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
        &[
            (Code::Type, "o"),
            (Code::Type, "o.n"),
            (Code::Enum, "tags[1]"),
        ],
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
fn dates_and_durations_are_exact_or_loose_or_wrong() {
    let cases = [
        (
            "DateTime",
            "2026-05-20T18:00 2026-05-20T18:00:00.1234567890Z 2026-05-20T18:00:00,5-03:30 \
             2016-12-31T23:59:60Z 2026-05-20T18:00+01 20260520T180000.000000000001+0100 \
             20260520T1800Z",
            "2026-05-20T18 2026-05-20T18Z 20260520T18:00:00Z 2026-05-20T180000Z \
             2026-05-20T18:00:00+01:00:30 2026-05-20T18:00:00+0100 2026-05-20T18:00:00z \
             +002026-05-20T18:00",
            "2026-05-20T 2026-02-30T18:00 2026-05-20T24:00 2026-05-20T18:60 2026-05-20T18:00:61 \
             2026-05-20T18:00:00. 2026-05-20T18:00+24:00 2026-05-20T18:00+01:60 2026-05-20T18:é",
        ),
        (
            "Duration",
            "P0.5D P0,5Y P1Y2.5M P1.5W P1DT0.5H PT0.1234567890S P1Y2M3W4DT5H6M7S P100000Y",
            "P1d P1Dt2H PT1h30m",
            "P PT P1DT P1 P.5D P1.D P0.5DT1H P0.5Y1D PT1.5H1M P1D1Y P1D1D P1H PT1D -P1D P1é",
        ),
    ];
    for (name, exact, loose, wrong) in cases {
        let schema = schema(&format!(
            "fields[name,type]:\n  x\t{name}\n  list\tList<{name}>\n\
             columns[table,name,type]:\n  t\tc\t{name}\n\
             relations[predicate,subject_type,object_type]:\n  p\t{name}\t{name}\n"
        ));
        for (values, expected) in [
            (exact, &[][..]),
            (loose, &[Code::TimeForm; 5]),
            (wrong, &[Code::Type; 5]),
        ] {
            for value in values.split(' ') {
                let quoted = format!("\"{value}\"");
                let text = source(&format!(
                    "x {quoted}\nlist [{quoted}]\nt[c]:\n  {value}\nrel:\n  {quoted} p {quoted}\n"
                ));
                let problems = schema.validate(&sdif::parse(&text).unwrap());
                assert_eq!(codes(&problems), expected, "{value}");
                assert_eq!(problems.has_errors(), values == wrong, "{value}");
            }
        }
    }
}

#[test]
fn a_misspelt_column_is_reported_once() {
    let body = "tables[name,primary_key]:\n  t\tkey\ncolumns[table,name,type,required]:\n  \
                t\thours\tInteger\tfalse\n  t\towner\tString\ttrue\n";
    let table = |columns: &str| source(&format!("t[{columns}]:\n"));
    let misspelt = Code::ColumnMisspelt;
    assert_finds(body, &table("owner,huors"), &[(misspelt, "t.huors")]);
    assert_finds(body, &table("owner,Key"), &[(misspelt, "t.Key")]);
    assert_finds(body, &table("ownr"), &[(Code::RequiredColumn, "t.owner")]);
    // Beside the declared column, it is a column of its own.
    assert_finds(body, &table("owner,hours,hour,notes"), &[]);
}

#[test]
fn an_empty_object_where_text_is_declared_is_a_warning() {
    let body = "fields[name,type,required]:\n  title\tString\ttrue\n  o.id\tIdentifier\ttrue\n  \
                note\tString\tfalse\n  tags\tList<String>\ttrue\n  any\tnull\ttrue\n";
    let text = source("title:\no:\n  id:\nnote:\ntags:\nany:\n");
    let expected = [
        (Code::FieldEmpty, "title"),
        (Code::FieldEmpty, "o.id"),
        (Code::FieldEmpty, "note"),
    ];
    assert_finds(body, &text, &expected);
    let problems = schema(body).validate(&sdif::parse(&text).unwrap());
    assert!(!problems.has_errors());
}
