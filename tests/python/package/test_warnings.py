"""Warnings as a part of the result, and what LHAPDF returns outside a result's grid."""

import os
import tarfile
from functools import partial
from pathlib import Path

import pytest
from toy import BARE, FORMULAS, TOY, proton

import partongrid


@pytest.fixture
def lhapdf(tmp_path):
    lhapdf = pytest.importorskip("lhapdf", reason="needs LHAPDF's Python module")
    lhapdf.setVerbosity(0)
    lhapdf.pathsPrepend(str(tmp_path))
    return lhapdf


@pytest.mark.filterwarnings("ignore::partongrid.ConfigWarning")
def test_a_warning_is_in_the_report_and_fails_a_strict_run(tmp_path):
    doubled = TOY | {"input": {"q": 1.3, "formulas": FORMULAS | {"g": "3.4 * x^-0.1 * (1-x)^5"}}}
    with pytest.warns(partongrid.ConfigWarning, match="the input has momentum = 1.36"):
        result = partongrid.run(doubled, tmp_path)
    with pytest.warns(partongrid.ConfigWarning, match="the input has momentum = 1.36"):
        partongrid.Evolution(doubled)
    strict = partongrid.validate(result, doubled, strict=True)
    allowed = partongrid.validate(result, doubled, strict=True, allow=["sum_rules"])
    strict_run = partongrid.run(doubled, tmp_path, strict=True)
    assert result.passed and allowed.passed
    assert not strict.passed and not strict_run.passed and not strict_run.written
    assert len(result.warnings) == 1
    assert result.report.warnings == result.report.checks["sum_rules"].warnings == result.warnings

    with pytest.raises(partongrid.SettingError, match="there is no check"):
        partongrid.validate(result, strict=True, allow=["sums"])
    with pytest.raises(partongrid.SettingError, match="goes with strict=True"):
        partongrid.validate(result, allow=["sum_rules"])


def test_f_in_place_of_xf_in_a_later_member(tmp_path):
    def as_f(x):
        return {flavour: values / x for flavour, values in proton(x).items()}

    with pytest.warns(partongrid.ConfigWarning, match="in member 2, .* must be x f, not f"):
        partongrid.Evolution(BARE, input=[proton, partial(proton, power=5.01), as_f])


def test_loaded_members_with_couplings_of_their_own(tmp_path, lhapdf):
    varied = TOY["input"] | {"variations": [{"alphas": 0.34}, {"alphas": 0.36}]}
    partongrid.generate(TOY | {"name": "OwnCouplings", "input": varied}, tmp_path)
    with pytest.warns(partongrid.ConfigWarning, match=r"of their own \(members 1, 2;"):
        result = partongrid.run(BARE, tmp_path, input=lhapdf.mkPDFs("OwnCouplings"))
    assert result.report.checks["input"].status == "warn"


def test_the_values_outside_the_grid_are_those_of_lhapdf(tmp_path, lhapdf):
    source = partongrid.generate(TOY | {"name": "Narrow"}, tmp_path)
    config = {"name": "NarrowAgain", "input": {"set": source}, "mesh": {"q": {"max": 1000}}}
    measured = partongrid.run(config, tmp_path).report.checks["source"].measurements
    outside = [each for each in measured if each.region.startswith("beyond")]
    assert len(outside) == 3
    for each in outside:
        codes = [21] if each.quantity == "g" else [code for code in range(-6, 7) if code]
        for name, value in ("NarrowAgain", each.found), ("Narrow", each.expected):
            member = lhapdf.mkPDF(name, 0)
            real = sum(member.xfxQ(code, each.x, each.q) for code in codes)
            assert value == pytest.approx(real, rel=1e-9), each


@pytest.mark.skipif("PARTONGRID_SETS" not in os.environ, reason="needs the published sets")
def test_ct18_below_its_lowest_q(tmp_path, lhapdf):
    with tarfile.open(Path(os.environ["PARTONGRID_SETS"]) / "CT18NNLO.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    partongrid.generate({"name": "CT18Again", "input": {"set": tmp_path / "CT18NNLO/0"}}, tmp_path)
    published, ours = (
        lhapdf.mkPDF(name, 0).xfxQ(21, 0.01, 1.0) for name in ("CT18NNLO", "CT18Again")
    )
    assert published == pytest.approx(0.815, abs=1e-3)
    assert ours == pytest.approx(published, rel=0.02)
