//! Finding the one document in a text that wraps it in fences, prose or a model's reasoning.

mod scan;

use std::ops::Range;

use sdif_diagnostic::{Code, Draft};
use sdif_lexer::Span;
use sdif_lexer::line::{Line, content_lines_from, lines_from, trim};
use sdif_parser::fault::Faults;

use crate::other_formats::{is_header, other_format};
use crate::resembles::prose::may_be_data;
pub(crate) use scan::is_fence;
use scan::{Block, Parts};

/// Where the document stands in a text, and the problems of what is around it.
pub(crate) struct Unwrapped {
    /// `None` if the text does not hold exactly one.
    pub(crate) document: Option<Range<usize>>,
    pub(crate) problems: Vec<Draft>,
}

/// The document in `text`, from `start` on, if anything wraps it.
pub(crate) fn unwrap_document(text: &str, start: usize, faults: &Faults) -> Option<Unwrapped> {
    if !has_any_wrapping(text, start, faults) {
        return None;
    }
    let mut faulty_lines = faults.lines.clone();
    faulty_lines.sort_unstable();
    let parts = Parts::of(text, start, |line| {
        faulty_lines.binary_search(&line.start).is_ok()
    });
    let reply = Reply { text, start, parts };
    if let Some(problem) = reply.second_document() {
        return Some(Unwrapped {
            document: None,
            problems: vec![problem],
        });
    }
    if let Some(block) = reply.document_block() {
        return Some(reply.fenced(block));
    }
    if let Some(problem) = reply.block_of_another_format() {
        return Some(Unwrapped {
            document: None,
            problems: vec![problem],
        });
    }
    reply.unfenced(&faulty_lines)
}

/// `problem`, which says that the wrapped `content` is in another format, with a hint that fits.
pub(crate) fn in_a_fence(problem: Draft, content: &str) -> Draft {
    if content.trim_start().starts_with(['{', '[']) {
        return problem
            .hint("remove all that is around the JSON, and convert it with `sdif from-json`");
    }
    problem
}

/// A quick test, so that a document with ordinary mistakes is not read again.
fn has_any_wrapping(text: &str, start: usize, faults: &Faults) -> bool {
    let first = content_lines_from(text, start).next();
    let starts_with_header = first.is_some_and(|line| is_header(line.body(text)));
    let is_wrapping = |&line: &usize| {
        let body = Line::at(text, line).body(text);
        is_fence(body) || body.starts_with('<')
    };
    !starts_with_header || faults.lines.iter().any(is_wrapping)
}

struct Reply<'t> {
    text: &'t str,
    start: usize,
    parts: Parts<'t>,
}

impl Block<'_> {
    fn says_sdif(&self) -> bool {
        self.has_header || self.language.to_ascii_lowercase().contains("sdif")
    }

    fn names_no_language(&self) -> bool {
        matches!(self.language, "" | "text" | "txt" | "plaintext")
    }
}

impl<'t> Reply<'t> {
    fn second_document(&self) -> Option<Draft> {
        let mut starts: Vec<Line> = self.parts.loose_header.into_iter().collect();
        for block in &self.parts.blocks {
            if block.says_sdif() {
                starts.push(block.open);
            }
        }
        starts.sort_by_key(|line| line.start);
        let [first, second, ..] = starts[..] else {
            return None;
        };
        let problem = Draft::error(
            Code::VersionConflict,
            "this text holds more than one document",
        )
        .at(second.content..second.end)
        .label("the second starts here")
        .see(first.content..first.end, "the first starts here")
        .hint("keep one; a file holds one document");
        Some(problem)
    }

    /// The block that says it is SDIF, or else a block of no language that is the whole answer.
    fn document_block(&self) -> Option<&Block<'t>> {
        if let Some(block) = self.parts.blocks.iter().find(|block| block.says_sdif()) {
            return Some(block);
        }
        match &self.parts.blocks[..] {
            [only] if only.names_no_language() && self.parts.loose.is_empty() => Some(only),
            _ => None,
        }
    }

    /// The error for a reply that holds no document, but a block of JSON or the like.
    fn block_of_another_format(&self) -> Option<Draft> {
        let block = self.parts.blocks.first()?;
        if self.parts.loose_header.is_some() || self.data_outside(&block.content).is_some() {
            return None;
        }
        let problem = other_format(&self.text[..block.content.end], block.content.start)?;
        Some(in_a_fence(problem, &self.text[block.content.clone()]))
    }

    fn fenced(&self, block: &Block<'t>) -> Unwrapped {
        let open = block.open;
        let document = block.content.clone();
        let mut problem = Draft::error(
            Code::Key,
            "the document is wrapped in a Markdown code fence",
        )
        .at(open.content..open.end);
        let is_cut_in_a_line = block.close.is_none() && !self.text.ends_with(['\n', '\r']);
        if is_cut_in_a_line {
            problem = problem.hint(
                "the text stops in the middle of a line: get the rest of it, or remove that last \
                 line; only if it is whole, close the fence",
            );
        } else {
            let fences = [Some(open.start..open.next), block.close.clone()];
            problem = self.mend(problem, &document, fences.into_iter().flatten().collect());
        }
        let mut problems = vec![problem];
        if block.close.is_none() {
            let message = "this fence never closes, so the text may be cut short";
            let doubt = Draft::warning(Code::FenceUnclosed, message)
                .at(open.content..open.end)
                .hint("make sure that nothing is missing from the end");
            problems.push(doubt);
        }
        Unwrapped {
            document: Some(document),
            problems,
        }
    }

    /// A document with no fence of its own, but with something above or below it.
    fn unfenced(&self, faulty_lines: &[usize]) -> Option<Unwrapped> {
        let text = self.text;
        let has_reasoning = self.parts.answer_start > self.start;
        let (mut first, last) = match (self.parts.loose_header, &self.parts.blocks[..]) {
            (Some(header), _) => (header.start, self.parts.after_loose_document),
            (None, []) => (self.parts.answer_start, None),
            (None, [only]) if is_closing_fence(only, text) => {
                (self.parts.answer_start, Some(only.open))
            }
            (None, _) => return None,
        };
        // Statements may stand above the header, so lines there are only text if one has a fault.
        let is_all_valid_above = faulty_lines.first().is_none_or(|&line| line >= first);
        let has_blocks_above = self
            .parts
            .blocks
            .first()
            .is_some_and(|block| block.open.start < first);
        if !has_reasoning
            && !has_blocks_above
            && (is_all_valid_above || self.data_outside(&(first..text.len())).is_some())
        {
            first = self.start;
        }
        let document = first..last.map_or(text.len(), |line| line.start);

        let (line, message) = if first > self.start {
            let line = content_lines_from(text, self.start).next()?;
            if has_reasoning {
                (line, "a model's reasoning stands above the document")
            } else {
                (line, "the text above the header is not SDIF")
            }
        } else if is_fence(last?.body(text)) {
            (last?, "a Markdown code fence is not SDIF")
        } else {
            (last?, "a closing tag is not SDIF")
        };
        let mut problem = Draft::error(Code::Key, message).at(line.content..line.end);
        let mut fences = Vec::new();
        if let Some(last) = last
            && is_fence(last.body(text))
        {
            if self.ends_with_an_open_key(&document) {
                let hint = "for text of several lines, write `key \"\"\"`, the lines, and `\"\"\"`";
                return Some(Unwrapped {
                    document: Some(document),
                    problems: vec![problem.hint(hint)],
                });
            }
            if trim(last.body(text))
                .trim_start_matches(['`', '~'])
                .is_empty()
            {
                fences.push(last.start..last.next);
            }
        }
        problem = self.mend(problem, &document, fences);
        Some(Unwrapped {
            document: Some(document),
            problems: vec![problem],
        })
    }

    /// Whether the last line of `document` is `key:`, so that a fence below may be its value.
    fn ends_with_an_open_key(&self, document: &Range<usize>) -> bool {
        let last = content_lines_from(&self.text[..document.end], document.start).last();
        let body = last.map_or("", |line| trim(line.body(self.text)));
        body.ends_with(':') && !body.ends_with("]:")
    }

    /// The first line outside `document` that may have been meant as part of it.
    fn data_outside(&self, document: &Range<usize>) -> Option<Line> {
        let text = self.text;
        let is_lost =
            |line: &Line| !document.contains(&line.start) && may_be_data(trim(line.body(text)));
        let mut loose = self.parts.loose.iter().map(|&start| Line::at(text, start));
        if let Some(line) = loose.find(is_lost) {
            return Some(line);
        }
        // A later block with no language may go on with the document, if it starts as data does.
        for block in &self.parts.blocks {
            if block.names_no_language()
                && block.open.start >= document.end
                && let Some(first) =
                    content_lines_from(&text[..block.content.end], block.content.start).next()
                && !first.body(text).starts_with("sdif ")
                && is_lost(&first)
            {
                return Some(first);
            }
        }
        None
    }

    /// Gives `problem` the fix that removes `fences`, and makes comments of all else outside.
    fn mend(
        &self,
        mut problem: Draft,
        document: &Range<usize>,
        fences: Vec<Range<usize>>,
    ) -> Draft {
        let text = self.text;
        if let Some(line) = self.data_outside(document) {
            return problem
                .see(line.content..line.end, "this line is outside the document, but looks like data")
                .hint("if that line is data, move it into the document; then remove what is around it");
        }
        let mut edits: Vec<(Span, &str)> = fences
            .iter()
            .map(|fence| (fence.clone().into(), ""))
            .collect();
        let mut has_prose = false;
        let above = lines_from(&text[..document.start], self.start);
        // The document may end within a line, before a closing fence.
        let below_start = if Line::around(text, document.end).start == document.end {
            document.end
        } else {
            Line::at(text, document.end).next
        };
        for line in above.chain(lines_from(text, below_start)) {
            let is_removed = fences.iter().any(|fence| fence.start == line.start);
            if !line.is_blank() && !line.is_comment(text) && !is_removed {
                edits.push((Span::at(line.start), "# "));
                has_prose = true;
            }
        }
        edits.sort_by_key(|(span, _)| span.start());
        let (title, hint) = match (fences.is_empty(), has_prose) {
            (false, false) => ("remove the Markdown fence", "remove the fence"),
            (false, true) => (
                "remove the Markdown fence, and make the text around it a comment",
                "remove the fence, and any text around it",
            ),
            (true, _) => (
                "make the text around the document a comment",
                "remove the text around the document, or start each of its lines with `#`",
            ),
        };
        for (span, replacement) in edits {
            problem = problem.fix(title, span, replacement);
        }
        problem.hint(hint)
    }
}

/// Whether `block` is only a fence at the very end, which then closes rather than opens.
fn is_closing_fence(block: &Block<'_>, text: &str) -> bool {
    block.language.is_empty()
        && block.close.is_none()
        && text[block.content.clone()].trim_ascii().is_empty()
}
