//! `from_str` and `to_string` beside serde_json on the same values, in one process:
//! `cargo bench -p sdif --bench serde`.

#![allow(clippy::print_stdout)]

mod values;

use std::hint::black_box;
use std::time::{Duration, Instant};

use serde::Serialize;
use serde::de::DeserializeOwned;

const ITEMS: usize = 200_000;
const ROUNDS: usize = 15;

fn main() {
    println!(
        "{:<32}{:>12}{:>12}{:>8}",
        "work", "sdif", "serde_json", "ratio"
    );
    compare("a table", &values::table(ITEMS));
    compare("nested structs", &values::nested(ITEMS));
}

fn compare<T: Serialize + DeserializeOwned>(shape: &str, value: &T) {
    let write_sdif = || sdif::to_string(value).expect("SDIF can hold the value");
    let write_json = || serde_json::to_string(value).expect("JSON can hold the value");
    let (sdif, json) = (write_sdif(), write_json());
    row(
        &format!("from_str, {shape}"),
        || sdif::from_str::<T>(&sdif).expect("the SDIF reads back"),
        || serde_json::from_str::<T>(&json).expect("the JSON reads back"),
    );
    row(&format!("to_string, {shape}"), write_sdif, write_json);
}

/// Prints the best time of each. They take turns, so that a busy moment cannot favour one.
fn row<R>(work: &str, ours: impl Fn() -> R, theirs: impl Fn() -> R) {
    let mut our_best = Duration::MAX;
    let mut their_best = Duration::MAX;
    for _ in 0..ROUNDS {
        our_best = our_best.min(time(&ours));
        their_best = their_best.min(time(&theirs));
    }
    let ratio = our_best.div_duration_f64(their_best);
    println!("{work:<32}{our_best:>12.1?}{their_best:>12.1?}{ratio:>8.2}");
}

/// How long `work` takes, without dropping its result.
fn time<R>(work: impl Fn() -> R) -> Duration {
    let start = Instant::now();
    let result = black_box(work());
    let elapsed = start.elapsed();
    drop(result);
    elapsed
}
