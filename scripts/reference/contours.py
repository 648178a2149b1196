"""Measure the hyperbolas of src/numerics/laplace/contour.rs, and search for better ones.

Usage: python scripts/reference/contours.py

The LO gluon kernel goes like exp(c/s) toward s = 0 and like s^-c toward infinity, with
c = 12 tau. Their product has a Bessel function as its inverse, so the error of a contour is
known exactly. For each contour this prints the worst error of the constants in the source, and
the best that a search finds for as many nodes and for fewer.
"""

import re
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import differential_evolution
from scipy.special import iv, jv

SOURCE = Path(__file__).resolve().parents[2] / "src/numerics/laplace/contour.rs"
TAUS = (-0.3, -0.1, 0.02, 0.1, 0.3, 0.6)
LIMIT = 1e-10


class Hyperbola(NamedTuple):
    """As in the source."""

    shift: float
    offset: float
    scale: float
    angle: float
    reach: float


def inverse(c: float, power: float, u: NDArray[np.float64]) -> NDArray[np.float64]:
    """Give the size of the inverse of exp(c/s) s^-power, and then the inverse itself."""
    factor, argument = (u / abs(c)) ** ((power - 1) / 2), 2 * np.sqrt(abs(c) * u)
    value = factor * (iv if c > 0 else jv)(power - 1, argument)
    # Going down the kernel oscillates, and its zeros must not count.
    envelope = factor * np.hypot(jv(power - 1, argument), jv(power, argument))
    return np.array([np.abs(value) if c > 0 else envelope, value])


def error(shape: Hyperbola, nodes: int, u_max: float) -> float:
    """Give the worst relative error over the four octaves below `u_max`."""
    z = 1j * (np.arange(nodes) + 0.5) * shape.reach / nodes - shape.angle
    s = shape.shift + (shape.offset + shape.scale * (1 + np.sin(z))) / u_max
    weights = shape.reach / nodes / np.pi * shape.scale / u_max * np.cos(z)
    u = np.geomspace(u_max / 16, u_max, 25)
    terms = weights * np.exp(np.outer(u, s))
    worst = 0.0
    for c in (12 * tau for tau in TAUS):
        size, value = inverse(c, c, u)
        found = (terms @ (np.exp(c / s) * s**-c)).real
        worst = max(worst, np.max(np.abs(found - value) / np.maximum(size, size[-1])))
    return worst


def search(nodes: int, u_max: float) -> tuple[float, Hyperbola]:
    """Find the best hyperbola. Rounding makes the error too rough for a local search."""
    bounds = [(0.1, 0.8), (0.0, 4.0), (2.0, 25.0), (0.4, 1.2), (3.0, 7.0)]
    with np.errstate(all="ignore"):
        best = differential_evolution(
            lambda p: np.nan_to_num(np.log(error(Hyperbola(*p), nodes, u_max)), nan=99),
            bounds,
            maxiter=60,
            polish=False,
            seed=1,
        )
    shape = Hyperbola(*best.x.round(3).tolist())
    return error(shape, nodes, u_max), shape


def main() -> None:
    """Fail if a contour in the source misses the limit."""
    for name, u_max in (("OUTERMOST", 32.0), ("INNER", 2.0)):
        (fields,) = re.findall(
            rf"const {name}: Hyperbola =\s*Hyperbola \{{(.*?)\}}", SOURCE.read_text()
        )
        nodes, *shape = map(float, re.findall(r": ([\d.]+)", fields))
        found = error(Hyperbola(*shape), int(nodes), u_max)
        print(f"{name}: {found:.0e} with {nodes:.0f} nodes")
        for count in (int(nodes), int(0.75 * nodes)):
            best, at = search(count, u_max)
            print(f"  best with {count}: {best:.0e} for {at}")
        if found > LIMIT:
            sys.exit(f"{name} misses {LIMIT}")


if __name__ == "__main__":
    main()
