"""Print how far the published MSTW 2008 LO grid is from exact evolution of its input.

Usage: python scripts/reference/mstw_differences.py PATH/mstw2008lo.00.dat

Each entry is the largest |exact / published - 1|, in percent, on the published nodes
with 5 <= Q^2 <= 1e6 GeV^2 (from 100 for b). It is blank where the published values
vanish or change sign. The exact side is HOPPET's evolution of the input of Martin,
Stirling, Thorne and Watt, arXiv:0901.0002.
"""

import argparse
from collections.abc import Mapping
from dataclasses import replace
from itertools import product
from math import sqrt
from pathlib import Path
from typing import TypeAlias

import hoppet
from cases import GLUON, QUARKS
from hoppet_values import PIDS, Spacing, evolve
from mstw import BOTTOM, CHARM, MSTW

# The value of each column, by x and Q^2.
Grid: TypeAlias = dict[tuple[float, float], dict[str, float]]

SPACING = Spacing(0.025, 0.01)

# The file holds neither its nodes nor the rows at x = 1.
HEADER_LINES = 11
XS = (
    *(float(f"{m}e{e}") for e in range(-6, -2) for m in (1, 2, 4, 6, 8)),
    *(0.01, 0.014, 0.02, 0.03, 0.04, 0.06, 0.08),
    *(k / 40 for k in range(4, 40)),
)
Q2S = (
    *(1.0, 1.25, 1.5, CHARM**2),
    *(CHARM**2 + 1e-6, 2.5, 3.2, 4.0, 5.0, 6.4, 8.0, 10.0, 12.0, BOTTOM**2),
    *(BOTTOM**2 + 1e-6, 26.0, 40.0, 64.0, 100.0, 160.0, 240.0, 400.0, 640.0),
    *(float(f"{m}e{e}") for e in range(3, 9) for m in (1, 1.8, 3.2, 5.6)),
    1e9,
)

COLUMNS = ("g", "singlet", "u", "d", "s", "c", "b", "uv", "dv", "ubar", "dbar", "sbar")
REGIONS = (
    ("1e-6", "8e-6"),
    ("1e-5", "8e-5"),
    ("1e-4", "8e-4"),
    ("1e-3", "0.5"),
    ("0.525", "0.7"),
    ("0.725", "0.9"),
)
MIN_Q2, MIN_Q2_BOTTOM, MAX_Q2 = 5.0, 100.0, 1e6


def columns(xf: Mapping[int, float]) -> dict[str, float]:
    """Give the columns of the table from x f(x) by PDG code."""
    return {
        "g": xf[GLUON],
        "singlet": sum(f for pid, f in xf.items() if pid != GLUON),
        **{name: xf[pid] for pid, name in enumerate(QUARKS[:5], 1)},
        **{f"{name}bar": xf[-pid] for pid, name in enumerate(QUARKS[:3], 1)},
        **{f"{name}v": xf[pid] - xf[-pid] for pid, name in enumerate(QUARKS[:2], 1)},
    }


def read_published(path: Path) -> Grid:
    """Read the nodes in the compared range of Q^2."""
    rows = path.read_text(encoding="utf-8").splitlines()[HEADER_LINES:]
    if len(rows) != len(XS) * len(Q2S):
        raise ValueError(f"expected {len(XS) * len(Q2S)} rows, found {len(rows)}")
    grid = {}
    for (x, q2), row in zip(product(XS, Q2S), rows, strict=True):
        g, d, u, s, c, b, dv, uv, sv = map(float, row.split())
        quarks = {1: d, 2: u, 3: s, 4: c, 5: b}
        antiquarks = {-1: d - dv, -2: u - uv, -3: s - sv, -4: c, -5: b}
        if MIN_Q2 <= q2 <= MAX_Q2:
            grid[x, q2] = columns({GLUON: g, **quarks, **antiquarks})
    return grid


def entry(exact: Grid, published: Grid, column: str, low: float, high: float) -> str:
    """Give the largest difference in one range of x, with two significant digits."""
    min_q2 = MIN_Q2_BOTTOM if column == "b" else MIN_Q2
    nodes = [(x, q2) for x, q2 in published if low <= x <= high and q2 >= min_q2]
    values = [published[node][column] for node in nodes]
    if min(values) <= 0 <= max(values):
        return ""
    worst = max(abs(exact[n][column] / published[n][column] - 1) for n in nodes)
    percent = float(f"{100 * worst:.2g}")
    return f"{percent:.0f}" if percent >= 10 else f"{percent:#.2g}"


def main() -> None:
    """Print the table as Markdown."""
    parser = argparse.ArgumentParser(description="Compare MSTW 2008 LO with HOPPET.")
    parser.add_argument("path", type=Path, help="the native mstw2008lo.00.dat")
    path = parser.parse_args().path
    try:
        published = read_published(path)
    except (OSError, ValueError) as error:
        parser.error(f"{path}: {error}")

    evolve(replace(MSTW, xs=XS, qs=(sqrt(MAX_Q2),)), SPACING)
    exact = {
        (x, q2): columns(dict(zip(PIDS, hoppet.Eval(x, sqrt(q2)), strict=True)))
        for x, q2 in published
    }
    print(f"| x | {' | '.join(COLUMNS)} |")
    print("|---" * (1 + len(COLUMNS)) + "|")
    for low, high in REGIONS:
        cells = [entry(exact, published, c, float(low), float(high)) for c in COLUMNS]
        print(f"| {low} to {high} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
