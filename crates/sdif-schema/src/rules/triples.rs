//! The functions about triples: `dangling` and `cycle`.

use foldhash::HashSet;
use sdif_diagnostic::shown;
use sdif_lexer::spelling::{canonical_value, is_date, is_date_time, is_typed_scalar};
use sdif_parser::data::path::DataPath;
use sdif_parser::syntax::Syntax;
use sdif_parser::{TripleRef, Value};

use super::context::{ANY_PREDICATE, Context, CycleScope};
use super::report::{Cause, Finding, Findings};
use crate::iri;
use crate::keys::split_qualified;
use crate::project::{Cycle, Member};

/// What the object of a triple is to `dangling`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    /// A value in itself.
    Literal,
    /// The name of something.
    Node,
    /// It looks like a name, but its quotes exempt it. That earns a warning.
    Doubtful,
}

impl<'d> Context<'d> {
    pub(super) fn dangling(&self, predicate: &str, findings: &mut Findings) {
        let others = self.others();
        let mut reported = HashSet::default();
        let mut check = |term: Value<'d>, index: usize, position: &str, role: Role| {
            let text = term.text();
            if role == Role::Literal
                || others.have_entity(&text)
                || others.have_entity(&self.namespaces.shared_node(&text))
                || !reported.insert((self.node(term), role))
            {
                return;
            }
            let findings = if role == Role::Doubtful {
                findings.doubts()
            } else {
                &mut *findings
            };
            findings.report(|| Finding {
                fact: format!("`{}` is no document's id and no row's key", shown(&text)),
                hint: match self.cycles {
                    CycleScope::Document => "correct the name, add the row, or check this file together with the one that defines it",
                    CycleScope::Project(_) => "correct the name, or add the row",
                },
                cause: Some(Cause::new(term.span(), DataPath::new().key("rel").index(index).key(position))),
            });
        };
        for (index, triple) in self.triples_of(predicate) {
            check(triple.subject(), index, "subject", Role::Node);
            check(
                triple.object(),
                index,
                "object",
                self.role_of_object(triple, predicate),
            );
        }
    }

    /// This goes by the canonical spelling, so that documents with one hash get one verdict.
    fn role_of_object(&self, triple: TripleRef<'d>, predicate: &str) -> Role {
        let (object, schema) = (
            triple.object(),
            self.schema.as_ref().map(|applied| applied.schema),
        );
        let (text, canonical) = (object.text(), canonical_value(object.spelling()));
        let is_declared_ref = || {
            let relation =
                schema.and_then(|schema| schema.relations.exactly(&triple.predicate().text()));
            relation.is_some_and(|relation| relation.referenced_table().is_some())
        };
        if is_typed_scalar(&canonical) || is_date(&text) || is_date_time(&text) {
            return Role::Literal;
        }
        if !canonical.starts_with('"') || predicate != ANY_PREDICATE || is_declared_ref() {
            return Role::Node;
        }
        let is_known = |table: &str| {
            schema.is_some_and(|schema| schema.declares_table(table))
                || self.others().may_have_table(table)
        };
        if split_qualified(&text, None).is_some_and(|(table, _)| is_known(table)) {
            Role::Node
        } else if iri::in_brackets(&text).is_some()
            || !(object.spelling().starts_with('"') || is_typed_scalar(&text))
        {
            Role::Doubtful
        } else {
            Role::Literal
        }
    }

    pub(super) fn cycle(&self, predicate: &str, findings: &mut Findings) {
        let member = match self.cycles {
            CycleScope::Document => Member::only(self.alone()),
            CycleScope::Project(Some(member)) => member,
            CycleScope::Project(None) => return,
        };
        let Some(graph) = member.project.graph(predicate) else {
            return;
        };
        for link in graph.links_on_cycles(member) {
            findings.report(|| self.describe_cycle(&graph.cycle_through(link, member), member));
        }
    }

    /// The finding points at the last of the cycle's triples that the document has.
    fn describe_cycle(&self, cycle: &Cycle<'_>, member: Member<'_>) -> Finding {
        const MOST_SHOWN: usize = 12;
        let (links, names) = (&cycle.links, member.project.names());
        let is_own = |index: &usize| {
            links[*index].0 == member.file && (*index == 0 || member.is_as_indexed())
        };
        let spelled = |index: usize, end: usize| {
            let link = links[index].1;
            if is_own(&index) {
                let triple = Syntax::of(self.doc).triple(link.triple as usize);
                return shown([triple.subject(), triple.object()][end].spelling());
            }
            shown(&names.text([link.subject, link.object][end].name))
        };
        let mut steps: Vec<_> = (0..links.len().min(MOST_SHOWN))
            .map(|index| spelled(index, 0))
            .collect();
        if links.len() > MOST_SHOWN {
            steps.push(format!("… ({} more)", links.len() - MOST_SHOWN));
        }
        steps.push(spelled(links.len() - 1, 1));
        if !cycle.is_whole {
            steps.extend(["…".to_owned(), spelled(0, 0)]);
        }
        let (_, last) = links[(0..links.len()).rfind(is_own).unwrap_or(0)];
        let mut cause = Cause::new(
            last.span.range(),
            DataPath::new()
                .key("rel")
                .index(last.triple as usize)
                .key("object"),
        );
        if let Some(&(file, link)) = links.iter().find(|(file, _)| *file != member.file) {
            cause.elsewhere = (member.locate)(file, link.span);
        }
        Finding {
            fact: steps.join(" -> "),
            hint: "remove one of the cycle's triples",
            cause: Some(cause),
        }
    }
}
