use sdif_diagnostic::{Code, Diagnostics, Draft, Sink, SourceFile, Sources, shown};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Limits};

use crate::dataset::Dataset;
use crate::formats::{Format, Job};
use crate::terms::Vocabulary;
use crate::{document, iri};

/// The options of [`export`] and [`import`].
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) base: Option<String>,
    pub(crate) subject: Option<String>,
    pub(crate) cdmi_object: Option<(String, String)>,
    name: Option<String>,
    limits: Limits,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The IRI that names are appended to, in place of `urn:sdif:`. A document's own `@base` comes first.
    pub fn base(self, iri: impl Into<String>) -> Self {
        Self {
            base: Some(iri.into()),
            ..self
        }
    }

    /// The one subject of [`Format::CdmiMetadata`], as a name or an IRI.
    pub fn subject(self, subject: impl Into<String>) -> Self {
        Self {
            subject: Some(subject.into()),
            ..self
        }
    }

    /// For export to [`Format::Cdmi`]: the JSON of the object whose `rel` is replaced, and its file's name.
    pub fn cdmi_object(self, json: impl Into<String>, name: impl Into<String>) -> Self {
        Self {
            cdmi_object: Some((json.into(), name.into())),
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

    fn check(&self, format: Format) -> Result<(), Diagnostics> {
        let (message, hint) = match &self.base {
            Some(base) if !iri::is_absolute(base) => (
                format!("`--base` needs an absolute IRI, not `{}`", shown(base)),
                "give one such as `https://example.org/plan/`",
            ),
            _ if self.subject.is_some() && format != Format::CdmiMetadata => (
                "`--subject` applies only to cdmi-metadata".to_owned(),
                "leave it out",
            ),
            _ if self.cdmi_object.is_some() && format != Format::Cdmi => {
                ("`--into` applies only to cdmi".to_owned(), "leave it out")
            }
            _ => return Ok(()),
        };
        Err(Draft::error(Code::Usage, message)
            .hint(hint)
            .about_file(None))
    }
}

/// The text that a conversion wrote.
#[derive(Clone, Debug)]
pub struct Converted {
    text: String,
    warnings: Diagnostics,
}

impl Converted {
    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text, owned.
    pub fn into_text(self) -> String {
        self.text
    }

    /// What was left out on purpose, such as CDMI's system metadata.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }
}

fn finish(
    outcome: Result<String, Draft>,
    mut sink: Sink,
    sources: Sources<'_>,
) -> Result<Converted, Diagnostics> {
    let text = outcome
        .map_err(|problem| sink.push_fatal(problem))
        .unwrap_or_default();
    let warnings = sink.finish(sources);
    if warnings.has_errors() {
        Err(warnings)
    } else {
        Ok(Converted { text, warnings })
    }
}

/// The relations of `doc`, and the rows of its `graphs` table, in `format`. Equal hashes give equal text.
///
/// ```
/// use sdif::graph::{Format, Options, export};
///
/// let doc = sdif::parse("@sdif 1.0\n@namespace ex http://e.org/\nrel:\n  ex:a status \"open\"\n")?;
/// let rdf = export(&doc, Format::NTriples, &Options::new())?;
/// assert_eq!(rdf.text(), "<http://e.org/a> <urn:sdif:status> \"open\" .\n");
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// `SDIF_EXPORT`, naming the triple, for what `format` cannot hold; `SDIF_USAGE` for an option that does not fit.
pub fn export(
    doc: &Document<'_>,
    format: Format,
    options: &Options,
) -> Result<Converted, Diagnostics> {
    options.check(format)?;
    let target = options.cdmi_object.as_ref().map(|(json, name)| {
        crate::formats::cdmi::Target::parse(json)
            .map_err(|problem| problem.in_text(json, Some(name)))
    });
    let target = target.transpose()?;
    let syntax = Syntax::of(doc);
    let mut sink = Sink::new(syntax.limits().max_diagnostics);
    // A picture shows names as they are written, whatever IRIs they stand for.
    let vocabulary = if format.is_readable() {
        document::vocabulary(doc, options.base.as_deref())
    } else {
        Ok(Vocabulary::default())
    };
    let outcome = vocabulary
        .and_then(|vocabulary| document::to_dataset(doc, vocabulary, &mut sink))
        .and_then(|dataset| {
            if dataset.written_size() > dataset.limits.max_size {
                return Err(sdif_parser::too_large(&dataset.limits));
            }
            (format.codec().write)(
                &dataset,
                &mut Job {
                    options,
                    sink: &mut sink,
                },
            )
        });
    finish(
        outcome.map(|text| {
            target
                .iter()
                .fold(text, |text, target| target.with_relations(&text))
        }),
        sink,
        syntax.sources(),
    )
}

/// `text`, which is in `format`, as canonical SDIF.
///
/// ```
/// use sdif::graph::{Format, Options, import};
///
/// let sdif = import("@prefix ex: <http://e.org/> . ex:a ex:size 42 .", Format::Turtle, &Options::new())?;
/// assert_eq!(sdif.text(), "@sdif 1.0\n@namespace ex http://e.org/\nrel:\n  ex:a ex:size 42\n");
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// `SDIF_RDF`, `SDIF_CDMI`, `SDIF_GRAPHSON` or `SDIF_XDI` for each fault in `text`; `SDIF_USAGE` for a
/// format that is only written, or an option that does not fit.
pub fn import(text: &str, format: Format, options: &Options) -> Result<Converted, Diagnostics> {
    options.check(format)?;
    let read = format.codec().read.ok_or_else(|| {
        Draft::error(Code::Usage, format!("{format} is only written, not read")).about_file(None)
    })?;
    let name = options.name.as_deref();
    if text.len() > options.limits.max_size {
        return Err(sdif_parser::too_large(&options.limits).about_file(name));
    }
    let mut sink = Sink::new(options.limits.max_diagnostics);
    let mut dataset = Dataset::new(Vocabulary::with_base(options.base.clone()), options.limits);
    let outcome = read(
        text,
        &mut dataset,
        &mut Job {
            options,
            sink: &mut sink,
        },
    )
    .and_then(|()| document::to_source(&dataset));
    drop(dataset);
    let source = finish(
        outcome,
        sink,
        Sources::new(text, &[SourceFile::new(name, 0..text.len())]),
    )?;
    // The size is already within its limit, and no other limit is about the file that was read.
    let mut unbounded = options.limits;
    (
        unbounded.max_string,
        unbounded.max_rows,
        unbounded.max_columns,
    ) = (usize::MAX, usize::MAX, usize::MAX);
    let doc = sdif_lint::parse(source.text.into(), Some("<imported>"), unbounded)?;
    Ok(Converted {
        text: sdif_emit::canonicalize(&doc),
        warnings: source.warnings,
    })
}
