//! How a scalar, or a list of them, is spelled in its place.

use sdif_emit::Spelled;
use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::spelling::{Place, needs_quotes};

use crate::tape::{Item, Kind};

/// A value that stands within a line, and the place that decides whether it needs quotes.
pub(super) struct Inline<'t> {
    item: Item<'t>,
    place: Place,
}

impl<'t> Inline<'t> {
    #[inline]
    pub(super) fn new(item: Item<'t>, place: Place) -> Self {
        Self { item, place }
    }

    /// The spelling, if it is the text as it is.
    #[inline(always)]
    pub(super) fn bare(&self) -> Option<&'t str> {
        let text = self.item.text();
        let is_bare = match self.item.kind() {
            Kind::String => !needs_quotes(text, self.place),
            Kind::Term => !text.starts_with('"'),
            Kind::Array => false,
            _ => true,
        };
        is_bare.then_some(text)
    }

    /// Appends the spelling of a value that is not [bare](Self::bare).
    fn build(&self, out: &mut String) {
        let text = self.item.text();
        match self.item.kind() {
            Kind::Array => {
                out.push('[');
                for (index, item) in self.item.children().enumerate() {
                    if index > 0 {
                        out.push(',');
                    }
                    let item = Self::new(item, Place::Item);
                    match item.bare() {
                        Some(text) => out.push_str(text),
                        None => item.build(out),
                    }
                }
                out.push(']');
            }
            Kind::Term => quote::push_quoted(out, &quote::unquote(text), Escapes::Controls),
            _ => quote::push_quoted(out, text, Escapes::Controls),
        }
    }
}

impl Spelled for Inline<'_> {
    #[inline(always)]
    fn spelling<'a>(&'a self, scratch: &'a mut String) -> &'a str {
        if let Some(text) = self.bare() {
            return text;
        }
        scratch.clear();
        self.build(scratch);
        scratch
    }
}
