//! A document that is changed in place.

use std::sync::OnceLock;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use sdif::graph::Query;
use sdif::internal::data::check_repeats;
use sdif::{DocumentMut, Term};

use crate::from_python::serialized;
use crate::problems::{self, detached};
use crate::source::Schema;
use crate::to_python::Builder;

/// The Python class that wraps it lets one thread in at a time.
#[pyclass(module = "sdifkit._native")]
pub(crate) struct Document {
    editable: DocumentMut,
    /// For queries. An edit drops it.
    parsed: OnceLock<sdif::Result<sdif::Document<'static>>>,
}

impl From<DocumentMut> for Document {
    fn from(editable: DocumentMut) -> Self {
        Self {
            editable,
            parsed: OnceLock::new(),
        }
    }
}

/// A term as its text, and how that is meant: as a `string`, `quoted`, or as a `literal`.
type GivenTerm = (String, String);

fn term((text, form): GivenTerm) -> PyResult<Term> {
    match form.as_str() {
        "string" => Ok(Term::from(text)),
        "quoted" => Ok(Term::quoted(&text)),
        _ => Term::parse(&text).ok_or_else(|| PyValueError::new_err(format!("{text} is no term"))),
    }
}

#[pymethods]
impl Document {
    fn text(&self, py: Python<'_>) -> String {
        py.detach(|| self.editable.to_string())
    }

    fn copy(&self, py: Python<'_>) -> Self {
        py.detach(|| self.editable.clone().into())
    }

    fn use_schema(&mut self, schema: &Schema) {
        self.editable.use_schema(schema.0.clone());
    }

    fn get<'py>(
        &self,
        py: Python<'py>,
        path: &str,
        parse_float: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let found = self.editable.read_path(path, |doc, node| {
            check_repeats(doc, node)?;
            Ok(Builder::new(py, doc, parse_float).build(node))
        });
        found.map_err(|found| problems::error(py, &found))?
    }

    fn contains(&self, path: &str) -> bool {
        self.editable.contains(path)
    }

    fn set(&mut self, path: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
        serialized(value, None, |value| self.edit().set(path, value))
    }

    fn set_json(&mut self, py: Python<'_>, path: &str, json: &str) -> PyResult<()> {
        detached(py, || self.edit().set_json(path, json))
    }

    fn rename(&mut self, py: Python<'_>, path: &str, name: &str) -> PyResult<()> {
        detached(py, || self.edit().rename(path, name))
    }

    fn rename_node(&mut self, py: Python<'_>, old: &str, new: &str) -> PyResult<()> {
        detached(py, || self.edit().rename_node(old, new))?;
        problems::warn(py, &self.editable.take_warnings())
    }

    fn push_row(&mut self, path: &str, row: &Bound<'_, PyAny>) -> PyResult<()> {
        serialized(row, None, |row| self.edit().push_row(path, row))
    }

    fn remove(&mut self, py: Python<'_>, path: &str) -> PyResult<()> {
        detached(py, || self.edit().remove(path))
    }

    fn add_table(&mut self, py: Python<'_>, path: &str, columns: Vec<String>) -> PyResult<()> {
        detached(py, || self.edit().add_table(path, columns))
    }

    fn link(&mut self, py: Python<'_>, terms: [GivenTerm; 3]) -> PyResult<()> {
        let [subject, predicate, object] = terms.map(term);
        let (subject, predicate, object) = (subject?, predicate?, object?);
        detached(py, || self.edit().link(subject, predicate, object))
    }

    fn unlink(&mut self, py: Python<'_>, terms: [GivenTerm; 3]) -> PyResult<()> {
        let [subject, predicate, object] = terms.map(term);
        let (subject, predicate, object) = (subject?, predicate?, object?);
        detached(py, || self.edit().unlink(subject, predicate, object))
    }

    fn is_linked(&self, terms: [GivenTerm; 3]) -> PyResult<bool> {
        let [subject, predicate, object] = terms.map(term);
        Ok(self.editable.is_linked(subject?, predicate?, object?))
    }

    fn add_rule(&mut self, py: Python<'_>, rule: &str) -> PyResult<()> {
        detached(py, || self.edit().add_rule(rule))
    }

    fn remove_rule(&mut self, py: Python<'_>, rule: &str) -> PyResult<()> {
        detached(py, || self.edit().remove_rule(rule))
    }

    fn query<'py>(
        &self,
        py: Python<'py>,
        patterns: Vec<String>,
        rows: bool,
        schema: Option<&Schema>,
    ) -> PyResult<Bound<'py, PyList>> {
        let answers = detached(py, || {
            let mut query = Query::parse(&patterns)?.rows(rows);
            if let Some(schema) = schema {
                query = query.schema(&schema.0);
            }
            let parsed = self.parsed.get_or_init(|| self.editable.to_document());
            let doc = parsed.as_ref().map_err(Clone::clone)?;
            query.ask([doc])
        })?;
        problems::warn(py, answers.warnings())?;

        let variables = PyList::new(py, answers.variables())?;
        let list = PyList::empty(py);
        for row in answers.rows() {
            let answer = PyDict::new(py);
            for (variable, text) in variables.iter().zip(row) {
                answer.set_item(variable, text)?;
            }
            list.append(answer)?;
        }
        Ok(list)
    }
}

impl Document {
    fn edit(&mut self) -> &mut DocumentMut {
        self.parsed.take();
        &mut self.editable
    }
}
