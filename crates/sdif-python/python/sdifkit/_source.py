"""What is read: text, the options to read it under, and schemas."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict

from . import _native
from ._typed import adapter_of, json_schema_of, name_of

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

Text: TypeAlias = str | bytes | bytearray

UNNAMED = "<text>"


class Options(TypedDict, total=False):
    """The keyword arguments of whatever reads text.

    `ignore` lists the codes of warnings to leave out. `allow_includes` lists the folders that
    `@include` may reach; without it an include is refused. The others are the command's limits:
    past one, the error names it.
    """

    ignore: Iterable[str]
    allow_includes: Iterable[str | os.PathLike[str]]
    max_depth: int
    max_list_depth: int
    max_size: int
    max_string: int
    max_rows: int
    max_columns: int
    max_include_depth: int
    max_includes: int
    max_diagnostics: int


def source(text: Text, options: Options, name: str = UNNAMED) -> _native.Source:
    if isinstance(text, bytearray):
        text = bytes(text)
    if not isinstance(text, str | bytes):
        raise TypeError(f"SDIF text must be str or bytes, not {type(text).__name__}")
    given: dict[str, object] = dict(options)
    for key in ("ignore", "allow_includes"):
        value = given.get(key)
        if isinstance(value, str | os.PathLike):
            raise TypeError(f"{key} takes a list, as in {key}=[{value!r}]")
        if isinstance(value, Iterable):
            given[key] = list(value)
    return _native.Source(text, name, given)


class Schema:
    """An SDIF schema or a JSON Schema, loaded once from its text or from a `pathlib.Path`.

    Wherever `schema=` is taken, that text or path can be given too, or a JSON Schema as a `dict`.
    `str` gives it as SDIF. It can be pickled.
    """

    def __init__(
        self, schema: Text | os.PathLike[str] | Mapping[str, Any], **options: Unpack[Options]
    ) -> None:
        name = "<schema>"
        if isinstance(schema, os.PathLike):
            name = os.fspath(schema)
            schema = Path(schema).read_bytes()
        elif isinstance(schema, Mapping):
            schema = json.dumps(dict(schema), indent=1)
        elif isinstance(schema, str) and "\n" not in schema and schema.endswith((".sdif", ".json")):
            raise ValueError(f"a str is a schema's text; for a file, give Path({schema!r})")
        self._loaded = self._asked = source(schema, options, name).schema()
        self._loaded.warn()

    @classmethod
    def _of(cls, native: _native.Schema) -> Self:
        schema = cls.__new__(cls)
        schema._loaded = schema._asked = native
        return schema

    @classmethod
    def from_json_schema(cls, schema: Mapping[str, Any] | bool) -> Self:
        """A schema that is never stricter than `schema`. An `SdifWarning` names what it lets by."""
        text = json.dumps(schema if isinstance(schema, bool) else dict(schema), indent=1)
        native = source(text, {}, "<schema>").schema()
        native.warn()
        return cls._of(native)

    @classmethod
    def from_type(cls, type: object) -> Self:
        """As `from_json_schema`, for any type that pydantic takes. Fields go by their aliases."""
        adapter = adapter_of(type)
        taken, asked = (
            source(json.dumps(each, indent=1), {}, name_of(type)).schema()
            for each in (json_schema_of(adapter), json_schema_of(adapter, decimals="number"))
        )
        asked.warn()
        schema = cls._of(taken)
        # A `Decimal` may be written as text, but a model is asked for a number.
        schema._asked = asked
        return schema

    @classmethod
    def infer(cls, texts: Iterable[Text], **options: Unpack[Options]) -> Self:
        """A schema that all of the documents pass, as `sdif infer` prints it.

        >>> "  hours\\tInteger\\ttrue" in str(Schema.infer(["@sdif 1.0\\nhours 3\\n"]))
        True
        """
        if isinstance(texts, str | bytes | bytearray):
            raise TypeError("infer takes a list of texts, as in infer([text])")
        inferred = _native.infer(source(text, options) for text in texts)
        return cls._of(source(inferred, options, "<schema>").schema())

    def prompt(self) -> str:
        """What to put behind a question, for a model to answer with such a document."""
        return self._asked.describe("prompt")

    def grammar(self, dialect: Literal["lark", "gbnf"] = "lark") -> str:
        """To constrain a model: Lark for llguidance and OpenAI, GBNF for llama.cpp and xgrammar."""
        if dialect not in ("lark", "gbnf"):
            raise ValueError(f"the dialect is 'lark' or 'gbnf', not {dialect!r}")
        return self._asked.describe(dialect)

    def json_schema(self) -> dict[str, Any]:
        """A JSON Schema for what `loads` gives under this schema."""
        described: dict[str, Any] = json.loads(self._loaded.describe("json-schema"))
        return described

    def __str__(self) -> str:
        return self._loaded.describe("sdif")

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_loaded": str(self), "_asked": self._asked.describe("sdif")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # The texts have been within some limits already.
        limits: Options = {"max_depth": 256, "max_list_depth": 256, "max_size": sys.maxsize}
        vars(self).update(state)
        for key in ("_loaded", "_asked"):
            setattr(self, key, source(state[key], limits, "<schema>").schema())


AnySchema: TypeAlias = Schema | Text | os.PathLike[str] | Mapping[str, Any]


def loaded(schema: AnySchema | None) -> _native.Schema | None:
    if schema is None:
        return None
    if not isinstance(schema, Schema):
        schema = Schema(schema)
    return schema._loaded
