"""NLO and NNLO evolution of sums of x^a (1-x)^b, whose Laplace transforms are known.

The arithmetic is in doubles. Each x has a contour of its own through the saddle point of the
integrand, so that little cancels.
"""

from functools import cache
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from cases import GLUON, Case, Point, Table
from coupling import alphas, beta, coupling
from ekore_kernels import matching, splitting
from mpmath import mp
from scipy.integrate import solve_ivp
from truncated import Matrix, operator

# The transforms at all nodes, by PDG code.
State: TypeAlias = dict[int, Matrix]

SECTORS = (slice(0, 2), slice(2, 3), slice(3, 4), slice(4, 5))


class Contour(NamedTuple):
    """The hyperbola s = c (1 + 0.7 (1 - cosh t) + i sinh t), with c = shift + power / v."""

    shift: float
    power: float
    step: float

    def nodes(self, x: float) -> tuple[Matrix, Matrix]:
        """Give s and weights such that x f(x) = Re sum of weight * transform(s)."""
        v = -np.log(x)
        c = self.shift + self.power / v
        # The last node is damped by exp(-45).
        t = np.arange(self.step / 2, np.arccosh(1 + 45 / (0.7 * self.power)), self.step)
        s = c * (1 + 0.7 * (1 - np.cosh(t)) + 1j * np.sinh(t))
        slope = c * (1j * np.cosh(t) - 0.7 * np.sinh(t))
        return s, self.step / (1j * np.pi) * slope * np.exp(s * v)


def transfer(case: Case, nf: int, s: Matrix, start: float, end: float) -> Matrix:
    """Give the operator between two scales at each node."""
    p = np.array([splitting(case.loops, nf, complex(node)) for node in s])
    betas = [float(b) for b in beta(nf, case.loops)]
    a0, a1 = (float(coupling(case, q, nf)) for q in (start, end))
    e = np.tile(np.eye(5, dtype=complex), (len(s), 1, 1))
    if start == end:
        return e
    if case.truncated:
        for kernels, result in zip(p, e, strict=True):
            for block in SECTORS:
                result[block, block] = operator(list(kernels[:, block, block]), betas, a0, a1)
        return e

    def slope(a: float, flat: Matrix) -> Matrix:
        powers = a ** np.arange(case.loops)
        rate = -np.einsum("k,nkij->nij", powers, p) / (a * (powers @ betas))
        return np.asarray(rate @ flat.reshape(e.shape)).ravel()

    solution = solve_ivp(slope, (a0, a1), e.ravel(), "DOP853", [a1], rtol=1e-13, atol=1e-18)
    return np.asarray(solution.y).reshape(e.shape)


def step(f: State, e: Matrix, nf: int) -> State:
    """Evolve the active flavours. The others stay as they are."""
    quarks = range(1, nf + 1)
    sigma, valence = (sum(f[q] + sign * f[-q] for q in quarks) for sign in (1, -1))
    plus, minus = e[:, 2, 2], e[:, 3, 3]
    even_share = ((e[:, 0, 0] - plus) * sigma + e[:, 0, 1] * f[GLUON]) / nf
    odd_share = (e[:, 4, 4] - minus) * valence / nf
    result = f | {GLUON: e[:, 1, 0] * sigma + e[:, 1, 1] * f[GLUON]}
    for q in quarks:
        even, odd = plus * (f[q] + f[-q]) + even_share, minus * (f[q] - f[-q]) + odd_share
        result |= {q: (even + odd) / 2, -q: (even - odd) / 2}
    return result


def cross(case: Case, f: State, s: Matrix, heavy: int, upward: bool) -> State:
    """Match at a threshold; downward by the expanded inverse of the whole matrix."""
    scale = case.scales[heavy]
    a, log = float(coupling(case, scale, heavy)), 2 * np.log(scale / case.masses[heavy])
    terms = np.array([matching(case.loops, heavy - 1, log, case.msbar, complex(n)) for n in s])
    first, second = a * terms[:, 0], a**2 * terms[:, 1]
    # A_HH alone acts on h - hbar.
    hh = first[:, 2, 2]
    if upward:
        matrix, odd = np.eye(3) + first + second, 1 + hh
    elif heavy in case.intrinsic:
        nnlo = case.loops > 2
        matrix, odd = np.eye(3) - first - second + nnlo * first @ first, 1 - hh + nnlo * hh**2
    else:
        raise NotImplementedError("matching downward without an intrinsic quark")
    light = [pid for pid in f if abs(pid) < heavy]
    before = [f[GLUON], sum(f[pid] for pid in light), f[heavy] + f[-heavy]]
    gluon, _, even = np.einsum("nij,jn->in", matrix, np.array(before))
    odd = odd * (f[heavy] - f[-heavy])
    # Up to NNLO a light quark comes from itself only.
    result = f | {pid: matrix[:, 1, 1] * f[pid] for pid in light}
    return result | {GLUON: gluon, heavy: (even + odd) / 2, -heavy: (even - odd) / 2}


@cache
def euler_beta(s: complex, a: float, b: float) -> complex:
    """Give the transform of x^a (1-x)^b. A difference of ln Gamma in doubles would lose digits."""
    with mp.workdps(20):
        return complex(mp.beta(mp.mpc(s) + a, mp.mpf(b) + 1))


def transform(case: Case, pid: int, s: Matrix) -> Matrix:
    """Give the transform of the input."""
    terms = case.terms(pid)
    return np.array([sum((t.norm * euler_beta(n, t.a, t.b) for t in terms), 0j) for n in s])


def solve(case: Case, contour: Contour) -> Table:
    """Evaluate a case at all its points."""
    nodes, weights = zip(*map(contour.nodes, case.xs), strict=True)
    s = np.concatenate(nodes)
    first = case.nf_below(case.input_q)
    # By nf: the scale at which that range is entered, and the state there.
    entries = {first: (case.input_q, {pid: transform(case, pid, s) for pid in case.pids()})}
    counts = [case.nf_above(q) for q in case.qs]
    for path in (range(first, max(counts) + 1), range(first, min(counts) - 1, -1)):
        for nf, following in pairwise(path):
            (start, f), heavy = entries[nf], max(nf, following)
            f = step(f, transfer(case, nf, s, start, case.scales[heavy]), nf)
            entries[following] = case.scales[heavy], cross(case, f, s, heavy, following > nf)
    table = {}
    for q, nf in zip(case.qs, counts, strict=True):
        start, f = entries[nf]
        f = step(f, transfer(case, nf, s, start, q), nf)
        sums = {pid: (f[pid].reshape(len(nodes), -1) * weights).real.sum(axis=1) for pid in f}
        value = alphas(case, q)
        for i, x in enumerate(case.xs):
            table[x, q] = Point(value, {pid: float(sums[pid][i]) for pid in f})
    return table
