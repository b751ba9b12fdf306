"""A document that is changed in place."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from ._copies import read_only
from ._numbers import digits_of
from ._problems import PathError
from ._source import AnySchema, Options, Text, loaded, source
from ._values import stand_in

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Quoted(str):
    """For `link` and its like: a term in quotes, since `"b"` is another term than `b`."""


class Document:
    """A document to read and change by path, as `sdif edit` does. `str` gives its text.

    An edit changes only the lines that it must, and one that fails changes nothing. A path is
    `owner.id`, `tasks[1].state` or `tasks[id=T2].state`; a key with a dot in it goes in quotes.
    `tasks[*].cost` is a whole column, and `tasks[?state=open]` each such row. A `schema` gives the
    keys of rows, and says which values refer to them.

    >>> doc = Document("@sdif 1.0\\nstatus open # since May\\n")
    >>> doc["status"] = "in review"
    >>> doc.link("T2", "depends_on", "T1")
    >>> print(doc, end="")
    @sdif 1.0
    status "in review" # since May
    rel:
      T2 depends_on T1
    """

    # Paths are not a set of keys. Without this, Python would try the indices 0, 1 and so on.
    __iter__ = None

    def __init__(
        self,
        text: Text = "@sdif 1.0\n",
        *,
        parse_float: Callable[[str], Any] | None = None,
        schema: AnySchema | None = None,
        **options: Unpack[Options],
    ) -> None:
        self._native = source(text, options).document()
        self._parse_float = parse_float
        self._schema = schema
        if (keys := loaded(schema)) is not None:
            self._native.use_schema(keys)
        self._options = options
        self._lock = threading.RLock()

    def __str__(self) -> str:
        with self._lock:
            return self._native.text()

    def __repr__(self) -> str:
        return f"sdifkit.Document({str(self)!r})"

    def __copy__(self) -> Document:
        # The text is not read again: edits may have taken it past a limit.
        twin = object.__new__(type(self))
        with self._lock:
            twin.__dict__.update(
                self.__dict__, _native=self._native.copy(), _lock=threading.RLock()
            )
        return twin

    def __deepcopy__(self, memo: dict[int, Any]) -> Document:
        return self.__copy__()

    def __getstate__(self) -> dict[str, Any]:
        text, options = str(self), self._options.copy()
        if "max_size" in options:
            options["max_size"] = max(options["max_size"], len(text.encode()))
        return {"text": text, "parse_float": self._parse_float, "schema": self._schema, **options}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Document.__init__(self, **state)

    def __getitem__(self, path: str) -> Any:
        """A read-only copy of the part at `path`, or `PathError`. The empty path is the whole."""
        with self._lock:
            return read_only(self._native.get(path, self._parse_float))

    def get(self, path: str, default: Any = None) -> Any:
        """The part at `path`, or `default` if nothing is there."""
        try:
            return self[path]
        except PathError:
            return default

    def __contains__(self, path: str) -> bool:
        with self._lock:
            return self._native.contains(path)

    def __setitem__(self, path: str, value: object) -> None:
        """Sets whatever `dumps` takes. A new key is added, with any objects on the way to it."""
        with self._lock:
            self._native.set(path, value)

    def __delitem__(self, path: str) -> None:
        with self._lock:
            self._native.remove(path)

    def set_json(self, path: str, json: str) -> None:
        """Sets a value that is given as JSON text. Numbers keep their digits."""
        with self._lock:
            self._native.set_json(path, json)

    def rename(self, path: str, name: str) -> None:
        """Renames a key, a table, or a column such as `tasks.cost`."""
        with self._lock:
            self._native.rename(path, name)

    def rename_node(self, old: str, new: str) -> None:
        """Changes a row's key, with the triples and the `Ref` values that point at it."""
        with self._lock:
            self._native.rename_node(old, new)

    def push_row(self, path: str, row: object) -> None:
        """Adds a row to a table, as a record or as all its cells; or adds an item to a list."""
        with self._lock:
            self._native.push_row(path, row)

    def add_table(self, path: str, columns: Sequence[str]) -> None:
        """Adds a table with no rows."""
        with self._lock:
            self._native.add_table(path, columns)

    def link(self, subject: object, predicate: object, object: object) -> None:
        """Adds a triple, unless it is there. A string gets quotes if it needs them."""
        with self._lock:
            self._native.link(_terms(subject, predicate, object))

    def unlink(self, subject: object, predicate: object, object: object) -> None:
        """Removes a triple, or raises `PathError`."""
        with self._lock:
            self._native.unlink(_terms(subject, predicate, object))

    def is_linked(self, subject: object, predicate: object, object: object) -> bool:
        """Whether the document has a triple."""
        with self._lock:
            return self._native.is_linked(_terms(subject, predicate, object))

    def add_rule(self, rule: str) -> None:
        """Adds a rule, such as `(deny missing(owner))`."""
        with self._lock:
            self._native.add_rule(rule)

    def remove_rule(self, rule: str) -> None:
        """Removes a rule, or raises `PathError`."""
        with self._lock:
            self._native.remove_rule(rule)

    def query(
        self, *patterns: str, rows: bool = False, schema: AnySchema | None = None
    ) -> list[dict[str, str]]:
        """Joins triple patterns, as `sdif query` does. Each answer maps the variables to texts.

        The terms `2` and `"2"` both give the string `2`.
        With `rows`, each cell is a triple too: its row's key, its column and its value. The key is
        the one that `schema` declares, or else `id`.

        >>> Document("@sdif 1.0\\nrel:\\n  c after b\\n  b after a\\n").query("c after+ ?step")
        [{'step': 'a'}, {'step': 'b'}]
        """
        with self._lock:
            return self._native.query(patterns, rows, loaded(schema))


def _terms(*values: object) -> list[tuple[str, str]]:
    return [_term(value) for value in values]


def _term(value: object) -> tuple[str, str]:
    """The text of a term, and how it is meant."""
    if isinstance(value, Quoted):
        return value, "quoted"
    if value is None:
        return "null", "literal"
    if isinstance(value, bool):
        return str(value).lower(), "literal"
    if type(value) is str:
        return value, "string"
    if isinstance(value, Decimal) or type(value) is int or type(value) is float:
        digits = digits_of(value)
        if digits is None:
            raise ValueError(f"{value} is not a finite number")
        return digits, "literal"
    plain = stand_in(value)
    if plain is NotImplemented or isinstance(plain, list | dict):
        raise TypeError(f"a term is a single value, not {type(value).__name__}")
    return _term(plain)
