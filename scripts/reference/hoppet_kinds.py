"""Write the cases in tests/data/hoppet that are polarised, time-like or have a photon.

Usage: python scripts/reference/hoppet_kinds.py [CASE ...]

With QED, HOPPET evolves leptons too. They start at zero, and are not written.
"""

from dataclasses import replace

from cases import Case, Term
from hoppet_values import SHORT, UPWARD, XS, write_cases

POLARISED = replace(
    SHORT,
    name="polarised_nlo",
    order="nlo",
    kind="polarised",
    formulas={
        "g": [Term(1.5, 0.5, 5.0)],
        "u": [Term(1.3, 0.7, 3.0), Term(3.9, 1.7, 3.0), Term(-0.03, 0.3, 7.0)],
        "d": [Term(-0.5, 0.7, 4.0), Term(-2.0, 1.7, 4.0), Term(-0.05, 0.3, 7.0)],
        "ubar": [Term(-0.03, 0.3, 7.0)],
        "dbar": [Term(-0.05, 0.3, 7.0)],
        "s": [Term(-0.025, 0.3, 7.0)],
        "sbar": [Term(-0.02, 0.35, 8.0)],
    },
)

FRAGMENTATION = Case(
    name="fragmentation_nlo",
    order="nlo",
    kind="fragmentation",
    alphas=0.21,
    alphas_q=5.0,
    fixed_flavours=5,
    input_q=5.0,
    formulas={
        "g": [Term(1.2, 0.6, 4.0)],
        "u": [Term(0.5, 0.1, 2.0)],
        "dbar": [Term(0.45, 0.1, 2.2)],
        "d": [Term(0.4, 0.05, 4.0)],
        "ubar": [Term(0.4, 0.05, 4.0)],
        "s": [Term(0.35, 0.05, 4.5)],
        "sbar": [Term(0.3, 0.05, 4.2)],
        "c": [Term(0.6, 0.2, 5.0)],
        "cbar": [Term(0.6, 0.2, 5.0)],
        "b": [Term(0.7, 0.1, 7.0)],
        "bbar": [Term(0.7, 0.1, 7.0)],
    },
    xs=tuple(x for x in XS if x >= 1e-5),
    qs=(6.0, 10.0, 91.1876, 1e3),
)

# It starts below the charm and tau masses. HOPPET's table is not split at the tau mass, so
# no scale is near it.
QED = replace(SHORT, qed=True, formulas={**SHORT.formulas, "photon": [Term(0.02, -0.05, 4.0)]})

CASES = (
    replace(POLARISED, name="polarised_lo", order="lo"),
    POLARISED,
    replace(FRAGMENTATION, name="fragmentation_lo", order="lo"),
    FRAGMENTATION,
    replace(QED, name="qed_lo", order="lo"),
    replace(QED, name="qed_nlo", order="nlo"),
    replace(QED, name="qed_nnlo", order="nnlo"),
    replace(QED, name="qed_n3lo", order="n3lo"),
)

if __name__ == "__main__":
    write_cases(__file__, CASES, lambda _: UPWARD)
