"""The time for the structure functions at HERA's points, for a new input and coupling, as JSON.

Usage: hera_job.py DIRECTORY_WITH_THE_PACKAGE DATA_DIRECTORY [HOPPET'S DY]

As in a fit, what is done once is left out: HOPPET's set-up, and each program's first call.
"""

import importlib
import json
import sys
import time
from pathlib import Path
from statistics import median
from typing import Any

import hoppet
import numpy as np
from hoppet_job import MZ, Q0, les_houches, own_seconds

sys.path.insert(0, sys.argv[1])
partongrid = importlib.import_module("partongrid")

MIN_Q2, MW = 3.5, 80.385
MASSES = {"charm": 1.43, "bottom": 4.5}
# For each trial: the coupling at the input scale, and a factor on the gluon.
TRIALS = [(0.35 + 0.001 * trial, 1 + 0.01 * trial) for trial in range(5)]

texts = [path.read_text() for path in Path(sys.argv[2]).glob("HERA1+2_*-thexp.dat")]
rows = [row for text in texts for row in text.split("&End")[-1].splitlines()]
table = np.loadtxt(rows, comments=("*", "!"), usecols=(0, 1))
Q2, X = table[table[:, 0] >= MIN_Q2].T
Q = np.sqrt(Q2)


def ours(alphas: float, factor: float) -> tuple[float, Any]:
    """The seconds, the config's included, and F2 by photon exchange."""
    formulas = {
        "g": f"{factor} * 1.7 * x^-0.1 * (1-x)^5",
        "dbar": "0.1939875 * x^-0.1 * (1-x)^6",
        "ubar": "(1-x) * dbar",
        "u": "5.1072 * x^0.8 * (1-x)^3 + ubar",
        "d": "3.06432 * x^0.8 * (1-x)^4 + dbar",
        "s": "0.2 * (ubar + dbar)",
        "sbar": "s",
    }
    theory = {"order": "nnlo", "alphas": {"value": alphas, "q": Q0}, "masses": MASSES}
    start = time.perf_counter()
    evolution = partongrid.Evolution({"theory": theory, "input": {"q": Q0, "formulas": formulas}})
    values = evolution.structure_functions(X, Q)
    return time.perf_counter() - start, values[900]


def theirs(alphas: float, factor: float) -> tuple[float, Any]:
    def scaled(x: float, q: float) -> list[float]:
        return [factor * xf if i == 6 else xf for i, xf in enumerate(les_houches(x, q))]

    seconds = own_seconds(scaled, lambda given: hoppet.Evolve(alphas, Q0, 3, 1.0, given, Q0))
    start = time.perf_counter()
    hoppet.InitStrFct(3, False, 1.0, 1.0)
    values = [hoppet.StrFctNoMu(x, q)[hoppet.iF2EM] for x, q in zip(X, Q, strict=True)]
    return seconds + time.perf_counter() - start, np.array(values)


def set_up_hoppet(dy: float) -> None:
    """On a table that just covers the points, with its quicker, fitted matching."""
    hoppet.SetPoleMassVFN(*MASSES.values(), 1e10)
    reach = 0.5 - np.log(X.min())
    hoppet.StartExtended(reach, dy, Q0, 1.1 * Q.max(), dy / 4, 3, -6, hoppet.factscheme_MSbar)
    hoppet.StartStrFctExtended(3, -5, hoppet.scale_choice_Q, MZ, True, MW, MZ)


job = ours
if len(sys.argv) > 3:
    job = theirs
    set_up_hoppet(float(sys.argv[3]))
times, results = zip(*(job(*trial) for trial in TRIALS), strict=True)
error = np.abs(results[-1] / ours(*TRIALS[-1])[1] - 1).max()
print(json.dumps({"seconds": median(times[1:]), "error": error, "points": len(X)}))
