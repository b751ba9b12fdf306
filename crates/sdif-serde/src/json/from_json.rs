//! JSON, or JSON Lines, as SDIF.

use std::fmt;
use std::io::{self, Write};

use sdif_diagnostic::{Code, Diagnostics, Draft};
use sdif_parser::{Limits, Span};

use super::faults;
use super::parse::{parse, parse_lines};
use crate::tape::{Item, Tape};
use crate::write::{Deepest, Style, write, write_to_string};

/// A JSON value that is ready to be written as SDIF. It displays as that text.
///
/// ```
/// let converted = sdif::FromJson::new(r#"{"id": 7}"#, Some("in.json"), Default::default())?;
/// assert!(converted.warnings().is_empty());
/// assert_eq!(converted.to_string(), "@sdif 1.0\nid 7\n");
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Debug)]
pub struct FromJson<'a> {
    tape: Tape<'a>,
    name: Option<String>,
    max_depth: usize,
    is_compact: bool,
    is_flat: bool,
    warnings: Diagnostics,
}

impl<'a> FromJson<'a> {
    /// Reads `json`, from the file called `name`, for an SDIF reader with these `limits`.
    ///
    /// # Errors
    /// `SDIF_JSON` for malformed JSON, JSON Lines or a repeated key, and
    /// `SDIF_POLICY_NESTING_DEPTH` when the SDIF would nest deeper than any reader allows.
    pub fn new(json: &'a str, name: Option<&str>, limits: Limits) -> Result<Self, Diagnostics> {
        Self::of(parse(json, Code::Json), json, name, limits)
    }

    /// Reads JSON Lines as one array, and is otherwise as [`new`](Self::new). Blank lines are
    /// passed over.
    ///
    /// ```
    /// let lines = "{\"id\": 1}\n{\"id\": 2}\n";
    /// let converted = sdif::FromJson::lines(lines, None, Default::default())?;
    /// assert_eq!(converted.to_string(), "@sdif 1.0\n__value[id]:\n  1\n  2\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// `SDIF_JSON` at the first line that is not exactly one value, or as for [`new`](Self::new).
    pub fn lines(json: &'a str, name: Option<&str>, limits: Limits) -> Result<Self, Diagnostics> {
        Self::of(parse_lines(json), json, name, limits)
    }

    fn of(
        parsed: Result<Tape<'a>, Draft>,
        json: &str,
        name: Option<&str>,
        limits: Limits,
    ) -> Result<Self, Diagnostics> {
        let locate = |problem: Draft| problem.in_text(json, name);
        let tape = parsed.map_err(locate)?;
        if let Some(repeated) = tape.repeated_key() {
            return Err(locate(faults::repeated_key(repeated)));
        }
        if let Some(deepest) = Deepest::beyond(Limits::MAX_DEPTH, &tape, Style::Portable) {
            return Err(locate(faults::too_deep().at(first_byte(deepest.item))));
        }
        let converted = Self {
            tape,
            name: name.map(str::to_owned),
            max_depth: limits.max_depth,
            is_compact: false,
            is_flat: false,
            warnings: Diagnostics::default(),
        };
        Ok(converted.measured())
    }

    /// Whether the SDIF spends fewer tokens, as that of `to_string_compact` does.
    ///
    /// ```
    /// let json = r#"{"größe": [[1, 2], [3, 4]]}"#;
    /// let converted = sdif::FromJson::new(json, None, Default::default())?.compact(true);
    /// assert_eq!(converted.to_string(), "@sdif 1.0\ngröße [[1,2],[3,4]]\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    #[must_use]
    pub fn compact(mut self, compact: bool) -> Self {
        self.is_compact = compact;
        self.measured()
    }

    /// Whether like records that hold objects become a table with dotted columns. The rest is then
    /// [compact](Self::compact) too. `Reader::unflatten` reads the value back.
    ///
    /// ```
    /// let json = r#"{"t": [{"id": 1, "price": {"net": 5, "v.a.t": 1}}]}"#;
    /// let converted = sdif::FromJson::new(json, None, Default::default())?.flatten(true);
    /// assert!(converted.to_string().contains("t[id,price.net,price.v_x002E_a_x002E_t]:"));
    /// # Ok::<(), sdif::Error>(())
    /// ```
    #[must_use]
    pub fn flatten(mut self, flatten: bool) -> Self {
        self.is_flat = flatten;
        self.measured()
    }

    /// Sorts the members of every object, so that equal values give equal text.
    ///
    /// ```
    /// let converted = sdif::FromJson::new(r#"{"b": {}, "a": {}}"#, None, Default::default())?;
    /// assert_eq!(converted.sort_keys().to_string(), "@sdif 1.0\na:\nb:\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    #[must_use]
    pub fn sort_keys(mut self) -> Self {
        self.tape.sort_keys();
        self
    }

    fn style(&self) -> Style {
        Style::new(self.is_compact, self.is_flat)
    }

    /// Depth depends on the style, so the warning is worked out again when that changes.
    fn measured(mut self) -> Self {
        self.warnings = match Deepest::beyond(self.max_depth, &self.tape, self.style()) {
            Some(deepest) => faults::deeper_than_limit(deepest.depth, self.max_depth)
                .at(first_byte(deepest.item))
                .in_text(&self.tape.text, self.name.as_deref()),
            None => Diagnostics::default(),
        };
        self
    }

    /// A warning if the SDIF nests deeper than the limits let a reader go.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    pub(super) fn text(&self) -> String {
        write_to_string(&self.tape, self.style())
    }

    /// Streams the SDIF to `writer`, which need not be buffered.
    ///
    /// # Errors
    /// When `writer` fails.
    pub fn write_to(&self, mut writer: impl Write) -> io::Result<()> {
        write(&self.tape, self.style(), &mut writer)
    }
}

impl fmt::Display for FromJson<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text())
    }
}

fn first_byte(item: Item<'_>) -> Span {
    Span::new(item.span().start(), item.span().start() + 1)
}
