"""The tutorial, the recipes and other sessions run as they are printed, and print what they show."""

import os
import re
import shutil
from pathlib import Path

import pytest
import sessions
from fits import needs_sets, published
from toy import ROOT

TUTORIAL, RECIPES = ROOT / "docs/tutorial.md", ROOT / "docs/recipes.md"
ERRORS = ROOT / "docs/errors.md"
PUBLISHED = ["CT18NNLO", "MMHT2014nlo68cl", "NNPDF30_nlo_as_0118"]
SECTIONS = re.split(r"^## ", RECIPES.read_text(), flags=re.MULTILINE)[1:]


def data(variable):
    if not os.environ.get(variable):
        pytest.skip(f"needs {variable}")
    return Path(os.environ[variable])


def test_the_tutorial(tmp_path):
    sessions.run(TUTORIAL, TUTORIAL.read_text(), tmp_path, LHAPDF_DATA_PATH="")


@pytest.mark.parametrize("text", SECTIONS, ids=[text.split("\n")[0] for text in SECTIONS])
def test_a_recipe(text, tmp_path):
    search_path = tmp_path / "lhapdf"
    search_path.mkdir()
    for name in PUBLISHED:
        if name in text:
            data("PARTONGRID_SETS")
            published(name, search_path)
    if "fit_hera.py" in text:
        (tmp_path / "hera").symlink_to(data("PARTONGRID_HERA"))
        (tmp_path / "examples").symlink_to(ROOT / "examples")
    sessions.run(RECIPES, text, tmp_path, LHAPDF_DATA_PATH=str(search_path))


@needs_sets
def test_the_page_on_sets_with_errors(tmp_path):
    for name in PUBLISHED:
        published(name, tmp_path)
    sessions.run(ERRORS, ERRORS.read_text(), tmp_path, LHAPDF_DATA_PATH=str(tmp_path))
    shutil.rmtree(tmp_path)


@pytest.mark.parametrize(
    "printed",
    [
        "0.11834 in 68 knots",
        "0.11800 in 80 knots",
        "0.11800 on 68 knots",
        "0.11800 in 68 knots\nmore",
    ],
)
def test_other_output_is_noticed(printed):
    assert sessions.agree("0.11800 in 68 knots", "0.11800 in 69 knots")
    assert not sessions.agree("0.11800 in 68 knots", printed)
