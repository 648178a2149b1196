"""Python ekore, of EKO 0.15.7. Importing this module makes its g3 exact."""

from collections.abc import Callable
from math import ceil, pi
from typing import Any, TypeAlias

from ekore.harmonics import cache, g_functions

Kernel: TypeAlias = Callable[[complex], complex]

ZETA2 = pi**2 / 6
# The nf delta(1-x) term of the three-loop "plus" kernel is -173.927 in the routine of Moch,
# Vermaseren and Vogt, but -173.924 in ekore.
ENDPOINT_CORRECTION = 173.924 - 173.927


def alternating_weights(count: int) -> list[float]:
    """Give w such that the sum of w_k t_k is that of all (-1)^k t_k, to 5.8^-count.

    This is the first algorithm of Cohen, Rodriguez Villegas and Zagier.
    """
    d = ((3 + 8**0.5) ** count + (3 - 8**0.5) ** count) / 2
    b, c = -1.0, -d
    weights = []
    for k in range(count):
        c = b - c
        weights.append(c / d)
        b *= (k + count) * (k - count) / ((k + 0.5) * (k + 1))
    return weights


WEIGHTS = alternating_weights(24)


def exact_g3(n: complex, s1: complex) -> complex:
    """Give the Mellin transform of Li2(x) / (1 + x), from s1 = S1(n).

    It is the alternating sum of the transform of Li2 at n, n + 1, ... Terms near the poles
    on the negative axis are added plainly; far out the sum is smooth anyway.
    """
    plain = 2 * ceil(-n.real / 2) if -100 < n.real < 0 else 0
    total = 0j
    for k, weight in enumerate([1, -1] * (plain // 2) + WEIGHTS):
        total += weight * (ZETA2 - s1 / (n + k)) / (n + k)
        s1 += 1 / (n + k + 1)
    return total


cache.mellin_g3 = g_functions.mellin_g3 = exact_g3


def minus_gamma(gamma: Callable[..., Any], nf: int) -> Kernel:
    """Turn one of ekore's anomalous dimensions into a splitting function of s = N - 1."""
    arguments = gamma.__code__.co_argcount
    return lambda s: -complex(gamma(*(s + 1, nf, cache.reset())[:arguments]))
