//! Tests of the library, through its public surface.

mod buffered;
mod conveniences;
#[cfg(feature = "csv")]
mod csv;
mod describe;
mod doubts;
mod editing;
mod errors;
mod flatten;
#[path = "../support/generate.rs"]
mod generate;
#[cfg(feature = "graph")]
mod graph;
mod hints;
mod infer;
#[path = "../support/invariants.rs"]
mod invariants;
mod item_tables;
mod json;
mod limits;
mod loading;
#[path = "../support/merge_invariants.rs"]
mod merge_invariants;
#[cfg(all(feature = "csv", feature = "graph"))]
mod one_reading;
mod projects;
mod properties;
mod reader;
mod reads_alike;
mod reference;
mod relations;
mod repair;
mod rules;
mod schema_parts;
mod schemas;
mod sections;
mod slips;
mod spec;
#[cfg(feature = "tokens")]
mod tokens;
mod typed;
mod validation_fast_paths;
mod value_doubts;
mod verdicts;

/// `body` under a header.
fn source(body: &str) -> String {
    format!("@sdif 1.0\n{body}")
}

/// The canonical form of `body`, without its header.
#[track_caller]
fn canon(body: &str) -> String {
    sdif::canonicalize(&sdif::parse(&source(body)).unwrap()).replacen("@sdif 1.0\n", "", 1)
}

fn codes(problems: &sdif::Diagnostics) -> Vec<sdif::Code> {
    problems.iter().map(sdif::Diagnostic::code).collect()
}

/// Runs `check` with each of `count` seeds. `SDIF_TEST_SCALE` multiplies them, for a longer search.
fn seeded(count: u64, mut check: impl FnMut(&mut fastrand::Rng)) {
    let scale = std::env::var("SDIF_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    (0..count * scale).for_each(|seed| check(&mut fastrand::Rng::with_seed(seed)));
}
