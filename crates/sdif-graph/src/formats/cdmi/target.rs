use std::ops::Range;

use sdif_diagnostic::{Code, Draft};
use sdif_lexer::line::bom_len;
use sdif_serde::tape::Kind;

use crate::formats::json::Place;

/// A CDMI object that gets a new `rel`. Every other byte of it stays.
pub(crate) struct Target<'a> {
    json: &'a str,
    /// The old value of `rel`, or the white space before the closing brace.
    slot: Range<usize>,
    /// What goes before and after the new value.
    frame: [&'static str; 2],
}

impl<'a> Target<'a> {
    pub(crate) fn parse(json: &'a str) -> Result<Self, Draft> {
        let tape = sdif_serde::json::parse(json, Code::Cdmi)?;
        let root = Place::root(tape.root(), Code::Cdmi);
        root.expect(Kind::Object, "a CDMI object", r#"{"objectName": "plan"}"#)?;
        let mut fields = root.children().filter(|member| member.item.key() == "rel");
        let close = root.item.span().end() - 1;
        let (slot, frame) = match (fields.next(), fields.next(), root.children().last()) {
            (_, Some(second), _) => {
                return Err(second.breach("`rel` is repeated", "keep one of them"));
            }
            (Some(only), ..) => (only.item.span().range(), ["", ""]),
            (.., Some(last)) => (last.item.span().end()..close, [",\n  \"rel\": ", "\n"]),
            _ => (root.item.span().start() + 1..close, ["\n  \"rel\": ", "\n"]),
        };
        Ok(Self { json, slot, frame })
    }

    /// The object, with the `rel` of `exported`, which is what this format writes.
    pub(crate) fn with_relations(&self, exported: &str) -> String {
        let value = exported.split_once(": ").map_or("", |(_, rest)| {
            rest.trim_end().strip_suffix('}').unwrap_or(rest).trim_end()
        });
        let (before, after) = (
            &self.json[bom_len(self.json)..self.slot.start],
            self.json[self.slot.end..].trim_end(),
        );
        [before, self.frame[0], value, self.frame[1], after, "\n"].concat()
    }
}
