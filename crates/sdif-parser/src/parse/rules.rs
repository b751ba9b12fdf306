//! `rules:` blocks.

use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::token::{RuleToken, tokens};

use super::statement::Head;
use super::{Mistake, Parsed, Parser};
use crate::fault::FaultKind;
use crate::rule::{self, Fault};
use crate::tree::{Indices, NodeKind};

impl<'t> Parser<'t> {
    /// `rules = "rules:" rule*`
    pub(super) fn rules(&mut self, head: Head<'t>) -> Parsed {
        let first = self.tree.rules.len();
        while let Some(line) = self.next_row(head.indent) {
            let code = self.code(line);
            match self.rule_mistake(code)? {
                None => self.tree.rules.push(self.span(code)),
                Some(mistake) => self.error(line, mistake),
            }
        }
        self.check_unindented_rules(head.indent);
        let rules = Indices::new(first, self.tree.rules.len());
        self.push_node(head.key, NodeKind::Rules { rules });
        Ok(())
    }

    fn check_unindented_rules(&mut self, indent: usize) {
        let Some(first) = self.peek_content() else {
            return;
        };
        let lines = self.skip_level_lines(indent, |code| code.starts_with('('));
        if !lines.is_empty() {
            let problem = Draft::error(Code::Indent, "a rule must be indented under `rules:`")
                .at(first.content..first.end)
                .hint("indent it by two more spaces");
            self.error(
                first,
                Mistake::new(problem, FaultKind::UnindentedRules { lines }),
            );
        }
    }

    fn rule_mistake(&self, code: &str) -> Parsed<Option<Mistake>> {
        self.check_len(code)?;
        match rule::parse(code, self.limits.max_list_depth) {
            Ok(_) => Ok(self.mistake_in_strings(code)),
            Err(Fault::TooDeep(at)) => Err(self.too_deep("the depth of this rule", at)),
            Err(Fault::Expected(what, found)) => {
                let instead = if found.is_empty() {
                    "the line ends".to_owned()
                } else {
                    format!("found `{}`", shown(found))
                };
                let message = format!("malformed rule: expected {what}, but {instead}");
                let problem = Draft::error(Code::RuleExpr, message)
                    .at(self.span(found))
                    .label(format!("expected {what}"))
                    .hint("a rule looks like `(deny missing(owner))` or `(warn eq(status,draft))`");
                let text = self.span(code);
                Ok(Some(Mistake::new(problem, FaultKind::Rule { text })))
            }
        }
    }

    fn mistake_in_strings(&self, rule: &str) -> Option<Mistake> {
        for (token, text) in tokens::<RuleToken>(rule) {
            if token == RuleToken::Quoted
                && let Some(mistake) = self.string_mistake(text)
            {
                return Some(mistake);
            }
        }
        None
    }
}
