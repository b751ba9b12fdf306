"""The plain values that other Python objects are written as.

numpy and pandas are never imported: a program that has their values has loaded them already.
"""

from __future__ import annotations

import dataclasses
import datetime
import enum
import sys
import uuid
from collections.abc import Callable, Mapping, Set
from decimal import Decimal
from typing import Any


def stand_in(
    value: object, by_alias: bool | None = None, default: Callable[[Any], object] | None = None
) -> object:
    """What to write for `value`, or `NotImplemented`."""
    plain = _without_help(value, by_alias)
    if plain is not NotImplemented:
        return plain
    if default is None:
        return _by_convention(value)
    # A program's own way to write a set or a `UUID` comes before ours.
    try:
        return default(value)
    except TypeError:
        plain = _by_convention(value)
        if plain is NotImplemented:
            raise
        return plain


def _without_help(value: object, by_alias: bool | None) -> object:
    if isinstance(value, enum.Enum):
        return value.value
    # A subclass counts as its base, whatever methods it overrides.
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, int):
        return int.__int__(value)
    if isinstance(value, float):
        return float.__float__(value)
    if isinstance(value, list | tuple):
        return list(value)
    if isinstance(value, datetime.date | datetime.time):
        # pandas marks a missing time with a `datetime` that is not equal to itself.
        return value.isoformat() if value == value else None
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        serializer = getattr(value, "__pydantic_serializer__", None)
        if by_alias and serializer is not None:
            return serializer.to_python(value, mode="json", by_alias=True)
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return dict(value.items())
    dump_model = getattr(type(value), "model_dump", None)
    if dump_model is not None:
        aliases = {} if by_alias is None else {"by_alias": by_alias}
        return dump_model(value, mode="json", **aliases)
    return NotImplemented


def _by_convention(value: object) -> object:
    if isinstance(value, uuid.UUID):
        return str(value)
    if isinstance(value, datetime.timedelta):
        microseconds = (value.days * 86_400 + value.seconds) * 10**6 + value.microseconds
        return _duration(microseconds * 1000 + getattr(value, "nanoseconds", 0))
    if isinstance(value, Set):
        return sorted(value, key=_order)
    numpy, pandas = sys.modules.get("numpy"), sys.modules.get("pandas")
    if numpy is not None and isinstance(value, numpy.ndarray | numpy.generic):
        return _from_numpy(value, numpy)
    if pandas is not None:
        return _from_pandas(value, pandas)
    return NotImplemented


def _order(value: object) -> tuple[int, Any]:
    """A key that orders values of any mix of types by what is written for them."""
    if value is None:
        return 0, 0
    if type(value) in (bool, int, float) or isinstance(value, Decimal):
        return 1, value
    if type(value) is str:
        return 2, value
    if type(value) is list:
        return 3, [_order(item) for item in value]
    if type(value) is dict:
        return 4, [(_order(key), _order(item)) for key, item in value.items()]
    plain = stand_in(value)
    return (5, repr(value)) if plain is NotImplemented else _order(plain)


def _duration(nanoseconds: int) -> str:
    """As ISO 8601 writes it."""
    seconds, fraction = divmod(abs(nanoseconds), 10**9)
    minutes, seconds = divmod(seconds, 60)
    hours, minutes = divmod(minutes, 60)
    days, hours = divmod(hours, 24)
    time = (f"{hours}H" if hours else "") + (f"{minutes}M" if minutes else "")
    if seconds or fraction or not nanoseconds:
        time += f"{seconds}.{fraction:09}".rstrip("0").rstrip(".") + "S"
    sign = "-" if nanoseconds < 0 else ""
    return f"{sign}P" + (f"{days}D" if days else "") + (f"T{time}" if time else "")


def _is_plain(dtype: Any) -> bool:
    """Whether `tolist` is right for it. It would make a time an integer, and `0.1` longer."""
    return dtype.kind in "biuUO" or (dtype.kind == "f" and getattr(dtype, "itemsize", 8) == 8)


def _from_numpy(value: Any, numpy: Any) -> object:
    dtype = value.dtype
    if _is_plain(dtype):
        return value.tolist()
    if isinstance(value, numpy.ndarray):
        return list(value) if value.ndim else value[()]
    if dtype.names:
        return {name: value[name] for name in dtype.names}
    if dtype.kind == "f":
        return float(str(value)) if dtype.itemsize < 8 else Decimal(str(value))
    if dtype.kind in "mM" and numpy.isnat(value):
        return None
    if dtype.kind == "M":
        return str(value)
    if dtype.kind == "m":
        unit, step = numpy.datetime_data(dtype)
        count = int(value.astype("int64")) * step
        if unit in ("Y", "M"):
            return f"{'-' if count < 0 else ''}P{abs(count)}{unit}"
        length = int(numpy.timedelta64(1, unit).astype("timedelta64[ns]").astype("int64"))
        return _duration(count * length) if length else NotImplemented
    return NotImplemented


def _from_pandas(value: Any, pandas: Any) -> object:
    if value is pandas.NA:
        return None
    if isinstance(value, pandas.Series | pandas.Index):
        return value.tolist() if _is_plain(value.dtype) else list(value.array)
    if not isinstance(value, pandas.DataFrame):
        return NotImplemented
    # An index that only numbers the rows is no data.
    if value.index.names != [None] or value.index.dtype.kind not in "iu":
        value = value.reset_index(allow_duplicates=True)
    if not value.columns.is_unique:
        repeated = value.columns[value.columns.duplicated()][0]
        raise ValueError(f"this DataFrame has the column {repeated!r} twice; rename one")
    columns: list[Any] = [_from_pandas(column, pandas) for _, column in value.items()]
    names = value.columns.tolist()
    return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]
