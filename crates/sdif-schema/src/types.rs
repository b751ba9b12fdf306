//! The types that a schema can name, and which values have them.

use std::fmt;

use foldhash::HashSet;
use jiff::fmt::temporal::{Pieces, SpanParser};
use sdif_diagnostic::shown;
use sdif_diagnostic::suggest::did_you_mean;
use sdif_lexer::line::trim;
use sdif_lexer::spelling::{self, NumberForm};
use sdif_lexer::window::name_len;
use sdif_lexer::{list, quote};
use sdif_parser::{Limits, Value, ValueKind};

#[derive(Clone, Debug)]
pub(crate) enum Type {
    /// Written `null`: no constraint.
    Any,
    Null,
    Boolean,
    Integer,
    Decimal,
    String,
    Path,
    Identifier,
    Date,
    DateTime,
    Duration,
    Enum(Box<Choices>),
    List(Box<Type>),
    Ref(String),
}

#[derive(Clone, Debug)]
pub(crate) struct Choices {
    pub(crate) listed: Vec<String>,
    set: HashSet<String>,
}

const SIMPLE: [(&str, Type); 11] = [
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
];

/// Answers whether a table has a row with a primary key.
pub(crate) trait Keys {
    fn has(&self, table: &str, key: &str) -> bool;
}

impl Type {
    /// The type written as `text`; the error is a message and a hint.
    pub(crate) fn parse(text: &str) -> Result<Self, (String, String)> {
        let mut inner = trim(text);
        let mut lists = 0;
        while let Some(item) = inner
            .strip_prefix("List<")
            .and_then(|rest| rest.strip_suffix('>'))
        {
            (inner, lists) = (trim(item), lists + 1);
        }
        if lists > Limits::MAX_DEPTH {
            return Err((
                format!("lists nest deeper than {}", Limits::MAX_DEPTH),
                "flatten the type".to_owned(),
            ));
        }
        Ok((0..lists).fold(Self::parse_scalar(inner)?, |item, _| {
            Self::List(Box::new(item))
        }))
    }

    fn parse_scalar(text: &str) -> Result<Self, (String, String)> {
        let argument = |name: &str| {
            text.strip_prefix(name)?
                .strip_prefix('(')?
                .strip_suffix(')')
                .map(trim)
        };
        if let Some(values) = argument("Enum") {
            let bracketed = format!("[{values}]");
            let items: Vec<_> = if list::depth(&bracketed).is_some() {
                list::items(&bracketed).collect()
            } else {
                values.split(',').map(trim).collect()
            };
            let decode = |item: &str| {
                if quote::is_quoted(item) {
                    quote::unquote(item).into_owned()
                } else {
                    item.to_owned()
                }
            };
            let listed: Vec<_> = items
                .into_iter()
                .filter(|item| !item.is_empty())
                .map(decode)
                .collect();
            if listed.is_empty() {
                return Err((
                    "this enum has no values".to_owned(),
                    "list them, as in `Enum(open,done)`".to_owned(),
                ));
            }
            return Ok(Self::Enum(Box::new(Choices {
                set: listed.iter().cloned().collect(),
                listed,
            })));
        }
        if let Some(table) = argument("Ref") {
            return Ok(Self::Ref(table.to_owned()));
        }
        SIMPLE.into_iter().find(|(name, _)| *name == text).map(|(_, simple)| simple).ok_or_else(|| {
            let names = SIMPLE.map(|(name, _)| name);
            let stem = text.split(['(', '<', '[']).next().unwrap_or(text);
            let generic = [("Enum", "Enum(a,b)"), ("List", "List<String>"), ("Ref", "Ref(table)")];
            let shape =
                generic.iter().find(|(name, _)| *name == stem || did_you_mean(stem, [*name]).is_some());
            let hint = did_you_mean(text, names)
                .or_else(|| shape.map(|(_, shape)| format!("did you mean `{shape}`?")));
            let all = || {
                format!(
                    "the types are {}, Enum(a,b), List<T> and Ref(table); `null` allows anything",
                    names[1..].join(", ")
                )
            };
            (format!("unknown type `{}`", shown(text)), hint.unwrap_or_else(all))
        })
    }

    /// The type of the items of the innermost list, or this one.
    pub(crate) fn innermost(&self) -> &Self {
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
            Self::Date => is_date(text),
            Self::DateTime => is_date_time(text),
            Self::Duration => is_duration(text),
            Self::Enum(choices) => choices.set.contains(text),
            Self::Ref(table) => {
                let qualified = || text.strip_prefix(table.as_str())?.strip_prefix('#');
                keys.has(table, text) || qualified().is_some_and(|key| keys.has(table, key))
            }
            Self::Null | Self::Boolean | Self::Integer | Self::Decimal | Self::List(_) => false,
        }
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

fn is_date(text: &str) -> bool {
    let is_basic = text.len() == 8 && text.bytes().all(|byte| byte.is_ascii_digit());
    (is_basic || spelling::is_date(text)) && text.parse::<jiff::civil::Date>().is_ok()
}

// jiff also reads extensions of ISO 8601: a space for the `T`, zone names, and offsets past a day.
fn is_date_time(text: &str) -> bool {
    const DAY: i32 = 24 * 60 * 60;
    let is_real = |pieces: Pieces<'_>| {
        pieces.time().is_some()
            && pieces
                .to_numeric_offset()
                .is_none_or(|offset| offset.seconds().abs() < DAY)
    };
    text.contains('T') && !text.ends_with(']') && Pieces::parse(text).is_ok_and(is_real)
}

fn is_duration(text: &str) -> bool {
    static PARSER: SpanParser = SpanParser::new();
    text.starts_with('P') && PARSER.parse_span(text).is_ok()
}
