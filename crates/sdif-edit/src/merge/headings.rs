//! Noticing a triple that a merge has put in another section than its author did.
//!
//! A new triple stays after its neighbour, and a heading stays above its first triple. So where the
//! other side has moved or removed those, the two can part.

use foldhash::HashMap;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_parser::Document;
use sdif_parser::syntax::Syntax;

use super::entry::{Entry, Version};
use super::three::{Side, Three};
use crate::tree::Kind;

/// A warning about the first triple of `merged` that has lost the heading which a side gave it.
pub(super) fn lost_heading(
    docs: &Three<Option<Document<'_>>>,
    merged: &Document<'_>,
) -> Option<Draft> {
    let given = docs
        .as_ref()
        .map(|doc| doc.as_ref().map(headings).unwrap_or_default());
    if given.ours.is_empty() && given.theirs.is_empty() {
        return None;
    }
    let now = headings(merged);
    let mut lost = Vec::new();
    for side in [&given.ours, &given.theirs] {
        for triple in side.keys() {
            let headings = given.as_ref().map(|headings| headings.get(triple));
            if let Some(heading) = headings.winner().and_then(|winner| headings[winner])
                && now.get(triple) != Some(heading)
            {
                lost.push((triple, heading));
            }
        }
    }
    let (triple, heading) = lost.into_iter().min()?;
    let (triple, heading) = (shown(triple), shown(heading));
    let message = format!("`{triple}` stood under the heading `{heading}`, and no longer does");
    Some(Draft::warning(Code::Merge, message).hint("check that it is in the right section"))
}

/// The heading of each triple that is in a section.
fn headings(doc: &Document<'_>) -> HashMap<String, String> {
    let mut headings = HashMap::default();
    if Syntax::of(doc).comments().is_empty() || doc.relations().len() == 0 {
        return headings;
    }
    let version = Version::of(Side::Base, doc);
    let root = version.root();
    let tree = root.tree();
    for block in tree.descendants(root.node) {
        if tree.kind(block) != Kind::Relations {
            continue;
        }
        let lines: Vec<Entry<'_>> = tree.children(block).map(|line| root.at(line)).collect();
        let is_heading = |index: usize| {
            lines[index].kind() == Kind::Comment
                && (index == 0 || lines[index - 1].kind() == Kind::Blank)
        };
        if !(1..lines.len()).any(is_heading) {
            continue;
        }
        let mut heading = None;
        for (index, line) in lines.iter().enumerate() {
            if is_heading(index) {
                heading = Some(line.comment());
            } else if let (Kind::Triple, Some(heading)) = (line.kind(), heading) {
                headings.insert(line.meaning(), heading.to_owned());
            }
        }
    }
    headings
}
