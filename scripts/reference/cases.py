"""A test case, and the config and table that describe it to the Rust tests."""

import argparse
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import Literal, NamedTuple

DATA = Path(__file__).resolve().parents[2] / "tests" / "data"
MZ = 91.1876
GLUON, PHOTON = 21, 22
QUARKS = ("d", "u", "s", "c", "b", "t")
HEAVY = {4: "charm", 5: "bottom", 6: "top"}
LOOPS = {"lo": 1, "nlo": 2, "nnlo": 3, "n3lo": 4}
N3LO_KERNELS = ("gg", "gq", "qg", "qq", "plus", "minus", "valence")


class Term(NamedTuple):
    """The function norm * x^a * (1-x)^b."""

    norm: float
    a: float
    b: float


class Point(NamedTuple):
    """The coupling and x f(x), by PDG code, at one x and Q."""

    alphas: float
    xf: dict[int, float]
    # The QED coupling, if there is one.
    alpha: float | None = None


Table = dict[tuple[float, float], Point]


@dataclass(frozen=True, kw_only=True)
class Case:
    """A theory, an input and the points at which to evaluate the solution."""

    name: str
    order: Literal["lo", "nlo", "nnlo", "n3lo"]
    alphas: float
    alphas_q: float
    input_q: float
    # Without formulas the input is the member file tabulated.dat, from its lowest Q knot.
    formulas: Mapping[str, list[Term]] = field(default_factory=dict)
    xs: tuple[float, ...]
    qs: tuple[float, ...]
    masses: Mapping[int, float] = field(default_factory=dict)
    fixed_flavours: int | None = None
    kind: Literal["unpolarised", "polarised", "fragmentation"] = "unpolarised"
    qed: bool = False
    mur2_over_muf2: float = 1.0
    exact_kernels: bool = False
    # The same for all of N3LO_KERNELS.
    n3lo_variation: int = 0
    # The truncated solution, with the expanded coupling.
    truncated: bool = False
    msbar: bool = False
    # The matching scales that differ from the masses.
    thresholds: Mapping[int, float] = field(default_factory=dict)
    intrinsic: tuple[int, ...] = ()

    @property
    def loops(self) -> int:
        """Give the order as a number, 1 for LO."""
        return LOOPS[self.order]

    @property
    def scales(self) -> dict[int, float]:
        """Give the scale at which each heavy quark becomes active."""
        return {**self.masses, **self.thresholds}

    def nf_below(self, q: float) -> int:
        """Count flavours as for a starting scale: a mass lies below its threshold."""
        return self.fixed_flavours or 3 + sum(m < q for m in self.scales.values())

    def nf_above(self, q: float) -> int:
        """Count flavours as for a result: a mass lies above its threshold."""
        return self.fixed_flavours or 3 + sum(m <= q for m in self.scales.values())

    def pids(self) -> list[int]:
        """List the flavours that are active at any scale, in column order."""
        nf = self.fixed_flavours or 3 + len(self.masses)
        return [pid or GLUON for pid in range(-nf, nf + 1)] + [PHOTON] * self.qed

    def terms(self, pid: int) -> list[Term]:
        """Give the input of one flavour."""
        if pid in (GLUON, PHOTON):
            return self.formulas["g" if pid == GLUON else "photon"]
        return self.formulas.get(QUARKS[abs(pid) - 1] + ("bar" if pid < 0 else ""), [])

    def points(self) -> list[tuple[float, float]]:
        """List every (x, Q), x outer."""
        return list(product(self.xs, self.qs))


def either_side(mass: float) -> tuple[float, float]:
    """Give the scales just below and just above a threshold."""
    return round(mass * (1 - 1e-6), 12), round(mass * (1 + 1e-6), 12)


def worst_error(table: Table, truth: Table) -> float:
    """Compare relative to |f|, floored at 1e-3 of the largest flavour at the point."""
    errors = []
    for key, point in truth.items():
        floor = 1e-3 * max(map(abs, point.xf.values()))
        errors.append(abs(table[key].alphas / point.alphas - 1))
        errors += [abs(table[key].xf[pid] - f) / max(abs(f), floor) for pid, f in point.xf.items()]
    return max(errors)


def formula(terms: list[Term]) -> str:
    """Spell a sum of terms as a config does."""
    text = " + ".join(f"{t.norm} * x^{t.a} * (1-x)^{t.b}" for t in terms)
    return text.replace("+ -", "- ")


def by_quark(scales: Mapping[int, float]) -> str:
    """Spell scales by heavy quark."""
    return "{" + ", ".join(f"{HEAVY[pid]}: {scale}" for pid, scale in scales.items()) + "}"


def options(case: Case) -> list[str]:
    """Give the lines for those keys of the theory that are not at their defaults."""
    variation = ", ".join(f"{kernel}: {case.n3lo_variation}" for kernel in N3LO_KERNELS)
    lines = {
        f"kind: {case.kind}": case.kind != "unpolarised",
        "qed: true": case.qed,
        f"mur2_over_muf2: {case.mur2_over_muf2}": case.mur2_over_muf2 != 1,
        "kernels: exact": case.exact_kernels,
        f"n3lo_variation: {{{variation}}}": case.n3lo_variation,
        "solution: truncated": case.truncated,
        "mass_scheme: msbar": case.msbar,
        f"thresholds: {by_quark(case.thresholds)}": case.thresholds,
        f"intrinsic: [{', '.join(HEAVY[pid] for pid in case.intrinsic)}]": case.intrinsic,
    }
    return [f"  {line}" for line, wanted in lines.items() if wanted]


def config(case: Case) -> list[str]:
    """Give the lines of the partongrid config."""
    running = ", running: expanded" if case.truncated else ""
    formulas = [
        f"  q: {case.input_q}",
        "  formulas:",
        *(f"    {name}: {formula(terms)}" for name, terms in case.formulas.items()),
    ]
    return [
        f"name: {case.name}",
        "theory:",
        f"  order: {case.order}",
        f"  alphas: {{value: {case.alphas}, q: {case.alphas_q}{running}}}",
        f"  fixed_flavours: {case.fixed_flavours}"
        if case.fixed_flavours
        else f"  masses: {by_quark(case.masses)}",
        *options(case),
        "input:",
        *(formulas if case.formulas else ["  set: tabulated.dat"]),
    ]


def chosen_names(description: str, known: list[str]) -> list[str]:
    """Give the cases named on the command line, or all."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("names", nargs="*", metavar="CASE", help=", ".join(known))
    names = parser.parse_args().names or known
    if unknown := [name for name in names if name not in known]:
        parser.error(f"unknown case: {', '.join(unknown)}")
    return names


def write_lines(path: Path, provenance: str, lines: Iterable[str]) -> None:
    """Write a file under a one-line comment."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join([f"# {provenance}", *lines, ""]), encoding="utf-8")


def write_table(case: Case, table: Table, directory: Path, provenance: str, digits: int) -> None:
    """Write the table with `digits` significant digits."""
    rows = [",".join(["x", "q", "alphas", *map(str, case.pids()), *["alpha"] * case.qed])]
    for x, q in case.points():
        point = table[x, q]
        values = [point.alphas, *(point.xf[pid] for pid in case.pids())]
        values += [point.alpha] if point.alpha else []
        cells = [f"{value:.{digits - 1}e}" if value else "0" for value in values]
        rows.append(",".join([repr(x), repr(q), *cells]))
    write_lines(directory / f"{case.name}.csv", provenance, rows)


def write_case(case: Case, table: Table, directory: Path, provenance: str, digits: int) -> None:
    """Write the config and the table."""
    write_lines(directory / f"{case.name}.yaml", provenance, config(case))
    write_table(case, table, directory, provenance, digits)
