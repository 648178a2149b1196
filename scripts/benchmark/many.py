"""The groups `real` and `fit`: whole sets at the default tolerance."""

import random
import re
import tarfile
from functools import partial
from pathlib import Path
from statistics import median

from jobs import NAME, ROOT, THREADS, Bench, alternate, members_in, ratios, values_in


def replicas(bench: Bench, members: int, mesh: tuple[int, int] | None = None) -> Path:
    """configs/variations.yaml at NNLO, with three sum rules and two parameters drawn at random."""
    text = (ROOT / "configs/variations.yaml").read_text().split("  variations:")[0]
    text = re.sub(r"(?m)^error_.*\n", "", text).replace("order: nlo", "order: nnlo")
    draw = random.Random(1).gauss
    changes = (
        f"{{gluon_power: {draw(5, 0.2)}, sea: {draw(0.19, 0.005)}}}" for _ in range(1, members)
    )
    text += f"  variations: [{', '.join(changes)}]\nerror_type: replicas\n"
    return bench.save("replicas", text.replace("ToyVariations", NAME), mesh)


def source(bench: Bench) -> Path:
    """The directory of the set that was named, or else of a stand-in."""
    if bench.source is None:
        print("\nNo --set was given. A stand-in has CT18NNLO's 59 members and 161 by 37 knots,")
        print("but its members are smoother, so the ratios are better than for the real set.")
        bench.generate(replicas(bench, 59, (161, 37)), 2)
        made = bench.ours.rename(bench.scratch / "source")
        stand_in = bench.scratch / "StandIn"
        stand_in.mkdir()
        for file in made.iterdir():
            file.rename(stand_in / file.name.replace(NAME, stand_in.name))
        return stand_in
    if bench.source.is_dir():
        return bench.source.resolve()
    with tarfile.open(bench.source) as archive:
        archive.extractall(bench.scratch / "source", filter="data")
    return next((bench.scratch / "source").glob("*/*.info")).parent


def floor(bench: Bench, seconds: float, *read: Path) -> None:
    """`seconds` are those of the latest job, on one core."""
    parts = bench.parts(1, *read)
    least = parts["reading"] + parts["floor"] / parts["values"] * values_in(bench.ours)
    print(f"  one core takes {seconds / least:.1f}x the {least:.2f} s of reading and writing alone")


def race(bench: Bench, config: Path, options: list[object], repeats: int, target: str) -> float:
    """Prints the ratios, and returns partongrid's seconds on one core."""
    ours = [partial(bench.generate, config, threads) for threads in THREADS]
    hoppet = partial(bench.hoppet, 3, 0.1, "--set", bench.theirs, *options)
    seconds = alternate([lambda: hoppet()["total"], *ours], repeats)
    ratios(seconds[0], seconds[1:], "s", 1, target)
    each = values_in(bench.ours) // members_in(bench.ours)
    print(f"  values a member: HOPPET {values_in(bench.theirs)}, partongrid {each}")
    return seconds[-1]


def loading(bench: Bench, directory: Path, repeats: int) -> None:
    """What the input set in `directory`, and the latest result, cost a user of LHAPDF."""
    sets = {"the input set": directory, "our set": bench.ours}
    rounds = [[bench.loading(own) for own in sets.values()] for _ in range(repeats)]
    for (label, own), runs in zip(sets.items(), zip(*rounds, strict=True), strict=True):
        seconds, memory = (median(run[key] for run in runs) for key in ("seconds", "megabytes"))
        size = max(file.stat().st_size for file in own.glob("*.dat")) / 1e6
        print(f"  LHAPDF loads {label:14}{size:5.2f} MB a member", end="")
        print(f" in {seconds:.2f} s, into {memory:.0f} MB of memory")


def real(bench: Bench, repeats: int) -> None:
    directory, repeats = source(bench), max(1, repeats // 3)
    config = bench.save("real", f"name: {NAME}\ninput: {{set: '{directory}'}}\n", None)
    print(f"\nAll members of {directory.name} at the default tolerance, choice of mesh included")
    floor(bench, race(bench, config, ["--source", directory], repeats, "25x"), directory)
    loading(bench, directory, repeats)

    verbs = [partial(bench.generate, config, 2, verb) for verb in ("generate", "run")]
    generate, run = alternate(verbs, repeats)
    peak = bench.peak_megabytes(config, "run")
    print(f"  `run` takes {run:.1f} s, {run / generate:.1f}x `generate`, and {peak:.0f} MB", end="")
    print("  (targets: at most 3x, and under 300 MB)")


def fit(bench: Bench, repeats: int) -> None:
    print("\n1000 NNLO members from formulas with sum rules, at the default tolerance")
    options: list[object] = ["--cached-members", 1000, "--max-flavours", 5]
    floor(bench, race(bench, replicas(bench, 1000), options, max(1, repeats // 3), "80x"))
