//! Nothing is quadratic: `cargo bench -p sdif-cli --bench growth`.
//!
//! Each sample is repeated to a small size and to eight times that, in several ways. The run fails
//! if the work of any command then takes more than twelve times as long. Graphs and the texts for
//! the tokenizers grow from templates instead.

#![expect(clippy::print_stdout, reason = "the list is the result")]

mod editing;
mod graph_shapes;
mod graphs;
mod repeats;
mod samples;
mod work;

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use clap::Parser;

use repeats::REPEATS;
use work::WORK;

const GROWTH: usize = 8;
const MOST_SLOWDOWN: f64 = 12.0;
/// The size of the smaller text, in bytes.
const SMALL: usize = 16_000;
/// A text that takes less than this was refused at once, and its time is mostly noise.
const LEAST_TIME: Duration = Duration::from_micros(500);

#[derive(Parser)]
struct Args {
    /// Run only the commands whose name holds this text
    filter: Option<String>,
    /// A folder of more samples, by absolute path
    #[arg(long)]
    samples: Option<PathBuf>,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

fn best_time(run: &dyn Fn(&str), text: &str, runs: usize) -> Duration {
    let mut best = Duration::MAX;
    for _ in 0..runs {
        let start = Instant::now();
        run(text);
        best = best.min(start.elapsed());
    }
    best
}

/// How many times as long the larger text takes, if that is too many. `make` gives a text of so
/// many copies, each of about `copy_len` bytes.
fn excess(run: &dyn Fn(&str), make: &dyn Fn(usize) -> String, copy_len: usize) -> Option<f64> {
    let mut slowdown = 0.0;
    // Noise and the processor's cache can make one measurement look bad. Quadratic work looks bad
    // again with more runs, and at a larger size.
    for (size, runs) in [(SMALL, 1), (SMALL, 9), (2 * SMALL, 9)] {
        let times = size.div_ceil(copy_len);
        let small = best_time(run, &make(times), runs);
        let large = best_time(run, &make(GROWTH * times), runs);
        slowdown = large.as_secs_f64() / small.as_secs_f64();
        if slowdown <= MOST_SLOWDOWN || large < LEAST_TIME {
            return None;
        }
    }
    Some(slowdown)
}

fn main() -> io::Result<ExitCode> {
    let args = Args::parse();
    let filter = args.filter.unwrap_or_default();
    let samples = samples::all(args.samples.as_deref())?;
    let (mut measured, mut failed) = (0, 0);
    for sample in &samples {
        for repeat in REPEATS {
            let is_valid = sdif::parse(&(repeat.make)(&sample.text, 2)).is_ok();
            for work in WORK {
                if !work.name.contains(&filter) || (work.needs_valid_text && !is_valid) {
                    continue;
                }
                measured += 1;
                let make = |times| (repeat.make)(&sample.text, times);
                if let Some(slowdown) = excess(&work.run, &make, sample.text.len()) {
                    failed += 1;
                    println!(
                        "{slowdown:.0} ×: {}, {}: {}",
                        work.name, repeat.name, sample.name
                    );
                }
            }
        }
    }
    for case in graphs::cases() {
        if !case.name.contains(&filter) {
            continue;
        }
        measured += 1;
        let copy_len = (case.make)(2).len().saturating_sub((case.make)(1).len());
        // The Turtle writer tries each of its first 1,000 prefixes on each IRI, so the last
        // measurement has to start well past that many copies.
        let copy_len = copy_len.clamp(1, 2 * SMALL / 3000);
        if let Some(slowdown) = excess(&case.run, &case.make, copy_len) {
            failed += 1;
            println!("{slowdown:.0} ×: {}", case.name);
        }
    }
    let count = samples.len();
    println!("{count} samples, {measured} measurements, {failed} past {MOST_SLOWDOWN} ×");
    Ok(if failed == 0 && measured > 0 {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}
