//! Directives, names of blocks, tables and narratives that the reference reads differently.

use sdif_lexer::line::{Line, line_end, trim_start};
use sdif_lexer::token::comment_start;
use sdif_parser::syntax::{Entries, Entry, Written, narrative_body};
use sdif_parser::{Directive, Narrative, Object, Row, Span, Statement, Table};

use super::python_space::{
    has_hash_after_unicode_space, is_cut_at_unicode_space, is_python_space, is_unicode_space,
    warn_of_unicode_space,
};
use super::report::Report;
use super::values::{MAX_TEXT_CHARS, check_length, check_value};
use super::{relations, rules};

const MAX_DEPTH: usize = 16;
const MAX_ROWS: usize = 10_000;
const NARRATIVE_QUOTES: &str = "\"\"\"";

/// Checks all that is inside `object`, whose children stand at `depth`.
pub(super) fn check(report: &mut Report<'_, '_>, object: Object<'_>, depth: usize) {
    for entry in Entries::of(object) {
        let head = entry.head();
        match entry {
            Entry::Directive(directive) => check_directive(report, directive),
            Entry::Relations(block) => relations::check_header(report, head, block, depth),
            Entry::Rules(block) => {
                for rule in block.rules() {
                    rules::check_rule(report, rule);
                }
            }
            Entry::Statement(Statement::Field(field)) => check_value(report, field.value()),
            Entry::Statement(block) => check_block(report, head, block, depth),
        }
    }
}

fn check_block(report: &mut Report<'_, '_>, head: Span, block: Statement<'_>, depth: usize) {
    if !is_ascii_name(block.written()) {
        report.warn(
            head.range(),
            "refuses or misreads this name for a block",
            "use ASCII letters, digits, `_` and `-`, starting with a letter",
        );
    }
    match block {
        Statement::Object(inner) => {
            if depth == MAX_DEPTH {
                report.warn(
                    head.range(),
                    "refuses objects nested deeper than 16",
                    "flatten the data",
                );
            }
            check(report, inner, depth + 1);
        }
        Statement::Table(table) => check_table(report, head, table),
        Statement::Narrative(narrative) => check_narrative(report, head, narrative),
        _ => {}
    }
}

fn is_ascii_name(name: &str) -> bool {
    let is_name_byte = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-');
    name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && name.bytes().all(is_name_byte)
}

fn check_directive(report: &mut Report<'_, '_>, directive: Directive<'_>) {
    let written = &report.source[directive.span()];
    if directive.name() == "alias" {
        let mut names = directive.args().flat_map(|entry| entry.split('='));
        if written.contains([' ', '\t']) || !names.all(is_ascii_name) {
            report.warn(
                directive.span(),
                "misreads this alias header",
                "write no spaces in it, and only ASCII names without dots",
            );
        }
        return;
    }
    let has_wide_space = |argument: &str| argument.contains('\t') || argument.contains("  ");
    if written.contains(is_unicode_space) || directive.args().any(has_wide_space) {
        report.warn(
            directive.span(),
            "changes the white space inside this argument",
            "write single, ordinary spaces",
        );
    }
}

fn check_table(report: &mut Report<'_, '_>, head: Span, table: Table<'_>) {
    for column in table.columns() {
        if is_cut_at_unicode_space(column.written()) {
            warn_of_unicode_space(report, column.span());
        }
    }
    if table.row_count() > MAX_ROWS {
        report.warn(
            head.range(),
            "refuses a table of more than 10,000 rows",
            "split the table",
        );
    }
    for row in table.rows() {
        check_row(report, row);
    }
}

fn check_row(report: &mut Report<'_, '_>, row: Row<'_>) {
    let written = row.written();
    if written.starts_with('\t') {
        report.warn(row.span(), "refuses an empty first cell", "write `\"\"`");
    } else if comment_start(written).is_some() {
        report.warn(
            row.span(),
            "miscounts this row's quotes, and refuses its `#`",
            "quote the cell that holds a lone `\"`",
        );
    } else if has_hash_after_unicode_space(written) || written.chars().all(is_python_space) {
        warn_of_unicode_space(report, row.span());
    } else if written.len() > MAX_TEXT_CHARS {
        for cell in row.cells() {
            check_length(report, cell.spelling(), cell.span());
        }
    }
}

fn check_narrative(report: &mut Report<'_, '_>, head: Span, narrative: Narrative<'_>) {
    let source = report.source;
    let after_key = &source[head.end()..line_end(source, head.end())];
    if after_key.starts_with('"') || trim_start(after_key) != NARRATIVE_QUOTES {
        report.warn(
            head.range(),
            "refuses this opening of a narrative",
            "write a space before `\"\"\"`, and nothing after it",
        );
    }
    let closing_line = Line::at(source, narrative_body(narrative).end());
    if closing_line.body(source) != NARRATIVE_QUOTES {
        report.warn(
            closing_line.content..closing_line.end,
            "refuses white space after a closing `\"\"\"`",
            "`sdif fmt` removes it",
        );
    }
    let would_close = |line: &str| line.trim_matches(is_python_space) == NARRATIVE_QUOTES;
    if narrative.lines().any(would_close) {
        warn_of_unicode_space(report, head.range());
    }
    check_length(report, &narrative.text(), head.range());
}
