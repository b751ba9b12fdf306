//! The AI view, and which of its savings reverse exactly.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, Write};

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::{Code, Diagnostics, Draft, shown};
use sdif_lexer::cells::cells;
use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::spelling::is_key;
use sdif_lexer::token::comment_start;
use sdif_parser::syntax::{Syntax, Written};
use sdif_parser::{Document, Object, Statement, Table};

use crate::emitter::{Emitter, Style};
use crate::{Canonical, out};

/// A document in as few tokens as will go back to the same canonical form. It displays as that text.
///
/// [`Canonical::expand_ai`] is the way back.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nt[id,status]:\n  \"1\"\topen\n  \"2\"\tdone\nrel:\n  a p b\n  a q c\n")?;
/// let view = sdif::AiView::with_aliases(&doc, [("status", "st")]).to_string();
/// assert_eq!(view, "@sdif.ai 1.0\nalias[st=status]\nt[id$,st]:\n1\topen\n2\tdone\nrel[a]:\n  p b\n  q c\n");
/// assert_eq!(sdif::Canonical::new(&sdif::parse(&view)?).expand_ai(true).hash(), sdif::hash(&doc));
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
    /// One that would not reverse, or that would rename nothing, is left out with a [warning](Self::warnings).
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
                    let message = format!(
                        "the alias `{}={}` is skipped: {reason}",
                        shown(long),
                        shown(short)
                    );
                    sink.push(
                        Draft::warning(Code::AliasSkipped, message)
                            .hint("give `LONG=SHORT`: a name of the document, then a new one"),
                    );
                }
            }
        });
        for (short, long) in inherited {
            // These were not asked for, so one that no longer fits goes without a word.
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
        Emitter::run(
            Canonical::new(self.doc),
            Style::Compact(&self.aliases),
            &mut writer,
        )
    }
}

impl fmt::Display for AiView<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&out::to_string(self.doc.source().len(), |writer| {
            self.write_to(writer)
        }))
    }
}

#[derive(Debug, Default)]
pub(crate) struct Aliases<'d> {
    short_of: HashMap<&'d str, &'d str>,
    shorts: HashSet<&'d str>,
}

impl<'d> Aliases<'d> {
    fn insert(
        &mut self,
        long: &'d str,
        short: &'d str,
        names: &HashSet<&str>,
    ) -> Result<(), &'static str> {
        match self.short_of.get(long) {
            Some(earlier) if *earlier == short => Ok(()),
            Some(_) => Err("the long name already has an alias"),
            None if !is_key(long) || !is_key(short) => {
                Err("both names must be made of letters, digits, `_`, `-` and `.`")
            }
            None if matches!(long, "include" | "alias")
                || matches!(short, "include" | "alias" | "rel" | "rules") =>
            {
                Err("it uses a reserved word")
            }
            None if !names.contains(long) => {
                Err("no key, table, column or predicate has the long name")
            }
            None if names.contains(short) => {
                Err("the short name would collide with a name in the document")
            }
            None if !self.shorts.insert(short) => {
                Err("the short name would collide with another alias")
            }
            None => {
                self.short_of.insert(long, short);
                Ok(())
            }
        }
    }

    pub(crate) fn shorten<'a>(&'a self, long: &'a str) -> &'a str {
        self.short_of.get(long).copied().unwrap_or(long)
    }

    /// The `alias[…]` line, or nothing.
    pub(crate) fn header(&self) -> String {
        let mut entries: Vec<_> = self
            .short_of
            .iter()
            .map(|(long, short)| (*short, *long))
            .collect();
        entries.sort_unstable();
        let entries: Vec<_> = entries
            .into_iter()
            .map(|(short, long)| format!("{short}={long}"))
            .collect();
        if entries.is_empty() {
            String::new()
        } else {
            format!("alias[{}]\n", entries.join(","))
        }
    }
}

/// Every name that an alias would rename.
fn names_in<'d>(doc: &'d Document<'d>) -> HashSet<&'d str> {
    let mut names: HashSet<_> = doc
        .relations()
        .map(|triple| triple.predicate().spelling())
        .collect();
    if !names.is_empty() {
        names.insert("rel");
    }
    let mut objects: Vec<Object<'_>> = vec![doc.root()];
    while let Some(object) = objects.pop() {
        for statement in object.statements() {
            names.insert(statement.key());
            match statement {
                Statement::Object(inner) => objects.push(inner),
                Statement::Table(table) => {
                    names.extend(table.columns().map(|column| column.name()))
                }
                _ => {}
            }
        }
    }
    names
}

/// Whether the rows are still rows at their header's indentation, where a tab is what marks them.
pub(crate) fn can_unindent(table: Table<'_>) -> bool {
    table.columns().len() > 1 && table.rows().all(|row| !row.written().starts_with('\t'))
}

/// For each column, whether all its cells are quoted and a `$` would save bytes.
pub(crate) fn columns_worth_marking(table: Table<'_>) -> impl Iterator<Item = bool> {
    let mut savings: Vec<_> = table
        .columns()
        .map(|column| (!column.holds_strings()).then_some(0))
        .collect();
    for row in table.rows() {
        for (index, (cell, saved)) in cells(row.written()).zip(&mut savings).enumerate() {
            let saving = || cell.len() - without_quotes(cell, index == 0).len();
            *saved = saved
                .filter(|_| quote::is_quoted(cell))
                .map(|saved| saved + saving());
        }
        if savings.iter().all(Option::is_none) {
            break;
        }
    }
    savings
        .into_iter()
        .map(|saved| saved.is_some_and(|saved| saved > 1))
}

/// A quoted cell as it can stand in a `$` column: bare, if quoting that gives the same bytes back.
pub(crate) fn without_quotes(cell: &str, is_first: bool) -> Cow<'_, str> {
    let text = quote::unquote(cell);
    let needs_quotes = (text.is_empty() && is_first)
        || text.starts_with([' ', '"'])
        || text.ends_with(' ')
        || text.contains(['\t', '\n', '\r'])
        || comment_start(&text).is_some();
    let reverses = !needs_quotes
        && (matches!(text, Cow::Borrowed(_)) || quote::quoted(&text, Escapes::Tabs) == cell);
    if reverses { text } else { Cow::Borrowed(cell) }
}
