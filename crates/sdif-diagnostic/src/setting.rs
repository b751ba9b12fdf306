//! The settings that messages name.
//!
//! A message is worded for the Rust library, and its diagnostic lists each setting that it names. A
//! front end then puts its own spelling in their place: `Limits::max_depth` becomes `--max-depth` for
//! the command, and `max_depth` for Python.

use std::fmt;

/// A setting, with the value to give it if a message says one. It displays as the library's
/// spelling, in backticks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setting {
    name: &'static str,
    value: Option<String>,
    in_rust: String,
}

impl Setting {
    /// The setting whose `name` is in kebab case, and which a Rust program sets with `in_rust`.
    pub fn new(name: &'static str, in_rust: impl Into<String>) -> Self {
        Self {
            name,
            value: None,
            in_rust: in_rust.into(),
        }
    }

    /// The limit called `name`, such as `max-depth`.
    pub fn limit(name: &'static str) -> Self {
        Self::new(name, format!("Limits::{}", name.replace('-', "_")))
    }

    /// This setting, with the value to give it.
    pub fn with_value(self, value: impl ToString) -> Self {
        let value = Some(value.to_string());
        Self { value, ..self }
    }

    /// The name, in kebab case.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The value to give it.
    pub fn value(&self) -> Option<&str> {
        self.value.as_deref()
    }

    /// The setting as a flag of the command, such as `--skip 2`.
    pub fn as_flag(&self) -> String {
        match &self.value {
            Some(value) => format!("--{} {value}", self.name),
            None => format!("--{}", self.name),
        }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`", self.in_rust)
    }
}
