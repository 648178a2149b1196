"""Polarised kernels and matching, from Python ekore."""

from collections.abc import Iterator
from functools import partial
from itertools import product

from ekore.anomalous_dimensions.polarized.space_like import as1, as2, as3
from ekore.harmonics import cache
from ekore.operator_matrix_elements.polarized.space_like import as2 as ome

from .fitting import Shape, fit_in_s
from .harmonics import ENDPOINT_CORRECTION, ZETA2, Kernel, minus_gamma
from .moments import Moment
from .table import DIAGONAL, NFS, Row, Table


def splitting(name: str, order: int, nf: int) -> Kernel:
    """Give P_order, for NLO and NNLO."""
    suffix = {"plus": "nsp", "minus": "nsm", "valence": "nsm" if order == 1 else "nsv"}
    kernel = minus_gamma(getattr((as2, as3)[order - 1], f"gamma_{suffix.get(name, name)}"), nf)
    # These two hold the unpolarised "plus" kernel.
    shift = ENDPOINT_CORRECTION * nf if order == 2 and name in ("minus", "valence") else 0
    return lambda s: kernel(s) + shift


def kernels() -> Iterator[Row]:
    """Fit NLO and NNLO."""
    for nf, order, name in product(NFS, (1, 2), (*DIAGONAL[:3], "ps", "qg", "gq", "gg")):
        shape = Shape(pole=0, logs=2 * order, small_x_logs=2 * order)
        yield name, nf, order, fit_in_s(splitting(name, order, nf), shape, name in DIAGONAL)


def leading_order(nf: int, s: complex) -> tuple[complex, complex, complex, complex]:
    """Give qq, qg for one flavour, gq and gg."""
    (qq, qg), (gq, gg) = -as1.gamma_singlet(s + 1, cache.reset(), nf)
    return qq, qg / nf, gq, gg


def constant(name: str, s: complex) -> complex:
    """Give the two-loop matching at L = 0, mending two entries of ekore."""
    n, sums = s + 1, cache.reset()
    if name == "hq":
        # The change from the Larin scheme is that of the one new flavour, not of all light ones.
        return complex(ome.A_hq_ps(n, sums, 0.0, nf=1))
    if name == "hg":
        # ekore has a + r where renormalisation gives -a + zeta_2 r. Only the latter agrees with
        # libome's polarised A_Qg, and with the unpolarised one at large N.
        qq, qg, _, gg = leading_order(1, s)
        r = qg * (gg - beta0(1) - qq) / 2
        return complex(r - ome.A_hg(n, sums, 0.0) + ZETA2 * r)
    function = {"gg": ome.A_gg, "gq": ome.A_gq}.get(name, ome.A_qq_ns)
    return complex(function(n, sums, 0.0))


def beta0(nf: int) -> float:
    """Give the first coefficient of the beta function."""
    return 11 - 2 * nf / 3


def matching_term(name: str, power: int, nf: int, s: complex) -> complex:
    """Give the coefficient of a^2 L^power.

    The logarithms follow from dA/dL = P(nf + 1) A - A P(nf). ekore's agree, except that its
    A_Hg has twice the single logarithm.
    """
    if power == 0:
        return constant(name, s)
    if power == 1:
        kernel = {"hg": "qg", "hq": "ps"}.get(name, name)
        return splitting(kernel, 1, nf + 1)(s) - splitting(kernel, 1, nf)(s)
    qq, qg, gq, gg = leading_order(nf, s)
    return {
        "gg": (gg - beta0(nf) + 4 / 3) / 3 + gq * qg / 2,
        "gq": 2 * gq / 3,
        "hg": qg * (qq - gg + beta0(nf) - 4 / 3) / 2,
        "hq": -qg * gq / 2,
    }.get(name, qq / 3)


def matching() -> Iterator[Row]:
    """Fit the coefficient of a^2. It does not depend on nf."""
    shape = Shape(pole=0, logs=3, small_x_logs=3)
    fits = {
        (name, power): fit_in_s(
            partial(matching_term, name, power, NFS[0]), shape, name in DIAGONAL
        )
        for power, name in product(range(3), ("gg", "gq", "plus", "minus", "hg", "hq"))
    }
    for nf, ((name, power), fit) in product(NFS[:-1], fits.items()):
        yield name, nf, power, fit


def first_moments() -> Iterator[Moment]:
    """Give what the axial current fixes at N = 1. NNLO is a parametrisation, good to 0.1."""
    for nf, (order, tolerance) in product(NFS, ((1, 1e-8), (2, 0.1))):
        beta = (102 - 38 * nf / 3, 2857 / 2 - 5033 * nf / 18 + 325 * nf**2 / 54)[order - 1]
        # Of P_gq one order lower: 3 CF, and CF (71 CA - 27 CF - 2 nf) / 3.
        gq = (4, 4 * (177 - 2 * nf) / 9)
        known = {
            "plus": (0, "conserved non-singlet axial current"),
            "qg": (0, "axial anomaly"),
            "gg": (beta, "axial anomaly: the beta function"),
            "ps": (-2 * nf * gq[order - 1], "axial anomaly: -2 nf P_gq of the order below"),
        }
        for name, (value, source) in known.items():
            yield Moment("polarised", name, nf, order, 1, value, tolerance, source)
    for name, power in product(("plus", "hg"), range(3)):
        yield Moment("matching_polarised", name, 4, power, 1, 0, 1e-9, "axial current")


TABLES = (
    Table(
        "polarised",
        """\
Polarised splitting functions; the index is 1 for NLO and 2 for NNLO, which is parametrised
(Moch, Vermaseren and Vogt, arXiv:1409.5131 and 1506.04517).
Fitted to Python ekore of EKO 0.15.7, with an exact g3.""",
        kernels,
        first_moments,
    ),
    Table(
        "matching_polarised",
        """\
The a^2 term of the polarised matching from nf to nf + 1 flavours, with the coupling of nf + 1
flavours and a pole mass. The index is the power of L = ln(mu^2/m^2).
Index 0: Bierenbaum et al., arXiv:2211.15337, from Python ekore of EKO 0.15.7 with hg and hq
mended (see polarised.py). The logarithms follow from the renormalisation group.""",
        matching,
    ),
)
