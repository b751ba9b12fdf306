//! The runner of `spec-tests/`; its README describes the cases.

use std::path::Path;

use miette::{GraphicalReportHandler, GraphicalTheme};
use sdif::{Canonical, Checker, Diagnostics, Input, Loader, Schema};

fn check(path: &Path, schema: Option<&str>, text: &str) -> Diagnostics {
    let mut checker = Checker::new().rules(path.parent().unwrap().ends_with("evaluation"));
    if let Some(schema) = schema {
        checker = checker
            .schema("schema.sdif")
            .overlay(Path::new("schema.sdif"), schema);
    }
    checker.check_with([text], |text| Ok(Input::new("case.sdif", text)))[0]
        .diagnostics()
        .clone()
}

#[test]
fn cases() {
    insta::glob!("../../../../spec-tests", "*/*.sdif", |path| {
        let name = path.file_stem().unwrap().to_str().unwrap();
        if name.ends_with(".schema") {
            return;
        }
        let whole = std::fs::read_to_string(path).unwrap();
        let (text, expected) = whole.split_at(whole.find("# expect ").unwrap_or(whole.len()));
        let schema = std::fs::read_to_string(path.with_extension("schema.sdif")).ok();
        let problems = check(path, schema.as_deref(), text);
        let line = |p: &sdif::Diagnostic| {
            format!(
                "# expect {} {} {}:{}\n",
                p.severity(),
                p.code(),
                p.line().unwrap(),
                p.column().unwrap()
            )
        };
        assert_eq!(
            problems.iter().map(line).collect::<String>(),
            expected,
            "{}",
            path.display()
        );

        let mut snapshot = String::new();
        if crate::invariants::sdif(text) && !problems.has_errors() {
            let (doc, schema) = (
                Loader::new().parse(text).unwrap(),
                schema.map(|schema| Schema::parse(&schema).unwrap()),
            );
            let canonical = schema
                .iter()
                .try_fold(Canonical::new(&doc), Canonical::schema)
                .unwrap();
            snapshot = format!(
                "== canonical\n{canonical}== formatted\n{}",
                sdif::format(&doc)
            );
        }
        let handler = GraphicalReportHandler::new_themed(GraphicalTheme::unicode_nocolor())
            .with_wrap_lines(false)
            .with_show_related_as_nested(true);
        for problem in &problems {
            snapshot += "== ";
            handler.render_report(&mut snapshot, problem).unwrap();
        }
        let mut settings = insta::Settings::new();
        settings.set_snapshot_path(path.parent().unwrap());
        settings.set_prepend_module_to_snapshot(false);
        settings.set_omit_expression(true);
        settings.bind(|| insta::assert_snapshot!(name, snapshot + "== end"));
    });
}
