"""Write tests/data/hoppet: evolution up to NNLO by HOPPET 2.3.0.

Usage: python scripts/reference/hoppet_values.py [CASE ...]

HOPPET (G. P. Salam and J. Rojo, arXiv:0804.3755) works in x space, so it shares no
numerical method with partongrid. Each case is computed on two grids, and nothing is
written for it unless they agree.
"""

import sys
from collections.abc import Callable, Iterable
from dataclasses import replace
from math import log, sqrt
from pathlib import Path
from typing import NamedTuple

import hoppet
from cases import (
    DATA,
    GLUON,
    HEAVY,
    MZ,
    PHOTON,
    Case,
    Point,
    Table,
    Term,
    chosen_names,
    either_side,
    worst_error,
    write_case,
)


class Spacing(NamedTuple):
    """The steps of HOPPET's table in ln(1/x) and in ln ln Q."""

    dy: float
    dlnlnq: float
    # Of the interpolation in convolutions. Higher orders amplify noise when evolving down:
    # -6 gives errors of 1e-5, -7 of 1e-2.
    order: int = -4


# The spacing of the result, and a coarser one to check it.
SPACINGS = (Spacing(0.0125, 0.005), Spacing(0.016, 0.008))
# As good and several times faster, for cases that only evolve upward.
UPWARD = (Spacing(0.03, 0.008, -6), Spacing(0.04, 0.012, -6))
TOLERANCE = 5e-7
INTERPOLATION_ORDERS = (6, 6)
SCHEMES = {
    "unpolarised": hoppet.factscheme_MSbar,
    "polarised": hoppet.factscheme_PolMSbar,
    "fragmentation": hoppet.factscheme_FragMSbar,
}
# HOPPET's order of flavours.
PIDS = [pid or GLUON for pid in range(-6, 7)]
# HOPPET needs three masses; this one is beyond every table.
NEVER_ACTIVE = 1e10

XS = (1e-8, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9)


ROOT_2 = 2**0.5
LES_HOUCHES = Case(
    name="les_houches_nlo",
    order="nlo",
    alphas=0.35,
    alphas_q=ROOT_2,
    masses={4: ROOT_2, 5: 4.5, 6: 175.0},
    input_q=ROOT_2,
    formulas={
        "g": [Term(1.7, -0.1, 5)],
        "u": [Term(5.1072, 0.8, 3), Term(0.1939875, -0.1, 7)],
        "d": [Term(3.06432, 0.8, 4), Term(0.1939875, -0.1, 6)],
        "ubar": [Term(0.1939875, -0.1, 7)],
        "dbar": [Term(0.1939875, -0.1, 6)],
        "s": [Term(0.0387975, -0.1, 6), Term(0.0387975, -0.1, 7)],
        "sbar": [Term(0.0387975, -0.1, 6), Term(0.0387975, -0.1, 7)],
    },
    xs=XS,
    qs=(
        *either_side(ROOT_2),
        2.0,
        *either_side(4.5),
        10.0,
        100.0,
        *either_side(175.0),
        1e4,
    ),
)

ASYMMETRIC = Case(
    name="asymmetric_nlo",
    order="nlo",
    alphas=0.118,
    alphas_q=MZ,
    masses={4: 1.502, 5: 4.92, 6: 172.5},
    input_q=1.2,
    formulas={
        "g": [Term(3.1, 0.05, 5.4), Term(-0.15, -0.18, 12.0)],
        "u": [Term(4.3, 0.72, 3.2), Term(0.14, -0.14, 8.0)],
        "d": [Term(2.8, 0.75, 4.6), Term(0.15, -0.14, 6.8)],
        "ubar": [Term(0.14, -0.14, 8.0)],
        "dbar": [Term(0.15, -0.14, 6.8)],
        "s": [Term(0.06, -0.14, 9.0), Term(0.25, 1.1, 6.0)],
        "sbar": [Term(0.06, -0.14, 9.0), Term(0.07, 0.5, 11.0)],
    },
    xs=XS,
    qs=(
        1.3,
        *either_side(1.502),
        2.5,
        *either_side(4.92),
        MZ,
        *either_side(172.5),
        1e5,
    ),
)

FIVE_FLAVOURS = {
    "g": [Term(1.5, -0.36, 7.0)],
    "u": [Term(2.5, 0.62, 4.0), Term(0.11, -0.33, 8.0)],
    "d": [Term(1.4, 0.62, 5.1), Term(0.12, -0.33, 7.5)],
    "ubar": [Term(0.11, -0.33, 8.0)],
    "dbar": [Term(0.12, -0.33, 7.5)],
    "s": [Term(0.08, -0.34, 7.8)],
    "sbar": [Term(0.08, -0.34, 8.3)],
    "c": [Term(0.055, -0.35, 8.0)],
    "cbar": [Term(0.055, -0.35, 8.5)],
    "b": [Term(0.03, -0.36, 8.4)],
    "bbar": [Term(0.03, -0.36, 8.4)],
}

# The coupling is given at the input scale so that it only crosses masses upward.
# Downward, HOPPET truncates the series where partongrid takes the exact inverse.
ASYMMETRIC_NNLO = replace(
    ASYMMETRIC, name="asymmetric_nnlo", order="nnlo", alphas=0.406, alphas_q=ASYMMETRIC.input_q
)
# The same with few scales, one for each number of flavours and one on a threshold.
SHORT = replace(ASYMMETRIC_NNLO, qs=(1.4, 3.0, either_side(4.92)[1], 100.0, 1e4))

CASES = (
    LES_HOUCHES,
    replace(LES_HOUCHES, name="les_houches_nnlo", order="nnlo"),
    ASYMMETRIC,
    ASYMMETRIC_NNLO,
    Case(
        name="backward_lo",
        order="lo",
        alphas=0.13,
        alphas_q=MZ,
        masses={4: 1.5, 5: 4.75},
        input_q=50.0,
        formulas=FIVE_FLAVOURS,
        xs=XS,
        qs=(1.2, *either_side(1.5), 3.0, *either_side(4.75), 20.0, 1e4),
    ),
    Case(
        name="backward_nnlo",
        order="nnlo",
        alphas=0.118,
        alphas_q=MZ,
        masses={4: 1.5, 5: 4.75, 6: 172.5},
        input_q=100.0,
        formulas=FIVE_FLAVOURS,
        xs=XS,
        # Not below the bottom mass: at NNLO, undoing the matching is a convention.
        qs=(either_side(4.75)[1], 10.0, 50.0, *either_side(172.5), 1e4),
    ),
)


def prepare(case: Case, spacing: Spacing) -> None:
    """Set every one of HOPPET's global options, and make its grid."""
    # By default exact matching and parametrised three-loop kernels, as in the ekore crate.
    hoppet.SetExactDGLAP(True, case.exact_kernels)
    hoppet.SetSplittingN3LO(case.n3lo_variation or hoppet.n3lo_splitting_param)
    hoppet.SetQED(case.qed, case.qed, False)
    # The nudge puts a starting scale that equals a mass below that threshold.
    masses = [case.masses.get(pid, NEVER_ACTIVE) * (1 + 1e-13) for pid in HEAVY]
    (hoppet.SetMSbarMassVFN if case.msbar else hoppet.SetPoleMassVFN)(*masses)
    if case.fixed_flavours:
        hoppet.SetFFN(case.fixed_flavours)
    hoppet.SetYLnlnQInterpOrders(*INTERPOLATION_ORDERS)
    # The margins keep every point away from the edges of the table.
    hoppet.StartExtended(
        1 - log(min(case.xs)),
        spacing.dy,
        0.85 * min(case.input_q, *case.qs),
        2 * max(case.qs),
        spacing.dlnlnq,
        case.loops,
        spacing.order,
        SCHEMES[case.kind],
    )


def start(case: Case, x: float) -> list[float]:
    """Give the input in HOPPET's order. With QED it has a gap, the photon and three leptons."""

    def xf(pid: int) -> float:
        return sum((t.norm * x**t.a * (1 - x) ** t.b for t in case.terms(pid)), 0.0)

    return [*map(xf, PIDS), *([0.0, xf(PHOTON), 0.0, 0.0, 0.0] if case.qed else [])]


def evolve(case: Case, spacing: Spacing) -> None:
    """Fill HOPPET's global table."""
    prepare(case, spacing)
    ratio = sqrt(case.mur2_over_muf2)
    hoppet.Evolve(
        case.alphas, case.alphas_q, case.loops, ratio, lambda x, _: start(case, x), case.input_q
    )


def read(case: Case, x: float, q: float) -> Point:
    """Interpolate HOPPET's table, checking that it is on the right side of a mass."""
    values = hoppet.Eval(x, q)
    xf = dict(zip(PIDS, values[: len(PIDS)], strict=True))
    if case.qed:
        xf[PHOTON] = values[len(PIDS) + 1]
    for quark in case.masses:
        if quark <= case.nf_above(q):
            if xf[quark] == 0:
                sys.exit(f"{case.name}: no {HEAVY[quark]} at Q = {q}")
        elif quark <= case.nf_below(case.input_q):
            # Going down, HOPPET freezes a decoupled quark; partongrid drops it.
            xf[quark] = xf[-quark] = 0.0
        elif xf[quark] != 0:
            sys.exit(f"{case.name}: {HEAVY[quark]} below its threshold at Q = {q}")
    alpha = hoppet.AlphaQED(q) if case.qed else None
    return Point(hoppet.AlphaS(q), {pid: xf[pid] for pid in case.pids()}, alpha)


def solve(case: Case, spacing: Spacing) -> Table:
    """Evaluate a case at all its points."""
    evolve(case, spacing)
    table = {(x, q): read(case, x, q) for x, q in case.points()}
    hoppet.DeleteAll()
    return table


def converged(script: str, name: str, fine: Spacing, change: float, tolerance: float) -> str:
    """Give a result's provenance line, or exit if a coarser grid changes the result too much."""
    print(f"{name}: the two grids differ by {change:.1e}", flush=True)
    if not change < tolerance:
        sys.exit(f"{name} has not converged to {tolerance}")
    return (
        f"Written by scripts/reference/{Path(script).name}: HOPPET 2.3.0, dy = {fine.dy}, "
        f"dlnlnQ = {fine.dlnlnq}. A coarser grid differs by {change:.0e}."
    )


def write_cases(
    script: str,
    cases: Iterable[Case],
    spacings: Callable[[Case], tuple[Spacing, Spacing]],
    solver: Callable[[Case, Spacing], Table] = solve,
) -> None:
    """Write the cases named on the command line, or all."""
    by_name = {case.name: case for case in cases}
    for name in chosen_names("Write tests/data/hoppet.", list(by_name)):
        case = by_name[name]
        fine, coarse = spacings(case)
        table = solver(case, fine)
        change = worst_error(solver(case, coarse), table)
        provenance = converged(script, name, fine, change, TOLERANCE)
        write_case(case, table, DATA / "hoppet", provenance, digits=11)


if __name__ == "__main__":
    write_cases(__file__, CASES, lambda _: SPACINGS)
