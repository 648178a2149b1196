"""Unpolarised kernels and matching from Python ekore, with the corrections of scripts/kernels."""

import sys
from functools import cache
from pathlib import Path

import numpy as np
from truncated import Matrix

sys.path.append(str(Path(__file__).resolve().parents[1]))

# First, since it keeps ekore from being compiled.
from kernels.harmonics import ENDPOINT_CORRECTION

# isort: split
from ekore.anomalous_dimensions.unpolarized import space_like
from ekore.operator_matrix_elements.unpolarized.space_like import A_singlet

NON_SINGLETS = (10101, 10201, 10200)
NO_VARIATION = (0,) * 7


@cache
def splitting(loops: int, nf: int, s: complex) -> Matrix:
    """Give P_k for each k as a block-diagonal matrix on (Sigma, g, plus, minus, valence)."""
    p = np.zeros((loops, 5, 5), dtype=complex)
    p[:, :2, :2] = -space_like.gamma_singlet((loops, 0), s + 1, nf, NO_VARIATION)
    for i, mode in enumerate(NON_SINGLETS, 2):
        p[:, i, i] = -space_like.gamma_ns((loops, 0), mode, s + 1, nf, NO_VARIATION)
    p[2:3, [0, 2], [0, 2]] += ENDPOINT_CORRECTION * nf
    return p


def matching(loops: int, nl: int, log: float, msbar: bool, s: complex) -> Matrix:
    """Give the terms in a and a^2 on (g, light Sigma, h + hbar), zero beyond the order."""
    terms = np.array(A_singlet((2, 0), s + 1, nl, log, msbar))
    terms[loops - 1 :] = 0
    return terms
