"""Prints what pyoxigraph or rdflib makes of each case in a JSON array.

Usage: rdf_peers.py query|turtle CASES.json
"""

import json
import sys
from pathlib import Path

import pyoxigraph
import rdflib


def query(files: list[str], query: str) -> list[list[str]]:
    """The sorted answers to a SPARQL query over some Turtle texts."""
    store = pyoxigraph.Store()
    for text in files:
        store.load(text, format=pyoxigraph.RdfFormat.TURTLE)
    solutions = store.query(query)
    assert isinstance(solutions, pyoxigraph.QuerySolutions)
    return sorted([str(term) for term in row] for row in solutions)


def turtle(turtle: str, ntriples: str) -> bool:
    """Whether the two texts hold the same triples."""
    try:
        read = rdflib.Graph().parse(data=turtle, format="turtle")
    except SyntaxError:
        return False
    return set(read) == set(rdflib.Graph().parse(data=ntriples, format="nt"))


cases = json.loads(Path(sys.argv[2]).read_text(encoding="utf-8"))
if sys.argv[1] == "query":
    json.dump([query(**case) for case in cases], sys.stdout)
else:
    json.dump([turtle(**case) for case in cases], sys.stdout)
