"""The recipes that docs/generators.md prints, so that the tests run those and no copies."""

import re
from pathlib import Path

PAGE = Path(__file__).resolve().parents[2] / "docs/generators.md"


def printed(heading, phrase):
    """The one code block under this heading that has this phrase."""
    section = PAGE.read_text().split(f"\n## {heading}\n")[1].split("\n## ")[0]
    blocks = re.findall(r"^```\w*\n(.*?)^```", section, re.DOTALL | re.MULTILINE)
    (block,) = (block for block in blocks if phrase in block)
    return block


def changed(text, old, new):
    """As `str.replace`, but the old text has to be there."""
    assert old in text, f"{old!r} is not in\n{text}"
    return text.replace(old, new)
