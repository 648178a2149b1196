"""Write tests/data/structure: structure functions by HOPPET 2.3.0.

Usage: python scripts/reference/hoppet_structure.py [CASE ...]

Each case is computed on two grids, and nothing is written for it unless they agree.
"""

from dataclasses import replace
from math import sqrt
from typing import Final, NamedTuple

import hoppet
import numpy as np
from cases import DATA, MZ, Case, chosen_names, config, either_side, write_lines
from hoppet_values import SHORT, UPWARD, Spacing, converged, evolve

MW = 80.385
# HOPPET takes the mixing angle from the masses.
SIN2 = 1 - (MW / MZ) ** 2
CODES = (*range(900, 911), 930, 931, 932, 940, 941, 942)
TOLERANCE = 1e-6


class Scattering(NamedTuple):
    """An evolution, and how structure functions are made of it."""

    case: Case
    mur2_over_q2: float = 1.0
    muf2_over_q2: float = 1.0


ACROSS = replace(
    SHORT,
    xs=(1e-6, 1e-4, 0.01, 0.1, 0.5, 0.8),
    qs=(1.3, *either_side(1.502), *either_side(4.92), 100.0, *either_side(172.5), 1e3),
)
# With variable flavours, HOPPET's terms in ln(muF / Q) keep five flavours at every Q.
FIVE = replace(ACROSS, masses={4: 1.502, 5: 4.92}, qs=(25.0, 100.0))
FOUR = replace(ACROSS, masses={}, fixed_flavours=4, qs=(4.0, 100.0))
ORDERS: Final = ("lo", "nlo", "nnlo", "n3lo")
CASES = (
    *(Scattering(replace(ACROSS, name=order, order=order)) for order in ORDERS),
    Scattering(replace(FOUR, name="nlo_scales", order="nlo"), 0.5, 2.0),
    Scattering(replace(FIVE, name="nnlo_scales"), 2.0, 2.0),
    Scattering(replace(FOUR, name="n3lo_scales", order="n3lo"), 2.0, 0.5),
)


def read(x: float, q: float) -> list[float]:
    """Give the functions in the order of CODES."""
    values = hoppet.StrFctNoMu(x, q)

    def of(boson: str) -> np.ndarray:
        f1, f2 = (values[getattr(hoppet, f"iF{n}{boson}")] for n in (1, 2))
        f3 = 0.0 if boson == "EM" else values[getattr(hoppet, f"iF3{boson}")]
        return np.array([f2, f2 - 2 * x * f1, f3])

    v, a = -0.5 + 2 * SIN2, -0.5
    k = q**2 / (q**2 + MZ**2) / (4 * SIN2 * (1 - SIN2))
    neutral = of("EM") - k * of("gZ") * [v, v, a]
    neutral += k**2 * of("Z") * [v**2 + a**2, v**2 + a**2, 2 * v * a]
    # HOPPET's charged currents are half of the Particle Data Group's.
    return [*of("EM")[:2], *of("gZ"), *of("Z"), *neutral, *2 * of("Wm"), *2 * of("Wp")]


def solve(scattering: Scattering, spacing: Spacing) -> np.ndarray:
    """Give a row for each point."""
    case, mur2, muf2 = scattering
    evolve(case, spacing)
    nf = case.fixed_flavours or -6
    hoppet.StartStrFctExtended(case.loops, nf, hoppet.scale_choice_Q, MZ, True, MW, MZ)
    hoppet.InitStrFct(case.loops, False, sqrt(mur2), sqrt(muf2))
    rows = np.array([read(x, q) for x, q in case.points()])
    hoppet.DeleteAll()
    return rows


def write(scattering: Scattering) -> None:
    """Write the config and the table, if two grids agree in the measure of the sets."""
    case, mur2, muf2 = scattering
    fine, coarse = (solve(scattering, spacing) for spacing in UPWARD)
    is_f3 = np.isin(CODES, (904, 907, 910, 932, 942))
    weights = np.where(is_f3, np.array(case.points())[:, :1], 1)
    sizes = np.abs(fine * weights)
    floors = 1e-3 * sizes.max(axis=1, keepdims=True)
    change = (np.abs(fine - coarse) * weights / np.maximum(sizes, floors)).max()
    provenance = converged(__file__, case.name, UPWARD[0], change, TOLERANCE)
    keys = f"mur2_over_q2: {mur2}, muf2_over_q2: {muf2}, sin2_theta_w: {SIN2}"
    path = DATA / "structure" / case.name
    lines = [*config(case), f"structure_functions: {{{keys}}}"]
    write_lines(path.with_suffix(".yaml"), provenance, lines)
    rows = [
        ",".join([*map(repr, point), *(f"{value:.9e}" for value in row)])
        for point, row in zip(case.points(), fine, strict=True)
    ]
    header = ",".join(["x", "q", *map(str, CODES)])
    write_lines(path.with_suffix(".csv"), provenance, [header, *rows])


if __name__ == "__main__":
    by_name = {scattering.case.name: scattering for scattering in CASES}
    for name in chosen_names("Write tests/data/structure.", list(by_name)):
        write(by_name[name])
