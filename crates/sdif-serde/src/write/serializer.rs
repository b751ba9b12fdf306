//! serde's calls, as work for the recorder. Enums are tagged externally, as in JSON.

use std::any::type_name;

use sdif_emit::Triple;
use sdif_parser::data::{NUMBER_TOKEN, SPELLED_TERM_TOKEN, TERM_TOKEN};
use serde::ser::{self, Serialize, SerializeSeq};

use super::recorder::{Error, Mode, Outcome, Recorder};
use crate::tape::Kind;

/// Defines methods that record an integer of their type.
macro_rules! integers {
    ($($method:ident $type:ty),*) => {$(
        #[inline]
        fn $method(self, value: $type) -> Outcome {
            self.scalar(Kind::Number, itoa::Buffer::new().format(value))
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

    integers!(serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64);
    integers!(serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64);
    integers!(serialize_i128 i128, serialize_u128 u128);

    /// A term or a number gives its exact spelling to a format that is not for reading.
    fn is_human_readable(&self) -> bool {
        self.asked_for_spelling.set(true);
        matches!(self.mode, Mode::Value | Mode::Key)
    }

    #[inline]
    fn serialize_bool(self, value: bool) -> Outcome {
        self.scalar(Kind::Boolean, if value { "true" } else { "false" })
    }

    fn serialize_char(self, value: char) -> Outcome {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    fn serialize_str(self, text: &str) -> Outcome {
        self.string(text)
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
        let mut sequence = Container::open(self, Kind::Array)?;
        for item in items {
            sequence.serialize_element(&item)?;
        }
        sequence.close()
    }

    #[inline]
    fn serialize_f32(self, value: f32) -> Outcome {
        self.float(value)
    }

    #[inline]
    fn serialize_f64(self, value: f64) -> Outcome {
        self.float(value)
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Outcome {
        self.collect_seq(bytes)
    }

    #[inline]
    fn serialize_none(self) -> Outcome {
        self.serialize_unit()
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome {
        self.some_at = Some(self.tape.len());
        value.serialize(self)
    }

    #[inline]
    fn serialize_unit(self) -> Outcome {
        self.scalar(Kind::Null, "null")
    }

    fn serialize_unit_struct(self, _: &'static str) -> Outcome {
        self.serialize_unit()
    }

    #[inline]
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
        let object = Container::open(self, Kind::Object)?;
        object.recorder.tape.field(variant);
        value.serialize(&mut *object.recorder)?;
        object.close()
    }

    #[inline]
    fn serialize_seq(self, _: Option<usize>) -> Result<Container<'r>, Error> {
        Container::open(self, Kind::Array)
    }

    fn serialize_tuple(self, _: usize) -> Result<Container<'r>, Error> {
        Container::open(self, Kind::Array)
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Result<Container<'r>, Error> {
        Container::open(self, Kind::Array)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Container<'r>, Error> {
        Container::open_variant(self, Kind::Array, variant)
    }

    #[inline]
    fn serialize_map(self, _: Option<usize>) -> Result<Container<'r>, Error> {
        Container::open(self, Kind::Object)
    }

    #[inline]
    fn serialize_struct(self, _: &'static str, _: usize) -> Result<Container<'r>, Error> {
        Container::open(self, Kind::Object)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Container<'r>, Error> {
        Container::open_variant(self, Kind::Object, variant)
    }
}

/// A container being filled.
pub(super) struct Container<'r> {
    recorder: &'r mut Recorder,
    /// How many containers to close: two for an enum's variant, which is wrapped in an object.
    levels: usize,
}

impl<'r> Container<'r> {
    #[inline]
    fn open(recorder: &'r mut Recorder, kind: Kind) -> Result<Self, Error> {
        recorder.open(kind)?;
        Ok(Self {
            recorder,
            levels: 1,
        })
    }

    fn open_variant(
        recorder: &'r mut Recorder,
        kind: Kind,
        variant: &'static str,
    ) -> Result<Self, Error> {
        recorder.open(Kind::Object)?;
        recorder.tape.field(variant);
        recorder.open(kind)?;
        Ok(Self {
            recorder,
            levels: 2,
        })
    }

    #[inline]
    fn close(self) -> Outcome {
        for _ in 0..self.levels {
            self.recorder.tape.close();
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

            #[inline]
            fn $method<T: Serialize + ?Sized>(
                &mut self,
                $($key: &'static str,)?
                value: &T,
            ) -> Outcome {
                $(self.recorder.tape.field($key);)?
                value.serialize(&mut *self.recorder)
            }

            #[inline]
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

    #[inline]
    fn end(self) -> Outcome {
        self.close()
    }
}
