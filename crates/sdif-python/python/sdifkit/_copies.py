"""Containers that refuse changes.

What a `Document` gives is a copy, so `doc["owner"]["id"] = 1` would be lost in silence.
"""

from __future__ import annotations

from typing import Any, NoReturn


def _refuse(*_arguments: object, **_keywords: object) -> NoReturn:
    raise TypeError(
        "this is a read-only copy of a part of the document; change the document by path, as in "
        'doc["owner.id"] = value or doc.push_row("tasks", row)'
    )


class _ReadOnlyDict(dict[str, Any]):
    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


class _ReadOnlyList(list[Any]):
    __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse
    append = clear = extend = insert = pop = remove = reverse = sort = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


def read_only(value: Any) -> Any:
    if isinstance(value, dict):
        return _ReadOnlyDict(zip(value, map(read_only, value.values()), strict=True))
    if isinstance(value, list):
        return _ReadOnlyList(map(read_only, value))
    return value
