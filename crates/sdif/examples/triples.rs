//! Merges the triples of two documents, derives more, and prints the result with its hash.
//!
//! ```sh
//! cargo run --example triples
//! ```

#![allow(clippy::print_stdout)]

use sdif::{RelationSet, Triple};

const DESIGN: &str = "@sdif 1.0\nrel:\n  T1 owned_by team.design\n  T2 depends_on T1\n";
const WEB: &str = "@sdif 1.0\nrel:\n  T2 owned_by \"Web team\"\n  T2 depends_on T1\n";

fn main() -> sdif::Result<()> {
    let mut set: RelationSet = DESIGN.parse()?;
    set.merge(WEB.parse()?);

    let mut inverses = Vec::new();
    for triple in &set {
        if triple.predicate() == "owned_by" {
            inverses.push(Triple::new(triple.object(), "owns", triple.subject()));
        }
    }
    set.extend(inverses);

    // A set displays as a canonical document, whatever order it was filled in.
    let text = set.to_string();
    println!("{text}# sha256 {}", sdif::hash(&sdif::parse(&text)?));
    Ok(())
}
