//! What changed in meaning between two documents.

mod change;
mod rows;

use std::hash::Hash;

use foldhash::HashMap;
use sdif_diagnostic::{Diagnostics, shown};
use sdif_emit::Canonical;
use sdif_lexer::quote::{self, Escapes};
use sdif_parser::syntax::{Syntax, Written};
use sdif_parser::{Document, Limits, Object, Statement};
use sdif_schema::Schema;

pub use change::{Change, ChangeKind, Part};

/// The changes that lead from `old` to `new`. There are none exactly when the hashes are equal.
///
/// With a `schema`, rows are matched by their primary keys, and unordered tables compared sorted.
///
/// ```
/// let old = sdif::parse("@sdif 1.0\nstatus open\nrel:\n  a after b\n")?;
/// let new = sdif::parse("@sdif 1.0\nrel:\n  a after b\n  a after c\nstatus done\n")?;
/// let changes: Vec<_> = sdif::graph::diff(&old, &new, None)?.iter().map(ToString::to_string).collect();
/// assert_eq!(changes, ["~ field status: open -> done", "+ triple a after c"]);
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// As for `Canonical::schema`.
pub fn diff(
    old: &Document<'_>,
    new: &Document<'_>,
    schema: Option<&Schema>,
) -> Result<Vec<Change>, Diagnostics> {
    let canonical = |doc| {
        schema
            .into_iter()
            .try_fold(Canonical::new(doc), Canonical::schema)
            .map(|form| form.to_string())
    };
    let (old_text, new_text) = (canonical(old)?, canonical(new)?);
    if old_text == new_text {
        return Ok(Vec::new());
    }
    // Canonical text may be longer than its source, which already passed the limits.
    let reread = |text: String, doc| {
        let mut limits = Syntax::of(doc).limits();
        (limits.max_size, limits.max_string) = (Limits::MAX_SIZE, Limits::MAX_SIZE);
        sdif_lint::parse(text.into(), None, limits)
    };
    let (old, new) = (reread(old_text, old)?, reread(new_text, new)?);
    let mut differ = Differ {
        schema,
        changes: Vec::new(),
    };
    differ.lines(
        Part::Directive,
        "",
        [&old, &new].map(|doc| {
            doc.directives()
                .map(|directive| &doc.source()[directive.span()])
                .collect()
        }),
    );
    differ.statements([Some(old.root()), Some(new.root())], "");
    differ.lines(
        Part::Triple,
        "",
        [&old, &new].map(|doc| doc.relations().map(|triple| triple.to_string()).collect()),
    );
    differ.rules([Some(old.root()), Some(new.root())], "");
    if differ.changes.is_empty() {
        let mut lines = old.source().lines().zip(new.source().lines());
        let (old, new) = lines.find(|(old, new)| old != new).unwrap_or_default();
        differ.push(
            Part::Spelling,
            "",
            [Some(old.trim_start()), Some(new.trim_start())],
        );
    }
    Ok(differ.changes)
}

/// The items of two lists, matched by their keys; equal keys are matched in turn. Each comes with its index.
fn pair_up<T: Copy, K: Hash + Eq>(
    old: &[T],
    new: &[T],
    key: impl Fn(T, usize) -> K,
) -> Vec<[Option<(usize, T)>; 2]> {
    let mut first_with = HashMap::default();
    let mut next = vec![None; new.len()];
    for (index, &item) in new.iter().enumerate().rev() {
        next[index] = first_with.insert(key(item, 1), Some(index)).flatten();
    }
    let mut is_matched = vec![false; new.len()];
    let mut partner = |item| {
        let slot = first_with.get_mut(&key(item, 0))?;
        let index = std::mem::replace(slot, next[(*slot)?])?;
        is_matched[index] = true;
        Some((index, new[index]))
    };
    let mut pairs: Vec<_> = old
        .iter()
        .enumerate()
        .map(|(index, &item)| [Some((index, item)), partner(item)])
        .collect();
    pairs.extend(
        new.iter()
            .copied()
            .enumerate()
            .filter(|(index, _)| !is_matched[*index])
            .map(|added| [None, Some(added)]),
    );
    pairs
}

/// Whether the matched items of `pairs` stand in another order than before.
fn is_reordered<T>(pairs: impl Iterator<Item = [Option<(usize, T)>; 2]>) -> bool {
    !pairs
        .filter_map(|[old, new]| old.and(new).map(|(index, _)| index))
        .is_sorted()
}

struct Differ<'s> {
    schema: Option<&'s Schema>,
    changes: Vec<Change>,
}

impl Differ<'_> {
    /// Records a change, if the two sides differ.
    fn push(&mut self, part: Part, path: &str, [old, new]: [Option<impl AsRef<str>>; 2]) {
        let [old, new] = [old.as_ref(), new.as_ref()].map(|side| side.map(AsRef::as_ref));
        if old != new {
            self.changes.push(Change {
                part,
                path: path.to_owned(),
                old: old.map(str::to_owned),
                new: new.map(str::to_owned),
            });
        }
    }

    fn reordered(&mut self, path: &str) {
        self.changes.push(Change {
            part: Part::Order,
            path: path.to_owned(),
            old: None,
            new: None,
        });
    }

    /// Compares things that are only their text.
    fn lines<S: AsRef<str>>(&mut self, part: Part, path: &str, sides: [Vec<S>; 2]) {
        let [old, new] = sides
            .each_ref()
            .map(|side| side.iter().map(AsRef::as_ref).collect::<Vec<_>>());
        pair_up(&old, &new, |text, _| text)
            .into_iter()
            .for_each(|pair| self.push(part, path, pair.map(|side| side.map(|(_, text)| text))));
    }

    fn rules(&mut self, objects: [Option<Object<'_>>; 2], path: &str) {
        self.lines(
            Part::Rule,
            path,
            objects.map(|object| {
                object
                    .iter()
                    .flat_map(Object::rules)
                    .map(|rule| rule.text())
                    .collect()
            }),
        );
    }

    fn statements(&mut self, objects: [Option<Object<'_>>; 2], parent: &str) {
        let [old, new] = objects.map(|object| {
            object
                .iter()
                .flat_map(Object::statements)
                .collect::<Vec<_>>()
        });
        let pairs = pair_up(&old, &new, |statement, _| {
            (std::mem::discriminant(&statement), statement.key())
        });
        let is_block = |pair: &[Option<(usize, Statement<'_>)>; 2]| {
            !matches!(pair[0], Some((_, Statement::Field(_))))
        };
        if is_reordered(pairs.iter().copied().filter(is_block)) {
            self.reordered(parent);
        }
        for pair in pairs
            .into_iter()
            .map(|pair| pair.map(|side| side.map(|(_, statement)| statement)))
        {
            let Some(either) = pair[0].or(pair[1]) else {
                continue;
            };
            let path = if parent.is_empty() {
                shown(either.key())
            } else {
                format!("{parent}.{}", shown(either.key()))
            };
            macro_rules! sides {
                ($variant:ident) => {
                    pair.map(|side| {
                        if let Some(Statement::$variant(inner)) = side {
                            Some(inner)
                        } else {
                            None
                        }
                    })
                };
            }
            match either {
                Statement::Field(_) => self.push(
                    Part::Field,
                    &path,
                    sides!(Field).map(|side| side.map(|field| field.value().spelling())),
                ),
                Statement::Narrative(_) => {
                    self.push(
                        Part::Narrative,
                        &path,
                        sides!(Narrative).map(|side| {
                            side.map(|narrative| quote::quoted(&narrative.text(), Escapes::Tabs))
                        }),
                    );
                }
                Statement::Object(_) => {
                    self.push(Part::Object, &path, pair.map(|side| side.map(|_| "")));
                    self.statements(sides!(Object), &path);
                    self.rules(sides!(Object), &path);
                }
                Statement::Table(_) => {
                    let header = |table: sdif_parser::Table<'_>| {
                        format!(
                            "[{}]",
                            table
                                .columns()
                                .map(|column| column.written())
                                .collect::<Vec<_>>()
                                .join(",")
                        )
                    };
                    self.push(
                        Part::Table,
                        &path,
                        sides!(Table).map(|side| side.map(header)),
                    );
                    self.rows(sides!(Table), either.key(), &path);
                }
                _ => {}
            }
        }
    }
}
