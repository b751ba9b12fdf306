//! Export and import.

use sdif_diagnostic::{Code, Diagnostics, Draft, Setting, Sink, SourceFile, Sources, shown};
use sdif_parser::Document;
use sdif_parser::syntax::{self, Syntax};
use sdif_schema::{Schema, iri};

use crate::dataset::Dataset;
use crate::formats::Format;
use crate::formats::cdmi::Target;
use crate::formats::job::Job;
use crate::options::{CdmiObject, Options, option_name};
use crate::terms::Vocabulary;
use crate::{from_document, to_document};

/// The text that a conversion wrote.
#[derive(Clone, Debug)]
pub struct Converted {
    text: String,
    warnings: Diagnostics,
}

impl Converted {
    fn unless_failed(text: String, problems: Diagnostics) -> Result<Self, Diagnostics> {
        if problems.has_errors() {
            return Err(problems);
        }
        Ok(Self {
            text,
            warnings: problems,
        })
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text, owned.
    pub fn into_text(self) -> String {
        self.text
    }

    /// What was left out on purpose, such as CDMI's system metadata, or may not come out as meant.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }
}

fn check_options(options: &Options, format: Format) -> Result<(), Diagnostics> {
    let problem = if let Some(base) = &options.base
        && !iri::is_absolute(base)
    {
        let message = format!(
            "{} needs an absolute IRI, not `{}`",
            option_name("base"),
            shown(base)
        );
        Draft::error(Code::Usage, message)
            .hint("give one such as `https://example.org/plan/`")
            .naming([option_name("base")])
    } else if options.subject.is_some() && format != Format::CdmiMetadata {
        let message = format!("{} applies only to cdmi-metadata", option_name("subject"));
        Draft::error(Code::Usage, message)
            .hint("leave it out")
            .naming([option_name("subject")])
    } else if options.cdmi_object.is_some() && format != Format::Cdmi {
        let option = Setting::new("into", "Options::cdmi_object");
        Draft::error(Code::Usage, format!("{option} applies only to cdmi"))
            .hint("leave it out")
            .naming([option])
    } else {
        return Ok(());
    };
    Err(problem.about_file(None))
}

/// The relations of `doc`, and the rows of its `graphs` table, in `format`. Equal hashes give equal
/// text.
///
/// ```
/// use sdif::graph::{Format, Options, export};
///
/// let text = "@sdif 1.0\n@namespace ex http://e.org/\nrel:\n  ex:a status \"open\"\n";
/// let doc = sdif::parse(text)?;
/// let rdf = export(&doc, Format::NTriples, &Options::new())?;
/// assert_eq!(rdf.text(), "<http://e.org/a> <urn:sdif:status> \"open\" .\n");
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// `SDIF_EXPORT`, naming the triple, for what `format` cannot hold; `SDIF_USAGE` for an option that
/// does not fit.
pub fn export(
    doc: &Document<'_>,
    format: Format,
    options: &Options,
) -> Result<Converted, Diagnostics> {
    export_all([(doc, None)], format, options)
}

/// Writes the triples of several documents as one graph. Each comes with its schema, if it has one,
/// which says what the keys of its rows are. Blank nodes of different documents stay apart.
///
/// ```
/// use sdif::graph::{Format, Options, export_all};
///
/// let teams = sdif::parse("@sdif 1.0\nteams[id]:\n  web\nrel:\n  web part_of all\n")?;
/// let plan = sdif::parse("@sdif 1.0\nrel:\n  T1 owned_by \"teams#web\"\n")?;
/// let picture = export_all([(&teams, None), (&plan, None)], Format::Mermaid, &Options::new())?;
/// assert_eq!(picture.text().matches("(\"web\")").count(), 1);
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// As for [`export`]. The limit on size is for all the documents together.
pub fn export_all<'d>(
    docs: impl IntoIterator<Item = (&'d Document<'d>, Option<&'d Schema>)>,
    format: Format,
    options: &Options,
) -> Result<Converted, Diagnostics> {
    check_options(options, format)?;
    let mut target = None;
    if let Some(CdmiObject { json, file_name }) = &options.cdmi_object {
        match Target::parse(json) {
            Ok(parsed) => target = Some(parsed),
            Err(problem) => return Err(problem.in_text(json, Some(file_name))),
        }
    }
    let docs: Vec<_> = docs.into_iter().collect();
    if let [(first, _), _, ..] = docs[..]
        && let limits = Syntax::of(first).limits()
        && docs
            .iter()
            .map(|(doc, _)| doc.source().len())
            .sum::<usize>()
            > limits.max_size
    {
        return Err(sdif_parser::too_large(&limits).about_file(None));
    }
    let mut problems = Diagnostics::default();
    let is_picture = matches!(format, Format::Dot | Format::Mermaid);
    let Some(dataset) = from_document::to_dataset(&docs, options, is_picture, &mut problems) else {
        return Err(problems);
    };
    let mut text = String::new();
    let write = |sink: &mut Sink| {
        let written = match target {
            _ if dataset.written_size() > dataset.limits.max_size => {
                Err(sdif_parser::too_large(&dataset.limits))
            }
            Some(target) => target.with_relations(&dataset),
            None => (format.codec().write)(
                &dataset,
                &mut Job {
                    options,
                    documents: &docs,
                    sink,
                },
            ),
        };
        match written {
            Ok(written) => text = written,
            Err(problem) => sink.push_fatal(problem),
        }
    };
    problems.append(syntax::diagnose_together(
        docs.iter().map(|&(doc, _)| doc),
        write,
    ));
    Converted::unless_failed(text, problems)
}

/// `text`, which is in `format`, as canonical SDIF.
///
/// ```
/// use sdif::graph::{Format, Options, import};
///
/// let turtle = "@prefix ex: <http://e.org/> . ex:a ex:size 42 .";
/// let sdif = import(turtle, Format::Turtle, &Options::new())?;
/// assert_eq!(sdif.text(), "@sdif 1.0\n@namespace ex http://e.org/\nrel:\n  ex:a ex:size 42\n");
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// `SDIF_RDF`, `SDIF_CDMI`, `SDIF_GRAPHSON` or `SDIF_XDI` for each fault in `text`; `SDIF_USAGE`
/// for a format that is only written, or an option that does not fit.
pub fn import(text: &str, format: Format, options: &Options) -> Result<Converted, Diagnostics> {
    check_options(options, format)?;
    let Some(read) = format.codec().read else {
        let message = format!("{format} is only written, not read");
        return Err(Draft::error(Code::Usage, message).about_file(None));
    };
    let name = options.name.as_deref();
    if text.len() > options.limits.max_size {
        return Err(sdif_parser::too_large(&options.limits).about_file(name));
    }
    let mut sink = Sink::new(options.limits.max_diagnostics);
    let mut dataset = Dataset::new(Vocabulary::with_base(options.base.clone()), options.limits);
    let mut job = Job {
        options,
        documents: &[],
        sink: &mut sink,
    };
    let outcome =
        read(text, &mut dataset, &mut job).and_then(|()| to_document::to_source(&dataset));
    drop(dataset);
    let files = [SourceFile::new(name, 0..text.len())];
    let written = outcome.unwrap_or_else(|problem| {
        sink.push_fatal(problem);
        String::new()
    });
    let source = Converted::unless_failed(written, sink.finish(Sources::new(text, &files)))?;
    // The size is already within its limit, and no other limit is about the file that was read.
    let mut unbounded = options.limits;
    unbounded.max_string = usize::MAX;
    unbounded.max_rows = usize::MAX;
    unbounded.max_columns = usize::MAX;
    let doc = sdif_lint::parse(source.text.into(), Some("<imported>"), unbounded)?;
    Ok(Converted {
        text: sdif_emit::canonicalize(&doc),
        warnings: source.warnings,
    })
}
