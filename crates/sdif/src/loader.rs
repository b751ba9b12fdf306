//! Reading documents and schemas under limits and an include policy.

use std::path::{Path, PathBuf};

use sdif_diagnostic::{Code, CodeSet, Draft};
use sdif_parser::ParseOptions;

use crate::describe::is_json_schema;
use crate::input::Input;
use crate::paths::is_url;
use crate::{Diagnostics, Document, Limits, Result, Schema, includes};

/// Reads documents under some limits and an include policy.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let folder = folder.path();
/// std::fs::write(folder.join("common.sdif"), "@sdif 1.0\nowner team.web\n")?;
/// std::fs::write(folder.join("plan.sdif"), "@sdif 1.0\n@include common.sdif\nkind Plan\n")?;
///
/// let doc = sdif::Loader::new().allow_includes([folder]).load(folder.join("plan.sdif"))?;
/// assert_eq!(sdif::canonicalize(&doc), "@sdif 1.0\nkind Plan\nowner team.web\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader {
    pub(crate) limits: Limits,
    skips_fast_paths: bool,
    ignored: CodeSet,
    /// `None` refuses every include.
    include_roots: Option<Vec<PathBuf>>,
}

impl Loader {
    /// A loader with the default limits, which refuses includes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the limits.
    pub fn limits(self, limits: Limits) -> Self {
        Self {
            limits: limits.clamped(),
            ..self
        }
    }

    /// Leaves out the warnings with these codes, here and in every later check of the documents.
    /// Errors cannot be ignored. In a document, the comment `# sdif: ignore CODE` does the same.
    ///
    /// ```
    /// let text = "@sdif 1.0\ntitle Web launch\n";
    /// assert_eq!(sdif::parse(text)?.warnings().len(), 1);
    ///
    /// let loader = sdif::Loader::new().ignore([sdif::Code::Unquoted]);
    /// assert!(loader.parse(text)?.warnings().is_empty());
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn ignore(mut self, codes: impl IntoIterator<Item = Code>) -> Self {
        for code in codes {
            self.ignored.insert(code);
        }
        self
    }

    /// Whether shortcuts for ordinary input are taken, here and in later passes over the document.
    /// Results are the same either way; this exists so that tests can show that.
    #[doc(hidden)]
    pub fn fast_paths(self, fast_paths: bool) -> Self {
        Self {
            skips_fast_paths: !fast_paths,
            ..self
        }
    }

    pub(crate) fn options(&self) -> ParseOptions {
        ParseOptions {
            limits: self.limits,
            fast_paths: !self.skips_fast_paths,
            ignored: self.ignored,
        }
    }

    /// Follows `@include` to files inside `roots`, once symbolic links are resolved.
    /// URLs are always refused.
    pub fn allow_includes(mut self, roots: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        self.include_roots
            .get_or_insert_default()
            .extend(roots.into_iter().map(Into::into));
        self
    }

    /// Parses `text`. An `@include` is left as it is.
    ///
    /// # Errors
    /// Every mistake in the text.
    pub fn parse<'a>(&self, text: &'a str) -> Result<Document<'a>> {
        sdif_lint::parse(text.into(), None, self.options())
    }

    /// Parses `input`. An `@include` is left as it is, which is what formatting needs.
    ///
    /// # Errors
    /// `SDIF_ENCODING`, or every mistake in the text.
    pub fn parse_input(&self, input: Input) -> Result<Document<'static>> {
        input.parse(self.options())
    }

    /// Reads the file at `path`, with the files that it includes.
    ///
    /// # Errors
    /// As for [`Input::open`] and [`load_input`](Self::load_input).
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Document<'static>> {
        self.load_input(Input::open(path, &self.limits)?)
    }

    /// Parses `input`, with the files that it includes. Their statements come before its own.
    ///
    /// # Errors
    /// As for [`parse_input`](Self::parse_input), in any of the files; `SDIF_POLICY_*` for
    /// an include that is refused.
    pub fn load_input(&self, input: Input) -> Result<Document<'static>> {
        includes::load(input, self.options(), self.include_roots.as_deref())
    }

    /// Reads the SDIF schema or the JSON Schema at `path`.
    ///
    /// # Errors
    /// `SDIF_IO`, a refusal, or `SDIF_SCHEMA` for each thing that is wrong with the schema.
    pub fn load_schema(&self, path: impl AsRef<Path>) -> Result<Schema> {
        let path = path.as_ref();
        if let Some(url) = path.to_str()
            && is_url(url)
        {
            let message =
                format!("the schema `{url}` is a URL, and sdif never opens a network connection");
            return Err(Draft::error(Code::PolicyRemoteSchema, message)
                .hint("download it, and give its path")
                .about_file(None));
        }
        self.load_schema_input(Input::open(path, &self.limits)?)
    }

    /// Reads `input` as an SDIF schema, with the files that it includes, or as a JSON Schema.
    ///
    /// ```
    /// let input = sdif::Input::new("plan.schema.sdif", "@sdif 1.0\nkind Schema\nfor_kind Plan\n");
    /// let schema = sdif::Loader::new().load_schema_input(input)?;
    /// assert!(schema.validate(&sdif::parse("@sdif 1.0\nkind Plan\n")?).is_empty());
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`load_schema`](Self::load_schema).
    pub fn load_schema_input(&self, input: Input) -> Result<Schema> {
        if is_json_schema(input.bytes()) {
            return self.load_json_schema(input);
        }
        let doc = self
            .load_input(input)
            .map_err(Diagnostics::into_schema_faults)?;
        Schema::from_document(&doc)
    }
}
