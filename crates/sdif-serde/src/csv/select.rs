//! Which part of a document is exported.

use foldhash::HashSet;
use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Diagnostics, Draft, Sink, shown};
use sdif_parser::Document;
use sdif_parser::data::path::{Naming, Path, Paths, Route, follow};
use sdif_parser::data::{Aliases, Named, Node, Outline, Records};
use sdif_parser::syntax::Syntax;

use super::options::{Contents, choice};

/// How many tables a hint lists.
const LISTED_TABLES: usize = 10;

/// The part of a document that a sheet holds.
#[derive(Clone, Copy, Debug)]
pub enum Selected<'d> {
    /// A table.
    Table(Records<'d>),
    /// The triples of this document.
    Relations(&'d Document<'d>),
}

/// What `contents` means in `doc`, and a warning if that passes over a table.
///
/// # Errors
/// `SDIF_USAGE` or `SDIF_DUPLICATE_TABLE`, unless that is exactly one part.
pub fn select<'d>(
    doc: &'d Document<'d>,
    contents: &Contents,
) -> Result<(Selected<'d>, Diagnostics), Diagnostics> {
    let mut selected = None;
    let problems = Syntax::of(doc).diagnose(|sink| {
        let found = match contents {
            Contents::Relations(_) => Ok(Selected::Relations(doc)),
            Contents::Unnamed => the_only_one(doc, sink),
            Contents::Table(name) => table_called(name, doc).map(Selected::Table),
        };
        match found {
            Ok(found) => selected = Some(found),
            Err(problem) => sink.push(problem),
        }
    });
    match selected {
        Some(selected) => Ok((selected, problems)),
        None => Err(problems),
    }
}

/// What `contents` means in each of `docs`. Among several, one may have nothing to add.
pub(super) fn select_in_all<'d>(
    docs: &[&'d Document<'d>],
    contents: &Contents,
) -> Result<(Vec<Option<Selected<'d>>>, Diagnostics), Diagnostics> {
    let mut chosen = Vec::new();
    let mut warnings = Diagnostics::default();
    for &doc in docs {
        let lacks_it = || match contents {
            Contents::Relations(_) => false,
            Contents::Unnamed => Records::all(doc).is_empty() && doc.relations().len() == 0,
            Contents::Table(name) => tables_called(name, doc).is_empty(),
        };
        if docs.len() > 1 && lacks_it() {
            chosen.push(None);
            continue;
        }
        let (selected, problems) = select(doc, contents)?;
        warnings.append(problems);
        chosen.push(Some(selected));
    }
    let name_of = |selected: &Selected<'d>| match selected {
        Selected::Table(table) => Some(table.name()),
        Selected::Relations(_) => None,
    };
    let mut names = chosen.iter().flatten().map(name_of);
    let message = match (names.next(), contents) {
        (None, Contents::Table(name)) => format!("no document has a table `{}`", shown(name)),
        (None, _) => "no document has a table or triples".to_owned(),
        (Some(first), Contents::Unnamed) if names.any(|other| other != first) => {
            "a CSV file holds one table, and the documents have more to choose from".to_owned()
        }
        _ => return Ok((chosen, warnings)),
    };
    Err(offering(Draft::error(Code::Usage, message), docs).about_file(None))
}

fn the_only_one<'d>(doc: &'d Document<'d>, sink: &mut Sink) -> Result<Selected<'d>, Draft> {
    let tables = Records::all(doc);
    let (headed, blocks): (Vec<_>, Vec<_>) = tables
        .iter()
        .partition(|table| matches!(table, Records::Rows(_)));
    let selected = match (&headed[..], &blocks[..], doc.relations().len() > 0) {
        ([], [], false) => return Err(usage("the document has no table and no triples", doc)),
        ([], &[only], false) => return Ok(Selected::Table(only)),
        // Scripts count on these two, whatever lists of blocks stand beside them.
        (&[only], _, false) => Selected::Table(only),
        ([], _, true) => Selected::Relations(doc),
        _ => {
            return Err(usage(
                "a CSV file holds one table, and the document has more to choose from",
                doc,
            ));
        }
    };
    if let Some(other) = blocks.first() {
        let message = format!(
            "`{}` is a table too, and is left out",
            shown(other.name().written())
        );
        sink.push(offering(
            Draft::warning(Code::Skipped, message).at(other.span()),
            &[doc],
        ));
    }
    Ok(selected)
}

/// The tables that `name` reaches: as a dotted name, or else as a path.
fn tables_called<'d>(name: &str, doc: &'d Document<'d>) -> Vec<Records<'d>> {
    let aliases = Aliases::of(doc);
    let mut found = Vec::new();
    for named in Outline::of(doc).resolve(Outline::ROOT, aliases.meant(name)) {
        if let Named::Statement(statement) = named {
            found.extend(Records::of(statement));
        }
    }
    if found.is_empty() {
        let naming = Naming {
            aliases: &aliases,
            declared_key: &|_| None,
        };
        let part =
            Path::parse(name).and_then(|path| follow(Node::root(doc), Route::new(&path), naming));
        found.extend(part.ok().and_then(Records::of_node));
    }
    found.sort_by_key(|table| table.span().start);
    found
}

fn table_called<'d>(name: &str, doc: &'d Document<'d>) -> Result<Records<'d>, Draft> {
    match tables_called(name, doc)[..] {
        [only] => Ok(only),
        [] => {
            let absent = usage(&format!("the document has no table `{}`", shown(name)), doc);
            Err(
                match did_you_mean(name, table_paths(doc).iter().map(String::as_str)) {
                    Some(near_miss) => absent.hint(near_miss),
                    None => absent,
                },
            )
        }
        [first, second, ..] => Err(Draft::error(
            Code::DuplicateTable,
            format!("the table `{}` is repeated", shown(name)),
        )
        .at(second.span())
        .see(first.span(), "it first stands here")
        .hint("join the two, or rename one")),
    }
}

fn table_paths(doc: &Document<'_>) -> Vec<String> {
    let paths = Paths::of(doc);
    let path = |table: Records<'_>| match paths.to(table.statement()).to_string() {
        whole if whole.is_empty() => table.name().to_string(),
        path => path,
    };
    Records::all(doc).into_iter().map(path).collect()
}

fn usage(message: &str, doc: &Document<'_>) -> Draft {
    offering(Draft::error(Code::Usage, message), &[doc])
}

/// `problem`, with a hint that says what could be exported.
fn offering(problem: Draft, docs: &[&Document<'_>]) -> Draft {
    let mut choices = Vec::new();
    let mut seen = HashSet::default();
    let paths = docs
        .iter()
        .flat_map(|doc| table_paths(doc))
        .filter(|path| seen.insert(path.clone()));
    for path in paths.take(LISTED_TABLES) {
        choices.push(choice("table", &format!("table({path:?})")).with_value(&path));
    }
    if docs.iter().any(|doc| doc.relations().len() > 0) {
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
