"""Diagnostics, and the exceptions and the warning that carry them."""

from __future__ import annotations

import inspect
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


# Set any sooner, this would have the generated `__hash__` call `sdifkit.hash`.
Diagnostic.__module__ = "sdifkit"


class _WithDiagnostics(Exception):
    diagnostics: list[Diagnostic]
    """The problems, up to `max_diagnostics`."""

    omitted: int
    """How many more there are."""

    def __init__(
        self, diagnostics: Iterable[Diagnostic], omitted: int = 0, feedback: str | None = None
    ) -> None:
        self._feedback = feedback
        self.diagnostics = list(diagnostics)
        self.omitted = omitted
        super().__init__(self.diagnostics, omitted)

    def feedback(self) -> str:
        """A few plain lines to send back to a model. A slip that is repeated is told once."""
        if self._feedback is None:
            return "\n".join(f"- {problem.message}" for problem in self.diagnostics)
        return self._feedback

    def __str__(self) -> str:
        errors_first = sorted(self.diagnostics, key=lambda problem: problem.severity != "error")
        parts = [str(problem) for problem in errors_first[:_MOST_SHOWN]]
        more = len(self.diagnostics) + self.omitted - len(parts)
        if more:
            parts.append(f"and {more} more")
        return "\n\n".join(parts)


class SdifError(_WithDiagnostics, ValueError):
    """Text or a value is refused. It prints the excerpts; `feedback()` is for a model."""

    __module__ = "sdifkit"


class PathError(SdifError, KeyError):
    """A `Document` has nothing at a path, or does not have a triple or a rule."""

    __module__ = "sdifkit"


class SdifWarning(_WithDiagnostics, UserWarning):
    """The text is valid, but may not be what its author meant. One holds all of a call's doubts."""

    __module__ = "sdifkit"


def warn(diagnostics: list[Diagnostic], omitted: int, feedback: str) -> None:
    """Warns at the first line outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(SdifWarning(diagnostics, omitted, feedback), stacklevel=level)
