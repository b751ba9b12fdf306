//! What each command does with a text, as library calls.

use std::hint::black_box;

use sdif::csv;
use sdif::graph::{self, Format, Options};
use sdif::{AiView, Checker, Document, FromJson, Input, Limits, ToJson};

use crate::editing;

pub(crate) struct Work {
    pub(crate) name: &'static str,
    pub(crate) needs_valid_text: bool,
    pub(crate) run: fn(&str),
}

const fn on_any_text(name: &'static str, run: fn(&str)) -> Work {
    Work {
        name,
        needs_valid_text: false,
        run,
    }
}

const fn on_valid_text(name: &'static str, run: fn(&str)) -> Work {
    Work {
        name,
        needs_valid_text: true,
        run,
    }
}

pub(crate) const WORK: &[Work] = &[
    on_any_text("check", check),
    on_any_text("fmt --repair", |text| drop(black_box(sdif::repair(text)))),
    on_valid_text("fmt", |text| with_document(text, sdif::format)),
    on_valid_text("hash", |text| with_document(text, sdif::hash)),
    on_valid_text("ai", |text| {
        with_document(text, |doc| AiView::new(doc).to_string())
    }),
    on_valid_text("to-json, from-json", |text| {
        with_document(text, through_json)
    }),
    on_valid_text("from-json --compact", |text| {
        with_document(text, through_compact_json)
    }),
    on_valid_text("JSON Lines", |text| with_document(text, through_json_lines)),
    on_valid_text("export, import", |text| with_document(text, through_turtle)),
    on_valid_text("export, import of CSV", |text| {
        with_document(text, through_csv)
    }),
    on_any_text("import of CSV", |text| drop(black_box(from_csv(text)))),
    on_valid_text("infer", |text| {
        with_document(text, |doc| sdif::infer_schema([doc]))
    }),
    on_valid_text("query", |text| {
        with_document(text, |doc| graph::query(doc, &["?s ?p ?o"]))
    }),
    on_valid_text("diff", |text| with_document(text, diff_with_canonical)),
    on_valid_text("get", |text| with_document(text, editing::get_the_last)),
    on_valid_text("edit", |text| with_document(text, editing::edit_each_part)),
    on_any_text("merge", editing::merge_two_changes),
];

/// A longer text may pass a limit that the short one did not, and is then only parsed.
fn with_document<T>(text: &str, work: impl Fn(&Document<'_>) -> T) {
    if let Ok(doc) = sdif::parse(text) {
        black_box(work(&doc));
    }
}

fn check(text: &str) {
    let checker = Checker::new().rules(true).portable(true);
    black_box(checker.check_with([text], |text| Ok(Input::new("sample.sdif", text))));
}

fn through_json(doc: &Document<'_>) -> sdif::Result<String> {
    sdif::from_json(&sdif::to_json(doc)?)
}

fn through_csv(doc: &Document<'_>) -> sdif::Result<String> {
    from_csv(&csv::export(doc, &csv::Options::new())?.to_string())
}

fn from_csv(text: &str) -> sdif::Result<String> {
    Ok(csv::import(text, &csv::Options::new())?.to_string())
}

fn through_compact_json(doc: &Document<'_>) -> sdif::Result<String> {
    let json = sdif::to_json(doc)?;
    let converted = FromJson::new(&json, None, Limits::default())?;
    Ok(converted.compact(true).to_string())
}

fn through_json_lines(doc: &Document<'_>) -> sdif::Result<String> {
    let lines = ToJson::new(doc)?.lines()?.to_string();
    Ok(FromJson::lines(&lines, None, Limits::default())?.to_string())
}

fn through_turtle(doc: &Document<'_>) -> sdif::Result<String> {
    let turtle = graph::export(doc, Format::Turtle, &Options::new())?;
    Ok(graph::import(turtle.text(), Format::Turtle, &Options::new())?.into_text())
}

fn diff_with_canonical(doc: &Document<'_>) -> sdif::Result<usize> {
    let changed = sdif::canonicalize(doc)
        .replace('1', "2")
        .replacen("2.0", "1.0", 1);
    Ok(sdif::diff(doc, &sdif::parse(&changed)?, None)?.len())
}
