"""Least squares for kernels that are known by value, in x or in Laplace space."""

from collections.abc import Callable
from dataclasses import dataclass
from math import floor, log10

import numpy as np

from .basis import Complexes, Fit, Reals, Term, basis, s1

# Beyond this, accuracy is given up for less cancellation among the terms.
TARGET = 3e-12
RIDGES = np.geomspace(1e-7, 1e-15, 33)
# What rounding one coefficient may change, on the scale of the residual.
ROUNDING = 1e-13

# From 1 - x = 1e-11, which decides the transform at |s| = 1e11, to x = 4e-18.
XS = np.exp(-np.concatenate([np.geomspace(1e-11, 0.1, 600)[:-1], np.geomspace(0.1, 40, 800)]))
# Three rays that leave the real axis just right of the rightmost pole.
RADII = np.geomspace(1e-2, 1e9, 330)
RAYS: Complexes = 0.15 + np.exp(1j * np.array([[0], [np.pi / 2], [1.8]])) * RADII
# The contours of an inversion bend further left. A fit need not follow its source there: it is
# the exact transform of a function that is close to the source in x.
CONTOURS: Complexes = 0.15 + np.exp(1j * np.array([[0], [np.pi / 2], [2.4]])) * RADII


@dataclass(frozen=True)
class Shape:
    """What is known of a kernel beforehand. Terms that it cannot have stay exactly zero."""

    # The order of its pole at s = 0; 0 if x A(x) vanishes at small x.
    pole: int
    # The highest power of ln(1-x).
    logs: int
    # The highest power of ln x beside the pole, and the range of u in which the source is good.
    small_x_logs: int = 6
    window: tuple[float, float] = (0, np.inf)

    def terms(self) -> list[Term]:
        """List the terms to fit."""
        return [t for t in basis(self.pole, self.logs) if t.p != 1 or t.m <= self.small_x_logs]

    def edge(self) -> int:
        """Give the rightmost singularity in s."""
        return 0 if self.pole else -1


def solve(columns: Reals, values: Reals) -> tuple[list[float], float]:
    """Give coefficients and the residual, with the strongest ridge that costs no accuracy.

    Only every other row is fitted, so that the residual also covers points between them.
    """
    norms = np.linalg.norm(columns[::2], axis=0)
    left, singular, right = np.linalg.svd(columns[::2] / norms, full_matrices=False)
    projected = left.T @ values[::2]
    trials = [right.T @ (projected * singular / (singular**2 + r**2)) / norms for r in RIDGES]
    residuals = [np.abs(columns @ trial - values).max() for trial in trials]
    enough = max(TARGET, 2 * min(residuals))
    best = next(trial for trial, r in zip(trials, residuals, strict=True) if r <= enough)
    steps = ROUNDING / np.abs(columns).max(axis=0)
    rounded = [round(float(c), -floor(log10(step))) for c, step in zip(best, steps, strict=True)]
    return rounded, float(np.abs(columns @ rounded - values).max())


def fit_in_x(
    regular: Callable[[float], float], shape: Shape, delta: float = 0.0, plus: float = 0.0
) -> Fit | None:
    """Fit the regular part A(x); None if the kernel is zero.

    The residual is that of sqrt(u / (1 + u)) x A(x), without the factor x if there is no pole
    at s = 0, relative to the largest value from x = 1 down to min(x, 1/e).
    """
    xs = XS[(XS < np.exp(-shape.window[0])) & (XS > np.exp(-shape.window[1]))]
    u = -np.log(xs)
    values = xs * np.array([regular(x) for x in xs])
    if not values.any():
        return Fit(delta, plus, {}, 0.0) if delta or plus else None
    weights = np.sqrt(u / (1 + u)) * np.exp(-shape.edge() * u)
    largest = np.maximum.accumulate(np.abs(weights * values))
    weights /= np.maximum(largest, largest[np.searchsorted(u, 1)])
    terms = shape.terms()
    columns = np.array([weights * term.value(u) for term in terms]).T
    coefficients, residual = solve(columns, weights * values)
    return Fit(delta, plus, dict(zip(terms, coefficients, strict=True)), residual)


def size(values: Complexes) -> Reals:
    """Give a kernel's magnitude on rays, unharmed by its zeros.

    It is the largest value at the same distance, and falls no faster than 1 / sqrt|s|.
    """
    root = np.sqrt(1 + RADII)
    largest = np.abs(values).max(axis=0)
    typical = largest[(root > 1.5) & (root < 3)].max()
    return np.asarray(np.maximum(largest, typical / root))


def fit_in_s(kernel: Callable[[complex], complex], shape: Shape, diagonal: bool) -> Fit | None:
    """Fit a transform, with delta and plus terms if it is diagonal; None if it is zero.

    The residual is relative to `size`.
    """
    s: Complexes = RAYS + complex(shape.edge())
    values = np.array([[kernel(complex(point)) for point in ray] for ray in s])
    if not values.any():
        return None
    terms = shape.terms()
    functions = [term.transform(s) for term in terms]
    if diagonal:
        functions += [np.ones_like(s), -s1(s)]
    table = (np.array([*functions, values]) / size(values)).reshape(-1, s.size).T
    rows = np.vstack([table.real, table.imag])
    coefficients, residual = solve(rows[:, :-1], rows[:, -1])
    delta, plus = coefficients[-2:] if diagonal else (0.0, 0.0)
    return Fit(delta, plus, dict(zip(terms, coefficients, strict=False)), residual)


def cancellation(fit: Fit) -> float:
    """Give the factor by which summing the terms can amplify rounding errors."""
    parts = fit.parts(CONTOURS)
    return float((np.abs(parts).sum(axis=0) / size(parts.sum(axis=0))).max())
