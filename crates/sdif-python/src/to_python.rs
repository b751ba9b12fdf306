//! A document's data as Python values.

use std::borrow::Cow;

use foldhash::HashMap;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyList, PyString};
use sdif::internal::data::{Members, Node, Shape, Typings};
use sdif::internal::{Draft, in_document};
use sdif::{Code, Document, Table};

use crate::problems;

/// Keys that come after so many others are data rather than names, and seldom come again.
const MOST_KEPT_KEYS: usize = 1024;

type Built<'py> = PyResult<Bound<'py, PyAny>>;

pub(crate) struct Builder<'py, 'd> {
    py: Python<'py>,
    doc: &'d Document<'d>,
    parse_float: Option<Bound<'py, PyAny>>,
    /// One string for all the uses of a key saves memory, and the time to hash it.
    keys: HashMap<Cow<'d, str>, Bound<'py, PyString>>,
}

impl<'py, 'd> Builder<'py, 'd> {
    pub(crate) fn new(
        py: Python<'py>,
        doc: &'d Document<'d>,
        parse_float: Option<Bound<'py, PyAny>>,
    ) -> Self {
        Self {
            py,
            doc,
            parse_float,
            keys: HashMap::default(),
        }
    }

    /// The value of the whole document.
    pub(crate) fn build_all(mut self) -> Built<'py> {
        const LARGE: usize = 1 << 16;
        let root = Node::root(self.doc);
        // Nothing here is garbage, yet before Python 3.12 the collector would look through it all
        // again and again. Those versions all have the GIL, without which a pause would be a race.
        let needs_pause = self.doc.source().len() >= LARGE && self.py.version_info() < (3, 12);
        if !needs_pause || self.parse_float.is_some() {
            return self.build(root);
        }
        let collector = self.py.import("gc")?;
        let was_enabled = collector.call_method0("isenabled")?.is_truthy()?;
        collector.call_method0("disable")?;
        let built = self.build(root);
        if was_enabled {
            collector.call_method0("enable")?;
        }
        built
    }

    /// The value of `node`. The parser's limits bound the recursion.
    #[inline]
    pub(crate) fn build(&mut self, node: Node<'d>) -> Built<'py> {
        let py = self.py;
        if let Node::Table(table) = node
            && Typings::is_flat(table)
        {
            return self.table(table);
        }
        match node.shape() {
            Shape::Null => Ok(py.None().into_bound(py)),
            Shape::Boolean(value) => Ok(PyBool::new(py, value).to_owned().into_any()),
            Shape::Number(digits) => self.number(digits, node),
            Shape::String(text) => Ok(PyString::new(py, &text).into_any()),
            Shape::Sequence(items) => self.list(items),
            Shape::Map(members) => self.dict(members),
        }
    }

    fn list(&mut self, items: impl Iterator<Item = Node<'d>>) -> Built<'py> {
        let list = PyList::empty(self.py);
        for item in items {
            list.append(self.build(item)?)?;
        }
        Ok(list.into_any())
    }

    fn dict(&mut self, members: Members<'d>) -> Built<'py> {
        let dict = PyDict::new(self.py);
        for member in members {
            dict.set_item(self.key(member.key), self.build(member.value)?)?;
        }
        Ok(dict.into_any())
    }

    /// Each row starts as a copy of one dictionary, which has its keys and its full size already.
    fn table(&mut self, table: Table<'d>) -> Built<'py> {
        let blank_row = PyDict::new(self.py);
        let mut keys = Vec::new();
        if let Some(Shape::Map(members)) = table.rows().next().map(|row| Node::Row(row).shape()) {
            for member in members {
                let key = self.key(member.key);
                blank_row.set_item(&key, self.py.None())?;
                keys.push(key);
            }
        }
        let rows = PyList::empty(self.py);
        for row in table.rows() {
            let dict = blank_row.copy()?;
            for (key, cell) in keys.iter().zip(Typings::cells(row)) {
                dict.set_item(key, self.build(Node::Value(cell))?)?;
            }
            rows.append(dict)?;
        }
        Ok(rows.into_any())
    }

    fn key(&mut self, key: Cow<'d, str>) -> Bound<'py, PyString> {
        if let Some(kept) = self.keys.get(&key) {
            return kept.clone();
        }
        let string = PyString::new(self.py, &key);
        if self.keys.len() < MOST_KEPT_KEYS {
            self.keys.insert(key, string.clone());
        }
        string
    }

    fn number(&self, digits: &str, node: Node<'d>) -> Built<'py> {
        let py = self.py;
        if let Ok(integer) = digits.parse::<i64>() {
            return Ok(PyInt::new(py, integer).into_any());
        }
        if !digits
            .bytes()
            .any(|byte| matches!(byte, b'.' | b'e' | b'E'))
        {
            let numbers = py.import("sdifkit._numbers")?;
            return numbers.call_method1("parse_integer", (digits,));
        }
        if let Some(parse_float) = &self.parse_float {
            return parse_float.call1((digits,));
        }
        match digits.parse::<f64>() {
            Ok(float) if float.is_finite() => Ok(PyFloat::new(py, float).into_any()),
            _ => {
                let problem = Draft::error(Code::Type, "this number is too large for a float")
                    .at(node.span())
                    .hint("read it with `parse_float=decimal.Decimal`");
                Err(problems::error(py, &in_document(problem, self.doc)))
            }
        }
    }
}
