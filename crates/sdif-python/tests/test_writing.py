import codecs
import collections
import dataclasses
import datetime
import enum
import io
import threading
import uuid
from decimal import Decimal

import numpy
import pandas
import pydantic
import pytest

import sdifkit


class State(enum.Enum):
    OPEN = "open"


class Level(enum.IntEnum):
    HIGH = 3


@dataclasses.dataclass
class Task:
    state: State
    level: Level
    due: datetime.date
    cost: Decimal


class Owner(pydantic.BaseModel):
    name: str
    since: datetime.date


def nested(depth, wrap):
    value = 1
    for _ in range(depth):
        value = wrap(value)
    return value


def test_the_usual_types_need_no_help():
    ordered = collections.OrderedDict(a=1, b=(1, 2))
    ordered.move_to_end("a")
    day = datetime.date(2026, 5, 20)
    value = {
        "tasks": [Task(State.OPEN, Level.HIGH, day, Decimal("1.50"))],
        "owner": Owner(name="Ada L", since=day),
        "ordered": ordered,
    }
    assert sdifkit.dumps(value).splitlines() == [
        "@sdif 1.0",
        "tasks[state,level,due,cost]:",
        "  open\t3\t2026-05-20\t1.50",
        "owner:",
        '  name "Ada L"',
        "  since 2026-05-20",
        "ordered:",
        "  b [1,2]",
        "  a 1",
    ]


def test_integers_of_any_size_are_exact():
    values = [2**63, -(2**63) - 1, 10**9000, -(7**20_000)]
    text = sdifkit.dumps(values)
    assert "1" + "0" * 9000 + "," in text
    assert sdifkit.loads(text) == values


def test_default_works_as_in_json():
    assert sdifkit.dumps({"a": {2, 1}}, default=sorted) == "@sdif 1.0\na [1,2]\n"
    with pytest.raises(ZeroDivisionError):
        sdifkit.dumps({1}, default=lambda _: 1 / 0)
    with pytest.raises(ValueError, match="circular"):
        sdifkit.dumps({1}, default=lambda same: same)
    with pytest.raises(ValueError, match="too deep"):
        sdifkit.dumps({1}, default=lambda _: {1})


@pytest.mark.parametrize(
    ("bad", "error", "reason"),
    [
        (float("nan"), sdifkit.SdifError, "nan is not a finite number"),
        (float("-inf"), sdifkit.SdifError, "-inf is not a finite number"),
        (Decimal("sNaN"), sdifkit.SdifError, "not a finite number"),
        ("\ud800", sdifkit.SdifError, "lone surrogate"),
        ({"\ud800": 1}, sdifkit.SdifError, "lone surrogate"),
        ({1: 2}, TypeError, "the key 1 is not a string"),
        (b"bytes", TypeError, "type bytes has no SDIF form"),
        (nested(200, lambda inner: [inner, {}]), sdifkit.SdifError, "deeper than 256"),
        (nested(5000, lambda inner: {"k": inner}), sdifkit.SdifError, "deeper than 256"),
    ],
    ids=lambda _: "",
)
def test_what_sdif_cannot_hold_is_an_exception_with_a_path(bad, error, reason):
    with pytest.raises(error, match=reason) as raised:
        sdifkit.dumps({"tasks": [0, {"db.host": bad}]})
    assert 'tasks[1]."db.host"' in str(raised.value)


def test_a_circle_is_found_where_it_closes_and_sharing_is_none():
    shared = [1]
    value = {"a": shared, "b": shared}
    assert sdifkit.loads(sdifkit.dumps(value)) == value
    shared.append(value)
    with pytest.raises(sdifkit.SdifError, match="circular") as raised:
        sdifkit.dumps(value)
    assert raised.value.diagnostics[0].path == "a[1]"


def test_a_dictionary_that_changes_meanwhile_is_an_exception():
    value = {"a": {1}, "b": 2}
    with pytest.raises(RuntimeError, match="changed size"):
        sdifkit.dumps(value, default=lambda _: value.pop("b"))


def test_deep_output_warns_and_reads_back_even_on_a_thread():
    value = nested(250, lambda inner: {"k": inner})
    with pytest.warns(sdifkit.SdifWarning, match="max_depth=249"):
        sdifkit.dumps(value)
    results = []

    def round_trip():
        results.append(sdifkit.loads(sdifkit.dumps(value, max_depth=249), max_depth=249))

    thread = threading.Thread(target=round_trip)
    thread.start()
    thread.join()
    assert results == [value]


def test_dump_takes_either_kind_of_file_and_writes_all_or_nothing():
    text, binary = io.StringIO(), io.BytesIO()
    sdifkit.dump({"größe": [[1]]}, text, compact=True)
    sdifkit.dump({"größe": [[1]]}, binary, compact=True)
    with pytest.raises(TypeError):
        sdifkit.dump({"a": 1, "b": object()}, text)
    assert text.getvalue() == binary.getvalue().decode() == "@sdif 1.0\ngröße [[1]]\n"


def test_dump_takes_a_text_wrapper_that_shows_a_binary_mode(tmp_path):
    with open(tmp_path / "a.sdif", "wb") as file:
        sdifkit.dump({"é": 1}, codecs.getwriter("utf-8")(file), compact=True)
    assert (tmp_path / "a.sdif").read_bytes().decode() == "@sdif 1.0\né 1\n"


@pytest.mark.parametrize(
    ("value", "written"),
    [
        ({"b", 10, 9.5, None, "a"}, "[null,9.5,10,a,b]"),
        (frozenset([frozenset([2]), frozenset([3, 1])]), "[[1,3],[2]]"),
        (uuid.UUID(int=10), "00000000-0000-0000-0000-00000000000a"),
        (datetime.timedelta(days=1, minutes=90, microseconds=500), "P1DT1H30M0.0005S"),
        ([datetime.timedelta(0), datetime.timedelta(seconds=-10)], "[PT0S,-PT10S]"),
        (pandas.Timedelta(1), "PT0.000000001S"),
        ([numpy.int8(3), numpy.bool_(True), numpy.float32(0.1)], "[3,true,0.1]"),
        (numpy.array([[0.1, numpy.nan]], "float32"), "[[0.1,null]]"),
        (
            numpy.array(["2026-05-20T18:00", "NaT"], "M8[ns]"),
            "[2026-05-20T18:00:00.000000000,null]",
        ),
        ([numpy.timedelta64(90, "m"), numpy.timedelta64(2, "M")], "[PT1H30M,P2M]"),
        (numpy.array(7), "7"),
        ([pandas.NA, pandas.NaT, float("nan"), Decimal("NaN")], "[null,null,null,null]"),
        (pandas.Series([1, None], dtype="Int64"), "[1,null]"),
    ],
)
def test_other_types_have_a_form_too(value, written):
    assert sdifkit.dumps({"v": value}, compact=True, nan="null") == f"@sdif 1.0\nv {written}\n"


def test_a_default_comes_before_those_forms():
    def only_sets(value):
        if not isinstance(value, set):
            raise TypeError
        return len(value)

    value = {"a": {5}, "b": datetime.timedelta(hours=1)}
    assert sdifkit.dumps(value, default=only_sets) == "@sdif 1.0\na 1\nb PT1H\n"


def test_a_data_frame_is_a_table_and_keeps_an_index_that_is_data():
    frame = pandas.DataFrame({"id": ["a", "b"], "n": [1, 2], "x": [0.5, None]})
    expected = "@sdif 1.0\nt[id,n,x]:\n  a\t1\t0.5\n  b\t2\tnull\n"
    assert sdifkit.dumps({"t": frame}, nan="null") == expected
    assert sdifkit.dumps({"t": frame.set_index("id")}, nan="null") == expected
    with pytest.raises(sdifkit.SdifError, match='nan="null"') as raised:
        sdifkit.dumps({"t": frame})
    assert raised.value.diagnostics[0].path == "t[1].x"
    with pytest.raises(ValueError, match="'n' twice"):
        sdifkit.dumps(frame[["n", "n"]])


def test_flatten_and_sort_keys():
    value = {"t": [{"p": {"y": 2, "x": 1}, "id": "a"}]}
    text = sdifkit.dumps(value, flatten=True, sort_keys=True)
    assert text == "@sdif 1.0\nt[id,p.x,p.y]:\n  a\t1\t2\n"
    assert sdifkit.loads(text, unflatten=True) == value
