//! Doubts about a table's header.

use sdif_diagnostic::{Code, Draft, hint_with, shown};
use sdif_lexer::spelling::is_number;
use sdif_parser::syntax::Written;
use sdif_parser::{Column, Statement, Table};

use super::search::Search;
use crate::resembles::quotes::inside_foreign_quotes;

pub(super) fn check<'d>(search: &mut Search<'d, '_>, table: Table<'d>) {
    let name = Statement::Table(table).written();
    for column in table.columns() {
        let mut doubt = in_quotes(column).or_else(|| with_a_type(column));
        if table.columns().len() == 1 {
            doubt = doubt.or_else(|| only_column(name, column));
        }
        if let Some(doubt) = doubt {
            search.doubt(column.span().start, doubt.at(column.span()));
            return;
        }
    }
}

fn in_quotes(column: Column<'_>) -> Option<Draft> {
    let name = column.name();
    let is_quoted = name.len() > 1 && name.starts_with('"') && name.ends_with('"');
    if !is_quoted && inside_foreign_quotes(name).is_none() {
        return None;
    }
    let doubt = Draft::warning(
        Code::ColumnName,
        "the quotes are part of this column's name",
    )
    .hint("write the names without quotes; they may hold spaces");
    Some(doubt)
}

fn with_a_type(column: Column<'_>) -> Option<Draft> {
    const TYPES: [&str; 11] = [
        "bool", "boolean", "date", "decimal", "float", "int", "integer", "number", "str", "string",
        "text",
    ];
    let (name, after) = column.name().split_once(':')?;
    let is_type = |word: &&str| word.eq_ignore_ascii_case(after.trim());
    // `dc:date` and `schema:text` are names with a prefix.
    let is_prefix = matches!(name, "dc" | "dct" | "dcterms" | "schema" | "xsd");
    if is_prefix || !TYPES.iter().any(is_type) {
        return None;
    }
    let doubt = Draft::warning(Code::ColumnName, "the type is part of this column's name")
        .hint("write only the name; types belong in a schema");
    Some(doubt)
}

fn only_column(table: &str, column: Column<'_>) -> Option<Draft> {
    let name = column.name();
    let message = format!("this table has one column, called `{}`", shown(name));
    let doubt = Draft::warning(Code::ColumnName, message);
    if is_number(name) {
        return Some(doubt.hint(format!(
            "the brackets hold the names of the columns, not a count: write `{table}[id,title]:`"
        )));
    }
    const MARKS: [char; 5] = ['|', ';', '，', '、', '；'];
    if !name.contains(MARKS) && !name.contains(' ') {
        return None;
    }
    let separators: &[char] = if name.contains(MARKS) { &MARKS } else { &[' '] };
    let names: Vec<_> = name
        .split(separators)
        .map(str::trim)
        .filter(|part| !part.is_empty())
        .collect();
    let write = hint_with(
        "write",
        &format!("{table}[{}]:", names.join(",")),
        "write commas",
    );
    Some(doubt.hint(format!(
        "for several columns, {write}; for one, join its words with `_`"
    )))
}
