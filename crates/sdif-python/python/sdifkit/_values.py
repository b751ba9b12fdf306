"""The plain values that other Python objects are written as."""

from __future__ import annotations

import dataclasses
import datetime
import enum
from collections.abc import Mapping


def stand_in(value: object) -> object:
    """What to write for `value`, or `NotImplemented`."""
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
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return dict(value.items())
    dump_model = getattr(type(value), "model_dump", None)
    if dump_model is not None:
        return dump_model(value, mode="json")
    return NotImplemented
