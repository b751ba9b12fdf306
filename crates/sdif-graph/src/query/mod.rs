//! Joining triple patterns.

mod join;
mod paths;
mod pattern;

use std::fmt;

use sdif_diagnostic::Diagnostics;
use sdif_parser::Document;
use sdif_parser::syntax::Syntax;

use crate::interner::{Id, Strings};

/// The distinct answers to a query, sorted by their bytes.
pub struct Answers {
    variables: Vec<String>,
    texts: Strings,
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
        f.debug_list()
            .entries(
                self.rows()
                    .map(|row| self.variables.iter().zip(row).collect::<Vec<_>>()),
            )
            .finish()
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
    let parse = |(index, text): (usize, &str)| {
        pattern::parse(text, &mut variables)
            .map_err(|problem| problem.in_text(text, Some(&format!("<pattern {}>", index + 1))))
    };
    let patterns = patterns
        .iter()
        .map(AsRef::as_ref)
        .enumerate()
        .map(parse)
        .collect::<Result<Vec<_>, _>>()?;
    let (texts, rows) = join::solve(doc, patterns, variables.len())
        .map_err(|refusal| refusal.in_sources(Syntax::of(doc).sources()))?;

    let ranks = texts.ranks();
    let key = |&row: &usize| rows.get(row).iter().map(|&id| ranks[id as usize]);
    // The first two values decide nearly every comparison, and sort fast as one integer.
    let mut order: Vec<_> = (0..rows.count)
        .map(|row| {
            (
                key(&row)
                    .take(2)
                    .fold(0, |head, rank| head << 32 | u64::from(rank)),
                row,
            )
        })
        .collect();
    order.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| key(&a.1).cmp(key(&b.1))));
    order.dedup_by(|a, b| a.0 == b.0 && rows.get(a.1) == rows.get(b.1));
    Ok(Answers {
        variables,
        texts,
        order: order.into_iter().map(|(_, row)| row).collect(),
        values: rows.values,
    })
}
