//! Where each version has a triple, so that its comments can follow it into another block.

use foldhash::HashMap;

use super::entry::Version;
use super::level::Entries;
use super::tally::Tally;
use super::three::Three;
use crate::tree::Kind;

#[derive(Default)]
pub(super) struct Triples<'v> {
    pub(super) tally: Tally<String>,
    /// The lines of each triple that stays, has a comment, and is on one line in every version.
    commented: HashMap<String, Entries<'v>>,
}

impl<'v> Triples<'v> {
    pub(super) fn of(versions: Three<Option<&'v Version>>) -> Self {
        let lines = || {
            let roots = versions.present().map(Version::root);
            let all = roots.flat_map(|root| {
                root.tree()
                    .descendants(root.node)
                    .map(move |id| root.at(id))
            });
            all.filter(|line| line.kind() == Kind::Triple)
        };
        let mut triples = Self::default();
        for line in lines() {
            triples.tally.count(line.version.side, line.meaning());
            let above = line.tree().previous(line.node);
            if !line.comment().is_empty() || line.tree().is(above, Kind::Comment) {
                triples.commented.entry(line.meaning()).or_default();
            }
        }
        triples
            .commented
            .retain(|triple, _| triples.tally.stays_single(triple));
        if !triples.commented.is_empty() {
            for line in lines() {
                if let Some(entries) = triples.commented.get_mut(&line.meaning()) {
                    entries[line.version.side] = Some(line);
                }
            }
        }
        triples
    }

    /// The lines of `triple` in every version, if their comments go wherever it is written.
    pub(super) fn commented_lines(&self, triple: &str) -> Option<Entries<'v>> {
        self.commented.get(triple).copied()
    }

    /// The lines of the commented triples that were only copied into a conflict.
    pub(super) fn unwritten(&self) -> Vec<Entries<'v>> {
        let mut found: Vec<_> = self.commented.iter().collect();
        found.retain(|(triple, _)| !self.tally.is_written(triple));
        found.sort_unstable_by_key(|(triple, _)| *triple);
        found.into_iter().map(|(_, entries)| *entries).collect()
    }
}
