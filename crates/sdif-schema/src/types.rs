//! The types that a schema can name, and which values have them.

use std::fmt;

use foldhash::HashSet;
use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::trim;
use sdif_lexer::spelling::{self, NumberForm};
use sdif_lexer::window::name_len;
use sdif_lexer::{list, quote};
use sdif_parser::{Limits, Value, ValueKind};

use crate::calendar::{
    is_duration, is_exact_date_time, is_exact_duration, is_real_date, is_real_date_time,
};

/// A type, as a schema writes it.
#[derive(Clone, Debug)]
pub enum Type {
    /// Written `null`: no constraint.
    Any,
    /// Only `null`.
    Null,
    /// `true` or `false`.
    Boolean,
    /// A whole number.
    Integer,
    /// Any number.
    Decimal,
    /// Any text.
    String,
    /// Text that is not empty.
    Path,
    /// ASCII letters, digits and `_-./:`.
    Identifier,
    /// A real date.
    Date,
    /// A real date and time.
    DateTime,
    /// An ISO 8601 duration.
    Duration,
    /// An object. Its members are declared under dotted names.
    Object,
    /// One of the listed texts.
    Enum(Box<Choices>),
    /// A list of this type.
    List(Box<Type>),
    /// A primary key of this table.
    Ref(String),
}

/// The values of an `Enum`.
#[derive(Clone, Debug)]
pub struct Choices {
    /// In the schema's order.
    pub listed: Vec<String>,
    set: HashSet<String>,
}

impl Choices {
    /// Whether all are numbers, and so are read as such.
    pub fn are_numbers(&self) -> bool {
        self.listed.iter().all(|choice| spelling::is_number(choice))
    }
}

const SIMPLE: [(&str, Type); 12] = [
    ("null", Type::Any),
    ("Null", Type::Null),
    ("Boolean", Type::Boolean),
    ("Integer", Type::Integer),
    ("Decimal", Type::Decimal),
    ("String", Type::String),
    ("Path", Type::Path),
    ("Identifier", Type::Identifier),
    ("Date", Type::Date),
    ("DateTime", Type::DateTime),
    ("Duration", Type::Duration),
    ("Object", Type::Object),
];

/// Answers whether a text is a primary key of a table, plain or as `table#key`.
pub(crate) trait Keys {
    fn has(&self, table: &str, key: &str) -> bool;
}

/// For a value that is judged with no document at hand, where any reference may be right.
pub(crate) struct AnyKey;

impl Keys for AnyKey {
    fn has(&self, _: &str, _: &str) -> bool {
        true
    }
}

impl Type {
    /// The type written as `text`. The caller gives the error its place.
    pub(crate) fn parse(text: &str) -> Result<Self, Draft> {
        let mut inner = trim(text);
        let mut lists = 0;
        while let Some(item) = between(inner, "List<", '>') {
            inner = item;
            lists += 1;
        }
        if lists > Limits::MAX_DEPTH {
            let message = format!("lists nest deeper than {}", Limits::MAX_DEPTH);
            return Err(Draft::error(Code::Schema, message).hint("flatten the type"));
        }
        let mut parsed = Self::parse_scalar(inner)?;
        for _ in 0..lists {
            parsed = Self::List(Box::new(parsed));
        }
        Ok(parsed)
    }

    fn parse_scalar(text: &str) -> Result<Self, Draft> {
        if let Some(values) = between(text, "Enum(", ')') {
            return Self::parse_enum(values);
        }
        if let Some(table) = between(text, "Ref(", ')') {
            return Ok(Self::Ref(table.to_owned()));
        }
        for (name, simple) in SIMPLE {
            if name == text {
                return Ok(simple);
            }
        }
        Err(unknown_type(text))
    }

    fn parse_enum(values: &str) -> Result<Self, Draft> {
        // Read as a list where that works, so that a quoted value may hold a comma.
        let bracketed = format!("[{values}]");
        let items: Vec<_> = if list::depth(&bracketed).is_some() {
            list::items(&bracketed).collect()
        } else {
            values.split(',').map(trim).collect()
        };
        let mut listed = Vec::new();
        for item in items {
            if quote::is_quoted(item) {
                listed.push(quote::unquote(item).into_owned());
            } else if !item.is_empty() {
                listed.push(item.to_owned());
            }
        }
        if listed.is_empty() {
            let problem = Draft::error(Code::Schema, "this enum has no values");
            return Err(problem.hint("list them, as in `Enum(open,done)`"));
        }
        Ok(Self::one_of(listed))
    }

    pub(crate) fn one_of(listed: Vec<String>) -> Self {
        let set = listed.iter().cloned().collect();
        Self::Enum(Box::new(Choices { listed, set }))
    }

    /// The type of the items of the innermost list, or this one.
    pub fn innermost(&self) -> &Self {
        let mut inner = self;
        while let Self::List(item) = inner {
            inner = item;
        }
        inner
    }

    pub(crate) fn choices(&self) -> Vec<&str> {
        match self.innermost() {
            Self::Enum(choices) => choices.listed.iter().map(String::as_str).collect(),
            Self::Boolean => vec!["true", "false"],
            _ => Vec::new(),
        }
    }

    /// Whether a bare `null` is a value of this type, and not the lack of one.
    pub(crate) fn includes_null(&self) -> bool {
        matches!(self, Self::Null)
            || matches!(self, Self::Enum(choices) if choices.set.contains("null"))
    }

    #[inline]
    pub(crate) fn accepts(&self, value: Value<'_>, keys: &impl Keys) -> bool {
        match self {
            Self::Any | Self::String => true,
            Self::Null => value.is_null(),
            Self::Boolean => value.kind() == ValueKind::Boolean,
            Self::Integer => {
                value.kind() == ValueKind::Number
                    && spelling::number_form(value.spelling()) == Some(NumberForm::Integer)
            }
            Self::Decimal => value.kind() == ValueKind::Number,
            Self::List(item) => {
                value.kind() == ValueKind::List
                    && value.items().all(|each| item.accepts(each, keys))
            }
            _ => self.accepts_text(&value.text(), keys),
        }
    }

    /// Whether a string with this text has the type.
    #[inline]
    pub(crate) fn accepts_text(&self, text: &str, keys: &impl Keys) -> bool {
        match self {
            Self::Any | Self::String => true,
            Self::Path => !text.is_empty(),
            Self::Identifier => !text.is_empty() && name_len(text.as_bytes()) == text.len(),
            Self::Date => is_real_date(text),
            Self::DateTime => is_real_date_time(text),
            Self::Duration => is_duration(text),
            Self::Enum(choices) => choices.set.contains(text),
            Self::Ref(table) => keys.has(table, text),
            Self::Null
            | Self::Boolean
            | Self::Integer
            | Self::Decimal
            | Self::Object
            | Self::List(_) => false,
        }
    }

    /// Whether `value` has the type, and earns no warning.
    #[inline]
    pub(crate) fn accepts_exactly(&self, value: Value<'_>, keys: &impl Keys) -> bool {
        match self {
            Self::String | Self::Path if value.kind() == ValueKind::List => false,
            Self::DateTime => is_exact_date_time(&value.text()),
            Self::Duration => is_exact_duration(&value.text()),
            Self::List(item) => {
                value.kind() == ValueKind::List
                    && value.items().all(|each| item.accepts_exactly(each, keys))
            }
            _ => self.accepts(value, keys),
        }
    }

    /// Whether `text`, which has the type, is in a form that earns a warning.
    pub(crate) fn is_loose(&self, text: &str) -> bool {
        match self {
            Self::DateTime => !is_exact_date_time(text),
            Self::Duration => !is_exact_duration(text),
            _ => false,
        }
    }

    /// Whether the type is of free text. It lets a list or an object pass, with a warning.
    pub(crate) fn is_text(&self) -> bool {
        matches!(self, Self::String | Self::Path | Self::Identifier)
    }

    /// Whether an object has the type.
    pub(crate) fn accepts_objects(&self) -> bool {
        matches!(self, Self::Any | Self::Object) || self.is_text()
    }

    /// What a value of the type looks like.
    pub(crate) fn advice(&self) -> &'static str {
        match self {
            Self::Any | Self::String | Self::Path => "write some text",
            Self::Null => "write `null`, without quotes",
            Self::Boolean => "write `true` or `false`, without quotes",
            Self::Integer => {
                "write a whole number such as `42`, with no quotes and no leading zero"
            }
            Self::Decimal => "write a number such as `1.50`, with no quotes and no leading zero",
            Self::Identifier => "use only ASCII letters, digits, `_`, `-`, `.`, `/` and `:`",
            Self::Date => "write a real date such as `2026-05-20`",
            Self::DateTime => "write a real date and time such as `2026-05-20T18:00:00Z`",
            Self::Duration => "write an ISO 8601 duration such as `P3D` or `PT1H30M`",
            Self::Object => "write `key:`, and indent its fields under it",
            Self::Enum(_) => "write one of the listed values",
            Self::List(_) => "write `[a,b]`, or a block of `- value` lines",
            Self::Ref(_) => "write the primary key of one of its rows, or add the row",
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Enum(choices) => write!(f, "Enum({})", choices.listed.join(",")),
            Self::List(item) => write!(f, "List<{item}>"),
            Self::Ref(table) => write!(f, "Ref({table})"),
            Self::Any => f.write_str("null"),
            simple => write!(f, "{simple:?}"),
        }
    }
}

/// The error for a name that is no type.
fn unknown_type(text: &str) -> Draft {
    let problem = Draft::error(Code::Schema, format!("unknown type `{}`", shown(text)));
    let names = SIMPLE.map(|(name, _)| name);
    if let Some(suggestion) = did_you_mean(text, names) {
        return problem.hint(suggestion);
    }
    let stem = text.split(['(', '<', '[']).next().unwrap_or(text);
    for (name, example) in [
        ("Enum", "Enum(a,b)"),
        ("List", "List<String>"),
        ("Ref", "Ref(table)"),
    ] {
        if name == stem || did_you_mean(stem, [name]).is_some() {
            return problem.hint(format!("did you mean `{example}`?"));
        }
    }
    problem.hint(format!(
        "the types are {}, Enum(a,b), List<T> and Ref(table); `null` allows anything",
        names[1..].join(", ")
    ))
}

/// What stands between `open` and `close`, if `text` starts and ends with them.
fn between<'t>(text: &'t str, open: &str, close: char) -> Option<&'t str> {
    Some(trim(text.strip_prefix(open)?.strip_suffix(close)?))
}
