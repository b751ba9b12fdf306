//! Which part of a document is exported.

use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Diagnostics, Draft, shown};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Object, Statement, Table};

use super::options::{Contents, choice};
use crate::keys::unescape;

/// How many tables a hint lists.
const LISTED_TABLES: usize = 10;

#[derive(Clone, Copy, Debug)]
pub(super) enum Selected<'d> {
    Table(Table<'d>),
    Relations(&'d Document<'d>),
}

struct Found<'d> {
    /// The keys that lead to it, with dots between them.
    path: String,
    table: Table<'d>,
}

pub(super) fn select<'d>(
    doc: &'d Document<'d>,
    part: &Contents,
) -> Result<Selected<'d>, Diagnostics> {
    let mut tables = Vec::new();
    find_tables(doc.root(), "", &mut tables);
    let has_relations = doc.relations().len() > 0;
    let usage =
        |message: &str| with_offer(Draft::error(Code::Usage, message), &tables, has_relations);

    let problem = match part {
        Contents::Relations => return Ok(Selected::Relations(doc)),
        Contents::Unnamed => match (&tables[..], has_relations) {
            ([only], false) => return Ok(Selected::Table(only.table)),
            ([], true) => return Ok(Selected::Relations(doc)),
            ([], false) => usage("the document has no table and no triples"),
            _ => usage("a CSV file holds one table, and the document has more to choose from"),
        },
        Contents::Table(name) => {
            let is_meant =
                |found: &&Found<'_>| found.path == *name || unescape(&found.path) == **name;
            match tables.iter().filter(is_meant).collect::<Vec<_>>()[..] {
                [only] => return Ok(Selected::Table(only.table)),
                [] => {
                    let absent = usage(&format!("the document has no table `{}`", shown(name)));
                    match did_you_mean(name, tables.iter().map(|found| &*found.path)) {
                        Some(near_miss) => absent.hint(near_miss),
                        None => absent,
                    }
                }
                [first, second, ..] => {
                    let message = format!("the table `{}` is repeated", shown(name));
                    Draft::error(Code::DuplicateTable, message)
                        .at(Statement::Table(second.table).key_span())
                        .see(
                            Statement::Table(first.table).key_span(),
                            "it first stands here",
                        )
                        .hint("join the two, or rename one")
                }
            }
        }
    };
    Err(Syntax::of(doc).diagnose(|sink| sink.push(problem)))
}

fn find_tables<'d>(object: Object<'d>, prefix: &str, tables: &mut Vec<Found<'d>>) {
    for statement in object.statements() {
        match statement {
            Statement::Table(table) => {
                tables.push(Found {
                    path: format!("{prefix}{}", table.name()),
                    table,
                });
            }
            Statement::Object(inner) => {
                find_tables(inner, &format!("{prefix}{}.", inner.key()), tables);
            }
            _ => {}
        }
    }
}

/// `problem`, with a hint that says what could be exported.
fn with_offer(problem: Draft, tables: &[Found<'_>], has_relations: bool) -> Draft {
    let mut choices = Vec::new();
    for found in tables.iter().take(LISTED_TABLES) {
        let path = shown(&found.path);
        choices.push(choice("table", &format!("table({path:?})")).with_value(path));
    }
    if has_relations {
        choices.push(choice("relations", "relations()"));
    }
    if choices.is_empty() {
        return problem.hint("fields and objects have no rows; convert them to JSON");
    }
    let spelled: Vec<_> = choices.iter().map(ToString::to_string).collect();
    problem
        .hint(format!("give {}", spelled.join(" or ")))
        .naming(choices)
}
