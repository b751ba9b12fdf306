//! Errors as Rust programs print them.

use std::collections::BTreeMap;
use std::error::Error;
use std::io;

use miette::{GraphicalReportHandler, GraphicalTheme};
use sdif::{Checker, Input, Limits, Loader};

use crate::source;

const TWO_MISTAKES: &str = "@sdif 1.0\nname: Ada\nage = 36\n";

#[test]
fn one_line_has_the_path_and_the_hint_and_the_alternate_form_has_every_problem() {
    let no_header = sdif::parse("kind Plan\n").unwrap_err().to_string();
    assert!(no_header.contains("`@sdif 1.0`"), "{no_header}");

    let unfit = sdif::from_str::<BTreeMap<String, Vec<u8>>>(&source("sizes [1,x]\n"));
    assert_eq!(
        unfit.unwrap_err().to_string(),
        "2:10: error: SDIF_TYPE: expected u8, but found string \"x\" (at `sizes[1]`)"
    );

    let error = sdif::parse(TWO_MISTAKES).unwrap_err();
    let all = format!("{error:#}");
    let lines: Vec<_> = all.lines().collect();
    assert_eq!(error.to_string(), format!("{} (and 1 more)", lines[0]));
    assert!(lines[0].ends_with("(hint: write `name Ada`)"), "{all}");
    assert!(lines[1].ends_with("(hint: write `age 36`)"), "{all}");
}

#[test]
fn miette_shows_each_message_hint_and_excerpt_once() {
    let error = sdif::parse(TWO_MISTAKES).unwrap_err();
    let mut report = String::new();
    GraphicalReportHandler::new_themed(GraphicalTheme::none())
        .with_wrap_lines(false)
        .render_report(&mut report, &error)
        .unwrap();
    for problem in &error {
        let equals = error
            .iter()
            .filter(|other| other.message() == problem.message());
        let count = report.matches(problem.message()).count();
        assert_eq!(count, equals.count(), "{report}");
    }
    for once in ["`name Ada`", "`age 36`", "| name: Ada", "| age = 36"] {
        assert_eq!(report.matches(once).count(), 1, "{report}");
    }
}

#[test]
fn an_io_error_is_the_source() {
    let kind = |error: sdif::Error| error.source()?.downcast_ref().map(io::Error::kind);
    let missing = sdif::from_path::<u8>("no-such-file.sdif").unwrap_err();
    assert_eq!(kind(missing), Some(io::ErrorKind::NotFound));
    let full = sdif::to_writer(&mut [0; 4][..], &1).unwrap_err();
    assert_eq!(kind(full), Some(io::ErrorKind::WriteZero));
    assert_eq!(kind(sdif::parse("").unwrap_err()), None);
}

#[test]
fn the_error_can_cross_threads_and_panics() {
    fn is_portable<T: Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    is_portable::<sdif::Error>();
}

#[test]
fn messages_name_what_a_program_can_set_and_no_flag() {
    let mut limits = Limits::default();
    limits.max_depth = 0;
    let load = |loader: Loader, body: &str| {
        let input = Input::new("a.sdif", source(body));
        loader.load_input(input).unwrap_err()
    };
    let check = |body: &str| {
        let text = source(body);
        let checker = Checker::new().rules(true).portable(true);
        let report = checker.check_document(&sdif::parse(&text).unwrap(), None);
        report.diagnostics().clone()
    };
    let deep_json = sdif::FromJson::new(r#"{"a":{}}"#, None, limits).unwrap();
    let no_folders = Loader::new().allow_includes([""; 0]);
    let cases = [
        (
            load(Loader::new().limits(limits), "a:\n"),
            "Limits::max_depth",
        ),
        (deep_json.warnings().clone(), "Limits::max_depth"),
        (
            load(Loader::new(), "@include b\n"),
            "Loader::allow_includes",
        ),
        (load(no_folders, "@include b\n"), "Loader::allow_includes"),
        (check("schema absent\n"), "Checker::schema"),
        (check("rules:\n  (deny unknown(a))\n"), "Checker::schema"),
        (
            check("rel:\n  a p b\n  a p b\n"),
            "Canonical::keep_duplicates",
        ),
    ];
    for (problems, name) in cases {
        let text = format!("{problems:#}");
        assert!(text.contains(name) && !text.contains("`--"), "{text}");
    }
}
