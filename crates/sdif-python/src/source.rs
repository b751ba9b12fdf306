//! A text with the settings to read it under, and all that can be done with one.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList, PyString};
use sdif::internal::Draft;
use sdif::{
    AiView, Canonical, Checker, Code, Diagnostics, Document, DocumentMut, Formatter, Input, Limits,
    Loader, Reader, SchemaFormat, SchemaInference, ToJson,
};

use crate::problems::{self, detached, warn};
use crate::to_python::Builder;

#[pyclass(frozen, module = "sdifkit._native")]
pub(crate) struct Schema(pub(crate) Arc<sdif::Schema>);

#[pymethods]
impl Schema {
    fn describe(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let format: SchemaFormat = format.parse().map_err(PyValueError::new_err)?;
        detached(py, || sdif::describe_schema(&self.0, format))
    }

    fn warn(&self, py: Python<'_>) -> PyResult<()> {
        warn(py, self.0.warnings())
    }
}

#[pyclass(frozen, module = "sdifkit._native")]
pub(crate) struct Reading(sdif::Reading);

#[pymethods]
impl Reading {
    fn data<'py>(
        &self,
        py: Python<'py>,
        parse_float: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        Builder::new(py, self.0.document(), parse_float).build_all()
    }

    fn json(&self, py: Python<'_>) -> String {
        py.detach(|| ToJson::from(&self.0).compact(true).to_string())
    }

    fn refusal(&self, py: Python<'_>, complaints: Vec<(Vec<String>, String)>) -> PyErr {
        problems::error(py, &py.detach(|| self.0.refusal(complaints)))
    }
}

/// The text of a schema for all of `sources`, which are read one at a time.
#[pyfunction]
pub(crate) fn infer(sources: &Bound<'_, PyAny>) -> PyResult<String> {
    let py = sources.py();
    let mut inference = SchemaInference::new();
    for source in sources.try_iter()? {
        let mut source = source?.cast_into::<Source>()?.try_borrow_mut()?;
        source.convert(py, |doc| inference.add(doc))?;
    }
    Ok(inference.to_string())
}

/// Each is used once, since its call takes the text.
#[pyclass(module = "sdifkit._native")]
pub(crate) struct Source {
    input: Option<Input>,
    loader: Loader,
}

#[pymethods]
impl Source {
    #[new]
    fn new(text: &Bound<'_, PyAny>, name: PathBuf, options: &Bound<'_, PyDict>) -> PyResult<Self> {
        let bytes = bytes_of(text, &name.to_string_lossy())?;
        Ok(Self {
            input: Some(Input::new(name, bytes)),
            loader: loader_with(options)?,
        })
    }

    fn read(
        &mut self,
        py: Python<'_>,
        repair: bool,
        schema: Option<&Schema>,
        rules: bool,
        unflatten: bool,
    ) -> PyResult<Reading> {
        let input = self.take_input()?;
        let mut reader = Reader::new()
            .loader(self.loader.clone())
            .repair(repair)
            .rules(rules)
            .unflatten(unflatten);
        if let Some(schema) = schema {
            reader = reader.schema(Arc::clone(&schema.0));
        }
        let reading = detached(py, || reader.read(input))?;
        warn(py, reading.warnings())?;
        Ok(Reading(reading))
    }

    fn check<'py>(
        &mut self,
        py: Python<'py>,
        schema: Option<&Schema>,
        rules: bool,
        portable: bool,
    ) -> PyResult<Bound<'py, PyList>> {
        let input = self.take_input()?;
        let mut checker = Checker::new().loader(self.loader.clone());
        if let Some(schema) = schema {
            checker = checker.loaded_schema(Arc::clone(&schema.0));
        }
        let checker = checker.rules(rules).portable(portable);
        let reports = py.detach(|| checker.check_with([input], Ok));
        problems::to_list(py, reports[0].diagnostics())
    }

    fn canonicalize(
        &mut self,
        py: Python<'_>,
        schema: Option<&Schema>,
        keep_duplicates: bool,
    ) -> PyResult<String> {
        self.convert(py, |doc| {
            Ok(canonical(doc, schema, keep_duplicates)?.to_string())
        })
    }

    fn hash(
        &mut self,
        py: Python<'_>,
        schema: Option<&Schema>,
        keep_duplicates: bool,
    ) -> PyResult<String> {
        self.convert(
            py,
            |doc| Ok(canonical(doc, schema, keep_duplicates)?.hash()),
        )
    }

    fn format(&mut self, py: Python<'_>) -> PyResult<String> {
        let doc = self.parse(py)?;
        Ok(py.detach(|| sdif::format(&doc)))
    }

    fn repair(&mut self, py: Python<'_>, deny_warnings: bool) -> PyResult<String> {
        let input = self.take_input()?;
        let formatter = Formatter::new()
            .loader(self.loader.clone())
            .repair(true)
            .deny_warnings(deny_warnings);
        let repaired = detached(py, || formatter.format(input))?;
        if repaired.is_denied() {
            return Err(problems::error(py, repaired.warnings()));
        }
        warn(py, repaired.warnings())?;
        Ok(py.detach(|| repaired.text()))
    }

    fn ai_view(&mut self, py: Python<'_>, aliases: Vec<(String, String)>) -> PyResult<String> {
        let mut unused_aliases = Diagnostics::default();
        let text = self.convert(py, |doc| {
            let aliases = aliases.iter().map(|(long, short)| (&**long, &**short));
            let view = AiView::with_aliases(doc, aliases);
            unused_aliases = view.warnings().clone();
            Ok(view.to_string())
        })?;
        warn(py, &unused_aliases)?;
        Ok(text)
    }

    fn expand_ai(&mut self, py: Python<'_>) -> PyResult<String> {
        self.convert(py, |doc| {
            Ok(Canonical::new(doc).expand_ai(true).to_string())
        })
    }

    fn schema(&mut self, py: Python<'_>) -> PyResult<Schema> {
        let input = self.take_input()?;
        let schema = detached(py, || self.loader.load_schema_input(input))?;
        Ok(Schema(Arc::new(schema)))
    }

    fn document(&mut self, py: Python<'_>) -> PyResult<crate::document::Document> {
        let doc = self.parse(py)?;
        Ok(detached(py, || DocumentMut::from_document(&doc))?.into())
    }
}

impl Source {
    fn take_input(&mut self) -> PyResult<Input> {
        let input = self.input.take();
        input.ok_or_else(|| PyValueError::new_err("this source has been read already"))
    }

    /// The document, with any `@include` left as it is. Its warnings are issued.
    fn parse(&mut self, py: Python<'_>) -> PyResult<Document<'static>> {
        let input = self.take_input()?;
        let doc = detached(py, || self.loader.parse_input(input))?;
        warn(py, doc.warnings())?;
        Ok(doc)
    }

    /// What `work` makes of the document with its includes. Its warnings are issued.
    fn convert<T: Send>(
        &mut self,
        py: Python<'_>,
        work: impl FnOnce(&Document<'_>) -> sdif::Result<T> + Send,
    ) -> PyResult<T> {
        let input = self.take_input()?;
        let doc = detached(py, || self.loader.load_input(input))?;
        warn(py, doc.warnings())?;
        detached(py, || work(&doc))
    }
}

fn canonical<'d>(
    doc: &'d Document<'d>,
    schema: Option<&'d Schema>,
    keep_duplicates: bool,
) -> sdif::Result<Canonical<'d>> {
    let schema = schema.map(|schema| &*schema.0);
    Ok(Canonical::under(doc, schema)?.keep_duplicates(keep_duplicates))
}

fn bytes_of(text: &Bound<'_, PyAny>, name: &str) -> PyResult<Vec<u8>> {
    if let Ok(bytes) = text.cast::<PyBytes>() {
        return Ok(bytes.as_bytes().to_vec());
    }
    let string = text.cast::<PyString>()?;
    if let Ok(utf8) = string.to_str() {
        return Ok(utf8.into());
    }
    let encoded = string.call_method1("encode", ("utf-8", "surrogatepass"))?;
    let bytes = encoded.cast::<PyBytes>()?.as_bytes();
    let at = bytes
        .utf8_chunks()
        .next()
        .map_or(0, |run| run.valid().len());
    let problem = Draft::error(Code::Encoding, "this is a lone surrogate, not a character")
        .at(at..at + char::REPLACEMENT_CHARACTER.len_utf8())
        .hint("the text was cut in the middle of a character, or decoded wrongly")
        .in_text(&String::from_utf8_lossy(bytes), Some(name));
    Err(problems::error(text.py(), &problem))
}

fn loader_with(options: &Bound<'_, PyDict>) -> PyResult<Loader> {
    let mut loader = Loader::new();
    let mut limits = Limits::default();
    for (name, value) in options {
        match name.extract::<&str>()? {
            "ignore" => {
                for code in value.extract::<Vec<String>>()? {
                    let unknown = |why| PyValueError::new_err(format!("`{code}`: {why}"));
                    loader = loader.ignore([code.parse::<Code>().map_err(unknown)?]);
                }
            }
            "allow_includes" => loader = loader.allow_includes(value.extract::<Vec<PathBuf>>()?),
            "max_depth" => limits.max_depth = value.extract()?,
            "max_list_depth" => limits.max_list_depth = value.extract()?,
            "max_size" => limits.max_size = value.extract()?,
            "max_string" => limits.max_string = value.extract()?,
            "max_rows" => limits.max_rows = value.extract()?,
            "max_columns" => limits.max_columns = value.extract()?,
            "max_include_depth" => limits.max_include_depth = value.extract()?,
            "max_includes" => limits.max_includes = value.extract()?,
            "max_diagnostics" => limits.max_diagnostics = value.extract()?,
            other => {
                let message = format!("unexpected keyword argument '{other}'");
                return Err(PyTypeError::new_err(message));
            }
        }
    }
    Ok(loader.limits(limits))
}
