"""The truncated evolution operator from U matrices, for doubles and mpmath's numbers alike.

With a dE/da = (R_0 + a R_1 + ...) E, the solution is U(a) (a/a0)^R_0 U(a0)^-1, where
U = 1 + a U_1 + ... and k U_k + [U_k, R_0] = R_1 U_(k-1) + ... + R_k. partongrid uses a form
without U, whose poles cancel in E; here they cancel numerically.
"""

from collections.abc import Sequence
from itertools import product
from typing import Any, TypeAlias

import numpy as np
from member import Number
from numpy.typing import NDArray

# 1 by 1 or 2 by 2.
Matrix: TypeAlias = NDArray[Any]


def spectrum(matrix: Matrix) -> list[tuple[Number, Matrix]]:
    """Give the eigenvalues with their projectors."""
    one = np.eye(len(matrix), dtype=int)
    if len(matrix) == 1:
        return [(matrix[0, 0], one)]
    (a, b), (c, d) = matrix
    gap = ((a - d) ** 2 + 4 * b * c) ** 0.5
    high, low = (a + d + gap) / 2, (a + d - gap) / 2
    return [(high, (matrix - one * low) / gap), (low, (one * high - matrix) / gap)]


def operator(p: Sequence[Matrix], beta: Sequence[Number], a0: Number, a: Number) -> Matrix:
    """Give E from a0 to a, without the terms of total degree len(p) or more in a0 and a."""
    r: list[Matrix] = []
    for k, kernel in enumerate(p):
        r.append(-(kernel + sum(r[k - j] * beta[j] for j in range(1, k + 1))) / beta[0])
    eigen = spectrum(r[0])
    u: list[Matrix] = [np.eye(len(p[0]), dtype=int)]
    inverse = u.copy()
    for k in range(1, len(p)):
        source = sum(r[j] @ u[k - j] for j in range(1, k + 1))
        parts = [e @ source @ f / (k + y - x) for (x, e), (y, f) in product(eigen, repeat=2)]
        u.append(np.sum(parts, axis=0))
        inverse.append(-np.sum([u[j] @ inverse[k - j] for j in range(1, k + 1)], axis=0))
    leading = sum(projector * (a / a0) ** value for value, projector in eigen)
    degrees = [(i, j) for i in range(len(p)) for j in range(len(p) - i)]
    return np.asarray(sum(u[i] @ leading @ inverse[j] * (a**i * a0**j) for i, j in degrees))
