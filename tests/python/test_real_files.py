"""partongrid reads the published grids that come with Pythia as Pythia does."""

import json
import math

import numpy as np
import pytest
from support import (
    PYTHIA_FLAVOURS,
    error,
    evaluate,
    knots,
    partongrid,
    path_from,
    pythia_values,
)

GRIDS = path_from("PARTONGRID_PYTHIA_GRIDS")


def files_with(mark):
    """The files that have this text in their header, whatever they are called."""
    return [path for path in sorted(GRIDS.iterdir()) if mark in path.read_bytes()[:500]]


LHAPDF_FILES = files_with(b"Format: lhagrid1")
MSTW_FILES = files_with(b"alphaSorder")

# Pythia reaches its MSTW reader only through these values of PDF:pSet.
MSTW_NUMBERS = {
    "mrstlostar.00.dat": 3,
    "mrstlostarstar.00.dat": 4,
    "mstw2008lo.00.dat": 5,
    "mstw2008nlo.00.dat": 6,
}
# An MSTW file does not list its knots. These are all in x but x = 1, which is not
# stored, and in Q^2 the first, the last and two inside each subgrid. Thresholds are
# left out for the same reason as below.
MSTW_X = [
    *(float(f"{m}e{e}") for e in range(-6, -2) for m in (1, 2, 4, 6, 8)),
    *(0.01, 0.014, 0.02, 0.03, 0.04, 0.06, 0.08),
    *(n / 40 for n in range(4, 40)),
]
MSTW_Q = [math.sqrt(q2) for q2 in (1, 1.25, 1.5, 2.5, 12, 26, 1e4, 1e9)]

# Both programs read the same digits, so only rounding separates them.
TOLERANCE = 1e-9


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.name)


def our_values(path, xs, qs, directory):
    """The file as partongrid reads it: at input.q, `eval` returns the input."""
    config = directory / "config.yaml"
    theory = {"order": "lo", "alphas": {"value": 0.05, "q": 91}, "fixed_flavours": 6}
    slices = []
    for q in qs:
        source = {"set": str(path), "q": q}
        config.write_text(json.dumps({"name": "T", "theory": theory, "input": source}))
        # Left out: top, which Pythia drops, and the photon, which partongrid drops.
        slices.append(evaluate(config, xs, [q], PYTHIA_FLAVOURS))
    return np.concatenate(slices, axis=1)


def test_all_files_are_found():
    assert len(LHAPDF_FILES) == 39
    assert [path.name for path in MSTW_FILES] == list(MSTW_NUMBERS)


@each(LHAPDF_FILES)
def test_lhapdf_file_agrees_with_pythia(path, tmp_path):
    xs, subgrids, _ = knots(path)
    # Left out: the last x knot, where Pythia repeats its previous result. The numbers
    # that CT14qed glues together are all in the rows of that knot.
    xs = xs[:-1]
    # Left out: thresholds, where Pythia takes the lower subgrid and LHAPDF the upper.
    inside = [qs[i] for qs in subgrids for i in (1, len(qs) // 2, -2)]
    qs = [subgrids[0][0], *inside, subgrids[-1][-1]]
    theirs = pythia_values(f"LHAGrid1:{path}", xs, qs)
    # Left out: the size of negative values, which Pythia clips to zero.
    ours = our_values(path, xs, qs, tmp_path).clip(min=0)
    assert error(ours, theirs) < TOLERANCE


@each(MSTW_FILES)
def test_mstw_file_agrees_with_pythia(path, tmp_path):
    theirs = pythia_values(MSTW_NUMBERS[path.name], MSTW_X, MSTW_Q)
    # Left out: the size of negative values, which Pythia clips to zero.
    ours = our_values(path, MSTW_X, MSTW_Q, tmp_path).clip(min=0)
    assert error(ours, theirs) < TOLERANCE


@each(LHAPDF_FILES + MSTW_FILES)
def test_validate_reaches_a_verdict(path):
    """Some published grids do fail: LO* and LO** break the momentum sum on purpose."""
    result = partongrid("validate", path, "--json", statuses=(0, 1))
    assert "panicked" not in result.stderr
    assert json.loads(result.stdout)["passed"] == (result.returncode == 0)
