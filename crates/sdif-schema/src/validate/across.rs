//! What takes more than one row or triple to break: a shared table's keys and size, and the `min` and
//! `max` of a relation.

use foldhash::HashMap;
use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft, Severity, shown};
use sdif_parser::Span;
use sdif_parser::data::path::DataPath;

use super::tables::wrong_row_count;
use super::validator::Validator;
use crate::project::{Link, Member, Project, Row};
use crate::schema::{Declaration, Schema};

/// A file of the project, and a place in it.
type Place = (usize, Span);

/// One way in which a document disagrees with its project.
enum Breach<'a> {
    RepeatedKey {
        row: &'a Row,
        other: Place,
    },
    RowCount {
        table: &'a Declaration,
        count: usize,
        at: Option<Span>,
    },
    TooFew {
        relation: &'a Declaration,
        row: &'a Row,
        count: usize,
    },
    TooMany {
        relation: &'a Declaration,
        link: &'a Link,
        count: usize,
        other: Option<Place>,
    },
}

/// Whether `member`, which was validated before its project was read, needs no second look.
pub fn agrees_with_project(schema: &Schema, member: Member<'_>) -> bool {
    let is_on_a_cycle = |predicate: &str| {
        let graph = member.project.graph(predicate);
        graph.is_some_and(|graph| !graph.links_on_cycles(member).is_empty())
    };
    member.project.confirms(member.facts, member.file)
        && project_breaches(schema, member).is_empty()
        && !schema.cycle_predicates().any(is_on_a_cycle)
}

fn project_breaches<'a>(schema: &'a Schema, member: Member<'a>) -> Vec<Breach<'a>> {
    let Member {
        project,
        file,
        facts,
        ..
    } = member;
    let mut breaches = Vec::new();
    for row in &facts.rows {
        if let Some(other) = project.twin(row, file) {
            breaches.push(Breach::RepeatedKey { row, other });
        }
    }
    for table in schema
        .tables
        .rows
        .iter()
        .filter(|table| table.shared && table.bounds.is_set())
    {
        let name = project.names().table(&table.name);
        let own = facts
            .tables
            .iter()
            .find(|own| own.is_declared && own.name == name);
        let count = project.row_count(name);
        // The files that hold the table are told, or if none does, all.
        if (own.is_some() || count.is_none())
            && table.bounds.broken_by_count(count.unwrap_or(0)).is_some()
        {
            breaches.push(Breach::RowCount {
                table,
                count: count.unwrap_or(0),
                at: own.map(|own| own.span),
            });
        }
    }
    for relation in schema.bounded_relations(true) {
        count_objects(relation, member, &mut breaches);
    }
    breaches
}

fn count_objects<'a>(
    relation: &'a Declaration,
    member: Member<'a>,
    breaches: &mut Vec<Breach<'a>>,
) {
    let Member {
        project,
        file,
        facts,
        ..
    } = member;
    let Some(graph) = project.graph(&relation.name) else {
        return;
    };
    if let Some(min) = relation.bounds.min_count()
        && let Some(table) = relation.subject_table()
    {
        let table = Some(project.names().table(table));
        for row in facts
            .rows
            .iter()
            .filter(|row| row.is_primary && row.table == table)
        {
            let node = project.node(row.term(), file);
            // Telling objects apart is the slow part, and one is enough for most schemas.
            let count = if min > 1 {
                graph.distinct_from(node).len()
            } else {
                graph.from(node).len()
            };
            if count < min {
                breaches.push(Breach::TooFew {
                    relation,
                    row,
                    count,
                });
            }
        }
    }
    let Some(max) = relation
        .bounds
        .max_count()
        .filter(|&max| graph.widest > max)
    else {
        return;
    };
    // A subject is told once in each file, at the last of its triples there.
    let mut last_links = HashMap::default();
    for link in &facts.links[graph.predicate] {
        let node = project.node(link.subject, file);
        if graph.from(node).len() > max {
            last_links.insert(node, link);
        }
    }
    let mut last_links: Vec<_> = last_links.into_iter().collect();
    last_links.sort_by_key(|(_, link)| link.triple);
    for (node, link) in last_links {
        let objects = graph.distinct_from(node);
        if objects.len() > max {
            let own = project.node(link.object, file);
            let other = objects
                .iter()
                .filter(|edge| edge.to != own)
                .min_by_key(|edge| edge.file as usize == file);
            let other = other.map(|&edge| (edge.file as usize, graph.link(edge, project).span));
            breaches.push(Breach::TooMany {
                relation,
                link,
                count: objects.len(),
                other,
            });
        }
    }
}

impl Validator<'_, '_> {
    /// Counts the objects of those relations whose subjects are this document's alone.
    pub(super) fn own_relation_bounds(&mut self) {
        let predicates: Vec<_> = self
            .schema
            .bounded_relations(false)
            .map(|relation| relation.name.as_str())
            .collect();
        if predicates.is_empty() {
            return;
        }
        let project = Project::of_one(self.doc, Some(self.schema), &predicates);
        let mut breaches = Vec::new();
        for relation in self.schema.bounded_relations(false) {
            count_objects(relation, Member::only(&project), &mut breaches);
        }
        self.report_breaches(breaches, Member::only(&project));
    }

    pub(super) fn against_project(&mut self, member: Member<'_>) {
        self.report_breaches(project_breaches(self.schema, member), member);
    }

    fn report_breaches(&mut self, breaches: Vec<Breach<'_>>, member: Member<'_>) {
        let (schema, header) = (self.schema, self.header);
        for breach in breaches {
            self.sink
                .push_with(Severity::Error, || describe(breach, schema, member, header));
        }
    }
}

fn describe(breach: Breach<'_>, schema: &Schema, member: Member<'_>, header: Span) -> Draft {
    let names = member.project.names();
    let table_of = |row: &Row| row.table.map(|table| names.text(table)).unwrap_or_default();
    let path_of = |row: &Row| {
        let table = table_of(row);
        match schema.primary_key(&table) {
            Some(column) if !table.contains('.') => DataPath::new()
                .key(&table)
                .row(column, &names.text(row.key)),
            _ => table.split('.').fold(DataPath::new(), DataPath::key),
        }
    };
    let also_at = |problem: Draft, (file, span): Place, note: &str| {
        if file == member.file && member.is_as_indexed() {
            return problem.see(span, note);
        }
        match (member.locate)(file, span) {
            Some(location) => problem.see_elsewhere(&location, note),
            None => problem,
        }
    };
    let wrong_count = |relation: &Declaration, subject, count| {
        let (subject, predicate) = (shown(&names.text(subject)), shown(&relation.name));
        let bound = relation.bounds.broken_by_count(count).unwrap_or_default();
        let message = format!(
            "`{subject}` has {} for `{predicate}`, and must have {bound}",
            counted(count, "object")
        );
        (Draft::error(Code::Bound, message), subject, predicate)
    };
    match breach {
        Breach::RepeatedKey { row, other } => {
            let (table, key) = (shown(&table_of(row)), shown(&names.text(row.key)));
            let problem = Draft::error(
                Code::DuplicateKey,
                format!("two rows of the shared table `{table}` have the key `{key}`"),
            )
            .at(row.span)
            .path(path_of(row))
            .hint("keep the row in one file, or give each a key of its own");
            also_at(problem, other, "also used here")
        }
        Breach::RowCount { table, count, at } => {
            wrong_row_count(table, count).at(at.unwrap_or(header))
        }
        Breach::TooFew {
            relation,
            row,
            count,
        } => {
            let (problem, subject, predicate) = wrong_count(relation, row.key, count);
            problem
                .at(row.span)
                .path(path_of(row))
                .hint(format!(
                    "add a row `{subject} {predicate} OBJECT` under `rel:`"
                ))
                .see_elsewhere(&relation.location, "declared here")
        }
        Breach::TooMany {
            relation,
            link,
            count,
            other,
        } => {
            let (mut problem, ..) = wrong_count(relation, link.subject.name, count);
            if let Some(other) = other {
                problem = also_at(problem, other, "another is here");
            }
            problem
                .at(link.span)
                .path(
                    DataPath::new()
                        .key("rel")
                        .index(link.triple as usize)
                        .key("object"),
                )
                .hint("remove one of the triples")
                .see_elsewhere(&relation.location, "declared here")
        }
    }
}
