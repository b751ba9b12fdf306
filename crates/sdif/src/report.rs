//! What a check found in one file.

use std::path::Path;
use std::sync::Arc;

use crate::lookup::SchemaFile;
use crate::{Diagnostics, Schema};

/// How far the check of one file went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coverage {
    /// Only syntax: the file has errors in it, or no schema was named or found.
    SyntaxOnly,
    /// It was validated against a schema.
    Validated,
    /// It is a schema, and was checked as one.
    Schema,
    /// Only syntax, because its schema is broken. That schema's faults are in one report only.
    SchemaBroken,
}

/// What a [`Checker`](crate::Checker) found in one file.
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) diagnostics: Diagnostics,
    pub(crate) coverage: Coverage,
    pub(crate) schema: Option<Arc<SchemaFile>>,
    pub(crate) skipped_rules: usize,
}

impl Report {
    /// The problems, by position; syntax errors are in the parser's order.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }

    /// How far the check went.
    pub fn coverage(&self) -> Coverage {
        self.coverage
    }

    /// How many rules the file has that were passed over, because
    /// [`Checker::rules`](crate::Checker::rules) is off.
    ///
    /// ```
    /// let doc = sdif::parse("@sdif 1.0\nrules:\n  (deny missing(owner))\n")?;
    /// assert_eq!(sdif::Checker::new().check_document(&doc, None).skipped_rules(), 1);
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn skipped_rules(&self) -> usize {
        self.skipped_rules
    }

    /// The schema that the file was validated against.
    pub fn schema(&self) -> Option<&Schema> {
        self.schema.as_ref()?.schema.as_deref().ok()
    }

    /// The real path of the file's schema, broken or not.
    pub fn schema_path(&self) -> Option<&Path> {
        self.schema.as_ref()?.path.as_deref()
    }
}
