//! Relative URI references, as the formats that have them mean them.

use sdif_schema::iri;

/// Whether `base` has a path to resolve against, as `file:/d/x.ttl` does. One such as `urn:sdif:`
/// has none, and is a prefix instead.
pub(crate) fn has_path(base: &str) -> bool {
    base.split_once(':')
        .is_some_and(|(_, after_scheme)| after_scheme.starts_with('/'))
}

/// Whether a reader takes `reference` for a relative one: no `:` stands where a scheme would end.
pub(crate) fn is_relative(reference: &str) -> bool {
    let first_segment = reference.split(['/', '?', '#']).next();
    !first_segment.unwrap_or_default().contains(':')
}

/// A URI reference as an IRI.
pub(crate) fn resolve(base: &str, reference: &str) -> Option<String> {
    if iri::is_absolute(reference) {
        return Some(reference.to_owned());
    }
    let encoded = iri::append_reference("", reference);
    if iri::is_absolute(&encoded) {
        return Some(encoded);
    }
    if has_path(base) {
        let base = oxiri::Iri::parse(base).ok()?;
        return Some(base.resolve(&encoded).ok()?.into_inner());
    }
    let joined = iri::append_reference(base, reference);
    iri::is_absolute(&joined).then_some(joined)
}
