//! Names that leave a rule with nothing to check: misspelt ones, and those that the schema lacks.

use std::cell::OnceCell;

use foldhash::HashSet;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::keys::ITEM;
use sdif_parser::data::{Outline, Records};
use sdif_parser::syntax::Syntax;

use super::context::{ANY_PREDICATE, Context};
use super::values::Target;
use crate::near_miss::NearMisses;

/// How many of a document's objects, and how many names in all, are looked at for a suggestion.
const MOST_NAMES: usize = 10_000;

pub(super) struct WrongNames<'c, 'd> {
    context: &'c Context<'d>,
    near_misses: NearMisses,
    /// Those of the schema, and then those of the document. They are listed when first needed.
    value_names: OnceCell<Vec<String>>,
    predicates: OnceCell<Vec<&'c str>>,
}

impl<'c, 'd> WrongNames<'c, 'd> {
    pub(super) fn new(context: &'c Context<'d>) -> Self {
        Self {
            context,
            near_misses: NearMisses::new(),
            value_names: OnceCell::new(),
            predicates: OnceCell::new(),
        }
    }

    /// The warning for the predicate in a `dangling` or a `cycle`, if it earns one.
    pub(super) fn predicate(&self, name: &str) -> Option<Draft> {
        let context = self.context;
        let applied = context.schema.as_ref();
        let declared = applied.map(|applied| &applied.schema.relations);
        if name == ANY_PREDICATE
            || context.triples_of(name).next().is_some()
            || declared.is_some_and(|declared| declared.exactly(name).is_some())
        {
            return None;
        }
        let predicates = self.predicates.get_or_init(|| {
            let mut names = Vec::new();
            for indices in context.triples_by_predicate().values() {
                let first = Syntax::of(context.doc).triple(indices[0]);
                names.push(first.predicate().spelling().trim_matches('"'));
            }
            names.extend(declared.into_iter().flat_map(|declared| declared.names()));
            names.sort_unstable();
            names
        });
        let mut meant = self
            .near_misses
            .find(name, predicates.iter().copied(), |_| true);
        // By spelling alone, `ref` would be as near to `rel` as these are.
        let lower = name.to_lowercase();
        if meant.is_none() && matches!(&*lower, "rel" | "rels" | "relation" | "relations") {
            meant = Some(ANY_PREDICATE);
        }
        let is_constrained = declared.is_some_and(|declared| declared.header.is_some());
        let fact = format!("no triple has the predicate `{}`", shown(name));
        warning(&fact, meant, is_constrained)
    }

    /// The warning for the name in an `eq` of the object `scope`, if it earns one.
    pub(super) fn value(&self, target: &Target<'d>, scope: usize) -> Option<Draft> {
        let is_constrained = self.context.schema.as_ref().is_some_and(|applied| {
            applied.schema.fields.header.is_some() || !applied.schema.columns.is_empty()
        });
        self.unmatched(target, scope, is_constrained)
    }

    /// The same for `invalid`, which needs a declaration to judge by.
    pub(super) fn typed_value(&self, target: &Target<'d>, scope: usize) -> Option<Draft> {
        let name = &target.lookup.name;
        if target.lookup.is_empty() {
            return self.unmatched(target, scope, true);
        }
        if target.is_typed || self.context.schema.as_ref()?.schema.declares(name) {
            return None;
        }
        let name = shown(name);
        let message = format!("the schema does not declare `{name}`, so this rule checks nothing");
        Some(Draft::warning(Code::RuleName, message).hint("declare it, with its type"))
    }

    fn unmatched(&self, target: &Target<'d>, scope: usize, is_constrained: bool) -> Option<Draft> {
        let name = &target.lookup.name;
        if !target.lookup.is_empty() || self.is_declared(name, scope) {
            return None;
        }
        let fact = format!("nothing is named `{}`", shown(name));
        warning(&fact, self.name_meant(name, scope), is_constrained)
    }

    fn is_declared(&self, name: &str, scope: usize) -> bool {
        let Some(applied) = &self.context.schema else {
            return false;
        };
        let mut prefixes = self.prefixes(scope).into_iter();
        prefixes.any(|prefix| applied.schema.declares(&(prefix + name)))
    }

    /// The name that `name` most likely misspells, as a rule of the object `scope` would write it.
    pub(super) fn name_meant(&self, name: &str, scope: usize) -> Option<&str> {
        let names = self.value_names.get_or_init(|| self.list_value_names());
        for prefix in self.prefixes(scope) {
            if let Some(found) = self
                .near_misses
                .find_path(&format!("{prefix}{name}"), names)
                && let Some(inside) = found.strip_prefix(&prefix)
            {
                return Some(inside);
            }
        }
        None
    }

    /// The path of `scope` and of each object around it, from the inside out.
    fn prefixes(&self, mut scope: usize) -> Vec<String> {
        let names = &self.context.outline;
        let mut prefixes = vec![names.prefix(scope)];
        while scope != Outline::ROOT {
            scope = names.levels()[scope].parent;
            prefixes.push(names.prefix(scope));
        }
        prefixes
    }

    fn list_value_names(&self) -> Vec<String> {
        let context = self.context;
        let mut names = Vec::new();
        let mut seen = HashSet::default();
        let mut add = |name: String| {
            if names.len() < MOST_NAMES && seen.insert(name.clone()) {
                names.push(name);
            }
        };
        if let Some(applied) = &context.schema {
            for name in applied.schema.fields.names() {
                add(name.to_owned());
            }
            for columns in &applied.schema.columns {
                for name in columns.declared.names() {
                    add(name.to_owned());
                    add(format!("{}.{name}", columns.table));
                }
            }
        }

        for (index, scope) in context.outline.levels().iter().enumerate().take(MOST_NAMES) {
            let prefix = context.outline.prefix(index);
            for statement in scope.object.statements() {
                let key = statement.key();
                if key != ITEM {
                    add(format!("{prefix}{key}"));
                }
                if let Some(table) = Records::of(statement) {
                    for column in table.columns() {
                        add(column.name.to_string());
                        add(format!("{prefix}{key}.{}", column.name));
                    }
                }
            }
        }
        names
    }
}

/// The warning for a name that matches nothing, if another was `meant` or the schema rules it out.
///
/// Without either, the rule may well be waiting for data that has not been written yet.
fn warning(fact: &str, meant: Option<&str>, is_constrained: bool) -> Option<Draft> {
    let hint = match meant {
        Some(meant) => format!("did you mean `{}`?", shown(meant)),
        None if is_constrained => {
            "the schema does not declare it either; correct the name, or declare it".to_owned()
        }
        None => return None,
    };
    let message = format!("{fact}, so this rule checks nothing");
    Some(Draft::warning(Code::RuleName, message).hint(hint))
}
