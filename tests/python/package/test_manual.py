"""The examples in the manual run and pass mypy, and the public names are documented."""

import inspect
import re
import subprocess
import sys

import pytest
from fits import needs_sets, published
from toy import ROOT

import partongrid

PAGES = ["README.md", "docs/python.md", "docs/structure-functions.md", "docs/errors.md"]
SCALARS = """
from typing_extensions import assert_type
import numpy as np
from numpy.typing import NDArray
import partongrid

evolution, pdfs = partongrid.Evolution("my.yaml"), partongrid.load("CT18NNLO")
assert_type(evolution.xfxQ("uv", 0.1, 10), float)
assert_type(evolution.xfxQ2(0.1, 100), dict[int, float])
assert_type(evolution.alphasQ(10), float)
assert_type(pdfs[0].xfxQ2(21, 0.1, 100), float)
assert_type(evolution.xfxQ(21, [0.1], 10), NDArray[np.float64])
assert_type(pdfs.xfxQ(21, 0.1, 10), NDArray[np.float64])
"""


def examples(page):
    found = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    assert found
    return "".join(found)


@pytest.mark.parametrize("page", [*PAGES[:3], pytest.param(PAGES[3], marks=needs_sets)])
@pytest.mark.filterwarnings("error")
def test_the_examples_run(page, tmp_path, monkeypatch):
    (tmp_path / "configs").symlink_to(ROOT / "configs")
    monkeypatch.chdir(tmp_path)
    if page == PAGES[3]:
        published("CT18NNLO", tmp_path)
    exec(examples(page), {})  # noqa: S102


def test_the_examples_pass_mypy_and_numbers_give_a_float(tmp_path, monkeypatch):
    for number, text in enumerate([*map(examples, PAGES), SCALARS]):
        (tmp_path / f"example{number}.py").write_text(text)
    monkeypatch.setenv("MYPYPATH", str(ROOT / "python"))
    monkeypatch.delenv("PYTHONPATH", raising=False)
    command = [sys.executable, "-m", "mypy", "--check-untyped-defs", "."]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout + result.stderr


def test_every_public_name_has_a_docstring():
    for name in partongrid.__all__:
        item = getattr(partongrid, name)
        methods = inspect.getmembers(item, inspect.isfunction)
        for own in [item, *(method for key, method in methods if not key.startswith("_"))]:
            assert own.__doc__ and not own.__doc__.startswith(f"{name}("), own
