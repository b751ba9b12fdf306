//! Seeded inputs. They are streamed to disk, because a child's peak memory starts from its parent's.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;
use tempfile::TempDir;

const PREDICATES: [&str; 8] = [
    "depends_on",
    "owned_by",
    "blocks",
    "validated_by",
    "emits",
    "part_of",
    "reviewed_by",
    "mentions",
];
const STATES: [&str; 4] = ["open", "done", "blocked", "pending"];
const WORDS: [&str; 8] = [
    "café",
    "naïve",
    "日本語",
    "Zürich",
    "данные",
    "☕",
    "größe",
    "plan",
];
const TABLE: &str = "tasks[id,status,owner,hours,due,title]:\n";

pub(crate) struct Corpora {
    _home: TempDir,
    pub(crate) schema: PathBuf,
    /// Shuffled triples with short names.
    pub(crate) triples: PathBuf,
    pub(crate) sorted: PathBuf,
    /// Triples with a long shared prefix and quoted non-ASCII objects.
    pub(crate) prefixed: PathBuf,
    pub(crate) table: PathBuf,
    pub(crate) table_json: PathBuf,
    pub(crate) graph: PathBuf,
    pub(crate) graph_nt: PathBuf,
    /// About 500 KB, and it names the schema.
    pub(crate) plan: PathBuf,
    pub(crate) folder: PathBuf,
}

type Line = fn(&mut dyn Write, &mut Rng, usize, usize) -> io::Result<()>;

fn triple(out: &mut dyn Write, random: &mut Rng, _: usize, count: usize) -> io::Result<()> {
    writeln!(
        out,
        "  node{} {} node{}",
        random.usize(..count / 2),
        PREDICATES[random.usize(..8)],
        random.usize(..count / 2)
    )
}

fn prefixed(out: &mut dyn Write, random: &mut Rng, _: usize, count: usize) -> io::Result<()> {
    let (subject, [first, second]) = (
        random.usize(..count / 2),
        [(); 2].map(|()| WORDS[random.usize(..8)]),
    );
    writeln!(
        out,
        "  https://example.org/data/2026/entities/{subject} label \"{first} {second} {}\"",
        random.u16(..)
    )
}

fn row(out: &mut dyn Write, random: &mut Rng, index: usize, _: usize) -> io::Result<()> {
    let (status, month, day) = (
        STATES[random.usize(..4)],
        random.u8(1..=12),
        random.u8(1..=28),
    );
    writeln!(
        out,
        "  T{index}\t{status}\tteam.{}\t{}\t2026-{month:02}-{day:02}\tReview the step {}",
        random.u8(..50),
        random.u8(..),
        random.u16(..)
    )
}

fn write(path: PathBuf, seed: u64, blocks: &[(&str, usize, Line)]) -> io::Result<PathBuf> {
    let (mut out, mut random) = (BufWriter::new(File::create(&path)?), Rng::with_seed(seed));
    out.write_all(b"@sdif 1.0\n")?;
    for &(header, count, line) in blocks {
        out.write_all(header.as_bytes())?;
        (0..count).try_for_each(|index| line(&mut out, &mut random, index, count))?;
    }
    out.flush().map(|()| path)
}

fn convert(from: &Path, args: &str, to: PathBuf) -> io::Result<PathBuf> {
    let status = Command::new(super::SDIF)
        .args(args.split(' '))
        .arg("--max-size=4G")
        .arg(from)
        .stdout(File::create(&to)?)
        .status()?;
    if status.success() {
        Ok(to)
    } else {
        Err(io::Error::other(format!("sdif {args} ended with {status}")))
    }
}

fn schema() -> String {
    let types = [
        "Identifier",
        &format!("Enum({})", STATES.join(",")),
        "Identifier",
        "Integer",
        "Date",
        "String",
    ]
    .map(str::to_owned);
    let columns = ["id", "status", "owner", "hours", "due", "title"]
        .iter()
        .zip(types)
        .map(|(name, kind)| format!("  tasks\t{name}\t{kind}\n"));
    let predicates = PREDICATES
        .map(|name| format!("  {name}\tIdentifier\n"))
        .concat();
    let tables = "tables[name,primary_key]:\n  tasks\tid\ncolumns[table,name,type]:\n".to_owned()
        + &columns.collect::<String>();
    format!(
        "@sdif 1.0\nkind Schema\nid bench\n{tables}relations[predicate,object_type]:\n{predicates}  label\tString\n"
    )
}

impl Corpora {
    pub(crate) fn generate(scale: usize) -> io::Result<Self> {
        let home = tempfile::tempdir()?;
        let at = |name: &str| home.path().join(name);
        fs::write(at("schema.sdif"), schema())?;
        fs::create_dir(at("folder"))?;
        for index in 0..5000 {
            write(
                at(&format!("folder/{index}.sdif")),
                index,
                &[
                    (&format!("kind Plan\nid plan.{index}\n{TABLE}"), 10, row),
                    ("rel:\n", 10, triple),
                ],
            )?;
        }
        let triples = write(
            at("triples.sdif"),
            1,
            &[("rel:\n", 2_000_000 * scale, triple)],
        )?;
        let table = write(at("table.sdif"), 2, &[(TABLE, 1_500_000 * scale, row)])?;
        let graph = write(
            at("graph.sdif"),
            3,
            &[("rel:\n", 1_000_000 * scale, triple)],
        )?;
        Ok(Self {
            schema: at("schema.sdif"),
            sorted: convert(&triples, "canon", at("sorted.sdif"))?,
            prefixed: write(
                at("prefixed.sdif"),
                4,
                &[("rel:\n", 1_000_000 * scale, prefixed)],
            )?,
            table_json: convert(&table, "to-json --compact", at("table.json"))?,
            graph_nt: convert(&graph, "export --to ntriples", at("graph.nt"))?,
            plan: write(
                at("plan.sdif"),
                5,
                &[
                    (&format!("schema bench\n{TABLE}"), 7500, row),
                    ("rel:\n", 2000, triple),
                ],
            )?,
            folder: at("folder"),
            triples,
            table,
            graph,
            _home: home,
        })
    }
}
