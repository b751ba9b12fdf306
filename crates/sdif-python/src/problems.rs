//! Diagnostics as the Python classes of `sdifkit._problems`.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use sdif::internal::{Setting, draw};
use sdif::{Code, Diagnostic, Diagnostics};

fn item<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import("sdifkit._problems")?.getattr(name)
}

/// `setting` as a keyword argument.
fn as_argument(setting: &Setting) -> String {
    match (setting.name(), setting.value()) {
        ("allow-include", Some(_)) => "allow_includes=[folder]".to_owned(),
        ("allow-include" | "allow-include-path", None) => "allow_includes".to_owned(),
        ("schema-dir", _) => "Schema(path)".to_owned(),
        ("keep-duplicates", _) => "keep_duplicates=True".to_owned(),
        ("rows", _) => "rows=True".to_owned(),
        (name, Some(value)) => format!("{}={value}", name.replace('-', "_")),
        (name, None) => name.replace('-', "_"),
    }
}

fn members<'py>(py: Python<'py>, problem: &Diagnostic) -> PyResult<Bound<'py, PyDict>> {
    let problem = &problem.spelled_by(as_argument);
    let members = PyDict::new(py);
    members.set_item("code", problem.code().as_str())?;
    members.set_item("severity", problem.severity().to_string())?;
    members.set_item("message", problem.message())?;
    members.set_item("file", problem.file())?;
    members.set_item("line", problem.line())?;
    members.set_item("column", problem.column())?;
    members.set_item("path", problem.path())?;
    members.set_item("hint", problem.hint())?;
    members.set_item("excerpt", draw(problem, false))?;
    Ok(members)
}

/// `problems` as a list of `Diagnostic`.
pub(crate) fn to_list<'py>(
    py: Python<'py>,
    problems: &Diagnostics,
) -> PyResult<Bound<'py, PyList>> {
    let class = item(py, "Diagnostic")?;
    let list = PyList::empty(py);
    for problem in problems {
        list.append(class.call((), Some(&members(py, problem)?))?)?;
    }
    Ok(list)
}

/// What an exception or a warning is made of.
fn arguments<'py>(
    py: Python<'py>,
    problems: &Diagnostics,
) -> PyResult<(Bound<'py, PyList>, usize, String)> {
    Ok((
        to_list(py, problems)?,
        problems.omitted(),
        problems.feedback(),
    ))
}

/// The `SdifError` of `problems`.
pub(crate) fn error(py: Python<'_>, problems: &Diagnostics) -> PyErr {
    let is_absent = |first: &Diagnostic| first.code() == Code::PathNotFound;
    let class = if problems.first().is_some_and(is_absent) {
        "PathError"
    } else {
        "SdifError"
    };
    let build = || item(py, class)?.call1(arguments(py, problems)?);
    match build() {
        Ok(exception) => PyErr::from_value(exception),
        Err(failure) => failure,
    }
}

/// Issues one `SdifWarning` for `problems`, if there are any.
pub(crate) fn warn(py: Python<'_>, problems: &Diagnostics) -> PyResult<()> {
    if !problems.is_empty() {
        item(py, "warn")?.call1(arguments(py, problems)?)?;
    }
    Ok(())
}

/// Runs `work` while other threads run too, and raises its problems.
pub(crate) fn detached<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> sdif::Result<T> + Send,
) -> PyResult<T> {
    py.detach(work).map_err(|problems| error(py, &problems))
}
