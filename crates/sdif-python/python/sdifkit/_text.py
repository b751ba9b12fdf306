"""What the command does with a text: check, format, repair, canonicalize and hash it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from ._problems import Diagnostic, SdifError
from ._source import AnySchema, Options, Text, loaded, source

if TYPE_CHECKING:
    from typing_extensions import Unpack


def check(
    text: Text,
    *,
    schema: AnySchema | None = None,
    rules: bool = False,
    portable: bool = False,
    **options: Unpack[Options],
) -> list[Diagnostic]:
    """The errors and warnings of a document, as `sdif check -` finds them. It raises for none.

    Without `schema`, the one that the document names is looked for from the working directory.
    `rules` evaluates its rules, and `portable` warns where the reference implementation differs.

    >>> [(problem.code, problem.line, problem.hint) for problem in check("@sdif 1.0\\na: 1\\n")]
    [('SDIF_KEY', 2, 'write `a 1`')]
    """
    given = loaded(schema)
    try:
        read = source(text, options)
    except SdifError as error:
        return error.diagnostics
    return read.check(given, rules, portable)


def format(text: Text, **options: Unpack[Options]) -> str:
    """The document as `sdif fmt` writes it, with its comments and its hash."""
    return source(text, options).format()


def repair(text: Text, *, deny_warnings: bool = False, **options: Unpack[Options]) -> str:
    """The document as `sdif fmt --repair` writes it. A slip with no certain mend raises.

    A doubt that is left is a warning, or with `deny_warnings` raises too.
    """
    return source(text, options).repair(deny_warnings)


def canonicalize(
    text: Text,
    *,
    schema: AnySchema | None = None,
    keep_duplicates: bool = False,
    **options: Unpack[Options],
) -> str:
    """The canonical form, whose UTF-8 bytes are hashed and signed.

    `schema` sorts the tables that it declares unordered. `keep_duplicates` keeps repeated triples,
    as the reference implementation does.
    """
    return source(text, options).canonicalize(loaded(schema), keep_duplicates)


def hash(
    text: Text,
    *,
    schema: AnySchema | None = None,
    keep_duplicates: bool = False,
    **options: Unpack[Options],
) -> str:
    """The SHA-256 of what `canonicalize` gives, in hex."""
    return source(text, options).hash(loaded(schema), keep_duplicates)


def ai_view(
    text: Text, aliases: Mapping[str, str] | None = None, **options: Unpack[Options]
) -> str:
    """The compact view for a model, as `sdif ai` writes it. `aliases` maps long names to short."""
    return source(text, options).ai_view(list((aliases or {}).items()))


def from_ai(text: Text, **options: Unpack[Options]) -> str:
    """The canonical source of an AI view."""
    return source(text, options).expand_ai()
