//! Seeded inputs. They are streamed to disk, because a child's peak memory starts from its
//! parent's.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;
use tempfile::TempDir;

use crate::measure::SDIF;
use crate::shapes::{PREDICATES, STATES, Shape};

const TABLE: &str = "tasks[id,status,owner,hours,due,title]:\n";

/// A folder of inputs, each of which is made when it is first asked for.
pub(crate) struct Corpora {
    home: TempDir,
    scale: usize,
}

/// A header and the generated lines under it.
struct Block<'a> {
    header: &'a str,
    shape: Shape,
    count: usize,
}

impl<'a> Block<'a> {
    fn new(header: &'a str, shape: Shape, count: usize) -> Self {
        Self {
            header,
            shape,
            count,
        }
    }
}

impl Corpora {
    pub(crate) fn new(scale: usize) -> io::Result<Self> {
        let home = tempfile::tempdir()?;
        Ok(Self { home, scale })
    }

    /// The path of the input called `name`.
    pub(crate) fn get(&self, name: &str) -> io::Result<PathBuf> {
        let path = self.home.path().join(name);
        if !path.exists() {
            self.make(name, &path)?;
        }
        Ok(path)
    }

    fn make(&self, name: &str, path: &Path) -> io::Result<()> {
        const MILLION: usize = 1_000_000;
        let one_block = |seed, header: &str, shape, count: usize| {
            write(path, seed, &[Block::new(header, shape, count * self.scale)])
        };
        let triples = |seed, shape, count| one_block(seed, "@sdif 1.0\nrel:\n", shape, count);
        let table = |count| one_block(2, &format!("@sdif 1.0\n{TABLE}"), Shape::Row, count);
        match name {
            "schema.sdif" => fs::write(path, schema()),
            "triples.sdif" => triples(1, Shape::Triple, 2 * MILLION),
            "tabs.sdif" => triples(1, Shape::TripleWithTabs, 2 * MILLION),
            "aligned.sdif" => triples(1, Shape::AlignedTriple, 2 * MILLION),
            "escapes.sdif" => triples(1, Shape::TripleWithEscapes, 2 * MILLION),
            "prefixed.sdif" => triples(4, Shape::PrefixedTriple, MILLION),
            "graph.sdif" => triples(3, Shape::Triple, MILLION),
            "iris.sdif" => triples(8, Shape::LinkedTriple, MILLION / 2),
            "groups.sdif" => one_block(6, "@sdif.ai 1.0\n", Shape::Group, MILLION / 2),
            "objects.sdif" => one_block(7, "@sdif 1.0\n", Shape::Object, 200_000),
            "table.sdif" => table(3 * MILLION / 2),
            "rows.sdif" => table(MILLION),
            "one-changed.sdif" => change_rows(&self.get("rows.sdif")?, &[MILLION / 2], path),
            "two-changed.sdif" => change_rows(&self.get("rows.sdif")?, &[10, MILLION - 10], path),
            "sorted.sdif" => convert(&self.get("triples.sdif")?, "canon", path),
            "table.jsonl" => convert(&self.get("table.sdif")?, "to-json --lines", path),
            "table.json" => convert(&self.get("table.sdif")?, "to-json --compact", path),
            "rows.csv" => convert(&self.get("rows.sdif")?, "export --to csv", path),
            "graph.nt" => convert(&self.get("graph.sdif")?, "export --to ntriples", path),
            "iris.nt" => convert(&self.get("iris.sdif")?, "export --to ntriples", path),
            "plan.sdif" => {
                self.get("schema.sdif")?;
                plan(path, 5, "schema bench", 7500, 2000)
            }
            "folder" => {
                fs::create_dir(path)?;
                for index in 0..5000 {
                    let fields = format!("kind Plan\nid plan.{index}");
                    plan(&path.join(format!("{index}.sdif")), index, &fields, 10, 10)?;
                }
                Ok(())
            }
            "catalogue" => catalogue(path, true),
            "catalogue-apart" => catalogue(path, false),
            _ => Err(io::Error::other(format!("no corpus is called {name}"))),
        }
    }
}

fn plan(path: &Path, seed: u64, fields: &str, rows: usize, triples: usize) -> io::Result<()> {
    let header = format!("@sdif 1.0\n{fields}\n{TABLE}");
    let blocks = [
        Block::new(&header, Shape::Row, rows),
        Block::new("rel:\n", Shape::Triple, triples),
    ];
    write(path, seed, &blocks)
}

/// 5,000 files of 200 rows and triples each. Unless they are `shared`, each link stays in its file.
fn catalogue(folder: &Path, shared: bool) -> io::Result<()> {
    const FILES: usize = 5000;
    const SERVICES: usize = 67;
    fs::create_dir(folder)?;
    let mut schema = format!(
        "@sdif 1.0\nkind Schema\nid catalogue\n\
         tables[name,primary_key,shared]:\n  services\tid\t{shared}\n  teams\tid\t{shared}\n\
         columns[table,name,type]:\n  services\tid\tIdentifier\n  services\tport\tInteger\n\
         relations[predicate,subject_type,object_type,min,max]:\n  \
         owned_by\tRef(services)\tRef(teams)\t1\t1\n  depends_on\tRef(services)\tRef(services)\tnull\tnull\n"
    );
    if shared {
        schema += "checks[rule]:\n  (deny cycle(depends_on))\n";
    }
    fs::write(folder.join("schema.sdif"), schema)?;
    let mut random = Rng::with_seed(9);
    for file in 0..FILES {
        let mut out = BufWriter::new(File::create(folder.join(format!("{file}.sdif")))?);
        writeln!(
            out,
            "@sdif 1.0\nschema catalogue\nteams[id]:\n  team-{file}\nservices[id,port,title]:"
        )?;
        for row in 0..SERVICES {
            writeln!(
                out,
                "  service-{file}-{row}\t{}\tWhat this service is for",
                random.u16(1..)
            )?;
        }
        writeln!(out, "rel:")?;
        for row in 0..SERVICES {
            let [team, other] = [(); 2].map(|()| if shared { random.usize(..FILES) } else { file });
            writeln!(out, "  service-{file}-{row} owned_by team-{team}")?;
            // A link only leads to an earlier row, so there is no cycle.
            if row > 1 {
                writeln!(
                    out,
                    "  service-{file}-{row} depends_on service-{other}-{}",
                    random.usize(..row)
                )?;
            }
        }
        out.flush()?;
    }
    Ok(())
}

fn write(path: &Path, seed: u64, blocks: &[Block<'_>]) -> io::Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    let mut random = Rng::with_seed(seed);
    for block in blocks {
        out.write_all(block.header.as_bytes())?;
        block.shape.write(&mut out, &mut random, block.count)?;
    }
    out.flush()
}

/// Copies a table, with the last cell changed on each of `lines`.
fn change_rows(from: &Path, lines: &[usize], to: &Path) -> io::Result<()> {
    let mut out = BufWriter::new(File::create(to)?);
    for (index, line) in BufReader::new(File::open(from)?).lines().enumerate() {
        let addition = if lines.contains(&index) { " again" } else { "" };
        writeln!(out, "{}{addition}", line?)?;
    }
    out.flush()
}

fn convert(from: &Path, args: &str, to: &Path) -> io::Result<()> {
    let status = Command::new(SDIF)
        .args(args.split(' '))
        .arg("--max-size=4G")
        .arg(from)
        .stdout(File::create(to)?)
        .status()?;
    if status.success() {
        Ok(())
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
