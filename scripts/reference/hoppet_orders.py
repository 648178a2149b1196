"""Write the cases in tests/data/hoppet at N3LO, with exact kernels and with MSbar masses.

Usage: python scripts/reference/hoppet_orders.py [CASE ...]
"""

from dataclasses import replace

from cases import Case, either_side
from hoppet_values import FIVE_FLAVOURS, SHORT, SPACINGS, UPWARD, XS, Spacing, write_cases

N3LO = replace(SHORT, order="n3lo")
# Without small x, the grid can be fine enough for x = 0.99.
LARGE_X = replace(SHORT, xs=(0.3, 0.8, 0.9, 0.95, 0.98, 0.99))
LARGE_X_SPACINGS = (Spacing(0.008, 0.003, -6), Spacing(0.01, 0.004, -6))

CASES = (
    replace(
        N3LO,
        name="n3lo",
        qs=(*either_side(1.502), *either_side(4.92), 100.0, *either_side(172.5), 1e4),
    ),
    replace(LARGE_X, name="n3lo_large_x", order="n3lo"),
    # HOPPET varies all kernels at once, and then takes earlier non-singlet ones.
    replace(N3LO, name="n3lo_variation_1", n3lo_variation=1),
    replace(N3LO, name="n3lo_variation_2", n3lo_variation=2),
    Case(
        name="n3lo_backward",
        order="n3lo",
        alphas=0.118,
        alphas_q=100.0,
        fixed_flavours=5,
        input_q=100.0,
        formulas=FIVE_FLAVOURS,
        xs=XS,
        qs=(20.0, 50.0, 200.0),
    ),
    replace(SHORT, name="nnlo_exact_kernels", exact_kernels=True),
    replace(LARGE_X, name="nnlo_exact_kernels_large_x", exact_kernels=True),
    replace(
        SHORT,
        name="nnlo_msbar",
        msbar=True,
        masses={4: 1.27, 5: 4.18, 6: 162.5},
        qs=(either_side(1.27)[1], 3.0, *either_side(4.18), 100.0, 1e4),
    ),
)


def spacings(case: Case) -> tuple[Spacing, Spacing]:
    """Choose the grids by the range of x and the direction of evolution."""
    if case.xs == LARGE_X.xs:
        return LARGE_X_SPACINGS
    return SPACINGS if min(case.qs) < case.input_q else UPWARD


if __name__ == "__main__":
    write_cases(__file__, CASES, spacings)
