use std::io;

use sdif_lexer::Span;

use crate::diagnostic::IoCause;
use crate::{
    Code, Diagnostic, Diagnostics, Edit, Fix, Location, Note, Setting, Severity, Sink, Sources,
    printable,
};

/// A diagnostic in the making. Its spans become lines and excerpts when its [`Sink`] is finished.
#[derive(Debug)]
#[must_use]
pub struct Draft(pub(crate) Box<Unlocated>);

#[derive(Debug)]
pub(crate) struct Unlocated {
    pub(crate) diagnostic: Diagnostic,
    pub(crate) span: Option<Span>,
    pub(crate) notes: Vec<(String, Span)>,
}

impl Draft {
    /// An error.
    pub fn error(code: Code, message: impl AsRef<str>) -> Self {
        let diagnostic = Diagnostic {
            code,
            severity: Severity::Error,
            message: printable(message.as_ref()),
            file: None,
            location: None,
            label: None,
            hint: None,
            path: None,
            notes: Vec::new(),
            fix: None,
            repairable: false,
            settings: Vec::new(),
            cause: None,
        };
        Self(Box::new(Unlocated {
            diagnostic,
            span: None,
            notes: Vec::new(),
        }))
    }

    /// A warning.
    pub fn warning(code: Code, message: impl AsRef<str>) -> Self {
        Self::error(code, message).severity(Severity::Warning)
    }

    /// The error for passing the limit called `name`, such as `max-depth`. It says how to raise it.
    pub fn over_limit(code: Code, what: &str, limit: usize, name: &'static str) -> Self {
        let setting = Setting::limit(name);
        let message = format!("{what} is over the limit of {limit} ({setting})");
        Self::error(code, message)
            .hint(format!("if you trust this input, raise {setting}"))
            .naming([setting])
    }

    /// What `problem` says, without its place.
    pub fn restating(problem: &Diagnostic) -> Self {
        let mut draft = Self::error(problem.code, &problem.message);
        draft.0.diagnostic.hint.clone_from(&problem.hint);
        draft.naming(problem.settings.clone())
    }

    /// Lists the settings that the message or the hint names, so that a front end can respell them.
    pub fn naming(mut self, settings: impl IntoIterator<Item = Setting>) -> Self {
        self.0.diagnostic.settings.extend(settings);
        self
    }

    /// Whether it has this code.
    pub fn has_code(&self, code: Code) -> bool {
        self.0.diagnostic.code == code
    }

    /// Keeps the I/O error behind the problem, as its `source`.
    pub fn caused_by(mut self, error: io::Error) -> Self {
        self.0.diagnostic.cause = Some(IoCause::new(error));
        self
    }

    /// Sets the severity.
    pub fn severity(mut self, severity: Severity) -> Self {
        self.0.diagnostic.severity = severity;
        self
    }

    /// Sets the code.
    pub fn code(mut self, code: Code) -> Self {
        self.0.diagnostic.code = code;
        self
    }

    /// Sets the place in the text.
    pub fn at(mut self, span: impl Into<Span>) -> Self {
        self.0.span = Some(span.into());
        self
    }

    /// Sets the words under that place.
    pub fn label(mut self, label: impl AsRef<str>) -> Self {
        self.0.diagnostic.label = Some(printable(label.as_ref()));
        self
    }

    /// Says what to type or do.
    pub fn hint(mut self, hint: impl AsRef<str>) -> Self {
        self.0.diagnostic.hint = Some(printable(hint.as_ref()));
        self
    }

    /// Sets the place in the data.
    pub fn path(mut self, path: impl AsRef<str>) -> Self {
        self.0.diagnostic.path = Some(printable(path.as_ref()));
        self
    }

    /// Points at a second place in the same sources.
    pub fn see(mut self, span: impl Into<Span>, message: impl AsRef<str>) -> Self {
        self.0
            .notes
            .push((printable(message.as_ref()), span.into()));
        self
    }

    /// Points at a place in another document.
    pub fn see_elsewhere(mut self, location: &Location, message: impl AsRef<str>) -> Self {
        self.0.diagnostic.notes.push(Note {
            message: printable(message.as_ref()),
            location: location.clone(),
        });
        self
    }

    /// Gives the one sensible mend, or adds an edit to it.
    pub fn fix(mut self, title: &str, span: impl Into<Span>, text: impl Into<String>) -> Self {
        let diagnostic = &mut self.0.diagnostic;
        let fix = diagnostic.fix.get_or_insert_with(|| Fix {
            title: title.to_owned(),
            edits: Vec::new(),
        });
        fix.edits.push(Edit {
            range: span.into().range(),
            text: text.into(),
        });
        diagnostic.repairable = true;
        self
    }

    /// Overrides whether repair can mend the problem, which a fix otherwise decides.
    pub fn set_repairable(&mut self, repairable: bool) {
        self.0.diagnostic.repairable = repairable;
    }

    pub(crate) fn is_error(&self) -> bool {
        self.0.diagnostic.severity == Severity::Error
    }

    /// This diagnostic alone, located in `sources`.
    pub fn in_sources(self, sources: Sources<'_>) -> Diagnostics {
        let mut sink = Sink::new(1);
        sink.push(self);
        sink.finish(sources)
    }

    /// This diagnostic alone, located in one text.
    pub fn in_text(self, text: &str, name: Option<&str>) -> Diagnostics {
        self.in_sources(Sources::new(
            text,
            &[crate::SourceFile::new(name, 0..text.len())],
        ))
    }

    /// This diagnostic alone, about a whole file.
    pub fn about_file(self, name: Option<&str>) -> Diagnostics {
        self.in_text("", name)
    }
}
