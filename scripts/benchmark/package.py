"""The groups `python`, `load` and `hera`, from a wheel of this checkout."""

import importlib.util
import os
import subprocess
import sys
import zipfile
from functools import partial
from statistics import median

from jobs import HERE, MANIFEST, THREADS, Bench, alternate, last_json, ratios
from many import source


def unpack_wheel(bench: Bench) -> None:
    build = ["maturin", "build", "--release", "--quiet", "--out", str(bench.scratch)]
    subprocess.run(build, cwd=MANIFEST.parent, check=True)
    with zipfile.ZipFile(next(bench.scratch.glob("*.whl"))) as wheel:
        wheel.extractall(bench.scratch)


def load(bench: Bench, repeats: int) -> None:
    unpack_wheel(bench)
    directory = source(bench)
    print(f"\nLoading {directory.name}, and the gluon of all members at 10,000 points")
    print("(targets: 10x LHAPDF's Python module, and faster than NeoPDF)")
    for threads in 2, 1:
        runs: dict[str, list[dict[str, float]]] = {"partongrid": [], "lhapdf": [], "neopdf": []}
        for _ in range(repeats):
            for reader, own in runs.items():
                command = [sys.executable, HERE / "load_job.py", bench.scratch, reader, directory]
                own.append(last_json(command, threads))
        seconds = {reader: median(run["seconds"] for run in own) for reader, own in runs.items()}
        for reader, own in runs.items():
            label, ratio = (
                f"{reader}, {threads} core{'s' * (threads > 1)}",
                seconds[reader] / seconds["partongrid"],
            )
            print(
                f"  {label:24}{seconds[reader] * 1e3:9.1f} ms {ratio:5.1f}x  mean {own[0]['mean']:.9f}"
            )


def hera(bench: Bench, repeats: int) -> None:
    print("\nStructure functions at HERA's points at NNLO, for a new input and coupling")
    if not (data := os.environ.get("PARTONGRID_HERA")):
        print("  Left out: PARTONGRID_HERA should name the directory of the data.")
        return
    unpack_wheel(bench)
    command = [sys.executable, HERE / "hera_job.py", bench.scratch, data]

    def seconds(threads: int, *dy: float) -> float:
        return last_json([*command, *dy], threads)["seconds"]

    for dy in 0.05, 0.1:
        found = last_json([*command, dy])
        print(f"  {found['points']:.0f} points; at dy = {dy}, F2 differs by {found['error']:.0e}")
        jobs = [partial(seconds, 1, dy), *(partial(seconds, threads) for threads in THREADS)]
        theirs, *ours = alternate(jobs, max(1, repeats // 3))
        ratios(theirs, ours, "ms", 1e3, "25x")


def python(bench: Bench, repeats: int) -> None:
    unpack_wheel(bench)

    def measure(job: str, threads: int, count: int = repeats) -> dict[str, float]:
        command = [sys.executable, HERE / "package_job.py", bench.scratch, job]
        runs = [last_json(command, threads) for _ in range(count)]
        return {key: median(run[key] for run in runs) for key in runs[0]}

    def show(name: str, threads: int, found: dict[str, float]) -> None:
        label = f"{name} {threads} core{'s' * (threads > 1)}"
        error = f", error {found['error']:.0e}" if "error" in found else ""
        print(f"  {label:24}{found['seconds'] * 1e3:9.1f} ms{error}")

    print("\n1,000,000 scattered points through xfxQ at NNLO (target 2 s for one flavour)")
    for job in "gluon", "flavours":
        for threads in 2, 1:
            show(f"{job},", threads, measure(job, threads, max(1, repeats // 3)))

    print("\nOne NNLO operator with four flavours on 50 points, first call (target 50 ms)")
    for threads in 2, 1:
        show("partongrid,", threads, measure("operator", threads))
    has_eko = importlib.util.find_spec("eko") is not None
    if has_eko:
        show("EKO,", 1, measure("eko", 1, 1))

    print("\nThe same for 50 scales, in CPU time (target 2000 times less than EKO's)")
    ours = measure("scales", 1)
    show("partongrid,", 1, ours)
    if has_eko:
        theirs = measure("eko-scales", 1, 1)
        show("EKO,", 1, theirs)
        print(f"  The ratio is {theirs['seconds'] / ours['seconds']:.0f}.")
    else:
        print(f"  For EKO: {sys.executable} -m pip install -r scripts/reference/requirements.txt")
        print("  It takes half an hour, and its first run also compiles, which is not counted.")
