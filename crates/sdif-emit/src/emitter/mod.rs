//! The walk in canonical order, which canonical form and the AI view share.

use std::io::{self, Write};

use sdif_lexer::spelling::canonical_value;
use sdif_parser::syntax::{Written, directive_rank};
use sdif_parser::{Directive, Object, Statement};

use crate::Canonical;
use crate::ai::Aliases;
use crate::out::Out;

/// The names and the layout to write.
#[derive(Clone, Copy)]
pub(crate) enum Style<'d> {
    /// Canonical form: the profile, the aliases and `$` stay.
    AsWritten,
    /// Canonical source: long names, and quoted cells in place of `$`.
    Expanded,
    /// The AI view, with these aliases.
    Compact(&'d Aliases<'d>),
}

impl<'d> Style<'d> {
    pub(crate) fn name(self, written: &'d str, resolved: &'d str) -> &'d str {
        match self {
            Self::AsWritten => written,
            Self::Expanded => resolved,
            Self::Compact(aliases) => aliases.shorten(resolved),
        }
    }
}

pub(crate) struct Emitter<'d, 'w> {
    pub(crate) form: Canonical<'d>,
    pub(crate) style: Style<'d>,
    pub(crate) out: Out<'w>,
}

impl<'d> Emitter<'d, '_> {
    pub(crate) fn run(
        form: Canonical<'d>,
        style: Style<'d>,
        writer: &mut dyn Write,
    ) -> io::Result<()> {
        Out::with(writer, |out| {
            let mut emitter = Emitter { form, style, out };
            emitter.directives()?;
            emitter.object(form.doc.root(), 0)?;
            Ok(emitter.out)
        })
    }

    fn directives(&mut self) -> io::Result<()> {
        let mut directives: Vec<_> = self.form.doc.directives().collect();
        if !matches!(self.style, Style::AsWritten) {
            directives
                .retain(|directive| !matches!(directive.name(), "sdif" | "sdif.ai" | "alias"));
        }
        match self.style {
            Style::AsWritten => {}
            Style::Expanded => self.out.text("@sdif 1.0\n")?,
            Style::Compact(aliases) => self.out.start(0, &["@sdif.ai 1.0\n", &aliases.header()])?,
        }
        // Word by word, even inside quotes, which is how the reference implementation compares them.
        directives.sort_by_cached_key(|directive| {
            let words: Vec<_> = directive
                .args()
                .flat_map(|arg| arg.split([' ', '\t']))
                .collect();
            (
                directive_rank(directive),
                words,
                directive.args().collect::<Vec<_>>(),
            )
        });
        directives
            .iter()
            .try_for_each(|directive| self.out.line(0, &[&directive_text(directive)]))
    }

    fn object(&mut self, object: Object<'d>, depth: usize) -> io::Result<()> {
        self.fields(object, depth)?;
        for statement in object.statements() {
            let key = self.style.name(statement.written(), statement.key());
            match statement {
                Statement::Object(inner) => {
                    self.out.line(depth, &[key, ":"])?;
                    self.object(inner, depth + 1)?;
                }
                Statement::Table(table) => self.table(key, table, depth)?,
                Statement::Narrative(narrative) => {
                    self.out.line(depth, &[key, " \"\"\""])?;
                    let mut lines = narrative.lines();
                    self.out.line(depth, &[lines.next().unwrap_or("")])?;
                    lines.try_for_each(|line| self.out.line(depth, &[line]))?;
                    self.out.line(depth, &["\"\"\""])?;
                }
                _ => {}
            }
        }
        if depth == 0 {
            self.relations()?;
        }
        let mut rules: Vec<_> = object.rules().map(|rule| rule.text()).collect();
        if !rules.is_empty() {
            rules.sort_unstable();
            self.out.line(depth, &["rules:"])?;
        }
        rules
            .into_iter()
            .try_for_each(|rule| self.out.line(depth + 1, &[rule]))
    }

    fn fields(&mut self, object: Object<'d>, depth: usize) -> io::Result<()> {
        const LEADING: [&str; 5] = ["kind", "id", "schema", "authority", "lifecycle"];
        let field = |statement: Statement<'d>| {
            let Statement::Field(field) = statement else {
                return None;
            };
            let key = if matches!(self.style, Style::AsWritten) {
                statement.written()
            } else {
                field.key()
            };
            let rank = LEADING
                .iter()
                .position(|leading| *leading == key)
                .unwrap_or(LEADING.len());
            Some((rank, key, field.value().spelling()))
        };
        let mut fields: Vec<_> = object.statements().filter_map(field).collect();
        fields.sort_by_key(|&(rank, key, _)| (rank, key));
        for (_, key, value) in fields {
            self.out.line(
                depth,
                &[self.style.name(key, key), " ", &canonical_value(value)],
            )?;
        }
        Ok(())
    }
}

pub(crate) fn directive_text(directive: &Directive<'_>) -> String {
    match directive.name() {
        "alias" => format!("alias[{}]", directive.args().collect::<Vec<_>>().join(",")),
        name => directive
            .args()
            .fold(format!("@{name}"), |text, arg| text + " " + arg),
    }
}
