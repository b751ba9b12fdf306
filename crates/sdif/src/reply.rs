//! Problems at their lines of a model's reply: those found after repair, and those of a validator
//! that has looked at the data.
//!
//! Repair adds a header, drops a fence, and changes punctuation, but leaves letters and digits alone.
//! So a repaired line is known by those: `  T1⇥open` comes from the next line that reads `t1open`.

use std::ops::Range;

use foldhash::HashMap;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::lines_from;
use sdif_parser::data::{Node, Shape};
use sdif_parser::syntax::Syntax;

use crate::{DataPath, Diagnostics, Error, Input, Reading, Result};

/// A text as it was given, and after its repair.
#[derive(Clone, Debug)]
pub(crate) struct Reply {
    name: String,
    given: String,
    repaired: String,
}

impl Reply {
    pub(crate) fn new(given: Input, repaired: &str) -> Result<Self> {
        Ok(Self {
            name: given.name.clone(),
            given: given.into_text()?,
            repaired: repaired.to_owned(),
        })
    }

    /// `problems`, which are located in the repaired text, at their places in the reply.
    pub(crate) fn locate(&self, mut problems: Diagnostics) -> Diagnostics {
        if self.given == self.repaired {
            return problems;
        }
        let origins = self.origins();
        problems.relocate(&self.given, &self.name, |code, range| {
            let passed = origins.partition_point(|(line, _)| line.start <= range.start);
            // This one was found before the fence was taken away.
            let found = origins[..passed]
                .last()
                .filter(|_| code != Code::FenceUnclosed);
            let Some((line, origin)) = found else {
                return range.start.min(self.given.len())..range.end.min(self.given.len());
            };
            let (now, then) = (&self.repaired[line.clone()], &self.given[origin.clone()]);
            let [start, end] = [range.start, range.end].map(|at| at.min(line.end) - line.start);
            if now == then {
                return origin.start + start..origin.start + end;
            }
            let mut letters = letters_of(then).skip(letters_of(&now[..start]).count());
            let first = letters.next().map_or(0, |(at, _)| at);
            let count = letters_of(&now[start..end]).count();
            let past = letters.take(count.saturating_sub(1)).last();
            origin.start + first..origin.start + past.map_or(first, |(at, _)| at) + 1
        });
        problems
    }

    /// Each line of the repaired text, with the line of the reply that it comes from.
    fn origins(&self) -> Vec<(Range<usize>, Range<usize>)> {
        let spelling = |text: &str| String::from_iter(letters_of(text).map(|(_, letter)| letter));
        let lines = |text| lines_from(text, 0).map(|line| line.start..line.end);
        let given: Vec<_> = lines(&self.given).collect();
        let mut alike: HashMap<String, Vec<usize>> = HashMap::default();
        for (index, line) in given.iter().enumerate() {
            let positions = alike.entry(spelling(&self.given[line.clone()]));
            positions.or_default().push(index);
        }
        let mut next = 0;
        let origins = lines(&self.repaired).filter_map(|line| {
            let letters = spelling(&self.repaired[line.clone()]);
            let positions = alike.get(&letters).filter(|_| !letters.is_empty());
            let found = positions.and_then(|all| all.get(all.partition_point(|&at| at < next)));
            let origin = found.copied().unwrap_or(next);
            next = origin + usize::from(found.is_some());
            Some((line, given.get(origin).or(given.last())?.clone()))
        });
        origins.collect()
    }
}

fn letters_of(text: &str) -> impl Iterator<Item = (usize, char)> {
    let letters = text
        .char_indices()
        .filter(|(_, each)| each.is_alphanumeric());
    letters.map(|(at, letter)| (at, letter.to_ascii_lowercase()))
}

impl Reading {
    /// The error for what another validator, such as pydantic or zod, has against the data.
    ///
    /// A complaint is the keys and positions that lead to a value, and a message. It is located at the
    /// last value on that way. A step that leads nowhere, such as a branch of a union, is passed over.
    ///
    /// ```
    /// let reading = sdif::Reader::new().read_str("@sdif 1.0\ntasks[id,hours]:\n  T1\t3\n  T2\t90\n")?;
    /// let error = reading.refusal([(["tasks", "1", "hours"], "too long for one sprint")]);
    /// assert_eq!((error[0].line(), error[0].path()), (Some(4), Some("tasks[1].hours")));
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn refusal(
        &self,
        complaints: impl IntoIterator<
            Item = (impl IntoIterator<Item = impl AsRef<str>>, impl AsRef<str>),
        >,
    ) -> Error {
        let doc = self.document();
        // Many complaints go through one table, so the children on the way are listed once.
        let mut children: HashMap<DataPath, HashMap<String, (DataPath, Node<'_>)>> =
            HashMap::default();
        let problems = Syntax::of(doc).diagnose(|sink| {
            for (steps, message) in complaints {
                let (mut path, mut node, mut lacks) = (DataPath::new(), Node::root(doc), None);
                for step in steps {
                    let step = step.as_ref();
                    let inside = children
                        .entry(path.clone())
                        .or_insert_with(|| children_of(node, &path));
                    lacks = None;
                    match inside.get(step) {
                        Some(child) => (path, node) = child.clone(),
                        None if matches!(node.shape(), Shape::Map(_)) => {
                            lacks = Some(step.to_owned())
                        }
                        None => {}
                    }
                }
                let problem = match (&lacks, node) {
                    (None, Node::Value(value)) => {
                        let message = format!(
                            "`{}` is refused: {}",
                            shown(value.spelling()),
                            message.as_ref()
                        );
                        Draft::error(Code::Type, message)
                    }
                    _ => Draft::error(Code::Type, message),
                };
                let path = lacks.iter().fold(path, |path, key| path.key(key));
                let problem = problem.at(node.span());
                sink.push(if path.as_ref().is_empty() {
                    problem
                } else {
                    problem.path(path)
                });
            }
        });
        match &self.reply {
            Some(reply) => reply.locate(problems),
            None => problems,
        }
    }
}

fn children_of<'d>(node: Node<'d>, path: &DataPath) -> HashMap<String, (DataPath, Node<'d>)> {
    let items = node.items().enumerate();
    let items = items.map(|(index, item)| (index.to_string(), (path.clone().index(index), item)));
    let members = node.members().map(|member| {
        let path = path.clone().key(&member.key);
        (member.key.into_owned(), (path, member.value))
    });
    items.chain(members).collect()
}
