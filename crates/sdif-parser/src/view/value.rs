use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use sdif_lexer::{list, quote, spelling};

use crate::Span;
use crate::data::{ReadAs, Typing};

/// The type that a value has by its spelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueKind {
    /// Bare `null`.
    Null,
    /// Bare `true` or `false`.
    Boolean,
    /// A bare number.
    Number,
    /// A bare `[list]`.
    List,
    /// Everything else, and everything quoted.
    String,
}

/// A field's value, a list item, a table cell or a term of a triple. It displays as its [text](Self::text).
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nsizes [1.50,\"2\"]\n")?;
/// let items: Vec<_> = doc.field("sizes").unwrap().items().collect();
/// assert_eq!((items[0].kind(), &*items[0].text()), (sdif::ValueKind::Number, "1.50"));
/// assert_eq!((items[1].kind(), &*items[1].text()), (sdif::ValueKind::String, "2"));
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Value<'d> {
    spelling: &'d str,
    span: Span,
    read_as: ReadAs,
}

impl<'d> Value<'d> {
    #[inline]
    pub(crate) fn new(spelling: &'d str, start: usize) -> Self {
        Self {
            spelling,
            span: Span::new(start, start + spelling.len()),
            read_as: ReadAs::Spelling,
        }
    }

    #[inline]
    pub(crate) fn at(span: Span, text: &'d str) -> Self {
        Self {
            spelling: span.slice(text),
            span,
            read_as: ReadAs::Spelling,
        }
    }

    #[inline]
    pub(crate) fn always_string(self, always_string: bool) -> Self {
        self.read_as(if always_string {
            ReadAs::Text
        } else {
            ReadAs::Spelling
        })
    }

    #[inline]
    pub(crate) fn read_as(self, read_as: ReadAs) -> Self {
        Self { read_as, ..self }
    }

    #[inline]
    pub(crate) fn is_always_string(&self) -> bool {
        matches!(self.read_as, ReadAs::Text)
    }

    #[inline]
    pub(crate) fn respelled<'s>(self, spelling: &'s str) -> Value<'s> {
        Value {
            spelling,
            span: self.span,
            read_as: self.read_as,
        }
    }

    /// The type. A cell of a `$` column is always a string.
    #[inline]
    pub fn kind(&self) -> ValueKind {
        match self.spelling {
            _ if self.is_always_string() => ValueKind::String,
            _ if matches!(self.read_as, ReadAs::Null) => ValueKind::Null,
            "null" => ValueKind::Null,
            "true" | "false" => ValueKind::Boolean,
            text if spelling::is_number(text) => ValueKind::Number,
            text if list::is_bracketed(text) && list::depth(text).is_some() => ValueKind::List,
            _ => ValueKind::String,
        }
    }

    /// The text: a quoted string decoded, anything else as written. A number keeps its digits.
    #[inline]
    pub fn text(&self) -> Cow<'d, str> {
        if let Some(inside) = quote::plain_inside(self.spelling) {
            Cow::Borrowed(inside)
        } else if self.is_quoted() {
            quote::unquote(self.spelling)
        } else {
            Cow::Borrowed(self.spelling)
        }
    }

    /// The value as written, with any quotes and escapes.
    #[inline]
    pub fn spelling(&self) -> &'d str {
        self.spelling
    }

    /// Whether the value is written as a quoted string.
    #[inline]
    pub fn is_quoted(&self) -> bool {
        quote::is_quoted(self.spelling)
    }

    /// Whether the value is a bare `null`.
    #[inline]
    pub fn is_null(&self) -> bool {
        match self.read_as {
            ReadAs::Null => true,
            ReadAs::Text => false,
            _ => self.spelling == "null",
        }
    }

    /// The text, if the value is a string. It is a copy only when the string has escapes.
    ///
    /// ```
    /// let doc = sdif::parse("@sdif 1.0\nname \"Ada L\"\nage 36\n")?;
    /// assert_eq!(doc.field("name").unwrap().as_str().as_deref(), Some("Ada L"));
    /// assert_eq!(doc.field("age").unwrap().as_str(), None);
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn as_str(&self) -> Option<Cow<'d, str>> {
        (self.kind() == ValueKind::String).then(|| self.text())
    }

    /// The boolean, if the value is one.
    pub fn as_bool(&self) -> Option<bool> {
        (self.kind() == ValueKind::Boolean).then(|| self.spelling == "true")
    }

    /// The integer, if the value is one that fits.
    pub fn as_i64(&self) -> Option<i64> {
        self.number()?.parse().ok()
    }

    /// The integer, if the value is one that fits and is not negative.
    pub fn as_u64(&self) -> Option<u64> {
        match self.number()? {
            "-0" => Some(0),
            digits => digits.parse().ok(),
        }
    }

    /// The nearest float, if the value is a number and not too large for one, as `1e999` is.
    pub fn as_f64(&self) -> Option<f64> {
        let float: f64 = self.number()?.parse().ok()?;
        float.is_finite().then_some(float)
    }

    fn number(&self) -> Option<&'d str> {
        (self.kind() == ValueKind::Number).then_some(self.spelling)
    }

    /// The items of a list. Any other value has none.
    pub fn items(&self) -> impl Iterator<Item = Value<'d>> + use<'d> {
        let (whole, start) = (self.spelling, self.span.start());
        let items = (self.kind() == ValueKind::List).then(|| list::items(whole));
        let typing = match self.read_as {
            ReadAs::ListOf(typing) => typing,
            _ => Typing::default(),
        };
        let item =
            move |item| typing.apply(Value::new(item, start + Span::of(item, whole).start()));
        items.into_iter().flatten().map(item)
    }

    /// Where the value stands in the source.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.span.range()
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text())
    }
}
