//! Directives, the version, and what the version allows.

use sdif_diagnostic::suggest::closest;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::{Line, bom_len, trim_start};
use sdif_lexer::token::words;

use super::{Parser, Step};
use crate::Span;
use crate::tree::{DirectiveName as Name, NodeKind};

impl<'t> Parser<'t> {
    /// `directive = "@" name argument*`
    pub(super) fn directive(&mut self, line: Line, depth: usize) -> Step {
        let code = self.code(line);
        self.check_len(code)?;
        let Some(word) = words(&code[1..]).next() else {
            let problem =
                Draft::error(Code::Directive, "a directive needs a name").at(self.span(code));
            self.error(
                line,
                problem.hint("write one such as `@profile source`, or remove the line"),
            );
            return Ok(());
        };
        let (head, args) = code.split_at(Span::of(word, code).end());
        let args = trim_start(args);
        let outcome = match Name::AT_FORMS
            .into_iter()
            .find(|name| name.as_str() == word)
        {
            None => Err(self.unknown_directive(head, word, args)),
            Some(name) => {
                self.file.version_attempted |= matches!(name, Name::Sdif | Name::SdifAi);
                if depth > 0 {
                    Err(self.nested_directive(head))
                } else {
                    self.known_directive(name, code, args)
                }
            }
        };
        match outcome {
            Ok(Some(name)) => self.push_node(
                head,
                NodeKind::Directive {
                    name,
                    args: self.span(args),
                },
            ),
            Ok(None) => {}
            Err(problem) => self.error(line, problem),
        }
        Ok(())
    }

    /// The name, if the directive belongs in the document.
    fn known_directive(
        &mut self,
        name: Name,
        code: &str,
        args: &str,
    ) -> Result<Option<Name>, Draft> {
        let usage = match (name, words(args).count()) {
            (Name::Sdif | Name::SdifAi, _) => {
                self.version(name, code, args)?;
                return Ok((!self.file.is_included).then_some(name));
            }
            (Name::Include, 1) => return Ok((!self.joins_files).then_some(name)),
            (Name::Include, _) => "`@include PATH`, with the path in quotes if it holds spaces",
            (Name::Namespace, count) if count != 2 => "`@namespace PREFIX IRI`",
            _ => return Ok(Some(name)),
        };
        let message = format!("`@{}` has the wrong number of arguments", name.as_str());
        Err(Draft::error(Code::Directive, message)
            .at(self.span(code))
            .hint(format!("write {usage}")))
    }

    fn version(&mut self, name: Name, code: &str, args: &str) -> Result<(), Draft> {
        let hint = format!("write `@{} 1.0`", name.as_str());
        let earlier = self.file.version;
        if earlier.is_none() {
            self.file.version = Some((name, self.span(code)));
            self.tree.is_ai = name == Name::SdifAi;
            for problem in std::mem::take(&mut self.file.early_ai_uses) {
                self.ai_only(problem);
            }
        }
        if words(args).count() != 1 {
            Err(
                Draft::error(Code::VersionSyntax, "the header takes exactly one version")
                    .at(self.span(code))
                    .hint(hint),
            )
        } else if args != "1.0" {
            let message = match args.chars().find(|character| !character.is_ascii_graphic()) {
                Some(odd) => format!(
                    "the version holds {}",
                    sdif_diagnostic::suggest::describe(odd)
                ),
                None => format!("version `{}` is not supported", shown(args)),
            };
            Err(Draft::error(Code::VersionUnsupported, message)
                .at(self.span(args))
                .label("only 1.0 exists")
                .hint(hint))
        } else if let Some((_, first)) = earlier {
            let problem = Draft::error(Code::VersionConflict, "the document already has a header")
                .at(self.span(code));
            Err(problem
                .see(first, "the first header is here")
                .hint("keep one; a file holds one document"))
        } else {
            Ok(())
        }
    }

    fn unknown_directive(&mut self, head: &str, word: &str, args: &str) -> Draft {
        self.file.version_attempted |= word.to_ascii_lowercase().starts_with("sdif");
        let hint = match closest(word, Name::AT_FORMS.map(Name::as_str)) {
            _ if word.contains(char::is_whitespace) => "replace the no-break or Unicode space with an ordinary one".to_owned(),
            Some(name) => {
                self.file.version_attempted |= name.starts_with("sdif") && args == "1.0";
                format!("did you mean `@{name}`?")
            }
            None => "the directives are `@sdif`, `@sdif.ai`, `@profile`, `@vocab`, `@base`, `@namespace` and `@include`".to_owned(),
        };
        Draft::error(
            Code::DirectiveUnknown,
            format!("unknown directive `@{}`", shown(word)),
        )
        .at(self.span(head))
        .hint(hint)
    }

    pub(super) fn nested_directive(&self, head: &str) -> Draft {
        Draft::error(
            Code::ObjectDirective,
            format!("`{}` cannot stand inside an object", shown(head)),
        )
        .at(self.span(head))
        .hint("move it to the top of the document, with no indentation")
    }

    /// Whether the file is, or may yet turn out to be, in the AI profile.
    pub(super) fn may_be_ai(&self) -> bool {
        !matches!(self.file.version, Some((Name::Sdif, _)))
    }

    /// Reports `problem` unless the file is in the AI profile.
    pub(super) fn ai_only(&mut self, problem: Draft) {
        match self.file.version {
            Some((Name::SdifAi, _)) => {}
            Some(_) => self.sink.push(problem),
            None if self.file.early_ai_uses.len() < self.limits.max_diagnostics => {
                self.file.early_ai_uses.push(problem)
            }
            None => {}
        }
    }

    pub(super) fn require_version(&mut self) {
        if self.file.version_attempted {
            return;
        }
        let start = self.file.start;
        let header = if self.file.early_ai_uses.is_empty() {
            "@sdif 1.0"
        } else {
            "@sdif.ai 1.0"
        };
        let is_empty = self.text[start..].trim_ascii().is_empty();
        let message = if is_empty {
            "the file is empty; a document has at least a header"
        } else {
            "the document has no header"
        };
        let mut problem = Draft::error(Code::VersionMissing, message)
            .at(Span::at(start))
            .hint(format!("start it with the line `{header}`"));
        // An inserted header would push a second byte order mark into the first key.
        if ["sdif 1.0", "sdif.ai 1.0"]
            .iter()
            .any(|bare| self.text[start..].starts_with(bare))
        {
            problem = problem.fix("add the header's `@`", Span::at(start), "@");
        } else if !is_empty && bom_len(&self.text[start..]) == 0 {
            problem = problem.fix("add the header", Span::at(start), format!("{header}\n"));
        }
        self.sink.push(problem);
    }
}
