"""NeoPDF, parton and Pythia read back what `partongrid eval` prints."""

import json
from types import SimpleNamespace

import neopdf.pdf
import numpy as np
import parton
import pytest
from support import (
    CONFIGS,
    PYTHIA_FLAVOURS,
    error,
    evaluate,
    generate,
    knots,
    pythia_values,
)

MZ = 91.1876
# Files hold nine significant digits.
ON_KNOTS = 1e-8
THRESHOLDS = {"mstw2008lo": [1.4, 4.75], "les-houches-nnlo": [4.5, 175.0]}
AWKWARD = 'A "quoted" fit: it\'s 50% #1, [a, b] \\n\n---\nFormat: none --- \n\nend:'


def load_neopdf(member):
    # NeoPDF tries to download a set that it does not find.
    assert member.is_file()
    assert (member.parent / f"{member.parent.name}.info").is_file()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("NEOPDF_DATA_PATH", str(member.parents[1]))
        return neopdf.pdf.PDF.mkPDF(member.parent.name, 0)


def load_parton(member):
    return parton.mkPDF(member.parent.name, 0, pdfdir=str(member.parents[1]))


def neopdf_values(member, xs, qs, flavours):
    pdf = load_neopdf(member)
    return np.array([[[pdf.xfxQ2(f, x, q * q) for f in flavours] for q in qs] for x in xs])


def parton_values(member, xs, qs, flavours):
    pdf = load_parton(member)
    return np.stack([pdf.xfxQ(f, np.array(xs), np.array(qs)) for f in flavours], -1)


each_reader = pytest.mark.parametrize("read", [neopdf_values, parton_values])


def written(config, directory):
    member = generate(config, directory)
    xs, subgrids, flavours = knots(member)
    thresholds = [qs[0] for qs in subgrids[1:]]
    return SimpleNamespace(
        config=config,
        member=member,
        xs=xs,
        qs=[q for qs in subgrids for q in qs if q not in thresholds],
        thresholds=thresholds,
        flavours=flavours,
    )


@pytest.fixture(scope="module", params=THRESHOLDS)
def grid(request, tmp_path_factory):
    grid = written(CONFIGS / f"{request.param}.yaml", tmp_path_factory.mktemp("set"))
    assert grid.thresholds == THRESHOLDS[request.param]
    return grid


def exact(grid, qs):
    return evaluate(grid.config, grid.xs, qs, grid.flavours)


@each_reader
def test_knots_off_the_thresholds(read, grid):
    values = read(grid.member, grid.xs, grid.qs, grid.flavours)
    assert error(values, exact(grid, grid.qs)) < ON_KNOTS


@each_reader
def test_a_threshold_gives_the_value_below_it(read, grid):
    """Exactly on a threshold `eval`, like LHAPDF, gives the value above it."""
    values = read(grid.member, grid.xs, grid.thresholds, grid.flavours)
    assert error(values, exact(grid, np.nextafter(grid.thresholds, 0))) < ON_KNOTS


@each_reader
def test_just_above_a_threshold(read, grid):
    # parton stretches the lower subgrid by 1e-10 of ln Q^2, so step over that.
    qs = [q * (1 + 1e-9) for q in grid.thresholds]
    values = read(grid.member, grid.xs, qs, grid.flavours)
    assert error(values, exact(grid, qs)) < 1e-7


@pytest.mark.parametrize("grid", ["les-houches-nnlo"], indirect=True)
def test_the_sides_of_a_threshold_can_be_told_apart(grid):
    """At LO nothing jumps, so the two tests above rely on this set."""
    for q in grid.thresholds:
        assert error(exact(grid, [np.nextafter(q, 0)]), exact(grid, [q])) > 0.01


def test_neopdf_alphas_at_mz(grid):
    expected = evaluate(grid.config, [0.1], [MZ], ["alphas"]).item()
    alphas = load_neopdf(grid.member).alphasQ2(MZ**2)
    assert alphas == pytest.approx(expected, rel=ON_KNOTS)


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    """A set whose description looks like YAML and like the end of a header."""
    lines = (CONFIGS / "mstw2008lo.yaml").read_text().splitlines()
    lines = [line for line in lines if not line.startswith("description:")]
    config = tmp_path_factory.mktemp("config") / "awkward.yaml"
    config.write_text("\n".join([*lines, f"description: {json.dumps(AWKWARD)}", ""]))
    return written(config, tmp_path_factory.mktemp("set"))


def test_awkward_description_is_intact_in_neopdf(awkward):
    assert load_neopdf(awkward.member).metadata().set_desc() == AWKWARD


def test_awkward_description_is_intact_in_parton(awkward):
    assert load_parton(awkward.member).pdfset.info["SetDesc"] == AWKWARD


@each_reader
def test_awkward_description_leaves_the_values_alone(read, awkward):
    values = read(awkward.member, awkward.xs, awkward.qs, awkward.flavours)
    assert error(values, exact(awkward, awkward.qs)) < ON_KNOTS


def test_awkward_description_leaves_the_values_alone_in_pythia(awkward):
    """Pythia exposes no description, is wrong at the last x knot, and clips at zero."""
    xs = awkward.xs[:-1]
    values = pythia_values(f"LHAGrid1:{awkward.member}", xs, awkward.qs)
    truth = evaluate(awkward.config, xs, awkward.qs, PYTHIA_FLAVOURS)
    assert error(values, truth.clip(min=0)) < ON_KNOTS
