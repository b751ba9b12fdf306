//! What callers see of a document: small `Copy` handles that read the source on demand.

mod directive;
mod equality;
mod statement;
mod table;
mod triple;
mod value;

pub use directive::Directive;
pub use statement::{Field, Narrative, Object, Rule, Statement};
pub(crate) use table::column_name;
pub use table::{Column, Row, Table};
pub use triple::TripleRef;
pub use value::{Value, ValueKind};

/// Implements `Debug` with one part of a view, since a derived one would print the whole document.
macro_rules! debug_as {
    ($view:ident, $part:ident) => {
        impl std::fmt::Debug for $view<'_> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_tuple(stringify!($view))
                    .field(&self.$part())
                    .finish()
            }
        }
    };
}

debug_as!(Column, name);
debug_as!(Directive, name);
debug_as!(Field, key);
debug_as!(Narrative, key);
debug_as!(Object, key);
debug_as!(Row, span);
debug_as!(Table, name);
debug_as!(TripleRef, to_string);
