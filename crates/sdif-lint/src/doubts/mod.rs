//! Doubts: warnings about valid text that is probably not what its author meant.
//!
//! The grammar is lenient, so a slip is often a valid document with another meaning. That meaning
//! stays. A doubt has a fix only if the fix keeps the hash, or comments out prose above the header.
//!
//! One walk in source order hands each statement to the module for its kind. A field is judged by its
//! place first and then by its spelling: `age 36,` ends in a comma, while `T1 done` is suspect only
//! right under an empty table of two columns.

pub(crate) mod field;
mod header;
pub(crate) mod list;
mod object;
pub(crate) mod rows;
mod search;
pub(crate) mod triples;
pub(crate) mod under_table;
pub(crate) mod unquoted;
pub(crate) mod value;

use sdif_diagnostic::{Draft, Severity};
use sdif_lexer::line::Line;
use sdif_parser::syntax::{Entries, Entry, Syntax, narrative_body};
use sdif_parser::{Document, Narrative, Object, Statement};

use crate::merge_conflict;
use crate::resembles::triple::KnownPredicates;
use field::Surroundings;
use search::{Above, Search};

/// Calls `report` with each doubt about `doc` and its line, in source order.
///
/// `is_declared` tells the fields and columns that have a type, by where their names start.
pub(crate) fn find_doubts<'d>(
    doc: &'d Document<'d>,
    is_declared: &dyn Fn(usize) -> bool,
    report: &mut dyn FnMut(Line, Draft),
) {
    let syntax = Syntax::of(doc);
    let mut search = Search {
        doc,
        text: doc.source(),
        // In joined files, whole documents stand above the main file's header.
        header_start: if syntax.file_ranges().count() == 1 {
            syntax.header().start()
        } else {
            0
        },
        predicates: KnownPredicates::of(doc),
        is_declared,
        report,
    };
    search.level(doc.root(), true);
    triples::check(&mut search);
}

impl<'d> Search<'d, '_> {
    fn level(&mut self, object: Object<'d>, is_top: bool) {
        let is_misnamed = !is_top && object::check(self, object);
        let mut surroundings = Surroundings {
            object,
            is_top,
            is_misnamed,
            is_list: None,
            above: Above::Other,
        };
        for entry in Entries::of(object) {
            let mut above_next = Above::Other;
            match entry {
                Entry::Statement(Statement::Field(field)) => {
                    above_next = field::check(self, field, &mut surroundings);
                }
                Entry::Statement(Statement::Table(table)) => {
                    header::check(self, table);
                    rows::check(self, table);
                    above_next = Above::Table {
                        table,
                        is_reported: false,
                    };
                }
                Entry::Statement(Statement::Object(inner)) => self.level(inner, false),
                Entry::Statement(Statement::Narrative(narrative)) => self.narrative(narrative),
                Entry::Relations(_) => above_next = Above::Triples,
                _ => {}
            }
            surroundings.above = above_next;
        }
    }

    /// Inside a narrative, Git's markers are valid text.
    fn narrative(&mut self, narrative: Narrative<'d>) {
        let body = narrative_body(narrative);
        for line in merge_conflict::conflicts(&self.text[..body.end()], body.start()) {
            (self.report)(
                line,
                merge_conflict::unresolved(line).severity(Severity::Warning),
            );
        }
    }
}
