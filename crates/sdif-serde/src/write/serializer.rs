//! serde's values onto a tape. Enums are tagged externally, as in JSON.

use std::any::type_name;
use std::cell::Cell;
use std::fmt::{self, Display, Write};

use sdif_diagnostic::{Code, Diagnostics, Draft, shown};
use sdif_emit::{Term, Triple};
use sdif_lexer::spelling::is_number;
use sdif_parser::data::{NUMBER_TOKEN, SPELLED_TERM_TOKEN, TERM_TOKEN};
use sdif_parser::{Limits, Span};
use serde::ser::{self, Serialize, SerializeSeq};

use super::Deepest;
use crate::tape::{Kind, Tape};

/// `value` on a tape, if SDIF can hold it.
pub(super) fn record<T: Serialize + ?Sized>(value: &T) -> Result<Tape<'static>, Diagnostics> {
    record_and_check(value).map_err(|Error(reason)| {
        let message = format!("cannot write this value as SDIF: {reason}");
        Draft::error(Code::Serialize, message).about_file(None)
    })
}

fn record_and_check<T: Serialize + ?Sized>(value: &T) -> Result<Tape<'static>, Error> {
    let mut recorder = Recorder {
        tape: Tape::default(),
        mode: Mode::Value,
        asked_for_spelling: Cell::new(false),
        some_at: None,
    };
    value.serialize(&mut recorder)?;
    let tape = recorder.tape;
    if let Some(repeated) = tape.repeated_key() {
        let key = shown(repeated.second.key());
        return Err(Error(format!("the key `{key}` is repeated")));
    }
    if Deepest::of(tape.root()).depth > Limits::MAX_DEPTH {
        return Err(too_deep());
    }
    Ok(tape)
}

#[derive(Debug)]
struct Error(String);

fn too_deep() -> Error {
    Error(format!("it nests deeper than {}", Limits::MAX_DEPTH))
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

impl ser::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self(message.to_string())
    }
}

/// What the next scalar is taken for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Value,
    Key,
    Number,
    Term,
    /// A term that its value alone might not give back.
    SpelledTerm,
}

struct Recorder {
    tape: Tape<'static>,
    mode: Mode,
    /// Whether the term being recorded has learnt that it should give its spelling. One that serde
    /// has copied into a buffer on the way has not, and gives its value.
    asked_for_spelling: Cell<bool>,
    /// The length of the tape at the latest `Some`.
    some_at: Option<usize>,
}

type Outcome = Result<(), Error>;

impl Recorder {
    fn scalar(&mut self, kind: Kind, value: impl Display) -> Outcome {
        let kind = match std::mem::replace(&mut self.mode, Mode::Value) {
            Mode::Value | Mode::Number => kind,
            Mode::SpelledTerm if !self.asked_for_spelling.get() => {
                let reason = format!(
                    "the term `{}` would lose its spelling inside a flattened enum; \
                     give the enum a `tag`, or do not flatten it",
                    shown(&value.to_string())
                );
                return Err(Error(reason));
            }
            Mode::Term | Mode::SpelledTerm => Kind::Term,
            Mode::Key if kind == Kind::Null => return Err(Error("a map key is null".to_owned())),
            Mode::Key => {
                self.tape.key(&value.to_string());
                return Ok(());
            }
        };
        let text = self.tape.text.to_mut();
        let start = text.len();
        let quote = if kind == Kind::String { "\"" } else { "" };
        write!(text, "{quote}{value}{quote}").map_err(ser::Error::custom)?;
        let end = text.len();
        if end > Limits::MAX_SIZE {
            return Err(Error("it is larger than 4 GiB".to_owned()));
        }
        self.tape.push(kind, Span::new(start, end));
        Ok(())
    }

    fn float(&mut self, is_finite: bool, value: impl fmt::Debug) -> Outcome {
        if is_finite {
            self.scalar(Kind::Number, format_args!("{value:?}"))
        } else {
            Err(Error(format!("{value:?} is not a finite number")))
        }
    }

    /// Opens a container, inside an object of one member if it belongs to a `variant`.
    fn open(&mut self, kind: Kind, variant: Option<&str>) -> Result<Container<'_>, Error> {
        if self.mode != Mode::Value {
            return Err(Error(
                "a map key is not a string, a number or a boolean".to_owned(),
            ));
        }
        if self.tape.depth() > Limits::MAX_DEPTH + 2 {
            return Err(too_deep());
        }
        if let Some(variant) = variant {
            self.tape.push(Kind::Object, Span::at(0));
            self.tape.key(variant);
        }
        self.tape.push(kind, Span::at(0));
        Ok(Container {
            recorder: self,
            levels: 1 + usize::from(variant.is_some()),
        })
    }
}

/// Defines methods that record a value of their type as a scalar of one kind.
macro_rules! scalars {
    ($kind:ident: $($method:ident $type:ty),*) => {$(
        fn $method(self, value: $type) -> Outcome {
            self.scalar(Kind::$kind, value)
        }
    )*};
}

impl<'r> ser::Serializer for &'r mut Recorder {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Container<'r>;
    type SerializeTuple = Container<'r>;
    type SerializeTupleStruct = Container<'r>;
    type SerializeTupleVariant = Container<'r>;
    type SerializeMap = Container<'r>;
    type SerializeStruct = Container<'r>;
    type SerializeStructVariant = Container<'r>;

    scalars!(Boolean: serialize_bool bool);
    scalars!(String: serialize_char char);
    scalars!(Number: serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64);
    scalars!(Number: serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64);
    scalars!(Number: serialize_i128 i128, serialize_u128 u128);

    /// A term or a number gives its exact spelling to a format that is not for reading.
    fn is_human_readable(&self) -> bool {
        self.asked_for_spelling.set(true);
        matches!(self.mode, Mode::Value | Mode::Key)
    }

    fn serialize_str(self, text: &str) -> Outcome {
        match self.mode {
            Mode::Number if is_number(text) => self.scalar(Kind::Number, text),
            Mode::Number => Err(Error(format!("`{}` is not a number", shown(text)))),
            Mode::Term if !self.asked_for_spelling.get() => {
                self.scalar(Kind::Term, Term::from(text))
            }
            _ => self.scalar(Kind::String, text),
        }
    }

    /// An empty relation set is not written, since `rel []` would be a field and move the hash.
    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, items: I) -> Outcome {
        let mut items = items.into_iter().peekable();
        let is_empty_relation_set = self.tape.is_at_top_level_key("rel")
            // Only the type tells an empty list of triples from any other, which is data.
            && type_name::<I::Item>() == type_name::<&Triple>()
            && self.some_at != Some(self.tape.len())
            && items.peek().is_none();
        if is_empty_relation_set {
            return Ok(());
        }
        let mut sequence = self.open(Kind::Array, None)?;
        for item in items {
            sequence.serialize_element(&item)?;
        }
        sequence.close()
    }

    fn serialize_f32(self, value: f32) -> Outcome {
        self.float(value.is_finite(), value)
    }

    fn serialize_f64(self, value: f64) -> Outcome {
        self.float(value.is_finite(), value)
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Outcome {
        self.collect_seq(bytes)
    }

    fn serialize_none(self) -> Outcome {
        self.serialize_unit()
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome {
        self.some_at = Some(self.tape.len());
        value.serialize(self)
    }

    fn serialize_unit(self) -> Outcome {
        self.scalar(Kind::Null, "null")
    }

    fn serialize_unit_struct(self, _: &'static str) -> Outcome {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Outcome {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Outcome {
        if self.mode == Mode::Value {
            self.asked_for_spelling.set(false);
            self.mode = match name {
                NUMBER_TOKEN => Mode::Number,
                TERM_TOKEN => Mode::Term,
                SPELLED_TERM_TOKEN => Mode::SpelledTerm,
                _ => Mode::Value,
            };
        }
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Outcome {
        let mut object = self.open(Kind::Object, None)?;
        object.member(variant, value)?;
        object.close()
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Container<'r>, Error> {
        self.open(Kind::Array, None)
    }

    fn serialize_tuple(self, _: usize) -> Result<Container<'r>, Error> {
        self.open(Kind::Array, None)
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Result<Container<'r>, Error> {
        self.open(Kind::Array, None)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Container<'r>, Error> {
        self.open(Kind::Array, Some(variant))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Container<'r>, Error> {
        self.open(Kind::Object, None)
    }

    fn serialize_struct(self, _: &'static str, _: usize) -> Result<Container<'r>, Error> {
        self.open(Kind::Object, None)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Container<'r>, Error> {
        self.open(Kind::Object, Some(variant))
    }
}

/// A container being filled.
struct Container<'r> {
    recorder: &'r mut Recorder,
    /// How many containers to close: two for an enum's variant, which is wrapped in an object.
    levels: usize,
}

impl Container<'_> {
    fn member<T: Serialize + ?Sized>(&mut self, key: &str, value: &T) -> Outcome {
        self.recorder.tape.key(key);
        value.serialize(&mut *self.recorder)
    }

    fn close(self) -> Outcome {
        for _ in 0..self.levels {
            self.recorder.tape.close(0);
        }
        Ok(())
    }
}

/// Implements each trait for `Container`. A method marked `(key)` also takes the value's key.
macro_rules! containers {
    ($($trait:ident $method:ident $(($key:ident))?;)*) => {$(
        impl ser::$trait for Container<'_> {
            type Ok = ();
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(
                &mut self,
                $($key: &'static str,)?
                value: &T,
            ) -> Outcome {
                $(self.recorder.tape.key($key);)?
                value.serialize(&mut *self.recorder)
            }

            fn end(self) -> Outcome {
                self.close()
            }
        }
    )*};
}

containers! {
    SerializeSeq serialize_element;
    SerializeTuple serialize_element;
    SerializeTupleStruct serialize_field;
    SerializeTupleVariant serialize_field;
    SerializeStruct serialize_field(key);
    SerializeStructVariant serialize_field(key);
}

impl ser::SerializeMap for Container<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Outcome {
        self.recorder.mode = Mode::Key;
        key.serialize(&mut *self.recorder)
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome {
        value.serialize(&mut *self.recorder)
    }

    fn end(self) -> Outcome {
        self.close()
    }
}
