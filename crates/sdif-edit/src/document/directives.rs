//! Setting and removing directives.

use sdif_diagnostic::{Code, Diagnostics, Draft, shown};
use sdif_lexer::token::words;
use sdif_parser::syntax;

use super::{DocumentMut, unlocated};
use crate::spell;
use crate::tree::{Kind, NodeId};

impl DocumentMut {
    /// Sets the directive `@name`. It replaces an earlier `profile`, `vocab` or `base`, and a
    /// `namespace` with the same prefix. Another `include` is added to the rest.
    ///
    /// ```
    /// let mut doc = sdif::DocumentMut::new();
    /// doc.set_directive("namespace", &["ex", "http://example.com/"])?;
    /// doc.set_directive("namespace", &["ex", "http://example.org/"])?;
    /// assert_eq!(doc.to_string(), "@sdif 1.0\n@namespace ex http://example.org/\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// An unknown name or the wrong number of arguments, or `SDIF_EDIT` for the header or aliases.
    pub fn set_directive(&mut self, name: &str, arguments: &[&str]) -> Result<(), Diagnostics> {
        self.begin_edit();
        let line = self.directive_line(name, arguments);
        let line = line.map_err(|problem| self.report(problem))?;
        let identifying = match name {
            "namespace" | "include" => &arguments[..1],
            _ => &[],
        };
        let mut same = self.find_directives(name, identifying).into_iter();
        if let Some(first) = same.next() {
            let range = self.tree.range_of(first, self.tree.code(first));
            self.tree.splice(first, range, line.trim_end_matches('\n'));
        } else {
            let last = self.directives.last().copied();
            let new = self.insert_line(NodeId::ROOT, last, Kind::Directive, &line);
            self.directives.push(new);
        }
        for other in same {
            self.take_directive(other);
        }
        Ok(())
    }

    /// Removes each directive `@name` whose arguments start with `arguments`.
    ///
    /// ```
    /// let mut doc: sdif::DocumentMut = "@sdif 1.0\n@namespace ex urn:ex:\n".parse()?;
    /// doc.remove_directive("namespace", &["ex"])?;
    /// assert_eq!(doc.to_string(), "@sdif 1.0\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// `SDIF_PATH_NOT_FOUND` if there is none, or `SDIF_EDIT` for the header or aliases.
    pub fn remove_directive(&mut self, name: &str, arguments: &[&str]) -> Result<(), Diagnostics> {
        self.begin_edit();
        check_name(name).map_err(|problem| self.report(problem))?;
        let lines = self.find_directives(name, arguments);
        if lines.is_empty() {
            let wanted = shown(&[&[name], arguments].concat().join(" "));
            let message = format!("the document has no directive `@{wanted}`");
            return Err(self.report(Draft::error(Code::PathNotFound, message)));
        }
        for line in lines {
            self.take_directive(line);
        }
        Ok(())
    }

    /// The line of a directive that the parser accepts.
    fn directive_line(&self, name: &str, arguments: &[&str]) -> Result<String, Draft> {
        check_name(name)?;
        let spelled = arguments.iter().map(|argument| {
            let needs_quotes = argument.is_empty()
                || argument.starts_with('#')
                || argument.contains(|c: char| c == '"' || c.is_whitespace() || c.is_control());
            spell::string(argument, needs_quotes)
        });
        let line = spell::lines(|lines| lines.directive(name, spelled));
        let text = format!("@sdif 1.0\n{line}");
        sdif_lint::parse(text.into(), None, self.limits).map_err(unlocated)?;
        Ok(line)
    }

    fn find_directives(&self, name: &str, first_arguments: &[&str]) -> Vec<NodeId> {
        let mut found = self.directives.clone();
        found.retain(|&line| {
            let code = self.tree.code(line).strip_prefix('@').unwrap_or("");
            let texts = words(code).map(|word| syntax::value(word, 0).text());
            let wanted = [&[name], first_arguments].concat();
            texts.take(wanted.len()).eq(wanted)
        });
        found
    }

    fn take_directive(&mut self, line: NodeId) {
        self.directives.retain(|&other| other != line);
        self.remove_line(line);
    }
}

fn check_name(name: &str) -> Result<(), Draft> {
    let hint = "the names are `profile`, `vocab`, `base`, `namespace` and `include`, with no `@`";
    if matches!(name, "sdif" | "sdif.ai" | "alias") {
        let message = "the header and the aliases decide how all else reads, and cannot be edited";
        return Err(Draft::error(Code::Edit, message).hint(hint));
    }
    if !syntax::directive_names().any(|known| known == name) {
        let message = format!("unknown directive `{}`", shown(name));
        return Err(Draft::error(Code::DirectiveUnknown, message).hint(hint));
    }
    Ok(())
}
