"""Write tests/data/mpmath: LO evolution by Laplace inversion in high precision.

Usage: python scripts/reference/mpmath_lo.py [CASE ...]

With v = ln(1/x), the transform of x^a (1-x)^b is B(s + a, b + 1), so the solution is
known in closed form in s and only the inversion is numerical. A tabulated input is a
sum of terms (v - v_k)_+^n / n!, each of which evolves into the inverse transform of
k(s) / s^(n+1) at v - v_k, so it needs no quadrature either. Everything is computed at
two degrees, and nothing is written for a case unless they agree.
"""

import sys
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product
from math import log, sin
from typing import NamedTuple

from cases import (
    DATA,
    GLUON,
    MZ,
    Case,
    Point,
    Table,
    Term,
    chosen_names,
    worst_error,
    write_case,
    write_lines,
    write_table,
)
from member import Member, Number
from mpmath import mp
from mstw import MSTW

# Each is both the number of contour nodes and the number of decimal digits.
CHECK_DEGREE = 72
DEGREE = 88
TOLERANCE = 1e-13
DIRECTORY = DATA / "mpmath"
PROVENANCE = f"Written by scripts/reference/mpmath_lo.py: Talbot degree {DEGREE}."

XS = (1e-12, 1e-9, 1e-6, 1e-3, 0.05, 0.3, 0.6, 0.9, 0.99)

# The smooth part of the tabulated input.
TRENDS = {
    -3: [Term(0.05, -0.17, 8.5)],
    -2: [Term(0.13, -0.16, 7.5)],
    -1: [Term(0.15, -0.15, 6.5)],
    1: [Term(2.9, 0.75, 4.3), Term(0.15, -0.15, 6.5)],
    2: [Term(4.4, 0.7, 3.1), Term(0.13, -0.16, 7.5)],
    3: [Term(0.06, -0.16, 7.0)],
    GLUON: [Term(1.6, -0.12, 4.8)],
}


def wiggly(pid: int, x: float, q: float) -> float:
    """Give a trend with 4 % of scatter, which makes the cubic's kinks large."""
    trend = sum(t.norm * x**t.a * (1 - x) ** t.b for t in TRENDS[pid])
    # The factor q is not physics: it exposes a reader that takes the wrong row.
    return float(q * trend * (1 + 0.04 * sin(37 * log(x) + 2 * pid)))


MEMBER = Member(
    xs=(
        *(1e-7, 4e-7, 3e-6, 7e-6, 5e-5, 1.2e-4, 6e-4, 1e-3, 3.5e-3, 0.008, 0.02, 0.026),
        *(0.06, 0.1, 0.17, 0.21, 0.33, 0.42, 0.55, 0.61, 0.74, 0.85, 0.93, 1.0),
    ),
    qs=(1.1, 1.2, 1.3, 1.4),
    pids=tuple(TRENDS),
    xf=wiggly,
)

CASES: tuple[Case, ...] = (
    Case(
        name="valence_like",
        order="lo",
        alphas=0.9,
        alphas_q=0.55,
        masses={4: 1.4, 5: 4.5, 6: 175.0},
        input_q=0.55,
        formulas={
            "g": [Term(17.47, 1.6, 3.8)],
            "u": [Term(1.24, 0.48, 2.72), Term(9.5, 1.48, 2.72), Term(0.65, 1.1, 9.1)],
            "d": [Term(0.76, 0.48, 3.62), Term(5.2, 1.48, 3.62), Term(1.1, 1.1, 8.6)],
            "ubar": [Term(0.65, 1.1, 9.1)],
            "dbar": [Term(1.1, 1.1, 8.6)],
        },
        xs=XS,
        qs=(0.5500275, 1.0, 3.0, MZ, 1e5),
    ),
    Case(
        name="pion",
        order="lo",
        alphas=0.35,
        alphas_q=2.0,
        fixed_flavours=4,
        input_q=2.0,
        formulas={
            "g": [Term(0.9, 0.0, 1.3)],
            "u": [Term(0.75, 0.6, 0.4), Term(0.11, -0.05, 5.0)],
            "dbar": [Term(0.75, 0.6, 0.4), Term(0.11, -0.05, 5.0)],
            "ubar": [Term(0.11, -0.05, 5.0)],
            "d": [Term(0.11, -0.05, 5.0)],
            "s": [Term(0.06, -0.05, 5.0)],
            "sbar": [Term(0.06, -0.05, 5.0)],
            "c": [Term(0.05, 1.2, 1.3)],
            "cbar": [Term(0.03, 0.7, 2.5)],
        },
        xs=XS,
        qs=(2.0001, 2.5, 10.0, 1e3, 1e5),
    ),
    Case(
        name="steep",
        order="lo",
        alphas=0.135,
        alphas_q=MZ,
        masses={4: 1.3, 5: 4.75},
        input_q=1.0,
        formulas={
            "g": [Term(0.004, -0.95, 6.0), Term(2.5, 0.1, 5.5), Term(-1.2, -0.3, 25.0)],
            "u": [Term(4.4, 0.7, 3.3), Term(0.12, -0.25, 9.0)],
            "d": [Term(2.9, 0.75, 4.9), Term(0.13, -0.25, 12.0)],
            "ubar": [Term(0.12, -0.25, 9.0)],
            "dbar": [Term(0.13, -0.25, 12.0)],
            "s": [Term(0.05, -0.25, 14.0), Term(0.4, 1.2, 10.0)],
            "sbar": [Term(0.05, -0.25, 14.0), Term(0.07, 0.4, 25.0)],
        },
        xs=XS,
        qs=(1.00005, 1.31, 5.0, MZ, 1e5),
    ),
    Case(
        name="backward",
        order="lo",
        alphas=0.13,
        alphas_q=MZ,
        masses={4: 1.5, 5: 4.75},
        input_q=100.0,
        formulas={
            "g": [Term(1.3, -0.42, 7.2)],
            "u": [Term(2.3, 0.6, 4.1), Term(0.09, -0.38, 8.0)],
            "d": [Term(1.3, 0.6, 5.2), Term(0.1, -0.38, 7.6)],
            "ubar": [Term(0.09, -0.38, 8.0)],
            "dbar": [Term(0.1, -0.38, 7.6)],
            "s": [Term(0.07, -0.39, 8.0)],
            "sbar": [Term(0.07, -0.39, 8.4)],
            "c": [Term(0.05, -0.4, 8.2)],
            "cbar": [Term(0.05, -0.4, 8.6)],
            "b": [Term(0.03, -0.41, 8.5)],
            "bbar": [Term(0.03, -0.41, 8.5)],
        },
        xs=XS,
        # 4.75 is exactly on a threshold, where the bottom quark is still present.
        qs=(1.2, 3.0, 4.75, 20.0, 99.995, 100.005, 1e5),
    ),
    Case(
        name="tabulated",
        order="lo",
        alphas=0.13,
        alphas_q=MZ,
        masses={4: 1.5, 5: 4.75},
        input_q=MEMBER.qs[0],
        # Just below a knot in x, its kink lies next to the singularity of the kernels.
        xs=(1e-7, 2e-5, 0.01998, 0.01999998, 0.02, 0.02000002, 0.02002, 0.3, 0.74, 0.9),
        qs=(1.10011, 2.0, 10.0, 1e4),
    ),
)
# Within a thousandth of a step below a knot, the kink lies inside the head of the convolution.
CASES += (
    replace(CASES[-1], name="beside_knots", xs=(0.32999, 0.60998, 0.73996, 0.73999, 0.84994)),
)

KERNEL_NFS = (3, 4, 5, 6)
KERNEL_VS = (1e-4, 1e-3, 0.01, 0.1, 0.5, 1.0, 3.0, 8.0, 15.0, 25.0)
KERNEL_TAUS = (1e-4, 0.05, 0.3, -0.1)


class Kernels(NamedTuple):
    """The evolution kernels for singlet (f), gluon (g) and non-singlet."""

    ff: Number
    fg: Number
    gf: Number
    gg: Number
    ns: Number


class Node(NamedTuple):
    """A point of a contour, with its weight and H(s) = psi(s + 1) + gamma_E."""

    s: Number
    weight: Number
    harmonic: Number


def contour(v: Number, degree: int) -> Iterator[Node]:
    """Give nodes such that f(v) = Re sum of weight * transform(s), by Talbot's method.

    The contour is moved right by 1, past the pole of any input with finite momentum
    and well clear of the essential singularity of the kernels at s = 0.
    """
    radius = 2 * degree / (5 * v)
    for k in range(degree):
        if k == 0:
            s, slope = 1 + radius, mp.mpf(0.5)
        else:
            angle = mp.pi * k / degree
            cot = mp.cot(angle)
            s = 1 + radius * angle * mp.mpc(cot, 1)
            slope = mp.mpc(1, angle * (1 + cot**2) - cot)
        yield Node(s, radius / degree * slope * mp.exp(s * v), mp.harmonic(s))


def beta0(nf: int) -> Number:
    """Give the first coefficient of the beta function, for alpha_s / (4 pi)."""
    return mp.mpf(33 - 2 * nf) / 3


def kernels(node: Node, nf: int, tau: Number) -> Kernels:
    """Give the transformed kernels; tau integrates alpha_s / (4 pi) over ln Q^2."""
    p0, p1, p2, p3 = (1 / (node.s + k) for k in range(4))
    phi_f = 4 - 8 * (p1 + p2 + 2 * node.harmonic) / 3
    theta_f = 2 * nf * (p1 - 2 * p2 + 2 * p3)
    phi_g = beta0(nf) + 12 * (p0 - 2 * p1 + p2 - p3 - node.harmonic)
    theta_g = 8 * (2 * p0 - 2 * p1 + p2) / 3
    root = mp.sqrt((phi_f - phi_g) ** 2 + 4 * theta_f * theta_g)
    mean = mp.exp(tau * (phi_f + phi_g) / 2)
    even = mean * mp.cosh(tau * root / 2)
    odd = mean * mp.sinh(tau * root / 2) / root
    return Kernels(
        ff=even + odd * (phi_f - phi_g),
        fg=2 * odd * theta_f,
        gf=2 * odd * theta_g,
        gg=even - odd * (phi_f - phi_g),
        ns=mp.exp(tau * phi_f),
    )


def stretches(case: Case, start: float, end: float) -> list[tuple[int, float, float]]:
    """Cut a path in Q at the thresholds, into (nf, from, to)."""
    low, high = sorted((start, end))
    inside = [m for m in case.masses.values() if low < m < high]
    scales = sorted([start, *inside, end], reverse=end < start)
    return [(case.nf_above(min(a, b)), a, b) for a, b in pairwise(scales)]


def alphas(case: Case, q: float) -> Number:
    """Run the coupling at one loop."""
    inverse = 1 / mp.mpf(case.alphas)
    for nf, start, end in stretches(case, case.alphas_q, q):
        inverse += beta0(nf) / (2 * mp.pi) * mp.log(mp.mpf(end) / start)
    return 1 / inverse


def steps(case: Case, q: float) -> list[tuple[int, Number]]:
    """Give nf and tau for each stretch from the input scale to q."""
    return [
        (nf, mp.log(alphas(case, start) / alphas(case, end)) / beta0(nf))
        for nf, start, end in stretches(case, case.input_q, q)
    ]


def evolve(f: dict[int, Number], k: Kernels, nf: int) -> dict[int, Number]:
    """Apply one stretch to the transforms. Inactive quarks are dropped."""
    quarks = [pid for pid in f if abs(pid) <= nf]
    singlet = sum(f[pid] for pid in quarks)
    # Each quark less its share of the singlet is a non-singlet.
    share = ((k.ff - k.ns) * singlet + k.fg * f[GLUON]) / (2 * nf)
    result = {pid: k.ns * f[pid] + share if pid in quarks else 0 for pid in f}
    result[GLUON] = k.gf * singlet + k.gg * f[GLUON]
    return result


def transform(terms: list[Term], s: Number) -> Number:
    """Give the Laplace transform of an input."""
    return sum(t.norm * mp.beta(s + t.a, mp.mpf(t.b) + 1) for t in terms)


def samples(case: Case, x: float, degree: int) -> Iterator[tuple[Node, dict[int, Number]]]:
    """Give every node that contributes at x, with the input's transforms there."""
    if case.formulas:
        for node in contour(-mp.log(x), degree):
            yield node, {pid: transform(case.terms(pid), node.s) for pid in case.pids()}
        return
    for knot, jumps in MEMBER.jumps().items():
        # A knot at x itself adds nothing: the value and the slope are continuous.
        if knot > x:
            for node in contour(mp.log(knot) - mp.log(x), degree):
                powers = [node.s ** -(n + 1) for n in range(4)]
                start = {pid: mp.fdot(jumps[pid], powers) for pid in MEMBER.pids}
                yield node, dict.fromkeys(case.pids(), mp.zero) | start


def solve(case: Case, degree: int) -> Table:
    """Evaluate a case at all its points."""
    table = {}
    with mp.workdps(degree):
        paths = {q: steps(case, q) for q in case.qs}
        for x in case.xs:
            sums = {q: dict.fromkeys(case.pids(), mp.zero) for q in case.qs}
            for node, start in samples(case, x, degree):
                for q, path in paths.items():
                    f = start
                    for nf, tau in path:
                        f = evolve(f, kernels(node, nf, tau), nf)
                    for pid, value in f.items():
                        sums[q][pid] += mp.re(node.weight * value)
            for q, values in sums.items():
                xf = {pid: float(value) for pid, value in values.items()}
                table[x, q] = Point(float(alphas(case, q)), xf)
    return table


def invert_kernels(degree: int) -> dict[tuple[int, float, float], list[float]]:
    """Give the five kernels K(v, tau), keyed by (nf, v, tau)."""
    table = {}
    with mp.workdps(degree):
        contours = {v: list(contour(mp.mpf(v), degree)) for v in KERNEL_VS}
        for nf, v, tau in product(KERNEL_NFS, KERNEL_VS, KERNEL_TAUS):
            weights = [node.weight for node in contours[v]]
            values = [kernels(node, nf, mp.mpf(tau)) for node in contours[v]]
            table[nf, v, tau] = [
                float(mp.re(mp.fdot(weights, column))) for column in zip(*values, strict=True)
            ]
    return table


def require_convergence(name: str, change: float) -> None:
    """Report the change between the two degrees, and stop if it is too large."""
    print(f"{name}: degrees {CHECK_DEGREE} and {DEGREE} differ by {change:.1e}")
    if not change < TOLERANCE:
        sys.exit(f"{name} has not converged to {TOLERANCE}")


def write_kernels() -> None:
    """Write kernels.csv."""
    table, check = invert_kernels(DEGREE), invert_kernels(CHECK_DEGREE)
    changes = [
        abs(rough / fine - 1)
        for key, values in table.items()
        for rough, fine in zip(check[key], values, strict=True)
    ]
    require_convergence("kernels", max(changes))
    header = ",".join(["nf", "v", "tau", *Kernels._fields])
    rows = [
        ",".join([*map(repr, key), *(f"{value:.16e}" for value in values)])
        for key, values in table.items()
    ]
    write_lines(DIRECTORY / "kernels.csv", PROVENANCE, [header, *rows])


def main() -> None:
    """Write the cases named on the command line, or all and the kernels."""
    cases = {case.name: case for case in (*CASES, MSTW)}
    for name in chosen_names("Write tests/data/mpmath.", [*cases, "kernels"]):
        if name == "kernels":
            write_kernels()
            continue
        case = cases[name]
        table = solve(case, DEGREE)
        require_convergence(name, worst_error(solve(case, CHECK_DEGREE), table))
        # MSTW is compared through its config in configs/.
        write = write_table if case is MSTW else write_case
        write(case, table, DIRECTORY, PROVENANCE, digits=17)
        if not case.formulas:
            note = "Written by scripts/reference/mpmath_lo.py: made-up values."
            write_lines(DIRECTORY / "tabulated.dat", note, MEMBER.lines())


if __name__ == "__main__":
    main()
