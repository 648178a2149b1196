"""One HOPPET job on a set or on the input of a ready config, in a process of its own.

Prints its seconds as JSON. Python's start and the time spent asking Python for the input
are left out, so that HOPPET is charged only for its own work.
"""

import argparse
import json
import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median

import hoppet
from accuracy import worst_error

Q0 = math.sqrt(2)
MZ = 91.1876


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def les_houches(x: float, _q: float) -> list[float]:
    dbar = 0.1939875 * x**-0.1 * (1 - x) ** 6
    ubar = (1 - x) * dbar
    strange = 0.2 * (ubar + dbar)
    gluon = 1.7 * x**-0.1 * (1 - x) ** 5
    down = 3.06432 * x**0.8 * (1 - x) ** 4 + dbar
    up = 5.1072 * x**0.8 * (1 - x) ** 3 + ubar
    return [0, 0, 0, strange, ubar, dbar, gluon, down, up, strange, 0, 0, 0]


def with_photon(x: float, q: float) -> list[float]:
    """After the quarks come a gap, the photon and three leptons."""
    return [*les_houches(x, q), 0, 0.008 * x**-0.05 * (1 - x) ** 3.5, 0, 0, 0]


def polarised(x: float, _q: float) -> list[float]:
    sea = x**0.3 * (1 - x) ** 7
    ubar, dbar, strange = -0.045 * sea, -0.055 * sea, -0.025 * sea
    down = -0.5 * x**0.7 * (1 - x) ** 4 * (1 + 4 * x) + dbar
    up = 1.3 * x**0.7 * (1 - x) ** 3 * (1 + 3 * x) + ubar
    return [0, 0, 0, strange, ubar, dbar, 1.5 * x**0.5 * (1 - x) ** 5, down, up, strange, 0, 0, 0]


def fragmentation(x: float, _q: float) -> list[float]:
    favoured, other = 0.9 * x**0.2 * (1 - x) ** 1.3, 0.8 * x**0.2 * (1 - x) ** 4
    c, b = 1.1 * x**0.1 * (1 - x) ** 4, 0.9 * x**-0.1 * (1 - x) ** 5.5
    gluon = 3.5 * x**1.2 * (1 - x) ** 3.5
    return [0, b, c, other, other, favoured, gluon, other, favoured, other, c, b, 0]


Input = Callable[[float, float], list[float]]
# By kind: the input, HOPPET's scheme and the lowest x.
KINDS: dict[str, tuple[Input, int, float]] = {
    "unpolarised": (les_houches, hoppet.factscheme_MSbar, 1e-9),
    "qed": (with_photon, hoppet.factscheme_MSbar, 1e-9),
    "polarised": (polarised, hoppet.factscheme_PolMSbar, 1e-7),
    "fragmentation": (fragmentation, hoppet.factscheme_FragMSbar, 1e-3),
}


def own_seconds(start: Input, evolve: Callable[[Input], object]) -> float:
    """The time of one evolution, less that in the callback and the crossings to it."""
    calls: list[float] = []

    def recording(x: float, q: float) -> list[float]:
        calls.append(time.perf_counter())
        return start(x, q)

    # HOPPET samples the input in one burst before it evolves.
    return timed(lambda: evolve(recording)) - (calls[-1] - calls[0])


@dataclass(frozen=True)
class Setting:
    """The range of the grid and the theory."""

    min_x: float
    min_q: float = Q0
    max_q: float = 1e5
    alphas: tuple[float, float] = (0.35, Q0)
    masses: tuple[float, float, float] = (Q0, 4.5, 175.0)


class Source:
    """A set, whose members LHAPDF loads one after another."""

    def __init__(self, directory: Path) -> None:
        import lhapdf

        lhapdf.setVerbosity(0)
        lhapdf.pathsPrepend(str(directory.parent))
        self.set = lhapdf.getPDFSet(directory.name)
        self.members: int = self.set.size
        self.seconds = 0.0

    def setting(self) -> Setting:
        pdf = self.set.mkPDF(0)
        min_q, max_q = math.sqrt(pdf.q2Min), math.sqrt(pdf.q2Max)
        charm, bottom, top = (
            pdf.quarkMass(quark) if pdf.hasFlavor(quark) else quark * max_q for quark in (4, 5, 6)
        )
        return Setting(pdf.xMin, min_q, max_q, (pdf.alphasQ(MZ), MZ), (charm, bottom, top))

    def load(self, member: int) -> Input:
        start = time.perf_counter()
        pdf = self.set.mkPDF(member)
        self.seconds += time.perf_counter() - start
        return lambda x, q: [pdf.xfxQ(code or 21, min(x, 1.0), q) for code in range(-6, 7)]


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--loops", type=int, required=True)
    parser.add_argument("--dy", type=float, required=True)
    parser.add_argument("--cached-members", type=int, default=0)
    parser.add_argument("--source", type=Path, help="a set to evolve, for the config's input")
    parser.add_argument("--max-flavours", type=int, choices=(5, 6), default=6)
    parser.add_argument("--set", type=Path, help="the directory to write, if any")
    parser.add_argument("--exact-matching", action="store_true", help="as partongrid; slower")
    parser.add_argument("--kind", choices=KINDS, default="unpolarised")
    parser.add_argument("--reference", type=Path, help="values to measure the evolution against")
    return parser.parse_args()


def main() -> None:
    args = arguments()
    formulas, scheme, min_x = KINDS[args.kind]
    source = Source(args.source) if args.source else None
    setting = source.setting() if source else Setting(min_x)
    if args.max_flavours == 5:
        setting = replace(setting, masses=(*setting.masses[:2], 2 * setting.max_q))
    members = source.members if source else args.cached_members
    theory = (*setting.alphas, args.loops, 1.0)

    def start() -> None:
        hoppet.SetExactDGLAP(args.exact_matching, False)
        hoppet.SetQED(args.kind == "qed", args.kind == "qed", False)
        # HOPPET has no time-like matching.
        if args.kind == "fragmentation":
            hoppet.SetFFN(5)
        else:
            hoppet.SetPoleMassVFN(*setting.masses)
        grid = (-math.log(setting.min_x), args.dy, setting.min_q, setting.max_q, args.dy / 4)
        hoppet.StartExtended(*grid, args.loops, -6, scheme)
        if members:
            hoppet.PreEvolve(*theory, setting.min_q)

    def evolve(values: Input) -> None:
        if members:
            hoppet.CachedEvolve(values)
        else:
            hoppet.Evolve(*theory, values, setting.min_q)

    def write(member: int) -> float:
        if args.set is None:
            return 0.0
        args.set.mkdir(exist_ok=True)
        seconds = timed(lambda: hoppet.WriteLHAPDFGrid(str(args.set / args.set.name), member))
        # A thousand of them would take 4 GB.
        if member > 0:
            (args.set / f"{args.set.name}_{member:04}.dat").unlink()
        return seconds

    total, evolving = timed(start), []
    for member in range(max(members, 1)):
        evolving.append(own_seconds(source.load(member) if source else formulas, evolve))
        total += evolving[-1] + write(member)
    error = 0.0
    if args.reference:
        error = worst_error(args.reference, lambda x, q: list(hoppet.Eval(x, q)))
    total += source.seconds if source else 0.0
    print(json.dumps({"total": total, "further_member": median(evolving), "error": error}))


if __name__ == "__main__":
    main()
