"""Sphinx's settings. The site is the README, the Markdown pages, and the package's docstrings."""

import re
import sys
from pathlib import Path
from typing import Any

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx

ROOT = Path(__file__).resolve().parents[2]

project = html_title = "partongrid"
root_doc = "README"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/*.md"]
extensions = ["myst_parser", "autoapi.extension"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
# Quotes and dashes stay as typed, as in the commands and keys that the pages quote.
smartquotes = False
highlight_language = "none"

# AutoAPI reads the source, so the site needs no compiled module. It finds base classes on the path.
sys.path.insert(0, str(ROOT / "python"))
autoapi_dirs = [ROOT / "python/partongrid"]
autoapi_generate_api_docs = False
autodoc_typehints = "signature"
default_role = "literal"
python_use_unqualified_type_names = True
python_maximum_signature_line_length = 80

html_theme = "furo"
html_math_renderer = "mathml"
html_show_copyright = html_copy_source = False
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_extra_path = ["index.html"]


def add_navigation(_: Sphinx, page: str, source: list[str]) -> None:
    """Makes the side bar from the README's table of pages, whose first column names the parts."""
    if page != root_doc:
        return
    manual = source[0].split("\n## Manual\n")[1].split("\n## ")[0]
    parts: list[tuple[str, list[str]]] = []
    for part, link in re.findall(r"^\|([^|]*)\| \[.*?\]\((.*?)\.md\)", manual, re.MULTILINE):
        if part.strip():
            parts.append((part.strip(" *"), []))
        parts[-1][1].append(link)
    for part, links in parts:
        entries = "\n".join(links)
        source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {part}\n\n{entries}\n```\n"


def add_python_reference(_: Sphinx, page: str, source: list[str]) -> None:
    if page == "docs/python-reference":
        directive = (
            ".. autoapimodule:: partongrid\n   :members:\n   :imported-members:\n   :undoc-members:"
            "\n   :inherited-members:"
        )
        source[0] += f"\n```{{eval-rst}}\n{directive}\n```\n"


def write_formula(translator: Any, node: nodes.Element) -> None:
    """Browsers typeset MathML themselves, so the site works offline and loads no outside script."""
    # The converter leaves out the thin spaces that TeX puts around the name of a function.
    latex = re.sub(r"\\(ln|cosh|sinh) ", r"\\,\\\1\\,", node.astext())
    if isinstance(node, nodes.math_block):
        translator.body.append(f'<div class="formula">{convert(latex, display="block")}</div>')
    else:
        translator.body.append(convert(latex))
    raise nodes.SkipNode


def is_left_out(_: Sphinx, _what: str, name: str, item: Any, *_rest: Any) -> bool | None:
    """A class shows the public methods of our own base classes, but not those of `int` or `tuple`."""
    if not getattr(item, "inherited", False):
        return None
    return name.startswith("_") or not item.obj["inherited_from"]["full_name"].startswith(project)


def setup(app: Sphinx) -> None:
    app.connect("autodoc-skip-member", is_left_out)
    app.connect("source-read", add_navigation)
    app.connect("source-read", add_python_reference)
    app.add_html_math_renderer("mathml", (write_formula, None), (write_formula, None))
