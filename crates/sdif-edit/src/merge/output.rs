//! The merged text, as it is written.

use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::{lines_from, trim_start};
use sdif_lexer::row::OpenTable;
use sdif_parser::data::path::DataPath;
use sdif_parser::syntax::narrative_line;

use super::three::{Side, Three};
use super::version::VersionLine;
use crate::tree::Kind;
use crate::untab::without_tabs;

/// How conflicts are marked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Markers {
    /// How many times a marker has its sign.
    pub size: u16,
    /// Whether the lines of the base stand between those of the two sides.
    pub shows_base: bool,
}

impl Default for Markers {
    fn default() -> Self {
        Self {
            size: 7,
            shows_base: false,
        }
    }
}

impl Markers {
    /// Each marker of a conflict, with the version whose lines follow it.
    pub(super) fn lines(self) -> impl Iterator<Item = (String, Option<Side>)> {
        let all = [
            ("<", " ours", Some(Side::Ours)),
            ("|", " base", Some(Side::Base)),
            ("=", "", Some(Side::Theirs)),
            (">", " theirs", None),
        ];
        all.into_iter()
            .filter(move |(.., side)| self.shows_base || *side != Some(Side::Base))
            .map(move |(sign, label, side)| (sign.repeat(self.size.max(1).into()) + label, side))
    }
}

pub(super) struct Output {
    pub(super) text: String,
    pub(super) line_break: &'static str,
    pub(super) markers: Markers,
    /// The table that would take the next line for a row.
    pub(super) open_table: Option<OpenTable>,
    /// The conflicts, located in `text`. Warnings have no place, since formatting may move it.
    pub(super) problems: Vec<Draft>,
    pub(super) conflicts: usize,
}

/// The error for a conflict about `what`.
pub(super) fn conflict_error(what: &str) -> Draft {
    Draft::error(Code::MergeConflict, what)
        .label("the conflict starts here")
        .hint("keep the lines that you want, and remove `<<<<<<<`, `=======` and `>>>>>>>`")
}

impl Output {
    /// The break for a line that `source` gave. A version with mixed line ends keeps them.
    fn break_for<'v>(&self, source: VersionLine<'v>, own: &'v str) -> &'v str {
        if source.tree().line_break == self.line_break {
            own
        } else {
            self.line_break
        }
    }

    /// Writes a line of the kind of `source`.
    pub(super) fn line(&mut self, source: VersionLine<'_>, indent: usize, code: &str, tail: &str) {
        let mut line = [code, tail].concat();
        if source.kind() != Kind::Row
            && let Some(table) = self.open_table.take()
            && table.could_be_row(indent, &line)
        {
            line = without_tabs(source.kind(), code, tail);
        }
        let line_break = self.break_for(source, source.line_break());
        push_line(&mut self.text, indent, &line, line_break);
    }

    /// Writes the comment `line`, which `source` gave, so that no table takes it for a row.
    pub(super) fn comment(&mut self, source: VersionLine<'_>, mut indent: usize, line: &str) {
        let mut line = line.to_owned();
        if let Some(table) = self.open_table
            && table.could_be_row(indent, &line)
        {
            line = trim_start(&line).replace('\t', " ");
            if table.could_be_row(indent, &line) {
                indent = table.header_indent;
            }
        }
        let line_break = self.break_for(source, source.line_break());
        push_line(&mut self.text, indent, &line, line_break);
    }

    /// `lines` of `source`, moved from its indentation to `indent`.
    pub(super) fn moved(&self, source: VersionLine<'_>, lines: &str, indent: usize) -> String {
        let old_indent = source.indent();
        let mut text = String::new();
        for line in lines_from(lines, 0) {
            let line_break = self.break_for(source, &lines[line.end..line.next]);
            if old_indent == indent {
                push_line(&mut text, 0, &lines[line.start..line.end], line_break);
            } else {
                push_line(
                    &mut text,
                    indent,
                    narrative_line(lines, line, old_indent),
                    line_break,
                );
            }
        }
        text
    }

    /// All the lines of `entry`, at `indent`.
    pub(super) fn copy_of(&self, entry: VersionLine<'_>, indent: usize) -> String {
        self.moved(entry, &entry.tree().whole_text(entry.node), indent)
    }

    /// Writes markers around what each side has at `path`.
    pub(super) fn conflict(&mut self, path: &DataPath, texts: &Three<String>) {
        let name = match path.as_ref() {
            "" => "these lines".to_owned(),
            path => format!("`{}`", shown(path)),
        };
        let what = match (&*texts.base, &*texts.ours, &*texts.theirs) {
            ("", "", _) | ("", _, "") => format!("the changes of the two sides clash in {name}"),
            (_, "", _) => format!("ours removed what theirs changed in {name}"),
            (_, _, "") => format!("theirs removed what ours changed in {name}"),
            _ => format!("both sides changed {name}"),
        };
        let mut error = conflict_error(&what);
        if !path.as_ref().is_empty() {
            error = error.path(path);
        }
        for (marker, side) in self.markers.lines() {
            if side == Some(Side::Ours) {
                error = error.at(self.text.len()..self.text.len() + marker.len());
            }
            let lines = side.map_or("", |side| &texts[side]);
            self.text.extend([&marker, self.line_break, lines]);
        }
        self.problems.push(error);
        self.conflicts += 1;
    }
}

pub(super) fn push_line(text: &mut String, indent: usize, line: &str, line_break: &str) {
    if !line.is_empty() {
        text.extend(std::iter::repeat_n(' ', indent));
    }
    text.extend([line, line_break]);
}
