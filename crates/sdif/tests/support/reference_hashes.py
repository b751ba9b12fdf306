"""Prints the reference implementation's hash, or null, for each document in a JSON array."""

import json
import sys
from pathlib import Path

from sdif import PolicyError, sdif_hash
from sdif.parser import ParseError


def hash_or_none(text: str) -> str | None:
    try:
        return str(sdif_hash(text))
    except (ParseError, PolicyError, ValueError):
        return None


texts: list[str] = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
json.dump([hash_or_none(text) for text in texts], sys.stdout)
