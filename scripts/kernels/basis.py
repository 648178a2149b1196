"""Functions of u = ln(1/x) whose Laplace transforms are elementary.

A kernel is delta * delta(1-x) + plus * [1/(1-x)]_+ + A(x), and x A(x) is a sum of terms
u^m (ln u)^j exp(-p u). With s = N - 1 its transform is

    delta - plus * S1(s) + sum of c (d/dnu)^j [Gamma(nu) (s + p)^-nu] at nu = m + 1,

which is singular only on the negative real axis. A term with m = -1 is a plus distribution:
exp(-p u) times the derivative of (ln u)^(j+1) / (j+1), which starts at u = 0.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from math import comb
from typing import NamedTuple, TypeAlias

import numpy as np
from mpmath import mp
from numpy.typing import NDArray
from scipy.special import psi

Reals: TypeAlias = NDArray[np.float64]
Complexes: TypeAlias = NDArray[np.complex128]


@cache
def gamma_derivative(order: int, nu: int) -> float:
    """Give a derivative of the Gamma function."""
    with mp.workdps(30):
        return float(mp.diff(mp.gamma, nu, order))


def s1(s: Complexes) -> Complexes:
    """Give the first harmonic sum."""
    return np.asarray(psi(s + 1) + np.euler_gamma)


class Term(NamedTuple):
    """The function u^m (ln u)^j exp(-p u)."""

    m: int
    j: int
    p: float

    def __str__(self) -> str:
        return f"{self.m}:{self.j}:{self.p:g}"

    def value(self, u: Reals) -> Reals:
        """Evaluate the function."""
        return np.asarray(u**self.m * np.log(u) ** self.j * np.exp(-self.p * u))

    def transform(self, s: Complexes) -> Complexes:
        """Evaluate its Laplace transform, by Leibniz's rule."""
        if self.m < 0:
            return (s + self.p) * Term(0, self.j + 1, self.p).transform(s) / (self.j + 1)
        log = np.log(s + self.p)
        derivative = sum(
            comb(self.j, k) * gamma_derivative(k, self.m + 1) * (-log) ** (self.j - k)
            for k in range(self.j + 1)
        )
        return np.asarray(derivative / (s + self.p) ** (self.m + 1))


def basis(pole: int, logs: int) -> list[Term]:
    """Give terms for a kernel with a pole of that order at s = 0 and ln^logs (1-x) at most.

    Integer p up to 3 hold the powers of ln x at small x. The larger p, spaced geometrically,
    stand in for all higher powers of x. The terms in ln u die out before small x.
    """
    powers = {0: pole, 1: 7, 2: 7, 3: 6, 4.5: 5, 7: 5, 11: 5}
    return [
        *(Term(m, 0, p) for p, count in powers.items() for m in range(count)),
        *(Term(m, j, 7) for j in range(1, logs + 1) for m in range(5)),
    ]


@dataclass(frozen=True)
class Fit:
    """A kernel in the basis, and its largest relative distance from the source."""

    delta: float
    plus: float
    coefficients: Mapping[Term, float]
    residual: float

    def parts(self, s: Complexes) -> Complexes:
        """Give the summands of the transform, one a row."""
        regular = [c * term.transform(s) for term, c in self.coefficients.items()]
        return np.array([np.full_like(s, self.delta), -self.plus * s1(s), *regular])

    def transform(self, s: Complexes) -> Complexes:
        """Evaluate the Laplace transform."""
        return np.asarray(self.parts(s).sum(axis=0))
