"""Coefficient functions of deep-inelastic scattering, as coefficients of a^n.

One loop is in closed form. The others come from the routines inside HOPPET's wheel.
"""

from collections.abc import Callable, Iterator, Sequence
from ctypes import byref, c_double, c_int
from dataclasses import replace
from functools import cache
from math import exp, log, pi

import hoppet
import numpy as np
from mpmath import mp

from .basis import Fit, Term
from .fitting import Shape, fit_in_x
from .table import NFS, Row, Table
from .unpolarised import call, library

CF = 4 / 3
# The p of the terms that stand for the plus distributions, as for those in ln u.
DECAY = 7

# HOPPET's names for ours, which are what a function acts on.
ROUTINES = {
    f"{function}_{ours}": function + theirs
    for function in ("f2", "fl", "f3")
    for ours, theirs in {"plus": "ns_plus", "minus": "ns_minus", "ps": "ps", "g": "g"}.items()
    if function != "f3" or ours in ("plus", "minus")
}
THREE_LOOP_ROUTINES = {
    **ROUTINES,
    "f3_valence": "f3ns_val",
    **{
        f"{ours}_fl11": f"{theirs}_fl11"
        for ours, theirs in ROUTINES.items()
        if ours[:2] != "f3" and not ours.endswith("minus")
    },
}


@cache
def remainder(j: int, x: float) -> float:
    """Give what ln^j(1-x) / (1-x) has beyond its term in u, which is integrable."""
    with mp.workdps(40):
        exact, u = mp.mpf(x), -mp.log(x)
        own = mp.log(1 - exact) ** j / (1 - exact)
        return float(own - mp.log(u) ** j / u * exact ** (DECAY - 1))


def fit(
    regular: Callable[[float], float], shape: Shape, delta: float = 0, plus: Sequence[float] = ()
) -> Fit | None:
    """Fit a function that also has these coefficients of [ln^j(1-x) / (1-x)]_+."""

    def rest(x: float) -> float:
        return regular(x) + sum(c * remainder(j, x) for j, c in enumerate(plus))

    found = fit_in_x(rest, shape, delta)
    singular = {Term(-1, j, DECAY): c for j, c in enumerate(plus)}
    return found and replace(found, coefficients={**found.coefficients, **singular})


def one_loop(nf: int) -> dict[str, Fit | None]:
    """Fit the functions of Bardeen, Buras, Duke and Muta."""

    def quark(x: float) -> float:
        return CF * (6 + 4 * x - 2 * (1 + x) * log((1 - x) / x) - 4 * log(x) / (1 - x))

    def gluon(x: float) -> float:
        return nf * ((2 - 4 * x * (1 - x)) * log((1 - x) / x) - 2 + 16 * x * (1 - x))

    shape = Shape(pole=0, logs=1, small_x_logs=1)
    ends = -CF * (9 + 2 * pi**2 / 3), (-3 * CF, 4 * CF)
    quarks = {
        "f2": fit(quark, shape, *ends),
        "fl": fit(lambda x: 4 * CF * x, Shape(0, 0, 0)),
        "f3": fit(lambda x: quark(x) - 2 * CF * (1 + x), shape, *ends),
    }
    return {
        **{f"{name}_{sign}": own for name, own in quarks.items() for sign in ("plus", "minus")},
        "f2_g": fit(gluon, shape),
        "fl_g": fit(lambda x: 8 * nf * x * (1 - x), Shape(0, 0, 0)),
    }


def from_hoppet(routine: str, loops: int) -> Fit | None:
    """Fit one of HOPPET's functions, which give x A(x) in powers of alpha_s / (2 pi)."""
    symbol = f"__coefficient_functions_holder_MOD_cf{'nnlo' if loops == 2 else 'n3lo'}_{routine}"

    def piece(which: int, x: float) -> float:
        c_int.in_dll(library(), "hoppet_global_cc_piece").value = which
        return float(2**loops * call(symbol, byref(c_double(-log(x)))))

    # The virtual piece is minus the function under the plus sign, a polynomial in ln(1-x).
    xs = [1 - exp(-power) for power in np.linspace(0.1, 6, 30)]
    numerators = [-piece(hoppet.cc_VIRT, x) * (1 - x) / x for x in xs]
    powers = np.polynomial.polynomial.polyfit([log(1 - x) for x in xs], numerators, 2 * loops - 1)
    plus = [float(f"{c:.11g}") for c in powers] if any(numerators) else []
    shape = Shape(0 if "ns" in routine else loops - 1, 2 * loops - 1, 2 * loops - 1)
    delta = piece(hoppet.cc_DELTA, 0.5)
    return fit(lambda x: piece(hoppet.cc_REALVIRT, x) / x, shape, delta, plus)


def higher_loops(routines: dict[str, str], loops: int) -> Iterator[Row]:
    """Fit all functions of one order."""
    for nf in NFS:
        library()["__qcd_MOD_qcd_setnf"](byref(c_int(nf)))
        yield from ((name, nf, loops, from_hoppet(own, loops)) for name, own in routines.items())


def up_to_two_loops() -> Iterator[Row]:
    """Fit NLO and NNLO."""
    for nf in NFS:
        yield from ((name, nf, 1, own) for name, own in one_loop(nf).items())
    yield from higher_loops(ROUTINES, 2)


TABLES = (
    Table(
        "structure",
        """\
Coefficient functions of F2, FL and x F3; the index is the number of loops. plus and minus act on
q + qbar and q - qbar, ps is the pure singlet, and g holds nf. Two loops are the parametrisations of
van Neerven and Vogt (hep-ph/9907472, hep-ph/0006154), fitted to HOPPET 2.3.0.""",
        up_to_two_loops,
    ),
    Table(
        "structure_n3lo",
        """\
Three-loop coefficient functions, named as in structure.csv; fl11 marks the part in which the bosons
meet different quark lines. They are the parametrisations of Moch, Vermaseren and Vogt and of Davies
et al., fitted to HOPPET 2.3.0 (arXiv:2510.09310), which lists the papers.""",
        lambda: higher_loops(THREE_LOOP_ROUTINES, 3),
    ),
)
