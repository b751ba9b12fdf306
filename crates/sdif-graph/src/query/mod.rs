//! Joining triple patterns.
//!
//! A query starts with one answer in which no variable has a value. Each pattern in turn scans the
//! triples (`graph`), and extends or drops the answers so far (`join`). A path such as `after+` first
//! gathers its edges, and then walks them (`join_path`).
//!
//! ```text
//! c after+ ?step         ?step = a, b
//! ?step owned_by ?team   (?step, ?team) = (a, web)      `b` has no owner, and is dropped
//! ```

mod adjacency;
mod advice;
mod answers;
mod graph;
mod join;
mod join_path;
mod nodes;
mod paths;
mod pattern;
mod reach;
mod rows;

use sdif_diagnostic::{Code, Diagnostics, Draft};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Limits, data};
use sdif_schema::Schema;

use graph::Graph;
use pattern::Pattern;

pub use answers::Answers;

/// Joins `patterns`, each three terms, over the relations of `doc`.
///
/// `?name` is a variable. Other terms match by their text, quoted or not, and so does any other
/// spelling of the same IRI. As a predicate, `p+` follows one or more steps, and `^p` is the
/// inverse. [`Query`] asks several documents, and the cells of tables.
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
    Query::parse(patterns)?.ask([doc])
}

/// Patterns, as [`query`] takes them, to ask of any number of documents together.
///
/// ```
/// let tasks = sdif::parse("@sdif 1.0\ntasks[id,state]:\n  T1\tdone\n  T2\topen\n")?;
/// let links = sdif::parse("@sdif 1.0\nrel:\n  T3 after T1\n  T3 after T2\n")?;
/// let query = sdif::graph::Query::parse(&["T3 after ?task", "?task state open"])?.rows(true);
/// let answers = query.ask([&tasks, &links])?;
/// let rows: Vec<Vec<_>> = answers.rows().map(Iterator::collect).collect();
/// assert_eq!(rows, [["T2"]]);
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Query<'s> {
    texts: Vec<String>,
    patterns: Vec<Pattern>,
    variables: Vec<String>,
    rows: bool,
    schema: Option<&'s Schema>,
}

/// `problem`, located in the `text` of the pattern at `index`.
fn in_pattern(problem: Draft, index: usize, text: &str) -> Diagnostics {
    problem.in_text(text, Some(&format!("<pattern {}>", index + 1)))
}

impl<'s> Query<'s> {
    /// Reads `patterns`, each three terms.
    ///
    /// # Errors
    /// `SDIF_QUERY` for a malformed pattern.
    pub fn parse(patterns: &[impl AsRef<str>]) -> Result<Self, Diagnostics> {
        let mut query = Self {
            texts: Vec::new(),
            patterns: Vec::new(),
            variables: Vec::new(),
            rows: false,
            schema: None,
        };
        for (index, text) in patterns.iter().enumerate() {
            let text = text.as_ref();
            let pattern = pattern::parse(text, &mut query.variables)
                .map_err(|problem| in_pattern(problem, index, text))?;
            query.patterns.push(pattern);
            query.texts.push(text.to_owned());
        }
        Ok(query)
    }

    /// Whether each cell of a table is a triple too: its row's key, its column, and its value.
    /// Where two tables share a key, their rows are `users#1` and `teams#1`.
    pub fn rows(self, rows: bool) -> Self {
        Self { rows, ..self }
    }

    /// The schema whose primary keys are the keys of [rows](Self::rows). Where it declares none,
    /// the key is in the `id` column.
    pub fn schema(self, schema: &'s Schema) -> Self {
        Self {
            schema: Some(schema),
            ..self
        }
    }

    /// The answers over the triples of all `docs`. Each document's names are read under its own
    /// `@base` and `@namespace`, and its blank nodes are its own.
    ///
    /// # Errors
    /// `SDIF_POLICY_INCLUDE` for an `@include` that was not followed, since the answer could be there.
    /// `SDIF_POLICY_TABLE_ROW_COUNT` when a join holds more values than the first document's
    /// `Limits::max_rows`.
    pub fn ask<'a, 'd: 'a>(
        &self,
        docs: impl IntoIterator<Item = &'a Document<'d>>,
    ) -> Result<Answers, Diagnostics> {
        self.ask_with_schemas(docs.into_iter().map(|doc| (doc, None)))
    }

    /// As [`ask`](Self::ask), where each document may have a schema of its own. The
    /// [query's](Self::schema) comes first.
    ///
    /// # Errors
    /// As for [`ask`](Self::ask).
    pub fn ask_with_schemas<'a, 'd: 'a>(
        &self,
        docs: impl IntoIterator<Item = (&'a Document<'d>, Option<&'a Schema>)>,
    ) -> Result<Answers, Diagnostics> {
        let mut sources: Vec<(&Document<'_>, Option<&Schema>)> = Vec::new();
        for (doc, schema) in docs {
            data::check_includes(doc)?;
            sources.push((doc, self.schema.or(schema)));
        }
        let docs: Vec<_> = sources.iter().map(|&(doc, _)| doc).collect();
        let limits = match docs.first() {
            Some(doc) => Syntax::of(doc).limits(),
            None => Limits::default(),
        };
        let graph = Graph::new(&sources, self.rows);
        let (patterns, variables) = (self.patterns.clone(), self.variables.len());
        let solution = join::solve(&graph, patterns, variables, limits.max_rows);
        let solution = solution.map_err(|refusal| match docs[..] {
            [only] => refusal.in_sources(Syntax::of(only).sources()),
            _ => refusal.about_file(None),
        })?;

        let mut warnings = Diagnostics::default();
        let ignores = |doc: &&Document<'_>| Syntax::of(doc).ignores(Code::QueryPredicate);
        if solution.rows.count == 0 && !docs.iter().all(ignores) {
            for (index, pattern) in self.patterns.iter().enumerate() {
                if let Some(warning) = advice::unknown_predicate(pattern, &graph, &docs) {
                    warnings.append(in_pattern(warning, index, &self.texts[index]));
                }
            }
        }
        if self.rows {
            for &(doc, schema) in &sources {
                warnings.append(advice::keyless_rows(doc, &self.patterns, schema));
            }
        }
        warnings.truncate(limits.max_diagnostics);
        Ok(Answers::new(self.variables.clone(), solution, warnings))
    }
}
