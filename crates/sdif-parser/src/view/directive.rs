use std::ops::Range;

use sdif_lexer::{line, token};

use crate::tree::DirectiveName;
use crate::{Document, Span};

/// A line such as `@namespace ex http://example.org/`, or an `alias[…]` header.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\n@namespace ex http://example.org/\n")?;
/// let namespace = doc.directives().find(|each| each.name() == "namespace").unwrap();
/// assert!(namespace.args().eq(["ex", "http://example.org/"]));
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Directive<'d> {
    pub(crate) doc: &'d Document<'d>,
    pub(crate) head: Span,
    pub(crate) name: DirectiveName,
    pub(crate) args: Span,
}

impl<'d> Directive<'d> {
    /// The name without its `@`: `sdif`, `namespace`, `alias` and so on.
    pub fn name(&self) -> &'d str {
        self.name.as_str()
    }

    /// The arguments as written. Those of an alias header are its `short=long` entries.
    pub fn args(&self) -> impl Iterator<Item = &'d str> + use<'d> {
        let text = self.args.slice(&self.doc.text);
        let args: Vec<_> = if self.name == DirectiveName::Alias {
            text.split(',').map(line::trim).collect()
        } else {
            token::words(text).collect()
        };
        args.into_iter()
    }

    /// Where the directive stands in the source.
    pub fn span(&self) -> Range<usize> {
        self.head.start()..self.args.end() + usize::from(self.name == DirectiveName::Alias)
    }
}
