//! Exporting into a CDMI object that already exists.

use std::ops::Range;

use sdif_diagnostic::{Code, Draft};
use sdif_lexer::line::bom_len;
use sdif_serde::json::Printer;
use sdif_serde::tape::Kind;

use super::writer::RelField;
use crate::dataset::Dataset;
use crate::formats::json::JsonPlace;

/// A CDMI object that gets a new `rel`. Every other byte of it stays.
pub(crate) struct Target<'a> {
    json: &'a str,
    /// The old value of `rel`, or the white space before the closing brace.
    replaced: Range<usize>,
    insertion: Insertion,
}

enum Insertion {
    /// The object has a `rel`, so only the value is written.
    Value,
    LastMember,
    OnlyMember,
}

impl<'a> Target<'a> {
    pub(crate) fn parse(json: &'a str) -> Result<Self, Draft> {
        let tape = sdif_serde::json::parse(json, Code::Cdmi)?;
        let root = JsonPlace::root(tape.root(), Code::Cdmi);
        root.expect(Kind::Object, "a CDMI object", r#"{"objectName": "plan"}"#)?;
        let mut old_value = None;
        let mut end_of_members = None;
        for member in root.children() {
            if member.item.key() == "rel" {
                if old_value.is_some() {
                    return Err(member.error("`rel` is repeated", "keep one of them"));
                }
                old_value = Some(member.item.span().range());
            }
            end_of_members = Some(member.item.span().end());
        }
        let opening_brace = root.item.span().start();
        let closing_brace = root.item.span().end() - 1;
        let (replaced, insertion) = if let Some(old_value) = old_value {
            (old_value, Insertion::Value)
        } else if let Some(end) = end_of_members {
            (end..closing_brace, Insertion::LastMember)
        } else {
            (opening_brace + 1..closing_brace, Insertion::OnlyMember)
        };
        Ok(Self {
            json,
            replaced,
            insertion,
        })
    }

    /// The object, with `dataset` as its `rel`.
    pub(crate) fn with_relations(&self, dataset: &Dataset) -> Result<String, Draft> {
        let field = RelField::of(dataset)?;
        let value = Printer::to_string(false, |printer| field.print(printer));
        // The value stands one level deep. JSON strings hold no raw line breaks, so none is
        // changed.
        let value = value.trim_end().replace('\n', "\n  ");
        let before = &self.json[bom_len(self.json)..self.replaced.start];
        let after = self.json[self.replaced.end..].trim_end();
        Ok(match self.insertion {
            Insertion::Value => format!("{before}{value}{after}\n"),
            Insertion::LastMember => format!("{before},\n  \"rel\": {value}\n{after}\n"),
            Insertion::OnlyMember => format!("{before}\n  \"rel\": {value}\n{after}\n"),
        })
    }
}
