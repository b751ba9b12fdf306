"""Documents to Python values and back, as `json` does for JSON."""

from __future__ import annotations

import io
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from . import _native
from ._source import UNNAMED, AnySchema, Options, Text, loaded, source

if TYPE_CHECKING:
    from _typeshed import SupportsRead, SupportsWrite
    from typing_extensions import Unpack


def loads(
    text: Text,
    *,
    repair: bool = False,
    schema: AnySchema | None = None,
    rules: bool = False,
    parse_float: Callable[[str], Any] | None = None,
    **options: Unpack[Options],
) -> Any:
    """The data of a document, as `sdif to-json` maps it. Integers of any size are exact.

    With `repair`, slips that have one sensible mend are mended, and any doubt that is left raises:
    that is the mode for a model's reply. `schema` validates the document and gives each value its
    type, so a `String` is text even if it looks like a number. `rules` evaluates the document's
    rules. `parse_float=decimal.Decimal` keeps the digits of fractions.

    >>> loads("name: Ada", repair=True)
    {'name': 'Ada'}
    """
    return source(text, options).data(repair, loaded(schema), rules, parse_float)


def load(
    file: SupportsRead[str] | SupportsRead[bytes],
    *,
    repair: bool = False,
    schema: AnySchema | None = None,
    rules: bool = False,
    parse_float: Callable[[str], Any] | None = None,
    **options: Unpack[Options],
) -> Any:
    """As `loads`, from an open file, which diagnostics then name.

    Open it in binary mode, or with `encoding="utf-8"`.
    """
    if not hasattr(file, "read"):
        raise TypeError("load takes an open file; for text, use loads")
    name = getattr(file, "name", None)
    read = source(file.read(), options, name if isinstance(name, str) else UNNAMED)
    return read.data(repair, loaded(schema), rules, parse_float)


def dumps(
    value: object,
    *,
    compact: bool = False,
    default: Callable[[Any], object] | None = None,
    max_depth: int = 16,
) -> str:
    """`value` as a document, as `sdif from-json` writes it. Like records become a table.

    Beside JSON's types it takes dataclasses, enums, dates and times, `Decimal`, mappings and
    pydantic models. `default` is called with any other object, and returns what to write for it.
    `compact` spends fewer tokens. Output that nests deeper than `max_depth` gets a warning, since
    a reader will need that limit raised.

    A circular or too deep value, NaN or a lone surrogate raises `SdifError`. A key that is no
    string, or an object with no form, raises `TypeError`. Both say where.
    """
    return _native.dumps(value, compact, default, max_depth)


def dump(
    value: object,
    file: SupportsWrite[str] | SupportsWrite[bytes],
    *,
    compact: bool = False,
    default: Callable[[Any], object] | None = None,
    max_depth: int = 16,
) -> None:
    """As `dumps`, to an open file. Nothing is written if `value` is refused.

    Open it in binary mode, or with `encoding="utf-8"`.
    """
    text = _native.dumps(value, compact, default, max_depth)
    mode = getattr(file, "mode", "")
    is_binary = isinstance(file, io.RawIOBase | io.BufferedIOBase) or "b" in str(mode)
    write: Callable[[Any], object] = file.write
    write(text.encode() if is_binary else text)
