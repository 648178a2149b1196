"""Running partongrid and Pythia, and finding the knots of a grid file."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

# On import, Pythia executes every file in ./python, and the checkout has such a directory.
with pytest.MonkeyPatch.context() as patch:
    patch.chdir(Path(__file__).parent)
    import pythia8mc

CONFIGS = Path(__file__).resolve().parents[2] / "configs"

# The sets of the `lhapdf_path` fixture.
OURS, PUBLISHED, CONTROL = "MSTW2008lo_exact", "MSTW2008lo_published", "Control"

# The flavours that Pythia's readers keep, apart from the photon.
PYTHIA_FLAVOURS = [-5, -4, -3, -2, -1, 21, 1, 2, 3, 4, 5]


def path_from(variable):
    """The path in an environment variable, which must be set and must exist."""
    if not os.environ.get(variable):
        raise RuntimeError(f"the environment variable {variable} is not set")
    return Path(os.environ[variable]).resolve(strict=True)


def partongrid(*arguments, statuses=(0,)):
    """Runs the command and checks its exit status."""
    command = [path_from("PARTONGRID"), *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode in statuses, result.stdout + result.stderr
    return result


def generate(config, directory):
    """Writes a set into an empty directory and returns the file of its only member."""
    partongrid("generate", config, "-o", directory)
    (member,) = directory.glob("*/*.dat")
    return member


def evaluate(config, xs, qs, columns):
    """The named columns of `partongrid eval`, indexed by [x, Q, column]."""
    x_list, q_list = (",".join(repr(float(v)) for v in values) for values in (xs, qs))
    output = partongrid("eval", config, "--x", x_list, "--q", q_list).stdout
    header, *rows = output.splitlines()
    wanted = [header.split(",").index(str(column)) for column in columns]
    table = np.loadtxt(rows, delimiter=",", usecols=wanted)
    return table.reshape(len(xs), len(qs), len(columns))


def knots(member):
    """The x knots, the Q knots of each subgrid and the PDG codes of an LHAPDF file."""
    lines = member.read_text().splitlines()
    starts = [i + 1 for i, line in enumerate(lines[:-1]) if line.strip() == "---"]
    xs = [float(word) for word in lines[starts[0]].split()]
    subgrids = [[float(word) for word in lines[i + 1].split()] for i in starts]
    flavours = [int(word) for word in lines[starts[0] + 2].split()]
    return xs, subgrids, flavours


def error(values, truth):
    """The worst relative difference, with flavours along the last axis.

    As everywhere in the project, the denominator is at least 1e-3 of the largest
    flavour at that point. It is also at least 1e-10, because all flavours vanish at
    x = 1 and NeoPDF's rounding leaves 1e-21 there. A NaN meets no tolerance.
    """
    assert values.shape == truth.shape
    floor = 1e-3 * np.abs(truth).max(axis=-1, keepdims=True)
    scale = np.maximum(np.abs(truth), np.maximum(floor, 1e-10))
    return (np.abs(values - truth) / scale).max()


def pythia(*settings):
    """A quiet Pythia that has accepted the settings and is not yet initialised."""
    generator = pythia8mc.Pythia("", False)
    for setting in ("Print:quiet = on", *settings):
        assert generator.readString(setting), setting
    return generator


def pythia_values(pdf_set, xs, qs):
    """What Pythia reads for `PDF:pSet = pdf_set`, indexed by [x, Q, flavour]."""
    generator = pythia(f"PDF:pSet = {pdf_set}")
    pdf = generator.getPDFPtr(2212)
    assert pdf.isSetup()
    # By default Pythia copies c and b to their antiquarks.
    pdf.cSymmetric(False)
    pdf.bSymmetric(False)
    return np.array([[[pdf.xf(f, x, q * q) for f in PYTHIA_FLAVOURS] for q in qs] for x in xs])
