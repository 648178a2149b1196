"""How closely published sets are reproduced, and why the quarks of two polarised ones are not.

Usage: published_sets.py DIRECTORY, with the command in PARTONGRID.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
# x f by PDG code, each indexed by [x, Q].
Columns = dict[int, Array]


def partongrid(*arguments: object) -> str:
    command = [os.environ["PARTONGRID"], *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def table_row(path: Path) -> str:
    found = json.loads(partongrid("inspect", path, "--json"))["evolution"]
    cells = [""] * 4
    if found:
        by_keys = found["by_keys"]
        figures = [by_keys["median"], by_keys["worst"], found["residual"], found["worst"]]
        cells = [f"{figure:.1e}".replace("e-0", "e-").replace("e+0", "e") for figure in figures]
    return "| " + " | ".join([path.name.removesuffix(".tar.gz"), *cells]) + " |"


def read_grid(path: Path) -> tuple[Array, Array, Columns]:
    """The knots and values of a set's first member, which has one subgrid."""
    lines = (path / f"{path.name}_0000.dat").read_text().split("---")[1].strip().splitlines()
    xs, qs, codes = (np.array(line.split(), dtype=float) for line in lines[:3])
    values = np.loadtxt(lines[3:]).reshape(len(xs), len(qs), len(codes))
    return xs, qs, {int(code): values[:, :, i] for i, code in enumerate(codes)}


def evolve(theory: str, source: dict[str, object], xs: Array, qs: Array) -> Columns:
    with tempfile.NamedTemporaryFile("w", suffix=".yaml") as config:
        config.write(f"name: X\n{theory}input: {json.dumps(source)}\n")
        config.flush()
        x_list, q_list = (",".join(map(str, values)) for values in (xs, qs))
        output = partongrid("eval", config.name, "--x", x_list, "--q", q_list)
    header, *rows = output.splitlines()
    table = np.loadtxt(rows, delimiter=",").reshape(len(xs), len(qs), -1)
    return {int(code): table[:, :, i] for i, code in enumerate(header.split(",")) if i > 2}


def inferred_theory(path: Path) -> str:
    config = json.loads(partongrid("inspect", path, "--json"))["evolution"]["config"]
    return str(config.split("input:")[0])


def combinations(f: Columns) -> dict[str, Array]:
    """Those that evolve apart from each other, but for the gluon and the singlet."""
    plus = {quark: f[quark] + f[-quark] for quark in range(1, 6)}
    up, down = f[2] - f[-2], f[1] - f[-1]
    return {
        "g": f[21],
        "singlet": np.sum(list(plus.values()), axis=0),
        "T3": plus[2] - plus[1],
        "T8": plus[2] + plus[1] - 2 * plus[3],
        "V3": up - down,
        "V": up + down,
    }


def rms(values: Array) -> float:
    return float(np.sqrt(np.mean(values**2)))


def another_gluon(path: Path) -> None:
    """Fits the excess of the total valence with the sea that one more gluon input would make."""
    xs, qs, grid = read_grid(path)
    rows, columns = (xs >= 1e-4) & (xs <= 0.5), (qs > 1) & (qs <= 100)
    xs, qs, theory = xs[rows], qs[columns], inferred_theory(path)
    theirs = combinations({code: values[rows][:, columns] for code, values in grid.items()})
    ours = combinations(evolve(theory, {"set": str(path)}, xs, qs))
    print(f"\n{path.name} on {len(xs)} x by {len(qs)} Q: rms of set - ours, over that of the set")
    for name, values in theirs.items():
        print(f"  {name:8} {rms(values - ours[name]) / rms(values):.1e}")

    powers = [(a, b) for a in (0.2, 0.5, 1, 2, 3) for b in (3, 6, 10)]
    sources: list[dict[str, object]] = [
        {"q": 1, "formulas": {"g": f"x^{a} * (1-x)^{b}"}} for a, b in powers
    ]
    seas = [evolve(theory, source, xs, qs) for source in sources]
    # With q + qbar fixed, more antiquarks take twice as much from q - qbar.
    design = np.array([-2 * (sea[-1] + sea[-2]).ravel() for sea in seas]).T
    excess = (theirs["V"] - ours["V"]).ravel()
    weights = np.linalg.lstsq(design, excess, rcond=1e-6)[0]
    print(
        f"  another gluon leaves {rms(design @ weights - excess) / rms(excess):.1e} of V's excess"
    )
    all_xs = read_grid(path)[0]
    for x in (0.01, 0.1, 0.3):
        own = np.interp(x, all_xs, grid[21][:, 0])
        other = own + weights @ [x**a * (1 - x) ** b for a, b in powers]
        print(f"  x g at x = {x} and 1 GeV: {own:.3f} in the set, {other:.3f} for the antiquarks")


def coarse_knots(path: Path) -> None:
    """Shows that the error is confined to the knots that are far apart in ln x."""
    xs, qs, grid = read_grid(path)
    near = int(np.argmin(np.abs(qs - 100)))
    ours = evolve(inferred_theory(path), {"set": str(path)}, xs[:12], qs[[near]])
    print(f"\n{path.name} at {qs[near]} GeV: the largest difference, over the largest flavour")
    for i, x in enumerate(xs[:12]):
        difference = max(abs(ours[code][i, 0] - grid[code][i, near]) for code in grid)
        print(f"  x = {x:.4f} {difference / max(abs(own[i, near]) for own in grid.values()):.1e}")


if __name__ == "__main__":
    directory = Path(sys.argv[1]).resolve()
    for entry in sorted(directory.iterdir(), key=lambda entry: entry.name.lower()):
        if entry.is_dir() or entry.suffix == ".gz":
            print(table_row(entry))
    another_gluon(directory / "NNPDFpol11_100")
    coarse_knots(directory / "JAM17_PPDF_nlo")
