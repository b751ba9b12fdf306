//! Whole processes against baselines, on seeded corpora: `cargo bench -p sdif-cli`.

#![expect(clippy::print_stdout, reason = "the table is the result")]

mod corpus;
mod editor;
mod measure;
mod rows;
mod shapes;

use std::io;
use std::path::{Path, PathBuf};

use clap::Parser;

use corpus::Corpora;
use measure::{Job, SDIF, Timing, in_turn};
use rows::LARGE_ROWS;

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
    /// Another build of this command, by absolute path, as the baseline of every large row
    #[arg(long)]
    against: Option<PathBuf>,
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

/// The job for a `command` of [`LARGE_ROWS`], where `sdif` stands for the binary at `sdif`.
fn job(command: &str, sdif: &Path, corpora: &Corpora) -> io::Result<Job> {
    let (program, args) = command.split_once(' ').unwrap_or((command, ""));
    let mut job = if program == "sdif" {
        Job::new(sdif)
    } else {
        Job::new(program)
    };
    for word in args.split(' ') {
        job = match word.strip_prefix('@') {
            Some(name) => job.input(&corpora.get(name)?),
            None => job.arg(word.replace('~', " ")),
        };
    }
    Ok(job)
}

/// Measures two jobs, and prints one line of the results.
fn race(name: &str, ours: &Job, baseline: &Job, runs: usize) -> io::Result<()> {
    let [Some(Timing { millis, peak }), theirs] = in_turn([ours, baseline], runs)? else {
        return Err(io::ErrorKind::NotFound.into());
    };
    let comparison = match theirs {
        Some(theirs) => format!("{:.1} | {:.2}", theirs.millis, millis / theirs.millis),
        None => "not installed | ".to_owned(),
    };
    let size = ours.input_size()? as f64;
    let memory = format!("{:.2} × {:.0} MB", peak / size, size / 1e6);
    let baseline = baseline.title();
    println!("| {name} | {millis:.1} | {baseline} | {comparison} | {memory} |");
    Ok(())
}

fn large_files(args: &Args, corpora: &Corpora) -> io::Result<()> {
    for row in LARGE_ROWS.iter().filter(|row| args.wants(row.name)) {
        let ours = job(row.ours, Path::new(SDIF), corpora)?;
        let baseline = match &args.against {
            Some(other) => job(row.ours, other, corpora)?,
            None => job(row.baseline, Path::new(SDIF), corpora)?,
        };
        race(row.name, &ours, &baseline, args.runs)?;
    }
    Ok(())
}

fn small_files(args: &Args, corpora: &Corpora) -> io::Result<()> {
    let generated_plan = corpora.get("plan.sdif")?;
    let plan = args.plan.as_ref().unwrap_or(&generated_plan);
    let peers = [
        (&args.sdif_rs, "canonical"),
        (&args.reference, "canon"),
        (&args.against, "canon"),
    ];
    for (peer, command) in peers {
        if let Some(peer) = peer
            && args.wants("canon plan")
        {
            let ours = Job::new(SDIF).arg("canon").input(plan);
            let theirs = Job::new(peer).arg(command).input(plan);
            race("canon plan", &ours, &theirs, args.runs)?;
        }
    }
    if args.wants("check 5000 files") {
        let folder = corpora.get("folder")?;
        let check = |sdif: &Path| Job::new(sdif).arg("check").input(&folder);
        let baseline = match &args.against {
            Some(other) => check(other),
            None => check(Path::new(SDIF)).on_one_thread(),
        };
        race(
            "check 5000 files",
            &check(Path::new(SDIF)),
            &baseline,
            args.runs,
        )?;
    }
    if args.wants("check catalogue") {
        let check = |name| io::Result::Ok(Job::new(SDIF).arg("check").input(&corpora.get(name)?));
        race(
            "check catalogue",
            &check("catalogue")?,
            &check("catalogue-apart")?,
            args.runs,
        )?;
    }
    if args.wants("lsp catalogue") {
        let millis = editor::edit_latency(
            SDIF,
            &corpora.get("catalogue")?.join("2500.sdif"),
            [100, 2],
            "x",
        )?;
        println!("| lsp catalogue edit to diagnostics | {millis:.1} | | | | |");
    }
    if args.wants("lsp edit") {
        let millis = editor::edit_latency(SDIF, &generated_plan, [100, 2], "\t")?;
        println!("| lsp edit to diagnostics | {millis:.1} | | | | |");
    }
    Ok(())
}

fn scaling(args: &Args, corpora: &Corpora) -> io::Result<()> {
    println!("\n| work at ten times the size | ms | times the time | times the memory |");
    println!("|---|--:|--:|--:|");
    let tenfold = Corpora::new(10)?;
    for row in LARGE_ROWS.iter().filter(|row| args.wants(row.name)) {
        let small = job(row.ours, Path::new(SDIF), corpora)?;
        let large = job(row.ours, Path::new(SDIF), &tenfold)?.arg("--max-size=4G");
        if let [Some(one), Some(ten)] = in_turn([&small, &large], args.runs.min(3))? {
            println!(
                "| {} | {:.0} | {:.1} | {:.1} |",
                row.name,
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
    let corpora = Corpora::new(1)?;
    println!("| work | ms | baseline | its ms | ratio | peak memory |\n|---|--:|---|--:|--:|---|");
    large_files(&args, &corpora)?;
    small_files(&args, &corpora)?;
    if args.scaling {
        scaling(&args, &corpora)?;
    }
    Ok(())
}
