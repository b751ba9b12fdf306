//! `rules:` blocks.

use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::token::{RuleToken, tokens};

use super::statement::Head;
use super::{Parser, Step};

use crate::rule::{self, Fault};
use crate::tree::{Indices, NodeKind};

impl<'t> Parser<'t> {
    /// `rules = "rules:" rule*`
    pub(super) fn rules(&mut self, head: Head<'t>) -> Step {
        let first = self.tree.rules.len();
        while let Some((line, indent)) = self.next_child(Some(head.indent)) {
            self.file.last_space_indent = head.indent;
            self.check_tab(line, indent);
            let code = self.code(line);
            match self.rule_problem(code)? {
                None => self.tree.rules.push(self.span(code)),
                Some(problem) => self.error(line, problem),
            }
        }
        if let Some(next) = self
            .peek_content()
            .filter(|line| line.spaces == head.indent && line.body(self.text).starts_with('('))
        {
            let problem = Draft::error(Code::Indent, "a rule must be indented under `rules:`")
                .at(next.content..next.end)
                .hint("indent it by two more spaces");
            let (problem, _) = self.adopt(problem, head.indent, |code| code.starts_with('('));
            self.error(next, problem);
        }
        self.push_node(
            head.key,
            NodeKind::Rules {
                rules: Indices::new(first, self.tree.rules.len()),
            },
        );
        Ok(())
    }

    fn rule_problem(&self, code: &str) -> Step<Option<Draft>> {
        self.check_len(code)?;
        match rule::parse(code, self.limits.max_list_depth) {
            Ok(_) => {
                let mut strings =
                    tokens::<RuleToken>(code).filter(|(token, _)| *token == RuleToken::Quoted);
                Ok(strings.find_map(|(_, string)| self.string_problem(string)))
            }
            Err(Fault::TooDeep(at)) => Err(self.too_deep("the depth of this rule", at)),
            Err(Fault::Expected(what, found)) => {
                let instead = if found.is_empty() {
                    "the line ends".to_owned()
                } else {
                    format!("found `{}`", shown(found))
                };
                let problem = Draft::error(
                    Code::RuleExpr,
                    format!("malformed rule: expected {what}, but {instead}"),
                );
                let hint = "a rule looks like `(deny missing(owner))` or `(warn eq(status,draft))`";
                Ok(Some(
                    problem
                        .at(self.span(found))
                        .label(format!("expected {what}"))
                        .hint(hint),
                ))
            }
        }
    }
}
