//! The parts of a chat reply: reasoning, fenced blocks, and the lines between them.

use std::ops::Range;

use sdif_lexer::line::{Line, lines_from, trim};
use sdif_lexer::narrative;
use sdif_lexer::spelling::is_key;
use sdif_lexer::token::key_len;

use crate::other_formats::is_header;

/// The tags that models put around their reasoning.
const REASONING_TAGS: [&str; 8] = [
    "think",
    "thinking",
    "thought",
    "thoughts",
    "reasoning",
    "reflection",
    "analysis",
    "scratchpad",
];

pub(crate) fn is_fence(body: &str) -> bool {
    body.starts_with("```") || body.starts_with("~~~")
}

/// A fenced block of Markdown.
pub(super) struct Block<'t> {
    pub(super) open: Line,
    /// What follows the opening fence on its line.
    pub(super) language: &'t str,
    pub(super) content: Range<usize>,
    /// The closing fence: its whole line, or only itself if it ends a line of content.
    pub(super) close: Option<Range<usize>>,
    pub(super) has_header: bool,
}

/// The parts of a text, each kind in source order.
#[derive(Default)]
pub(super) struct Parts<'t> {
    /// Where the reasoning that the text starts with ends, or where the text starts.
    pub(super) answer_start: usize,
    pub(super) blocks: Vec<Block<'t>>,
    /// Where the lines with content start that are outside the reasoning, every block and every narrative.
    pub(super) loose: Vec<usize>,
    /// The first header among those lines.
    pub(super) loose_header: Option<Line>,
    /// The first line after that header which is a fence or a closing tag.
    pub(super) after_loose_document: Option<Line>,
}

impl<'t> Parts<'t> {
    /// The parts of `text` from `start` on. `is_faulty` tells whether a line is no SDIF.
    pub(super) fn of(text: &'t str, start: usize, is_faulty: impl Fn(Line) -> bool) -> Self {
        let answer_start = end_of_reasoning(text, start, is_faulty);
        let mut parts = Self {
            answer_start,
            ..Self::default()
        };
        let mut lines = Lines {
            text,
            pos: answer_start,
            narratives_can_close: true,
        };
        while let Some(line) = lines.next() {
            let body = trim(line.body(text));
            let ends_document = parts.after_loose_document.is_none()
                && parts
                    .loose_header
                    .is_some_and(|header| line.spaces <= header.spaces)
                && (is_fence(body) || closing_tag(body).is_some());
            if ends_document {
                parts.after_loose_document = Some(line);
            }
            let is_in_document =
                parts.loose_header.is_some() && parts.after_loose_document.is_none();
            // After a document, a fence with no language is the end of a fence that was cut off.
            let only_closes = ends_document && language_of(body).is_empty();
            if is_fence(body) && !only_closes && !is_in_document {
                parts.blocks.push(lines.block(line));
            } else if !line.is_comment(text) {
                if parts.loose_header.is_none() && is_header(body) {
                    parts.loose_header = Some(line);
                }
                parts.loose.push(line.start);
            }
        }
        parts
    }
}

fn language_of(fence: &str) -> &str {
    trim(fence.trim_start_matches(['`', '~']))
}

/// The name in `body`, if that is a tag such as `</answer>` and nothing else.
fn closing_tag(body: &str) -> Option<&str> {
    body.strip_prefix("</")?
        .strip_suffix('>')
        .filter(|name| is_key(name))
}

/// The start of the line after the reasoning, or `start` if there is none.
///
/// Reasoning may hold drafts, with headers and fences, so it is passed over before all else.
fn end_of_reasoning(text: &str, start: usize, is_faulty: impl Fn(Line) -> bool) -> usize {
    let mut lines = lines_from(text, start).filter(|line| !line.is_blank());
    let first = lines.clone().next().map_or("", |line| line.body(text));
    for tag in REASONING_TAGS {
        if first.starts_with(&format!("<{tag}>")) {
            let close = format!("</{tag}>");
            let last = lines.find(|line| line.body(text).contains(&close));
            return last.map_or(text.len(), |line| line.next);
        }
    }
    // Some models leave out the opening tag.
    for line in lines {
        let name = closing_tag(trim(line.body(text)));
        if name.is_some_and(|name| REASONING_TAGS.contains(&name)) && is_faulty(line) {
            return line.next;
        }
    }
    start
}

/// The lines of a text, less blank ones and those inside narratives, where a fence is only text.
struct Lines<'t> {
    text: &'t str,
    pos: usize,
    /// False once a search for a closing `"""` has failed, so that it is not repeated.
    narratives_can_close: bool,
}

impl Iterator for Lines<'_> {
    type Item = Line;

    fn next(&mut self) -> Option<Line> {
        let text = self.text;
        let line = lines_from(text, self.pos).find(|line| !line.is_blank())?;
        self.pos = line.next;
        if self.narratives_can_close && opens_narrative(line.body(text)) {
            match lines_from(text, line.next).find(|inner| narrative::closes(inner.body(text))) {
                Some(close) => self.pos = close.next,
                None => self.narratives_can_close = false,
            }
        }
        Some(line)
    }
}

fn opens_narrative(body: &str) -> bool {
    let (key, rest) = body.split_at(key_len(body));
    is_key(key) && narrative::opening(rest.strip_prefix(':').unwrap_or(rest)).is_some()
}

impl<'t> Lines<'t> {
    /// Reads the block that the fence `open` starts.
    fn block(&mut self, open: Line) -> Block<'t> {
        let text = self.text;
        let opening = trim(open.body(text));
        let marks = &opening[..opening.len() - opening.trim_start_matches(['`', '~']).len()];
        let mut block = Block {
            open,
            language: language_of(opening),
            content: open.next..text.len(),
            close: None,
            has_header: false,
        };
        let mut close_after_content = None;
        for line in self.by_ref() {
            let body = trim(line.body(text));
            if body.starts_with(marks) && language_of(body).is_empty() {
                // A deeper one may be a cell. It closes the block only if no other does.
                if line.spaces > open.spaces {
                    close_after_content.get_or_insert((line.start..line.next, line.next));
                    continue;
                }
                block.content.end = line.start;
                block.close = Some(line.start..line.next);
                return block;
            }
            // The next block opens, so a deeper fence has closed this one.
            if is_fence(body) && close_after_content.is_some() {
                break;
            }
            block.has_header |= is_header(body);
            if close_after_content.is_none() && body.ends_with(marks) && !is_fence(body) {
                let end = line.content + body.len();
                let content = sdif_lexer::line::trim_end(&text[..end - marks.len()]);
                close_after_content = Some((content.len()..end, line.next));
            }
        }
        if let Some((close, next_line)) = close_after_content {
            block.content.end = close.start;
            block.close = Some(close);
            self.pos = next_line;
        }
        block
    }
}
