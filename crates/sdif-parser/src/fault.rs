//! What the parser says of text that breaks the grammar: what is wrong, and where.
//!
//! It never guesses what was meant. Each fault carries the facts that such a guess would need.

use sdif_diagnostic::Draft;
use sdif_lexer::Span;
use sdif_lexer::line::Line;

/// Everything that is wrong with a text.
#[derive(Debug, Default)]
pub struct Faults {
    /// One for each mistake, in the order found, up to `Limits::max_diagnostics`.
    pub reported: Vec<Fault>,
    /// How many more mistakes there were.
    pub omitted: usize,
    /// The start of each line that has a mistake or goes on with one, in the order found.
    pub lines: Vec<usize>,
    /// The limit that ended parsing, if one did. The tree is then empty.
    pub refusal: Option<Draft>,
}

impl Faults {
    /// Whether the text is valid.
    pub fn is_empty(&self) -> bool {
        self.reported.is_empty() && self.refusal.is_none()
    }
}

/// One mistake.
#[derive(Debug)]
pub struct Fault {
    /// Its code, message and place, and what the grammar wants there.
    pub problem: Draft,
    /// What the parser saw.
    pub kind: FaultKind,
    /// The line that it is on.
    pub line: Line,
    /// How far the parser had read. Some mistakes show only at the end of a block or of the file.
    pub found_at: usize,
}

/// What the parser saw at a fault.
#[derive(Clone, Debug)]
pub enum FaultKind {
    /// Nothing beyond what the message says.
    Other,
    /// The file has no version directive.
    NoHeader {
        /// Whether it uses syntax of the AI profile.
        uses_ai_syntax: bool,
    },
    /// A line starts with `@` and a name that no directive has.
    UnknownDirective {
        /// The name, without its `@`.
        name: Span,
        /// The rest of the line.
        args: Span,
    },
    /// Every line of the file is indented at least as far as its header, which is on this line.
    IndentedDocument,
    /// A tab stands in the indentation.
    TabIndent {
        /// The spaces that the indentation was taken for.
        indent: usize,
        /// Whether the line was taken for a row, a triple or a rule, rather than for a statement.
        is_row: bool,
    },
    /// A line is not level with its siblings.
    Misaligned,
    /// A key holds a character that keys cannot hold.
    BadKey {
        /// That character.
        character: Span,
    },
    /// Nothing follows a key.
    NoValue {
        /// The key.
        key: Span,
        /// Whether deeper lines follow.
        has_children: bool,
    },
    /// Something other than white space follows a key.
    Separator {
        /// The key.
        key: Span,
        /// The line from that character on, less any comment.
        rest: Span,
        /// Whether deeper lines follow.
        has_children: bool,
    },
    /// A line such as `key[a,b]` does not end with `:`.
    HeaderWithoutColon {
        /// The key.
        key: Span,
        /// The brackets and what they hold.
        brackets: Span,
        /// Whether deeper lines follow.
        has_children: bool,
    },
    /// A text that starts with a quote is not one well-formed string.
    String {
        /// The text.
        text: Span,
    },
    /// A row has the wrong number of cells.
    RowArity(FaultyRow),
    /// A row holds a `#` that could start a comment.
    RowComment {
        /// The row.
        row: FaultyRow,
        /// The cell that holds the `#`.
        cell: Span,
        /// Where the `#` is.
        hash: usize,
    },
    /// Rows stand level with their header, outside the AI profile.
    UnindentedRows {
        /// Where each of their lines starts.
        rows: Vec<usize>,
        /// How much deeper than the header the table's other rows are, if it has any.
        others_deeper_by: Option<usize>,
    },
    /// A relation row has the wrong number of terms.
    TripleArity {
        /// The row, less any comment.
        row: Span,
        /// Whether it is in a `rel[subject]:` group.
        is_group: bool,
    },
    /// A bare term holds a character that needs quotes.
    BareTerm {
        /// The term.
        term: Span,
        /// The first such character.
        character: char,
    },
    /// No deeper line follows the header of a relation block.
    EmptyRelations {
        /// Whether the block is a `rel[subject]:` group.
        is_group: bool,
        /// The lines level with the header that would be its rows, which were passed over.
        level_rows: Span,
    },
    /// Lines that start with `(` stand level with `rules:`.
    UnindentedRules {
        /// Those lines, which were passed over.
        lines: Span,
    },
    /// A line of a `rules:` block is not a rule.
    Rule {
        /// The line, less any comment.
        text: Span,
    },
}

/// A row that did not enter its table.
#[derive(Clone, Copy, Debug)]
pub struct FaultyRow {
    /// The row, without its indentation.
    pub text: Span,
    /// The name of its table.
    pub table: Span,
    /// How many columns that table has.
    pub columns: usize,
}
