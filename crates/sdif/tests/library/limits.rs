//! Huge and hostile inputs are handled, or refused by name. A quadratic step would hang these tests.

use sdif::{Code, Limits, Loader};

use crate::{codes, source};

const MANY: usize = 300_000;

fn refusal(text: &str) -> (Code, String) {
    let error = sdif::parse(text).unwrap_err();
    let last = error.last().unwrap();
    (
        last.code(),
        last.message().split('`').nth(1).unwrap().to_owned(),
    )
}

#[test]
fn deep_nesting_is_refused_by_its_limit() {
    let list = "[".repeat(MANY) + &"]".repeat(MANY);
    let bodies = [
        format!("a {list}\n"),
        format!("t[a]:\n  x\n  {list}\n"),
        format!("rules:\n  (deny {}\n", "f(".repeat(MANY)),
        format!("rules:\n  (deny {}\n", "(f ".repeat(MANY)),
    ];
    for body in bodies {
        assert_eq!(
            refusal(&source(&body)),
            (
                Code::PolicyNestingDepth,
                "Limits::max_list_depth".to_owned()
            )
        );
    }
}

#[test]
fn each_limit_allows_exactly_its_value() {
    let objects = |depth| {
        (0..depth)
            .map(|level| format!("{:level$}o:\n", ""))
            .collect::<String>()
    };
    type BodyOfSize<'a> = &'a dyn Fn(usize) -> String;
    let cases: [(BodyOfSize<'_>, usize, Code); 5] = [
        (&objects, 16, Code::PolicyNestingDepth),
        (
            &|depth| format!("a {}{}\n", "[".repeat(depth), "]".repeat(depth)),
            64,
            Code::PolicyNestingDepth,
        ),
        (
            &|len| format!("t[a]:\n  x\n  {}\n", "x".repeat(len)),
            200,
            Code::PolicyStringLength,
        ),
        (
            &|rows| "t[a]:\n".to_owned() + &"  x\n".repeat(rows),
            5,
            Code::PolicyTableRowCount,
        ),
        (
            &|count| {
                format!(
                    "t[{}]:\n",
                    (0..count)
                        .map(|n| n.to_string())
                        .collect::<Vec<_>>()
                        .join(",")
                )
            },
            7,
            Code::PolicyTableColumnCount,
        ),
    ];
    let mut limits = Limits::default();
    (limits.max_string, limits.max_rows, limits.max_columns) = (200, 5, 7);
    for (body, limit, code) in cases {
        let read = |size| {
            Loader::new()
                .limits(limits)
                .parse(&source(&body(size)))
                .map(drop)
                .map_err(|error| codes(&error))
        };
        assert_eq!([read(limit), read(limit + 1)], [Ok(()), Err(vec![code])]);
    }
}

#[test]
fn the_deepest_allowed_document_fits_a_small_stack() {
    let body: String = (0..Limits::MAX_DEPTH)
        .map(|level| format!("{:level$}o:\n", ""))
        .collect();
    assert!(crate::invariants::sdif(&source(&body)));
}

#[test]
fn aliases_and_groups_count_towards_the_size() {
    let long = "x".repeat(1 << 20);
    for text in [
        format!("@sdif.ai 1.0\nalias[a={long}]\n{}", "a 1\n".repeat(2000)),
        format!("@sdif.ai 1.0\nrel[{long}]:\n{}", "  p o\n".repeat(2000)),
    ] {
        assert_eq!(
            refusal(&text),
            (Code::PolicyDocumentSize, "Limits::max_size".to_owned())
        );
    }
}

#[test]
fn a_flood_is_counted_and_errors_outrank_warnings() {
    let mut limits = Limits::default();
    limits.max_diagnostics = 100;
    let error = Loader::new()
        .limits(limits)
        .parse(&source(&("a two words\n".repeat(MANY) + "bad\n")))
        .unwrap_err();
    assert_eq!(
        (
            error.len(),
            error.omitted(),
            error.error_count(),
            error[99].code()
        ),
        (100, MANY - 99, 1, Code::Field)
    );
}

#[test]
fn many_blocks_fields_and_comments_are_handled() {
    let body: String = (0..MANY / 10)
        .map(|n| format!("f{n} 1\n# note\nrel:\n  s{} p o # why\n", MANY - n))
        .collect();
    assert!(crate::invariants::sdif(&source(&body)));
}

#[test]
fn an_error_far_along_a_huge_line_has_a_short_excerpt() {
    let error = sdif::parse(&source(&format!("a \"{}\\q\"\n", "é".repeat(500_000)))).unwrap_err();
    assert_eq!(error[0].column(), Some(500_004));
    let mut shown = String::new();
    miette::GraphicalReportHandler::new()
        .render_report(&mut shown, &error[0])
        .unwrap();
    assert!(shown.len() < 1500, "{shown}");
}

#[test]
fn endless_input_is_refused() {
    let mut limits = Limits::default();
    limits.max_size = 1 << 20;
    assert_eq!(
        codes(&sdif::Input::from_reader(std::io::repeat(b'y'), "<stdin>", &limits).unwrap_err()),
        [Code::PolicyDocumentSize]
    );
}

#[test]
fn a_long_chain_of_triples_is_walked_without_recursion() {
    let chain: String = (0..MANY)
        .map(|n| format!("  n{n} after n{}\n", (n + 1) % MANY))
        .collect();
    let text = source(&format!("rel:\n{chain}rules:\n  (deny cycle(after))\n"));
    let found = sdif::check_rules(&sdif::parse(&text).unwrap(), None);
    assert!(
        found[0].message().ends_with("n11 -> … (299988 more) -> n0"),
        "{found}"
    );
}
