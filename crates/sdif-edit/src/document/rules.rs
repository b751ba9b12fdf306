//! Adding and removing rules.

use foldhash::HashSet;
use sdif_diagnostic::{Code, Diagnostics, Draft, shown};
use sdif_lexer::line::trim;
use sdif_parser::data::path::{Route, Step};
use sdif_parser::data::{Node, Shape};

use super::given::Given;
use super::{DocumentMut, unlocated};
use crate::spell;
use crate::tree::{Kind, NodeId};

impl DocumentMut {
    /// Adds a top-level rule, unless the document has it. For an object's rules, set its `rules`.
    ///
    /// ```
    /// let mut doc = sdif::DocumentMut::new();
    /// doc.add_rule("(deny missing(owner))")?;
    /// assert_eq!(doc.to_string(), "@sdif 1.0\nrules:\n  (deny missing(owner))\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// `SDIF_RULE_EXPR` if `rule` is not one well-formed rule.
    pub fn add_rule(&mut self, rule: &str) -> Result<(), Diagnostics> {
        let rule = trim(rule);
        self.begin_edit();
        let added = self
            .check_rule(rule)
            .and_then(|()| self.insert_rule(NodeId::ROOT, rule));
        added.map_err(|problem| self.report(problem))
    }

    /// Removes the top-level rule with this text. A block goes with its last rule.
    ///
    /// ```
    /// let mut doc: sdif::DocumentMut = "@sdif 1.0\nrules:\n  (warn missing(due))\n".parse()?;
    /// doc.remove_rule("(warn missing(due))")?;
    /// assert_eq!(doc.to_string(), "@sdif 1.0\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// `SDIF_PATH_NOT_FOUND` if no rule is spelled so.
    pub fn remove_rule(&mut self, rule: &str) -> Result<(), Diagnostics> {
        self.begin_edit();
        if self.take_rule(NodeId::ROOT, trim(rule)) {
            return Ok(());
        }
        let message = format!("the document has no rule `{}`", shown(rule));
        Err(self.report(Draft::error(Code::PathNotFound, message)))
    }

    fn check_rule(&self, rule: &str) -> Result<(), Draft> {
        let text = spell::lines(|lines| {
            lines.version()?;
            lines.rules_header(0)?;
            lines.rule(1, rule)
        });
        let doc = sdif_lint::parse(text.into(), None, self.limits).map_err(unlocated)?;
        if doc.rules().next().is_none_or(|read| read.text() != rule) {
            let message = "a rule is one line, with no comment";
            return Err(Draft::error(Code::RuleExpr, message));
        }
        Ok(())
    }

    fn insert_rule(&mut self, holder: NodeId, rule: &str) -> Result<(), Draft> {
        let Some(members) = self.members(holder) else {
            let message = "the document is a list or a single value, so it cannot have rules";
            return Err(Draft::error(Code::Edit, message));
        };
        if members.rules.contains_key(rule) {
            return Ok(());
        }
        let known_block = members.rule_blocks.last().copied();
        let block = known_block.unwrap_or_else(|| {
            let block = self.insert_rules_header(holder, self.last_entry(holder));
            self.set_apart(block);
            block
        });
        let line = self.insert_rule_line(block, self.last_entry(block), rule);
        if let Some(members) = self.members(holder) {
            members.rules.insert(rule.to_owned(), vec![line]);
            if known_block.is_none() {
                members.rule_blocks.push(block);
            }
        }
        Ok(())
    }

    fn last_entry(&self, parent: NodeId) -> Option<NodeId> {
        let mut lines = self.tree.siblings_before(self.tree.gap_at_end(parent));
        lines.find(|&line| !self.tree.kind(line).is_filler())
    }

    pub(super) fn insert_rules_header(&mut self, holder: NodeId, after: Option<NodeId>) -> NodeId {
        let header = spell::lines(|lines| lines.rules_header(0));
        self.insert_line(holder, after, Kind::Rules, &header)
    }

    pub(super) fn insert_rule_line(
        &mut self,
        block: NodeId,
        after: Option<NodeId>,
        rule: &str,
    ) -> NodeId {
        let line = spell::lines(|lines| lines.rule(0, rule));
        self.insert_line(block, after, Kind::Rule, &line)
    }

    /// Removes each line of `holder` that has `rule`, and tells whether there was any.
    fn take_rule(&mut self, holder: NodeId, rule: &str) -> bool {
        let Some(lines) = self
            .members(holder)
            .and_then(|members| members.rules.remove(rule))
        else {
            return false;
        };
        for line in lines {
            let block = self.tree.parent(line);
            if self.tree.entries(block).nth(1).is_some() {
                self.remove_line(line);
                continue;
            }
            if let Some(members) = self.members(holder) {
                members.rule_blocks.retain(|&other| other != block);
            }
            self.remove_line(block);
        }
        true
    }

    /// Makes `given` the rules of `holder`, if that is what `route` goes on to.
    pub(super) fn set_rules(
        &mut self,
        holder: NodeId,
        given: &Given,
        route: Route<'_>,
    ) -> Result<bool, Draft> {
        if route.step() != Some(&Step::Key("rules".into())) {
            return Ok(false);
        }
        let has_rules = self
            .members(holder)
            .is_some_and(|members| !members.rules.is_empty());
        let new = match self.rules_in(given.node(), route) {
            Ok(new) if has_rules || !new.is_empty() => new,
            Err(problem) if has_rules => return Err(problem),
            // Until there are rules, `rules` is a key like any other.
            _ => return Ok(false),
        };
        for rule in &new {
            self.insert_rule(holder, rule)?;
        }
        self.keep_only_rules(holder, &new.into_iter().collect());
        Ok(true)
    }

    fn rules_in(&self, list: Node<'_>, route: Route<'_>) -> Result<Vec<String>, Draft> {
        let not_rules = || {
            let problem = route.advanced().refusal("is a set of rules");
            problem.hint("give a list with the text of each")
        };
        let (Shape::Sequence(items), 1) = (list.shape(), route.steps().len()) else {
            return Err(not_rules());
        };
        let mut rules = Vec::new();
        for item in items {
            let rule = item.text().ok_or_else(not_rules)?;
            self.check_rule(&rule)?;
            rules.push(rule.into_owned());
        }
        Ok(rules)
    }

    /// Removes the rules of `holder` that `route` leads to: all, or one.
    pub(super) fn remove_rules(&mut self, holder: NodeId, route: Route<'_>) -> Result<(), Draft> {
        match self.read(route, |_, node| Ok(node.text().map(String::from)))? {
            Some(one) => drop(self.take_rule(holder, &one)),
            None => self.keep_only_rules(holder, &HashSet::default()),
        }
        Ok(())
    }

    fn keep_only_rules(&mut self, holder: NodeId, kept: &HashSet<String>) {
        let mut others = Vec::new();
        if let Some(members) = self.members(holder) {
            for (rule, lines) in &members.rules {
                if !kept.contains(rule) {
                    others.push((lines[0], rule.clone()));
                }
            }
        }
        // In the order of the text, so that the same blank lines go every time.
        others.sort_unstable();
        for (_, rule) in others {
            self.take_rule(holder, &rule);
        }
    }
}
