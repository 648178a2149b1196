"""Unpolarised kernels and matching, from the x-space routines inside HOPPET's wheel.

The routines are no public interface, so the symbols hold for HOPPET 2.3.0 on Linux only.
All are normalised to a = alpha_s / (4 pi).
"""

import ctypes
from collections.abc import Iterator
from ctypes import byref, c_double, c_int
from functools import cache, partial
from importlib.metadata import distribution
from itertools import product
from math import inf
from typing import NamedTuple

from . import known
from .basis import Fit
from .fitting import Shape, fit_in_x
from .table import DIAGONAL, NFS, Row, Table


@cache
def library() -> ctypes.CDLL:
    """Load HOPPET's shared library."""
    return ctypes.CDLL(str(distribution("hoppet").locate_file("lib64/libhoppet.so")))


def call(symbol: str, *arguments: object) -> float:
    """Call a function that returns a double."""
    function = library()[symbol]
    function.restype = c_double
    return float(function(*arguments))


class Routines(NamedTuple):
    """Fortran functions in Vogt's convention: A is regular, B the plus part, C(0) the delta."""

    module: str
    # With {} in place of the letter.
    name: str
    # They follow x: nf, and the variation if there is one.
    integers: tuple[int, ...]

    def __call__(self, letter: str, x: float) -> float:
        symbol = f"__{self.module}_MOD_{self.name.format(letter)}"
        return call(symbol, byref(c_double(x)), *(byref(c_int(i)) for i in self.integers))


def fit_sum(shape: Shape, regular: list[Routines], ends: Routines | None = None) -> Fit | None:
    """Fit the sum of regular parts, and take the terms at x = 1 as they are."""

    def total(x: float) -> float:
        return sum(routines("a", x) for routines in regular)

    if ends is None:
        return fit_in_x(total, shape)
    # A sets the coefficient that B and C use.
    total(0.5)
    return fit_in_x(total, shape, delta=ends("c", 0.0), plus=ends("b", 0.5) / 2)


def four_loops() -> Iterator[Row]:
    """Fit what HOPPET uses by default, and after SetSplittingN3LO(1) or (2)."""
    for nf, variation in product(NFS, range(3)):
        both = (nf, variation)
        plus, minus, sea = (
            Routines(f"xpns3{k}", f"p3ns{k}{{}}", both)
            if variation
            else Routines(f"xpns3{k}_2604_fit", f"p3ns{k}{{}}_2604_fit", (nf,))
            for k in "pms"
        )
        gg = Routines("xpgg3a_2410", "p3gg{}_2410", both)
        fits = {
            "plus": fit_sum(Shape(0, 4), [plus], plus),
            "minus": fit_sum(Shape(0, 4), [minus], minus),
            "valence": fit_sum(Shape(0, 4), [minus, sea], minus),
            "ps": fit_sum(Shape(3, 4), [Routines("xpps3a", "p3ps{}", both)]),
            "qg": fit_sum(Shape(3, 6), [Routines("xpqg3a", "p3qg{}", both)]),
            "gq": fit_sum(Shape(4, 6), [Routines("xpgq3a_2512", "p3gq{}_2512", both)]),
            "gg": fit_sum(Shape(4, 4), [gg], gg),
        }
        yield from ((name, nf, variation, fit) for name, fit in fits.items())


def three_loops() -> Iterator[Row]:
    """Fit the exact three-loop kernels."""
    # These routines subtract large terms at both ends, and lose their digits there.
    non_singlet = Shape(pole=0, logs=2, small_x_logs=4, window=(1e-6, 12))
    for nf in NFS:
        library()["__qcd_MOD_qcd_setnf"](byref(c_int(nf)))
        plus, minus, sea, ends = (
            Routines("xpns2e", f"x2ns{k}{{}}", (nf,)) for k in ("p", "m", "s", "")
        )
        ps, qg, gq, gg = (Routines("xpij2e", f"x2{k}{{}}", (nf,)) for k in ("ps", "qg", "gq", "gg"))
        fits = {
            "plus": fit_sum(non_singlet, [plus], ends),
            "minus": fit_sum(non_singlet, [minus], ends),
            "valence": fit_sum(non_singlet, [minus, sea], ends),
            "ps": fit_sum(Shape(2, 3, 4), [ps]),
            "qg": fit_sum(Shape(2, 4, 4), [qg]),
            "gq": fit_sum(Shape(2, 4, 4), [gq]),
            "gg": fit_sum(Shape(2, 2, 4, (1e-6, inf)), [gg], gg),
        }
        yield from ((name, nf, 0, fit) for name, fit in fits.items())


# libome's name for each matching function, and whether it has a pole at s = 0.
MATRIX_ELEMENTS = {
    "gg": ("AggQ", True),
    "gq": ("AgqQ", True),
    "plus": ("AqqQNSEven", False),
    "minus": ("AqqQNSOdd", False),
    "ps": ("AqqQPS", True),
    "qg": ("AqgQ", True),
    "hg": ("AQg", True),
    "hq": ("AQqPS", True),
    "hv": ("AQqPSs", False),
}


def matrix_element(name: str, part: str, order: int, power: int, nf: int, *x: float) -> float:
    """Give the coefficient of a^order L^power; libome's logarithm is -L."""
    symbol = f"ome_{MATRIX_ELEMENTS[name][0]}_{part}_coeff_as_LM"
    value = call(symbol, c_int(order), c_int(power), c_double(nf), *map(c_double, x))
    return -value if power % 2 else value


def matching(order: int) -> Iterator[Row]:
    """Fit the coefficient of a^order."""
    for nf, power, name in product(NFS[:-1], range(order + 1), MATRIX_ELEMENTS):
        delta = plus = 0.0
        if name in DIAGONAL:
            delta = matrix_element(name, "delta", order, power, nf)
            plus = matrix_element(name, "plus", order, power, nf, 0.5) / 2
        shape = Shape(pole=order - 1 if MATRIX_ELEMENTS[name][1] else 0, logs=2 * order - 1)
        regular = partial(matrix_element, name, "reg", order, power, nf)
        yield name, nf, power, fit_in_x(regular, shape, delta, plus)


MATCHING = """\
The a^{} term of the matching from nf to nf + 1 flavours, with the coupling of nf + 1 flavours
and a pole mass. The index is the power of L = ln(mu^2/m^2). Rows that vanish are left out.
Fitted to libome (arXiv:2510.02175, 2512.13508 and the papers cited there) in HOPPET 2.3.0."""

TABLES = (
    Table(
        "n3lo",
        """\
Four-loop splitting functions, fitted to the routines in HOPPET 2.3.0. The index is the variation.
ps: arXiv:2302.07593. qg: arXiv:2307.04158. gq: arXiv:2512.10783. gg: arXiv:2410.08089.
Non-singlets: arXiv:2604.09534. As in HOPPET, their variations 1 and 2 are the two earlier
approximations of arXiv:1707.08315, and so are no uncertainty of variation 0.""",
        four_loops,
        known.four_loops,
    ),
    Table(
        "nnlo_exact",
        """\
Exact three-loop splitting functions of Moch, Vermaseren and Vogt (hep-ph/0403192 and
hep-ph/0404111), fitted to their routines in HOPPET 2.3.0.""",
        three_loops,
        known.three_loops,
    ),
    Table("matching_nnlo", MATCHING.format(2), partial(matching, 2), partial(known.matching, 2)),
    Table("matching_n3lo", MATCHING.format(3), partial(matching, 3), partial(known.matching, 3)),
)
