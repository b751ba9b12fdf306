//! Places in source files, each with a short excerpt that is safe to print.

use std::ops::Range;
use std::sync::Arc;

use sdif_lexer::Span;

use crate::excerpt::Excerpt;
use crate::position::Locator;

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    file: Option<Arc<str>>,
    range: Range<usize>,
    line: usize,
    column: usize,
    pub(crate) excerpt: Arc<str>,
    pub(crate) highlight: Range<usize>,
}

impl Location {
    /// The file's name, if the text came from one.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The bytes of the file that are meant.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// The 1-based line.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The 1-based column, in graphemes.
    pub fn column(&self) -> usize {
        self.column
    }
}

/// One of the files whose texts were joined into a document's text.
#[derive(Clone, Debug)]
pub struct SourceFile {
    pub(crate) name: Option<Arc<str>>,
    pub(crate) range: Range<usize>,
}

impl SourceFile {
    /// The file called `name`, whose text is `range` of the whole.
    pub fn new(name: Option<&str>, range: Range<usize>) -> Self {
        Self {
            name: name.map(Arc::from),
            range,
        }
    }

    /// The name that diagnostics give.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Where the file's text stands in the whole.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }
}

/// A text, and the files that it was joined from: at least one, in order, the main file last.
#[derive(Clone, Copy, Debug)]
pub struct Sources<'a> {
    text: &'a str,
    files: &'a [SourceFile],
}

impl<'a> Sources<'a> {
    /// The sources of `text`.
    pub fn new(text: &'a str, files: &'a [SourceFile]) -> Self {
        Self { text, files }
    }

    pub(crate) fn file_at(&self, offset: usize) -> &'a SourceFile {
        &self.files[self
            .files
            .partition_point(|file| file.range.start <= offset)
            .saturating_sub(1)]
    }

    /// Where the text of the file that holds `offset` stands.
    pub fn file_range(&self, offset: usize) -> Range<usize> {
        self.file_at(offset).range()
    }

    /// The location of each span, found in one pass over the text.
    pub fn locate_all(&self, spans: Vec<Span>) -> Vec<Location> {
        let mut by_offset: Vec<_> = spans.into_iter().enumerate().collect();
        by_offset.sort_by_key(|(_, span)| span.start());
        let mut located = Vec::with_capacity(by_offset.len());
        let file_of = |entry: &(usize, Span)| self.file_at(entry.1.start());
        for group in by_offset.chunk_by(|a, b| std::ptr::eq(file_of(a), file_of(b))) {
            let file = file_of(&group[0]);
            let text = &self.text[file.range.clone()];
            let mut locator = Locator::new(text);
            for &(index, span) in group {
                let start = text.floor_char_boundary(span.start() - file.range.start);
                let range = start..text.ceil_char_boundary(span.end() - file.range.start);
                let (line, column) = locator.locate(start);
                let Excerpt {
                    line: excerpt,
                    highlight,
                } = Excerpt::of(text, range.clone());
                let excerpt = excerpt.into();
                located.push((
                    index,
                    Location {
                        file: file.name.clone(),
                        range,
                        line,
                        column,
                        excerpt,
                        highlight,
                    },
                ));
            }
        }
        located.sort_by_key(|(index, _)| *index);
        located.into_iter().map(|(_, location)| location).collect()
    }
}
