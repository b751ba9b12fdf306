"""Read, write, check, repair and hash SDIF documents, with the same results as the command.

>>> import sdifkit
>>> text = sdifkit.dumps({"title": "Web launch", "tags": ["a", "b"]})
>>> print(text, end="")
@sdif 1.0
title "Web launch"
tags [a,b]
>>> sdifkit.loads(text)
{'title': 'Web launch', 'tags': ['a', 'b']}

Text may be `str` or `bytes`. A mistake in it raises `SdifError`, and a doubt about valid text is an
`SdifWarning`. Whatever reads text takes the keyword arguments of `Options`.
"""

from . import _native
from ._data import dump, dumps, load, loads
from ._document import Document, Quoted
from ._problems import Diagnostic, PathError, SdifError, SdifWarning
from ._source import Options, Schema
from ._text import ai_view, canonicalize, check, format, from_ai, hash, repair

__version__: str = _native.VERSION

__all__ = [
    "Diagnostic",
    "Document",
    "Options",
    "PathError",
    "Quoted",
    "Schema",
    "SdifError",
    "SdifWarning",
    "ai_view",
    "canonicalize",
    "check",
    "dump",
    "dumps",
    "format",
    "from_ai",
    "hash",
    "load",
    "loads",
    "repair",
]
