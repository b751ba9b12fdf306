"""Reading into a type, and schemas as objects."""

import copy
import dataclasses
import datetime
import os
import pickle
import subprocess
import sys
from decimal import Decimal
from typing import Literal

import pydantic
import pytest
from pydantic import BaseModel, Field
from pydantic.alias_generators import to_camel

import sdifkit


class Task(BaseModel):
    """One piece of work."""

    id: str
    hours: int = Field(default=1, le=40)
    state: Literal["open", "done"] = "open"

    @pydantic.field_validator("id")
    @classmethod
    def is_not_a_draft(cls, text):
        if text.startswith("draft"):
            raise ValueError("drafts are not tasks")
        return text


class Link(BaseModel):
    subject: str
    predicate: Literal["after", "part of"]
    object: str


class Plan(BaseModel):
    version: str
    tasks: list[Task]
    rel: list[Link]


class Line(BaseModel, alias_generator=to_camel, strict=True):
    unit_price: Decimal
    due_on: datetime.date | None


class Order(BaseModel, alias_generator=to_camel):
    order_number: str = Field(alias="order no.")
    order_lines: list[Line]


class Cat(BaseModel, extra="forbid"):
    kind: Literal["cat"]
    lives: int


class Dog(BaseModel, extra="forbid"):
    kind: Literal["dog"]
    tricks: list[str]


@dataclasses.dataclass
class Tree:
    name: str
    children: list["Tree"]
    marks: dict[str, int]


def test_a_reply_comes_back_as_the_type():
    reply = "Sure:\n```sdif\nversion: 3.10\ntasks[id,hours,state]:\n  7,null,done\n```\n"
    plan = sdifkit.loads(reply, type=Plan, repair=True)
    assert plan == Plan(version="3.10", tasks=[Task(id="7", state="done")], rel=[])


@pytest.mark.parametrize(
    ("type_", "value"),
    [
        (
            Plan,
            Plan(version="", tasks=[], rel=[Link(subject="1", predicate="part of", object="2")]),
        ),
        (list[Task], [Task(id="null")]),
        (list[Cat | Dog], [Cat(kind="cat", lives=9), Dog(kind="dog", tricks=["sit"])]),
        (Tree, Tree("a", [Tree("1", [Tree("b", [], {})], {"x": 1})], {"first name": 2})),
        (dict[str, tuple[int, str]], {"a": (1, "2")}),
        (set[datetime.timedelta], {datetime.timedelta(days=2, microseconds=5)}),
        (int | None, None),
    ],
)
@pytest.mark.parametrize("form", [{}, {"compact": True}])
def test_what_is_written_reads_back(type_, value, form):
    assert sdifkit.loads(sdifkit.dumps(value, **form), type=type_, repair=True) == value


def test_a_union_of_records_can_be_one_table():
    text = "__value[kind,lives,tricks]:\n  cat\t9\tnull\n  dog\tnull\t[sit]\n"
    pets = sdifkit.loads(text, type=list[Cat | Dog], repair=True)
    assert pets == [Cat(kind="cat", lives=9), Dog(kind="dog", tricks=["sit"])]


def test_names_and_aliases_are_both_read():
    line = Line(unitPrice=Decimal("0.10000000000000000001"), dueOn=datetime.date(2026, 5, 20))
    order = Order(**{"order no.": "1.10"}, orderLines=[line])
    by_name, by_alias = sdifkit.dumps(order), sdifkit.dumps(order, by_alias=True)
    assert "order_lines[unit_price,due_on]:" in by_name
    assert "orderLines[unitPrice,dueOn]:" in by_alias
    mixed = "order_number 1.10\norderLines[unit_price,dueOn]:\n  0.10000000000000000001\t2026-05-20"
    for text in (by_name, by_alias, mixed):
        assert sdifkit.loads(text, type=Order, repair=True) == order
    with pytest.raises(sdifkit.SdifError, match="Field required"):
        sdifkit.loads("orderLines []", type=Order, repair=True)


def test_a_model_is_asked_for_a_decimal_as_a_number():
    schema = pickle.loads(pickle.dumps(sdifkit.Schema.from_type(Line)))
    assert "- unitPrice: a number\n" in schema.prompt()
    assert sdifkit.check('@sdif 1.0\nunitPrice "1.50"\n', schema=schema) == []


def test_an_absent_object_is_none_and_a_misspelt_table_is_no_default():
    class Row(BaseModel):
        task: Task | None

    class Sheet(BaseModel):
        rows: list[Row] = []

    text = "rows[task.id,task.hours]:\n  null\tnull\n  1\tnull\n"
    rows = [Row(task=None), Row(task=Task(id="1"))]
    assert sdifkit.loads(text, type=Sheet, repair=True).rows == rows
    with pytest.raises(sdifkit.SdifError, match="did you mean `rows`"):
        sdifkit.loads(text.replace("rows", "row"), type=Sheet, repair=True)


def test_complaints_stand_at_their_lines_of_the_reply():
    rows = "".join(f"  draft{row}\t3\n" for row in range(50))
    reply = f"```sdif\nversion: 1\ntasks[id,hours]:\n  T1\t3\n{rows}```\n"
    with pytest.raises(sdifkit.SdifError) as raised:
        sdifkit.loads(reply, type=Plan, repair=True)
    error = pickle.loads(pickle.dumps(raised.value))
    assert [(each.line, each.path) for each in error.diagnostics[:1]] == [(5, "tasks[1].id")]
    assert len(set(error.diagnostics)) == 50
    assert error.feedback().splitlines()[1:] == [
        "- Line 5, tasks[1].id: `draft0` is refused: Value error, drafts are not tasks. "
        "Likewise on lines 6-54."
    ]


def test_feedback_has_no_drawings():
    rows = "".join(f"  T{row} is open\n" for row in range(50))
    with pytest.raises(sdifkit.SdifError) as raised:
        sdifkit.loads(f"@sdif 1.0\ntasks[id,state]:\n  a\tb\n{rows}", repair=True)
    feedback = raised.value.feedback()
    assert feedback.isascii()
    assert len(feedback) < 300


def test_a_schema_speaks_each_language_as_the_command_does(command):
    schema = sdifkit.Schema.from_type(Plan)
    assert "part of" in str(schema)
    assert "One piece of work." in schema.prompt()
    assert schema.json_schema()["required"] == ["version", "tasks"]
    for dialect in ("lark", "gbnf"):
        assert command("schema", "--to", dialect, text=str(schema)) == schema.grammar(dialect)
    assert str(sdifkit.Schema.from_json_schema(Plan.model_json_schema())) == str(schema)
    with pytest.raises(ValueError, match="'lark' or 'gbnf'"):
        schema.grammar("ebnf")


def test_a_json_schema_is_taken_wherever_a_schema_is():
    source = {"type": "object", "properties": {"v": {"type": "string", "pattern": "^1"}}}
    with pytest.warns(sdifkit.SdifWarning, match="pattern") as caught:
        assert sdifkit.loads("v 1.10", schema=source, repair=True) == {"v": "1.10"}
    assert [warning.filename for warning in caught] == [__file__]


def test_a_schema_pickles_with_what_it_includes(tmp_path):
    (tmp_path / "part.sdif").write_text("@sdif 1.0\nfields[name,type]:\n  v\tString\n")
    (tmp_path / "all.sdif").write_text("@sdif 1.0\n@include part.sdif\nkind Schema\n")
    included = sdifkit.Schema(tmp_path / "all.sdif", allow_includes=[tmp_path])
    for schema in (included, sdifkit.Schema.infer(["@sdif 1.0\nv a/b+c\n"])):
        for again in (pickle.loads(pickle.dumps(schema)), copy.deepcopy(schema)):
            assert sdifkit.loads("@sdif 1.0\nv 1.10\n", schema=again) == {"v": "1.10"}


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_file_name_need_not_be_utf8(tmp_path):
    path = tmp_path / os.fsdecode(b"caf\xe9.sdif")
    path.write_text("@sdif 1.0\nkind Schema\n")
    for name in (path, bytes(path)):
        with open(name, "rb") as file:
            assert sdifkit.load(file, schema=path) == {"kind": "Schema"}


def test_a_type_checker_knows_the_result(tmp_path):
    (tmp_path / "use.py").write_text(
        "import sdifkit\n"
        "reveal_type(sdifkit.loads('', type=list[int], repair=True, max_depth=3))\n"
        "reveal_type(sdifkit.loads(''))\n"
    )
    checker = [sys.executable, "-m", "mypy", "--follow-imports=silent", "use.py"]
    said = subprocess.run(checker, cwd=tmp_path, capture_output=True, text=True).stdout
    revealed = [line.split('"')[1] for line in said.splitlines() if "Revealed" in line]
    assert [name.replace("builtins.", "") for name in revealed] == ["list[int]", "Any"]
