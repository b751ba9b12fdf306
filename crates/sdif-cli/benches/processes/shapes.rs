//! The shapes of document that are measured, as seeded lines.

use std::io::{self, Write};

use fastrand::Rng;

pub(crate) const PREDICATES: [&str; 8] = [
    "depends_on",
    "owned_by",
    "blocks",
    "validated_by",
    "emits",
    "part_of",
    "reviewed_by",
    "mentions",
];
pub(crate) const STATES: [&str; 4] = ["open", "done", "blocked", "pending"];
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

/// What a block is made of.
#[derive(Clone, Copy)]
pub(crate) enum Shape {
    /// Shuffled triples with short names.
    Triple,
    TripleWithTabs,
    AlignedTriple,
    TripleWithEscapes,
    /// Triples with a long shared prefix and quoted non-ASCII objects.
    PrefixedTriple,
    /// Triples as RDF has them: whole IRIs, blank nodes, and literals of several kinds.
    LinkedTriple,
    /// `rel[subject]:` and four rows.
    Group,
    /// An object of six short lines, with another inside.
    Object,
    Row,
}

impl Shape {
    /// Writes `count` of these.
    pub(crate) fn write(
        self,
        out: &mut impl Write,
        random: &mut Rng,
        count: usize,
    ) -> io::Result<()> {
        let nodes = count / 2;
        for index in 0..count {
            match self {
                Self::Triple => {
                    let [subject, predicate, object] = terms(random, nodes);
                    writeln!(out, "  {subject} {predicate} {object}")?;
                }
                Self::TripleWithTabs => {
                    let [subject, predicate, object] = terms(random, nodes);
                    writeln!(out, "  {subject}\t{predicate}\t{object}")?;
                }
                Self::AlignedTriple => {
                    let [subject, predicate, object] = terms(random, nodes);
                    writeln!(out, "  {subject:12} {predicate:13} {object}")?;
                }
                Self::TripleWithEscapes => {
                    let [subject, predicate, object] = terms(random, nodes);
                    let escape = [r"\n", r"\t", r"\\", r"\u00e9"][index % 4];
                    writeln!(out, r#"  {subject} {predicate} "see \"{object}\"{escape}""#)?;
                }
                Self::PrefixedTriple => prefixed_triple(out, random, nodes)?,
                Self::LinkedTriple => linked_triple(out, random, nodes)?,
                Self::Group => group(out, random, 2 * count)?,
                Self::Object => object(out, random, index)?,
                Self::Row => row(out, random, index)?,
            }
        }
        Ok(())
    }
}

fn terms(random: &mut Rng, nodes: usize) -> [String; 3] {
    let subject = format!("node{}", random.usize(..nodes));
    let predicate = PREDICATES[random.usize(..PREDICATES.len())].to_owned();
    let object = format!("node{}", random.usize(..nodes));
    [subject, predicate, object]
}

fn group(out: &mut impl Write, random: &mut Rng, nodes: usize) -> io::Result<()> {
    writeln!(out, "rel[node{}]:", random.usize(..nodes))?;
    for _ in 0..4 {
        let [_, predicate, object] = terms(random, nodes);
        writeln!(out, "  {predicate} {object}")?;
    }
    Ok(())
}

fn object(out: &mut impl Write, random: &mut Rng, index: usize) -> io::Result<()> {
    writeln!(out, "item{index}:")?;
    writeln!(out, "  status {}", STATES[random.usize(..STATES.len())])?;
    writeln!(out, "  title \"Step {}\"", random.u16(..))?;
    writeln!(out, "  owner:")?;
    writeln!(out, "    team team.{}", random.u8(..50))?;
    writeln!(out, "    hours {}", random.u8(..))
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

fn linked_triple(out: &mut impl Write, random: &mut Rng, nodes: usize) -> io::Result<()> {
    const SITE: &str = "https://example.org";
    let [subject, predicate, node] = terms(random, nodes);
    let word = WORDS[random.usize(..WORDS.len())];
    let object = match random.u8(..6) {
        0 => format!("_:{node}"),
        1 => random.u32(..).to_string(),
        2 => format!(r#""{word} {node}""#),
        3 => format!(r#""\"{word} {node}\"@en""#),
        _ => format!("{SITE}/data/{node}"),
    };
    writeln!(
        out,
        "  {SITE}/data/{subject} {SITE}/terms/{predicate} {object}"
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
