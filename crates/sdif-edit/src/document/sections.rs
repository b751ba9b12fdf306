//! The index of the triples: where each stands, and which section a new one belongs in.
//!
//! A section is a stretch of triples that formatting sorts by itself: a whole block, or inside a
//! block what follows a blank line and a comment.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use foldhash::HashMap;
use sdif_emit::Triple;
use sdif_lexer::spelling::canonical_name;
use sdif_parser::data::Aliases;

use crate::tree::{Kind, NodeId, Tree};

/// A triple and its line. A document may have one triple on several.
pub(super) type Placed = (Arc<Triple>, NodeId);

pub(super) struct Section {
    pub(super) block: NodeId,
    /// Whether the comment above its first triple is its heading.
    pub(super) is_headed: bool,
    /// With their predicates as they are written, since formatting sorts them so.
    pub(super) rows: BTreeSet<Placed>,
    /// For a section that may have a topic, how many triples have each subject and each predicate.
    term_counts: Option<[HashMap<String, usize>; 2]>,
}

/// The one subject, or the one predicate, that all triples of a section share.
#[derive(PartialEq, Eq, Hash)]
enum Topic {
    Subject(String),
    Predicate(String),
}

impl Section {
    /// There is none if the triples share both.
    fn topic(&self) -> Option<Topic> {
        let [subjects, predicates] = self.term_counts.as_ref()?;
        match (subjects.len(), predicates.len()) {
            (1, 2..) => subjects.keys().next().cloned().map(Topic::Subject),
            (2.., 1) => predicates.keys().next().cloned().map(Topic::Predicate),
            _ => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Sections {
    pub(super) list: Vec<Section>,
    /// The section of each triple.
    pub(super) by_triple: BTreeMap<Placed, usize>,
    /// The sections that are all about one subject, and those with one predicate.
    by_topic: HashMap<Topic, BTreeSet<usize>>,
    /// The top-level `rel:` blocks, each with its section that has no heading.
    pub(super) plain_blocks: BTreeMap<NodeId, usize>,
    /// The top-level `rel[subject]:` blocks.
    pub(super) groups: BTreeSet<NodeId>,
    /// How many triples each block has.
    counts: HashMap<NodeId, usize>,
}

impl Sections {
    pub(super) fn of(tree: &Tree, names: &Aliases) -> Self {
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
                    _ => sections.add_section(block, true, tree.parent(block) == NodeId::ROOT),
                };
                let mut rows = Vec::new();
                for &line in &lines {
                    let triple = Arc::new(tree.triple(line, names));
                    rows.push((as_written(&triple, line, tree, names), line));
                    sections.count_terms(section, &triple, true);
                    all.push(((triple, line), section));
                }
                sections.list[section].rows = rows.into_iter().collect();
                *sections.counts.entry(block).or_default() += lines.len();
            }
        }
        sections.by_triple = all.into_iter().collect();
        sections
    }

    /// Takes note of a block, and returns its section without a heading, still empty.
    pub(super) fn add_block(&mut self, block: NodeId, tree: &Tree) -> usize {
        let is_top_level = tree.parent(block) == NodeId::ROOT;
        let is_plain = tree.code(block) == "rel:";
        let subject = tree.group_subject(block);
        let section =
            self.add_section(block, false, is_top_level && !is_plain && subject.is_none());
        if is_top_level && let Some(subject) = subject {
            self.groups.insert(block);
            let topic = Topic::Subject(canonical_name(subject).into_owned());
            self.by_topic.entry(topic).or_default().insert(section);
        } else if is_top_level && is_plain {
            self.plain_blocks.insert(block, section);
        }
        section
    }

    fn add_section(&mut self, block: NodeId, is_headed: bool, may_have_topic: bool) -> usize {
        let rows = BTreeSet::new();
        self.list.push(Section {
            block,
            is_headed,
            rows,
            term_counts: may_have_topic.then(Default::default),
        });
        self.list.len() - 1
    }

    /// Counts `triple` in or out of `section`, which may change its topic.
    fn count_terms(&mut self, section: usize, triple: &Triple, is_added: bool) {
        let old_topic = self.list[section].topic();
        let Some(counts) = &mut self.list[section].term_counts else {
            return;
        };
        for (counts, term) in counts
            .iter_mut()
            .zip([triple.subject(), triple.predicate()])
        {
            let count = counts.entry(term.spelling().to_owned()).or_default();
            *count = if is_added { *count + 1 } else { *count - 1 };
            if *count == 0 {
                counts.remove(term.spelling());
            }
        }
        if let Some(topic) = old_topic {
            self.by_topic.entry(topic).or_default().remove(&section);
        }
        if let Some(topic) = self.list[section].topic() {
            self.by_topic.entry(topic).or_default().insert(section);
        }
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
        let about = |topic| {
            let latest_first = self.by_topic.get(&topic).into_iter().flatten().rev();
            latest_first.filter(|&&at| !self.list[at].rows.is_empty())
        };
        let by_predicate = about(Topic::Predicate(predicate.to_owned())).filter(takes_any_subject);
        about(Topic::Subject(subject.to_owned()))
            .chain(by_predicate)
            .next()
            .copied()
    }

    /// Takes note of a new `line`.
    pub(super) fn insert(&mut self, line: NodeId, section: usize, tree: &Tree, names: &Aliases) {
        let triple = Arc::new(tree.triple(line, names));
        let written = as_written(&triple, line, tree, names);
        self.list[section].rows.insert((written, line));
        self.count_terms(section, &triple, true);
        self.by_triple.insert((triple, line), section);
        *self.counts.entry(tree.parent(line)).or_default() += 1;
    }

    /// Forgets `line`, and tells whether it was the last of its block.
    pub(super) fn remove(&mut self, line: NodeId, tree: &Tree, names: &Aliases) -> bool {
        let triple = Arc::new(tree.triple(line, names));
        let written = as_written(&triple, line, tree, names);
        if let Some(section) = self.by_triple.remove(&(triple.clone(), line)) {
            self.count_terms(section, &triple, false);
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
fn as_written(triple: &Arc<Triple>, line: NodeId, tree: &Tree, names: &Aliases) -> Arc<Triple> {
    if names.is_empty() {
        return triple.clone();
    }
    Arc::new(tree.triple(line, &Aliases::default()))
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
