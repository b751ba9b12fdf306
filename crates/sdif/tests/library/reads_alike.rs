//! A document, its canonical form, its formatted form and its AI view all deserialize alike.

use std::fmt;

use sdif::{AiView, Canonical, Term, Triple};
use sdif_parser::data::TERM_TOKEN;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, SeqAccess, Visitor};

use crate::{generate, seeded};

/// What a type can ask each value to be.
const ANY: u8 = 0;
const STRING: u8 = 1;
const TERM: u8 = 2;

/// All that a type sees of a value when it asks for `Option`s of `ASKED`, as text.
#[derive(Debug, PartialEq)]
struct Seen<const ASKED: u8>(String);

impl<'de, const ASKED: u8> Deserialize<'de> for Seen<ASKED> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_option(Looker::<ASKED>).map(Self)
    }
}

struct Looker<const ASKED: u8>;

macro_rules! scalars {
    ($($method:ident $type:ty),*) => {$(
        fn $method<E>(self, value: $type) -> Result<String, E> {
            Ok(format!("{value:?}"))
        }
    )*};
}

impl<'de, const ASKED: u8> Visitor<'de> for Looker<ASKED> {
    type Value = String;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("anything")
    }

    scalars!(visit_bool bool, visit_i64 i64, visit_u64 u64, visit_f64 f64, visit_str &str);

    fn visit_none<E>(self) -> Result<String, E> {
        Ok("None".to_owned())
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<String, D::Error> {
        match ASKED {
            ANY => inner.deserialize_any(self),
            STRING => inner.deserialize_str(self),
            _ => inner.deserialize_newtype_struct(TERM_TOKEN, self),
        }
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<String, D::Error> {
        inner.deserialize_any(self)
    }

    /// A term, as the object of a triple: there `t#1` and its canonical `"t#1"` are one.
    fn visit_bytes<E>(self, spelling: &[u8]) -> Result<String, E> {
        let term = Term::parse(str::from_utf8(spelling).unwrap()).unwrap();
        Ok(Triple::new("s", "p", term).to_string())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<String, A::Error> {
        let mut items = Vec::new();
        while let Some(Seen::<ASKED>(item)) = access.next_element()? {
            items.push(item);
        }
        Ok(items.join("\n") + "\nend")
    }

    /// Canonical form orders members, triples and rules, and drops repeated triples.
    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<String, A::Error> {
        let mut members = Vec::new();
        while let Some((key, Seen::<ASKED>(value))) = access.next_entry::<String, _>()? {
            let mut lines: Vec<_> = value.lines().collect();
            if key == "rel" || key == "rules" {
                lines.sort_unstable();
                lines.dedup();
            }
            members.push(format!("{key:?}: [{}]", lines.join(", ")));
        }
        members.sort();
        Ok(format!("{{{}}}", members.join(", ")))
    }
}

fn all_that_is_seen(text: &str) -> Option<(Seen<ANY>, Seen<STRING>, Seen<TERM>)> {
    Some((
        sdif::from_str(text).ok()?,
        sdif::from_str(text).ok()?,
        sdif::from_str(text).ok()?,
    ))
}

/// Tells whether `text` could be read at all.
fn reads_alike(text: &str) -> bool {
    let Ok(doc) = sdif::parse(text) else {
        return false;
    };
    let expected = all_that_is_seen(text);
    for form in [
        sdif::canonicalize(&doc),
        sdif::format(&doc),
        AiView::with_aliases(&doc, [("a", "z"), ("p", "y")]).to_string(),
        Canonical::new(&doc).expand_ai(true).to_string(),
    ] {
        assert_eq!(all_that_is_seen(&form), expected, "{form:?} from {text:?}");
    }
    expected.is_some()
}

#[test]
fn every_form_of_a_document_deserializes_alike() {
    let quoted_cells = "@sdif 1.0\nt[a,b]:\n  1\t\"\"\n  2\t\"42\"\n  3\t\"null\"\n  4\t\"b\"\n";
    let view = AiView::new(&sdif::parse(quoted_cells).unwrap()).to_string();
    assert!(view.contains("b$]"), "{view}");
    assert!(reads_alike(quoted_cells));

    let mut read = 0;
    seeded(2000, |random| {
        read += usize::from(reads_alike(&generate::document(random)));
    });
    assert!(read > 500, "only {read} could be read");
}
