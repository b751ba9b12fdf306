"""The manual's examples and the docstrings are true."""

import doctest
import importlib
import pkgutil
import re
import shutil

import pytest

import sdifkit


@pytest.mark.parametrize(
    "page", ["docs/python.md", "docs/models.md", "crates/sdif-python/README.md"]
)
def test_the_examples_of_a_page_run(page, repository, tmp_path, monkeypatch):
    shutil.copytree(repository / "docs/examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    text = (repository / page).read_text(encoding="utf-8")
    blocks = re.findall(r"^```python\n(.*?)^```$", text, re.DOTALL | re.MULTILINE)
    assert "assert" in "".join(blocks)
    names = {"__name__": __name__}
    for block in blocks:
        exec(block, names)


def test_the_examples_in_docstrings_run():
    attempted = 0
    inner = [f"sdifkit.{module.name}" for module in pkgutil.iter_modules(sdifkit.__path__)]
    for name in ["sdifkit", *inner]:
        result = doctest.testmod(importlib.import_module(name))
        assert result.failed == 0, name
        attempted += result.attempted
    assert attempted >= 10


def test_every_public_name_has_a_docstring():
    assert [name for name in sdifkit.__all__ if not getattr(sdifkit, name).__doc__] == []
