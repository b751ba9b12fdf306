//! What holds for the merge of any three texts.

use std::collections::BTreeSet;

use sdif::{Code, Document, Merged, Triple};
use sdif_parser::syntax::Syntax;

/// Merges both ways round, and returns the merge with `ours` first.
pub(crate) fn merge(base: &str, ours: &str, theirs: &str) -> Merged {
    for (left, right) in [(ours, base), (base, ours), (ours, ours)] {
        assert_eq!(sdif::merge(base, left, right).text(), ours);
    }
    let merged = sdif::merge(base, ours, theirs);
    let swapped = sdif::merge(base, theirs, ours);
    let case = format!("{base:?}\n{ours:?}\n{theirs:?}\n{:?}", merged.text());
    assert_eq!(
        merged.is_clean(),
        !merged.diagnostics().has_errors(),
        "{case}"
    );
    assert!(
        !merged.is_clean() || sdif::parse(merged.text()).is_ok(),
        "{case}"
    );

    let base = if base.is_empty() { "@sdif 1.0\n" } else { base };
    let [Ok(base), Ok(ours), Ok(theirs)] = [base, ours, theirs].map(sdif::parse) else {
        assert!(
            merged
                .diagnostics()
                .iter()
                .any(|it| it.code() == Code::Merge)
                || !merged.is_clean(),
            "{case}"
        );
        return merged;
    };
    for result in [&merged, &swapped] {
        if result.is_clean() {
            let doc = sdif::parse(result.text()).unwrap();
            keeps_what_was_written([&base, &ours, &theirs], &doc, &case);
        } else {
            assert!(result.text().contains("<<<<<<< ours"), "{case}");
        }
    }
    merged
}

/// The triples are those of the sets' merge, and no new comment is lost.
fn keeps_what_was_written(versions: [&Document<'_>; 3], merged: &Document<'_>, case: &str) {
    let triples = |doc: &Document<'_>| doc.relations().map(Triple::from).collect::<BTreeSet<_>>();
    let [base, ours, theirs] = versions.map(triples);
    let mut expected = &ours | &theirs;
    expected.retain(|it| !base.contains(it) || (ours.contains(it) && theirs.contains(it)));
    assert_eq!(triples(merged), expected, "{case}");

    // A table above a comment may cost it its tabs.
    let text = merged.source().replace('\t', " ");
    let [base, ours, theirs] = versions.map(comments);
    for comment in (&ours | &theirs).difference(&base) {
        assert!(text.contains(comment), "{comment:?} is lost: {case}");
    }
}

fn comments(doc: &Document<'_>) -> BTreeSet<String> {
    let spans = Syntax::of(doc).comments().iter();
    spans
        .map(|span| span.slice(doc.source()).replace('\t', " "))
        .collect()
}
