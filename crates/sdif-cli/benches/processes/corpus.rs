//! Seeded inputs. They are streamed to disk, because a child's peak memory starts from its
//! parent's.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;
use tempfile::TempDir;

use crate::measure::SDIF;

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

/// A header and the generated lines under it.
struct Block<'a> {
    header: &'a str,
    lines: usize,
    kind: LineKind,
}

#[derive(Clone, Copy)]
enum LineKind {
    Triple,
    PrefixedTriple,
    Row,
}

impl<'a> Block<'a> {
    fn triples(lines: usize, kind: LineKind) -> Self {
        Self {
            header: "rel:\n",
            lines,
            kind,
        }
    }

    fn rows(header: &'a str, lines: usize) -> Self {
        Self {
            header,
            lines,
            kind: LineKind::Row,
        }
    }

    fn write(&self, out: &mut impl Write, random: &mut Rng) -> io::Result<()> {
        out.write_all(self.header.as_bytes())?;
        let nodes = self.lines / 2;
        for index in 0..self.lines {
            match self.kind {
                LineKind::Triple => triple(out, random, nodes)?,
                LineKind::PrefixedTriple => prefixed_triple(out, random, nodes)?,
                LineKind::Row => row(out, random, index)?,
            }
        }
        Ok(())
    }
}

fn triple(out: &mut impl Write, random: &mut Rng, nodes: usize) -> io::Result<()> {
    let subject = random.usize(..nodes);
    let predicate = PREDICATES[random.usize(..PREDICATES.len())];
    let object = random.usize(..nodes);
    writeln!(out, "  node{subject} {predicate} node{object}")
}

fn prefixed_triple(out: &mut impl Write, random: &mut Rng, nodes: usize) -> io::Result<()> {
    const PREFIX: &str = "https://example.org/data/2026/entities/";
    let subject = random.usize(..nodes);
    let first = WORDS[random.usize(..WORDS.len())];
    let second = WORDS[random.usize(..WORDS.len())];
    let number = random.u16(..);
    writeln!(
        out,
        "  {PREFIX}{subject} label \"{first} {second} {number}\""
    )
}

fn row(out: &mut impl Write, random: &mut Rng, index: usize) -> io::Result<()> {
    let status = STATES[random.usize(..STATES.len())];
    let month = random.u8(1..=12);
    let day = random.u8(1..=28);
    let team = random.u8(..50);
    let hours = random.u8(..);
    let step = random.u16(..);
    write!(out, "  T{index}\t{status}\tteam.{team}\t{hours}\t")?;
    writeln!(out, "2026-{month:02}-{day:02}\tReview the step {step}")
}

fn write(path: PathBuf, seed: u64, blocks: &[Block<'_>]) -> io::Result<PathBuf> {
    let mut out = BufWriter::new(File::create(&path)?);
    let mut random = Rng::with_seed(seed);
    out.write_all(b"@sdif 1.0\n")?;
    for block in blocks {
        block.write(&mut out, &mut random)?;
    }
    out.flush()?;
    Ok(path)
}

fn convert(from: &Path, args: &str, to: PathBuf) -> io::Result<PathBuf> {
    let status = Command::new(SDIF)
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
    let mut text = "@sdif 1.0\nkind Schema\nid bench\n".to_owned();
    text += "tables[name,primary_key]:\n  tasks\tid\n";
    text += "columns[table,name,type]:\n";
    text += "  tasks\tid\tIdentifier\n";
    text += &format!("  tasks\tstatus\tEnum({})\n", STATES.join(","));
    text += "  tasks\towner\tIdentifier\n";
    text += "  tasks\thours\tInteger\n";
    text += "  tasks\tdue\tDate\n";
    text += "  tasks\ttitle\tString\n";
    text += "relations[predicate,object_type]:\n";
    for predicate in PREDICATES {
        text += &format!("  {predicate}\tIdentifier\n");
    }
    text + "  label\tString\n"
}

impl Corpora {
    pub(crate) fn generate(scale: usize) -> io::Result<Self> {
        use LineKind::{PrefixedTriple, Triple};
        let home = tempfile::tempdir()?;
        let at = |name: &str| home.path().join(name);
        fs::write(at("schema.sdif"), schema())?;
        fs::create_dir(at("folder"))?;
        for index in 0..5000 {
            let header = format!("kind Plan\nid plan.{index}\n{TABLE}");
            let blocks = [Block::rows(&header, 10), Block::triples(10, Triple)];
            write(at(&format!("folder/{index}.sdif")), index, &blocks)?;
        }

        let blocks = [Block::triples(2_000_000 * scale, Triple)];
        let triples = write(at("triples.sdif"), 1, &blocks)?;
        let blocks = [Block::rows(TABLE, 1_500_000 * scale)];
        let table = write(at("table.sdif"), 2, &blocks)?;
        let blocks = [Block::triples(1_000_000 * scale, Triple)];
        let graph = write(at("graph.sdif"), 3, &blocks)?;
        let blocks = [Block::triples(1_000_000 * scale, PrefixedTriple)];
        let prefixed = write(at("prefixed.sdif"), 4, &blocks)?;
        let header = format!("schema bench\n{TABLE}");
        let blocks = [Block::rows(&header, 7500), Block::triples(2000, Triple)];
        let plan = write(at("plan.sdif"), 5, &blocks)?;
        Ok(Self {
            schema: at("schema.sdif"),
            sorted: convert(&triples, "canon", at("sorted.sdif"))?,
            table_json: convert(&table, "to-json --compact", at("table.json"))?,
            graph_nt: convert(&graph, "export --to ntriples", at("graph.nt"))?,
            folder: at("folder"),
            triples,
            prefixed,
            table,
            graph,
            plan,
            _home: home,
        })
    }
}
