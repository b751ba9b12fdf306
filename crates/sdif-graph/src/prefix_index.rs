//! The way back from an IRI to the prefix of its namespace.

use sdif_schema::namespaces::Namespaces;

/// A namespace with its shortest prefix.
#[derive(Clone, Debug)]
struct PrefixedNamespace {
    namespace: String,
    prefix: String,
    /// The entries whose namespaces this one starts with, from the shortest to itself.
    starts: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct PrefixIndex {
    /// Sorted by namespace.
    entries: Vec<PrefixedNamespace>,
}

impl PrefixIndex {
    pub(crate) fn of(namespaces: &Namespaces) -> Self {
        let mut declared: Vec<_> = namespaces.prefixes().collect();
        declared.sort_by_key(|&(prefix, namespace)| (namespace, prefix.len(), prefix));
        declared.dedup_by_key(|&mut (_, namespace)| namespace);

        let mut entries: Vec<PrefixedNamespace> = Vec::new();
        let mut starts: Vec<usize> = Vec::new();
        for (prefix, namespace) in declared {
            while let Some(&last) = starts.last()
                && !namespace.starts_with(&entries[last].namespace)
            {
                starts.pop();
            }
            starts.push(entries.len());
            entries.push(PrefixedNamespace {
                namespace: namespace.to_owned(),
                prefix: prefix.to_owned(),
                starts: starts.clone(),
            });
        }
        Self { entries }
    }

    /// The prefix of the longest namespace that `iri` starts with, and the rest of `iri`.
    pub(crate) fn split<'a>(&'a self, iri: &'a str) -> Option<(&'a str, &'a str)> {
        // Whatever sorts between a namespace and an IRI in it starts with that namespace too.
        let entries = &self.entries;
        let after = entries.partition_point(|entry| entry.namespace.as_str() <= iri);
        let starts = &entries[..after].last()?.starts;
        let fitting = starts.partition_point(|&index| iri.starts_with(&entries[index].namespace));
        let longest = &entries[*starts[..fitting].last()?];
        Some((&longest.prefix, &iri[longest.namespace.len()..]))
    }
}

#[cfg(test)]
mod tests {
    use sdif_schema::namespaces::Declared;

    use super::*;

    #[test]
    fn the_longest_namespace_gives_its_shortest_prefix() {
        let mut namespaces = Namespaces::default();
        for (prefix, iri) in [
            ("long", "u:a"),
            ("z", "u:a"),
            ("b", "u:ab"),
            ("d", "u:abcd"),
            ("x", "u:x"),
        ] {
            let prefix = Some(prefix);
            namespaces.declare(Declared { prefix, iri });
        }
        let index = PrefixIndex::of(&namespaces);
        assert_eq!(index.split("u:abcde"), Some(("d", "e")));
        assert_eq!(index.split("u:abce"), Some(("b", "ce")));
        assert_eq!(index.split("u:ab"), Some(("b", "")));
        assert_eq!(index.split("u:ac"), Some(("z", "c")));
        assert_eq!([index.split("u:"), index.split("u:b")], [None, None]);
    }
}
