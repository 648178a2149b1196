"""Independent values of the unpolarised kernels and matching."""

from collections.abc import Iterator
from itertools import product

import numpy as np
from ekore.anomalous_dimensions.unpolarized.space_like import as3
from ekore.anomalous_dimensions.unpolarized.space_like.as4 import fhmruvv
from ekore.harmonics import cache
from ekore.operator_matrix_elements.unpolarized import space_like as ome
from numpy.polynomial import polynomial

from .harmonics import minus_gamma
from .moments import Moment
from .table import NFS

# Near the negative axis, within |N| of 100 or so, a fit follows its source less closely.
FAR = (3 + 2j, 1 + 12j, -300 + 400j, 500 + 0j, 2 + 1e4j, -1e7 + 1e7j)

# Exact four-loop anomalous dimensions at N = 2, 4, 6, 8, as polynomials in nf. These and the
# next are quoted in EKO's tests/ekore/anomalous_dimensions/unpolarized/space_like.
SINGLET = {
    "ps": (
        (0, -691.59370931, 84.773981499, 4.4669568492),
        (0, -109.33023358, 8.7768852597, 0.30607713657),
        (0, -46.030613750, 4.7440757670, 0.042548957282),
        (0, -24.014550206, 3.2351934833, -0.0078892562990),
    ),
    "qg": (
        (0, -654.46277822, 245.61061979, -0.92499096883),
        (0, 290.31106867, -76.516724037, -4.9116256299),
        (0, 335.80080466, -124.57102256, -4.1938714250),
        (0, 294.58768309, -135.37676477, -3.6097756427),
    ),
    "gq": (
        (-16663.225488, 4439.1437496, -202.55547920, -6.3753907202),
        (-6565.7531450, 1291.0067461, -16.146190170, -0.83976340378),
        (-3937.4793706, 679.71850574, -1.3720775272, -0.13979432728),
        (-2803.6441073, 436.39305739, 1.8149462465, 0.073588580221),
    ),
    "gg": (
        (0, 654.46277822, -245.61061979, 0.92499096883),
        (39876.123276, -10103.451135, 437.09884754, 12.955565459),
        (53563.843534, -14339.131035, 652.77733068, 16.654103653),
        (62279.743781, -17150.696784, 785.88061269, 18.933103110),
    ),
}
# For four flavours, by N. The valence kernel is the "minus" one and the sea term.
NON_SINGLET = {
    "plus": {2: 3679.669058, 4: 5066.339236, 6: 5908.005605, 16: 8119.044601},
    "minus": {3: 4322.890485, 5: 5491.581110, 15: 7960.658678},
    "valence": {3: 4322.890485 + 50.105325, 5: 5491.581110 + 39.001940},
}
QUOTED = "exact moment quoted in EKO's tests"


def four_loops() -> Iterator[Moment]:
    """Give exact moments, sum rules, and ekore's own coding of the same approximations."""
    for (name, moments), nf, variation in product(SINGLET.items(), NFS, range(3)):
        for n, coefficients in zip((2, 4, 6, 8), moments, strict=True):
            value = -float(polynomial.polyval(nf, coefficients))
            # The approximations have coefficients of up to 1e6, printed to five or six digits.
            yield Moment("n3lo", name, nf, variation, n, value, 1.0, QUOTED)
    for name, values in NON_SINGLET.items():
        for n, value in values.items():
            yield Moment("n3lo", name, 4, 0, n, -value, 0.02, QUOTED)
    for name, nf in product(("minus", "valence"), NFS):
        yield Moment("n3lo", name, nf, 0, 1, 0, 1e-3, "number sum rule")
    for name, variation, far in product(("ps", "qg", "gg"), range(3), FAR):
        gamma = getattr(fhmruvv, f"gamma_{name}")
        exact = -complex(gamma(far, 4, cache.reset(), variation))
        yield Moment("n3lo", name, 4, variation, far, exact, 1e-6 * abs(exact) + 1e-7, "ekore")


def three_loops() -> Iterator[Moment]:
    """Give sum rules, and the parametrised kernels, which are good to a few 1e-3."""
    for name, nf in product(("minus", "valence"), NFS):
        yield Moment("nnlo_exact", name, nf, 0, 1, 0, 1e-5, "number sum rule")
    suffixes = {"plus": "nsp", "minus": "nsm", "valence": "nsv"}
    for name, n in product((*suffixes, "ps", "qg", "gq", "gg"), (2 + 0j, *FAR)):
        value = minus_gamma(getattr(as3, f"gamma_{suffixes.get(name, name)}"), 4)(n - 1)
        tolerance = 5e-3 * abs(value) + 0.5 / abs(n)
        yield Moment("nnlo_exact", name, 4, 0, n, value, tolerance, "ekore's parametrisation")


def matching(order: int) -> Iterator[Moment]:
    """Give ekore's matching, which is coded in N. At three loops it is partly approximate."""
    file = {2: "matching_nnlo", 3: "matching_n3lo"}[order]
    logs = np.arange(order + 1.0) - 1
    entries = {"gg": (0, 0), "gq": (0, 1), "hg": (2, 0), "hq": (2, 1)}
    entries |= {"plus": (1, 1)} if order == 2 else {"qg": (1, 0)}
    for n in FAR if order == 2 else (2.5 + 0j, 4 + 0j, 3 + 2j):
        values = np.array([ome.A_singlet((order, 0), n, 4, log, False)[-1] for log in logs])
        for name, (row, column) in entries.items():
            for power, value in enumerate(polynomial.polyfit(logs, values[:, row, column], order)):
                tolerance = 1e-9 * abs(value) + 1e-11 if order == 2 else 2e-3 * abs(value) + 0.01
                if (order, name, power) == (3, "hg", 0):
                    tolerance *= 5
                yield Moment(file, name, 4, power, n, complex(value), tolerance, "ekore")
    for nf, power in product(NFS[:-1], range(order + 1)):
        yield Moment(file, "minus", nf, power, 1, 0, 1e-7, "number sum rule")
