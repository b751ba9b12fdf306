//! The check that formatting changed no meaning.

use sdif_diagnostic::Draft;

use crate::{Canonical, Code, Document, Loader, Result, Schema};

/// The canonical form of `doc`, under `schema` if there is one.
///
/// # Errors
/// As for [`Canonical::schema`].
pub fn canonical_under<'d>(
    doc: &'d Document<'d>,
    schema: Option<&'d Schema>,
) -> Result<Canonical<'d>> {
    let canonical = Canonical::new(doc);
    match schema {
        Some(schema) => canonical.schema(schema),
        None => Ok(canonical),
    }
}

/// Reads `formatted` back before it replaces the source of `doc`, which is the file called `name`,
/// so that no fault of the formatter can cost data.
///
/// # Errors
/// `SDIF_CANONICALIZATION_ERROR` if `loader` refuses the text, or it has another hash than `doc`.
pub fn check_read_back(
    loader: &Loader,
    doc: &Document<'_>,
    formatted: &str,
    schema: Option<&Schema>,
    name: &str,
) -> Result<()> {
    let reason = match loader.parse(formatted) {
        Ok(again) if hash_under(&again, schema) == hash_under(doc, schema) => return Ok(()),
        Ok(_) => "would have another hash".to_owned(),
        Err(problems) => format!("would not read back ({problems})"),
    };
    let message = format!("`{name}` is left as it was: formatted, it {reason}");
    Err(Draft::error(Code::CanonicalizationError, message)
        .hint("unless a limit is the cause, this is a fault in sdif; please report it")
        .about_file(Some(name)))
}

/// Whether `formatted` has fewer warnings than `doc`, from which it was written.
///
/// Some doubts rest on spacing or on the lack of quotes. Formatting would end them, and leave the
/// data as doubtful as it was.
pub fn hides_a_doubt(loader: &Loader, doc: &Document<'_>, formatted: &str) -> bool {
    let before = doc.warnings().warning_count();
    before > 0
        && loader
            .parse(formatted)
            .is_ok_and(|again| again.warnings().warning_count() < before)
}

/// The repaired `doc`, formatted; or with its own layout, if formatting would hide a doubt.
pub fn format_repaired(loader: &Loader, doc: &Document<'_>) -> String {
    let formatted = crate::format(doc);
    if hides_a_doubt(loader, doc, &formatted) {
        return doc.source().to_owned();
    }
    formatted
}

fn hash_under(doc: &Document<'_>, schema: Option<&Schema>) -> Result<String> {
    Ok(canonical_under(doc, schema)?.hash())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_text_with_the_same_meaning_passes() {
        let doc = crate::parse("@sdif 1.0\na   1\n").unwrap();
        let check = |text| check_read_back(&Loader::new(), &doc, text, None, "a.sdif");
        assert_eq!(check("@sdif 1.0\na 1\n"), Ok(()));
        let changed = check("@sdif 1.0\na 2\n").unwrap_err();
        assert!(changed[0].message().ends_with("would have another hash"));
        let broken = check("@sdif 1.0\na\n").unwrap_err();
        assert!(broken[0].message().contains("would not read back"));
    }
}
