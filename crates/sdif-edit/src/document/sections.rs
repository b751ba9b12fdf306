//! The index of the triples: where each stands, and which section a new one belongs in.
//!
//! A section is a stretch of triples that formatting sorts by itself: a whole block, or inside a
//! block what follows a blank line and a comment.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use foldhash::HashMap;
use sdif_emit::Triple;
use sdif_lexer::spelling::canonical_name;

use crate::names::Names;
use crate::tree::{Kind, NodeId, Tree};

/// A triple and its line. A document may have one triple on several.
pub(super) type Placed = (Arc<Triple>, NodeId);

pub(super) struct Section {
    pub(super) block: NodeId,
    /// Whether the comment above its first triple is its heading.
    pub(super) is_headed: bool,
    /// With their predicates as they are written, since formatting sorts them so.
    pub(super) rows: BTreeSet<Placed>,
}

#[derive(Default)]
pub(super) struct Sections {
    pub(super) list: Vec<Section>,
    /// The section of each triple.
    pub(super) by_triple: BTreeMap<Placed, usize>,
    /// The sections that are all about one subject, and those with one predicate.
    by_subject: HashMap<String, usize>,
    by_predicate: HashMap<String, usize>,
    /// The top-level `rel:` blocks, each with its section that has no heading.
    pub(super) plain_blocks: BTreeMap<NodeId, usize>,
    /// The top-level `rel[subject]:` blocks.
    pub(super) groups: BTreeSet<NodeId>,
    /// How many triples each block has.
    counts: HashMap<NodeId, usize>,
}

impl Sections {
    pub(super) fn of(tree: &Tree, names: &Names) -> Self {
        let mut sections = Self::default();
        let mut all = Vec::new();
        for block in tree.descendants(NodeId::ROOT) {
            if tree.kind(block) != Kind::Relations {
                continue;
            }
            let unheaded = sections.add_block(block, tree);
            for (position, lines) in split(block, tree).into_iter().enumerate() {
                let section = match position {
                    0 => unheaded,
                    _ => sections.add_section(block, true),
                };
                let first = all.len();
                let mut rows = Vec::new();
                for &line in &lines {
                    let triple = Arc::new(tree.triple(line, names));
                    rows.push((as_written(&triple, line, tree, names), line));
                    all.push(((triple, line), section));
                }
                sections.list[section].rows = rows.into_iter().collect();
                *sections.counts.entry(block).or_default() += lines.len();
                let is_named = position > 0 || !sections.plain_blocks.contains_key(&block);
                if is_named && tree.parent(block) == NodeId::ROOT {
                    sections.note_topic(section, all[first..].iter().map(|((each, _), _)| &**each));
                }
            }
        }
        sections.by_triple = all.into_iter().collect();
        sections
    }

    /// Takes note of a block, and returns its section without a heading, still empty.
    pub(super) fn add_block(&mut self, block: NodeId, tree: &Tree) -> usize {
        let section = self.add_section(block, false);
        if tree.parent(block) == NodeId::ROOT {
            if let Some(subject) = tree.group_subject(block) {
                self.groups.insert(block);
                self.by_subject
                    .insert(canonical_name(subject).into_owned(), section);
            } else if tree.code(block) == "rel:" {
                self.plain_blocks.insert(block, section);
            }
        }
        section
    }

    fn add_section(&mut self, block: NodeId, is_headed: bool) -> usize {
        let rows = BTreeSet::new();
        self.list.push(Section {
            block,
            is_headed,
            rows,
        });
        self.list.len() - 1
    }

    /// Takes note of the subject or the predicate that all `triples` share, if just one is shared.
    fn note_topic<'a>(&mut self, section: usize, mut triples: impl Iterator<Item = &'a Triple>) {
        let Some(first) = triples.next() else {
            return;
        };
        let (subject, predicate) = (first.subject().spelling(), first.predicate().spelling());
        let (mut shares_subject, mut shares_predicate) = (true, true);
        for other in triples {
            shares_subject &= other.subject().spelling() == subject;
            shares_predicate &= other.predicate().spelling() == predicate;
        }
        match (shares_subject, shares_predicate) {
            (true, false) => self.by_subject.insert(subject.to_owned(), section),
            (false, true) => self.by_predicate.insert(predicate.to_owned(), section),
            _ => None,
        };
    }

    /// The lines that have `triple`.
    pub(super) fn lines_of(&self, triple: &Arc<Triple>) -> Vec<NodeId> {
        let copies = (triple.clone(), NodeId::ROOT)..=(triple.clone(), NodeId::MAX);
        self.by_triple
            .range(copies)
            .map(|((_, line), _)| *line)
            .collect()
    }

    /// The section that `triple` plainly belongs in, if there is one.
    pub(super) fn section_for(&self, triple: &Arc<Triple>, tree: &Tree) -> Option<usize> {
        let (subject, predicate) = (triple.subject().spelling(), triple.predicate().spelling());
        let key = (triple.clone(), NodeId::ROOT);
        let before = self.by_triple.range(..&key).next_back();
        let after = self.by_triple.range(&key..).next();
        for ((other, _), &section) in before.into_iter().chain(after) {
            if other.subject().spelling() == subject && other.predicate().spelling() == predicate {
                return Some(section);
            }
        }
        let takes_any_subject = |&&at: &&usize| tree.group_subject(self.list[at].block).is_none();
        let by_predicate = self.by_predicate.get(predicate).filter(takes_any_subject);
        let mut candidates = self.by_subject.get(subject).into_iter().chain(by_predicate);
        candidates
            .find(|&&at| !self.list[at].rows.is_empty())
            .copied()
    }

    /// Takes note of a new `line`.
    pub(super) fn insert(&mut self, line: NodeId, section: usize, tree: &Tree, names: &Names) {
        let triple = Arc::new(tree.triple(line, names));
        let written = as_written(&triple, line, tree, names);
        self.list[section].rows.insert((written, line));
        self.by_triple.insert((triple, line), section);
        *self.counts.entry(tree.parent(line)).or_default() += 1;
    }

    /// Forgets `line`, and tells whether it was the last of its block.
    pub(super) fn remove(&mut self, line: NodeId, tree: &Tree, names: &Names) -> bool {
        let triple = Arc::new(tree.triple(line, names));
        let written = as_written(&triple, line, tree, names);
        if let Some(section) = self.by_triple.remove(&(triple, line)) {
            self.list[section].rows.remove(&(written, line));
        }
        let block = tree.parent(line);
        let count = self.counts.entry(block).or_insert(1);
        *count -= 1;
        if *count > 0 {
            return false;
        }
        self.plain_blocks.remove(&block);
        self.groups.remove(&block);
        true
    }
}

/// `triple`, which is on `line`, with the alias that stands for its predicate there.
fn as_written(triple: &Arc<Triple>, line: NodeId, tree: &Tree, names: &Names) -> Arc<Triple> {
    if names.is_empty() {
        return triple.clone();
    }
    Arc::new(tree.triple(line, &Names::default()))
}

/// The triples of `block` by section. The first has no heading, and may be empty.
fn split(block: NodeId, tree: &Tree) -> Vec<Vec<NodeId>> {
    let mut sections = vec![Vec::new()];
    let mut current = Vec::new();
    let mut is_first = true;
    for line in tree.children(block) {
        match tree.kind(line) {
            Kind::Triple => current.push(line),
            Kind::Comment if tree.is(tree.previous(line), Kind::Blank) => {
                let is_headed = !is_first || tree.is(tree.children(block).next(), Kind::Comment);
                if is_headed {
                    sections.push(std::mem::take(&mut current));
                } else {
                    sections[0] = std::mem::take(&mut current);
                }
                is_first = false;
            }
            _ => {}
        }
    }
    if is_first {
        sections[0] = current;
    } else {
        sections.push(current);
    }
    sections
}
