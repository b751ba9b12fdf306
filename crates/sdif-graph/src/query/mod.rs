//! Joining triple patterns.

mod join;
mod paths;
mod pattern;
mod rows;

use std::fmt;

use sdif_diagnostic::Diagnostics;
use sdif_parser::Document;
use sdif_parser::syntax::Syntax;

use crate::interner::{Id, Interner};
use join::Solution;
use rows::Rows;

/// The distinct answers to a query, sorted by their bytes.
pub struct Answers {
    variables: Vec<String>,
    texts: Interner,
    /// One row after another, each with a value for every variable.
    values: Vec<Id>,
    /// The rows, in order. Without variables there is one if the patterns match.
    order: Vec<usize>,
}

impl Answers {
    /// The variables' names without their `?`, in the order that they first appear.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The number of answers.
    pub fn len(&self) -> usize {
        self.order.len()
    }

    /// Whether nothing matched.
    pub fn is_empty(&self) -> bool {
        self.order.is_empty()
    }

    /// Each answer, as the text of each variable's term.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = impl Iterator<Item = &str>> {
        let width = self.variables.len();
        self.order.iter().map(move |row| {
            self.values[row * width..][..width]
                .iter()
                .map(|&id| self.texts.get(id))
        })
    }
}

impl fmt::Debug for Answers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = f.debug_list();
        for row in self.rows() {
            let bindings: Vec<_> = self.variables.iter().zip(row).collect();
            list.entry(&bindings);
        }
        list.finish()
    }
}

/// Joins `patterns`, each three terms, over the relations of `doc`.
///
/// `?name` is a variable. Other terms match by their text, quoted or not. As a predicate, `p+`
/// follows one or more steps, and `^p` is the inverse.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nrel:\n  c after b\n  b after a\n  a owned_by web\n")?;
/// let answers = sdif::graph::query(&doc, &["c after+ ?step", "?step owned_by ?team"])?;
/// let rows: Vec<Vec<_>> = answers.rows().map(Iterator::collect).collect();
/// assert_eq!(rows, [["a", "web"]]);
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// `SDIF_QUERY` for a malformed pattern; `SDIF_POLICY_TABLE_ROW_COUNT` when a join holds more
/// values than the document's `Limits::max_rows`.
pub fn query(doc: &Document<'_>, patterns: &[impl AsRef<str>]) -> Result<Answers, Diagnostics> {
    let mut variables = Vec::new();
    let mut parsed = Vec::new();
    for (index, text) in patterns.iter().enumerate() {
        let text = text.as_ref();
        match pattern::parse(text, &mut variables) {
            Ok(pattern) => parsed.push(pattern),
            Err(problem) => {
                let name = format!("<pattern {}>", index + 1);
                return Err(problem.in_text(text, Some(&name)));
            }
        }
    }
    let Solution { rows, texts } = join::solve(doc, parsed, variables.len())
        .map_err(|refusal| refusal.in_sources(Syntax::of(doc).sources()))?;
    let order = sorted_distinct(&rows, &texts);
    Ok(Answers {
        variables,
        texts,
        values: rows.values,
        order,
    })
}

/// The indices of the distinct rows, sorted by their texts.
fn sorted_distinct(rows: &Rows, texts: &Interner) -> Vec<usize> {
    struct Entry {
        /// The ranks of the first two values. They decide nearly every comparison, and sort fast as
        /// one integer.
        head: u64,
        row: usize,
    }
    let ranks = texts.ranks();
    let ranks_of = |row: usize| rows.get(row).iter().map(|&id| ranks[id as usize]);
    let mut entries = Vec::with_capacity(rows.count);
    for row in 0..rows.count {
        let mut head = 0;
        for rank in ranks_of(row).take(2) {
            head = (head << 32) | u64::from(rank);
        }
        entries.push(Entry { head, row });
    }
    entries.sort_unstable_by(|a, b| {
        let by_head = a.head.cmp(&b.head);
        by_head.then_with(|| ranks_of(a.row).cmp(ranks_of(b.row)))
    });
    entries.dedup_by(|a, b| a.head == b.head && rows.get(a.row) == rows.get(b.row));
    entries.into_iter().map(|entry| entry.row).collect()
}
