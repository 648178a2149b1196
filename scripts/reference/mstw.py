"""The LO input of Martin, Stirling, Thorne and Watt (arXiv:0901.0002).

It is that of configs/mstw2008lo.yaml, as sums of terms.
"""

from collections.abc import Mapping

from cases import MZ, Case, Term

CHARM, BOTTOM = 1.4, 4.75


def shape(norm: float, a: float, b: float, powers: Mapping[float, float]) -> list[Term]:
    """Expand norm * x^a * (1-x)^b * (1 + sum of c x^p), given c by p."""
    return [Term(norm, a, b), *(Term(norm * c, a + p, b) for p, c in powers.items())]


def combine(*parts: tuple[float, list[Term]]) -> list[Term]:
    """Give a weighted sum of functions."""
    return [Term(weight * t.norm, t.a, t.b) for weight, terms in parts for t in terms]


UV = shape(1.4335, 0.45232, 3.0409, {0.5: -2.3737, 1: 8.9924})
DV = shape(5.0903, 0.71978, 5.1244, {0.5: -4.3654, 1: 7.4730})
SEA = shape(0.59964, -0.16276, 8.8801, {0.5: -2.9012, 1: 16.865})
DELTA = shape(8.9413, 1.8760, 10.8801, {1: 8.4703, 2: -36.507})
S_PLUS = shape(0.10302, -0.16276, 13.242, {0.5: -2.9012, 1: 16.865})
S_MINUS = shape(-0.011523, 0.2, 10.285, {1: -1 / 0.017414})
UBAR = combine((0.25, SEA), (-0.25, S_PLUS), (-0.5, DELTA))
DBAR = UBAR + DELTA

MSTW = Case(
    name="mstw2008lo",
    order="lo",
    alphas=0.68183,
    alphas_q=1.0,
    masses={4: CHARM, 5: BOTTOM},
    input_q=1.0,
    formulas={
        "g": shape(0.0012216, -0.83657, 2.3882, {0.5: -38.997, 1: 1445.5}),
        "u": UV + UBAR,
        "d": DV + DBAR,
        "ubar": UBAR,
        "dbar": DBAR,
        "s": combine((0.5, S_PLUS), (0.5, S_MINUS)),
        "sbar": combine((0.5, S_PLUS), (-0.5, S_MINUS)),
    },
    xs=(1e-9, 1e-7, 1e-5, 1e-3, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9),
    qs=(1.2, 2.0, 10.0, MZ, 1e4),
)
