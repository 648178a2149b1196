"""Whether the x of an operator's input are dense enough."""

import warnings

import numpy as np

from ._arrays import Floats
from ._errors import ConfigWarning

STENCIL = 8
# As for a mesh, accuracy is asked for up to here.
MAX_X = 0.9
# The default tolerance of a set.
MAX_MISS = 1e-3


def warn_if_coarse(x_in: list[float], lowest_x: float) -> None:
    """Call this straight from a public function, so that the warning points at the user's line."""
    miss, x = _worst_miss(x_in, lowest_x)
    if miss > MAX_MISS:
        remark = f"x_in misses a typical gluon by {miss:.0e} near x = {x:.2g}; add values there"
        warnings.warn(remark, ConfigWarning, stacklevel=3)


def _gluon(v: Floats) -> Floats:
    return np.asarray(np.exp(0.1 * v) * (-np.expm1(-v)) ** 5)


def _worst_miss(x_in: list[float], lowest_x: float) -> tuple[float, float]:
    """The relative error of the operator's interpolation of a typical gluon, and its x.

    While that is small, a proton evolved with the operator is off by about as much.
    """
    knots, least = np.unique(-np.log([*x_in, 1.0])), -np.log(MAX_X)
    v = np.clip((knots[1:] + knots[:-1]) / 2, least, max(least, -np.log(lowest_x)))
    first = np.clip(np.searchsorted(knots, v) - STENCIL // 2, 0, len(knots) - STENCIL)
    nodes = knots[first[:, None] + np.arange(STENCIL)]
    found = np.zeros_like(v)
    for node in range(STENCIL):
        others = np.delete(nodes, node, axis=1)
        weight = ((v[:, None] - others) / (nodes[:, [node]] - others)).prod(axis=1)
        found += weight * _gluon(nodes[:, node])
    errors = np.abs(found / _gluon(v) - 1)
    return float(errors.max()), float(np.exp(-v[errors.argmax()]))
