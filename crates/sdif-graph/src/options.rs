//! The options of conversion.

use sdif_diagnostic::Setting;
use sdif_parser::Limits;

/// The options of [`export`](crate::export) and [`import`](crate::import).
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) base: Option<String>,
    pub(crate) subject: Option<String>,
    pub(crate) cdmi_object: Option<CdmiObject>,
    pub(crate) name: Option<String>,
    pub(crate) limits: Limits,
}

#[derive(Clone, Debug)]
pub(crate) struct CdmiObject {
    pub(crate) json: String,
    pub(crate) file_name: String,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The IRI that names are appended to, in place of `urn:sdif:`. A document's own `@base` comes
    /// first.
    pub fn base(self, iri: impl Into<String>) -> Self {
        Self {
            base: Some(iri.into()),
            ..self
        }
    }

    /// The one subject of [`Format::CdmiMetadata`](crate::Format::CdmiMetadata), as a name or an
    /// IRI.
    pub fn subject(self, subject: impl Into<String>) -> Self {
        Self {
            subject: Some(subject.into()),
            ..self
        }
    }

    /// For export to [`Format::Cdmi`](crate::Format::Cdmi): the JSON of the object whose `rel` is
    /// replaced, and its file's name.
    pub fn cdmi_object(self, json: impl Into<String>, name: impl Into<String>) -> Self {
        Self {
            cdmi_object: Some(CdmiObject {
                json: json.into(),
                file_name: name.into(),
            }),
            ..self
        }
    }

    /// For import: the name of the file, in diagnostics.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self {
            name: Some(name.into()),
            ..self
        }
    }

    /// For import: the limits on size and on diagnostics. Export uses those of its document.
    pub fn limits(self, limits: Limits) -> Self {
        Self {
            limits: limits.clamped(),
            ..self
        }
    }
}

/// The option `base` or `subject`.
pub(crate) fn option_name(name: &'static str) -> Setting {
    Setting::new(name, format!("Options::{name}"))
}
