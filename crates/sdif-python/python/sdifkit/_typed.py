"""Reading into any type that pydantic takes. pydantic is imported only when a type is given."""

from __future__ import annotations

import functools
import inspect
import json
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from . import _native

if TYPE_CHECKING:
    from pydantic import TypeAdapter


def name_of(type_: Any) -> str:
    return f"<{getattr(type_, '__name__', 'type')}>"


def adapter_of(type_: Any) -> TypeAdapter[Any]:
    try:
        from pydantic import TypeAdapter
    except ImportError as error:
        raise ImportError("reading a type needs pydantic 2: pip install pydantic") from error
    return TypeAdapter(type_)


def json_schema_of(
    adapter: TypeAdapter[Any], *, by_alias: bool = True, decimals: str | None = None
) -> dict[str, Any]:
    """pydantic takes a `Decimal` as a `number` or a `string`. `decimals` picks one of them."""
    from pydantic.json_schema import GenerateJsonSchema

    def decimal_schema(generator: GenerateJsonSchema, schema: Any) -> dict[str, Any]:
        both = GenerateJsonSchema.decimal_schema(generator, schema)
        picked = [each for each in both.get("anyOf", []) if each.get("type") == decimals]
        return picked[0] if picked else both

    # What has no JSON Schema may be any value.
    methods = {"decimal_schema": decimal_schema, "handle_invalid_for_json_schema": lambda *_: {}}
    generator = type("Generator", (GenerateJsonSchema,), methods)
    return adapter.json_schema(by_alias=by_alias, schema_generator=generator)


class TypedReader:
    """What reading one type takes, worked out once."""

    def __init__(self, type_: Any) -> None:
        self._adapter = adapter_of(type_)
        # As a JSON number, a `Decimal` would reach pydantic through a float.
        by_alias, by_name = (
            json_schema_of(self._adapter, by_alias=each, decimals="string")
            for each in (True, False)
        )
        text = json.dumps(_with_both_names(by_alias, by_name))
        self.schema = _native.Source(text, name_of(type_), {}).schema()
        takes_names = "by_name" in inspect.signature(self._adapter.validate_json).parameters
        self._names: dict[str, Any] = {"by_alias": True, "by_name": True} if takes_names else {}

    def validate(self, reading: _native.Reading) -> Any:
        """The value, or an `SdifError` with pydantic's complaints at their lines."""
        from pydantic import ValidationError

        try:
            return self._adapter.validate_json(reading.json(), **self._names)
        except ValidationError as error:
            refusal = error
        data = reading.data(None)
        changes = [_spell_as_json(data, each["loc"], each["input"]) for each in refusal.errors()]
        if any(changes):
            try:
                return self._adapter.validate_json(json.dumps(data), **self._names)
            except ValidationError as error:
                refusal = error
        complaints = [([str(step) for step in at["loc"]], at["msg"]) for at in refusal.errors()]
        raise reading.refusal(complaints) from refusal


def reader_of(type_: Any) -> TypedReader:
    try:
        hash(type_)
    except TypeError:
        return TypedReader(type_)
    return _kept_reader(type_)


_kept_reader = functools.lru_cache(maxsize=128)(TypedReader)


def _with_both_names(by_alias: Any, by_name: Any) -> Any:
    """A JSON Schema with the properties of both. One that has two names needs neither of them."""
    if isinstance(by_alias, list) and isinstance(by_name, list) and len(by_alias) == len(by_name):
        return list(map(_with_both_names, by_alias, by_name))
    if not (isinstance(by_alias, dict) and isinstance(by_name, dict)):
        return by_alias
    both = by_name | {key: _with_both_names(own, by_name.get(key)) for key, own in by_alias.items()}
    if isinstance(by_alias.get("required"), list):
        both["required"] = [key for key in by_alias["required"] if key in by_name["required"]]
    return both


def _spell_as_json(data: Any, place: Sequence[int | str], refused: object) -> bool:
    """Changes `data` where pydantic has refused what SDIF has no other way to say.

    A row cannot leave out a cell, so a `null` that is not wanted stands for an absent member, which
    then gets its default. And a document with no triples has no `rel`.
    """
    if tuple(place) == ("rel",) and isinstance(data, dict) and data.get("rel") is None:
        data["rel"] = []
        return True
    holder, key = None, None
    for step in place:
        # The other steps name the branch of a union.
        is_member = isinstance(data, dict) and step in data
        if is_member or (isinstance(data, list) and isinstance(step, int) and step < len(data)):
            holder, key, data = data, step, data[step]
    if refused is None and data is None and isinstance(holder, dict):
        del holder[key]
        return True
    return False
