"""`load` against real LHAPDF."""

import os
import pickle
import shutil

import numpy as np
import pytest
from fits import CODES, Judge, needs_sets, published, random_points, write_fit
from toy import TOY

import partongrid

ERRORS = ["central", "errplus", "errminus", "errsymm", "errsymm_pdf"]
# Below, inside and above the grid on each axis, and on a threshold.
AROUND = [
    (code, x, q)
    for code in (21, 0, 2, -3, 5, 6, 22)
    for x in (1e-11, 3e-4, 0.4, 1.0)
    for q in (0.4, 4.5, 30.0, 1e6)
]


def assert_equals_lhapdf(directory, points):
    pdfs, judge = partongrid.load(directory), Judge(directory)
    values, expected = pdfs.xfxQ(*zip(*points, strict=True)), judge.values(points)
    assert values == pytest.approx(expected, rel=1e-9, abs=1e-12)
    scales = [0.9, 4.5, 91.1876, 1e6]
    assert pdfs.alphasQ(scales) == pytest.approx(
        judge.each(lambda pdf: [*map(pdf.alphasQ, scales)])
    )
    return pdfs, judge, expected


def assert_errors_equal_lhapdf(directory, points):
    pdfs, judge, values = assert_equals_lhapdf(directory, points)
    band = pdfs.uncertainty(values)
    for name in ERRORS:
        assert getattr(band, name) == pytest.approx(judge.errors(values, name), rel=1e-6, abs=1e-14)
    found = pdfs.correlation(values[:, :-1], values[:, 1:])
    assert found == pytest.approx(judge.correlations(values), abs=1e-6)


@pytest.mark.parametrize(
    ("number", "error_type", "size", "level"),
    [
        (0, "replicas", 8, None),
        (1, "replicas+as", 8, 90),
        (2, "hessian", 7, 90),
        (3, "hessian+as+mc", 9, 95),
        (4, "symmhessian", 4, None),
        (5, "symmhessian+as*mb", 8, 68),
        (6, "SymmHessian+#a+$b", 6, 90),
    ],
)
def test_every_error_type(tmp_path, number, error_type, size, level):
    keys = {"ErrorConfLevel": level} if level else {}
    fit = write_fit(
        tmp_path, f"Typed{number}", error_type, size, keys=keys, alphas={size - 1: 1.02}
    )
    assert_errors_equal_lhapdf(fit, random_points(40, x=(1e-5, 0.5)))


@pytest.mark.parametrize(
    "keys",
    [
        {"Extrapolator": "continuation"},
        {"Extrapolator": "nearest"},
        {"ForcePositive": 2},
        {"Interpolator": "log"},
    ],
)
def test_outside_the_grid(tmp_path, keys):
    ((key, value),) = keys.items()
    assert_equals_lhapdf(write_fit(tmp_path, f"{key}{value}", "replicas", 3, keys=keys), AROUND)


def test_members_on_meshes_of_their_own(tmp_path):
    fit = write_fit(tmp_path, "OwnMeshes", "replicas", 3)
    other = write_fit(tmp_path, "Other", "replicas", 3, knots=37)
    shutil.copy(other / "Other_0002.dat", fit / "OwnMeshes_0002.dat")
    assert_equals_lhapdf(fit, AROUND)


@needs_sets
@pytest.mark.parametrize("name", ["CT18NNLO", "MMHT2014nlo68cl", "NNPDF30_nlo_as_0118"])
def test_published_sets(tmp_path, name):
    directory = published(name, tmp_path)
    assert_errors_equal_lhapdf(directory, random_points(200, x=(1e-5, 0.5)))
    assert_equals_lhapdf(directory, AROUND)


@pytest.fixture(scope="module")
def pdfs(tmp_path_factory):
    return partongrid.load(write_fit(tmp_path_factory.mktemp("sets"), "Five", "hessian", 5))


def test_members_come_first_and_the_rest_broadcasts(pdfs):
    x, q = np.array([[1e-3], [0.1], [0.5]]), [10, 100]
    values = pdfs.xfxQ(21, x, q)
    assert (len(pdfs), pdfs.flavors(), values.shape) == (5, CODES, (5, 3, 2))
    assert pdfs.xfxQ([[[21]], [[2]]], x, q)[:, 0] == pytest.approx(values)
    assert pdfs.xfxQ2("g", 0.1, 1e4) == pytest.approx(values[:, 1, 1])
    assert pdfs.xfxQ(21, [], 10).shape == (5, 0)
    assert [member.xfxQ(21, 0.1, 100) for member in pdfs] == list(values[:, 1, 1])
    assert isinstance(pdfs[-1].xfxQ(21, 0.1, 100), float) and pdfs[-1].memberID == 4
    assert pdfs.uncertainty(values).errplus.shape == (3, 2)
    assert isinstance(pdfs.uncertainty(values[:, 0, 0]).errplus, float)
    assert pdfs.correlation(values[:, 0, 0], values).shape == (3, 2)
    assert pdfs.correlation(values[:, 0, 0], values[:, 0, 0]) == pytest.approx(1)
    assert pdfs.correlation(values[:, 0, 0], np.ones(5)) == 0


def test_valence_and_singlet(pdfs):
    for source in pdfs, pdfs[1], partongrid.Evolution(TOY):
        by_code = source.xfxQ([0.01, 0.3], 50)
        quarks = sum(values for code, values in by_code.items() if code != 21)
        assert source.xfxQ("singlet", [0.01, 0.3], 50) == pytest.approx(quarks)
        valence = source.xfxQ([["uv"], ["dv"]], [0.01, 0.3], 50)
        assert valence[..., 0, :] == pytest.approx(by_code[2] - by_code[-2])
        assert valence[..., 1, :] == pytest.approx(by_code[1] - by_code[-1])


def test_what_cannot_be_meant_is_refused(pdfs, tmp_path):
    walled = partongrid.load(
        write_fit(tmp_path, "Walled", "unknown", 3, keys={"Extrapolator": "error"})
    )
    for call, message in [
        (lambda: pdfs.xfxQ(21, 1.5, 10), "x: 1.5 is out of range"),
        (lambda: pdfs.xfxQ(21, 0.1, np.nan), "q: NaN is out of range"),
        (lambda: pdfs.xfxQ("sea", 0.1, 10), "uv, dv, singlet"),
        (lambda: pdfs[5], "member: 5 is not a whole number from -5 to 4"),
        (lambda: pdfs.uncertainty(np.ones((3, 5))), "axis 0 must be the 5 members"),
        (lambda: pdfs.correlation(np.ones((5, 2)), np.ones((5, 3))), "do not broadcast"),
        (lambda: walled.xfxQ(21, 0.1, 1e4), "q: LHAPDF does not continue this set"),
        (lambda: walled.uncertainty(np.ones(3)), "`unknown` is none of replicas, hessian and"),
    ]:
        with pytest.raises(partongrid.SettingError, match=message):
            call()


def test_a_pickle_reads_the_files_again_unless_they_have_changed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    fit = write_fit(".", "Pickled", "replicas", 3)
    pdfs = partongrid.load(fit)
    sources = [pdfs, pdfs[2], partongrid.load("Pickled/2")[0], partongrid.load("mstw2008lo")[0]]
    monkeypatch.chdir(tmp_path.parent)
    for source in sources:
        assert np.all(
            pickle.loads(pickle.dumps(source)).xfxQ(21, 0.1, 10) == source.xfxQ(21, 0.1, 10)
        )
    os.utime(tmp_path / "Pickled/Pickled_0001.dat", (2e9, 2e9))
    with pytest.raises(partongrid.SettingError, match="has changed since it was loaded"):
        pickle.loads(pickle.dumps(pdfs))
