//! Formatting a file as `sdif fmt` does: repair if asked, then lay out, then read back.

use sdif_diagnostic::Draft;

use crate::{
    Canonical, Code, Diagnostic, Diagnostics, Document, FileKind, Input, Loader, Result, Schema,
    settled,
};

/// What `sdif fmt` does with one file. [`format()`](crate::format()) is the layout alone.
///
/// ```
/// let input = sdif::Input::new("reply.sdif", "name:   Ada\n");
/// let formatted = sdif::Formatter::new().repair(true).format(input)?;
/// assert!(formatted.is_changed());
/// assert_eq!(formatted.text(), "@sdif 1.0\nname Ada\n");
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Formatter<'s> {
    loader: Loader,
    schema: Option<&'s Schema>,
    repair: bool,
    canonical: bool,
    deny_warnings: bool,
}

impl<'s> Formatter<'s> {
    /// A formatter that keeps comments, but for a [canonical file](FileKind::Canonical).
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads with `loader`. An `@include` is left as it is.
    pub fn loader(self, loader: Loader) -> Self {
        Self { loader, ..self }
    }

    /// Whether slips are mended first.
    pub fn repair(self, repair: bool) -> Self {
        Self { repair, ..self }
    }

    /// Whether every file gets canonical bytes, whatever its name.
    pub fn canonical(self, canonical: bool) -> Self {
        Self { canonical, ..self }
    }

    /// In canonical bytes, sorts the tables that `schema` declares unordered. Its types settle doubts.
    pub fn schema(self, schema: &'s Schema) -> Self {
        Self {
            schema: Some(schema),
            ..self
        }
    }

    /// Whether a file with warnings is [denied](Formatted::is_denied).
    pub fn deny_warnings(self, deny_warnings: bool) -> Self {
        Self {
            deny_warnings,
            ..self
        }
    }

    /// Works out what becomes of `input`. The new text is built only when it is asked for.
    ///
    /// # Errors
    /// The errors of the text, or those that repair cannot mend; or as for [`Canonical::schema`].
    pub fn format(&self, mut input: Input) -> Result<Formatted<'s>> {
        let name = input.name.clone();
        let is_canonical = self.canonical || FileKind::of(&name) == Some(FileKind::Canonical);
        let (mut mended, mut omitted_mends, mut left_by_repair) = (Vec::new(), 0, None);
        if self.repair {
            let repaired = self.loader.repair(input)?;
            mended = repaired.mended().to_vec();
            omitted_mends = repaired.omitted();
            left_by_repair = Some(repaired.warnings().clone());
            input = Input::new(&name, repaired.into_text());
        }
        let doc = self.loader.parse_input(input)?;
        let warnings = match left_by_repair {
            Some(left) if self.schema.is_some() => {
                let mut warnings = settled::after_repair(&left, &doc, self.schema);
                warnings.append(sdif_schema::repeated_keys(&doc));
                warnings
            }
            Some(left) => left,
            None => settled::warnings(&doc, self.schema),
        };
        let mut file = Formatted {
            warnings,
            layout: if is_canonical {
                Layout::Canonical
            } else {
                Layout::Formatted
            },
            schema: self.schema.filter(|_| is_canonical),
            loader: self.loader.clone(),
            is_denied: false,
            doc,
            name,
            mended,
            omitted_mends,
        };
        if self.deny_warnings && !file.warnings.is_empty() {
            file.is_denied = true;
        } else {
            let _ = Canonical::under(&file.doc, file.schema)?;
        }
        // A repair never ends a doubt without resolving it, so there the spacing stays as it is.
        if file.is_denied || (self.repair && file.hides_a_doubt()) {
            file.is_denied |= is_canonical;
            file.layout = Layout::AsItIs;
        }
        Ok(file)
    }
}

#[derive(Clone, Copy, Debug)]
enum Layout {
    AsItIs,
    Formatted,
    Canonical,
}

/// What a [`Formatter`] makes of a valid file.
#[derive(Clone, Debug)]
pub struct Formatted<'s> {
    doc: Document<'static>,
    name: String,
    layout: Layout,
    schema: Option<&'s Schema>,
    loader: Loader,
    is_denied: bool,
    warnings: Diagnostics,
    mended: Vec<Diagnostic>,
    omitted_mends: usize,
}

impl Formatted<'_> {
    /// The doubts about the text, after any repair.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// The problems that repair mended.
    pub fn mended(&self) -> &[Diagnostic] {
        &self.mended
    }

    /// How many more it mended than are [listed](Self::mended).
    pub fn omitted_mends(&self) -> usize {
        self.omitted_mends
    }

    /// Whether the file must be left alone because of its warnings: they are denied, or canonical bytes
    /// would hide one that a repair left.
    pub fn is_denied(&self) -> bool {
        self.is_denied
    }

    /// Whether the text differs from the file's.
    pub fn is_changed(&self) -> bool {
        let is_laid_out = match self.layout {
            Layout::AsItIs => true,
            Layout::Formatted => crate::is_formatted(&self.doc),
            Layout::Canonical => self.canonical().matches_source(),
        };
        !is_laid_out || !self.mended.is_empty()
    }

    /// The new text.
    pub fn text(&self) -> String {
        match self.layout {
            Layout::AsItIs => self.doc.source().to_owned(),
            Layout::Formatted => crate::format(&self.doc),
            Layout::Canonical => self.canonical().to_string(),
        }
    }

    /// The new text, read back so that no fault of the formatter can cost data. Use this to replace a file.
    ///
    /// # Errors
    /// `SDIF_CANONICALIZATION_ERROR` if it does not parse, or has another hash.
    pub fn checked_text(&self) -> Result<String> {
        let text = self.text();
        self.check_read_back(&text)?;
        Ok(text)
    }

    fn check_read_back(&self, text: &str) -> Result<()> {
        let hash = |doc: &Document<'_>| Canonical::under(doc, self.schema).map(|form| form.hash());
        let reason = match self.loader.parse(text) {
            Ok(again) if hash(&again) == hash(&self.doc) => return Ok(()),
            Ok(_) => "would have another hash".to_owned(),
            Err(problems) => format!("would not read back ({problems})"),
        };
        let message = format!("`{}` is left as it was: formatted, it {reason}", self.name);
        Err(Draft::error(Code::CanonicalizationError, message)
            .hint("unless a limit is the cause, this is a fault in sdif; please report it")
            .about_file(Some(&self.name)))
    }

    fn canonical(&self) -> Canonical<'_> {
        Canonical::under(&self.doc, self.schema).expect("the formatter has checked the sort keys")
    }

    /// Whether the new text has fewer warnings. Some doubts rest on spacing or on the lack of quotes.
    /// Formatting would end them, and leave the data as doubtful as it was.
    fn hides_a_doubt(&self) -> bool {
        let count = |doc: &Document<'_>| settled::warnings(doc, self.schema).warning_count();
        let before = count(&self.doc);
        before > 0
            && self
                .loader
                .parse(&self.text())
                .is_ok_and(|again| count(&again) < before)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_text_with_the_same_meaning_passes() {
        let file = Formatter::new()
            .format(Input::new("a.sdif", "@sdif 1.0\na   1\n"))
            .unwrap();
        assert_eq!(file.check_read_back("@sdif 1.0\na 1\n"), Ok(()));
        let changed = file.check_read_back("@sdif 1.0\na 2\n").unwrap_err();
        assert!(changed[0].message().ends_with("would have another hash"));
        let broken = file.check_read_back("@sdif 1.0\na\n").unwrap_err();
        assert!(broken[0].message().contains("would not read back"));
    }
}
