//! Formatting keeps each triple under its heading.

use std::collections::BTreeSet;

use crate::{invariants, seeded, source};

#[track_caller]
fn assert_formats(body: &str, expected: &str) {
    let text = source(body);
    assert_eq!(sdif::format(&sdif::parse(&text).unwrap()), source(expected));
    assert!(invariants::sdif(&text));
}

#[test]
fn each_section_is_sorted_and_deduplicated_by_itself() {
    assert_formats(
        "rel:\n  # Approved\n  c p o\n  a p o\n  c p o\n\n\n# Deprecated\n  # (going)\n  b p o\n  \
         # why a\n  a p o # behind\n",
        "rel:\n  # Approved\n  a p o\n  c p o\n\n  # Deprecated\n  # (going)\n  # why a\n  \
         a p o # behind\n  b p o\n",
    );
}

#[test]
fn a_first_comment_is_a_heading_only_where_there_are_sections() {
    assert_formats(
        "rel:\n  # why b\n  b p o\n\n  a p o\n",
        "rel:\n  a p o\n  # why b\n  b p o\n",
    );
    assert_formats(
        "rel:\n  # Approved\n  b p o\n  a p o\n\n  # Deprecated\n",
        "rel:\n  # Approved\n  a p o\n  b p o\n\n  # Deprecated\n",
    );
}

#[test]
fn triples_with_no_heading_go_above_the_sections_of_all_merged_blocks() {
    assert_formats(
        "rel:\n  # One\n  b p o\n\n  # Two\n  a p o\nx 1\nrel:\n  z p o\n\n  # Three\n  c p o\n\
         rel:\n  y p o\n",
        "rel:\n  y p o\n  z p o\n\n  # One\n  b p o\n\n  # Two\n  a p o\n\n  # Three\n  \
         c p o\nx 1\n",
    );
}

#[test]
fn the_comments_of_merged_headers_become_sections() {
    let sections = "rel:\n  # Ownership\n  z owned_by o\n\n  # Deprecated\n  a dep b\n";
    for body in [
        "# Ownership\nrel:\n  z owned_by o\n\n# Deprecated\nrel:\n  a dep b\n",
        "# Ownership\n\nrel:\n  z owned_by o\n\n# Deprecated\n\nrel:\n  a dep b\n",
        "rel: # Ownership\n  z owned_by o\nrel: # Deprecated\n  a dep b\n",
    ] {
        assert_formats(body, sections);
    }
    assert_formats(
        "# The file\n\n# first\nrel:\n  a p o\nx 1\n# sdif: ignore-next SDIF_REF\nrel:\n  b p o\n",
        "# The file\n\n# sdif: ignore-next SDIF_REF\nrel:\n  b p o\n\n  # first\n  a p o\nx 1\n",
    );
    let alone = "# All\nrel: # here\n  a p o\n";
    assert_formats(alone, alone);
}

#[test]
fn nested_and_labelled_blocks_have_sections_too() {
    let text = "o:\n  rel:\n    b p o\n\n    # Old\n    a p o\nmore rel:\n  d p o\n\n  # Old\n  \
                c p o\n";
    assert_formats(text, text);
}

#[test]
fn a_block_that_is_sorted_as_a_whole_keeps_its_layout() {
    let text = "rel:\n\n  # One\n\n  a p o\n  # note\n\n  b p o\n\n  # Two\n\n  \
                # more\n  c p o\n\n  # end\n";
    assert_formats(text, text);
}

/// Each row of `text`, with the last heading above it in its block.
fn rows_by_heading(text: &str) -> BTreeSet<(&str, &str)> {
    let mut rows = BTreeSet::new();
    let (mut heading, mut above) = ("", "");
    for line in text.lines().skip(1).map(str::trim) {
        if line == "rel:" {
            heading = std::mem::take(&mut above);
        } else if line.starts_with("# heading above") {
            (heading, above) = (line, line);
        } else if line.starts_with("# heading") {
            heading = line;
        } else if !line.is_empty() && !line.starts_with('#') {
            above = "";
            rows.insert((heading, line));
        }
    }
    rows
}

#[test]
fn no_triple_changes_its_heading() {
    seeded(1000, |random| {
        let mut text = source("");
        let blocks = random.usize(1..4);
        for block in 0..blocks {
            if blocks > 1 && random.bool() {
                text += &format!("# heading above {block}\n");
            }
            text += "rel:\n";
            if random.bool() {
                text += &format!("  # heading {block}\n");
            }
            for row in 0..random.usize(1..8) {
                text += &format!("  {} p o\n", random.char('a'..='f'));
                match random.u8(..8) {
                    0 | 1 => text += &format!("\n  # heading {block}.{row}\n"),
                    2 => text += "  # note\n",
                    3 => text += &format!("\n  {} q o\n", random.char('a'..='f')),
                    _ => {}
                }
            }
        }
        text += "\n  # heading last\n  a p o\n";
        let formatted = sdif::format(&sdif::parse(&text).unwrap());
        assert_eq!(
            rows_by_heading(&formatted),
            rows_by_heading(&text),
            "{text}"
        );
        assert!(invariants::sdif(&text));
    });
}
