use sdif_diagnostic::{Code, CodeSet, Draft, Setting};
use sdif_lexer::Span;

/// Bounds on what is read. Past one, the answer is a quick `SDIF_POLICY_*` error.
///
/// ```
/// let mut limits = sdif::Limits::default();
/// limits.max_rows = 1;
/// let error = sdif::Loader::new().limits(limits).parse("@sdif 1.0\nt[a]:\n  1\n  2\n").unwrap_err();
/// assert_eq!(error[0].code(), sdif::Code::PolicyTableRowCount);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How deep objects nest. The default is 16; more than [`Limits::MAX_DEPTH`] counts as that.
    pub max_depth: usize,
    /// How deep a list or a rule nests. The default is 64; more than [`Limits::MAX_DEPTH`] counts as that.
    pub max_list_depth: usize,
    /// The bytes of a document, with includes, aliases and grouped subjects written out. The default
    /// is 1 GiB; more than [`Limits::MAX_SIZE`] counts as that.
    pub max_size: usize,
    /// The bytes of one value, term, cell or narrative. The default is 64 MiB.
    pub max_string: usize,
    /// The rows of one table. The default is 100 million.
    pub max_rows: usize,
    /// The columns of one table. The default is 10,000.
    pub max_columns: usize,
    /// How deep includes nest. The default is 5; more than [`Limits::MAX_DEPTH`] counts as that.
    pub max_include_depth: usize,
    /// How many includes one document follows in all. The default is 10,000.
    pub max_includes: usize,
    /// How many diagnostics are kept, errors first; the rest are only counted. The default is 10,000.
    pub max_diagnostics: usize,
}

impl Limits {
    /// The deepest nesting that can be allowed, which keeps recursion within any thread's stack.
    pub const MAX_DEPTH: usize = 256;
    /// The largest document that can be allowed: one byte less than 4 GiB.
    pub const MAX_SIZE: usize = Span::MAX_TEXT_LEN;

    /// These limits, with each one brought within what can be allowed.
    #[doc(hidden)]
    pub fn clamped(self) -> Self {
        Self {
            max_depth: self.max_depth.min(Self::MAX_DEPTH),
            max_list_depth: self.max_list_depth.min(Self::MAX_DEPTH),
            max_include_depth: self.max_include_depth.min(Self::MAX_DEPTH),
            max_size: self.max_size.min(Self::MAX_SIZE),
            max_diagnostics: self.max_diagnostics.max(1),
            ..self
        }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_depth: 16,
            max_list_depth: 64,
            max_size: 1 << 30,
            max_string: 64 << 20,
            max_rows: 100_000_000,
            max_columns: 10_000,
            max_include_depth: 5,
            max_includes: 10_000,
            max_diagnostics: 10_000,
        }
    }
}

/// The error for a document larger than `limits` allow.
pub fn too_large(limits: &Limits) -> Draft {
    Draft::over_limit(
        Code::PolicyDocumentSize,
        "the size in bytes",
        limits.max_size,
        "max-size",
    )
}

/// The error for an `@include` where none is followed.
pub fn include_refused() -> Draft {
    let allow = Setting::new("allow-include", "Loader::allow_includes");
    let in_folder = Setting::new("allow-include", "Loader::new().allow_includes([folder])")
        .with_value("--allow-include-path FOLDER");
    Draft::error(
        Code::PolicyInclude,
        format!("includes are not followed without {allow}"),
    )
    .hint(format!(
        "if you trust this document, read it with {in_folder}"
    ))
    .naming([allow, in_folder])
}

/// How a text is read. The document keeps these, so that later passes obey them too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ParseOptions {
    /// The bounds on what is read.
    pub limits: Limits,
    /// Whether shortcuts for ordinary input are taken. Tests switch them off to compare results.
    pub fast_paths: bool,
    /// The warnings that are left out.
    pub ignored: CodeSet,
}

impl From<Limits> for ParseOptions {
    fn from(limits: Limits) -> Self {
        Self {
            limits,
            fast_paths: true,
            ignored: CodeSet::default(),
        }
    }
}
