"""CTEQ6L, which has LO kernels and a two-loop alpha_s from Lambda, comes back from its input."""

import json
import math

import numpy as np
import pytest
from support import PYTHIA_FLAVOURS, error, evaluate, partongrid, path_from

LAMBDA = 0.226
MASSES = {4: 1.3, 5: 4.5}
TOLERANCE = 1e-2


def read_table():
    """The x, the Q and x f by [x, Q, flavour] of the table that comes with Pythia."""
    lines = (path_from("PARTONGRID_PYTHIA_GRIDS") / "cteq6l.tbl").read_text().splitlines()
    assert [float(word) for word in lines[2].split()[:3]] == [2, 5, LAMBDA]
    x_count, q_count = (int(word) + 1 for word in lines[4].split()[:2])
    rows = (line for line in lines[5:] if not line.strip()[:1].isalpha())
    numbers = np.array(" ".join(rows).split(), dtype=float)
    qs, xs, values = np.split(numbers[2:], [q_count, q_count + 1 + x_count])
    values = values.reshape(8, q_count, x_count).T
    # The table holds f for bbar, cbar, sbar, dbar, ubar, g, u and d, and starts at x = 0.
    column = {-5: 0, -4: 1, -3: 2, -1: 3, -2: 4, 21: 5, 2: 6, 1: 7, 3: 2, 4: 1, 5: 0}
    xs = xs[2:]
    return xs, qs, xs[:, None, None] * values[1:, :, [column[f] for f in PYTHIA_FLAVOURS]]


def alphas(q):
    """The two-loop series in 1 / ln(Q^2 / Lambda^2), continuous at the bottom mass."""

    def series(q, nf, scale):
        beta0, beta1, log = 11 - 2 * nf / 3, 102 - 38 * nf / 3, 2 * math.log(q / scale)
        return 4 * math.pi / (beta0 * log) * (1 - beta1 * math.log(log) / (beta0**2 * log))

    if q >= MASSES[5]:
        return series(q, 5, LAMBDA)
    low, high = 0.1, 0.5
    for _ in range(60):
        middle = (low + high) / 2
        is_low = series(MASSES[5], 4, middle) < alphas(MASSES[5])
        low, high = (middle, high) if is_low else (low, middle)
    return series(q, 4, low)


@pytest.fixture(name="cteq6l")
def cteq6l_as_a_set(tmp_path):
    """The directory of an LHAPDF set whose `AlphaS_OrderQCD` is unlike its `OrderQCD`."""
    xs, qs, values = read_table()
    scales = [*np.geomspace(1.3, 4.5, 12).tolist(), *np.geomspace(4.5, 1e4, 40).tolist()]
    keys = {
        "Format": "lhagrid1",
        "Particle": 2212,
        "Flavors": PYTHIA_FLAVOURS,
        "OrderQCD": 0,
        "NumFlavors": 5,
        "MCharm": MASSES[4],
        "MBottom": MASSES[5],
        "AlphaS_OrderQCD": 1,
        "AlphaS_MZ": alphas(91.1876),
        "AlphaS_Type": "ipol",
        "AlphaS_Qs": scales,
        "AlphaS_Vals": [alphas(q) for q in scales],
    }
    directory = tmp_path / "cteq6l"
    directory.mkdir()
    (directory / "cteq6l.info").write_text("".join(f"{key}: {keys[key]}\n" for key in keys))
    rows = [xs, qs, PYTHIA_FLAVOURS, *values.reshape(-1, len(PYTHIA_FLAVOURS))]
    body = "".join(" ".join(map(str, row)) + "\n" for row in rows)
    (directory / "cteq6l_0000.dat").write_text(f"Format: lhagrid1\n---\n{body}---\n")
    return directory


def distance(directory, theory):
    """The worst error from Q = 1.3 GeV to the knot near 100 GeV, for 1e-5 <= x <= 0.3."""
    xs, qs, values = read_table()
    inside, near = (xs >= 1e-5) & (xs <= 0.3), np.argmin(np.abs(qs - 100))
    config = directory.parent / "config.yaml"
    config.write_text(json.dumps({"name": "T", "theory": theory, "input": {"set": str(directory)}}))
    ours = evaluate(config, xs[inside], [qs[near]], PYTHIA_FLAVOURS)
    return error(ours[:, 0], values[inside, near])


def test_its_own_coupling_reproduces_it(cteq6l):
    coupling = {"lambda": LAMBDA, "nf": 5, "order": "nlo", "running": "expanded"}
    assert distance(cteq6l, {"alphas": coupling}) < TOLERANCE
    assert distance(cteq6l, {"alphas": {"order": "lo"}}) > 5 * TOLERANCE


def test_its_keys_give_the_coupling_its_own_order(cteq6l):
    """No key says that it runs by the series in Lambda; that is for `infer` to find."""
    assert TOLERANCE < distance(cteq6l, {}) < 5 * TOLERANCE
    assert distance(cteq6l, {"infer": True}) < TOLERANCE


def test_inspect_finds_lambda(cteq6l):
    found = json.loads(partongrid("inspect", cteq6l, "--json").stdout)["evolution"]
    assert "order: lo\n" in found["config"]
    assert "alphas: {lambda: 0.226, nf: 5, running: expanded, order: nlo}" in found["config"]
