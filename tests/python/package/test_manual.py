"""The examples in the manual run, and the public names are documented."""

import inspect
import re

import pytest
from toy import ROOT

import partongrid


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
@pytest.mark.filterwarnings("error")
def test_the_examples_run(page, tmp_path, monkeypatch):
    (tmp_path / "configs").symlink_to(ROOT / "configs")
    monkeypatch.chdir(tmp_path)
    examples = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    assert examples
    exec("".join(examples), {})  # noqa: S102


def test_every_public_name_has_a_docstring():
    for name in partongrid.__all__:
        item = getattr(partongrid, name)
        methods = inspect.getmembers(item, inspect.isfunction)
        for own in [item, *(method for key, method in methods if not key.startswith("_"))]:
            assert own.__doc__ and not own.__doc__.startswith(f"{name}("), own
