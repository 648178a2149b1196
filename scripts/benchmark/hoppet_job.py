"""One HOPPET job on the Les Houches input, in a process of its own.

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


def sampling_seconds() -> float:
    """The time that one evolution spends in the callback, crossings included."""
    spans: list[float] = []

    def recording(x: float, q: float) -> list[float]:
        values = les_houches(x, q)
        spans.append(time.perf_counter())
        return values

    # HOPPET samples the input in one burst before it evolves.
    hoppet.CachedEvolve(recording)
    return spans[-1] - spans[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--loops", type=int, required=True)
    parser.add_argument("--dy", type=float, required=True)
    parser.add_argument("--cached-members", type=int, default=0)
    parser.add_argument("--set", type=Path, help="the directory to write, if any")
    parser.add_argument("--exact-matching", action="store_true", help="as partongrid; slower")
    args = parser.parse_args()

    def start() -> None:
        hoppet.SetExactDGLAP(args.exact_matching, False)
        hoppet.SetPoleMassVFN(Q0, 4.5, 175.0)
        scheme = hoppet.factscheme_MSbar
        ymax = math.log(1e9)
        hoppet.StartExtended(ymax, args.dy, Q0, 1e5, args.dy / 4, args.loops, -6, scheme)

    def prepare() -> None:
        hoppet.PreEvolve(0.35, Q0, args.loops, 1.0, Q0)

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
            evolving.append(timed(lambda: hoppet.CachedEvolve(les_houches)))
            writing += write(member)
    else:
        evolving.append(timed(lambda: hoppet.Evolve(0.35, Q0, args.loops, 1.0, les_houches, Q0)))
        writing = write(0)
        prepare()
    callback = min(sampling_seconds() for _ in range(3))
    evolving = sorted(seconds - callback for seconds in evolving)
    total = setup + sum(evolving) + writing
    print(json.dumps({"total": total, "further_member": evolving[len(evolving) // 2]}))


if __name__ == "__main__":
    main()
