//! Directives, the version, and what the version allows.

use sdif_diagnostic::suggest::describe;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::{Line, trim_start};
use sdif_lexer::token::words;

use super::{Mistake, Parsed, Parser, Version};
use crate::Span;
use crate::fault::FaultKind;
use crate::tree::{DirectiveName as Name, NodeKind};

impl Parser<'_> {
    /// `directive = "@" name argument*`
    pub(super) fn directive(&mut self, line: Line, depth: usize) -> Parsed {
        let code = self.code(line);
        self.check_len(code)?;
        let Some(word) = words(&code[1..]).next() else {
            let problem = Draft::error(Code::Directive, "a directive needs a name")
                .at(self.span(code))
                .hint("write one such as `@profile source`, or remove the line");
            self.error(line, problem);
            return Ok(());
        };
        let (head, args) = code.split_at(Span::of(word, code).end());
        let args = trim_start(args);
        let Some(name) = Name::AT_FORMS
            .into_iter()
            .find(|name| name.as_str() == word)
        else {
            self.error(line, self.unknown_directive(head, word, args));
            return Ok(());
        };

        let is_version = matches!(name, Name::Sdif | Name::SdifAi);
        self.file.has_version_line |= is_version;
        let problem = if depth > 0 {
            Some(self.nested_directive(head))
        } else if is_version {
            self.version(name, code, args)
        } else {
            self.argument_count_problem(name, code, args)
        };
        let is_left_out = (is_version && self.file.is_included)
            || (name == Name::Include && self.includes_are_followed);
        if let Some(problem) = problem {
            self.error(line, problem);
        } else if is_left_out {
            self.tree.left_out.push(self.span(code));
        } else {
            if name == Name::Include && self.tree.first_include.is_none() {
                self.tree.first_include = Some(self.span(code));
            }
            let args = self.span(args);
            self.push_node(head, NodeKind::Directive { name, args });
        }
        Ok(())
    }

    fn argument_count_problem(&self, name: Name, code: &str, args: &str) -> Option<Draft> {
        let count = words(args).count();
        let hint = match name {
            Name::Include if count != 1 => {
                "write `@include PATH`, with the path in quotes if it holds spaces"
            }
            Name::Namespace if count != 2 => "write `@namespace PREFIX IRI`",
            _ => return None,
        };
        let message = format!("`@{}` has the wrong number of arguments", name.as_str());
        Some(
            Draft::error(Code::Directive, message)
                .at(self.span(code))
                .hint(hint),
        )
    }

    /// Takes note of a version directive, and says what is wrong with it.
    fn version(&mut self, name: Name, code: &str, args: &str) -> Option<Draft> {
        let span = self.span(code);
        let earlier = self.file.version;
        if earlier.is_none() {
            self.file.version = Some(Version { name, span });
            self.tree.is_ai = name == Name::SdifAi;
            for (line, mistake) in std::mem::take(&mut self.file.early_ai_uses) {
                self.error_unless_ai(line, mistake);
            }
        }
        let problem = if words(args).count() != 1 {
            Draft::error(Code::VersionSyntax, "the header takes exactly one version").at(span)
        } else if args != "1.0" {
            let message = match args.chars().find(|character| !character.is_ascii_graphic()) {
                Some(odd) => format!("the version holds {}", describe(odd)),
                None => format!("version `{}` is not supported", shown(args)),
            };
            Draft::error(Code::VersionUnsupported, message)
                .at(self.span(args))
                .label("only 1.0 exists")
        } else {
            let first = earlier?;
            let problem = Draft::error(Code::VersionConflict, "the document already has a header")
                .at(span)
                .see(first.span, "the first header is here")
                .hint("keep one; a file holds one document");
            return Some(problem);
        };
        Some(problem.hint(format!("write `@{} 1.0`", name.as_str())))
    }

    fn unknown_directive(&self, head: &str, name: &str, args: &str) -> Mistake {
        let hint = "the directives are `@sdif`, `@sdif.ai`, `@profile`, `@vocab`, `@base`, \
                    `@namespace` and `@include`";
        let message = format!("unknown directive `@{}`", shown(name));
        let problem = Draft::error(Code::DirectiveUnknown, message)
            .at(self.span(head))
            .hint(hint);
        let kind = FaultKind::UnknownDirective {
            name: self.span(name),
            args: self.span(args),
        };
        Mistake::new(problem, kind)
    }

    pub(super) fn nested_directive(&self, head: &str) -> Draft {
        let message = format!("`{}` cannot stand inside an object", shown(head));
        Draft::error(Code::ObjectDirective, message)
            .at(self.span(head))
            .hint("move it to the top of the document, with no indentation")
    }

    /// Whether the file is, or may yet turn out to be, in the AI profile.
    pub(super) fn may_be_ai(&self) -> bool {
        self.file
            .version
            .is_none_or(|version| version.name == Name::SdifAi)
    }

    /// Whether the file's header has been read, and is `@sdif.ai`.
    pub(super) fn is_surely_ai(&self) -> bool {
        self.file
            .version
            .is_some_and(|version| version.name == Name::SdifAi)
    }

    /// Reports `mistake` unless the file is in the AI profile, as soon as that is known.
    pub(super) fn error_unless_ai(&mut self, line: Line, mistake: Mistake) {
        if self.file.version.is_none() {
            if self.file.early_ai_uses.len() < self.limits.max_diagnostics {
                self.file.early_ai_uses.push((line, mistake));
            }
        } else if !self.is_surely_ai() {
            self.report(line, mistake);
        }
    }

    pub(super) fn require_version(&mut self) {
        if self.file.has_version_line {
            return;
        }
        let start = self.file.start;
        let uses_ai_syntax = !self.file.early_ai_uses.is_empty();
        let header = if uses_ai_syntax {
            "@sdif.ai 1.0"
        } else {
            "@sdif 1.0"
        };
        let message = if self.text[start..].trim_ascii().is_empty() {
            "the file is empty; a document has at least a header"
        } else {
            "the document has no header"
        };
        let problem = Draft::error(Code::VersionMissing, message)
            .at(Span::at(start))
            .hint(format!("start it with the line `{header}`"));
        let kind = FaultKind::NoHeader { uses_ai_syntax };
        self.report(Line::at(self.text, start), Mistake::new(problem, kind));
    }
}
