//! Fills a tape with the values that serde gives.

use std::cell::Cell;
use std::fmt::{self, Display};

use sdif_diagnostic::shown;
use sdif_emit::Term;
use sdif_lexer::spelling::is_number;
use sdif_parser::{Limits, Span};
use serde::ser::{self, Serialize};

use super::float::{Float, push_float};
use super::{Deepest, Style};
use crate::tape::{Kind, MAX_KEYS, Tape};

/// `value` on a tape, if SDIF can hold it in that `style`.
pub(super) fn record<T: Serialize + ?Sized>(
    value: &T,
    style: Style,
) -> Result<Tape<'static>, Error> {
    let mut recorder = Recorder::default();
    value.serialize(&mut recorder)?;
    recorder.finish(style)
}

/// Why SDIF cannot hold a value. It is boxed to keep every `Outcome` in registers.
#[derive(Debug)]
pub(super) struct Error(Box<str>);

pub(super) type Outcome = Result<(), Error>;

impl Error {
    #[cold]
    fn new(reason: impl Display) -> Self {
        Self(reason.to_string().into())
    }

    fn too_large() -> Self {
        Self::new("it is larger than 4 GiB")
    }

    fn too_deep() -> Self {
        Self::new(format_args!("it nests deeper than {}", Limits::MAX_DEPTH))
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

impl ser::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self::new(message)
    }
}

/// What the next scalar is taken for.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Mode {
    #[default]
    Value,
    Key,
    Number,
    Term,
    /// A term that its value alone might not give back.
    SpelledTerm,
}

#[derive(Default)]
pub(super) struct Recorder {
    pub(super) tape: Tape<'static>,
    /// The scalars, end to end. This becomes the tape's text.
    text: String,
    pub(super) mode: Mode,
    /// Whether the term being recorded has learnt that it should give its spelling. One that serde
    /// has copied into a buffer on the way has not, and gives its value.
    pub(super) asked_for_spelling: Cell<bool>,
    /// The length of the tape at the latest `Some`.
    pub(super) some_at: Option<usize>,
}

impl Recorder {
    #[inline]
    pub(super) fn scalar(&mut self, kind: Kind, text: &str) -> Outcome {
        if self.mode != Mode::Value {
            return self.scalar_by_mode(kind, text);
        }
        let start = self.text.len();
        self.text.push_str(text);
        self.end_scalar(kind, start)
    }

    #[inline]
    pub(super) fn string(&mut self, text: &str) -> Outcome {
        if self.mode == Mode::Key {
            self.mode = Mode::Value;
            self.tape.key(text);
            return Ok(());
        }
        self.scalar(Kind::String, text)
    }

    /// Puts the text from `start` on the tape.
    #[inline]
    fn end_scalar(&mut self, kind: Kind, start: usize) -> Outcome {
        if self.text.len() > Limits::MAX_SIZE {
            return Err(Error::too_large());
        }
        self.tape.push(kind, Span::new(start, self.text.len()));
        Ok(())
    }

    fn scalar_by_mode(&mut self, kind: Kind, text: &str) -> Outcome {
        let is_spelling = self.asked_for_spelling.get();
        match std::mem::take(&mut self.mode) {
            Mode::Value => self.scalar(kind, text),
            Mode::Key if kind == Kind::Null => Err(Error::new("a map key is null")),
            Mode::Key => {
                self.tape.key(text);
                Ok(())
            }
            Mode::Number if is_number(text) => self.scalar(Kind::Number, text),
            Mode::Number => Err(Error::new(format_args!(
                "`{}` is not a number",
                shown(text)
            ))),
            Mode::Term if kind == Kind::String && !is_spelling => {
                self.scalar(Kind::Term, Term::from(text).value().spelling())
            }
            Mode::SpelledTerm if !is_spelling => Err(Error::new(format_args!(
                "the term `{}` would lose its spelling inside a flattened enum; give the enum a \
                 `tag`, or do not flatten it",
                shown(text)
            ))),
            Mode::Term | Mode::SpelledTerm => self.scalar(Kind::Term, text),
        }
    }

    #[inline]
    pub(super) fn float(&mut self, value: impl Float) -> Outcome {
        if !value.into().is_finite() {
            return Err(Error::new(format_args!("{value:?} is not a finite number")));
        }
        if self.mode != Mode::Value {
            return self.scalar_by_mode(Kind::Number, &format!("{value:?}"));
        }
        let start = self.text.len();
        push_float(&mut self.text, value);
        self.end_scalar(Kind::Number, start)
    }

    #[inline]
    pub(super) fn open(&mut self, kind: Kind) -> Outcome {
        if self.mode != Mode::Value {
            return Err(Error::new(
                "a map key is not a string, a number or a boolean",
            ));
        }
        if self.tape.depth() > Limits::MAX_DEPTH + 2 {
            return Err(Error::too_deep());
        }
        self.tape.open(kind);
        Ok(())
    }

    fn finish(self, style: Style) -> Result<Tape<'static>, Error> {
        let mut tape = self.tape;
        tape.text = self.text.into();
        if tape.key_count() > MAX_KEYS {
            return Err(Error::too_large());
        }
        if let Some(repeated) = tape.repeated_key() {
            let key = shown(repeated.second.key());
            return Err(Error::new(format_args!("the key `{key}` is repeated")));
        }
        if Deepest::beyond(Limits::MAX_DEPTH, &tape, style).is_some() {
            return Err(Error::too_deep());
        }
        Ok(tape)
    }
}
