//! Python values as serde's. What is no plain JSON value is made one by `sdifkit._values`.

use std::cell::{Cell, OnceCell, RefCell};

use pyo3::exceptions::{PyRuntimeError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyList, PyString, PyType};
use sdif::internal::data::NUMBER_TOKEN;
use sdif::internal::{Draft, Recorded};
use sdif::{Code, DataPath, Limits};
use serde::ser::{Error, Serialize, SerializeMap, SerializeSeq, Serializer};

use crate::place::{Descent, ValuePlace};
use crate::problems;

/// A list can take two levels of a document, so a value that is too deep is at least this deep.
const DEEP: usize = Limits::MAX_DEPTH / 2;
/// Each level may be an object and its stand-in. Only a `default` that never ends goes further.
const DEEPEST: usize = 4 * Limits::MAX_DEPTH;

static STAND_IN: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
static DECIMAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();

#[pyfunction]
pub(crate) fn dumps(
    value: &Bound<'_, PyAny>,
    form: (bool, bool, bool),
    by_alias: Option<bool>,
    nan: &str,
    default: Option<Bound<'_, PyAny>>,
    max_depth: usize,
) -> PyResult<String> {
    let py = value.py();
    let (compact, flatten, sort_keys) = form;
    if !matches!(nan, "error" | "null") {
        return Err(PyValueError::new_err(format!(
            "nan is 'error' or 'null', not '{nan}'"
        )));
    }
    let choices = Choices {
        default,
        by_alias,
        nan_is_null: nan == "null",
    };
    let mut recorded = serialized(value, Some(choices), |value| {
        Recorded::new(value, compact, flatten)
    })?;
    if sort_keys {
        py.detach(|| recorded.sort_keys());
    }
    if let Some(depth) = py.detach(|| recorded.depth_beyond(max_depth)) {
        let message = format!("the SDIF nests {depth} deep, over the limit of {max_depth}");
        let problem = Draft::warning(Code::PolicyNestingDepth, message)
            .hint(format!("write it and read it with `max_depth={depth}`"));
        problems::warn(py, &problem.about_file(None))?;
    }
    Ok(py.detach(|| recorded.into_text()))
}

/// Runs `work` on `value` as a serde value, and raises what either of them finds.
pub(crate) fn serialized<'py, T>(
    value: &Bound<'py, PyAny>,
    choices: Option<Choices<'py>>,
    work: impl FnOnce(&Value<'_, 'py>) -> sdif::Result<T>,
) -> PyResult<T> {
    let walk = Conversion {
        choices: choices.unwrap_or_default(),
        failure: RefCell::new(None),
        first_deep_path: OnceCell::new(),
        has_run_python: Cell::new(false),
    };
    let place = ValuePlace::top(value);
    work(&Value { walk: &walk, place }).map_err(|mut found| {
        if let Some(failure) = walk.failure.take() {
            return failure;
        }
        if let (Some(path), [problem]) = (walk.first_deep_path.get(), &found[..]) {
            found = at_path(Draft::restating(problem), path);
        }
        problems::error(value.py(), &found)
    })
}

fn at_path(problem: Draft, path: &DataPath) -> sdif::Error {
    if path.as_ref().is_empty() {
        return problem.about_file(None);
    }
    problem.path(path).about_file(None)
}

/// What the caller of `dumps` has asked for.
#[derive(Default)]
pub(crate) struct Choices<'py> {
    default: Option<Bound<'py, PyAny>>,
    by_alias: Option<bool>,
    nan_is_null: bool,
}

/// What holds for all the parts of one value.
struct Conversion<'py> {
    choices: Choices<'py>,
    /// The exception to raise. serde's own errors can only be text.
    failure: RefCell<Option<PyErr>>,
    /// The writer does not say where a value is too deep.
    first_deep_path: OnceCell<DataPath>,
    /// Until then, nothing can have changed the value.
    has_run_python: Cell<bool>,
}

pub(crate) struct Value<'a, 'py> {
    walk: &'a Conversion<'py>,
    place: ValuePlace<'a, 'py>,
}

impl Serialize for Value<'_, '_> {
    #[inline(always)]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let value = self.place.value;
        if let Ok(string) = value.cast_exact::<PyString>() {
            serializer.serialize_str(self.text(string, "this string")?)
        } else if value.is_exact_instance_of::<PyInt>() {
            match value.extract() {
                Ok(integer) => serializer.serialize_i64(integer),
                Err(_) => self.number_by_digits(serializer),
            }
        } else if let Ok(float) = value.cast_exact::<PyFloat>() {
            // Beyond these Python writes an exponent, and spells it otherwise than Rust does.
            match float.value() {
                plain if (1e-4..1e16).contains(&plain.abs()) || plain == 0.0 => {
                    serializer.serialize_f64(plain)
                }
                _ => self.number_by_digits(serializer),
            }
        } else if let Ok(boolean) = value.cast_exact::<PyBool>() {
            serializer.serialize_bool(boolean.is_true())
        } else if value.is_none() {
            serializer.serialize_unit()
        } else {
            self.holder(serializer)
        }
    }
}

impl<'py> Value<'_, 'py> {
    #[inline(never)]
    fn holder<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let value = self.place.value;
        if self.place.is_inside_itself() {
            return Err(self.refuse("this value is circular: it holds itself"));
        }
        if self.place.depth >= DEEPEST {
            return Err(self.refuse("this value nests too deep"));
        }
        if self.place.depth >= DEEP {
            self.walk.first_deep_path.get_or_init(|| self.place.path());
        }
        if let Ok(dict) = value.cast_exact::<PyDict>() {
            return self.dict(dict, serializer);
        }
        if let Ok(list) = value.cast_exact::<PyList>() {
            return self.list(list, serializer);
        }
        self.walk.has_run_python.set(true);
        let decimal = self.or_fail(DECIMAL.import(value.py(), "decimal", "Decimal"))?;
        if self.or_fail(value.is_instance(decimal))? {
            return self.number_by_digits(serializer);
        }
        let stand_in = self.stand_in()?;
        self.inner(Descent::StandIn, &stand_in)
            .serialize(serializer)
    }

    #[inline]
    fn inner<'b>(&'b self, step: Descent<'b>, value: &'b Bound<'py, PyAny>) -> Value<'b, 'py> {
        Value {
            walk: self.walk,
            place: self.place.inner(step, value),
        }
    }

    fn list<S: Serializer>(
        &self,
        list: &Bound<'py, PyList>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let mut sequence = serializer.serialize_seq(None)?;
        for (index, item) in list.iter().enumerate() {
            sequence.serialize_element(&self.inner(Descent::Index(index), &item))?;
        }
        sequence.end()
    }

    fn dict<S: Serializer>(
        &self,
        dict: &Bound<'py, PyDict>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        let len = dict.len();
        for (key, value) in dict.iter().take(len) {
            let key = self.key(&key)?;
            map.serialize_key(key)?;
            map.serialize_value(&self.inner(Descent::Key(key), &value))?;
            // The iterator would panic.
            if self.walk.has_run_python.get() && dict.len() != len {
                let message = "dictionary changed size during iteration";
                return Err(self.fail(PyRuntimeError::new_err(message)));
            }
        }
        map.end()
    }

    #[inline]
    fn key<'k, E: Error>(&self, key: &'k Bound<'py, PyAny>) -> Result<&'k str, E> {
        if let Ok(string) = key.cast_exact().or_else(|_| key.cast()) {
            return self.text(string, "a key here");
        }
        let shown = self.or_fail(key.repr())?;
        Err(self.wrong_type(&format!("the key {shown} is not a string")))
    }

    #[inline]
    fn text<'s, E: Error>(
        &self,
        string: &'s Bound<'py, PyString>,
        what: &str,
    ) -> Result<&'s str, E> {
        let text = string.to_str();
        text.map_err(|_| self.refuse(&format!("{what} holds a lone surrogate")))
    }

    #[cold]
    fn number_by_digits<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let value = self.place.value;
        self.walk.has_run_python.set(true);
        let numbers = self.or_fail(value.py().import("sdifkit._numbers"))?;
        let digits = self.or_fail(numbers.call_method1("digits_of", (value,)))?;
        match self.or_fail(digits.extract::<Option<&str>>())? {
            Some(digits) => serializer.serialize_newtype_struct(NUMBER_TOKEN, digits),
            None if !value.to_string().to_lowercase().contains("nan") => {
                Err(self.refuse(&format!("{value} is not a finite number")))
            }
            None if self.walk.choices.nan_is_null => serializer.serialize_unit(),
            None => Err(self.refuse(&format!(
                "{value} is not a finite number; if it marks a missing one, give `nan=\"null\"`"
            ))),
        }
    }

    fn stand_in<E: Error>(&self) -> Result<Bound<'py, PyAny>, E> {
        let value = self.place.value;
        let py = value.py();
        let find = self.or_fail(STAND_IN.import(py, "sdifkit._values", "stand_in"))?;
        let Choices {
            default, by_alias, ..
        } = &self.walk.choices;
        let found = self.or_fail(find.call1((value, by_alias, default)))?;
        if !found.is(py.NotImplemented()) {
            return Ok(found);
        }
        let name = self.or_fail(value.get_type().fully_qualified_name())?;
        Err(self.wrong_type(&format!(
            "an object of type {name} has no SDIF form; convert it, or give `default=`"
        )))
    }

    #[cold]
    fn refuse<E: Error>(&self, message: &str) -> E {
        let problem = at_path(Draft::error(Code::Serialize, message), &self.place.path());
        self.fail(problems::error(self.place.value.py(), &problem))
    }

    #[cold]
    fn wrong_type<E: Error>(&self, message: &str) -> E {
        let message = match self.place.path().as_ref() {
            "" => message.to_owned(),
            path => format!("at `{path}`: {message}"),
        };
        self.fail(PyTypeError::new_err(message))
    }

    fn or_fail<T, E: Error>(&self, result: PyResult<T>) -> Result<T, E> {
        result.map_err(|failure| self.fail(failure))
    }

    #[cold]
    fn fail<E: Error>(&self, failure: PyErr) -> E {
        self.walk.failure.replace(Some(failure));
        E::custom("Python raised an exception")
    }
}
