"""What is read: text, the options to read it under, and schemas."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, TypedDict

from . import _native

if TYPE_CHECKING:
    from typing_extensions import Unpack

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
    """A schema, loaded once from its text or from a `pathlib.Path`.

    Wherever `schema=` is taken, that text or path can be given too.
    """

    def __init__(self, schema: Text | os.PathLike[str], **options: Unpack[Options]) -> None:
        name = "<schema>"
        if isinstance(schema, os.PathLike):
            name = os.fspath(schema)
            schema = Path(schema).read_bytes()
        elif isinstance(schema, str) and "\n" not in schema and schema.endswith(".sdif"):
            raise ValueError(f"a str is a schema's text; for a file, give Path({schema!r})")
        self._loaded = source(schema, options, name).schema()


AnySchema: TypeAlias = Schema | Text | os.PathLike[str]


def loaded(schema: AnySchema | None) -> _native.Schema | None:
    if schema is None:
        return None
    if not isinstance(schema, Schema):
        schema = Schema(schema)
    return schema._loaded
