"""Sentences of each grammar, drawn at random under a real engine, pass their schema.

What is then read from them passes the JSON Schema that describes it, under a real validator.
SDIF_SENTENCES sets how many are drawn for each schema and engine.
"""

import importlib
import os
import random
import sys
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import jsonschema
import llguidance
import numpy
import pytest

import sdifkit

SCHEMAS = sorted((Path(__file__).parents[2] / "sdif/tests/schemas").iterdir())
SENTENCES = int(os.environ.get("SDIF_SENTENCES", "25"))

# Tokens that lead towards what a grammar must keep out.
TRAPS = (
    "null|true|false|True|None|N/A|only|id| #|#|```|C:|\\n|02-29|-02-30|00| // |, |'|é|語|🚀|\u00a0"
)
TOKENS = [bytes([byte]) for byte in range(128)] + [trap.encode() for trap in TRAPS.split("|")]
TOKENS += [bytes([byte]) for byte in range(128, 245)] + [b"<end>"]
END = len(TOKENS) - 1


def weight(token):
    if token in (b'"', b"\t", b"\n", b"]", b"<end>"):
        return 25
    if len(token) == 1 and token[0] > 127:
        return 0.02
    return 6 if token == b" " else 2 if len(token) > 1 else 1


WEIGHTS = numpy.array([weight(token) for token in TOKENS])


def under_llguidance(schema):
    vocabulary = mock.Mock(
        eos_token_id=END, bos_token_id=None, tokens=TOKENS, special_token_ids=[END]
    )
    vocabulary.side_effect = lambda text: [TOKENS.index(bytes([byte])) for byte in text]
    tokenizer = llguidance.LLTokenizer(llguidance.TokenizerWrapper(vocabulary))
    matcher = llguidance.LLMatcher(tokenizer, schema.grammar("lark"))
    assert not matcher.is_error(), matcher.get_error()
    return SimpleNamespace(
        mask=matcher.compute_bitmask, take=matcher.consume_token, reset=matcher.reset
    )


def under_xgrammar(schema):
    # It imports these two for work that is not done here, and they are gigabytes to install.
    if "xgrammar" not in sys.modules:
        importlib.import_module("tvm_ffi")
        sys.modules.update(torch=mock.MagicMock(), transformers=mock.MagicMock())
        importlib.import_module("xgrammar")
        del sys.modules["torch"], sys.modules["transformers"]
    xgrammar = sys.modules["xgrammar"]
    tokenizer = xgrammar.TokenizerInfo(TOKENS, stop_token_ids=[END])
    compiler = xgrammar.GrammarCompiler(tokenizer, max_threads=1)
    matcher = xgrammar.GrammarMatcher(compiler.compile_grammar(schema.grammar("gbnf")))
    bits = numpy.zeros((1, len(TOKENS) // 32 + 1), numpy.int32)

    def mask():
        matcher.fill_next_token_bitmask(bits)
        return bits.tobytes()

    return SimpleNamespace(mask=mask, take=matcher.accept_token, reset=matcher.reset)


def draw(engine, chance):
    engine.reset()
    sentence = b""
    while len(sentence) < 100_000:
        allowed = numpy.unpackbits(numpy.frombuffer(engine.mask(), numpy.uint8), bitorder="little")
        totals = numpy.cumsum(allowed[: len(TOKENS)] * WEIGHTS)
        token = int(numpy.searchsorted(totals, chance.random() * totals[-1], side="right"))
        if token == END:
            return sentence
        assert engine.take(token), sentence[-200:]
        sentence += TOKENS[token]
    pytest.fail(f"this sentence does not end: {sentence[-200:]}")


def is_sentence(engine, text):
    engine.reset()
    return all(engine.take(TOKENS.index(bytes([byte]))) for byte in text) and engine.take(END)


def load(path):
    return sdifkit.Schema(path, ignore=["SDIF_SCHEMA_WIDENED"])


ENGINES = pytest.mark.parametrize("under", [under_llguidance, under_xgrammar])


@ENGINES
@pytest.mark.parametrize("path", SCHEMAS, ids=lambda path: path.name)
def test_every_sentence_passes(under, path):
    schema = load(path)
    described = schema.json_schema()
    jsonschema.Draft202012Validator.check_schema(described)
    validator = jsonschema.Draft202012Validator(described)
    assert not validator.is_valid({})
    engine, chance = under(schema), random.Random(path.name)
    for _ in range(SENTENCES):
        sentence = draw(engine, chance)
        assert sdifkit.check(sentence, schema=schema) == [], sentence.decode(errors="replace")
        validator.validate(sdifkit.loads(sentence, schema=schema))


@ENGINES
@pytest.mark.parametrize("path", SCHEMAS, ids=lambda path: path.name)
def test_the_example_of_the_prompt_is_a_sentence(under, path):
    schema = load(path)
    example = schema.prompt().split("```sdif\n")[1].split("\n```\n")[0] + "\n"
    assert is_sentence(under(schema), example.encode()), example


@ENGINES
def test_a_value_is_allowed_just_where_it_is_right(under):
    schema = sdifkit.Schema(
        "@sdif 1.0\nkind Schema\ncolumns[table,name,type,required,min,max]:\n"
        "  t\tname\tString\ttrue\tnull\tnull\n  t\tx\tDecimal\ttrue\t-1.05\t20.5\n"
        "  t\tday\tDate\ttrue\tnull\tnull\n"
    )

    def allows(name="a", x="1", day="2026-01-01"):
        text = f"@sdif 1.0\nt[name,x,day]:\n  {name}\t{x}\t{day}\n"
        return is_sentence(under(schema), text.encode())

    names = [
        "nul",
        "nullify",
        "null set",
        "C#",
        "a / b",
        "https://a.b/",
        "Café, or tea",
        '"null"',
        "東京",
        "true-ish",
    ]
    assert [name for name in names if not allows(name)] == []
    assert [
        name for name in ["null", "True", "a #b", "a // b", "a ", "1a", '""'] if allows(name)
    ] == []
    assert all(allows(x=x) for x in ["-1.05", "-1.049", "-0.5", "0", "19.99", "20.50", "20"])
    assert not any(allows(x=x) for x in ["-1.051", "-1.1", "20.51", "21", "07", "1."])
    assert all(allows(day=day) for day in ["2024-02-29", "2000-02-29", "2026-12-31"])
    assert not any(allows(day=day) for day in ["2100-02-29", "2026-04-31", "2026-13-01"])
