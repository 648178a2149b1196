"""Write the truncated singlet operator and the expanded coupling to tests/data/mpmath.

Usage: python scripts/reference/mpmath_truncated.py

Both start from doubles and are computed to more than 50 digits, even where the U matrices
all but diverge.
"""

import sys
from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np
from cases import DATA, write_lines
from coupling import beta, run_expanded
from ekore_kernels import splitting
from member import Number
from mpmath import mp
from scipy.optimize import newton
from truncated import Matrix, operator

DIGITS, CHECK_DIGITS = 130, 110
PROVENANCE = "Written by scripts/reference/mpmath_truncated.py, in more than 50 digits."

COUPLINGS = ((0.028, 0.009), (0.012, 0.02))
PLAIN = (2.0, 1.05 + 0.1j, 3 + 4j, -8 + 9j, 1e3, 2 + 1e5j, -1e7 + 1e7j)
# For four flavours: a difference of the eigenvalues of R_0, and a start in the search for it.
# Where it is an integer k > 0, U_k has a pole.
SPECIAL = ((0, 2.07 + 0.58j), (1, 3.8), (1, 1.8), (1, 0.83j), (2, 12.8), (2, 1.4), (3, 1.3))
OFFSETS = (0, 1e-12, 1e-6)


def excess(difference: int, n: complex) -> complex:
    """Give a function of N that vanishes where the eigenvalues of R_0 differ by so much."""
    (qq, qg), (gq, gg) = splitting(1, 4, complex(n - 1))[0, :2, :2] / float(beta(4, 1)[0])
    return complex((qq - gg) ** 2 + 4 * qg * gq - difference**2)


def points() -> Iterator[tuple[int, complex]]:
    """Give nf and N."""
    yield from ((nf, complex(n)) for nf, n in product((3, 5), PLAIN))
    for difference, guess in SPECIAL:
        root = complex(newton(partial(excess, difference), complex(guess), tol=1e-14))
        yield from ((4, root + offset) for offset in OFFSETS)


def precise(p: Matrix, nf: int, a0: float, a1: float, digits: int) -> list[Number]:
    """Give the entries of E."""
    with mp.workdps(digits):
        kernels = list(np.vectorize(mp.mpc, otypes=[object])(p))
        return list(operator(kernels, beta(nf, len(p)), mp.mpf(a0), mp.mpf(a1)).flat)


def operator_lines() -> Iterator[str]:
    """Give the lines of truncated_operator.csv. Kernels beyond the order are zero."""
    names = product(("p0", "p1", "p2", "p3", "e"), ("qq", "qg", "gq", "gg"), ("re", "im"))
    yield ",".join(["order,nf,a0,a1,n_re,n_im", *map("_".join, names)])
    for order, (i, (nf, n)) in product((1, 2, 3), enumerate(points())):
        a0, a1 = COUPLINGS[i % 2]
        p = splitting(order + 1, nf, n - 1)[:, :2, :2]
        e, check = (precise(p, nf, a0, a1, digits) for digits in (DIGITS, CHECK_DIGITS))
        if not all(abs(rough - fine) < 1e-50 * abs(fine) for rough, fine in zip(check, e)):
            sys.exit(f"fewer than 50 digits at N = {n}")
        numbers = map(complex, [n, *p.flat, *[0] * (4 * (3 - order)), *e])
        cells = [f"{part:.17g}" for z in numbers for part in (z.real, z.imag)]
        yield ",".join([*map(str, (order, nf, a0, a1)), *cells])


def coupling_lines() -> Iterator[str]:
    """Give the lines of expanded_alphas.csv, at fixed flavours."""
    yield "loops,nf,alphas0,q0,q,alphas"
    starts = ((3, 0.35, 1.5), (4, 0.21, 5.0), (5, 0.118, 91.2), (6, 0.108, 172.5))
    for loops, (nf, alphas0, q0), q in product((2, 3, 4), starts, (1.2, 4.92, 100.0, 1e5)):
        with mp.workdps(DIGITS):
            a = run_expanded(alphas0 / (4 * mp.pi), 2 * mp.log(mp.mpf(q) / q0), nf, loops)
            yield f"{loops},{nf},{alphas0},{q0},{q},{mp.nstr(4 * mp.pi * a, 50)}"


def main() -> None:
    """Write both files."""
    note = f"{PROVENANCE} Order 1 is NLO; a = alpha_s / (4 pi) goes from a0 to a1."
    write_lines(DATA / "mpmath" / "truncated_operator.csv", note, operator_lines())
    write_lines(DATA / "mpmath" / "expanded_alphas.csv", PROVENANCE, coupling_lines())


if __name__ == "__main__":
    main()
