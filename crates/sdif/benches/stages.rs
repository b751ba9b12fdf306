//! Each stage on its own, in one process: `cargo bench -p sdif --bench stages`.

use std::fmt::Write;

use divan::Bencher;
use divan::counter::BytesCount;
use sdif_lexer::token::{TermToken, tokens};

const CORPORA: [&str; 2] = ["triples", "table"];
const SCHEMA: &str = "@sdif 1.0\nkind Schema\ntables[name,primary_key]:\n  t\tid\ncolumns[table,name,type]:\n  t\tid\tIdentifier\n  t\tstate\tEnum(open,done)\n  t\tsize\tInteger\nrelations[predicate]:\n  after\n";

fn main() {
    divan::main();
}

fn corpus(name: &str) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = String::from(if name == "table" {
        "@sdif 1.0\nt[id,state,size,title]:\n"
    } else {
        "@sdif 1.0\nrel:\n"
    });
    for row in 0..200_000 {
        let _ = match name {
            "table" => writeln!(
                text,
                "  R{row}\t{}\t{}\tThe title of row {row}",
                ["open", "done"][row % 2],
                random.u16(..)
            ),
            _ => writeln!(
                text,
                "  n{} after n{}",
                random.u32(..100_000),
                random.u32(..100_000)
            ),
        };
    }
    text
}

fn on_text<R>(bencher: Bencher<'_, '_>, name: &str, stage: impl Fn(&str) -> R) {
    let text = corpus(name);
    bencher
        .counter(BytesCount::of_str(&text))
        .bench_local(|| stage(divan::black_box(&text)));
}

fn on_document<R>(bencher: Bencher<'_, '_>, name: &str, stage: impl Fn(&sdif::Document<'_>) -> R) {
    let text = corpus(name);
    let doc = sdif::parse(&text).expect("the corpus is valid");
    bencher
        .counter(BytesCount::of_str(&text))
        .bench_local(|| stage(divan::black_box(&doc)));
}

#[divan::bench(args = CORPORA)]
fn lex(bencher: Bencher<'_, '_>, name: &str) {
    on_text(bencher, name, |text| tokens::<TermToken>(text).count());
}

#[divan::bench(args = CORPORA)]
fn parse(bencher: Bencher<'_, '_>, name: &str) {
    on_text(bencher, name, |text| sdif::parse(text).is_ok());
}

#[divan::bench(args = CORPORA)]
fn validate(bencher: Bencher<'_, '_>, name: &str) {
    let schema = sdif::Schema::parse(SCHEMA).expect("the schema is valid");
    on_document(bencher, name, |doc| schema.validate(doc));
}

#[divan::bench(args = CORPORA)]
fn emit(bencher: Bencher<'_, '_>, name: &str) {
    on_document(bencher, name, sdif::canonicalize);
}

#[divan::bench(args = CORPORA)]
fn hash(bencher: Bencher<'_, '_>, name: &str) {
    on_document(bencher, name, sdif::hash);
}

#[divan::bench(args = CORPORA)]
fn format(bencher: Bencher<'_, '_>, name: &str) {
    on_document(bencher, name, sdif::format);
}
