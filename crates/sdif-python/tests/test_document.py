import copy
import datetime
import pickle
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest

import sdifkit

PLAN = "@sdif 1.0\nstatus open # since May\ntasks[id,hours]:\n  T1\t3\nrel:\n  T1 after T0\n"


def test_edits_change_only_their_lines():
    doc = sdifkit.Document(PLAN)
    doc["status"] = "in review"
    doc["tasks[id=T1].hours"] += 1
    doc.push_row("tasks", {"id": "T2", "hours": Decimal("1.50")})
    doc.link("T2", "after", "T1")
    doc.add_rule("(deny cycle(after))")
    assert str(doc) == (
        '@sdif 1.0\nstatus "in review" # since May\ntasks[id,hours]:\n  T1\t4\n  T2\t1.50\n'
        "rel:\n  T1 after T0\n  T2 after T1\nrules:\n  (deny cycle(after))\n"
    )
    doc.remove_rule("(deny cycle(after))")
    doc.unlink("T2", "after", "T1")
    del doc["tasks[id=T2]"]
    doc["status"], doc["tasks[0].hours"] = "open", 3
    assert str(doc) == PLAN


def test_an_absent_path_is_a_key_error_with_a_suggestion():
    doc = sdifkit.Document(PLAN)
    with pytest.raises(KeyError, match="did you mean `status`"):
        doc["statu"]
    assert "statu" not in doc
    assert "tasks[0].id" in doc
    assert doc.get("statu", 7) == 7


def test_a_refused_edit_changes_nothing():
    doc = sdifkit.Document(PLAN)
    with pytest.raises(sdifkit.SdifError):
        doc["tasks[0].hours"] = float("nan")
    with pytest.raises(sdifkit.SdifError):
        doc.push_row("tasks", {"name": "T2"})
    with pytest.raises(TypeError):
        doc.link("T1", "needs", ["a"])
    assert str(doc) == PLAN


def test_a_change_to_a_copy_is_refused_rather_than_lost():
    doc = sdifkit.Document(PLAN)
    with pytest.raises(TypeError, match="by path"):
        doc["tasks"][0]["hours"] = 5
    with pytest.raises(TypeError, match="by path"):
        doc["tasks"].append({})
    tasks = copy.deepcopy(doc["tasks"])
    tasks[0]["hours"] = 5
    doc["tasks"] = tasks
    assert doc["tasks"] == [{"id": "T1", "hours": 5}]


def test_terms_keep_their_types():
    doc = sdifkit.Document()
    for value in ["b", sdifkit.Quoted("b"), "3", 3, 1.5, True, None, datetime.date(2026, 5, 20)]:
        assert not doc.is_linked("a", "p", value)
        doc.link("a", "p", value)
    objects = [line.split()[-1] for line in str(doc).splitlines()[2:]]
    assert objects == ["1.5", "2026-05-20", "3", '"3"', "b", '"b"', "null", "true"]


def test_a_query_sees_each_edit():
    doc = sdifkit.Document(PLAN)
    assert doc.query("?task after T0", "?task hours ?n", rows=True) == [{"task": "T1", "n": "3"}]
    doc.link("T2", "after", "T1")
    assert doc.query("T2 after+ ?step") == [{"step": "T0"}, {"step": "T1"}]
    with pytest.warns(sdifkit.SdifWarning, match="after"):
        assert doc.query("T2 aftre ?step") == []


def test_threads_take_turns_and_a_copy_is_its_own():
    doc = sdifkit.Document()
    untouched = copy.copy(doc)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda index: doc.link("a", "p", index), range(400)))
    assert len(doc["rel"]) == 400
    assert str(untouched) == "@sdif 1.0\n"


def test_columns_and_renames():
    schema = (
        "@sdif 1.0\nkind Schema\ntables[name,primary_key]:\n  t\tsku\n"
        "columns[table,name,type]:\n  t\tsku\tnull\n  t\tnext\tRef(t)\n"
    )
    doc = sdifkit.Document("@sdif 1.0\nt[sku,next,x]:\n  a\tb\t1\n  b\ta\t2\n", schema=schema)
    doc["t[*].cost"] = 0
    del doc["t[*].x"]
    doc.rename("t.cost", "price")
    doc.rename_node("a", "c")
    doc.set_json("t[c].price", "1.50")
    assert str(doc) == "@sdif 1.0\nt[sku,next,price]:\n  c\tb\t1.50\n  b\tc\t0\n"
    assert doc["t[?next=c].sku"] == ["b"]
    assert doc.get("t[?next=z]", "none") == "none"
    for twin in (doc, copy.copy(doc), pickle.loads(pickle.dumps(doc))):
        with pytest.raises(sdifkit.SdifError, match="two rows"):
            twin.push_row("t", ("b", "b", 1))


def test_an_edited_document_can_always_be_copied():
    deep = sdifkit.Document(max_depth=20)
    deep[".".join("a" * 21)] = 1
    large = sdifkit.Document(max_size=40)
    for key in "abcdefghijklmnop":
        large[key] = 1
    for doc in (deep, large):
        for twin in (copy.copy(doc), copy.deepcopy(doc), pickle.loads(pickle.dumps(doc))):
            assert str(twin) == str(doc)
            del twin["a"]
            assert "a" in doc
