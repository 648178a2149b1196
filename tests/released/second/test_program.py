"""A program that uses the whole Python interface of commit 66ab94f, with every argument by name."""

import csv
import errno
import json
import os
import pickle
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest

import partongrid

HERE = Path(__file__).parent
ERRORS, ERRORS_CONFIG = HERE / "sets/Errors", HERE / "configs/errors.yaml"
CONFIG = {
    "name": "Toy",
    "theory": {"order": "lo", "alphas": {"value": 0.35, "q2": 2}, "fixed_flavours": 4},
    "input": {"q2": 2},
    "mesh": {"x": {"min": 1e-4}, "q": {"max": 100}, "tolerance": 1e-2},
}


def proton(x):
    """The Les Houches benchmark input, by names and by PDG codes."""
    dbar = 0.1939875 * x**-0.1 * (1 - x) ** 6
    ubar = (1 - x) * dbar
    up, down = 5.1072 * x**0.8 * (1 - x) ** 3 + ubar, 3.06432 * x**0.8 * (1 - x) ** 4 + dbar
    gluon, strange = 1.7 * x**-0.1 * (1 - x) ** 5, 0.2 * (ubar + dbar)
    return {"g": gluon, "u": up, "d": down, "ubar": ubar, "dbar": dbar, 3: strange, -3: strange}


def test_the_names_and_the_command():
    names = """Check ConfigWarning Error Evolution FileError Generated Inspection Installed IoError
        Kernels Measurement Report SettingError compare generate inspect install kernels run
        validate"""
    assert set(names.split()) <= set(partongrid.__all__)
    command = [sys.executable, "-m", "partongrid", "--version"]
    assert partongrid.__version__ in subprocess.check_output(command, text=True)


def test_values():
    evolution = partongrid.Evolution(config=ERRORS_CONFIG, input=None, member=0)
    with (HERE / "values/errors.csv").open() as file:
        rows = list(csv.DictReader(file))
    x, q, alphas, gluon = (
        np.array([float(row[key]) for row in rows]) for key in ("x", "q", "alphas", "21")
    )
    assert evolution.flavors() == [-3, -2, -1, 21, 1, 2, 3]
    assert isinstance(evolution.notes, tuple)
    for found in (
        evolution.xfxQ(21, x, q),
        evolution.xfxQ("g", x, q),
        evolution.xfxQ([[0], [2]], x, q)[0],
        evolution.xfxQ(x, q)[21],
        evolution.xfxQ2(21, x, q**2),
        evolution.xfxQ2(x, q**2)[21],
    ):
        assert found == pytest.approx(gluon, rel=1e-7)
    assert evolution.alphasQ(q=q) == pytest.approx(alphas, rel=1e-10)
    assert evolution.alphasQ2(q2=q**2) == pytest.approx(alphas, rel=1e-10)
    assert isinstance(evolution.xfxQ(21, 0.1, 10), float)


def test_inputs_the_operator_and_the_kernels():
    x = 1e-5 ** np.linspace(1, 0, 60) ** 2
    evolution = partongrid.Evolution(CONFIG, input=proton)
    for source in proton, {"x": x, **proton(x)}, [proton, proton]:
        values = partongrid.Evolution(CONFIG, input=source).xfxQ(0.1, 100)
        # The Les Houches benchmark value.
        assert values[2] - values[-2] == pytest.approx(0.57267, abs=1e-5)

    operator = evolution.operator(x_in=x, x_out=[0.1], q=100)
    start = np.array([evolution.xfxQ2(code, x, 2) for code in evolution.flavors()])
    evolved = np.tensordot(operator, start)[evolution.flavors().index(21), 0]
    assert evolved == pytest.approx(evolution.xfxQ(21, 0.1, 100), rel=1e-5)
    later = partongrid.Evolution({**CONFIG, "input": {"q": 10}}, input=evolution)
    assert later.xfxQ(21, 0.1, 100) == pytest.approx(evolved, rel=1e-5)

    kernels = partongrid.kernels(nf=4, v=[0.1, 1], tau=0.01)
    assert isinstance(kernels, partongrid.Kernels)
    assert kernels._fields == ("ff", "fg", "gf", "gg", "ns")
    assert np.array(kernels).shape == (5, 2)


def test_a_member_loaded_by_lhapdf_is_an_input():
    lhapdf = pytest.importorskip("lhapdf")
    lhapdf.pathsPrepend(str(ERRORS.parent))
    member = lhapdf.mkPDF("Errors", 1)
    evolution = partongrid.Evolution({**CONFIG, "input": {}}, input=member)
    assert evolution.xfxQ(21, 0.1, 2) == pytest.approx(member.xfxQ(21, 0.1, 2), rel=1e-6)


def test_a_set_is_written_checked_compared_and_installed(tmp_path):
    stages = []
    made = partongrid.generate(
        config=CONFIG,
        directory=tmp_path / "made",
        input=[proton, proton],
        force=False,
        progress=lambda stage, done, total: stages.append((stage, done, total)),
    )
    assert isinstance(made, partongrid.Generated)
    assert stages
    assert (made.path, os.fspath(made)) == (tmp_path / "made/Toy", str(tmp_path / "made/Toy"))
    assert (made.written, made.passed, bool(made), made.members) == (True, True, True, 2)
    assert (made.shortfall, made.report, type(made.notes)) == (None, None, tuple)
    assert min(made.knots) >= 4
    assert made.bytes > 1000
    assert made.error_bound < 1e-2
    assert made.summary in repr(made)

    ran = partongrid.run(
        config=CONFIG, directory=tmp_path, input=[proton, proton], force=True, progress=False
    )
    assert pickle.loads(pickle.dumps(ran)).report.passed
    assert "<iframe" in ran._repr_html_()
    assert partongrid.validate(made, CONFIG, input=[proton, proton], reference=ran)
    assert partongrid.compare(
        set=made,
        baseline=ran,
        tolerance=1e-6,
        measure="pointwise",
        x=(1e-3, 0.5),
        q=(10, None),
        flavours=["g", 2],
        progress=None,
    )

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", partongrid.ConfigWarning)
        installed = partongrid.install(set=ERRORS, to=tmp_path / "data", name="Copy", force=False)
    assert isinstance(installed, partongrid.Installed)
    assert (installed.path, installed.id) == (tmp_path / "data/Copy", 92_000_000)


def test_reports_and_inspections():
    report = partongrid.validate(set=ERRORS, config=ERRORS_CONFIG, progress=False)
    assert isinstance(report, partongrid.Report)
    assert report.passed
    assert json.loads(report.to_json())["passed"]
    assert "<testsuite" in report.to_junit()
    assert "<html" in report.to_html()
    check = report.checks["knots"]
    assert isinstance(check, partongrid.Check)
    assert (check.name, check.status, type(check.details)) == ("knots", "pass", tuple)
    assert check.summary
    worst = check.measurements[0]
    assert isinstance(worst, partongrid.Measurement)
    assert worst.error < worst.limit
    assert worst.found == pytest.approx(worst.expected)
    fields = {"quantity", "region", "typical", "member", "x", "q"}
    assert all(hasattr(worst, field) for field in fields)

    inspection = pickle.loads(pickle.dumps(partongrid.inspect(set=ERRORS)))
    assert isinstance(inspection, partongrid.Inspection)
    assert (inspection.kind, inspection.members, inspection.input_q) == ("unpolarised", 5, 2)
    assert "solution: truncated" in inspection.config
    assert inspection.residual < 1e-2
    assert inspection.alphas_residual < 1e-6
    assert isinstance(inspection.undecided, tuple)
    assert json.loads(inspection.to_json())["command"] == "inspect"
    assert "<html" in inspection.to_html()
    assert partongrid.validate(HERE / "sets/Pion", HERE / "configs/pion.yaml")


def test_errors_keep_their_kinds_and_fields(tmp_path):
    with pytest.raises(partongrid.SettingError) as setting:
        partongrid.Evolution({**CONFIG, "mesh": {"tolerance": 7}}, input=proton)
    assert setting.value.key == "mesh.tolerance"
    assert isinstance(setting.value, ValueError)

    (tmp_path / "my.yaml").write_text("\nnme: Toy\n")
    with pytest.raises(partongrid.FileError) as file:
        partongrid.Evolution(tmp_path / "my.yaml")
    assert (file.value.path, file.value.line) == (tmp_path / "my.yaml", 2)

    with pytest.raises(partongrid.IoError) as io:
        partongrid.Evolution(str(tmp_path / "missing.yaml"))
    assert (io.value.path, io.value.errno) == (tmp_path / "missing.yaml", errno.ENOENT)
    assert isinstance(io.value, OSError)
    assert all(isinstance(each.value, partongrid.Error) for each in (setting, file, io))

    with pytest.warns(partongrid.ConfigWarning, match="x_in"):
        partongrid.Evolution(CONFIG, input=proton).operator(np.geomspace(1e-4, 1, 9), [0.1], 10)
    assert issubclass(partongrid.ConfigWarning, UserWarning)
