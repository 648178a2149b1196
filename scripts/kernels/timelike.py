"""Time-like kernels, from Python ekore."""

from collections.abc import Iterator
from itertools import product

from ekore.anomalous_dimensions.unpolarized.time_like import as2, as3

from .fitting import Shape, fit_in_s
from .harmonics import Kernel, minus_gamma
from .moments import Moment
from .table import DIAGONAL, NFS, Row, Table

# Here qg makes Sigma from g. ekore names the off-diagonal entries by the splitting instead.
SUFFIXES = {"plus": "nsp", "minus": "nsm", "qg": "gq", "gq": "qg", "gg": "gg"}


def splitting(name: str, order: int, nf: int) -> Kernel:
    """Give P_order, for NLO and NNLO."""
    if name == "ps":
        return minus_gamma(as2.gamma_qqs if order == 1 else as3.gamma_ps, nf)
    if name != "valence":
        return minus_gamma(getattr((as2, as3)[order - 1], f"gamma_{SUFFIXES[name]}"), nf)
    minus = splitting("minus", order, nf)
    if order == 1:
        return minus
    # ekore's valence kernel is P_s - P_minus, where it should be their sum.
    difference = minus_gamma(as3.gamma_nsv, nf)
    return lambda s: difference(s) + 2 * minus(s)


def kernels() -> Iterator[Row]:
    """Fit NLO and NNLO."""
    for nf, order in product(NFS, (1, 2)):
        top = 2 * order + 1
        low = 1 if order == 1 else top - 1
        poles = {"plus": 0, "minus": 0, "valence": 0, "ps": low, "qg": top, "gq": low, "gg": top}
        for name, pole in poles.items():
            shape = Shape(pole, logs=2 * order, small_x_logs=2 * order)
            yield name, nf, order, fit_in_s(splitting(name, order, nf), shape, name in DIAGONAL)


def sum_rules() -> Iterator[Moment]:
    """Give the conservation of flavour. NNLO is a parametrisation."""
    for nf, name, (order, tolerance) in product(NFS, ("minus", "valence"), ((1, 1e-8), (2, 0.01))):
        yield Moment("timelike", name, nf, order, 1, 0, tolerance, "number sum rule")


TABLES = (
    Table(
        "timelike",
        """\
Time-like splitting functions; the index is 1 for NLO and 2 for NNLO, which is parametrised
(Almasy, Moch and Vogt, arXiv:1107.2263). qg makes Sigma from g, and holds 2 nf.
Fitted to Python ekore of EKO 0.15.7, with an exact g3 and the NNLO valence kernel mended.""",
        kernels,
        sum_rules,
    ),
)
