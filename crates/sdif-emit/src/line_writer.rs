//! The one writer of SDIF lines. Nothing else knows indentation, separators or line ends.

use std::io::{self, BufWriter, Write};

use sdif_lexer::spelling::canonical_value_in;
use sdif_parser::syntax::{Run, Written};

const BUFFER_LEN: usize = 1 << 16;
const INDENT: &str = "  ";
const NARRATIVE_QUOTES: &str = "\"\"\"";

/// A value, cell or term that can give its spelling, with any quotes that it needs.
///
/// A string is taken to be spelled already.
pub trait Spelled {
    /// The spelling. One that has to be built can use `scratch`, which saves an allocation.
    fn spelling<'a>(&'a self, scratch: &'a mut String) -> &'a str;
}

impl<T: AsRef<str>> Spelled for T {
    #[inline]
    fn spelling<'a>(&'a self, _scratch: &'a mut String) -> &'a str {
        self.as_ref()
    }
}

/// A field value or relation object as it was written, to be spelled as canonical form does.
pub(crate) struct CanonicalValue<'a>(pub(crate) &'a str);

impl Spelled for CanonicalValue<'_> {
    #[inline]
    fn spelling<'a>(&'a self, scratch: &'a mut String) -> &'a str {
        canonical_value_in(self.0, scratch)
    }
}

/// Writes SDIF text, with a method for each kind of line.
///
/// It lays lines out and checks nothing: keys and values must come spelled as they are to be read.
/// A `depth` is that of the line itself, so a table's rows are one deeper than its header. Writes
/// are small, so `W` should be a buffer. Each method fails only when `W` does.
///
/// ```
/// let mut lines = sdif_emit::LineWriter::new(Vec::new());
/// lines.version()?;
/// lines.table_header(0, "tasks", ["id", "hours"])?;
/// lines.row(1, ["T1", "3"])?;
/// lines.relation_header(0)?;
/// lines.triple(1, "T1", "owned_by", "web")?;
/// assert_eq!(
///     lines.into_string(),
///     "@sdif 1.0\ntasks[id,hours]:\n  T1\t3\nrel:\n  T1 owned_by web\n"
/// );
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct LineWriter<W> {
    out: W,
    /// The comment that goes behind the next line, or nothing.
    pending_comment: String,
    scratch: String,
}

impl LineWriter<Vec<u8>> {
    /// The text that has been written.
    pub fn into_string(self) -> String {
        String::from_utf8(self.out).expect("only whole strings are written")
    }
}

impl<W: Write> LineWriter<BufWriter<W>> {
    /// A writer of lines to `out`, through a buffer. End with [`flush`](Self::flush).
    pub fn buffered(out: W) -> Self {
        Self::new(BufWriter::with_capacity(BUFFER_LEN, out))
    }
}

impl<W: Write> LineWriter<W> {
    /// A writer of lines to `out`.
    pub fn new(out: W) -> Self {
        Self {
            out,
            pending_comment: String::new(),
            scratch: String::new(),
        }
    }

    /// Where the lines go.
    pub fn get_ref(&self) -> &W {
        &self.out
    }

    /// Gives back where the lines went, without flushing it.
    pub fn into_inner(self) -> W {
        self.out
    }

    /// Flushes where the lines go.
    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    /// `@sdif 1.0`
    pub fn version(&mut self) -> io::Result<()> {
        self.directive("sdif", ["1.0"])
    }

    /// `@sdif.ai 1.0`
    pub fn ai_version(&mut self) -> io::Result<()> {
        self.directive("sdif.ai", ["1.0"])
    }

    /// `@name argument argument`, or for the name `alias`, `alias[argument,argument]`.
    pub fn directive(
        &mut self,
        name: &str,
        arguments: impl IntoIterator<Item = impl Spelled>,
    ) -> io::Result<()> {
        if name == "alias" {
            self.text("alias[")?;
            self.separated(arguments, b',')?;
            self.text("]")?;
        } else {
            self.text("@")?;
            self.text(name)?;
            for argument in arguments {
                self.text(" ")?;
                self.value(argument)?;
            }
        }
        self.end_line()
    }

    /// `key value`
    #[inline]
    pub fn field(&mut self, depth: usize, key: &str, value: impl Spelled) -> io::Result<()> {
        self.start_line(depth, key)?;
        self.text(" ")?;
        self.value(value)?;
        self.end_line()
    }

    /// `key [item,item]`
    pub fn list_field(
        &mut self,
        depth: usize,
        key: &str,
        items: impl IntoIterator<Item = impl Spelled>,
    ) -> io::Result<()> {
        self.start_line(depth, key)?;
        self.text(" [")?;
        self.separated(items, b',')?;
        self.text("]")?;
        self.end_line()
    }

    /// `key:`
    #[inline]
    pub fn object_header(&mut self, depth: usize, key: &str) -> io::Result<()> {
        self.start_line(depth, key)?;
        self.text(":")?;
        self.end_line()
    }

    /// `name[column,column]:`
    pub fn table_header(
        &mut self,
        depth: usize,
        name: &str,
        columns: impl IntoIterator<Item = impl Spelled>,
    ) -> io::Result<()> {
        self.start_line(depth, name)?;
        self.text("[")?;
        self.separated(columns, b',')?;
        self.text("]:")?;
        self.end_line()
    }

    /// A table row, with a tab between its cells.
    #[inline]
    pub fn row(
        &mut self,
        depth: usize,
        cells: impl IntoIterator<Item = impl Spelled>,
    ) -> io::Result<()> {
        self.indent(depth)?;
        self.separated(cells, b'\t')?;
        self.end_line()
    }

    /// A table row whose cells have their tabs between them already.
    #[inline]
    pub fn joined_row(&mut self, depth: usize, row: &str) -> io::Result<()> {
        self.whole_line(depth, row)
    }

    /// Rows of a source, unchanged. If they are laid out as they should be, they go in one piece.
    pub(crate) fn copy_rows(&mut self, depth: usize, run: Run<'_>) -> io::Result<()> {
        if let Some(lines) = run.verbatim(spaces_at(depth)) {
            return self.finished_lines(lines.as_bytes());
        }
        for row in run.rows() {
            self.joined_row(depth, row.written())?;
        }
        Ok(())
    }

    /// A whole narrative. One with no lines gets one empty line.
    pub fn narrative<'a>(
        &mut self,
        depth: usize,
        key: &str,
        lines: impl IntoIterator<Item = &'a str>,
    ) -> io::Result<()> {
        let mut lines = lines.into_iter();
        self.narrative_start(depth, key)?;
        self.narrative_line(depth, lines.next().unwrap_or(""))?;
        for line in lines {
            self.narrative_line(depth, line)?;
        }
        self.narrative_end(depth)
    }

    /// `key """`
    pub fn narrative_start(&mut self, depth: usize, key: &str) -> io::Result<()> {
        self.field(depth, key, NARRATIVE_QUOTES)
    }

    /// A line of a narrative whose key is at `depth`.
    pub fn narrative_line(&mut self, depth: usize, line: &str) -> io::Result<()> {
        self.whole_line(depth, line)
    }

    /// `"""`
    pub fn narrative_end(&mut self, depth: usize) -> io::Result<()> {
        self.whole_line(depth, NARRATIVE_QUOTES)
    }

    /// `rel:`
    pub fn relation_header(&mut self, depth: usize) -> io::Result<()> {
        self.object_header(depth, "rel")
    }

    /// `label rel:`
    pub fn labelled_relation_header(&mut self, depth: usize, label: &str) -> io::Result<()> {
        self.field(depth, label, "rel:")
    }

    /// `rel[subject]:`, where `keyword` is `rel` or its alias.
    pub fn group_header(&mut self, depth: usize, keyword: &str, subject: &str) -> io::Result<()> {
        self.table_header(depth, keyword, [subject])
    }

    /// `subject predicate object`
    #[inline]
    pub fn triple(
        &mut self,
        depth: usize,
        subject: impl Spelled,
        predicate: impl Spelled,
        object: impl Spelled,
    ) -> io::Result<()> {
        self.indent(depth)?;
        self.value(subject)?;
        self.text(" ")?;
        self.value(predicate)?;
        self.text(" ")?;
        self.value(object)?;
        self.end_line()
    }

    /// A triple whose terms have one space between them already, as UTF-8.
    #[inline]
    pub(crate) fn joined_triple(&mut self, depth: usize, terms: &[u8]) -> io::Result<()> {
        self.indent(depth)?;
        self.out.write_all(terms)?;
        self.end_line()
    }

    /// `predicate object`, under a [group header](Self::group_header).
    #[inline]
    pub fn group_row(&mut self, depth: usize, predicate: &str, object: &str) -> io::Result<()> {
        self.field(depth, predicate, object)
    }

    /// `rules:`
    pub fn rules_header(&mut self, depth: usize) -> io::Result<()> {
        self.object_header(depth, "rules")
    }

    /// A rule, such as `(deny missing(owner))`.
    pub fn rule(&mut self, depth: usize, rule: &str) -> io::Result<()> {
        self.whole_line(depth, rule)
    }

    /// A comment, which starts with its `#`, on a line of its own.
    pub fn comment(&mut self, depth: usize, comment: &str) -> io::Result<()> {
        self.whole_line(depth, comment)
    }

    /// Puts a comment, which starts with its `#`, behind the next line that is written.
    pub fn comment_behind_next_line(&mut self, comment: &str) {
        self.pending_comment.push(' ');
        self.pending_comment.push_str(comment);
    }

    /// An empty line.
    pub fn blank_line(&mut self) -> io::Result<()> {
        self.end_line()
    }

    /// Whole lines of UTF-8 that are laid out already, as by another `LineWriter`.
    pub fn finished_lines(&mut self, lines: &[u8]) -> io::Result<()> {
        self.out.write_all(lines)
    }

    #[inline]
    fn whole_line(&mut self, depth: usize, text: &str) -> io::Result<()> {
        self.start_line(depth, text)?;
        self.end_line()
    }

    #[inline]
    fn start_line(&mut self, depth: usize, text: &str) -> io::Result<()> {
        self.indent(depth)?;
        self.text(text)
    }

    #[inline]
    fn indent(&mut self, depth: usize) -> io::Result<()> {
        for _ in 0..depth {
            self.text(INDENT)?;
        }
        Ok(())
    }

    #[inline]
    fn separated(
        &mut self,
        values: impl IntoIterator<Item = impl Spelled>,
        separator: u8,
    ) -> io::Result<()> {
        for (index, value) in values.into_iter().enumerate() {
            if index > 0 {
                self.out.write_all(&[separator])?;
            }
            self.value(value)?;
        }
        Ok(())
    }

    #[inline]
    fn value(&mut self, value: impl Spelled) -> io::Result<()> {
        let spelling = value.spelling(&mut self.scratch);
        self.out.write_all(spelling.as_bytes())
    }

    #[inline]
    fn text(&mut self, text: &str) -> io::Result<()> {
        self.out.write_all(text.as_bytes())
    }

    #[inline]
    fn end_line(&mut self) -> io::Result<()> {
        if !self.pending_comment.is_empty() {
            self.write_pending_comment()?;
        }
        self.text("\n")
    }

    #[cold]
    fn write_pending_comment(&mut self) -> io::Result<()> {
        self.out.write_all(self.pending_comment.as_bytes())?;
        self.pending_comment.clear();
        Ok(())
    }
}

/// How many spaces stand before a line at `depth`.
pub(crate) fn spaces_at(depth: usize) -> usize {
    depth * INDENT.len()
}

/// Appends three terms in the form that [`LineWriter::joined_triple`] takes.
pub(crate) fn push_joined_triple(out: &mut String, subject: &str, predicate: &str, object: &str) {
    out.extend([subject, " ", predicate, " ", object]);
}
