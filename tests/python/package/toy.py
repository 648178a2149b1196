"""A proton that is quick to evolve, as a config and as a function."""

from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[3]

THEORY = {
    "order": "lo",
    "alphas": {"value": 0.35, "q": 1.3},
    "masses": {"charm": 1.5, "bottom": 4.5},
}
MESH = {"x": {"min": 1e-6}, "q": {"max": 1000}, "tolerance": 0.01}
# Not in alphabetical order, on purpose: a formula may use only those before it.
FORMULAS = {
    "g": "1.7 * x^-0.1 * (1-x)^5",
    "dbar": "0.1939875 * x^-0.1 * (1-x)^6",
    "ubar": "(1-x) * dbar",
    "u": "5.1072 * x^0.8 * (1-x)^3 + ubar",
    "d": "3.06432 * x^0.8 * (1-x)^4 + dbar",
    "s": "0.2 * (ubar + dbar)",
    "sbar": "s",
}
BARE = {"name": "Toy", "theory": THEORY, "mesh": MESH, "input": {"q": 1.3}}
TOY = BARE | {"input": {"q": 1.3, "formulas": FORMULAS}}


def proton(x, power=5):
    dbar = 0.1939875 * x**-0.1 * (1 - x) ** 6
    ubar, valence = (1 - x) * dbar, x**0.8 * (1 - x) ** 3
    return {
        "g": 1.7 * x**-0.1 * (1 - x) ** power,
        "u": 5.1072 * valence + ubar,
        1: 3.06432 * valence * (1 - x) + dbar,
        "ubar": ubar,
        -1: dbar,
        "s": 0.2 * (ubar + dbar),
        "sbar": 0.2 * (ubar + dbar),
    }


def all_flavours(evolution, x, q):
    """With the flavours along the last axis."""
    return np.stack(list(evolution.xfxQ(x, q).values()), axis=-1)


def on_mesh(evolution):
    return all_flavours(evolution, np.array([[1e-5], [0.02], [0.3], [0.8]]), [1.3, 3.0, 100.0])


def snapshot(directory):
    """Everything under a directory, hidden files too."""
    return {path: path.is_file() and path.read_bytes() for path in directory.rglob("*")}
