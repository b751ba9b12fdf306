"""Seeded values come back equal, and every result is the command's."""

import json
import random
import struct
import warnings

import pytest

import sdifkit

PIECES = ["a", "T1", " ", "\t", "\n", "\r", "#", '"', "\\", ",", "[", "]", ":", "é", "🚀", "\0"]
WORDS = ["", "null", "true", "42", "1.50", "007", "rel", "rules", "__item", "__value", "-", '"""']


def text_from(seeded):
    if seeded.random() < 0.3:
        return seeded.choice(WORDS)
    return "".join(seeded.choices(PIECES, k=seeded.randrange(5)))


def scalar_from(seeded):
    (any_float,) = struct.unpack("d", seeded.randbytes(8))
    choices = [None, True, False, seeded.randrange(-9, 99), seeded.getrandbits(200) - 2**199]
    choices += [seeded.uniform(-9, 9), -0.0, any_float if abs(any_float) < 1e308 else 1e22]
    return seeded.choice(choices) if seeded.random() < 0.5 else text_from(seeded)


def value_from(seeded, depth=4):
    size = seeded.randrange(4)
    match seeded.randrange(4) if depth else 0:
        case 0:
            return scalar_from(seeded)
        case 1:
            return [value_from(seeded, depth - 1) for _ in range(size)]
        case 2:
            return {text_from(seeded): value_from(seeded, depth - 1) for _ in range(size)}
        case _:
            columns = [text_from(seeded) for _ in range(size)]
            return [{column: scalar_from(seeded) for column in columns} for _ in range(3)]


def exactly(value):
    """As text, since `1 == 1.0 == True`."""
    return json.dumps(value, sort_keys=True)


@pytest.mark.parametrize("compact", [False, True])
def test_any_value_comes_back_with_no_warning(compact):
    for seed in range(3000):
        value = value_from(random.Random(seed))
        text = sdifkit.dumps(value, compact=compact)
        assert exactly(sdifkit.loads(text)) == exactly(value), seed
        assert exactly(sdifkit.loads(sdifkit.format(text))) == exactly(value), seed


def test_any_value_can_be_set():
    doc = sdifkit.Document()
    for seed in range(1000):
        value = value_from(random.Random(seed))
        doc["part"] = value
        assert exactly(doc["part"]) == exactly(value), seed


@pytest.mark.parametrize("flags", [[], ["--compact"]])
def test_values_are_written_as_the_command_writes_them(command, flags):
    for seed in range(150):
        value = value_from(random.Random(seed))
        expected = command("from-json", *flags, text=json.dumps(value))
        assert sdifkit.dumps(value, compact=bool(flags)) == expected, seed


def result_of(call, text):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", sdifkit.SdifWarning)
        try:
            return call(text)
        except sdifkit.SdifError:
            return None


def test_each_spec_case_gives_the_commands_results(command, repository):
    paths = sorted(repository.glob("spec-tests/*/*.sdif"))
    assert len(paths) > 50
    for path in paths:
        text = path.read_bytes().decode()
        for call, arguments in [
            (sdifkit.canonicalize, ["canon"]),
            (lambda text: sdifkit.hash(text) + "\n", ["hash"]),
            (sdifkit.format, ["fmt", "-"]),
            (sdifkit.repair, ["fmt", "--repair", "-"]),
            (sdifkit.ai_view, ["ai"]),
            (sdifkit.from_ai, ["from-ai"]),
        ]:
            assert result_of(call, text) == command(*arguments, text=text), (path, arguments)

        as_json = command("to-json", text=text)
        data = result_of(lambda text: sdifkit.loads(text, parse_float=float), text)
        assert data == (as_json and json.loads(as_json)), path

        report = json.loads(command("check", "-", "--rules", "--format=json", text=text))
        expected = [(each["code"], each["line"], each["column"]) for each in report["diagnostics"]]
        found = sdifkit.check(text, rules=True)
        assert [(each.code, each.line, each.column) for each in found] == expected, path
