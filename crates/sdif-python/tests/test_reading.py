import gc
import io
import pickle
import sys
import threading
import time
from decimal import Decimal

import pytest

import sdifkit

HEADER = "@sdif 1.0\n"
SCHEMA = HEADER + "kind Schema\nfields[name,type,required]:\n  hours\tInteger\ttrue\n"


def codes(call):
    with pytest.raises(sdifkit.SdifError) as raised:
        call()
    return [problem.code for problem in raised.value.diagnostics]


@pytest.mark.parametrize("kind", [str, bytes, bytearray])
def test_each_part_of_a_document_has_its_json_value(kind):
    text = HEADER + 'a [1,1.5,"2",null]\nt[id,n$,x_x0020_y]:\n  T1\t7\t\nrel:\n  1 p true\n'
    assert sdifkit.loads(text if kind is str else kind(text, "utf-8")) == {
        "a": [1, 1.5, "2", None],
        "t": [{"id": "T1", "n": "7", "x y": ""}],
        "rel": [{"subject": "1", "predicate": "p", "object": True}],
    }


def test_numbers_are_exact():
    data = sdifkit.loads(f"{HEADER}a -1{'0' * 9000}\nb 1.10\nc 1e999\n", parse_float=Decimal)
    assert data["a"] == -(10**9000)
    assert [str(data["b"]), str(data["c"])] == ["1.10", "1E+999"]
    with pytest.raises(sdifkit.SdifError, match="parse_float"):
        sdifkit.loads(HEADER + "c 1e999\n")


def test_an_error_has_every_problem_and_prints_the_excerpts():
    with pytest.raises(ValueError, match="name: Ada") as raised:
        sdifkit.loads(HEADER + "name: Ada\nrel:\n  a b\n")
    error = pickle.loads(pickle.dumps(raised.value))
    assert [(each.code, each.line, each.column) for each in error.diagnostics] == [
        ("SDIF_KEY", 2, 5),
        ("SDIF_REL_ARITY", 4, 3),
    ]
    assert "write `name Ada`" in str(error)


def test_a_doubt_is_a_warning_at_the_callers_line():
    text = HEADER + "port 80,\n"
    with pytest.warns(sdifkit.SdifWarning, match="SDIF_PUNCTUATION") as caught:
        assert sdifkit.loads(text) == {"port": "80,"}
    assert caught[0].filename == __file__
    assert sdifkit.loads(text, ignore=["SDIF_PUNCTUATION"]) == {"port": "80,"}


def test_repair_mends_what_is_certain_and_raises_on_any_doubt():
    assert sdifkit.loads("```sdif\nhours: 3\n```\n", repair=True, schema=SCHEMA) == {"hours": 3}
    assert codes(lambda: sdifkit.loads("hours: 3,\n", repair=True)) == ["SDIF_PUNCTUATION"]
    assert codes(lambda: sdifkit.loads("hours: x\n", repair=True, schema=SCHEMA)) == ["SDIF_TYPE"]
    assert codes(lambda: sdifkit.loads(SCHEMA, schema=SCHEMA)) == ["SDIF_REQUIRED_FIELD"]
    assert codes(lambda: sdifkit.loads("Sorry I cannot help with that.", repair=True))
    assert codes(lambda: sdifkit.repair("hours: 3,\n", deny_warnings=True)) == ["SDIF_PUNCTUATION"]


def test_nothing_is_lost_in_silence():
    assert codes(lambda: sdifkit.loads(HEADER + "a 1\na 2\n")) == ["SDIF_DUPLICATE_FIELD"]
    with pytest.raises(sdifkit.SdifError, match="allow_includes="):
        sdifkit.hash(HEADER + "@include a.sdif\n")


def test_rules_are_evaluated_on_request():
    text = HEADER + "rules:\n  (deny missing(owner))\n"
    assert sdifkit.check(text) == []
    assert [problem.code for problem in sdifkit.check(text, rules=True)] == ["SDIF_RULE_DENY"]
    assert codes(lambda: sdifkit.loads(text, rules=True)) == ["SDIF_RULE_DENY"]


def test_text_that_is_no_unicode_is_located():
    for text in [HEADER + "a \ud83d\n", HEADER.encode() + b"a \xe9\n"]:
        assert codes(lambda text=text: sdifkit.loads(text)) == ["SDIF_ENCODING"]
        assert [(each.line, each.column) for each in sdifkit.check(text)] == [(2, 3)]


def test_limits_are_keyword_arguments_and_errors_name_them():
    text = HEADER + "t[a]:\n  1\n  2\n"
    with pytest.raises(sdifkit.SdifError, match="raise `max_rows`"):
        sdifkit.loads(text, max_rows=1)
    with pytest.raises(TypeError, match="max_row"):
        sdifkit.loads(text, max_row=1)
    for name in sdifkit.Options.__annotations__:
        value = 1000 if name.startswith("max_") else []
        assert sdifkit.check(text, **{name: value}) == []


def test_files_are_named_and_includes_start_from_them(tmp_path):
    (tmp_path / "part.sdif").write_text(HEADER + "hours 3\n")
    (tmp_path / "schema.sdif").write_text(SCHEMA)
    (tmp_path / "main.sdif").write_text(HEADER + "@include part.sdif\n")
    with open(tmp_path / "main.sdif", "rb") as file:
        data = sdifkit.load(file, allow_includes=[tmp_path], schema=tmp_path / "schema.sdif")
    assert data == {"hours": 3}
    with open(tmp_path / "main.sdif") as file, pytest.raises(sdifkit.SdifError, match="main.sdif"):
        sdifkit.load(file)
    assert sdifkit.load(io.StringIO(HEADER + "a 1\n")) == {"a": 1}


def test_a_schema_that_is_broken_or_a_file_name_is_refused():
    assert codes(lambda: sdifkit.Schema(SCHEMA.replace("Integer", "Int"))) == ["SDIF_SCHEMA"]
    with pytest.raises(ValueError, match="Path"):
        sdifkit.check(HEADER, schema="plan.schema.sdif")


def test_other_threads_run_during_long_work():
    text = HEADER + "rel:\n" + "".join(f"  n{index} p o\n" for index in range(300_000))
    turns = 0
    is_done = False

    def take_turns():
        nonlocal turns
        while not is_done:
            turns += 1
            time.sleep(0.0001)

    # With no forced switches, the other thread runs only where this one lets go.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    other = threading.Thread(target=take_turns)
    try:
        other.start()
        before = turns
        for _ in range(10):
            sdifkit.hash(text)
        assert turns > before
    finally:
        is_done = True
        sys.setswitchinterval(interval)
        other.join()


@pytest.mark.parametrize("switch", [gc.disable, gc.enable])
def test_a_large_document_leaves_the_collector_as_it_was(switch):
    switch()
    assert len(sdifkit.loads(sdifkit.dumps([{"a": [1]}] * 10_000))) == 10_000
    assert gc.isenabled() == (switch is gc.enable)


def test_a_schema_gives_values_their_types():
    schema = "@sdif 1.0\nkind Schema\ncolumns[table,name,type]:\n  t\tv\tString\n  t\tn\tInteger\n"
    data = sdifkit.loads("@sdif 1.0\nt[v,n]:\n  3.10\t\n  +14155550123\t2\n", schema=schema)
    assert data == {"t": [{"v": "3.10", "n": None}, {"v": "+14155550123", "n": 2}]}
