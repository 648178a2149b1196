"""Times partongrid beside HOPPET 2.3.0. Started by scripts/bench."""

import argparse
import tempfile
from functools import partial
from pathlib import Path

from jobs import ROOT, THREADS, Bench, alternate, members_in, ratios, values_in
from many import fit, real
from package import hera, load, python

MESH = (250, 100)
LOOPS = {"lo": 1, "nnlo": 3}


def race(
    bench: Bench, config: Path, loops: int, members: int, repeats: int, kind: str = "unpolarised"
) -> list[float]:
    """The seconds of HOPPET at dy = 0.1, then of partongrid on two cores and on one."""
    ours = [partial(bench.generate, config, threads) for threads in THREADS]
    options = ("--cached-members", members, "--set", bench.theirs, "--kind", kind)
    return alternate([lambda: bench.hoppet(loops, 0.1, *options)["total"], *ours], repeats)


def per_value(bench: Bench, seconds: list[float], target: str) -> None:
    # Of HOPPET's members only the first is kept.
    ours, theirs = values_in(bench.ours), values_in(bench.theirs) * members_in(bench.ours)
    ratios(seconds[0] / theirs, [each / ours for each in seconds[1:]], "ns a value", 1e9, target)
    print(f"  in all: HOPPET {seconds[0]:.3f} s for {theirs} values, ", end="")
    print(f"partongrid {seconds[1]:.3f} s for {ours}")


def accuracy(bench: Bench, config: Path, order: str) -> None:
    reference = ROOT / f"tests/data/laplace/benchmark_{order}.csv"
    # HOPPET is timed with its quicker, fitted matching, but judged on the same theory as ours.
    options = ("--set", bench.theirs, "--exact-matching", "--reference", reference)
    for name, evolved, written in (
        ("HOPPET:    ", bench.hoppet(LOOPS[order], 0.1, *options)["error"], bench.theirs),
        ("partongrid:", bench.error(config, reference), bench.ours),
    ):
        read = bench.error(written, reference)
        print(f"  error of {name} {evolved:.0e} as evolved, {read:.0e} as read from its set")


def single(bench: Bench, repeats: int) -> None:
    for order, target in (("lo", ""), ("nnlo", "10x")):
        print(f"\nOne {order.upper()} member on {MESH[0]} by {MESH[1]} knots, whole process")
        config = bench.config(order, MESH)
        per_value(bench, race(bench, config, LOOPS[order], 0, repeats), "25x")
        accuracy(bench, config, order)

        print(f"\nOne {order.upper()} member at the default tolerance, choice of mesh included")
        config = bench.config(order, None)
        seconds = race(bench, config, LOOPS[order], 0, repeats)
        ratios(seconds[0], seconds[1:], "ms", 1e3, target)
        accuracy(bench, config, order)


def kinds(bench: Bench, repeats: int) -> None:
    for preset, loops in (("n3lo", 4), ("qed", 3), ("polarised", 2), ("fragmentation", 2)):
        print(f"\nconfigs/{preset}.yaml at the default tolerance, choice of mesh included")
        kind = "unpolarised" if preset == "n3lo" else preset
        seconds = race(bench, bench.preset(preset), loops, 0, repeats, kind)
        ratios(seconds[0], seconds[1:], "ms", 1e3, "10x")


def members(bench: Bench, repeats: int) -> None:
    print("\n100 NNLO members from a tabulated set of 150 by 50 knots, against cached evolution")
    bench.generate(bench.config("nnlo", (150, 50), 100), 2)
    source = bench.ours.rename(bench.scratch / "Source")
    config = bench.config_from_set(source, MESH)
    per_value(bench, race(bench, config, 3, 100, max(1, repeats // 3)), "30x")


def evolution(bench: Bench, repeats: int) -> None:
    print("\nEvolution alone at NNLO, per further member, against cached evolution at dy = 0.05")
    jobs = [
        lambda: bench.hoppet(3, 0.05, "--cached-members", 20)["further_member"],
        lambda: bench.parts(2)["further_member"],
        lambda: bench.parts(1)["further_member"],
    ]
    seconds = alternate(jobs, max(1, repeats // 3))
    ratios(seconds[0], seconds[1:], "ms", 1e3, "")

    print("\nThe floor: formatting and writing alone, on one core")
    parts = bench.parts(1)
    floor = parts["floor"] / parts["values"]
    print(f"  floor             {floor * 1e9:9.1f} ns a value")
    for label, config in (
        ("1 LO member", bench.config("lo", MESH)),
        ("1 NNLO member", bench.config("nnlo", MESH)),
        ("100 NNLO members", bench.config("nnlo", MESH, 100)),
    ):
        (total,) = alternate([partial(bench.generate, config, 1)], repeats)
        each = total / values_in(bench.ours)
        print(f"  {label:18}{each * 1e9:9.1f} ns a value  {each / floor:5.1f}x the floor")


def scaling(bench: Bench, repeats: int) -> None:
    print("\nTen times the work, at LO on two cores (target at most 11x the time)")
    base = bench.config("lo", MESH)
    pairs = {
        "x knots": (base, bench.config("lo", (10 * MESH[0], MESH[1]))),
        "Q knots": (base, bench.config("lo", (MESH[0], 10 * MESH[1]))),
        "members, 10 to 100": (bench.config("lo", None, 10), bench.config("lo", None, 100)),
        "members, 100 to 1000": (bench.config("lo", None, 100), bench.config("lo", None, 1000)),
    }
    for label, configs in pairs.items():
        jobs = [partial(bench.generate, config, 2) for config in configs]
        small, large = alternate(jobs, max(1, repeats // 3))
        print(f"  {label:22}{small:7.3f} s to {large:7.3f} s  {large / small:5.1f}x")

    print("\nPeak memory on the default mesh (targets: at most 1.5x, and under 200 MB)")
    few, many = (bench.peak_megabytes(bench.config("lo", None, count)) for count in (10, 1000))
    print(
        f"  from formulas: 10 members {few:.0f} MB, 1000 members {many:.0f} MB, {many / few:.2f}x"
    )
    source = bench.ours.rename(bench.scratch / "Thousand")
    texts = (f"name: Bench\ninput: {{set: {source}, members: 0-{last}}}\n" for last in (9, 999))
    few, many = (bench.peak_megabytes(bench.save("memory", text, None)) for text in texts)
    print(
        f"  from a set:    10 members {few:.0f} MB, 1000 members {many:.0f} MB, {many / few:.2f}x"
    )


def instructions(avx2_only: bool) -> str:
    """The widest that the binary uses here. It takes AVX-512 only from Ice Lake and Zen 4 on."""
    flags = Path("/proc/cpuinfo").read_text().split()
    if "avx512_vbmi2" in flags and not avx2_only:
        return "AVX-512; --avx2 gives the figures without it"
    return "AVX2" if "avx2" in flags else "the baseline of this architecture"


def main() -> None:
    groups = {
        group.__name__: group
        for group in (real, fit, single, kinds, members, evolution, scaling, python, load, hera)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("groups", nargs="*", help=f"any of {', '.join(groups)}; default all")
    parser.add_argument("--avx2", action="store_true", help="the binary has no AVX-512 code")
    parser.add_argument("--repeats", type=int, default=9)
    parser.add_argument(
        "--set", type=Path, help="for `real` and `load`: an NNLO set, or its .tar.gz"
    )
    args = parser.parse_intermixed_args()
    if unknown := set(args.groups) - set(groups):
        parser.error(f"unknown group {unknown.pop()}")
    print(f"Vector instructions: {instructions(args.avx2)}")
    for name in args.groups or groups:
        with tempfile.TemporaryDirectory() as scratch:
            groups[name](Bench(args.binary.resolve(), Path(scratch), args.set), args.repeats)


if __name__ == "__main__":
    main()
