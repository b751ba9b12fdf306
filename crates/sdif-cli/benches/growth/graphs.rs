//! The growth of each graph reader and writer, of queries, and of the tokenizers.

use std::hint::black_box;

use sdif::Tokenizer;
use sdif::graph::{self, Format, Options, Query};

use crate::graph_shapes::{DOCUMENTS, FOREIGN, QUERIES, expand};

/// Texts that a tokenizer cannot split into words, or can split only by looking far ahead.
const UNBROKEN: &[&str] = &[
    "«a»", "«№»", "« »x", "«\n »x", "«é»", "«語A»", "«😀»", "«'s»",
];

/// Some work, and its input at any size.
pub(crate) struct Case {
    pub(crate) name: String,
    pub(crate) make: Box<dyn Fn(usize) -> String>,
    pub(crate) run: Box<dyn Fn(&str)>,
}

impl Case {
    fn new<T>(
        name: String,
        make: impl Fn(usize) -> String + 'static,
        run: impl Fn(&str) -> T + 'static,
    ) -> Self {
        Self {
            name,
            make: Box::new(make),
            run: Box::new(move |text| drop(black_box(run(text)))),
        }
    }
}

fn options(format: Format) -> Options {
    match format {
        Format::CdmiMetadata => Options::new().subject("n10000"),
        _ => Options::new(),
    }
}

fn export(text: &str, format: Format) -> sdif::Result<String> {
    Ok(graph::export(&sdif::parse(text)?, format, &options(format))?.into_text())
}

fn import(text: &str, format: Format) -> sdif::Result<String> {
    Ok(graph::import(text, format, &options(format))?.into_text())
}

fn ask(text: &str, patterns: &[&str]) -> sdif::Result<graph::Answers> {
    Query::parse(patterns)?
        .rows(true)
        .ask([&sdif::parse(text)?])
}

pub(crate) fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for &body in DOCUMENTS {
        let document = move |times| format!("@sdif 1.0\n{}", expand(body, times));
        assert!(sdif::parse(&document(2)).is_ok(), "{body:?} is not valid");
        for &format in Format::ALL {
            let name = format!("export {format}: {body:?}");
            cases.push(Case::new(name, document, move |text| export(text, format)));
            if format.is_readable() && export(&document(2), format).is_ok() {
                let name = format!("import {format}: {body:?}");
                let make = move |times| export(&document(times), format).unwrap_or_default();
                cases.push(Case::new(name, make, move |text| import(text, format)));
            }
        }
        for &patterns in QUERIES {
            let name = format!("query {patterns:?}: {body:?}");
            cases.push(Case::new(name, document, move |text| ask(text, patterns)));
        }
    }
    for &(format, template) in FOREIGN {
        let name = format!("import {format}: {template:?}");
        let make = move |times| expand(template, times);
        cases.push(Case::new(name, make, move |text| import(text, format)));
    }
    for &template in UNBROKEN {
        for tokenizer in [Tokenizer::Cl100k, Tokenizer::O200k] {
            let name = format!("tokens {}: {template:?}", tokenizer.name());
            let make = move |times| expand(template, times);
            cases.push(Case::new(name, make, move |text| tokenizer.count(text)));
        }
    }
    cases
}
