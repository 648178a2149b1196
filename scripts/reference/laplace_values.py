"""Write tests/data/laplace: what HOPPET cannot do, by inversion.py.

Usage: python scripts/reference/laplace_values.py [CASE ...]

That is the truncated solution, intrinsic quarks, and matching scales apart from the masses,
and the reference of the benchmarks.
Each case is inverted on two contours, and nothing is written for it unless they agree.
"""

import sys
from dataclasses import replace

from cases import DATA, Term, chosen_names, either_side, worst_error, write_case
from hoppet_values import FIVE_FLAVOURS, LES_HOUCHES, SHORT, XS
from inversion import Contour, solve

CONTOUR = Contour(shift=0.3, power=4.0, step=0.045)
CHECK_CONTOUR = Contour(shift=0.25, power=4.5, step=0.047)
TOLERANCE = 1e-11

BASE = replace(SHORT, xs=(*XS, 0.95, 0.99))
TRUNCATED = replace(BASE, truncated=True)
INTRINSIC = replace(
    BASE,
    intrinsic=(4, 5),
    formulas={
        **BASE.formulas,
        "c": [Term(0.5, 2.0, 3.5)],
        "cbar": [Term(0.4, 1.7, 4.0)],
        "b": [Term(0.06, 2.2, 3.2)],
        "bbar": [Term(0.05, 2.0, 3.6)],
    },
    qs=(*either_side(1.502), 3.0, *either_side(4.92), 100.0, 1e4),
)
# The coupling is still given at the lowest scale, so it is only matched upward.
BACKWARD = replace(
    INTRINSIC,
    input_q=20.0,
    formulas=FIVE_FLAVOURS,
    qs=(1.3, *either_side(1.502), 3.0, *either_side(4.92), 10.0),
)
THRESHOLDS = replace(
    BASE,
    thresholds={4: 2.5, 5: 3.5, 6: 300.0},
    qs=(2.0, either_side(2.5)[1], *either_side(3.5), 200.0, 1e4),
)
# For scripts/bench, which needs a reference that is neither program.
BENCHMARK = replace(
    LES_HOUCHES,
    xs=(3e-9, 2e-7, 1.3e-5, 4e-4, 7e-3, 0.045, 0.13, 0.27, 0.41, 0.56, 0.68, 0.79, 0.88),
    qs=(1.5, 2.3, 4.7, 8.0, 91.1876, 190.0, 3e3, 8e4),
)

CASES = (
    replace(BENCHMARK, name="benchmark_lo", order="lo"),
    replace(BENCHMARK, name="benchmark_nnlo", order="nnlo"),
    replace(TRUNCATED, name="truncated_nlo", order="nlo"),
    replace(TRUNCATED, name="truncated_nnlo"),
    # As in NNPDF's sets: charm is active, and the coupling is matched downward, expanded.
    replace(
        TRUNCATED,
        name="truncated_nnlo_from_mz",
        alphas=0.118,
        alphas_q=91.2,
        masses={4: 1.51, 5: 4.92},
        input_q=1.65,
        formulas={name: f for name, f in INTRINSIC.formulas.items() if name[0] != "b"},
        qs=(1.55, 3.0, *either_side(4.92), 100.0),
    ),
    replace(INTRINSIC, name="intrinsic_nlo", order="nlo"),
    replace(INTRINSIC, name="intrinsic_nnlo"),
    replace(BACKWARD, name="intrinsic_backward_nlo", order="nlo"),
    replace(BACKWARD, name="intrinsic_backward_nnlo"),
    replace(THRESHOLDS, name="thresholds_nlo", order="nlo"),
    replace(THRESHOLDS, name="thresholds_nnlo"),
    replace(THRESHOLDS, name="thresholds_nnlo_msbar", msbar=True),
)


def main() -> None:
    """Write the cases named on the command line, or all."""
    cases = {case.name: case for case in CASES}
    for name in chosen_names("Write tests/data/laplace.", list(cases)):
        table = solve(cases[name], CONTOUR)
        change = worst_error(solve(cases[name], CHECK_CONTOUR), table)
        print(f"{name}: the two contours differ by {change:.1e}", flush=True)
        if not change < TOLERANCE:
            sys.exit(f"{name} has not converged to {TOLERANCE}")
        provenance = (
            "Written by scripts/reference/laplace_values.py, with Python ekore's kernels "
            f"and an exact g3. Another contour differs by {change:.0e}."
        )
        write_case(cases[name], table, DATA / "laplace", provenance, digits=14)


if __name__ == "__main__":
    main()
