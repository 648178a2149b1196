"""Write the cases in tests/data/hoppet with muR apart from muF.

Usage: python scripts/reference/hoppet_scales.py [CASE ...]

partongrid matches the coupling at muR^2 = k m^2, but HOPPET's Python interface only at
muR = m. So HOPPET is started anew just below each threshold, from its own last result, with
the coupling that the flavours above the threshold should have.
"""

from dataclasses import replace
from functools import partial
from math import pi, sqrt
from typing import Literal

import hoppet
from cases import Case, Table
from coupling import alphas, coupling
from hoppet_values import SHORT, Spacing, prepare, read, start, write_cases

# Small enough that the wrong coupling below a threshold does no harm over it.
STEP_BACK = 1e-11
SPACINGS = (Spacing(0.035, 0.006, -6), Spacing(0.044, 0.008, -6))


def scaled(order: Literal["nlo", "nnlo", "n3lo"], name: str, ratio: float) -> Case:
    """Make a case whose coupling is given below all its thresholds."""
    return replace(
        SHORT,
        name=f"{order}_mur2_{name}",
        order=order,
        alphas=0.38,
        alphas_q=1.0,
        mur2_over_muf2=ratio,
    )


CASES = (
    scaled("nlo", "double", 2.0),
    scaled("nlo", "half", 0.5),
    scaled("nnlo", "double", 2.0),
    scaled("nnlo", "half", 0.5),
    scaled("n3lo", "double", 2.0),
)


def solve(case: Case, spacing: Spacing) -> Table:
    """Evaluate a case that starts with three flavours, one number of flavours at a time."""
    prepare(case, spacing)
    table: Table = {}
    for nf in range(3, 4 + len(case.masses)):
        if nf == 3:
            q0, values = case.input_q, partial(start, case)
        else:
            # HOPPET reads the input before it overwrites its table.
            q0 = case.masses[nf] * (1 - STEP_BACK)
            values = partial(lambda q, x: list(hoppet.Eval(x, q)), q0)
        # Any scale at which HOPPET's coupling has nf flavours will do.
        mu = 1.01 * q0
        value = float(4 * pi * coupling(case, mu, nf))
        ratio = sqrt(case.mur2_over_muf2)
        hoppet.Evolve(value, mu, case.loops, ratio, lambda x, _, f=values: f(x), q0)
        for q in (q for q in case.qs if case.nf_above(q) == nf):
            known = alphas(case, q)
            table |= {(x, q): read(case, x, q)._replace(alphas=known) for x in case.xs}
    hoppet.DeleteAll()
    return table


if __name__ == "__main__":
    write_cases(__file__, CASES, lambda _: SPACINGS, solve)
