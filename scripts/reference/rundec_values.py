"""Write tests/data/rundec/alphas.csv: alpha_s by CRunDec, from three flavours upward.

Usage: python scripts/reference/rundec_values.py

MSbar masses are m(m). Nothing is written unless coupling.py gives the same values.
"""

import sys
from dataclasses import replace
from itertools import product

import rundec
from cases import DATA, Case, write_lines
from coupling import alphas

TOLERANCE = 5e-9
BASE = Case(
    name="alphas",
    order="lo",
    alphas=0.42,
    alphas_q=1.0,
    input_q=1.0,
    xs=(),
    qs=(1.05, 3.0, 91.1876, 1e4),
)
MASSES = {False: {4: 1.5, 5: 4.8, 6: 172.5}, True: {4: 1.27, 5: 4.18, 6: 162.5}}
THRESHOLDS: tuple[dict[int, float], ...] = (
    {},
    {4: 2.6, 5: 9.0, 6: 350.0},
    {4: 1.1, 5: 3.2, 6: 100.0},
)


def run(case: Case, q: float) -> float:
    """Give RunDec's alpha_s. It decouples at one loop fewer than it runs."""
    program = rundec.CRunDec()
    decouple = program.DecAsUpSI if case.msbar else program.DecAsUpOS
    value, mu, nf = case.alphas, case.alphas_q, case.nf_above(q)
    for heavy in range(4, nf + 1):
        scale = case.scales[heavy]
        value, mu = program.AlphasExact(value, mu, scale, heavy - 1, case.loops), scale
        value = decouple(value, case.masses[heavy], scale, heavy - 1, case.loops)
    return float(program.AlphasExact(value, mu, q, nf, case.loops))


def main() -> None:
    """Write the file."""
    rows = ["loops,msbar,alphas0,q0,charm,bottom,top,mu_charm,mu_bottom,mu_top,q,nf,alphas"]
    orders = (
        BASE,
        replace(BASE, order="nlo"),
        replace(BASE, order="nnlo"),
        replace(BASE, order="n3lo"),
    )
    worst = 0.0
    for base, msbar, thresholds, q in product(orders, MASSES, THRESHOLDS, BASE.qs):
        case = replace(base, msbar=msbar, masses=MASSES[msbar], thresholds=thresholds)
        value = run(case, q)
        worst = max(worst, abs(value / alphas(case, q) - 1))
        settings = (case.loops, int(msbar), case.alphas, case.alphas_q)
        scales = (*case.masses.values(), *case.scales.values())
        rows.append(",".join(map(str, (*settings, *scales, q, case.nf_above(q), value))))
    print(f"RunDec and coupling.py differ by {worst:.1e}")
    if not worst < TOLERANCE:
        sys.exit(f"that is more than {TOLERANCE}")
    note = f"Written by scripts/reference/rundec_values.py: rundec 0.7, good to {worst:.0e}."
    write_lines(DATA / "rundec" / "alphas.csv", note, rows)


if __name__ == "__main__":
    main()
