"""One HOPPET job on the input of one of the ready configs, in a process of its own.

Prints its seconds as JSON. Python's start and the time spent asking Python for the input
are left out, so that HOPPET is charged only for its own work.
"""

import argparse
import json
import math
import time
from collections.abc import Callable
from pathlib import Path

import hoppet
from accuracy import worst_error

Q0 = math.sqrt(2)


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


def sampling_seconds(start: Input, evolve: Callable[[Input], object]) -> float:
    """The time that one evolution spends in the callback, crossings included."""
    spans: list[float] = []

    def recording(x: float, q: float) -> list[float]:
        values = start(x, q)
        spans.append(time.perf_counter())
        return values

    # HOPPET samples the input in one burst before it evolves.
    evolve(recording)
    return spans[-1] - spans[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--loops", type=int, required=True)
    parser.add_argument("--dy", type=float, required=True)
    parser.add_argument("--cached-members", type=int, default=0)
    parser.add_argument("--set", type=Path, help="the directory to write, if any")
    parser.add_argument("--exact-matching", action="store_true", help="as partongrid; slower")
    parser.add_argument("--kind", choices=KINDS, default="unpolarised")
    parser.add_argument("--reference", type=Path, help="values to measure the evolution against")
    args = parser.parse_args()
    start_values, scheme, min_x = KINDS[args.kind]

    def start() -> None:
        hoppet.SetExactDGLAP(args.exact_matching, False)
        hoppet.SetQED(args.kind == "qed", args.kind == "qed", False)
        # HOPPET has no time-like matching.
        if args.kind == "fragmentation":
            hoppet.SetFFN(5)
        else:
            hoppet.SetPoleMassVFN(Q0, 4.5, 175.0)
        ymax = -math.log(min_x)
        hoppet.StartExtended(ymax, args.dy, Q0, 1e5, args.dy / 4, args.loops, -6, scheme)

    def prepare() -> None:
        hoppet.PreEvolve(0.35, Q0, args.loops, 1.0, Q0)

    def evolve(values: Input) -> None:
        hoppet.Evolve(0.35, Q0, args.loops, 1.0, values, Q0)

    def write(member: int) -> float:
        if args.set is None:
            return 0.0
        args.set.mkdir(exist_ok=True)
        return timed(lambda: hoppet.WriteLHAPDFGrid(str(args.set / args.set.name), member))

    setup = timed(start)
    evolving = []
    if args.cached_members:
        setup += timed(prepare)
        writing = 0.0
        for member in range(args.cached_members):
            evolving.append(timed(lambda: hoppet.CachedEvolve(start_values)))
            writing += write(member)
    else:
        evolving.append(timed(lambda: evolve(start_values)))
        writing = write(0)
    error = 0.0
    if args.reference:
        error = worst_error(args.reference, lambda x, q: list(hoppet.Eval(x, q)))
    again = hoppet.CachedEvolve if args.cached_members else evolve
    callback = min(sampling_seconds(start_values, again) for _ in range(2))
    evolving = sorted(seconds - callback for seconds in evolving)
    total = setup + sum(evolving) + writing
    further = evolving[len(evolving) // 2]
    print(json.dumps({"total": total, "further_member": further, "error": error}))


if __name__ == "__main__":
    main()
