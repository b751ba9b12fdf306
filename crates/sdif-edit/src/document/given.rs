//! The value that an edit is given.

use std::collections::BTreeMap;

use sdif_diagnostic::{Code, Draft};
use sdif_lexer::spelling::is_typed_scalar;
use sdif_lexer::{list, quote};
use sdif_parser::data::Node;
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Limits, Statement};
use sdif_serde::FromJson;
use sdif_serde::json::node_to_json;
use serde::Serialize;

use super::unlocated;

/// A value as the one statement of a small document.
///
/// So the serde writer chooses its layout, and the parser checks it against the limits.
pub(super) struct Given(Document<'static>);

impl Given {
    pub(super) fn serialized(value: impl Serialize, limits: Limits) -> Result<Self, Draft> {
        let text = sdif_serde::to_string(&BTreeMap::from([("v", value)]));
        Self::parse(text.map_err(unlocated)?, limits)
    }

    pub(super) fn json(json: &str, limits: Limits) -> Result<Self, Draft> {
        // Alone first, since inside braces `1, "b": 2` would pass.
        if let Err(problems) = FromJson::new(json, None, limits) {
            let malformed = problems.iter().find(|problem| problem.code() == Code::Json);
            let place = malformed
                .and_then(|problem| problem.location())
                .map(|at| (at.line(), at.column()));
            let problem = unlocated(problems);
            return Err(match place {
                Some((line, column)) => {
                    problem.hint(format!("see line {line}, column {column} of the JSON"))
                }
                None => problem,
            });
        }
        let text = sdif_serde::from_json(&format!("{{\"v\":{json}}}"));
        Self::parse(text.map_err(unlocated)?, limits)
    }

    /// `text` as an SDIF value if it is one, and otherwise as a string.
    pub(super) fn typed_in(text: &str, limits: Limits) -> Result<Self, Draft> {
        let may_be_value =
            is_typed_scalar(text) || quote::is_quoted(text) || list::depth(text).is_some();
        if may_be_value && !text.contains(['\n', '\r']) {
            match sdif_lint::parse(format!("@sdif 1.0\nv {text}\n").into(), None, limits) {
                Ok(doc) if doc.field("v").is_some_and(|value| value.spelling() == text) => {
                    return Ok(Self(doc));
                }
                Err(problems) if problems[0].code().is_policy() => return Err(unlocated(problems)),
                _ => {}
            }
        }
        Self::serialized(text, limits)
    }

    /// `part`, which is inside this value, as a value of its own.
    pub(super) fn part(&self, part: Node<'_>) -> Result<Self, Draft> {
        let json = node_to_json(&self.0, part).map_err(unlocated)?;
        Self::json(&json, Syntax::of(&self.0).limits())
    }

    pub(super) fn document(&self) -> &Document<'_> {
        &self.0
    }

    pub(super) fn parse(text: String, limits: Limits) -> Result<Self, Draft> {
        let doc = sdif_lint::parse(text.into(), None, limits).map_err(unlocated)?;
        Ok(Self(doc))
    }

    pub(super) fn statement(&self) -> Statement<'_> {
        let only = self.0.statements().next();
        only.expect("the document was written with one statement")
    }

    pub(super) fn node(&self) -> Node<'_> {
        Node::of(self.statement())
    }

    /// How deep the objects of the value nest.
    pub(super) fn depth(&self) -> usize {
        depth(self.statement())
    }
}

fn depth(statement: Statement<'_>) -> usize {
    match statement {
        Statement::Object(object) => 1 + object.statements().map(depth).max().unwrap_or(0),
        _ => 0,
    }
}
