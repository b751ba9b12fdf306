//! Whole processes against baselines, on seeded corpora: `cargo bench -p sdif-cli`.

#![expect(clippy::print_stdout, reason = "the table is the result")]

mod corpus;
mod editor;
mod measure;

use std::io;
use std::path::{Path, PathBuf};

use clap::Parser;

use corpus::Corpora;
use measure::{Job, SDIF, Timing, in_turn};

#[derive(Parser)]
struct Args {
    /// Run only the rows whose name holds this text
    filter: Option<String>,
    /// Timed runs of each command
    #[arg(long, default_value_t = 7)]
    runs: usize,
    /// Also run the large rows at ten times the size, which takes about 12 GB of disk and
    /// 6 GB of memory
    #[arg(long)]
    scaling: bool,
    /// The reference implementation's `sdif`, by absolute path
    #[arg(long)]
    reference: Option<PathBuf>,
    /// The binary of sdif-rs, by absolute path
    #[arg(long)]
    sdif_rs: Option<PathBuf>,
    /// A document to race the peers on, by absolute path, in place of a generated one of 500 KB
    #[arg(long)]
    plan: Option<PathBuf>,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

impl Args {
    fn wants(&self, name: &str) -> bool {
        self.filter
            .as_ref()
            .is_none_or(|filter| name.contains(filter))
    }
}

/// What our job is compared with.
struct Baseline {
    name: &'static str,
    job: Job,
}

/// One line of the results.
struct Row {
    name: &'static str,
    ours: Job,
    baseline: Baseline,
    /// The files whose largest size peak memory is compared with.
    inputs: Vec<PathBuf>,
}

fn sdif(args: &str, files: &[&Path]) -> Job {
    Job::new(SDIF, args, files)
}

fn large_rows(corpora: &Corpora) -> Vec<Row> {
    let Corpora {
        triples,
        prefixed,
        table,
        table_json,
        schema,
        graph,
        graph_nt,
        ..
    } = corpora;
    let row = |name, ours, baseline, inputs: &[&PathBuf]| Row {
        name,
        ours,
        baseline,
        inputs: inputs.iter().map(|&path| path.clone()).collect(),
    };
    let our_canon = |file: &Path| sdif("canon", &[file]);
    let canon = |file: &Path| Baseline {
        name: "our canon",
        job: our_canon(file),
    };
    let sort = |file: &Path| Baseline {
        name: "sort -u",
        job: Job::new("sort", "-u", &[file]),
    };
    let cut = Baseline {
        name: "cut -f1-",
        job: Job::new("cut", "-f1-", &[table]),
    };
    let jq = || Baseline {
        name: "jq -c .",
        job: Job::new("jq", "-c .", &[table_json]),
    };
    let check = |file: &Path| sdif("check --schema", &[schema, file]);
    let join = sdif("query", &[graph])
        .arg("?a depends_on ?b")
        .arg("?b owned_by ?c");
    vec![
        row(
            "canon triples",
            our_canon(triples),
            sort(triples),
            &[triples],
        ),
        row(
            "canon prefixed",
            our_canon(prefixed),
            sort(prefixed),
            &[prefixed],
        ),
        row("canon table", our_canon(table), cut, &[table]),
        row(
            "check --schema triples",
            check(triples),
            canon(triples),
            &[triples],
        ),
        row(
            "check --schema prefixed",
            check(prefixed),
            canon(prefixed),
            &[prefixed],
        ),
        row("check --schema table", check(table), canon(table), &[table]),
        row(
            "fmt --check triples",
            sdif("fmt --check", &[triples]).exits(1),
            canon(triples),
            &[triples],
        ),
        row(
            "fmt --check sorted",
            sdif("fmt --check", &[&corpora.sorted]),
            canon(&corpora.sorted),
            &[&corpora.sorted],
        ),
        row(
            "fmt --check prefixed",
            sdif("fmt --check", &[prefixed]).exits(1),
            canon(prefixed),
            &[prefixed],
        ),
        row(
            "fmt --check table",
            sdif("fmt --check", &[table]),
            canon(table),
            &[table],
        ),
        row(
            "to-json table",
            sdif("to-json", &[table]),
            jq(),
            &[table, table_json],
        ),
        row(
            "from-json table",
            sdif("from-json", &[table_json]),
            jq(),
            &[table, table_json],
        ),
        row(
            "export ntriples",
            sdif("export --to ntriples", &[graph]),
            canon(graph),
            &[graph, graph_nt],
        ),
        row(
            "import ntriples",
            sdif("import", &[graph_nt]),
            canon(graph),
            &[graph, graph_nt],
        ),
        row("query join", join, canon(graph), &[graph]),
    ]
}

fn small_rows(args: &Args, corpora: &Corpora) -> Vec<Row> {
    let plan = args.plan.as_ref().unwrap_or(&corpora.plan);
    let race = |name, job| Row {
        name: "canon plan",
        ours: sdif("canon", &[plan]),
        baseline: Baseline { name, job },
        inputs: Vec::new(),
    };
    let mut rows = Vec::new();
    if let Some(program) = &args.sdif_rs {
        rows.push(race("sdif-rs", Job::new(program, "canonical", &[plan])));
    }
    if let Some(program) = &args.reference {
        rows.push(race("the reference", Job::new(program, "canon", &[plan])));
    }
    let check = |threads| sdif("check", &[&corpora.folder]).threads(threads);
    rows.push(Row {
        name: "check 5000 files",
        ours: check("2"),
        baseline: Baseline {
            name: "one thread",
            job: check("1"),
        },
        inputs: Vec::new(),
    });
    rows
}

fn show(row: &Row, ours: Timing, baseline: Option<Timing>) -> io::Result<()> {
    let mut size: f64 = 0.0;
    for path in &row.inputs {
        size = size.max(path.metadata()?.len() as f64);
    }
    let mut memory = String::new();
    if !row.inputs.is_empty() {
        memory = format!(
            "{:.0} MB, {:.2} × {:.0} MB",
            ours.peak / 1e6,
            ours.peak / size,
            size / 1e6
        );
    }
    let comparison = match baseline {
        Some(baseline) => format!(
            "{:.1} | {:.3}",
            baseline.millis,
            ours.millis / baseline.millis
        ),
        None => "not installed | ".to_owned(),
    };
    println!(
        "| {} | {:.1} | {} | {comparison} | {memory} |",
        row.name, ours.millis, row.baseline.name
    );
    Ok(())
}

fn show_scaling(args: &Args, corpora: &Corpora) -> io::Result<()> {
    println!("\n| work at ten times the size | ms | times the time | times the memory |");
    println!("|---|--:|--:|--:|");
    let tenfold = Corpora::generate(10)?;
    for (small, large) in large_rows(corpora).iter().zip(large_rows(&tenfold)) {
        if !args.wants(small.name) {
            continue;
        }
        let large_job = large.ours.arg("--max-size=4G");
        if let [Some(one), Some(ten)] = in_turn([&small.ours, &large_job], args.runs.min(3))? {
            println!(
                "| {} | {:.0} | {:.1} | {:.1} |",
                small.name,
                ten.millis,
                ten.millis / one.millis,
                ten.peak / one.peak
            );
        }
    }
    Ok(())
}

fn main() -> io::Result<()> {
    let args = Args::parse();
    let corpora = Corpora::generate(1)?;
    println!("| work | ms | baseline | its ms | ratio | peak memory |\n|---|--:|---|--:|--:|---|");
    let mut rows = large_rows(&corpora);
    rows.extend(small_rows(&args, &corpora));
    for row in &rows {
        if args.wants(row.name) {
            let [ours, baseline] = in_turn([&row.ours, &row.baseline.job], args.runs)?;
            show(row, ours.ok_or(io::ErrorKind::NotFound)?, baseline)?;
        }
    }
    if args.wants("lsp edit") {
        let millis = editor::edit_latency(SDIF, &corpora.plan)?;
        println!("| lsp edit to diagnostics | {millis:.1} | | | | |");
    }
    if args.scaling {
        show_scaling(&args, &corpora)?;
    }
    Ok(())
}
