"""Documents to Python values and back, as `json` does for JSON."""

from __future__ import annotations

import contextlib
import io
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal, TypeVar, overload

from . import _native
from ._source import UNNAMED, AnySchema, Options, Text, loaded, source
from ._typed import reader_of

if TYPE_CHECKING:
    from _typeshed import SupportsRead, SupportsWrite
    from typing_extensions import Unpack

_T = TypeVar("_T")


@overload
def loads(
    text: Text,
    *,
    type: type[_T],
    repair: bool = False,
    schema: AnySchema | None = None,
    rules: bool = False,
    unflatten: bool = False,
    **options: Unpack[Options],
) -> _T: ...
@overload
def loads(
    text: Text,
    *,
    type: object = None,
    repair: bool = False,
    schema: AnySchema | None = None,
    rules: bool = False,
    unflatten: bool = False,
    parse_float: Callable[[str], Any] | None = None,
    **options: Unpack[Options],
) -> Any: ...
def loads(
    text: Text,
    *,
    type: object = None,
    repair: bool = False,
    schema: AnySchema | None = None,
    rules: bool = False,
    unflatten: bool = False,
    parse_float: Callable[[str], Any] | None = None,
    **options: Unpack[Options],
) -> Any:
    """The data of a document, as `sdif to-json` maps it. Integers of any size are exact.

    With `repair`, slips that have one sensible mend are mended, and any doubt that is left raises:
    that is the mode for a model's reply. `schema` validates the document and gives each value its
    type, so a `String` is text even if it looks like a number. `rules` evaluates the document's
    rules. `unflatten` reads dotted columns as objects. `parse_float=decimal.Decimal` keeps the
    digits of fractions.

    `type` is anything that pydantic takes, and the result has that type. It gives the schema, and
    pydantic's complaints are in the `SdifError`, each at its line. Fields are read by name or by
    alias, and a `null` that the type does not allow counts as left out.

    >>> loads("name: Ada", repair=True)
    {'name': 'Ada'}
    >>> loads("__value [3.10,3.11]", type=list[str], repair=True)
    ['3.10', '3.11']
    """
    governing, finish = _plan(type, schema, parse_float)
    return finish(source(text, options).read(repair, governing, rules, unflatten))


@overload
def load(
    file: SupportsRead[str] | SupportsRead[bytes],
    *,
    type: type[_T],
    repair: bool = False,
    schema: AnySchema | None = None,
    rules: bool = False,
    unflatten: bool = False,
    **options: Unpack[Options],
) -> _T: ...
@overload
def load(
    file: SupportsRead[str] | SupportsRead[bytes],
    *,
    type: object = None,
    repair: bool = False,
    schema: AnySchema | None = None,
    rules: bool = False,
    unflatten: bool = False,
    parse_float: Callable[[str], Any] | None = None,
    **options: Unpack[Options],
) -> Any: ...
def load(
    file: SupportsRead[str] | SupportsRead[bytes],
    *,
    type: object = None,
    repair: bool = False,
    schema: AnySchema | None = None,
    rules: bool = False,
    unflatten: bool = False,
    parse_float: Callable[[str], Any] | None = None,
    **options: Unpack[Options],
) -> Any:
    """As `loads`, from an open file, which diagnostics then name.

    Open it in binary mode, or with `encoding="utf-8"`.
    """
    if not hasattr(file, "read"):
        raise TypeError("load takes an open file; for text, use loads")
    governing, finish = _plan(type, schema, parse_float)
    name = getattr(file, "name", None)
    name = os.fsdecode(name) if isinstance(name, str | bytes | os.PathLike) else UNNAMED
    return finish(source(file.read(), options, name).read(repair, governing, rules, unflatten))


def _plan(
    type_: object, schema: AnySchema | None, parse_float: Callable[[str], Any] | None
) -> tuple[_native.Schema | None, Callable[[_native.Reading], Any]]:
    """The schema to read under, and what makes the result of what is read."""
    if type_ is None:
        return loaded(schema), lambda reading: reading.data(parse_float)
    if parse_float is not None:
        raise TypeError("give type or parse_float, not both; a type can ask for a Decimal")
    reader = reader_of(type_)
    return loaded(schema) or reader.schema, reader.validate


def dumps(
    value: object,
    *,
    compact: bool = False,
    flatten: bool = False,
    sort_keys: bool = False,
    by_alias: bool | None = None,
    nan: Literal["error", "null"] = "error",
    default: Callable[[Any], object] | None = None,
    max_depth: int = 16,
) -> str:
    """`value` as a document, as `sdif from-json` writes it. Like records become a table.

    Beside JSON's types it takes dataclasses, enums, dates and times, `Decimal`, mappings and
    pydantic models, whose aliases `by_alias` asks for. `default` is called with any other object,
    and returns what to write for it. With none, or if it raises `TypeError`, these are taken too:
    sets, which are sorted; `UUID`; `timedelta`; numpy's values and arrays; and pandas' `NA`, a
    `Series`, and a `DataFrame`, with its index unless that only numbers the rows.

    `compact` spends fewer tokens, and `flatten` fewer still, with objects inside records as dotted
    columns. `sort_keys` sorts the members of every object. Output that nests deeper than
    `max_depth` gets a warning, since a reader will need that limit raised.

    A circular or too deep value, a lone surrogate, infinity, or NaN without `nan="null"` raises
    `SdifError`. A key that is no string, or an object with no form, raises `TypeError`. Both say
    where.
    """
    return _native.dumps(value, (compact, flatten, sort_keys), by_alias, nan, default, max_depth)


def dump(
    value: object,
    file: SupportsWrite[str] | SupportsWrite[bytes],
    *,
    compact: bool = False,
    flatten: bool = False,
    sort_keys: bool = False,
    by_alias: bool | None = None,
    nan: Literal["error", "null"] = "error",
    default: Callable[[Any], object] | None = None,
    max_depth: int = 16,
) -> None:
    """As `dumps`, to an open file. Nothing is written if `value` is refused.

    Open it in binary mode, or with `encoding="utf-8"`.
    """
    text = _native.dumps(value, (compact, flatten, sort_keys), by_alias, nan, default, max_depth)
    mode = getattr(file, "mode", "")
    write: Callable[[Any], object] = file.write
    if isinstance(file, io.RawIOBase | io.BufferedIOBase) or "b" in str(mode):
        # A wrapper that takes text, as those of `codecs` do, may show the mode of its file.
        with contextlib.suppress(TypeError):
            write(text.encode())
            return
    write(text)
