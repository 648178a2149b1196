"""One timing in a new process, printed as JSON.

Usage: package_job.py DIRECTORY_WITH_THE_PACKAGE gluon|flavours|operator|eko|scales|eko-scales
"""

import importlib
import json
import math
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from jobs import ROOT
from numpy.typing import NDArray

Floats = NDArray[np.float64]

sys.path.insert(0, sys.argv[1])
partongrid = importlib.import_module("partongrid")

# The grid of docs/python.md, and the scales of the Les Houches benchmark.
XS = 1e-5 ** np.linspace(1, 0, 50) ** 2
INPUT_Q, Q = math.sqrt(2), 100.0
SCALES = np.geomspace(2, 1000, 50)
FOUR_FLAVOURS = ROOT / "configs/les-houches/nnlo-ffns.yaml"
CODES = [-4, -3, -2, -1, 21, 1, 2, 3, 4]


def scattered(*pid: int) -> dict[str, float]:
    random = np.random.default_rng(1)
    x, q = 10 ** random.uniform(-7, 0, 10**6), 10 ** random.uniform(0.2, 4, 10**6)
    start = time.perf_counter()
    partongrid.Evolution(ROOT / "configs/les-houches-nnlo.yaml").xfxQ(*pid, x, q)
    return {"seconds": time.perf_counter() - start}


def error(operator: Floats) -> float:
    """The pointwise error up to x = 0.9, against the solution that has no grid."""
    evolution = partongrid.Evolution(FOUR_FLAVOURS)
    given, truth = (evolution.xfxQ(np.array(CODES)[:, None], XS, q) for q in (INPUT_Q, Q))
    found, truth = np.tensordot(operator, given)[:, XS <= 0.9], truth[:, XS <= 0.9]
    scale = np.maximum(np.abs(truth), 1e-3 * np.abs(truth).max(axis=0))
    return float((np.abs(found - truth) / scale).max())


def ours() -> dict[str, float]:
    start = time.perf_counter()
    operator = partongrid.Evolution(FOUR_FLAVOURS).operator(XS, XS, Q)
    return {"seconds": time.perf_counter() - start, "error": error(operator)}


def our_scales() -> dict[str, float]:
    start = time.process_time()
    partongrid.Evolution(FOUR_FLAVOURS).operator(XS, XS, SCALES)
    return {"seconds": time.process_time() - start}


def solve_with_eko(xs: Floats, qs: Sequence[float] = (Q,)) -> Any:
    """With its default interpolation, and 30 steps of its exact method. Gives the first operator."""
    import eko
    from ekobox.cards import example

    theory, card = example.theory(), example.operator()
    theory.order, theory.matching_order = (3, 0), (2, 0)
    theory.couplings.alphas, theory.couplings.ref = 0.35, (INPUT_Q, 4)
    for quark, mass in zip(theory.heavy.masses, (1.0, 1e4, 1e5), strict=True):
        quark.value = mass
    card.init, card.mugrid = (INPUT_Q, 4), [(q, 4) for q in qs]
    card.xgrid = eko.interpolation.XGrid(xs)
    card.configs.ev_op_iterations = 30
    with tempfile.TemporaryDirectory() as scratch:
        eko.solve(theory, card, Path(scratch) / "eko.tar")
        with eko.EKO.read(Path(scratch) / "eko.tar") as output:
            places = [eko.basis_rotation.flavor_basis_pids.index(code) for code in CODES]
            return output[qs[0] ** 2, 4].operator[places][:, :, places]


def theirs() -> dict[str, float]:
    # This compiles it, or loads what was compiled.
    solve_with_eko(XS[::7])
    start = time.perf_counter()
    on_f = solve_with_eko(XS)
    return {"seconds": time.perf_counter() - start, "error": error(on_f * XS[:, None, None] / XS)}


def their_scales() -> dict[str, float]:
    solve_with_eko(XS[::7])
    start = time.process_time()
    solve_with_eko(XS, SCALES.tolist())
    return {"seconds": time.process_time() - start}


JOBS: dict[str, Callable[[], dict[str, float]]] = {
    "gluon": lambda: scattered(21),
    "flavours": scattered,
    "operator": ours,
    "eko": theirs,
    "scales": our_scales,
    "eko-scales": their_scales,
}
print(json.dumps(JOBS[sys.argv[2]]()))
