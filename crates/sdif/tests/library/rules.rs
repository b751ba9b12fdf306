//! Evaluating rules.

use sdif::{Code, Diagnostics, Limits, Loader};

use crate::schemas::{findings, schema};
use crate::{codes, source};

fn evaluate(body: &str, schema_body: Option<&str>) -> Diagnostics {
    let schema = schema_body.map(schema);
    sdif::check_rules(&sdif::parse(&source(body)).unwrap(), schema.as_ref())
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

const DATA: &str = "status draft\nowner:\n  name Ada\ntasks[id,state]:\n  a\topen\nrel:\n  \
                    a calls a\n";

/// The hint of the one warning about a name that `condition` earns, if it earns any.
#[track_caller]
fn name_hint(condition: &str, schema_body: Option<&str>) -> Option<String> {
    let problems = evaluate(
        &format!("{DATA}rules:\n  (deny {condition})\n"),
        schema_body,
    );
    let first = problems.first()?;
    assert_eq!(codes(&problems), [Code::RuleName], "{condition}");
    assert!(!problems.has_errors());
    Some(first.hint().unwrap().to_owned())
}

#[test]
fn a_name_that_matches_nothing_is_reported_if_it_is_a_near_miss() {
    for (condition, meant) in [
        ("cycle(call)", "calls"),
        ("dangling(Calls)", "calls"),
        ("dangling(relations)", "rel"),
        ("eq(staus,draft)", "status"),
        ("eq(owner.nmae,Ada)", "owner.name"),
        ("eq(onwer.name,Ada)", "owner.name"),
        ("eq(task.state,open)", "tasks.state"),
        ("eq(tasks.stat,open)", "tasks.state"),
        ("eq(sate,open)", "state"),
    ] {
        let expected = format!("did you mean `{meant}`?");
        assert_eq!(name_hint(condition, None), Some(expected));
    }
    for condition in ["cycle(after)", "cycle(ref)", "eq(size,1)", "eq(tasks.to,1)"] {
        assert_eq!(name_hint(condition, None), None, "{condition}");
    }
    let nested = evaluate("o:\n  size 1\n  rules:\n    (deny eq(szie,1))\n", None);
    assert_eq!(nested[0].hint(), Some("did you mean `size`?"));
    let missing = evaluate("owner a\nrules:\n  (deny missing(ownr))\n", None);
    assert_eq!(codes(&missing), [Code::RuleDeny]);
    assert!(missing[0].message().contains("nearest name is `owner`"));
}

#[test]
fn a_name_that_matches_nothing_is_reported_if_the_schema_lacks_it() {
    let body = Some("fields[name]:\n  size\n  statue\nrelations[predicate]:\n  calls\n  call\n");
    for condition in ["cycle(after)", "eq(colour,red)", "invalid(colour)"] {
        let hint = name_hint(condition, body).unwrap();
        assert!(hint.contains("schema does not declare"), "{condition}");
    }
    assert_eq!(
        name_hint("eq(szie,1)", body).unwrap(),
        "did you mean `size`?"
    );
    // With no type to break, it could never be true.
    assert!(name_hint("invalid(status)", body).is_some());
    // A declared name may be absent, and a present one undeclared.
    for condition in [
        "cycle(call)",
        "eq(statue,x)",
        "invalid(size)",
        "eq(status,x)",
    ] {
        assert_eq!(name_hint(condition, body), None, "{condition}");
    }
    assert_eq!(name_hint("cycle(after)", Some("for_kind Plan\n")), None);
}

#[test]
fn an_empty_object_does_not_pass_missing_in_silence() {
    let problems = evaluate("title:\nrules:\n  (deny missing(title))\n", None);
    assert!(!problems.has_errors());
    assert_eq!(findings(problems), [(Code::FieldEmpty, "title".to_owned())]);
}

#[test]
fn rules_together_find_what_each_finds_alone() {
    let schema = Some("columns[table,name,type]:\n  t\tb\tInteger\n  t\td\tInteger\n");
    let data = "t[a,b,c,d]:\n  x\t1\t\ty\n  y\tx\tx\t2\n  x\tnull\ty\tx\nu[d]:\n  x\nrel:\n  \
                a p a\n  a q b\n  b q a\n";
    let conditions = "eq(d,x) eq(t.d,x) eq(d,y) eq(a,x) missing(c) missing(t.b) invalid(d) \
                      invalid(t.b) cycle(p) cycle(q) dangling(q) dangling(rel)";
    let messages = |rules: &str| {
        let problems = evaluate(&format!("{data}rules:\n{rules}"), schema);
        let messages = problems.iter().map(|problem| problem.message().to_owned());
        messages.collect::<Vec<_>>()
    };
    let mut rules = String::new();
    let mut alone = Vec::new();
    for condition in conditions.split(' ') {
        for action in ["deny", "warn"] {
            let rule = format!("  ({action} {condition})\n");
            assert!(!messages(&rule).is_empty(), "{rule}");
            alone.extend(messages(&rule));
            rules += &rule;
        }
    }
    assert_eq!(messages(&rules), alone);
}

/// At one pass for each rule, this would read 1,600 million rows and triples.
#[test]
fn findings_are_counted_exactly_for_many_rules_over_much_data() {
    const COUNT: usize = 20_000;
    let mut body = "t[id,n]:\n".to_owned();
    for index in 0..COUNT {
        body += &format!("  k{index}\tnull\n");
    }
    for index in 0..COUNT {
        body += &format!("rel:\n  k{index} p{index} k{index}\n");
        body += &format!("rules:\n  (deny eq(id,k{index}))\n  (deny cycle(p{index}))\n");
        body += &format!("o{index}:\n  rules:\n    (warn missing(n))\n    (deny dangling(rel))\n");
    }
    let mut limits = Limits::default();
    limits.max_diagnostics = 10;
    let text = source(&body);
    let problems = sdif::check_rules(&Loader::new().limits(limits).parse(&text).unwrap(), None);
    assert_eq!(problems.len(), 10);
    assert_eq!(problems.error_count(), 2 * COUNT);
    assert_eq!(problems.warning_count(), COUNT * COUNT);
}
