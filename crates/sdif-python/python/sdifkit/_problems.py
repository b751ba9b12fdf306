"""Diagnostics, and the exceptions and the warning that carry them."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

# More excerpts than these help neither a person nor a model.
_MOST_SHOWN = 20


@dataclass(frozen=True)
class Diagnostic:
    """One problem. It prints as its excerpt.

    `code` is stable, and `sdif explain CODE` says more. `line` and `column` count from 1. `path`
    is the place in the data, such as `tasks[0].state`, and `hint` says what to type.
    """

    __module__ = "sdifkit"

    code: str
    severity: Literal["error", "warning"]
    message: str
    file: str | None
    line: int | None
    column: int | None
    path: str | None
    hint: str | None
    excerpt: str = field(repr=False)

    def __str__(self) -> str:
        if self.line is None and self.path is not None:
            return f"{self.excerpt}\n  at `{self.path}`"
        return self.excerpt


class _WithDiagnostics(Exception):
    diagnostics: list[Diagnostic]
    """The problems, up to `max_diagnostics`."""

    omitted: int
    """How many more there are."""

    def __init__(self, diagnostics: Iterable[Diagnostic], omitted: int = 0) -> None:
        self.diagnostics = list(diagnostics)
        self.omitted = omitted
        super().__init__(self.diagnostics, omitted)

    def __str__(self) -> str:
        errors_first = sorted(self.diagnostics, key=lambda problem: problem.severity != "error")
        parts = [str(problem) for problem in errors_first[:_MOST_SHOWN]]
        more = len(self.diagnostics) + self.omitted - len(parts)
        if more:
            parts.append(f"and {more} more")
        return "\n\n".join(parts)


class SdifError(_WithDiagnostics, ValueError):
    """Text or a value is refused. It prints the excerpts, so it can go straight back to a model."""

    __module__ = "sdifkit"


class PathError(SdifError, KeyError):
    """A `Document` has nothing at a path, or does not have a triple or a rule."""

    __module__ = "sdifkit"


class SdifWarning(_WithDiagnostics, UserWarning):
    """The text is valid, but may not be what its author meant. One holds all of a call's doubts."""

    __module__ = "sdifkit"


def warn(diagnostics: list[Diagnostic], omitted: int, stack_level: int) -> None:
    warnings.warn(SdifWarning(diagnostics, omitted), stacklevel=stack_level)
