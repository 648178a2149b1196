"""Write tests/data/kernels/transversity.csv: moments of transversity's kernels, by tparton.

Usage: python scripts/reference/tparton_moments.py

tparton expands in alpha_s / (2 pi), and the file in alpha_s / (4 pi).
"""

from itertools import product

import mpmath
from cases import DATA, write_lines
from tparton.m_evolution import LO_splitting_function_moment, NLO_splitting_function_moment

CF, CA = 4 / 3, 3
MOMENTS = (1, 2, 3, 10, 200, 0.6 + 0.3j, 2.5 + 4j, 8 - 6j)


def main() -> None:
    mpmath.mp.dps = 30
    rows = ["nf,n,n_imag,lo,lo_imag,plus,plus_imag,minus,minus_imag"]
    for nf, n in product((3, 6), map(mpmath.mpc, MOMENTS)):
        nlo = [4 * NLO_splitting_function_moment(n, eta, CF, CA, nf / 2) for eta in (1, -1)]
        values = map(complex, (n, 2 * LO_splitting_function_moment(n, CF), *nlo))
        rows.append(",".join([str(nf), *(f"{own.real:.14g},{own.imag:.14g}" for own in values)]))
    note = "Written by scripts/reference/tparton_moments.py: tparton 3.0.3."
    write_lines(DATA / "kernels" / "transversity.csv", note, rows)


if __name__ == "__main__":
    main()
