//! Whole processes against baselines, on seeded corpora: `cargo bench -p sdif-cli`.

#![expect(clippy::print_stdout, reason = "the table is the result")]

mod corpus;
mod editor;
mod measure;

use std::io;
use std::path::{Path, PathBuf};

use clap::Parser;

use corpus::Corpora;
use measure::{Job, Timing, in_turn};

const SDIF: &str = env!("CARGO_BIN_EXE_sdif");

#[derive(Parser)]
struct Args {
    /// Run only the rows whose name holds this text
    filter: Option<String>,
    /// Timed runs of each command
    #[arg(long, default_value_t = 7)]
    runs: usize,
    /// Also run the large rows at ten times the size, which takes about 12 GB of disk and 6 GB of memory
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

/// One line of the results.
struct Row {
    name: &'static str,
    ours: Job,
    baseline: (&'static str, Job),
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
    let canon = |file: &Path| ("our canon", sdif("canon", &[file]));
    let sort = |file: &Path| ("sort -u", Job::new("sort", "-u", &[file]));
    let jq = || ("jq -c .", Job::new("jq", "-c .", &[table_json]));
    let check = |file: &Path| sdif("check --schema", &[schema, file]);
    let join = sdif("query", &[graph])
        .arg("?a depends_on ?b")
        .arg("?b owned_by ?c");
    vec![
        row("canon triples", canon(triples).1, sort(triples), &[triples]),
        row(
            "canon prefixed",
            canon(prefixed).1,
            sort(prefixed),
            &[prefixed],
        ),
        row(
            "canon table",
            canon(table).1,
            ("cut -f1-", Job::new("cut", "-f1-", &[table])),
            &[table],
        ),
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
    let peers = [
        ("sdif-rs", &args.sdif_rs, "canonical"),
        ("the reference", &args.reference, "canon"),
    ];
    let race = |(peer, path, command): (_, &Option<PathBuf>, _)| {
        let baseline = (peer, Job::new(path.as_ref()?, command, &[plan]));
        Some(Row {
            name: "canon plan",
            ours: sdif("canon", &[plan]),
            baseline,
            inputs: Vec::new(),
        })
    };
    let check = |threads| sdif("check", &[&corpora.folder]).threads(threads);
    let folder = Row {
        name: "check 5000 files",
        ours: check("2"),
        baseline: ("one thread", check("1")),
        inputs: Vec::new(),
    };
    peers.into_iter().filter_map(race).chain([folder]).collect()
}

fn show(row: &Row, ours: Timing, against: &str, baseline: Option<Timing>) -> io::Result<()> {
    let size = row
        .inputs
        .iter()
        .map(|path| Ok(path.metadata()?.len()))
        .collect::<io::Result<Vec<_>>>()?
        .into_iter()
        .max();
    let memory = size.map_or(String::new(), |size| {
        format!(
            "{:.0} MB, {:.2} × {:.0} MB",
            ours.peak / 1e6,
            ours.peak / size as f64,
            size as f64 / 1e6
        )
    });
    let (time, ratio) = baseline.map_or(("not installed".to_owned(), String::new()), |baseline| {
        (
            format!("{:.1}", baseline.millis),
            format!("{:.3}", ours.millis / baseline.millis),
        )
    });
    println!(
        "| {} | {:.1} | {against} | {time} | {ratio} | {memory} |",
        row.name, ours.millis
    );
    Ok(())
}

fn main() -> io::Result<()> {
    let args = Args::parse();
    let is_wanted = |name: &str| {
        args.filter
            .as_ref()
            .is_none_or(|filter| name.contains(filter))
    };
    let corpora = Corpora::generate(1)?;
    println!("| work | ms | baseline | its ms | ratio | peak memory |\n|---|--:|---|--:|--:|---|");
    for row in large_rows(&corpora)
        .iter()
        .chain(&small_rows(&args, &corpora))
        .filter(|row| is_wanted(row.name))
    {
        let timings = in_turn([&row.ours, &row.baseline.1], args.runs)?;
        show(
            row,
            timings[0].ok_or(io::ErrorKind::NotFound)?,
            row.baseline.0,
            timings[1],
        )?;
    }
    if is_wanted("lsp edit") {
        println!(
            "| lsp edit to diagnostics | {:.1} | | | | |",
            editor::edit_latency(SDIF, &corpora.plan)?
        );
    }
    if args.scaling {
        println!(
            "\n| work at ten times the size | ms | times the time | times the memory |\n|---|--:|--:|--:|"
        );
        let tenfold = Corpora::generate(10)?;
        for (small, large) in large_rows(&corpora)
            .iter()
            .zip(large_rows(&tenfold))
            .filter(|(row, _)| is_wanted(row.name))
        {
            if let [Some(one), Some(ten)] = in_turn(
                [&small.ours, &large.ours.arg("--max-size=4G")],
                args.runs.min(3),
            )? {
                println!(
                    "| {} | {:.0} | {:.1} | {:.1} |",
                    small.name,
                    ten.millis,
                    ten.millis / one.millis,
                    ten.peak / one.peak
                );
            }
        }
    }
    Ok(())
}
