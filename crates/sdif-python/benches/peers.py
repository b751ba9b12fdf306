"""Times sdifkit beside its peers on 50,000 records. A peer that is not installed is left out."""

import importlib
import json
import random
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sdifkit

RECORDS = 50_000
RUNS = 11
# The reference takes seconds.
RUNS_OF_THE_REFERENCE = 1


@dataclass
class Codec:
    name: str
    loads: Callable[[Any], Any]
    dumps: Callable[[Any], Any]


def codecs() -> list[Codec]:
    found = [Codec("json", json.loads, json.dumps), Codec("sdifkit", sdifkit.loads, sdifkit.dumps)]
    for name in ["orjson", "toons"]:
        try:
            module = importlib.import_module(name)
        except ImportError:
            continue
        found.append(Codec(name, module.loads, module.dumps))
    try:
        parse = importlib.import_module("sdif").parse_text
        mapping = importlib.import_module("sdif.json")
        policy = importlib.import_module("sdif").Policy(
            max_document_size=1 << 30, max_table_row_count=RECORDS
        )
    except ImportError:
        return found

    def reference_loads(text: str) -> Any:
        return mapping.document_to_json_data(parse(text, policy=policy))

    return [*found, Codec("the reference", reference_loads, mapping.json_data_to_sdif)]


def records(is_nested: bool) -> dict[str, Any]:
    seeded = random.Random(1)
    tasks = []
    for index in range(RECORDS):
        task: dict[str, Any] = {
            "id": f"T{index}",
            "title": f"Review the step {seeded.randrange(65536)}",
            "state": seeded.choice(["open", "done", "blocked"]),
            "hours": seeded.randrange(200),
            "cost": round(seeded.uniform(0, 1000), 2),
            "urgent": seeded.random() < 0.2,
        }
        if is_nested:
            task["owner"] = {"team": f"team.{seeded.randrange(50)}", "tags": ["web", "api"]}
        tasks.append(task)
    return {"tasks": tasks}


def millis(work: Callable[[Any], Any], given: Any) -> float:
    start = time.perf_counter()
    result = work(given)
    elapsed = time.perf_counter() - start
    del result
    return elapsed * 1000


def race(title: str, data: dict[str, Any]) -> None:
    peers = codecs()
    texts = {codec.name: codec.dumps(data) for codec in peers}
    for codec in peers:
        assert codec.loads(texts[codec.name]) == data, codec.name
    reading: dict[str, list[float]] = {codec.name: [] for codec in peers}
    writing: dict[str, list[float]] = {codec.name: [] for codec in peers}
    for run in range(RUNS):
        for codec in peers:
            if codec.name == "the reference" and run >= RUNS_OF_THE_REFERENCE:
                continue
            reading[codec.name].append(millis(codec.loads, texts[codec.name]))
            writing[codec.name].append(millis(codec.dumps, data))

    print(f"\n| {title} | `loads`, ms | to `json` | `dumps`, ms | to `json` |")
    print("|---|--:|--:|--:|--:|")
    for codec in peers:
        cells = [codec.name]
        for times in (reading, writing):
            median = statistics.median(times[codec.name])
            cells += [f"{median:.1f}", f"{median / statistics.median(times['json']):.2f}"]
        print(f"| {' | '.join(cells)} |")


if __name__ == "__main__":
    race("flat records", records(is_nested=False))
    race("nested records", records(is_nested=True))
