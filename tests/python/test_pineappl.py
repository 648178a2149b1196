"""PineAPPL convolves a Drell-Yan grid with our MSTW 2008 LO set. `-s` shows the figures.

The grid is filled by quadrature, so no figure has a statistical error.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from pineappl.boc import BinsWithFillLimits, Channel, Kinematics, Order, ScaleFuncForm, Scales
from pineappl.convolutions import Conv, ConvType
from pineappl.grid import Grid
from pineappl.interpolation import Interp, MappingMethod, ReweightingMethod
from pineappl.pids import PidBasis
from support import CONFIGS, CONTROL, OURS, PUBLISHED

import partongrid

S = 13000.0**2
MASSES = (66.0, 116.0)
RAPIDITIES = [0.0, 1.0, 2.0, 3.0, 4.0]
MZ, WIDTH, SIN2, ALPHA = 91.1876, 2.4952, 0.2312, 1 / 128.9
PB_GEV2 = 0.3893794e9
# The charge and weak isospin of each kind of quark, by its PDG codes.
QUARKS = {(1, 3, 5): (-1 / 3, -1 / 2), (2, 4): (2 / 3, 1 / 2)}
# The published grid departs from the exact solution of its own input by a third of this.
TOLERANCE = 3e-3


def partonic(m2, charge, isospin):
    """The LO cross section of q qbar -> photon or Z -> e+ e-, in pb."""
    z = m2 / (m2 - MZ**2 + 1j * MZ * WIDTH) / (SIN2 * (1 - SIN2))
    quark, electron = (isospin - charge * SIN2, -charge * SIN2), (SIN2 - 1 / 2, SIN2)
    helicities = sum(abs(-charge + q * e * z) ** 2 for q in quark for e in electron)
    return PB_GEV2 * np.pi * ALPHA**2 / (9 * m2) * helicities


def gauss(low, high, count):
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return zip((low + high + (high - low) * nodes) / 2, (high - low) / 2 * weights, strict=True)


def phase_space():
    """M^2, y and the weight dx1 dx2 of both signs of y, with the Z peak flattened."""
    ends = np.arctan((np.square(MASSES) - MZ**2) / (MZ * WIDTH))
    for angle, angle_weight in gauss(*ends, 40):
        m2 = MZ**2 + MZ * WIDTH * np.tan(angle)
        dm2 = angle_weight * MZ * WIDTH / np.cos(angle) ** 2
        for low in RAPIDITIES[:-1]:
            for y, dy in gauss(low, low + 1, 8):
                yield m2, y, 2 * dm2 * dy / S


@pytest.fixture(scope="module")
def grid_file(tmp_path_factory):
    x = Interp(2e-7, 1.0, 50, 3, ReweightingMethod.ApplGridX, MappingMethod.ApplGridF2)
    q2 = Interp(1e2, 1e8, 40, 3, ReweightingMethod.NoReweight, MappingMethod.ApplGridH0)
    scale = ScaleFuncForm.Scale(0)
    grid = Grid(
        PidBasis.Pdg,
        [Channel([([s * q, -s * q], 1.0) for q in codes for s in (1, -1)]) for codes in QUARKS],
        [Order(0, 2, 0, 0, 0)],
        BinsWithFillLimits.from_fill_limits(RAPIDITIES),
        2 * [Conv(ConvType(polarized=False, time_like=False), 2212)],
        [q2, x, x],
        [Kinematics.Scale(0), Kinematics.X(0), Kinematics.X(1)],
        Scales(scale, scale, ScaleFuncForm.NoScale(0)),
    )
    for m2, y, weight in phase_space():
        point = [m2, *np.sqrt(m2 / S) * np.exp([y, -y])]
        for channel, couplings in enumerate(QUARKS.values()):
            grid.fill(0, y, channel, point, weight * partonic(m2, *couplings))
    path = tmp_path_factory.mktemp("grid") / "drell-yan.pineappl"
    grid.write(str(path))
    return path


@pytest.fixture(scope="module")
def convolve(grid_file, lhapdf_path, tmp_path_factory):
    """Gives the cross section in each bin of |y|, in pb, from PineAPPL's command."""
    home = tmp_path_factory.mktemp("home")
    # Without this file the command downloads an index, and any set that it misses.
    settings = {
        "lhapdf_data_path_read": [str(lhapdf_path)],
        "lhapdf_data_path_write": "",
        "pdfsets_index_url": (lhapdf_path / "pdfsets.index").as_uri(),
        "pdfset_urls": [],
    }
    text = "".join(f"{key} = {json.dumps(value)}\n" for key, value in settings.items())
    for directory in home, home / "Library/Application Support":
        directory.mkdir(parents=True, exist_ok=True)
        (directory / "managed-lhapdf.toml").write_text(text)
    environment = os.environ | {"HOME": str(home), "XDG_CONFIG_HOME": str(home)}

    def run(name):
        command = [Path(sys.executable).with_name("pineappl"), "convolve", grid_file, name]
        result = subprocess.run(
            command, env=environment, capture_output=True, text=True, check=False
        )
        assert result.returncode == 0, result.stdout + result.stderr
        rows = [line.split() for line in result.stdout.splitlines()]
        bins = np.array([float(row[3]) for row in rows if row and row[0].isdigit()])
        assert len(bins) == len(RAPIDITIES) - 1
        print(f"\n{name}: {bins.sum():.1f} pb, in bins {bins}")
        return bins

    return run


@pytest.fixture(scope="module")
def published(convolve):
    return convolve(PUBLISHED)


def test_every_bin_agrees_with_the_published_grid(convolve, published):
    # Sherpa finds 1.6 nb with its own couplings and all rapidities.
    assert 1400 < published.sum() < 1700
    assert np.abs(convolve(OURS) / published - 1).max() < TOLERANCE


def test_the_control_does_not_agree(convolve, published):
    assert abs(convolve(CONTROL).sum() / published.sum() - 1) > 10 * TOLERANCE


def test_the_fk_table_with_the_input_gives_what_the_grid_gives_with_the_set(convolve, grid_file):
    evolution, grid = partongrid.Evolution(CONFIGS / "mstw2008lo.yaml"), Grid.read(str(grid_file))
    grid.optimize()
    table = partongrid.fk_table(grid, evolution)
    assert table.fac0() == 1.0
    found = table.convolve(table.convolutions, 2 * [evolution.xfxQ2])
    error = np.abs(found / convolve(OURS) - 1).max()
    print(f"The FK table differs by {error:.1e}")
    assert error < 5e-5
