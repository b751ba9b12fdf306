//! The AI view: a document in fewer tokens, with only those savings that reverse exactly.

use std::fmt;
use std::io::{self, Write};

use foldhash::HashSet;
use sdif_diagnostic::{Code, Diagnostics, Draft, shown};
use sdif_parser::Document;
use sdif_parser::syntax::Syntax;

use crate::emitter::{Options, Style, emit};
use crate::output;
use crate::savings::{Aliases, names_in};

/// A document in as few tokens as will go back to the same canonical form.
///
/// It displays as that text. [`Canonical::expand_ai`](crate::Canonical::expand_ai) is the way back.
///
/// ```
/// let doc = sdif::parse(
///     "@sdif 1.0\nt[id,status]:\n  \"1\"\topen\n  \"2\"\tdone\nrel:\n  a p b\n  a q c\n",
/// )?;
/// let view = sdif::AiView::with_aliases(&doc, [("status", "st")]).to_string();
/// assert_eq!(
///     view,
///     "@sdif.ai 1.0\nalias[st=status]\nt[id$,st]:\n1\topen\n2\tdone\nrel[a]:\n  p b\n  q c\n"
/// );
///
/// let read_back = sdif::parse(&view)?;
/// assert_eq!(sdif::Canonical::new(&read_back).expand_ai(true).hash(), sdif::hash(&doc));
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Debug)]
pub struct AiView<'d> {
    doc: &'d Document<'d>,
    aliases: Aliases<'d>,
    warnings: Diagnostics,
}

impl<'d> AiView<'d> {
    /// The view of `doc`, which keeps any aliases that it has.
    pub fn new(doc: &'d Document<'d>) -> Self {
        Self::with_aliases(doc, [])
    }

    /// The view of `doc` with more aliases, each a long name and its short one.
    ///
    /// One that would not reverse, or that would rename nothing, is left out with a
    /// [warning](Self::warnings).
    pub fn with_aliases(
        doc: &'d Document<'d>,
        aliases: impl IntoIterator<Item = (&'d str, &'d str)>,
    ) -> Self {
        let syntax = Syntax::of(doc);
        let mut inherited: Vec<_> = syntax.aliases().collect();
        inherited.sort_unstable();
        let mut requested = aliases.into_iter().peekable();
        let names = if requested.peek().is_some() || !inherited.is_empty() {
            names_in(doc)
        } else {
            HashSet::default()
        };
        let mut aliases = Aliases::default();
        let warnings = syntax.diagnose(|sink| {
            for (long, short) in requested {
                if let Err(reason) = aliases.insert(long, short, &names) {
                    sink.push(alias_skipped(long, short, reason));
                }
            }
        });
        for (short, long) in inherited {
            // These were not asked for, so one that no longer fits is dropped silently.
            let _ = aliases.insert(long, short, &names);
        }
        Self {
            doc,
            aliases,
            warnings,
        }
    }

    /// An `SDIF_ALIAS_SKIPPED` for each alias that was left out.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// Streams the view to `writer`, which need not be buffered.
    ///
    /// # Errors
    /// When `writer` fails.
    pub fn write_to(&self, mut writer: impl Write) -> io::Result<()> {
        let options = Options {
            style: Style::Compact(&self.aliases),
            schema: None,
            keep_duplicates: false,
            has_rows: true,
        };
        emit(self.doc, options, &mut writer)
    }
}

impl fmt::Display for AiView<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = output::to_string(self.doc.source().len(), |writer| self.write_to(writer));
        f.write_str(&text)
    }
}

fn alias_skipped(long: &str, short: &str, reason: &str) -> Draft {
    let (long, short) = (shown(long), shown(short));
    let message = format!("the alias `{long}={short}` is skipped: {reason}");
    Draft::warning(Code::AliasSkipped, message)
        .hint("give `LONG=SHORT`: a name of the document, then a new one")
}
